"""The geometry of a network of observation points."""

import numpy as np
import shapely
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components
from scipy.spatial import KDTree
from scipy.spatial.distance import cdist

from geodren.spatial.raster.grid import Array, Grid, Mask

COINCIDENT_M = 1.0

_CROWD, _FAR_SIDES = 300, 5
_CORNERS = np.array([[-1, -1], [-1, 1], [1, -1], [1, 1]])


def linked_groups(pairs: np.ndarray, count: int) -> np.ndarray:
    """Label `count` items so that those joined by a chain of the (2, n) pairs share a label."""
    links = coo_array((np.ones(pairs.shape[1]), pairs), shape=(count, count))
    return connected_components(links, directed=False)[1]


def coincident_groups(xy: Array) -> np.ndarray:
    """Label the points so that those at one spot share a label."""
    pairs = KDTree(xy).query_pairs(COINCIDENT_M, output_type="ndarray")
    return linked_groups(pairs.T, len(xy))


def merge_coincident(xy: Array, values: Array) -> tuple[Array, Array]:
    """Return the distinct places, and the mean value at each."""
    group = coincident_groups(xy)
    x, y, mean = (np.bincount(group, column) / np.bincount(group) for column in (*xy.T, values))
    return np.column_stack([x, y]), mean


def reach_m(xy: Array) -> float:
    """Return how far from its nearest point the network still says something.

    Twice the usual distance to the third neighbour leaves no hole in an even or a random network.
    The second measure bridges the gaps between tight clusters.
    """
    xy = np.unique(xy, axis=0)
    neighbour = KDTree(xy).query(xy, k=[min(4, len(xy))])[0]
    even_spacing = np.sqrt(shapely.multipoints(xy).convex_hull.area / len(xy))
    return float(max(2 * np.quantile(neighbour, 0.75), even_spacing))


def is_collinear(xy: Array) -> bool:
    """Tell whether the points lie too near one line to show a slope across it."""
    along, across = np.linalg.svd(xy - xy.mean(axis=0), compute_uv=False)
    return bool(across <= 0.05 * along)


def neighbour_sums(targets: Array, sources: Array, values: Array, scale_m: float) -> Array:
    """Sum the sources' rows of `values`, with weights that fall from 1 to a half at `scale_m`.

    Far sources weigh little and vary slowly, so they are summed at the corners of each crowd of
    targets, and interpolated.
    """

    def summed(at: Array, rows: Mask) -> Array:
        distance = cdist(at, sources[rows]) / scale_m
        return np.reciprocal(distance * distance * distance + 1) @ values[rows]

    sums = np.empty((len(targets), values.shape[1]))
    groups, centres, side = group_by_square(targets, _CROWD)
    for rows, centre in zip(groups, centres, strict=True):
        near = cdist(centre[None], sources)[0] < _FAR_SIDES * side
        shares = (0.5 + _CORNERS * (targets[rows, None] - centre) / side).prod(axis=-1)
        far = shares @ summed(centre + side / 2 * _CORNERS, ~near)
        sums[rows] = summed(targets[rows], near) + far
    return sums


def group_by_square(xy: Array, size: int) -> tuple[list[np.ndarray], Array, float]:
    """Group points in squares of about `size`; return their rows, centres and side."""
    if not len(xy):
        return [], np.empty((0, 2)), 1.0
    x, y = xy.T
    width, height = np.ptp(x), np.ptp(y)
    share = min(size / len(xy), 1)
    side = max(np.sqrt(share * width * height), share * max(width, height), 1) * 1.000001
    grid = Grid(x.min(), y.max(), side, int(height / side) + 1, int(width / side) + 1)
    square = np.ravel_multi_index(grid.cells(xy), grid.shape)
    counts = np.bincount(square)
    used = np.flatnonzero(counts)
    # Small integers are sorted in linear time.
    order = np.argsort(square.astype(np.min_scalar_type(len(counts))), kind="stable")
    rows = np.split(order, np.cumsum(counts[used])[:-1])
    return rows, grid.centres(*np.unravel_index(used, grid.shape)), float(side)


def within_reach(xy: Array, network: KDTree, reach: float) -> Mask:
    """Tell which of many close points are within `reach` of a point of the network."""
    x, y = xy.T
    blocks = Grid.covering((x.min(), y.min(), x.max(), y.max()), reach / 16, (0, 0))
    if blocks.rows * blocks.columns > len(xy) / 2:
        return network.query(xy)[0] <= reach
    distance = network.query(blocks.centres(*np.indices(blocks.shape).reshape(2, -1)))[0]
    distance = distance.reshape(blocks.shape)[blocks.cells(xy)]
    doubtful = abs(distance - reach) < blocks.cell_m
    distance[doubtful] = network.query(xy[doubtful])[0]
    return distance <= reach
