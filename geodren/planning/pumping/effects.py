"""The land with the wells running, beside the land with the wells stopped.

The readings show one of the two. Drawdown is only ever used to reach the other.
"""

from collections.abc import Callable

import numpy as np
import pandas as pd

from geodren._language import _
from geodren.inputs.district import District
from geodren.planning.groundwater.surfaces import MappedSurface
from geodren.planning.need import Need
from geodren.planning.pumping.response import true_drawdown_m
from geodren.planning.step import Additions
from geodren.remarks import Notes, Remarks
from geodren.spatial.raster.grid import Array

_SLIGHT = 0.1  # of the drainage rate
_NIL_MM_DAY = 0.01


def running_when_read(district: District) -> bool:
    return getattr(district.settings.pumping_wells, "running_when_read", None) is not False


def compare_running_and_stopped(
    district: District,
    linear_m: Array,
    water_table: MappedSurface,
    piezometric: MappedSurface | None,
    need: Need,
    rates_mm_day: Array,
    remarks: Remarks,
) -> Additions:
    aquifer, grid = district.pumping.aquifer, district.terrain.grid
    running, as_read = running_when_read(district), need.parcels["need"].to_numpy()
    rise = 1 if running else -1
    read, other = ("with_wells", "without_wells")[::rise]
    _report(district, remarks)

    def moved(sign: int, cells: Array) -> Array:
        return grid.combine(lambda z, s: z + sign * true_drawdown_m(aquifer, s), cells, linear_m)

    rasters, columns, notes = {}, {}, Notes(len(as_read))
    if piezometric and not aquifer.phreatic:
        rasters[f"piezometric_{other}"] = moved(rise, piezometric.head_m)
    if aquifer.phreatic:
        rasters[f"water_table_{other}"] = moved(rise, water_table.head_m)
        depth = rasters[f"depth_{other}"] = moved(-rise, need.depth_m)
        mapped = columns[f"depth_{read}_m"] = need.parcels["depth_to_water_m"].to_numpy()
        columns[f"depth_{other}_m"] = np.where(np.isnan(mapped), np.nan, need.coverage.mean(depth))
        # Where the wells dry the aquifer there is no depth, and without them it would be full.
        changed = _need(
            district,
            need,
            lambda _old, target, new: np.where(np.isnan(new), running, new < target),
            depth,
        )
    elif resistance := aquifer.resistance_days:
        flux = rasters["well_drainage"] = grid.combine(lambda s: 1000 * s / resistance, linear_m)
        mean = columns["well_drainage_mm_day"] = need.coverage.mean(flux)
        if running:  # how far the water table would rise without them is not known
            slight = mean < np.fmax(_SLIGHT * rates_mm_day, _NIL_MM_DAY)
            changed = np.where(unknown := (as_read == "no") & ~slight, "no_data", as_read)
            notes.add(
                unknown,
                _(
                    "The wells help to keep it dry, so its need with them stopped is unknown. "
                    "Readings with the pumps off would tell."
                ),
            )
        else:
            rates = grid.burn(district.parcels.geometry, rates_mm_day, np.nan)
            changed = _need(
                district,
                need,
                lambda old, target, s, rate: (old < target) & ~(s >= rate),
                flux,
                rates,
            )
            changed = np.where(
                unknown := (as_read == "yes") & np.isnan(rates_mm_day), "no_data", changed
            )
            notes.add(unknown, _("With no drainage rate, its need with the wells is unknown."))
    else:
        return Additions(rasters=rasters)

    columns |= {f"need_{read}": as_read, f"need_{other}": changed, "note": notes.texts}
    area, total = need.parcels["area_ha"], f"need_{other}_area_ha"
    totals = {
        f"need_{read}_area_ha": area[as_read == "yes"].sum(),
        total: area[changed == "yes"].sum(),
    }
    unknown = (changed == "no_data") & (as_read != "no_data")
    if unknown.any():
        remarks.assume(
            _(
                "{total} is a lower limit: on {count:,} more of the parcels ({area:,.0f} ha) that "
                "need is unknown. Their note says why.",
                total=total,
                count=unknown.sum(),
                area=area[unknown].sum(),
            )
        )
    model = {"running_when_read": running, "unknown_need_area_ha": area[unknown].sum()}
    return Additions(
        columns={"parcels": pd.DataFrame(columns)},
        rasters=rasters,
        summary={"totals": totals, "models": {"drawdown": model}},
    )


def _need(
    district: District, need: Need, is_wet: Callable[..., np.ndarray], *rasters: Array
) -> np.ndarray:
    """Return each parcel's need in the other state, from `is_wet(depth read, target, *rasters)`."""
    grid, parcels, as_read = (
        district.terrain.grid,
        district.parcels,
        need.parcels["need"].to_numpy(),
    )
    target = grid.burn(parcels.geometry, need.deciding_depth_m, np.nan)

    def share(test: Callable[..., np.ndarray]) -> Array:
        wet = grid.combine(
            lambda d, t, *more: test(d, t, *more) + 0 * (d + t), need.depth_m, target, *rasters
        )
        return need.coverage.mean(wet)

    # Edge cells may have a neighbour's target, so only a real change can alter the need.
    before, after = share(lambda depth, target, *_more: depth < target), share(is_wet)
    needs = after >= parcels["min_wet_fraction"].to_numpy() - 1e-7
    if running_when_read(district):
        return np.where((as_read == "no") & (after > before) & needs, "yes", as_read)
    return np.where((as_read == "yes") & (after < before) & ~needs, "no", as_read)


def _report(district: District, remarks: Remarks) -> None:
    aquifer = district.pumping.aquifer
    if getattr(district.settings.pumping_wells, "running_when_read", None) is None:
        remarks.assume(
            _(
                "The readings are taken to show the wells' drawdown already, so it is not "
                "subtracted again. If the pumps were off, set pumping_wells.running_when_read = "
                "false."
            )
        )
    elif running_when_read(district):
        remarks.assume(_("The readings show the wells' drawdown, so it is not subtracted again."))
    else:
        remarks.assume(
            _("The pumps were off when read: need and drain spacing are for land without them.")
        )
    if aquifer.resistance_days:
        remarks.assume(
            _(
                "Under a leaky cover drawdown is piezometric. The wells act on the land by the "
                "downward flow that they add (well_drainage), set against its drainage rate."
            )
        )
    elif not aquifer.phreatic:
        remarks.assume(
            _(
                "The pumped aquifer is taken as sealed, so the wells leave the water table as it "
                "is. If it is unconfined, give aquifer.thickness_m; if leaky, resistance_days."
            )
        )
    elif not aquifer.thickness_m:
        remarks.assume(_("With so large a storativity, drawdown is that of the water table."))
