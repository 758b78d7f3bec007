"""One steady solve from a cold start, beside MODFLOW 6 on the same grid and terms.

Usage: python -m benchmarks.flow_solver [CELLS ...]

The invented district has patchy soil, recharge, evaporation, a river, canals and drains, with one
layer and with a pumped aquifer under it. Both programs start with the water table at the ground and
stop at a change of 0.1 mm. MODFLOW gets the exported model and the quickest of a few solver
settings. Its time is given whole, and less that of a run that only reads the model, takes one
iteration and writes the heads. It needs Linux or macOS.
"""

import re
import resource
import subprocess
import sys
import tempfile
import time
from dataclasses import replace
from pathlib import Path

import flopy
import numpy as np
from scipy.ndimage import gaussian_filter

from benchmarks.__main__ import hardware
from benchmarks.modflow_judge.program import MISSING, find_mf6
from geodren.export.modflow.layers import ModelLayers
from geodren.export.modflow.model import write_model
from geodren.spatial.flow.mesh import FlowMesh
from geodren.spatial.flow.solver import solve
from geodren.spatial.flow.system import Evaporation, Exchange, FixedFlow, FlowSystem, Term
from geodren.spatial.raster.grid import Array, Grid

CELL_M, RESISTANCE_DAYS = 40.0, 500.0
CLOSE = "INNER_MAXIMUM 500\nINNER_DVCLOSE 1e-5\nINNER_RCLOSE 0.01\nRELAXATION_FACTOR 0.97"
# As exported; with rough inner solutions; and that with a fuller preconditioner.
ROUGH = CLOSE.replace("500", "20")
LINEAR_SETTINGS = (CLOSE, ROUGH, ROUGH + "\nPRECONDITIONER_LEVELS 3")


def invented(cells: int, count: int) -> tuple[ModelLayers, FlowSystem]:
    side, random = round(cells**0.5), np.random.default_rng(1)
    mesh = FlowMesh(Grid(0, side * CELL_M, CELL_M, side, side), np.ones((side, side), bool))
    top, area = np.arange(mesh.size), mesh.cell_m2

    def patches(width_cells: float) -> Array:
        field = gaussian_filter(random.normal(size=mesh.grid.shape), width_cells).ravel()
        return field / field.std()

    ground = 100 + 0.001 * mesh.xy[:, 0] + 0.4 * patches(6)

    def bed(cells: np.ndarray, conductance: float, depth_m: float, reach_m: float) -> Exchange:
        level = ground[cells] - depth_m
        return Exchange(cells, np.full(len(cells), conductance), level, level - reach_m)

    transmissivity = np.array([10 * np.exp(patches(8)), 400 * np.exp(0.5 * patches(20))])[:count]
    pairs = [mesh.pairs + layer * mesh.size for layer in range(count)]
    conductance = [2 / (1 / each)[mesh.pairs].sum(axis=0) for each in transmissivity]
    recharge = np.pad(0.0015 * area * (patches(4) > -0.7), (0, (count - 1) * mesh.size))
    terms: dict[str, Term] = {
        "recharge": FixedFlow(recharge),
        "evaporation": Evaporation(ground, np.array([0.003 * area]), 2.5, 2),
        "river": bed(mesh.edge("west"), 60, 2.5, np.inf),
        "canal": bed(top[top % side % 50 == 25], 5, 0, 3),
        "new_drains": bed(top[patches(10) > 0.5], area / 200, 1.8, 0),
    }
    if count > 1:
        pairs.append(np.array([top, top + mesh.size]))
        conductance.append(np.full(mesh.size, area / RESISTANCE_DAYS))
        wells = mesh.size + random.choice(mesh.size, mesh.size // 2000 + 1)
        terms["wells"] = FixedFlow(-1000.0 * np.bincount(wells, minlength=2 * mesh.size))
    surfaces = ground - np.array([[0], [8], [38]])[: count + 1]
    resistance = np.full(mesh.size, RESISTANCE_DAYS) if count > 1 else None
    return (
        ModelLayers(mesh, surfaces, transmissivity, resistance, np.zeros((2, 0), int)),
        FlowSystem(np.hstack(pairs), np.hstack(conductance), np.ones(count * mesh.size), terms),
    )


def modflow_s(program: Path, folder: Path, nonlinear: str, linear: str) -> float:
    settings = f"BEGIN NONLINEAR\n{nonlinear}\nEND NONLINEAR\nBEGIN LINEAR\n{linear}\nEND LINEAR\n"
    (folder / "district.ims").write_text(settings)
    before = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
    subprocess.run([program], cwd=folder, capture_output=True, check=True)
    return sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) - before


def compare(program: Path, folder: Path, cells: int, count: int) -> str:
    layers, system = invented(cells, count)
    start_m = np.tile(layers.surfaces_m[0], count)
    write_model(folder, layers, system, start_m)
    output = folder / "district.oc"
    output.write_text(re.sub(r"(?im)^\s*SAVE\s+budget.*\n", "", output.read_text()))

    times = []
    for _run in range(3):
        began = time.process_time()
        ours = solve(replace(system), start_m)  # a copy, so that it builds its matrix each time
        times.append(time.process_time() - began)
    # One iteration that accepts anything costs the reading and writing, and little more.
    one_step = "INNER_MAXIMUM 1\nINNER_DVCLOSE 1e9\nINNER_RCLOSE 1e9"
    at_once = "OUTER_DVCLOSE 1e9\nOUTER_MAXIMUM 2"
    files_s = min(modflow_s(program, folder, at_once, one_step) for _run in range(3))
    outer = "OUTER_DVCLOSE 1e-4\nOUTER_MAXIMUM 500"
    whole_s = min(modflow_s(program, folder, outer, linear) for linear in LINEAR_SETTINGS)
    with flopy.utils.HeadFile(folder / "district.hds") as file:
        apart_mm = 1000 * np.sqrt(np.mean((file.get_data().ravel() - ours[0]) ** 2))
    ours_s, solving_s = min(times), whole_s - files_s
    return (
        f"| {layers.mesh.size:,} | {count} | {ours_s:.2f} | {whole_s:.2f} | {solving_s:.2f} | "
        f"{ours_s / whole_s:.2f} | {ours_s / solving_s:.2f} | {apart_mm:.1f} |"
    )


def main() -> None:
    if (program := find_mf6()) is None:
        sys.exit(MISSING)
    print(hardware(), end="\n\n")
    print(
        "| Cells in a layer | Layers | geodren, CPU s | MODFLOW 6 | Less its files | Ratio | "
        f"Ratio, less its files | Heads apart, mm rms |\n{'|---' * 8}|"
    )
    for cells in map(int, sys.argv[1:] or (10_000, 60_000, 250_000)):
        for count in (1, 2):
            with tempfile.TemporaryDirectory() as name:
                print(compare(program, Path(name) / "model", cells, count), flush=True)


if __name__ == "__main__":
    main()
