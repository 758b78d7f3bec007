"""The fewest wells, and then the least pumping, for one problem."""

from dataclasses import dataclass

import numpy as np
from scipy.spatial.distance import cdist

from geodren.planning.pumping.design.problem import SLACK, Clock, SitingProblem
from geodren.planning.pumping.design.search import first_field, thinned
from geodren.spatial.raster.grid import Array

_TO_SPARE = 0.05  # where not all can be served, the very last metres would each take a well
_WORTH = 0.25  # there too, a well must add this share of the mean well's area
_CROWDED = 0.5  # if the others leave it under this share of what it could pump alone
_WEAKEST, _MOST_BALANCED = 5, 200
_FEW_WELLS = 3  # up to this many, the whole problem goes to the solver at once
_GROUP, _SITES_EACH, _NEIGHBOURS, _MOST_GROUPS = 2, 7, 10, 10


@dataclass(frozen=True, eq=False)
class SitingSolution:
    rates: Array
    """For each site, as a share of the greatest rate."""
    servable: np.ndarray
    """Which control points they were chosen for."""
    fewest: int
    """No choice among the sites serves those with fewer wells."""


def optimise(problem: SitingProblem, expected_wells: float, clock: Clock) -> SitingSolution:
    """There is always a design. The clock only cuts short the work of bettering it."""
    rates = _widest_field(problem, int(3 * expected_wells) + 30, clock)
    if not (servable := problem.shortfall(rates) <= SLACK).all():
        rates = _worthwhile(problem, rates)
        if not (servable := problem.shortfall(rates) <= SLACK).any():
            return SitingSolution(np.zeros(problem.sites), servable, 0)
        problem = problem.only(servable)
    fewest, wells = np.ceil(problem.least_wells(clock) - 1e-4), np.flatnonzero(rates)
    if problem.shortfall(problem.spread(wells, problem.hardest(wells))).max() > SLACK:
        wells = _pruned(problem, rates, clock)
    rates = problem.least_pumping(thinned(problem, wells, fewest, clock))
    if fewest < (count := int(np.count_nonzero(rates))) <= _FEW_WELLS and clock.left_s:
        everywhere = np.arange(problem.sites)
        better, bound = problem.choose(everywhere, count - 1, 0 * rates, everywhere[:0], clock)
        rates, fewest = rates if better is None else better, max(fewest, np.ceil(bound))
    rates = _regrouped(problem, rates, clock)
    return SitingSolution(rates, servable, int(fewest))


def _widest_field(problem: SitingProblem, most_wells: int, clock: Clock) -> Array:
    """Return rates that serve all the land, or else as much of it as could be."""
    rates, everywhere = first_field(problem, most_wells), np.arange(problem.sites)
    if (served := problem.shortfall(rates) <= SLACK).all():
        return rates
    tries = [rates]
    # Leave out what a well at every site could not serve, lest wells be spent on it.
    hopeful = served | (problem.shortfall(problem.hardest(everywhere)) < -_TO_SPARE)
    if hopeful.any() and not hopeful.all():
        tries.append(first_field(problem.only(hopeful), most_wells))
    # To spare a well that is there, its neighbours may need rates in a fine balance.
    room = (problem.room_m - problem.load @ rates)[problem.sites :]
    if (room < _TO_SPARE * problem.room_m[problem.sites :]).any() and clock.left_s:
        tries.append(problem.least_pumping(everywhere[:: problem.sites // _MOST_BALANCED + 1]))
    return max(tries, key=lambda each: problem.area_ha @ (problem.shortfall(each) <= SLACK))


def _worthwhile(problem: SitingProblem, rates: Array) -> Array:
    """Return the rates without the wells that gain a sliver of land by crowding the others."""

    def served_ha(rates: Array) -> float:
        return float(problem.area_ha @ (problem.shortfall(rates) <= SLACK))

    while (rates > 0).sum() > 1:
        wells = np.flatnonzero(rates)
        weakest = wells[np.argsort(rates[wells], kind="stable")[:_WEAKEST]]
        rests = (wells[wells != well] for well in weakest)
        fewer = max((problem.spread(rest, problem.hardest(rest)) for rest in rests), key=served_ha)
        crowded = rates[weakest[0]] < _CROWDED * problem.most[weakest[0]]
        if not crowded or served_ha(fewer) <= served_ha(rates) * (1 - _WORTH / len(wells)):
            break
        rates = fewer
    return rates


def _pruned(problem: SitingProblem, rates: Array, clock: Clock) -> np.ndarray:
    """Return the wells that are left when each that the others can replace has gone."""
    wells = np.flatnonzero(rates)
    for well in wells[np.argsort(rates[wells], kind="stable")]:
        others = np.setdiff1d(np.flatnonzero(rates), well)
        if rates[well] and len(others) and clock.left_s:
            fewer = problem.least_pumping(others)
            rates = fewer if problem.shortfall(fewer).max() <= SLACK else rates
    return np.flatnonzero(rates)


def _regrouped(problem: SitingProblem, rates: Array, clock: Clock) -> Array:
    """Let the solver move or merge each pair of neighbouring wells, until none gains by it."""
    settled = np.zeros(problem.sites, bool)
    for _group in range(_MOST_GROUPS):
        wells = np.flatnonzero(rates)
        if settled[wells].all() or not clock.left_s:
            break
        # Wells with capacity to spare have the most to gain.
        first = wells[np.where(settled[wells], np.inf, rates[wells]).argmin()]
        distances = cdist(problem.sites_xy[wells], problem.sites_xy)
        order = np.argsort(distances[:, first], kind="stable")
        group, free = order[:_GROUP], wells[order[_GROUP : _GROUP + _NEIGHBOURS]]
        # A lone well can try every site.
        near = np.argsort(distances[group], axis=1, kind="stable")[
            :, : _SITES_EACH if len(wells) > 1 else None
        ]
        kept = rates.copy()
        kept[wells[group]] = 0
        sites = np.setdiff1d(near, np.flatnonzero(kept))
        found = problem.choose(sites, len(group), kept, free, clock)[0]
        settled[wells[group]] = True
        if found is not None and _cost(found) < _cost(rates * (1 - 1e-4)):
            rates = found
    return problem.least_pumping(np.flatnonzero(rates))


def _cost(rates: Array) -> tuple[int, float]:
    return int(np.count_nonzero(rates)), float(rates.sum())
