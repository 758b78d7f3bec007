"""A rerun reuses the surfaces, and nothing that happens to the cache changes a plan."""

import os
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from districts import assert_same_plan, busy, ground, line, run

from geodren.inputs.district import read_district
from geodren.planning.groundwater.levels import design_levels
from geodren.planning.groundwater.surfaces import fit_water_table
from geodren.remarks import Remarks
from geodren.runtime import cache, storage
from geodren.spatial.interpolation import equations
from geodren.spatial.interpolation.surface import SurfaceMap


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.setenv("GEODREN_CACHE", str(tmp_path / "cache"))
    return tmp_path / "cache"


@pytest.fixture
def doubled(folder):
    @cache.disk_cached
    def function(values):
        function.calls += 1
        return [2 * values, values[0].astype(float)]

    function.calls = 0
    with cache.caching():
        yield function


@pytest.mark.quick
def test_a_new_design_value_reuses_the_surfaces_in_either_language(site, folder, monkeypatch):
    busy(site)
    site.settings["flow_model"] = {"enabled": False}  # a new rate is a new recharge for it
    site.wells.loc[12, "ground_m"] += 9  # a suspect well, for a warning from the fit
    site.plan(language="en")
    site.settings["design"] |= {"target_depth_m": 1.2, "drainage_rate_mm_day": 3}
    expected = site.plan(language="es", cache=False)
    monkeypatch.setattr(SurfaceMap, "__call__", lambda *_: pytest.fail("mapped again"))
    monkeypatch.setattr(equations, "fit_drifts", lambda *_: pytest.fail("fitted again"))
    assert any("W12" in text for text in expected.summary["warnings"])
    assert_same_plan(site, site.plan(language="es"), expected)


@pytest.mark.parametrize("change", ["reading", "terrain", "waterway", "reach"])
def test_what_bears_on_a_surface_is_not_taken_from_the_cache(site, folder, change):
    def ditch(level_m):
        name = site.layer(
            "ways.gpkg", [line((0, 0), (0, 9))], kind="drain", water_level_m=[level_m]
        )
        site.settings["waterways"] = {"path": name}

    def surface():
        district, remarks = read_district(site.write(), Remarks()), Remarks()
        with cache.caching():
            levels = design_levels(district, "phreatic", remarks)
            return fit_water_table(district, levels, remarks).head_m

    site.wells = site.wells.iloc[::4].reset_index(drop=True)
    ditch(99.5)
    before = surface()
    if change == "reading":
        site.wells.loc[3, "depth_m"] += 0.01
    elif change == "terrain":  # in one cell, away from the wells
        site.dem(lambda x, y: np.where((x == 150) & (y == 150), np.nan, ground(x, y)))
    elif change == "waterway":
        ditch(99.4)
    else:
        site.settings["water_table"] = {"max_distance_m": 120}
    assert not np.array_equal(surface(), before, equal_nan=True)


@pytest.mark.parametrize("in_memory", [0, 1000])
def test_a_damaged_entry_is_computed_again(doubled, folder, monkeypatch, in_memory):
    monkeypatch.setattr(storage, "CELLS_IN_MEMORY", in_memory)
    values = np.arange(12, dtype=np.float32).reshape(3, 4)
    doubled(values + 1)
    (other,) = folder.iterdir()
    doubled(values)
    (path,) = set(folder.iterdir()) - {other}
    sound = path.read_bytes()
    flipped = [sound[:i] + bytes([sound[i] ^ 1]) + sound[i + 1 :] for i in range(len(sound))]
    foreign = [b"", b"[]\n", b'[["|O", [1]]]\n12345678abcd', b"[" * 4000, other.read_bytes()]
    for content in (sound, sound[:-9], sound + b"x", *foreign, *flipped):
        path.write_bytes(content)
        calls = doubled.calls
        twice, first = doubled(values)
        assert (twice[:] == 2 * values).all() and (first == values[0]).all()
        assert doubled.calls == calls + (content != sound) and path.read_bytes() == sound


def test_other_code_has_other_entries(doubled, monkeypatch):
    doubled(np.ones((2, 2)))
    monkeypatch.setattr(cache, "code_version", lambda: "another")
    doubled(np.ones((2, 2)))
    assert doubled.calls == 2


def test_the_cache_drops_what_was_longest_unused_and_only_its_own(doubled, folder, monkeypatch):
    monkeypatch.setattr(cache, "MOST_BYTES", 20_000)
    folder.mkdir()
    (folder / "notes.txt").write_bytes(bytes(30_000))
    with cache.caching():
        for number in (1, 2):
            doubled(np.full((100, 10), number, float))
        for path in folder.iterdir():
            os.utime(path, (1, 1))
        for number in (1, 3):
            doubled(np.full((100, 10), number, float))
    assert len(list(folder.iterdir())) == 3 and (folder / "notes.txt").exists()
    for number in (1, 3):
        doubled(np.full((100, 10), number, float))
    assert doubled.calls == 3


def test_runs_at_once_share_a_cache_that_they_keep_emptying(doubled, monkeypatch):
    def rerun(number):
        with cache.caching():
            return doubled(np.full((200, 200), number % 3, float))[0].mean()

    monkeypatch.setattr(cache, "MOST_ENTRIES", 1)
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(rerun, range(90))) == [0, 2, 4] * 30


def test_the_cache_can_be_off_or_out_of_reach(site, folder, monkeypatch):
    arguments = "plan", site.write(), "-o", site.folder / "plan", "--formats", "gis"
    assert run(*arguments, "--no-cache").exit_code == 0 and not folder.exists()
    folder.write_text("a file, where the folder should be")
    assert len(site.plan().parcels) == 5
    monkeypatch.setenv("GEODREN_CACHE", "off")
    with cache.caching():
        assert cache._folder.get() is None
