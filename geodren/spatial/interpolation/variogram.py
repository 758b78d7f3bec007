"""Variogram models."""

import math
from collections.abc import Callable
from dataclasses import KW_ONLY, dataclass

import numpy as np

from geodren._errors import InputError
from geodren._language import _
from geodren.spatial.raster.grid import Array


def _spherical(distance: Array, range_m: float) -> Array:
    h = np.minimum(distance / range_m, 1)
    return 1 - h * (1.5 - 0.5 * h * h)


def _exponential(distance: Array, range_m: float) -> Array:
    h = distance * (-3 / range_m)
    return np.exp(h, out=h)


def _matern32(distance: Array, range_m: float) -> Array:
    h = distance * (-4.749 / range_m)
    return np.exp(h) * (1 - h)


def _matern52(distance: Array, range_m: float) -> Array:
    h = distance * (-5.924 / range_m)
    return ((h * (1 / 3) - 1) * h + 1) * np.exp(h)


# Of distance and the practical range, where about 5 % is left. The first three are PyKrige's.
CORRELATIONS: dict[str, Callable[[Array, float], Array]] = {
    "exponential": _exponential,
    "spherical": _spherical,
    "gaussian": lambda distance, range_m: np.exp(-((1.75 / range_m * distance) ** 2)),
    "matern32": _matern32,
    "matern52": _matern52,
}


@dataclass(frozen=True)
class Variogram:
    """An isotropic variogram.

    Parameters
    ----------
    model
        "exponential", "spherical", "gaussian", "matern32" or "matern52".
    partial_sill
        Variance of the spatially correlated part [m²].
    range_m
        Practical range, where the variogram has risen by 95 % of the partial sill (the spherical
        by all of it).
    nugget
        Variance of the uncorrelated part [m²].
    """

    model: str
    _: KW_ONLY
    partial_sill: float
    range_m: float
    nugget: float = 0.0

    def __post_init__(self) -> None:
        if self.model not in CORRELATIONS:
            raise InputError(
                _(
                    "There is no variogram model '{model}'. Choose one of: {known}.",
                    model=self.model,
                    known=", ".join(CORRELATIONS),
                )
            )
        finite = math.isfinite(self.partial_sill + self.range_m + self.nugget)
        if not (finite and self.partial_sill > 0 and self.range_m > 0 and self.nugget >= 0):
            raise InputError(
                _("A variogram needs partial_sill and range_m above 0, and a nugget of 0 or more.")
            )
