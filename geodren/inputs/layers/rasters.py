"""An elevation model in one raster or in tiles."""

import math
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass

import numpy as np
import rasterio
from pyproj import CRS, Transformer
from rasterio.enums import Resampling
from rasterio.errors import NotGeoreferencedWarning, RasterioError
from rasterio.transform import Affine
from rasterio.warp import reproject
from rasterio.windows import Window

from geodren._errors import InputError
from geodren._language import _
from geodren.catalogue import units
from geodren.catalogue.fields import FIELDS
from geodren.inputs.tables.containers import InputFile
from geodren.inputs.tables.limits import check_limit
from geodren.inputs.tables.offline import offline, refuse_remote
from geodren.remarks import Remarks
from geodren.runtime.storage import GDAL_CACHE_BYTES, empty, strips
from geodren.spatial.raster.grid import Array, Bounds, Grid, block_sums

_STRIP_CELLS = 2_000_000
_BLOCK = 1024  # cells across what is warped at once
_ABOVE_ANY_SHORE_M = 10


@dataclass(frozen=True)
class Tile:
    """An elevation file, of which only the header has been read."""

    item: InputFile
    crs: CRS
    transform: Affine
    shape: tuple[int, int]
    metres_per_unit: float
    nodata: float | None

    @classmethod
    def open(
        cls,
        item: InputFile,
        crs: CRS | None,
        unit: str | None,
        nodata: float | None,
        remarks: Remarks,
    ) -> "Tile":
        refuse_remote(item)
        with _opened(item) as source:
            if source.transform.is_identity or not (crs or source.crs):
                raise InputError(
                    _(
                        "{file} does not say where it lies. Under [topography], add a line such as "
                        'crs = "EPSG:32612", or georeference it in QGIS.',
                        file=item.name,
                    )
                )
            if source.count != 1:
                raise InputError(
                    _(
                        "{file} has {count} bands, and an elevation model has one. Save that band "
                        "alone.",
                        file=item.name,
                        count=source.count,
                    )
                )
            crs = crs or CRS.from_user_input(source.crs)
            factor = metres_per(unit or source.units[0], crs, item.name, remarks)
            return cls(item, crs.to_2d(), source.transform, source.shape, factor, nodata)

    def bounds(self, crs: CRS) -> Bounds:
        rows, columns = self.shape
        x, y = _apply(self.transform, [0, 0, columns, columns], [0, rows, 0, rows])
        transformer = Transformer.from_crs(self.crs, crs, always_xy=True)
        return transformer.transform_bounds(min(x), min(y), max(x), max(y))

    def cell_m(self, crs: CRS) -> float:
        """Return the side of a square as large as the central cell."""
        column, row = self.shape[1] / 2, self.shape[0] / 2
        corners = _apply(self.transform, [column, column + 1, column], [row, row, row + 1])
        x, y = Transformer.from_crs(self.crs, crs, always_xy=True).transform(*corners)
        side = math.sqrt(abs((x[1] - x[0]) * (y[2] - y[0]) - (x[2] - x[0]) * (y[1] - y[0])))
        return round(side, 6) if self.crs == crs else float(f"{side:.2g}")

    def fill(self, elevation: Array, grid: Grid, crs: CRS, remarks: Remarks) -> None:
        """Give this file's heights to the cells of `elevation` that have none."""
        inward = Transformer.from_crs(crs, self.crs, always_xy=True)
        window = _window(inward.transform_bounds(*grid.bounds), self.transform, self.shape)
        if window is None:
            return
        ratio = grid.cell_m / self.cell_m(crs)
        step = max(int(ratio / 2), 1)
        heights = self._heights(window, step, remarks)
        transform = _moved(self.transform, window, step)
        for block in _blocks(_window(self.bounds(crs), grid.transform, grid.shape)):
            place = _moved(grid.transform, block)
            x, y = _apply(place, [0, block.width], [block.height, 0])
            near = _window(
                inward.transform_bounds(x[0], y[0], x[1], y[1]), transform, heights.shape, 6
            )
            if near is None:
                continue
            found = np.full((block.height, block.width), np.nan, np.float32)
            reproject(
                heights[near.toslices()],
                found,
                src_crs=self.crs,
                src_transform=_moved(transform, near),
                src_nodata=np.nan,
                dst_crs=crs,
                dst_transform=place,
                dst_nodata=np.nan,
                resampling=Resampling.average if ratio > 1.5 else Resampling.bilinear,
                # Else GDAL guesses these for each block, and the blocks' edges would show.
                XSCALE=min(step / ratio, 1),
                YSCALE=min(step / ratio, 1),
            )
            before = elevation[block.toslices()]
            elevation[block.toslices()] = np.where(np.isnan(before), found, before)

    def _heights(
        self, window: Window, step: int, remarks: Remarks, *, zero_is_missing: bool = False
    ) -> Array:
        """Return the means of blocks of `step` cells, in metres, reading a strip at a time."""
        check_limit("pixels", window.width * window.height, self.item.name)
        ground, rows = FIELDS["ground_m"], max(_STRIP_CELLS // window.width // step, 1)
        means = empty((-(-window.height // step), -(-window.width // step)))
        metres_found: set[float] = set()
        impossible, lowest, has_zeros = set(), math.inf, False
        with _opened(self.item) as source:
            for band in strips(means.shape, rows):
                top, bottom = band.start * step, min(band.stop * step, window.height)
                strip = Window(window.col_off, window.row_off + top, window.width, bottom - top)
                stored = source.read(1, window=strip, masked=True).astype(float).filled(np.nan)
                stored[stored == self.nodata] = np.nan
                metres = (stored * source.scales[0] + source.offsets[0]) * self.metres_per_unit
                wild = (metres < ground.low) | (metres > ground.high) | (stored == -999)
                impossible.update(np.unique(stored[wild])[:5].tolist())
                zero, sound = stored == 0, np.isfinite(metres) & ~wild
                others, has_zeros = metres[sound & ~zero], has_zeros or zero.any()
                metres_found.update(np.unique(others.round().astype(np.float32)).tolist())
                lowest = min(lowest, np.abs(others).min(initial=math.inf))
                if zero_is_missing:
                    sound &= ~zero
                total, count = (block_sums(c, step) for c in (np.where(sound, metres, 0), sound))
                means[band] = total / np.where(count > 0, count, np.nan)
        if len(impossible) > 3:
            raise InputError(
                _(
                    "{file} has heights such as {value:g}, which no land has in metres. Under "
                    '[topography], give their unit, as unit = "cm".',
                    file=self.item.name,
                    value=max(impossible, key=abs),
                )
            )
        if has_zeros and _ABOVE_ANY_SHORE_M < lowest < math.inf:
            if not zero_is_missing:
                return self._heights(window, step, remarks, zero_is_missing=True)
            impossible.add(0)
        warn_of_lone_heights(np.array(sorted(metres_found)), self.item.name, remarks)
        for value in sorted(impossible):
            remarks.warn(
                _(
                    "{file}: cells of {value:g} are taken as missing. Under [topography], nodata = "
                    "{value:g} confirms it.",
                    file=self.item.name,
                    value=value,
                )
            )
        return means


def _window(
    bounds: Bounds, transform: Affine, shape: tuple[int, ...], margin: int = 2
) -> Window | None:
    """Return the cells within `bounds`, and a few more."""
    west, south, east, north = bounds
    columns, rows = _apply(~transform, [west, west, east, east], [south, north] * 2)
    left, top = (max(int(min(each)) - margin, 0) for each in (columns, rows))
    right, bottom = (
        min(int(max(columns)) + margin + 1, shape[1]),
        min(int(max(rows)) + margin + 1, shape[0]),
    )
    return Window(left, top, right - left, bottom - top) if right > left and bottom > top else None


def _blocks(window: Window | None) -> Iterator[Window]:
    (top, bottom), (left, right) = window.toranges() if window else ((0, 0), (0, 0))
    for row in range(top, bottom, _BLOCK):
        for column in range(left, right, _BLOCK):
            yield Window(column, row, min(_BLOCK, right - column), min(_BLOCK, bottom - row))


def _moved(t: Affine, window: Window, step: int = 1) -> Affine:
    """Return the transform of a window, in cells `step` times as large."""
    (west,), (north,) = _apply(t, [window.col_off], [window.row_off])
    return Affine(t.a * step, t.b * step, west, t.d * step, t.e * step, north)


def warn_of_lone_heights(whole_metres: Array, file: str, remarks: Remarks) -> None:
    """Name a lowest or highest value that stands far apart from all the others."""
    for lone, rest in (
        (whole_metres[:1], whole_metres[1:]),
        (whole_metres[-1:], whole_metres[:-1]),
    ):
        if len(rest) and np.abs(rest - lone).min() > max(15, np.ptp(rest)):
            remarks.warn(
                _(
                    "{file}: the height {value:g} m is far from all others. If it marks missing "
                    "data, set topography.nodata for a raster, or topography.missing for a table.",
                    file=file,
                    value=lone[0],
                )
            )


def metres_per(unit: str | None, crs: CRS, file: str, remarks: Remarks) -> float:
    """Return the size of the heights' unit: the one given, else the CRS's, else the metre."""
    unit = unit or next((axis.unit_name for axis in crs.axis_info if axis.direction == "up"), None)
    if unit is None:
        remarks.assume(_("{file} names no unit, and is read as metres.", file=file))
    if factor := units.factor(unit or "m", "m"):
        return factor
    raise InputError(
        _(
            "{file}: '{unit}' is not a unit of height. Set topography.unit to one of: {known}.",
            file=file,
            unit=unit,
            known=units.choices("m"),
        )
    )


def _apply(t: Affine, u: list, v: list) -> tuple[Array, Array]:
    first, second = np.array(u, float), np.array(v, float)
    return t.a * first + t.b * second + t.c, t.d * first + t.e * second + t.f


@contextmanager
def _opened(item: InputFile) -> Iterator[rasterio.DatasetReader]:
    try:
        with (
            offline(),
            rasterio.Env(GDAL_CACHEMAX=4 * GDAL_CACHE_BYTES),  # a row of a wide file's blocks
            warnings.catch_warnings(category=NotGeoreferencedWarning, action="ignore"),
            rasterio.open(item.gdal_path) as source,
        ):
            yield source
    except RasterioError as error:
        raise InputError(
            _(
                "{file} cannot be read as a raster: {error} Check that QGIS opens it, or save it "
                "as a GeoTIFF.",
                file=item.name,
                error=str(error).rstrip(".") + ".",
            )
        ) from None
