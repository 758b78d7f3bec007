"""The planned drains, put into the flow model."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from geodren.inputs.district import District
from geodren.planning.drain_formulas.capacity import drainage_resistance
from geodren.planning.flow_model import FlowModel
from geodren.planning.flow_model.domain import Domain
from geodren.planning.flow_model.works import CalibratedModel, Simulation
from geodren.planning.forecast.strips import Strips, lay_strips
from geodren.planning.groundwater import Groundwater
from geodren.planning.need import Need
from geodren.planning.pipes import Pipes
from geodren.planning.spacing import Spacing
from geodren.planning.step import Findings
from geodren.spatial.flow.system import Exchange
from geodren.spatial.raster.grid import Array, Mask


@dataclass(frozen=True, eq=False)
class PlannedDrains:
    calibrated: CalibratedModel
    strips: Strips
    exchange: Exchange
    parcel: np.ndarray
    """The owner of each element of `exchange`."""

    @classmethod
    def of(cls, district: District, earlier: Findings) -> "PlannedDrains":
        calibrated, spacing = earlier[FlowModel].calibrated, earlier[Spacing]
        domain = calibrated.model.domain
        strips = lay_strips(district, domain, spacing, earlier[Pipes])
        patches = strips.patches.assign(parcel=strips.parcel[strips.patches["lateral"]])
        patches = pd.concat([patches, _ditches(district, domain, spacing, earlier[Need])])
        xy = patches[["x", "y"]].to_numpy(float)
        mapped = district.terrain.grid.sample(earlier[Groundwater].water_table.head_m, xy)
        conductance = patches["conductance_m2_day"]
        patches = patches.assign(
            cell=domain.mesh.locate(xy), flow=conductance * (mapped - patches["level_m"])
        )
        patches = patches[(patches["cell"] >= 0) & (conductance > 0) & np.isfinite(mapped)]
        sums = patches.groupby(["parcel", "cell"], as_index=False)[["conductance_m2_day", "flow"]]
        parcel, cell, conductance, flow = sums.sum().to_numpy(float).T
        exchange = calibrated.drains(cell.astype(int), conductance, flow / conductance)
        return cls(calibrated, strips, exchange, parcel.astype(int))

    def simulate(self, built: Mask | None = None, like: Simulation | None = None) -> Simulation:
        """Run the model with the drains of all the parcels, or of those that are `built`."""
        drains = self.exchange if built is None else self.exchange.scaled(built[self.parcel])
        return self.calibrated.simulate({"new_drains": drains}, like)

    def flows_m3_day(self, drained: Simulation, count: int) -> Array:
        """Return what each parcel's drains take, by step, if all of them are built."""
        flows = self.exchange.flows_m3_day(drained.heads_m)
        return np.array([np.bincount(self.parcel, each, count) for each in flows], float)


def _ditches(district: District, domain: Domain, spacing: Spacing, need: Need) -> pd.DataFrame:
    """Return the open ditches, which are not drawn, as spread over their parcels' wet land."""
    dug = district.parcels["ditch_bottom_width_m"].notna() & need.drainable
    dug &= spacing.parcels["design_spacing_m"].notna() & (
        spacing.parcels["meets_criterion"] != "yes"
    )
    units = spacing.units[dug.to_numpy()[spacing.units["parcel"].to_numpy(int)]]
    soils = drainage_resistance(
        units, spacing.parcels["design_spacing_m"][units["parcel"]].to_numpy()
    )
    wet = domain.probes[domain.probes["wet"] & domain.probes["unit"].isin(units.index)]
    return wet[["x", "y", "parcel"]].assign(
        level_m=wet["head_m"] + wet["depth_m"] - units["drain_depth_m"][wet["unit"]].to_numpy(),
        conductance_m2_day=wet["area_m2"] / soils["resistance_days"][wet["unit"]].to_numpy(),
    )
