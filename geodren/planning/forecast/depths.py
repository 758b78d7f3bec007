"""The forecast on the plan's grid, with the water table arching between the laterals."""

import numpy as np

from geodren.inputs.district import District
from geodren.planning.flow_model.works import Simulation
from geodren.planning.forecast.drains import PlannedDrains
from geodren.planning.forecast.strips import Strips
from geodren.planning.need import Need
from geodren.runtime.storage import by_strips
from geodren.spatial.raster.grid import Array, Mask


def draining_laterals(district: District, strips: Strips) -> Array:
    """Return the raster of the lateral that drains each cell of its own parcel, or −1."""
    grid, piped = district.terrain.grid, np.unique(strips.parcel)
    owner = np.append(strips.parcel, -1)
    return grid.combine(
        lambda lateral, parcel: np.where(owner[lateral.astype(np.intp)] == parcel, lateral, -1),
        strips.burned(grid),
        grid.burn(district.parcels.geometry[piped], piped, -1),
    )


def depth_with_drains_m(
    district: District,
    need: Need,
    drains: PlannedDrains,
    drained: Simulation,
    lateral_of: Array,
    built: Mask | None = None,
) -> Array:
    """Take the `draining_laterals`, of which only those of the parcels `built` may count."""
    grid, strips = district.terrain.grid, drains.strips
    smooth = drains.calibrated.lowered_depth(need.depth_m, grid, drained)
    counted = np.append(
        np.ones(len(strips.parcel), bool) if built is None else built[strips.parcel], False
    )

    def band(rows: slice) -> Array:
        depth, lateral = smooth(rows), lateral_of[rows].astype(np.intp)
        row, column = np.nonzero(counted[lateral])
        lateral = lateral[row, column]
        level, nearness = strips.place(lateral, grid.centres(row + rows.start, column))
        above = district.terrain.elevation_m[rows][row, column] - depth[row, column] - level
        depth[row, column] += above - strips.head_m(lateral, above, nearness)
        return np.maximum(depth, need.depth_m[rows])  # no arch stands above today's level

    return by_strips(band, grid.shape)
