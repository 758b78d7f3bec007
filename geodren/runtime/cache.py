"""Keep the results of costly, pure functions from one run to the next.

An entry is a file named for all that went into it: the arguments' content, this package's code and
the numerical libraries' versions. It holds a line of JSON with the arrays' types and shapes, their
bytes, and a checksum. One that cannot be read or written is only a miss.
"""

import hashlib
import json
import math
import os
import tempfile
import zlib
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from dataclasses import fields, is_dataclass
from functools import cache, wraps
from pathlib import Path
from typing import Any, ParamSpec

import numpy as np
import platformdirs
import scipy
import shapely
from scipy.spatial import KDTree

from geodren._version import __version__
from geodren.runtime.storage import ScratchRaster, empty, strips

MOST_BYTES, MOST_ENTRIES = 3_000_000_000, 2000
_SUFFIX, _TYPES = ".geodren-cache", ("<f4", "<f8")

_folder: ContextVar[Path | None] = ContextVar("cache", default=None)

Arguments = ParamSpec("Arguments")


@contextmanager
def caching(wanted: bool = True) -> Iterator[None]:
    """Use the cache within the block, unless the environment turns it off."""
    stated, folder = os.environ.get("GEODREN_CACHE", ""), None
    if wanted and stated.lower() != "off":
        folder = Path(stated or platformdirs.user_cache_dir("geodren", appauthor=False))
    token = _folder.set(folder)
    try:
        yield
    finally:
        _folder.reset(token)
        if folder:
            _prune(folder)


def disk_cached(function: Callable[Arguments, Sequence]) -> Callable[Arguments, Sequence]:
    """Cache a function of this package that returns arrays of floats, and does nothing else."""

    @wraps(function)
    def wrapper(*arguments: Arguments.args, **options: Arguments.kwargs) -> Sequence:
        if (folder := _folder.get()) is None:
            return function(*arguments, **options)
        digest = hashlib.sha256(code_version().encode())
        for chunk in _content((function.__qualname__, arguments, options)):
            digest.update(chunk)
        path = folder / (digest.hexdigest() + _SUFFIX)
        with suppress(OSError, ValueError, TypeError, IndexError, RecursionError):
            return _read(path)
        arrays = function(*arguments, **options)
        with suppress(OSError):
            _write(path, arrays)
        return arrays

    return wrapper


@cache
def code_version() -> str:
    package = Path(__file__).parents[1]
    sources = (path for name in ("runtime", "spatial") for path in (package / name).rglob("*.py"))
    code = b"".join(path.read_bytes() for path in sorted(sources, key=Path.as_posix))
    digest = hashlib.sha256(code.replace(b"\r", b"")).hexdigest()
    return " ".join([__version__, digest, np.__version__, scipy.__version__, shapely.__version__])


def _content(value: Any) -> Iterator[Any]:
    """Yield bytes that differ for any two values that differ."""
    if isinstance(value, np.ndarray | ScratchRaster):
        yield f"array {value.dtype} {value.shape}".encode()
        yield from _content(value.tolist()) if value.dtype == object else _bytes(value)  # type: ignore[union-attr]
    elif isinstance(value, list | tuple):
        yield f"list {len(value)}".encode()
        for each in value:
            yield from _content(each)
    elif isinstance(value, str | int | float | slice | np.generic | None):
        yield f"{value!r};".encode()
    elif isinstance(value, Mapping):
        yield from _content(list(value.items()))
    elif isinstance(value, KDTree):
        yield from _content(value.data)
    elif isinstance(value, shapely.Geometry):
        yield value.wkb
    elif type(value).__module__.startswith("geodren.spatial."):
        names = [each.name for each in fields(value)] if is_dataclass(value) else vars(value)
        yield from _content([type(value).__name__, *(getattr(value, name) for name in names)])
    else:
        raise TypeError(f"A {type(value).__name__} cannot be part of a key.")


def _bytes(array: Any) -> Iterator[np.ndarray]:
    return (np.ascontiguousarray(array[rows]) for rows in strips(array.shape))


def _write(path: Path, arrays: Sequence) -> None:
    if sum(each.size * each.dtype.itemsize for each in arrays) > MOST_BYTES:
        return
    path.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
    handle, draft = tempfile.mkstemp(_SUFFIX, dir=path.parent)
    try:
        with os.fdopen(handle, "wb") as file:
            header = json.dumps([(each.dtype.str, each.shape) for each in arrays]).encode() + b"\n"
            file.write(header)
            checksum = zlib.crc32(path.name.encode() + header)
            for cells in (cells for each in arrays for cells in _bytes(each)):
                file.write(cells.data)
                checksum = zlib.crc32(cells.data, checksum)
            file.write(checksum.to_bytes(4))
        Path(draft).replace(path)  # so another run sees all of it or none
    finally:
        Path(draft).unlink(missing_ok=True)


def _read(path: Path) -> list:
    """Return copies, so that the entry may be deleted at any time."""
    with path.open("rb") as file:
        header = file.readline(4096)
        layout = [(_TYPES[_TYPES.index(kind)], tuple(shape)) for kind, shape in json.loads(header)]
        sizes = [math.prod(shape) * np.dtype(kind).itemsize for kind, shape in layout]
        if min(sizes) <= 0 or len(header) + sum(sizes) + 4 != os.fstat(file.fileno()).st_size:
            raise ValueError("wrong size")
        arrays, checksum = [], zlib.crc32(path.name.encode() + header)
        for kind, shape in layout:
            arrays.append(empty(shape, kind) if kind == "<f4" else np.empty(shape, kind))
            for rows in strips(shape):
                cells = np.empty((rows.stop - rows.start, *shape[1:]), kind)
                file.readinto(cells.data)
                arrays[-1][rows], checksum = cells, zlib.crc32(cells.data, checksum)
        if file.read() != checksum.to_bytes(4):
            raise ValueError("wrong checksum")
    with suppress(OSError):
        os.utime(path)
    return arrays


def _prune(folder: Path) -> None:
    """Remove the entries longest unused, until the rest are within the limits."""
    entries = []
    with suppress(OSError):
        for path in folder.glob(f"*{_SUFFIX}"):
            with suppress(OSError):
                entries.append(((status := path.stat()).st_mtime_ns, status.st_size, path))
    total = 0
    for count, (_used, size, path) in enumerate(sorted(entries, reverse=True), 1):
        total += size
        if total > MOST_BYTES or count > MOST_ENTRIES:
            with suppress(OSError):
                path.unlink()
