"""Invent a district's terrain, soils, parcels, waterways and weather, and its true model."""

from dataclasses import dataclass
from itertools import pairwise

import geopandas as gpd
import numpy as np
import pandas as pd
import shapely
from rasterio import features

from .grid import Array, Grid, pieces, soil_on
from .kinds import CROPS, KINDS, Kind
from .modflow import Boundary, Model

GRID = Grid(165, 200)
WIDTH_M, HEIGHT_M = 2000, 1650
YEAR = 2023
SLOPE = 0.001
# The hill's foot is concave between these distances from the south, and straight above them.
HILL_SLOPE, HILL_FOOT_M = 0.045, (650, 1400)
REACH_M = 200
# The water's height above the fields, and the conductance of a metre of bed in m/day.
CHANNELS = {"river": (-2.6, 8.0), "canal": (0.5, 0.9)}
CANAL_SECTION = {"bottom_width_m": 1.5, "water_depth_m": 0.8, "side_slope": 1.5}
FAR_M = 3000


@dataclass(frozen=True)
class Land:
    """The truth, in local metres."""

    kind: Kind
    parcels: gpd.GeoDataFrame
    soils: gpd.GeoDataFrame
    waterways: gpd.GeoDataFrame
    pumps: pd.DataFrame
    weather: pd.DataFrame
    model: Model


def stream(name: str, seed: int, part: str) -> np.random.Generator:
    """Return random numbers for one part, so that changing it does not reshuffle the others."""
    return np.random.default_rng([seed, *f"{name} {part}".encode()])


def invent_land(name: str, seed: int) -> Land:
    kind = KINDS[name]
    ground_m = _terrain(stream(name, seed, "terrain"), kind)
    waterways = _waterways(stream(name, seed, "waterways"), kind, ground_m)
    parcels = _parcels(stream(name, seed, "parcels"), waterways)
    soils = _soils(stream(name, seed, "soils"), kind)
    pumps = _pumps(stream(name, seed, "pumps"), kind)
    weather = _weather(stream(name, seed, "weather"))

    inflow_m3_day = np.zeros((2 if kind.aquifer else 1, *GRID.shape))
    soil = soil_on(GRID, soils, ground_m)
    # The hill's water comes mostly through the soils that carry it best.
    carried = soil.transmissivity_m2_day(ground_m - 2)[0]
    inflow_m3_day[0, 0] = kind.hill_inflow_m2_day * GRID.cell_m * carried / carried.mean()
    inflow_m3_day[-1][GRID.cell_of(pumps[["x", "y"]].to_numpy())] -= pumps["rate_m3_day"]

    et_mm = weather.groupby(weather["date"].dt.month)["et_mm"].mean().to_numpy()
    demand = et_mm / et_mm.max() if kind.seasons else np.ones(1)
    model = Model(
        grid=GRID,
        ground_m=ground_m,
        soil=soil,
        recharge_m_day=_recharge_m_day(kind, parcels, demand),
        evaporation_m_day=demand * kind.evaporation_mm_day / 1000,
        inflow_m3_day=inflow_m3_day,
        waterways=_held_cells(kind, waterways, ground_m),
        aquifer=kind.aquifer,
        drainable_porosity=soils["drainable_porosity"].to_numpy()[GRID.label(soils.geometry)],
    )
    return Land(kind, parcels, soils, waterways, pumps, weather, model)


def _terrain(rng: np.random.Generator, kind: Kind) -> Array:
    x, y = GRID.centres()
    ground_m = 50 + SLOPE * (y + 0.4 * x) + 0.22 * GRID.noise(rng, 170) + 0.04 * GRID.noise(rng, 50)
    if kind.hill_inflow_m2_day:
        slope = np.interp(y, HILL_FOOT_M, [0, HILL_SLOPE])
        ground_m += np.cumsum(slope[::-1], axis=0)[::-1] * GRID.cell_m
    return ground_m


def _waterways(rng: np.random.Generator, kind: Kind, ground_m: Array) -> gpd.GeoDataFrame:
    """Return reaches that flow west, each with one level."""
    courses = [("river", 55.0, 25.0)]
    if kind.canals:
        courses += [("canal", HEIGHT_M - 330.0, 0.0), ("canal", HEIGHT_M - 990.0, 0.0)]
    x = np.linspace(WIDTH_M, 0, WIDTH_M // 20 + 1)
    rows = []
    for channel, north_m, swing_m in courses:
        xy = np.column_stack([x, north_m + swing_m * np.sin(x / 130 + rng.uniform(0, 6))])
        fields_m = GRID.sample(ground_m, xy)
        fall = max(np.polyfit(x, fields_m, 1)[0], 0.0002)
        level_m = fields_m.mean() + fall * (x - x.mean()) + CHANNELS[channel][0]
        for first in range(0, x.size - 1, REACH_M // 20):
            reach = slice(first, first + REACH_M // 20 + 1)
            rows.append(
                {"kind": channel, "water_level_m": round(level_m[reach].mean(), 2)}
                | (CANAL_SECTION if channel == "canal" else {})
                | {"geometry": shapely.LineString(xy[reach])}
            )
    return gpd.GeoDataFrame(rows)


def _parcels(rng: np.random.Generator, waterways: gpd.GeoDataFrame) -> gpd.GeoDataFrame:
    """Return five rows of slightly skewed fields, with tracks between them and along the banks."""
    banks = waterways.buffer(15).union_all()
    fields = []
    edges_m = [100, 380, 660, 990, 1320, HEIGHT_M - 10]
    for south, north in pairwise(edges_m):
        count = round(WIDTH_M * (north - south) / 68_000)
        cuts = np.linspace(10, WIDTH_M - 10, count + 1)
        cuts[1:-1] += rng.uniform(-0.17, 0.17, count - 1) * WIDTH_M / count
        skew = np.pad(np.full(count - 1, rng.uniform(-25, 25)), 1)
        for (a, b), (c, d) in zip(pairwise(cuts - skew), pairwise(cuts + skew), strict=True):
            field = shapely.Polygon([(a, south), (b, south), (d, north), (c, north)])
            fields.append(field.buffer(-2, join_style="mitre").difference(banks))
    return gpd.GeoDataFrame(
        {
            "parcel_id": [f"P{number + 1:02}" for number in range(len(fields))],
            "land_use": rng.permutation(np.resize(list(CROPS), len(fields))),
        },
        geometry=fields,
    )


def _soils(rng: np.random.Generator, kind: Kind) -> gpd.GeoDataFrame:
    field = GRID.noise(rng, 300)
    unit = np.digitize(field, np.quantile(field, [0.35, 0.65])).astype(np.int32)
    shapes = features.shapes(features.sieve(unit, 300), transform=GRID.transform())
    outlines, numbers = zip(*((shapely.geometry.shape(s), int(n)) for s, n in shapes), strict=True)
    return gpd.GeoDataFrame(pd.DataFrame([kind.soils[n] for n in numbers]), geometry=list(outlines))


def _pumps(rng: np.random.Generator, kind: Kind) -> pd.DataFrame:
    count = len(kind.pumps_m3_day)
    return pd.DataFrame(
        {
            "well_id": [f"B{number + 1}" for number in range(count)],
            "x": 10.0 * rng.integers(120, 180, count) + 5,
            "y": 10 * np.round(np.linspace(50, 130, count) + rng.uniform(-10, 10, count)) + 5,
            "rate_m3_day": np.array(kind.pumps_m3_day, float),
        }
    )


def _weather(rng: np.random.Generator) -> pd.DataFrame:
    """Return a dry year, whose light winter showers all stay in the root zone."""
    date = pd.date_range(f"{YEAR}-01-01", f"{YEAR}-12-31")
    summer = np.cos(2 * np.pi * (date.day_of_year.to_numpy() - 196) / 365)
    et_mm = (4.2 + 2.6 * summer) * rng.lognormal(0, 0.06, date.size)
    rain_mm = rng.uniform(1, 6, date.size) * ((summer < -0.5) & (rng.random(date.size) < 0.12))
    return pd.DataFrame({"date": date, "rain_mm": rain_mm.round(1), "et_mm": et_mm.round(1)})


def _recharge_m_day(kind: Kind, parcels: gpd.GeoDataFrame, demand: Array) -> Array:
    et_mm_day, first, last = np.array([CROPS[use] for use in parcels["land_use"]]).T
    month = np.arange(1, demand.size + 1)[:, None]
    irrigated = ((first <= month) & (month <= last)) | (not kind.seasons)
    rates_m_day = kind.percolation * et_mm_day / 1000 * demand[:, None] * irrigated
    # Land outside the parcels is labelled -1, which picks the zero appended here.
    return np.pad(rates_m_day, [(0, 0), (0, 1)])[:, GRID.label(parcels.geometry)]


def _held_cells(kind: Kind, waterways: gpd.GeoDataFrame, ground_m: Array) -> Boundary:
    """Return the waterways' cells, and those where the aquifer goes on past the edge."""
    reach, _along, xy, length_m = pieces(waterways.geometry.to_numpy(), 2)
    cell = np.ravel_multi_index(GRID.cell_of(xy), GRID.shape)
    level_m = waterways["water_level_m"].to_numpy()[reach]
    bed_m_day = np.array([CHANNELS[channel][1] for channel in waterways["kind"]])
    conductance_m2_day = bed_m_day[reach] * length_m
    if kind.aquifer and kind.far_head:
        edge, above_m = kind.far_head
        rim = np.arange(ground_m.size).reshape(GRID.shape)[0 if edge == "north" else -1]
        far_m2_day = kind.aquifer.transmissivity_m2_day * GRID.cell_m / FAR_M
        cell = np.append(cell, ground_m.size + rim)
        level_m = np.append(level_m, np.full(rim.size, ground_m.ravel()[rim].mean() + above_m))
        conductance_m2_day = np.append(conductance_m2_day, np.full(rim.size, far_m2_day))
    return Boundary.merged(cell, level_m, conductance_m2_day)
