"""Each parcel's water table through the record, with drains at its design spacing."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from geodren.planning.drain_formulas.capacity import capacity_mm_day
from geodren.planning.recharge.reservoir import Reservoirs
from geodren.planning.root_zone.balance import RechargeBlock, RootZones, in_design_year
from geodren.spatial.raster.grid import Array

_M3_S_PER_MM_HA = 1 / 8640


@dataclass(frozen=True, eq=False)
class Drained:
    """By parcel, and NaN where none was simulated. Depths of water are a year's."""

    wetness: pd.DataFrame
    capacity_mm_day: Array
    """What the drains carry with the table at the target."""
    area_ha: Array
    discharge_mm: Array
    overflow_mm: Array
    unmet_loss_mm: Array
    """Natural drainage that found the table already at drain level."""
    stored_mm: Array
    outlets_m3_s: Array
    """By group and day."""


def simulate_drains(
    designed: pd.DataFrame,
    zones: RootZones,
    lateral_mm_day: Array,
    group: np.ndarray,
    return_period_years: float,
) -> Drained:
    """`designed` has the unit that sets each parcel's spacing, at its design spacing and wet area.

    `group` numbers the parcels whose discharge is to be added.
    """
    from geodren.planning.recharge import kernels

    capacity = capacity_mm_day(designed)
    designed = designed[capacity > 0]
    found, count = Reservoirs.of(designed), len(lateral_mm_day)
    capacity, area = (
        capacity[found.units].to_numpy(),
        designed["wet_area_ha"][found.units].to_numpy(),
    )
    days = len(zones.weather)
    values = np.full((10, count), np.nan)
    values[4, found.parcel], values[5, found.parcel] = capacity, area

    def run(block: RechargeBlock) -> tuple[np.ndarray, Array]:
        at, levels = found.parcel[block.rows], found.levels_in(block)
        discharge, yearly, totals = kernels.water_table(
            block.recharge_mm,
            block.zone,
            lateral_mm_day[at],
            capacity[block.rows] / levels[0],
            levels,
        )
        yearly[1] *= 100 / found.mm_per_m[block.rows]
        values[:2, at] = yearly.sum(axis=1) / zones.years
        values[2:4, at] = in_design_year(yearly.swapaxes(1, 2), return_period_years)
        values[6, at] = discharge.sum(axis=0, dtype=float) / zones.years
        values[7:, at] = totals / zones.years
        outlets = np.unique(group[at])
        shares = (group[at] == outlets[:, None]) * area[block.rows] * _M3_S_PER_MM_HA
        return outlets, shares.astype(np.float32) @ discharge.T

    flows = np.zeros((group.max() + 1, days))
    for outlets, flow in zones.each_block(found.parcel, run):
        flows[outlets] += flow
    names = [
        "days_above_target",
        "drained_sew30_cm_days",
        "design_year_days_above_target",
        "design_year_sew30_cm_days",
    ]
    wetness = pd.DataFrame(values[:4].T, columns=names)
    capacity, area, discharge, overflow, unmet, stored = values[4:]
    return Drained(
        wetness, capacity, area, discharge, overflow, unmet, stored, np.maximum(flows, 0)
    )
