"""Each release's district is planned as it is, over the folder that the release wrote for it."""

import hashlib
import os
import shutil
import sqlite3
from contextlib import closing
from types import SimpleNamespace

import numpy as np
import openpyxl
import pyogrio
import pytest
import rasterio
from typer.testing import CliRunner

from geodren.cli.commands import app

from . import RELEASES, plan_folder, read
from .comparison import breaks

USERS_FILES = ("notas del año.txt", "rasters/my survey.tif")


@pytest.fixture(scope="module", params=RELEASES, ids=lambda release: release.name)
def release(request):
    return request.param


@pytest.fixture(scope="module")
def folders(release, tmp_path_factory):
    """The plan as it was released, and a copy of it that today's geodren has written over."""
    old, new = tmp_path_factory.mktemp("old"), tmp_path_factory.mktemp("new")
    for folder in (old, new):
        shutil.unpack_archive(release / "plan.zip", folder)
    for name in USERS_FILES:
        (new / name).write_bytes(b"mine")
    for path in new.rglob("*"):
        os.utime(path, (1e9, 1e9))
    formats = ",".join(plan_folder.FORMATS)
    words = ["plan", str(release / "district"), "-o", str(new), "--formats", formats]
    result = CliRunner().invoke(app, words, catch_exceptions=False)
    assert result.exit_code == 0, result.output
    return SimpleNamespace(old=old, new=new)


def test_the_users_files_survive(folders):
    for name in USERS_FILES:
        assert (folders.new / name).read_bytes() == b"mine"
        assert name not in read(folders.new / "summary.json")["files"]


def test_every_released_file_is_written_anew(folders):
    names = read(folders.old / "summary.json")["files"]
    assert [name for name in names if (folders.new / name).stat().st_mtime <= 1e9] == []


def test_nothing_released_has_gone_or_changed(release, folders):
    found = breaks(read(release / "plan.json"), plan_folder.describe(folders.new))
    assert not found, "\n".join(found)


def test_columns_and_sheets_keep_their_order(folders):
    """Users' spreadsheets refer to columns by letter."""

    def lists(folder):
        path = folder / "plan.gpkg"
        layers = pyogrio.list_layers(path)[:, 0]
        found = {name: list(pyogrio.read_info(path, layer=name)["fields"]) for name in layers}
        with closing(openpyxl.load_workbook(folder / "parcels.xlsx", read_only=True)) as book:
            return found | {"the workbook": book.sheetnames}

    new = lists(folders.new)
    for name, released in lists(folders.old).items():
        assert [each for each in new[name] if each in released] == released, name


def test_a_lost_file_field_or_key_is_noticed(release, folders, tmp_path):
    folder = shutil.copytree(folders.new, tmp_path / "plan")
    (folder / "plan.qgz").unlink()
    with closing(sqlite3.connect(folder / "plan.gpkg")) as database:
        database.execute("ALTER TABLE quantities RENAME COLUMN quantity TO amount_of_it")
    summary = folder / "summary.json"
    summary.write_bytes(summary.read_bytes().replace(b'"need_parcels"', b'"wet_parcels"'))
    assert set(breaks(read(release / "plan.json"), plan_folder.describe(folder))) >= {
        "files: plan.qgz is gone",
        "plan.gpkg > quantities > fields > quantity is gone",
        "summary.json > totals > need_parcels is gone",
    }


def test_the_district_still_means_the_same(folders):
    """Spacings, rates and costs are left out, since a release may correct them."""
    levels, needs = [], []
    for folder in (folders.old, folders.new):
        with rasterio.open(folder / "rasters" / "water_table.tif") as raster:
            levels.append(raster.read(1, masked=True).filled(np.nan))
        parcels = pyogrio.read_dataframe(folder / "plan.gpkg", layer="parcels")
        needs.append(parcels.set_index("parcel_id")["need"].to_dict())
    np.testing.assert_allclose(levels[1], levels[0], rtol=0, atol=0.05)
    assert needs[1] == needs[0]


def test_the_district_is_the_one_that_was_planned(release, folders):
    for each in read(folders.old / "summary.json")["inputs"]:
        content = (release / "district" / each["path"]).read_bytes()
        assert hashlib.sha256(content).hexdigest() == each["sha256"], each["path"]


def test_no_fixture_holds_a_machines_path(release):
    for path in filter(lambda path: path.is_file(), release.rglob("*")):
        assert plan_folder.machine_paths(path.name, path.read_bytes()) == []


def test_a_path_inside_an_archive_is_found(tmp_path):
    (tmp_path / "plan").mkdir()
    (tmp_path / "plan" / "plan.qgs").write_text("<source>/home/user/dem.tif</source>")
    shutil.make_archive(tmp_path / "plan", "zip", tmp_path / "plan")
    content = (tmp_path / "plan.zip").read_bytes()
    assert plan_folder.machine_paths("plan.qgz", content) == ["plan.qgz/plan.qgs"]
