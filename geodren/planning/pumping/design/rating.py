"""The rates of the sited wells, set in the flow model by a few linear programs in turn."""

from dataclasses import dataclass
from functools import cached_property
from itertools import count

import numpy as np
from scipy import sparse
from scipy.cluster.hierarchy import fcluster, ward
from scipy.optimize import Bounds, LinearConstraint, milp

from geodren.planning.flow_model.works import Simulation
from geodren.planning.pumping.design.long_run import LongRun
from geodren.planning.pumping.design.quiet import silenced
from geodren.planning.pumping.design.sites import Siting
from geodren.planning.pumping.design.sizing import Sizing
from geodren.planning.pumping.response import linear_drawdown_m
from geodren.spatial.flow.solver import NotConverged, lasting_response
from geodren.spatial.raster.grid import Array

_MOST_GROUPS = 60  # beyond so many wells, neighbours change their rates together
_MOST_ROUNDS, _SETTLED = 3, 0.03
_LEFT_WET = 0.02  # of the wet land: more pumping is not worth it for less
_FAR_SHORT, _PASSES = 0.25, 3  # of the usual lowering: the shortfall that counts for half
_IDLE = 0.25  # of the mean rate
_BEYOND_TARGET_M, _USED_ROOM = 0.02, 0.99  # for the error of a linear step


@dataclass(frozen=True, eq=False)
class Rating:
    model: LongRun
    siting: Siting
    sizing: Sizing
    xy: Array

    def settle(self, drafted_m3_day: Array) -> tuple[Simulation, Array]:
        """Return the least rates that serve the land within every limit, and their simulation."""
        model, sizing, wells = self.model, self.sizing, len(self.xy)
        group = np.arange(wells)
        if wells > _MOST_GROUPS:
            group = fcluster(ward(self.xy), _MOST_GROUPS, "maxclust") - 1
        # A column for each group: its wells' rates when the largest of them pumps all it may.
        full = np.eye(group.max() + 1)[group] * drafted_m3_day[:, None]
        full *= self.siting.rate_m3_day / full.max(axis=0)

        pumped = sizing.spread
        rates: Array = np.zeros(wells)
        taken = model.withdrawal_m3_day(sizing.controls.xy, sizing.rates_m3_day)
        for _round in range(_MOST_ROUNDS):
            better = self._improved(pumped, taken, full)
            settled = abs(better - rates).sum() <= _SETTLED * better.sum()
            if settled and better.any() and self._strain(pumped, rates) <= 1:
                break
            pumped, rates = model.pump(self.xy, better, pumped)
            taken = model.withdrawal_m3_day(self.xy, rates)
        # Drawdown grows at least in proportion to the rates, so one cut is usually enough.
        for _round in range(_MOST_ROUNDS):
            if (strain := self._strain(pumped, rates)) <= 1:
                return (pumped, rates) if self._serves_any(pumped) else (model.before, 0 * rates)
            pumped, rates = model.pump(self.xy, rates * _USED_ROOM / strain, pumped)
        raise NotConverged

    def _serves_any(self, pumped: Simulation) -> bool:
        controls = self.sizing.controls
        at = self.model.mesh.interpolation(controls.xy)
        now, before = (at @ each.lowering_m[-1] for each in (pumped, self.model.before))
        return bool(((now >= controls.demand_m) & (before < controls.demand_m)).any())

    def _strain(self, pumped: Simulation, rates: Array) -> float:
        """Return the greatest share of its room for drawdown that any well has used."""
        used = self._in_cells_m(pumped) + self._cones @ rates
        counted = np.append(rates > 0, np.ones(len(self.siting.room_m), bool))
        return float((used / self._room_m).max(where=counted, initial=0))

    def _improved(self, pumped: Simulation, taken_m3_day: Array, full: Array) -> Array:
        """Solve for the rates, with the model taken as linear about a simulation."""
        model, controls, size = self.model, self.sizing.controls, self.model.mesh.size
        respond = lasting_response(pumped.system, pumped.heads_m)
        at = model.mesh.interpolation(controls.xy)

        def effects(withdrawal: Array) -> Array:
            fall = respond(withdrawal)
            return np.append(at @ fall[:size], self._at_wells @ fall[-size:])

        each = np.array([effects(model.withdrawal_m3_day(self.xy, rates)) for rates in full.T]).T
        now = np.append(at @ pumped.lowering_m[-1], self._in_cells_m(pumped))
        lowering, drawdown = np.split(each, [len(controls)])
        lowered, drawn = np.split(now - effects(taken_m3_day), [len(controls)])

        load = np.vstack([drawdown + self._cones @ full, full.sum(axis=0)])
        room = np.maximum(_USED_ROOM * self._room_m - drawn, 0)
        rows = sparse.block_array([[-lowering, -sparse.eye_array(len(controls))], [load, None]])
        most = np.r_[
            lowered - controls.demand_m - _BEYOND_TARGET_M, room, model.supply.limit_m3_day
        ]
        return self._least_rates(LinearConstraint(rows, ub=most), full)

    def _least_rates(self, constraint: LinearConstraint, full: Array) -> Array:
        """The unknowns are each group's share of its full rates, then each control's shortfall."""
        sizing, groups, pumping = self.sizing, full.shape[1], full.sum(axis=0)
        share = sizing.controls.area_ha / sizing.controls.area_ha.sum()
        gained = sizing.spread.lowering_m[-1] - self.model.before.lowering_m[-1]
        usual_m = max(share @ (self.model.mesh.interpolation(sizing.controls.xy) @ gained), 1e-6)
        upper = np.append(np.ones(groups), np.full(len(share), np.inf))
        short = np.zeros(len(share))
        for passes in count(1):
            # Pumping and shortfall are counted against what the spread pumping takes and gives.
            # Land that stays far short counts for less, so scarce water goes where it is enough.
            weights = share / (_LEFT_WET * (usual_m + short / _FAR_SHORT))
            cost = np.append(pumping / sizing.rates_m3_day.sum(), weights)
            with silenced():
                found = milp(cost, constraints=constraint, bounds=Bounds(0, upper)).x
            if found is None:
                raise NotConverged
            used, short = np.where(found[:groups] > 1e-6, found[:groups], 0), found[groups:]
            rates = full @ np.minimum(used, 1)
            mean = rates.sum() / max(np.count_nonzero(rates), 1)
            idle = (used > 0) & (used * pumping / (full > 0).sum(axis=0) < _IDLE * mean)
            if passes >= _PASSES and not idle.any():
                break
            upper[:groups][idle] = 0
        return rates

    def _in_cells_m(self, pumped: Simulation) -> Array:
        deepest = (self._at_wells @ self.model.drawdown_m(pumped).T).max(axis=1)
        return linear_drawdown_m(self.siting.district.pumping.aquifer, deepest)

    @cached_property
    def _at_wells(self) -> sparse.csr_array:
        """The new wells come first, then the existing ones that must stay within the limit."""
        return self.model.mesh.interpolation(np.vstack([self.xy, self.siting.guarded_xy]))

    @cached_property
    def _room_m(self) -> Array:
        return np.append(self.siting.limit_m - self.siting.drawn_m(self.xy), self.siting.room_m)

    @cached_property
    def _cones(self) -> sparse.csr_array:
        cones = self.model.cone_m_per_m3_day(self.xy, self.siting.radius_m)
        return sparse.diags_array(cones, shape=(len(self._room_m), len(cones))).tocsr()
