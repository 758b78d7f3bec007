"""The inner loop of a prediction: correlations with one patch's observations, times weights."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import groupby

import numpy as np
from numpy.polynomial.chebyshev import chebpts1, chebvander
from scipy.spatial.distance import cdist

from geodren.spatial.interpolation import equations
from geodren.spatial.interpolation.models import Kernel, Member, Sites
from geodren.spatial.interpolation.patches import Patch
from geodren.spatial.raster.grid import Array, Mask

_PAIRS_AT_ONCE = 64_000  # of a point and an observation: few enough for the processor's cache
_BAND = 64  # columns of a triangular matrix that are multiplied at once

# For a crowd of points: Chebyshev's nodes over its square, and how many half-sides off is near.
_NODES, _NEAR = chebpts1(9), 2.0
_SQUARE = np.stack(np.meshgrid(_NODES, _NODES, indexing="ij"), axis=-1).reshape(-1, 2)
# The degrees in x and y, highest sum first. Near observations screen far ones from the variance,
# so it needs only the last few polynomials.
_DEGREES = np.array(sorted(np.ndindex(len(_NODES), len(_NODES)), key=sum, reverse=True))
_DEGREES = _DEGREES[_DEGREES.sum(axis=1) <= 10]
_FIRST_FOR_VARIANCE = (_DEGREES.sum(axis=1) > 7).sum()
_ALONG_AXIS = np.linalg.inv(chebvander(_NODES, len(_NODES) - 1))
_TO_POLYNOMIALS = np.array([np.kron(_ALONG_AXIS[i], _ALONG_AXIS[j]) for i, j in _DEGREES])
_LEAST_CROWD, _CHECKED_POINTS, _MISS = 300, 24, 2e-4


@dataclass(frozen=True, eq=False)
class _Group:
    """What the members with one kernel multiply its correlations by."""

    kernel: Kernel
    sill: float
    means: Array
    mean_deviations: Array
    mean: float
    dual: Array
    """With `mean`, the members' weighted estimate."""
    duals: Array
    mean_duals: Array
    triangle: Array
    """A root of the pooled precision. A triangular one takes half the work of a square one."""

    @classmethod
    def of(cls, kernel: Kernel, members: list[Member], sites: Sites, table: Array) -> "_Group":
        nuggets = np.array([member.solution.nugget for member in members])
        combinations = np.array([member.solution.combinations for member in members])
        weights, sills = np.array([(m.weight, m.weight * m.sill) for m in members]).T
        system, free = equations.System(kernel, sites, table, nuggets), sites.freedom[:, None]
        means, duals = (
            (system.means[:, None] @ combinations)[:, 0],
            free * system.duals @ combinations,
        )
        return cls(
            kernel=kernel,
            sill=sills.sum(),
            means=means,
            mean_deviations=np.sqrt(sills / system.mean_precision),
            mean=weights @ means[:, 0],
            dual=weights @ duals[..., 0],
            duals=np.hstack(list(duals)),
            mean_duals=free * system.mean_dual.T,
            triangle=_lower(free * system.vectors * np.sqrt(sills @ system.precision)),
        )

    def predict(self, correlation: Array) -> tuple[Array, Array]:
        """Return each member's estimate of its combinations, and the pooled kriging variance."""
        estimates = (correlation @ self.duals).reshape(-1, *self.means.shape)
        estimates += self.means
        of_mean = self.error_of_mean(correlation)
        variance = self.sill + np.vecdot(of_mean, of_mean)
        correlation = correlation[:, -len(self.triangle) :]
        for start in range(0, len(self.triangle), _BAND):
            explained = correlation[:, start:] @ self.triangle[start:, start : start + _BAND]
            variance -= np.vecdot(explained, explained)
        return estimates, variance

    def error_of_mean(self, correlation: Array) -> Array:
        return (1 - correlation @ self.mean_duals) * self.mean_deviations

    def condensed(self, far: Array, near: Mask) -> "_Group":
        """Return the group that takes the weights of the rows of `far`, then near correlations."""
        duals, mean_duals = (
            np.vstack([far @ each, each[near]]) for each in (self.duals, self.mean_duals)
        )
        root = np.vstack([far[_FIRST_FOR_VARIANCE:] @ self.triangle, self.triangle[near]])
        try:
            triangle = np.linalg.cholesky(root @ root.T)  # quicker; the crowd's check guards it
        except np.linalg.LinAlgError:
            triangle = _lower(root)
        return replace(self, duals=duals, mean_duals=mean_duals, triangle=triangle)


def _lower(root: Array) -> Array:
    """Return the lower triangular matrix that has the same product with its transpose."""
    return np.transpose(np.linalg.qr(root.T, mode="r"))


class Neighbourhood:
    """Ordinary kriging of the members' combinations from the observations of one patch."""

    def __init__(
        self,
        observed: Sites,
        table: Array,
        members: Sequence[Member],
        patches: Sequence[Patch],
        index: int,
    ) -> None:
        rows = patches[index].rows
        self._sites = observed[rows]
        self._groups = [
            _Group.of(kernel, list(alike), self._sites, table[rows])
            for kernel, alike in groupby(members, lambda member: member.solution.kernel)
        ]

    def estimate(self, xy: Array, side: np.ndarray) -> Array:
        return np.concatenate(
            [
                sum(
                    correlation @ group.dual + group.mean
                    for group, correlation in self._correlations(xy[block], side[block])
                )
                for block in self._blocks(len(xy))
            ]
        )

    def predict(self, xy: Array, side: np.ndarray) -> tuple[Array, Array]:
        """Return each member's estimate of its combinations, and the pooled kriging variance."""
        blocks = [
            _joined(
                [group.predict(each) for group, each in self._correlations(xy[block], side[block])]
            )
            for block in self._blocks(len(xy))
        ]
        estimates, variance = (np.concatenate(each) for each in zip(*blocks, strict=True))
        return estimates, variance

    def predict_crowd(self, xy: Array, side: np.ndarray) -> tuple[Array, Array]:
        """Return what `predict` does, but sooner where many points lie close together.

        Over their square, the correlation with a far observation is nearly a polynomial, so a few
        polynomials stand for all the far ones. Some points are predicted both ways as a check.
        """
        if len(xy) < _LEAST_CROWD or side.any() or self._sites.side.any():
            return self.predict(xy, side)
        low, high = np.array([(axis.min(), axis.max()) for axis in xy.T]).T
        centre, half = (low + high) / 2, max((high - low).max() / 2, 1)
        near = abs(self._sites.xy - centre).max(axis=1) < _NEAR * half
        if 2 * (len(_DEGREES) + near.sum()) > len(near):
            return self.predict(xy, side)

        x, y = (
            chebvander((at - mid) / half, len(_NODES) - 1).T
            for at, mid in zip(xy.T, centre, strict=True)
        )
        terms = np.empty((len(_DEGREES) + near.sum(), len(xy)))
        for row, (i, j) in enumerate(_DEGREES.tolist()):
            np.multiply(x[i], y[j], out=terms[row])
        to_nodes, to_near = (
            cdist(centre + half * _SQUARE, self._sites.xy),
            cdist(self._sites.xy[near], xy),
        )
        found = []
        for group in self._groups:
            terms[len(_DEGREES) :] = group.kernel.at(to_near)
            far = _TO_POLYNOMIALS @ group.kernel.at(to_nodes) * ~near
            found.append(group.condensed(far, near).predict(terms.T))
        estimates, variance = _joined(found)

        rows = np.linspace(0, len(xy) - 1, _CHECKED_POINTS).astype(int)
        exact, exact_variance = self.predict(xy[rows], side[rows])
        deviations = np.sqrt(np.maximum([variance[rows], exact_variance], 0))
        if max(abs(estimates[rows] - exact).max(), np.ptp(deviations, axis=0).max()) > _MISS:
            return self.predict(xy, side)
        return estimates, variance

    def covariance(self, xy: Array, side: np.ndarray) -> Array:
        total, apart = np.zeros((len(xy), len(xy))), cdist(xy, xy)
        for group, correlation in self._correlations(xy, side):
            explained, of_mean = correlation @ group.triangle, group.error_of_mean(correlation)
            total += group.sill * group.kernel.at(apart) * (side[:, None] == side)
            total += of_mean @ of_mean.T - explained @ explained.T
        return total

    def _blocks(self, count: int) -> list[slice]:
        step = max(_PAIRS_AT_ONCE // len(self._sites), 128)
        return [slice(start, start + step) for start in range(0, count, step)]

    def _correlations(self, xy: Array, side: np.ndarray) -> Iterator[tuple[_Group, Array]]:
        distance = cdist(xy, self._sites.xy)
        if side.any() or self._sites.side.any():
            same = (side[:, None] == self._sites.side).astype(float)
            return ((group, group.kernel.at(distance) * same) for group in self._groups)
        return ((group, group.kernel.at(distance)) for group in self._groups)


def _joined(groups: list[tuple[Array, Array]]) -> tuple[Array, Array]:
    estimates, variances = zip(*groups, strict=True)
    return np.hstack(estimates), np.sum(variances, axis=0)
