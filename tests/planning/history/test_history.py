"""The change of level, and the time above the target."""

import numpy as np
import pandas as pd
import pytest
from districts import wells_of
from seasons import seasonal

from geodren.planning.history import sew30_cm_days


@pytest.mark.quick
def test_level_change_storage_and_time_above_the_target(site):
    site.readings(seasonal(site))
    plan = site.plan()
    np.testing.assert_allclose(site.rasters(plan)["level_change"], -0.8, atol=1e-4)
    assert plan.summary["level_change"]["storage_change_m3"] == pytest.approx(-0.8 * 0.05 * 1e6)
    # A quarter of each parcel is shallower than 0.55, 0.75, 0.95... m in the wettest survey.
    np.testing.assert_allclose(plan.parcels["time_above_target"], [0.6, 0.4, 0.2, 0, 0])
    assert wells_of(plan)["time_above_target"]["W0"] == pytest.approx(0.6)

    site.settings["water_table"] = {"level_change": ["2024-01-15", "2024-05-14"]}
    assert site.plan().summary["level_change"]["storage_change_m3"] == pytest.approx(-20_000)


@pytest.mark.quick
def test_sew30_sums_the_excess_and_needs_frequent_readings():
    dates = pd.Series(pd.date_range("2021-01-01", "2023-01-01"))
    depth = pd.Series(np.where(dates.dt.month == 1, 0.2, 0.9))
    assert sew30_cm_days(dates, depth) == pytest.approx(31 * 10)
    assert np.isnan(sew30_cm_days(dates[::30], depth[::30]))
    assert np.isnan(sew30_cm_days(dates[:200], depth[:200]))
