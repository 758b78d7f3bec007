"""The resistance that the flow model gives to drains."""

import numpy as np
import pandas as pd
import pytest

from geodren.planning.drain_formulas.capacity import drainage_resistance

# ILRI's first example: drains 85.93 m apart carry 2 mm/day with a head of 0.6 m.
UNIT = {"k_m_day": 0.8, "barrier_depth_m": 6.6, "drain_depth_m": 1.6, "target_depth_m": 1.0}
UNIT |= {"drain_radius_m": 0.1, "method": "auto"}


@pytest.mark.quick
def test_the_resistance_is_the_formulas_head_over_its_rate():
    units = pd.DataFrame([UNIT, UNIT | {"barrier_depth_m": 1.6}, UNIT | {"barrier_depth_m": 0.5}])
    found = drainage_resistance(units, np.array([85.93, 12, 30]))
    midway_days = found["resistance_days"] / (1 - found["arch"] / 3)
    assert midway_days[0] == pytest.approx(0.6 / 0.002, rel=0.002)
    # On the barrier all the flow is horizontal, and q = 4Kh²/L².
    assert midway_days[1] == pytest.approx(12**2 / (4 * 0.8 * 0.6), rel=0.002)
    assert found["arch"][1] == pytest.approx(1, abs=0.002) and midway_days[2] == np.inf
