"""The finite-volume solver, against closed forms."""

from dataclasses import replace

import numpy as np
import pytest
from scipy.special import k0

from geodren.spatial.flow.mesh import FlowMesh
from geodren.spatial.flow.solver import NotConverged, responses, solve
from geodren.spatial.flow.system import Evaporation, Exchange, FixedFlow, FlowSystem
from geodren.spatial.raster.grid import Grid

YEAR_DAYS = 365.25


def rectangle(rows, columns, cell_m):
    return FlowMesh(Grid(0, rows * cell_m, cell_m, rows, columns), np.ones((rows, columns), bool))


def held(cells, level_m, conductance_m2_day=1e9):
    ones = np.ones(len(cells))
    return Exchange(cells, conductance_m2_day * ones, level_m * ones, -np.inf * ones)


def one_layer(mesh, transmissivity_m2_day, terms, storativity=0.1, steps=1):
    conductance = np.full(mesh.pairs.shape[1], float(transmissivity_m2_day))
    storage = np.full(mesh.size, storativity * mesh.cell_m2)
    return FlowSystem(mesh.pairs, conductance, storage, terms, steps)


def patchwork(steps, recharge=1.0, transmissivity=1.0, drains=1.0):
    """Return a seeded system with every kind of term, and heads on both sides of their kinks."""
    mesh, random = rectangle(9, 11, 40), np.random.default_rng(3)
    season = 1 + 0.8 * np.sin(2 * np.pi * np.arange(steps) / steps)
    cells, level = random.choice(mesh.size, 30), random.uniform(8.5, 10, 30)
    terms = {
        "recharge": FixedFlow(recharge * np.outer(season, random.uniform(0, 6, mesh.size))),
        "evaporation": Evaporation(random.uniform(9, 12, mesh.size), 5 * season[::-1], 2, 2.3),
        "drains": Exchange(cells, np.full(30, 8.0 * drains), level, level),
        "river": held(mesh.edge("west"), 8.5, 20),
    }
    system = one_layer(mesh, 1, terms, steps=steps)
    conductance = transmissivity * random.lognormal(2, 1, mesh.pairs.shape[1])
    return replace(system, conductance_m2_day=conductance)


@pytest.mark.quick
@pytest.mark.parametrize("start_m", [5.1, 500])
def test_the_water_table_between_two_ditches_is_a_parabola(start_m):
    mesh = rectangle(3, 41, 2.5)
    banks = np.r_[mesh.edge("west"), mesh.edge("east")]
    ditches = replace(held(banks, 5), floor_m=np.full(len(banks), 5.0))
    terms = {"rain": FixedFlow(np.full(mesh.size, 0.004 * mesh.cell_m2)), "ditches": ditches}
    x = mesh.xy[:, 0] - 1.25
    heads = solve(one_layer(mesh, 6, terms), start_m)
    np.testing.assert_allclose(heads[0], 5 + 0.004 * x * (100 - x) / (2 * 6), atol=1e-4)


def test_a_well_under_an_aquitard_follows_de_glee():
    mesh, rate, transmissivity, resistance = rectangle(101, 101, 20), 800, 200, 200
    cells, count = np.arange(mesh.size), mesh.size
    faces = np.full(2 * mesh.pairs.shape[1], transmissivity)
    system = FlowSystem(
        np.c_[mesh.pairs, mesh.pairs + count, [cells, cells + count]],
        np.r_[faces, np.full(count, mesh.cell_m2 / resistance)],
        np.ones(2 * count),
        {
            "water_table": held(cells, 0),
            "well": FixedFlow(-rate * np.eye(1, 2 * count, count + count // 2)[0]),
        },
    )
    distance = np.hypot(*(mesh.xy - mesh.xy[count // 2]).T)
    near = (distance >= 80) & (distance <= 500)
    leakage_factor_m = np.sqrt(transmissivity * resistance)
    expected = rate / (2 * np.pi * transmissivity) * k0(distance[near] / leakage_factor_m)
    np.testing.assert_allclose(-solve(system, 0)[0, count:][near], expected, rtol=0.015)


def test_seepage_from_a_canal_dies_away_as_mazure_found():
    mesh, transmissivity, resistance = rectangle(2, 300, 10), 150, 600
    polder = held(np.arange(mesh.size), 0, mesh.cell_m2 / resistance)
    system = one_layer(mesh, transmissivity, {"canal": held(mesh.edge("west"), 2), "top": polder})
    heads, x = solve(system, 0), mesh.xy[:, 0] - 5
    np.testing.assert_allclose(heads[0], 2 * np.exp(-x / 300), atol=1e-3)
    # The canal's cells also feed the 5 m of land west of their centres.
    loss_m2_day = system.inflows_m3_day("canal", heads).sum() / 20 - 5 * 2 / resistance
    assert loss_m2_day == pytest.approx(2 * transmissivity / 300, rel=1e-3)


@pytest.mark.parametrize(("share", "depth_m"), [(0.25, 1.0), (1, 0), (1.5, -0.5)])
def test_evaporation_alone_holds_the_water_table_where_it_equals_the_recharge(share, depth_m):
    mesh = rectangle(2, 2, 10)
    evaporation = Evaporation(np.full(4, 50.0), np.array([0.6]), 2, 2)
    terms = {"rain": FixedFlow(np.full(4, 0.6 * share)), "evaporation": evaporation}
    np.testing.assert_allclose(solve(one_layer(mesh, 5, terms), 49.5), 50 - depth_m, atol=1e-4)


@pytest.mark.parametrize("lag_days", [20, 300, 20_000])
@pytest.mark.parametrize("steps", [12, 365])
def test_a_linear_reservoir_follows_a_yearly_sine(lag_days, steps):
    """The slowest would take centuries to forget its start, which is 5 m out."""
    mesh, storativity, mean_m, swing_m_day = rectangle(2, 2, 1), 0.1, 3, 0.002
    frequency, step_days = 2 * np.pi / YEAR_DAYS, YEAR_DAYS / steps
    wave = np.exp(1j * frequency * step_days * np.arange(1, steps + 1))
    recharge = mean_m * storativity / lag_days + swing_m_day * wave.imag
    terms = {
        "recharge": FixedFlow(np.outer(recharge, np.ones(4))),
        "outlet": held(np.arange(4), 0, storativity / lag_days),
    }
    heads = solve(one_layer(mesh, 1, terms, storativity, steps), -2)
    # Daily steps must give the reservoir's own answer, and monthly ones that of backward steps.
    rate = 1j * frequency if steps > 12 else (1 - np.exp(-1j * frequency * step_days)) / step_days
    expected = mean_m + (swing_m_day / storativity * wave / (rate + 1 / lag_days)).imag
    np.testing.assert_allclose(heads[:, 0], expected, atol=0.012 if steps > 12 else 0.003)


@pytest.mark.parametrize("steps", [1, 12])
def test_the_water_balance_closes(steps):
    system = patchwork(steps)
    heads = solve(system, 10)
    parts = {name: system.inflows_m3_day(name, heads).sum(axis=1) for name in system.terms}
    assert all(abs(each).mean() > 10 for each in parts.values())
    error = sum(parts.values()) + system.released_m3_day(heads).sum(axis=1)
    assert abs(error).max() < (1e-5 if steps == 1 else 3e-3) * parts["recharge"].mean()


@pytest.mark.parametrize("steps", [1, 12])
def test_responses_match_finite_differences(steps):
    system, names = patchwork(steps), ("recharge", "transmissivity", "drains")
    found = responses(system, solve(system, 10), (patchwork(steps, **{n: 1.0001}) for n in names))
    for name, response in zip(names, np.moveaxis(found, 2, 0) / 1e-4, strict=True):
        more, less = (solve(patchwork(steps, **{name: factor}), 10) for factor in (1.02, 0.98))
        expected = (more - less) / 0.04
        assert np.linalg.norm(response - expected) < 0.03 * np.linalg.norm(expected), name


@pytest.mark.filterwarnings("ignore::RuntimeWarning:scipy")
@pytest.mark.parametrize("steps", [1, 12])
@pytest.mark.parametrize("shape", [(2, 2), (7, 9)])
def test_a_system_with_no_outlet_does_not_converge(shape, steps):
    mesh = rectangle(*shape, 10)
    with pytest.raises(NotConverged):
        solve(one_layer(mesh, 3.7, {"rain": FixedFlow(np.ones(mesh.size))}, steps=steps), 0)


def plane(xy):
    return 7 + 0.03 * xy[:, 0] - 0.02 * xy[:, 1]


def test_interpolation_reproduces_a_plane_and_stays_within_the_cells():
    active = np.ones((6, 8), bool)
    active[:2, :2] = False
    mesh, random = FlowMesh(Grid(1000, 560, 10, 6, 8), active), np.random.default_rng(0)
    within = random.uniform((1025, 505), (1075, 555), (50, 2))
    np.testing.assert_allclose(mesh.interpolation(within) @ plane(mesh.xy), plane(within))
    weights = mesh.interpolation(random.uniform((980, 480), (1100, 580), (200, 2))).toarray()
    assert weights.min() >= 0
    np.testing.assert_allclose(weights.sum(axis=1), 1)


def test_resampling_reproduces_a_plane_and_is_nan_beyond_the_grid():
    coarse, fine = Grid(1000, 560, 10, 6, 8), Grid(991, 572, 3, 28, 33)
    values = plane(coarse.centres(*np.indices(coarse.shape).reshape(2, -1))).reshape(coarse.shape)
    xy = fine.centres(*np.indices(fine.shape).reshape(2, -1))
    inside = ((xy >= (1000, 500)) & (xy <= (1080, 560))).all(axis=1)
    expected = np.where(inside, plane(np.clip(xy, (1005, 505), (1075, 555))), np.nan)
    for rows in (slice(None), slice(9, 17)):
        found = coarse.resampled(values, fine, rows)
        np.testing.assert_allclose(found, expected.reshape(fine.shape)[rows])
