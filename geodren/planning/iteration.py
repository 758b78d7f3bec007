"""Design and forecast in turn, until the drains hold their targets."""

from dataclasses import dataclass, replace

import numpy as np

from geodren.inputs.district import District
from geodren.planning.flow_model import FlowModel
from geodren.planning.flow_model.works import Simulation
from geodren.planning.forecast.drains import PlannedDrains
from geodren.planning.forecast.shortfall import shortfalls
from geodren.planning.need import Need
from geodren.planning.pipes import Pipes, lay_out_pipes
from geodren.planning.pumping import WellDrainage
from geodren.planning.recharge import Rates
from geodren.planning.recharge.adjustment import Adjustment, adjusted_rates
from geodren.planning.spacing import Spacing, space_drains
from geodren.planning.step import Findings
from geodren.remarks import Remarks
from geodren.spatial.raster.grid import Array

_ROUNDS_TO_COMPARE, _ROUNDS_TO_SETTLE = 2, 3
_OVERSHOOT = 1.3  # closer drains draw in more water, so the head falls less than in proportion
_MOST_RAISE = 2.5  # in one round
_AMPLE = 0.85  # of the head allowed
_WORTHWHILE = 0.8  # of the excess before a raise, which is the most that it may leave


@dataclass(frozen=True, eq=False)
class _Outcome:
    adjustment: Adjustment
    """With the raises that the last round still called for."""
    effort: Array
    """What each parcel's pipes would then cost, in any unit."""
    drained: Simulation


def settle_rates(district: District, earlier: Findings, _remarks: Remarks) -> Rates:
    """Return the derived rates, as the forecast corrects them, and any interceptors."""
    rates = earlier[Rates]
    if not earlier[FlowModel].trusted or not rates.adjustable.any():
        return rates
    # The trials need no prices and no wells, and what they have to say is said by the last design.
    district = replace(district, settings=district.settings.model_copy(update={"costs": None}))
    start, drained = Adjustment.none(rates), None
    if (candidates := rates.interceptable).any():
        plain = _iterate(district, earlier, start, None, _ROUNDS_TO_COMPARE)
        tried = plain.adjustment.where(candidates, replace(start, intercepted=candidates))
        other = _iterate(district, earlier, tried, plain.drained, _ROUNDS_TO_COMPARE)
        start = other.adjustment.where(
            candidates & (other.effort >= plain.effort), plain.adjustment
        )
        drained = other.drained
    return adjusted_rates(
        rates, _iterate(district, earlier, start, drained, _ROUNDS_TO_SETTLE).adjustment
    )


def _iterate(
    district: District, earlier: Findings, now: Adjustment, drained: Simulation | None, rounds: int
) -> _Outcome:
    rates, count = earlier[Rates], len(district.parcels)
    free, last_factor, last_excess = rates.adjustable, now.factor, np.full(count, np.inf)
    first = drained is None
    for _round in range(rounds):
        trial = earlier.then(adjusted_rates(rates, now)).then(WellDrainage(None))
        for step in (space_drains, lay_out_pipes):
            trial = trial.then(step(district, trial, Remarks()))
        drains = PlannedDrains.of(district, trial)
        drained = drains.simulate(like=drained)
        short = shortfalls(district, trial[Spacing], drains, drained)

        excess = short["excess_m"].to_numpy()
        futile = (now.factor > last_factor) & (excess > _WORTHWHILE * last_excess)
        factor, free = np.where(futile, last_factor, now.factor), free & ~futile
        wanted = np.where(
            short["short"], np.minimum(short["head_ratio"] ** _OVERSHOOT, _MOST_RAISE), 1
        )
        more = trial[Spacing].rate_factor(district, np.where(free, wanted, 1))
        caught, drawn = (
            drains.flows_m3_day(drained, count, kind).max(axis=0) for kind in (True, False)
        )
        wet_ha = earlier[Need].parcels["wet_area_ha"].where(rates.adjustable).to_numpy()
        if first:  # drains with head to spare may take less of what comes from the sides
            spare = (short["head_ratio"] < _AMPLE) & ~now.intercepted
            more = np.where(spare, np.maximum(short["head_ratio"], rates.least_factor), more)
        first, last_factor, last_excess = False, now.factor, excess
        now = Adjustment(factor * more, now.intercepted, caught, drawn / (10 * wet_ha))
        if (more == 1).all():
            break
    return _Outcome(now, trial[Pipes].effort() * np.sqrt(wanted), drained)  # type: ignore[arg-type]
