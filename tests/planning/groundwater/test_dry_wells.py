"""A dry well means deeper than the well: never zero, and never nothing."""

import numpy as np
import pytest
from districts import X0, said, wells_of


@pytest.fixture
def east(site):
    """The wells of the two eastern columns, in a district that is otherwise wet all over."""
    site.wells["depth_m"] = (0.6 + np.random.default_rng(0).normal(0, 0.05, 25)).astype(object)
    return site.wells.x > X0 + 600


@pytest.mark.parametrize(
    "cells",
    [
        {"depth_m": ">3.0"},
        {"depth_m": "Seco (>3,0)"},
        {"depth_m": "seco", "well_depth_m": 3},
        {"depth_m": 0, "Observaciones": "se halló seco, azolvado", "well_depth_m": 3},
        {"depth_m": 0, "Observaciones": "SECO", "Profundidad del pozo": 3},
    ],
)
def test_the_bound_counts_for_need(site, east, cells):
    for column, value in cells.items():
        site.wells.loc[east, column] = value
    plan = site.plan()
    assert plan.parcels["need"][[0, 1, 3, 4]].tolist() == ["yes", "yes", "no", "no"]
    assert plan.parcels["depth_to_water_m"][4] > 2.8
    well = wells_of(plan).loc["W4"]
    assert well["used"] and np.isnan(well["depth_m"]) and "below 3.00 m" in well["note"]
    plan.write(site.folder / "plan")


def test_a_bound_far_above_the_water_does_not_raise_it(site):
    site.wells["depth_m"] = (site.wells["depth_m"] + 4).astype(object)
    site.wells.loc[12, "depth_m"] = ">1.5"
    assert site.plan().parcels["depth_to_water_m"][2] == pytest.approx(5, abs=0.01)


def test_with_no_known_depth_a_dry_well_is_left_out_and_named(site, east):
    site.wells.loc[4, "depth_m"] = "dry"
    assert said(site.plan(), "warnings", "W4", "Give well_depth_m")


def test_a_well_that_dries_in_summer_is_below_its_lowest_reading(site):
    base = site.wells.pop("depth_m")
    summer = (base + 1).astype(object)
    summer[12] = "seco"
    site.readings({"2024-03-14": base, "2024-05-14": base + 0.5, "2024-08-14": summer})
    assert wells_of(site.plan())["depth_m"]["W12"] == pytest.approx(1)
    site.settings["water_table"] = {"condition": "2024-08-14"}
    plan = site.plan()
    assert "below 1.50 m" in wells_of(plan)["note"]["W12"]
    assert plan.parcels["depth_to_water_m"][2] == pytest.approx(2, abs=0.01)


@pytest.mark.parametrize("names", [{"Lugar": "Arroyo Seco"}, {"well_id": "Dry Creek"}])
def test_a_name_does_not_make_a_missed_well_dry(site, names):
    for column, name in names.items():
        site.wells.loc[3 if column == "well_id" else slice(None), column] = name
    site.wells["well_depth_m"] = 3
    site.wells.loc[3, "depth_m"] = np.nan
    assert site.plan().layers["observation_wells"]["note"][3] == "No reading in the period."
