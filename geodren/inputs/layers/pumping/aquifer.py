"""The aquifer's properties: as maps, and as the single values that superposition needs."""

import warnings
from dataclasses import dataclass, fields, replace
from pathlib import Path

import numpy as np
import rasterio
from rasterio.errors import NotGeoreferencedWarning, RasterioError
from rasterio.warp import reproject

from geodren._errors import InputError
from geodren._language import _
from geodren.catalogue.fields import FIELDS
from geodren.catalogue.steps.pumping import AQUIFER_FIELDS
from geodren.inputs.settings import Settings
from geodren.inputs.sources import OpenLayers
from geodren.inputs.tables.containers import InputFile
from geodren.inputs.tables.offline import offline, refuse_remote
from geodren.remarks import Remarks
from geodren.runtime.storage import GDAL_CACHE_BYTES, empty, span, strips
from geodren.spatial.raster.grid import TILE, Array, Grid

# Elastic storage is far smaller; this much can only come from draining pores.
_PHREATIC_STORATIVITY = 0.01
_UNEVEN_RATIO = 4


@dataclass(frozen=True)
class UniformAquifer:
    transmissivity_m2_day: float | None = None
    storativity: float | None = None
    resistance_days: float | None = None
    thickness_m: float | None = None
    pumping_days: float | None = None
    radius_of_influence_m: float | None = None

    @property
    def phreatic(self) -> bool:
        """Whether its drawdown is that of the water table."""
        pores = (self.storativity or 0) >= _PHREATIC_STORATIVITY
        return not self.resistance_days and (bool(self.thickness_m) or pores)

    @property
    def needs_river(self) -> bool:
        """Whether nothing else feeds the wells."""
        return not (self.pumping_days or self.resistance_days or self.radius_of_influence_m)


def property_maps(opened: OpenLayers) -> dict[str, Array]:
    """Return each mapped property: from its raster, else its zone, else its number, else NaN."""
    aquifer, grid, maps = opened.settings.aquifer, opened.terrain.grid, {}
    zones = opened.layers.get("aquifer.zones")
    if zones and zones.fields.isna().all(axis=None):
        raise zones.reader.missing("transmissivity_m2_day", zones.table.parts)
    for name in AQUIFER_FIELDS:
        sources = [_raster(path, name, opened) for path in getattr(aquifer.rasters, name) or ()]
        if zones and "aquifer.zones" in opened.shapes and zones.fields[name].notna().any():
            # The smallest goes on top, as with soils.
            shapes = opened.shapes["aquifer.zones"][zones.fields[name].notna()]
            order = shapes.area.sort_values(ascending=False, kind="stable").index
            sources.append(grid.burn(shapes[order], zones.fields[name][order], np.nan))
        if sources:
            number = getattr(aquifer, name) or np.nan
            maps[name] = grid.combine(lambda *cells, last=number: _first(*cells, last), *sources)
    return maps


def _first(*choices: Array | float) -> np.ndarray:
    return np.select([np.isfinite(each) for each in np.broadcast_arrays(*choices)], choices, np.nan)


def _raster(path: Path, name: str, opened: OpenLayers) -> Array:
    item, grid, field = InputFile(path), opened.terrain.grid, FIELDS[name]
    refuse_remote(item)
    cells = empty(grid.shape)
    unreadable = InputError(
        _(
            "{file} must be a raster of one band, with a CRS. Save it so from QGIS, or give "
            "polygons as aquifer.zones.",
            file=item.name,
        )
    )
    try:
        with (
            offline(),
            rasterio.Env(GDAL_CACHEMAX=GDAL_CACHE_BYTES),
            warnings.catch_warnings(category=NotGeoreferencedWarning, action="ignore"),
            rasterio.open(item.gdal_path) as source,
        ):
            if source.count != 1 or not source.crs or source.transform.is_identity:
                raise unreadable
            for rows in strips(grid.shape, TILE):
                strip = np.full((rows.stop - rows.start, grid.columns), np.nan, np.float32)
                place = replace(grid, north=grid.north - rows.start * grid.cell_m).transform
                band = rasterio.band(source, 1)
                reproject(band, strip, dst_transform=place, dst_crs=opened.crs, dst_nodata=np.nan)
                cells[rows] = strip * source.scales[0] + source.offsets[0]
    except RasterioError:
        raise unreadable from None
    low, high = span(cells)
    if np.isnan(low):
        raise InputError(_("{file} has no value on the terrain. Check its CRS.", file=item.name))
    if low < field.low or high > field.high:
        raise InputError(
            _(
                "{file} has the value {value:g}, and {field} runs from {low:g} to {high:g}. "
                "Correct it or, if it means no data, declare that in the raster.",
                file=item.name,
                value=low if low < field.low else high,
                field=name,
                low=field.low,
                high=field.high,
            )
        )
    return cells


def uniform_aquifer(
    settings: Settings,
    maps: dict[str, Array],
    grid: Grid,
    places: dict[str, Array],
    remarks: Remarks,
) -> UniformAquifer:
    """Return the numbers under [aquifer], and for a map with none its geometric mean.

    That is taken at the first of the named sets of `places` that the map reaches.
    """
    values = {each.name: getattr(settings.aquifer, each.name) for each in fields(UniformAquifer)}
    for name, cells in maps.items():
        samples = {where: grid.sample(cells, xy) for where, xy in places.items()}
        where = max(samples, key=lambda each: bool(np.isfinite(samples[each]).any()))
        found = samples[where][np.isfinite(samples[where])]
        if values[name] is None:
            if not len(found):
                raise InputError(
                    _(
                        "The map of {field} covers none of the wells or parcels. Extend it, or add "
                        "a number for {field} under [aquifer].",
                        field=name,
                    )
                )
            values[name] = float(f"{np.exp(np.log(found).mean()):.4g}")
            remarks.assume(
                _(
                    "Superposition needs one {field}, and takes {value:g}: the map's geometric "
                    "mean at {where}. A number under [aquifer] would take its place.",
                    field=name,
                    value=values[name],
                    where=where,
                )
            )
        spread = np.append(np.quantile(found, [0.1, 0.9]) if len(found) else [], values[name])
        if spread.max() > _UNEVEN_RATIO * spread.min():
            remarks.warn(
                _(
                    "{field} runs from {low:.3g} to {high:.3g} on its map, and superposition takes "
                    "{value:g} everywhere. Drawdown is only a rough guide.",
                    field=name,
                    low=spread.min(),
                    high=spread.max(),
                    value=values[name],
                )
            )
    return UniformAquifer(**values)


def check_aquifer(aquifer: UniformAquifer, settings: Settings) -> None:
    if not (settings.pumping_wells or settings.well_design):
        return
    if aquifer.transmissivity_m2_day is None:
        raise InputError(
            _(
                "[{table}] needs transmissivity_m2_day under [aquifer]. Add it.",
                table="pumping_wells" if settings.pumping_wells else "well_design",
            )
        )
    if aquifer.resistance_days and aquifer.thickness_m:
        raise InputError(
            _(
                "[aquifer] has resistance_days, for a leaky aquifer, and thickness_m, for an "
                "unconfined one. Remove one."
            )
        )
    if aquifer.pumping_days and not aquifer.storativity:
        raise InputError(_("aquifer.pumping_days needs aquifer.storativity. Add it."))
    if settings.superposes and aquifer.needs_river and not settings.aquifer.river:
        raise InputError(
            _(
                "With nothing to feed the aquifer, drawdown never becomes steady. Under [aquifer], "
                "add resistance_days, river, radius_of_influence_m, or pumping_days with "
                "storativity."
            )
        )
    if settings.well_design and not (aquifer.resistance_days or aquifer.phreatic):
        raise InputError(
            _(
                "[well_design] needs an aquifer that drains the land, and a sealed one does not. "
                "Under [aquifer], add thickness_m if it is unconfined, or resistance_days if it is "
                "leaky."
            )
        )
