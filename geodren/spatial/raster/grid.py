"""A north-up grid of square cells, and work on it tile by tile.

A raster is an array, or on a large grid a `storage.Stored` that stands in for one.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np
from numpy.typing import ArrayLike, NDArray
from rasterio.transform import Affine
from scipy.ndimage import gaussian_filter

from geodren.runtime.storage import by_strips, empty, strips
from geodren.runtime.workers import in_threads, tile_runner
from geodren.spatial.raster.scanning import Edges, centres_within, expand_runs

Array = NDArray[np.floating]
Mask = NDArray[np.bool_]
Bounds = tuple[float, float, float, float]

TILE = 256


@dataclass(frozen=True)
class Grid:
    west: float
    north: float
    cell_m: float
    rows: int
    columns: int

    @classmethod
    def covering(cls, bounds: Bounds, cell_m: float, origin: tuple[float, float]) -> "Grid":
        """Return the smallest grid over `bounds` whose cell edges line up with `origin`."""
        offsets = (np.array(bounds) - np.tile(origin, 2)) / cell_m
        west, south = np.floor(offsets[:2] + 1e-6)
        east, north = np.ceil(offsets[2:] - 1e-6)
        return cls(
            float(origin[0] + west * cell_m),
            float(origin[1] + north * cell_m),
            cell_m,
            max(int(north - south), 2),
            max(int(east - west), 2),
        )

    @property
    def shape(self) -> tuple[int, int]:
        return self.rows, self.columns

    @property
    def transform(self) -> Affine:
        return Affine(self.cell_m, 0, self.west, 0, -self.cell_m, self.north)

    @property
    def bounds(self) -> Bounds:
        south = self.north - self.rows * self.cell_m
        return self.west, south, self.west + self.columns * self.cell_m, self.north

    @property
    def cell_ha(self) -> float:
        return self.cell_m**2 / 10_000

    def centres(self, rows: np.ndarray, columns: np.ndarray) -> Array:
        """Return the (n, 2) coordinates of those cells' centres."""
        x = self.west + (columns + 0.5) * self.cell_m
        return np.column_stack([x, self.north - (rows + 0.5) * self.cell_m])

    def cells(self, xy: Array) -> tuple[np.ndarray, np.ndarray]:
        """Return the row and column of the cell nearest to each point."""
        rows = np.clip((self.north - xy[:, 1]) / self.cell_m, 0, self.rows - 1)
        columns = np.clip((xy[:, 0] - self.west) / self.cell_m, 0, self.columns - 1)
        return rows.astype(np.intp), columns.astype(np.intp)

    def sample(self, values: Array, xy: Array) -> Array:
        """Interpolate bilinearly among the cells that have a value; NaN where none has."""
        west, south, east, north = self.bounds
        x, y = xy.T
        inside = (x >= west) & (x <= east) & (y >= south) & (y <= north)
        row = np.clip((north - y[inside]) / self.cell_m - 0.5, 0, self.rows - 1)
        column = np.clip((x[inside] - west) / self.cell_m - 0.5, 0, self.columns - 1)
        top = np.minimum(row.astype(np.intp), self.rows - 2)
        left = np.minimum(column.astype(np.intp), self.columns - 2)
        down, across = row - top, column - left
        steps = np.array([[0], [1], [self.columns], [self.columns + 1]])
        corners = values.take(top * self.columns + left + steps)
        shares = [r * c for r in (1 - down, down) for c in (1 - across, across)]
        with np.errstate(invalid="ignore"):
            found = np.asarray(sum(s * c for s, c in zip(shares, corners, strict=True)))
        if len(gaps := np.flatnonzero(~np.isfinite(found))):
            corner, share = (np.array([each[gaps] for each in four]) for four in (corners, shares))
            share *= np.isfinite(corner)
            weight = share.sum(axis=0)
            total = (share * np.nan_to_num(corner)).sum(axis=0)
            found[gaps] = total / np.where(weight > 1e-9, weight, np.nan)
        result = np.full(len(xy), np.nan)
        result[inside] = found
        return result

    def resampled(self, values: Array, finer: "Grid", rows: slice) -> Array:
        """Return some rows of a finer grid, bilinearly from whole values; NaN beyond this grid."""
        south = (np.arange(finer.rows)[rows] + 0.5) * finer.cell_m + self.north - finer.north
        east = (np.arange(finer.columns) + 0.5) * finer.cell_m + finer.west - self.west
        for place in (south / self.cell_m, east / self.cell_m):
            size = len(values)
            centre = np.clip(place - 0.5, 0, size - 1)
            first = np.minimum(centre.astype(np.intp), size - 2)
            share = np.where((place >= 0) & (place <= size), centre - first, np.nan)[:, None]
            values = (values[first] * (1 - share) + values[first + 1] * share).T
        return values

    def burn(self, shapes: Sequence, values: ArrayLike, fill: float) -> Array:
        """Give each cell the value of the last polygon over its centre."""
        edges = Edges.of(np.array(shapes, object), (self.west, self.north), self.cell_m)
        numbers = np.append(np.asarray(values, np.float32), np.float32(fill))

        def strip(rows: slice) -> Array:
            polygon, start, length = centres_within(edges, rows, self.columns)
            last = np.full((rows.stop - rows.start) * self.columns, -1)
            cells = expand_runs(start - rows.start * self.columns, length)
            np.maximum.at(last, cells, np.repeat(polygon, length))
            return numbers[last].reshape(-1, self.columns)

        return by_strips(strip, self.shape, height=TILE // 2)

    def evaluate(
        self, function: Callable[[Array], Sequence[np.ndarray]], where: Mask | None, outputs: int
    ) -> list[Array]:
        """Return `outputs` rasters of `function(xy)` at the cells in `where`, NaN elsewhere.

        `function` must treat each point on its own, so that tiling cannot change the result. It may
        be pickled and run on another machine.
        """
        wanted = np.broadcast_to(True, self.shape) if where is None else where
        bands, lefts = strips(self.shape, TILE), range(0, self.columns, TILE)

        def tiles() -> Iterator[tuple[int, int, Mask]]:
            for rows in bands:
                strip = wanted[rows]
                yield from ((rows.start, left, strip[:, left : left + TILE]) for left in lefts)

        rasters, row = [empty(self.shape) for _output in range(outputs)], []
        tops = iter(bands)
        for tile in tile_runner.get()(partial(self._tile, function, outputs), tiles()):
            row.append(tile)
            if len(row) == len(lefts):
                rows = next(tops)
                for raster, strip in zip(rasters, np.concatenate(row, axis=2), strict=True):
                    raster[rows] = strip
                row.clear()
        return rasters

    def _tile(self, function: Callable, outputs: int, tile: tuple[int, int, Mask]) -> Array:
        top, left, wanted = tile
        values = np.full((outputs, *wanted.shape), np.nan, np.float32)
        rows, columns = np.nonzero(wanted)
        if len(rows):
            found = function(self.centres(rows + top, columns + left))
            for output, each in zip(values, found, strict=True):
                output[wanted] = each
        return values

    def combine(self, function: Callable[..., np.ndarray], *rasters: Array) -> Array:
        """Return the raster of `function(*rasters)`, which must treat each cell on its own."""
        return by_strips(lambda rows: function(*(each[rows] for each in rasters)), self.shape)

    def coarsened(
        self, values: Array, step: int, plane: Sequence[float] = (0, 0, 0)
    ) -> tuple["Grid", Array, Array]:
        """Return a grid `step` times coarser, with its cells' sums and shares of known values.

        A sum is the mean times the share. It leaves out a plane, given by its level at the
        north-west corner and its slopes to the east and to the south.
        """
        rows, columns = -(-self.rows // step), -(-self.columns // step)
        sums, shares = empty((rows, columns)), empty((rows, columns))
        east, south = ((np.arange(size) + 0.5) * self.cell_m for size in self.shape[::-1])

        def fill(band: slice) -> None:
            strip = slice(band.start * step, band.stop * step)
            rest = values[strip] - (plane[0] + plane[1] * east) - plane[2] * south[strip, None]
            known = np.isfinite(rest)
            for means, cells in ((sums, np.where(known, rest, 0)), (shares, known)):
                means[band] = block_sums(cells, step) / step**2

        in_threads(fill, strips((rows, self.columns * step)))
        return Grid(self.west, self.north, self.cell_m * step, rows, columns), sums, shares

    def blurred(self, sums: Array, shares: Array, sigma_m: float) -> Array:
        """Return the Gaussian mean of what `coarsened` gives; NaN far from any known value."""
        sigma = sigma_m / self.cell_m
        reach = int(4 * sigma + 0.5)  # of the filter

        def strip(rows: slice) -> Array:
            top = max(rows.start - reach, 0)
            total, weight = (
                gaussian_filter(cells[top : rows.stop + reach], sigma, mode="constant")
                for cells in (sums, shares)
            )
            return (total / np.where(weight > 0, weight, np.nan))[
                rows.start - top : rows.stop - top
            ]

        return by_strips(strip, self.shape, height=max(TILE, 8 * reach))

    def step_for(self, sigma_m: float) -> int:
        """Return how many times coarser a grid may be, and still carry a mean over `sigma_m`."""
        return int(np.clip(np.ceil(sigma_m / (4 * self.cell_m)), 1, min(self.shape) // 2))

    def smooth(self, values: Array, sigma_m: float) -> tuple["Grid", Array]:
        """Return a Gaussian mean that skips NaN, on a grid no finer than that mean needs."""
        coarse, sums, shares = self.coarsened(values, self.step_for(sigma_m))
        return coarse, coarse.blurred(sums, shares, sigma_m)


def block_sums(cells: np.ndarray, step: int) -> Array:
    """Return the sums of squares of `step` cells, of which the last may be cut short."""
    for _axis in range(2):
        sums = np.zeros_like(cells[::step], float)
        for offset in range(step):
            part = cells[offset::step]
            sums[: len(part)] += part
        cells = sums.T
    return cells
