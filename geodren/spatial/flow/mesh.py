"""The cells of a grid that take part in the flow, and how they join."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import ndimage, sparse

from geodren.spatial.raster.grid import Array, Grid, Mask

SIDES = {"north": (-1, 0), "east": (0, 1), "south": (1, 0), "west": (0, -1)}


@dataclass(frozen=True, eq=False)
class FlowMesh:
    """Its cells are numbered row by row. A second layer's follow those of the first."""

    grid: Grid
    active: Mask

    @cached_property
    def size(self) -> int:
        return int(self.active.sum())

    @property
    def cell_m2(self) -> float:
        return self.grid.cell_m**2

    @cached_property
    def xy(self) -> Array:
        return self.grid.centres(*np.nonzero(self.active))

    @cached_property
    def numbers(self) -> np.ndarray:
        """The grid of the cells' numbers, with −1 where there is none."""
        return np.where(self.active, np.cumsum(self.active).reshape(self.grid.shape) - 1, -1)

    @cached_property
    def pairs(self) -> np.ndarray:
        """Two rows, with the cells on either side of each inner face."""
        n = self.numbers
        pairs = np.c_[[n[:, :-1].ravel(), n[:, 1:].ravel()], [n[:-1].ravel(), n[1:].ravel()]]
        return pairs[:, (pairs >= 0).all(axis=0)]

    def edge(self, side: str) -> np.ndarray:
        """Return the cells that have no neighbour on that side. Holes have no edge."""
        beyond = np.roll(self._outline, np.negative(SIDES[side]), (0, 1))[1:-1, 1:-1]
        return self.numbers[self.active & ~beyond]

    def locate(self, xy: Array) -> np.ndarray:
        """Return the cell that holds each point, or −1."""
        west, south, east, north = self.grid.bounds
        inside = ((xy >= (west, south)) & (xy <= (east, north))).all(axis=1)
        return np.where(inside, self.numbers[self.grid.cells(np.nan_to_num(xy))], -1)

    def interpolation(self, xy: Array) -> sparse.csr_array:
        """Return the matrix that takes the cells' values to the points, bilinearly."""
        grid = self.grid
        place = np.c_[grid.north - xy[:, 1], xy[:, 0] - grid.west] / grid.cell_m - 0.5
        place = np.clip(place, 0, np.subtract(grid.shape, 1))
        corner = np.minimum(place.astype(int), np.subtract(grid.shape, 2))
        steps = np.array([[0, 0], [0, 1], [1, 0], [1, 1]])[:, None]
        weights = (1 - abs(place - corner - steps)).prod(axis=2)
        cells = self._nearest[*np.moveaxis(corner + steps, 2, 0)]
        points = np.tile(np.arange(len(xy)), 4)
        return sparse.csr_array((weights.ravel(), (points, cells.ravel())), (len(xy), self.size))

    def raster(self, values: np.ndarray) -> np.ndarray:
        """Return the values on the whole grid, where a cell left out takes the nearest one's."""
        return values[self._nearest]

    @cached_property
    def _outline(self) -> Mask:
        return np.pad(ndimage.binary_fill_holes(self.active), 1)

    @cached_property
    def _nearest(self) -> np.ndarray:
        found = ndimage.distance_transform_edt(
            ~self.active, return_distances=False, return_indices=True
        )
        return self.numbers[*found]
