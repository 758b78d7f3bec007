"""The sample district's files are small, consistent, and what their generator makes."""

from pathlib import Path

import geopandas as gpd
import numpy as np
import pandas as pd
import pytest
import rasterio
from scipy.special import k0

from sample_district.generator.district import District, invent_district
from sample_district.generator.files import write_district
from sample_district.generator.flow import Aquifer, Boundary, FlowModel

SAMPLE = Path(__file__).parents[2] / "sample_district"
# A value on a rounding boundary may land on the next centimetre on another platform.
ROUNDING_M = 0.011


@pytest.fixture(scope="module")
def district() -> District:
    return invent_district()


@pytest.fixture(scope="module")
def remade(district: District, tmp_path_factory: pytest.TempPathFactory) -> Path:
    folder = tmp_path_factory.mktemp("sample")
    write_district(district, folder)
    return folder


def test_sample_is_under_five_megabytes() -> None:
    assert sum(path.stat().st_size for path in SAMPLE.rglob("*") if path.is_file()) < 5e6


def test_parcels_do_not_overlap_and_all_have_soil() -> None:
    parcels = gpd.read_file(SAMPLE / "parcels.gpkg")
    soils = gpd.read_file(SAMPLE / "soils.gpkg")
    assert parcels.is_valid.all()
    assert soils.is_valid.all()
    assert parcels.area.sum() == pytest.approx(parcels.union_all().area, abs=1)
    assert soils.union_all().covers(parcels.union_all())


@pytest.mark.parametrize(
    "name", ["observation_wells", "pumping_wells", "readings", "soil_properties", "weather"]
)
def test_generator_reproduces_table(remade: Path, name: str) -> None:
    made, committed = (pd.read_csv(folder / f"{name}.csv") for folder in (remade, SAMPLE))
    pd.testing.assert_frame_equal(made, committed, rtol=0, atol=ROUNDING_M)


@pytest.mark.parametrize("name", ["catchments", "parcels", "soils", "waterways"])
def test_generator_reproduces_layer(remade: Path, name: str) -> None:
    made, committed = (gpd.read_file(folder / f"{name}.gpkg") for folder in (remade, SAMPLE))
    pd.testing.assert_frame_equal(
        made.drop(columns="geometry"), committed.drop(columns="geometry"), rtol=0, atol=ROUNDING_M
    )
    assert made.hausdorff_distance(committed).max() < 2 * ROUNDING_M


@pytest.mark.parametrize("name", ["dem", "truth/ground", "truth/water_table", "truth/piezometric"])
def test_generator_reproduces_raster(remade: Path, name: str) -> None:
    with (
        rasterio.open(remade / f"{name}.tif") as made,
        rasterio.open(SAMPLE / f"{name}.tif") as old,
    ):
        assert (made.transform, made.descriptions) == (old.transform, old.descriptions)
        np.testing.assert_allclose(made.read(), old.read(), rtol=0, atol=ROUNDING_M)


@pytest.mark.parametrize(
    ("aquifer", "name"), [("phreatic", "water_table"), ("confined", "piezometric")]
)
def test_readings_taken_from_the_casing_top_give_the_true_head(aquifer: str, name: str) -> None:
    wells = pd.read_csv(SAMPLE / "observation_wells.csv")
    readings = pd.read_csv(SAMPLE / "readings.csv").merge(wells[wells["aquifer"] == aquifer])
    with rasterio.open(SAMPLE / "truth" / f"{name}.tif") as truth:
        band = [truth.descriptions.index(date[:7]) for date in readings["date"]]
        row, column = rasterio.transform.rowcol(truth.transform, readings["x"], readings["y"])
        true_m = truth.read()[band, row, column]
    error_m = readings["ground_m"] + readings["stickup_m"] - readings["depth_m"] - true_m
    assert abs(error_m.mean()) < 0.02
    assert error_m.std() < 0.08  # the reading's noise, and the slope across a cell


def test_water_balance_closes(district: District) -> None:
    inflows_m3 = district.simulation.inflows_m3
    residual_m3 = sum(inflows_m3.values()) - district.simulation.storage_gain_m3
    assert abs(residual_m3) < 1e-6 * inflows_m3["recharge"]


def test_flow_model_matches_de_glee_around_a_well() -> None:
    shape = (2, 141, 141)
    pumping_m3_day, held = np.zeros(shape), np.zeros(shape)
    pumping_m3_day[1, 70, 70] = 1000
    held[0] = 1e9  # De Glee's solution has a fixed water table
    aquifer = Aquifer(
        cell_m=50,
        ground_m=np.full(shape[1:], 10.0),
        transmissivity_m2_day=np.full(shape, 900.0),
        storativity=np.full(shape, 0.0005),
        resistance_days=400,
        pumping_m3_day=pumping_m3_day,
        boundaries={"held": Boundary(held, np.zeros(shape))},
    )
    heads_m, _ = FlowModel(aquifer, step_days=1e6).step(np.zeros(shape), np.zeros(shape[1:]), 0)
    cells = np.array([4, 10, 20])
    expected_m = 1000 / (2 * np.pi * 900) * k0(50 * cells / np.sqrt(900 * 400))
    np.testing.assert_allclose(-heads_m[1, 70, 70 + cells], expected_m, rtol=0.01)
