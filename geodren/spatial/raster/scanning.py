"""Turn polygons into runs of cells along the rows of a grid.

Coordinates here count cells, east and south from the grid's corner. A run starts at a cell's number
in reading order.
"""

from typing import NamedTuple

import numpy as np
import shapely

WHOLE = 2**30
"""The share of a cell that is all of it. Whole numbers add up exactly, in any order."""


class Edges(NamedTuple):
    """The sides of polygons, each from its northern end. Level ones are left out."""

    polygon: np.ndarray
    x: np.ndarray
    top: np.ndarray
    bottom: np.ndarray
    slope: np.ndarray
    entering: np.ndarray
    """1 where the polygon lies to the east, else −1."""

    @classmethod
    def of(cls, polygons: np.ndarray, corner: tuple[float, float], cell_m: float) -> "Edges":
        parts, polygon = shapely.get_parts(polygons, return_index=True)
        rings, part = shapely.get_rings(parts, return_index=True)
        xy, ring = shapely.get_coordinates(rings, return_index=True)
        inside_left = shapely.is_ccw(rings) == (np.diff(part, prepend=-1) > 0)
        x, y = (xy[:, 0] - corner[0]) / cell_m, (corner[1] - xy[:, 1]) / cell_m
        y = np.rint(y * WHOLE) / WHOLE
        start = np.flatnonzero((np.diff(ring) == 0) & (np.diff(y) != 0))
        south, ring = y[start + 1] > y[start], ring[start]
        upper, lower = start + ~south, start + south
        slope = (x[lower] - x[upper]) / (y[lower] - y[upper])
        entering = np.where(south == inside_left[ring], 1, -1)
        return cls(polygon[part[ring]], x[upper], y[upper], y[lower], slope, entering)


def expand_runs(starts: np.ndarray, lengths: np.ndarray) -> np.ndarray:
    """Return each start and the numbers after it, `lengths` in all."""
    return np.repeat(starts - (np.cumsum(lengths) - lengths), lengths) + np.arange(lengths.sum())


def _spanned(first: np.ndarray, end: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Return the index of each range, and each whole number in it."""
    lengths = np.maximum(end - first, 0).astype(np.intp)
    return np.repeat(np.arange(len(first)), lengths), expand_runs(first.astype(np.intp), lengths)


def centres_within(edges: Edges, rows: slice, columns: int) -> tuple[np.ndarray, ...]:
    """Return the polygon, start and length of the runs whose centres lie in a polygon."""
    near = np.flatnonzero((edges.bottom > rows.start) & (edges.top < rows.stop))
    ends = (np.ceil(y[near] - 0.5).clip(rows.start, rows.stop) for y in (edges.top, edges.bottom))
    edge, row = _spanned(*ends)
    edge = near[edge]
    x = edges.x[edge] + (row + 0.5 - edges.top[edge]) * edges.slope[edge]
    cell = row * columns + np.floor(x + 0.5).clip(0, columns).astype(np.intp)
    order = np.lexsort((cell, edges.polygon[edge]))
    start, end = cell[order].reshape(-1, 2).T
    return edges.polygon[edge[order[::2]]], start, end - start


def shares_within(edges: Edges, shape: tuple[int, int]) -> tuple[np.ndarray, ...]:
    """Return the polygon, start, length and covered share of runs, polygon by polygon.

    A piece of an edge within one cell changes the share of that cell by the area east of it, and
    of all the cells beyond by its height. The shares are the running sum of those changes.
    """
    rows, columns = shape
    edge, row = _spanned(np.floor(edges.top).clip(0), np.ceil(edges.bottom).clip(None, rows))
    top, bottom = np.maximum(edges.top[edge], row), np.minimum(edges.bottom[edge], row + 1)
    ends = [edges.x[edge] + (y - edges.top[edge]) * edges.slope[edge] for y in (top, bottom)]
    west, east = np.minimum(*ends), np.maximum(*ends)
    # What lies off the grid's sides is one piece, in a column just outside.
    first, last = (np.floor(x).clip(-1, columns) for x in (west, east))
    piece, column = _spanned(first, last + 1)
    is_first, is_last = column == first[piece], column == last[piece]
    west, east = west[piece], east[piece]
    left, right = np.where(is_first, west, column), np.where(is_last, east, column + 1)
    passed = np.where(is_last, 1, (right - west) / np.maximum(east - west, 1e-300))
    reached = np.rint(passed * ((bottom - top) * edges.entering[edge] * WHOLE)[piece])
    height = reached - np.where(is_first, 0, np.roll(reached, 1))
    beyond = np.rint(height * ((left + right) / 2 - column))

    line = ((edges.polygon[edge] * rows + row) * columns)[piece]
    keys = np.concatenate([line + column.clip(0), line + (column + 1).clip(None, columns)])
    order = np.argsort(keys, kind="stable")
    share = np.cumsum(np.concatenate([height - beyond, beyond]).astype(np.int64)[order])[:-1]
    keys = keys[order]
    lengths = np.diff(keys)
    kept = np.flatnonzero((lengths > 0) & (share > 16))  # less is rounding
    return *np.divmod(keys[kept], rows * columns), lengths[kept], np.minimum(share[kept], WHOLE)
