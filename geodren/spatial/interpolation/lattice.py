"""Fill a grid's cells from a smooth and costly function, computing it in few of them.

The function is computed on a coarse lattice, whose step is then halved again and again by cubic
interpolation. New nodes are computed, not interpolated, near the points where the function may have
a cusp, and near any node where interpolation was found to miss. The lattice belongs to the grid, so
a cell's value does not depend on which other cells are asked for, and there are no seams.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy.ndimage import maximum_filter

from geodren.spatial.raster.grid import Array, Grid, Mask

_COARSEST = 32  # cells
_STENCIL = 7  # nodes across the square that a node of the coarser lattice bears on


@dataclass(frozen=True, eq=False)
class InterpolationLattice:
    grid: Grid
    function: Callable[[Array], Array]
    """Gives a row for each of its results."""
    misses: Callable[[Array, Array], Mask]
    """Tells from the results, and the errors made in interpolating them, which are too large."""
    cusps: Array

    def at(self, xy: Array) -> Array:
        """Return the function's results at the centres of some cells that lie close together."""
        rows, columns = self.grid.cells(xy)
        top, left = rows.min(), columns.min()
        rows, columns = rows - top, columns - left
        wanted = np.zeros((rows.max() + 1, columns.max() + 1), bool)
        wanted[rows, columns] = True
        values = self._nodes(top, left, 1, wanted)[0]
        return values.reshape(len(values), -1).take(rows * wanted.shape[1] + columns, axis=1)

    def _nodes(self, top: int, left: int, step: int, wanted: Mask) -> tuple[Array, Mask, Mask]:
        """Return a window's values, which of them were computed, and near which to compute more.

        `top` and `left` count nodes, which are `step` cells apart. Only `wanted` nodes are right.
        """

        def computed(nodes: Mask) -> Array:
            rows, columns = np.nonzero(nodes)
            return self.function(self.grid.centres((top + rows) * step, (left + columns) * step))

        if step == _COARSEST:
            found = computed(wanted)
            values: Array = np.zeros((len(found), *wanted.shape))
            values[:, wanted] = found
            return values, wanted, wanted

        # The window within a wider one that starts and ends on nodes of the coarser lattice.
        down, across = 2 + top % 2, 2 + left % 2
        height, width = wanted.shape
        window = np.s_[down : down + height, across : across + width]
        wide = np.zeros(((down + height) // 2 * 2 + 3, (across + width) // 2 * 2 + 3), bool)
        wide[window] = wanted
        coarse, coarse_exact, coarse_rough = self._nodes(
            top // 2 - 1, left // 2 - 1, 2 * step, maximum_filter(wide, _STENCIL)[::2, ::2]
        )
        values = _halved(_halved(coarse.mT).mT)[:, *window]
        exact, rough = np.zeros((2, *wide.shape), bool)
        exact[::2, ::2], rough[::2, ::2] = coarse_exact, coarse_rough
        new = maximum_filter(rough, _STENCIL)[window] & wanted & ~exact[window]

        rough = np.zeros_like(wanted)
        if new.any():
            found = computed(new)
            rough[new] = self.misses(found, found - values[:, new])
            values[:, new] = found
        offsets = (self.cusps - self.grid.centres(np.zeros(1), np.zeros(1)))[:, ::-1] * (-1, 1)
        cusps = np.rint(offsets / (step * self.grid.cell_m)).astype(int) - (top, left)
        rough[*cusps[((cusps >= 0) & (cusps < wanted.shape)).all(axis=1)].T] = True
        return values, exact[window] | new, rough


def _halved(values: Array) -> Array:
    """Put a row between each two by cubic interpolation; the first and last such rows are 0."""
    finer = np.zeros((len(values), 2 * values.shape[1] - 1, values.shape[2]))
    finer[:, ::2] = values
    inner, outer = values[:, 1:-2] + values[:, 2:-1], values[:, :-3] + values[:, 3:]
    finer[:, 3:-3:2] = 9 / 16 * inner - 1 / 16 * outer
    return finer
