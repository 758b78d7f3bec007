"""The sums behind the well maps, against closed forms and plain SciPy."""

from itertools import product

import numpy as np
import pandas as pd
import pytest
from scipy.special import exp1, k0

from geodren import formulas
from geodren.inputs.layers.pumping.aquifer import UniformAquifer
from geodren.inputs.layers.pumping.boundaries import Boundaries, Line
from geodren.planning.pumping.response import Histories, tabulate
from geodren.planning.pumping.summation import strongest, summed
from geodren.planning.pumping.well_field import WellField, held_rates
from geodren.spatial.raster.grid import Grid

T = 500
STEADY, LEAKY = UniformAquifer(T), UniformAquifer(T, resistance_days=200)
POINTS = np.array([[20.0, 30], [100, 150], [390, 280], [200, 5], [61, 150]])


def field(aquifer, xy, rates=1000.0, lines=(), histories=None):
    xy = np.array(xy, float)
    histories = histories or Histories.constant(np.full(len(xy), 1.0) * rates)
    boundaries = Boundaries(tuple(Line(kind, "", None, axis, at) for kind, axis, at in lines))
    curves = next(tabulate(aquifer, histories))
    return WellField.of(xy, np.full(len(xy), 0.2), histories, curves, boundaries)


@pytest.mark.parametrize("end", ["none", "river", "barrier"])
def test_a_strip_between_rivers_matches_its_closed_form(end):
    lines = [("river", 0, 0), ("river", 0, 400)] + [(end, 1, 0)] * (end != "none")
    x, y = np.vstack([POINTS, [[200, 3000], [200, 40_000]]]).T
    expected = formulas.strip_drawdown_m(
        rate_m3_day=1000, transmissivity_m2_day=T, width_m=400, x_m=x, y_m=y,
        well_x_m=60, well_y_m=150, end_boundary=end,
    )  # fmt: skip
    found = field(STEADY, [[60, 150]], lines=lines).total(np.c_[x, y])
    np.testing.assert_allclose(found, expected, 1e-4, 1e-5)


@pytest.mark.parametrize("kinds", list(product(["river", "barrier"], repeat=4))[1::2])
def test_a_closed_box_matches_its_fourier_series(kinds):
    """Cosines or sines across the box, and the exact hyperbolic solution along it."""
    west, east, south, north = (kind == "river" for kind in kinds)
    k = (np.arange(20_000) + (west + east) / 2)[:, None] * np.pi / 400
    mode = np.sin if west else np.cos
    decay = np.sqrt(k**2 + 1 / (T * 50_000))
    x, y = POINTS[[0, 2, 3]].T
    low, high, a, b = np.minimum(y, 150), np.maximum(y, 150), 1 - 2 * south, 1 - 2 * north
    along = np.exp(-decay * (high - low)) * (1 + a * np.exp(-2 * decay * low))
    along *= (1 + b * np.exp(-2 * decay * (300 - high))) / (1 - a * b * np.exp(-600 * decay))
    terms = np.where(k > 0, 2, 1) / 400 * mode(k * x) * mode(k * 60) * along / (2 * decay)
    lines = list(zip(kinds, (0, 0, 1, 1), (0, 400, 0, 300), strict=True))
    found = field(UniformAquifer(T, resistance_days=50_000), [[60, 150]], lines=lines)
    np.testing.assert_allclose(found.total(np.c_[x, y]), 1000 / T * terms.sum(0), 1e-4, 2e-5)


def test_a_valley_that_ends_at_a_river_carries_all_the_water_to_it():
    lines = [("barrier", 0, 0), ("barrier", 0, 400), ("river", 1, 0)]
    found = field(STEADY, [[60, 5000]], lines=lines).total(np.array([[300, 2000], [10, 9000.0]]))
    np.testing.assert_allclose(found, 1000 / (T * 400) * np.array([2000, 5000]), 2e-4)


def test_no_drawdown_crosses_a_river():
    both = field(STEADY, [[60, 0], [-100, 0]], [1000, 300], [("river", 0, 0)])
    expected = np.diag([1000 * np.log(90 / 30), 300 * np.log(150 / 50)]) / (2 * np.pi * T)
    np.testing.assert_allclose(both.matrix(np.array([[30.0, 0], [-50, 0]])), expected, 1e-6)


def test_many_irregular_changes_of_rate_add_as_theis_says():
    random, aquifer = np.random.default_rng(1), UniformAquifer(T, 0.01, pumping_days=50)
    starts, rates = np.sort(random.uniform(0, 49, 2000)), random.uniform(0, 2000, 2000)
    schedule = pd.DataFrame({"well": 0, "start_day": starts, "rate_m3_day": rates})
    pumps = Histories.of(np.array([np.nan]), np.ones(1), schedule, 50)
    u = (POINTS**2).sum(axis=1)[:, None] * 0.01 / (4 * T * (50 - starts))
    expected = exp1(u) @ np.diff(rates, prepend=0) / (4 * np.pi * T)
    found = field(aquifer, [[0, 0]], histories=pumps).total(POINTS)
    np.testing.assert_allclose(found, expected, 1e-4)


KERNELS = [
    (LEAKY, lambda r: 2 * k0(r / np.sqrt(T * 200))),
    (UniformAquifer(T, 0.1, pumping_days=0.5), lambda r: exp1(r**2 * 0.1 / (2 * T))),
    (UniformAquifer(T, radius_of_influence_m=700), lambda r: 2 * np.log(np.maximum(700 / r, 1))),
]


@pytest.mark.parametrize(("aquifer", "kernel"), KERNELS)
def test_the_map_matches_the_plain_sum_however_it_is_cut(aquifer, kernel):
    random, grid = np.random.default_rng(2), Grid(0, 3000, 10, 300, 530)
    xy, rates = random.uniform(-300, (5600, 3300), (40, 2)), random.uniform(50, 3000, 40)
    xy[0] = 2565, 445  # on a cell's centre, at the corner of four blocks
    cells = grid.centres(*np.divmod(np.arange(0, 300 * 530, 7), 530))
    cells = np.vstack([cells, xy[:1]])
    each = rates * kernel(np.hypot(*(cells[:, None] - xy).T).T.clip(0.2)) / (4 * np.pi * T)
    wells = field(aquifer, xy, rates)
    found = summed(wells, grid, cells)
    np.testing.assert_allclose(found, each.sum(axis=1), 1e-5, 5e-6)
    np.testing.assert_array_equal(summed(wells, grid, cells[::-13]), found[::-13])
    largest, winner = strongest(wells, grid, cells)
    np.testing.assert_allclose(largest, each.max(axis=1), 1e-3, 2e-5)
    felt = largest > 1e-3
    assert (winner[felt] == each.argmax(axis=1)[felt]).mean() > 0.9995


def test_the_map_keeps_to_each_side_of_a_river():
    grid, lines = Grid(0, 400, 5, 80, 300), [("river", 0, 703), ("barrier", 1, -50)]
    wells = field(STEADY, [[650, 100], [900, 300], [1200, 20]], [500, 900, 300], lines)
    cells = grid.centres(*np.divmod(np.arange(80 * 300), 300))
    each = wells.matrix(cells)
    np.testing.assert_allclose(summed(wells, grid, cells), each.sum(axis=1), 1e-5, 5e-6)
    np.testing.assert_allclose(strongest(wells, grid, cells)[0], each.max(axis=1), 1e-3, 2e-5)


def test_held_rates_stop_a_well_and_cap_another():
    matrix = np.array([[4.0, 1, 1], [1, 4, 1], [1, 1, 4]])
    np.testing.assert_allclose(held_rates(matrix, np.array([1.0, 7, 30]), 3), [0, 1, 3])
