"""The derived rate and the daily simulation, through the plan."""

import numpy as np
import pandas as pd
import pytest
from districts import box, ground, line, run, said
from hypothesis import given
from hypothesis import strategies as st
from seasons import DAYS, irrigated, rainy, storms, terms

from geodren import formulas
from geodren.planning.recharge import kernels


@pytest.mark.quick
def test_the_larger_of_percolation_and_leaching_governs(site):
    irrigated(site, percolating_share=0.7)
    del site.settings["irrigation"]["tolerance_ece_ds_m"]
    strips = [box(0, 100, south, south + 200) for south in range(0, 1000, 200)]
    uses, stated = ["Trigo", "maíz", "quinoa", "maize", "fallow"], [None, None, None, 9, None]
    site.layer("parcels.gpkg", strips, land_use=uses, drainage_rate_mm_day=stated)
    site.settings["irrigation"]["land_use"] = {"fallow": {"et_mm_day": 0}}
    plan = site.plan()
    parcels, percolation = plan.parcels, 0.7 * 6 * (1 / 0.75 - 1)
    wheat, maize = (6 * 1.2 / (0.8 * (2 * tolerance - 1.2)) for tolerance in (6, 1.7))
    np.testing.assert_allclose(parcels["leaching_mm_day"], [wheat, maize, np.nan, maize, 0])
    np.testing.assert_allclose(
        parcels["drainage_rate_mm_day"], [percolation, maize, percolation, 9, 0]
    )
    assert parcels["rate_cause"].tolist()[:4] == ["irrigation", "leaching", "irrigation", "stated"]
    settled = 1.2 / 2 * (1 + 6 / (0.8 * percolation))
    np.testing.assert_allclose(parcels["ece_ds_m"], [settled, 1.7, settled, 1.7, np.nan])
    np.testing.assert_allclose(parcels["worst_ece_ds_m"], parcels["ece_ds_m"])
    assert parcels["salinity_hazard"].tolist()[:2] == ["none", "none"]
    assert "drains naturally" in parcels["note"][4]
    assert said(plan, "warnings", "No salt tolerance", "quinoa")
    for part in (
        "rain is left out",
        "Seepage is left out",
        "Canal losses are left",
        "Capillary rise is left",
    ):
        assert said(plan, "assumptions", part)


def test_canals_seepage_and_natural_drainage_add_up(site):
    irrigated(site)
    site.settings["design"]["natural_drainage_mm_day"] = 0.25
    canal = site.layer(
        "ways.gpkg", [line((200, 0), (200, 1000))], kind=["canal"], loss_m2_day=[0.4]
    )
    site.settings["waterways"] = {"path": canal, "canal_strip_m": 100}
    deep = site.wells.assign(well_id=site.wells.well_id + "d", depth_m=0.7, aquifer="confined")
    site.wells = pd.concat([site.wells.assign(aquifer="phreatic"), deep])
    site.settings["aquifer"] = {"resistance_days": 200}
    plan = site.plan()
    # Drained to 1 m, the first two parcels stand 0.3 m below the deep head; the last stays at 1.4.
    np.testing.assert_allclose(
        plan.parcels["seepage_mm_day"][[0, 1, 4]], [1.5, 1.5, 3.5], atol=0.02
    )
    np.testing.assert_allclose(plan.parcels["canal_mm_day"], [1, 1, 0, 0, 0], atol=1e-6)
    assert plan.parcels["drainage_rate_mm_day"][0] == pytest.approx(2 + 1 + 1.5 - 0.25, abs=0.02)
    assert terms(plan)["canal"] == pytest.approx(0.4 * 365.25, 1e-6)
    text = run("explain", site.folder, "A").stdout
    assert "1·(1/0.75 − 1)·6 = 2.000" in text and "max(2.000, 1.324) + 1.000 + 1." in text


def test_an_unlined_canal_loses_no_more_than_over_a_deep_water_table(site):
    irrigated(site)
    lines = [line((200, 0), (200, 500)), line((200, 500), (200, 1000))]
    section = {"bottom_width_m": 2.0, "water_depth_m": 0.8, "side_slope": 1.0}
    name = site.layer(
        "ways.gpkg", lines, kind=["canal"] * 2, water_level_m=[ground(200, 250), None]
    )
    site.settings["waterways"] = {"path": name, "defaults": section}
    shallow, deep = site.plan().layers["waterways"]["loss_m2_day"]
    assert deep == pytest.approx(formulas.deep_canal_loss_m2_day(conductivity_m_day=0.8, **section))
    # Dupuit between the canal and the design table 100 m away, with no radial loss, is a ceiling.
    assert 0.6 < shallow / (0.8 * (6.6**2 - 5.6**2) / 100) < 1


def test_the_daily_water_table_is_de_zeeuw_and_hellingas(site):
    rain = storms()
    rainy(site, rain, return_period_years=3)
    site.settings["design"] |= {
        "drainage_rate_mm_day": 7,
        "spacing_step_m": 0.1,
        "drain_depth_m": 4,
    }
    site.settings["design"] |= {"target_depth_m": 3.5}
    plan = site.plan()
    looped = np.concatenate([rain[:365], rain])
    recharge = formulas.root_zone_water_balance(
        evapotranspiration_mm=1.5, rain_mm=looped, initial_deficit_mm=0, max_deficit_mm=100
    ).percolation_mm[365:]
    found = formulas.de_zeeuw_hellinga_response(
        recharge_m_day=np.concatenate([recharge[:365], recharge]) / 1000,
        reaction_factor_per_day=0.007 / (0.8 * 0.05 * 0.5),
        drainable_porosity=0.05,
    )
    above = found.head_m[365:] > 0.5
    parcel = plan.parcels.iloc[0]
    assert parcel["days_above_target"] == pytest.approx(above.sum() / 8, 0.02)
    yearly = np.sort(above[: 8 * 365].reshape(8, 365).sum(axis=1))
    assert parcel["design_year_days_above_target"] == pytest.approx(
        yearly[5], abs=2
    )  # third of eight
    assert parcel["drained_sew30_cm_days"] == 0
    flow = plan.tables["outlet_discharge"]["discharge_m3_s"]
    assert flow.mean() == pytest.approx(recharge.mean() * 100 / 8640, 1e-3)
    curve = plan.tables["outlet_frequency"].set_index("days_exceeded")["discharge_m3_s"]
    assert (flow > curve[10]).sum() == pytest.approx(80, abs=1)
    assert said(plan, "warnings", "no rain runs off", "curve_number")


def test_sew30_under_endless_rain_is_that_of_the_steady_table(site):
    rainy(site, 1.5 + 2 * 1.5 / 0.6)  # with 2 mm/day at 0.6 m of head, this holds 1.5 m
    site.settings["design"]["spacing_step_m"] = 0.1
    parcel = site.plan().parcels.iloc[0]
    assert parcel["drained_sew30_cm_days"] == pytest.approx(20 * 365.25, 0.01)
    assert 365 <= parcel["design_year_days_above_target"] <= 366


def test_design_by_exceedance_gives_the_widest_spacing_that_passes(site):
    rainy(site, storms())
    del site.settings["design"]["drainage_rate_mm_day"]
    site.settings["design"] |= {"max_days_above_target": 12, "spacing_step_m": 0.1}
    parcel = site.plan().parcels.iloc[0]
    assert 11 < parcel["days_above_target"] <= 12 and parcel["rate_cause"] == "rain"
    site.settings["design"]["drainage_rate_mm_day"] = 0.95 * parcel["drainage_rate_mm_day"]
    assert site.plan().parcels["days_above_target"][0] > 12


@given(st.floats(0.005, 3), st.floats(-3, 3), st.integers(0, 99))
def test_the_reservoir_keeps_its_water_and_never_runs_backwards(alpha, lateral, seed):
    rain = storms(seed)[:800, None].copy()
    given = (
        rain,
        np.zeros(1, np.intp),
        np.array([lateral]),
        np.array([alpha]),
        np.array([[20.0], [40], [50]]),
    )
    discharge, yearly, (overflow, unmet, stored) = kernels.water_table(*given)
    assert discharge.min() > -1e-6 and yearly[0].sum() == kernels.days_above(*given)
    left = discharge.sum(dtype=float) + overflow - unmet + stored
    assert left == pytest.approx(rain.sum() + 800 * lateral, abs=1e-2)


@pytest.mark.parametrize(
    ("spoil", "words"),
    [
        (lambda w: w[:200], "A year or more"),
        (lambda w: w[::2], "at most a tenth"),
        (lambda w: pd.concat([w, w[5:6]]), "more than once"),
        (lambda w: w.drop(columns="et_mm"), "no values for et_mm"),
        (lambda w: w.assign(rain_mm=-99.0), "outside the range"),
    ],
)
def test_bad_weather_is_refused(site, spoil, words):
    weather = spoil(pd.DataFrame({"date": DAYS, "rain_mm": 1.0, "et_mm": 2.0}))
    site.settings["weather"] = {"path": site.table("weather.csv", weather)}
    assert words in site.refusal()


def test_spanish_headers_inches_and_gaps(site):
    weather = pd.DataFrame({"Fecha": DAYS, "Lluvia (in)": 0.1, "ETo (mm/día)": 2.0}).drop(
        index=[9, 10]
    )
    site.settings["weather"] = {
        "path": site.table("weather.csv", weather),
        "return_period_years": 50,
    }
    plan = site.plan()
    assert terms(plan)["rain"] == pytest.approx(2.54 * (len(DAYS) - 2) / 8, 1e-4)
    assert said(plan, "warnings", "2 days have no rain_mm") and said(plan, "warnings", "too few")


@pytest.mark.parametrize(
    ("table", "keys", "words"),
    [
        ("rain", {"curve_number": 80}, "need [weather]"),
        ("irrigation", {"tolerance_crop": "kiwi"}, "not in the table of crops"),
        ("irrigation", {"field_efficiency": 75}, "at most 1"),
        ("irrigation", {"first_irrigated_month": 2.5}, "whole numbers"),
    ],
)
def test_a_bad_setting_is_refused(site, table, keys, words):
    site.settings[table] = keys
    assert words in site.refusal()


def test_a_part_year_is_left_out_aloud(site):
    irrigated(site, first_irrigated_month=7, last_irrigated_month=10)
    rainy(site, 0.5 + 20 * (DAYS.day == 1), et=4)
    whole = site.plan()
    site.table("weather.csv", pd.read_csv(site.folder / "weather.csv")[:546])
    part = site.plan()
    assert said(part, "warnings", "only whole years", "2001-06-30")
    assert terms(part)["irrigation"] == pytest.approx(terms(whole)["irrigation"], 0.01)


def test_a_canals_loss_is_not_diluted_over_dry_land(site):
    irrigated(site)
    site.layer("parcels.gpkg", [box(0, 1000)])
    canal = site.layer("ways.gpkg", [line((0, 0), (0, 1000))], kind=["canal"], loss_m2_day=[2.0])
    site.settings["waterways"] = {"path": canal}
    plan = site.plan()
    assert plan.parcels["canal_mm_day"][0] == pytest.approx(1000 * 1 / 500)
    assert abs(terms(plan)["error"]) < 1e-3


def test_a_stated_season_takes_over_from_a_derived_rate_and_missed_days_are_told(site):
    irrigated(site)
    rainy(site, storms())
    season = {"irrigation_intervals_days": [7] * 6, "irrigation_recharge_mm": 25}
    site.settings["design"] |= season
    parcel = site.plan().parcels.iloc[0]
    assert (parcel["method"], parcel["method_reason"]) == ("dynamic_equilibrium", "season")
    assert parcel["spacing_m"] < parcel["spacing_hooghoudt_m"]
    site.settings["design"] |= {"drainage_rate_mm_day": 2, "max_days_above_target": 5}
    plan = site.plan()
    assert said(plan, "warnings", "too wide for irrigation_intervals_days")
    assert said(plan, "warnings", "3 parcels exceed max_days_above_target")
