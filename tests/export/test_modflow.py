"""The exported models, run in MODFLOW 6 and reopened by FloPy."""

import json
import shutil
import subprocess

import flopy
import numpy as np
import pandas as pd
import pyproj
import pytest
from districts import CRS, X0, Y0, Site, depth, grid_points, ground, line, run

from benchmarks.modflow_judge.program import MISSING, find_mf6
from geodren.export.modflow.layers import ModelLayers
from geodren.export.modflow.model import write_model
from geodren.spatial.flow.mesh import FlowMesh
from geodren.spatial.flow.solver import solve
from geodren.spatial.flow.system import Evaporation, Exchange, FixedFlow, FlowSystem
from geodren.spatial.raster.grid import Grid

ODD_NAME = "Río 'Seco'\nEND OPTIONS # x"
ODD_IDS = ["pozo ñ 1", "pozo é 1", "=1+1", "a'b\nEND CONTINUOUS", "#" + "x" * 60]


def invented(folder):
    """The usual site, with wells so noisy that a flow model does as well as kriging."""
    site = Site(folder)
    site.wells["depth_m"] += np.random.default_rng(1).normal(0, 0.12, len(site.wells))
    site.settings["flow_model"] = {"cell_size_m": 50}
    return site


@pytest.fixture(scope="module")
def steady(tmp_path_factory):
    site = invented(tmp_path_factory.mktemp("steady") / "district")
    site.settings["name"] = ODD_NAME
    site.wells.loc[: len(ODD_IDS) - 1, "well_id"] = ODD_IDS
    ways = [line((120, 0), (120, 1000)), line((930, 0), (930, 300))]
    site.layer("ways.gpkg", ways, kind=["canal", "river"], water_level_m=[99.9, 100.3])
    site.settings["waterways"] = {"path": "ways.gpkg"}
    barrier = site.layer("barrier.gpkg", [line((810, -50), (810, 1050))])
    aquifer = {"transmissivity_m2_day": 300, "resistance_days": 400, "barrier": barrier}
    site.pumps([300, 720], [420, 640], aquifer, rate_m3_day=200, radius_m=0.2)
    site.settings["pumping_wells"]["running_when_read"] = True
    return written(site, language="es")


@pytest.fixture(scope="module")
def seasonal(tmp_path_factory):
    site = invented(tmp_path_factory.mktemp("seasonal") / "district")
    depths = site.wells.pop("depth_m") - depth(site.wells["x"] - X0) + 0.7
    site.readings({"2024-02-01": depths + 0.5, "2024-08-30": depths, "2024-11-15": depths + 0.25})
    days = pd.date_range("2023-01-01", "2024-12-31")
    et_mm = 4 - 2 * np.cos(2 * np.pi * days.day_of_year / 365)
    weather = site.table("weather.csv", {"date": days, "rain_mm": 0.0, "et_mm": et_mm})
    site.settings["weather"] = {"path": weather}
    months = {"first_irrigated_month": 4, "last_irrigated_month": 9}
    site.settings["irrigation"] = {"field_efficiency": 0.7, "et_mm_day": 5, **months}
    del site.settings["design"]["drainage_rate_mm_day"]
    return written(site)


@pytest.fixture
def mf6(lacking):
    program = find_mf6() or lacking(MISSING)

    def heads_m(folder, mesh):
        done = subprocess.run([program], cwd=folder, capture_output=True, text=True, check=False)
        assert done.returncode == 0, done.stdout[-1500:]
        with flopy.utils.HeadFile(folder / "district.hds") as file:
            heads = file.get_alldata()[:, :, mesh.active]
        return heads.reshape(len(heads), -1)

    return heads_m


def written(site, **options):
    plan = site.plan(**options)
    assert plan.summary["models"]["flow"]["reason"] is None
    plan.write(site.folder / "plan", formats=["modflow"])
    return plan, site.folder / "plan" / "modflow"


def loaded(folder):
    return flopy.mf6.MFSimulation.load(sim_ws=folder, verbosity_level=0).get_model()


def contents(folder):
    return {p.relative_to(folder): p.read_bytes() for p in folder.rglob("*") if p.is_file()}


@pytest.mark.parametrize("name", ["today", "with_works"])
@pytest.mark.parametrize(("district", "steps", "layers"), [("steady", 1, 2), ("seasonal", 12, 1)])
def test_modflow_finds_our_heads_and_flows(district, steps, layers, name, mf6, request, tmp_path):
    plan, models = request.getfixturevalue(district)
    flow, folder = plan._results.flow, shutil.copytree(models / name, tmp_path / name)
    ours = flow.drained if name == "with_works" else flow.calibrated.today
    if steps == 1:  # so that the answer is not handed to it
        (folder / "district.ic").write_text("BEGIN griddata\nstrt\nCONSTANT 103\nEND griddata\n")
    heads = mf6(folder, flow.calibrated.model.domain.mesh)
    assert heads.shape == (steps, layers * 400)
    assert np.sqrt(np.mean((heads - ours.heads_m) ** 2)) < 0.01

    budget = pd.read_csv(folder / "budget.csv")
    budget.columns = budget.columns.str.replace(r"^\w+\((\w+)\)", r"\1", regex=True).str.lower()
    for term in set(ours.system.terms) - {"evaporation"}:
        expected = ours.system.inflows_m3_day(term, ours.heads_m)
        net = budget[f"{term}_in"] - budget[f"{term}_out"]
        assert abs(net - expected.sum(axis=1)).max() < 0.02 * abs(expected).sum(axis=1).max() + 1
    if name == "with_works":
        promised = plan.summary["totals"]["drain_flow_m3_day"]
        assert promised > 100
        assert budget["new_drains_out"].iloc[-1] == pytest.approx(promised, rel=0.02)
    else:
        measured = pd.read_csv(folder / "measured_levels.csv")
        simulated = pd.read_csv(folder / "simulated_levels.csv")
        assert list(simulated)[1:] == list(measured["obsname"].unique())
        found = [simulated[each.obsname][each.period - 1] for each in measured.itertuples()]
        assert np.sqrt(np.mean((found - measured["head_m"]) ** 2)) < 0.25  # the noise is 0.12 m


def test_any_term_is_written_by_its_kind(mf6, tmp_path):
    """Also with a hole in the grid, a head above the ground, and floors of every kind."""
    active = np.ones((6, 8), bool)
    active[2, 3] = active[0, 0] = False
    mesh = FlowMesh(Grid(0, 300, 50, 6, 8), active)
    ones, level = np.ones(mesh.size), np.array([8.0, 12.0, 9.0])
    terms = {
        "a_spring_with_a_long_name": FixedFlow(np.eye(mesh.size)[20] * 300),
        "evaporation": Evaporation(10 * ones, np.array([12.0]), 2.0, 2.5),
        "mixed": Exchange(np.array([0, 7, 7]), np.full(3, 30.0), level, level - [0, 1, np.inf]),
        "none": Exchange(*np.zeros((4, 0), int)),
    }
    system = FlowSystem(mesh.pairs, np.full(mesh.pairs.shape[1], 20.0), ones, terms)
    layers = ModelLayers(mesh, np.outer([10, 0], ones), 20 * ones[None], None, np.zeros((2, 0)))
    packages = write_model(tmp_path / "model", layers, system, 9 * ones)
    assert [each.kind for each in packages.values()] == ["wel", "evt", "drn", "riv"]
    expected = solve(system, 9 * ones)
    assert expected.max() > 12 and expected.min() < 10
    np.testing.assert_allclose(mf6(tmp_path / "model", mesh), expected, atol=0.01)


def test_flopy_finds_the_model_where_the_district_is(steady):
    folder = steady[1] / "with_works"
    model = loaded(folder)
    grid = model.modelgrid
    assert grid.extent == (X0, X0 + 1000, Y0, Y0 + 1000)
    assert grid.read_usgs_model_reference_file(folder / "usgs.model.reference")
    assert grid.crs == pyproj.CRS((folder / "grid.prj").read_text()) == CRS
    x, y = grid.xcellcenters - X0, grid.ycellcenters - Y0
    np.testing.assert_allclose(grid.top, ground(x, y), atol=0.02)
    np.testing.assert_allclose(grid.botm, [grid.top - 6.6, grid.top - 36.6], atol=1e-4)
    kinds = {each.package_name: each.package_type for each in model.packagelist}
    expected = {"canal": "riv", "river": "riv", "edge": "ghb", "wells": "wel", "new_drains": "drn"}
    assert expected.items() <= kinds.items()
    assert len(model.hfb.stress_period_data.get_data(0)) == 20
    assert sum(model.get_package("wells").stress_period_data.get_data(0)["q"]) == pytest.approx(
        -400
    )


def test_the_measured_levels_are_the_readings(seasonal):
    measured = pd.read_csv(seasonal[1] / "today" / "measured_levels.csv")
    readings = pd.read_csv(seasonal[1].parents[1] / "readings.csv")
    # The year ends on 30 August, so 15 November and 1 February end its third and fifth periods.
    readings["period"] = readings["date"].str[5:7].map({"11": 3, "02": 5, "08": 12})
    both = measured.merge(readings, on=["well_id", "period"])
    assert len(both) == len(measured) == 75
    expected = ground(both["x"] - X0, both["y"] - Y0) - both["depth_m"]
    np.testing.assert_allclose(both["head_m"], expected, atol=1e-3)
    assert (both["column"] == (both["x"] - X0) // 50 + 1).all()


def test_users_text_stays_out_of_the_model_files(steady):
    for path, data in contents(steady[1]).items():
        if path.name not in ("README.txt", "grid.prj", "measured_levels.csv"):
            assert data.isascii() and b"Seco" not in data, path
    lines = (steady[1] / "today" / "district.obs").read_text().upper().splitlines()
    assert sum("END CONTINUOUS" in each for each in lines) == 1
    wells = pd.read_csv(steady[1] / "today" / "measured_levels.csv")
    assert wells["obsname"].is_unique and wells["obsname"].str.fullmatch(r"\w{1,40}").all()
    assert {"pozo ñ 1", "'=1+1"} <= set(wells["well_id"])


def test_the_readme_names_every_package_in_the_plans_language(steady):
    text = (steady[1] / "README.txt").read_text("utf-8")
    assert "Río 'Seco'" in text and "acuitardo" in text
    for path in (steady[1] / "with_works").iterdir():
        if path.suffix in (".rch", ".evt", ".drn", ".riv", ".ghb", ".wel", ".hfb"):
            assert f"\n{path.name} " in text


def test_writing_again_gives_the_same_files_and_keeps_the_users(steady, seasonal, tmp_path):
    steady[0].write(tmp_path, formats=["modflow"])
    (mine := tmp_path / "modflow" / "today" / "mine.wel").write_text("mine")
    seasonal[0].write(tmp_path, formats=["modflow"])
    assert mine.read_text() == "mine"
    mine.unlink()
    assert contents(tmp_path / "modflow") == contents(seasonal[1])
    seasonal[0].write(tmp_path, formats=[])
    assert [path.name for path in tmp_path.iterdir()] == ["summary.json"]


def test_an_untrusted_model_leaves_the_other_formats_and_says_why(site, tmp_path):
    site.wells = site.wells_at(*grid_points(3))
    del site.settings["flow_model"]
    result = run("plan", site.write(), "-o", tmp_path / "plan", "--formats", "xlsx,modflow")
    assert result.exit_code == 0
    summary = json.loads((tmp_path / "plan" / "summary.json").read_text("utf-8"))
    assert summary["files"] == ["modflow/README.txt", "parcels.xlsx", "summary.json"]
    readme = (tmp_path / "plan" / "modflow" / "README.txt").read_text("utf-8")
    for text in (result.output, summary["warnings"][-1], readme):
        assert text.count("No MODFLOW models were written") == 1
        assert "9 shallow wells" in text


def test_python_is_warned_when_the_model_is_off(site, tmp_path):
    site.settings["flow_model"] = {"enabled": False}
    plan = site.plan()
    with pytest.warns(UserWarning, match="No MODFLOW models.*flow_model.enabled"):
        plan.write(tmp_path / "plan", formats=["modflow"])
    assert not (tmp_path / "plan" / "modflow" / "today").exists()
