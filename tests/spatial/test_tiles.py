"""Work by tiles and in scratch files gives what whole arrays and other libraries give."""

import errno
import os
import pickle
import subprocess
import sys
from pathlib import Path

import geopandas as gpd
import numpy as np
import pyproj
import pytest
import rasterio.features
import shapely
from contourpy import contour_generator
from districts import CRS, assert_same_plan, busy
from scipy import ndimage

import geodren
from geodren.inputs.layers import rasters, topography
from geodren.inputs.tables.containers import InputFile
from geodren.remarks import Remarks
from geodren.runtime import scratch, storage, workers
from geodren.spatial.raster import grid as grids
from geodren.spatial.raster import regions, zonal
from geodren.spatial.raster.contours import contours
from geodren.spatial.raster.grid import Grid

GRID = Grid(500_000.0, 3_000_000.0, 10.0, 47, 61)
CENTRES = GRID.centres(*np.indices(GRID.shape).reshape(2, -1))
BOXES = shapely.box(*(CENTRES - 5).T, *(CENTRES + 5).T)


@pytest.fixture
def shrink(monkeypatch, tmp_path):
    """Return a function after which every raster is in a file, and cut into many pieces."""

    def apply():
        monkeypatch.setenv("GEODREN_SCRATCH", str(tmp_path / "scratch"))
        monkeypatch.setattr(storage, "CELLS_IN_MEMORY", 0)
        monkeypatch.setattr(storage, "STRIP_CELLS", 400)
        monkeypatch.setattr(storage, "_MAPPED_CELLS", 900)
        monkeypatch.setattr(zonal, "_BATCH_CELLS", 700)
        monkeypatch.setattr(grids, "TILE", 11)
        monkeypatch.setattr(rasters, "_STRIP_CELLS", 500)
        monkeypatch.setattr(workers, "cores", lambda: 3)
        monkeypatch.setattr(
            storage.ScratchRaster, "__array__", lambda *_, **__: pytest.fail("read whole")
        )

    return apply


def hills(sigma=2):
    noise = np.random.default_rng(1).normal(size=GRID.shape)
    values = ndimage.gaussian_filter(noise, sigma).astype(np.float32)
    values[20:24, 10:30] = np.nan
    return values / np.nanstd(values)


def stored(values):
    return storage.by_strips(lambda rows: values[rows], values.shape, values.dtype)


def shapes():
    """Blobs with holes and parts, some off the grid, and boxes that lie on the cells' edges."""
    random, (west, south, east, north) = np.random.default_rng(2), GRID.bounds
    centres = random.uniform((west - 60, south - 60), (east + 60, north + 60), (30, 3, 2))
    blobs = shapely.buffer(shapely.multipoints(centres), random.uniform(2, 90, 30), quad_segs=2)
    blobs = shapely.difference(blobs, shapely.buffer(shapely.points(centres[:, 0]), 21))
    blobs[::2] = shapely.reverse(blobs[::2])
    frame = shapely.box(*GRID.bounds)
    return [frame.buffer(500), frame, *blobs, BOXES[70], shapely.box(0, 0, 9, 9), None]


def test_a_stored_raster_acts_as_its_array(shrink):
    shrink()
    values = hills()
    raster = stored(values)
    assert isinstance(raster, storage.ScratchRaster)
    picked = np.array([46, 0, 20, 3]), np.array([60, 0, 11, 7])
    for key in (np.s_[:], np.s_[3:40, 5:99], np.s_[1::4, 2::3], np.s_[9:9], picked):
        np.testing.assert_array_equal(pickle.loads(pickle.dumps(raster))[key], values[key])
    raster[4:9, 50:] = values[4:9, 50:] = np.arange(11)
    np.testing.assert_array_equal((2 * raster - values < 0.5)[:], values < 0.5)
    assert storage.span(raster) == (np.nanmin(values), 10)
    path = raster.path
    del raster
    assert not path.exists()


@pytest.mark.quick
def test_zonal_statistics_weigh_each_cell_by_its_overlap(shrink):
    shrink()
    values, polygons = hills().ravel(), gpd.GeoSeries(shapes())
    areas = np.zeros((len(polygons), len(BOXES)))
    polygon, cell = shapely.STRtree(BOXES).query(polygons, "intersects")
    areas[polygon, cell] = shapely.area(shapely.intersection(polygons.array[polygon], BOXES[cell]))
    areas *= np.isfinite(values) / 10_000
    coverage, raster = zonal.Coverage.of(polygons, GRID), stored(hills())
    assert len(coverage.batches) > 5
    found = coverage.sums(lambda _polygon, cells: zonal.known_and_value(cells), raster)
    np.testing.assert_allclose(found, [areas.sum(1), areas @ np.nan_to_num(values)], atol=1e-7)

    quantiles, cells = coverage.quantile(raster, np.full(len(polygons), 0.37))
    some = areas.sum(axis=1) > 0
    assert np.isnan(quantiles[~some]).all()
    assert (values[cells[some]] == quantiles[some]).all()
    for quantile, weights in zip(quantiles[some], areas[some], strict=True):
        known = weights > 0
        exact = np.quantile(values[known], 0.37, weights=weights[known], method="inverted_cdf")
        assert quantile == exact


@pytest.mark.quick
def test_polygons_are_burnt_as_by_gdal(shrink):
    shrink()
    polygons = shapes()[2:]
    pairs = [(shape, number) for number, shape in enumerate(polygons) if shape]
    expected = rasterio.features.rasterize(pairs, GRID.shape, -1, transform=GRID.transform)
    np.testing.assert_array_equal(GRID.burn(polygons, range(len(polygons)), -1)[:], expected)
    assert np.isnan(GRID.burn([], [], np.nan)[:]).all()


def test_zones_join_across_strips(shrink):
    shrink()
    values = hills(0.9)

    def small(cells):
        labels = ndimage.label(cells)[0]
        return cells & (np.bincount(labels.ravel()) < 12)[labels]

    kept = (values > 0) & ~small(values > 0)
    expected = kept | small(~kept) & np.isfinite(values)
    assert (kept != (values > 0)).any() and (expected != kept).any()
    found = regions.sieve(stored(values) > 0, np.isfinite(stored(values)), 12)
    np.testing.assert_array_equal(found[:], expected)
    outlines = regions.polygons(GRID, found)
    assert len(outlines) == ndimage.label(expected)[1]
    assert shapely.union_all(outlines).equals(shapely.union_all(BOXES[expected.ravel()]))


def test_contours_join_across_tiles(shrink):
    values, levels = hills(), np.array([-1, 0, 0.5, 9])
    usual = contours(GRID, values, levels)
    shrink()
    heights, lines = contours(GRID, stored(values), levels)
    assert (heights == usual[0]).all() and shapely.equals_exact(lines, usual[1], 0).all()
    whole = contour_generator(*CENTRES.T.reshape(2, *GRID.shape), values)
    for level in levels[:-1]:
        traced = map(shapely.LineString, whole.lines(level))
        expected = [line for line in traced if not line.is_closed or line.length > 100]
        assert len(expected) == (heights == level).sum()
        both = map(shapely.MultiLineString, (expected, list(lines[heights == level])))
        assert shapely.hausdorff_distance(*both) < 1.5


def test_a_plan_depends_on_neither_tiles_nor_workers_nor_storage(site, shrink):
    busy(site, cell=4)
    site.settings["cell_size_m"] = 20
    usual = site.plan()
    shrink()
    tiled = site.plan()
    assert all(isinstance(each, storage.ScratchRaster) for each in tiled._results.rasters.values())
    assert_same_plan(site, tiled, usual)


@pytest.mark.parametrize("cell_m", [5, 20, 31, 45, 130])
@pytest.mark.parametrize("crs", [CRS, "EPSG:32613"])
def test_the_terrain_has_no_seam_between_the_blocks_read(site, monkeypatch, crs, cell_m):
    site.dem(lambda x, y: 100 + np.sin(x / 47) * np.cos(y / 61))
    remarks, crs = Remarks(), pyproj.CRS(crs)
    model = topography.ElevationModel.of_rasters([InputFile(site.folder / "dem.tif")], remarks)
    whole = model.read(crs, model.bounds(crs), cell_m, remarks).elevation_m
    monkeypatch.setattr(rasters, "_BLOCK", len(whole) // 3)
    monkeypatch.setattr(rasters, "_STRIP_CELLS", 300)
    pieced = model.read(crs, model.bounds(crs), cell_m, remarks).elevation_m
    assert np.isfinite(whole).mean() > 0.7
    np.testing.assert_allclose(pieced, whole, rtol=0, atol=0.001)


def test_every_format_is_written_from_scratch_files(site, shrink):
    shrink()
    site.plan().write(site.folder / "plan", formats=["web", "png", "kmz"])
    assert (site.folder / "plan" / "map.html").stat().st_size


def test_a_fine_terrain_is_averaged_but_not_past_ten_metres(site, monkeypatch):
    site.dem(lambda x, y: 100 + 0.002 * x + 0.0005 * y, cell=2)
    for usual_cells, cell_m in ((50_000, 5), (2_000, 10), (300, 20)):
        monkeypatch.setattr(topography, "USUAL_CELLS", usual_cells)
        assert site.plan().summary["cell_size_m"] == cell_m


def test_scratch_goes_at_exit_and_after_a_kill_but_not_while_in_use(tmp_path, monkeypatch):
    monkeypatch.setenv("GEODREN_SCRATCH", str(tmp_path))
    code = "from geodren.runtime import scratch; print(scratch.new_file(9), flush=True); input()"
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
    with (
        subprocess.Popen([sys.executable, "-c", code], **pipes) as killed,
        subprocess.Popen([sys.executable, "-c", code], **pipes) as alive,
    ):
        left, used = (Path(each.stdout.readline().strip()) for each in (killed, alive))
        killed.kill()
        killed.wait()
        assert left.exists()
        scratch.sweep()
        assert used.exists() and not left.parent.exists()
        alive.communicate("\n")
    assert not list(tmp_path.iterdir())


def test_a_full_scratch_disk_is_named(site, shrink, monkeypatch):
    def full(**_options):
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    shrink()
    monkeypatch.setattr(scratch.tempfile, "mkstemp", full)
    with pytest.raises(geodren.OutputError, match=r"No space left.*GEODREN_SCRATCH"):
        site.plan()
