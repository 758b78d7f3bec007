"""Find the heads that balance every cell, and how they respond to a change."""

from collections.abc import Callable, Iterable

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import LinearOperator, SuperLU, cg, splu

from geodren.runtime.workers import one_blas_thread
from geodren.spatial.flow.system import FlowSystem
from geodren.spatial.raster.grid import Array

_STEADY_TOLERANCE_M, _YEARLY_TOLERANCE_M = 1e-4, 2e-3
_MOST_NEWTON_STEPS, _MOST_YEARS, _MOST_CG_STEPS = 50, 15, 10


class NotConverged(ArithmeticError):
    """No heads were found that balance the cells."""


@one_blas_thread()
def solve(system: FlowSystem, start_m: Array) -> Array:
    """Return the heads by time step and cell. `start_m` is a guess that broadcasts to them."""
    heads = np.array(np.broadcast_to(start_m, (system.steps, system.size)), float)
    newton = _Newton(system)
    if system.steps == 1:
        return newton.balance(heads[0], heads[0], 0, _STEADY_TOLERANCE_M)[None]

    slow_part, growth = None, np.zeros_like(heads)
    for _year in range(_MOST_YEARS):
        last = heads.copy()
        for step in range(system.steps):
            guess = heads[step] + heads[step - 1] - last[step - 1]
            heads[step] = newton.balance(guess, heads[step - 1], step, _YEARLY_TOLERANCE_M)
            growth[step] = newton.growth
        drift = heads[-1] - last[-1]
        slow_part = slow_part or _slow_part(system, growth.mean(axis=0))
        shift = slow_part(drift)
        if abs(drift + shift).max() < _YEARLY_TOLERANCE_M:
            return heads
        heads += shift
    raise NotConverged


@one_blas_thread()
def responses(system: FlowSystem, heads_m: Array, others: Iterable[FlowSystem]) -> Array:
    """Return how the heads would differ in each of some slightly different systems.

    It is by time step, cell and system, to first order, and needs no further iteration.
    """

    def imbalances(of: FlowSystem) -> Array:
        return np.array([of.imbalance(h, heads_m[k - 1], k) for k, h in enumerate(heads_m)])

    excess, growth = imbalances(system).swapaxes(0, 1)
    change = np.stack([excess - imbalances(other)[:, 0] for other in others], axis=-1)
    factors = [_factorised(system, diagonal) for diagonal in growth]
    if system.steps == 1:
        return factors[0].solve(change[0])[None]

    storage, found = system.storage_m2_day[:, None], np.zeros_like(change)
    for year in range(2):
        if year:
            found[-1] += _slow_part(system, growth.mean(axis=0))(found[-1])
        for step, factor in enumerate(factors):
            found[step] = factor.solve(change[step] + storage * found[step - 1])
    return found


def lasting_response(system: FlowSystem, heads_m: Array) -> Callable[[Array], Array]:
    """Return a function from a steady withdrawal in each cell to the heads' fall, to first order.

    With seasons it is that of the mean year.
    """
    growth = [system.imbalance(h, heads_m[k - 1], k)[1] for k, h in enumerate(heads_m)]
    return _factorised(system, np.mean(growth, axis=0) - system.storage_m2_day).solve


class _Newton:
    """Newton's method. Its last factorisation preconditions the next steps until it is stale."""

    def __init__(self, system: FlowSystem) -> None:
        self._system = system
        self._factors: SuperLU | None = None

    def balance(self, guess_m: Array, before_m: Array, step: int, tolerance_m: float) -> Array:
        heads = guess_m
        for _step in range(_MOST_NEWTON_STEPS):
            excess, self.growth = self._system.imbalance(heads, before_m, step)
            change = self._solved(excess)
            heads = heads - change
            if abs(change).max() < tolerance_m:
                return heads
        raise NotConverged

    def _solved(self, excess: Array) -> Array:
        matrix = self._system.matrix
        if self._factors is not None:
            jacobian = LinearOperator(
                matrix.shape, lambda x: matrix @ x + self.growth * x, dtype=float
            )
            inverse = LinearOperator(matrix.shape, self._factors.solve, dtype=float)
            change, failed = cg(jacobian, excess, rtol=0.02, maxiter=_MOST_CG_STEPS, M=inverse)
            if not failed:
                return change
        self._factors = _factorised(self._system, self.growth)
        return self._factors.solve(excess)


def _slow_part(system: FlowSystem, growth: Array) -> Callable[[Array], Array]:
    """Return a function from one year's drift of the heads to the drift that is still to come.

    Deep groundwater would take decades to settle. A pattern that decays at x a year has
    1/(eˣ − 1) of its last drift ahead of it, which is close to 1/(x·(1 + x/n)^(n/2)) for n steps.
    """
    storage = system.storage_m2_day
    steady, stepped = _factorised(system, growth - storage), _factorised(system, growth)

    def to_come(drift: Array) -> Array:
        for factors in (steady, *[stepped] * (system.steps // 2)):
            drift = factors.solve((storage * drift.T).T)
        return drift / system.steps

    return to_come


def _factorised(system: FlowSystem, diagonal: Array) -> SuperLU:
    # The matrix is symmetric and diagonally dominant. Pivoting would only spoil the ordering.
    try:
        return splu(
            sparse.csc_array(system.matrix + sparse.diags_array(diagonal)),
            permc_spec="MMD_AT_PLUS_A",
            diag_pivot_thresh=0,
            options={"SymmetricMode": True},
        )
    except RuntimeError as error:  # some cells have no outlet at all
        raise NotConverged from error
