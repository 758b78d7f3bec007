"""Where a well may go, and the problem that those sites pose."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import shapely
from scipy.spatial import KDTree

from geodren.inputs.district import District
from geodren.planning.pumping.design.demand import Controls
from geodren.planning.pumping.design.problem import SitingProblem
from geodren.planning.pumping.response import Curves, Histories, tabulate
from geodren.planning.pumping.well_field import WellField, greatest
from geodren.spatial.raster.grid import Array

CLEARANCE_M = 10
_ROW = np.sqrt(3) / 2


@dataclass(frozen=True, eq=False)
class Siting:
    """The rules for new wells, and the wells that are there. Drawdowns are linear."""

    district: District
    rate_m3_day: float
    radius_m: float
    limit_m: float
    peaks: tuple[WellField, ...]
    """The existing wells, at each moment at which they may draw the most."""
    guarded_xy: Array
    room_m: Array
    """The wells that must stay within the limit, and how much more drawdown each can take."""
    fields: tuple[WellField, ...] = ()
    """The new wells of earlier parts."""

    @cached_property
    def _curves(self) -> Curves:
        return next(tabulate(self.district.pumping.aquifer, Histories.constant(np.ones(1))))

    def field(self, xy: Array, shares: Array | float = 1) -> WellField:
        """Return new wells that pump those shares of the greatest rate."""
        pumps = Histories.constant(np.full(len(xy), self.rate_m3_day) * shares)
        radii = np.full(len(xy), self.radius_m)
        return WellField.of(xy, radii, pumps, self._curves, self.district.pumping.boundaries)

    def drawn_m(self, xy: Array) -> Array:
        """Return the most that the wells which are there draw each point down."""
        return sum((field.total(xy) for field in self.fields), greatest(self.peaks, xy))

    def with_wells(self, field: WellField) -> "Siting":
        room = self.room_m - field.total(self.guarded_xy)
        return replace(
            self,
            fields=(*self.fields, field),
            guarded_xy=np.vstack([self.guarded_xy, field.xy]),
            room_m=np.append(room, self.limit_m - self.drawn_m(field.xy) - field.total(field.xy)),
        )

    def allowed(self, xy: Array, apart_m: float) -> Array:
        """Move points out of excluded land, and drop those where no well can go."""
        pumping, terrain = self.district.pumping, self.district.terrain
        if pumping.excluded is not None:
            shapely.prepare(pumping.excluded)
            inside = shapely.intersects_xy(pumping.excluded, *xy.T)
            ways_out = shapely.shortest_line(shapely.points(xy[inside]), self._fence)
            moved = shapely.get_coordinates(ways_out)[1::2]
            moved = moved[np.unique(moved // apart_m, axis=0, return_index=True)[1]]
            xy = np.vstack([xy[~inside], moved])
        good = np.isfinite(terrain.at(xy)) & (self.drawn_m(xy) < self.limit_m)
        good[KDTree(xy).query_pairs(0.999 * CLEARANCE_M, output_type="ndarray")[:, 1]] = False
        for field in (*self.peaks[:1], *self.fields):
            good &= KDTree(field.xy).query(xy)[0] >= CLEARANCE_M
        for line in pumping.boundaries.lines:
            good &= np.abs(pumping.boundaries.offsets_m(line, xy)) >= CLEARANCE_M
        if pumping.aquifer.needs_river:
            good &= pumping.boundaries.fed(xy)
        if self.district.waterways is not None:
            index = self.district.waterways.sindex
            good[index.query(shapely.points(xy), "dwithin", distance=CLEARANCE_M)[0]] = False
        return xy[good]

    @cached_property
    def _fence(self) -> shapely.Geometry:
        edge = shapely.buffer(self.district.pumping.excluded, 1).boundary
        return edge & shapely.box(*self.district.terrain.grid.bounds)

    def candidates(self, controls: Controls, most: int) -> tuple[Array, float]:
        """Return up to about `most` sites on and beside the land to serve, and their pitch."""
        pitch = max(np.sqrt(controls.area_ha.sum() * 1e4 / _ROW / most), CLEARANCE_M)
        while True:
            nodes, owner = np.unique(nearest_nodes(controls.xy, pitch), axis=0, return_inverse=True)
            weights = controls.area_ha / np.bincount(owner, controls.area_ha)[owner]
            middles = np.column_stack([np.bincount(owner, weights * c) for c in controls.xy.T])
            # A patch smaller than the lattice gets a site of its own.
            xy = np.vstack([nodes, middles[np.hypot(*(middles - nodes).T) > 0.4 * pitch]])
            if len(xy) <= most:
                return self._with_fence(xy, controls, pitch, most), pitch
            pitch *= 1.08

    def _with_fence(self, xy: Array, controls: Controls, pitch_m: float, most: int) -> Array:
        """Excluded land is served from its edge, so the sites that it takes away go there."""
        if (excluded := self.district.pumping.excluded) is not None:
            shapely.prepare(excluded)
            xy = np.vstack([xy, controls.xy[shapely.intersects_xy(excluded, *controls.xy.T)]])
        for apart_m in pitch_m / 4 * 1.5 ** np.arange(5):
            if len(sites := self.allowed(xy, max(apart_m, 2 * CLEARANCE_M))) <= most:
                break
        return sites

    def problem(
        self, xy: Array, controls: Controls, patch_m: float, reserve_m: float
    ) -> SitingProblem:
        """`reserve_m` of each new well's drawdown is left for wells that come later."""
        field = self.field(xy)
        supply = np.vstack([rows.astype(np.float32) for rows in field.rows(controls.xy)])
        supply /= controls.demand_m[:, None]
        felt = field.matrix(self.guarded_xy)
        at_risk = felt.sum(axis=1) > self.room_m
        room = np.append(self.limit_m - reserve_m - self.drawn_m(xy), self.room_m[at_risk])
        patch = np.unique(controls.xy // patch_m @ [1, 1j], return_inverse=True)[1]
        load = np.vstack([field.matrix(xy), felt[at_risk]])
        return SitingProblem(xy, supply, controls.area_ha, patch, load, np.maximum(room, 2e-5))


def nearest_nodes(xy: Array, spacing_m: float, shift: tuple[float, float] = (0, 0)) -> Array:
    """Return the nearest node of a triangular lattice to each point. `shift` is in spacings."""
    cell = spacing_m * np.array([1, 2 * _ROW])
    origins = xy.mean(axis=0).round() + spacing_m * np.array(shift) + [0 * cell, cell / 2]
    first, second = (origin + np.rint((xy - origin) / cell) * cell for origin in origins)
    nearer = np.hypot(*(xy - first).T) <= np.hypot(*(xy - second).T)
    return np.where(nearer[:, None], first, second)
