"""The classical drain formulas against closed forms and the physics."""

import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st
from scipy.integrate import fixed_quad, quad

from geodren import formulas

pytestmark = pytest.mark.quick


def test_ernst_with_the_drain_in_the_lower_layer_solves_its_quadratic():
    q, h, z, k1, k2, d0, u = 0.005, 0.9, 0.3, 0.1, 1.5, 3.0, 0.3
    terms = [q / (8 * k2 * (d0 + z)), q / (np.pi * k2) * np.log(d0 / u), q * (h - z) / k1 - h]
    spacing = formulas.ernst_spacing_m(
        conductivity_m_day=[k1, 0.003],  # the second loses all its head in vertical flow
        lower_conductivity_m_day=k2,
        interface_m=-z,
        thickness_m=d0,
        recharge_m_day=q,
        head_m=h,
        wetted_perimeter_m=u,
    )
    np.testing.assert_allclose(spacing, [np.roots(terms).max(), np.nan])


def test_glover_dumm_on_the_barrier_uses_half_the_mean_head():
    decay = np.log(1.16 * 1.2 / 0.6)
    expected = np.pi * np.sqrt(0.5 * (1.16 * 1.2 - 0.6) / decay / 2 * 4 / (0.05 * decay))
    spacing = formulas.glover_dumm_spacing_m(
        conductivity_m_day=0.5,
        drainable_porosity=0.05,
        initial_head_m=[1.2, 0.6],
        final_head_m=0.6,
        time_days=4,
        thickness_m=0,
        wetted_perimeter_m=0.2,
    )
    np.testing.assert_allclose(spacing, [expected, np.nan])


@given(st.floats(0.1, 100), st.floats(0.01, 200))
def test_geometry_factor_matches_adaptive_quadrature(kappa, rho):
    c = kappa * rho / (1 + kappa * rho)

    def integrand(log_x):
        x = np.exp(log_x)
        g = (1 + kappa * np.tanh(x) * np.tanh(rho * x)) / (np.tanh(x) + kappa * np.tanh(rho * x))
        return g - 1 / np.tanh(x) + c / x

    expected = quad(integrand, np.log(1e-7), np.log(30), limit=200, epsabs=1e-6)[0] + c / 30
    found = formulas.ernst_geometry_factor(conductivity_ratio=kappa, thickness_ratio=rho)
    assert np.log(found) == pytest.approx(expected, abs=2e-3)


STEADY = st.fixed_dictionaries(
    {
        "conductivity_m_day": st.floats(0.1, 20),
        "recharge_m_day": st.floats(0.0005, 0.015),
        "head_m": st.floats(0.3, 1.5),
        "thickness_m": st.floats(0, 50),
    }
)


FALL = st.fixed_dictionaries(
    {
        "conductivity_m_day": st.floats(0.2, 20),
        "drainable_porosity": st.floats(0.02, 0.2),
        "initial_head_m": st.floats(0.8, 1.5),
        "final_head_m": st.floats(0.2, 0.7),
        "time_days": st.floats(2, 20),
        "thickness_m": st.floats(0, 30),
    }
)
NAMES = ["conductivity_m_day", "drainable_porosity", "initial_head_m", "final_head_m"]
NAMES += ["time_days", "thickness_m"]
PIPE = {"wetted_perimeter_m": 0.2}


def steady_spacing(method, **inputs):
    if method == "donnan":
        return formulas.donnan_spacing_m(**inputs)
    if method == "van_beers":
        wide = formulas.donnan_spacing_m(**inputs, conductivity_above_m_day=0)
        return formulas.van_beers_spacing_m(
            horizontal_spacing_m=wide, thickness_m=inputs["thickness_m"], **PIPE
        )
    return getattr(formulas, f"{method}_spacing_m")(**inputs, **PIPE)


METHODS = st.sampled_from(["donnan", "hooghoudt", "kirkham", "dagan", "van_beers", "ernst"])


@given(STEADY, METHODS)
def test_spacing_widens_with_conductivity_and_never_beats_donnan(inputs, method):
    def spacing(name, factor):
        return steady_spacing(method, **inputs | {name: inputs[name] * factor})

    narrower, base = spacing("recharge_m_day", 1.2), spacing("head_m", 1)
    assume(method in ("donnan", "hooghoudt", "ernst") or inputs["thickness_m"] > 0.2)
    assume(method not in ("dagan", "van_beers") or np.isfinite(narrower))
    assert narrower < base < spacing("conductivity_m_day", 1.2)
    assert base <= formulas.donnan_spacing_m(**inputs) * (1 + 1e-9)


@given(STEADY, METHODS)
def test_the_inverses_close(inputs, method):
    spacing = steady_spacing(method, **inputs)
    assume(np.isfinite(spacing))
    for name, inverse in {
        "recharge_m_day": formulas.steady_discharge_m_day,
        "head_m": formulas.steady_head_m,
        "conductivity_m_day": formulas.steady_conductivity_m_day,
    }.items():
        rest = {key: value for key, value in inputs.items() if key != name}
        found = inverse(**rest, **PIPE, spacing_m=spacing, method=method)
        assert found == pytest.approx(inputs[name], 1e-6)


@given(st.floats(1, 10), st.floats(40, 400))
def test_the_steady_methods_meet_where_all_flow_is_below_the_drains(depth, spacing):
    def rate(method, **more):
        given = {
            "spacing_m": spacing,
            "head_m": 1e-4,
            "conductivity_m_day": 1,
            "thickness_m": depth,
        }
        return formulas.steady_discharge_m_day(**given, **PIPE, method=method, **more)

    for method in ("kirkham", "dagan", "ernst"):
        assert rate(method) == pytest.approx(rate("hooghoudt"), 0.02)
    for variant in ("moody", "log", "hooghoudt"):
        assert rate("hooghoudt", equivalent_depth=variant) == pytest.approx(rate("hooghoudt"), 0.05)


@given(st.floats(0.1, 30), st.floats(5, 300))
def test_kirkhams_factor_is_his_series_summed_to_the_end(depth, spacing):
    n, angle = np.arange(1, 20_000), 2 * 0.2 / spacing
    terms = (np.cos(n * angle) - (-1.0) ** n) * (1 / np.tanh(2 * n * np.pi * depth / spacing) - 1)
    expected = (np.log(spacing / 0.2) + (terms / n).sum()) / np.pi
    found = formulas.kirkham_factor(spacing_m=spacing, thickness_m=depth, **PIPE)
    assert found == pytest.approx(expected, 1e-3)


def test_hooghoudts_own_depth_gives_his_table():
    found = formulas.equivalent_depth_m(
        thickness_m=5, spacing_m=80, wetted_perimeter_m=0.1 * np.pi, equivalent_depth="hooghoudt"
    )
    assert found == pytest.approx(3.55, 0.01)  # ILRI 16, chapter 8, table 1


def test_two_equal_layers_are_one():
    inputs = {"conductivity_m_day": 0.8, "recharge_m_day": 0.002, "head_m": 0.6, "thickness_m": 5}
    one = formulas.hooghoudt_spacing_m(**inputs, **PIPE, conductivity_above_m_day=0)
    two = formulas.two_layer_spacing_m(
        **inputs, **PIPE, lower_conductivity_m_day=0.8, interface_m=1
    )
    assert two == pytest.approx(one, 1e-6)


@given(FALL, st.sampled_from(["flat", "quartic"]))
def test_the_series_spacings_give_the_fall_that_was_asked(inputs, start):
    formula = (
        formulas.usbr_spacing_m if start == "quartic" else formulas.glover_dumm_series_spacing_m
    )
    k, porosity, h0, ht, days, depth = map(inputs.get, NAMES)
    spacing = formula(**inputs | {"thickness_m": depth + 1}, **PIPE, conductivity_above_m_day=0)
    d = formulas.equivalent_depth_m(thickness_m=depth + 1, spacing_m=spacing, **PIPE)
    found = formulas.glover_dumm_recession(
        reaction_factor_per_day=np.pi**2 * k * d / (porosity * spacing**2),
        drainable_porosity=porosity,
        initial_head_m=h0,
        time_days=days,
        initial_shape=start,
    )
    assert found.head_m == pytest.approx(ht, 1e-4)
    assert formula(**inputs, **PIPE) < formula(**inputs | {"time_days": 1.2 * days}, **PIPE)


def test_usbr_passes_the_flow_through_d_and_half_the_first_head():
    """Gracia's second case: 46 m apart, the head falls from 1.25 to 0.706 m in four days."""
    spacing = formulas.usbr_spacing_m(
        conductivity_m_day=1.2,
        drainable_porosity=0.15,
        initial_head_m=1.25,
        final_head_m=0.70581,
        time_days=4,
        thickness_m=4.27,
        equivalent_depth="none",
        **PIPE,
    )
    assert spacing == pytest.approx(46, 1e-4)


@pytest.mark.parametrize(("start", "mean"), [("flat", 1), ("quartic", 0.8)])
def test_a_recession_discharges_the_water_that_was_stored(start, mean):
    def discharge(root):
        given = {"reaction_factor_per_day": 0.2, "drainable_porosity": 0.05, "initial_head_m": 1.2}
        found = formulas.glover_dumm_recession(**given, time_days=root**2, initial_shape=start)
        return 2 * root * found.discharge_m_day

    assert fixed_quad(discharge, 0, 12, n=200)[0] == pytest.approx(0.05 * 1.2 * mean, 1e-4)


def test_dynamic_equilibrium_is_where_the_years_repeat():
    alpha, days, rises = 0.004, [100, 120, 145], [0.1, 0.3, 0.2]
    head, peaks = 0.0, []
    for _year in range(60):
        for interval, rise in zip(days, rises, strict=True):
            peaks.append(head + rise)
            head = peaks[-1] * min(1, 1.16 * np.exp(-alpha * interval))
    found = formulas.dynamic_equilibrium_heads(
        reaction_factor_per_day=alpha,
        drainable_porosity=0.1,
        irrigation_recharge_m=np.multiply(rises, 0.1),
        intervals_days=days,
    )
    np.testing.assert_allclose(found.after_irrigation_m, peaks[-3:])


def test_steady_recharge_brings_both_responses_to_the_steady_state():
    given = {"reaction_factor_per_day": np.pi**2 * 3 / (0.05 * 40**2), "drainable_porosity": 0.05}
    ellipse = 0.004 * 40**2 / (8 * 3)
    for formula, slack in (
        (formulas.kraijenhoff_response, 1e-6),
        (formulas.de_zeeuw_hellinga_response, 0.014),
    ):
        head, discharge = formula(recharge_m_day=np.full(200, 0.004), **given)
        assert (head[-1], discharge[-1]) == pytest.approx((ellipse, 0.004), slack)


@pytest.mark.parametrize("formula", [formulas.hooghoudt_spacing_m, formulas.ernst_spacing_m])
@pytest.mark.parametrize("bad", [-1, np.nan])
@pytest.mark.parametrize("name", ["conductivity_m_day", "recharge_m_day", "head_m", "thickness_m"])
def test_one_bad_element_gives_nan_and_spares_the_rest(formula, name, bad):
    inputs = {"conductivity_m_day": 1, "recharge_m_day": 0.002, "head_m": 0.6, "thickness_m": 5}
    spacing = formula(**inputs | {name: [bad, inputs[name]]}, wetted_perimeter_m=0.3)
    assert np.isnan(spacing).tolist() == [True, False]
