"""One unit's water table between two drains, by Boussinesq and by Richards."""

from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from geodren import formulas
from geodren._errors import InputError
from geodren._language import _, listed
from geodren.planning.drain_formulas import methods
from geodren.planning.drain_formulas.profile import CURVE_FIELDS, Profile, arrays, has_curve
from geodren.spatial.raster.grid import Array

_TIMES = np.array([0, 0.1, 0.25, 0.5, 1])


class Fall(NamedTuple):
    spacing_m: float
    days: Array
    distance_m: Array
    """From the drain to midway."""
    depth_m: Array
    """By time and distance."""


def spacing_of(unit: pd.DataFrame) -> float:
    return float(unit["design_spacing_m"].fillna(unit["spacing_m"]).iloc[0])


@np.errstate(all="ignore")
def falling_table(unit: pd.DataFrame) -> Fall:
    """Return the required fall, else the recession from the target once the recharge stops.

    With no storage given, it is the steady water table alone.
    """
    values, spacing = arrays(unit), spacing_of(unit)
    soil, drain = Profile.of(values), values["drain_depth_m"][0]
    if unit["formula"].iloc[0] != "boussinesq":
        values["drain_conductance"] = values["drain_conductance"] * np.nan
    if not (soil.porosity[0] > 0):
        distance = np.linspace(0, spacing / 2, 65)
        head = soil.head_m[0] * np.sqrt(1 - (1 - 2 * distance / spacing) ** 2)
        return Fall(spacing, np.zeros(1), distance, drain - head[None])

    shape: Any = "flat"
    days = values["drawdown_days"][0]
    if not (soil.initial_head_m[0] > soil.head_m[0] and days > 0):
        soil, shape = soil._replace(initial_head_m=soil.head_m), "quartic"
        rate = np.nan_to_num(soil.rate_m_day[0], nan=0.002)
        days = float(f"{soil.porosity[0] * soil.head_m[0] / rate:.1g}")
    given = methods.boussinesq_arguments(soil, values)
    del given["final_head_m"]
    found = formulas.boussinesq_water_table(
        **given | {"time_days": days * _TIMES}, spacing_m=spacing, initial_shape=shape
    )
    return Fall(spacing, days * _TIMES, found.distance_m[0], drain - found.head_m[0])


@np.errstate(all="ignore")
def richards_depths_m(unit: pd.DataFrame) -> pd.DataFrame:
    """Return the midway depth through the required fall, by Richards and by Boussinesq."""
    row, values = unit.iloc[0], arrays(unit)
    needed = (*CURVE_FIELDS, "initial_depth_m", "drawdown_days")
    if lacking := [n for n in needed if pd.isna(row[n])]:
        raise InputError(
            _(
                "The Richards check needs {fields}. Add them to the district.",
                fields=listed(lacking),
            )
        )
    soil = Profile.of(values)
    if (
        np.isfinite(soil.interface_m[0])
        or pd.notna(row["ditch_bottom_width_m"])
        or not has_curve(values)[0]
    ):
        raise InputError(_("The Richards check is for pipes in a uniform soil only."))
    fall = falling_table(unit.assign(drain_conductance=np.nan))
    found = formulas.richards_section(
        **{name: float(row[name]) for name in (*CURVE_FIELDS, "drain_depth_m", "initial_depth_m")},
        residual_water_content=float(np.nan_to_num(row["residual_water_content"])),
        conductivity_m_day=float(soil.upper_k[0]),
        drain_radius_m=float(soil.perimeter_m[0] / np.pi),
        thickness_m=float(soil.thickness_m[0]),
        spacing_m=fall.spacing_m,
        time_days=fall.days[1:],
    )
    if np.isnan(found.water_table_depth_m).all():
        raise InputError(_("The Richards check has no solution: the pipe must clear the barrier."))
    columns = {"richards": found.water_table_depth_m, "boussinesq": fall.depth_m[1:, -1]}
    return pd.DataFrame(columns | {"days": fall.days[1:]})
