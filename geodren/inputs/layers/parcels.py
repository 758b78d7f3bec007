"""Parcels, each with the design criteria that apply to it."""

import geopandas as gpd
import numpy as np
import pandas as pd
import shapely
from scipy.spatial import KDTree

from geodren._errors import InputError
from geodren._language import _
from geodren.catalogue.fields import FIELDS
from geodren.catalogue.inputs import INPUTS
from geodren.catalogue.outputs import LAYERS
from geodren.inputs.layers.wells import coordinates
from geodren.inputs.shapes import as_multipolygons, overlaps
from geodren.inputs.sources import OpenLayer
from geodren.inputs.tables import parsing
from geodren.remarks import Remarks
from geodren.spatial.interpolation.network import reach_m
from geodren.spatial.raster.terrain import Terrain
from geodren.spatial.raster.tracing import round_step

_BLOCKS_ACROSS = 40


def parcels_from(layer: OpenLayer, shapes: gpd.GeoSeries, remarks: Remarks) -> gpd.GeoDataFrame:
    earlier, later, shared = overlaps(np.asarray(shapes.array))
    if shared.sum() > 0.001 * shapes.area.sum():
        remarks.warn(
            _(
                "{place}: parcels overlap by {area:.1f} ha, which the totals count twice.",
                place=layer.place(np.isin(range(len(shapes)), [earlier, later])),
                area=shared.sum() / 10_000,
            )
        )
    fields = layer.fields.assign(parcel_id=_identifiers(layer, remarks))
    return gpd.GeoDataFrame(fields, geometry=shapes)


def blocks(
    wells: gpd.GeoDataFrame, terrain: Terrain, reach: float | None, remarks: Remarks
) -> gpd.GeoDataFrame:
    """Return squares over the land within reach of a well, to stand in for parcels."""
    xy, grid = coordinates(wells[wells["terrain_m"].notna()]), terrain.grid
    side = round_step(max(*grid.shape, 80) * grid.cell_m, _BLOCKS_ACROSS)
    west, south, east, north = np.floor(np.array(grid.bounds) / side)
    x, y = np.meshgrid(np.arange(west, east + 1), np.arange(north, south - 1, -1))
    centres = (np.column_stack([x.ravel(), y.ravel()]) + 0.5) * side
    kept = KDTree(xy).query(centres)[0] <= (reach or reach_m(xy))
    kept &= np.isfinite(terrain.at(centres))
    squares = shapely.box(*(centres[kept] - side / 2).T, *(centres[kept] + side / 2).T)
    if not len(squares):
        squares = np.array([shapely.box(*terrain.grid.bounds)])
    remarks.assume(
        _("With no [parcels], the surveyed area is cut into {side:g} m squares.", side=side)
    )
    names = [f"B{number:04}" for number in range(1, len(squares) + 1)]
    fields = {n: np.nan if FIELDS[n].kind == "number" else None for n in INPUTS["parcels"].fields}
    return gpd.GeoDataFrame(
        fields | {"parcel_id": names}, geometry=as_multipolygons(squares), crs=wells.crs
    )


def kept_columns(layer: OpenLayer, parcels: pd.DataFrame, remarks: Remarks) -> pd.DataFrame:
    """Return the user's own columns, under names that a GeoPackage can hold beside ours."""
    ours = {*LAYERS["parcels"].fields, "fid", "geom", "geometry"}
    taken, kept = set(ours), {}
    for name, cells in layer.table.own_columns().items():
        if name in ours and name in parcels and _repeats(cells, parcels[name]):
            continue
        free = name
        while free.lower() in taken:
            free += "_input"
        if free != name:
            remarks.assume(
                _(
                    "{file}: column '{column}' is kept as '{new}', because that name is taken.",
                    file=layer.file,
                    column=name,
                    new=free,
                )
            )
        taken.add(free.lower())
        kept[free] = cells
    return pd.DataFrame(kept, index=parcels.index)


def _repeats(cells: pd.Series, ours: pd.Series) -> bool:
    """Tell whether the plan's own field already says all that the user's column does."""
    filled = cells.notna()
    return ours.name != "method" and parsing.texts(cells)[filled].equals(
        parsing.texts(ours)[filled]
    )


def _identifiers(layer: OpenLayer, remarks: Remarks) -> pd.Series:
    names = layer.fields["parcel_id"].copy()
    numbers = pd.Series(layer.table.main.rows).astype(str).astype(object)
    if names.isna().all():
        remarks.assume(
            _("{file} has no parcel_id, so parcels take their feature's number.", file=layer.file)
        )
        return numbers
    unusable = names.isna() | names.duplicated(keep=False)
    if unusable.any():
        names[unusable] = names.fillna("") + "#" + numbers
        remarks.warn(
            _(
                "{place}: parcel_id is empty or repeated, so # and the feature's number are added.",
                place=layer.place(unusable),
            )
        )
    if (repeated := names.duplicated(keep=False)).any():
        raise InputError(
            _("{place}: parcel_id is repeated. Give each its own.", place=layer.place(repeated))
        )
    return names
