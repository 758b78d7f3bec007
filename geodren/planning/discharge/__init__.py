"""What the designed drains do over the years, and what the plan shows of recharge and salt."""

import numpy as np
import pandas as pd

from geodren._language import _
from geodren.catalogue.units import DAYS_IN_MONTH
from geodren.planning.additions import Additions
from geodren.planning.design import Design
from geodren.planning.discharge.balances import salt_balance, water_balance
from geodren.planning.discharge.drained import Drained, simulate_drains
from geodren.planning.discharge.outlets import find_catchments, outlet_tables
from geodren.planning.root_zone.salt import Budget
from geodren.remarks import Remarks, joined
from geodren.spatial.raster.grid import Array


def follow_regime(design: Design, remarks: Remarks) -> Additions:
    district, land, supply, inflow = design.district, design.land, design.supply, design.inflow
    if supply is None or inflow is None:
        return Additions()
    options, spacing = district.settings.weather, design.spacing.parcels
    with_drains = spacing[spacing["design_spacing_m"].notna()]
    designed = (
        pd.DataFrame(design.spacing.units)
        .loc[with_drains["unit"]]
        .assign(
            design_spacing_m=with_drains["design_spacing_m"].to_numpy(),
            wet_area_ha=design.need.parcels["wet_area_ha"][with_drains.index].to_numpy(),
        )
    )
    piped = design.need.parcels["wet_area_ha"].where(spacing["design_spacing_m"].notna(), 0)
    if options:
        catchments = find_catchments(district, land, remarks)
        group, period = catchments.group, options.return_period_years
    else:  # steady flows do not depend on the storage, so any will do
        designed = designed.fillna({"drainable_porosity": 0.05})
        group, period = np.zeros(len(spacing), int), 2
    drained = simulate_drains(designed, supply.zones, inflow.net_mm_day, group, period)
    if count := len(with_drains) - np.isfinite(drained.area_ha).sum():
        remarks.warn(
            _(
                "The drains of {count:,} parcels are left out of the simulation and the balance, "
                "for want of a drainable porosity.",
                count=count,
            )
        )

    columns = design.rates.parcels.drop(columns="drainage_rate_mm_day")
    mapped_ha = np.where(design.need.parcels["need"] == "no_data", 0, land.area_ha)
    if not mapped_ha.all():
        remarks.assume(_("The balances leave out the parcels that have no data."))
    water = water_balance(mapped_ha, supply, inflow, drained) if mapped_ha.any() else None
    tables = {} if water is None else {"water_balance": water}
    if options:
        missed = _too_often(drained, district.parcels["max_days_above_target"], remarks)
        columns = columns.assign(**drained.wetness, note=joined(columns["note"].fillna(""), missed))
        if len(catchments.table) > 1:
            columns["catchment_id"] = catchments.innermost
        tables |= outlet_tables(
            catchments, land, supply.zones, piped.to_numpy(), drained, options, remarks
        )
    if salt := design.salt:
        notes = joined(columns["note"].fillna(""), salt.parcels["note"])
        relieved = _drained_ece_ds_m(salt.budget, district.parcels, inflow.net_mm_day, drained)
        columns = columns.assign(**salt.parcels).assign(drained_ece_ds_m=relieved, note=notes)
        if (balance := salt_balance(mapped_ha, salt.budget)) is not None:
            tables["salt_balance"] = balance

    added = {"parcels": columns}
    if inflow.loss_m2_day is not None:
        added["waterways"] = pd.DataFrame({"loss_m2_day": inflow.loss_m2_day})
    summary = {
        f"{name}_{unit}": dict(zip(table["term"], table[field], strict=True))
        for name, unit, field in (
            ("water_balance", "m3_year", "volume_m3_year"),
            ("salt_balance", "t_year", "salt_t_year"),
        )
        if (table := tables.get(name)) is not None
    }
    return Additions(columns=added, tables=tables, summary=summary)


def _too_often(drained: Drained, allowed_days: pd.Series, remarks: Remarks) -> np.ndarray:
    missed = drained.wetness["days_above_target"] > allowed_days + 0.5
    if missed.any():
        remarks.warn(
            _(
                "{count:,} parcels exceed max_days_above_target, because a stated rate or method "
                "sets their spacing. Remove that to design for the days.",
                count=missed.sum(),
            )
        )
    return np.where(missed, _("The water is above the target more often than allowed."), "")


def _drained_ece_ds_m(
    budget: Budget, parcels: pd.DataFrame, lateral_mm_day: Array, drained: Drained
) -> Array:
    """Return the salinity with the table where each month's load holds it between the drains."""
    totals, loss = budget.supply.totals, budget.supply.zones.loss[:, None]
    load = (totals.net_irrigation_mm * loss + totals.from_rain_mm) / DAYS_IN_MONTH
    load = np.maximum(load + lateral_mm_day[:, None], 0) / drained.capacity_mm_day[:, None]
    drain, target = (parcels[[name]].to_numpy() for name in ("drain_depth_m", "target_depth_m"))
    ece = budget.equilibrium_ds_m(np.fmax(budget.depth_m, drain - (drain - target) * load))
    return np.where(np.isfinite(drained.capacity_mm_day + ece), ece, np.nan)
