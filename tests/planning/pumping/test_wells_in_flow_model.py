"""Proposed wells that are sized and rated in the flow model."""

from types import SimpleNamespace

import numpy as np
import pytest
from districts import depth, said
from scipy.special import k0
from well_sites import LEAKY, UNCONFINED, quick

from geodren.planning.pumping.design import parts, rating
from geodren.planning.pumping.design.long_run import LongRun
from geodren.spatial.flow.mesh import FlowMesh
from geodren.spatial.flow.solver import NotConverged, lasting_response
from geodren.spatial.flow.system import Exchange, FlowSystem
from geodren.spatial.raster.grid import Grid


@pytest.fixture
def site(site, monkeypatch):
    monkeypatch.setattr(parts, "_SITES_PER_WELL", 8)  # for speed
    soils = site.settings["soils"]
    quick(site).settings |= {
        "soils": soils,
        "aquifer": dict(LEAKY),
        "well_design": {"max_rate_m3_day": 400, "max_drawdown_m": 6, "radius_m": 0.2},
        "flow_model": {"cell_size_m": 40},
    }
    return site


def design(plan):
    return plan.layers["proposed_wells"], plan.summary["models"]["well_design"]


@pytest.mark.quick
@pytest.mark.parametrize("offset_m", [(0, 0), (20, 0), (20, 20), (7, -13)])
def test_the_level_in_a_well_is_de_glees_wherever_it_lies_in_its_cell(offset_m):
    grid = Grid.covering((0, 0, 4040, 4040), 40, (0, 4040))
    mesh, xy = FlowMesh(grid, np.ones(grid.shape, bool)), np.add([[2020.0, 2020.0]], offset_m)
    level = np.zeros(mesh.size)
    cover = Exchange(np.arange(mesh.size), level + 40**2 / 200, level, level - np.inf)
    system = FlowSystem(mesh.pairs, np.full(mesh.pairs.shape[1], 500.0), level, {"cover": cover})
    at = mesh.interpolation(xy)
    in_cells = at @ lasting_response(system, level[None])(at.toarray()[0])
    model = SimpleNamespace(mesh=mesh, transmissivity_m2_day=level + 500)
    found = in_cells + LongRun.cone_m_per_m3_day(model, xy, 0.2)
    assert found == pytest.approx(k0(0.2 / np.sqrt(1e5)) / (1000 * np.pi), rel=0.003)


@pytest.mark.parametrize(
    "aquifer",
    [LEAKY, UNCONFINED, {"transmissivity_m2_day": 400, "storativity": 0.1, "pumping_days": 2}],
    ids=["leaky", "unconfined", "two days"],
)
def test_the_wells_live_on_the_recharge_and_serve_what_the_forecast_shows(site, aquifer):
    site.settings["aquifer"] = aquifer
    plan = site.plan()
    (wells, model), totals, maps = design(plan), plan.summary["totals"], site.rasters(plan)
    pumping = wells["rate_m3_day"].sum()
    assert 0 < pumping <= model["pumping_limit_m3_day"] * 1.00001 < model["recharge_m3_day"]
    assert model["pumping_over_recharge"] == pytest.approx(pumping / model["recharge_m3_day"])
    assert model["water_balance_m3_year"]["proposed_wells"] == pytest.approx(-365.25 * pumping)
    assert wells["rate_m3_day"].between(50, 400).all()

    wet = depth(maps["x"]) < 1
    served_ha = (maps["depth_with_proposed_wells"][wet] >= 1).sum() * 0.04
    assert totals["wells_served_area_ha"] == pytest.approx(served_ha, abs=0.1)
    assert plan.layers["unserved_land"]["area_ha"].sum() == pytest.approx(50 - served_ha, abs=0.1)
    assert served_ha > 35


def test_no_well_is_proposed_if_all_the_recharge_would_serve_no_land(site):
    site.settings["design"] |= {"target_depth_m": 3.5, "drain_depth_m": 4.5}
    plan = site.plan()
    wells, model = design(plan)
    assert wells.empty and model["unserved_area_ha"] == {"recharge": pytest.approx(100)}
    assert said(plan, "warnings", "100.00 ha", "all the recharge")


@pytest.mark.parametrize("running", [True, False])
def test_existing_wells_take_their_share_and_keep_within_the_limit(site, running):
    site.pumps([800], [500], dict(LEAKY), rate_m3_day=400, radius_m=0.2, hours_per_day=6)
    site.settings["pumping_wells"]["running_when_read"] = running
    site.settings["well_design"]["max_drawdown_m"] = 1.1
    plan = site.plan()
    wells, model = design(plan)
    factor = plan.summary["models"]["flow"]["parameters"]["recharge_factor"]
    low = model["recharge_m3_day"] * factor["p10"] / factor["value"]
    assert model["pumping_limit_m3_day"] == pytest.approx(low - 400 * 6 / 24, rel=0.01)
    old = plan.layers["pumping_wells"].iloc[0]
    assert old["peak_drawdown_m"] < old["design_drawdown_m"] <= 1.1
    assert len(wells) and wells["peak_drawdown_m"].max() <= 1.1


def test_rates_that_leave_the_model_no_solution_are_cut(site, monkeypatch):
    """The wells are rated in groups here, as those of a large field are."""
    simulate = LongRun._simulate

    def failing(model, xy, rates, like):
        if rates.sum() > 500:
            raise NotConverged
        return simulate(model, xy, rates, like)

    monkeypatch.setattr(LongRun, "_simulate", failing)
    monkeypatch.setattr(rating, "_MOST_GROUPS", 2)
    site.settings["well_design"]["max_rate_m3_day"] = 150
    wells, model = design(site.plan())
    assert model["checked_in_flow_model"] and len(wells) > 2
    assert wells["rate_m3_day"].sum() <= 500


@pytest.mark.parametrize(("rate_mm_day", "too_much"), [(0.2, False), (4, True)])
def test_without_the_model_pumping_beyond_the_recharge_is_a_warning(site, rate_mm_day, too_much):
    site.settings["flow_model"] = {"enabled": False}
    site.settings["design"]["drainage_rate_mm_day"] = rate_mm_day
    site.settings["well_design"]["max_rate_m3_day"] = 2000
    site.settings["irrigation"] = {"et_mm_day": 4, "field_efficiency": 0.8, "percolating_share": 1}
    plan = site.plan()
    _wells, model = design(plan)
    assert model["recharge_m3_day"] == pytest.approx(1000)  # 4 / 0.8 − 4 mm/day on 100 ha
    assert bool(said(plan, "warnings", "would deplete it")) == too_much
    assert "depth_with_proposed_wells" not in site.rasters(plan)
