"""Group readings into surveys, and estimate the levels that a survey missed."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from geodren.planning.groundwater.suspects import GROSS, GROSS_M
from geodren.spatial.interpolation.network import linked_groups, neighbour_sums, reach_m
from geodren.spatial.raster.grid import Array

_LONGEST_ROUND_DAYS = 31


@dataclass(frozen=True, eq=False)
class Surveys:
    dates: np.ndarray
    heads_m: Array
    """A row for each well and a column for each survey, NaN where the well was not read."""

    @property
    def attendance(self) -> np.ndarray:
        return np.isfinite(self.heads_m).sum(axis=0)


def group_surveys(readings: pd.DataFrame, wells: int, span_days: int) -> Surveys:
    """Return the surveys in dated readings. A logger gives each the day nearest to its date."""
    day = readings["date"].to_numpy("datetime64[D]").astype(int)
    daily = readings.assign(day=day).groupby(["well", "day"], as_index=False)["head_m"].mean()
    days, position = np.unique(daily["day"], return_inverse=True)
    present = np.zeros((len(days), wells), bool)
    present[position, daily["well"]] = True
    daily["survey"] = _rounds(days, present, span_days)[position]

    # Each well has one vote on the date, and those read only once know it best.
    votes = 1 / daily.groupby(["survey", "well"])["day"].transform("size") ** 2
    totals = pd.DataFrame({"days": daily["day"] * votes, "votes": votes}).groupby(daily["survey"])
    dates = (totals["days"].sum() / totals["votes"].sum()).round().to_numpy(int)
    offset = (daily["day"] - dates[daily["survey"]]).abs()
    nearest = daily.loc[offset.groupby([daily["survey"], daily["well"]]).idxmin()]
    heads = np.full((wells, len(dates)), np.nan)
    heads[nearest["well"], nearest["survey"]] = nearest["head_m"]
    return Surveys(dates.astype("datetime64[D]"), heads)


def _rounds(days: np.ndarray, present: np.ndarray, span_days: int) -> np.ndarray:
    """Number each day's survey. Spans that hold the most wells are claimed first."""
    ends = np.searchsorted(days, days + span_days)
    wells_in = np.array([present[start:end].any(axis=0).sum() for start, end in enumerate(ends)])
    first_day = np.full(len(days), -1)
    for start in np.argsort(-wells_in, kind="stable"):
        free = np.logical_and.accumulate(first_day[start : ends[start]] < 0)
        first_day[start : start + free.sum()] = start

    # A slow round spills into the next span, where it reads other wells.
    starts = np.unique(first_day)
    kept, seen = [starts[0]], np.zeros(present.shape[1], bool)
    for start, end in zip(starts, [*starts[1:], len(days)], strict=True):
        wells = present[start:end].any(axis=0)
        continues = (
            days[start] - days[max(start - 1, 0)] <= span_days
            and days[end - 1] - days[kept[-1]] < _LONGEST_ROUND_DAYS
            and (wells & seen).sum() <= 0.25 * min(wells.sum(), seen.sum())
        )
        if start and not continues:
            kept.append(start)
            seen[:] = False
        seen |= wells
    return np.searchsorted(kept, np.arange(len(days)), side="right") - 1


def linked(heads_m: Array, survey: int) -> tuple[np.ndarray, np.ndarray]:
    """Return the wells and the surveys that shared wells tie to `survey`."""
    wells, surveys = np.nonzero(np.isfinite(heads_m))
    count = len(heads_m)
    labels = linked_groups(np.array([wells, surveys + count]), sum(heads_m.shape))
    same = labels == labels[count + survey]
    return same[:count], same[count:]


def fill_gaps(heads_m: Array, xy: Array) -> Array:
    """Return the levels of linked wells and surveys, with an estimate for each one missing.

    A level is the well's own mean, plus its share of the district's swing in that survey, plus
    what its readings before and after, and then its neighbours, show beyond that.
    """
    seen = np.isfinite(heads_m)
    if seen.all():
        return heads_m
    known, per_survey, per_well = np.nan_to_num(heads_m), seen.sum(axis=0), seen.sum(axis=1)
    # Least squares for a level of each well and of each survey, with the wells' eliminated.
    shares = seen.T / per_well
    normal = np.diag(per_survey) - shares @ seen + 1 / len(per_survey)
    swing = np.linalg.solve(normal, known.sum(axis=0) - shares @ known.sum(axis=1))
    own = ((known.sum(axis=1) - seen @ swing) / per_well)[:, None]
    own -= own.mean()
    gain = np.ones_like(own)
    for _pass in range(3):
        swing = (seen * gain * (known - own)).sum(axis=0) / (seen * gain**2).sum(axis=0)
        centred = seen * (swing - (seen @ swing / per_well)[:, None])
        # A well with few readings is drawn towards the common swing.
        prior = 2 * swing.var() + 1e-9
        slope = ((centred * known).sum(axis=1) + prior) / ((centred**2).sum(axis=1) + prior)
        gain = np.maximum(slope, 0.05)[:, None]
        own = ((seen * (known - gain * swing)).sum(axis=1) / per_well)[:, None]
    expected = own + gain * swing
    expected += _carried_over(seen * (known - expected), seen)
    columns = np.hstack([seen * (known - expected), seen])
    departures, weights = np.hsplit(neighbour_sums(xy, xy, columns, max(reach_m(xy) / 4, 1)), 2)
    local = departures / (weights + 0.5)
    return np.where(seen, heads_m, expected + local)


def _carried_over(departures: Array, seen: np.ndarray) -> Array:
    """Predict each departure from the well's own in the surveys before and after, as an AR(1)."""
    pairs = seen[:, 1:] & seen[:, :-1]
    earlier, later = departures[:, :-1][pairs], departures[:, 1:][pairs]
    memory = np.clip(2 * earlier @ later / (earlier @ earlier + later @ later + 1e-9), 0, 1)
    values, known = (np.pad(each, ((0, 0), (1, 1))) for each in (departures, seen))
    return (
        memory * (values[:, :-2] + values[:, 2:]) / (1 + memory**2 * (known[:, :-2] & known[:, 2:]))
    )


def stray_levels(heads_m: Array) -> np.ndarray:
    """Mark the levels that fit neither their well's other readings nor their survey's."""
    seen = np.isfinite(heads_m)
    rest = np.ma.masked_invalid(heads_m)
    for _pass in range(3):  # Tukey's median polish
        rest = rest - np.ma.median(rest, axis=1)[:, None]
        rest = rest - np.ma.median(rest, axis=0)
    size = abs(rest).filled(0)
    usual = 1.48 * np.maximum(np.ma.median(abs(rest), axis=1).filled(0), np.median(size[seen]))
    return (size > np.maximum(GROSS * usual, GROSS_M)[:, None]) & (seen.sum(axis=1) >= 3)[:, None]
