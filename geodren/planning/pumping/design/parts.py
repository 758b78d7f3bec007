"""Design the wells of a district, in parts if it needs too many for one problem."""

import time
from dataclasses import dataclass, field, replace

import numpy as np
from scipy.spatial import KDTree

from geodren.planning.pumping.design.demand import Controls, Window, control_points
from geodren.planning.pumping.design.optimiser import optimise
from geodren.planning.pumping.design.problem import Clock
from geodren.planning.pumping.design.regular import regular_grid
from geodren.planning.pumping.design.sites import Siting
from geodren.spatial.raster.grid import Array, Grid

MOST_WELLS = 70
"""That one part is expected to need."""
_WELLS_PER_ZONE = 0.3  # what a zone adds by being apart from the others
_SITES_PER_WELL, _BLOCKS_PER_WELL = 22, 35
# Demand is raised by these factors: the first leaves room for the cells between control points.
_CHOOSING, _RATING = 1.008, 1.001


@dataclass(eq=False)
class WellDraft:
    """The wells chosen so far, and how."""

    xy: Array = field(default_factory=lambda: np.empty((0, 2)))
    shares: Array = field(default_factory=lambda: np.empty(0))
    """Of the greatest rate."""
    served: list[tuple[Controls, np.ndarray]] = field(default_factory=list)
    """Each part's control points and its wells' numbers."""
    sites: list[tuple[Window, Array, float]] = field(default_factory=list)
    """Each part that there was time for, with its candidate sites and their pitch."""
    regular: list[tuple[int, float] | None] = field(default_factory=list)
    parts: int = 0
    fewest: int = 0
    ran_out: bool = False

    def with_shares(self, shares: Array) -> "WellDraft":
        """Return the draft at other rates, without the wells that then pump nothing."""
        kept = shares > 0
        numbers = np.cumsum(kept) - 1
        served = [(controls, numbers[wells[kept[wells]]]) for controls, wells in self.served]
        return replace(
            self,
            xy=self.xy[kept],
            shares=shares[kept],
            served=[part for part in served if len(part[1])],
            fewest=min(self.fewest, int(kept.sum())),
        )


def draft_wells(
    siting: Siting, demand: Array, zones_xy: Array, area_ha: float, limit_s: float
) -> WellDraft:
    """`zones_xy` has a point in each wet zone, and `area_ha` is their area."""
    grid, clock = siting.district.terrain.grid, Clock(time.monotonic() + limit_s)
    whole = slice(0, grid.rows), slice(0, grid.columns)
    rough = control_points(grid, demand, whole, np.sqrt(area_ha * 1e4 / 5000))
    if not len(rough):
        return WellDraft()
    wells = np.append(
        _expected_wells(siting, demand, rough), np.full(len(zones_xy), _WELLS_PER_ZONE)
    )
    cells = np.column_stack(grid.cells(np.vstack([rough.xy, zones_xy])))
    parts = _split(whole, cells, wells, np.append(rough.area_ha, np.zeros(len(zones_xy))))
    # A later part draws the earlier ones down by no more than about its own demand.
    reserve = min(float(np.quantile(rough.demand_m, 0.9)), siting.limit_m / 3)
    draft = WellDraft(parts=len(parts))
    for left, (window, expected, area) in zip(range(len(parts), 0, -1), parts, strict=True):
        if not clock.left_s:
            break
        # Half of each later part's share is kept for what it cannot do without.
        polish = Clock(time.monotonic() + clock.left_s / (2 * left - 1))
        block_m = np.sqrt(area * 1e4 / (_BLOCKS_PER_WELL * max(expected, 15)))
        part = _Part(siting, grid, demand, window, block_m, reserve if left > 1 else 0)
        siting = part.design(draft, expected, polish)
        draft.ran_out |= polish.ran_out
    draft.ran_out |= clock.ran_out or len(draft.sites) < len(parts)
    return draft


@dataclass(frozen=True, eq=False)
class _Part:
    siting: Siting
    grid: Grid
    demand: Array
    window: Window
    block_m: float
    reserve_m: float

    def _controls(self, xy: Array, shares: Array, tilt: float) -> Controls:
        less = self.siting.field(xy, shares) if len(xy) else None
        return control_points(
            self.grid, self.demand, self.window, self.block_m, tilt=tilt, less=less
        )

    def design(self, draft: WellDraft, expected: float, clock: Clock) -> Siting:
        """Add this part's wells to the draft, and return the siting with them in place."""
        siting, controls = self.siting, self._controls(draft.xy, draft.shares, tilt=0.06)
        sites, pitch = controls.xy, self.block_m
        if len(controls):
            sites, pitch = siting.candidates(controls, int(_SITES_PER_WELL * max(expected, 6)))
        draft.sites.append((self.window, sites, pitch))
        if not len(sites):
            return siting
        problem = siting.problem(sites, _raised(controls, _CHOOSING), 2 * pitch, self.reserve_m)
        solution = optimise(problem, expected, clock)
        if not solution.rates.any():
            return siting

        xy, served = sites[solution.rates > 0], controls[solution.servable]
        shares = solution.rates[solution.rates > 0]
        regular = regular_grid(siting, _thinned(served), len(xy), clock)
        if regular and len(regular[0]) < len(xy):  # it must then pass all that the design did
            asked = _raised(served, _CHOOSING)
            regular = regular_grid(siting, asked, len(xy), clock, self.reserve_m)
            if regular and len(regular[0]) < len(xy):
                xy = regular[0]
                problem = siting.problem(xy, asked, 2 * pitch, self.reserve_m)
                shares = problem.least_pumping(np.arange(len(xy)))
        shares = self._rated(draft, xy, shares, controls, solution.servable)
        xy, shares = xy[shares > 0], shares[shares > 0]
        draft.regular.append((len(regular[0]), regular[1]) if regular else None)
        draft.served.append((served, len(draft.xy) + np.arange(len(xy))))
        draft.xy, draft.shares = np.vstack([draft.xy, xy]), np.append(draft.shares, shares)
        # A grid is not held to the sites, so it can go below their bound.
        draft.fewest += min(solution.fewest, len(xy))
        return siting.with_wells(siting.field(xy, shares))

    def _rated(
        self, draft: WellDraft, xy: Array, shares: Array, controls: Controls, servable: np.ndarray
    ) -> Array:
        """Return the least rates at which the chosen wells serve the cells between the controls."""
        tree, held = KDTree(controls.xy), controls[servable]
        for round_ in range(5):
            short = self._controls(np.vstack([draft.xy, xy]), np.append(draft.shares, shares), 0)
            short = short[servable[tree.query(short.xy)[1]]]
            if round_ and not len(short):
                break
            wanted = short.demand_m + self.siting.field(xy, shares).total(short.xy)
            held += Controls(short.xy, wanted, short.area_ha / 10)
            problem = self.siting.problem(
                xy, _raised(held, _RATING), 4 * self.block_m, self.reserve_m
            )
            shares = problem.least_pumping(np.arange(len(xy)))
        return shares


def _raised(controls: Controls, factor: float) -> Controls:
    return Controls(controls.xy, controls.demand_m * factor + 1e-4, controls.area_ha)


def _thinned(controls: Controls) -> Controls:
    """Keep about 1500 of the points, with the area of them all."""
    kept = controls[:: len(controls) // 1500 + 1]
    return Controls(
        kept.xy, kept.demand_m, kept.area_ha * controls.area_ha.sum() / kept.area_ha.sum()
    )


def _expected_wells(siting: Siting, demand: Array, rough: Controls) -> Array:
    """Return each point's share of a well: its demand, over the volume of one cone on wet land."""
    grid, boundaries = siting.district.terrain.grid, siting.district.pumping.boundaries
    field = siting.field(rough.xy[:: len(rough) // 60 + 1])
    radii = np.geomspace(grid.cell_m / 4, grid.cell_m * max(grid.shape), 200)
    turns = 2.4 * np.arange(len(radii))  # the golden angle spreads the points evenly
    xy = field.xy[:, None] + np.column_stack([radii * np.cos(turns), radii * np.sin(turns)])
    points, wells = xy.reshape(-1, 2), np.arange(len(field.xy))[:, None]
    wet = (grid.sample(grid.combine(np.nan_to_num, demand), points) > 0).reshape(xy.shape[:2])
    wet &= boundaries.compartments(points).reshape(wet.shape) == field.compartment[:, None]
    rings_ha = 2 * np.pi * radii**2 * np.log(radii[1] / radii[0]) / 1e4
    volumes = (field.each(wells, xy[..., 0], xy[..., 1]) * wet) @ rings_ha
    able = (siting.limit_m - rough.demand_m.mean()) / np.maximum(field.alone(), 1e-9)
    wells_each = rough.demand_m * rough.area_ha / max((volumes * able.clip(0.05, 1)).mean(), 1e-9)
    return np.minimum(wells_each, rough.area_ha)  # more than a well a hectare is no design


def _split(
    window: Window, cells: np.ndarray, wells: Array, area_ha: Array
) -> list[tuple[Window, float, float]]:
    """Halve the window until each part needs few wells; give that number and its wet area too."""
    if wells.sum() <= MOST_WELLS or not np.ptp(cells, axis=0).any():
        return [(window, min(wells.sum(), MOST_WELLS), area_ha.sum())]
    axis = int(np.ptp(cells, axis=0).argmax())
    order = np.argsort(cells[:, axis], kind="stable")
    middle = cells[order[np.searchsorted(np.cumsum(wells[order]), wells.sum() / 2)], axis]
    cut = int(max(middle, cells[:, axis].min() + 1))
    halves = slice(window[axis].start, cut), slice(cut, window[axis].stop)
    return [
        part
        for half, inside in zip(halves, (cells[:, axis] < cut, cells[:, axis] >= cut), strict=True)
        for part in _split(
            (window[0], half) if axis else (half, window[1]),
            *(each[inside] for each in (cells, wells, area_ha)),
        )
    ]
