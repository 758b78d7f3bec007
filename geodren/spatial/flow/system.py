"""The terms of each cell's water balance. Heads are in m and flows in m³/day.

Heads have a row for each time step. Every term's outflow grows with the head, and ever faster, so
Newton's method converges from any start at which some term has an outflow that grows.
"""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Protocol

import numpy as np
from scipy import sparse

from geodren.spatial.raster.grid import Array


class Term(Protocol):
    def outflow(self, heads_m: Array, step: int) -> tuple[Array | float, Array | float]:
        """Return each cell's outflow, and how fast that grows with its head."""


@dataclass(frozen=True, eq=False)
class FixedFlow:
    inflow_m3_day: Array
    """By cell; or by time step and cell."""

    def outflow(self, heads_m: Array, step: int) -> tuple[Array, float]:
        inflow = self.inflow_m3_day
        return -(inflow[step] if inflow.ndim == 2 else inflow), 0.0


@dataclass(frozen=True, eq=False)
class Exchange:
    """Flow towards a level, through a conductance. A cell may have several."""

    cell: np.ndarray
    conductance_m2_day: Array
    level_m: Array
    floor_m: Array
    """A head below this draws no more in. It is the level for a drain, and may be −∞."""

    def flows_m3_day(self, heads_m: Array) -> Array:
        """Return each one's outflow, along the last axis."""
        heads = np.maximum(heads_m[..., self.cell], self.floor_m)
        return self.conductance_m2_day * (heads - self.level_m)

    def outflow(self, heads_m: Array, step: int) -> tuple[np.ndarray, np.ndarray]:
        growth = self.conductance_m2_day * (heads_m[self.cell] > self.floor_m)
        return (
            np.bincount(self.cell, self.flows_m3_day(heads_m), len(heads_m)),
            np.bincount(self.cell, growth, len(heads_m)),
        )

    def scaled(self, factor: Array | float) -> "Exchange":
        return replace(self, conductance_m2_day=self.conductance_m2_day * factor)


@dataclass(frozen=True, eq=False)
class Evaporation:
    """Averyanov's law for the first layer: E = E₀·(1 − depth / extinction depth)ⁿ.

    Above the ground it goes on along its tangent, which stands for ponded water running off.
    """

    ground_m: Array
    at_surface_m3_day: Array
    """E₀ over a cell, by time step."""
    extinction_depth_m: float
    exponent: float

    def outflow(self, heads_m: Array, step: int) -> tuple[Array, Array]:
        top, most = len(self.ground_m), self.at_surface_m3_day[step]
        wetness = 1 - (self.ground_m - heads_m[:top]) / self.extinction_depth_m
        within = np.clip(wetness, 0, 1)
        power = within ** (self.exponent - 1)
        flow, growth = np.zeros((2, len(heads_m)))
        flow[:top] = most * power * (within + self.exponent * (wetness - within))
        growth[:top] = most * power * (self.exponent / self.extinction_depth_m)
        return flow, growth


@dataclass(frozen=True, eq=False)
class FlowSystem:
    """Steady with one time step. With more, they are equal parts of a year that repeats."""

    pairs: np.ndarray
    """Two rows of cells that are joined, side by side or one above the other."""
    conductance_m2_day: Array
    """Between each pair."""
    storage_m2: Array
    """The water that each cell takes up as its head rises by a metre."""
    terms: Mapping[str, Term]
    steps: int = 1

    @property
    def size(self) -> int:
        return len(self.storage_m2)

    @property
    def storage_m2_day(self) -> Array:
        return self.storage_m2 * (self.steps / 365.25 if self.steps > 1 else 0)

    @cached_property
    def matrix(self) -> sparse.csr_array:
        """Turns the heads into each cell's net flow to its neighbours."""
        (a, b), c = self.pairs, self.conductance_m2_day
        entries = np.r_[c, c, -c, -c], (np.r_[a, b, a, b], np.r_[a, b, b, a])
        return sparse.csr_array(entries, (self.size, self.size))

    def imbalance(self, heads_m: Array, before_m: Array, step: int) -> tuple[Array, Array]:
        """Return what each cell loses beyond what it gets, and the diagonal of its Jacobian.

        The whole Jacobian is `matrix` plus that diagonal.
        """
        growth = self.storage_m2_day
        # Not by `matrix`, which a system that is only compared with another need never build.
        (a, b), size = self.pairs, self.size
        across = self.conductance_m2_day * (heads_m[a] - heads_m[b])
        excess = (
            growth * (heads_m - before_m)
            + np.bincount(a, across, size)
            - np.bincount(b, across, size)
        )
        for term in self.terms.values():
            flow, more = term.outflow(heads_m, step)
            excess += flow
            growth = growth + more
        return excess, growth

    def inflows_m3_day(self, name: str, heads_m: Array) -> Array:
        """Return a term's inflow by time step and cell, or zeros if there is no such term."""
        if name not in self.terms:
            return np.zeros_like(heads_m)
        return -np.array([self.terms[name].outflow(h, step)[0] for step, h in enumerate(heads_m)])

    def released_m3_day(self, heads_m: Array) -> Array:
        """Return what each cell gives up from storage, by time step."""
        return self.storage_m2_day * (np.roll(heads_m, 1, axis=0) - heads_m)
