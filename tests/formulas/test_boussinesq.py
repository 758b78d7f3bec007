"""The Boussinesq solver against closed forms, and the physics that it must keep."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal
from scipy.special import beta, betainc, hyp2f1

from benchmarks.boussinesq import invented_parcels, peer_spacing
from geodren import InputError, formulas

SITE = {"conductivity_m_day": 0.6, "initial_head_m": 1.2, "thickness_m": 3.0, "drain_depth_m": 1.5}
PLAIN = SITE | {"drainable_porosity": 0.1, "wetted_perimeter_m": np.inf}
FALL = {"final_head_m": 0.5, "time_days": 8}
LOAM = {"saturated_water_content": 0.5, "pressure_scale_m": 0.45, "fujita_parlange_alpha": 0.95}
SAND = {
    "saturated_water_content": 0.4,
    "pressure_scale_m": 0.1,
    "n_van_genuchten": 6,
    "m_van_genuchten": 0.7,
}
DAYS = np.array([1, 2, 4, 7, 10, 15, 20, 30.0])


def simulate(parcels, spacing):
    site = parcels | {"time_days": parcels["time_days"][:, None], "spacing_m": spacing}
    del site["final_head_m"]
    return formulas.boussinesq_water_table(**site)


def test_boussinesq_1904():
    found = formulas.boussinesq_water_table(
        **PLAIN | {"thickness_m": 0}, spacing_m=20, time_days=DAYS, initial_shape="boussinesq"
    )
    b = beta(2 / 3, 1 / 2)
    head = 1.2 / (1 + 2 / 3 * b**2 * 0.6 * 1.2 * DAYS / (0.1 * 20**2))
    assert_allclose(found.midway_head_m, head, 5e-4)
    assert_allclose(found.discharge_m2_day, 4 * b / 3 * 0.6 * head**2 / 20, 5e-4)
    shape = found.head_m[-1] / found.midway_head_m[-1]
    assert_allclose(betainc(2 / 3, 1 / 2, shape**3), found.distance_m / 10, atol=5e-4)


def test_constant_transmissivity_gives_the_glover_dumm_series():
    found = formulas.boussinesq_water_table(
        **PLAIN, conductivity_above_m_day=0, spacing_m=40, time_days=DAYS
    )
    k = np.arange(1, 99, 2)[:, None, None]
    decay = np.exp(-((k * np.pi / 40) ** 2) * 0.6 * 3 / 0.1 * DAYS[:, None])
    series = 4 * 1.2 / np.pi * (decay / k * np.sin(k * np.pi * found.distance_m / 40)).sum(axis=0)
    assert_allclose(found.head_m, series, atol=5e-4)


def test_a_low_quartic_water_table_gives_the_glover_dumm_spacing():
    site = PLAIN | {"initial_head_m": 0.05, "final_head_m": 0.005, "time_days": 10}
    site |= {"wetted_perimeter_m": 0.3, "thickness_m": [4, 10, 60]}
    found = formulas.boussinesq_spacing_m(**site, initial_shape="quartic")
    del site["drain_depth_m"]
    assert_allclose(found, formulas.glover_dumm_spacing_m(**site), 5e-3)


def test_the_spacing_agrees_with_another_integrator():
    site = PLAIN | {"initial_head_m": 1.5, "final_head_m": 0.7, "time_days": 10}
    assert_allclose(formulas.boussinesq_spacing_m(**site), peer_spacing(0.1, 0.6, 3), 1e-3)


def test_a_low_water_table_follows_the_linear_radiation_series():
    site = SITE | {"initial_head_m": 0.002, "drainable_porosity": 0.1, "spacing_m": 40}
    site |= {"drain_conductance": [0.01, 0.5, 100], "time_days": DAYS}
    found, series = (
        formulas.boussinesq_water_table(**site),
        formulas.linear_radiation_recession(**site),
    )
    assert_allclose(found[:4], series[:4], 3e-3)


def test_the_series_starts_flat_and_declines_times_that_it_cannot_resolve():
    found = formulas.linear_radiation_recession(
        **SITE, drainable_porosity=0.1, spacing_m=40, drain_conductance=1, time_days=[0, 1e-6, 1e-3]
    )
    assert_allclose(found.midway_head_m, [1.2, np.nan, 1.2], 1e-6)


def test_steady_recharge_leads_to_the_steady_solution():
    site = SITE | {"spacing_m": 30, "drain_conductance": 0.2, "thickness_m": [0, 3]}
    start = site.pop("initial_head_m")
    steady = formulas.linear_radiation_steady_state(**site, head_m=0.7)
    found = formulas.boussinesq_water_table(
        **site, **LOAM, initial_head_m=start, recharge_m_day=steady.recharge_m_day, time_days=5000
    )
    assert_allclose(found.midway_head_m, 0.7, 1e-5)
    assert_allclose(found.drain_head_m, steady.drain_head_m, 1e-5)


@pytest.mark.parametrize("storage", [{"drainable_porosity": 0.1}, LOAM, SAND])
def test_a_ponded_field_drains_only_the_strip_beside_the_drain(storage):
    found = formulas.boussinesq_water_table(
        **SITE,
        **storage,
        wetted_perimeter_m=np.inf,
        spacing_m=80,
        time_days=[99, 100, 101],
        pulse_start_days=5,
        pulse_end_days=100,
        pulse_recharge_m_day=0.05,
    )
    strip = np.sqrt(0.6 * (4.5**2 - 3**2) / 0.05)  # half of Donnan's spacing with h = P
    assert_allclose(found.discharge_m2_day[1], 2 * 0.05 * strip, 2e-3)
    assert_allclose(np.diff(found.runoff_m), [0.05 * (1 - strip / 40), 0], 2e-3, 1e-9)
    assert found.head_m.max() == 1.5
    assert np.abs(found.balance_error_m).max() < 1e-9


def test_the_thin_unponded_strip_of_a_clay_is_resolved():
    clay = PLAIN | {"conductivity_m_day": 0.002, "initial_head_m": 1.5, "recharge_m_day": 0.1}
    found = formulas.boussinesq_water_table(**clay, spacing_m=100, time_days=50)
    assert_allclose(found.discharge_m2_day, 2 * np.sqrt(0.1 * 0.002 * (4.5**2 - 3**2)), 1e-2)


def test_all_the_water_of_a_season_is_accounted_for():
    found = formulas.boussinesq_water_table(
        **SITE,
        **LOAM,
        wetted_perimeter_m=0.3,
        spacing_m=30,
        time_days=3000,
        pulse_start_days=[0, 10, 10.5],
        pulse_end_days=[1, 11, 12],
        pulse_recharge_m_day=0.1,
    )
    stored = formulas.retention_storage(**LOAM, initial_depth_m=0.3, final_depth_m=1.5)
    assert found.runoff_m > 0.1
    assert_allclose(found.drained_depth_m + found.runoff_m, 0.35 + stored.drained_depth_m, 1e-5)


def test_the_equivalent_depth_is_hooghoudts():
    site = PLAIN | FALL | {"thickness_m": [0, 0.2, 1, 5, 80], "wetted_perimeter_m": 0.3}
    found = formulas.boussinesq_design(**site)
    depth = formulas.equivalent_depth_m(
        thickness_m=site["thickness_m"], spacing_m=found.spacing_m, wetted_perimeter_m=0.3
    )
    assert_allclose(found.equivalent_depth_m, depth)
    by_hand = formulas.boussinesq_spacing_m(**PLAIN | FALL | {"thickness_m": depth})
    assert_allclose(found.spacing_m, by_hand, 1e-3)


def test_the_spacing_is_converged():
    parcels = invented_parcels(300, seed=5)
    fine = formulas.boussinesq_spacing_m(**parcels, fineness=4)
    assert np.isfinite(fine).sum() > 200
    assert_allclose(formulas.boussinesq_spacing_m(**parcels), fine, 5e-3)


@settings(max_examples=10, deadline=None)
@given(seed=st.integers(0, 10**6))
def test_the_inverse_closes_and_conserves_mass(seed):
    parcels = invented_parcels(20, seed)
    design = formulas.boussinesq_design(**parcels)
    solved = np.isfinite(design.spacing_m)
    narrow, exact, wide = (simulate(parcels, design.spacing_m * f) for f in (0.995, 1, 1.005))
    assert (narrow.midway_head_m[:, 0] < parcels["final_head_m"])[solved].all()
    assert (wide.midway_head_m[:, 0] > parcels["final_head_m"])[solved].all()
    # The drain's own cell, 1/4600 of the field, empties at once: up to about 0.1 mm of water.
    assert_allclose(exact.drained_depth_m[:, 0], design.drained_depth_m, 1e-2, 1e-4)
    assert (np.abs(exact.balance_error_m) < 1e-6 * exact.drained_depth_m)[solved].all()


def test_a_parcel_has_no_spacing_only_if_the_narrowest_fails():
    parcels = invented_parcels(200, seed=2)
    narrowest = simulate(parcels, np.e * parcels["wetted_perimeter_m"])
    fails = narrowest.midway_head_m[:, 0] > parcels["final_head_m"]
    assert_array_equal(np.isnan(formulas.boussinesq_spacing_m(**parcels)), fails)


@settings(max_examples=10, deadline=None)
@given(seed=st.integers(0, 10**6), factor=st.floats(1.05, 10))
def test_wider_with_conductivity_and_narrower_with_recharge(seed, factor):
    parcels = invented_parcels(40, seed)
    spacing = formulas.boussinesq_spacing_m(**parcels)
    quicker = parcels | {"conductivity_m_day": parcels["conductivity_m_day"] * factor}
    wetter = parcels | {"recharge_m_day": parcels["recharge_m_day"] + 0.01 * factor}
    assert (formulas.boussinesq_spacing_m(**quicker) > spacing)[np.isfinite(spacing)].all()
    assert not (formulas.boussinesq_spacing_m(**wetter) >= spacing).any()


def test_a_parcel_does_not_depend_on_its_neighbours():
    parcels = invented_parcels(600)
    picks = np.array([[599, 3, 3], [7, 599, 300]])
    alone = formulas.boussinesq_spacing_m(**{name: x[picks] for name, x in parcels.items()})
    assert_allclose(alone, formulas.boussinesq_spacing_m(**parcels)[picks], 1e-9)


@pytest.mark.parametrize(
    ("name", "good", "bad"),
    [
        ("conductivity_m_day", 1, [0, -1, np.nan, np.inf, 1e-12, 1e12]),
        ("initial_head_m", 1.5, [1.6, 0.5, np.nan]),
        ("final_head_m", 1, [0, 1.2, np.nan]),
        ("time_days", 1, [0, np.inf, np.nan]),
        ("thickness_m", 0, [-1, np.nan]),
        ("drainable_porosity", 1, [0, 5, np.nan]),
        ("wetted_perimeter_m", 0.3, [0, np.nan]),
        ("drain_conductance", np.nan, [0, -1, np.inf]),
        ("recharge_m_day", 0.001, [-0.001, np.nan]),
    ],
)
def test_a_bad_value_spares_the_other_parcels(name, good, bad):
    found = formulas.boussinesq_design(**PLAIN | FALL | {name: [good, *bad]})
    assert np.isfinite(found)[:, 0].all()
    assert np.isnan(found)[:, 1:].all()


def test_a_faulty_curve_does_not_fall_back_on_the_porosity():
    curves = SAND | {
        "n_van_genuchten": [np.nan, 0.5, 6],
        "fujita_parlange_alpha": [np.nan, np.nan, 0.9],
    }
    found = formulas.boussinesq_spacing_m(**PLAIN, **FALL, **curves)
    assert_allclose(found, [formulas.boussinesq_spacing_m(**PLAIN, **FALL), np.nan, np.nan])


def test_times_come_in_any_order_and_nothing_gives_nothing():
    site = PLAIN | {"spacing_m": [30, -1]}
    ordered = formulas.boussinesq_water_table(**site, time_days=[1, 5]).midway_head_m[0]
    found = formulas.boussinesq_water_table(**site, time_days=[5, 0, -1, 1, 5]).midway_head_m
    assert_array_equal(found, [[ordered[1], 1.2, np.nan, *ordered], [np.nan] * 5])
    assert formulas.boussinesq_water_table(**site, time_days=[]).head_m.shape == (2, 0, 65)
    assert formulas.boussinesq_spacing_m(**PLAIN | FALL | {"thickness_m": []}).shape == (0,)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"wetted_perimeter_m": None}, "Describe the drain"),
        ({"drainable_porosity": None}, "drainable_porosity or"),
        (SAND | {"m_van_genuchten": None}, "n_van_genuchten with m_van_genuchten"),
        ({"initial_shape": "round"}, "flat, quartic"),
        ({"fineness": 0}, "fineness"),
        ({"pulse_start_days": [1]}, "every pulse"),
    ],
)
def test_a_senseless_call_says_what_to_give(change, message):
    with pytest.raises(InputError, match=message):
        formulas.boussinesq_water_table(**PLAIN | change, spacing_m=30, time_days=1)


def test_storage_matches_its_closed_forms_and_inverts():
    d = np.array([0.05, 0.3, 1, 3])
    sand = 0.4 * d * (1 - hyp2f1(0.7, 1 / 6, 7 / 6, -((d / 0.1) ** 6)))
    loam = 0.5 * (d + 0.45 / 0.95 * np.log(0.05 + 0.95 * np.exp(-d / 0.45)))
    for curve, drained in ((SAND, sand), (LOAM, loam)):
        found = formulas.retention_storage(**curve, final_depth_m=d)
        assert_allclose(found.drained_depth_m, drained, 1e-6)
        shape = {name: value for name, value in curve.items() if name != "pressure_scale_m"}
        scale = formulas.retention_pressure_scale_m(
            **shape, final_depth_m=[*d, 1, 1], drainable_porosity=[*drained / d, 0, 0.6]
        )
        assert_allclose(scale, [curve["pressure_scale_m"]] * 4 + [np.nan] * 2, 1e-5)


def test_the_grain_size_fit_recovers_a_curve():
    diameter, shape = np.geomspace(0.002, 2, 9), np.array([[0.1], [0.5], [0.3]])
    finer = (1 + (0.4 / diameter) ** (2 / (1 - shape))) ** -shape
    finer[0, 2] = np.nan
    finer[2] *= 100  # percentages
    found = formulas.fit_grain_size(diameter_mm=diameter, finer_fraction=finer)
    assert_allclose(found[:2], [[0.4, 0.4, np.nan], [0.1, 0.5, np.nan]], 1e-4)


@pytest.mark.parametrize("kind", ["midway_head_m", "discharge_m2_day", "drained_depth_m"])
def test_the_fit_recovers_the_conductance_of_the_linear_series(kind):
    site = SITE | {"initial_head_m": 0.002, "drainable_porosity": 0.1}
    site |= {"spacing_m": 40, "time_days": DAYS}
    series = formulas.linear_radiation_recession(**site, drain_conductance=[0.02, 1])
    readings = getattr(series, kind)
    readings[0, 3] = np.nan
    found = formulas.fit_drain_conductance(**site, **{kind: readings})
    assert_allclose(found.drain_conductance, [0.02, 1], 5e-3)
    assert (found.r_squared > 0.9999).all()


def test_the_fit_recovers_the_sand_tanks_fractal_drain():
    found = formulas.fit_drain_conductance(
        time_days=[0.01, 0.05, 0.1, 0.25, 1],
        drained_depth_m=[0.038766, 0.1032, 0.13965, 0.18449, 0.22612],
        fit_exponent=True,
        spacing_m=1,
        conductivity_m_day=4.392,
        initial_head_m=1.2,
        thickness_m=0.25,
        drain_depth_m=1.2,
        saturated_water_content=0.539,
        pressure_scale_m=0.418,
        n_van_genuchten=3.19,
        m_van_genuchten=1 - 2 / 3.19,
    )
    assert_allclose([found.drain_conductance, found.drain_exponent], [1.045, 1.4], 2e-3)


def test_the_fits_range_holds_the_truth_about_four_times_in_five():
    site = SITE | {"drainable_porosity": 0.1, "spacing_m": 40, "time_days": DAYS}
    heads = formulas.boussinesq_water_table(**site, drain_conductance=0.2).midway_head_m
    noise = np.random.default_rng(0).normal(0, 0.02, (30, DAYS.size))
    found = formulas.fit_drain_conductance(**site, midway_head_m=heads + noise)
    assert 0.65 < np.mean((found.conductance_low < 0.2) & (found.conductance_high > 0.2)) < 0.95


def test_no_conductance_explains_a_fall_faster_than_an_ideal_drains():
    site = SITE | {"drainable_porosity": 0.1, "spacing_m": 40, "time_days": DAYS}
    ideal = formulas.boussinesq_water_table(**site, wetted_perimeter_m=np.inf).midway_head_m
    found = formulas.fit_drain_conductance(**site, midway_head_m=0.8 * ideal)
    assert np.isnan(found.drain_conductance)
    assert found.relative_rmse > 0.2
