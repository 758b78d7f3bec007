"""A well field on every cell of a grid, at a cost that hardly grows with the number of wells.

The grid is cut into blocks, and each block into ever smaller boxes. A well more than a box's width
away is smooth over that box, so it is summed at a few Chebyshev nodes and interpolated, to about
1e-7 of Q/2πT. Only the smallest boxes beside a well are summed cell by cell. The blocks are fixed
to the grid, so a cell's value does not depend on which others are asked for.
"""

from collections.abc import Callable, Iterator
from functools import cache

import numpy as np
from numpy.polynomial.chebyshev import chebpts1, chebvander
from scipy.sparse import csr_array

from geodren.planning.pumping.well_field import CHUNK, WellField
from geodren.spatial.raster.grid import Array, Grid

_BLOCK, _LEAF = 256, 16
_NODES = (chebpts1(8) + 1) / 2
_CELLS = (np.arange(_LEAF) + 0.5) / _LEAF
_CORNERS = np.array([0.0, 1.0])
_FAINT_M = 1e-6

Corner = tuple[float, float]


def summed(field: WellField, grid: Grid, xy: Array) -> Array:
    """Return the linear drawdown at the given centres of cells."""
    return np.maximum(_by_block(_total, 1, field, grid, xy)[0], 0)


def strongest(field: WellField, grid: Grid, xy: Array) -> Array:
    """Return the largest drawdown by one well at the centres of cells, and that well's number."""
    return _by_block(_strongest, 2, field, grid, xy)


def _by_block(
    function: Callable[[WellField, np.ndarray, Corner, float], Array],
    outputs: int,
    field: WellField,
    grid: Grid,
    xy: Array,
) -> Array:
    rows, columns = grid.cells(xy)
    across = grid.columns // _BLOCK + 1
    blocks = rows // _BLOCK * across + columns // _BLOCK
    cells = rows % _BLOCK * _BLOCK + columns % _BLOCK
    numbers, found = field.boundaries.compartments(xy), np.zeros((outputs, len(xy)))
    for number in np.unique(field.compartment):
        wells, inside = np.flatnonzero(field.compartment == number), numbers == number
        for block in np.flatnonzero(np.bincount(blocks[inside])):
            down, right = np.multiply(divmod(block, across), _BLOCK * grid.cell_m)
            values = function(field, wells, (grid.west + right, grid.north - down), grid.cell_m)
            chosen = inside & (blocks == block)
            for output, each in zip(found, values.reshape(outputs, -1), strict=True):
                output[chosen] = each.take(cells[chosen])
    return found


class _Pairs:
    """Sources, each paired with a box of one block that it has yet to be weighed in."""

    def __init__(self, xy: Array, corner: Corner, cell_m: float) -> None:
        self.xy, self.corner, self.across, self.width_m = xy, corner, 1, _BLOCK * cell_m
        self.source: np.ndarray = np.arange(len(xy))
        self.row: np.ndarray = np.zeros(len(xy), np.intp)
        self.column: np.ndarray = self.row

    @property
    def box(self) -> np.ndarray:
        return self.row * self.across + self.column

    @property
    def smallest(self) -> bool:
        return self.across * _LEAF == _BLOCK

    def points(self, pairs: np.ndarray, shares: Array) -> tuple[Array, Array]:
        """Return x and y of a lattice in each pair's box, broadcasting to (pairs, y, x)."""
        x = self.corner[0] + (self.column[pairs, None] + shares) * self.width_m
        y = self.corner[1] - (self.row[pairs, None] + shares) * self.width_m
        return x[:, None, :], y[:, :, None]

    def distances_m(self) -> tuple[Array, Array]:
        """Return the distance from each source to the nearest and the farthest point of its box."""
        x, y = self.points(np.arange(len(self.source)), np.array([0.5]))
        offset, half = np.abs(self.xy[self.source].T - [x.ravel(), y.ravel()]), self.width_m / 2
        return np.hypot(*np.maximum(offset - half, 0)), np.hypot(*(offset + half))

    def keep(self, chosen: np.ndarray) -> None:
        self.source, self.row, self.column = (
            each[chosen] for each in (self.source, self.row, self.column)
        )

    def split(self) -> None:
        self.source = np.repeat(self.source, 4)
        self.row = (2 * self.row[:, None] + [0, 0, 1, 1]).ravel()
        self.column = (2 * self.column[:, None] + [0, 1, 0, 1]).ravel()
        self.across, self.width_m = 2 * self.across, self.width_m / 2

    def joined(self, boxes: Array) -> Array:
        """Lay the boxes' lattices, one a row, side by side."""
        side = round(boxes.shape[1] ** 0.5)
        tiles = boxes.reshape(self.across, self.across, side, side)
        return tiles.transpose(0, 2, 1, 3).reshape(self.across * side, -1)


def _chunks(chosen: np.ndarray, shares: Array) -> Iterator[np.ndarray]:
    pairs, size = np.flatnonzero(chosen), CHUNK // len(shares) ** 2
    return (pairs[start : start + size] for start in range(0, len(pairs), size))


def _total(field: WellField, wells: np.ndarray, corner: Corner, cell_m: float) -> Array:
    rows, images = np.nonzero(field.image_weight[wells])
    owner, reach = wells[rows], field.curves.reach_m
    weight, pairs = (
        field.image_weight[owner, images],
        _Pairs(field.image_xy[owner, images], corner, cell_m),
    )

    def lattice(chosen: np.ndarray, shares: Array) -> Array:
        boxes, box = np.zeros((pairs.across**2, len(shares) ** 2)), pairs.box
        for some in _chunks(chosen, shares):
            source, (x, y) = pairs.source[some], pairs.points(some, shares)
            east, north = pairs.xy[source].T[..., None, None]
            values = field.response(owner[source, None, None], x - east, y - north)
            adding = csr_array(
                (weight[source], (box[some], np.arange(len(some)))), (len(boxes), len(some))
            )
            boxes += adding @ values.reshape(len(some), -1)
        return pairs.joined(boxes)

    # A radius of influence leaves a kink in the cone, which no polynomial follows.
    kinked = np.abs(field.curves.terms[1, :, 0]).max() > 1e-5 * np.abs(field.curves.terms[1]).max()
    far = np.zeros((len(_NODES),) * 2)
    while True:
        nearest, farthest = pairs.distances_m()
        rough = nearest < np.maximum(pairs.width_m, field.radius_m[owner[pairs.source]])
        rough |= kinked & (farthest > reach)
        far += lattice(~rough & (nearest < reach), _NODES)
        pairs.keep(rough & (nearest < reach))
        if pairs.smallest or not len(pairs.source):
            break
        halving = _interpolation(pairs.across, to_cells=False)
        far = halving @ far @ halving.T
        pairs.split()
    spreading = _interpolation(pairs.across, to_cells=True)
    cells = spreading @ far @ spreading.T
    return cells + lattice(pairs.source >= 0, _CELLS) if len(pairs.source) else cells


@cache
def _interpolation(across: int, *, to_cells: bool) -> Array:
    """Return the matrix from the nodes of a row of boxes to their cells, or their halves' nodes."""
    cells, degree = _BLOCK // across, len(_NODES) - 1
    shares = (np.arange(cells) + 0.5) / cells if to_cells else np.append(_NODES, _NODES + 1) / 2
    one = chebvander(2 * shares - 1, degree) @ np.linalg.inv(chebvander(2 * _NODES - 1, degree))
    return np.kron(np.eye(across), one)


def _strongest(field: WellField, wells: np.ndarray, corner: Corner, cell_m: float) -> Array:
    pairs = _Pairs(field.xy[wells], corner, cell_m)

    def lattice(shares: Array) -> Array:
        values = np.empty((len(pairs.source), len(shares) ** 2), np.float32)
        for some in _chunks(pairs.source >= 0, shares):
            found = field.each(wells[pairs.source[some], None, None], *pairs.points(some, shares))
            # Across a river lies the mirror image of this side, which is as good a probe.
            values[some] = np.abs(found).reshape(len(some), -1)
        return values

    # A well leaves a box when its most there is less than another's least.
    while True:
        corners, floor = lattice(_CORNERS), np.full(pairs.across**2, _FAINT_M, np.float32)
        np.maximum.at(floor, pairs.box, corners.min(axis=1))
        x, y = pairs.points(np.arange(len(pairs.source)), _CORNERS)
        east, north = pairs.xy[pairs.source].T
        nearest = east.clip(x[:, 0, 0], x[:, 0, 1]), north.clip(y[:, 1, 0], y[:, 0, 0])
        most = np.abs(field.each(wells[pairs.source], *nearest))
        pairs.keep(np.maximum(most, corners.max(axis=1)) >= floor[pairs.box])
        if pairs.smallest:
            break
        pairs.split()
    values, box = lattice(_CELLS), pairs.box
    best, winner = np.zeros((2, pairs.across**2, _LEAF**2), np.float32)
    places = (box[:, None] * _LEAF**2 + np.arange(_LEAF**2)).ravel()
    np.maximum.at(best.ravel(), places, values.ravel())
    won = np.flatnonzero(values == best[box])
    winner.ravel()[places[won]] = wells[pairs.source][won // _LEAF**2]
    return np.array([pairs.joined(best), pairs.joined(winner)])
