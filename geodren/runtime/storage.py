"""Rasters of any size: arrays while they are small, and scratch files beyond that."""

import ctypes
import mmap
import os
import sys
import weakref
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any

import numpy as np
from numpy.lib.mixins import NDArrayOperatorsMixin
from numpy.typing import DTypeLike

from geodren.runtime import scratch
from geodren.runtime.workers import in_threads

CELLS_IN_MEMORY = 3_000_000
STRIP_CELLS = 250_000
GDAL_CACHE_BYTES = 64 << 20
"""Left alone, GDAL keeps blocks until they fill a twentieth of the machine's memory."""
_MAPPED_CELLS = 8_000_000


class ScratchRaster(NDArrayOperatorsMixin):
    """A two-dimensional array in a scratch file, which lasts as long as this object.

    It stands in for an array in slicing, picking cells, `take` and arithmetic. A pickled copy reads
    the same file.
    """

    ndim = 2

    def __init__(self, shape: tuple[int, ...], dtype: DTypeLike) -> None:
        self.shape, self.dtype, self.size = shape, np.dtype(dtype), shape[0] * shape[1]
        self.path = scratch.new_file(self.size * self.dtype.itemsize)
        weakref.finalize(self, _remove, self.path, os.getpid())

    def __len__(self) -> int:
        return self.shape[0]

    def __getitem__(self, key: Any) -> np.ndarray:
        rows, columns = key if isinstance(key, tuple) else (key, slice(None))
        if not isinstance(rows, slice):
            return self.take(np.asarray(np.ravel_multi_index((rows, columns), self.shape)))
        down, across = self._ranges(rows, columns)
        window = np.empty((len(down), len(across)), self.dtype)
        height = max(_MAPPED_CELLS // (self.shape[1] * abs(down.step)), 1)
        for band in strips(window.shape, height):
            window[band] = self._mapped()[rows, columns][band]
        return window

    def take(self, cells: np.ndarray) -> np.ndarray:
        if not cells.size or np.ptp(cells) < _MAPPED_CELLS:
            return self._mapped().take(cells)
        values, bands = np.empty(cells.shape, self.dtype), cells // _MAPPED_CELLS
        for band in np.flatnonzero(np.bincount(bands.ravel())):
            chosen = bands == band
            values[chosen] = self._mapped().take(cells[chosen])
        return values

    def __setitem__(self, key: Any, values: Any) -> None:
        """Write a window. Not through a map, where a full disk would kill the process."""
        rows, columns = key if isinstance(key, tuple) else (key, slice(None))
        down, across = self._ranges(rows, columns)
        window = np.ascontiguousarray(np.broadcast_to(values, (len(down), len(across))), self.dtype)
        lines = [window] if len(across) == self.shape[1] else window
        with scratch.reporting_errors(), self.path.open("r+b") as file:
            for row, line in zip(down, lines, strict=False):
                file.seek((row * self.shape[1] + across.start) * self.dtype.itemsize)
                file.write(line.data)

    def __array__(self, dtype: DTypeLike | None = None, copy: bool | None = None) -> np.ndarray:
        return np.asarray(self[:], dtype)

    def __array_ufunc__(self, ufunc: np.ufunc, method: str, *inputs: Any, **options: Any) -> Any:
        if (
            method != "__call__"
            or options
            or any(np.shape(i) not in ((), self.shape) for i in inputs)
        ):
            return NotImplemented

        def part(rows: slice) -> np.ndarray:
            return ufunc(*(each[rows] if np.ndim(each) else each for each in inputs))

        return by_strips(part, self.shape, part(slice(0, 0)).dtype)

    def _ranges(self, rows: slice, columns: slice) -> tuple[range, range]:
        return range(self.shape[0])[rows], range(self.shape[1])[columns]

    def _mapped(self) -> np.ndarray:
        """Map the file for one use, since the pages that a map has touched count as memory."""
        with scratch.reporting_errors(), self.path.open("rb") as file:
            pages = mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ)
        return np.frombuffer(pages, self.dtype).reshape(self.shape)


def _remove(path: Path, owner: int) -> None:
    if os.getpid() == owner:
        with suppress(OSError):
            path.unlink()


def release_memory() -> None:
    """Hand freed memory back. glibc keeps what a thread has freed, for that thread alone."""
    if sys.platform == "linux" and (trim := getattr(ctypes.CDLL(None), "malloc_trim", None)):
        trim(0)


def is_large(shape: tuple[int, ...]) -> bool:
    return len(shape) == 2 and shape[0] * shape[1] > CELLS_IN_MEMORY


def empty(shape: tuple[int, ...], dtype: DTypeLike = np.float32) -> Any:
    return ScratchRaster(shape, dtype) if is_large(shape) else np.empty(shape, dtype)


def strips(shape: tuple[int, ...], height: int | None = None) -> list[slice]:
    height = height or max(STRIP_CELLS // max(shape[-1], 1), 1)
    return [slice(top, min(top + height, shape[0])) for top in range(0, shape[0], height)]


def by_strips(
    function: Callable[[slice], Any],
    shape: tuple[int, ...],
    dtype: DTypeLike = np.float32,
    height: int | None = None,
) -> Any:
    """Return the raster whose rows are `function(rows)`."""
    raster = empty(shape, dtype)

    def fill(rows: slice) -> None:
        raster[rows] = function(rows)

    in_threads(fill, strips(shape, height))
    return raster


def span(raster: np.ndarray) -> tuple[float, float]:
    """Return the least and the greatest value, which are NaN if there is none."""
    low = high = np.nan
    for rows in strips(raster.shape):
        cells = raster[rows]
        low, high = (
            np.fmin.reduce(cells, None, initial=low),
            np.fmax.reduce(cells, None, initial=high),
        )
    return float(low), float(high)
