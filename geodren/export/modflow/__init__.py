"""MODFLOW 6 models of the district, as it is today and with its works."""

import warnings
from pathlib import Path

from pyproj import CRS

from geodren.export.formats import format_warnings
from geodren.export.modflow.layers import ModelLayers
from geodren.export.modflow.model import write_model
from geodren.export.modflow.observations import observed_levels, write_levels
from geodren.export.modflow.readme import readme
from geodren.export.modflow.stresses import Package
from geodren.planning.results import Results
from geodren.spatial.raster.grid import Grid


def write_models(results: Results, folder: Path) -> None:
    (folder := folder / "modflow").mkdir()
    if (flow := results.flow) is None:
        (text,) = format_warnings(results.summary, ["modflow"])
        (folder / "README.txt").write_text(f"{text}\n", encoding="utf-8")
        return
    levels = observed_levels(results, flow)
    packages: dict[str, Package] = {}
    for name, simulation in (("today", flow.calibrated.today), ("with_works", flow.drained)):
        layers = ModelLayers.of(flow, simulation)
        packages |= write_model(
            folder / name, layers, simulation.system, simulation.heads_m[-1], levels
        )
        write_levels(levels, folder / name / "measured_levels.csv")
        _georeference(layers.mesh.grid, results.crs, folder / name)
    (folder / "README.txt").write_text(readme(results, flow, packages), encoding="utf-8")


def _georeference(grid: Grid, crs: CRS, folder: Path) -> None:
    """Write the CRS in side files, since only the latest MODFLOWs accept one in their own."""
    (folder / "grid.prj").write_text(crs.to_wkt(), encoding="utf-8")
    with warnings.catch_warnings(category=UserWarning, action="ignore"):  # grid.prj loses nothing
        system = f"EPSG:{code}" if (code := crs.to_epsg(100)) else crs.to_proj4()
    west, south = grid.bounds[:2]
    lines = [f"xll {west}", f"yll {south}", "rotation 0", "length_units meters", "time_units days"]
    lines.append(f"proj4 {' '.join(system.split())}")
    (folder / "usgs.model.reference").write_text("\n".join(lines) + "\n", encoding="utf-8")
