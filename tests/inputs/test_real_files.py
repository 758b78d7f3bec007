"""Agencies' own files, read through settings alone."""

import io
import zipfile

import geopandas as gpd
import numpy as np
import pandas as pd
import pytest
import rasterio

from geodren.inputs.district import read_district
from geodren.remarks import Remarks


@pytest.fixture
def data(shared):
    return shared / "data"


def read(site, crs, bounds, height=10, **sections):
    """Read the layers on a flat stand-in terrain, since these sets have none."""
    west, south, east, north = bounds
    transform = rasterio.Affine((east - west) / 50, 0, west, 0, (south - north) / 50, north)
    profile = {"width": 50, "height": 50, "count": 1, "dtype": "float32", "transform": transform}
    with rasterio.open(site.folder / "dem.tif", "w", crs=crs, **profile) as file:
        file.write(np.full((50, 50), height), 1)
    site.wells = pd.DataFrame({"x": [(west + east) / 2], "y": [(south + north) / 2], "depth_m": 1})
    wells = {"path": "wells.csv", "crs": crs}
    site.settings = {"topography": {"path": "dem.tif"}, "observation_wells": wells} | sections
    return read_district(site.write(), Remarks())


def depths(district):
    wells = district.wells.take(district.readings["well"]).set_axis(district.readings.index)
    return district.readings.assign(
        well_id=wells.well_id, depth=wells.ground_m - district.readings.head_m
    )


def test_chilean_workbooks_agree_with_the_compilers_table(site, data):
    folder = data / "chile-dga-ohiggins"
    frame = ("EPSG:32719", (200_000, 6_100_000, 400_000, 6_300_000), 300)
    raw = {"path": str(folder / "*.xls"), "crs": "EPSG:4326"}
    raw["columns"] = {"well_id": "Codigo BNA", "x": "Longitud W", "y": "Latitud S"}
    district = read(site, *frame, observation_wells=raw)
    ours = depths(district)
    ours = ours.groupby([ours.well_id.str[1:8], ours.date.dt.strftime("%Y-%m-01")]).depth.mean()
    theirs = (
        -pd.read_csv(folder / "cr2sub_monthly_2010-2019.csv", index_col="date").unstack().dropna()
    )
    assert len(district.wells) == 54
    assert set(theirs.index) <= set(ours.index) and len(theirs) > 0.95 * len(ours)
    np.testing.assert_allclose(ours[theirs.index], theirs, atol=0.011)

    compiled = {
        "path": str(folder / "cr2sub_wells.csv"),
        "readings": str(folder / "cr2sub_monthly_2010-2019.csv"),
        "crs": "EPSG:4326",
        "columns": {
            "well_id": "cr2sub_id",
            "x": "dga_well_lon",
            "y": "dga_well_lat",
            "ground_m": "cr2sub_elev",
        },
    }
    other = read(site, *frame, observation_wells=compiled)
    assert depths(other).depth.sum() == pytest.approx(theirs.sum())
    assert district.wells.union_all().hausdorff_distance(other.wells.union_all()) < 1


DINO = {"well_id": ["Locatie", "Filternummer"], "x": "X-coordinaat", "y": "Y-coordinaat"}
NETHERLANDS = ("EPSG:28992", (200_000, 520_000, 260_000, 610_000))


def test_dinos_centimetres_come_out_as_metres_in_both_layouts(site, data):
    path = data / "netherlands-raw-exports" / "Dino_export_18032020.zip"

    def layout(pattern, **columns):
        source = {"path": str(path), "layer": pattern}
        wells = source | {"readings": source, "columns": DINO | columns}
        return depths(read(site, *NETHERLANDS, observation_wells=wells))

    heads = layout("*_1.csv", ground_m="Maaiveld", head_m="Stand (cm t.o.v. NAP)", date="Peildatum")
    below = layout(
        "*_0.csv",
        ground_m={"from": "MAAIVELD NAP", "unit": "cm"},
        depth_m={"from": "STAND (MV)", "unit": "cm"},
        date="PEIL DATUM TIJD",
    )
    assert below.well_id.nunique() == heads.well_id.nunique() == 24
    # The figures of the set's own description.
    assert below.depth.quantile([0, 0.5, 1]).tolist() == pytest.approx(
        [-0.53, 0.96, 15.6], abs=0.05
    )
    with zipfile.ZipFile(path) as archive:
        text = archive.read("Grondwaterstanden_Put/B17E1510001_1.csv").decode()
    raw = pd.read_csv(
        io.StringIO(text[text.rindex("Locatie,") :]), index_col=False, usecols=range(6)
    )
    np.testing.assert_allclose(
        heads.query("well_id == 'B17E1510-001'").head_m, raw.iloc[:, 5].dropna() / 100
    )


def test_dinos_quoted_layout(site, data):
    path = str(data / "netherlands-raw-exports" / "B02H0090001.csv")
    columns = DINO | {"ground_m": "Maaiveld", "head_m": "Stand (cm t.o.v NAP)", "date": "Peildatum"}
    wells = {"path": path, "readings": path, "columns": columns}
    first = depths(read(site, *NETHERLANDS, height=1, observation_wells=wells)).iloc[0]
    assert (str(first.date.date()), first.head_m, first.depth) == (
        "1965-07-28",
        0.39,
        pytest.approx(0.65),
    )


def test_the_hydromonitor_file_holds_no_readings(site, data):
    path = str(data / "netherlands-raw-exports" / "export_data_menyanthes(2).csv")
    columns = {"well_id": "Name", "x": "XCoordinate", "y": "YCoordinate", "head_m": "ManualHead"}
    site.settings["observation_wells"] = {"path": path, "readings": path, "columns": columns}
    assert "has column names but no rows of data" in site.refusal()


def test_ssurgo_gives_each_map_unit_with_horizons_a_conductivity(site, data):
    folder = data / "ssurgo-chicot-arkansas"
    components = {"component_share": 2, "MUKEY": 108, "component": 109}
    horizons = {"horizon_top (cm)": 7, "horizon_bottom (cm)": 10, "k (um/s)": 83, "component": 170}
    soils = {
        "path": str(folder / "spatial" / "soilmu_a_ar017.shp"),
        "table": [
            {"path": str(folder / "tabular" / "comp.txt"), "on": "MUKEY", "names": components},
            {
                "path": str(folder / "tabular" / "chorizon.txt"),
                "on": "component",
                "names": horizons,
            },
        ],
    }
    found = read(site, "EPSG:4326", (-91.5, 33, -91, 33.6), soils=soils).soils["k_m_day"]

    keys = gpd.read_file(soils["path"])["MUKEY"].astype(int)
    comp, horizon = (pd.read_csv(t["path"], sep="|", header=None) for t in soils["table"])
    comp = comp[comp[108].isin(horizon.dropna(subset=82)[169])]
    assert found.notna().tolist() == keys.isin(comp[107]).tolist()
    for key, rows in comp.groupby(107):
        own = horizon[horizon[169] == rows[108][rows[1].idxmax()]][82] * 0.0864
        assert found[keys == key].between(own.min() - 1e-9, own.max() + 1e-9).all()


@pytest.mark.parametrize(
    ("name", "use"),
    [
        ("brpgewaspercelen_definitief_2023.gpkg", "gewas"),
        ("Cultius_DUN2023_GPKG.zip", "cultiu"),
        ("LEM_dataset.zip", "Jan_2020"),
    ],
)
def test_parcel_samples(site, data, name, use):
    frames = {
        "brp": ("EPSG:28992", (0, 300e3, 280e3, 620e3)),
        "Cul": ("EPSG:25831", (250e3, 4480e3, 530e3, 4750e3)),
    }
    frame = frames.get(name[:3], ("EPSG:4326", (-46.5, -12.8, -45.3, -11.5)))
    parcels = {"path": str(data / "parcel-samples" / name), "columns": {"land_use": use}}
    found = read(site, *frame, parcels=parcels).parcels
    assert len(found) == found["parcel_id"].nunique() == found["land_use"].count() == 100
    assert found.is_valid.all()


def test_wolfcamp_in_kilometres(site, data):
    path, local = data / "wolfcamp" / "wolfcamp.csv", "+proj=tmerc +lat_0=35 +lon_0=-102"
    wells = {"path": str(path), "crs": local}
    district = read(site, local, (-250e3, -200e3, 250e3, 200e3), 1100, observation_wells=wells)
    raw = pd.read_csv(path)
    np.testing.assert_allclose(district.wells[["x", "y"]], raw[["x_km", "y_km"]] * 1000, atol=1e-3)
    np.testing.assert_allclose(district.readings["head_m"], raw["head_m"])
