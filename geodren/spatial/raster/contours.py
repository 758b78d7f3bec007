"""Contours, traced tile by tile and joined."""

from typing import Any

import numpy as np
import shapely
from contourpy import contour_generator

from geodren.runtime.storage import strips
from geodren.spatial.raster import grid as grids
from geodren.spatial.raster.grid import Array, Grid

_PRECISION = 2**16  # parts of a cell; rounded to these, the ends from two tiles are one point


def contours(grid: Grid, values: Array, levels: Array) -> tuple[Array, np.ndarray]:
    """Return the level and the line of each contour, without the rings round a cell or two."""
    nothing, size = np.empty(0, object), 2 * grids.TILE
    finished, unfinished = ([[nothing] for _level in levels] for _kind in range(2))
    for rows in strips((grid.rows - 1, grid.columns), size):
        strip = values[rows.start : rows.stop + 1]
        for left in range(0, grid.columns - 1, size):
            tile = strip[:, left : left + size + 1]
            for index, lines in _traced(tile, rows.start, left, levels).items():
                closed = shapely.is_closed(lines)
                finished[index].append(_finished(grid, lines[closed]))
                unfinished[index].append(lines[~closed])
        for index, pieces in enumerate(unfinished):
            pieces = shapely.multilinestrings(np.concatenate(pieces))
            lines = shapely.get_parts(shapely.line_merge(pieces, directed=True))
            going_on = (shapely.bounds(lines)[:, 3] == rows.stop) & (rows.stop < grid.rows - 1)
            finished[index].append(_finished(grid, lines[~going_on]))
            unfinished[index] = [lines[going_on]]

    found = [np.concatenate(each) for each in finished]
    level, lines = np.repeat(levels, list(map(len, found))), np.concatenate([nothing, *found])
    order = np.lexsort((*shapely.bounds(lines).T, level))
    return level[order].astype(float), lines[order]


def _traced(tile: Array, top: int, left: int, levels: Array) -> dict[int, np.ndarray]:
    """Return the lines of each level that has some, in columns and rows of the grid."""
    low, high = np.fmin.reduce(tile, None), np.fmax.reduce(tile, None)
    present, found = np.flatnonzero((levels >= low) & (levels <= high)).tolist(), {}
    if present:
        generator: Any = contour_generator(z=tile, line_type="ChunkCombinedOffset")
    for index in present:
        (points,), (offsets,) = generator.lines(levels[index])
        if points is not None and offsets is not None:
            points = np.rint(points * _PRECISION) / _PRECISION + (left, top)
            line = np.repeat(np.arange(len(offsets) - 1), np.diff(offsets))
            found[index] = shapely.linestrings(points, indices=line)
    return found


def _finished(grid: Grid, lines: np.ndarray) -> np.ndarray:
    lines = lines[shapely.length(lines) > 10 * shapely.is_closed(lines)]
    # Where a ring starts would otherwise depend on the tiles, and so would its simpler form.
    lines = shapely.normalize(shapely.remove_repeated_points(lines))
    lines = shapely.simplify(lines, 0.1, preserve_topology=False)
    return shapely.transform(lines, lambda at: grid.centres(at[:, 1], at[:, 0]))
