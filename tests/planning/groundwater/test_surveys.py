"""Readings through time."""

import numpy as np
import pandas as pd
import pytest
import rasterio
from districts import said, wells_of
from seasons import FALLS, seasonal

from geodren.planning.groundwater.surveys import fill_gaps, group_surveys


def grouped(rows):
    readings = pd.DataFrame(rows, columns=["well", "day", "head_m"])
    readings["date"] = pd.Timestamp("2024-01-01") + pd.to_timedelta(readings["day"], unit="D")
    return group_surveys(readings, readings["well"].max() + 1, 7)


@pytest.mark.quick
def test_a_round_that_takes_twelve_days_is_one_survey():
    surveys = grouped([(well, start + well, start) for start in (0, 30, 60) for well in range(12)])
    np.testing.assert_array_equal(surveys.heads_m, np.tile([0, 30, 60], (12, 1)))


@pytest.mark.quick
def test_weekly_rounds_stay_apart():
    surveys = grouped([(w, week * 7 + w % 2, week) for week in range(4) for w in range(6)])
    np.testing.assert_array_equal(surveys.heads_m, np.tile(range(4), (6, 1)))


@pytest.mark.quick
def test_a_logger_gives_a_survey_the_level_of_its_day():
    manual = [(well, day, day) for day in (20, 50) for well in range(1, 9)]
    surveys = grouped(manual + [(0, day, day) for day in range(70)])
    full = surveys.attendance == 9
    assert surveys.dates[full].astype(str).tolist() == ["2024-01-21", "2024-02-20"]
    assert surveys.heads_m[0, full].tolist() == [20, 50]


@pytest.mark.parametrize(
    ("condition", "fall"), [(None, 0), ("2024-03-20", 0.4), ("p70", 0.2), ("p0", 0.8)]
)
def test_the_design_condition(site, condition, fall):
    site.readings(seasonal(site))
    if condition:
        site.settings["water_table"] = {"condition": condition}
    plan = site.plan()
    assert plan.parcels["depth_to_water_m"][2] == pytest.approx(1 + fall, abs=0.005)
    assert condition or said(plan, "assumptions", "wettest of 5 surveys, 2024-02-14")


def test_a_period_selects_readings_and_a_date_needs_a_survey(site):
    site.readings(seasonal(site))
    site.settings["observation_wells"]["period"] = ["2024-03-16", "2024-04-14"]
    assert site.plan().parcels["depth_to_water_m"][2] == pytest.approx(1.8, abs=0.005)
    site.settings["water_table"] = {"condition": "2024-01-15"}
    assert "The nearest is that of 2024-04-14" in site.refusal()
    site.settings["observation_wells"]["period"] = ["2020-01-01", "2020-12-31"]
    assert "run from 2024-01-15 to 2024-05-14" in site.refusal()


def test_a_missed_well_does_not_bend_the_map(site):
    depths = seasonal(site)
    for survey in depths.values():
        survey[12] -= 0.35  # a wet spot that no neighbour shows
    site.readings(depths)
    complete = site.rasters()["water_table"]
    depths["2024-02-14"][12] = np.nan
    site.readings(depths)
    plan = site.plan()
    np.testing.assert_allclose(site.rasters(plan)["water_table"], complete, atol=0.005)
    assert "estimated" in wells_of(plan)["note"]["W12"]


def test_a_well_read_in_another_season_alone_is_left_out(site):
    lone = np.arange(25) == 7
    base = site.wells.pop("depth_m")
    site.readings({"2024-02-14": base.mask(lone), "2024-08-14": (base + 0.4).where(lone)})
    plan = site.plan()
    assert not wells_of(plan)["used"]["W7"]
    assert said(plan, "warnings", "outside the surveys", "W7")


def test_wells_never_read_together_are_mixed_with_a_warning(site):
    site.wells["date"] = pd.date_range("2001-01-01", periods=25, freq="100D")
    plan = site.plan()
    assert wells_of(plan)["used"].all()
    assert said(plan, "warnings", "mixes readings from 2001-01-01")


def test_drenthe_gaps_are_filled_far_better_than_by_each_wells_mean(shared):
    folder = shared / "data" / "drenthe-shallow-piezometers"
    wells = pd.read_csv(folder / "filters.csv").reset_index(names="well")
    readings = (
        pd.read_csv(folder / "heads.csv", parse_dates=["DATE"]).merge(wells).dropna(subset="HEAD")
    )
    surveys = group_surveys(readings.rename(columns={"DATE": "date", "HEAD": "head_m"}), 32, 7)
    heads = surveys.heads_m[:, surveys.attendance >= 10]
    read = np.isfinite(heads).sum(axis=1) > 20
    heads, xy = heads[read], wells[["X", "Y"]].to_numpy(float)[read]
    hidden = np.isfinite(heads) & (np.random.default_rng(0).random(heads.shape) < 0.1)
    shown = np.where(hidden, np.nan, heads)
    error = (fill_gaps(shown, xy) - heads)[hidden].std()
    naive = (np.nanmean(shown, axis=1)[:, None] - heads)[hidden].std()
    assert error < 0.5 * naive


def test_drenthe_plans_through_settings_alone(shared, site):
    folder = shared / "data" / "drenthe-shallow-piezometers"
    filters = pd.read_csv(folder / "filters.csv")
    # The set has no terrain, so a flat one stands in for it.
    corner = rasterio.Affine(100, 0, filters.X.min() - 500, 0, -100, filters.Y.max() + 500)
    flat = {"width": 60, "height": 60, "count": 1, "dtype": "float32", "transform": corner}
    with rasterio.open(site.folder / "dem.tif", "w", crs="EPSG:28992", **flat) as file:
        file.write(np.full((60, 60), filters.MV.median()), 1)
    del site.settings["parcels"]
    site.settings["observation_wells"] = {
        "path": str(folder / "filters.csv"),
        "readings": str(folder / "heads.csv"),
        "columns": {"well_id": ["NAME", "FILTER"], "ground_m": "MV", "screen_level_m": "TOP"},
    }
    plan = site.plan()
    wells = plan.layers["observation_wells"]
    assert len(wells) == 32
    assert wells["sew30_cm_days"].count() >= 20
    assert said(plan, "assumptions", "nested filters")
    assert int(plan.summary["models"]["water_table"]["date"][5:7]) in (10, 11, 12, 1, 2, 3)


@pytest.mark.parametrize("surveys", [list(FALLS), ["2024-02-14", "2024-04-14"]])
@pytest.mark.parametrize("mistyped", ["2024-02-14", "2024-04-14"])
def test_one_mistyped_reading_moves_neither_the_design_survey_nor_the_storage(
    site, mistyped, surveys
):
    depths = {date: each for date, each in seasonal(site).items() if date in surveys}
    depths[mistyped][12] *= 100
    site.readings(depths)
    plan = site.plan()
    assert said(plan, "warnings", "uspect", "W12")
    assert plan.parcels["depth_to_water_m"][2] == pytest.approx(1, abs=0.01)
    assert plan.summary["level_change"]["storage_change_m3"] == pytest.approx(-40_000, rel=0.01)
