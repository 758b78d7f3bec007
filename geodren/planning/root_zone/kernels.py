"""Day-by-day loops over a block of parcels. Days are the first axis, and depths are in mm.

The record is of whole years.
"""

import numpy as np
from numba import njit

WINDOW_DAYS = 30
IRRIGATED_DEFICIT = 0.25  # watered at half its greatest deficit, the soil averages a quarter


@njit(cache=True, nogil=True)
def root_zone(
    soaked: np.ndarray,
    demand: np.ndarray,
    month: np.ndarray,
    crop_factor: np.ndarray,
    supply: np.ndarray,
    loss: np.ndarray,
    limit: np.ndarray,
) -> tuple[np.ndarray, np.ndarray, np.ndarray, np.ndarray]:
    """Follow the deficit, after a year of warm-up.

    `crop_factor` and `supply`, the most net irrigation of a day, go by month. `loss` is the
    percolation for each mm of that. Returns the daily recharge; by month the net irrigation, rain's
    recharge, and the demand met and unmet; each year's wettest mean; and the water stored.
    """
    days, count = soaked.shape
    recharge, from_rain = np.zeros((days, count)), np.zeros((days, count))
    monthly, wettest = np.zeros((4, 12, count)), np.zeros((days // 365, count))
    deficit, window, stored = np.zeros(count), np.zeros(count), np.zeros(count)
    for step in range(-365, days):
        day = step + 365 if step < 0 else step
        m, year = month[day], day * (days // 365) // days
        for p in range(count):
            use = demand[day] * crop_factor[m, p]
            short = deficit[p] + use - soaked[day, p]
            net = min(max(short - IRRIGATED_DEFICIT * limit[p], 0.0), supply[m, p])
            excess, unmet = max(-short, 0.0), max(short - net - limit[p], 0.0)
            before, deficit[p] = deficit[p], short - net + excess - unmet
            if step >= 0:
                stored[p] += before - deficit[p]
                recharge[day, p], from_rain[day, p] = excess + net * loss[p], excess
                monthly[0, m, p] += net
                monthly[1, m, p] += excess
                monthly[2, m, p] += use - unmet
                monthly[3, m, p] += unmet
                window[p] += excess - (from_rain[day - WINDOW_DAYS, p] if day >= WINDOW_DAYS else 0)
                wettest[year, p] = max(wettest[year, p], window[p])
    return recharge, monthly, wettest / WINDOW_DAYS, stored
