"""The model's layers as MODFLOW takes them: with elevations, which geodren's solver lacks."""

from dataclasses import dataclass

import numpy as np

from geodren.planning.flow_model.works import Simulation
from geodren.planning.results import FlowResults
from geodren.spatial.flow.mesh import FlowMesh
from geodren.spatial.raster.grid import Array

NOMINAL_AQUIFER_M = 30.0
_THINNEST_M = 0.25


@dataclass(frozen=True, eq=False)
class ModelLayers:
    mesh: FlowMesh
    surfaces_m: Array
    """The ground, then each layer's bottom, by cell."""
    transmissivity_m2_day: Array
    """By layer and cell."""
    resistance_days: Array | None
    """Between the layers, if there are two."""
    barriers: np.ndarray
    """Two rows of cells that a barrier parts, numbered through the layers."""

    @classmethod
    def of(cls, flow: FlowResults, simulation: Simulation) -> "ModelLayers":
        model, values = flow.calibrated.model, flow.calibrated.fit.values()
        mesh, strata, stated_m = model.domain.mesh, model.strata, flow.aquifer_thickness_m
        saturated_m = stated_m if stated_m and not strata.aquifer else _THINNEST_M
        bottom = np.minimum(
            strata.ground_m - _barrier_depth_m(flow),
            np.minimum(strata.head_m, strata.ground_m) - saturated_m,
        )
        surfaces, resistance = [strata.ground_m, bottom], None
        thinned = strata.lowered_m2_day(simulation.fall_m)
        transmissivity = [values["conductivity_factor"] * thinned]
        if aquifer := strata.aquifer:
            surfaces.append(bottom - (stated_m or NOMINAL_AQUIFER_M))
            transmissivity.append(values["transmissivity_factor"] * aquifer.transmissivity_m2_day)
            resistance = values["resistance_factor"] * aquifer.resistance_days
        barriers = mesh.pairs[:, ~model.open_faces] + mesh.size * bool(aquifer)
        return cls(mesh, np.array(surfaces), np.array(transmissivity), resistance, barriers)

    @property
    def count(self) -> int:
        return len(self.transmissivity_m2_day)

    @property
    def thickness_m(self) -> Array:
        return -np.diff(self.surfaces_m, axis=0)

    def gridded(self, values: Array) -> Array:
        """Return values that go by layer and cell as an array by layer, row and column."""
        return np.array([self.mesh.raster(each) for each in values.reshape(-1, self.mesh.size)])


def addresses(mesh: FlowMesh, cells: np.ndarray) -> np.ndarray:
    """Return a row for each cell with its layer, row and column, counted from 0."""
    layer, within = np.divmod(cells, mesh.size)
    return np.c_[layer, np.argwhere(mesh.active)[within]]


def _barrier_depth_m(flow: FlowResults) -> Array:
    """Return each cell's mean depth to the impermeable layer, or else the nearest known one."""
    domain, soils = flow.calibrated.model.domain, flow.soils
    burned = domain.lattice.burn(soils.geometry, soils["barrier_depth_m"].to_numpy(float), np.nan)
    depth = domain.by_cell(burned[domain.lattice.cells(domain.xy)])
    mesh, known = domain.mesh, np.isfinite(depth)
    return FlowMesh(mesh.grid, mesh.active & mesh.raster(known)).raster(depth[known])[mesh.active]
