"""The set of parcels that gives the most lowering for a budget: a 0-1 knapsack."""

import numpy as np

from geodren.spatial.raster.grid import Array, Mask

_MOST_STATES = 20_000
_MOST_WORK = 30_000_000


def fit_budget(cost: Array, lowering: Array, budget: float) -> tuple[Mask, float]:
    """Return the parcels chosen, and the most by which any other set could beat their lowering.

    The search starts from the ranking, cut where the money ends, and tries swapping parcels in or
    out, the closest calls first. It keeps only the sets that could still win, and ends when there
    are none. The gap is zero unless it had to give up some of them for want of time.
    """
    affordable = np.flatnonzero(cost <= budget)
    ranked = affordable[np.argsort(cost[affordable] / lowering[affordable], kind="stable")]
    fitting = np.searchsorted(np.cumsum(cost[ranked]), budget, "right")
    chosen = np.zeros(len(cost), bool)
    chosen[ranked[:fitting]] = True
    if fitting == len(ranked):
        return chosen, 0.0

    rate = lowering[ranked[fitting]] / cost[ranked[fitting]]  # what the last money buys
    regret = abs(lowering - rate * cost)
    swaps = ranked[np.argsort(regret[ranked], kind="stable")]
    sign = np.where(chosen, -1, 1)
    spent, gained = np.array([cost[chosen].sum()]), np.array([lowering[chosen].sum()])
    record, found, given_up, work = gained[0], (0, 0), 0.0, 0
    history: list[tuple[np.ndarray, int]] = []
    for swap in swaps:
        hope = gained + rate * (budget - spent) - regret[swap]
        alive = np.flatnonzero(hope > record * (1 + 1e-12))
        room = _MOST_STATES if work < _MOST_WORK else 0
        if len(alive) > room:
            alive = alive[np.argsort(-hope[alive], kind="stable")]
            given_up, alive = max(given_up, hope[alive[room]]), alive[:room]
        if not len(alive):
            break
        before, work = len(spent), work + 2 * len(alive)
        spent = np.append(spent[alive], spent[alive] + sign[swap] * cost[swap])
        gained = np.append(gained[alive], gained[alive] + sign[swap] * lowering[swap])
        order = np.lexsort((-gained, spent))
        better = np.diff(np.maximum.accumulate(gained[order]), prepend=-np.inf) > 0
        order = order[better]  # a set that costs more must give more
        spent, gained = spent[order], gained[order]
        history.append((np.append(alive, alive + before)[order].astype(np.int32), before))
        dearest = int(np.searchsorted(spent, budget, "right")) - 1
        if dearest >= 0 and gained[dearest] > record:
            record, found = gained[dearest], (len(history), dearest)

    steps, state = found
    for step in reversed(range(steps)):
        origins, before = history[step]
        swapped, state = divmod(int(origins[state]), before)
        chosen[swaps[step]] ^= bool(swapped)
    return chosen, float(max(given_up - record, 0))
