"""What the forecast tells its reader."""

import numpy as np
import pandas as pd

from geodren._language import _
from geodren.inputs.district import District
from geodren.planning.flow_model.works import Simulation
from geodren.planning.forecast.drains import PlannedDrains
from geodren.planning.need import Need
from geodren.planning.spacing import Spacing
from geodren.planning.step import Findings
from geodren.remarks import Notes, Remarks
from geodren.spatial.raster.grid import Array

_NOTICED_SHARE = 0.05  # of a parcel's wet land
_MUCH_EVAPORATION, _MUCH_SEEPAGE = 1 / 3, 0.2


def report_shortfalls(
    district: District,
    earlier: Findings,
    forecast: pd.DataFrame,
    shortfalls: pd.DataFrame,
    remarks: Remarks,
) -> np.ndarray:
    """Say where the drains leave land wet, and return each parcel's note."""
    today, spacing = earlier[Need].parcels, earlier[Spacing].parcels
    share, notes = forecast["wet_fraction_with_drains"], Notes(len(forecast))
    left_ha = share * today["wet_area_ha"] / today["wet_fraction"]
    failing = shortfalls["head_ratio"].notna() & (share > _NOTICED_SHARE * today["wet_fraction"])
    stated = failing & shortfalls["short"] & district.parcels["drainage_rate_mm_day"].notna()
    for_salt = failing & ~shortfalls["short"] & today["need_reason"].isin(["salinity", "both"])
    others = failing & shortfalls["short"] & ~stated

    rounding = (spacing["spacing_m"] / spacing["design_spacing_m"]) ** 2
    needed = spacing["drainage_rate_mm_day"] * rounding * shortfalls["head_ratio"]
    notes.add(
        stated,
        (
            _(
                "The stated rate falls short: {area:.1f} ha stay wet in the forecast. It takes at "
                "least {rate:.1f} mm/day.",
                area=area,
                rate=rate,
            )
            for area, rate in zip(left_ha[stated], needed[stated], strict=True)
        ),
    )
    notes.add(
        others,
        (
            _("In the forecast {area:.1f} ha stay wet with these drains.", area=a)
            for a in left_ha[others]
        ),
    )
    notes.add(for_salt, _("In the forecast the water stays above the critical depth for salt."))
    if stated.any():
        remarks.warn_first(
            _(
                "On {count:,} of the parcels the stated drainage rate falls short, and {area:,.1f} "
                "ha stay wet in the forecast. Their notes give the rate that they need. Remove "
                "drainage_rate_mm_day to have it derived.",
                count=stated.sum(),
                area=left_ha[stated].sum(),
            )
        )
    if others.any():
        remarks.warn(
            _(
                "On {count:,} of the parcels with new drains, {area:,.1f} ha stay wet in the "
                "forecast. Closer laterals would do little there: consider deeper drains, "
                "levelling the hollows, or lining the canals.",
                count=others.sum(),
                area=left_ha[others].sum(),
            )
        )
    if for_salt.any():
        remarks.warn(
            _(
                "On {count:,} of the parcels the drains hold the target for roots, but {area:,.1f} "
                "ha stay above the critical depth for salt in the design condition.",
                count=for_salt.sum(),
                area=left_ha[for_salt].sum(),
            )
        )
    return notes.texts


def interceptor_notes(flow_m3_day: Array) -> np.ndarray:
    notes = Notes(len(flow_m3_day))
    notes.add(
        flow_m3_day > 0,
        (
            _(
                "An interceptor along its edge takes {flow:,.0f} m³/day, with less pipe than "
                "closer laterals would need.",
                flow=flow,
            )
            for flow in flow_m3_day[flow_m3_day > 0]
        ),
    )
    return notes.texts


def report_induced_seepage(induced_m3_day: float, drained_m3_day: float, remarks: Remarks) -> None:
    if induced_m3_day > _MUCH_SEEPAGE * drained_m3_day > 0:
        remarks.warn(
            _(
                "The drains make the canals lose {flow:,.0f} m³/day more than today, which is "
                "{share:.0%} of their own flow. Weigh that water against lining the canals.",
                flow=induced_m3_day,
                share=induced_m3_day / drained_m3_day,
            )
        )


def report_funded(funded: pd.DataFrame, area_ha: pd.Series, remarks: Remarks) -> None:
    alone, together = (
        (funded[f"wet_fraction_with_{works}"] * area_ha).sum()
        for works in ("funded_drains", "drains")
    )
    if alone - together > 0.01 * area_ha.sum():
        remarks.warn(
            _(
                "If only the parcels within the budget are drained, {alone:,.1f} ha of them stay "
                "wet, against {together:,.1f} ha with the whole plan, because water comes in from "
                "their undrained neighbours.",
                alone=alone,
                together=together,
            )
        )


def report_evaporation(drains: PlannedDrains, drained: Simulation, remarks: Remarks) -> float:
    """Return the share of the drained land's upward and piped outflow that evaporates."""
    cells = np.unique(drains.exchange.cell)
    risen, piped = (
        -drained.inflows_m3_day(part)[:, cells].sum() for part in ("evaporation", "new_drains")
    )
    if risen + piped <= 0:
        return np.nan
    share = float(risen / (risen + piped))
    (remarks.warn if share > _MUCH_EVAPORATION else remarks.assume)(
        _(
            "On the drained land {share:.0%} of the water that leaves the water table by drains or "
            "evaporation still evaporates, and leaves its salt in the soil. Deeper drains take "
            "more of it.",
            share=share,
        )
    )
    return share
