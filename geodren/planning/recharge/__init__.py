"""The rate that each parcel's drains must carry."""

from dataclasses import replace

import pandas as pd

from geodren.inputs.district import District
from geodren.planning.flow_model import FlowModel
from geodren.planning.groundwater import Groundwater
from geodren.planning.land import Land
from geodren.planning.need import Need
from geodren.planning.recharge.inflow import gather_inflow
from geodren.planning.recharge.modelled import modelled_inflow
from geodren.planning.recharge.rates import PARTS, Rates, derive_rates, stated_rates
from geodren.planning.root_zone import RootZoneBalance
from geodren.planning.step import Additions, Findings
from geodren.remarks import Remarks
from geodren.spatial.raster.grid import Array

__all__ = ["Rates", "add_up_recharge", "raised_rates"]


def add_up_recharge(district: District, earlier: Findings, remarks: Remarks) -> Rates:
    groundwater, land, need = earlier[Groundwater], earlier[Land], earlier[Need]
    supply, calibrated = earlier[RootZoneBalance].supply, earlier[FlowModel].trusted
    if calibrated:
        inflow = modelled_inflow(district, land, need, calibrated)
    elif supply:
        surfaces = groundwater.water_table, groundwater.piezometric
        inflow = gather_inflow(district, land, need, *surfaces, remarks)
    else:
        return stated_rates(district, land)
    if supply:
        return _published(derive_rates(district, land, need, supply, inflow, remarks))
    stated = stated_rates(district, land)
    return _published(replace(stated, parcels=stated.parcels.join(inflow.parcels), inflow=inflow))


def raised_rates(rates: Rates, factor: Array) -> Rates:
    """Multiply each parcel's rate, and show the rise as a part of it."""
    rise = (factor - 1) * rates.parcels["drainage_rate_mm_day"].fillna(0)
    parcels = rates.parcels.assign(
        **{
            name: rates.parcels[name] + rise
            for name in ("drainage_rate_mm_day", "added_rate_mm_day")
        }
    )
    return _published(
        replace(rates, parcels=parcels, unit_mm_day=rates.unit_mm_day * factor[rates.owner])
    )


def _published(rates: Rates) -> Rates:
    columns = {"parcels": rates.parcels.filter([*PARTS, "rate_cause"])}
    if rates.inflow and rates.inflow.loss_m2_day is not None:
        columns["waterways"] = pd.DataFrame({"loss_m2_day": rates.inflow.loss_m2_day})
    return replace(rates, additions=(Additions(columns),))
