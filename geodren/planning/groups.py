"""Array work on rows that come in groups, such as the stations of each pipe."""

import numpy as np

from geodren.spatial.raster.grid import Array


def spread(counts: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Return the group of each row and its place within it, for groups of those sizes."""
    counts = counts.astype(np.intp)
    group = np.repeat(np.arange(len(counts)), counts)
    return group, np.arange(len(group)) - (np.cumsum(counts) - counts)[group]


def total(group: np.ndarray, values: np.ndarray, count: int) -> Array:
    return np.bincount(group, values, count).astype(float)


def ratio(top: Array, bottom: Array) -> Array:
    """Divide, giving NaN where there is nothing to divide by."""
    return top / np.where(bottom > 0, bottom, np.nan)


def greatest(group: np.ndarray, values: Array, count: int) -> Array:
    """Return each group's maximum, which is −∞ for an empty group."""
    result = np.full(count, -np.inf)
    np.maximum.at(result, group, values)
    return result


def least(group: np.ndarray, values: Array, count: int) -> Array:
    return -greatest(group, -values, count)


def best(group: np.ndarray, values: Array, count: int) -> np.ndarray:
    """Return the first row that has each group's maximum. No group may be empty."""
    rows = np.flatnonzero(values == greatest(group, values, count)[group])
    return rows[np.unique(group[rows], return_index=True)[1]]


def trend(group: np.ndarray, x: Array, y: Array, count: int) -> tuple[Array, Array]:
    """Return the intercept and slope of each group's least-squares line."""
    size = np.bincount(group, minlength=count)
    mean_x, mean_y = (total(group, values, count) / size for values in (x, y))
    dx = x - mean_x[group]
    slope = total(group, dx * (y - mean_y[group]), count) / (total(group, dx * dx, count) + 1e-9)
    return mean_y - slope * mean_x, slope


def filled(values: Array, others: Array | float) -> Array:
    return np.where(np.isnan(values), others, values)
