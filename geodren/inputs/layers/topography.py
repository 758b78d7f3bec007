"""The terrain on the plan's grid, from rasters, spot heights or contours."""

import math
import sqlite3
from collections.abc import Sequence
from contextlib import closing
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from pyproj import CRS

from geodren._errors import InputError
from geodren._language import _, listed
from geodren.inputs.layers.heights import Heights
from geodren.inputs.layers.rasters import Tile
from geodren.inputs.tables.containers import InputFile, files_at
from geodren.remarks import Remarks
from geodren.runtime.storage import by_strips
from geodren.spatial.raster.grid import Bounds, Grid
from geodren.spatial.raster.terrain import Terrain
from geodren.spatial.raster.tracing import round_step

# Unless told, a grid has at most the usual number of cells; or ten times that, to keep them fine.
USUAL_CELLS, MOST_CELLS = 12_000_000, 1_000_000_000
_FINE_M = 10.0


def rasters_at(paths: Sequence[Path]) -> list[InputFile]:
    """Return the rasters among the files: none, if the heights are in a layer or a table."""
    items = files_at(paths)
    if len(items) == 1 and items[0].kind == "other":  # GDAL may know the format
        return items
    return [item for item in items if is_raster(item)]


def is_raster(item: InputFile) -> bool:
    if item.kind == "raster":
        return True
    # A GeoPackage may hold either kind of data.
    if item.member or item.path.is_dir() or not item.head.startswith(b"SQLite"):
        return False
    query = "SELECT count(*) FROM gpkg_contents WHERE data_type IN ('tiles', '2d-gridded-coverage')"
    try:
        with closing(
            sqlite3.connect(f"{item.path.absolute().as_uri()}?immutable=1", uri=True)
        ) as db:
            return bool(db.execute(query).fetchone()[0])
    except sqlite3.Error:
        return False


@dataclass(frozen=True)
class ElevationModel:
    """The sources of heights. Where they overlap, the first wins."""

    file: str
    sources: Sequence[Tile | Heights]

    @classmethod
    def of_rasters(
        cls,
        items: list[InputFile],
        remarks: Remarks,
        *,
        crs: CRS | None = None,
        unit: str | None = None,
        nodata: float | None = None,
    ) -> "ElevationModel":
        tiles = [Tile.open(item, crs, unit, nodata, remarks) for item in items]
        return cls(listed((item.name for item in items), 3), tiles)

    @property
    def crs(self) -> CRS:
        return self.sources[0].crs

    @property
    def centre_degrees(self) -> tuple[float, float]:
        west, south, east, north = self.sources[0].bounds(CRS.from_epsg(4326))
        if not (max(abs(west), abs(east)) <= 360 and max(abs(south), abs(north)) <= 90.5):
            raise InputError(
                _(
                    "The coordinates of {file} do not fit the CRS {crs}. Set topography.crs.",
                    file=self.file,
                    crs=self.crs.name,
                )
            )
        return (west + east + 360 * (east < west)) / 2, (south + north) / 2

    def bounds(self, crs: CRS) -> Bounds:
        west, south, east, north = zip(
            *(source.bounds(crs) for source in self.sources), strict=True
        )
        return min(west), min(south), max(east), max(north)

    def cell_m(self, crs: CRS) -> float:
        return min(source.cell_m(crs) for source in self.sources)

    def read(self, crs: CRS, bounds: Bounds, cell_m: float | None, remarks: Remarks) -> Terrain:
        """Return the terrain within `bounds`, in the model's own cells where that is possible."""
        grid = self._grid(crs, bounds, cell_m, remarks)
        elevation = by_strips(lambda _rows: np.nan, grid.shape)
        for source in self.sources:
            source.fill(elevation, grid, crs, remarks)
        return Terrain(grid, elevation)

    def _grid(self, crs: CRS, bounds: Bounds, cell_m: float | None, remarks: Remarks) -> Grid:
        first = self.sources[0]
        aligned = isinstance(first, Tile) and first.crs == crs
        origin = first.bounds(crs)[::3] if aligned else (0.0, 0.0)
        grid = Grid.covering(bounds, cell_m or self.cell_m(crs), origin)
        cells = grid.rows * grid.columns
        if cells <= (MOST_CELLS if cell_m else USUAL_CELLS):
            return grid
        usual_m = grid.cell_m * math.sqrt(cells / USUAL_CELLS)
        least_m = max(min(usual_m, _FINE_M), usual_m / math.sqrt(10))
        if least_m <= grid.cell_m and not cell_m:
            return grid
        wider = round_step(least_m, 1)
        if cell_m:
            raise InputError(
                _(
                    "cell_size_m = {size:g} makes {cells:,} cells, and the limit is {most:,}. "
                    "Try {wider:g}.",
                    size=cell_m,
                    cells=cells,
                    most=MOST_CELLS,
                    wider=wider,
                )
            )
        remarks.assume(
            _(
                "{file} is averaged to {size:g} m cells to limit the grid; cell_size_m sets this.",
                file=self.file,
                size=wider,
            )
        )
        return Grid.covering(bounds, wider, origin)
