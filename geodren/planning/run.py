"""Run the steps of a plan in order."""

from dataclasses import dataclass
from pathlib import Path

from geodren._language import _
from geodren.inputs.district import read_district
from geodren.planning.additions import Additions
from geodren.planning.design import Design, Progress, design_drains
from geodren.planning.discharge import follow_regime
from geodren.planning.groundwater.movement import Flow, seepage_mm_day, trace_flow
from geodren.planning.groundwater.terrain_error import TerrainError, measure_terrain_error
from geodren.planning.history import Seasons, follow_seasons
from geodren.planning.need.probability import Odds, weigh_odds
from geodren.planning.pipes import plan_layout
from geodren.planning.pumping import plan_pumping
from geodren.remarks import Remarks
from geodren.runtime.storage import release_memory
from geodren.spatial.raster.grid import Array


@dataclass(frozen=True, eq=False)
class Findings(Design):
    """What each step found."""

    remarks: Remarks
    terrain_error: TerrainError
    odds: Odds
    seasons: Seasons
    flow: Flow
    seepage_mm_day: Array | None
    additions: tuple[Additions, ...]


def run_steps(path: Path, progress: Progress) -> Findings:
    remarks = Remarks()
    progress(_("Reading the layers"))
    district = read_district(path, remarks)
    terrain_error = measure_terrain_error(district, remarks)

    design = design_drains(district, progress, remarks)
    water_table, need, spacing = design.water_table, design.need, design.spacing

    progress(_("Following the groundwater"))
    odds = weigh_odds(district, water_table, terrain_error, need, remarks)
    seasons = follow_seasons(district, water_table, need, spacing, remarks)
    flow = trace_flow(district, water_table, remarks)
    seepage = seepage_mm_day(district, water_table, design.piezometric, remarks)
    regime = follow_regime(design, remarks)

    progress(_("Weighing the pumped wells"))
    rates = spacing.parcels[["drainage_rate_mm_day"]]
    pumped = plan_pumping(district, water_table, design.piezometric, need, rates, remarks)

    progress(_("Laying out the pipes"))
    release_memory()
    layout = plan_layout(district, need, spacing, pumped.zone_wells, remarks)
    release_memory()

    return Findings(
        **vars(design),
        remarks=remarks,
        terrain_error=terrain_error,
        odds=odds,
        seasons=seasons,
        flow=flow,
        seepage_mm_day=seepage,
        additions=(regime, *pumped.additions, layout),
    )
