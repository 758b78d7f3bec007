"""The edges of parcels along which an interceptor could catch water from a canal or a hill."""

from dataclasses import dataclass
from functools import cached_property
from typing import Annotated

import numpy as np
import pandas as pd
import shapely

from geodren.inputs.district import District
from geodren.planning.flow_model.works import CalibratedModel, Simulation
from geodren.planning.need import Need
from geodren.planning.step import Columns, DeclaredTables
from geodren.spatial.raster.grid import Array, Mask

BANK_M = 10.0
"""The least distance from a canal's centre line to an interceptor."""
_BESIDE_M, _STRETCH_M = 50.0, 25.0
_NEARLY_WET_M = 0.2  # below the target; a deeper water table gives an interceptor little
_MAIN_INFLOW = 0.5  # of the parcel's greatest for each metre of edge
_LEAST_SHARE = 1 / 3  # of the drains' water, from which an interceptor is tried


@dataclass(frozen=True, eq=False)
class InflowEdges(DeclaredTables):
    shapes: pd.Series
    """By parcel: its land, less the canals' banks."""
    stretches: Annotated[pd.DataFrame, Columns("parcel", "line", "inflow_m3_day")]
    """Short lines on the outlines of those shapes."""

    @cached_property
    def lines(self) -> pd.Series:
        """By parcel: its stretches as one shape."""
        parcels, owner = np.unique(self.stretches["parcel"], return_inverse=True)
        return pd.Series(
            shapely.multilinestrings(self.stretches["line"].to_numpy(), indices=owner), parcels
        )

    def only(self, parcels: Mask) -> "InflowEdges":
        stretches = self.stretches[parcels[self.stretches["parcel"]]]
        return InflowEdges(self.shapes[stretches["parcel"].unique()], stretches)

    def inflow_m3_day(self, count: int) -> Array:
        return np.bincount(self.stretches["parcel"], self.stretches["inflow_m3_day"], count) * 1.0

    def scaled(self, factor: Array) -> "InflowEdges":
        inflow = self.stretches["inflow_m3_day"] * factor[self.stretches["parcel"]]
        return InflowEdges(self.shapes, self.stretches.assign(inflow_m3_day=inflow))


def inflow_edges(
    district: District,
    need: Need,
    calibrated: CalibratedModel,
    drained: Simulation,
    canal_loss_m2_day: Array | None,
    sideways_share: Array,
) -> InflowEdges:
    """`sideways_share` is the part of each parcel's rate that arrives from the sides."""
    piped = need.drainable & district.parcels["ditch_bottom_width_m"].isna().to_numpy()
    chosen = np.flatnonzero(piped & (sideways_share >= _LEAST_SHARE))
    shapes = np.asarray(district.parcels.geometry.array)[chosen]
    canals: np.ndarray = np.empty(0, object)
    loss: Array = np.empty(0)
    if district.waterways is not None and canal_loss_m2_day is not None:
        leaking = canal_loss_m2_day > 0
        canals, loss = (
            np.asarray(district.waterways.geometry.array)[leaking],
            canal_loss_m2_day[leaking],
        )
    tree = shapely.STRtree(canals)
    parcel, canal = tree.query(shapes, "dwithin", BANK_M)
    for each in np.unique(parcel):
        banks = shapely.buffer(
            shapely.union_all(canals[canal[parcel == each]]), BANK_M, quad_segs=2
        )
        shapes[each] = shapely.difference(shapes[each], banks)

    parts, owner = shapely.get_parts(shapely.orient_polygons(shapes), return_index=True)
    rings = shapely.segmentize(shapely.get_exterior_ring(parts), _STRETCH_M)
    xy, ring = shapely.get_coordinates(rings, return_index=True)
    first = np.flatnonzero(ring[:-1] == ring[1:])
    start, end, parcel = xy[first], xy[first + 1], chosen[owner[ring[first]]]
    middle, length = (start + end) / 2, np.maximum(np.hypot(*(end - start).T), 1e-9)
    inward = (end - start)[:, ::-1] * (-1, 1) / length[:, None]

    inflow = (calibrated.flow_m2_day(drained, middle) * inward).sum(axis=1)
    # A cell may hold both banks of a canal, and then shows no flow away from it.
    points = shapely.points(middle)
    near, canal = tree.query_nearest(points, _BESIDE_M, all_matches=False)
    away = (
        middle[near]
        - shapely.get_coordinates(shapely.shortest_line(canals[canal], points[near]))[::2]
    )
    facing = (away * inward[near]).sum(axis=1) / np.maximum(np.hypot(*away.T), 1e-9)
    inflow[near] = np.maximum(inflow[near], facing * loss[canal] / 2)
    depth = district.terrain.grid.sample(need.depth_m, middle)
    inflow[~(depth < need.parcel_target_m[parcel] + _NEARLY_WET_M)] = 0

    greatest = pd.Series(inflow).groupby(parcel).transform("max").to_numpy()
    kept = (inflow > 0) & (inflow >= _MAIN_INFLOW * greatest)
    lines = shapely.linestrings(np.stack([start, end], axis=1)[kept])
    stretches = pd.DataFrame(
        {"parcel": parcel[kept], "line": lines, "inflow_m3_day": (inflow * length)[kept]}
    )
    return InflowEdges(pd.Series(shapes, chosen, object), stretches).only(piped)
