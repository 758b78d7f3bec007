"""Cut the parcels by soil, and find the cells that each piece covers."""

from dataclasses import dataclass
from typing import Annotated

import geopandas as gpd
import numpy as np
import pandas as pd
import shapely

from geodren.catalogue.fields import DESIGN_FIELDS, SOIL_FIELDS
from geodren.inputs.district import District
from geodren.inputs.frames import take_rows
from geodren.inputs.layers.wells import coordinates
from geodren.inputs.shapes import as_multipolygons
from geodren.planning.step import Additions, Columns, Findings, StepResult
from geodren.remarks import Remarks
from geodren.spatial.raster.grid import Array
from geodren.spatial.raster.zonal import Coverage

_SOIL = [*SOIL_FIELDS, "estimated"]
_MAIN = ["k_m_day", "texture"]
_SLIVER_M2 = 0.01
UNIT_COLUMNS = ("parcel", "parcel_id", "area_ha", *_SOIL, *DESIGN_FIELDS, "geometry")


@dataclass(frozen=True, eq=False)
class Land(StepResult):
    units: Annotated[gpd.GeoDataFrame, Columns(*UNIT_COLUMNS)]
    """A piece for each parcel and set of soil properties; `parcel` is the parcel's row."""
    unit_coverage: Coverage
    parcel_coverage: Coverage
    main_soil: Annotated[pd.DataFrame, Columns(*_MAIN)]
    """The conductivity and texture of each parcel's largest piece."""
    area_ha: Array
    inner_xy: Array
    """A point within each parcel."""


def divide_land(district: District, _earlier: Findings, _remarks: Remarks) -> Land:
    parcels, grid, units = district.parcels, district.terrain.grid, _cut(district)
    units["area_ha"] = units.area / 10_000
    by_size = units[["parcel", "area_ha", *_MAIN]].sort_values("area_ha", kind="stable")
    largest = by_size.drop_duplicates("parcel", keep="last")
    return Land(
        units,
        Coverage.of(units.geometry, grid),
        Coverage.of(parcels.geometry, grid),
        largest.set_index("parcel")[_MAIN].reindex(parcels.index),
        (parcels.area / 10_000).to_numpy(),
        coordinates(parcels.representative_point()),
        additions=(Additions(layers={"parcels": parcels[["parcel_id", "land_use", "geometry"]]}),),
    )


def _cut(district: District) -> gpd.GeoDataFrame:
    parcels, soils = district.parcels, district.soils
    if soils is None:
        empty = pd.DataFrame(columns=_SOIL, dtype=float)
        soils = gpd.GeoDataFrame(empty, geometry=[], crs=district.crs)
    parcel, soil = soils.sindex.query(parcels.geometry, predicate="intersects", sort=True)
    shapes = np.asarray(parcels.geometry.array)[parcel]
    covers = np.asarray(soils.geometry.array)[soil]
    shapely.prepare(covers)
    crossing = ~shapely.covers(covers, shapes)  # most parcels lie within one soil
    shapes[crossing] = as_multipolygons(shapely.intersection(shapes[crossing], covers[crossing]))

    kind = soils.groupby(_SOIL, dropna=False, sort=False).ngroup().to_numpy()
    pieces = pd.DataFrame({"parcel": parcel, "soil": soil, "kind": kind[soil], "shape": shapes})
    pieces = pieces[shapely.area(shapes) > _SLIVER_M2]
    pieces = pieces.sort_values(["parcel", "kind"], kind="stable")
    parcel, soil, shapes = (pieces[name].to_numpy() for name in ("parcel", "soil", "shape"))
    first = np.flatnonzero(~pieces.duplicated(["parcel", "kind"]))
    counts, geometry = np.diff(first, append=len(pieces)), shapes[first]
    several = zip(first[counts > 1], counts[counts > 1], strict=True)
    joined = [shapely.union_all(shapes[start : start + count]) for start, count in several]
    geometry[counts > 1] = as_multipolygons(np.array(joined, object))
    # A parcel that is all one piece shares its shape with it.
    whole = shapely.get_type_id(geometry) == shapely.GeometryType.MULTIPOLYGON
    geometry[~whole] = as_multipolygons(geometry[~whole])
    criteria = take_rows(parcels[["parcel_id", *DESIGN_FIELDS]], parcel[first])
    frame = pd.concat([criteria, take_rows(soils[_SOIL], soil[first])], axis=1)
    return gpd.GeoDataFrame(
        frame.assign(parcel=parcel[first]), geometry=geometry, crs=district.crs, copy=False
    )
