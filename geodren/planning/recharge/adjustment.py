"""What trying the drains in the flow model changes in the derived rates."""

from dataclasses import astuple, dataclass, replace

import numpy as np
import pandas as pd

from geodren.planning.recharge.rates import PARTS, Rates
from geodren.planning.step import Additions
from geodren.spatial.raster.grid import Array, Mask


@dataclass(frozen=True, eq=False)
class Adjustment:
    """By parcel."""

    factor: Array
    """On the laterals' rate."""
    intercepted: Mask
    interceptor_m3_day: Array
    lateral_mm_day: Array
    """These two are peak flows in the last forecast, for which the pipes are sized."""

    @classmethod
    def none(cls, rates: Rates) -> "Adjustment":
        zeros = np.zeros(len(rates.parcels))
        return cls(zeros + 1, zeros > 0, zeros, zeros)

    def where(self, chosen: Mask, other: "Adjustment") -> "Adjustment":
        """Return `other`'s values on the chosen parcels, and these elsewhere."""
        pairs = zip(astuple(other), astuple(self), strict=True)
        return Adjustment(*(np.where(chosen, theirs, ours) for theirs, ours in pairs))


def adjusted_rates(rates: Rates, change: Adjustment) -> Rates:
    """Take off what interceptors catch, apply the factor, and show both as parts of the rate."""
    table, rate = rates.parcels, rates.parcels["drainage_rate_mm_day"]
    kept = np.where(change.intercepted, rates.least_factor, 1)
    left = rate * kept
    table = table.assign(
        drainage_rate_mm_day=left * change.factor,
        intercepted_mm_day=(rate - left).where(change.intercepted),
        rate_correction_mm_day=table["rate_correction_mm_day"]
        + (change.factor - 1) * left.fillna(0),
    )
    edges = rates.inflow.edges if rates.inflow else None
    if edges:
        estimated = np.maximum(edges.inflow_m3_day(len(table)), 1e-9)
        known = np.where(change.interceptor_m3_day > 0, change.interceptor_m3_day / estimated, 1)
        edges = edges.scaled(known).only(change.intercepted)
    return published(
        replace(
            rates,
            parcels=table,
            unit_mm_day=rates.unit_mm_day * (kept * change.factor)[rates.owner],
            interceptors=edges if change.intercepted.any() else None,
            forecast_mm_day=change.lateral_mm_day,
        )
    )


def published(rates: Rates) -> Rates:
    """Return the rates with what they add to the plan."""
    columns = {"parcels": rates.parcels.filter([*PARTS, "rate_cause"])}
    if rates.inflow and rates.inflow.loss_m2_day is not None:
        columns["waterways"] = pd.DataFrame({"loss_m2_day": rates.inflow.loss_m2_day})
    return replace(rates, additions=(Additions(columns),))
