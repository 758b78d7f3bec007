"""Wells with their images, whose linear drawdowns add."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

import numpy as np

from geodren.inputs.layers.pumping.boundaries import Boundaries
from geodren.planning.pumping.image_wells import mirror
from geodren.planning.pumping.response import Curves, Histories
from geodren.spatial.raster.grid import Array

CHUNK = 100_000  # values worked on at a time, so that they stay in the processor's cache


@dataclass(frozen=True, eq=False)
class WellField:
    xy: Array
    radius_m: Array
    pattern: np.ndarray
    curves: Curves
    boundaries: Boundaries
    compartment: np.ndarray
    image_xy: Array
    image_weight: Array
    """A row for each well, which is among its own images."""

    @classmethod
    def of(
        cls, xy: Array, radius_m: Array, pumps: Histories, curves: Curves, boundaries: Boundaries
    ) -> "WellField":
        places, weights = mirror(boundaries, xy, curves.reach_m)
        numbers, weights = boundaries.compartments(xy), weights * pumps.scale[:, None]
        return cls(xy, radius_m, pumps.pattern, curves, boundaries, numbers, places, weights)

    def response(self, wells: np.ndarray, east_m: Array, north_m: Array) -> Array:
        """Return the curves of those wells at those offsets, or at their own radius if nearer."""
        squares = east_m**2 + north_m**2
        np.maximum(squares, self.radius_m[wells] ** 2, out=squares)
        return self.curves(self.pattern[wells], squares)

    def each(self, wells: np.ndarray, x: Array, y: Array) -> Array:
        """Return the drawdown by wells at points of their own compartment. All three broadcast."""
        total: Array | int = 0
        for (east, north), weight in zip(
            self.image_xy.transpose(1, 2, 0), self.image_weight.T, strict=True
        ):
            values = self.response(wells, x - east[wells], y - north[wells])
            values *= weight[wells]
            values += total
            total = values
        return np.asarray(total)

    def alone(self) -> Array:
        """Return the drawdown in each well if no other pumped."""
        return self.each(np.arange(len(self.xy)), *self.xy.T)

    def rows(self, xy: Array) -> Iterator[Array]:
        """Yield `matrix(xy)` a few rows at a time."""
        wells = np.arange(len(self.xy))
        for points in np.array_split(xy, len(xy) * len(wells) // CHUNK + 1):
            known = np.nan_to_num(points)
            values = self.each(wells, known[:, :1], known[:, 1:])
            if self.boundaries.lines:
                values *= self.boundaries.compartments(known)[:, None] == self.compartment
            values[np.isnan(points[:, 0])] = np.nan
            yield np.maximum(values, 0, out=values)  # on a river's bank, rounding can go below

    def matrix(self, xy: Array) -> Array:
        """Return the drawdown at each point (a row) by each well (a column)."""
        return np.vstack(list(self.rows(xy)))

    def total(self, xy: Array) -> Array:
        return np.concatenate([each.sum(axis=1) for each in self.rows(xy)])


def greatest(fields: Iterable[WellField], xy: Array) -> Array:
    """Return the most that any one of the fields draws each point down."""
    return np.max([np.zeros(len(xy)), *(field.total(xy) for field in fields)], axis=0)


def held_rates(matrix: Array, drawdown_m: Array, most: float = np.inf) -> Array:
    """Return the rates at which wells hold the given drawdowns, `matrix @ rates`.

    A well that the others draw down further stops, and one that needs more than `most` pumps that.
    """
    own = matrix.diagonal() + 1e-15
    state, trial = None, drawdown_m / own
    for _round in range(30):  # an active-set iteration, which takes a handful
        stopped, full = trial <= 0, trial >= most
        if state is not None:
            # Crowded wells would swing between the two for ever, so they pass through free.
            stopped, full = stopped & ~state[1], full & ~state[0]
            if np.array_equal(state, [stopped, full]):
                break
        state, free = np.array([stopped, full]), ~(stopped | full)
        rates = np.where(full, most, 0.0)
        system = matrix[np.ix_(free, free)]
        system[np.diag_indices_from(system)] = own[free] * (1 + 1e-10)  # wells may coincide
        rates[free] = np.linalg.solve(system, (drawdown_m - matrix @ rates)[free])
        trial = rates + (drawdown_m - matrix @ rates) / own
    return np.clip(rates, 0, most)
