"""The flow model's calibration, and when it is not trusted."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from districts import grid_points, said
from flow_sites import between_rivers, flow, level_plain

from geodren.planning import flow_model
from geodren.planning.flow_model import calibration, domain, works
from geodren.spatial.flow.solver import NotConverged

FORECAST = {"depth_with_drains_m", "wet_fraction_with_drains", "drain_flow_m3_day"}


@pytest.mark.parametrize("true_k_m_day", [2.0, 8.0])
def test_the_wells_give_the_ratio_of_recharge_to_conductivity(site, true_k_m_day):
    model = flow(between_rivers(site, true_k_m_day=true_k_m_day).plan())
    fitted = {name: each["value"] for name, each in model["parameters"].items()}
    assert model["trusted"] and model["cv_rmse_m"] < 0.05
    ratio = fitted["conductivity_factor"] / fitted["recharge_factor"]
    assert ratio == pytest.approx(true_k_m_day / 4, rel=0.15)

    balance = model["water_balance_m3_year"]
    stated_m3_year = 0.5e-3 * 1e6 * 365.25
    assert balance["recharge"] == pytest.approx(fitted["recharge_factor"] * stated_m3_year, 1e-3)
    assert abs(balance["error"]) < 1e-4 * balance["recharge"]
    assert -balance["rivers"] == pytest.approx(balance["recharge"], rel=0.25)


@pytest.mark.quick
def test_on_a_level_plain_the_recharge_evaporates(site):
    model = flow(level_plain(site).plan())
    balance = model["water_balance_m3_year"]
    assert model["trusted"] and model["wells"] == 25 and model["time_steps"] == 1
    assert -balance["evaporation"] == pytest.approx(balance["recharge"], rel=0.02)
    # Levels say nothing of the recharge there, so it keeps most of its prior's width.
    recharge = model["parameters"]["recharge_factor"]
    assert recharge["p90"] / recharge["p10"] > 1.5


def test_the_error_at_a_left_out_well_is_that_of_fitting_without_it(site, monkeypatch):
    calls, calibrate = [], flow_model.calibrate
    monkeypatch.setattr(calibration, "_SETTLED", 1e-6)
    monkeypatch.setattr(flow_model, "calibrate", lambda *a: calls.append(a) or calibrate(*a))
    level_plain(site).wells.loc[0, "depth_m"] += 0.08  # in a corner, where the edges can fit it
    site.settings["design"]["drainage_rate_mm_day"] = 2
    site.plan()
    model, wells, error = calls[0]
    whole = calibrate(model, wells, error)[1]
    others = replace(wells, **{name: values[1:] for name, values in vars(wells).items()})
    refitted = (
        wells.design_m[0] - (wells.sampling @ calibrate(model, others, error)[1].heads_m[0])[0]
    )
    assert abs(whole.errors_m[0]) < abs(whole.left_out_errors_m[0])
    assert whole.left_out_errors_m[0] == pytest.approx(refitted, abs=0.002)


def assert_released_design(site, plan):
    assert not flow(plan)["trusted"] and not FORECAST & set(plan.parcels)
    assert "drain_flow_m3_day" not in plan.summary["totals"]
    assert "depth_with_drains" not in site.rasters(plan)
    site.settings["flow_model"] = {"enabled": False}
    without = site.plan()
    assert "flow" not in without.summary["models"]
    pd.testing.assert_frame_equal(plan.parcels, without.parcels)
    assert [w for w in plan.summary["warnings"] if "flow model" not in w] == without.summary[
        "warnings"
    ]


def test_a_model_that_does_not_fit_gives_no_forecast(site):
    x, y = grid_points(7)
    waves = 0.8 + 0.5 * np.sin(x / 110) * np.cos(y / 130)  # which nothing in the inputs explains
    level_plain(site).wells = site.wells_at(x, y).assign(ground_m=100.0, depth_m=waves)
    plan = site.plan()
    assert said(plan, "warnings", "flow model is not trusted", "missing from the inputs")
    assert flow(plan)["cv_rmse_m"] > 1.5 * flow(plan)["kriging_cv_rmse_m"]
    assert_released_design(site, plan)


@pytest.mark.parametrize("module", [calibration, works], ids=["calibrating", "forecasting"])
def test_a_model_that_does_not_converge_never_stops_the_plan(site, monkeypatch, module):
    def failing(*_arguments):
        raise NotConverged

    monkeypatch.setattr(module, "solve", failing)
    plan = level_plain(site).plan()
    assert said(plan, "warnings", "not trusted", "did not converge")
    assert not said(plan, "assumptions", "flow model")
    assert_released_design(site, plan)


def test_a_model_that_is_worse_than_kriging_says_so_and_widens_its_range(site):
    x, y = grid_points(7)
    rough = 0.55 + np.random.default_rng(1).normal(0, 0.1, len(x))
    depth = rough + 0.17 * np.sin(x / 150) * np.cos(y / 170)
    level_plain(site).wells = site.wells_at(x, y).assign(ground_m=100.0, depth_m=depth)
    plan = site.plan()
    totals = plan.summary["totals"]
    assert flow(plan)["trusted"] and said(plan, "warnings", "may be missing", "range is widened")
    assert totals["drain_flow_p90_m3_day"] > 2**2.56 * totals["drain_flow_p10_m3_day"]


def test_too_few_wells_cannot_test_a_model(site):
    level_plain(site).wells = site.wells[::2]
    plan = site.plan()
    assert said(plan, "warnings", "not trusted", "13 shallow wells")
    assert_released_design(site, plan)


def test_a_model_that_lacks_its_inputs_warns_only_if_it_was_asked_for(site):
    del site.settings["design"]["drainage_rate_mm_day"], site.settings["flow_model"]
    assert said(site.plan(), "assumptions", "no flow model", "[irrigation]")
    site.settings["flow_model"] = {"enabled": True}
    assert said(site.plan(), "warnings", "no flow model", "[irrigation]")


def test_cells_that_are_too_small_or_too_large_are_reported(site, monkeypatch):
    monkeypatch.setattr(domain, "_MOST_CELLS", 400)
    level_plain(site).settings["flow_model"] = {"cell_size_m": 5}
    plan = site.plan()
    assert flow(plan)["cell_size_m"] == 50 and said(plan, "warnings", "cell_size_m = 5", "50 m")
    site.settings["flow_model"] = {"cell_size_m": 5000}
    assert said(site.plan(), "warnings", "not trusted", "smaller flow_model.cell_size_m")


def test_with_seasons_the_model_follows_the_surveys_through_the_year(site):
    """Each month's level is a linear reservoir's, which is irrigated from April to September."""
    level_plain(site).settings["irrigation"] |= {
        "first_irrigated_month": 4,
        "last_irrigated_month": 9,
    }
    site.settings["soils"]["defaults"]["drainable_porosity"] = 0.15
    days, depth, depths = pd.date_range("2020", "2023-12-31"), 1.0, {}
    for day in days:
        depth += (1.2e-3 * (1.9 - depth) - 2e-3 * (4 <= day.month <= 9)) / 0.15
        if day.year == 2023 and day.is_month_end:
            depths[str(day.date())] = depth + np.random.default_rng(day.month).normal(0, 0.02, 25)
    site.wells = site.wells.drop(columns="depth_m")
    site.readings(depths)
    model = flow(site.plan())
    assert model["trusted"] and model["time_steps"] == 12 and model["cv_rmse_m"] < 0.08
    stated_m3_year = 2e-3 * 1e6 * 183
    recharge = model["parameters"]["recharge_factor"]["value"] * stated_m3_year
    assert model["water_balance_m3_year"]["recharge"] == pytest.approx(recharge, rel=0.02)
