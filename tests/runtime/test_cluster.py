"""The tiles on a Dask cluster of separate processes, on this computer alone."""

import socket
import sys
from functools import partial

import numpy as np
import pytest
from districts import assert_same_plan, busy, run

import geodren
from geodren.runtime import cluster, storage
from geodren.spatial.raster import grid as grids

distributed = pytest.importorskip("distributed")

GRID = grids.Grid(0, 0, 1, 4, 4)
LOCAL = {"host": "127.0.0.1", "dashboard_address": None, "threads_per_worker": 1}
# With no dashboard, a scheduler still serves a health page, by default on every interface.
LOCAL["scheduler_kwargs"] = {"dashboard": False, "dashboard_address": "127.0.0.1:0"}


@pytest.fixture(scope="module")
def workers():
    with distributed.LocalCluster(n_workers=2, processes=True, **LOCAL) as running:
        yield running


def test_the_plan_equals_the_local_one_though_a_worker_is_killed(
    site, workers, tmp_path, monkeypatch
):
    busy(site)
    local = site.plan()
    monkeypatch.setenv("GEODREN_SCRATCH", str(tmp_path / "shared"))
    monkeypatch.setattr(storage, "CELLS_IN_MEMORY", 0)
    monkeypatch.setattr(grids, "TILE", 20)
    marks = tmp_path / "marks"
    marks.mkdir()

    def watched(function, item):
        """Note who computes each tile, and die once in the middle of the water table."""
        import os
        import signal

        (marks / f"worker {os.getpid()}").touch()
        if item[:2] == (20, 20) and not (marks / "killed").exists():
            (marks / "killed").touch()
            os.kill(os.getpid(), getattr(signal, "SIGKILL", signal.SIGTERM))
        return function(item)

    send = cluster._run
    monkeypatch.setattr(cluster, "_run", lambda *a: send(*a[:2], partial(watched, a[2]), a[3]))
    assert_same_plan(site, site.plan(scheduler=workers.scheduler_address), local)
    assert (marks / "killed").exists() and len(list(marks.glob("worker *"))) >= 2


def test_workers_that_cannot_read_the_scratch_files_are_named(workers, monkeypatch):
    monkeypatch.setattr(storage, "CELLS_IN_MEMORY", 0)
    raster = storage.empty(GRID.shape)
    raster.path.unlink()
    with (
        pytest.raises(geodren.InputError, match=r"workers.*GEODREN_SCRATCH"),
        cluster.connected(workers.scheduler_address),
    ):
        GRID.evaluate(partial(GRID.sample, raster), None, 1)


def test_workers_with_other_code_are_refused(workers, monkeypatch):
    monkeypatch.setattr(cluster, "code_version", lambda: "another")
    with (
        pytest.raises(geodren.InputError, match="the same geodren"),
        cluster.connected(workers.scheduler_address),
    ):
        GRID.evaluate(np.transpose, None, 2)


@pytest.mark.parametrize("stopped", [False, True])
def test_an_idle_or_stopped_cluster_is_not_waited_on_for_ever(monkeypatch, stopped):
    monkeypatch.setattr(cluster, "PATIENCE_S", 1)
    with (
        distributed.LocalCluster(n_workers=0, **LOCAL) as idle,
        pytest.raises(geodren.GeodrenError, match="has no workers"),
        cluster.connected(idle.scheduler_address),
    ):
        if stopped:
            idle.close()
        GRID.evaluate(np.transpose, None, 2)


def test_a_scheduler_that_is_absent_or_not_installed_is_named(site, monkeypatch):
    monkeypatch.setattr(cluster, "PATIENCE_S", 0.3)
    with socket.socket() as silent:
        silent.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{silent.getsockname()[1]}"
        for wrong in (address, "", "pigeon://127.0.0.1"):
            result = run("plan", site.write(), "--scheduler", wrong)
            assert result.exit_code and "No Dask scheduler answers" in result.output
        monkeypatch.setitem(sys.modules, "distributed", None)
        with pytest.raises(geodren.InputError, match=r"pip install distributed"):
            site.plan(scheduler=address)
