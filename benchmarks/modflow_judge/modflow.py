"""A district's groundwater as a MODFLOW 6 model, steady or through a repeating year."""

import subprocess
import tempfile
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

import flopy
import numpy as np
from numpy.typing import ArrayLike

from .grid import Array, Grid, Index, Soil
from .program import MISSING, find_mf6

EXTINCTION_DEPTH_M = 2.5
SEGMENTS = 8
# Furrows and field ditches carry off what rises above this depth.
OVERFLOW_DEPTH_M = 0.15
OVERFLOW_RESISTANCE_DAYS = 2.0
AQUIFER_THICKNESS_M = 30.0
STEPS_A_MONTH = 2
MONTH_DAYS = (31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31)


class NotSolvedError(RuntimeError):
    """MODFLOW found no solution, or one whose water does not balance."""


class Boundary(NamedTuple):
    """Cells, numbered through the layers, whose flow is conductance times (level - head)."""

    cell: Index
    level_m: Array
    conductance_m2_day: Array

    @classmethod
    def merged(cls, cell: Index, level_m: Array, conductance_m2_day: Array) -> "Boundary":
        """Return one entry for each cell, at the mean level by conductance."""
        total = np.bincount(cell, conductance_m2_day).astype(float)
        kept = np.flatnonzero(total)
        moment = np.bincount(cell, conductance_m2_day * level_m)
        return cls(kept, moment[kept] / total[kept], total[kept])


@dataclass(frozen=True)
class Aquifer:
    transmissivity_m2_day: float
    resistance_days: float


@dataclass(frozen=True)
class Model:
    """Recharge and evaporation have one entry if the model is steady, or one for each month."""

    grid: Grid
    ground_m: Array
    soil: Soil
    recharge_m_day: Array  # period by row by column
    evaporation_m_day: Array  # from a water table at the surface
    inflow_m3_day: Array  # layer by row by column; pumping is negative
    waterways: Boundary | None = None
    pipes: Boundary | None = None
    aquifer: Aquifer | None = None
    drainable_porosity: Array | None = None


class Solution(NamedTuple):
    """The state at the end of each month, or the one steady state."""

    heads_m: Array  # period by layer by row by column
    pipe_flow_m3_day: Array


def solve(model: Model, start_m: Array, months: Sequence[int] = ()) -> Solution:
    """Run from the heads `start_m` through `months` (0 is January), or to a steady state."""
    if (program := find_mf6()) is None:
        raise FileNotFoundError(MISSING)
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        _write(model, start_m, months, folder)
        run = subprocess.run([program], cwd=folder, capture_output=True, text=True, check=False)
        if run.returncode:
            raise NotSolvedError(run.stdout[-1500:])
        budget = np.atleast_1d(np.genfromtxt(folder / "budget.csv", delimiter=",", names=True))
        if (error := np.abs(budget["PERCENT_DIFFERENCE"]).max()) > 0.5:
            raise NotSolvedError(f"the water balance is out by {error:.1f} %")
        with flopy.utils.HeadFile(folder / "heads.bin") as file:
            heads_m = file.get_alldata()
    if model.pipes is None:
        return Solution(heads_m, np.zeros(len(heads_m)))
    cell, level_m, conductance_m2_day = model.pipes
    above_m = np.maximum(heads_m.reshape(len(heads_m), -1)[:, cell] - level_m, 0)
    return Solution(heads_m, above_m @ conductance_m2_day)


def _write(model: Model, start_m: Array, months: Sequence[int], folder: Path) -> None:
    mf6 = flopy.mf6
    simulation = mf6.MFSimulation(sim_ws=folder, verbosity_level=0)
    lengths = [(MONTH_DAYS[month], STEPS_A_MONTH, 1) for month in months] or [(1, 1, 1)]
    mf6.ModflowTdis(simulation, time_units="days", nper=len(lengths), perioddata=lengths)
    mf6.ModflowIms(
        simulation,
        complexity="moderate",
        under_relaxation="none",
        linear_acceleration="bicgstab",
        outer_dvclose=2e-3,
        outer_maximum=200,
        inner_dvclose=1e-4,
        inner_maximum=300,
        rcloserecord=0.01,
    )
    flow = mf6.ModflowGwf(simulation, modelname="district", newtonoptions="newton")
    _add_layers(flow, model, start_m)
    if months:
        mf6.ModflowGwfsto(
            flow,
            iconvert=1,
            ss=0,
            sy=np.broadcast_to(np.asarray(model.drainable_porosity), start_m.shape).copy(),
            transient={0: True},
        )
    _add_stresses(flow, model, months or [0], folder)
    mf6.ModflowGwfoc(
        flow,
        head_filerecord="heads.bin",
        budgetcsv_filerecord="budget.csv",
        saverecord=[("head", "last")],
    )
    simulation.write_simulation(silent=True)


def _add_layers(flow: Any, model: Model, start_m: Array) -> None:
    grid, soil, ones = model.grid, model.soil, np.ones(model.grid.shape)
    # The lower soil layer counts as the thickness of the upper one that would carry as much,
    # which is exact while the water table is above their interface.
    lower_m = soil.transmissivity_m2_day(soil.interface_m) / soil.k_m_day
    bottoms_m, k_m_day, vertical_m_day = [soil.interface_m - lower_m], [soil.k_m_day], [1e6 * ones]
    if aquifer := model.aquifer:
        bottoms_m.append(bottoms_m[0] - AQUIFER_THICKNESS_M)
        k_m_day.append(ones * aquifer.transmissivity_m2_day / AQUIFER_THICKNESS_M)
        # The aquifer's upper half stands for the whole resistance between the layers.
        vertical_m_day.append(ones * AQUIFER_THICKNESS_M / 2 / aquifer.resistance_days)

    def binary(name: str, layers: list[Array]) -> list[dict[str, Any]]:
        return [
            {"filename": f"{name}{number}.bin", "binary": True, "data": values, "factor": 1.0}
            for number, values in enumerate(layers)
        ]

    flopy.mf6.ModflowGwfdis(
        flow,
        nogrb=True,
        nlay=len(bottoms_m),
        nrow=grid.rows,
        ncol=grid.columns,
        delr=grid.cell_m,
        delc=grid.cell_m,
        top=binary("top", [model.ground_m])[0],
        botm=binary("bottom", bottoms_m),
    )
    flopy.mf6.ModflowGwfnpf(
        flow,
        icelltype=[1, 0][: len(bottoms_m)],
        k=binary("k", k_m_day),
        k33=binary("k33_", vertical_m_day),
    )
    flopy.mf6.ModflowGwfic(flow, strt=binary("start", list(start_m)))


def _add_stresses(flow: Any, model: Model, months: Sequence[int], folder: Path) -> None:
    mf6, shape = flopy.mf6, model.inflow_m3_day.shape
    ground_m = model.ground_m.ravel()
    top = np.arange(ground_m.size)

    def listed(name: str, cell: Index, *columns: ArrayLike) -> dict[str, Any]:
        # MODFLOW's binary list, which is many times quicker to write and read than its text.
        rows = np.empty(cell.size, [("cell", "<i4", 3), ("values", "<f8", (len(columns),))])
        rows["cell"] = np.column_stack(np.unravel_index(cell, shape)) + 1
        rows["values"] = np.column_stack([np.broadcast_to(c, cell.shape) for c in columns])
        rows.tofile(folder / f"{name}.bin")
        return {"filename": f"{name}.bin", "binary": True}

    def add(package: Any, name: str, cell: Index, *columns: ArrayLike) -> None:
        if cell.size:
            data = {0: listed(name, cell, *columns)}
            package(flow, pname=name, maxbound=cell.size, stress_period_data=data)

    depth = np.arange(1, SEGMENTS) / SEGMENTS
    parabola = [EXTINCTION_DEPTH_M, *depth, *(1 - depth) ** 2]
    recharge, evaporation = {}, {}
    for period, month in enumerate(months):
        recharge_m_day = model.recharge_m_day[month].ravel()
        evaporation_m_day = model.evaporation_m_day[month]
        recharge[period] = listed(f"recharge{period}", top, recharge_m_day)
        evaporation[period] = listed(f"et{period}", top, ground_m, evaporation_m_day, *parabola)
    mf6.ModflowGwfrch(flow, fixed_cell=True, maxbound=top.size, stress_period_data=recharge)
    mf6.ModflowGwfevt(
        flow, fixed_cell=True, maxbound=top.size, nseg=SEGMENTS, stress_period_data=evaporation
    )

    overflow_m2_day = model.grid.cell_m**2 / OVERFLOW_RESISTANCE_DAYS
    add(mf6.ModflowGwfdrn, "overflow", top, ground_m - OVERFLOW_DEPTH_M, overflow_m2_day)
    fed = np.flatnonzero(model.inflow_m3_day)
    add(mf6.ModflowGwfwel, "inflow", fed, model.inflow_m3_day.ravel()[fed])
    if model.waterways is not None:
        add(mf6.ModflowGwfghb, "waterways", *model.waterways)
    if model.pipes is not None:
        add(mf6.ModflowGwfdrn, "pipes", *model.pipes)
