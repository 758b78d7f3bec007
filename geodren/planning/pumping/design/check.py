"""Check a design on every cell, by a superposition that the optimiser has no part in."""

import geopandas as gpd
import numpy as np
import shapely
from scipy.spatial import KDTree

from geodren._language import N_, _
from geodren.inputs.district import District
from geodren.planning.need import Need
from geodren.planning.pumping.design.parts import WellDraft
from geodren.planning.pumping.effects import running_when_read
from geodren.planning.pumping.response import true_drawdown_m
from geodren.runtime.storage import strips
from geodren.spatial.raster import regions
from geodren.spatial.raster.grid import Array

REMEDIES = {
    "no_rate": N_("Give these parcels a drainage_rate_mm_day."),
    "thin_aquifer": N_("The target lies below the aquifer's base. Check aquifer.thickness_m."),
    "time_limit": N_("Raise well_design.time_limit_s."),
    "river": N_("Wells draw on the river here. Use drains, or narrow bank_strip_m."),
    "excluded": N_("Allow wells nearer to this land, or use drains."),
    "existing_wells": N_("Lower the rates of the existing wells, or raise max_drawdown_m."),
    "limits": N_("Raise max_rate_m3_day or max_drawdown_m, or use drains."),
    "recharge": N_("More pumping would deplete the aquifer. Use drains here."),
    "inflow": N_("This land would take far more pumping than the rest. Use drains here."),
}


def served_cells(
    district: District,
    need: Need,
    rates_mm_day: Array,
    demand: Array,
    existing_m: Array,
    new_m: Array,
) -> Array:
    """Return 1 where wet land reaches its target, 0 where it does not, and NaN on other land."""
    aquifer, grid = district.pumping.aquifer, district.terrain.grid
    shown = float(running_when_read(district))  # of the existing wells' drawdown, in the readings

    def carried(wanted: Array, old: Array, new: Array, rate: Array) -> Array:
        flux_mm_day = 1000 * (new + (1 - shown) * old) / (aquifer.resistance_days or np.nan)
        return np.where(np.isnan(wanted), np.nan, flux_mm_day >= rate)

    def lowered(wanted: Array, old: Array, new: Array, depth: Array, target: Array) -> Array:
        fall = true_drawdown_m(aquifer, old + new) - true_drawdown_m(aquifer, shown * old)
        return np.where(np.isnan(wanted), np.nan, ~(depth + fall < target) & np.isfinite(wanted))

    if aquifer.resistance_days:
        rates = grid.burn(district.parcels.geometry, rates_mm_day, np.nan)
        return grid.combine(carried, demand, existing_m, new_m, rates)
    return grid.combine(lowered, demand, existing_m, new_m, need.depth_m, need.target_m)


def unserved_land(
    district: District,
    draft: WellDraft,
    demand: Array,
    served: Array,
    strained_xy: Array,
    strip_m: float,
    otherwise: str,
) -> gpd.GeoDataFrame:
    """Outline the land left short, by its likeliest cause.

    `strained_xy` has the existing wells that the design takes to the limit. `otherwise` is the
    reason where nothing nearby gives one.
    """
    grid, boundaries = district.terrain.grid, district.pumping.boundaries
    proposed, strained, codes = KDTree(draft.xy), KDTree(strained_xy), list(REMEDIES)

    def reason(xy: Array) -> list[np.ndarray]:
        rows, columns = grid.cells(xy)
        site_m, pitch_m = np.full((2, len(xy)), np.nan)
        for (down, across), sites, pitch in draft.sites:
            inside = (down.start <= rows) & (rows < down.stop)
            inside &= (across.start <= columns) & (columns < across.stop)
            site_m[inside], pitch_m[inside] = KDTree(sites).query(xy[inside])[0], pitch
        well_m = proposed.query(xy)[0]
        river_m = boundaries.to_river_m(xy)
        causes = {
            "time_limit": np.isnan(site_m) & (river_m >= strip_m),
            "river": river_m < np.fmax(3 * pitch_m, strip_m),
            "excluded": (site_m > pitch_m) & (district.pumping.excluded is not None),
            "existing_wells": strained.query(xy)[0] < 3 * well_m,
        }
        numbers = [codes.index(code) for code in causes]
        return [np.select(np.broadcast_arrays(*causes.values()), numbers, codes.index(otherwise))]

    hopeless = codes.index(
        "no_rate" if district.pumping.aquifer.resistance_days else "thin_aquifer"
    )
    reasons = grid.combine(
        lambda found, wanted: np.where(np.isinf(wanted), hopeless, found),
        *(grid.evaluate(reason, served == 0, 1)[0], demand),
    )
    present = {n for rows in strips(grid.shape) for n in np.unique(reasons[rows]).tolist()}
    rows = [
        (code, _(remedy), shapely.MultiPolygon(patches))
        for number, (code, remedy) in enumerate(REMEDIES.items())
        if number in present and (patches := regions.polygons(grid, reasons == number))
    ]
    land = gpd.GeoDataFrame(rows, columns=["unserved_reason", "note", "geometry"], crs=district.crs)
    return land.assign(area_ha=land.area / 10_000)
