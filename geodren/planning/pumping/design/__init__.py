"""Propose the fewest wells, then the least pumping, that bring the wet zones to their target."""

from typing import Any

import geopandas as gpd
import numpy as np
import pandas as pd
import shapely

from geodren._language import _, listed
from geodren.catalogue.fields import FIELDS
from geodren.inputs.district import District
from geodren.inputs.layers.wells import coordinates
from geodren.planning.groundwater.surfaces import MappedSurface
from geodren.planning.need import Need
from geodren.planning.pumping.design.check import served_cells, unserved_land
from geodren.planning.pumping.design.demand import demand_m, off_the_banks
from geodren.planning.pumping.design.parts import WellDraft, draft_wells
from geodren.planning.pumping.design.sites import Siting
from geodren.planning.pumping.effects import running_when_read
from geodren.planning.pumping.interference import (
    Interference,
    constant_field,
    on_land,
    warn_if_deep,
)
from geodren.planning.pumping.limits import Limits
from geodren.planning.pumping.response import linear_drawdown_m, true_drawdown_m
from geodren.planning.pumping.uniform import warn_if_unlike
from geodren.planning.pumping.well_field import greatest
from geodren.planning.step import Additions
from geodren.remarks import Remarks
from geodren.spatial.raster.grid import Array
from geodren.spatial.raster.zonal import Coverage

_SAFETY_M = 1e-4  # keeps the solver's rounding within the limit
_WIDE_GAP = 0.5


def design_wells(
    district: District,
    limits: Limits,
    existing: Interference | None,
    piezometric: MappedSurface | None,
    need: Need,
    rates_mm_day: Array,
    remarks: Remarks,
) -> tuple[Additions, pd.DataFrame]:
    """Return the design, and what it takes for each of `need.zones`."""
    pumping, grid, aquifer = district.pumping, district.terrain.grid, district.pumping.aquifer
    nothing = grid.combine(lambda ground: 0 * ground, district.terrain.elevation_m)
    old = existing.cells_m if existing else nothing
    demand = demand_m(district, need, rates_mm_day, old)
    siting = _siting(district, limits, existing, remarks)
    zones_xy = coordinates(need.zones.representative_point())
    asked = off_the_banks(district, demand, limits.bank_strip_m)
    draft = draft_wells(siting, asked, zones_xy, need.zones.area.sum() / 1e4, limits.time_limit_s)

    xy, rates = draft.xy, draft.shares * limits.rate_m3_day
    field = constant_field(pumping, xy, np.full(len(xy), limits.radius_m), rates)
    new = on_land(district, field)
    by_old, by_new = existing.field.total(xy) if existing else np.zeros(len(xy)), field.total(xy)
    drawdown = true_drawdown_m(aquifer, by_old + by_new)
    wells = gpd.GeoDataFrame(
        {
            "well_id": [f"N{number}" for number in range(1, len(xy) + 1)],
            "rate_m3_day": rates,
            "radius_m": limits.radius_m,
            "drawdown_m": drawdown,
            "interference_m": drawdown - true_drawdown_m(aquifer, field.alone()),
            "peak_drawdown_m": true_drawdown_m(aquifer, siting.drawn_m(xy) + by_new),
        },
        geometry=shapely.points(xy),
        crs=district.crs,
    )
    pumping.boundaries.check(xy, wells["well_id"], aquifer, remarks)
    warn_if_deep(pumping, wells["peak_drawdown_m"], remarks)
    warn_if_unlike(district, wells, remarks)

    served = served_cells(district, need, rates_mm_day, demand, old, new)
    strained = siting.guarded_xy[
        siting.room_m - field.total(siting.guarded_xy) < 0.02 * siting.limit_m
    ]
    unserved = unserved_land(district, draft, demand, served, strained, limits.bank_strip_m)
    coverage = Coverage.of(need.zones.geometry, grid)
    wet_ha, served_ha = (
        np.nan_to_num(coverage.mean(grid.combine(test, served))) * need.zones["area_ha"].to_numpy()
        for test in (np.isfinite, lambda cells: cells == 1)
    )
    # The level in a well is the head that was read there, less the drawdown it did not show.
    head_depth = grid.sample(need.depth_m, xy)
    if piezometric and not aquifer.phreatic:
        confined = district.terrain.at(xy) - grid.sample(piezometric.head_m, xy)
        head_depth = np.where(np.isnan(confined), head_depth, confined)
    shown = true_drawdown_m(aquifer, by_old * running_when_read(district))
    lift = np.maximum(np.nan_to_num(head_depth) + drawdown - shown, 0)
    zone_wells, wells["zone_id"] = _by_zone(siting, draft, need.zones, rates, lift)

    columns = {}
    if existing:
        in_wells = siting.drawn_m(existing.field.xy) + field.total(existing.field.xy)
        columns["pumping_wells"] = pd.DataFrame(
            {"design_drawdown_m": true_drawdown_m(aquifer, in_wells)}
        )
    totals = {
        "proposed_wells": len(xy),
        "proposed_pumping_m3_day": rates.sum(),
        "wells_target_area_ha": wet_ha.sum(),
        "wells_served_area_ha": served_ha.sum(),
    }
    model = _report(district, limits, draft, unserved, remarks)
    additions = Additions(
        columns=columns,
        layers={"proposed_wells": wells, "unserved_land": unserved},
        rasters={
            "design_drawdown": grid.combine(lambda a, b: true_drawdown_m(aquifer, a + b), old, new)
        },
        summary={"totals": totals, "models": {"well_design": model}},
    )
    return additions, zone_wells.assign(served_ha=served_ha)


def _siting(
    district: District, limits: Limits, existing: Interference | None, remarks: Remarks
) -> Siting:
    limit = float(linear_drawdown_m(district.pumping.aquifer, limits.drawdown_m)) - _SAFETY_M
    rules = district, limits.rate_m3_day, limits.radius_m, limit
    if existing is None or district.pumping.wells is None:
        return Siting(*rules, (), np.empty((0, 2)), np.empty(0))
    room = limit - greatest(existing.peaks, existing.field.xy)
    if (over := room <= 0).any():
        remarks.warn(
            _(
                "These wells are already past well_design.max_drawdown_m, so the design does not "
                "spare them: {wells}. See their design_drawdown_m.",
                wells=listed(district.pumping.wells["well_id"][over]),
            )
        )
    return Siting(*rules, existing.peaks, existing.field.xy[~over], room[~over])


def _by_zone(
    siting: Siting, draft: WellDraft, zones: gpd.GeoDataFrame, rates: Array, lift_m: Array
) -> tuple[pd.DataFrame, np.ndarray]:
    """Share each well among the zones by the demand that it meets; give its main zone too."""
    sums, main = np.zeros((3, len(zones))), np.zeros(len(rates), int)
    for controls, wells in draft.served:
        zone, point = shapely.STRtree(shapely.points(controls.xy)).query(zones.geometry, "contains")
        given = siting.field(draft.xy[wells], draft.shares[wells]).matrix(controls.xy)
        given *= (controls.demand_m * controls.area_ha / (given.sum(axis=1) + 1e-12))[:, None]
        shares = pd.DataFrame(given[point]).groupby(zone).sum()
        shares /= shares.sum()
        each = np.array([np.ones(len(wells)), rates[wells], (rates * lift_m)[wells]])
        sums[:, shares.index] += each @ shares.to_numpy().T
        main[wells] = zones["zone_id"].to_numpy()[shares.idxmax()]
    lift = sums[2] / np.where(sums[1] > 0, sums[1], np.nan)
    return pd.DataFrame({"wells": sums[0], "rate_m3_day": sums[1], "lift_m": lift}), main


def _report(
    district: District,
    limits: Limits,
    draft: WellDraft,
    unserved: gpd.GeoDataFrame,
    remarks: Remarks,
) -> dict[str, Any]:
    count = len(draft.xy)
    gap = 1 - draft.fewest / count if count else 0.0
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
