"""One flow system as a MODFLOW 6 simulation."""

from pathlib import Path

import numpy as np
import pandas as pd
from flopy import mf6

from geodren.export.modflow.layers import ModelLayers, addresses
from geodren.export.modflow.stresses import Package, Stresses, period_days
from geodren.spatial.flow.system import FlowSystem
from geodren.spatial.raster.grid import Array

_SEALED = -1e-6  # MODFLOW multiplies a face's conductance by the size of a negative value


def write_model(
    folder: Path,
    layers: ModelLayers,
    system: FlowSystem,
    start_m: Array,
    observed: pd.DataFrame | None = None,
) -> dict[str, Package]:
    """Write mfsim.nam and all that it needs, and return the terms' packages by their files."""
    folder.mkdir()
    # The headers would hold the time of writing.
    simulation = mf6.MFSimulation(
        sim_name="district", sim_ws=folder, verbosity_level=0, write_headers=False, lazy_io=True
    )
    simulation.simulation_data.max_columns_of_data = layers.mesh.grid.columns
    periods = [(period_days(system.steps), 1, 1.0)] * system.steps
    mf6.ModflowTdis(simulation, time_units="days", nper=system.steps, perioddata=periods)
    mf6.ModflowIms(
        simulation,
        complexity="simple",
        outer_dvclose=1e-4,
        outer_maximum=100,
        inner_dvclose=1e-5,
        inner_maximum=500,
        rcloserecord=0.01,
        linear_acceleration="cg",
        relaxation_factor=0.97,
    )
    model = mf6.ModflowGwf(simulation, modelname="district", save_flows=True)
    _add_layers(model, layers)
    mf6.ModflowGwfic(model, strt=layers.gridded(start_m))
    if system.steps > 1:
        storativity = layers.gridded(system.storage_m2 / layers.mesh.cell_m2)
        mf6.ModflowGwfsto(
            model, storagecoefficient=True, iconvert=0, ss=storativity, transient={0: True}
        )
    stresses = Stresses(model, folder, layers.mesh, system.steps)
    for name, term in system.terms.items():
        stresses.add(name, term)
    if observed is not None:
        wells = observed.drop_duplicates("obsname")
        cells = (wells[["layer", "row", "column"]].to_numpy() - 1).tolist()
        heads = [(n, "head", tuple(c)) for n, c in zip(wells["obsname"], cells, strict=True)]
        mf6.ModflowUtlobs(model, digits=10, continuous={"simulated_levels.csv": heads})
    mf6.ModflowGwfoc(
        model,
        head_filerecord="district.hds",
        budget_filerecord="district.cbc",
        budgetcsv_filerecord="budget.csv",
        saverecord=[("head", "last"), ("budget", "last")],
        printrecord=[("budget", "last")],
    )
    simulation.write_simulation(silent=True)
    return stresses.packages


def _add_layers(model: mf6.ModflowGwf, layers: ModelLayers) -> None:
    grid, surfaces = layers.mesh.grid, layers.gridded(layers.surfaces_m)
    mf6.ModflowGwfdis(
        model,
        length_units="meters",
        xorigin=grid.bounds[0],
        yorigin=grid.bounds[1],
        nlay=layers.count,
        nrow=grid.rows,
        ncol=grid.columns,
        delr=grid.cell_m,
        delc=grid.cell_m,
        top=surfaces[0],
        botm=surfaces[1:],
        idomain=np.array([layers.mesh.active] * layers.count, int),
    )
    vertical = None
    if layers.resistance_days is not None:
        between_centres_m = layers.thickness_m.mean(axis=0)
        vertical = layers.gridded(np.tile(between_centres_m / layers.resistance_days, 2))
    horizontal = layers.gridded(layers.transmissivity_m2_day / layers.thickness_m)
    mf6.ModflowGwfnpf(model, icelltype=0, k=horizontal, k33=vertical)
    if layers.barriers.size:
        sides = (map(tuple, addresses(layers.mesh, side).tolist()) for side in layers.barriers)
        faces = [(a, b, _SEALED) for a, b in zip(*sides, strict=True)]
        mf6.ModflowGwfhfb(model, maxhfb=len(faces), stress_period_data={0: faces})
