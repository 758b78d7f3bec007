"""The kinds of invented district: one for each cause of wetness, and one with seasons."""

from dataclasses import dataclass
from typing import NamedTuple

from .modflow import Aquifer


class Series(NamedTuple):
    series: str
    k_m_day: float
    barrier_depth_m: float
    drainable_porosity: float
    layer_depth_m: float | None = None
    k_lower_m_day: float | None = None


LOAMS = (
    Series("silt loam", 0.6, 6.0, 0.06),
    Series("sandy loam", 1.4, 7.0, 0.10),
    Series("loam over sand", 0.8, 7.0, 0.08, 3.0, 3.0),
)
SANDS = (
    Series("loamy sand", 3.5, 10.0, 0.14),
    Series("sand", 5.0, 10.0, 0.18),
    Series("sandy loam over gravel", 1.8, 9.0, 0.11, 3.2, 6.0),
)
# Each crop's use of water in its peak month, in mm/day, and its first and last irrigated months
# where there are seasons.
CROPS = {"alfalfa": (6.0, 3, 10), "maize": (5.0, 4, 9), "vegetables": (3.5, 4, 10)}


@dataclass(frozen=True)
class Kind:
    """The land falls to a river in the south. Edges that are not named pass no water."""

    percolation: float  # as a share of the crop's use
    evaporation_mm_day: float = 3.5  # from a water table at the surface, in the peak month
    soils: tuple[Series, ...] = LOAMS
    hill_inflow_m2_day: float = 0.0  # across the northern edge
    canals: bool = False
    aquifer: Aquifer | None = None
    # The edge beyond which the aquifer goes on, and its head far off, above that edge's ground.
    far_head: tuple[str, float] | None = None
    pumps_m3_day: tuple[float, ...] = ()
    proposes_wells: bool = False
    seasons: bool = False


KINDS = {
    "plain": Kind(0.29),
    "hill": Kind(0.12, 3.0, SANDS, hill_inflow_m2_day=1.3),
    "canal": Kind(0.15, 3.0, SANDS, canals=True),
    "artesian": Kind(0.10, aquifer=Aquifer(900, 500), far_head=("north", 5.2)),
    "pumped": Kind(0.45, aquifer=Aquifer(500, 600), pumps_m3_day=(900, 700, 600)),
    "leaky": Kind(0.42, aquifer=Aquifer(700, 400), far_head=("south", -3.8), proposes_wells=True),
    "seasons": Kind(0.35, 4.0, seasons=True),
}
