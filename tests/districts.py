"""A small invented district whose answers are known in closed form.

It is 1000 m square. The ground is a plane, and so is the water table, whose depth grows from 0.5 m
at the west edge to 1.5 m at the east edge: the land west of x = 500 is wet for a 1 m target.
Five parcels, A to E, are strips 200 m wide from west to east.
"""

import json

import geopandas as gpd
import numpy as np
import pandas as pd
import pytest
import rasterio
import shapely
from typer.testing import CliRunner

import geodren
from geodren.cli import commands

CRS, X0, Y0 = "EPSG:32612", 600_000.0, 3_000_000.0


def ground(x, y):
    return 100 + 0.002 * x + 0.0005 * y


def depth(x):
    return 0.5 + x / 1000


def box(west, east, south=0, north=1000):
    return shapely.box(X0 + west, Y0 + south, X0 + east, Y0 + north)


def line(*points):
    return shapely.LineString(np.add(points, (X0, Y0)))


def grid_points(count=5):
    axis = np.linspace(50, 950, count)
    return tuple(each.ravel() for each in np.meshgrid(axis, axis))


class Site:
    def __init__(self, folder):
        self.folder = folder
        folder.mkdir()
        self.settings = {
            "topography": {"path": "dem.tif"},
            "observation_wells": {"path": "wells.csv", "crs": CRS},
            "parcels": {"path": "parcels.gpkg"},
            "soils": {"defaults": {"k_m_day": 0.8, "barrier_depth_m": 6.6}},
            # ILRI's first example, whose spacing is 85.93 m.
            "design": {"drain_depth_m": 1.6, "drain_radius_m": 0.1, "drainage_rate_mm_day": 2},
            # No flow made these planes, and fitting a model to them would double each test's time.
            "flow_model": {"enabled": False},
        }
        self.dem(ground)
        self.wells = self.wells_at(*grid_points())
        strips = [box(west, west + 200) for west in range(0, 1000, 200)]
        self.layer("parcels.gpkg", strips, parcel_id=list("ABCDE"))

    @staticmethod
    def wells_at(x, y):
        x, y = np.asarray(x, float), np.asarray(y, float)
        columns = {"x": X0 + x, "y": Y0 + y, "ground_m": ground(x, y), "depth_m": depth(x)}
        return pd.DataFrame({"well_id": [f"W{i}" for i in range(len(x))], **columns}).round(6)

    def dem(self, height, cell=20, width=1000, **profile):
        x, y = np.meshgrid(np.arange(cell / 2, width, cell), np.arange(1000 - cell / 2, 0, -cell))
        transform = rasterio.Affine(cell, 0, X0, 0, -cell, Y0 + 1000)
        profile = {"crs": CRS, "transform": transform, "count": 1, "dtype": "float64"} | profile
        with rasterio.open(
            self.folder / "dem.tif", "w", width=x.shape[1], height=x.shape[0], **profile
        ) as file:
            file.write(height(x, y) + 0 * x, 1)

    def layer(self, name, shapes, crs=CRS, **columns):
        (self.folder / name).unlink(missing_ok=True)
        frame = gpd.GeoDataFrame(columns, geometry=list(shapes), crs=CRS).to_crs(crs)
        frame.to_file(self.folder / name)
        return name

    def table(self, name, frame):
        pd.DataFrame(frame).to_csv(self.folder / name, index=False)
        return name

    def readings(self, depths_by_date):
        """Move the levels to a table of readings; NaN leaves a well out of that survey."""
        rows = [
            pd.DataFrame({"well_id": self.wells.well_id, "date": date, "depth_m": depths})
            for date, depths in depths_by_date.items()
        ]
        name = self.table("readings.csv", pd.concat(rows).dropna())
        self.settings["observation_wells"]["readings"] = name

    def pumps(self, x, y, aquifer, **columns):
        frame = {"x": X0 + np.array(x), "y": Y0 + np.array(y), **columns}
        self.settings["pumping_wells"] = {"path": self.table("pumps.csv", frame), "crs": CRS}
        self.settings["aquifer"] = aquifer

    def write(self):
        if self.wells is not None:
            self.table("wells.csv", self.wells)
        lines = (f"{key} = {_toml(value)}\n" for key, value in self.settings.items())
        (self.folder / "district.toml").write_text("".join(lines), encoding="utf-8")
        return self.folder

    def plan(self, **options):
        return geodren.plan(self.write(), **options)

    def refusal(self):
        with pytest.raises(geodren.InputError) as caught:
            self.plan()
        return str(caught.value)

    def rasters(self, plan=None):
        """Return each written raster, and the local x and y of its cells."""
        (plan or self.plan()).write(self.folder / "plan", formats=["gis"])
        found = {}
        for path in (self.folder / "plan" / "rasters").glob("*.tif"):
            with rasterio.open(path) as file:
                found[path.stem] = file.read(1, masked=True).filled(np.nan)
                t, (rows, columns) = file.transform, np.indices(file.shape) + 0.5
        return found | {"x": t.c + t.a * columns - X0, "y": t.f + t.e * rows - Y0}


def _toml(value):
    if isinstance(value, dict):
        return "{" + ", ".join(f"{json.dumps(k)} = {_toml(v)}" for k, v in value.items()) + "}"
    if isinstance(value, list):
        return "[" + ", ".join(map(_toml, value)) + "]"
    return json.dumps(value, ensure_ascii=False)


def said(plan, kind, *words):
    """Tell whether one of the plan's warnings or assumptions has all the words."""
    return any(all(word in text for word in words) for text in plan.summary[kind])


def wells_of(plan):
    return plan.layers["observation_wells"].set_index("well_id")


def assert_usual(plan):
    np.testing.assert_allclose(plan.parcels["depth_to_water_m"], [0.6, 0.8, 1, 1.2, 1.4], atol=0.01)
    np.testing.assert_allclose(plan.parcels["area_ha"], 20, rtol=1e-4)


def run(*arguments):
    return CliRunner().invoke(commands.app, list(map(str, arguments)))


def busy(site, cell=20):
    """Give the site hillocks, a drain, salt, two surveys and a pump, so that most steps run."""
    site.settings["flow_model"] = {"cell_size_m": 50}
    site.dem(lambda x, y: ground(x, y) + 0.25 * np.sin(x / 47) * np.cos(y / 61), cell)
    x, y = grid_points()
    site.wells["ec_ds_m"] = 2 + np.sin(x / 300) + y / 900
    depths = site.wells.pop("depth_m") + 0.1 * np.sin(y / 170)
    site.readings({"2024-03-01": depths, "2024-09-01": depths + 0.2 + y / 4000})
    ditch = site.layer(
        "ways.gpkg", [line((930, 0), (960, 1000))], kind="drain", water_level_m=[100.5]
    )
    site.settings["waterways"] = {"path": ditch}
    aquifer = {"transmissivity_m2_day": 500, "resistance_days": 300}
    site.pumps([300, 720], [420, 640], aquifer, rate_m3_day=400, radius_m=0.2)


def assert_same_plan(site, plan, expected):
    assert plan.summary == expected.summary
    frames = {**plan.layers, **plan.tables}
    for name, frame in {**expected.layers, **expected.tables}.items():
        pd.testing.assert_frame_equal(frames[name], frame, rtol=1e-9, obj=name)
    rasters = site.rasters(plan)
    for name, cells in site.rasters(expected).items():
        np.testing.assert_array_equal(rasters[name], cells, name)
