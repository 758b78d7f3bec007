"""The water table with the drains, and the rates that are designed against it."""

import numpy as np
import pytest
from districts import box, said
from flow_sites import BARRIER_M, K_M_DAY, flow, level_plain

PRICES = {"currency": "USD", "trench_per_m3": 1, "per_outlet": 0, "per_pump": 0}
PRICES |= {"pipe_per_m": dict.fromkeys(["80", "100", "125", "150", "200", "250", "300", "400"], 1)}
FROM_BELOW = {"lateral_inflow_mm_day": 1, "evaporation_mm_day": -1, "rate_correction_mm_day": 1}


def hooghoudt_head_m(spacing_m, rate_m_day):
    """Solve qL² = 8Kdh + 4Kh² for h, with d = D / (1 + 8D/(πL) ln(D/u))."""
    below_m = BARRIER_M - 1.6
    equivalent_m = below_m / (1 + 8 * below_m / (np.pi * spacing_m) * np.log(below_m / 0.314))
    return np.sqrt(equivalent_m**2 + rate_m_day * spacing_m**2 / (4 * K_M_DAY)) - equivalent_m


@pytest.mark.quick
def test_between_the_laterals_the_forecast_is_hooghoudts(site):
    level_plain(site).layer("parcels.gpkg", [box(0, 1000)], parcel_id=["A"])
    plan = site.plan()
    parcel, totals, maps = plan.parcels.iloc[0], plan.summary["totals"], site.rasters(plan)
    middle = (abs(maps["x"] - 500) < 300) & (abs(maps["y"] - 500) < 300)
    depth = maps["depth_with_drains"][middle]
    head = hooghoudt_head_m(parcel["layout_spacing_m"], totals["drain_flow_m3_day"] / 1e6)
    assert depth.min() == pytest.approx(1.6 - head, abs=0.06)
    assert depth.max() - depth.min() > head / 3  # it arches

    # The drains take what no longer evaporates.
    today, drained = (flow(plan)[f"water_balance{name}_m3_year"] for name in ("", "_with_drains"))
    saved = sum(drained[part] - today[part] for part in ("evaporation", "overflow", "edges"))
    assert 365.25 * totals["drain_flow_m3_day"] == pytest.approx(saved, rel=1e-3)
    assert (
        totals["drain_flow_p10_m3_day"]
        < totals["drain_flow_m3_day"]
        < totals["drain_flow_p90_m3_day"]
    )
    assert parcel["drain_flow_m3_day"] == pytest.approx(totals["drain_flow_m3_day"])
    assert parcel["wet_fraction"] == 1 and totals["wet_area_with_drains_ha"] < 2
    assert (maps["depth_with_drains"] >= maps["depth_to_water"]).all()
    # Nothing comes from the sides, so the rate is the percolation.
    assert parcel["drainage_rate_mm_day"] == pytest.approx(2, rel=0.1)


def test_a_parcel_among_undrained_land_is_designed_for_their_inflow(site):
    """Beside a long strip held Δh lower, each side gives Δh·√(T·E′) through its evaporation."""
    level_plain(site).layer("parcels.gpkg", [box(0, 440), box(440, 560), box(560, 1000)],
                            parcel_id=list("ABC"), target_depth_m=[0.2, 1.0, 0.2])  # fmt: skip
    site.settings["flow_model"] = {"cell_size_m": 20}
    plan = site.plan()
    parcels, fitted = plan.parcels, {k: v["value"] for k, v in flow(plan)["parameters"].items()}
    assert list(parcels["need"]) == ["no", "yes", "no"]
    depth = np.linspace(0.5, 1.12, 50)  # from today's to the mean between drains at the target
    wetness = (1 - depth / fitted["extinction_depth_m"]) ** (1 + fitted["evaporation_curvature"])
    evaporation = 5e-3 * fitted["evaporation_fraction"] * wetness
    transmissivity = fitted["conductivity_factor"] * K_M_DAY * (BARRIER_M - 0.8)
    each_side = np.sqrt(2 * transmissivity * np.trapezoid(evaporation[0] - evaporation, depth))
    strip = parcels.iloc[1]
    assert strip["lateral_inflow_mm_day"] == pytest.approx(2000 * each_side / 120, rel=0.2)
    assert (parcels["lateral_inflow_mm_day"][[0, 2]] < 0).all()

    parts = strip["percolation_mm_day"] + sum(s * strip[n] for n, s in FROM_BELOW.items())
    assert strip["drainage_rate_mm_day"] == pytest.approx(
        parts - (strip.get("intercepted_mm_day") or 0)
    )
    assert strip["wet_fraction_with_drains"] < 0.1


def test_a_stated_rate_is_kept_and_its_shortfall_is_told(site):
    level_plain(site).settings["design"]["drainage_rate_mm_day"] = 0.2
    plan = site.plan()
    assert (plan.parcels["drainage_rate_mm_day"] == 0.2).all()
    assert plan.summary["totals"]["wet_area_with_drains_ha"] > 30
    assert "stated drainage rate falls short" in plan.summary["warnings"][0]
    assert plan.parcels["note"].str.contains("stated rate falls short").all()

    site.settings["design"]["drainage_rate_mm_day"] = 2.5
    assert not said(site.plan(), "warnings", "falls short")


def test_pipes_that_the_forecast_would_overfill_are_named(site):
    level_plain(site).settings["design"]["drainage_rate_mm_day"] = 0.3
    site.settings["layout"] |= {"diameters_mm": [*range(30, 200, 10), 300], "fill_ratio": 0.8}
    assert said(site.plan(), "warnings", "too small for the forecast flow")
    del site.settings["design"]["drainage_rate_mm_day"]
    assert not said(site.plan(), "warnings", "too small")


def test_funded_parcels_are_forecast_beside_their_wet_neighbours(site):
    level_plain(site).settings["costs"] = PRICES | {"budget": 12_000}
    plan = site.plan()
    parcels, totals = plan.parcels, plan.summary["totals"]
    funded = parcels["funded"] == "yes"
    assert 0 < funded.sum() < 4
    alone, together = parcels["depth_with_funded_drains_m"], parcels["depth_with_drains_m"]
    assert (alone[funded] > 1).all() and (alone < together).all()
    assert (parcels["wet_fraction_with_funded_drains"][~funded] > 0.5).all()
    # They take their neighbours' water too.
    assert totals["funded_drain_flow_m3_day"] > 1.05 * parcels["drain_flow_m3_day"][funded].sum()


def test_open_ditches_count_although_they_are_not_drawn(site):
    ditch = {"ditch_bottom_width_m": 0.5, "ditch_water_depth_m": 0.2, "ditch_side_slope": 1}
    level_plain(site).settings["design"] |= ditch
    plan = site.plan()
    assert "drains" not in plan.layers and (plan.parcels["depth_with_drains_m"] > 1.1).all()
    assert 500 < plan.summary["totals"]["drain_flow_m3_day"] < 2000


def test_dry_land_is_forecast_as_it_is(site):
    plan = level_plain(site, recharge_mm_day=0.5, depth_m=1.5).plan()
    maps = site.rasters(plan)
    np.testing.assert_allclose(maps["depth_with_drains"], maps["depth_to_water"], atol=1e-3)
    assert plan.summary["totals"]["drain_flow_m3_day"] == 0
