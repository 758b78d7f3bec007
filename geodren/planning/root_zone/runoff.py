"""How much of the rain runs off each parcel."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from geodren import formulas
from geodren._language import _, listed
from geodren.catalogue.infiltration import CURVE_NUMBERS, GREEN_AMPT
from geodren.remarks import Remarks
from geodren.spatial.raster.grid import Array

_PARAMETERS = {
    "curve_number": ("curve_number",),
    "green_ampt": ("texture",),
    "horton": ("initial_rate_mm_h", "final_rate_mm_h", "decay_per_h"),
    "holtan": ("topsoil_storage_mm", "final_rate_mm_h", "cover_factor"),
}
_HALF_FULL = 0.5
_GROWING_ET_MM = 2.0


@dataclass(frozen=True)
class InfiltrationModel:
    """An infiltration model with its parameters. With no model, all rain soaks in."""

    model: str = ""
    values: tuple[Any, ...] = ()

    def storm_mm(self, rain_mm: Array, step_h: float) -> Array:
        """Return the runoff of each step of a storm; the steps are the last axis."""
        if self.model == "curve_number":
            number = self.values[0]
            return formulas.curve_number_runoff_mm(
                rain_mm=rain_mm, curve_number=number, hyetograph=True
            )
        storm: dict[str, Any] = {"rain_mm": rain_mm, "step_h": step_h}
        if self.model == "green_ampt":
            soil = GREEN_AMPT.get(self.values[0], GREEN_AMPT["silt loam"])._asdict()
            found = formulas.green_ampt_infiltration(**storm, **soil, initial_saturation=_HALF_FULL)
        elif self.model == "horton":
            given = dict(zip(_PARAMETERS["horton"], self.values, strict=True))
            found = formulas.horton_infiltration(**storm, **given)
        elif self.model == "holtan":
            room, final, cover = self.values
            found = formulas.holtan_infiltration(
                **storm, storage_mm=room, final_rate_mm_h=final, cover_factor=cover
            )
        else:
            return np.zeros_like(rain_mm)
        return found.runoff_mm

    def daily_mm(self, weather: pd.DataFrame, storm_h: float) -> Array:
        rain = weather["rain_mm"].to_numpy()
        runoff, wet = np.zeros(len(rain)), rain > 0
        if self.model != "curve_number":
            runoff[wet] = self.storm_mm(rain[wet, None], storm_h)[:, 0]
            return runoff
        before = np.convolve(rain, [0, 1, 1, 1, 1, 1])[: len(rain)][wet]
        dormant, growing = (
            formulas.antecedent_curve_number(
                curve_number=self.values[0], antecedent_rain_mm=before, season=season
            )
            for season in ("dormant", "growing")
        )
        number = np.where(weather["month_et_mm"].to_numpy()[wet] < _GROWING_ET_MM, dormant, growing)
        runoff[wet] = formulas.curve_number_runoff_mm(rain_mm=rain[wet], curve_number=number)
        return runoff


def surfaces(
    rain: pd.DataFrame, texture: pd.Series, storm_h: float, remarks: Remarks
) -> tuple[list[InfiltrationModel], np.ndarray]:
    """Return the distinct surfaces, and which of them each parcel has."""
    tabled = [
        CURVE_NUMBERS[cover][group.upper()]
        if cover in CURVE_NUMBERS and isinstance(group, str)
        else np.nan
        for cover, group in zip(rain["cover"], rain["soil_group"], strict=True)
    ]
    rain = rain.assign(texture=texture, curve_number=rain["curve_number"].fillna(pd.Series(tabled)))
    found, which = [InfiltrationModel()], np.zeros(len(rain), int)
    for model, parcels in rain.groupby("infiltration"):
        needs = list(_PARAMETERS[model])
        usable = parcels[needs].notna().all(axis=1)
        if model == "horton":
            usable &= parcels["initial_rate_mm_h"] >= parcels["final_rate_mm_h"]
        for values, same in parcels[usable].groupby(needs):
            which[same.index] = len(found)
            found.append(InfiltrationModel(model, values))
        if not usable.all():
            remarks.warn(
                _(
                    "On {count:,} parcels no rain runs off, because the model '{model}' lacks "
                    "sound values of: {keys}. See [rain] in the manual.",
                    count=(~usable).sum(),
                    model=model,
                    keys=listed(needs),
                )
            )
        if model != "curve_number" and usable.any():
            remarks.assume(_("A day's rain falls evenly within {hours:g} hours.", hours=storm_h))
        if model == "green_ampt" and usable.any():
            remarks.assume(
                _(
                    "Green-Ampt takes the typical values of each texture, silt as silt loam, and "
                    "pores that start half full."
                )
            )
    return found, which
