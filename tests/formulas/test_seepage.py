"""Seepage, ditches and canal losses against water balances, limits and other solutions."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from scipy.integrate import quad, simpson
from scipy.optimize import brentq, curve_fit
from scipy.special import erfc

from geodren import InputError
from geodren import formulas as f

pytestmark = pytest.mark.quick

LEAKY = {"transmissivity_m2_day": 1000, "resistance_days": 400}
RIVER = LEAKY | {"water_level_m": 2.5, "water_table_m": 0.5}
POLDER = LEAKY | {"water_table_m": -2, "outer_water_table_m": 0}
DITCH = {"transmissivity_m2_day": 10, "drainable_porosity": 0.1}
CANAL = {"bottom_width_m": 1, "water_depth_m": 1, "side_slope": 1}
SOIL = {"conductivity_m_day": 1}


@given(st.floats(1, 5000), st.floats(-1, 3), st.floats(0, 300))
def test_what_enters_a_strip_surfaces_in_it(width, far, entry):
    x = np.linspace(0, width, 401)
    strip = {"width_m": width, "far_level_m": far, "entry_length_m": entry}
    head, seepage, flow, _ = f.canal_seepage(**RIVER, **strip, distance_m=x)
    assert_allclose(simpson(seepage, x=x), flow[0] - flow[-1], atol=1e-7)
    assert_allclose(head[-1], far, atol=1e-9)


def test_a_very_wide_strip_is_open_land_and_the_entry_length_shifts_it():
    wide = f.canal_seepage(**RIVER, distance_m=[100, 900], width_m=1e7, far_level_m=9)
    assert_allclose(wide, f.canal_seepage(**RIVER, distance_m=[0, 800], entry_length_m=100))


@given(st.floats(50, 5000))
def test_a_polder_gains_what_its_surroundings_lose(radius):
    for start, end, sign in (0, radius, 1), (radius * (1 + 1e-12), radius + 15_000, -1):
        r = np.linspace(start, end, 4001)
        found = f.polder_seepage(**POLDER, radius_m=radius, distance_m=r)
        total = simpson(2 * np.pi * r * found.seepage_m_day, x=r)
        assert_allclose(sign * total, found.inflow_m3_day[0], 1e-6)


def test_the_rim_of_a_huge_polder_is_a_straight_edge():
    found = f.polder_seepage(**POLDER, radius_m=1e9, distance_m=[0, 1e9, 2e9])
    assert_allclose(found.head_m, [-2, -1, 0], atol=1e-6)
    edge = f.canal_seepage(**LEAKY, water_level_m=-1, water_table_m=-2, distance_m=0)
    assert_allclose(found.inflow_m3_day / (2 * np.pi * 1e9), edge.flow_m2_day, 1e-6)


def test_a_ramp_is_a_sum_of_steps_and_its_inflow_is_stored():
    def step(days, x, field):
        return f.edelman_response(**DITCH, distance_m=x, time_days=days, level_rise_m=0.04)[field]

    x = np.linspace(0, 500, 1001)
    ramp = f.edelman_response(**DITCH, distance_m=x, time_days=20, rise_rate_m_day=0.04)
    for field in 0, 1:
        assert_allclose(ramp[field][50], quad(step, 0, 20, (x[50], field))[0], 1e-7)
    assert_allclose(0.1 * simpson(step(20, x, 0), x=x), ramp.flow_m2_day[0], 1e-7)


def test_nothing_moves_before_the_step_or_far_from_it():
    change = {"level_rise_m": 1, "rise_rate_m_day": 1}
    found = f.edelman_response(**DITCH, **change, distance_m=[0, 5, 1e9], time_days=[0, -3, 1])
    assert (np.array(found) == 0).all()


@pytest.mark.parametrize("c", [170, np.inf])
def test_a_wave_solves_the_flow_equation(c):
    x, frequency = np.array([99.9, 100, 100.1]), 4 * np.pi
    aquifer = {"transmissivity_m2_day": 1000, "storativity": 0.0007, "resistance_days": c}
    wave = f.wave_transmission(**aquifer, period_days=0.5, distance_m=x)
    head = wave.amplitude_ratio * np.exp(-1j * frequency * wave.lag_days)
    gain = 1000 * np.diff(head, 2)[0] / 0.1**2 - head[1] / c
    assert_allclose(gain, 0.0007j * frequency * head[1], 1e-5)


def test_deep_loss_of_a_rectangular_canal():
    # With vertical banks the conformal map has elementary integrands.
    def sides(k):
        def bank(t):
            return np.arctanh(np.sqrt(1 - (np.sin(t) / k) ** 2))

        def bed(t):
            return np.arccos(k / np.sin(t))

        corner = np.arcsin(k)
        return 2 * quad(bank, 0, corner)[0] / np.pi**2, 4 * quad(bed, corner, np.pi / 2)[
            0
        ] / np.pi**2

    for width in 0.2, 2, 50:
        k = brentq(lambda k, b: sides(k)[1] - b * sides(k)[0], 1e-3, 0.9999, (width,))
        canal = {"bottom_width_m": width, "water_depth_m": 1, "side_slope": 0}
        assert_allclose(f.deep_canal_loss_m2_day(**SOIL, **canal), 1 / sides(k)[0], 1e-5)


@pytest.mark.parametrize(("slope", "percent"), [(1, -1), (3, -7), (0.5, 20)])
def test_vedernikov_keeps_the_accuracy_that_it_states(slope, percent):
    bottom = np.array([0, 0.01, 0.3, 1, 3, 20, 1e4])
    canal = SOIL | {"bottom_width_m": bottom, "water_depth_m": 1, "side_slope": slope}
    exact = f.deep_canal_loss_m2_day(**canal)
    error = 100 * (f.deep_canal_loss_m2_day(**canal, method="vedernikov") / exact - 1)
    assert round(max(error, key=abs)) == percent
    assert (np.diff(exact) > 0).all()
    assert_allclose(exact[-1], 1e4, 2e-3)  # a wide canal loses K over its bed


def test_each_reach_gets_the_loss_of_its_own_section():
    bottom, slope = np.array([[2, 0, 2], [1, 2, -1]]), np.array([[1, 1, 1], [1.5, 0.5, 1]])
    found = f.deep_canal_loss_m2_day(
        **SOIL, bottom_width_m=bottom, water_depth_m=1, side_slope=slope
    )
    assert_allclose(found, [[6.770, 4, 6.770], [6.2467, 6.1806, np.nan]], 1e-4)


@given(st.floats(-2, 5))
def test_shallow_loss_tends_to_dupuit_far_from_the_canal(head):
    found = f.shallow_canal_loss(**SOIL, **CANAL, thickness_m=5, head_m=head, distance_m=1e5)
    assert_allclose(found.loss_m2_day, (5**2 - (5 - head) ** 2) / 1e5, 1e-4, 1e-15)


CALLS = {
    f.vertical_leakage: {"head_difference_m": 1, "resistance_days": 300},
    f.canal_seepage: RIVER | {"distance_m": 50, "width_m": 900, "entry_length_m": 10},
    f.polder_seepage: POLDER | {"radius_m": 900, "distance_m": 50},
    f.edelman_response: DITCH | {"distance_m": 5, "time_days": 2, "level_rise_m": 1},
    f.wave_transmission: LEAKY | {"storativity": 0.001, "period_days": 0.5, "distance_m": 50},
    f.deep_canal_loss_m2_day: SOIL | CANAL,
    f.ponding_conductivity_m_day: CANAL | {"rate_m3_day": 30, "length_m": 10},
    f.shallow_canal_loss: SOIL | CANAL | {"thickness_m": 5, "head_m": 1, "distance_m": 54},
}


@pytest.mark.parametrize("formula", CALLS)
def test_one_bad_element_gives_nan_and_spares_the_rest(formula):
    inputs = CALLS[formula]
    for name, good in inputs.items():
        signed = any(word in name for word in ("head", "level", "table", "time"))
        found = formula(**inputs | {name: [good, np.nan, np.nan if signed else -1]})
        first = found[0] if isinstance(found, tuple) else found
        assert np.isnan(first).tolist() == [False, True, True], name


def test_vertical_leakage_needs_exactly_two():
    with pytest.raises(InputError, match="two of"):
        f.vertical_leakage(resistance_days=300)


def assert_same_as_curve_fit(fit, curve, x, observed, start):
    values, covariance = curve_fit(curve, x, observed, start)
    assert_allclose(fit[:4:2], values, 1e-5)
    assert_allclose(fit[1:4:2], np.sqrt(np.diag(covariance)), 1e-3)
    assert_allclose(fit.rmse_m, np.sqrt(np.mean((curve(x, *values) - observed) ** 2)), 1e-6)


@pytest.mark.parametrize("level", [12.5, 9])  # a river that feeds the land, and one that drains it
def test_piezometer_row(level):
    def curve(x, factor, entry):
        return 10.5 + (level - 10.5) * np.exp(-(x + entry) / factor)

    x = np.array([20, 100, 250, 500, 900, 1500, 4000])
    head = np.random.default_rng(2).normal(curve(x, 600, 150), 0.02)
    fit = f.fit_piezometer_row(distance_m=x, head_m=head, water_table_m=10.5, water_level_m=level)
    assert_same_as_curve_fit(fit, curve, x, head, [600, 150])


@pytest.mark.parametrize("head", [[1, 2, 3], [2, 2, 2], [0, 0, 0], [1, np.inf, 0.5]])
def test_heads_that_do_not_die_away_give_no_leakage_factor(head):
    fit = f.fit_piezometer_row(distance_m=[0, 100, 200], head_m=head, water_table_m=0)
    assert np.isnan(fit).all()


def test_edelman_fit_of_a_falling_ditch():
    def curve(at, t, step):
        return step * erfc(at[0] / np.sqrt(4 * t * at[1] / 0.08))

    at = np.reshape(np.meshgrid([5, 20, 60], [0.5, 1, 3, 8]), (2, -1))
    rise = np.random.default_rng(3).normal(curve(at, 25, -0.6), 0.01)
    fit = f.fit_edelman_step(
        distance_m=at[0], time_days=at[1], rise_m=rise, drainable_porosity=0.08
    )
    assert_same_as_curve_fit(fit, curve, at, rise, [25, -0.6])


def test_tide_standard_errors_match_the_scatter_of_repeated_surveys():
    x, rng = np.linspace(50, 900, 9), np.random.default_rng(4)
    wave = np.sqrt(1 / 400**2 + 4j * np.pi / 1.4e6) * x + 0.3 + 0.1j  # with a loss at the shore
    fits = np.array(
        [
            f.fit_tide(
                distance_m=x,
                amplitude_m=np.exp(-rng.normal(wave.real, 0.04)),
                lag_days=rng.normal(wave.imag, 0.02) / (4 * np.pi),
                period_days=0.5,
            )
            for _ in range(300)
        ]
    )
    assert_allclose(fits[:, [0, 2]].mean(axis=0), [1.4e6, 400], 0.01)
    assert_allclose(fits[:, [1, 3]].mean(axis=0), fits[:, [0, 2]].std(axis=0), 0.15)


def test_a_tide_with_no_leakage_has_no_leakage_factor():
    x = np.array([5, 10, 30])
    wave = f.wave_transmission(
        transmissivity_m2_day=200, storativity=0.1, period_days=1, distance_m=x
    )
    fit = f.fit_tide(distance_m=x, amplitude_m=wave[0], lag_days=wave.lag_days, period_days=1)
    assert_allclose([fit.diffusivity_m2_day, fit.leakage_factor_m], [2000, np.nan])
