"""Lay the pipes of many blocks at once, and choose the direction of their laterals."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np
import pandas as pd
import shapely
from scipy.ndimage import gaussian_filter1d

from geodren.inputs.settings.layout import LayoutSettings
from geodren.planning.groups import filled, total
from geodren.planning.pipes.blocks import Blocks, Ground
from geodren.planning.pipes.grades import grade_collectors, grade_laterals, lowest_mouths_m
from geodren.planning.pipes.laterals import place_laterals, reached
from geodren.planning.pipes.lattice import build_lattice
from geodren.planning.pipes.tree import route
from geodren.spatial.raster.grid import Array

_EASY_SLOPE = 0.005
_JUNCTION_M = 25  # the metres of lateral that starting and joining one more is worth
_ASKEW = 1.2  # laterals that ignore the parcel's sides must do this much better


class Network(NamedTuple):
    """Each table has `block` and `parcel`."""

    pipes: pd.DataFrame
    outlets: pd.DataFrame
    blocks: pd.DataFrame

    def only(self, blocks: pd.Index) -> "Network":
        return Network(*(table[table["block"].isin(blocks)] for table in self))

    @classmethod
    def of(cls, parts: Iterable["Network"]) -> "Network":
        return cls(*(pd.concat(tables, ignore_index=True) for tables in zip(*parts, strict=True)))


def lay(blocks: Blocks, land: Ground, limits: LayoutSettings) -> Network:
    """Lay blocks that have `angle`, `spacing_m`, `depth_m`, `barrier_m` and `rate_mm_day`."""
    lattice = build_lattice(blocks, limits.max_lateral_length_m)
    placed = place_laterals(blocks, lattice, land)
    # An interceptor is a perforated collector along the edge, which takes in water at each node.
    caught = land.intercepted_m3_day(blocks["parcel"][lattice.block], lattice.xy)
    taking = np.flatnonzero(caught)
    tree, inlets = route(blocks, lattice, land, np.r_[placed.table["node"].to_numpy(), taking])
    mouths, perforated = np.split(inlets, [len(placed.table)])
    ground = filled(land.ground_m(tree.xy), blocks.plane_m(tree.block, tree.xy))
    areas, drained_m2 = reached(blocks, lattice, placed.table, land)
    flow = blocks["rate_mm_day"][placed.table["block"]] / 1000 * drained_m2
    carried = tree.downstream(np.add, total(inlets, np.r_[flow, caught[taking]], len(tree.xy)))
    lowest = lowest_mouths_m(tree, ground, carried, limits)[mouths]
    laterals = grade_laterals(blocks, placed, lattice.frame, flow, lowest, limits)
    level = ground[perforated] - blocks["depth_m"][tree.block[perforated]]
    entering = pd.DataFrame({"kind": "interceptor", "invert_end_m": level, "diameter_mm": 0.0})
    entering = pd.concat([laterals[list(entering)], entering])
    collectors, outlets = grade_collectors(tree, ground, carried, inlets, entering, limits)
    pipes = pd.concat([laterals, collectors], ignore_index=True)
    pipes["deep"] = pipes["max_depth_m"] > limits.max_trench_depth_m + 0.005
    pipes["diameter_mm"] = pipes["diameter_mm"].replace(np.inf, np.nan)
    areas["block"] = np.arange(len(blocks))
    return Network(
        *(
            table.assign(
                parcel=blocks["parcel"][table["block"]], block=blocks.table.index[table["block"]]
            )
            for table in (pipes, outlets, areas)
        )
    )


def lay_best(blocks: Blocks, land: Ground, limits: LayoutSettings) -> tuple[Blocks, Network]:
    """Try the laterals along the block, across it and by its slope; return the best `angle`."""
    angles = _angles(blocks)
    tried = [lay(blocks.having(angle=angle), land, limits) for angle in angles]
    effort = np.array([_effort(blocks, network) for network in tried]) * [[1], [1], [_ASKEW]]
    chosen = effort.argmin(axis=0)
    network = Network.of(each.only(blocks.table.index[chosen == i]) for i, each in enumerate(tried))
    return blocks.having(angle=np.choose(chosen, angles)), network


def _angles(blocks: Blocks) -> list[Array]:
    # The direction that most of the outline follows or crosses squarely: sides vote by length,
    # and taking four times their angle makes those at right angles agree.
    xy, block = shapely.get_coordinates(
        shapely.get_exterior_ring(blocks["shape"]), return_index=True
    )
    same = np.flatnonzero(block[:-1] == block[1:])
    sides, block = (xy[same + 1] - xy[same]) @ (1, 1j), block[same]
    votes = np.zeros((len(blocks), 360))
    degree = (np.angle(sides, deg=True) % 90 * 4).astype(int) % 360
    np.add.at(votes, (block, degree), abs(sides))
    votes = gaussian_filter1d(votes, 4, axis=1, mode="wrap")
    near = abs((degree - votes.argmax(axis=1)[block] + 180) % 360 - 180) <= 8
    mean = np.zeros(len(blocks), complex)
    np.add.at(mean, block[near], (abs(sides) * np.exp(4j * np.angle(sides)))[near])
    square = np.angle(mean) / 4
    # Straight down a gentle slope, and obliquely across a steep one.
    rise = blocks["rise_x"] + 1j * blocks["rise_y"]
    by_slope = np.angle(rise) + np.arccos(_EASY_SLOPE / np.maximum(abs(rise), _EASY_SLOPE))
    return [square, square + np.pi / 2, by_slope]


def _effort(blocks: Blocks, network: Network) -> Array:
    """Weigh a layout in metres of lateral, without prices, so that prices never move a pipe."""
    pipes, areas = network.pipes, network.blocks
    lateral, design = pipes["kind"] == "lateral", blocks.table["depth_m"][pipes["block"]].to_numpy()
    # A lateral that strays from its depth is fighting the ground.
    astray = np.maximum(pipes["max_depth_m"] - design, 0) + 3 * np.maximum(
        design - pipes["min_depth_m"], 0
    )
    weight = np.where(lateral, 1 + astray / 2, 0.5 + pipes["mean_depth_m"] / design)
    weight += 3 * pipes["deep"] + np.where(lateral, 1, 0.2) * pipes["steep"]
    laid = (pipes["length_m"] * weight + _JUNCTION_M * lateral).groupby(pipes["block"]).sum()
    missed_m = (areas["wet_m2"] - areas["reached_m2"]).to_numpy() / blocks["spacing_m"]
    return laid.reindex(blocks.table.index, fill_value=0).to_numpy() + 5 * missed_m
