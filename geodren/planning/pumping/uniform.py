"""The one aquifer that superposition takes, set against the maps of its properties."""

from dataclasses import replace

import geopandas as gpd
import numpy as np

from geodren._language import _, listed
from geodren.inputs.district import District
from geodren.inputs.layers.pumping.aquifer import uniform_aquifer
from geodren.inputs.layers.wells import coordinates
from geodren.planning.need import Need
from geodren.remarks import Remarks
from geodren.runtime.storage import strips
from geodren.spatial.raster.grid import Array

_SAMPLED_CELLS = 20_000
_UNLIKE_RATIO = 2


def under_wet_land(district: District, need: Need, remarks: Remarks) -> District:
    """Return the district with the aquifer's values taken where new wells would go."""
    pumping, grid = district.pumping, district.terrain.grid
    if not pumping.maps:
        return district
    places = {
        _("the wet land"): _wet_cells(district, need),
        _("the parcels"): coordinates(district.parcels.representative_point()),
    }
    aquifer = uniform_aquifer(district.settings, pumping.maps, grid, places, remarks)
    return replace(district, pumping=replace(pumping, aquifer=aquifer))


def _wet_cells(district: District, need: Need) -> Array:
    """Return an even sample of the cells that lie in both a wet zone and a parcel."""
    grid, found = district.terrain.grid, []
    zones, parcels = (
        grid.burn(each.geometry, np.ones(len(each)), 0) for each in (need.zones, district.parcels)
    )
    step = int(need.zones["area_ha"].sum() / grid.cell_ha / _SAMPLED_CELLS) + 1
    for rows in strips(grid.shape):
        row, column = np.nonzero(zones[rows] * parcels[rows])
        found.append(grid.centres(rows.start + row[::step], column[::step]))
    return np.vstack(found)


def warn_if_unlike(district: District, wells: gpd.GeoDataFrame, remarks: Remarks) -> None:
    """Name the wells at which a map is far from the value that their drawdown was found with."""
    for name, cells in district.pumping.maps.items():
        value = getattr(district.pumping.aquifer, name)
        mapped = district.terrain.grid.sample(cells, coordinates(wells))
        apart = np.maximum(mapped / value, value / mapped)
        if (unlike := apart > _UNLIKE_RATIO).any():
            remarks.warn(
                _(
                    "The map of {field} differs over twofold from the {value:g} used at these "
                    "wells, so their drawdown may be far off: {wells}. At worst it has "
                    "{mapped:g}. Plan that land apart, with its own number under [aquifer].",
                    field=name,
                    value=value,
                    wells=listed(wells["well_id"][unlike]),
                    mapped=float(f"{mapped[np.nanargmax(apart)]:.3g}"),
                )
            )
