"""Rivers and barriers, as the straight lines that image wells need."""

from dataclasses import dataclass, field
from itertools import pairwise

import numpy as np
import pandas as pd
import shapely
from scipy.spatial.distance import cdist

from geodren._errors import InputError
from geodren._language import _, listed
from geodren.inputs.layers.pumping.aquifer import UniformAquifer
from geodren.inputs.sources import OpenLayers
from geodren.remarks import Remarks
from geodren.spatial.raster.grid import Array

_SQUARE_DEGREES = 15
_SAME_LINE_DEGREES = 30
_STRAIGHT = 0.05  # a line's scatter about its straight course, over its length
_CROOKED = 0.2  # the gap between the mapped and the straight line, over a well's distance from it


@dataclass(frozen=True, eq=False)
class Line:
    kind: str
    file: str
    mapped: shapely.Geometry
    axis: int
    """The coordinate of the boundaries' frame that is constant along it."""
    position_m: float


@dataclass(frozen=True, eq=False)
class Boundaries:
    """Endless lines, parallel or at right angles, which cut the aquifer into compartments.

    No drawdown crosses a line.
    """

    lines: tuple[Line, ...] = ()
    axes: Array = field(default_factory=lambda: np.eye(2))
    """`xy @ axes` is a point in the lines' frame, and `uv @ axes.T` takes it back."""

    def across(self, axis: int) -> list[Line]:
        return sorted(
            (each for each in self.lines if each.axis == axis), key=lambda e: e.position_m
        )

    def compartments(self, xy: Array) -> np.ndarray:
        """Return a number that points share if no line parts them."""
        numbers = np.zeros(len(xy), np.intp)
        for bit, line in enumerate(self.lines):
            numbers |= (self.offsets_m(line, xy) > 0).astype(np.intp) << bit
        return numbers

    def offsets_m(self, line: Line, xy: Array) -> Array:
        return xy @ self.axes[:, line.axis] - line.position_m

    def to_river_m(self, xy: Array) -> Array:
        """Return the distance to the nearest river that no barrier hides, or infinity."""
        found = np.full(len(xy), np.inf)
        numbers = self.compartments(xy)
        for number, first in zip(*np.unique(numbers, return_index=True), strict=True):
            inside = numbers == number
            for wall in self.walls(xy[first], 0) + self.walls(xy[first], 1):
                if wall.kind == "river":
                    found[inside] = np.minimum(found, np.abs(self.offsets_m(wall, xy)))[inside]
        return found

    def walls(self, point: Array, axis: int) -> list[Line]:
        """Return the nearest line on each side of a point, where there is one."""
        below = [each for each in self.across(axis) if self.offsets_m(each, point) > 0]
        return below[-1:] + self.across(axis)[len(below) :][:1]

    def fed(self, xy: Array) -> np.ndarray:
        """Tell which points have a river along their compartment."""
        _numbers, first, group = np.unique(self.compartments(xy), True, True)
        walls = [self.walls(point, 0) + self.walls(point, 1) for point in xy[first]]
        return np.array([any(w.kind == "river" for w in each) for each in walls], bool)[group]

    def check(self, xy: Array, names: pd.Series, aquifer: UniformAquifer, remarks: Remarks) -> None:
        """Refuse wells that nothing feeds, and warn of those that see a line far from straight."""
        if aquifer.needs_river and self.lines and not (fed := self.fed(xy)).all():
            raise InputError(
                _(
                    "A barrier parts these wells from every river, so their drawdown never becomes "
                    "steady: {wells}. Under [aquifer], add pumping_days with storativity.",
                    wells=listed(names[~fed]),
                )
            )
        for line in self.lines:
            gap_m, distance_m = self._gaps(line, xy), np.abs(self.offsets_m(line, xy))
            if (crooked := gap_m > _CROOKED * distance_m).any():
                remarks.warn(
                    _(
                        "{file} is too crooked, or ends too soon, for the image of these wells: "
                        "{wells}. Beside them it lies up to {gap:.0f} m from the straight line "
                        "used (layer aquifer_boundaries), so their drawdown is rough. Draw only "
                        "the reach that faces the wells, or use a groundwater model.",
                        file=line.file,
                        wells=listed(names[crooked]),
                        gap=gap_m[crooked].max(),
                    )
                )

    def _gaps(self, line: Line, xy: Array) -> Array:
        """Return how far the mapped line is from the stretch of straight line facing each point."""
        offset = self.offsets_m(line, xy)[:, None]
        normal, along = self.axes[:, line.axis], self.axes[:, 1 - line.axis]
        squares, counts = np.zeros((2, len(xy)))
        for tangent in np.linspace(-1, 1, 9):
            bank = xy + offset * (tangent * along - 0.9999 * normal)
            seen = self.compartments(bank) == self.compartments(xy)
            squares += seen * shapely.distance(shapely.points(bank), line.mapped) ** 2
            counts += seen
        return np.sqrt(squares / np.maximum(counts, 1))


def straighten(opened: OpenLayers, places: Array) -> Boundaries:
    """Fit a straight line to each river and barrier, most closely where it faces the places."""
    found = [
        (kind, opened.layers[name].file, course)
        for kind in ("river", "barrier")
        if (name := f"aquifer.{kind}") in opened.shapes
        for course in _courses(opened.shapes[name].dropna().to_numpy())
    ]
    if not found:
        return Boundaries()
    fits = [_fit(course, places) for _kind, _file, course in found]
    # The frame follows the line that is nearest to the places.
    gaps = [np.median(shapely.distance(shapely.points(places), each[2])) for each in found]
    along = fits[int(np.argmin(gaps))][1]
    axes = np.array([[-along[1], along[0]], along]).T
    lines = []
    for (kind, file, course), (centre, direction, _scatter) in zip(found, fits, strict=True):
        axis = int(np.argmin(np.abs(direction @ axes)))
        turn = np.degrees(np.arcsin(abs(direction @ axes[:, axis])))
        if turn > _SQUARE_DEGREES or len(found) > 8:
            raise InputError(
                _(
                    "{file}: image wells need a few boundaries that are parallel or at right "
                    "angles, to within {most}°. There are {count}, and one is {turn:.0f}° off. "
                    "Keep those that matter most with where, or draw a straight line for each.",
                    file=file,
                    most=_SQUARE_DEGREES,
                    count=len(found),
                    turn=turn,
                )
            )
        lines.append(Line(kind, file, course, axis, float(centre @ axes[:, axis])))
    return Boundaries(tuple(lines), axes)


def _courses(shapes: np.ndarray) -> list[shapely.Geometry]:
    """Join reaches that continue one another, and cut lines at their square corners."""
    merged = shapely.get_parts(shapely.line_merge(shapely.union_all(shapes)))
    pieces = [piece for line in merged if line.length > 0 for piece in _sides(line)]
    courses: list[shapely.Geometry] = []
    for piece in sorted(pieces, key=lambda each: -each.length):
        same = next((i for i, each in enumerate(courses) if _continues(each, piece)), None)
        if same is None:
            courses.append(piece)
        else:
            courses[same] = courses[same].union(piece)
    return courses


def _sides(line: shapely.LineString) -> list[shapely.LineString]:
    corners = shapely.get_coordinates(line.simplify(_STRAIGHT * line.length))
    steps = np.diff(corners, axis=0)
    steps /= np.maximum(np.hypot(*steps.T), 1e-9)[:, None]
    square = np.abs((steps[1:] * steps[:-1]).sum(axis=1)) < np.sin(np.radians(_SQUARE_DEGREES))
    if len(steps) > 4 or not square.all():
        return [line]
    xy = shapely.get_coordinates(line)
    cuts = [0, *cdist(corners[1:-1], xy).argmin(axis=1), len(xy) - 1]
    return [shapely.LineString(xy[a : b + 1]) for a, b in pairwise(cuts) if b > a]


def _continues(course: shapely.Geometry, piece: shapely.Geometry) -> bool:
    along, other = _fit(course)[1], _fit(piece)[1]
    first, second = (shapely.get_coordinates(each) @ along for each in (course, piece))
    beside = min(first.max(), second.max()) - max(first.min(), second.min())
    if course.distance(piece) > 0 and beside > np.ptp(second) / 2:
        return False
    return bool(
        abs(along @ other) > np.cos(np.radians(_SAME_LINE_DEGREES))
        and _fit(course.union(piece))[2] < _STRAIGHT * np.ptp(np.append(first, second))
    )


def _fit(course: shapely.Geometry, places: Array | None = None) -> tuple[Array, Array, float]:
    """Return a point on the best straight line, its direction, and the scatter about it."""
    points = shapely.line_interpolate_point(course, np.linspace(0, 1, 1000), normalized=True)
    xy = shapely.get_coordinates(points)
    weights = np.ones(len(xy))
    if places is not None:
        # A well draws on each metre of a river as one over the distance squared. The floor keeps
        # a place on the bank from setting the direction by a few metres of it.
        pull = 1 / (cdist(places, xy, "sqeuclidean") + (course.length / 50) ** 2)
        weights = (pull / pull.sum(axis=1, keepdims=True)).sum(axis=0)
    variances, directions = np.linalg.eigh(np.cov(xy.T, aweights=weights))
    return np.average(xy, 0, weights), directions[:, 1], float(np.sqrt(max(variances[0], 0)))
