"""Proposed wells, checked by plain SciPy sums, and the suitability and spacing of wells."""

import ctypes
import sys
from itertools import combinations

import numpy as np
import pandas as pd
import pytest
import shapely
from districts import X0, Y0, box, depth, line, said
from scipy.optimize import linprog
from scipy.special import exp1, k0
from well_sites import LEAKY, distances, quick

from geodren.planning import pumping
from geodren.planning.pumping.design import parts, problem
from geodren.planning.pumping.design.optimiser import SitingSolution, optimise
from geodren.planning.pumping.design.problem import Clock, SitingProblem
from geodren.planning.pumping.well_field import held_rates

X, Y = np.meshgrid(np.arange(10, 500, 20), np.arange(10, 1000, 20))  # the wet cells
NEEDED_M = 0.002 * 200


@pytest.fixture
def site(site):
    site.settings["aquifer"] = dict(LEAKY)
    site.settings["well_design"] = {"max_rate_m3_day": 1200, "max_drawdown_m": 6, "radius_m": 0.2}
    return quick(site)


def de_glee(wells, x=X, y=Y):
    return (
        k0(distances(wells, x, y) / np.sqrt(1e5)) @ wells["rate_m3_day"].to_numpy() / (1000 * np.pi)
    )


def places(wells):
    return wells.geometry.x - X0, wells.geometry.y - Y0


@pytest.mark.quick
def test_the_design_serves_every_wet_cell_with_no_pumping_to_spare(site, monkeypatch):
    found, planned = [], pumping.design_wells
    monkeypatch.setattr(pumping, "design_wells", lambda *a: found.append(planned(*a)) or found[-1])
    solved = []
    monkeypatch.setattr(parts, "optimise", lambda *a: solved.append(optimise(*a)) or solved[-1])
    plan = site.plan()
    wells, model = plan.layers["proposed_wells"], plan.summary["models"]["well_design"]
    assert NEEDED_M <= de_glee(wells).min() < 1.005 * NEEDED_M
    assert wells["rate_m3_day"].max() <= 1200 and plan.layers["unserved_land"].empty
    np.testing.assert_allclose(wells["drawdown_m"], de_glee(wells, *places(wells)), 1e-6)
    # No well gives the land more than one at its middle does.
    middle = k0(np.hypot(X - 240, Y - 500) / np.sqrt(1e5)).mean() * 1200 / (1000 * np.pi)
    assert NEEDED_M / middle <= model["wells_lower_bound"] == solved[0].fewest <= len(wells)
    assert model["gap_fraction"] == pytest.approx(1 - solved[0].fewest / len(wells))

    zone, rates = found[0][1].iloc[0], wells["rate_m3_day"]
    lift = np.average(depth(places(wells)[0]) + wells["drawdown_m"], weights=rates)
    np.testing.assert_allclose(zone, [len(wells), rates.sum(), lift, 50], 5e-3)
    assert site.plan().layers["proposed_wells"].equals(wells)


def test_the_optimiser_finds_what_trying_every_choice_finds(monkeypatch, capfd):
    random = np.random.default_rng(3)
    sites, points = random.uniform(0, 1000, (12, 2)), random.uniform(0, 1000, (40, 2))

    def drawdown(xy):
        return k0(np.hypot(*(xy[:, None] - sites).T).T.clip(0.2) / 500)

    supply, load, room = drawdown(points) / 1.1, drawdown(sites), np.full(12, 8.0)

    def pumping(wells):
        if supply[:, wells].sum(axis=1).min() < 1:
            return np.inf
        rows = np.vstack([-supply[:, wells], load[np.ix_(wells, wells)]])
        found = linprog(
            np.ones(len(wells)), rows, np.append(-np.ones(40), room[wells]), bounds=(0, 1)
        )
        return found.fun or np.inf

    for count in range(1, 6):
        if (least := min(pumping(list(each)) for each in combinations(range(12), count))) < np.inf:
            break

    def noisy(*arguments, solve=problem.milp, **options):
        if "integrality" in options:
            library.puts(b"a debugging line")
        return solve(*arguments, **options)

    library = ctypes.CDLL("ucrtbase" if sys.platform == "win32" else None)
    monkeypatch.setattr(problem, "milp", noisy)
    posed = SitingProblem(sites, supply, np.ones(40), np.arange(40), load, room)
    found = optimise(posed, 3, Clock(np.inf))
    library.puts(b"after")
    library.fflush(None)
    assert capfd.readouterr().out.split() == ["after"]
    assert np.count_nonzero(found.rates) == count >= found.fewest > 1
    assert found.rates.sum() == pytest.approx(least, 0.01)  # it moves two wells at a time


def test_crowded_wells_all_hold_their_level():
    y = np.arange(30) * 20.0
    matrix = 0.4 * np.log(600 / np.abs(y[:, None] - y).clip(0.15))
    rates = held_rates(matrix, np.full(30, 3.6), most=1)
    np.testing.assert_allclose(matrix @ rates, 3.6)


def test_wells_are_not_crowded_in_for_slivers_of_land():
    """Sites line a fence, and most of the land behind it is out of their reach."""
    sites = np.column_stack([np.zeros(40), np.arange(40) * 25.0])
    points = np.mgrid[100:700:20, 0:1000:40].reshape(2, -1).T

    def drawdown(xy):
        return 0.4 * np.log(600 / np.hypot(*(xy[:, None] - sites).T).T.clip(0.15, 600))

    supply, load, each = drawdown(points) / 0.5, drawdown(sites), np.arange(len(points))
    found = optimise(
        SitingProblem(sites, supply, 1 + 0 * each, each, load, np.full(40, 3.6)), 5, Clock(0)
    )
    everywhere = supply @ np.linalg.solve(load, np.full(40, 3.6)) >= 1
    assert np.count_nonzero(found.rates) <= 20
    assert (supply @ found.rates >= 0.9999).sum() > 0.85 * everywhere.sum()


def test_a_grid_that_beats_the_search_is_adopted(site, monkeypatch):
    def wasteful(posed, *_rest):
        rates = posed.spread(np.arange(posed.sites), np.full(posed.sites, 0.1))
        return SitingSolution(rates, np.ones(len(posed.supply), bool), 1)

    monkeypatch.setattr(parts, "optimise", wasteful)
    monkeypatch.setattr(parts, "_SITES_PER_WELL", 2)
    plan = site.plan()
    wells, model = plan.layers["proposed_wells"], plan.summary["models"]["well_design"]
    assert len(wells) <= model["regular_grid_wells"] and de_glee(wells).min() >= NEEDED_M
    steps = distances(wells, *places(wells)) / model["regular_grid_spacing_m"]
    np.testing.assert_allclose(steps**2, np.round(steps**2), atol=1e-4)
    assert said(plan, "warnings", "over twice its lower bound")


@pytest.mark.parametrize(("running", "days"), [(True, None), (False, 30)])
def test_existing_wells_drain_by_their_mean_and_limit_by_their_peak(
    site, monkeypatch, running, days
):
    """With so little storage the cone is De Glee's within an hour, and gone in another."""
    monkeypatch.setattr(parts, "_SITES_PER_WELL", 8)  # for speed
    aquifer = LEAKY | ({"storativity": 1e-5, "pumping_days": days} if days else {})
    site.pumps([250], [250], aquifer, rate_m3_day=1100, radius_m=0.2, hours_per_day=6)
    site.settings["pumping_wells"]["running_when_read"] = running
    site.settings["well_design"] |= {"max_drawdown_m": 3.1, "max_rate_m3_day": 5000}
    plan = site.plan()
    old, new = plan.layers["pumping_wells"], plan.layers["proposed_wells"]
    mean = de_glee(old) / 4
    assert NEEDED_M <= (de_glee(new) + (0 if running else mean)).min() < 1.005 * NEEDED_M
    flux = plan.parcels["well_drainage_mm_day"][0]
    assert flux == pytest.approx(1000 * mean[X < 200].mean() / 200, 1e-4)
    for wells, field in ((old, "design_drawdown_m"), (new, "peak_drawdown_m")):
        in_wells = de_glee(old, *places(wells)) + de_glee(new, *places(wells))
        np.testing.assert_allclose(wells[field], in_wells, 1e-4)
        assert in_wells.max() <= 3.1


def test_the_design_takes_the_aquifer_under_the_wet_land(site, monkeypatch):
    """A pump that has stopped, on dry land, still counts in the new wells' peak."""
    monkeypatch.setattr(parts, "_SITES_PER_WELL", 8)
    zones = site.layer("z.gpkg", [box(0, 500), box(500, 1000)], transmissivity_m2_day=[500, 5000])
    aquifer = {"zones": zones, "resistance_days": 200, "storativity": 1e-5, "pumping_days": 30}
    site.pumps([700], [500], aquifer, well_id="far", radius_m=0.2)
    rows = {"well_id": "far", "start_day": [0, 25], "rate_m3_day": [1500, 0]}
    site.settings["pumping_wells"]["schedule"] = site.table("schedule.csv", rows)
    plan = site.plan()
    old, new = plan.layers["pumping_wells"].assign(rate_m3_day=1500), plan.layers["proposed_wells"]
    assert said(plan, "assumptions", "takes 500", "the wet land")
    assert not said(plan, "assumptions", "geometric mean at the p")
    assert said(plan, "warnings", "over twofold", ": far.", "has 5000")
    own = de_glee(new, *places(new))
    np.testing.assert_allclose(new["drawdown_m"], own, 1e-4)
    np.testing.assert_allclose(new["peak_drawdown_m"], own + de_glee(old, *places(new)), 1e-4)


def test_an_unconfined_water_table_is_lowered_to_its_target(site):
    aquifer = {"transmissivity_m2_day": 300, "storativity": 0.1, "thickness_m": 6}
    site.settings["aquifer"] = aquifer | {"pumping_days": 20}
    plan = site.plan()
    wells = plan.layers["proposed_wells"]
    u = distances(wells, X, Y) ** 2 * 0.1 / (4 * 300 * 20)
    linear = exp1(u) @ wells["rate_m3_day"].to_numpy() / (4 * np.pi * 300)
    assert 0.9999 <= (depth(X) + 6 - np.sqrt(36 - 12 * linear)).min() < 1.005
    assert wells["drawdown_m"].max() <= 4 and said(plan, "assumptions", "two thirds")


def test_what_cannot_be_served_is_outlined_with_its_reason(site, monkeypatch):
    posed = []
    monkeypatch.setattr(parts, "optimise", lambda *a: posed.append(a[0]) or optimise(*a))
    town = box(-900, 2000, 150, 2000)
    site.settings["well_design"] |= {"excluded": site.layer("town.gpkg", [town])}
    site.settings["well_design"] |= {"max_rate_m3_day": 5000, "max_drawdown_m": 3}
    site.settings["design"].pop("drainage_rate_mm_day")
    strips = [box(0, 400), box(400, 1000)]
    site.layer("parcels.gpkg", strips, parcel_id=["A", "B"], drainage_rate_mm_day=[2, None])
    plan = site.plan()
    wells, land = plan.layers["proposed_wells"], plan.layers["unserved_land"]
    land = land.set_index("unserved_reason")
    sites = posed[0].sites_xy - (X0, Y0)
    assert np.diff(np.sort(sites[sites[:, 1] > 148, 0])).max() < 41  # two cells, along the fence
    assert set(land.index) == {"no_rate", "excluded"} and not wells.intersects(town).any()
    assert land.geometry["no_rate"].equals(box(400, 500))
    short = (de_glee(wells) < NEEDED_M) & (X < 400)
    np.testing.assert_array_equal(
        shapely.contains_xy(land.geometry["excluded"], X0 + X, Y0 + Y), short
    )
    assert short[Y > 950].any() and not short[Y < 400].any()
    assert plan.summary["totals"]["wells_served_area_ha"] == pytest.approx(40 - 0.04 * short.sum())
    assert said(plan, "warnings", "short of its target")


def test_land_on_a_river_s_bank_is_left_to_the_river(site):
    site.settings["aquifer"]["river"] = site.layer("river.gpkg", [line((0, -5000), (0, 5000))])
    site.settings["well_design"]["max_rate_m3_day"] = 2500
    plan = site.plan()
    wells, land = plan.layers["proposed_wells"], plan.layers["unserved_land"]
    assert list(land["unserved_reason"]) == ["river"] and land.within(box(0, 100)).all()
    lowered = de_glee(wells) - de_glee(wells, -X)
    assert NEEDED_M <= lowered[X > 100].min() < 1.005 * NEEDED_M
    assert said(plan, "assumptions", "within 100 m of a river")


def test_a_large_district_is_designed_in_parts(site, monkeypatch):
    monkeypatch.setattr(parts, "MOST_WELLS", 3)
    monkeypatch.setattr(parts, "_SITES_PER_WELL", 8)
    site.settings["well_design"] |= {"max_drawdown_m": 2.5}
    plan = site.plan()
    wells = plan.layers["proposed_wells"]
    assert plan.summary["models"]["well_design"]["parts"] > 1
    assert de_glee(wells).min() >= NEEDED_M and de_glee(wells, *places(wells)).max() <= 2.5


@pytest.mark.parametrize(
    ("limits", "reason"),
    [({"time_limit_s": 1e-9}, "time_limit"), ({"max_drawdown_m": 0.3}, "limits")],
)
def test_a_design_that_serves_nothing_says_why(site, limits, reason):
    site.settings["well_design"] |= limits
    plan = site.plan()
    assert plan.layers["proposed_wells"].empty
    assert plan.summary["models"]["well_design"]["unserved_area_ha"] == {reason: 50}
    assert said(plan, "warnings", "ran out of time") == (reason == "time_limit")


def test_dry_land_gets_no_wells(site):
    site.settings["design"]["target_depth_m"] = 0.3
    plan = site.plan()
    assert plan.layers["proposed_wells"].empty and plan.layers["unserved_land"].empty
    assert set(plan.parcels["well_suitability"]) == {"not_needed"}
    plan.write(site.folder / "plan", formats=["gis", "web"])


def test_suitability_and_spacing_follow_the_map_of_the_aquifer(site):
    """Parcel A has ILRI's triangular grid of 800 m, whose wells stand 1.646 m below the corners."""
    values = {"transmissivity_m2_day": [800, 80, 600], "resistance_days": [300, 300, 20]}
    zones = site.layer("zones.gpkg", [box(0, 200), box(200, 400), box(400, 1000)], **values)
    site.settings["aquifer"] = LEAKY | {"zones": zones}
    limits = {"max_rate_m3_day": 5000, "max_drawdown_m": 1.64590351 + 0.6, "radius_m": 0.15}
    site.settings["well_design"] = limits | {"propose_wells": False}
    plan = site.plan()
    assert "proposed_wells" not in plan.layers and not said(plan, "warnings", "time_limit_s")
    parcels, table = plan.parcels, plan.tables["well_spacings"]
    assert list(parcels["well_suitability"]) == ["doubtful", "poor", "good"] + ["not_needed"] * 2
    assert list(parcels["well_limitation"][:2]) == ["area", "transmissivity"]
    assert parcels["well_spacing_m"][0] == pytest.approx(800, 1e-4)
    assert list(table["parcel_id"]) == list("ABC") and "artesian head" in table["note"][0]
    assert (table["lines_spacing_m"] < table["square_spacing_m"]).all()


def test_relief_wells_and_interceptors_use_the_artesian_head(site):
    """The head is 3 m above the water table, whose slope is (0.001, 0.0005)."""
    deep = site.wells.assign(well_id="D" + site.wells.well_id, depth_m=site.wells.depth_m - 3)
    site.wells = pd.concat([site.wells.assign(aquifer="phreatic"), deep.assign(aquifer="confined")])
    site.settings["well_design"] |= {"propose_wells": False, "pattern": "relief"}
    plan = site.plan()
    row = plan.tables["well_spacings"].iloc[1]
    assert row["artesian_head_m"] == pytest.approx(3.2, abs=0.02)
    assert row["interceptor_spacing_m"] == pytest.approx(1200 / (500 * np.hypot(1e-3, 5e-4)), 0.02)
    # At the outlet, 0.6 m below the target, R·c takes 0.4 m and the cone the rest.
    area = np.sqrt(3) / 2 * plan.parcels["well_spacing_m"][1] ** 2
    cone = 0.002 * area / (1000 * np.pi) * (np.log(np.sqrt(area / np.pi) / 0.2) - 0.474)
    assert cone == pytest.approx(0.2, 1e-3)


def test_short_pumping(site):
    """ILRI's chapter 14, example 3, by Theis's sum over the whole grid."""
    site.settings["aquifer"] = {
        "transmissivity_m2_day": 3000,
        "storativity": 0.1,
        "pumping_days": 2,
    }
    site.settings["design"] |= {"initial_depth_m": 0.5, "drawdown_days": 2}
    limits = {"max_rate_m3_day": 8640, "propose_wells": False, "pattern": "short_pumping"}
    site.settings["well_design"] |= limits
    i, j = np.mgrid[-9:9, -9:9] + 1 / 3
    squares = site.plan().parcels["well_spacing_m"][0] ** 2 * (i**2 + i * j + j**2)
    assert 8640 / (12_000 * np.pi) * exp1(squares * 0.1 / 24_000).sum() == pytest.approx(0.5, 1e-4)
