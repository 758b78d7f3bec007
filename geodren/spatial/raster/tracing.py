"""Round levels for a raster's contours, and the lines that run down it."""

import numpy as np
import shapely
from scipy import ndimage

from geodren.runtime.storage import span
from geodren.spatial.raster.grid import Array, Grid


def round_step(span: float, count: int) -> float:
    """Return the least of 1, 2, 5, 10... that cuts `span` into at most `count` parts."""
    least = max(span / count, 1e-3)
    power = 10.0 ** np.floor(np.log10(least))
    return float(next(factor * power for factor in (1, 2, 5, 10) if factor * power >= least))


def round_levels(values: Array, count: int, step: float | None = None) -> Array:
    """Return round levels within the values' range: about `count`, or one every `step`."""
    low, high = span(values)
    if np.isnan(low):
        return np.empty(0)
    step = step or round_step(high - low, count)
    return np.round(np.arange(np.floor(low / step) + 1, np.ceil(high / step)) * step, 6)


def steepest_descent_lines(grid: Grid, surface: Array, separation_m: float) -> list:
    """Return lines of steepest descent, which start about `separation_m` apart and do not crowd."""
    southward, eastward = (np.asarray(np.gradient(surface, axis=axis)) for axis in (0, 1))
    step = separation_m / 8

    inner = ndimage.binary_erosion(np.isfinite(surface)).astype(np.float32)

    def level(xy: Array) -> Array:
        """Stop short of the surface's rim, where interpolation flattens it."""
        return np.where(grid.sample(inner, xy) > 0.01, grid.sample(surface, xy), np.nan)

    def heading(xy: Array) -> Array:
        downhill = np.column_stack([-grid.sample(eastward, xy), grid.sample(southward, xy)])
        size = np.hypot(*downhill.T)
        return downhill / np.where(size > 1e-9, size, np.nan)[:, None]

    west, south, east, north = grid.bounds
    xs = np.arange(west + separation_m / 2, east, separation_m)
    ys = np.arange(south + separation_m / 2, north, separation_m)
    seeds = np.stack(np.meshgrid(xs, ys), axis=-1).reshape(-1, 2)
    height = level(seeds)
    path = [seeds[np.argsort(-height)[: np.isfinite(height).sum()]]]
    for _step in range(60):
        here = path[-1]
        there = here + step * heading(here + step / 2 * heading(here))
        there[~(level(there) < level(here))] = np.nan
        path.append(there)
        if np.isnan(there).all():
            break

    lines = []
    taken: set[tuple[float, ...]] = set()
    for points in np.stack(path, axis=1):
        points = points[np.isfinite(points[:, 0])]
        cells = [tuple(cell) for cell in points // (separation_m / 2)]
        free = next((i for i, cell in enumerate(cells) if cell in taken), len(cells))
        if free >= 5:
            lines.append(shapely.LineString(points[:free]))
            taken.update(cells[:free])
    return lines
