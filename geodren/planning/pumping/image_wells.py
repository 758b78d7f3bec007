"""The image wells that stand for rivers and barriers.

Between two parallel lines the images never end, and in steady flow their sum hardly converges.
Fading them out smoothly leaves an error that falls exponentially with the length of the fade.
"""

import numpy as np
from scipy.special import ndtr

from geodren.inputs.layers.pumping.boundaries import Boundaries, Line
from geodren.spatial.raster.grid import Array

_SIGNS = {"river": -1.0, "barrier": 1.0}
_FADE = 5.0  # the fade's standard deviation times the row's lowest wave number: error e^−12.5
_TAILS = 5.0  # standard deviations from the middle of the fade to its ends


def mirror(boundaries: Boundaries, xy: Array, reach_m: float) -> tuple[Array, Array]:
    """Return each well with its images, shaped (wells, images, 2), and their weights."""
    if not boundaries.lines or not len(xy):
        return xy[:, None], np.ones((len(xy), 1))
    numbers = boundaries.compartments(xy)
    groups = [np.flatnonzero(numbers == number) for number in np.unique(numbers)]
    found = [_in_compartment(boundaries, xy[rows], reach_m) for rows in groups]
    most = max(weight.shape[1] for _places, weight in found)
    places, weights = np.repeat(xy[:, None], most, axis=1), np.zeros((len(xy), most))
    for rows, (place, weight) in zip(groups, found, strict=True):
        places[rows, : weight.shape[1]], weights[rows, : weight.shape[1]] = place, weight
    return places, weights


def _in_compartment(boundaries: Boundaries, xy: Array, reach_m: float) -> tuple[Array, Array]:
    walls = [boundaries.walls(xy[0], axis) for axis in (0, 1)]
    # Along a strip that has a river, drawdown dies away within a few widths.
    decays, reaches = [_decay_per_m(each) for each in walls], [reach_m, reach_m]
    if max(decays) > 0:
        reaches[1 - int(np.argmax(decays))] = min(reach_m, 14 / max(decays))
    (u, along_u), (v, along_v) = map(_row, (xy @ boundaries.axes).T, walls, reaches)
    places = np.stack(np.broadcast_arrays(u[:, :, None], v[:, None]), axis=-1) @ boundaries.axes.T
    weights = along_u[:, :, None] * along_v[:, None]
    return places.reshape(len(xy), -1, 2), weights.reshape(len(xy), -1)


def _decay_per_m(walls: list[Line]) -> float:
    if len(walls) < 2:
        return 0.0
    rivers = sum(wall.kind == "river" for wall in walls)
    return rivers * np.pi / 2 / max(walls[1].position_m - walls[0].position_m, 1e-3)


def _row(wells: Array, walls: list[Line], reach_m: float) -> tuple[Array, Array]:
    """Return the positions and weights of the wells and their images along one axis."""
    wells = wells[:, None]
    if not walls:
        return wells, np.ones_like(wells)
    low, sign = walls[0].position_m, _SIGNS[walls[0].kind]
    pair, signs = np.hstack([wells, 2 * low - wells]), np.tile([1, sign], (len(wells), 1))
    if len(walls) == 1:
        return pair, signs

    width = max(walls[1].position_m - low, 1e-3)
    middle, sigma = low + width / 2, _FADE / (_decay_per_m(walls) or np.pi / width)
    fade_m = 2 * _TAILS * sigma
    last = int(min(reach_m, fade_m) / (2 * width)) + 1
    turns = np.arange(-last, last + 1)
    places = (pair[:, :, None] + 2 * width * turns).reshape(len(wells), -1)
    weights = signs[:, :, None] * (sign * _SIGNS[walls[1].kind]) ** np.abs(turns)
    weights = weights.reshape(len(wells), -1)
    if reach_m <= fade_m:
        return places, weights
    weights = weights * ndtr(_TAILS - np.abs(places - middle) / sigma)
    if _decay_per_m(walls):
        return places, weights

    # Between barriers the images never cancel. What the fade takes away is put back as a line
    # sink, in ever longer pieces.
    steps = np.arange(0.05, np.arcsinh(reach_m / fade_m) + 0.1, 0.1)
    away = fade_m * np.sinh(steps)
    share = ndtr(away / sigma - _TAILS) * 0.1 * fade_m * np.cosh(steps) / width
    sink, shares = middle + np.append(away, -away), np.append(share, share)
    return (
        np.hstack([places, np.tile(sink, (len(wells), 1))]),
        np.hstack([weights, np.tile(shares, (len(wells), 1))]),
    )
