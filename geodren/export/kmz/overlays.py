"""The pictures inside plan.kmz: the marker, the rasters and the legends."""

import io
import math
from pathlib import Path
from typing import Any

import matplotlib
import numpy as np
from PIL import Image, ImageDraw, ImageFont
from pyproj import Transformer
from rasterio.transform import Affine
from rasterio.warp import reproject

from geodren._language import _
from geodren.catalogue.fields import FIELDS
from geodren.catalogue.outputs import Layer, Raster
from geodren.catalogue.styles import OUTLINE, Classes, Plain
from geodren.export import columns
from geodren.export.symbology.classes import (
    classes_for,
    classify,
    is_titled_by_field,
    legend_of,
    rgb,
)
from geodren.planning.results import Results
from geodren.spatial.raster.grid import Array, Bounds

_MOST_PIXELS = 2048  # the largest texture that every graphics card takes
_LINE, _MARGIN, _INK = 19, 12, "#222222"
_FONTS = Path(matplotlib.get_data_path()) / "fonts" / "ttf"


def marker() -> bytes:
    """Return a white disc with a dark edge, which each style tints."""
    image = Image.new("RGBA", (256, 256), (*rgb(_INK), 0))
    ImageDraw.Draw(image).ellipse((8, 8, 248, 248), "white", _INK, 26)
    return _png(image.reduce(4))


def in_degrees(results: Results, values: Array, style: Classes) -> tuple[bytes, Bounds]:
    """Return a raster's picture on a grid of longitude and latitude, and its edges."""
    grid = results.grid
    to_degrees = Transformer.from_crs(results.crs, "EPSG:4326", always_xy=True)
    west, south, east, north = to_degrees.transform_bounds(*grid.bounds)
    east += 360 * (east < west)
    step = math.ceil(max(grid.shape) / _MOST_PIXELS)
    cells = np.asarray(values[step // 2 :: step, step // 2 :: step])
    height, width = (min(2 * count, _MOST_PIXELS) for count in grid.shape)
    classes = np.zeros((height, width), np.uint8)
    reproject(
        np.where(np.isnan(cells), 0, np.digitize(cells, style.breaks) + 1).astype(np.uint8),
        classes,
        src_crs=results.crs.to_wkt(),
        src_transform=Affine(step * grid.cell_m, 0, grid.west, 0, -step * grid.cell_m, grid.north),
        dst_crs="EPSG:4326",
        dst_transform=Affine((east - west) / width, 0, west, 0, (south - north) / height, north),
    )
    image = Image.fromarray(classes)
    image.putpalette([band for colour in ("#ffffff", *style.colours) for band in rgb(colour)])
    return _png(image, transparency=0), (west, south, east, north)


def legend(results: Results, title: str, layers: list[Layer | Raster]) -> bytes:
    rows = [("title", "", title)]
    for layer in layers:
        rows += [row for row in _rows(results, layer) if row != ("heading", "", title)]
    fonts = {
        "title": ImageFont.truetype(_FONTS / "DejaVuSans-Bold.ttf", 14),
        "heading": ImageFont.truetype(_FONTS / "DejaVuSans-Bold.ttf", 11),
    }
    plain = ImageFont.truetype(_FONTS / "DejaVuSans.ttf", 12)
    width = max(fonts.get(kind, plain).getlength(t) + 28 * bool(colour) for kind, colour, t in rows)
    size = math.ceil(width) + 2 * _MARGIN, _LINE * len(rows) + 2 * _MARGIN
    image = Image.new("RGBA", size, (255, 255, 255, 240))
    pen, x = ImageDraw.Draw(image), _MARGIN
    for index, (kind, colour, text) in enumerate(rows):
        y = _MARGIN + index * _LINE + _LINE // 2 + {"title": -3, "heading": 1}.get(kind, 0)
        if kind == "Point":
            pen.ellipse((x + 5, y - 5, x + 15, y + 5), colour, _INK)
        elif kind == "MultiLineString":
            pen.line((x, y, x + 20, y), colour, 3)
        elif kind == "outline":
            pen.rectangle((x, y - 6, x + 20, y + 6), outline=colour, width=2)
        elif colour:
            pen.rectangle((x, y - 6, x + 20, y + 6), colour, OUTLINE)
        pen.text((x + 28 * bool(colour), y), text, _INK, fonts.get(kind, plain), "lm")
    return _png(image)


def _rows(results: Results, layer: Layer | Raster) -> list[tuple[str, str, str]]:
    """Return the kind, colour and words of a layer's lines in a legend."""
    kind: str = "MultiPolygon"
    if isinstance(layer, Raster):
        title, entries = (
            layer.title,
            legend_of(classes_for(layer.style, results.rasters[layer.name])),
        )
    elif not len(frame := results.layers[layer.name]):
        return []
    else:
        kind, entries = layer.shape, classify(layer, frame)[0]
        if isinstance(layer.style, Plain):
            return [("outline" if kind == "MultiPolygon" else kind, *entries[0])]
        title = _(layer.label)
        if is_titled_by_field(layer):
            title = columns.title(results, FIELDS[layer.style.field])
    return [("heading", "", title), *((kind, *entry) for entry in entries)]


def _png(image: Image.Image, **options: Any) -> bytes:
    stream = io.BytesIO()
    image.save(stream, "PNG", **options)
    return stream.getvalue()
