"""Describe a plan folder by reopening its files."""

import io
import re
import zipfile

import ezdxf
import openpyxl
import pyogrio
import rasterio

from . import read

FORMATS = ("gis", "web", "pdf", "xlsx", "png", "shp", "kmz", "dxf")
_MACHINE_PATH = re.compile(
    rb"(?<![\w.:/+])/(?:home|Users|tmp|work|root|var|usr|opt)/|\b[A-Z]:\\Users"
)


def describe(folder):
    """Return the names and types in a plan of every format, and none of its values."""
    summary, package = read(folder / "summary.json"), folder / "plan.gpkg"
    files = [folder / name for name in summary["files"] if (folder / name).is_file()]
    return {
        "files": [path.relative_to(folder).as_posix() for path in files],
        "plan.gpkg": {name: _layer(package, name) for name, _ in pyogrio.list_layers(package)},
        "rasters": {path.stem: _raster(path) for path in files if path.suffix == ".tif"},
        "shapefiles": {
            path.stem: pyogrio.read_info(path)["fields"].tolist()
            for path in files
            if path.suffix == ".dbf"
        },
        "parcels.xlsx": _sheets(folder / "parcels.xlsx"),
        "plan.dxf": _drawing_layers(folder / "plan.dxf"),
        "summary.json": _keys(summary),
    }


def _layer(path, name):
    info = pyogrio.read_info(path, layer=name)
    fields = dict(zip(info["fields"], info["ogr_types"], strict=True))
    return {"shape": info["geometry_type"], "fields": fields}


def _raster(path):
    with rasterio.open(path) as raster:
        return {"type": raster.dtypes[0], "nodata": str(raster.nodata)}


def _sheets(path):
    """Return each sheet's field names, which stand in its third row, under the titles."""
    return {
        sheet.title: [cell.value for cell in sheet[3] if cell.value and sheet.title != "summary"]
        for sheet in openpyxl.load_workbook(path)
    }


def _drawing_layers(path):
    """Leave out the class after the hyphen, such as a diameter, since it is a result."""
    return sorted({layer.dxf.name.split("-")[0] for layer in ezdxf.readfile(path).layers})


def _keys(value):
    if isinstance(value, dict):
        return {key: _keys(each) for key, each in value.items()}
    if isinstance(value, list):
        return {"each": _keys(value[0])} if value else {}
    return {bool: "flag", int: "number", float: "number", str: "text"}.get(type(value), "null")


def machine_paths(name, content):
    """Return the names of the files that hold an absolute path, looking inside archives."""
    if not content.startswith(b"PK\x03\x04"):
        return [name] if _MACHINE_PATH.search(content) else []
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        return [
            found
            for member in archive.namelist()
            for found in machine_paths(f"{name}/{member}", archive.read(member))
        ]
