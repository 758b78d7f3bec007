"""What drains at a given spacing can carry: the spacing formulas turned round."""

import numpy as np
import pandas as pd

from geodren.catalogue.fields import DESIGN_FIELDS, SOIL_FIELDS
from geodren.planning.drain_formulas.methods import TRANSIENT
from geodren.planning.drain_formulas.profile import Profile, arrays
from geodren.planning.drain_formulas.units import space_units
from geodren.spatial.raster.grid import Array

_HALVINGS, _SECANTS = 14, 4


def capacity_mm_day(units: pd.DataFrame) -> pd.Series:
    """Return the steady rate that drains at `design_spacing_m` carry with the table at the target.

    It is by the unit's own formula if that is a valid steady one, else by the one that suits it.
    """
    own = units["valid"].astype(bool) & ~units["formula"].isin(TRANSIENT)
    steady = units.assign(method=units["formula"].where(own, "auto"))
    low, high = (pd.Series(end, units.index) for end in (0.01, 1000.0))
    # Trials on a common ladder leave few distinct cases to solve.
    for _halving in range(_HALVINGS if len(units) else 0):
        trial = np.sqrt(low * high)
        enough = (
            space_units(steady.assign(drainage_rate_mm_day=trial))["spacing_m"]
            >= units["design_spacing_m"]
        )
        low, high = low.mask(enough, trial), high.where(enough, trial)
    # Rounding the spacing down cannot carry less than the rate that it was designed for.
    return np.fmax(low, units["drainage_rate_mm_day"].where(own))


@np.errstate(all="ignore")
def drainage_resistance(units: pd.DataFrame, spacing_m: Array) -> pd.DataFrame:
    """Return how each unit's soil resists the flow to drains at that spacing, by its own formula.

    `resistance_days` is the mean head above the drains over their discharge, and is infinite where
    no formula applies. `arch` is the share of the midway head that is lost in horizontal flow.
    That part is a parabola between the drains, and the rest is lost close to them.
    """
    given = units[[name for name in (*SOIL_FIELDS, *DESIGN_FIELDS) if name in units]]
    given = given.assign(design_spacing_m=spacing_m, drainage_rate_mm_day=np.nan)
    kind = given.groupby(list(given), dropna=False, sort=False).ngroup().to_numpy()
    distinct = given.iloc[np.unique(kind, return_index=True)[1]]
    capacity = _capacity_by_secants_mm_day(distinct)
    soil = Profile.of(arrays(distinct))
    midway = np.where(capacity > 0, 1000 * soil.head_m / capacity, np.inf)
    transmissivity = soil.transmissivity_m2_day(soil.head_m / 2)
    horizontal = distinct["design_spacing_m"].to_numpy() ** 2 / (8 * transmissivity)
    arch = np.clip(np.nan_to_num(horizontal / midway), 0, 1)
    found = {"resistance_days": midway * (1 - arch / 3), "arch": arch}
    return pd.DataFrame({name: values[kind] for name, values in found.items()}, units.index)


def _capacity_by_secants_mm_day(units: pd.DataFrame) -> Array:
    """Return `capacity_mm_day` in a few trials, for a design that is tried again and again.

    The spacing goes as a power of the rate: −½ for horizontal flow, and −1 for radial flow.
    """
    wanted, rate = units["design_spacing_m"].to_numpy(float), np.ones(len(units))
    first = space_units(units.assign(drainage_rate_mm_day=rate))
    own = first["valid"].astype(bool) & ~first["formula"].isin(TRANSIENT)
    steady = units.assign(method=first["formula"].where(own, "auto"))
    last_rate, last_spacing = rate * np.nan, rate * np.nan
    for _trial in range(_SECANTS if len(units) else 0):
        spacing = space_units(steady.assign(drainage_rate_mm_day=rate))["spacing_m"].to_numpy(float)
        power = np.nan_to_num(np.log(last_spacing / spacing) / np.log(rate / last_rate), nan=0.6)
        # A rate with no spacing is too high, unless none has one.
        solved = np.isfinite(spacing)
        step = np.where(
            solved, (spacing / wanted) ** (1 / np.clip(power, 0.45, 2)), np.sqrt(last_rate / rate)
        )
        last_rate, last_spacing = np.where(solved, [rate, spacing], [last_rate, last_spacing])
        rate = rate * np.nan_to_num(step, nan=0.2)
    return np.where(np.isfinite(last_spacing), rate, 0)
