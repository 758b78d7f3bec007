"""Plan a district with today's geodren or the released one, and read the plan's folder."""

import io
import json
import os
import subprocess
import sys
import tarfile
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import geopandas as gpd
import numpy as np
import rasterio
from rasterio.warp import Resampling, reproject

import geodren

from .districts import District
from .grid import Array, Grid
from .program import ROOT
from .survey import ORIGIN

RELEASE = "f3ee0af"


@dataclass(frozen=True)
class WrittenPlan:
    """A plan's folder, read in metres from `origin`."""

    folder: Path
    origin: tuple[float, float] = ORIGIN

    @property
    def summary(self) -> dict[str, Any]:
        return json.loads((self.folder / "summary.json").read_text("utf-8"))

    def layer(self, name: str) -> gpd.GeoDataFrame | None:
        file = self.folder / "plan.gpkg"
        if name not in set(gpd.list_layers(file)["name"]):
            return None
        layer = gpd.read_file(file, layer=name)
        return layer.set_geometry(layer.translate(-self.origin[0], -self.origin[1]).force_2d())

    def raster(self, name: str, grid: Grid) -> Array | None:
        file = self.folder / "rasters" / f"{name}.tif"
        if not file.exists():
            return None
        values = np.full(grid.shape, np.nan)
        with rasterio.open(file) as raster:
            reproject(
                rasterio.band(raster, 1),
                values,
                dst_transform=grid.transform(self.origin),
                dst_crs=raster.crs,
                dst_nodata=np.nan,
                resampling=Resampling.bilinear,
            )
            return values * raster.scales[0] + raster.offsets[0]


def plan_district(district: District) -> WrittenPlan:
    """Plan with this checkout's geodren."""
    geodren.plan(district.inputs).write(district.folder / "plan", formats=["gis"])
    return WrittenPlan(district.folder / "plan")


@contextmanager
def released_code() -> Iterator[Path | None]:
    """Unpack the release in a temporary folder. It is None where git lacks that commit."""
    try:
        command = ["git", "archive", RELEASE]
        archive = subprocess.run(command, cwd=ROOT, capture_output=True, check=True).stdout
    except (FileNotFoundError, subprocess.CalledProcessError):
        archive = None
    if archive is None:
        yield None
        return
    with tempfile.TemporaryDirectory() as name, tarfile.open(fileobj=io.BytesIO(archive)) as tar:
        tar.extractall(name, filter="data")
        yield Path(name)


def run_release(code: Path, inputs: Path, output: Path) -> None:
    """Plan `inputs` with the release unpacked in `code`, unless `output` has its plan already."""
    if (output / "summary.json").exists():
        return
    command = [sys.executable, "-m", "geodren", "plan", str(inputs.resolve()), "--no-cache"]
    command += ["--formats", "gis", "--output", str(output.resolve())]
    environment = os.environ | {"PYTHONPATH": str(code)}
    run = subprocess.run(command, cwd=code, env=environment, capture_output=True, text=True)
    if run.returncode:
        raise RuntimeError(f"{RELEASE} could not plan {inputs}:\n{run.stdout}{run.stderr}")


def released_plan(district: District, code: Path) -> WrittenPlan:
    run_release(code, district.inputs, district.folder / "released")
    return WrittenPlan(district.folder / "released")
