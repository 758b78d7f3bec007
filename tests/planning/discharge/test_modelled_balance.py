"""The balance and the outlets agree with the flow model."""

import numpy as np
import pytest
from districts import Site, box, line, said
from seasons import irrigated, rainy, storms

from geodren.planning.flow_model import verdict

YEAR_S = 86400 * 365.25


def balances(plan):
    return plan.summary["water_balance_m3_year"], plan.summary["models"]["flow"]


@pytest.fixture
def watered(site, monkeypatch):
    """Parcels that fill the model, with a canal through them."""
    monkeypatch.setattr(verdict, "misfit", lambda *_: None)  # balances agree however it fits
    irrigated(site)
    site.settings["flow_model"] = {"enabled": True}
    canal = site.layer(
        "ways.gpkg", [line((300, 400), (300, 600))], kind=["canal"], loss_m2_day=[0.1]
    )
    site.settings["waterways"] = {"path": canal}
    return site


def test_parcels_that_fill_the_model_have_its_balance(watered):
    table, model = balances(watered.plan())
    whole = model["water_balance_with_drains_m3_year"]
    pairs = {"canal": "canals", "lateral_inflow": "edges", "drains": "new_drains"}
    for term, part in (pairs | {"evaporation": "evaporation"}).items():
        assert table[term] == pytest.approx(whole[part], 1e-4) and whole[part]
    # 6 mm/day at an efficiency of three quarters loses 2, on 100 ha.
    assert table["recharge_correction"] == pytest.approx(whole["recharge"] - 2000 * 365.25, abs=50)
    assert abs(table["error"]) < 1e-4 * whole["recharge"] and table["undrained"] == 0


def test_parcels_that_end_within_its_cells_still_close(watered):
    watered.layer("parcels.gpkg", [box(33, 291, 107, 853), box(309, 767, 71, 929)])
    table, model = balances(watered.plan())
    whole = model["water_balance_with_drains_m3_year"]
    assert table["drains"] == pytest.approx(whole["new_drains"], 1e-5)
    assert whole["evaporation"] < table["evaporation"] < 0
    assert abs(table["error"]) < 1e-4 * whole["recharge"]


def test_an_outlet_s_mean_discharge_is_the_model_s(watered):
    rainy(watered, 0 * storms(), et=6)
    plan = watered.plan()
    mean = plan.tables["outlets"]["mean_discharge_m3_s"].sum()
    assert mean * 86400 == pytest.approx(plan.parcels["drain_flow_m3_day"].sum(), 0.005)
    assert mean > 0 and not said(plan, "assumptions", "holds the peak month")


def test_a_steady_model_s_peak_is_not_taken_for_the_outlets_mean(watered):
    watered.settings["irrigation"] |= {"first_irrigated_month": 4, "last_irrigated_month": 7}
    rainy(watered, 0 * storms(), et=6)
    plan = watered.plan()
    table, model = balances(plan)
    assert model["time_steps"] == 1 and said(plan, "assumptions", "holds the peak month")
    assert abs(table["error"]) < 1e-4 * table["irrigation"]
    peak, outlet = (
        plan.summary["totals"]["drain_flow_m3_day"] / 86400,
        plan.tables["outlets"].iloc[0],
    )
    assert outlet["design_year_discharge_m3_s"] == pytest.approx(peak, 0.05)
    assert 0 < outlet["mean_discharge_m3_s"] < 0.7 * peak


def test_the_sample_s_outlets_take_what_the_model_s_drains_give(sample_plan):
    table, model = balances(sample_plan)
    whole = model["water_balance_with_drains_m3_year"]
    assert table["drains"] == pytest.approx(whole["new_drains"], 1e-5)
    assert table["existing_drains"] == pytest.approx(whole["existing_drains"], 1e-5)
    assert table["seepage"] > 0 > table["natural_drainage"]
    assert abs(table["error"]) < 1e-4 * whole["recharge"]
    # The outlets also take the existing drains of those parcels that need drainage.
    days = sample_plan.tables["outlet_discharge"].groupby("date")["discharge_m3_s"].sum()
    new, old = -table["drains"], -table["existing_drains"]
    assert 0.995 * new < days.mean() * YEAR_S < 1.005 * (new + old)


def test_without_a_model_the_terms_are_the_released_ones(tmp_path):
    site = Site(tmp_path / "district")
    irrigated(site)
    site.settings["flow_model"] = {"enabled": False}
    plan = site.plan()
    table = plan.summary["water_balance_m3_year"]
    assert not {"lateral_inflow", "evaporation", "recharge_correction"} & set(table)
    wet_ha = plan.parcels["wet_area_ha"][plan.parcels["design_spacing_m"].notna()].sum()
    np.testing.assert_allclose(table["drains"], -2 * 10 * wet_ha * 365.25, 1e-3)
