"""The Richards equation on any mesh: stored water is stepped by BDF2, with Newton's method."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy.linalg.lapack import dgbsv

from geodren.formulas._arrays import Floats
from geodren.formulas._richards.laws import Radiation, Soil
from geodren.formulas._richards.mesh import Mesh

_TOLERANCE_M = 1e-6  # of the last Newton update
_STEP_SHARE = 0.1  # the longest step, as a share of the time gone by
_STEP_BEND = 0.15  # the share by which the rates of wetting and drying may change in a step
_FAILURES = 60  # steps taken again, on the way to one asked time, before giving up


class State(NamedTuple):
    """The soil at one time. Flows are through the outlet, and in through the surface."""

    pressure: Floats
    empty: Floats  # 1 − Se
    rates: Floats  # the two flows, m/day
    totals: Floats  # the two flows since the start, m


@dataclass(frozen=True)
class RichardsProblem:
    """A soil and its boundaries. With no `radiation` the outlet is a seepage face."""

    mesh: Mesh
    soil: Soil
    radiation: Radiation | None = None
    recharge: float = 0.0
    ponding: float | None = None

    def march(self, pressure: Floats, times: Floats, fineness: float) -> Iterator[State]:
        """Yield the state at each of the rising times. Stops early if no step converges."""
        now = before = first = State(pressure, self.soil.curves(pressure)[0], *np.zeros((2, 2)))
        early = 0.02 * np.min(times[times > 0], initial=self._time_scale())
        time, last, allowed = 0.0, np.inf, np.inf
        for target in times:
            failures = 0
            while time < target:
                longest = min(allowed, _STEP_SHARE / fineness * max(time, early))
                count = np.ceil((target - time) / longest)
                step = (target - time) / count
                new = self._step(now, before, step, step / last)
                if new is None:
                    failures, allowed = failures + 1, step / 4
                    if failures > _FAILURES:
                        return
                    continue
                # Slow down where the flow bends: BDF2 would overshoot, and drained water does not
                # come back. It is stable while steps grow by less than 1 + √2.
                change = new.empty - now.empty
                bend = abs(change - step / last * (now.empty - before.empty)) @ self.mesh.volume
                size = (abs(change) + 1e-3 * abs(new.empty - first.empty)) @ self.mesh.volume
                allowed = step / np.clip(fineness * bend / (_STEP_BEND * size + 1e-12), 0.5, 2)
                before, now, last = now, new, step
                time = target if count == 1 else time + step
            yield now

    def _time_scale(self) -> float:
        """Return the time in which gravity alone would drain the soil above the outlet."""
        depth = self.mesh.depth[self.mesh.outlet > 0].max()
        empty = self.soil.curves(-depth)[0]
        return float(depth * empty * self.soil.capacity / self.soil.conductivity)

    def _step(self, now: State, before: State, step: float, ratio: float) -> State | None:
        """Take one step, `ratio` times as long as the last. A ratio of 0 gives backward Euler."""
        # BDF2 is a shorter backward Euler step from an extrapolated start. The totals take the
        # same formula as the stored water, so that the two balance.
        carry, span = ratio**2 / (1 + 2 * ratio), step * (1 + ratio) / (1 + 2 * ratio)
        start = now.empty + carry * (now.empty - before.empty)
        # The first step's jump in pressure is no trend to follow.
        trend = ratio * (now.pressure - before.pressure) * before.totals.any()
        found = None
        if ratio or not self.radiation:
            found = self._newton(self.soil.restrain(now.pressure, trend), start, span)
        if found is None and self.radiation:
            found = self._draining_branch(self.radiation, now.pressure, start, span)
        if found is None:
            return None
        pressure, empty, rates = found
        totals = now.totals + carry * (now.totals - before.totals) + span * rates
        return State(pressure, empty, rates, totals)

    def _draining_branch(
        self, law: Radiation, pressure: Floats, start: Floats, span: float
    ) -> tuple[Floats, Floats, Floats] | None:
        """Find the solution that drains most, since a saturated soil at rest is a solution too.

        With the law's damping held fixed the solution is unique. Starting from none, the damping
        is brought up to date until Newton's method can take over.
        """
        outlet = self.mesh.outlet > 0
        damping = np.ones(outlet.sum())
        for _ in range(50):
            found = self._newton(pressure, start, span, damping)
            if found is None:
                return None
            pressure, previous = found[0], damping
            damping = law.damping(pressure[outlet])
            if abs(damping - previous).max() <= 0.01 * previous.max():
                break
        return self._newton(pressure, start, span)

    def _newton(
        self, pressure: Floats, start: Floats, span: float, damping: Floats | None = None
    ) -> tuple[Floats, Floats, Floats] | None:
        """Solve a backward Euler step for the pressure, the empty share and the two rates."""
        mesh, (one, other) = self.mesh, self.mesh.ends
        size, band = pressure.size, int((other - one).max())
        surface, outlet = mesh.surface > 0, mesh.outlet > 0
        ponded = surface & (self.ponding is not None)
        capped = surface if self.radiation else surface | outlet
        ceiling = surface * (self.ponding or 0.0)
        storage = mesh.volume * self.soil.capacity / span
        wall = mesh.outlet[outlet] * self.soil.conductivity
        moved = np.inf
        for _ in range(50):
            empty, empty_slope, k, k_slope = self.soil.curves(pressure)
            head = pressure - mesh.depth
            drop, mean = head[one] - head[other], (k[one] + k[other]) / 2
            flow = mesh.weight * mean * drop
            by_one = mesh.weight * (k_slope[one] * drop / 2 + mean)
            by_other = mesh.weight * (k_slope[other] * drop / 2 - mean)

            # The water that each node is short of; where negative, it has water to shed.
            short = storage * (start - empty) - self.recharge * mesh.surface
            short += np.bincount(one, flow, size) - np.bincount(other, flow, size)
            diagonal = -storage * empty_slope
            diagonal += np.bincount(one, by_one, size) - np.bincount(other, by_other, size)
            radiated = 0.0
            if self.radiation:
                flux, slope = self.radiation.outflow(pressure[outlet], damping)
                short[outlet] += wall * flux
                diagonal[outlet] += wall * slope
                radiated = float(wall @ flux)

            # A capped node is either below its ceiling and in balance, or held there and shedding.
            held = ponded | capped & (abs(diagonal) * (pressure - ceiling) > short)
            if moved < _TOLERANCE_M:
                outflow = radiated - short[held & outlet].sum()
                inflow = self.recharge + short[held & surface].sum()
                return pressure, empty, np.array([outflow, inflow])

            # LAPACK's band storage. The small excess keeps a closed, saturated soil solvable.
            matrix = np.zeros((3 * band + 1, size), order="F")
            matrix[2 * band] = np.where(held, 1, diagonal * (1 + 1e-14))
            matrix[2 * band + one - other, other] = by_other * ~held[one]
            matrix[2 * band + other - one, one] = -by_one * ~held[other]
            wanted = np.where(held, ceiling - pressure, -short)
            *_factors, change, singular = dgbsv(band, band, matrix, wanted, overwrite_ab=True)
            # The pressure of a soil with next to no water left is ill defined, and does not matter.
            moved = abs(change * np.minimum(1, 1e4 * (1 - empty))).max()
            if singular or not np.isfinite(moved):
                return None
            pressure = np.where(held, ceiling, self.soil.restrain(pressure, change))
        return None
