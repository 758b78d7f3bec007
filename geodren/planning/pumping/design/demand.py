"""The drawdown that new wells must add on each wet cell, and the cells that stand for the rest."""

from dataclasses import astuple, dataclass

import numpy as np

from geodren.inputs.district import District
from geodren.planning.need import Need
from geodren.planning.pumping.effects import running_when_read
from geodren.planning.pumping.response import linear_drawdown_m, true_drawdown_m
from geodren.planning.pumping.summation import summed
from geodren.planning.pumping.well_field import WellField
from geodren.spatial.raster.grid import Array, Grid

Window = tuple[slice, slice]

_STRIP = 256
_COMPASS = [(0, 0)] + [(np.cos(a), np.sin(a)) for a in np.arange(8) * np.pi / 4]


def demand_m(district: District, need: Need, rates_mm_day: Array, existing_m: Array) -> Array:
    """Return the linear drawdown wanted on the parcels' wet zones, and NaN elsewhere.

    It is infinite where no drawdown is known to be enough.
    """
    aquifer, grid = district.pumping.aquifer, district.terrain.grid
    running, thickness = running_when_read(district), aquifer.thickness_m or np.inf
    zones = grid.burn(need.zones.geometry, np.zeros(len(need.zones)), np.nan)
    rates = grid.burn(district.parcels.geometry, np.nan_to_num(rates_mm_day, nan=-1), np.nan)

    def wanted(zone: Array, rate: Array, depth: Array, target: Array, existing: Array) -> Array:
        # What the readings already show of the existing wells cannot be counted again.
        if aquifer.resistance_days:
            more = rate / 1000 * aquifer.resistance_days - (0 if running else existing)
            more = np.where(rate < 0, np.inf, more)
        else:
            fall = target - depth + (true_drawdown_m(aquifer, existing) if running else 0)
            more = np.where(fall >= thickness, np.inf, linear_drawdown_m(aquifer, fall) - existing)
            more = np.where(depth < target, more, 0)
        return np.where(np.isnan(zone + rate), np.nan, np.fmax(more, 0))

    return grid.combine(wanted, zones, rates, need.depth_m, need.target_m, existing_m)


def lack_m(district: District, need: Need) -> Array:
    """Return how far the water table must fall on the parcels' wet zones, and NaN elsewhere."""
    grid = district.terrain.grid
    zones, parcels = (
        grid.burn(each.geometry, np.zeros(len(each)), np.nan)
        for each in (need.zones, district.parcels)
    )
    return grid.combine(
        lambda zone, parcel, depth, target: zone + parcel + np.maximum(target - depth, 0),
        *(zones, parcels, need.depth_m, need.target_m),
    )


def off_the_banks(district: District, demand: Array, strip_m: float) -> Array:
    """Return the demand with none beside the rivers, where no number of wells would be enough."""
    grid, boundaries = district.terrain.grid, district.pumping.boundaries
    if not any(line.kind == "river" for line in boundaries.lines):
        return demand
    away = grid.evaluate(lambda xy: [boundaries.to_river_m(xy)], np.isfinite(demand), 1)[0]
    return grid.combine(
        lambda wanted, river_m: np.where(river_m < strip_m, 0, wanted), demand, away
    )


@dataclass(frozen=True, eq=False)
class Controls:
    """Cells whose demand is checked, each standing for some land."""

    xy: Array
    demand_m: Array
    area_ha: Array

    def __len__(self) -> int:
        return len(self.xy)

    def __getitem__(self, chosen: np.ndarray | slice) -> "Controls":
        return Controls(self.xy[chosen], self.demand_m[chosen], self.area_ha[chosen])

    def __add__(self, other: "Controls") -> "Controls":
        return Controls(*map(np.concatenate, zip(astuple(self), astuple(other), strict=True)))


def control_points(
    grid: Grid,
    demand: Array,
    window: Window,
    block_m: float,
    *,
    tilt: float = 0,
    less: WellField | None = None,
) -> Controls:
    """Return the cells of each square block that are the hardest to serve, after the wells `less`.

    Those have the most demand when the drawdown is level over the block, or falls away to any of
    eight sides, by the share `tilt` from its centre to its edge.
    """
    rows, columns = window
    size = int(np.clip(block_m / grid.cell_m, 1, _STRIP))
    down, right = np.divmod(np.arange(size**2), size)
    slopes = [(a * down + b * right) * 2 * tilt / size for a, b in _COMPASS[: 9 if tilt else 1]]
    height = _STRIP // size * size
    found: list[tuple] = [(np.empty((0, 2)), np.empty(0), np.empty(0))]
    for top in range(rows.start, rows.stop, height):
        cells = np.asarray(demand[top : min(top + height, rows.stop), columns])
        cells = np.where(np.isfinite(cells), cells, 0)
        if less:
            row, column = np.nonzero(cells)
            given = summed(less, grid, grid.centres(top + row, columns.start + column))
            cells[row, column] = np.maximum(cells[row, column] - given, 0)
        cells = np.pad(cells, [(0, -length % size) for length in cells.shape])
        blocks = cells.reshape(len(cells) // size, size, -1, size).swapaxes(1, 2)
        row, column = np.nonzero(blocks.any(axis=(2, 3)))
        wet = blocks[row, column].reshape(-1, size**2)
        hardest = np.array([(wet * np.exp(slope)).argmax(axis=1) for slope in slopes])
        block, cell = np.divmod(np.unique(hardest + np.arange(len(wet)) * size**2), size**2)
        row, column = row[block] * size + down[cell], column[block] * size + right[cell]
        area = (wet > 0).sum(axis=1) * grid.cell_ha / np.bincount(block, minlength=len(wet))
        xy = grid.centres(top + row, columns.start + column)
        found.append((xy, wet[block, cell].astype(float), area[block]))
    return Controls(*map(np.concatenate, zip(*found, strict=True)))
