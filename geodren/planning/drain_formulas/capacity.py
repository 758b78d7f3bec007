"""What drains at a given spacing can carry: the spacing formulas turned round."""

import numpy as np
import pandas as pd

from geodren.planning.drain_formulas.methods import TRANSIENT
from geodren.planning.drain_formulas.units import space_units

_HALVINGS = 14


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
