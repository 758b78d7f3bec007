"""How far the terrain model is from the ground, as measured at the wells."""

from dataclasses import dataclass

import numpy as np
from scipy.spatial.distance import cdist
from scipy.stats import median_abs_deviation

from geodren._language import _, listed
from geodren.inputs.district import District
from geodren.inputs.layers.wells import coordinates
from geodren.remarks import Remarks
from geodren.spatial.interpolation import selection
from geodren.spatial.interpolation.kriging import Sites
from geodren.spatial.interpolation.network import merge_coincident, reach_m
from geodren.spatial.raster.grid import Array


@dataclass(frozen=True)
class TerrainError:
    """A shift common to the district, a part shared with the neighbourhood, and a local part."""

    wells: int = 0
    bias_m: float = 0.0
    shared_variance: float = 0.0
    local_variance: float = 0.0
    range_m: float = 1.0

    @property
    def rms_m(self) -> float:
        return float(np.sqrt(self.bias_m**2 + self.shared_variance + self.local_variance))

    def covariance(self, xy: Array) -> Array:
        """Return the covariance between places, without the local part."""
        return self.bias_m**2 + self.shared_variance * np.exp(-3 * cdist(xy, xy) / self.range_m)


def measure_terrain_error(district: District, remarks: Remarks) -> TerrainError:
    wells = district.wells.dropna(subset="terrain_misfit_m")
    if len(wells) >= selection.MIN_POINTS:
        misfit = wells["terrain_misfit_m"]
        spread = median_abs_deviation(misfit, scale="normal")
        wrong = (misfit - misfit.median()).abs() > max(8 * spread, 1)
        if wrong.any():
            remarks.warn(
                _(
                    "The ground level or the position may be wrong at these wells, where the "
                    "terrain model differs far more than at the others: {wells}.",
                    wells=listed(
                        f"{name} ({value:+.1f} m)"
                        for name, value in zip(wells["well_id"][wrong], misfit[wrong], strict=True)
                    ),
                )
            )
        wells = wells[~wrong]
    xy, misfits = merge_coincident(coordinates(wells), wells["terrain_misfit_m"].to_numpy())
    if len(xy) < selection.MIN_POINTS:
        remarks.warn(
            _(
                "The terrain model's error is unknown, and the probabilities leave it out. Give "
                "the wells their surveyed ground_m to measure it."
            )
        )
        return TerrainError()
    error = _split(xy, misfits)
    _report(district, error, remarks)
    return error


def _split(xy: Array, misfit: Array) -> TerrainError:
    """Take as shared the part of the variance that other wells' misfits predict, or may."""
    members = selection.fit(Sites.free(xy, {}), misfit, drift="none").members
    # Beyond the network's own scale a correlated part cannot be told from the common shift.
    range_m = min(
        np.exp(sum(m.weight * np.log(m.variogram.range_m) for m in members)), 4 * reach_m(xy)
    )
    variance = float(misfit.var())
    local = min(sum(m.weight * m.variogram.nugget for m in members), variance)
    return TerrainError(len(xy), float(misfit.mean()), variance - local, local, float(range_m))


def _report(district: District, error: TerrainError, remarks: Remarks) -> None:
    target = district.parcels["target_depth_m"].median()
    if error.rms_m > target / 2:
        remarks.warn_first(
            _(
                "The terrain model ({cell:g} m cells) cannot resolve a {target:g} m depth "
                "criterion: it differs from the wells' surveyed ground by {rms:.1f} m (root mean "
                "square). Use the plan to choose where to survey, not to build.",
                cell=district.terrain_cell_m,
                target=target,
                rms=error.rms_m,
            )
        )
    remarks.assume(
        _(
            "The probabilities include the terrain model's error, {rms:.2f} m at {count} wells.",
            rms=error.rms_m,
            count=error.wells,
        )
    )
