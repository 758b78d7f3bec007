"""The choice of wells as a linear problem, and its programs for `scipy.optimize.milp`."""

import time
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
from scipy import sparse
from scipy.optimize import Bounds, LinearConstraint, OptimizeResult, milp

from geodren.planning.pumping.design.quiet import silenced
from geodren.planning.pumping.well_field import held_rates
from geodren.spatial.raster.grid import Array

SLACK = 1e-5
"""A shortfall or a rate under this is rounding."""
_PENALTY = 10_000  # in wells, for leaving a usual control point with nothing
# A limit on nodes, unlike one on time, gives the same result every run.
_OPTIONS = {"node_limit": 100, "mip_rel_gap": 1e-5, "presolve": False}


@dataclass
class Clock:
    deadline: float
    ran_out: bool = False

    @property
    def left_s(self) -> float:
        left = self.deadline - time.monotonic()
        self.ran_out |= left <= 0
        return max(left, 0)


@dataclass(eq=False)
class SitingProblem:
    """Find rates, as shares of the greatest, with `supply @ rates >= 1` and `load @ rates <= room`.

    A column is a site. `supply` has a row for each control point: the share of its demand that each
    site meets. `load` has a row of in-well drawdowns for each site, then for each well that is
    already there.
    """

    sites_xy: Array
    supply: Array
    area_ha: Array
    patch: np.ndarray
    """A number that neighbouring control points share."""
    load: Array
    room_m: Array
    watched: np.ndarray = field(init=False)
    """The control points that the programs hold. Others join them when they fall short."""

    def __post_init__(self) -> None:
        self.watched = self.worst(1 / (self.supply.sum(axis=1) + 1e-9))

    @property
    def sites(self) -> int:
        return len(self.sites_xy)

    @cached_property
    def most(self) -> Array:
        """The greatest rate at each site, if no other new well pumped."""
        able = self.room_m[:, None] / np.maximum(self.load, 1e-12)
        return np.minimum(able.diagonal(), able[self.sites :].min(axis=0, initial=1))

    def worst(self, shortfall: Array) -> np.ndarray:
        """Return the control point of each patch that falls the farthest short, if any does."""
        short = np.flatnonzero(shortfall > SLACK)
        short = short[np.argsort(-shortfall[short], kind="stable")]
        return short[np.unique(self.patch[short], return_index=True)[1]]

    def shortfall(self, rates: Array) -> Array:
        return 1 - self.supply[:, rates > 0] @ rates[rates > 0]

    def watch(self, rates: Array) -> bool:
        """Watch the points that these rates leave short; tell whether there were new ones."""
        shortfall = self.shortfall(rates)
        shortfall[self.watched] = 0
        self.watched = np.append(self.watched, new := self.worst(shortfall))
        return len(new) > 0

    def only(self, points: np.ndarray) -> "SitingProblem":
        rows = self.supply[points], self.area_ha[points], self.patch[points]
        return SitingProblem(self.sites_xy, *rows, self.load, self.room_m)

    def hardest(self, wells: np.ndarray) -> Array:
        """Return the rates of wells that pump all they may, which gives the most drawdown."""
        load = self.load[wells[:, None], wells]
        rates: Array = np.ones(len(wells))
        if (load @ rates > self.room_m[wells]).any():
            rates = held_rates(load, self.room_m[wells], 1)
            # The limit holds even if that did not settle.
            rates /= np.max(load @ rates / self.room_m[wells], where=rates > 0, initial=1)
        others, room = self.load[self.sites :, wells], self.room_m[self.sites :]
        for row in np.flatnonzero(others @ rates > room):
            # To spare a well that is already there, those nearest to it give way first.
            order = np.argsort(others[row], kind="stable")
            effect = np.maximum(others[row, order], 1e-12)
            left = room[row] - np.cumsum(effect * rates[order])
            rates[order] = np.clip(rates[order] + left / effect, 0, rates[order])
        return rates

    def least_pumping(self, wells: np.ndarray) -> Array:
        """Return the least rates of those wells that leave the least demand unmet."""
        limits = np.append(wells, np.arange(self.sites, len(self.load)))
        while True:
            count, area = len(self.watched), self.area_ha[self.watched]
            supply = sparse.csr_array(self.supply[self.watched[:, None], wells])
            load = sparse.csr_array(self.load[limits[:, None], wells])
            found = milp(
                np.append(np.ones(len(wells)), _PENALTY * area / area.mean()),
                constraints=LinearConstraint(
                    sparse.block_array([[-supply, -sparse.eye_array(count)], [load, None]]),
                    ub=np.append(-np.ones(count), self.room_m[limits]),
                ),
                bounds=Bounds(0, 1),
                options={"presolve": False},
            )
            rates = self.spread(wells, found.x if found.success else self.hardest(wells))
            if not self.watch(rates):
                return rates

    def least_wells(self, clock: Clock) -> float:
        """Return a number of wells that no choice among the sites can go below."""
        shares = np.minimum(self.supply[self.watched] * self.most, 1)
        found = milp(
            np.ones(self.sites),
            constraints=LinearConstraint(sparse.csr_array(np.where(shares > 1e-7, shares, 0)), 1),
            bounds=Bounds(0, 1),
            options={"presolve": False, "time_limit": clock.left_s},
        )
        return found.fun if found.success else 1

    def choose(
        self, sites: np.ndarray, count: int, rates: Array, free: np.ndarray, clock: Clock
    ) -> tuple[Array | None, float]:
        """Add at most `count` wells among the sites: the fewest, and then the least pumping.

        The other wells pump `rates`, except that those at the sites `free` may change theirs.
        Return all the rates, if any were found, and a bound on the number of wells to add.
        """
        kept, columns, bound = rates.copy(), np.append(sites, free), 0.0
        kept[free] = 0
        for _round in range(3):
            with silenced():
                found = self._mixed_program(columns, len(sites), count, kept, clock)
            if found.status == 2:  # infeasible
                return None, count + 1
            bound = max(bound, (found.mip_dual_bound or 0) - 0.5 + 1e-6)
            if found.x is None:
                break
            drilled = np.append(found.x[len(columns) :].round(), np.ones(len(free)))
            chosen = kept + self.spread(columns, found.x[: len(columns)] * drilled)
            if not self.watch(chosen):
                valid = self.shortfall(chosen).max() <= SLACK and not len(self._overloaded(chosen))
                return chosen if valid else None, bound
        return None, bound

    def _mixed_program(
        self, columns: np.ndarray, size: int, count: int, kept: Array, clock: Clock
    ) -> OptimizeResult:
        """The variables are a rate for each column, then yes or no for the first `size` of them."""
        wanted, most = self.shortfall(kept)[self.watched], self.most[columns]
        supply = self.supply[self.watched[wanted > SLACK]][:, columns]
        rows = np.concatenate(
            [columns, np.flatnonzero(kept), np.arange(self.sites, len(self.load))]
        )
        load, room = self.load[rows][:, columns], (self.room_m - self.load @ kept)[rows]
        heaviest = np.sort((load * most)[:, :size])[:, -count:].sum(axis=1)
        excess = heaviest + load[:, size:] @ most[size:] - room
        # The limit at a site holds only if it gets a well.
        waiver = excess[:, None] * np.eye(len(rows), size)
        binding, room = excess > 0, room + waiver.sum(axis=1)
        matrix = sparse.block_array(
            [
                [sparse.csr_array(-supply), None],
                [sparse.csr_array(load[binding]), sparse.csr_array(waiver[binding])],
                [sparse.eye_array(size, len(columns)), -sparse.diags_array(most[:size])],
                [None, sparse.csr_array(np.ones((1, size)))],
            ]
        )
        upper = [-wanted[wanted > SLACK], room[binding] + SLACK, np.zeros(size), [count]]
        # All the pumping together costs at most half a well, so it only breaks ties.
        return milp(
            np.repeat([0.5 / (count + len(columns) - size), 1], [len(columns), size]),
            constraints=LinearConstraint(matrix, ub=np.concatenate(upper)),
            integrality=np.repeat([0, 1], [len(columns), size]),
            bounds=Bounds(0, np.append(most, np.ones(size))),
            options=_OPTIONS | {"time_limit": clock.left_s},
        )

    def spread(self, sites: np.ndarray, values: Array) -> Array:
        """Return a rate for every site, from the first values, which are those of `sites`."""
        rates = np.zeros(self.sites)
        rates[sites] = np.minimum(values[: len(sites)], 1)
        return np.where(rates > 1e-9, rates, 0)

    def _overloaded(self, rates: Array) -> np.ndarray:
        """Return the rows of the wells, new or not, that are drawn down too far."""
        wells = np.append(rates > 0, np.ones(len(self.load) - self.sites, bool))
        return np.flatnonzero(wells & (self.load @ rates > self.room_m + 2 * SLACK))
