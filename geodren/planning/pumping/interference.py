"""Drawdown by the pumping wells, by superposition: in the wells and on the map."""

from dataclasses import asdict, dataclass

import geopandas as gpd
import numpy as np
import pandas as pd
import shapely
from rasterio.features import shapes

from geodren._language import _, listed
from geodren.catalogue.outputs import LAYERS
from geodren.inputs.district import District
from geodren.inputs.layers.pumping import Pumping
from geodren.inputs.layers.wells import coordinates
from geodren.planning.pumping import tables
from geodren.planning.pumping.response import (
    Histories,
    formula_name,
    linear_drawdown_m,
    tabulate,
    true_drawdown_m,
)
from geodren.planning.pumping.summation import strongest, summed
from geodren.planning.pumping.uniform import warn_if_unlike
from geodren.planning.pumping.well_field import WellField, greatest, held_rates
from geodren.planning.step import Additions, Contours
from geodren.remarks import Notes, Remarks, joined
from geodren.spatial.raster.grid import Array, Grid
from geodren.spatial.raster.zonal import Coverage

_LEAST_SHARED_M = 0.01
_MOST_TRACED_CELLS = 1_000_000
_MOST_SOLVED_WELLS = 5000
_DRAWDOWN_LEVELS_M = np.array([0.05, 0.1, 0.2, 0.5, 1, 2, 3, 5, 10, 20, 50])


@dataclass(frozen=True, eq=False)
class Interference:
    """The drawdowns here are linear: they add, and are not corrected for an unconfined aquifer."""

    field: WellField
    cells_m: Array
    """What lasts: both have each pump at its mean rate over the day."""
    peaks: tuple[WellField, ...]
    """The wells at each moment at which their drawdown may be greatest somewhere."""
    mean_rates_m3_day: Array
    """Over the day that is mapped."""
    additions: Additions


def constant_field(pumping: Pumping, xy: Array, radius_m: Array, rates: Array) -> WellField:
    histories = Histories.constant(rates)
    curves = next(tabulate(pumping.aquifer, histories))
    return WellField.of(xy, radius_m, histories, curves, pumping.boundaries)


def on_land(district: District, field: WellField) -> Array:
    """Return the raster of a field's linear drawdown."""
    grid, land = district.terrain.grid, np.isfinite(district.terrain.elevation_m)
    return grid.evaluate(lambda xy: [summed(field, grid, xy)], land, 1)[0]


def superpose(
    district: District, wells: gpd.GeoDataFrame, coverage: Coverage, remarks: Remarks
) -> Interference:
    pumping, grid, aquifer = district.pumping, district.terrain.grid, district.pumping.aquifer
    xy, radii, notes = coordinates(wells), wells["radius_m"].to_numpy(), Notes(len(wells))
    duty = wells["hours_per_day"].fillna(24).to_numpy() / 24

    def running(rates: Array, *, evenly: bool = False) -> tuple[Histories, WellField]:
        schedule, hours = pumping.schedule, duty
        if evenly:
            rates, hours = rates * duty, np.ones(len(xy))
            if schedule is not None:
                means = schedule["rate_m3_day"] * duty[schedule["well"]]
                schedule = schedule.assign(rate_m3_day=means)
        histories = Histories.of(rates, hours, schedule, aquifer.pumping_days)
        curves = next(tabulate(aquifer, histories))
        return histories, WellField.of(xy, radii, histories, curves, pumping.boundaries)

    held = wells["target_drawdown_m"].notna().to_numpy()
    rates = np.where(held, 0, wells["rate_m3_day"])
    if held.any():
        wanted = linear_drawdown_m(aquifer, wells["target_drawdown_m"].to_numpy()[held])
        unit = constant_field(pumping, xy[held], radii[held], np.ones(held.sum()))
        rates[held] = held_rates(unit.matrix(xy[held]), wanted - running(rates)[1].total(xy[held]))
        notes.add(held & (rates == 0), _("The others draw it below its target, so it stands idle."))
    histories, field = running(rates)
    cycling = aquifer.pumping_days and (duty < 1).any()
    lasting = running(rates, evenly=True)[1] if cycling else field
    if aquifer.pumping_days:  # the rate that holds on the day mapped, while the pump runs
        always = Histories.of(rates, np.ones(len(xy)), pumping.schedule, aquifer.pumping_days)
        rates = always.rates_before(aquifer.pumping_days)

    found = {"well_interference": tables.between_wells(district, field, wells["well_id"], remarks)}
    if aquifer.pumping_days:
        found["drawdown_series"], peaks = tables.through_time(
            district, field, wells["well_id"], histories, remarks
        )
    else:  # no cycle draws more than pumps that never stop
        peaks = (constant_field(pumping, xy, radii, rates * (duty > 0)),)
    drawdown = true_drawdown_m(aquifer, field.total(xy))
    peak = true_drawdown_m(aquifer, greatest(peaks, xy))
    notes.add(np.isnan(peak), _("The aquifer runs dry at this rate. Lower rate_m3_day."))
    wells = wells.assign(
        rate_m3_day=rates,
        drawdown_m=drawdown,
        interference_m=drawdown - true_drawdown_m(aquifer, field.alone()),
        peak_drawdown_m=peak,
        yield_loss_fraction=_yield_loss(pumping, wells, rates * (duty > 0), duty, notes),
        dewatered=np.isnan(peak),
        note=joined(notes.texts),
    )
    _report(pumping, wells, remarks)
    warn_if_unlike(district, wells, remarks)

    linear = on_land(district, field)
    raster = grid.combine(lambda cells: true_drawdown_m(aquifer, cells), linear)
    largest = grid.evaluate(lambda at: [strongest(field, grid, at)[0]], np.isfinite(linear), 1)[0]
    observed = true_drawdown_m(aquifer, field.total(coordinates(district.wells)))
    additions = Additions(
        contours={"drawdown_contours": Contours("drawdown", _DRAWDOWN_LEVELS_M)},
        columns={
            "parcels": _parcels(district, field, linear, raster, coverage),
            "observation_wells": pd.DataFrame({"drawdown_m": observed}),
        },
        layers={
            "pumping_wells": wells.filter([*LAYERS["pumping_wells"].fields, "geometry"]),
            "dominant_wells": _dominant(district, field, wells, linear),
        },
        tables=found,
        rasters={"drawdown": raster, "interference_share": grid.combine(_share, largest, linear)},
        summary={"totals": {"pumping_m3_day": (rates * duty).sum()}},
    )
    return Interference(
        lasting, on_land(district, lasting) if cycling else linear, peaks, rates * duty, additions
    )


def _yield_loss(
    pumping: Pumping, wells: gpd.GeoDataFrame, rates: Array, duty: Array, notes: Notes
) -> Array:
    """Return the share of its rate that each well loses if all keep the level they have alone."""
    on, loss = rates > 0, np.full(len(wells), np.nan)
    if on.sum() > _MOST_SOLVED_WELLS:
        notes.add(
            on, _("Loss of yield is found for {most} wells at most.", most=_MOST_SOLVED_WELLS)
        )
    elif on.any():
        xy = coordinates(wells)[on]
        unit = constant_field(pumping, xy, wells["radius_m"].to_numpy()[on], duty[on])
        matrix = unit.matrix(xy)
        matrix[np.diag_indices_from(matrix)] /= duty[on]
        loss[on] = np.clip(1 - held_rates(matrix, matrix.diagonal() * rates[on]) / rates[on], 0, 1)
    return loss.round(8)


def _share(largest: Array, total: Array) -> Array:
    return np.clip(1 - largest / np.where(total >= _LEAST_SHARED_M, total, np.nan), 0, 1)


def _parcels(
    district: District, field: WellField, linear: Array, raster: Array, coverage: Coverage
) -> pd.DataFrame:
    aquifer, mean = district.pumping.aquifer, coverage.mean(raster)
    outside = np.isnan(mean)
    inner_points = coordinates(district.parcels.geometry[outside].representative_point())
    mean[outside] = true_drawdown_m(aquifer, field.total(inner_points))
    notes = Notes(len(mean))
    if thickness := aquifer.thickness_m:
        dry = coverage.mean(district.terrain.grid.combine(lambda s: s >= thickness / 2, linear)) > 0
        notes.add(dry, _("The wells dry the aquifer under some of it, which has no drawdown."))
    return pd.DataFrame({"drawdown_m": mean, "note": notes.texts})


def _dominant(
    district: District, field: WellField, wells: gpd.GeoDataFrame, linear: Array
) -> gpd.GeoDataFrame:
    """Outline where each well draws the aquifer down more than any other."""
    fine = district.terrain.grid
    step = int(np.ceil(np.sqrt(fine.rows * fine.columns / _MOST_TRACED_CELLS)))
    grid = Grid.covering(fine.bounds, fine.cell_m * step, (fine.west, fine.north))

    def winner(xy: Array) -> list[Array]:
        felt = fine.sample(linear, xy) >= _LEAST_SHARED_M
        return [np.where(felt, strongest(field, grid, xy)[1], -1)]

    numbers = grid.evaluate(winner, None, 1)[0][:].astype(np.int32)
    traced = list(shapes(numbers, numbers >= 0, transform=grid.transform))
    patches = gpd.GeoDataFrame(
        {"well": [int(number) for _outline, number in traced]},
        geometry=[shapely.geometry.shape(outline) for outline, _number in traced],
        crs=district.crs,
    ).dissolve("well")
    names = wells["well_id"].to_numpy()[patches.index.astype(int)]
    return patches.assign(well_id=names, area_ha=patches.area / 10_000)


def describe(district: District, remarks: Remarks) -> Additions:
    """Say which aquifer the superposition used, and draw its boundaries."""
    aquifer, boundaries = district.pumping.aquifer, district.pumping.boundaries
    formula = formula_name(aquifer)
    values = {key: value for key, value in asdict(aquifer).items() if value is not None}
    if formula not in ("thiem", "dupuit") and values.pop("radius_of_influence_m", None):
        remarks.warn(_("aquifer.radius_of_influence_m is not used with leakage or pumping_days."))
    remarks.assume(
        _(
            "Drawdown is by {formula}, in a uniform aquifer with {values}.",
            formula=formula.replace("_", " ").title(),
            values=", ".join(f"{key} = {value:g}" for key, value in values.items()),
        )
    )
    kinds, layers = [line.kind for line in boundaries.lines], {}
    if kinds:
        remarks.assume(
            _(
                "The aquifer's rivers and barriers are taken as straight, endless and cutting "
                "right through it, so no drawdown crosses them. See layer aquifer_boundaries."
            )
        )
        corners = shapely.get_coordinates(shapely.box(*district.terrain.grid.bounds))
        frame, drawn = corners @ boundaries.axes, []
        for line in boundaries.lines:
            ends = np.array([frame.min(axis=0), frame.max(axis=0)])
            ends[:, line.axis] = line.position_m
            drawn.append(shapely.LineString(ends @ boundaries.axes.T))
        layers["aquifer_boundaries"] = gpd.GeoDataFrame(
            {"boundary": kinds}, geometry=drawn, crs=district.crs
        )
    model = {"method": formula, **values, "boundaries": kinds}
    return Additions(layers=layers, summary={"models": {"drawdown": model}})


def _report(pumping: Pumping, wells: gpd.GeoDataFrame, remarks: Remarks) -> None:
    aquifer, dry = pumping.aquifer, wells["dewatered"]
    if dry.any():
        remarks.warn(
            _(
                "The aquifer runs dry around these wells, which cannot yield their rates: {wells}. "
                "Lower the rates.",
                wells=listed(wells["well_id"][dry]),
            )
        )
    warn_if_deep(pumping, wells["peak_drawdown_m"], remarks)
    if (wells["hours_per_day"] < 24).any():
        remarks.assume(
            _(
                "Pumps with hours_per_day start as each day begins, so after a whole number of "
                "days the map shows the end of their rest. See peak_drawdown_m. Their effect on "
                "the land is that of their mean rate over the day."
            )
            if aquifer.pumping_days
            else _("In steady flow, a pump with hours_per_day draws its mean rate over the day.")
        )


def warn_if_deep(pumping: Pumping, drawdown_m: pd.Series, remarks: Remarks) -> None:
    aquifer = pumping.aquifer
    if aquifer.pumping_days and drawdown_m.max() > (aquifer.thickness_m or np.inf) / 4:
        remarks.warn(_("Drawdown exceeds a quarter of the aquifer's thickness, so it is rough."))
