"""A short run of benchmarks.calibration. The limits allow for its few districts."""

import numpy as np
import pytest

from benchmarks.calibration import reliability, trial


@pytest.fixture(scope="module")
def trials(tmp_path_factory):
    folder = tmp_path_factory.mktemp("invented")
    return [trial(seed, folder / str(seed)) for seed in range(16)]


@pytest.mark.parametrize("of", ["parcels", "cells"])
def test_stated_probabilities_come_true_as_often(trials, of):
    table = reliability([getattr(each, of) for each in trials])
    np.testing.assert_allclose(table["true"], table["stated"], atol=0.1)


def test_the_range_of_hectares_usually_holds_the_truth(trials):
    # With true odds of 80 %, fewer than 10 in 16 happens 3 % of the time.
    assert sum(not (each.below_range or each.above_range) for each in trials) >= 10


def test_suggested_wells_remove_more_doubt_than_random_ones(trials):
    total = {name: sum(each.brier_ha[name] for each in trials) for name in trials[0].brier_ha}
    assert total["suggested"] < total["random"] < total["before"]
