"""Words on the map. Each takes the first free place, and is left out if it finds none."""

from collections.abc import Iterable

import numpy as np
import shapely

from geodren.export.cartography.lettering import POINT_MM, shortened, width_mm
from geodren.export.cartography.page import Box, Page, Symbol, segments
from geodren.spatial.raster.grid import Array

_SIZE = 6.0
_HEIGHT_MM = _SIZE * POINT_MM
_LONGEST_MM, _GAP_MM = 28, 0.35
_SHORTEST_LINE_MM, _REPEAT_MM = 10, 110
_MOST = 400  # features of a layer that are tried
_SIDES = ((1, 0), (-1, 0), (0, 1), (0, -1), (1, 0.7), (-1, 0.7), (1, -0.7), (-1, -0.7))


class Labels:
    def __init__(self, frame: Box, markers: Array) -> None:
        """`markers` has the x, y and radius of each point that no label may cover."""
        self._frame, self._markers = frame, markers
        self._taken = np.empty(0, object)
        self._placed: list[tuple[Array, float, str, str, Array]] = []

    def beside(self, points: Array, texts: Iterable[object], radius_mm: float, colour: str) -> None:
        if len(points) > _MOST:  # a few names among so many would be taken for the wrong points
            return
        for point, value in zip(points, texts, strict=True):
            text = _text(value)
            reach = np.array([width_mm(text, _SIZE) / 2 + 0.5, _HEIGHT_MM / 2]) + radius_mm + 0.1
            any(self._put(point + reach * side, 0, text, colour) for side in _SIDES)

    def inside(self, areas: np.ndarray, texts: Iterable[object], colour: str) -> None:
        areas = shapely.clip_by_rect(areas, *self._frame)
        texts = np.array(list(texts), object)
        for row in np.argsort(-shapely.area(areas), kind="stable")[:_MOST]:
            text, (left, _bottom, right, _top) = _text(texts[row]), areas[row].bounds
            if areas[row].area > 3 * _HEIGHT_MM * width_mm(text, _SIZE) and right - left > 3:
                self._put(np.array(areas[row].point_on_surface().coords[0]), 0, text, colour)

    def along(self, lines: np.ndarray, texts: Iterable[object], colour: str) -> None:
        lines = shapely.clip_by_rect(lines, *self._frame)
        lines, owner = shapely.get_parts(lines, return_index=True)
        texts, lengths = np.array(list(texts), object)[owner], shapely.length(lines)
        for row in np.argsort(-lengths, kind="stable")[:_MOST]:
            if lengths[row] < _SHORTEST_LINE_MM:
                break
            stretches = int(min(lengths[row] // _REPEAT_MM + 1, 4))
            for start in range(stretches):
                shares = (start + np.array([0.5, 0.35, 0.65, 0.2, 0.8])) / stretches
                self._on_line(lines[row], shares * lengths[row], _text(texts[row]), colour)

    def draw(self, page: Page) -> None:
        backing = segments([ends for *_rest, ends in self._placed])
        page.paint(backing, Symbol(stroke="#ffffff", width_mm=_HEIGHT_MM + 0.2, opacity=0.85))
        for (x, y), angle, text, colour, _ends in self._placed:
            page.write(x, y, text, _SIZE, colour=colour, align="center", angle=angle)

    def _on_line(self, line: shapely.LineString, places: Array, text: str, colour: str) -> None:
        half = width_mm(text, _SIZE) / 2 + 0.5
        points = shapely.line_interpolate_point(line, np.add.outer(places, (-half, 0, half)))
        for before, middle, after in shapely.get_coordinates(points).reshape(-1, 3, 2):
            dx, dy = after - before
            upright = (np.degrees(np.arctan2(dy, dx)) + 90) % 180 - 90
            if np.hypot(dx, dy) > 1.7 * half and self._put(middle, upright, text, colour):
                return

    def _put(self, centre: Array, angle: float, text: str, colour: str) -> bool:
        heading = np.array([np.cos(np.radians(angle)), np.sin(np.radians(angle))])
        half = max(width_mm(text, _SIZE) / 2 - 0.5, 0.01)
        ends, radius = centre + np.outer((-half, half), heading), _HEIGHT_MM / 2 + _GAP_MM
        line, offsets = shapely.linestrings(ends), self._markers[:, :2] - centre
        away = offsets - np.outer(np.clip(offsets @ heading, -half, half), heading)
        if (
            not self._frame.holds(ends, radius).all()
            or (np.hypot(*away.T) < self._markers[:, 2] + radius - _GAP_MM).any()
            or shapely.dwithin(self._taken, line, 2 * radius).any()
        ):
            return False
        self._taken = np.append(self._taken, line)
        self._placed.append((centre, angle, text, colour, ends))
        return True


def _text(value: object) -> str:
    return shortened(f"{value:g}" if isinstance(value, float) else value, _LONGEST_MM, _SIZE)
