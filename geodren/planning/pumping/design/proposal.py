"""A field of wells and what it does: by the well formulas alone, or in the flow model."""

from dataclasses import dataclass, replace

import numpy as np

from geodren.inputs.layers.wells import coordinates
from geodren.planning.flow_model.works import Simulation
from geodren.planning.need import Need
from geodren.planning.pumping.design.check import served_cells
from geodren.planning.pumping.design.demand import demand_m, lack_m, off_the_banks
from geodren.planning.pumping.design.long_run import LongRun
from geodren.planning.pumping.design.parts import WellDraft, draft_wells
from geodren.planning.pumping.design.rating import Rating
from geodren.planning.pumping.design.sites import Siting
from geodren.planning.pumping.design.sizing import siting_problem, size_pumping
from geodren.planning.pumping.interference import on_land
from geodren.planning.pumping.limits import Limits
from geodren.planning.pumping.response import linear_drawdown_m
from geodren.runtime.storage import by_strips
from geodren.spatial.raster.grid import Array

_AT_LIMIT = 0.97


@dataclass(frozen=True, eq=False)
class Proposal:
    """Drawdowns are linear, and are those of the new wells alone."""

    siting: Siting
    draft: WellDraft
    demand: Array
    served: Array
    cells_m: Array
    in_new_m: Array
    """In the new wells, in the design condition."""
    new_peak_m: Array
    old_peak_m: Array
    """In the new wells and in the existing ones, at the deepest time of the year."""
    reason: str = "limits"
    """Why land is left wet, where nothing near it gives a likelier cause."""
    forecast: tuple[Simulation, Array] | None = None
    """The flow model with these wells, and its raster of the depth to water."""


def by_formulas(
    siting: Siting, limits: Limits, need: Need, rates_mm_day: Array, old_m: Array, old_xy: Array
) -> Proposal:
    district = siting.district
    demand = demand_m(district, need, rates_mm_day, old_m)
    draft = _draft(siting, limits, need, off_the_banks(district, demand, limits.bank_strip_m))
    field = siting.field(draft.xy, draft.shares)
    new_m = on_land(district, field)
    served = served_cells(district, need, rates_mm_day, demand, old_m, new_m)
    in_new = field.total(draft.xy)
    return Proposal(siting, draft, demand, served, new_m, in_new, in_new, field.total(old_xy))


def in_flow_model(
    siting: Siting, limits: Limits, need: Need, model: LongRun, old_xy: Array
) -> Proposal:
    """Size the pumping in the model, site wells for it by the formulas, and rate them in it."""
    district, mesh = siting.district, model.mesh
    grid, aquifer = district.terrain.grid, district.pumping.aquifer
    lack = lack_m(district, need)
    asked = off_the_banks(district, lack, limits.bank_strip_m)
    draft, pumped, scarce = WellDraft(), model.before, not model.supply.limit_m3_day
    if sizing := size_pumping(district, model, asked, need.zones.area.sum() / 1e4):
        scarce = sizing.factor * sizing.rates_m3_day.sum() >= _AT_LIMIT * model.supply.limit_m3_day
        equivalent, demand, deeper_m = siting_problem(district, model, sizing, asked)
        siting = replace(siting, district=equivalent)
        # If the spread pumping takes most of the limit, wells are still sited, and pump less.
        limit_m = max(siting.limit_m - deeper_m, siting.limit_m / 2)
        draft = _draft(replace(siting, limit_m=limit_m), limits, need, demand)
        draft = draft.with_shares(draft.shares * (mesh.locate(draft.xy) >= 0))
        if len(draft.xy):
            pumped, rates = Rating(model, siting, sizing, draft.xy).settle(draft.shares)
            draft = draft.with_shares(rates / limits.rate_m3_day)

    rates, drawdown = draft.shares * limits.rate_m3_day, model.drawdown_m(pumped)
    drawdown = linear_drawdown_m(aquifer, np.maximum(drawdown, 0))
    in_new = mesh.interpolation(draft.xy) @ drawdown.T
    in_new += (model.cone_m_per_m3_day(draft.xy, limits.radius_m) * rates)[:, None]
    in_old = mesh.interpolation(old_xy) @ drawdown.T
    cells = mesh.raster(drawdown[-1])
    depth = by_strips(model.calibrated.lowered_depth(need.depth_m, grid, pumped), grid.shape)
    return Proposal(
        siting,
        draft,
        lack,
        grid.combine(
            lambda wanted, new, target: np.where(np.isnan(wanted), np.nan, new >= target),
            *(lack, depth, need.target_m),
        ),
        by_strips(lambda rows: mesh.grid.resampled(cells, grid, rows), grid.shape),
        *(in_new[:, -1], in_new.max(axis=1), in_old.max(axis=1)),
        _reason(model, siting, draft, in_new.max(axis=1), scarce),
        (pumped, depth),
    )


def _reason(
    model: LongRun, siting: Siting, draft: WellDraft, in_wells_m: Array, scarce: bool
) -> str:
    """`scarce` tells whether pumping spread under the wet land would take all the supply."""
    if not len(draft.xy):
        return "recharge" if scarce else "limits"
    if draft.shares.sum() * siting.rate_m3_day >= _AT_LIMIT * model.supply.limit_m3_day:
        return "recharge"
    drawn = (in_wells_m + siting.drawn_m(draft.xy)) / siting.limit_m
    stretched = np.maximum(draft.shares, drawn) >= _AT_LIMIT
    return "limits" if 2 * stretched.sum() >= len(stretched) else "inflow"


def _draft(siting: Siting, limits: Limits, need: Need, demand: Array) -> WellDraft:
    zones_xy = coordinates(need.zones.representative_point())
    return draft_wells(siting, demand, zones_xy, need.zones.area.sum() / 1e4, limits.time_limit_s)
