"""The matrix of interference between wells, and drawdown through time."""

from dataclasses import replace
from itertools import chain

import numpy as np
import pandas as pd

from geodren._language import _
from geodren.inputs.district import District
from geodren.inputs.layers.wells import coordinates
from geodren.planning.pumping.response import Histories, tabulate, true_drawdown_m
from geodren.planning.pumping.well_field import WellField
from geodren.remarks import Remarks
from geodren.spatial.raster.grid import Array

MOST_ROWS = 40_000
_MOST_OBSERVED = 500
_FEWEST_TIMES, _MOST_TIMES = 8, 120


def between_wells(
    district: District, field: WellField, names: pd.Series, remarks: Remarks
) -> pd.DataFrame:
    """Return what each well does to each, in rows that add up to the drawdown in the well."""
    aquifer, count = district.pumping.aquifer, len(names)
    kept = count if count**2 <= MOST_ROWS else max(MOST_ROWS // count - 1, 2)
    sources, parts, rests, done = [], [], [], 0
    for matrix in field.rows(field.xy):
        own = np.arange(len(matrix)), done + np.arange(len(matrix))
        done += len(matrix)
        alone, total = true_drawdown_m(aquifer, matrix[own]), matrix.sum(axis=1)
        others = total - matrix[own]
        # In an unconfined aquifer, the others share what the thinning adds.
        matrix *= ((true_drawdown_m(aquifer, total) - alone) / np.maximum(others, 1e-12))[:, None]
        matrix[own] = np.inf
        largest = np.sort(np.argpartition(-matrix, kept - 1, axis=1)[:, :kept], axis=1)
        matrix[own] = alone
        sources.append(largest)
        parts.append(np.take_along_axis(matrix, largest, axis=1))
        rests.append(matrix.sum(axis=1) - parts[-1].sum(axis=1))
    well, source = np.repeat(np.arange(count), kept), np.vstack(sources).ravel()
    table = pd.DataFrame(
        {
            "well_id": names.to_numpy()[well],
            "source_well_id": names.to_numpy()[source],
            "distance_m": np.hypot(*(field.xy[well] - field.xy[source]).T),
            "drawdown_m": np.vstack(parts).ravel(),
        },
        index=well,
    )
    if kept == count:
        return table
    remarks.assume(
        _(
            "Table well_interference keeps each well's {count} largest terms, and sums the rest.",
            count=kept,
        )
    )
    rest = {"well_id": names.to_numpy(), "drawdown_m": np.concatenate(rests)}
    rest["note"] = _("All the other wells together.")
    return pd.concat([table, pd.DataFrame(rest)]).sort_index(kind="stable")


def through_time(
    district: District, field: WellField, names: pd.Series, histories: Histories, remarks: Remarks
) -> tuple[pd.DataFrame, tuple[WellField, ...]]:
    """Return the series at the wells, and the field at those of its times that may hold a peak."""
    aquifer, observed = district.pumping.aquifer, district.wells[district.wells.geometry.notna()]
    if len(observed) > _MOST_OBSERVED:
        deepest = np.argsort(-field.total(coordinates(observed)), kind="stable")[:_MOST_OBSERVED]
        observed = observed.iloc[np.sort(deepest)]
        remarks.assume(
            _(
                "Table drawdown_series keeps the {count} observation wells with most drawdown.",
                count=_MOST_OBSERVED,
            )
        )
    xy = np.vstack([field.xy, coordinates(observed)])
    room = int(np.clip(MOST_ROWS // len(xy), _FEWEST_TIMES, _MOST_TIMES))
    times = _times(histories, aquifer.pumping_days or 0, room, remarks)
    curves = tabulate(aquifer, histories, times[:-1])
    series = []
    peaks: list[WellField] = []
    for each in chain(curves, [field.curves]):
        now = replace(field, curves=each)
        series.append(now.total(xy))
        peaks = [*(earlier for earlier in peaks if not each.exceed(earlier.curves)), now]
    linear = np.array(series).T
    rates = np.full(linear.shape, np.nan)
    rates[: len(names)] = np.array([histories.rates_before(time) for time in times]).T
    kinds = np.repeat(["pumping", "observation"], [len(names), len(observed)])
    table = {
        "well_id": np.repeat(np.append(names, observed["well_id"]), len(times)),
        "well_kind": np.repeat(kinds, len(times)),
        "time_days": np.tile(times, len(xy)),
        "rate_m3_day": rates.ravel(),
        "drawdown_m": true_drawdown_m(aquifer, linear).ravel(),
    }
    return pd.DataFrame(table), tuple(peaks)


def _times(histories: Histories, days: float, room: int, remarks: Remarks) -> Array:
    """Return an even run of times, a few early ones, and those at which a rate changes."""
    even = days * np.linspace(0, 1, min(room // 2, 20) + 1)[1:]
    early = days * np.array([0.01, 0.001, 0.003, 0.03, 0.0001])[: room // 8]
    later = histories.day > 0
    moments, moment = np.unique(histories.day[later].round(9), return_inverse=True)
    free = room - len(even) - len(early)
    if len(moments) > free:
        # Drawdown peaks where a rate is cut, and more so the larger and the later the cut.
        sizes = np.bincount(histories.pattern, histories.scale, histories.patterns)
        cuts = np.bincount(moment, np.maximum(-histories.change * sizes[histories.owner], 0)[later])
        remarks.assume(
            _(
                "Table drawdown_series and peak_drawdown_m look at {count} of the {total} times at "
                "which a rate changes: the largest and latest cuts.",
                count=free,
                total=len(moments),
            )
        )
        moments = moments[np.argsort(cuts, kind="stable")[-free:]]
    times = np.unique(np.concatenate([even, early, moments]).round(9))
    return np.append(times[times < days - 1e-9], days)
