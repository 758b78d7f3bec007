"""New wells in the district's flow model, once they have pumped for years."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.special import ndtri

from geodren.planning.flow_model.works import CalibratedModel, Simulation
from geodren.planning.pumping.interference import Interference
from geodren.spatial.flow.mesh import FlowMesh
from geodren.spatial.flow.solver import NotConverged
from geodren.spatial.flow.system import FixedFlow, Term
from geodren.spatial.raster.grid import Array

_PEACEMAN = 0.1985  # of a cell's side: the radius at which a well in its centre has the cell's head
_MOST_HALVINGS = 3


@dataclass(frozen=True)
class WaterSupply:
    """Yearly means over the model's land. Rivers and the model's edges count for nothing."""

    recharge_m3_day: float
    canal_loss_m3_day: float
    taken_m3_day: float
    """By the existing wells, and by a stated natural drainage."""
    sure_fraction: float
    """The fitted recharge's 10th percentile over its best estimate."""

    @property
    def limit_m3_day(self) -> float:
        received = self.sure_fraction * (self.recharge_m3_day + self.canal_loss_m3_day)
        return max(received - self.taken_m3_day, 0.0)


@dataclass(frozen=True, eq=False)
class LongRun:
    calibrated: CalibratedModel
    existing: Interference | None
    running_when_read: bool

    @property
    def mesh(self) -> FlowMesh:
        return self.calibrated.model.domain.mesh

    @cached_property
    def before(self) -> Simulation:
        """The district with its existing wells running, and no new ones."""
        return self.calibrated.simulate(self._restarted) if self._restarted else self._today

    @cached_property
    def supply(self) -> WaterSupply:
        model, fit = self.calibrated.model, self.calibrated.fit

        def mean(part: str) -> Array:
            return self._today.inflows_m3_day(part).mean(axis=0)

        inside, outside = (each.mean(axis=0).sum() for each in model.recharge_m3_day)
        outside *= fit.values()["outside_recharge_factor"]
        shares = {
            "recharge_factor": 1,
            "outside_recharge_factor": outside / (inside + outside or 1),
        }
        slope = np.array(
            [
                shares[name] * np.log(p.spread) if name in shares else 0
                for name, p in fit.priors.items()
            ]
        )
        pumped = -mean("wells").sum()
        if self.existing:  # the model lacks those that were off, or that have no stated rate
            within = self.mesh.locate(self.existing.field.xy) >= 0
            pumped = max(pumped, self.existing.mean_rates_m3_day[within].sum())
        return WaterSupply(
            float(mean("recharge").sum()),
            float(np.maximum(mean("canals"), 0).sum()),
            float(pumped - mean("natural_drainage").sum()),
            float(np.exp(ndtri(0.1) * np.sqrt(slope @ fit.covariance @ slope))),
        )

    @cached_property
    def transmissivity_m2_day(self) -> Array:
        """Of the pumped layer, as fitted."""
        strata, values = self.calibrated.model.strata, self.calibrated.fit.values()
        if strata.aquifer:
            return values["transmissivity_factor"] * strata.aquifer.transmissivity_m2_day
        return values["conductivity_factor"] * strata.transmissivity_m2_day

    def withdrawal_m3_day(self, xy: Array, rates_m3_day: Array) -> Array:
        """Return what wells take from each cell of every layer."""
        return -self.calibrated.model.pumping(xy, rates_m3_day).inflow_m3_day

    def pump(self, xy: Array, rates_m3_day: Array, like: Simulation) -> tuple[Simulation, Array]:
        """Return the simulation and its rates, which are cut if they leave it with no solution."""
        for _halving in range(_MOST_HALVINGS):
            try:
                return self._simulate(xy, rates_m3_day, like), rates_m3_day
            except NotConverged:
                rates_m3_day = rates_m3_day / 2
        return self._simulate(xy, rates_m3_day, like), rates_m3_day

    def drawdown_m(self, pumped: Simulation) -> Array:
        """Return what the new wells do to the pumped layer, by step and cell."""
        return (self.before.heads_m - pumped.heads_m)[:, -self.mesh.size :]

    def cone_m_per_m3_day(self, xy: Array, radius_m: float) -> Array:
        """Return how much deeper each well stands than the cells round it, for a unit rate.

        It is Thiem's formula, from Peaceman's (1978) radius. That radius is wider for a well that
        is shared among four cells, by the square lattice's own resistances of 1/4 and 1/π.
        """
        grid = self.mesh.grid
        place = ((xy - (grid.west, grid.north)) / grid.cell_m - 0.5) % 1
        east, north = (2 * place * (1 - place)).T
        shared = (east + north - 2 * east * north) / 4 + east * north / np.pi
        within = np.log(_PEACEMAN * grid.cell_m / radius_m) / (2 * np.pi) + shared
        return np.maximum(within, 0) / (self.mesh.interpolation(xy) @ self.transmissivity_m2_day)

    @cached_property
    def _today(self) -> Simulation:
        return self.calibrated.today

    @cached_property
    def _restarted(self) -> dict[str, Term]:
        if self.existing is None or self.running_when_read:
            return {}
        xy, rates = self.existing.field.xy, self.existing.mean_rates_m3_day
        return {"wells": self.calibrated.model.pumping(xy, rates)}

    def _simulate(self, xy: Array, rates_m3_day: Array, like: Simulation) -> Simulation:
        wells = FixedFlow(-self.withdrawal_m3_day(xy, rates_m3_day))
        return self.calibrated.simulate({**self._restarted, "proposed_wells": wells}, like)
