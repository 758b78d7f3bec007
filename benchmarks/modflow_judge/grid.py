"""Square cells in local metres from the south-west corner, and the soil in each."""

from collections.abc import Iterable
from dataclasses import dataclass

import geopandas as gpd
import numpy as np
import shapely
from numpy.typing import NDArray
from rasterio import features
from rasterio.transform import Affine
from scipy import ndimage

Array = NDArray[np.float64]
Index = NDArray[np.intp]
Mask = NDArray[np.bool_]


@dataclass(frozen=True)
class Grid:
    """The first row is in the north."""

    rows: int
    columns: int
    cell_m: float = 10

    @property
    def shape(self) -> tuple[int, int]:
        return self.rows, self.columns

    def transform(self, origin: tuple[float, float] = (0, 0)) -> Affine:
        return Affine(
            self.cell_m, 0, origin[0], 0, -self.cell_m, origin[1] + self.rows * self.cell_m
        )

    def centres(self) -> tuple[Array, Array]:
        row, column = np.indices(self.shape) + 0.5
        return column * self.cell_m, (self.rows - row) * self.cell_m

    def position(self, xy: Array) -> Array:
        """Return the fractional row and column of points, which are whole at a cell's centre."""
        return np.array([self.rows - xy[:, 1] / self.cell_m, xy[:, 0] / self.cell_m]) - 0.5

    def cell_of(self, xy: Array) -> tuple[Index, Index]:
        row, column = np.rint(self.position(xy)).astype(np.intp)
        return row.clip(0, self.rows - 1), column.clip(0, self.columns - 1)

    def sample(self, values: Array, xy: Array) -> Array:
        """Interpolate bilinearly between the cells' centres."""
        return ndimage.map_coordinates(values, self.position(xy), order=1, mode="nearest")

    def label(self, shapes: Iterable[shapely.Geometry]) -> Index:
        """Return the position in `shapes` of the shape over each cell, or -1."""
        numbered = [(shape, number) for number, shape in enumerate(shapes)]
        labels = np.full(self.shape, -1, np.int32)
        if numbered:
            features.rasterize(numbered, out=labels, transform=self.transform())
        return labels.astype(np.intp)

    def noise(self, rng: np.random.Generator, scale_m: float) -> Array:
        """Return smooth noise of zero mean and unit variance."""
        field = ndimage.gaussian_filter(rng.standard_normal(self.shape), scale_m / self.cell_m)
        return (field - field.mean()) / field.std()


@dataclass(frozen=True)
class Soil:
    """Two layers over a barrier. A uniform soil has its interface at the barrier."""

    k_m_day: Array
    k_lower_m_day: Array
    interface_m: Array
    barrier_m: Array

    def at(self, cells: tuple[Index, ...]) -> "Soil":
        return Soil(*(values[cells] for values in vars(self).values()))

    def transmissivity_m2_day(self, level_m: Array) -> Array:
        """Return the sum of conductivity times thickness below a level."""
        upper_m = np.maximum(level_m - self.interface_m, 0)
        lower_m = np.maximum(np.minimum(level_m, self.interface_m) - self.barrier_m, 0)
        return self.k_m_day * upper_m + self.k_lower_m_day * lower_m


def soil_on(grid: Grid, soils: gpd.GeoDataFrame, ground_m: Array) -> Soil:
    """Put a soil map, with the columns that geodren reads, on the grid."""
    unit = grid.label(soils.geometry)

    def mapped(column: str, otherwise: str) -> Array:
        return soils[column].astype(float).fillna(soils[otherwise]).to_numpy()[unit]

    return Soil(
        k_m_day=soils["k_m_day"].to_numpy()[unit],
        k_lower_m_day=mapped("k_lower_m_day", "k_m_day"),
        interface_m=ground_m - mapped("layer_depth_m", "barrier_depth_m"),
        barrier_m=ground_m - soils["barrier_depth_m"].to_numpy()[unit],
    )


def pieces(lines: NDArray[np.object_], step_m: float) -> tuple[Index, Array, Array, Array]:
    """Cut lines into short pieces: each one's line, share of the way along, middle and length."""
    length_m = shapely.length(lines)
    count = np.ceil(length_m / step_m).astype(np.intp)
    line = np.repeat(np.arange(len(lines)), count)
    along = (np.arange(line.size) - (np.cumsum(count) - count)[line] + 0.5) / count[line]
    middle = shapely.line_interpolate_point(lines[line], along, normalized=True)
    return line, along, shapely.get_coordinates(middle), length_m[line] / count[line]
