"""Which stretches of the rows get a lateral, which way it runs, and the ground above it."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from geodren.planning.groups import best, filled, greatest, ratio, spread, total, trend
from geodren.planning.pipes.blocks import Blocks, Ground
from geodren.planning.pipes.lattice import SLACK, PipeLattice
from geodren.spatial.raster.grid import Array, Mask

_STATION_M = 20.0
_GAP_M = 3.0  # between a lateral's closed end and the next collector's line
_SHORTEST_M = 5.0
_WORTH = 0.15  # the wet share of its strip from which a lateral is worth extending
_LEVEL_M = 0.08  # a rise from end to end that the terrain cannot tell from none


@dataclass(frozen=True, eq=False)
class Laterals:
    table: pd.DataFrame
    """`block`, `row`, `v`, `node` (the mouth), `mouth` and `head` (their u), `length_m`, `strip_m2`
    (its wet strip, were the block a rectangle), and the ground's least-squares line: `ground_m` at
    the mouth, and its `rise` towards the head."""
    stations: pd.DataFrame
    """`lateral`, `distance_m` from the mouth, and `ground_m`."""


def place_laterals(blocks: Blocks, lattice: PipeLattice, land: Ground) -> Laterals:
    pieces = lattice.pieces[lattice.pieces["high"] - lattice.pieces["low"] > _SHORTEST_M + _GAP_M]
    block, low, high, v = (pieces[name].to_numpy() for name in ("block", "low", "high", "v"))
    count, span = len(pieces), high - low
    stations = np.maximum(np.ceil(span / _STATION_M), 3).astype(int)
    piece, nth = spread(stations)
    step, on = (span / stations)[piece], block[piece]
    distance = (nth + 0.5) * step
    xy = lattice.frame.world(on, low[piece] + distance, v[piece])
    ground = _despiked(filled(land.elevation_m(xy), blocks.plane_m(on, xy)), piece)
    across = lattice.frame.along[on][:, ::-1] * (-1, 1)
    half = blocks["spacing_m"][block] / 2
    left, right = np.clip([v - half, v + half], *lattice.sides[:, block]) - v
    asides = (2 / 3 * left[piece, None], 0, 2 / 3 * right[piece, None])
    target = blocks["target_m"][on]
    # An interceptor drains the land beside it as a lateral would.
    wet = np.mean(
        [
            (land.depth_to_water_m(at) < target)
            & ~land.near_interceptor(blocks["parcel"][on], at, half[piece])
            for at in (xy + aside * across for aside in asides)
        ],
        axis=0,
    )

    rise = trend(piece, distance, ground, count)[1]
    turned = _turned(pieces, rise * span, total(piece, wet * step, count))
    order = np.arange(len(piece)) + np.where(turned[piece], stations[piece] - 1 - 2 * nth, 0)
    ground, wet = ground[order], wet[order]  # now each piece runs from its mouth

    # A lateral ends where going on would cross much dry land for little wet.
    gain = np.cumsum(wet - _WORTH)
    gain -= np.append(0, gain)[np.cumsum(stations) - stations][piece]
    last = best(piece, gain.round(6), count)
    length = np.minimum((nth[last] + 1) * step[last], span - _GAP_M)
    useful = gain[last] > 0
    longest = greatest(block[useful], length[useful], len(blocks))
    shortest = np.maximum(np.minimum(blocks["spacing_m"], longest) / 2, _SHORTEST_M)
    kept = useful & (length >= shortest[block])

    mouth = np.where(turned, high, low)
    table = pieces[["block", "row", "v"]].assign(
        node=np.where(turned, pieces["high_node"], pieces["low_node"]),
        mouth=mouth,
        head=mouth + np.where(turned, -length, length),
        length_m=length,
        strip_m2=(right - left) * total(piece, wet * step * (nth <= nth[last][piece]), count),
    )
    used = kept[piece] & (nth <= np.maximum(nth[last], 2)[piece])
    lateral = (np.cumsum(kept) - 1)[piece[used]]
    at_mouth, rise = trend(lateral, distance[used], ground[used], kept.sum())
    above = pd.DataFrame({"lateral": lateral, "distance_m": distance[used]})
    return Laterals(
        table[kept].assign(ground_m=at_mouth, rise=rise).reset_index(drop=True),
        above.assign(ground_m=ground[used])[(nth <= nth[last][piece])[used]],
    )


def _despiked(ground: Array, piece: np.ndarray) -> Array:
    """Return a running median of three. A piece's ends lean on the trend of their neighbours."""
    before, after = np.roll(ground, 1), np.roll(ground, -1)
    first, last = np.diff(piece, prepend=-1) != 0, np.diff(piece, append=-1) != 0
    before[first] = (3 * after - 2 * np.roll(ground, -2))[first]
    after[last] = (3 * before - 2 * np.roll(ground, 2))[last]
    return np.clip(ground, np.minimum(before, after), np.maximum(before, after))


def _turned(pieces: pd.DataFrame, rise_m: Array, weight: Array) -> Mask:
    """Tell which pieces drain towards their high u. Those of a tier all run the same way.

    That is downhill. Level tiers pair up to share a collector, or else run towards the outlet.
    """
    tier = pieces.groupby(["block", "tier"]).ngroup().to_numpy()
    mean = ratio(total(tier, rise_m * weight, 0), total(tier, weight, 0))[tier]
    pairs = ((pieces["tier"] % 2 == 0) & (pieces["tier"] + 1 < pieces["tiers"])).to_numpy()
    return np.where(abs(mean) < _LEVEL_M, pairs, mean < 0)


def reached(
    blocks: Blocks, lattice: PipeLattice, laterals: pd.DataFrame, land: Ground
) -> tuple[pd.DataFrame, Array]:
    """Return what is within half a spacing of the laterals or an interceptor.

    That is each block's `reached_m2` of its `wet_m2`, with their `lowering_m3`, and each lateral's
    part of that land.
    """
    probes = blocks.probes[blocks.probes["excess_m"] > 0]
    block = blocks.table.index.get_indexer(probes["block"])
    xy = probes[["x", "y"]].to_numpy()
    lateral = _draining(lattice, laterals, block, xy)
    area, near = probes["area_m2"].to_numpy(), lateral >= 0
    served = near | land.near_interceptor(
        probes["parcel"].to_numpy(), xy, blocks["spacing_m"][block] / 2
    )
    parts = {"wet_m2": area, "reached_m2": area * served}
    parts["lowering_m3"] = area * served * probes["excess_m"].to_numpy()
    sums = {name: total(block, each, len(blocks)) for name, each in parts.items()}

    # One lateral has too few probes to measure by. They only correct a strip that is plainly off.
    on = laterals["block"].to_numpy()
    count = np.bincount(lateral[near], minlength=len(on))
    doubt, probe_m2 = 1 + np.sqrt(count) / 2, greatest(block, area, len(blocks))[on]
    strip = np.clip(laterals["strip_m2"].to_numpy() / probe_m2, count - doubt, count + doubt)
    drained_m2 = total(block, area * near, len(blocks))
    return pd.DataFrame(sums), drained_m2[on] * strip / total(on, strip, len(blocks))[on]


def _draining(
    lattice: PipeLattice, laterals: pd.DataFrame, block: np.ndarray, xy: Array
) -> np.ndarray:
    """Return the lateral that drains each point of those blocks, or −1."""
    if laterals.empty:
        return np.full(len(xy), -1)
    rows, (u, v) = lattice.rows, lattice.frame.local(block, xy)
    place = (v - rows.first[block]) / rows.step[block]
    row = np.clip(place.round(), 0, np.maximum(rows.size - 1, 0)[block])
    u += lattice.frame.skew[block] * (place - row) * rows.step[block]  # straight across to the row

    # Lay all rows end to end, and find the nearest lateral along that one line.
    on, ends = laterals["block"].to_numpy(), np.sort(laterals[["mouth", "head"]].to_numpy())
    first_row = np.cumsum(rows.size + 1) - rows.size
    stride = 4 * (max(abs(u).max(), abs(ends).max()) + rows.step.max())
    ends += (first_row[on] + laterals["row"].to_numpy())[:, None] * stride
    position, order = (first_row[block] + row) * stride + u, np.argsort(ends[:, 0])
    nearest = order[np.searchsorted((ends[order[:-1], 1] + ends[order[1:], 0]) / 2, position)]
    beyond = np.maximum(ends[nearest, 0] - position, position - ends[nearest, 1])
    near = (beyond <= rows.step[block] / 2) & (abs(place - row) <= 0.5 + SLACK)
    return np.where(near, nearest, -1)
