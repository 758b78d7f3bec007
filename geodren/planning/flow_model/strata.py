"""The soil and the aquifer under each cell."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
import shapely
from scipy.spatial import KDTree

from geodren._language import _
from geodren.catalogue.fields import SOIL_FIELDS
from geodren.inputs.district import District
from geodren.planning.flow_model.domain import Domain
from geodren.remarks import Remarks
from geodren.spatial.raster.grid import Array

_THINNEST_M = 0.25  # saturated, so that a cell mapped as dry still passes a little water
_USUAL_POROSITY, _USUAL_STORATIVITY, _USUAL_TRANSMISSIVITY_M2_DAY = 0.05, 5e-4, 300.0
_EVAPORATION_SCALE_M = 0.8


@dataclass(frozen=True, eq=False)
class LeakyAquifer:
    transmissivity_m2_day: Array
    resistance_days: Array
    storativity: Array
    stated_transmissivity: bool


@dataclass(frozen=True, eq=False)
class Strata:
    """By cell. The first layer's transmissivity is that under today's water table."""

    head_m: Array
    ground_m: Array
    """As evaporation feels it: the hollows of a cell count for more than its rises."""
    transmissivity_m2_day: Array
    conductivity_m_day: Array
    """At the water table, so the transmissivity that is lost as it falls by a metre."""
    soil_conductivity_m_day: Array
    porosity: Array
    aquifer: LeakyAquifer | None

    def lowered_m2_day(self, lowering_m: Array | float) -> Array:
        """Return the first layer's transmissivity after the water table has fallen."""
        least = np.minimum(self.transmissivity_m2_day, _THINNEST_M * self.conductivity_m_day)
        return np.maximum(self.transmissivity_m2_day - self.conductivity_m_day * lowering_m, least)


def read_strata(district: District, domain: Domain, remarks: Remarks) -> Strata | None:
    """Return None if no soil under the model has a conductivity and a barrier."""
    depth, soil = domain.probes["depth_m"].to_numpy(), _soils(district, domain)
    upper, barrier = soil["k_m_day"].to_numpy(), soil["barrier_depth_m"].to_numpy()
    lower = soil["k_lower_m_day"].fillna(soil["k_m_day"]).to_numpy()
    interface = np.fmin(soil["layer_depth_m"].to_numpy(), barrier)
    table = np.minimum(np.maximum(depth, 0), barrier - _THINNEST_M)
    transmissivity = upper * np.maximum(interface - table, 0)
    transmissivity += lower * (barrier - np.maximum(interface, table))
    if not (known := transmissivity > 0).any():
        return None
    if (share := 1 - known.mean()) > 0.05:
        remarks.assume(
            _(
                "In the flow model, the {share:.0%} of the land that has no soil data takes the "
                "nearest soil's.",
                share=share,
            )
        )

    def typical(values: Array) -> Array:
        """Return each cell's geometric mean, which is what a patchwork of soils conducts."""
        logs = np.log(np.where(known & (values > 0), values, np.nan))
        return np.exp(_filled(domain, domain.by_cell(logs)))

    t, k = typical(transmissivity), typical(np.where(table < interface, upper, lower))
    porosity = soil["drainable_porosity"].where(soil["drainable_porosity"] > 0)
    pores = typical(porosity.fillna(_USUAL_POROSITY).to_numpy())
    stated, soil_k = district.pumping.aquifer, k
    if stated.phreatic and stated.transmissivity_m2_day:  # the soil is the top of that aquifer
        t = np.maximum(t, _property(district, domain, "transmissivity_m2_day"))
        k = t / stated.thickness_m if stated.thickness_m else k

    head = domain.by_cell(domain.probes["head_m"].to_numpy())
    # Measured from each cell's shallowest probe, or the exponential of a deep table would vanish.
    least = domain.probes.groupby("cell")["depth_m"].min().to_numpy()
    wetness = np.exp((least[domain.probes["cell"]] - depth) / _EVAPORATION_SCALE_M)
    ground = head + least - _EVAPORATION_SCALE_M * np.log(domain.by_cell(wetness))
    return Strata(head, ground, t, k, soil_k, pores, _aquifer(district, domain))


def _soils(district: District, domain: Domain) -> pd.DataFrame:
    """Return the soil at each probe."""
    soils, lattice = district.soils, domain.lattice
    if soils is None:
        return pd.DataFrame(np.nan, domain.probes.index, SOIL_FIELDS)
    row = lattice.burn(soils.geometry, range(len(soils)), -1)[lattice.cells(domain.xy)]
    needed = ["k_m_day", "k_lower_m_day", "layer_depth_m", "barrier_depth_m", "drainable_porosity"]
    return soils[needed].astype(float).reset_index(drop=True).reindex(row.astype(int))


def _filled(domain: Domain, values: Array) -> Array:
    gaps, xy = np.isnan(values), domain.mesh.xy
    if gaps.any() and not gaps.all():
        values[gaps] = values[~gaps][KDTree(xy[~gaps]).query(xy[gaps])[1]]
    return values


def _property(district: District, domain: Domain, name: str, usual: float = np.nan) -> Array:
    """Return a property of the aquifer: from its map, else its number, else the usual value."""
    values = np.full(domain.mesh.size, np.nan)
    if (cells := district.pumping.maps.get(name)) is not None:
        values = _filled(domain, district.terrain.grid.sample(cells, domain.mesh.xy))
    return np.nan_to_num(values, nan=getattr(district.pumping.aquifer, name) or usual)


def _aquifer(district: District, domain: Domain) -> LeakyAquifer | None:
    """Return the second layer. A sealed aquifer does nothing to the water table, and gets none."""
    stated = district.pumping.aquifer
    if not stated.resistance_days:
        return None
    return LeakyAquifer(
        _property(district, domain, "transmissivity_m2_day", _USUAL_TRANSMISSIVITY_M2_DAY),
        _property(district, domain, "resistance_days"),
        _property(district, domain, "storativity", _USUAL_STORATIVITY),
        bool(stated.transmissivity_m2_day),
    )


def open_faces(district: District, domain: Domain) -> np.ndarray:
    """Tell which inner faces of the pumped layer no barrier cuts."""
    mesh = domain.mesh
    passing = np.ones(mesh.pairs.shape[1], bool)
    barriers = [e.mapped for e in district.pumping.boundaries.lines if e.kind == "barrier"]
    if barriers and (district.pumping.aquifer.resistance_days or district.pumping.aquifer.phreatic):
        links = shapely.linestrings(mesh.xy[mesh.pairs.T])
        passing[shapely.STRtree(links).query(barriers, predicate="intersects")[1]] = False
    return passing
