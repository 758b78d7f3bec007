"""The whole district, built in the order in which nature and people would have made it."""

from dataclasses import dataclass

import geopandas as gpd
import numpy as np
import pandas as pd

from . import terrain, wells
from .flow import Aquifer
from .grid import Array
from .groundwater import Simulation, build_aquifer, simulate
from .layout import meandering_river
from .parcels import build_parcels
from .soils import build_soils
from .waterways import build_waterways, split_banks
from .weather import build_weather

SEED = 1


@dataclass(frozen=True)
class District:
    """Every invented layer and table, in local metres."""

    ground_m: Array
    dem_m: Array
    parcels: gpd.GeoDataFrame
    soils: gpd.GeoDataFrame
    waterways: gpd.GeoDataFrame
    catchments: gpd.GeoDataFrame
    weather: pd.DataFrame
    observation_wells: pd.DataFrame
    readings: pd.DataFrame
    surveys: list[pd.DatetimeIndex]
    aquifer: Aquifer
    simulation: Simulation


def rng(part: str) -> np.random.Generator:
    """Return a stream for one part, so that changing it does not reshuffle the others."""
    return np.random.default_rng([SEED, *part.encode()])


def invent_district() -> District:
    """Return Valle Bajo, the same on every run."""
    river = meandering_river(rng("river"))
    landforms = terrain.shape_landforms(rng("landforms"), river)
    soils = build_soils(rng("soils"), landforms)
    parcels = build_parcels(rng("parcels"), river, landforms)
    fields_m = terrain.level_fields(landforms.ground_m, parcels)
    waterways = build_waterways(river, fields_m)
    ground_m = terrain.cut_channels(fields_m, waterways)

    weather = build_weather(rng("weather"))
    surveys = wells.survey_days(rng("surveys"))
    aquifer = build_aquifer(fields_m, soils, waterways, wells.PUMPS)
    dates = {date for days in surveys for date in days}
    simulation = simulate(rng("irrigation"), aquifer, parcels, weather, dates)

    water_table_m = np.mean([heads[0] for heads in simulation.heads_m.values()], axis=0)
    network = wells.place_wells(
        rng("wells"), parcels, waterways, ground_m, aquifer.ground_m - water_table_m
    )
    return District(
        ground_m=ground_m,
        dem_m=terrain.survey(rng("dem"), ground_m),
        parcels=parcels,
        soils=soils,
        waterways=waterways,
        catchments=split_banks(river, parcels),
        weather=weather,
        observation_wells=network,
        readings=wells.read_wells(rng("readings"), network, ground_m, surveys, simulation.heads_m),
        surveys=surveys,
        aquifer=aquifer,
        simulation=simulation,
    )
