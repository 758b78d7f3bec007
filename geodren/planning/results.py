"""Arrange the steps' findings as the layers and rasters of the catalogue."""

from dataclasses import dataclass
from typing import Any

import geopandas as gpd
import numpy as np
import pandas as pd
from pyproj import CRS

from geodren.catalogue.fields import FIELDS
from geodren.catalogue.outputs import LAYERS, RASTERS, TABLES, Layer, Table
from geodren.inputs.frames import taken
from geodren.inputs.settings.report import Report
from geodren.planning.run import Findings
from geodren.planning.summary import summarise
from geodren.remarks import joined
from geodren.runtime.storage import release_memory
from geodren.spatial.interpolation.kriging import Ensemble
from geodren.spatial.raster import tracing
from geodren.spatial.raster.contours import contours
from geodren.spatial.raster.grid import Array, Grid

_DEPTH_LEVELS_M = np.array([0, 0.5, 1, 1.5, 2, 3, 5, 10, 20, 50])
_DRAWDOWN_LEVELS_M = np.array([0.05, 0.1, 0.2, 0.5, 1, 2, 3, 5, 10, 20, 50])
_AS_GIVEN = ["parcel_id", "land_use", "target_depth_m", "drain_depth_m", "existing_spacing_m"]
_AS_GIVEN += ["catchment_id", "geometry"]
_CONTOURS = 20
_TYPES = {"number": float, "integer": int, "flag": bool, "text": object, "date": "datetime64[s]"}


@dataclass(frozen=True, eq=False)
class Results:
    """Everything that the writers need."""

    name: str
    crs: CRS
    grid: Grid
    layers: dict[str, gpd.GeoDataFrame]
    tables: dict[str, pd.DataFrame]
    rasters: dict[str, Array]
    summary: dict[str, Any]
    readings: pd.DataFrame
    """`well` (a row of the observation_wells layer), `date`, `depth_m` and `target_depth_m`."""
    ensembles: dict[str, Ensemble]
    """The fitted surfaces, by their raster's name."""
    governing: pd.DataFrame
    """The design unit that sets each parcel's spacing, by the parcel's row, where there is one."""
    report: Report
    irrigation: pd.DataFrame | None
    """Each parcel's irrigation figures, where given."""

    def fields_of(self, layer: Layer | Table) -> list[str]:
        """Return those of the catalogue's fields that this plan has."""
        frame = (self.layers if isinstance(layer, Layer) else self.tables)[layer.name]
        return [name for name in layer.fields if name in frame]


def assemble(found: Findings, language: str) -> Results:
    district, change = found.district, found.seasons.change
    surfaces = {"water_table": found.water_table, "piezometric": found.piezometric}
    candidates = {
        "water_table_sd": found.water_table.sd_m,
        "depth_to_water": found.need.depth_m,
        "waterlogging_probability": found.odds.cells,
        "seepage": found.seepage_mm_day,
        "level_change": change.rise_m if change else None,
        "gradient": found.flow.gradient,
        "groundwater_salinity": found.salinity_ds_m,
    } | {name: surface.head_m for name, surface in surfaces.items() if surface}
    for added in found.additions:
        candidates |= added.rasters
    rasters = {name: cells for name in RASTERS if (cells := candidates.get(name)) is not None}

    units = found.spacing.units
    frames = {
        "parcels": _parcels(found),
        "design_units": units.assign(method=units["formula"], note=joined(units["note"])),
        "drainage_zones": found.need.zones,
        "observation_wells": _observation_wells(found),
        "suggested_observation_wells": found.odds.suggested_wells,
        "waterways": found.flow.waterways,
        "flow_lines": found.flow.lines,
        "flow_zones": found.flow.zones,
    }
    for added in found.additions:
        frames |= added.layers | added.tables
        for name, columns in added.columns.items():
            frames[name] = _extended(frames[name], columns)
    readings = district.readings[~district.readings["dry"]]
    readings = readings.assign(
        depth_m=district.wells["ground_m"].to_numpy()[readings["well"]] - readings["head_m"],
        target_depth_m=found.need.well_target_m[readings["well"]],
    )
    ensembles = {name: each.fitted.ensemble for name, each in surfaces.items() if each}
    chosen = found.spacing.parcels["unit"][lambda unit: unit >= 0]
    summary, settings = summarise(found, frames, language), district.settings
    name, crs, grid, kept = (
        district.name,
        district.crs,
        district.terrain.grid,
        district.kept_columns,
    )
    irrigation = district.recharge.irrigation
    del found, district, added  # to make room for what follows
    release_memory()

    frames |= _contours(grid, crs, rasters, settings.water_table.contour_interval_m)
    layers, tables = (
        {
            key: _tidy(each, frame)
            for key, each in kind.items()
            if (frame := frames.pop(key, None)) is not None
        }
        for kind in (LAYERS, TABLES)
    )
    layers["parcels"] = layers["parcels"].join(kept)
    return Results(
        name=name,
        crs=crs,
        grid=grid,
        layers=layers,
        tables=tables,
        rasters=rasters,
        summary=summary,
        readings=readings,
        ensembles=ensembles,
        governing=taken(units.drop(columns="geometry"), chosen.to_numpy()).set_axis(chosen.index),
        report=settings.report,
        irrigation=irrigation,
    )


def _extended(frame: pd.DataFrame, columns: pd.DataFrame) -> pd.DataFrame:
    values = {name: cells.to_numpy() for name, cells in columns.items()}
    if "note" in values and "note" in frame:
        values["note"] = joined(frame["note"].fillna(""), columns["note"].fillna(""))
    return frame.assign(**values)


def _tidy(layer: Layer | Table, frame: pd.DataFrame) -> pd.DataFrame:
    """Return the catalogue's fields, in its order and of its types, also when there is no row."""
    columns, rows = {}, pd.RangeIndex(len(frame))
    for field in (FIELDS[name] for name in layer.fields if name in frame):
        cells = frame[field.name]
        if not field.optional or cells.notna().any():
            columns[field.name] = cells.astype(_TYPES[field.kind]).set_axis(rows).copy()
    table = pd.DataFrame(columns, rows, copy=False)
    return (
        gpd.GeoDataFrame(table, geometry=frame.geometry.array, copy=False)
        if isinstance(layer, Layer)
        else table
    )


def _parcels(found: Findings) -> gpd.GeoDataFrame:
    need, spacing = found.need.parcels, found.spacing.parcels
    return (
        found.district.parcels[_AS_GIVEN]
        .assign(**need)
        .assign(**spacing)
        .assign(
            waterlogging_probability=found.odds.parcels,
            time_above_target=found.seasons.parcel_time,
            drawdown_m=np.nan,
            note=joined(need["note"], spacing["note"]),
        )
    )


def _observation_wells(found: Findings) -> gpd.GeoDataFrame:
    wells = found.district.wells
    levels = (found.water_table.levels, found.confined_levels)
    fits = [surface.wells for surface in (found.water_table, found.piezometric) if surface]
    head = np.fmax(*(np.where(each.dry, np.nan, each.head_m) for each in levels))
    return wells.assign(
        **found.seasons.wells,
        head_m=head,
        depth_m=wells["ground_m"] - head,
        used=np.any([fit["used"] for fit in fits], axis=0),
        cv_residual_m=np.fmax.reduce([fit["cv_residual_m"] for fit in fits]),
        drawdown_m=np.nan,
        note=joined(*(each.notes for each in levels), *(fit["note"] for fit in fits)),
    )


def _contours(
    grid: Grid, crs: CRS, rasters: dict[str, Array], interval: float | None
) -> dict[str, gpd.GeoDataFrame]:
    sources = {
        "water_table_contours": ("water_table", None),
        "piezometric_contours": ("piezometric", None),
        "depth_contours": ("depth_to_water", _DEPTH_LEVELS_M),
        "drawdown_contours": ("drawdown", _DRAWDOWN_LEVELS_M),
    }
    layers = {}
    for name, (raster, levels) in sources.items():
        if raster in rasters:
            if levels is None:
                levels = tracing.round_levels(rasters[raster], _CONTOURS, interval)
            values, lines = contours(grid, rasters[raster], levels)
            fields = {LAYERS[name].fields[0]: values}
            layers[name] = gpd.GeoDataFrame(fields, geometry=lines, crs=crs)
    return layers
