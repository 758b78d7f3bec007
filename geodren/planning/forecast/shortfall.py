"""How far each parcel's drains fall short of its target, midway between them."""

import numpy as np
import pandas as pd

from geodren.inputs.district import District
from geodren.planning.flow_model.works import Simulation
from geodren.planning.forecast.drains import PlannedDrains
from geodren.planning.spacing import Spacing
from geodren.spatial.raster.zonal import weighted_quantile

HELD_SHARE = 0.95
"""Of a parcel's wet land. The rest may be a canal's bank, a hollow, or error in the map."""
TOLERANCE_M = 0.02
_LEAST_HEAD_M = 0.2  # with less between the drains and the target, no spacing would do


def shortfalls(
    district: District, spacing: Spacing, drains: PlannedDrains, drained: Simulation
) -> pd.DataFrame:
    """Return a row for each parcel, which is NaN where it has no wet land or no new drains.

    `head_ratio` is the midway head over the one allowed, at the limit of the land to be held.
    `short` tells whether that misses the target, and `excess_m` is the wet land's mean excess.
    """
    domain, strips, parcels = drains.calibrated.model.domain, drains.strips, district.parcels
    probes = domain.probes[domain.probes["wet"] & domain.probes["parcel"].isin(drains.parcel)]
    solved = np.append(spacing.units["spacing_m"].notna().to_numpy(), False)
    probes = probes[solved[probes["unit"]]]
    # A canal's cell has one head for the canal and the field, and no spacing would lower it.
    channels, cell_m = drains.calibrated.model.channels, domain.mesh.grid.cell_m
    probes = probes[~channels.on_canal_bank(probes[["x", "y"]].to_numpy(), cell_m / 2)]
    owner, xy = probes["parcel"].to_numpy(), probes[["x", "y"]].to_numpy()
    # Drained land peaks with its own irrigation, which may come before the wettest survey.
    wettest = district.settings.water_table.condition == "wettest"
    lowering = drained.lowering_m.min(axis=0) if wettest else drained.lowering_m[-1]
    head = probes["head_m"].to_numpy() - domain.mesh.interpolation(xy) @ lowering
    ground = (probes["head_m"] + probes["depth_m"]).to_numpy()

    level = ground - parcels["drain_depth_m"].to_numpy()[owner]
    lateral = strips.burned(domain.lattice)[domain.lattice.cells(xy)].astype(int)
    on = np.append(strips.parcel, -1)[lateral] == owner
    lateral = lateral[on]
    level[on] = strips.place(lateral, xy[on])[0]
    head[on] = level[on] + strips.head_m(lateral, head[on] - level[on], 0)

    limit = ground - parcels["target_depth_m"].to_numpy()[owner]
    excess, area = head - limit, probes["area_m2"].to_numpy()
    worst = weighted_quantile(owner, excess, area, np.full(len(parcels), HELD_SHARE))
    ratio = 1 + excess / np.maximum(limit - level, _LEAST_HEAD_M)
    total = np.bincount(owner, area, len(parcels))
    return pd.DataFrame(
        {
            "head_ratio": np.append(ratio, np.nan)[worst],
            "short": np.append(excess, np.nan)[worst] > TOLERANCE_M,
            "excess_m": np.bincount(owner, area * np.maximum(excess, 0), len(parcels))
            / np.where(total > 0, total, np.nan),
        }
    )
