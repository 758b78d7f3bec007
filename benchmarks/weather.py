"""Thirty years of invented daily weather over 50,000 parcels, against a plain NumPy loop.

Usage: python -m benchmarks.weather
"""

import time
import tracemalloc
from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd

from geodren.planning.discharge.drained import simulate_drains
from geodren.planning.recharge.reservoir import rate_for_exceedance
from geodren.planning.root_zone.balance import RootZones
from geodren.planning.root_zone.runoff import InfiltrationModel

PARCELS, PEER_DAYS = 50_000, 1000


def invent(count: int, *, all_different: bool) -> tuple[RootZones, pd.DataFrame]:
    random, dates = np.random.default_rng(0), pd.date_range("1991", "2020-12-31")
    rain = random.gamma(0.7, 12, len(dates)) * (random.random(len(dates)) < 0.3)
    et = 3 - 2 * np.cos(dates.day_of_year.to_numpy() / 58.1)
    weather = pd.DataFrame({"rain_mm": rain, "et_mm": et, "month_et_mm": et}, dates)
    surfaces = [InfiltrationModel("curve_number", (number,)) for number in range(70, 90)]
    loss = random.uniform(0.2, 0.6, count) if all_different else np.full(count, 0.4)
    supply = np.tile(5.0 * (abs(np.arange(12) - 6) < 3), (count, 1))
    kinds, deficit = random.integers(20, size=count), np.full(count, 100.0)
    zones = RootZones(weather, 6, surfaces, kinds, np.ones((count, 12)), supply, loss, deficit)
    units = pd.DataFrame({"parcel": range(count), "k_m_day": random.choice([0.3, 0.8, 2], count)})
    return zones, units.assign(
        **{"barrier_depth_m": 6, "drain_depth_m": 1.8, "target_depth_m": 1, "wet_area_ha": 2},
        **{"drain_radius_m": 0.05, "method": "auto", "formula": "hooghoudt", "valid": True},
        drainable_porosity=random.choice([0.04, 0.07, 0.1], count),
        design_spacing_m=5 * random.integers(4, 20, count),
        drainage_rate_mm_day=np.nan,
        max_days_above_target=10,
    )


def plain_loop(zones: RootZones) -> np.ndarray:
    """Step a deficit and a reservoir for all parcels at once, with no runoff or irrigation."""
    deficit, storage, above = np.zeros((3, PARCELS))
    kept = np.exp(-zones.loss)
    for rain, et in zones.weather[["rain_mm", "et_mm"]].to_numpy()[:PEER_DAYS]:
        short = deficit + et - rain
        deficit = np.clip(short, 0, 100)
        storage = np.clip(storage * kept + np.maximum(-short, 0) * (1 - kept) / zones.loss, 0, 90)
        above += storage > 40
    return above


def measured(work: Callable[..., Any], *arguments: Any) -> tuple[float, float]:
    tracemalloc.start()
    start = time.perf_counter()
    work(*arguments)
    seconds, peak = time.perf_counter() - start, tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return seconds, peak / 1e6


def main() -> None:
    for count, different in ((10, False), (PARCELS, False), (PARCELS, True)):  # the first compiles
        zones, units = invent(count, all_different=different)
        lateral, outlets = np.linspace(-1, 1, count), np.arange(count) % 20
        found = {
            "root zones": measured(zones.totals),
            "water tables and outlets": measured(
                simulate_drains, units, zones, lateral, outlets, 5
            ),
            "design by exceedance": measured(rate_for_exceedance, units, zones, lateral),
        }
        if count == PARCELS:
            peer = measured(plain_loop, zones)[0] * len(zones.weather) / PEER_DAYS
            print(f"{'Every parcel its own' if different else '20 kinds of'} root zone")
            print(f"  one pass of a plain NumPy loop, scaled from {PEER_DAYS} days: {peer:.1f} s")
            for name, (seconds, megabytes) in found.items():
                print(f"  {name}: {seconds:.1f} s, {seconds / peer:.2f} of it, {megabytes:.0f} MB")
    print(f"One array of days × parcels would be {8 * PARCELS * len(zones.weather) / 1e6:.0f} MB")


if __name__ == "__main__":
    main()
