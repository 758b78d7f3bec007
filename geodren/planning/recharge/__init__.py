"""The rate that each parcel's drains must carry."""

from dataclasses import replace

import pandas as pd

from geodren.inputs.district import District
from geodren.planning.groundwater import Groundwater
from geodren.planning.land import Land
from geodren.planning.need import Need
from geodren.planning.recharge.inflow import gather_inflow
from geodren.planning.recharge.rates import PARTS, Rates, derive_rates, stated_rates
from geodren.planning.root_zone import RootZoneBalance
from geodren.planning.step import Additions, Findings
from geodren.remarks import Remarks

__all__ = ["Rates", "add_up_recharge"]


def add_up_recharge(district: District, earlier: Findings, remarks: Remarks) -> Rates:
    groundwater, land, need = earlier[Groundwater], earlier[Land], earlier[Need]
    if (supply := earlier[RootZoneBalance].supply) is None:
        return stated_rates(district, land)
    inflow = gather_inflow(
        district, land, need, groundwater.water_table, groundwater.piezometric, remarks
    )
    rates = derive_rates(district, land, need, supply, inflow, remarks)
    columns = {"parcels": rates.parcels[[*PARTS, "rate_cause"]]}
    if inflow.loss_m2_day is not None:
        columns["waterways"] = pd.DataFrame({"loss_m2_day": inflow.loss_m2_day})
    return replace(rates, additions=(Additions(columns),))
