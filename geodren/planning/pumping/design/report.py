"""What the plan says of the proposed wells."""

from typing import Any

import geopandas as gpd
import numpy as np

from geodren._language import _
from geodren.catalogue.fields import FIELDS
from geodren.inputs.district import District
from geodren.planning.flow_model.works import Simulation
from geodren.planning.pumping.design.long_run import LongRun
from geodren.planning.pumping.design.parts import WellDraft
from geodren.planning.pumping.limits import Limits
from geodren.remarks import Remarks

_WIDE_GAP = 0.5
_NOTABLE_INFLOW = 0.1  # of the pumping


def report_formulas(
    district: District, pumping_m3_day: float, recharge_m3_day: float | None, remarks: Remarks
) -> dict[str, Any]:
    """Describe a design that no flow model has checked. `recharge_m3_day` is the parcels'."""
    remarks.assume(
        _(
            "Proposed wells add a downward flow that carries each parcel's drainage rate, all over "
            "its wet zones. They pump without a stop."
        )
        if district.pumping.aquifer.resistance_days
        else _(
            "Proposed wells lower the water table to its target all over the parcels' wet zones. "
            "They pump without a stop, and recharge stays as it was."
        )
    )
    if recharge_m3_day is not None and pumping_m3_day > recharge_m3_day:
        remarks.warn(
            _(
                "The proposed wells pump {pumping:,.0f} m³/day, and the parcels' recharge is only "
                "{recharge:,.0f}. Unless other water feeds the aquifer, they would deplete it. No "
                "flow model has checked them.",
                pumping=pumping_m3_day,
                recharge=recharge_m3_day,
            )
        )
    return {"checked_in_flow_model": False} | _over_recharge(pumping_m3_day, recharge_m3_day)


def report_long_run(
    district: District, model: LongRun, pumped: Simulation, pumping_m3_day: float, remarks: Remarks
) -> dict[str, Any]:
    supply = model.supply
    remarks.assume(
        _(
            "Proposed wells pump all year, at rates set in the flow model. They take "
            "{pumping:,.0f} m³/day of the {limit:,.0f} that they may: a low estimate of the "
            "recharge and the canals' losses, less what is already taken.",
            pumping=pumping_m3_day,
            limit=supply.limit_m3_day,
        )
    )
    if district.pumping.aquifer.pumping_days:
        remarks.assume(
            _("Proposed wells are designed for the long run, and not for aquifer.pumping_days.")
        )
    across = pumped.inflows_m3_day("edges") - model.before.inflows_m3_day("edges")
    share = float(across.mean(axis=0).sum() / pumping_m3_day) if pumping_m3_day else 0.0
    if share > _NOTABLE_INFLOW:
        remarks.assume(
            _(
                "In the flow model, {share:.0%} of the proposed wells' water comes across its "
                "edges. If the aquifer ends there, levels will fall further than forecast, and "
                "lower rates will do.",
                share=share,
            )
        )
    return {
        "checked_in_flow_model": True,
        **_over_recharge(pumping_m3_day, supply.recharge_m3_day),
        "canal_loss_m3_day": supply.canal_loss_m3_day,
        "pumping_limit_m3_day": supply.limit_m3_day,
        "from_edges_fraction": share,
        "water_balance_m3_year": pumped.balance_m3_year(),
    }


def _over_recharge(pumping_m3_day: float, recharge_m3_day: float | None) -> dict[str, Any]:
    return {
        "recharge_m3_day": recharge_m3_day,
        "pumping_over_recharge": pumping_m3_day / recharge_m3_day if recharge_m3_day else None,
    }


def report_design(
    limits: Limits,
    draft: WellDraft,
    unserved: gpd.GeoDataFrame,
    remarks: Remarks,
) -> dict[str, Any]:
    count = len(draft.xy)
    gap = 1 - draft.fewest / count if count else 0.0
    if limits.bank_strip_m and "river" in unserved["unserved_reason"].to_numpy():
        remarks.assume(
            _(
                "No well is proposed for the sake of land within {width:g} m of a river "
                "(well_design.bank_strip_m), since it would mostly pump the river.",
                width=limits.bank_strip_m,
            )
        )
    if gap > _WIDE_GAP:
        remarks.warn(
            _(
                "The design has {count} wells, over twice its lower bound of {fewest}, so it may "
                "be far from the best. Wells that crowd each other do this: raise max_drawdown_m, "
                "exclude less land, or use drains.",
                count=count,
                fewest=draft.fewest,
            )
        )
    elif gap:
        remarks.assume(
            _(
                "The design has {count} wells. It is the best found; no choice among its sites can "
                "have under {fewest}.",
                count=count,
                fewest=draft.fewest,
            )
        )
    if draft.parts > 1:
        remarks.assume(
            _(
                "The wells were designed in {count} parts, each given those before.",
                count=draft.parts,
            )
        )
    if draft.ran_out:
        remarks.warn(
            _(
                "The design of wells ran out of time, so it may be poorer than it could be, and "
                "differ from run to run. Raise well_design.time_limit_s."
            )
        )
    areas = dict(zip(unserved["unserved_reason"], unserved["area_ha"], strict=True))
    if areas:
        labels = FIELDS["unserved_reason"].codes
        remarks.warn(
            _(
                "Wells leave {area:,.2f} ha of wet land short of its target ({reasons}). Layer "
                "unserved_land says what to change.",
                area=sum(areas.values()),
                reasons="; ".join(f"{_(labels[code])}: {ha:.2f} ha" for code, ha in areas.items()),
            )
        )
    grids = [each for each in draft.regular if each]
    compared = bool(grids) and len(grids) == len(draft.regular)
    return {
        "wells_lower_bound": draft.fewest,
        "gap_fraction": gap,
        "time_limit_reached": draft.ran_out,
        "parts": draft.parts,
        "candidate_sites": sum(len(sites) for _window, sites, _pitch in draft.sites),
        "regular_grid_wells": sum(wells for wells, _spacing in grids) if compared else None,
        "regular_grid_spacing_m": np.mean([spacing for _wells, spacing in grids])
        if compared
        else None,
        "unserved_area_ha": areas,
    }
