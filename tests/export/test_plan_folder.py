"""What is written, and what happens when writing goes wrong."""

import hashlib
import json
import subprocess
import sys
import time

import geopandas as gpd
import pyogrio
import pytest
import rasterio
from districts import run
from geopandas.testing import assert_geodataframe_equal

import geodren
from geodren.export import folder as plan_folder
from geodren.export import formats


def contents(folder):
    return {
        p.relative_to(folder).as_posix(): p.read_bytes() for p in folder.rglob("*") if p.is_file()
    }


@pytest.fixture
def out(site, tmp_path):
    """A folder with an earlier plan, which has a drawdown map, and the user's own files."""
    site.pumps([500], [500], {"transmissivity_m2_day": 500, "resistance_days": 200}, rate_m3_day=9)
    folder = tmp_path / "out"
    site.plan().write(folder, formats=["gis"])
    del site.settings["pumping_wells"]
    site.settings["name"] = "second"
    for name in ("notes.txt", "rasters/mine.tif"):
        (folder / name).write_text("mine")
    return folder


def test_the_geopackage_holds_what_the_plan_does(sample_plan, sample_folder):
    for name, frame in sample_plan.layers.items():
        read = gpd.read_file(sample_folder / "plan.gpkg", layer=name)
        assert read.is_valid.all() and (len(read) or name == "unserved_land")
        texts = frame.select_dtypes(object).columns
        read, frame = (each.fillna(dict.fromkeys(texts, "")) for each in (read, frame))
        assert_geodataframe_equal(read, frame, check_dtype=False)
    for name, table in sample_plan.tables.items():
        read = pyogrio.read_dataframe(sample_folder / "plan.gpkg", layer=name)
        assert read.shape == table.shape and len(read)
    stored = set(pyogrio.list_layers(sample_folder / "plan.gpkg")[:, 0])
    assert stored == {*sample_plan.layers, *sample_plan.tables, "layer_styles"}


def test_rasters_are_cloud_optimized_with_a_style(sample_plan, sample_folder):
    paths = list((sample_folder / "rasters").glob("*.tif"))
    assert {path.stem for path in paths} == set(sample_plan._results.rasters) > {"depth_to_water"}
    for path in paths:
        with rasterio.open(path) as file:
            assert file.tags(ns="IMAGE_STRUCTURE")["LAYOUT"] == "COG"
            assert (file.crs, file.nodata) == ("EPSG:32612", -9999) and file.units[0]
        assert path.with_suffix(".qml").exists()


@pytest.mark.quick
def test_the_summary_traces_inputs_and_outputs(site):
    site.plan().write(site.folder / "plan")
    summary = json.loads((site.folder / "plan" / "summary.json").read_text("utf-8"))
    assert (summary["format_version"], summary["geodren_version"]) == (1, geodren.__version__)
    assert {each["path"]: each["sha256"] for each in summary["inputs"]} == {
        name: hashlib.sha256((site.folder / name).read_bytes()).hexdigest()
        for name in ("district.toml", "dem.tif", "wells.csv", "parcels.gpkg")
    }
    assert summary["files"] == sorted(contents(site.folder / "plan"))
    assert site.plan().summary | {"files": summary["files"]} == summary


def test_a_new_plan_replaces_the_old_and_nothing_else(site, out):
    (out / "rasters/drawdown.tif.aux.xml").write_text("stale statistics")
    site.plan().write(out, formats=["web"])
    assert set(contents(out)) == {
        "map.html",
        "diagnostics.html",
        "summary.json",
        "notes.txt",
        "rasters/mine.tif",
    }
    assert (out / "rasters/mine.tif").read_text() == "mine"


@pytest.mark.parametrize("name", ["map.html", "summary.json"])
def test_a_users_file_with_one_of_our_names_is_not_overwritten(site, out, name):
    (out / name).write_text("[1]")
    before = contents(out)
    with pytest.raises(geodren.OutputError, match="not from a geodren plan"):
        site.plan().write(out)
    assert contents(out) == before


def test_an_edited_list_of_files_cannot_reach_outside(site, out):
    outside = out.parent / "outside.txt"
    outside.write_text("mine")
    summary = json.loads((out / "summary.json").read_text("utf-8"))
    summary["files"] += ["../outside.txt", str(outside)]
    (out / "summary.json").write_text(json.dumps(summary))
    site.plan().write(out, formats=[])
    assert outside.read_text() == "mine"


@pytest.mark.parametrize("name", formats._WRITERS)
def test_a_full_disk_leaves_the_last_plan_whole(site, out, name):
    resource = pytest.importorskip("resource")
    plan, before, limits = site.plan(), contents(out), resource.getrlimit(resource.RLIMIT_FSIZE)
    plan.write(out.parent / "whole", formats=[name])
    largest = max(map(len, contents(out.parent / "whole").values()))
    resource.setrlimit(resource.RLIMIT_FSIZE, (largest // 2, limits[1]))
    try:
        with pytest.raises(geodren.OutputError, match="free space"):
            plan.write(out, formats=[name])
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)
    assert contents(out) == before


def test_ctrl_c_ends_with_a_message(site, monkeypatch):
    def interrupted(*arguments, **options):
        raise KeyboardInterrupt

    monkeypatch.setattr(geodren.Plan, "write", interrupted)
    result = run("plan", site.write())
    assert result.exit_code == 130 and "intact" in result.stderr


@pytest.mark.parametrize("error", [PermissionError, KeyboardInterrupt])
@pytest.mark.parametrize("moves", [0, 1, 9, 20, 28])
def test_a_fault_among_the_moves_is_rolled_back(site, out, monkeypatch, moves, error):
    move, done = plan_folder._move, []

    def failing(source, target):
        done.append(source)
        if len(done) == moves + 1:
            raise error
        move(source, target)

    monkeypatch.setattr(plan_folder, "_move", failing)
    before = contents(out)
    with pytest.raises((geodren.OutputError, KeyboardInterrupt)):
        site.plan().write(out, formats=["gis"])
    assert contents(out) == before


KILLED = """
import os, sys, geodren
from geodren.export import folder
move, left = folder._move, [20]
def dying(source, target):
    left[0] -= 1
    move(source, target) if left[0] else os._exit(9)
folder._move = dying
geodren.plan(sys.argv[1]).write(sys.argv[2], formats=["gis"])
"""


def test_a_kill_among_the_moves_leaves_the_last_plan_whole(site, out):
    before = contents(out)
    assert subprocess.call([sys.executable, "-c", KILLED, site.write(), out]) == 9
    deadline = time.monotonic() + 60
    while (out / ".geodren-writing").exists() and time.monotonic() < deadline:
        time.sleep(0.05)
    assert contents(out) == before


def test_after_a_power_cut_the_next_write_first_restores_the_last_plan(site, out):
    before, unwatched = contents(out), "import sys; sys.executable = ''" + KILLED
    assert subprocess.call([sys.executable, "-c", unwatched, site.write(), out]) == 9
    assert contents(out) != before
    with pytest.raises(ZeroDivisionError), plan_folder.replacing(out):
        raise ZeroDivisionError
    assert contents(out) == before


def test_two_runs_cannot_share_a_folder(site, out):
    with pytest.raises(geodren.OutputError, match="Another run"), plan_folder.replacing(out):
        site.plan().write(out)
