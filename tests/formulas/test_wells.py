"""The well formulas against direct sums, each other's limits and published pumping tests."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from scipy.integrate import quad
from scipy.special import exp1, k0

from geodren import InputError
from geodren import formulas as f

pytestmark = pytest.mark.quick

WELL = {"rate_m3_day": 1500, "transmissivity_m2_day": 1200}
LAND = {"transmissivity_m2_day": 800, "recharge_m_day": 0.002, "well_radius_m": 0.15}
FIELD = {"transmissivity_m2_day": 3000, "drainable_porosity": 0.1, "time_days": 2}
PATTERNS = ["triangular", "square"]


def powers(low, high):
    return st.floats(low, high).map(lambda power: 10.0**power)


def lattice(pattern, spacing, count=60):
    """The wells of a grid and a cell's corner, as complex numbers."""
    i, j = np.mgrid[-count:count, -count:count].reshape(2, -1)
    side = np.exp(1j * np.pi / (3 if pattern == "triangular" else 2))
    return spacing * (i + side * j), spacing * (1 + side) / (3 if pattern == "triangular" else 2)


def test_hantush_lies_between_theis_early_and_de_glee_late():
    well, leaky = WELL | {"distance_m": 50}, {"resistance_days": 500}
    found = f.hantush_drawdown_m(**well, **leaky, storativity=0.01, time_days=[0.01, 1e4, np.inf])
    assert_allclose(found[0], f.theis_drawdown_m(**well, storativity=0.01, time_days=0.01), 2e-3)
    assert_allclose(found[1:], f.de_glee_drawdown_m(**well, **leaky), 1e-9)


@given(powers(-12, 2.5))
def test_time_and_distance_invert_theis(u):
    well = WELL | {"storativity": 0.1, "drawdown_m": 1500 / (4 * np.pi * 1200) * exp1(u)}
    days = 30**2 * 0.1 / (4 * 1200 * u)
    assert_allclose(f.time_to_drawdown_days(**well, distance_m=30), days, 1e-9)
    assert_allclose(f.distance_to_drawdown_m(**well, time_days=days), 30, 1e-9)


def test_jacob_keeps_the_accuracy_that_it_states():
    well = WELL | {"storativity": 0.1, "distance_m": 30}
    days = 30**2 * 0.1 / (4 * 1200 * np.array([0.01, 0.0499, 0.051]))
    ratio = f.jacob_drawdown_m(**well, time_days=days) / f.theis_drawdown_m(**well, time_days=days)
    assert_allclose(ratio, [0.998, 0.98, np.nan], atol=1e-3)
    well["drawdown_m"] = 2.5 * 1500 / (4 * np.pi * 1200)
    jacob = f.time_to_drawdown_days(**well, method="jacob")
    assert_allclose(jacob, f.time_to_drawdown_days(**well), 0.05)


@given(powers(-3, 1))
def test_muskat_stores_what_was_pumped(tau):
    days, r = tau * 0.1 * 300**2 / 1200, np.geomspace(1e-3, 300, 4000)
    cell = {"storativity": 0.1, "cell_radius_m": 300, "time_days": days}
    drawdown = f.muskat_drawdown_m(**WELL, **cell, distance_m=r)
    assert_allclose(np.trapezoid(2 * np.pi * r * 0.1 * drawdown, r), 1500 * days, 1e-4)


def test_muskat_passes_from_theis_to_the_shape_of_a_recharged_cell():
    well = WELL | {"storativity": 0.1, "distance_m": [1, 30, 100]}
    early = {"time_days": np.c_[[0, 0.059, 0.061, 0.15]]}  # the series takes over at 0.06
    found = f.muskat_drawdown_m(**well, **early, cell_radius_m=300)
    assert_allclose(found, f.theis_drawdown_m(**well, **early), 1e-9)
    well["distance_m"] = [1, 100, 300]
    late = f.muskat_drawdown_m(**well, time_days=100, cell_radius_m=300)
    cell = f.recharged_cell(
        transmissivity_m2_day=1200,
        recharge_m_day=1500 / (np.pi * 300**2),
        cell_radius_m=300,
        distance_m=well["distance_m"],
    )
    assert_allclose(late - late[-1], cell.drawdown_m, atol=1e-12)


def test_cycles_tend_to_steady_pumping():
    well = {"transmissivity_m2_day": 1200, "storativity": 0.1, "time_days": [-1, 40.3, 900]}
    near = well | {"rate_m3_day": 1500, "distance_m": 5}
    assert_allclose(f.cycle_drawdown_m(**near, duty_fraction=1), f.theis_drawdown_m(**near))
    # Far away only the mean rate is felt. So many points also take the cycles in several batches.
    far = well | {"distance_m": np.c_[np.linspace(500, 600, 50)], "resistance_days": 900}
    cycled = f.cycle_drawdown_m(**far, rate_m3_day=1500, duty_fraction=0.4)
    assert_allclose(cycled, f.hantush_drawdown_m(**far, rate_m3_day=600), 0.015)


@pytest.mark.parametrize("end", ["none", "river", "barrier"])
@pytest.mark.parametrize("side", ["river", "barrier"])
@pytest.mark.parametrize(
    "aquifer", [{"resistance_days": 300}, {"storativity": 0.1, "time_days": 9}]
)
def test_a_river_holds_the_head_and_a_barrier_stops_the_flow(aquifer, side, end):
    def drawdown(x, y):
        place = {"x_m": x, "y_m": y, "well_x_m": 60, "well_y_m": 150}
        return f.image_drawdown_m(**WELL, **aquifer, **place, boundary=side, end_boundary=end)

    across = [0, 1e-3, -1]
    for kind, (on, beside, beyond) in (side, drawdown(across, 90)), (end, drawdown(40, across)):
        assert (abs(on) < 1e-12) == (kind == "river")
        assert (abs(beside - on) < 1e-9) == (kind == "barrier")
        assert np.isnan(beyond) == (kind != "none")


@pytest.mark.parametrize("end", ["none", "river", "barrier"])
def test_a_wide_strip_is_one_river(end):
    place = {"x_m": [60, 10, 300], "y_m": [150, 20, 400], "well_x_m": 60, "well_y_m": 150}
    place |= WELL | {"well_radius_m": 0.2, "end_boundary": end}
    assert_allclose(f.strip_drawdown_m(**place, width_m=1e6), f.image_drawdown_m(**place), 1e-5)


def test_a_long_strip_does_not_overflow():
    assert f.strip_drawdown_m(**WELL, width_m=50, x_m=20, y_m=1e6, well_x_m=25) == 0


def test_rates_give_the_levels_asked_for_in_each_aquifer():
    x, y, radius = np.array([[0, 80, 300, 90], [0, 10, -50, 400], [0.1, 0.2, 0.15, 0.3]])
    levels, t = [2, 3, 1.5, 2], np.array([400, 900, -1])
    group = {"x_m": x, "y_m": y, "well_radius_m": radius, "drawdown_m": levels}
    rates = f.well_rates_m3_day(**group, transmissivity_m2_day=t, resistance_days=500)
    r = np.hypot(x - x[:, None], y - y[:, None]) + np.diag(radius)
    for rate, value in zip(rates[:2], t, strict=False):
        assert_allclose(k0(r / np.sqrt(500 * value)) @ rate / (2 * np.pi * value), levels)
    assert np.isnan(rates[2]).all()


def test_a_relief_well_is_a_group_of_one_and_overlapping_wells_have_no_rates():
    well = {"transmissivity_m2_day": 500, "resistance_days": 300}
    well |= {"drawdown_m": 2, "well_radius_m": 0.15}
    assert_allclose(f.well_rates_m3_day(**well, x_m=0, y_m=0), f.relief_well_rate_m3_day(**well))
    assert np.isnan(f.well_rates_m3_day(**well, x_m=[0, 0, 50], y_m=0)).all()


@pytest.mark.parametrize("pattern", PATTERNS)
def test_steady_grid_matches_a_sum_over_its_wells(pattern):
    # After long pumping the heads keep their shape as they fall, just as under a steady recharge.
    grid = f.well_grid_spacing(**LAND, max_drawdown_m=2, pattern=pattern)
    wells, corner = lattice(pattern, grid.spacing_m)
    in_well, at_corner = (
        exp1((np.maximum(abs(wells - point), 0.15) / (5 * grid.spacing_m)) ** 2).sum()
        for point in (0, corner)
    )
    assert_allclose(grid.rate_m3_day / (4 * np.pi * 800) * (in_well - at_corner), 2, 1e-5)


@given(powers(-1, 1.5), powers(1.5, 4), st.floats(0.2, 1), st.booleans())
def test_spacing_is_the_widest_within_every_limit(drawdown, rate, duty, lines):
    formula, more = (
        (f.well_line_spacing, {"line_spacing_m": 500}) if lines else (f.well_grid_spacing, {})
    )
    found = formula(
        **LAND, **more, max_drawdown_m=drawdown, max_rate_m3_day=rate, duty_fraction=duty
    )
    shares = [found.drawdown_m / drawdown, found.rate_m3_day / rate, lines * found.spacing_m / 250]
    assert_allclose(max(shares), 1)
    assert_allclose(found.rate_m3_day * duty, 0.002 * found.area_ha * 1e4)


@pytest.mark.parametrize("pattern", PATTERNS)
@given(fall=powers(-6, 1))
def test_short_pumping_matches_a_sum_over_its_wells(pattern, fall):
    grid = FIELD | {"rate_m3_day": 8640, "pattern": pattern}
    spacing = f.theis_well_spacing(**grid, fall_m=fall).spacing_m
    wells, corner = lattice(pattern, spacing, 30)
    total = exp1(abs(wells - corner) ** 2 * 0.1 / (4 * 3000 * 2)).sum()
    assert_allclose(8640 / (4 * np.pi * 3000) * total, fall, 1e-6)
    assert_allclose(f.theis_grid_fall_m(**grid, spacing_m=spacing), fall, 1e-6)


@pytest.mark.parametrize("pattern", PATTERNS)
@given(fall=st.floats(0.17, 5))
def test_ernst_is_on_the_safe_side_and_inverts(pattern, fall):
    need = FIELD | {"fall_m": fall, "pattern": pattern}
    spacing = f.ernst_well_spacing(**need, rate_m3_day=8640).spacing_m
    assert 0.75 < spacing / f.theis_well_spacing(**need, rate_m3_day=8640).spacing_m < 1
    assert_allclose(f.ernst_well_rate_m3_day(**need, spacing_m=spacing), 8640)


TIMED = WELL | {"distance_m": 30, "storativity": 0.1}
SHORT = FIELD | {"rate_m3_day": 8640, "fall_m": 0.5}
RELIEF = {"transmissivity_m2_day": 500, "drawdown_m": 2, "well_radius_m": 0.15}
CALLS = {
    f.jacob_drawdown_m: TIMED | {"time_days": 2},
    f.time_to_drawdown_days: TIMED | {"drawdown_m": 0.5},
    f.distance_to_drawdown_m: WELL | {"storativity": 0.1, "time_days": 2, "drawdown_m": 0.5},
    f.thiem_radius_of_influence_m: WELL | {"distance_m": 30, "drawdown_m": 0.5},
    f.muskat_drawdown_m: TIMED | {"time_days": 2, "cell_radius_m": 300},
    f.cycle_drawdown_m: TIMED | {"time_days": 2, "duty_fraction": 0.5, "period_days": 1},
    f.image_drawdown_m: WELL | {"x_m": 9, "y_m": 5, "well_x_m": 60, "well_radius_m": 0.1},
    f.strip_drawdown_m: WELL | {"x_m": 9, "y_m": 5, "well_x_m": 60, "width_m": 200},
    f.well_grid_spacing: LAND | {"max_drawdown_m": 2, "max_rate_m3_day": 900, "duty_fraction": 1},
    f.well_line_spacing: LAND | {"max_drawdown_m": 2, "line_spacing_m": 900, "max_spacing_m": 99},
    f.ernst_well_spacing: SHORT,
    f.theis_well_spacing: SHORT,
    f.ernst_well_rate_m3_day: FIELD | {"spacing_m": 500, "fall_m": 0.5},
    f.theis_grid_fall_m: FIELD | {"spacing_m": 500, "rate_m3_day": 8640},
    f.interceptor_well_spacing: RELIEF | {"gradient": 0.005},
    f.relief_well_rate_m3_day: RELIEF | {"resistance_days": 300},
}


@pytest.mark.parametrize("formula", CALLS)
def test_one_bad_element_gives_nan_and_spares_the_rest(formula):
    inputs = CALLS[formula]
    for name, good in inputs.items():
        signed = name in ("rate_m3_day", "time_days", "drawdown_m", "y_m")
        found = np.array(formula(**inputs | {name: [good, np.nan, np.nan if signed else -1]}))
        assert (np.isnan(found) == [False, True, True]).all(), name


PAIR = RELIEF | {"x_m": [0, 50], "y_m": 0}
STEADY_TEST = {"rate_m3_day": 900, "distance_m": [10, 50], "drawdown_m": [1, 0.5]}


@pytest.mark.parametrize(
    ("formula", "inputs", "message"),
    [
        (f.well_grid_spacing, LAND | {"pattern": "round"}, "triangular, square"),
        (f.image_drawdown_m, CALLS[f.image_drawdown_m] | {"boundary": "barrier"}, "no steady"),
        (f.well_rates_m3_day, PAIR, "no steady"),
        (f.well_rates_m3_day, PAIR | {"time_days": 1}, "both storativity"),
        (f.well_rates_m3_day, PAIR | {"resistance_days": 9, "radius_of_influence_m": 9}, "Leave"),
        (f.well_rates_m3_day, PAIR | {"y_m": [0, 1, 2]}, "x_m: 2, y_m: 3"),
        (f.fit_pumping_test, STEADY_TEST, "Give time_days"),
        (f.fit_pumping_test, STEADY_TEST | {"method": "hantush", "time_days": 1}, "at least 3"),
        (f.fit_pumping_test, STEADY_TEST | {"method": "thiem", "rate_m3_day": -9}, "in sign"),
    ],
)
def test_a_call_that_makes_no_sense_is_refused(formula, inputs, message):
    with pytest.raises(InputError, match=message):
        formula(**inputs)


def series(text):
    return np.array(text.split(), dtype=float)


# Two field tests of Kruseman and De Ridder (1970), as given with the benchmarks of TTim
# (github.com/mbakker7/ttim), whose published fits are the expected values. Drawdowns are in mm.
# The fits are per metre of aquifer, which is 7 m thick at Oude Korendijk and 37 m at Dalem.
OUDE_KORENDIJK_MINUTES = series(
    "0.1 0.25 0.5 0.7 1 1.4 1.9 2.33 2.8 3.36 4 5.35 6.8 8.3 8.7 10 13.1 18 27 33 41 48 59 80 95 "
    "139 181 245 300 360 480 600 728 830"
)
OUDE_KORENDIJK_MM = series(
    "40 80 130 180 230 280 330 360 390 420 450 500 540 570 580 600 640 680 742 753 779 793 819 "
    "855 873 915 935 966 990 1007 1050 1053 1072 1088"
)
DALEM = {  # distance in m: days, mm
    30: (
        ".0153 .0181 .0229 .0292 .0361 .0458 .066 .0868 .125 .167 .208 .25 .292 .333",
        "138 141 150 156 163 171 180 190 201 210 217 220 224 228",
    ),
    60: (
        ".0188 .0236 .0299 .0368 .0472 .0667 .0882 .125 .167 .208 .25 .292 .333",
        "81 89 94 101 109 120 127 137 148 155 158 160 164",
    ),
    90: (
        ".0243 .0306 .0375 .0468 .0674 .0896 .125 .167 .208 .25 .292 .333",
        "69 77 83 91 100 109 120 129 136 141 142 143",
    ),
    120: (
        ".025 .0313 .0382 .05 .0681 .0903 .125 .167 .208 .23 .292 .333",
        "57 63 68 75 86 92 105 113 122 125 127 129",
    ),
}


def dalem(distances, method):
    columns = [np.broadcast_arrays(r, *map(series, DALEM[r])) for r in distances]
    r, days, mm = np.hstack(columns)
    return f.fit_pumping_test(
        rate_m3_day=761, distance_m=r, time_days=days, drawdown_m=mm / 1000, method=method
    )


def test_theis_fit_at_oude_korendijk():
    fit = f.fit_pumping_test(
        rate_m3_day=788,
        distance_m=30,
        time_days=[*OUDE_KORENDIJK_MINUTES / 1440, 1],
        drawdown_m=[*OUDE_KORENDIJK_MM / 1000, np.nan],
    )
    t, t_sd, s, s_sd = fit[:4]
    assert_allclose([t / 7, s / 7, fit.rmse_m], [68.6395, 1.6071e-5, 0.03166], 1e-3)
    assert_allclose([t_sd / 7, s_sd / 7], [1.43828, 1.5823e-6], 0.015)
    # The exact derivatives of Theis's drawdown give a sharper check of the standard errors.
    u = 30**2 * s / (4 * t * OUDE_KORENDIJK_MINUTES / 1440)
    slopes = 788 / (4 * np.pi * t) * np.array([(np.exp(-u) - exp1(u)) / t, -np.exp(-u) / s])
    covariance = np.linalg.inv(slopes @ slopes.T) * 0.03408048 / (34 - 2)
    assert_allclose([t_sd, s_sd], np.sqrt(np.diag(covariance)), 1e-4)
    assert np.isnan(fit[4:8]).all()


def test_hantush_fit_at_dalem():
    fit = dalem(DALEM, "hantush")
    found = [fit[0] / 37, fit.storativity / 37, fit.resistance_days, fit.rmse_m]
    assert_allclose(found, [45.332, 4.762e-5, 331.141, 0.005917], 1e-3)


def test_the_far_piezometers_at_dalem_show_no_leakage():
    assert np.isnan(dalem([60, 90, 120], "hantush")).all()
    fit = dalem([60, 90, 120], "theis")
    assert_allclose([fit[0] / 37, fit[2] / 37, fit.rmse_m], [57.558, 3.2824e-5, 0.00323], 1e-3)


@pytest.mark.parametrize("t", [10, 10_000])
@pytest.mark.parametrize("s", [1e-5, 0.1])
@pytest.mark.parametrize("c", [30, 3000])
def test_hantush_fit_needs_no_starting_values(t, s, c):
    def drawdown(r, days):
        def integrand(log_y):
            return np.exp(-np.exp(log_y) - r**2 / (4 * t * c) * np.exp(-log_y))

        return 900 / (4 * np.pi * t) * quad(integrand, np.log(r**2 * s / (4 * t * days)), 9)[0]

    r, days = np.c_[[8, 25]], s * c * np.geomspace(0.02, 3, 6)
    readings = {"distance_m": r, "time_days": days, "drawdown_m": np.vectorize(drawdown)(r, days)}
    fit = f.fit_pumping_test(rate_m3_day=900, **readings, method="hantush")
    assert_allclose(fit[:6:2], [t, s, c], 1e-4)


def test_steady_standard_errors_match_the_scatter_of_repeated_tests():
    r, rng = np.geomspace(5, 600, 12), np.random.default_rng(1)
    exact = 900 / (2 * np.pi * 700) * k0(r / np.sqrt(700 * 250))
    fits = np.array(
        [
            f.fit_pumping_test(rate_m3_day=900, distance_m=r, drawdown_m=noisy, method="de_glee")
            for noisy in rng.normal(exact, 0.005, (120, 12))
        ]
    )
    assert_allclose(fits[:, [0, 4]].mean(axis=0), [700, 250], 0.01)
    assert_allclose(fits[:, [1, 5]].mean(axis=0), fits[:, [0, 4]].std(axis=0), 0.2)


def test_thiem_fit_is_a_straight_line_and_needs_two_distances():
    r, drawdown = np.array([5, 20, 60, 150]), [1.02, 0.71, 0.49, 0.27]
    (slope, level), covariance = np.polyfit(np.log(r), drawdown, 1, cov=True)
    fit = f.fit_pumping_test(rate_m3_day=900, distance_m=r, drawdown_m=drawdown, method="thiem")
    t = -900 / (2 * np.pi * slope)
    assert_allclose(fit[:2], [t, -t * covariance[0, 0] ** 0.5 / slope], 1e-4)
    assert_allclose(fit.radius_of_influence_m, np.exp(-level / slope), 1e-6)
    one = f.fit_pumping_test(rate_m3_day=900, distance_m=20, drawdown_m=drawdown, method="thiem")
    assert np.isnan(one).all()
