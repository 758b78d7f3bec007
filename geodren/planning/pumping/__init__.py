"""Drainage by pumped wells."""

from dataclasses import dataclass

import pandas as pd

from geodren.inputs.district import District
from geodren.planning.additions import Additions
from geodren.planning.groundwater.surfaces import Surface
from geodren.planning.need.assessment import Need
from geodren.planning.pumping.design import design_wells
from geodren.planning.pumping.effects import weigh_effects
from geodren.planning.pumping.interference import describe, superpose
from geodren.planning.pumping.limits import Limits
from geodren.planning.pumping.suitability import describe_parcels, rate_suitability, space_wells
from geodren.planning.pumping.uniform import under_wet_land
from geodren.remarks import Remarks


@dataclass(frozen=True, eq=False)
class Pumped:
    additions: list[Additions]
    zone_wells: pd.DataFrame | None = None
    """What draining each of `Need.zones` by wells would take, row for row; None with no design.

    `wells` (new ones; a well that serves several zones is shared among them), `rate_m3_day`,
    `lift_m` (from the level in the well to the ground, weighted by rate) and `served_ha`.
    """


def plan_pumping(
    district: District,
    water_table: Surface,
    piezometric: Surface | None,
    need: Need,
    rates: pd.DataFrame,
    remarks: Remarks,
) -> Pumped:
    """`rates` has each parcel's `drainage_rate_mm_day`."""
    if district.settings.proposes_wells:
        district = under_wet_land(district, need, remarks)
    wells, aquifer, design = (
        district.pumping.wells,
        district.pumping.aquifer,
        district.settings.well_design,
    )
    rates_mm_day = rates["drainage_rate_mm_day"].to_numpy(float)
    parts, existing, zone_wells = [], None, None
    if district.settings.superposes:
        parts.append(describe(district, remarks))
    if wells is not None:
        existing = superpose(district, wells, need.coverage, remarks)
        effects = weigh_effects(
            district, existing.cells_m, water_table, piezometric, need, rates_mm_day, remarks
        )
        parts += [existing.additions, effects]
    if aquifer.transmissivity_m2_day and (aquifer.phreatic or aquifer.resistance_days):
        land = describe_parcels(district, water_table, piezometric, need)
        parts.append(rate_suitability(district, land, need, remarks))
        if design:
            limits = Limits.of(design, aquifer, remarks)
            parts.append(space_wells(district, design, limits, land, rates_mm_day))
            if design.propose_wells:
                proposed, zone_wells = design_wells(
                    district, limits, existing, piezometric, need, rates_mm_day, remarks
                )
                parts.append(proposed)
    return Pumped(parts, zone_wells)
