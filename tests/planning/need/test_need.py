import numpy as np
import pytest
import shapely
from districts import CRS, X0, Y0, box, depth, grid_points, ground, said
from scipy.stats import norm

from benchmarks.truth import against_sample_truth


@pytest.mark.quick
def test_the_wet_half_is_found(site):
    plan = site.plan()
    assert plan.parcels["need"].tolist() == ["yes", "yes", "yes", "no", "no"]
    np.testing.assert_allclose(plan.parcels["wet_fraction"], [1, 1, 0.5, 0, 0], atol=1e-6)
    np.testing.assert_allclose(
        plan.parcels["depth_to_water_m"], depth(np.arange(100, 1000, 200)), atol=0.005
    )
    (zone,) = plan.layers["drainage_zones"].geometry
    assert zone.equals(box(0, 500))
    assert plan.summary["totals"]["need_area_ha"] == 60
    contour = plan.layers["depth_contours"].query("depth_m == 1").get_coordinates()
    np.testing.assert_allclose(contour.x - X0, 500, atol=3)
    rasters = site.rasters(plan)
    true_head = ground(rasters["x"], rasters["y"]) - depth(rasters["x"])
    np.testing.assert_allclose(rasters["water_table"], true_head, atol=0.01)


def test_a_column_beats_the_land_use_which_beats_the_table(site):
    site.layer(
        "parcels.gpkg",
        [box(0, 1000, south, south + 300) for south in (0, 300, 600)],
        cultivo=["Maíz", "MAIZ", "rice"],
        target_depth_m=[0.6, None, None],
    )
    site.settings["design"] |= {
        "target_depth_m": 0.8,
        "land_use": {"maiz": {"target_depth_m": 1.2}, "oats": {}},
    }
    plan = site.plan()
    assert plan.parcels["target_depth_m"].tolist() == [0.6, 1.2, 0.8]
    np.testing.assert_allclose(plan.parcels["wet_fraction"], [0.1, 0.7, 0.3], atol=1e-6)
    assert plan.parcels["need"].tolist() == ["no", "yes", "yes"]
    assert plan.layers["drainage_zones"]["area_ha"].sum() == pytest.approx(3 + 21 + 9 + 3)
    assert said(plan, "warnings", "design.land_use.oats", "rice")


def test_parcels_smaller_than_a_cell_are_weighted_by_area(site):
    site.layer("parcels.gpkg", [box(101, 104, 1, 4), box(497, 507, 1, 4)])
    parcels = site.plan().parcels
    np.testing.assert_allclose(parcels["wet_fraction"], [1, 0.3], atol=1e-6)
    np.testing.assert_allclose(parcels["spacing_m"], 85.93, atol=0.01)


def test_far_from_wells_or_off_the_terrain_there_is_no_data(site):
    site.dem(ground, width=6000)
    shapes = [box(0, 200), box(5000, 5200), box(-900, -700), None, box(-300, 200)]
    site.layer("parcels.gpkg", shapes)
    plan = site.plan()
    parcels = plan.parcels
    # The last is mostly unmapped, but its wet part alone is over a quarter of it.
    assert parcels["need"].tolist() == ["yes", "no_data", "no_data", "no_data", "yes"]
    unknown = parcels[1:4]
    assert (
        unknown[["wet_fraction", "waterlogging_probability", "design_spacing_m"]]
        .isna()
        .all(axis=None)
    )
    assert "too far" in parcels["note"][1] and "no shape" in parcels["note"][3]
    assert "40%" in parcels["note"][4]
    assert parcels["spacing_m"][1] == pytest.approx(85.93, abs=0.01)
    assert said(plan, "warnings", "3 of 5 parcels")
    rasters = site.rasters(plan)
    assert np.isnan(rasters["water_table"][rasters["x"] > 2000]).all()


def test_specks_are_cleaned_from_zones_and_water_above_ground_is_flagged(site):
    def bumps(x, y):
        pit, knoll = (np.hypot(x - at, y - 150) < 25 for at in (830, 150))
        pond = (abs(x - 380) < 60) & (abs(y - 620) < 60)
        return ground(x, y) - pit + knoll - 2 * pond

    site.dem(bumps)
    site.settings["water_table"] = {"drift": "plane"}
    plan = site.plan()
    zones = plan.layers["drainage_zones"]
    assert zones["area_ha"].tolist() == [50]
    assert zones["above_ground_ha"][0] == pytest.approx(1.44)
    assert said(plan, "warnings", "above the ground on 1.4 ha")
    site.settings["water_table"]["min_zone_area_ha"] = 0
    assert len(site.plan().layers["drainage_zones"]) == 2


def test_a_dry_district_has_empty_zones(site):
    site.wells["depth_m"] += 5
    plan = site.plan()
    assert set(plan.parcels["need"]) == {"no"}
    assert plan.layers["drainage_zones"].empty
    assert plan.summary["totals"]["design_spacing_min_m"] is None
    plan.write(site.folder / "plan")
    assert (site.folder / "plan" / "map.html").exists()


def test_the_terrains_error_enters_the_probability(site):
    site.dem(lambda x, y: ground(x, y) + 0.6)
    plan = site.plan()
    assert said(plan, "warnings", "cannot resolve a 1 m")
    assert said(plan, "warnings", "+0.60 m", "datum")
    rasters = site.rasters(plan)
    expected = norm.cdf(1, depth(rasters["x"]) + 0.6, 0.6)
    np.testing.assert_allclose(rasters["waterlogging_probability"], expected, atol=0.01)
    # One error for the whole district moves all parcels together: from none to three or four.
    totals = plan.summary["totals"]
    assert totals["need_area_p10_ha"] == 0
    assert totals["need_area_p90_ha"] in (60, 80)


def test_with_no_parcels_blocks_cover_the_wells(site):
    del site.settings["parcels"]
    plan = site.plan()
    x, y = grid_points()
    assert shapely.intersects_xy(plan.parcels.union_all(), X0 + x, Y0 + y).all()
    assert plan.parcels.crs == CRS
    assert plan.summary["totals"]["need_area_ha"] == pytest.approx(50)


def test_need_on_the_sample_agrees_with_its_truth(sample_folder):
    score = against_sample_truth(sample_folder)
    assert score["need agrees"] >= 0.85
    assert 0.83 <= score["within 90 % interval"] <= 0.96
