"""Lines of known level that hold a surface, with a pull that fades with distance.

The pull is exp(−distance/length), the form of steady seepage beside a channel.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace

import numpy as np
import shapely
from scipy.spatial import KDTree
from scipy.spatial.distance import cdist

from geodren.spatial.interpolation.models import Sites
from geodren.spatial.interpolation.network import group_by_square
from geodren.spatial.interpolation.selection import log_score
from geodren.spatial.raster.grid import TILE, Array, Grid

LENGTHS_M = (2.0, 12.5, 25.0, 50.0, 100.0, 200.0, 400.0, 800.0)
USUAL_LENGTH_M = 100.0

_FADED = 8  # lengths, beyond which the pull is taken as none
_LEVEL_STEP_M, _LEVEL_NEIGHBOURS = 60.0, 12
_HALF_WIDTH_M, _PRECISION_M, _LONGEST_SEGMENT_M = 1.0, 0.25, 200.0
_POINTS_A_BLOCK = 600


class LevelLines:
    """Lines that share one length of pull, each with its own level."""

    def __init__(self, lines: np.ndarray, levels: Array) -> None:
        course = shapely.segmentize(shapely.simplify(lines, _PRECISION_M), _LONGEST_SEGMENT_M)
        vertices, line = shapely.get_coordinates(shapely.get_parts(course), return_index=True)
        joined = np.diff(line) == 0
        halves = np.diff(vertices, axis=0)[joined] / 2
        self._middles = KDTree(vertices[:-1][joined] + halves)
        self._half_m = np.hypot(*halves.T)
        self._headings = np.arctan2(halves[:, 1], halves[:, 0])

        counts = np.ceil(shapely.length(lines) / _LEVEL_STEP_M).astype(int)
        along = np.concatenate([(np.arange(count) + 0.5) / count for count in counts])
        points = shapely.line_interpolate_point(np.repeat(lines, counts), along, normalized=True)
        self._gauges = KDTree(shapely.get_coordinates(points))
        self._levels = np.repeat(levels, counts)

    def distance_m(self, xy: Array, limit_m: float) -> Array:
        """Return the distance to the nearest line, which may be overstated beyond `limit_m`."""
        distance, slack = np.full(len(xy), np.inf), self._half_m.max() + _HALF_WIDTH_M
        for rows, centre, near in _blocks(xy, self._middles, 1, limit_m, slack):
            cos, sin = np.cos(self._headings[near]), np.sin(self._headings[near])
            x, y = (self._middles.data[near] - centre).T
            points = np.vstack([(xy[rows] - centre).T, np.ones(len(rows))])
            along = np.array([cos, sin, -cos * x - sin * y]).T @ points
            across = np.array([-sin, cos, sin * x - cos * y]).T @ points
            beyond = np.maximum(abs(along) - self._half_m[near, None], 0)
            distance[rows] = (beyond * beyond + across * across).min(axis=0)
        return np.sqrt(distance) - _HALF_WIDTH_M

    def level(self, xy: Array) -> Array:
        """Return the level that the lines pull towards: a mean of those nearby."""
        level, count = np.empty(len(xy)), min(_LEVEL_NEIGHBOURS, len(self._levels))
        for rows, _centre, near in _blocks(xy, self._gauges, count, np.inf, 1e-3):
            weights = np.maximum(cdist(xy[rows], self._gauges.data[near]), 1e-3)
            # The farthest neighbour's weight vanishes, so the level has no step where they change.
            farthest = np.sort(weights)[:, count - 1 : count] * 1.0001
            weights = np.maximum(1 / weights - 1 / farthest, 0) ** 2
            level[rows] = weights @ self._levels[near] / (weights @ np.ones(len(near)))
        return level


def _blocks(
    xy: Array, tree: KDTree, count: int, limit_m: float, slack_m: float
) -> Iterator[tuple[np.ndarray, Array, np.ndarray]]:
    """Yield compact blocks of the points, each with its centre and some rows of the tree.

    Those hold every point's `count` nearest within `limit_m`, give or take `slack_m`. Trying them
    all is several times quicker than searching the tree for each point.
    """
    groups, centres, side = group_by_square(xy, _POINTS_A_BLOCK)
    radius = side / np.sqrt(2)
    farthest = tree.query(centres, k=[count])[0][:, 0] * 1.0001
    reach = np.minimum(farthest + 1.0001 * radius, limit_m) + radius + slack_m
    for rows, centre, near in zip(
        groups, centres, tree.query_ball_point(centres, reach), strict=True
    ):
        step = max(100 * _POINTS_A_BLOCK // max(len(near), 1), 1)
        for start in range(0, len(rows) if near else 0, step):
            yield rows[start : start + step], centre, np.array(near)


class Sides:
    """The parts into which lines cut an area. A point in none belongs to the nearest."""

    def __init__(self, grid: Grid, area: Array, dividers: np.ndarray) -> None:
        # Gaps in the area divide nothing: a line must reach its outline, give or take two cells.
        inside = _hull(grid, area).buffer(-2 * grid.cell_m)
        cuts = shapely.union_all(shapely.buffer(dividers, grid.cell_m / 2, quad_segs=2))
        self._parts = shapely.get_parts(inside.difference(cuts))
        rims = shapely.segmentize(self._parts, grid.cell_m)
        vertices, self._part_of_vertex = shapely.get_coordinates(rims, return_index=True)
        self._rims = KDTree(vertices)

    def of(self, xy: Array) -> np.ndarray:
        if len(self._parts) < 2 or not len(xy):
            return np.zeros(len(xy), int)
        side, (x, y) = np.full(len(xy), -1), xy.T
        box = shapely.box(x.min() - 1, y.min() - 1, x.max() + 1, y.max() + 1)
        pieces = shapely.clip_by_rect(self._parts, *box.bounds)
        for part in np.flatnonzero(~shapely.is_empty(pieces)):
            if pieces[part].equals(box):
                return np.full(len(xy), part)
            rows = np.flatnonzero(side < 0)
            side[rows[shapely.contains_xy(pieces[part], x[rows], y[rows])]] = part
        side[side < 0] = self._part_of_vertex[self._rims.query(xy[side < 0])[1]]
        return side


def _hull(grid: Grid, area: Array) -> shapely.Geometry:
    """Return the convex hull of the centres of the cells above 0."""
    ends = []
    for top in range(0, grid.rows, TILE):
        strip = area[top : top + TILE] > 0
        rows = np.flatnonzero(strip.any(axis=1))
        for columns in (strip.argmax(axis=1), grid.columns - 1 - strip[:, ::-1].argmax(axis=1)):
            ends.append(grid.centres(top + rows, columns[rows]))
    return shapely.GeometryCollection(list(shapely.points(np.vstack(ends)))).convex_hull


@dataclass(frozen=True, eq=False)
class LineConstraints:
    groups: Mapping[str, LevelLines]
    lengths_m: Mapping[str, float]
    sides: Sides | None
    at_zero: bool = False
    """Hold a quantity at zero on the lines, not at their levels."""

    def apply(self, sites: Sites) -> Sites:
        """Return the sites with the lines' effect."""
        return self._held(self._sided(sites), self._nearness(sites.xy, self.lengths_m))

    def fitted(self, observed: Sites, values: Array) -> "LineConstraints":
        """Return the constraints with the length for each group that the observations favour."""
        nearness = self._nearness(observed.xy, dict.fromkeys(self.groups, max(LENGTHS_M)))
        observed = self._sided(observed)

        def score(constraints: "LineConstraints") -> float:
            # A weak prior settles the choice where no observation is near a line.
            penalty = sum(np.log2(v / USUAL_LENGTH_M) ** 2 for v in constraints.lengths_m.values())
            return log_score(constraints._held(observed, nearness), values) - 0.05 * penalty

        best = self
        for name in self.groups:
            trials = [replace(best, lengths_m={**best.lengths_m, name: v}) for v in LENGTHS_M]
            best = max(trials, key=score)
        return best

    def _sided(self, sites: Sites) -> Sites:
        return replace(sites, side=self.sides.of(sites.xy)) if self.sides else sites

    def _nearness(
        self, xy: Array, lengths_m: Mapping[str, float]
    ) -> dict[str, tuple[np.ndarray, Array, Array | float]]:
        """Return the points that each group pulls, their distance, and the level it pulls to."""
        found = {}
        for name, lines in self.groups.items():
            limit = _FADED * lengths_m[name]
            distance = lines.distance_m(xy, limit)
            rows = np.flatnonzero(distance < limit)
            found[name] = rows, distance[rows], 0.0 if self.at_zero else lines.level(xy[rows])
        return found

    def _held(
        self, sites: Sites, nearness: Mapping[str, tuple[np.ndarray, Array, Array | float]]
    ) -> Sites:
        """Add the groups as conductances in parallel."""
        conductance, drawn, floor = np.ones(len(sites)), np.zeros(len(sites)), np.exp(-_FADED)
        for name, (rows, distance, level) in nearness.items():
            pull = (np.exp(-distance / self.lengths_m[name]) - floor) / (1 - floor)
            pull = np.clip(pull, 0, 1 - 1e-6)
            conductance[rows] += pull / (1 - pull)
            drawn[rows] += pull / (1 - pull) * level
        return replace(sites, freedom=1 / conductance, held=drawn / conductance)
