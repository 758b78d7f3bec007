"""Design and forecast in turn, until the drains hold their targets."""

from dataclasses import replace

import numpy as np

from geodren.inputs.district import District
from geodren.planning.flow_model import FlowModel
from geodren.planning.forecast.drains import PlannedDrains
from geodren.planning.forecast.shortfall import shortfalls
from geodren.planning.pipes import lay_out_pipes
from geodren.planning.pumping import WellDrainage
from geodren.planning.recharge import Rates, raised_rates
from geodren.planning.spacing import Spacing, space_drains
from geodren.planning.step import Findings
from geodren.remarks import Remarks

_MOST_ROUNDS = 4
_OVERSHOOT = 1.3  # closer drains draw in more water, so the head falls less than in proportion
_MOST_RAISE = 2.5  # in one round
_WORTHWHILE = 0.8  # of the excess before a raise, which is the most that it may leave


def settle_rates(district: District, earlier: Findings, _remarks: Remarks) -> Rates:
    """Return the derived rates, raised where the forecast shows that they fall short."""
    rates = earlier[Rates]
    if not earlier[FlowModel].trusted or not rates.adjustable.any():
        return rates
    # The trials need no prices and no wells, and what they have to say is said by the last design.
    unpriced = replace(district, settings=district.settings.model_copy(update={"costs": None}))
    factor, free, drained = np.ones(len(rates.parcels)), rates.adjustable, None
    last_factor, last_excess = factor, np.full(len(factor), np.inf)
    for _round in range(_MOST_ROUNDS):
        trial = earlier.then(raised_rates(rates, factor)).then(WellDrainage(None))
        for step in (space_drains, lay_out_pipes):
            trial = trial.then(step(unpriced, trial, Remarks()))
        drains = PlannedDrains.of(district, trial)
        drained = drains.simulate(like=drained)
        short = shortfalls(district, trial[Spacing], drains, drained)

        excess = short["excess_m"].to_numpy()
        futile = (factor > last_factor) & (excess > _WORTHWHILE * last_excess)
        factor, free = np.where(futile, last_factor, factor), free & ~futile
        more = np.minimum(short["head_ratio"].to_numpy() ** _OVERSHOOT, _MOST_RAISE)
        more = trial[Spacing].rate_factor(district, np.where(free & short["short"], more, 1))
        if (more == 1).all():
            break
        last_factor, last_excess, factor = factor, excess, factor * more
    return raised_rates(rates, factor)
