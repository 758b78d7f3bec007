"""What an engineer would know of an invented district, written as geodren's input files."""

from pathlib import Path

import numpy as np
import pandas as pd
import rasterio
import shapely
from scipy.stats import qmc

from .grid import Array
from .kinds import CROPS
from .land import GRID, HEIGHT_M, WIDTH_M, YEAR, Land
from .pipes import DRAIN_RADIUS_M

CRS = "EPSG:32612"
ORIGIN = (600_000.0, 3_000_000.0)
TARGET_DEPTH_M = 1.0
WELLS, PIEZOMETERS = 60, 16
READING_ERROR_M = 0.05
DEM_ERROR_M = 0.03
SURVEYS = pd.date_range(f"{YEAR}-01-01", periods=12, freq="ME")

SETTINGS = """\
name = "{name} (invented)"

[topography]
path = "dem.tif"

[parcels]
path = "parcels.gpkg"

[waterways]
path = "waterways.gpkg"

[observation_wells]
path = "observation_wells.csv"
crs = "{crs}"
readings = "readings.csv"

[design]
target_depth_m = {target_depth_m}
drain_depth_m = 1.8
drain_radius_m = {drain_radius_m}

[irrigation]
field_efficiency = 0.6
percolating_share = {percolating_share:.4f}

[soils]
path = "soils.gpkg"
"""
WELL_DESIGN = """
[well_design]
max_rate_m3_day = 2500
max_drawdown_m = 8
radius_m = 0.2
"""
COSTS = """
[costs]
currency = "USD"
trench_per_m3 = 2.5
per_outlet = 350
per_pump = 3500
per_well = 45000
energy_per_kwh = 0.12

[costs.pipe_per_m]
"""
PIPE_PRICES = {80: 2.2, 100: 2.9, 125: 4.3, 150: 6, 200: 10, 250: 16, 300: 23, 400: 40}
PIPE_PRICES |= {500: 62, 600: 88}


def write_inputs(
    folder: Path, name: str, land: Land, heads_m: Array, k_factor: float, rng: np.random.Generator
) -> None:
    """Write the district file and its layers, with conductivities `k_factor` times the true."""
    soils = land.soils.copy()
    soils[["k_m_day", "k_lower_m_day"]] *= k_factor
    for layer, frame in {
        "parcels": land.parcels,
        "soils": soils,
        "waterways": land.waterways,
    }.items():
        placed = frame.set_geometry(frame.translate(*ORIGIN), crs=CRS)
        placed.to_file(folder / f"{layer}.gpkg")
    _write_dem(folder / "dem.tif", land, rng)

    wells = _place_wells(land, rng)
    tables = {"observation_wells": wells, "readings": _read_wells(wells, heads_m, rng)}
    if len(land.pumps):
        tables["pumping_wells"] = land.pumps
    if land.kind.seasons:
        tables["weather"] = land.weather
    for file, table in tables.items():
        if "x" in table:
            table = table.assign(x=table["x"] + ORIGIN[0], y=table["y"] + ORIGIN[1])
        table.to_csv(folder / f"{file}.csv", index=False)
    (folder / "district.toml").write_text(_settings(name, land), "utf-8")


def _settings(name: str, land: Land) -> str:
    kind = land.kind
    text = SETTINGS.format(
        name=name,
        crs=CRS,
        target_depth_m=TARGET_DEPTH_M,
        drain_radius_m=DRAIN_RADIUS_M,
        percolating_share=kind.percolation / (1 / 0.6 - 1),
    )
    if kind.seasons:
        text += 'defaults.k_spread = 2\n\n[weather]\npath = "weather.csv"\n'
        text += "\n[rain]\ncurve_number = 78\n"
    for crop, (et_mm_day, first, last) in CROPS.items():
        text += f"\n[irrigation.land_use.{crop}]\net_mm_day = {et_mm_day}\n"
        if kind.seasons:
            text += f"first_irrigated_month = {first}\nlast_irrigated_month = {last}\n"
    if kind.aquifer:
        text += "\n[aquifer]\n" + "".join(f"{k} = {v}\n" for k, v in vars(kind.aquifer).items())
    if kind.pumps_m3_day:
        text += f'\n[pumping_wells]\npath = "pumping_wells.csv"\ncrs = "{CRS}"\n'
        text += "running_when_read = true\n"
    if kind.proposes_wells:
        text += WELL_DESIGN
    return text + COSTS + "".join(f"{size} = {price}\n" for size, price in PIPE_PRICES.items())


def _write_dem(path: Path, land: Land, rng: np.random.Generator) -> None:
    """Write the ground with a survey's error, the river's channel and the canals' banks."""
    dem_m = land.model.ground_m + DEM_ERROR_M * GRID.noise(rng, 10)
    reach = GRID.label(land.waterways.geometry)
    dem_m[reach >= 0] = land.waterways["water_level_m"].to_numpy()[reach[reach >= 0]] + 0.2
    transform = GRID.transform(ORIGIN)
    with rasterio.open(
        path, "w", "GTiff", GRID.columns, GRID.rows, 1, CRS, transform, "float32"
    ) as raster:
        raster.write(dem_m.astype(np.float32), 1)


def _place_wells(land: Land, rng: np.random.Generator) -> pd.DataFrame:
    """Spread wells over the parcels. Piezometers stand beside the first of them."""
    xy = (qmc.Halton(2, rng=rng).random(3 * WELLS) * [WIDTH_M, HEIGHT_M]).round()
    xy = xy[shapely.contains_xy(land.parcels.union_all(), *xy.T)][:WELLS]
    names, layers = [f"W{number + 1:02}" for number in range(WELLS)], ["phreatic"] * WELLS
    if land.kind.aquifer:
        xy = np.vstack([xy, xy[:PIEZOMETERS] + 2])
        names += [f"{name}-deep" for name in names[:PIEZOMETERS]]
        layers += ["confined"] * PIEZOMETERS
    ground_m = GRID.sample(land.model.ground_m, xy).round(2)
    return pd.DataFrame(
        {"well_id": names, "x": xy[:, 0], "y": xy[:, 1], "ground_m": ground_m, "aquifer": layers}
    )


def _read_wells(wells: pd.DataFrame, heads_m: Array, rng: np.random.Generator) -> pd.DataFrame:
    xy, confined = wells[["x", "y"]].to_numpy(), wells["aquifer"] == "confined"
    surveys = []
    for date, layers_m in zip(SURVEYS, heads_m, strict=False):
        head_m = np.where(confined, GRID.sample(layers_m[-1], xy), GRID.sample(layers_m[0], xy))
        depth_m = wells["ground_m"] - head_m + rng.normal(0, READING_ERROR_M, len(wells))
        surveys.append(wells[["well_id"]].assign(date=date, depth_m=depth_m.round(2)))
    return pd.concat(surveys)
