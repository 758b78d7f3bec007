"""The Richards solver against exact solutions. benchmarks/richards.py derives them."""

import numpy as np
import pytest
from scipy.integrate import solve_ivp
from scipy.optimize import brentq

from benchmarks import richards as exact
from benchmarks.richards import FIELD, KS, SOIL
from geodren import InputError, formulas
from geodren.formulas._richards import mesh


def column(**given):
    return formulas.richards_column(**{"length_m": 0.75} | SOIL | given)


def section(**given):
    return formulas.richards_section(**FIELD | SOIL | given)


@pytest.mark.parametrize(
    ("error", "limit", "gain"),
    [
        (exact.steady_error, 1e-4, 3.5),
        (exact.wave_error, 0.01, 2),
        (exact.rest_error, 1e-4, 3.5),
        (exact.ponded_error, 0.01, 3.5),
    ],
)
def test_refinement_closes_on_exact_solutions(error, limit, gain):
    coarse, usual, fine = (abs(error(fineness)) for fineness in (0.5, 1, 2))
    assert coarse / gain > usual > fine * gain
    assert usual < limit


def test_falling_water_table_converges_at_second_order():
    coarse, usual, fine = (section(time_days=5, fineness=f).drained_depth_m for f in (0.5, 1, 2))
    assert (coarse - usual) / (usual - fine) == pytest.approx(4, abs=1)
    assert usual == pytest.approx(fine, rel=0.01)


def test_field_comes_to_rest_at_the_pipes_invert():
    found = section(time_days=1e5, initial_depth_m=0.5)
    assert found.water_table_depth_m == pytest.approx(1.55, abs=0.005)
    assert found.drained_depth_m == pytest.approx(exact.released(1.55) - exact.released(0.5), 0.01)


def test_slow_outlet_drains_a_column_that_stays_hydrostatic():
    """The column is then a tank: its storage capacity times the fall is the outlet's law."""
    conductance, times = 1e-4, [100, 400, 1500]

    def fall(_time, depth):
        flux = conductance * KS * (depth / 0.75) ** 1.2 * (1 - depth / 0.75) ** 1.6
        return flux / (exact.CAPACITY - exact.content(-depth))

    tank = solve_ivp(fall, (0, 1500), [1e-3], t_eval=times, rtol=1e-8, atol=1e-10)
    found = column(
        time_days=times,
        outlet_conductance=conductance,
        outlet_exponent=1.6,
        outlet_damping_exponent=1.2,
    )
    np.testing.assert_allclose(found.water_table_depth_m, tank.y[0], rtol=0.005)


def test_saturated_column_starts_on_the_draining_branch():
    """Darcy's law in the full column, q = Ks·(1 − u), meets the outlet's law at three pressures."""
    lowest = brentq(lambda u: 20 * (u * (1 - u)) ** 1.85 - (1 - u), 0, 0.6)
    found = column(time_days=1e-8, outlet_conductance=20, outlet_exponent=1.85)
    assert found.outflow_m_day == pytest.approx(KS * (1 - lowest), rel=0.02)


@pytest.mark.parametrize(("n", "exponent"), [(1.3, 1.4), (1.1, 1.9), (2.6, 1.85)])
def test_saturated_column_does_not_stay_at_rest(n, exponent):
    soil = {"time_days": 100, "n_van_genuchten": n, "m_van_genuchten": 1 - 1 / n}
    found = column(outlet_conductance=2, outlet_exponent=exponent, **soil)
    assert found.drained_depth_m == pytest.approx(column(**soil).drained_depth_m, rel=0.02)


def test_ponded_column_with_linear_radiation_is_two_resistances_in_series():
    found = column(
        time_days=10,
        initial_depth_m=3,
        ponding_m=0.1,
        outlet_conductance=2,
        outlet_damping_exponent=0,
    )
    assert found.outflow_m_day == pytest.approx(KS * 0.85 / 0.75 / (1 + 1 / 2))
    stored = exact.released(3) - exact.released(2.25)
    assert found.infiltrated_depth_m - found.drained_depth_m == pytest.approx(stored, rel=1e-4)


def test_very_open_pipe_is_an_ideal_drain():
    ideal = section(time_days=5, fineness=0.5)
    found = section(time_days=5, fineness=0.5, outlet_conductance=1e6)
    np.testing.assert_allclose(found[:3], ideal[:3], rtol=1e-3)


def test_rain_that_the_soil_cannot_take_runs_off():
    light, heavy = (column(time_days=[10, 11], recharge_m_day=rain) for rain in (0.01, 5))
    np.testing.assert_allclose(light.infiltrated_depth_m, [0.1, 0.11])
    np.testing.assert_allclose(light.outflow_m_day, 0.01, rtol=1e-4)
    assert np.diff(heavy.infiltrated_depth_m) == pytest.approx(KS)


SAND = {
    "conductivity_m_day": 7,
    "pressure_scale_m": 0.07,
    "n_van_genuchten": 2.7,
    "m_van_genuchten": 0.63,
}
CLAY = {
    "conductivity_m_day": 0.05,
    "pressure_scale_m": 1.2,
    "n_van_genuchten": 1.1,
    "m_van_genuchten": 0.1,
}


@pytest.mark.parametrize(
    "given",
    [
        SAND | {"spacing_m": 150, "thickness_m": 20},
        SAND | {"initial_depth_m": 1.4, "recharge_m_day": 0.05},
        CLAY | {"spacing_m": 15, "thickness_m": 0},
        CLAY | {"initial_depth_m": 1, "recharge_m_day": 0.02},
        {"initial_depth_m": 3, "ponding_m": 0.05},
        {"outlet_conductance": 30, "outlet_exponent": 1.4},
    ],
)
def test_water_is_conserved(given):
    found = section(time_days=[1, 10, 30], fineness=0.5, **given)
    assert abs(found.balance_error_m).max() < 1e-8
    assert (np.diff(found.drained_depth_m) > 0).all()


@pytest.mark.parametrize("thickness", [0, 0.02, 0.05, 0.058, 0.076, 0.13, 0.3, 3.5])
@pytest.mark.parametrize("fineness", [0.5, 1])
def test_cells_fill_the_section_however_near_the_barrier(thickness, fineness):
    cells = mesh.section(40, 1.5, 0.05, thickness, 0.46, fineness)
    arc = np.arccos(max(-1, -thickness / 0.05))
    hole = 20 * (1.5 + thickness - cells.volume.sum())
    assert hole == pytest.approx(0.05**2 * (arc - np.sin(2 * arc) / 2) / 2, rel=0.1)
    # The crevice under a pipe that rests on the barrier is closed where thinner than half a cell.
    assert 20 * cells.outlet.sum() == pytest.approx(0.05 * arc, rel=0.1 / fineness)
    assert cells.volume.min() > 0 and cells.weight.min() > 0


def test_times_come_in_any_order_and_barely_change_each_other():
    found = column(time_days=[[0.3, 0], [-1, np.nan], [1e-4, 0.3]]).drained_depth_m
    assert found[0, 1] == 0 and np.isnan(found[1]).all()
    assert found[0, 0] == found[2, 1] == pytest.approx(column(time_days=0.3).drained_depth_m, 1e-3)


def test_water_table_below_the_outlet_stays_still():
    found = section(time_days=10, initial_depth_m=2, fineness=0.5)
    assert found.water_table_depth_m == pytest.approx(2) and found.drained_depth_m == 0
    assert np.isnan(column(time_days=10, initial_depth_m=2).water_table_depth_m)


@pytest.mark.parametrize(
    "given",
    [
        {"conductivity_m_day": 0},
        {"pressure_scale_m": -0.46},
        {"n_van_genuchten": 0.9},
        {"residual_water_content": 0.5},
        {"conductivity_exponent": np.nan},
        {"spacing_m": np.inf},
        {"drain_radius_m": 1},
        {"thickness_m": -1},
        {"initial_depth_m": -0.1},
        {"recharge_m_day": -0.005},
        {"ponding_m": -1},
        {"outlet_conductance": 1, "outlet_exponent": 0.5},
        {"fineness": 100},
    ],
)
def test_out_of_range_gives_nan(given):
    found = np.array(section(time_days=[1, 2], **given))
    assert found.shape == (5, 2) and np.isnan(found).all()


@pytest.mark.parametrize("given", [{"recharge_m_day": 1, "ponding_m": 0}, {"outlet_exponent": 2}])
def test_contradictions_are_refused(given):
    with pytest.raises(InputError, match=next(reversed(given))[:7]):
        column(time_days=1, **given)


@pytest.mark.parametrize(("a", "b"), [(1, 2), (2, 1), (1.2, 1.9), (3, 1.5)])
def test_conductance_limit_with_unequal_exponents(a, b):
    u = np.linspace(0, 1, 100_001)
    law = (1 - u) ** a * u**b
    limit = formulas.outlet_conductance_limit(outlet_exponent=b, outlet_damping_exponent=a)
    assert limit == pytest.approx(1 / (law - u * np.gradient(law, u)).max(), rel=1e-3)


def test_closed_forms_out_of_range():
    assert np.isnan(formulas.outlet_conductance_limit(outlet_exponent=0.9))
    assert np.isnan(formulas.pipe_hydraulic_radius_m(diameter_m=[-1, 1], water_depth_m=-0.5)).all()
    radius = formulas.effective_drain_radius_m(
        drain_radius_m=0.05, outer_radius_m=[0.2, 0.2, 0.04], discharge_ratio=[1, 1.1, 0.5]
    )
    np.testing.assert_allclose(radius, [0.05, np.nan, np.nan])
