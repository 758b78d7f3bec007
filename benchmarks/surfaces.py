"""Time kriging beside PyKrige, and the surfaces of a large invented district.

Usage: python -m benchmarks.surfaces [HECTARES]
"""

import os
import sys
import tempfile
import time
import tracemalloc
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import geopandas as gpd
import numpy as np
import pandas as pd
from pykrige import OrdinaryKriging

import geodren
from benchmarks.large import CELL_M, CRS, SOUTH, WEST, Land
from geodren.inputs.district import read_district
from geodren.planning.groundwater import movement, surfaces
from geodren.planning.groundwater.levels import design_levels
from geodren.planning.groundwater.terrain_error import measure_terrain_error
from geodren.remarks import Remarks


def timed(work: Callable[[], Any]) -> tuple[Any, dict[str, float]]:
    wall, cpu = time.perf_counter(), time.process_time()
    result = work()
    return result, {"wall_s": time.perf_counter() - wall, "cpu_s": time.process_time() - cpu}


def against_pykrige(wells: int = 500, side: int = 300) -> None:
    """Krige a grid, with its variance, under one given variogram."""
    land = Land(wells * 100)
    xy, axis = land.places(wells), np.linspace(0, land.side_m, side)
    head = land.head_m(xy)
    frame = gpd.GeoDataFrame({"head_m": head}, geometry=gpd.points_from_xy(*xy.T), crs=CRS)

    def ours() -> Any:
        model = geodren.Variogram("exponential", partial_sill=4, range_m=9000, nugget=0.01)
        return geodren.fit_surface(frame, variogram=model).predict(axis, axis[:, None])

    def theirs() -> Any:
        model = {"psill": 4, "range": 9000, "nugget": 0.01}
        mean, variance = OrdinaryKriging(*xy.T, head, "exponential", model).execute(
            "grid", axis, axis
        )
        return mean, np.sqrt(variance)

    results, rows = {}, {}
    for name, work in (("PyKrige", theirs), ("geodren", ours)):
        tracemalloc.start()  # this run also warms up
        results[name] = np.array(work())
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        best = pd.DataFrame([timed(work)[1] for _run in range(3)]).min()
        rows[name] = dict(best, peak_mb=peak / 1e6)
    table = pd.DataFrame(rows)
    print(f"{wells} wells, {side} × {side} points, {os.cpu_count()} cores, best of three")
    print(table.assign(ratio=table["PyKrige"] / table["geodren"]).round(2).to_string())
    head_m, sd_m = abs(results["geodren"] - results["PyKrige"]).max(axis=(1, 2))
    print(f"Largest difference: {head_m:.0e} m in head, {sd_m:.0e} m in its deviation")


def pykrige_whole_s(area_ha: float, strip_cells: int = 30_000) -> float:
    """Return PyKrige's time for a district's surface and variance, scaled from a strip of it."""
    land = Land(area_ha)
    xy, axis = land.places(round(area_ha / 100)), np.arange(CELL_M / 2, land.side_m, CELL_M)
    model = {"psill": 4, "range": 9000, "nugget": 0.01}
    kriging = OrdinaryKriging(*xy.T, land.head_m(xy), "exponential", model)

    def seconds(rows: int) -> float:
        work = partial(kriging.execute, "grid", axis, axis[:rows])
        return min(timed(work)[1]["wall_s"] for _run in range(2))

    # The difference leaves out what each call spends on inverting the matrix.
    rows = max(strip_cells // len(axis), 1)
    return (seconds(rows + 1) - seconds(1)) / rows * len(axis)


def large_district(area_ha: float) -> None:
    """Time the steps that fit and map surfaces, and check the water table's map."""
    land, remarks, rows = Land(area_ha), Remarks(), {}
    with tempfile.TemporaryDirectory() as folder:
        land.write(Path(folder))
        district = read_district(Path(folder), remarks)

    def step(name: str, function: Callable[..., Any], *arguments: Any) -> Any:
        result, rows[name] = timed(lambda: function(district, *arguments))
        return result

    step("terrain's error", measure_terrain_error, remarks)
    shallow = step("shallow levels", design_levels, "phreatic", remarks)
    deep = step("deep levels", design_levels, "confined", remarks)
    water_table = step("water table", surfaces.fit_water_table, shallow, remarks)
    step("piezometric surface", surfaces.fit_piezometric, deep, remarks)
    step("salinity", movement.salinity_ds_m, water_table)
    step("flow", movement.trace_flow, water_table, remarks)
    table, grid = pd.DataFrame(rows).T, district.terrain.grid
    table.loc["all"] = table.sum()
    print(f"\n{grid.rows * grid.columns:,} cells, {len(district.wells):,} wells")
    print(table.round(1).to_string())

    cells = grid.cells(land.places(50_000) + np.array([WEST, SOUTH]))
    xy, head, sd = grid.centres(*cells), water_table.head_m[cells], water_table.sd_m[cells]
    exact_head, exact_sd = water_table.fitted.predict(xy)
    print(
        f"Against kriging in each cell: head within {np.nanmax(abs(head - exact_head)) * 1000:.1f} "
        f"mm, deviation within {np.nanmax(abs(sd / exact_sd - 1)):.1%}"
    )
    error = head - land.head_m(xy - np.array([WEST, SOUTH]))
    print(
        f"Against the truth: {np.sqrt(np.nanmean(error**2)):.3f} m (root mean square), "
        f"{np.mean((abs(error) <= 1.645 * sd)[np.isfinite(error)]):.0%} within the 90 % interval"
    )


def main(area_ha: str = "100000") -> None:
    against_pykrige()
    large_district(float(area_ha))


if __name__ == "__main__":
    main(*sys.argv[1:])
