"""How the aquifer answers one well: drawdown against distance, as a table."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy.sparse import csr_array

from geodren import formulas
from geodren.inputs.layers.pumping.aquifer import UniformAquifer
from geodren.spatial.raster.grid import Array

_NEAREST_M, _FARTHEST_M = 0.009, 2e9
# Steps in ln r and ln t. Parabolas through them are good to 1e-6 of Q/2πT or better.
_FINE_STEP, _COARSE_STEP, _TIME_STEP = 0.01, 0.04, 0.05
_INSTANT_DAYS = 1e-9


def formula_name(aquifer: UniformAquifer) -> str:
    if aquifer.pumping_days:
        return "hantush" if aquifer.resistance_days else "theis"
    if aquifer.resistance_days:
        return "de_glee"
    return "dupuit" if aquifer.thickness_m else "thiem"


def reach_m(aquifer: UniformAquifer) -> float:
    """Return the distance from which drawdown is nil, or under 1e-9 of Q/2πT."""
    if not (aquifer.pumping_days or aquifer.resistance_days):
        # Beside a river any radius will do: it cancels between a well and its image.
        return max(aquifer.radius_of_influence_m or _FARTHEST_M, 2 * _NEAREST_M)
    squares = [400 * (aquifer.resistance_days or np.inf)]
    if aquifer.pumping_days and aquifer.storativity:
        squares.append(72 * aquifer.pumping_days / aquifer.storativity)
    return float(
        np.clip(np.sqrt(min(squares) * (aquifer.transmissivity_m2_day or 0)), 1, _FARTHEST_M)
    )


def _unit_drawdown_m(aquifer: UniformAquifer, distance_m: Array, days: Array) -> Array:
    """Return the drawdown for 1 m³/day, with a row for each time since the start."""
    unit: dict = {"rate_m3_day": np.ones((len(days), 1)), "distance_m": distance_m}
    unit["transmissivity_m2_day"] = aquifer.transmissivity_m2_day
    time: dict = {"storativity": aquifer.storativity, "time_days": days[:, None]}
    leak: dict = {"resistance_days": aquifer.resistance_days}
    match formula_name(aquifer):
        case "hantush":
            return formulas.hantush_drawdown_m(**unit, **time, **leak)
        case "theis":
            return formulas.theis_drawdown_m(**unit, **time)
        case "de_glee":
            return formulas.de_glee_drawdown_m(**unit, **leak)
    return formulas.thiem_drawdown_m(**unit, radius_of_influence_m=reach_m(aquifer))


def true_drawdown_m(aquifer: UniformAquifer, linear_m: Array) -> Array:
    """Correct a sum of drawdowns for the thinning of an unconfined aquifer; NaN where it is dry."""
    if aquifer.thickness_m is None:
        return linear_m
    return formulas.unconfined_drawdown_m(
        linear_drawdown_m=linear_m, thickness_m=aquifer.thickness_m
    )


def linear_drawdown_m(aquifer: UniformAquifer, true_m: Array | float) -> Array:
    """Invert `true_drawdown_m`. From the aquifer's base down, give the sum that dries it."""
    thickness = aquifer.thickness_m or np.inf
    true_m = np.minimum(true_m, thickness)
    return true_m - true_m**2 / (2 * thickness)


@dataclass(frozen=True, eq=False)
class Histories:
    """How wells pump through time. Those that differ only in size share a pattern."""

    pattern: np.ndarray
    scale: Array
    """For each well, its pattern and the factor on that pattern's rates."""
    owner: np.ndarray
    day: Array
    change: Array
    """For each change of rate, its pattern, its time and its size."""

    @classmethod
    def constant(cls, rates: Array) -> "Histories":
        pattern = np.zeros(len(rates), np.intp)
        return cls(pattern, rates, np.zeros(1, np.intp), np.zeros(1), np.ones(1))

    @classmethod
    def of(
        cls, rates: Array, duty: Array, schedule: pd.DataFrame | None, days: float | None
    ) -> "Histories":
        """`duty` is the share of each day, from its start, for which a pump runs."""
        if days is None:
            return cls.constant(rates * duty)
        duties, pattern = np.unique(duty, return_inverse=True)
        steps, scale = (
            [_steps(np.zeros(1), np.ones(1), each, days) for each in duties],
            rates.copy(),
        )
        for well, rows in () if schedule is None else schedule.groupby("well"):
            pattern[well], scale[well] = len(steps), 1
            starts, scheduled = rows["start_day"].to_numpy(), rows["rate_m3_day"].to_numpy()
            steps.append(_steps(starts, scheduled, duty[well], days))
        owner = np.repeat(np.arange(len(steps)), [len(day) for day, _change in steps])
        return cls(pattern, scale, owner, *map(np.concatenate, zip(*steps, strict=True)))

    @property
    def patterns(self) -> int:
        return int(max(self.pattern.max(initial=0), self.owner.max(initial=0))) + 1

    def rates_before(self, day: float) -> Array:
        made = self.change * (day - self.day > _INSTANT_DAYS)
        rates = np.bincount(self.owner, made, self.patterns)[self.pattern] * self.scale
        return np.maximum(rates.round(6), 0)


def _steps(starts: Array, rates: Array, duty: float, days: float) -> tuple[Array, Array]:
    dawns = np.arange(np.ceil(days) if duty < 1 else 0)
    moments = np.unique(np.concatenate([starts, dawns, dawns + duty]))
    moments = moments[moments < days]
    middles = (moments + np.append(moments, days)[1:]) / 2
    running = np.append(0, rates)[np.searchsorted(starts, middles, "right")] * (middles % 1 < duty)
    changes = np.diff(running, prepend=0)
    return moments[changes != 0], changes[changes != 0]


@dataclass(frozen=True, eq=False)
class Curves:
    """Each pattern's drawdown at one time, as parabolas in ln r from `reach_m` inward."""

    reach_m: float
    step: float
    terms: Array
    """Shaped (3, patterns, intervals)."""

    @classmethod
    def through(cls, values: Array, reach: float, step: float) -> "Curves":
        outer, middle, inner = values[:, :-1:2], values[:, 1::2], values[:, 2::2]
        terms = [outer, 4 * middle - 3 * outer - inner, 2 * (outer + inner) - 4 * middle]
        return cls(reach, step, np.array(terms))

    def exceed(self, other: "Curves") -> bool:
        """Tell whether no cone is anywhere flatter than the other's: then no drawdown is less."""
        squares = (other.reach_m * np.exp(-other.step * np.arange(other.terms.shape[2]))) ** 2
        theirs = other.terms[0]
        mine = self(np.arange(len(theirs))[:, None], np.tile(squares, (len(theirs), 1)))
        return bool((np.diff(mine - theirs) >= -1e-7 * theirs[:, -1:]).all())

    def __call__(self, pattern: np.ndarray, square_m2: Array) -> Array:
        """Return the drawdown at the squared distances, which are overwritten to save time."""
        place = np.log(square_m2, out=square_m2)
        place -= 2 * np.log(self.reach_m)
        place *= -0.5 / self.step
        np.maximum(place, 0, out=place)
        interval = place.astype(np.intp)
        place -= interval
        if self.terms.shape[1] > 1:
            interval += pattern * self.terms.shape[2]
        constant, slope, bend = self.terms.reshape(3, -1)
        values = bend.take(interval, mode="clip")
        values *= place
        values += slope.take(interval, mode="clip")
        values *= place
        values += constant.take(interval, mode="clip")
        return values


def tabulate(
    aquifer: UniformAquifer, histories: Histories, times: Sequence[float] | Array | None = None
) -> Iterator[Curves]:
    """Yield the curves at each of the times, or else at `pumping_days` or in steady flow."""
    step = _FINE_STEP if times is None and histories.patterns < 200 else _COARSE_STEP
    times = [aquifer.pumping_days or np.inf] if times is None else times
    reach = reach_m(aquifer)
    intervals = int(np.log(reach / _NEAREST_M) / step) + 1
    distances = reach * np.exp(-step / 2 * np.arange(2 * intervals + 1))

    ages = np.unique(np.subtract.outer(times, np.unique(histories.day)))
    ages = ages[ages > _INSTANT_DAYS]
    span = np.log(ages[-1] / ages[0]) if len(ages) > 1 else 0
    exact = len(ages) <= span / _TIME_STEP + 3
    if not exact:  # there are more ages than a table of them has rows
        ages = ages[0] * np.exp(_TIME_STEP * np.arange(-1, span / _TIME_STEP + 2))
    unit = _unit_drawdown_m(aquifer, distances, ages)
    unit[:, 0] = 0

    for time in times:
        past = time - histories.day > _INSTANT_DAYS
        age, owner, weight = (
            time - histories.day[past],
            histories.owner[past],
            histories.change[past],
        )
        if exact:
            row = np.searchsorted(ages, age)
        else:
            place = np.log(age / ages[0]) / _TIME_STEP
            row = np.rint(place).astype(np.intp)
            f = place - row
            weight = (weight * np.array([f * (f - 1) / 2, 1 - f**2, f * (f + 1) / 2])).ravel()
            row, owner = np.concatenate([row - 1, row, row + 1]), np.tile(owner, 3)
        mixture = csr_array((weight, (owner, row)), (histories.patterns, len(ages)))
        yield Curves.through(mixture @ unit, reach, step)
