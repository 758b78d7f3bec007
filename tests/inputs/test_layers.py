"""Layers in their own CRS, units and shapes give the same plan."""

import geopandas as gpd
import numpy as np
import pandas as pd
import pytest
import rasterio
import shapely
from districts import CRS, X0, Y0, assert_usual, box, ground, said
from pyproj import Transformer


@pytest.mark.quick
def test_everything_in_degrees_and_feet(site):
    to_local = Transformer.from_crs(4326, CRS, always_xy=True)
    west, _, _, north = to_local.transform_bounds(
        *box(-99, 1099, -99, 1099).bounds, direction="INVERSE"
    )
    row, column = np.indices((70, 70)) + 0.5
    x, y = to_local.transform(west + column * 2e-4, north - row * 2e-4)
    profile = {"width": 70, "height": 70, "count": 1, "dtype": "float64", "crs": "EPSG:4326"}
    transform = rasterio.Affine(2e-4, 0, west, 0, -2e-4, north)
    with rasterio.open(site.folder / "dem.tif", "w", transform=transform, **profile) as file:
        file.write(ground(x - X0, y - Y0) / 0.3048, 1)
        file.units = ["ft"]
    site.layer("parcels.gpkg", gpd.read_file(site.folder / "parcels.gpkg").geometry, crs=3857)
    wells = site.wells
    lon, lat = to_local.transform(wells.x, wells.y, direction="INVERSE")
    site.wells = pd.DataFrame({"Pozo": wells.well_id, "Longitud": lon, "Latitud": lat})
    site.wells["ALT"], site.wells["Profundidad (cm)"] = wells.ground_m / 0.3048, wells.depth_m * 100
    site.settings["observation_wells"] |= {
        "crs": "EPSG:4326",
        "columns": {"ground_m": {"from": "ALT", "unit": "ft"}},
    }
    plan = site.plan()
    assert plan.parcels.crs == CRS
    assert_usual(plan)
    site.settings["observation_wells"]["columns"]["ground_m"] = "ALT"
    assert 'columns.ground_m = { from = "ALT", unit = "ft" }' in site.refusal()


def test_a_scaled_terrain_averaged_to_larger_cells(site):
    site.dem(lambda x, y: np.round((ground(x, y) - 90) * 1000), cell=5, dtype="int16")
    with rasterio.open(site.folder / "dem.tif", "r+") as file:
        file.scales, file.offsets = [0.001], [90]
    site.settings["cell_size_m"] = 50
    plan = site.plan()
    assert plan.summary["cell_size_m"] == 50
    assert_usual(plan)


def test_undeclared_nodata_is_not_taken_for_ground(site):
    site.dem(lambda x, y: np.where(x > 960, -9999, ground(x, y)))
    plan = site.plan()
    assert said(plan, "warnings", "nodata = -9999")
    assert plan.parcels["mapped_fraction"][4] == pytest.approx(0.8)


def test_depths_from_the_casing_top(site):
    site.wells = site.wells.assign(stickup_m=0.4, depth_m=site.wells.depth_m + 0.4)
    plan = site.plan()
    assert_usual(plan)
    assert said(plan, "assumptions", "top of the casing")


def test_depths_alone_stand_on_the_terrain(site):
    site.wells = site.wells.drop(columns=["ground_m", "well_id"])
    plan = site.plan()
    assert_usual(plan)
    assert said(plan, "warnings", "error is unknown")


def test_a_bow_tie_is_repaired_with_both_its_halves(site):
    bow_tie = shapely.Polygon(np.add([(0, 0), (200, 200), (200, 0), (0, 200)], (X0, Y0)))
    site.layer("parcels.gpkg", [box(800, 1000), bow_tie])
    plan = site.plan()
    assert plan.parcels["area_ha"][1] == pytest.approx(2)
    assert said(plan, "warnings", "parcels.gpkg, feature 2", "repaired")


def test_own_columns_are_kept_whatever_their_names(site):
    strips = [box(0, 200), box(200, 400), box(400, 600)]
    own = {
        "parcel_id": ["007", "007", None],
        "NEED": list("abc"),
        "fid": list("xxy"),
        "Owner": list("ÑáZ"),
    }
    site.settings["parcels"]["path"] = site.layer("p.geojson", strips, **own)
    site.plan().write(site.folder / "plan")
    parcels = gpd.read_file(site.folder / "plan" / "plan.gpkg", layer="parcels")
    assert parcels["parcel_id"].tolist() == ["007#1", "007#2", "#3"]
    assert parcels["parcel_id_input"][0] == "007"
    kept = parcels[["NEED_input", "fid_input", "Owner"]].sum().tolist()
    assert kept == ["abc", "xxy", "ÑáZ"]


def test_table_where_and_defaults_work_together(site):
    shapes = [box(0, 200), box(200, 400), box(400, 600), box(600, 1000)]
    site.settings["soils"] |= {
        "path": site.layer("soils.gpkg", shapes, SERIES=[1.0, 2.0, 3.0, 4.0]),
        "table": {
            "path": site.table("k.csv", {"series": [1, 2, 3], "K (cm/h)": [10, "s/d", 900]}),
            "on": "SERIES",
        },
        "where": '"K (cm/h)" IS NULL OR "K (cm/h)" < 95',
    }
    plan = site.plan()
    units = plan.layers["design_units"]
    assert dict(zip(units["parcel_id"], units["k_m_day"], strict=True)) == {
        "A": 2.4,
        "B": 0.8,
        "D": 0.8,
        "E": 0.8,
    }
    assert said(plan, "warnings", "feature 4", "no row of k.csv")
    assert said(plan, "assumptions", "k_m_day is taken as 0.8 in 2 of 3 rows")
    site.table("k.csv", {"series": [1, 2, 1], "k": [1, 2, 3]})
    assert "k.csv, row 2, 4: the key '1' is repeated" in site.refusal()


def test_readings_of_unknown_wells_and_a_well_in_two_places(site):
    site.readings({"2024-02-14": site.wells.pop("depth_m")})
    site.wells = site.wells[:-1].assign(depth=55)  # the drilled depth, which must not be read
    plan = site.plan()
    assert_usual(plan)
    assert said(plan, "warnings", "readings.csv, row 26", "W24")
    del site.settings["observation_wells"]["readings"]
    site.wells = site.wells.replace("W5", "W4")
    assert "row 6, 7: the well 'W4' has more than one position" in site.refusal()
