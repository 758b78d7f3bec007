"""Whether wells suit each wet parcel, and how far apart a regular pattern would put them."""

import numpy as np
import pandas as pd
from scipy.special import i1e, k1e

from geodren import formulas
from geodren._language import _
from geodren.catalogue.outputs import TABLES
from geodren.inputs.district import District
from geodren.inputs.layers.wells import coordinates
from geodren.inputs.settings.pumping import WellDesign
from geodren.planning.groundwater.surfaces import MappedSurface
from geodren.planning.need import Need
from geodren.planning.pumping.limits import Limits
from geodren.planning.pumping.response import linear_drawdown_m
from geodren.planning.step import Additions
from geodren.remarks import Notes, Remarks, joined
from geodren.spatial.raster.grid import Array

# From the first value on wells are doubtful, and from the second poor. docs/wells.md explains them.
_TRANSMISSIVITY_M2_DAY = 500, 100
_RESISTANCE_DAYS = 1000, 2000
_ARTESIAN_HEAD_M = 1.5, 4
_OUTSIDE_WATER = 0.5, 0.8
_AREA_HA = 100, 10


def describe_parcels(
    district: District, water_table: MappedSurface, piezometric: MappedSurface | None, need: Need
) -> pd.DataFrame:
    """Return what each parcel's suitability and spacing rest on, with NaN for what is unknown."""
    pumping, grid, parcels = district.pumping, district.terrain.grid, district.parcels
    land = pd.DataFrame({"parcel_id": parcels["parcel_id"].to_numpy()})
    land["target_m"] = need.parcel_target_m
    for name in ("transmissivity_m2_day", "resistance_days", "storativity"):
        land[name] = getattr(pumping.aquifer, name) or np.nan
        if name in pumping.maps:
            land[name] = np.exp(need.coverage.mean(grid.combine(np.log, pumping.maps[name])))
    land["artesian_head_m"] = np.nan
    if piezometric and not pumping.aquifer.phreatic:
        above = grid.combine(np.subtract, piezometric.head_m, district.terrain.elevation_m)
        land["artesian_head_m"] = need.coverage.mean(above) + need.parcel_target_m
    # The query prepares its arguments, which pays for the zones: they have the long outlines.
    zone, parcel = parcels.buffer(-0.01).sindex.query(need.zones.geometry, "intersects")
    land["zone_ha"] = need.zones["area_ha"].iloc[zone].groupby(parcel).max()
    deficit = grid.combine(
        lambda depth, target: np.where(depth < target, target - depth, np.nan),
        *(need.depth_m, need.target_m),
    )
    land["deficit_m"] = np.nan_to_num(need.coverage.mean(deficit))
    # The slope of the pumped aquifer's head, over a distance that its wells can tell.
    surface = water_table if pumping.aquifer.phreatic else piezometric
    land["gradient"] = np.nan
    if surface:
        xy, step = coordinates(parcels.representative_point()), max(250, 2 * grid.cell_m)
        rises = [
            grid.sample(surface.head_m, xy + way) - grid.sample(surface.head_m, xy - way)
            for way in step * np.eye(2)
        ]
        land["gradient"] = np.hypot(*rises) / (2 * step)
    return land


def rate_suitability(
    district: District, land: pd.DataFrame, need: Need, remarks: Remarks
) -> Additions:
    """Rate each wet parcel by the worst of four criteria."""
    t, c = land["transmissivity_m2_day"], land["resistance_days"]
    leaky = bool(district.pumping.aquifer.resistance_days)
    # Of the water pumped evenly from under a circular zone, the share that leaks in outside it.
    ratio = np.sqrt(land["zone_ha"] * 1e4 / np.pi / (t * c))
    grades = {
        "transmissivity": _grade(t, _TRANSMISSIVITY_M2_DAY),
        "resistance": _grade(c, _RESISTANCE_DAYS),
        "artesian": _grade(land["artesian_head_m"], _ARTESIAN_HEAD_M),
        "area": _grade(2 * i1e(ratio) * k1e(ratio), _OUTSIDE_WATER)
        if leaky
        else _grade(land["zone_ha"], _AREA_HA),
    }
    worst, wet = np.max(list(grades.values()), axis=0), land["zone_ha"].notna().to_numpy()
    unknown = np.where(wet, t.isna() | (leaky & c.isna()), need.parcels["need"] == "no_data")
    rating = np.select(
        [unknown, ~wet], ["no_data", "not_needed"], np.array(["good", "doubtful", "poor"])[worst]
    )
    limitation = np.array(list(grades), object)[np.argmax(list(grades.values()), axis=0)]
    limitation[(worst == 0) | unknown | ~wet] = None
    remarks.assume(
        _(
            "Suitability for wells is a first screening, by rules of thumb on transmissivity, the "
            "cover's resistance, artesian pressure where it is mapped, and the wet zone's size."
        )
    )
    columns = pd.DataFrame({"well_suitability": rating, "well_limitation": limitation})
    return Additions(columns={"parcels": columns})


def _grade(values: pd.Series, bounds: tuple[float, float]) -> np.ndarray:
    """Return 0 for good, 1 for doubtful and 2 for poor; 0 too where there is no value."""
    sign = np.sign(bounds[1] - bounds[0])
    return (sign * values.to_numpy()[:, None] > sign * np.array(bounds)).sum(axis=1)


def space_wells(
    district: District, design: WellDesign, limits: Limits, land: pd.DataFrame, rates_mm_day: Array
) -> Additions:
    """Return each wet parcel's spacing in an endless field of each pattern."""
    aquifer, parcels = district.pumping.aquifer, district.parcels
    t, recharge = land["transmissivity_m2_day"].to_numpy(), rates_mm_day / 1000
    well: dict = {"transmissivity_m2_day": t, "well_radius_m": limits.radius_m}
    # Between the wells the head must already be this far down; the cone has the rest.
    lowering = land["deficit_m"] if aquifer.phreatic else recharge * land["resistance_days"]
    deepest = linear_drawdown_m(aquifer, limits.drawdown_m)
    cone = deepest - linear_drawdown_m(aquifer, np.asarray(lowering))
    steady: dict = well | {"recharge_m_day": recharge, "max_drawdown_m": cone}
    steady["max_rate_m3_day"] = limits.rate_m3_day
    triangular = formulas.well_grid_spacing(**steady).spacing_m
    between = np.full(len(t), design.between_lines_m or 1.5 * triangular)

    # A relief well flows by itself into an outlet at the depth of the drains.
    below_target = parcels["drain_depth_m"].to_numpy() - land["target_m"].to_numpy()
    free_head = below_target - recharge * land["resistance_days"].to_numpy()
    relief = formulas.well_grid_spacing(**steady | {"max_drawdown_m": free_head}).spacing_m
    # An interceptor is drawn down no further than its greatest rate takes it.
    slope = land["gradient"].to_numpy()
    caught = formulas.interceptor_well_spacing(**well, gradient=slope, drawdown_m=deepest)
    spacings = {
        "triangular": triangular,
        "square": formulas.well_grid_spacing(**steady, pattern="square").spacing_m,
        "lines": formulas.well_line_spacing(**steady, line_spacing_m=between).spacing_m,
        "short_pumping": _short_pumping(district, land, limits),
        "relief": np.where(land["artesian_head_m"] + below_target > 0, relief, np.nan),
        "interceptor": caught.spacing_m * np.minimum(limits.rate_m3_day / caught.rate_m3_day, 1),
    }
    notes = Notes(len(land))
    reasons = [
        (np.isnan(t), _("The map of the aquifer does not reach it.")),
        (~(recharge > 0), _("Grids and lines need a drainage rate above zero.")),
        (cone <= 0, _("The lowering that it needs exceeds max_drawdown_m.")),
        (
            np.isfinite(triangular) & np.isnan(spacings["lines"]),
            _("Lines so far apart cannot drain it: lower between_lines_m."),
        ),
        (
            np.isnan(spacings["short_pumping"]),
            _(
                "Short pumping needs an unconfined aquifer, storativity, initial_depth_m and "
                "drawdown_days."
            ),
        ),
        (
            np.isnan(spacings["relief"]),
            _(
                "Relief wells need artesian head, and drains deep enough to draw the rate through "
                "the cover."
            ),
        ),
        (np.isnan(spacings["interceptor"]), _("Interceptors need a mapped slope of the head.")),
    ]
    for rows, text in reasons:
        notes.add(rows, text)
    wet = land["zone_ha"].notna()
    table = land.assign(
        **{f"{pattern}_spacing_m": values for pattern, values in spacings.items()},
        drainage_rate_mm_day=rates_mm_day,
        between_lines_m=between,
        note=joined(notes.texts),
    )
    mapped = np.where(wet, spacings[design.pattern], np.nan)
    return Additions(
        columns={"parcels": pd.DataFrame({"well_spacing_m": mapped})},
        tables={"well_spacings": table.loc[wet, list(TABLES["well_spacings"].fields)]},
    )


def _short_pumping(district: District, land: pd.DataFrame, limits: Limits) -> Array:
    """Return the triangular grid that gives the parcel's fall within its `drawdown_days`."""
    aquifer, parcels = district.pumping.aquifer, district.parcels
    days, t = parcels["drawdown_days"].to_numpy(), land["transmissivity_m2_day"].to_numpy()
    porosity = land["storativity"].to_numpy() if aquifer.phreatic else np.nan
    fall = linear_drawdown_m(
        aquifer, (parcels["target_depth_m"] - parcels["initial_depth_m"]).to_numpy()
    )
    shared: dict = {"transmissivity_m2_day": t, "time_days": days}
    # The others add less in a well than the fall that all together give between the wells.
    own = formulas.theis_drawdown_m(
        **shared, rate_m3_day=1, distance_m=limits.radius_m, storativity=porosity
    )
    rate = np.minimum(
        (linear_drawdown_m(aquifer, limits.drawdown_m) - fall) / own, limits.rate_m3_day
    )
    return formulas.theis_well_spacing(
        **shared, drainable_porosity=porosity, rate_m3_day=rate, fall_m=fall
    ).spacing_m
