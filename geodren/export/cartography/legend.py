"""The legend, in as many columns as its box has room for."""

import re
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from matplotlib.path import Path

from geodren.catalogue.styles import OUTLINE
from geodren.export.cartography.lettering import wrapped
from geodren.export.cartography.marks import Drawn, Mark, arrowheads
from geodren.export.cartography.page import Box, Page, segments

_COLUMN_MM, _KEY_MM, _GUTTER_MM = 52, 7, 4
_SIZES = (7.5, 7, 6.5, 6, 5.5, 5, 4.5, 4)
_LINE, _ROW, _GROUP = 0.42, 0.13, 0.3  # in millimetres for each point of type


class _Row(NamedTuple):
    lines: list[str]
    mark: Mark | None
    """None for a heading."""

    def height(self, size: float) -> float:
        return size * (_LINE * len(self.lines) + _ROW)


def draw_legend(page: Page, box: Box, layers: Sequence[Drawn]) -> None:
    count = max(int(box.width // _COLUMN_MM), 1)
    width = box.width / count
    room = width - _GUTTER_MM * (count > 1)
    for size in _SIZES:
        columns = _columns(_groups(layers, room, size), box.height, size)
        if len(columns) <= count and all(-rows[-1][0] < box.height for rows in columns):
            break
    for index, rows in enumerate(columns):
        left = box.left + index * width
        for bottom, row in rows:
            y = box.top + bottom + row.height(size) - size * (_LINE + _ROW) / 2
            if row.mark:
                half = size * 0.21
                _key(page, Box(left, y - half, left + _KEY_MM, y + half), row.mark)
            for line in row.lines:
                page.write(left + (_KEY_MM + 2) * bool(row.mark), y, line, size, bold=not row.mark)
                y -= size * _LINE


def _groups(layers: Sequence[Drawn], room: float, size: float) -> list[list[_Row]]:
    """Return the rows of each layer that has a heading, then all the others together."""

    def rows(layer: Drawn) -> list[_Row]:
        return [
            _Row(wrapped(_signed(m.label), room - _KEY_MM - 2, size, 3), m) for m in layer.entries
        ]

    headed = [
        [_Row(wrapped(layer.heading, room, size, 3, bold=True), None), *rows(layer)]
        for layer in layers
        if layer.heading and layer.entries
    ]
    plain = [row for layer in layers[::-1] if not layer.heading for row in rows(layer)]
    return [group for group in (*headed, plain) if group]


def _signed(label: str) -> str:
    return re.sub(r"(?<!\S)-(?=\d)", "−", label)


def _columns(
    groups: list[list[_Row]], height: float, size: float
) -> list[list[tuple[float, _Row]]]:
    """Return each column's rows, with their lower edges from its top. A group is never split."""
    columns: list[list[tuple[float, _Row]]] = []
    y = -height
    for group in groups:
        y -= size * _GROUP
        if y - sum(row.height(size) for row in group) < -height:
            columns.append([])
            y = 0
        for row in group:
            y -= row.height(size)
            columns[-1].append((y, row))
    return columns


def _key(page: Page, box: Box, mark: Mark) -> None:
    symbol, y = mark.symbol, (box.bottom + box.top) / 2
    if symbol.marker:
        page.paint(Path([((box.left + box.right) / 2, y)]), symbol)
    elif symbol.fill != "none":
        page.paint(box.path, replace(symbol, stroke=OUTLINE, width_mm=0.1))
    elif np.any(mark.path.codes == Path.CLOSEPOLY):
        page.paint(box.path, symbol)
    else:
        line = segments([(box.left + 0.3, y), (box.right - 0.3, y)])
        page.paint(line, symbol)
        if mark.arrows:
            page.paint(arrowheads(line, symbol.width_mm), symbol)
