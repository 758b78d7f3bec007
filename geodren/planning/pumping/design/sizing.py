"""How much pumping the wet land needs, found in the flow model before any well is sited."""

from dataclasses import dataclass, replace

import numpy as np

from geodren.inputs.district import District
from geodren.planning.flow_model.works import Simulation
from geodren.planning.pumping.design.demand import Controls, control_points
from geodren.planning.pumping.design.long_run import LongRun
from geodren.planning.pumping.interference import constant_field
from geodren.runtime.storage import by_strips
from geodren.spatial.flow.solver import lasting_response
from geodren.spatial.raster.grid import Array

_SERVED_SHARE = 0.95  # of the wet land; the rest may be a canal's bank or a hollow
_CONTROLS, _SOURCES = 1200, 400
_LEAST_M = 1e-6


@dataclass(frozen=True, eq=False)
class Sizing:
    """The pumping that is needed, spread under the wet land as if by countless small wells."""

    controls: Controls
    """The wettest cell of each small block, and how far its water table must fall."""
    spread: Simulation
    rates_m3_day: Array
    """Under each control point, in that simulation."""
    factor: float
    """On those rates, to serve the land or to take all the supply, whichever is less."""


def size_pumping(
    district: District, model: LongRun, lack_m: Array, area_ha: float
) -> Sizing | None:
    """`lack_m` is how far the water table must fall. Return None if no well can or need pump."""
    grid, mesh, limit = district.terrain.grid, model.mesh, model.supply.limit_m3_day
    whole = slice(0, grid.rows), slice(0, grid.columns)
    controls = control_points(grid, lack_m, whole, np.sqrt(area_ha * 1e4 / _CONTROLS))
    controls = controls[mesh.locate(controls.xy) >= 0]
    before, at = model.before, mesh.interpolation(controls.xy)
    left = controls.demand_m - at @ before.lowering_m[-1]
    if not limit or not (left > 0).any():
        return None

    def enough(lowering_m: Array, rates: Array) -> float:
        factors = (left / np.maximum(at @ lowering_m, _LEAST_M))[left > 0]
        weights = controls.area_ha[left > 0]
        needed = np.quantile(factors, _SERVED_SHARE, weights=weights, method="inverted_cdf")
        return float(min(needed, limit / rates.sum()))

    rates = np.maximum(left, 0) * controls.area_ha
    respond = lasting_response(before.system, before.heads_m)
    rates *= enough(respond(model.withdrawal_m3_day(controls.xy, rates))[: mesh.size], rates)
    spread, rates = model.pump(controls.xy, rates, before)
    return Sizing(
        controls, spread, rates, enough(spread.lowering_m[-1] - before.lowering_m[-1], rates)
    )


def siting_problem(
    district: District, model: LongRun, sizing: Sizing, lack_m: Array
) -> tuple[District, Array, float]:
    """Restate the need for the optimiser, which adds up the cones of a uniform aquifer.

    In the long run wells draw on evaporation and waterways as if through a leaky cover, so the
    district gets the aquifer whose De Glee cone has the model's volume. Return it, the drawdown
    to ask of it on each cell, and how much deeper than that the model draws the wet land down.
    """
    grid, mesh, controls = district.terrain.grid, model.mesh, sizing.controls
    drawdown, at = model.drawdown_m(sizing.spread)[-1], mesh.interpolation(controls.xy)
    total = sizing.rates_m3_day.sum()
    aquifer = replace(
        district.pumping.aquifer,
        transmissivity_m2_day=float(np.exp(np.log(at @ model.transmissivity_m2_day).mean())),
        resistance_days=float(max(drawdown.sum(), _LEAST_M) * mesh.cell_m2 / total),
        pumping_days=None,
    )
    district = replace(district, pumping=replace(district.pumping, aquifer=aquifer))

    some = np.flatnonzero(sizing.rates_m3_day)
    some = some[:: len(some) // _SOURCES + 1]
    rates = sizing.rates_m3_day[some] * total / sizing.rates_m3_day[some].sum()
    radii = np.sqrt(controls.area_ha.sum() * 1e4 / len(some) / np.pi) / np.exp(0.5)  # a disc's mean
    field = constant_field(district.pumping, controls.xy[some], np.full(len(some), radii), rates)
    uniform, modelled = field.total(controls.xy[some]).mean(), (at @ drawdown)[some].mean()

    before = model.before.lowering_m[-1]
    rasters = [
        mesh.raster(cells)
        for cells in (drawdown * uniform / modelled, before, sizing.spread.lowering_m[-1] - before)
    ]

    def demand(rows: slice) -> Array:
        drawn, given, lowered = (mesh.grid.resampled(each, grid, rows) for each in rasters)
        wanted = np.maximum(lack_m[rows] - given, 0) / np.maximum(lowered, _LEAST_M)
        return np.maximum(drawn, 0) * np.minimum(wanted, sizing.factor)

    return district, by_strips(demand, grid.shape), sizing.factor * max(modelled - uniform, 0)
