"""Drained soil as the linear reservoir of de Zeeuw and Hellinga."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from geodren.planning.drain_formulas.profile import Profile, arrays
from geodren.planning.root_zone.balance import RechargeBlock, RootZones
from geodren.spatial.raster.grid import Array

_SHAPE = 0.8  # the mean head over the midway head
_SEW_DEPTH_M = 0.3
_RATES_MM_DAY, _HALVINGS = (0.05, 200.0), 12


class Reservoirs(NamedTuple):
    """One for each of some design units, of which those that lack a value are left out."""

    units: np.ndarray
    parcel: np.ndarray
    mm_per_m: Array
    levels_mm: Array
    """The storage with the table at the target, at 30 cm and at the ground."""

    @classmethod
    @np.errstate(all="ignore")
    def of(cls, units: pd.DataFrame) -> "Reservoirs":
        soil, drain = Profile.of(arrays(units)), units["drain_depth_m"].to_numpy(float)
        kept = (soil.porosity > 0) & (soil.head_m > 0)
        size = 1000 * _SHAPE * soil.porosity
        levels = size * np.array([soil.head_m, drain - _SEW_DEPTH_M, drain])
        parcel = units["parcel"].to_numpy()[kept].astype(int)
        return cls(units.index[kept].to_numpy(), parcel, size[kept], levels[:, kept])

    def levels_in(self, block: RechargeBlock) -> Array:
        return np.ascontiguousarray(self.levels_mm[:, block.rows])


def rate_for_exceedance(units: pd.DataFrame, zones: RootZones, lateral_mm_day: Array) -> pd.Series:
    """Return the least steady rate whose drains keep each unit within `max_days_above_target`.

    Drains that carry q with the table at the target have a reaction factor of q over the storage
    there, whatever formula spaces them. It is 0 where any will do, and NaN where none.
    """
    from geodren.planning.recharge import kernels

    found = Reservoirs.of(units)
    allowed = units["max_days_above_target"][found.units].to_numpy() * zones.years
    rates = np.full(len(found.units), np.nan)

    def search(block: RechargeBlock) -> None:
        levels, lateral = found.levels_in(block), lateral_mm_day[found.parcel[block.rows]]
        low, high = (np.full(len(block.rows), end) for end in _RATES_MM_DAY)
        for _halving in range(_HALVINGS):
            trial = np.sqrt(low * high)
            days = kernels.days_above(
                block.recharge_mm, block.zone, lateral, trial / levels[0], levels
            )
            enough = days <= allowed[block.rows]
            low, high = np.where(enough, low, trial), np.where(enough, trial, high)
        needed = np.where(low > _RATES_MM_DAY[0], high, 0)
        rates[block.rows] = np.where(high < _RATES_MM_DAY[1], needed, np.nan)

    list(zones.each_block(found.parcel, search))
    return pd.Series(rates, found.units).reindex(units.index)
