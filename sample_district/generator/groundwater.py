"""The district's aquifer, and its heads through the years of the weather record."""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass

import geopandas as gpd
import numpy as np
import pandas as pd

from .flow import Aquifer, Boundary, FlowModel
from .geometry import points_along
from .grid import MODEL, TERRAIN, Array, to_model
from .recharge import percolation_m_day
from .soils import PROPERTIES
from .terrain import regional_level_m

TRANSMISSIVITY_M2_DAY = 900.0
STORATIVITY = 0.0005
RESISTANCE_DAYS = 400.0
# Sand lenses in the cover carry shallow water sideways too, whatever the soil above them.
LENS_TRANSMISSIVITY_M2_DAY = 15.0
USUAL_DEPTH_M = 1.2
# Conductance per metre of channel, to each layer. Only the river scours into the cover.
BED_CONDUCTANCE_M_DAY = {"river": (30.0, 2.0), "canal": (10.0, 0.0), "drain": (10.0, 0.0)}
# The confined aquifer goes on past the terrain, to an undisturbed head this deep and this far off.
OUTSIDE_DEPTH_M = 2.6
OUTSIDE_DISTANCE_M = 1000.0
SPIN_UP_YEARS = 4
SPIN_UP_STEP_DAYS = 5

LAYERED = (2, *MODEL.shape)


@dataclass(frozen=True)
class Simulation:
    """Heads on the dates asked for, and the water balance of the whole record."""

    heads_m: dict[pd.Timestamp, Array]
    inflows_m3: dict[str, float]
    storage_gain_m3: float


def build_aquifer(
    fields_m: Array, soils: gpd.GeoDataFrame, waterways: gpd.GeoDataFrame, pumps: pd.DataFrame
) -> Aquifer:
    """Put the district's layers on the model grid."""
    soil = soils.merge(PROPERTIES, on="series")
    interface_m = soil["layer_depth_m"].fillna(soil["barrier_depth_m"])
    upper = soil["k_m_day"] * (interface_m - USUAL_DEPTH_M)
    lower = soil["k_lower_m_day"].fillna(0) * (soil["barrier_depth_m"] - interface_m)
    unit = TERRAIN.label(soil.geometry)

    def layered(by_soil: pd.Series, confined: float) -> Array:
        return np.stack([to_model(by_soil.to_numpy()[unit]), np.full(MODEL.shape, confined)])

    pumping_m3_day = np.zeros(LAYERED)
    np.add.at(pumping_m3_day[1], MODEL.cell_of(pumps["x"], pumps["y"]), pumps["rate_m3_day"])
    channels = {
        kind: _channel(waterways[waterways["kind"] == kind], bed_m_day)
        for kind, bed_m_day in BED_CONDUCTANCE_M_DAY.items()
    }
    return Aquifer(
        cell_m=MODEL.cell_m,
        ground_m=to_model(fields_m),
        transmissivity_m2_day=layered(
            upper + lower + LENS_TRANSMISSIVITY_M2_DAY, TRANSMISSIVITY_M2_DAY
        ),
        storativity=layered(soil["drainable_porosity"], STORATIVITY),
        resistance_days=RESISTANCE_DAYS,
        pumping_m3_day=pumping_m3_day,
        boundaries=channels | {"edge": _edge()},
    )


def simulate(
    rng: np.random.Generator,
    aquifer: Aquifer,
    parcels: gpd.GeoDataFrame,
    weather: pd.DataFrame,
    dates: set[pd.Timestamp],
    build_model: Callable[[Aquifer, float], FlowModel] = FlowModel,
) -> Simulation:
    """Spin up on the record's first year, then run the whole record day by day.

    A benchmark passes its own `build_model` to add a plan's drains.
    """
    percolation = percolation_m_day(weather)
    rates_m_day, et_m_day = percolation.to_numpy(), weather["et_mm"].to_numpy() / 1000
    cover = _land_cover(rng, parcels, list(percolation.columns))

    heads_m = np.stack([aquifer.ground_m - USUAL_DEPTH_M] * 2)
    model = build_model(aquifer, SPIN_UP_STEP_DAYS)
    for days in list(np.arange(365).reshape(-1, SPIN_UP_STEP_DAYS)) * SPIN_UP_YEARS:
        recharge_m_day = cover @ rates_m_day[days].mean(axis=0)
        heads_m, _ = model.step(heads_m, recharge_m_day, et_m_day[days].mean())

    start_m, kept_m = heads_m, {}
    inflows_m3: defaultdict[str, float] = defaultdict(float)
    model = build_model(aquifer, 1)
    for day, date in enumerate(weather["date"]):
        heads_m, flows_m3 = model.step(heads_m, cover @ rates_m_day[day], et_m_day[day])
        for name, volume_m3 in flows_m3.items():
            inflows_m3[name] += volume_m3
        if date in dates:
            kept_m[date] = heads_m
    gain_m3 = np.sum(aquifer.storativity * (heads_m - start_m)) * aquifer.cell_m**2
    return Simulation(kept_m, dict(inflows_m3), float(gain_m3))


def _land_cover(rng: np.random.Generator, parcels: gpd.GeoDataFrame, uses: list[str]) -> Array:
    """Return the weight of each land use in each cell: some farmers waste more than others."""
    # Cells outside every parcel are labelled -1, which picks the entry appended here.
    parcel = TERRAIN.label(parcels.geometry)
    use = np.array([*map(uses.index, parcels["land_use"]), uses.index("unirrigated")])[parcel]
    habit = np.append(rng.lognormal(0, 0.15, len(parcels)), 1)[parcel]
    return np.stack([to_model(habit * (use == number)) for number in range(len(uses))], axis=-1)


def _channel(reaches: gpd.GeoDataFrame, bed_m_day: tuple[float, float]) -> Boundary:
    length_m, level_sum_m2 = np.zeros(MODEL.shape), np.zeros(MODEL.shape)
    for line, level_m in zip(reaches.geometry, reaches["water_level_m"], strict=True):
        x, y = points_along(line, 5)
        np.add.at(length_m, MODEL.cell_of(x, y), line.length / x.size)
        np.add.at(level_sum_m2, MODEL.cell_of(x, y), level_m * line.length / x.size)
    mean_level_m = level_sum_m2 / np.where(length_m > 0, length_m, 1)
    return Boundary(np.multiply.outer(bed_m_day, length_m), np.stack([mean_level_m] * 2))


def _edge() -> Boundary:
    conductance = np.zeros(LAYERED)
    conductance[1] = TRANSMISSIVITY_M2_DAY * MODEL.cell_m / OUTSIDE_DISTANCE_M
    conductance[1, 1:-1, 1:-1] = 0
    level_m = regional_level_m(*MODEL.centres()) - OUTSIDE_DEPTH_M
    return Boundary(conductance, np.stack([level_m] * 2))
