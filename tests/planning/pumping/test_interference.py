import numpy as np
import pytest
from districts import X0, Y0, box, depth, grid_points, said, wells_of
from scipy.integrate import dblquad
from scipy.special import exp1, k0
from well_sites import LEAKY, UNCONFINED, distances, quick

from geodren.planning.pumping import tables


@pytest.fixture
def site(site):
    return quick(site)


@pytest.mark.quick
def test_ilri_unconfined_well_group(site):
    """Chapter 14, example 1: seven wells lower the water 4.789 m at their centre."""
    radii, angles = np.array([50, 70, 100, 60, 200, 80, 50]), np.arange(7)
    aquifer = {"transmissivity_m2_day": 2000, "thickness_m": 50, "radius_of_influence_m": 300}
    site.pumps(
        500 + radii * np.cos(angles), 500 + radii * np.sin(angles), aquifer, rate_m3_day=6048
    )
    plan = site.plan()
    assert wells_of(plan)["drawdown_m"]["W12"] == pytest.approx(4.78907988, rel=1e-6)
    assert plan.summary["models"]["drawdown"]["method"] == "dupuit"


def test_each_well_and_the_map_in_a_leaky_aquifer(site):
    def de_glee(rate, r):
        return rate / (2 * np.pi * 500) * k0(r / np.sqrt(500 * 200))

    def both(x, y):
        return de_glee(1000, np.hypot(x - 700, y - 500)) + de_glee(400, np.hypot(x - 900, y - 500))

    aquifer = {"transmissivity_m2_day": 500, "resistance_days": 200}
    site.pumps([700, 900], [500, 500], aquifer, rate_m3_day=[1000, 400], radius_m=0.2)
    site.layer("parcels.gpkg", [box(200, 400), box(1500, 1520, 490, 510)])
    plan = site.plan()
    wells, others = plan.layers["pumping_wells"], de_glee(np.array([400, 1000]), 200)
    np.testing.assert_allclose(wells["interference_m"], others)
    np.testing.assert_allclose(wells["drawdown_m"], others + de_glee(np.array([1000, 400]), 0.2))
    mean = dblquad(both, 0, 1000, 200, 400)[0] / 200_000
    np.testing.assert_allclose(plan.parcels["drawdown_m"], [mean, both(1510, 500)], rtol=1e-3)
    rasters = site.rasters(plan)
    np.testing.assert_allclose(rasters["drawdown"], both(rasters["x"], rasters["y"]), atol=1e-5)
    np.testing.assert_allclose(rasters["depth_to_water"], depth(rasters["x"]), atol=1e-3)
    contour = plan.layers["drawdown_contours"].query("drawdown_m == 0.2").get_coordinates()
    np.testing.assert_allclose(both(contour.x - X0, contour.y - Y0), 0.2, atol=0.002)


def test_a_well_that_dries_the_aquifer_gets_no_number(site):
    aquifer = {
        "transmissivity_m2_day": 50,
        "thickness_m": 5,
        "storativity": 0.1,
        "pumping_days": 10,
    }
    site.pumps([100, 900], [100, 900], aquifer, well_id=["big", "small"], rate_m3_day=[2000, 20])
    plan = site.plan()
    wells = plan.layers["pumping_wells"]
    linear = 20 / (4 * np.pi * 50) * exp1(0.15**2 * 0.1 / (4 * 50 * 10))
    np.testing.assert_allclose(wells["drawdown_m"], [np.nan, 5 - np.sqrt(25 - 10 * linear)])
    assert "dry" in wells["note"][0] and said(plan, "warnings", "runs dry", "big")


@pytest.mark.parametrize(
    ("aquifer", "words"),
    [
        ({}, "needs transmissivity_m2_day"),
        ({"transmissivity_m2_day": 5}, "never becomes steady"),
        ({"transmissivity_m2_day": 5, "pumping_days": 3}, "needs aquifer.storativity"),
        ({"transmissivity_m2_day": 5, "resistance_days": 3, "thickness_m": 4}, "Remove one"),
    ],
)
def test_an_aquifer_with_no_solution_is_refused(site, aquifer, words):
    site.pumps([500], [500], aquifer, rate_m3_day=100)
    assert words in site.refusal()


def test_the_matrix_the_loss_of_yield_and_the_dominant_well(site):
    def unit(r):
        return k0(r / np.sqrt(500 * 200)) / (2 * np.pi * 500)

    site.pumps([400, 600], [500, 500], LEAKY, well_id=["a", "b"], rate_m3_day=900, radius_m=0.2)
    plan, own, other = site.plan(), unit(0.2), unit(200)
    table = plan.tables["well_interference"].set_index(["well_id", "source_well_id"])
    expected = 900 * np.array([[own, other], [other, own]])
    np.testing.assert_allclose(table["drawdown_m"].unstack(), expected)
    losses = plan.layers["pumping_wells"]["yield_loss_fraction"]
    np.testing.assert_allclose(losses, other / (own + other), 1e-6)
    cells = site.rasters(plan)
    each = 900 * unit(distances(plan.layers["pumping_wells"], cells["x"], cells["y"]))
    np.testing.assert_allclose(cells["interference_share"], each.min(-1) / each.sum(-1), atol=1e-5)
    land = plan.layers["dominant_wells"].set_index("well_id").geometry
    assert land["a"].equals(box(0, 500)) and land["b"].equals(box(500, 1000))

    # The readings show the wells, so the need without them is unknown where they matter.
    np.testing.assert_allclose(cells["well_drainage"], 5 * each.sum(-1), 1e-4)
    assert list(plan.parcels["need_with_wells"]) == ["yes", "yes", "yes", "no", "no"]
    assert list(plan.parcels["need_without_wells"]) == ["yes", "yes", "yes", "no_data", "no_data"]
    assert ["pumps off" in note for note in plan.parcels["note"].fillna("")] == [0, 0, 0, 1, 1]
    assert plan.summary["totals"]["need_without_wells_area_ha"] == pytest.approx(60)
    assert plan.summary["models"]["drawdown"]["unknown_need_area_ha"] == pytest.approx(40)
    assert said(plan, "assumptions", "lower limit", "(40 ha)")
    assert said(plan, "assumptions", "running_when_read = false")


def test_a_long_matrix_is_cut_and_still_adds_up(site, monkeypatch):
    monkeypatch.setattr(tables, "MOST_ROWS", 100)
    site.pumps(*grid_points(5), UNCONFINED, rate_m3_day=np.linspace(100, 400, 25))
    plan = site.plan()
    rows = plan.tables["well_interference"].groupby("well_id", sort=False)["drawdown_m"]
    assert set(rows.size()) == {4} and said(plan, "assumptions", "3 largest")
    np.testing.assert_allclose(rows.sum(), plan.layers["pumping_wells"]["drawdown_m"])


def test_rates_for_given_levels(site):
    """Muskat's pair, Q = πK(D² − h²)/ln(re²/(L·rw)), with a third well that they leave idle."""
    site.pumps([400, 600, 500], [500] * 3, UNCONFINED, target_drawdown_m=[4, 4, 0.1], radius_m=0.2)
    wells = site.plan().layers["pumping_wells"]
    rate = np.pi * 20 * (20**2 - 16**2) / np.log(900**2 / (200 * 0.2))
    np.testing.assert_allclose(wells["rate_m3_day"], [rate, rate, 0], 1e-6)
    np.testing.assert_allclose(wells["drawdown_m"][:2], 4, 1e-6)
    assert "idle" in wells["note"][2]


def test_a_daily_cycle_through_time(site):
    """ILRI's chapter 12: eight hours a day for ten days, read 200 m from the well."""
    aquifer = {"transmissivity_m2_day": 1200, "storativity": 0.1, "pumping_days": 10}
    site.pumps([300], [500], aquifer, well_id="P", rate_m3_day=1500, hours_per_day=8, radius_m=5)
    plan = site.plan()
    well = plan.layers["pumping_wells"].iloc[0]
    assert well["drawdown_m"] == pytest.approx(0.107564367, 1e-5)
    assert well["peak_drawdown_m"] == pytest.approx(0.671947384, 1e-5)
    series = plan.tables["drawdown_series"].round({"time_days": 3})
    series = series.set_index(["well_id", "time_days"])
    found = series["drawdown_m"]["W12"][[9.333, 10]]
    np.testing.assert_allclose(found, [0.0626169523, 0.0670300558], 1e-5)
    assert list(series["rate_m3_day"]["P"][[9.333, 10]]) == [1500, 0]
    cells = site.rasters(plan)  # the land feels a steady 500 m³/day
    u = ((cells["x"] - 300) ** 2 + (cells["y"] - 500) ** 2) * 0.1 / (4 * 1200 * 10)
    rise = cells["depth_to_water"] - cells["depth_without_wells"]
    np.testing.assert_allclose(rise, 500 / (4 * np.pi * 1200) * exp1(u), atol=1e-5)


@pytest.mark.parametrize("running", [True, False])
def test_drawdown_is_counted_once(site, running):
    site.pumps([500], [500], UNCONFINED, rate_m3_day=2500, radius_m=0.2)
    site.settings["pumping_wells"]["running_when_read"] = running
    plan = site.plan()
    cells, parcels = site.rasters(plan), plan.parcels
    r = np.hypot(cells["x"] - 500, cells["y"] - 500)
    dupuit = 20 - np.sqrt(20**2 - 2500 / (np.pi * 20) * np.log(900 / r))
    read, other, sign = ("with", "without", -1) if running else ("without", "with", 1)
    expected = depth(cells["x"]) + sign * dupuit
    np.testing.assert_allclose(cells["depth_to_water"], depth(cells["x"]), atol=1e-3)
    np.testing.assert_allclose(cells[f"depth_{other}_wells"], expected, atol=1e-3)
    heads = cells["water_table"] - sign * dupuit
    np.testing.assert_allclose(cells[f"water_table_{other}_wells"], heads, atol=1e-3)
    strips = expected.reshape(50, 5, 10)
    np.testing.assert_allclose(parcels[f"depth_{other}_wells_m"], strips.mean((0, 2)), atol=1e-3)
    needs = np.where((strips < 1).mean((0, 2)) >= 0.25, "yes", "no")
    assert list(parcels[f"need_{other}_wells"]) == list(needs) != list(parcels["need"])
    assert list(parcels[f"need_{read}_wells"]) == list(parcels["need"])


def test_leaky_land_is_drained_where_the_added_flow_carries_its_rate(site):
    site.pumps([100] * 3, [170, 500, 830], LEAKY, rate_m3_day=1200)
    site.settings["pumping_wells"]["running_when_read"] = False
    plan = site.plan()
    cells = site.rasters(plan)
    r = distances(plan.layers["pumping_wells"], cells["x"], cells["y"])
    flux = 1200 / (2 * np.pi * 500) * k0(r / np.sqrt(1e5)).sum(-1) / 200 * 1000
    wet = ((cells["x"] < 500) & (flux < 2)).reshape(50, 5, 10).mean((0, 2))
    needs = list(np.where(wet >= 0.25, "yes", "no"))
    assert list(plan.parcels["need_with_wells"]) == needs != list(plan.parcels["need"])
    assert "yes" in needs
    assert "depth_with_wells" not in cells
