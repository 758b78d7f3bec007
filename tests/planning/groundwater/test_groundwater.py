"""Waterways, flow and salinity."""

import numpy as np
import pytest
from districts import X0, Y0, assert_usual, box, grid_points, line, said


def flat_site(site, head, count=8):
    site.dem(lambda x, y: 100 + 0 * x, cell=10)
    x, y = grid_points(count)
    site.wells = site.wells_at(x, y).assign(ground_m=100, depth_m=100 - head(x, y))


def waterway(site, kind, level, x=505):
    name = site.layer("water.gpkg", [line((x, -50), (x, 1050))], tipo=[kind], water_level_m=[level])
    site.settings["waterways"] = {"path": name}


def test_a_canal_holds_the_surface_over_the_length_that_the_wells_show(site):
    def head(x, y):
        return 98 + 1.5 * np.exp(-abs(x - 505) / 200)

    flat_site(site, head)
    waterway(site, "Acequia", 99.5)
    plan = site.plan()
    rasters = site.rasters(plan)
    np.testing.assert_allclose(rasters["water_table"], head(rasters["x"], 0), atol=0.02)
    assert plan.summary["models"]["water_table"]["waterway_pull_m"] == {"canal": 200}
    assert plan.layers["waterways"]["flow"][0] == "recharge"


def test_a_canal_that_no_well_feels_stays_a_narrow_strip(site):
    flat_site(site, lambda x, y: 97 + 0 * x)
    waterway(site, "canal", 99.5)
    rasters = site.rasters()
    np.testing.assert_allclose(rasters["water_table"][abs(rasters["x"] - 505) > 60], 97, atol=0.05)


def test_the_surface_is_not_smoothed_across_a_river(site):
    def head(x, y):
        bank = np.where(x < 505, 99 + 0.5 * np.sin(y / 200), 96.5)
        return bank + (97.5 - bank) * np.exp(-abs(x - 505) / 50)

    flat_site(site, head)
    waterway(site, "río", 97.5)
    rasters = site.rasters()
    np.testing.assert_allclose(rasters["water_table"][rasters["x"] == 505], 97.5, atol=0.02)
    inner = (abs(rasters["y"] - 500) < 450) & (abs(rasters["x"] - 500) < 450)
    expected = head(rasters["x"], rasters["y"])
    np.testing.assert_allclose(rasters["water_table"][inner], expected[inner], atol=0.06)


def test_a_waterway_needs_a_kind_and_a_credible_level(site):
    waterway(site, "canal", 130)
    plan = site.plan()
    assert said(plan, "warnings", "water.gpkg, feature 1", "far above or below")
    assert_usual(plan)
    waterway(site, "pipeline", 100)
    assert "'pipeline' is not one of: river, canal, drain" in site.refusal()


@pytest.mark.quick
def test_flow_down_a_plane_follows_darcy(site):
    site.settings["soils"]["defaults"]["drainable_porosity"] = 0.1
    plan = site.plan()
    lines, gradient = plan.layers["flow_lines"], np.hypot(0.001, 0.0005)
    assert len(lines) > 5
    np.testing.assert_allclose(lines["gradient"], gradient, rtol=0.03)
    np.testing.assert_allclose(lines["velocity_m_day"], 0.8 * gradient / 0.1, rtol=0.03)
    for each in lines.geometry:
        east, north = np.subtract(each.coords[-1], each.coords[0]) / each.length
        assert (east, north) == pytest.approx((-0.001 / gradient, -0.0005 / gradient), abs=0.03)
    assert np.nanmedian(site.rasters(plan)["gradient"]) == pytest.approx(gradient, rel=0.02)
    assert plan.layers["flow_zones"].empty


def test_a_mound_is_recharge_and_a_trough_is_discharge(site):
    flat_site(site, lambda x, y: 98 + np.sin(2 * np.pi * x / 1000))
    zones = site.plan().layers["flow_zones"].dissolve("flow").geometry
    assert zones["recharge"].within(box(0, 500)) and zones["discharge"].within(box(500, 1000))
    assert zones["recharge"].centroid.coords[0] == pytest.approx((X0 + 270, Y0 + 500), abs=50)


def test_salinity_stays_positive_beside_a_sharp_front(site):
    west = site.wells.x < X0 + 400
    site.wells["CE (µS/cm)"] = np.where(west, 30_000, 100)
    rasters = site.rasters()
    salinity = rasters["groundwater_salinity"]
    assert salinity.min() > 0
    assert np.median(salinity[rasters["x"] < 250]) == pytest.approx(30, rel=0.35)
    assert np.median(salinity[rasters["x"] > 700]) == pytest.approx(0.1, rel=0.35)


@pytest.mark.parametrize(("kind", "level"), [("canal", 99.5), ("drain", 92)])
def test_wells_beside_a_waterway_that_they_do_not_feel_are_believed(site, kind, level):
    flat_site(site, lambda x, y: 94 + np.random.default_rng(0).normal(0, 0.03, len(x)))
    waterway(site, kind, level, x=450)  # a column of wells stands 14 m from it
    plan = site.plan()
    rasters = site.rasters(plan)
    assert plan.layers["observation_wells"]["used"].all()
    np.testing.assert_allclose(rasters["water_table"][abs(rasters["x"] - 450) > 12], 94, atol=0.1)


def test_a_river_far_from_every_well_leaves_the_surface_sound(site):
    site.dem(lambda x, y: 100 + 0 * x, width=4000)
    x, y = grid_points()
    x = np.r_[x, x + 3000]
    heads = 98 + np.sin(x / 700) / 2
    site.wells = site.wells_at(x, np.r_[y, y]).assign(ground_m=100, depth_m=100 - heads)
    site.settings["water_table"] = {"max_distance_m": 2000}
    waterway(site, "river", 98, x=2000)
    rasters = site.rasters()
    among = abs(rasters["x"] - 2000) > 1050
    expected = 98 + np.sin(rasters["x"] / 700) / 2
    np.testing.assert_allclose(rasters["water_table"][among], expected[among], atol=0.05)
    assert np.isfinite(rasters["gradient"]).all()
