"""The kriging equations, for many models at once.

Kriging with a drift is done in two stages. The values and every term that a drift may have, the
columns of one table, are each kriged about their own mean. A drift is then a small regression
between those columns, so more drifts cost little. Models that share a correlation function share
its eigenvectors, in whose basis a nugget only shifts the eigenvalues.
"""

from collections.abc import Sequence

import numpy as np
from scipy.linalg.lapack import dtrtri

from geodren.spatial.interpolation.models import Drift, Kernel, Sites
from geodren.spatial.raster.grid import Array


def table(observed: Sites, values: Array) -> Array:
    """Return the columns: the covariates, x and y in km, and the values, each about its mean."""
    terms = np.column_stack([*observed.covariates.values(), observed.xy / 1000])
    free = observed.freedom
    rest = values - observed.held - free * values.mean()
    return np.column_stack([(terms - terms.mean(axis=0)) * free[:, None], rest])


def terms_of(drifts: Sequence[Drift], observed: Sites) -> tuple[Array, Array]:
    """Return what each drift explains, and the terms that it fits, as combinations of columns.

    A drift with fewer terms than another is padded with zeros.
    """
    names = [*observed.covariates, "x", "y", "values"]
    targets = np.zeros((len(drifts), len(names)))
    slopes = np.zeros((*targets.shape, max(drift.size for drift in drifts) - 1))
    targets[:, -1] = 1
    for row, drift in enumerate(drifts):
        if drift.followed:
            targets[row, names.index(drift.followed)] = -1
        for term, name in enumerate([*drift.fitted, *["x", "y"] * drift.plane]):
            slopes[row, names.index(name), term] = 1
    return targets, slopes


class System:
    """Ordinary kriging of each column, for unit sill. Results have a first axis for the nuggets."""

    def __init__(self, kernel: Kernel, sites: Sites, columns: Array, nuggets: Array) -> None:
        self.vectors, self.precision = _inverses(kernel.correlation(sites, sites), nuggets)
        one, rotated = sites.freedom @ self.vectors, self.vectors.T @ columns
        weighted_one = self.precision * one
        self.mean_precision = weighted_one @ one
        self.mean_dual = weighted_one @ self.vectors.T
        self.means = weighted_one @ rotated / self.mean_precision[:, None]

        centred = rotated - one[:, None] * self.means[:, None]
        weighted = self.precision[..., None] * centred
        self.information = centred.mT @ weighted
        # A column's estimate is its mean plus the correlations with the sites times its dual.
        self.duals = self.vectors @ weighted
        self.diagonal = self.precision @ (self.vectors**2).T
        self.diagonal -= self.mean_dual**2 / self.mean_precision[:, None]


def _inverses(correlation: Array, nuggets: Array) -> tuple[Array, Array]:
    """Return V, and for each nugget the diagonal D with which V·D·Vᵀ inverts the covariance."""
    if len(nuggets) == 1 and nuggets[0] > 1e-8:  # safe to factor, which is many times quicker
        factor = np.linalg.cholesky(correlation + nuggets * np.eye(len(correlation)))
        return dtrtri(factor.T)[0], np.ones((1, len(factor)))
    values, vectors = np.linalg.eigh(correlation)
    return vectors, 1 / (np.maximum(values, 1e-12) + nuggets[:, None])


def fit_drifts(information: Array, targets: Array, slopes: Array) -> tuple[Array, Array]:
    """Return combinations of the columns, and the log determinant of the slopes' covariance.

    The first combination is the residual. The others are a square root of that covariance.
    """
    normal = slopes.mT @ information @ slopes
    # The small ridge serves a term that does not vary among these sites.
    ridge = 1 - slopes.sum(axis=-2) + 1e-12 * (1 + np.linalg.diagonal(normal))
    factor = np.linalg.cholesky(normal + ridge[..., None] * np.eye(slopes.shape[-1]))
    root = slopes @ np.linalg.inv(factor).mT
    residual = targets[..., None] - root @ (root.mT @ (information @ targets[..., None]))
    volume = -2 * np.log(np.linalg.diagonal(factor)).sum(axis=-1)
    return np.concatenate([residual, root], axis=-1), volume


def leave_one_out(duals: Array, diagonal: Array, combinations: Array) -> tuple[Array, Array]:
    """Return each observation minus its estimate from the others, and that error's variance."""
    combined = combinations.mT @ duals.mT
    variance = 1 / np.maximum(diagonal - (combined[..., 1:, :] ** 2).sum(axis=-2), 1e-12)
    return combined[..., 0, :] * variance, variance
