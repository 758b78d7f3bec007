"""An invented district in a folder: geodren's inputs, and the truth beside them."""

import hashlib
import shutil
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from .grid import Array
from .land import Land, invent_land, stream
from .modflow import solve
from .survey import write_inputs

# A saved district is reused until one of these modules changes.
RECIPE = ("districts", "grid", "kinds", "land", "modflow", "survey")


@dataclass(frozen=True)
class District:
    name: str
    folder: Path
    land: Land
    heads_m: Array  # today's, by month (or once, if steady), layer, row and column

    @property
    def inputs(self) -> Path:
        """The folder of district.toml, which holds nothing of the truth."""
        return self.folder / "inputs"


def make_district(name: str, parent: Path, seed: int = 1) -> District:
    """Write a district of one of the `KINDS` to `parent`/NAME-SEED, or reuse the one there.

    With seasons, the stated conductivities are twice the true ones for an odd seed, and half of
    them for an even one.
    """
    land, folder = invent_land(name, seed), parent / f"{name}-{seed}"
    sources = (Path(__file__).with_name(f"{module}.py").read_bytes() for module in RECIPE)
    truth = folder / f"truth-{hashlib.sha256(b''.join(sources)).hexdigest()[:12]}.npy"
    if truth.exists():
        return District(name, folder, land, np.load(truth))

    start_m = np.broadcast_to(land.model.ground_m - 1, land.model.inflow_m3_day.shape)
    # Evaporation is strong in summer, so half a year from July is enough to forget the start.
    months = [*range(6, 12), *range(12)] if land.kind.seasons else []
    district = District(name, folder, land, solve(land.model, start_m, months).heads_m[-12:])
    for outdated in folder.glob("truth-*.npy"):
        outdated.unlink()
    for made in ("inputs", "plan", "released"):
        shutil.rmtree(folder / made, ignore_errors=True)
    district.inputs.mkdir(parents=True)
    k_factor = (2 if seed % 2 else 0.5) if land.kind.seasons else 1
    rng = stream(name, seed, "survey")
    write_inputs(district.inputs, name, land, district.heads_m, k_factor, rng)
    np.save(truth, district.heads_m)
    return district
