"""A first well field, by local search. `milp` takes no starting point, and alone it does worse."""

import numpy as np

from geodren.planning.pumping.design.problem import SLACK, Clock, SitingProblem
from geodren.spatial.raster.grid import Array

_MOVES_PER_WELL = 60
_LEAVING, _ARRIVING = 3, 24  # the wells and the sites that one move weighs


def first_field(problem: SitingProblem, most_wells: int) -> Array:
    """Add the most useful well until all is served or no more will help; return the rates."""
    wells = np.empty(0, np.intp)
    while True:
        rates = problem.spread(wells, problem.hardest(wells))
        gap = 1 - problem.supply[problem.watched[:, None], wells] @ rates[wells]
        if gap.max() <= SLACK and problem.watch(rates):
            continue
        able = _spare(problem, np.arange(problem.sites), problem.load[: problem.sites] @ rates)
        short = gap > SLACK
        # Aiming beyond a small gap keeps a far site from seeming as good as a near one.
        gain = np.minimum(
            problem.supply[problem.watched[short]] * able, gap[short, None] + 0.1
        ).sum(axis=0)
        gain[wells] = 0
        if gain.max() < SLACK or len(wells) >= most_wells:
            return rates
        wells = np.append(wells, gain.argmax())


def thinned(problem: SitingProblem, wells: np.ndarray, fewest: float, clock: Clock) -> np.ndarray:
    """Drop a well, move the others until all is served again, and so on; return the last that did.

    Points that stay short weigh ever more, which shakes the search out of a dead end.
    """
    random, best = np.random.default_rng(0), wells
    supply, weights = np.empty((0, 0)), np.empty(0, np.float32)
    rates = problem.hardest(wells).astype(np.float32)
    for _move in range(_MOVES_PER_WELL * min(len(wells) + 5, 80**2 // len(wells))):
        if len(best) <= fewest or not clock.left_s:
            break
        if len(weights) < len(problem.watched):
            supply = np.ascontiguousarray(problem.supply[problem.watched].T)
            weights = np.pad(weights, (0, supply.shape[1] - len(weights)), constant_values=1)
        given = supply[wells] * rates[:, None]
        gap = 1 - given.sum(axis=0)
        without, short = gap + given, np.flatnonzero(gap > SLACK)
        idlest = (np.maximum(without, 0) @ weights).argmin()
        if not len(short):
            if not problem.watch(problem.spread(wells, problem.hardest(wells))):
                best, wells = wells, np.delete(wells, idlest)
                rates = problem.hardest(wells).astype(np.float32)
            continue

        point = short[random.integers(len(short))]
        leaving = np.append(np.argsort(-given[:, point])[:_LEAVING], idlest)
        useful = supply[:, point] * problem.most
        useful[wells] = 0
        arriving = random.permutation(np.argsort(-useful)[: 3 * _ARRIVING // 2])[:_ARRIVING]
        felt = problem.load[arriving[:, None], wells] * rates
        able = _spare(problem, arriving, felt.sum(axis=1) - felt[:, leaving].T).astype(np.float32)
        near = np.flatnonzero(without[leaving].max(axis=0) > 0)
        gaps = without[leaving][:, None, near] - able[..., None] * supply[arriving][:, near]
        out, into = np.divmod((np.maximum(gaps, 0) @ weights[near]).argmin(), len(arriving))

        moved = wells.copy()
        moved[leaving[out]] = arriving[into]
        new_rates = problem.hardest(moved).astype(np.float32)
        cost = np.maximum(1 - new_rates @ supply[moved], 0) @ weights
        if useful[arriving[into]] > 0 and cost < np.maximum(gap, 0) @ weights:
            wells, rates = moved, new_rates
        else:
            weights[short] *= 1.1
            weights[point] *= 1.3
            weights = 0.995 * weights / weights.mean() + 0.005
    return best


def _spare(problem: SitingProblem, sites: np.ndarray, drawn_m: Array) -> Array:
    """Return what a new well could pump at sites that are already drawn down so far."""
    own = np.maximum(problem.load[sites, sites], 1e-12)
    return np.clip((problem.room_m[sites] - drawn_m) / own, 0, problem.most[sites])
