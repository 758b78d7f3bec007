"""Pumped wells and their aquifer."""

from dataclasses import dataclass

import geopandas as gpd
import numpy as np
import pandas as pd
import shapely

from geodren._language import _
from geodren.inputs.layers.pumping.aquifer import (
    UniformAquifer,
    check_aquifer,
    property_maps,
    uniform_aquifer,
)
from geodren.inputs.layers.pumping.boundaries import Boundaries, straighten
from geodren.inputs.layers.pumping.wells import read_wells
from geodren.inputs.layers.wells import coordinates
from geodren.inputs.sources import OpenLayers
from geodren.remarks import Problems, Remarks
from geodren.spatial.raster.grid import Array


@dataclass(frozen=True, eq=False)
class Pumping:
    wells: gpd.GeoDataFrame | None
    schedule: pd.DataFrame | None
    """`well` (a row of `wells`), `start_day` and `rate_m3_day`, in that order."""
    aquifer: UniformAquifer
    maps: dict[str, Array]
    """The aquifer's properties that were given as rasters or zones, on the plan's grid."""
    boundaries: Boundaries
    excluded: shapely.Geometry | None


def read_pumping(opened: OpenLayers, remarks: Remarks) -> Pumping:
    settings, shapes, problems = opened.settings, opened.shapes, Problems()
    wells = schedule = None
    with problems.gathering():
        if "pumping_wells" in shapes:
            wells, schedule = read_wells(opened, remarks)
    with problems.gathering():
        places = _places(opened)
        maps = property_maps(opened)
        # A design takes its values anew, and says so, once the wet land is known.
        said = remarks if settings.pumping_wells and not settings.proposes_wells else Remarks()
        where = {_("the pumping wells"): places}
        aquifer = uniform_aquifer(settings, maps, opened.terrain.grid, where, said)
        boundaries = straighten(opened, places)
        check_aquifer(aquifer, settings)
        if wells is not None:
            boundaries.check(coordinates(wells), wells["well_id"], aquifer, remarks)
    problems.raise_any()
    excluded = shapes.get("well_design.excluded")
    excluded = None if excluded is None else excluded.union_all()
    return Pumping(wells, schedule, aquifer, maps, boundaries, excluded)


def _places(opened: OpenLayers) -> Array:
    """Return up to 500 points where the aquifer matters: the wells, or the land to design for."""
    names = ["pumping_wells", "parcels", "observation_wells"][opened.settings.proposes_wells :]
    shapes = next((opened.shapes[name] for name in names if name in opened.shapes), None)
    if shapes is None:  # only the other layers' problems are still sought
        return np.reshape(opened.terrain.grid.bounds, (2, 2))
    return coordinates(shapes.dropna().iloc[:: len(shapes) // 500 + 1].representative_point())
