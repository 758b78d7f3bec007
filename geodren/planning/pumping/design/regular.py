"""The regular triangular grid that would do the same job, for comparison."""

from itertools import product

import numpy as np

from geodren.planning.pumping.design.demand import Controls
from geodren.planning.pumping.design.problem import SLACK, Clock, SitingProblem
from geodren.planning.pumping.design.sites import Siting, nearest_nodes
from geodren.spatial.raster.grid import Array

_SHIFTS = ((0, 0), (0.5, 0), (0.25, 0.43), (0.75, 0.43))
_BEYOND = 0.4 * np.array([[0, 0], [1, 0], [-1, 0], [0, 1], [0, -1]])
_MOST_NODES = 400


def regular_grid(
    siting: Siting, controls: Controls, wells: int, clock: Clock, reserve_m: float = 0
) -> tuple[Array, float] | None:
    """Return the wells and the spacing of the best grid that serves the controls, if any does.

    It has the same limits and excluded land as the design. It is the best of four positions at the
    three widest spacings that serve, each well pumps what it may, and idle wells are not counted.
    """
    # The design's own density is about as low as a grid's could be.
    widest = 2 * np.sqrt(controls.area_ha.sum() * 1e4 / wells)
    found: list[tuple[Array, float]] = []
    for spacing, shift in product(widest * 0.94 ** np.arange(30), _SHIFTS):
        # The grid reaches a little beyond the wet land, whose edge it could not serve otherwise.
        around = (controls.xy[:, None] + spacing * _BEYOND).reshape(-1, 2)
        places = np.unique(nearest_nodes(around, spacing, shift) @ [1, 1j])
        nodes: Array = np.column_stack([places.real, places.imag])
        if len(nodes) > _MOST_NODES or (found and spacing < 0.86 * found[0][1]):
            break
        if not clock.left_s:
            return None
        if len(nodes) >= wells / 2 and len(nodes := siting.allowed(nodes, spacing / 2)):
            needed = _needed(siting.problem(nodes, controls, spacing, reserve_m))
            found += [(nodes[needed], float(spacing))] if len(needed) else []
    return min(found, key=lambda grid: (len(grid[0]), grid[1]), default=None)


def _needed(problem: SitingProblem) -> np.ndarray:
    """Return the sites that the others cannot do without; none if all together fall short."""

    def serves(wells: np.ndarray) -> bool:
        return bool((problem.supply[:, wells] @ problem.hardest(wells)).min() >= 1 - SLACK)

    wells = np.arange(problem.sites)
    if not serves(wells):
        return wells[:0]
    for well in np.argsort(problem.area_ha @ np.minimum(problem.supply, 1), kind="stable"):
        if serves(fewer := wells[wells != well]):
            wells = fewer
    return wells
