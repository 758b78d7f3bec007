"""Day-by-day loops over the drained soil of a block of parcels.

Days are the first axis, depths are in mm, and the record is of whole years.
"""

import numpy as np
from numba import njit


@njit(cache=True, nogil=True)
def water_table(
    recharge: np.ndarray,
    zone: np.ndarray,
    lateral: np.ndarray,
    alpha: np.ndarray,
    levels: np.ndarray,
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Step de Zeeuw and Hellinga's reservoir between drain level and the ground.

    `zone` is each parcel's column of `recharge`. `levels` holds the storage at the target, at 30 cm
    and at the ground. Returns the daily discharge; by year the days above the target and the sum of
    storage above 30 cm; and in all the overflow, the loss that went unmet, and the water stored.
    """
    days, count = len(recharge), len(zone)
    kept = np.exp(-alpha)
    gain = (1 - kept) / alpha
    discharge = np.empty((days, count), np.float32)
    yearly, totals = np.zeros((2, days // 365, count)), np.zeros((3, count))
    storage, inflow = np.zeros(count), np.empty(count)
    for step in range(-365, days):
        day = step + 365 if step < 0 else step
        if step == 0:
            yearly[:] = 0
            totals[:] = 0
        for p in range(count):
            inflow[p] = recharge[day, zone[p]] + lateral[p]
        year = day * (days // 365) // days
        above, excess = yearly[0, year], yearly[1, year]
        for p in range(count):
            free = storage[p] * kept[p] + inflow[p] * gain[p]
            held = min(max(free, 0.0), levels[2, p])
            # Where a bound cuts the step short, the inflow is cut to what just reaches it.
            refused = (free - held) / gain[p]
            discharge[day, p] = inflow[p] - refused - (held - storage[p])
            totals[0, p] += max(refused, 0.0)
            totals[1, p] += max(-refused, 0.0)
            totals[2, p] += held - storage[p]
            above[p] += held > levels[0, p]
            excess[p] += max(held - levels[1, p], 0.0)
            storage[p] = held
    return discharge, yearly, totals


@njit(cache=True, nogil=True)
def days_above(
    recharge: np.ndarray,
    zone: np.ndarray,
    lateral: np.ndarray,
    alpha: np.ndarray,
    levels: np.ndarray,
) -> np.ndarray:
    """Return only the days above the target of `water_table`, several times sooner."""
    days, count = len(recharge), len(zone)
    kept = np.exp(-alpha)
    gain = (1 - kept) / alpha
    target, ground = levels[0], levels[2]
    storage, inflow, above = np.zeros(count), np.empty(count), np.zeros(count)
    for step in range(-365, days):
        today = recharge[step + 365 if step < 0 else step]
        if step == 0:
            above[:] = 0
        for p in range(count):
            inflow[p] = today[zone[p]]
        for p in range(count):
            free = storage[p] * kept[p] + (inflow[p] + lateral[p]) * gain[p]
            storage[p] = min(max(free, 0.0), ground[p])
            above[p] += storage[p] > target[p]
    return above
