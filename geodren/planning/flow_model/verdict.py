"""How well the model fits, and the reasons not to trust it."""

from typing import Any

import numpy as np
from scipy.special import chdtri

from geodren._language import _, listed
from geodren.planning.flow_model.calibration import Calibration
from geodren.planning.flow_model.parameters import PRIORS
from geodren.planning.flow_model.readings import WellLevels
from geodren.planning.flow_model.works import CalibratedModel
from geodren.planning.flow_model.year import ModelYear
from geodren.planning.groundwater.surfaces import THIN_NETWORK, MappedSurface
from geodren.remarks import Remarks
from geodren.spatial.raster.grid import Array

_WORSE_THAN_KRIGING = 1.5
_CLOSE_ENOUGH, _TOO_FAR = 0.1, 0.5  # errors at the wells, as shares of the target depth
_MOST_DEVIATIONS, _LEAST_LIKELIHOOD = 4.0, 0.01  # of one parameter, and of all together
_UNLIKE_SOIL = 2.0


def figures(
    calibrated: CalibratedModel, wells: WellLevels, water_table: MappedSurface
) -> dict[str, Any]:
    fit, shallow = calibrated.fit, ~wells.confined
    kriging = water_table.wells["cv_residual_m"].to_numpy(float)[wells.well[shallow]]
    spread = 1.2816 * np.sqrt(fit.covariance.diagonal())
    low, value, high = fit.values(-spread), fit.values(), fit.values(spread)
    return {
        "rmse_m": _rms(fit.errors_m[shallow]),
        "mean_error_m": fit.errors_m[shallow].mean(),
        "cv_rmse_m": _rms(fit.left_out_errors_m[shallow]),
        "kriging_cv_rmse_m": _rms(kriging),
        # A miss on a dry hill says little of the land to drain, so the two are compared by these.
        "weighted_cv_rmse_m": _rms(fit.left_out_errors_m[shallow], wells.looseness[shallow]),
        "weighted_kriging_cv_rmse_m": _rms(kriging, wells.looseness[shallow]),
        "piezometers_cv_rmse_m": _rms(fit.left_out_errors_m[wells.confined]),
        "parameters": {
            name: {"value": value[name], "p10": low[name], "p90": high[name], "prior": prior.usual}
            for name, prior in fit.priors.items()
        },
        "water_balance_m3_year": calibrated.today.balance_m3_year(),
    }


def _rms(errors: Array, looseness: Array | float = 1) -> float:
    weights = np.isfinite(errors) / looseness**2
    return (
        float(np.sqrt(np.average(np.nan_to_num(errors) ** 2, weights=weights)))
        if weights.any()
        else np.nan
    )


def too_few_wells(count: int) -> str | None:
    if count >= THIN_NETWORK:
        return None
    return _(
        "It holds {count} shallow wells, and needs {least} to be tested.",
        count=count,
        least=THIN_NETWORK,
    )


def not_converged() -> str:
    return _("Its equations did not converge.")


def misfit(summary: dict[str, Any], fit: Calibration, target_m: float) -> str | None:
    """Return why the fit is not good enough, or None if it is."""
    error = summary["cv_rmse_m"]
    if not error <= _TOO_FAR * target_m:
        return _(
            "It misses left-out wells by {error:.2f} m, too much for a {target:g} m criterion.",
            error=error,
            target=target_m,
        )
    error, kriging = summary["weighted_cv_rmse_m"], summary["weighted_kriging_cv_rmse_m"]
    if error > max(_WORSE_THAN_KRIGING * kriging, _CLOSE_ENOUGH * target_m):
        return _(
            "It misses left-out wells by {error:.2f} m, and kriging by only {kriging:.2f} m, so "
            "something that shapes the water table is missing from the inputs.",
            error=error,
            kriging=kriging,
        )
    values, deviations = fit.values(), dict(zip(fit.priors, fit.deviations, strict=True))
    deviations = {name: abs(z) for name, z in deviations.items() if name in PRIORS}
    jointly = sum(z**2 for z in deviations.values()) > chdtri(len(deviations), _LEAST_LIKELIHOOD)
    if jointly or max(deviations.values()) > _MOST_DEVIATIONS:
        far = sorted(deviations, key=deviations.__getitem__, reverse=True)[:3]
        return _(
            "It fits the wells only with values that are hard to believe: {values}. Check the "
            "inputs that they stand for.",
            values=listed(f"{name} = {values[name]:.2g}" for name in far),
        )
    return None


def is_doubtful(summary: dict[str, Any], target_m: float) -> bool:
    """Tell whether it knows less of the water table than kriging, which knows no physics."""
    return summary["weighted_cv_rmse_m"] > max(
        summary["weighted_kriging_cv_rmse_m"], _CLOSE_ENOUGH * target_m
    )


def report_doubts(summary: dict[str, Any], remarks: Remarks) -> None:
    if summary["doubtful"]:
        remarks.warn_first(
            _(
                "The flow model misses left-out wells by {error:.2f} m, and kriging by only "
                "{kriging:.2f} m. A canal, a drain or a source of water may be missing "
                "from the inputs, so the forecast is doubtful and its range is widened.",
                error=summary["weighted_cv_rmse_m"],
                kriging=summary["weighted_kriging_cv_rmse_m"],
            )
        )
    factor = summary["parameters"]["conductivity_factor"]["value"]
    if not 1 / _UNLIKE_SOIL < factor < _UNLIKE_SOIL:
        remarks.warn(
            _(
                "The wells suggest that the soils pass {factor:.2g} times the water that their "
                "stated conductivities would. The spacing formulas keep the stated ones, and the "
                "rates make up for a slower soil. Measure the conductivity before building.",
                factor=factor,
            )
        )


def assumptions(summary: dict[str, Any], year: ModelYear) -> list[str]:
    texts = [
        _(
            "The flow model has cells of {cell_size_m:g} m, and misses left-out wells by "
            "{cv_rmse_m:.2f} m, against kriging's {kriging_cv_rmse_m:.2f} m. Levels alone do not "
            "fix flows, so its flows also rest on the priors of its parameters.",
            **summary,
        ),
        _("The flow model steps through a mean year that repeats, with its canals always full.")
        if year.steps > 1
        else _("The flow model is steady, with the recharge of the peak month."),
    ]
    if year.from_rates:
        texts.append(
            _(
                "With no [irrigation] or [weather], the flow model takes the stated drainage rate "
                "as the likeliest recharge, within a factor of two."
            )
        )
    return texts
