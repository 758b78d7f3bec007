"""What the calibration may change, and what is believed of each before the wells are seen."""

from typing import NamedTuple

import numpy as np


class Prior(NamedTuple):
    usual: float
    spread: float
    """One standard deviation: a factor, unless it is `additive`."""
    additive: bool = False

    def at(self, deviations: float) -> float:
        if self.additive:
            return self.usual + self.spread * deviations
        return float(self.usual * np.power(self.spread, deviations))


_BED = Prior(0.5, 4)  # 1 is a clean bed, and silt can only slow it

# These are our assumptions. docs/flow-model.md lists them, and the plan states each fitted value.
PRIORS = {
    "recharge_factor": Prior(1, 1.3),
    "outside_recharge_factor": Prior(1, 3),
    "conductivity_factor": Prior(1, 1.7),
    "porosity_factor": Prior(1, 1.5),
    "evaporation_fraction": Prior(0.6, 1.6),
    "extinction_depth_m": Prior(2.5, 1.3),
    "evaporation_curvature": Prior(1, 1.6),
    "overflow_depth_m": Prior(0.1, 0.1, additive=True),
    "river_bed_factor": _BED,
    "canal_bed_factor": _BED,
    "drain_bed_factor": _BED,
    "canal_loss_factor": Prior(1, 1.5),
    "channel_depth_m": Prior(1.0, 0.5, additive=True),
    "existing_drains_factor": Prior(1, 3),
    "transmissivity_factor": Prior(1, 1.5),
    "resistance_factor": Prior(1, 1.5),
    "river_to_aquifer_m_day": Prior(0.1, 6),
}
RECHARGE_FROM_RATES = Prior(1, 2)
"""A design rate says little of what the land receives."""
UNKNOWN_TRANSMISSIVITY = Prior(1, 4)
