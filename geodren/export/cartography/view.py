"""A frame on the page, the land that it shows, and that land's shapes as paths."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import geopandas as gpd
import numpy as np
import shapely
from contourpy import contour_generator
from matplotlib.path import Path

from geodren.export.cartography.page import Box
from geodren.spatial.raster.grid import Array, Bounds, Grid

_UNSEEN_MM = 0.04
_FINEST_CELL_MM = 0.3


def exact_scale(bounds: Bounds, frame: Box) -> float:
    west, south, east, north = bounds
    return 1000 * max((east - west) / frame.width, (north - south) / frame.height)


@dataclass(frozen=True, eq=False)
class PagePaths:
    """The features of a layer that are in view, as one list of vertices on the page."""

    rows: np.ndarray
    """The features' rows in the layer."""
    geometry: np.ndarray
    vertices: Array
    codes: np.ndarray
    owner: np.ndarray
    """For each vertex, its feature's place in `rows`."""

    def path(self, chosen: np.ndarray) -> Path:
        return Path(self.vertices[chosen[self.owner]], self.codes[chosen[self.owner]])


@dataclass(frozen=True)
class View:
    frame: Box
    centre: tuple[float, float]
    scale: float
    """The denominator."""

    @classmethod
    def of(cls, bounds: Bounds, frame: Box, scale: float | None = None) -> "View":
        west, south, east, north = bounds
        centre = (west + east) / 2, (south + north) / 2
        return cls(frame, centre, scale or exact_scale(bounds, frame))

    @property
    def bounds(self) -> Bounds:
        x, y = self.centre
        across, up = (side * self.scale / 2000 for side in (self.frame.width, self.frame.height))
        return x - across, y - up, x + across, y + up

    def on_page(self, xy: Array) -> Array:
        return (xy - self.bounds[:2]) * 1000 / self.scale + self.frame[:2]

    def shapes(self, layer: gpd.GeoDataFrame) -> PagePaths:
        rows = np.sort(layer.sindex.query(shapely.box(*self.bounds)))
        geometry = layer.geometry.to_numpy()[rows]
        detailed = shapely.get_num_coordinates(geometry) > 8
        geometry[detailed] = shapely.simplify(geometry[detailed], _UNSEEN_MM * self.scale / 1000)
        closed = shapely.get_dimensions(geometry).max(initial=0) == 2
        # A hole is left unpainted only if it winds against its shell.
        parts = shapely.orient_polygons(geometry) if closed else geometry
        parts, owner = shapely.get_parts(parts, return_index=True)
        if closed:
            parts, part = shapely.get_rings(parts, return_index=True)
            owner = owner[part]
        xy, part = shapely.get_coordinates(parts, return_index=True)
        codes = np.where(np.diff(part, prepend=-1), Path.MOVETO, Path.LINETO)
        if closed:
            codes[np.diff(part, append=-1) != 0] = Path.CLOSEPOLY
        return PagePaths(rows, geometry, self.on_page(xy), codes, owner[part])

    def bands(self, grid: Grid, raster: Array, breaks: Sequence[float]) -> tuple[list[Path], bool]:
        """Return the land of each class, and whether every cell in view has a value.

        Only the cells in view are read, and no more of them than the paper can show.
        """
        step = int(np.ceil(_FINEST_CELL_MM * self.scale / 1000 / grid.cell_m))
        (bottom, top), (left, right) = grid.cells(np.reshape(self.bounds, (2, 2)))
        rows = slice(max(top - step, 0), min(bottom + step + 1, grid.rows), step)
        columns = slice(max(left - step, 0), min(right + step + 1, grid.columns), step)
        values = np.asarray(raster[rows, columns], float)
        down, across = (np.r_[each] + 0.5 for each in (rows, columns))
        if step == 1 or min(values.shape) < 2:  # large cells are painted right to their edges
            values = _with_edges(_with_edges(values).T).T
            down, across = (
                each[0] + step * (np.arange(2 * len(each) + 1) - 1) / 2 for each in (down, across)
            )
        x, y = grid.west + across * grid.cell_m, grid.north - down * grid.cell_m
        tracer = contour_generator(
            x, y, np.ma.masked_invalid(values), fill_type="ChunkCombinedCode"
        )
        # A value on a break belongs to the class above, also when stored in single precision.
        levels = [-np.inf, *(each - 1e-7 * abs(each) - 1e-12 for each in breaks), np.inf]
        paths = []
        for low, high in pairwise(levels):
            (xy,), (codes,) = tracer.filled(low, high)[:2]
            path = Path(np.empty((0, 2))) if xy is None else Path(self.on_page(xy), codes)
            paths.append(_thinned(path))
        return paths, bool(np.isfinite(values).all())


def _with_edges(values: Array) -> Array:
    """Put a row on each side of every row, with the mean of those that it touches."""
    padded = np.pad(values, ((1, 1), (0, 0)), constant_values=np.nan)
    doubled = np.empty((2 * len(values) + 1, values.shape[1]))
    doubled[1::2] = values
    doubled[::2] = (np.fmin(padded[:-1], padded[1:]) + np.fmax(padded[:-1], padded[1:])) / 2
    return doubled


def _thinned(path: Path) -> Path:
    """Drop the vertices of closed rings that make no difference to the eye."""
    if path.codes is None:
        return path
    rings = shapely.linestrings(path.vertices, indices=np.cumsum(path.codes == Path.MOVETO) - 1)
    rings = shapely.simplify(rings, _UNSEEN_MM, preserve_topology=False)
    xy, ring = shapely.get_coordinates(rings, return_index=True)
    codes = np.where(np.diff(ring, prepend=-1), Path.MOVETO, Path.LINETO)
    codes[np.diff(ring, append=-1) != 0] = Path.CLOSEPOLY
    return Path(xy, codes)
