"""Infiltration follows its differential equation, routing keeps volume, and inverses agree."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from scipy.integrate import solve_ivp

from geodren import InputError
from geodren import formulas as f
from geodren.catalogue.infiltration import CURVE_NUMBERS, GREEN_AMPT
from geodren.catalogue.textures import TEXTURES

pytestmark = pytest.mark.quick

quick = settings(max_examples=30, deadline=None)
storms = st.lists(st.integers(0, 60), min_size=1, max_size=8).map(np.array).filter(np.any)
STORM = np.array([1, 12, 30, 0, 2, 25, 9])
HORTON = {"initial_rate_mm_h": 75, "final_rate_mm_h": 6, "decay_per_h": 2.5}
SILT_LOAM = GREEN_AMPT["silt loam"]._asdict() | {"initial_saturation": 0.3}
HOLTAN = {"storage_mm": 40, "final_rate_mm_h": 5, "cover_factor": 0.5}
MODELS = [
    (f.horton_infiltration, HORTON),
    (f.horton_infiltration, HORTON | {"final_rate_mm_h": 0}),
    (f.horton_infiltration, HORTON | {"final_rate_mm_h": 75}),
    (f.green_ampt_infiltration, SILT_LOAM),
    (f.green_ampt_infiltration, SILT_LOAM | {"initial_saturation": 1}),
    (f.green_ampt_infiltration, SILT_LOAM | {"conductivity_mm_h": 0}),
    (f.holtan_infiltration, HOLTAN),
    (f.holtan_infiltration, HOLTAN | {"growth_index": 0}),
    (f.holtan_infiltration, HOLTAN | {"storage_mm": 0}),
]


@pytest.mark.parametrize(("model", "soil"), MODELS)
@settings(max_examples=10, deadline=None)
@given(rain=storms)
def test_infiltration_does_not_depend_on_the_step(model, soil, rain):
    whole = model(rain_mm=rain, step_h=0.6, **soil)
    split = model(rain_mm=np.repeat(rain / 3, 3), step_h=0.2, **soil)
    assert_allclose(split.runoff_mm.reshape(-1, 3).sum(axis=1), whole.runoff_mm, atol=1e-7)
    assert_allclose(whole.runoff_mm + whole.infiltration_mm, rain)
    assert min(whole.runoff_mm.min(), whole.infiltration_mm.min()) >= 0


def _integrated(change):
    """Return the infiltration of each half hour of STORM; the state is (soil, depth taken in)."""
    states = [np.zeros(2)]
    for rain in STORM:
        run = solve_ivp(change, (0, 0.5), states[-1], args=(2 * rain,), rtol=1e-8, atol=1e-8)
        states.append(run.y[:, -1])
    return np.diff(np.array(states)[:, 1])


def test_horton_under_rain_follows_its_equation():
    def change(_, state, rate):
        capacity = 6 + 69 * np.exp(-2.5 * state[0])  # at the equivalent time of ponding
        return [min(rate / capacity, 1), min(rate, capacity)]

    found = f.horton_infiltration(rain_mm=STORM, step_h=0.5, **HORTON)
    assert_allclose(found.infiltration_mm, _integrated(change), atol=1e-3)


def test_holtan_under_rain_follows_its_equation():
    def change(_, state, rate):
        taken = min(rate, 25.4 * 0.5 * ((40 - state[0]) / 25.4) ** 1.4 + 5)
        return [taken - 5 if state[0] > 0 else max(taken - 5, 0), taken]

    found = f.holtan_infiltration(rain_mm=STORM, step_h=0.5, **HOLTAN)
    assert_allclose(found.infiltration_mm, _integrated(change), atol=1e-3)


def test_green_ampt_converges_for_every_texture_and_time():
    porosity, suction, k = np.array(list(GREEN_AMPT.values())).T[..., None]
    hours = np.logspace(-6, 4, 11)
    taken = f.green_ampt_infiltration(
        rain_mm=np.inf,
        step_h=hours[:, None],
        conductivity_mm_h=k,
        suction_mm=suction,
        effective_porosity=porosity,
        initial_saturation=0,
    ).infiltration_mm[..., 0]
    m = suction * porosity
    assert_allclose(taken - m * np.log1p(taken / m), k * hours, rtol=1e-8)


@pytest.mark.parametrize(("model", "soil"), MODELS[::3])
def test_a_bad_storm_spares_the_others(model, soil):
    found = model(rain_mm=[[40, 40], [40, np.nan], [-1, 40], [1, 1]], step_h=0.5, **soil)
    assert_allclose(found.runoff_mm[0], model(rain_mm=[40, 40], step_h=0.5, **soil).runoff_mm)
    assert np.isnan(found.runoff_mm[1:3]).all()
    assert not found.runoff_mm[3].any()
    assert np.isnan(found.ponding_time_h).tolist() == [False, True, True, True]


@quick
@given(storms, st.floats(0, 0.99))
def test_phi_gives_the_measured_runoff(rain, share):
    found = f.phi_index(rain_mm=rain, step_h=0.5, runoff_mm=share * rain.sum())
    assert np.maximum(rain - 0.5 * found.phi_mm_h, 0).sum() == pytest.approx(share * rain.sum())


def test_curve_numbers_at_their_limits():
    paved = f.antecedent_curve_number(
        curve_number=100, antecedent_rain_mm=[0, 20, 99], season="dormant"
    )
    assert_allclose(f.curve_number_runoff_mm(rain_mm=[0, 5, 9], curve_number=paved), [0, 5, 9])
    assert np.isnan(f.curve_number_runoff_mm(rain_mm=9, curve_number=[0, 101])).all()


@quick
@given(storms, storms)
def test_a_unit_hydrograph_keeps_volume_and_is_recovered(runoff, shape):
    shares, place = shape / shape.sum(), {"step_h": 0.5, "area_ha": np.array([80, 900])}
    discharge = f.storm_hydrograph_m3_s(runoff_mm=runoff, unit_hydrograph=shares, **place)
    assert_allclose(discharge.sum(axis=-1) * 1800, 10 * runoff.sum() * place["area_ha"])
    found = f.fit_unit_hydrograph(runoff_mm=runoff, discharge_m3_s=discharge, **place)
    assert_allclose(found, [shares, shares], atol=1e-8)


@quick
@given(storms, st.floats(0.3, 3), st.floats(0.5, 6))
def test_nash_and_clark_keep_volume(runoff, storage, reservoirs):
    shares = f.nash_unit_hydrograph_per_h(
        time_h=np.arange(1, 150), reservoirs=reservoirs, storage_time_h=storage, duration_h=1
    )
    assert shares.sum() == pytest.approx(1)
    found = f.clark_hydrograph(
        runoff_mm=runoff, band_area_ha=[30, 50, 20], step_h=1, storage_time_h=storage, steps=99
    )
    assert found.discharge_m3_s.sum() * 3600 == pytest.approx(1000 * runoff.sum())


def test_two_equal_reservoirs_are_a_nash_cascade():
    time = [-1, 0, 1, 7, np.nan]
    assert_allclose(
        f.two_reservoir_unit_hydrograph_per_h(
            time_h=time, first_storage_time_h=3, second_storage_time_h=3
        ),
        f.nash_unit_hydrograph_per_h(time_h=time, reservoirs=2, storage_time_h=3),
    )


@quick
@given(storms, st.floats(0.1, 3))
def test_reservoirs_keep_volume(rain, alpha):
    given = {"recharge_mm_day": np.pad(rain, (0, 120)), "reaction_factor_per_day": alpha}
    found = f.linear_reservoir(**given, step_days=2, initial_discharge_mm_day=1)
    assert found.outflow_mm.sum() == pytest.approx(2 * rain.sum() + 1 / alpha)
    assert f.kraijenhoff_reservoir_mm_day(**given, step_days=2).sum() == pytest.approx(rain.sum())


def test_edelman_ends_at_the_reservoir_coefficient():
    found = f.kraijenhoff_reservoir_mm_day(
        recharge_mm_day=[1, 1, 1], reaction_factor_per_day=0.5, edelman=True
    )
    assert np.isnan(found).tolist() == [False, False, True]


def test_parallel_reservoirs_report_a_loss_that_they_cannot_meet():
    found = f.parallel_reservoirs(
        recharge_mm_day=[0, 0],
        reaction_factor_per_day=np.log([2, 4]),
        area_fraction=[[0.5, 0.5], [0.5, 0.6]],
        initial_discharge_mm_day=8,
        seepage_mm_day=-2,
    )
    assert_allclose(found.discharge_mm_day, [[1, 0], [np.nan, np.nan]], atol=1e-12)
    assert_allclose(found.unmet_loss_mm_day[0], [0, 0.75], atol=1e-12)


@pytest.mark.parametrize("rates", [[0.2], [0.02, 0.3], [0.1, 1.5], [0.01, 0.1, 0.8]])
def test_a_recession_gives_back_its_reservoirs(rates):
    starts = np.arange(1, len(rates) + 1)
    discharge = np.exp(-np.outer(np.arange(0, 60, 0.5), rates)) @ starts + 0.3
    discharge[7] = np.nan
    found = f.fit_recession(
        discharge_mm_day=[discharge, discharge[::-1]],
        step_days=0.5,
        seepage_mm_day=0.3,
        reservoirs=len(rates),
    )
    assert_allclose(found.reaction_factor_per_day[0], rates, rtol=1e-4)
    assert_allclose(found.initial_discharge_mm_day[0], starts, rtol=1e-4)
    assert np.isnan(found.reaction_factor_per_day[1]).all()


@quick
@given(st.floats(40, 400), st.floats(0.1, 1), st.floats(0.02, 0.3))
def test_the_rise_holds_the_rain_and_gives_it_back(rain, depth, porosity):
    soil = {
        "initial_depth_m": depth,
        "drainable_porosity": porosity,
        "water_content_deficit": 0.03,
        "infiltrating_share": 0.8,
    }
    found = f.water_table_rise(rain_mm=rain, **soil)
    back = f.rain_for_rise(final_depth_m=found.final_depth_m, **soil)
    assert back.rain_mm + found.ponded_mm / 0.8 == pytest.approx(rain)


@pytest.mark.parametrize(
    ("function", "arguments", "message"),
    [
        (f.s_curve, {"unit_hydrograph": [1], "duration_steps": 0}, "at least 1"),
        (f.fit_recession, {"discharge_mm_day": [3, 2, 1], "reservoirs": 2}, "two readings"),
        (
            f.fit_unit_hydrograph,
            {"runoff_mm": [1, 2], "discharge_m3_s": [1], "step_h": 1, "area_ha": 1},
            "at least as many",
        ),
        (
            f.antecedent_curve_number,
            {"curve_number": 70, "antecedent_rain_mm": 0, "season": "winter"},
            "dormant, growing",
        ),
        (
            f.parallel_reservoirs,
            {
                "recharge_mm_day": 1,
                "reaction_factor_per_day": [1, 2],
                "area_fraction": [0.5, 0.5],
                "slow_limits_mm_day": 1,
            },
            "one more set",
        ),
    ],
)
def test_calls_that_make_no_sense_are_refused(function, arguments, message):
    with pytest.raises(InputError, match=message):
        function(**arguments)


def test_the_tables_agree_with_the_textures_and_the_soil_groups():
    assert set(TEXTURES) ^ set(GREEN_AMPT) == {"silt"}
    for numbers in CURVE_NUMBERS.values():
        assert numbers["A"] < numbers["B"] < numbers["C"] < numbers["D"] < 100
