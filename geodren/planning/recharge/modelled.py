"""What reaches each parcel once the wet land is held at its target, by the flow model."""

import numpy as np
import pandas as pd

from geodren.inputs.district import District
from geodren.planning.flow_model.works import CalibratedModel, Simulation
from geodren.planning.land import Land
from geodren.planning.need import Need
from geodren.planning.recharge.inflow import Inflow, spread_canal_losses
from geodren.planning.recharge.interception import inflow_edges
from geodren.spatial.raster.grid import Array

_MEAN_HEAD = 0.8  # between two drains, as a share of the midway head
_IDEAL_DAYS = 5.0  # the resistance of drains that hold their level whatever the flow


def modelled_inflow(
    district: District, land: Land, need: Need, calibrated: CalibratedModel
) -> Inflow:
    """Return the parts in each parcel's peak month: under its wet land, if it is to be drained."""
    drained, count = _held_at_target(district, need, calibrated), len(district.parcels)
    domain = calibrated.model.domain
    mesh, probes = domain.mesh, domain.probes[domain.probes["parcel"] >= 0]
    probes = probes[probes["wet"] | ~need.drainable[probes["parcel"]]]
    cell, owner, area = (probes[name].to_numpy() for name in ("cell", "parcel", "area_m2"))
    whole = np.bincount(owner, area, count)

    def by_parcel(m3_day: Array, over_m2: Array | float = mesh.cell_m2) -> Array:
        """Return mm/day by step and parcel."""
        sums = [np.bincount(owner, area / over_m2 * each[cell], count) for each in m3_day]
        return 1000 * np.array(sums) / np.where(whole > 0, whole, np.nan)

    def part(*names: str) -> Array:
        return by_parcel(np.sum([drained.inflows_m3_day(name) for name in names], axis=0))

    # The drains of a cell that is partly wet take its water from that part.
    wet_m2 = np.bincount(cell, area * probes["wet"], mesh.size)[cell]
    taken = by_parcel(
        -drained.inflows_m3_day("new_drains"),
        np.where(probes["wet"], np.maximum(wet_m2, area.max()), np.inf),
    )
    evaporated = -part("evaporation")
    gross = taken + evaporated - part("existing_drains", "overflow")
    upward = by_parcel(drained.upward_m3_day) + part("natural_drainage")
    released = by_parcel(drained.system.released_m3_day(drained.heads_m))
    sideways = gross - part("recharge") - upward - released
    peak = np.nan_to_num(gross).argmax(axis=0), np.arange(count)

    today, held = (
        _losses_m2_day(district, calibrated, each) for each in (calibrated.today, drained)
    )
    canal = np.full(count, np.nan)
    if held is not None:  # a canal's water arrives sideways too, and is told apart by nearness
        near = spread_canal_losses(district, land, need, held)[0]
        canal = np.minimum(near, np.maximum(sideways[peak], 0))
    # Evaporation is credited against groundwater only. Percolation must leave, to carry its salt.
    credit = np.minimum(evaporated[peak], np.maximum(sideways[peak], 0))
    leaks = bool(calibrated.model.strata.aquifer)
    stated = district.parcels["natural_drainage_mm_day"]
    parcels = pd.DataFrame(
        {
            "canal_mm_day": canal,
            "lateral_inflow_mm_day": sideways[peak] - np.nan_to_num(canal),
            "seepage_mm_day": np.maximum(upward[peak], 0) if leaks else np.nan,
            "natural_drainage_mm_day": np.fmin(stated, np.maximum(-upward[peak], 0))
            if leaks
            else stated,
            "evaporation_mm_day": credit,
        }
    )
    needed = np.where(need.drainable, gross[peak] - credit, 0)
    derived = district.parcels["drainage_rate_mm_day"].isna().to_numpy() & (needed > 0)
    derived &= district.parcels["existing_spacing_m"].isna().to_numpy()
    share = (sideways[peak] - credit) / np.where(derived, needed, np.nan)
    edges = inflow_edges(district, need, calibrated, drained, held, share)
    return Inflow(parcels, parcels, today, needed, edges)


def _held_at_target(district: District, need: Need, calibrated: CalibratedModel) -> Simulation:
    wet = calibrated.model.domain.probes.query("wet")
    target, drain = need.parcel_target_m, district.parcels["drain_depth_m"].to_numpy()
    held_m = np.maximum(target, drain - _MEAN_HEAD * (drain - target))
    above = held_m[wet["parcel"]] - wet["depth_m"]
    sums = (
        pd.DataFrame({"m2": wet["area_m2"], "m3": wet["area_m2"] * above})
        .groupby(wet["cell"])
        .sum()
    )
    drains = calibrated.drains(
        sums.index.to_numpy(),
        sums["m2"].to_numpy() / _IDEAL_DAYS,
        (sums["m3"] / sums["m2"]).to_numpy(),
    )
    return calibrated.simulate({"new_drains": drains})


def _losses_m2_day(
    district: District, calibrated: CalibratedModel, simulation: Simulation
) -> Array | None:
    """Return each canal's mean loss: as stated, else as modelled. It is NaN for other waterways."""
    ways = district.waterways
    if ways is None or not (ways["kind"] == "canal").any():
        return None
    modelled = calibrated.model.channels.canal_losses_m2_day(
        calibrated.fit.values(), simulation.heads_m
    )
    stated = ways["loss_m2_day"].where(ways["kind"] == "canal").to_numpy(float)
    return np.where(np.isnan(stated), modelled.reindex(range(len(ways))), stated)
