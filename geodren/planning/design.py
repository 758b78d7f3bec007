"""The steps from the layers to each parcel's spacing."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from geodren._language import _
from geodren.inputs.district import District
from geodren.planning.groundwater.levels import Levels, design_levels
from geodren.planning.groundwater.movement import salinity_ds_m
from geodren.planning.groundwater.surfaces import Surface, fit_piezometric, fit_water_table
from geodren.planning.land import Land, divide_land
from geodren.planning.need.assessment import Need, assess_need
from geodren.planning.recharge.inflow import Inflow, gather_inflow
from geodren.planning.recharge.rates import Rates, derive_rates, stated_rates
from geodren.planning.root_zone.salt import Salt, assess_salt
from geodren.planning.root_zone.supply import Supply, follow_supply
from geodren.planning.spacing.parcels import Spacing, design_spacing
from geodren.remarks import Remarks
from geodren.spatial.raster.grid import Array

Progress = Callable[[str], None]


@dataclass(frozen=True, eq=False)
class Design:
    district: District
    water_table: Surface
    confined_levels: Levels
    piezometric: Surface | None
    salinity_ds_m: Array | None
    land: Land
    supply: Supply | None
    salt: Salt | None
    need: Need
    inflow: Inflow | None
    rates: Rates
    spacing: Spacing


def design_drains(district: District, progress: Progress, remarks: Remarks) -> Design:
    progress(_("Interpolating the water table"))
    levels = design_levels(district, "phreatic", remarks)
    water_table = fit_water_table(district, levels, remarks)
    confined_levels = design_levels(district, "confined", remarks, like=levels)
    piezometric = fit_piezometric(district, confined_levels, remarks)
    salinity = salinity_ds_m(district, water_table)

    progress(_("Finding the land that needs drainage"))
    land = divide_land(district)
    supply = follow_supply(district, land, remarks)
    salt = assess_salt(district, land, supply, water_table, salinity, remarks)
    critical = salt.parcels["critical_depth_m"].to_numpy() if salt else land.area_ha * np.nan
    need = assess_need(district, land, water_table, critical, remarks)

    progress(_("Spacing the drains"))
    inflow, rates = None, stated_rates(district, land)
    if supply:
        inflow = gather_inflow(district, land, need, water_table, piezometric, remarks)
        rates = derive_rates(district, land, need, supply, inflow, remarks)
    spacing = design_spacing(district, land, need, rates, remarks)

    return Design(
        district=district,
        water_table=water_table,
        confined_levels=confined_levels,
        piezometric=piezometric,
        salinity_ds_m=salinity,
        land=land,
        supply=supply,
        salt=salt,
        need=need,
        inflow=inflow,
        rates=rates,
        spacing=spacing,
    )
