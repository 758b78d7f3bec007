"""The flow across the model's edges, which no district file states."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from scipy.spatial import KDTree

from geodren.planning.flow_model.parameters import Prior
from geodren.spatial.flow.mesh import SIDES, FlowMesh
from geodren.spatial.flow.system import Exchange, FixedFlow, Term
from geodren.spatial.raster.grid import Array

LAYERS = ("soil", "aquifer")
_LEAST_GRADIENT, _BANK_M = 5e-4, 100.0
# It is not fitted. The wells would shrink it until the edges merely copied the map.
_OUTSIDE_M = 2000.0


@dataclass(frozen=True, eq=False)
class ModelEdges:
    """Each side has a fitted inflow, which varies evenly from one end to the other.

    More comes in where the head falls below today's, from a level that holds some way outside.
    """

    outside: Exchange
    shapes: Mapping[str, Array]
    """For each parameter, the metres of edge that it feeds in each cell."""
    priors: dict[str, Prior]

    @classmethod
    def of(
        cls,
        mesh: FlowMesh,
        heads_m: list[Array],
        transmissivities: list[Array],
        waterways: np.ndarray,
    ) -> "ModelEdges":
        """Take each layer's mapped heads and transmissivity, and the cells that hold a waterway."""
        banks = np.zeros(mesh.size, bool)
        if len(waterways):
            reach = max(_BANK_M, 1.5 * mesh.grid.cell_m)
            banks = np.isfinite(
                KDTree(mesh.xy[waterways]).query(mesh.xy, distance_upper_bound=reach)[0]
            )
        width, shapes, priors, faces = mesh.grid.cell_m, {}, {}, []
        for layer, (head, t) in enumerate(zip(heads_m, transmissivities, strict=True)):
            southward, eastward = (e[mesh.active] for e in np.gradient(mesh.raster(head), width))
            overall = max(np.sqrt(np.mean(southward**2 + eastward**2)) / 2, _LEAST_GRADIENT)
            for side, (down, across) in SIDES.items():
                cells = mesh.edge(side)
                faces.append(
                    (cells + layer * mesh.size, t[cells] * width / _OUTSIDE_M, head[cells])
                )
                # Where a waterway runs along the edge, the wells cannot tell their flows apart.
                if layer == 0 and not len(cells := cells[~banks[cells]]):
                    continue
                # Darcy's flow down the mapped slope is the likeliest, but could as well be none.
                darcy = t[cells] * (down * southward + across * eastward)[cells]
                usual = np.median(darcy)
                spread = np.hypot(usual, np.median(t[cells]) * overall)
                along = mesh.xy[cells, 0 if down else 1]
                along = (along - along.min()) / max(np.ptp(along), width)
                ends = ("west", "east") if down else ("south", "north")
                for end, share in zip(ends, (1 - along, along), strict=True):
                    name = f"{LAYERS[layer]}_inflow_{side}_edge_{end}_end_m2_day"
                    priors[name] = Prior(float(usual), float(spread), additive=True)
                    shapes[name] = np.zeros(len(heads_m) * mesh.size)
                    shapes[name][cells + layer * mesh.size] = width * share
        cell, conductance, level = map(np.concatenate, zip(*faces, strict=True))
        return cls(Exchange(cell, conductance, level, np.full(len(cell), -np.inf)), shapes, priors)

    def terms(self, values: Mapping[str, float]) -> dict[str, Term]:
        if not self.shapes:
            return {"edge": self.outside}
        inflow = sum(values[name] * shape for name, shape in self.shapes.items())
        return {
            "edge_inflow": FixedFlow(np.asarray(inflow)),
            "edge": self.outside,
        }
