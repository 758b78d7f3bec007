"""A layer and its style as marks to paint, each with its line in the legend."""

from dataclasses import dataclass, replace

import geopandas as gpd
import numpy as np
import pandas as pd
import shapely
from matplotlib.path import Path
from scipy.spatial import KDTree

from geodren._language import _
from geodren.catalogue.fields import FIELDS
from geodren.catalogue.outputs import LAYERS, Layer, Raster
from geodren.catalogue.styles import BLANK, OUTLINE, Categories, Classes, Plain
from geodren.export.cartography.page import NOTHING, Symbol, segments
from geodren.export.cartography.view import PagePaths, View
from geodren.export.symbology.classes import (
    blank_label,
    class_numbers,
    classes_for,
    legend_of,
)
from geodren.export.symbology.greys import is_dark, patterns_along, patterns_apart
from geodren.export.symbology.symbols import BARB, sizes_mm
from geodren.planning.results import Results

_HATCHES = ("", "////", "\\\\\\\\", "||||", "----", "++++", NOTHING)
_DASHES = ((), (4, 2.2), (0.1, 2), (5, 2, 0.1, 2))
_MARKERS = "oD^vsph"
# These keep their markers whatever the catalogue's order. Other layers take the next ones.
_FAMILIAR = (
    "observation_wells", "suggested_observation_wells", "pumping_wells", "proposed_wells",
    "drain_outlets",
)  # fmt: skip
_POINT_LAYERS = [
    *_FAMILIAR,
    *(name for name, layer in LAYERS.items() if layer.shape == "Point" and name not in _FAMILIAR),
]
_NO_DATA = Symbol("#ffffff", hatch=NOTHING)
_LEAST_OUTLINED_MM = 0.9
_MOST_INKED, _THINNEST_MM = 0.05, 0.06  # a share of the frame, for one layer's lines
_RAMP_CELLS = 2000  # along a side, to find a ramp's range


@dataclass(frozen=True, eq=False)
class Mark:
    path: Path
    symbol: Symbol
    label: str = ""
    arrows: bool = False


@dataclass(frozen=True, eq=False)
class Drawn:
    """A layer's marks from the bottom up, and their heading in the legend if they need one."""

    heading: str
    marks: list[Mark]
    entries: list[Mark]


def draw_raster(results: Results, raster: Raster, view: View) -> Drawn:
    values, step = results.rasters[raster.name], max(results.grid.shape) // _RAMP_CELLS + 1
    classes = classes_for(raster.style, np.asarray(values[::step, ::step]))
    bands, complete = view.bands(results.grid, values, classes.breaks)
    marks = [
        # The stroke closes the seams between bands.
        Mark(path, Symbol(colour, colour, 0.08, _HATCHES[pattern]), label)
        for path, (colour, label), pattern in zip(
            bands, legend_of(classes), patterns_along(classes.colours), strict=True
        )
    ]
    if complete and not results.summary["totals"]["no_data_parcels"]:
        return Drawn(raster.title, marks, marks)
    gaps = Mark(view.frame.path, _NO_DATA, _("No data"))
    return Drawn(raster.title, [gaps, *marks], [*marks, gaps])


def draw_layer(layer: Layer, frame: pd.DataFrame, shapes: PagePaths, view: View) -> Drawn:
    style, everything = layer.style, np.ones(len(shapes.rows), bool)
    if not len(shapes.vertices):
        return Drawn("", [], [])
    if not isinstance(style, Classes):
        style = replace(style, size_mm=_thinned_mm(style.size_mm, shapes, view))
    if isinstance(style, Plain):
        symbol = _symbol(layer, shapes, style.colour, style.size_mm, 0)
        if layer.shape == "MultiPolygon":
            if layer.name == "parcels" and not _outlined(shapes, view):
                return Drawn("", [], [])
            symbol = Symbol(stroke=style.colour, width_mm=style.size_mm)
        mark = Mark(shapes.path(everything), symbol, _(layer.label), style.arrows)
        heads = [Mark(arrowheads(mark.path, symbol.width_mm), symbol)] if style.arrows else []
        return Drawn("", [mark, *heads], [mark])

    legend, patterns, sizes = _class_symbols(layer, style)
    numbers = class_numbers(style, frame)[shapes.rows]
    chosen = [numbers == number for number in range(len(legend))]
    marks = [
        Mark(shapes.path(rows), _symbol(layer, shapes, colour, size, pattern), label)
        for (colour, label), rows, pattern, size in zip(
            legend, chosen, patterns, sizes, strict=True
        )
    ]
    marks = [
        replace(mark, path=_joined(shapes.geometry[rows], view)) if mark.symbol.dashes else mark
        for mark, rows in zip(marks, chosen, strict=True)
    ]
    if layer.shape == "MultiPolygon" and not _outlined(shapes, view):
        marks = [replace(m, symbol=replace(m.symbol, stroke=m.symbol.fill)) for m in marks]
    # Classes read as a scale only if all are there.
    scale = len(style.colours) if isinstance(style, Classes) else 0
    entries = [mark for index, mark in enumerate(marks) if index < scale or len(mark.path)]
    heading = FIELDS[style.field].title
    if layer.name != "parcels":
        heading = (
            f"{_(layer.label)}: {heading[0].lower()}{heading[1:]}" if scale else _(layer.label)
        )
    if layer.shape == "MultiLineString" and not scale:  # a casing lifts them off any colour
        casing = Symbol(stroke="#ffffff", width_mm=1.5 * sizes[0])
        marks.insert(0, Mark(shapes.path(everything), casing))
    return Drawn(heading, marks, entries)


def arrowheads(lines: Path, width_mm: float) -> Path:
    """Return two barbs for the end of each line."""
    vertices, starts = np.asarray(lines.vertices), np.flatnonzero(lines.codes == Path.MOVETO)
    ends = np.append(starts[1:], len(vertices)) - 1
    tips, befores = (vertices[rows] @ (1, 1j) for rows in (ends, ends - 1))
    back = min(1.3, 6.5 * width_mm) * np.exp(1j * np.angle(befores - tips))
    barbs = np.column_stack([tips + back * BARB, tips, tips, tips + back * BARB.conjugate()])
    return segments(np.stack([barbs.real, barbs.imag], axis=-1))


def _thinned_mm(size_mm: float, shapes: PagePaths, view: View) -> float:
    """Return a width at which so many lines still let the map beneath show. Points keep theirs."""
    seen = view.frame.holds(shapes.vertices[1:]) & (shapes.codes[1:] != Path.MOVETO)
    length_mm = np.hypot(*np.diff(shapes.vertices, axis=0)[seen].T).sum()
    room_mm = _MOST_INKED * view.frame.width * view.frame.height / max(length_mm, 1)
    return min(size_mm, max(room_mm, _THINNEST_MM))


def _joined(lines: np.ndarray, view: View) -> Path:
    """Join lines end to end. Dashes start afresh on each, so short ones would look solid."""
    merged = shapely.line_merge(shapely.MultiLineString(list(shapely.get_parts(lines))))
    shapes = view.shapes(gpd.GeoDataFrame(geometry=[merged]))
    return Path(shapes.vertices, shapes.codes)


def _class_symbols(layer: Layer, style: Classes | Categories) -> tuple[list, list, list]:
    """Return the legend, and each class's pattern and size. A scale ends with its blanks."""
    legend, count = legend_of(style), len(style.colours)
    sizes = sizes_mm(style, layer.shape, "paper", count)
    if isinstance(style, Categories):
        return legend, patterns_apart(list(style.colours.values())), sizes
    if layer.shape == "MultiPolygon":
        blank, patterns = BLANK, [*patterns_along(style.colours), -1]
    else:
        blank, patterns = OUTLINE, [0] * count + [2]
    return [*legend, (blank, blank_label(style))], patterns, [*sizes, sizes[-1]]


def _symbol(layer: Layer, shapes: PagePaths, colour: str, size_mm: float, pattern: int) -> Symbol:
    if layer.shape == "MultiPolygon":
        edge = "#e8e8e8" if is_dark(colour) else OUTLINE
        return Symbol(colour, edge, min(size_mm, 0.08), _HATCHES[pattern % len(_HATCHES)])
    if layer.shape == "MultiLineString":
        return Symbol(stroke=colour, width_mm=size_mm, dashes=_DASHES[pattern % len(_DASHES)])
    marker = _MARKERS[(_POINT_LAYERS.index(layer.name) + 2 * pattern) % len(_MARKERS)]
    some = shapes.vertices[:: len(shapes.vertices) // 500 + 1]
    apart_mm = np.median(KDTree(shapes.vertices).query(some, k=2)[0][:, 1])
    crowding = float(np.clip(apart_mm / size_mm, 0.55, 1))
    size_mm *= crowding * (0.8 if marker in "Ds" else 1)
    return Symbol(colour, "#222222", 0.2 * crowding, marker=marker, size_mm=size_mm)


def _outlined(shapes: PagePaths, view: View) -> bool:
    """Tell whether the areas are large enough on paper that outlines would not blot them out."""
    areas = shapely.area(shapes.geometry)
    side_m = 4 * areas.sum() / shapely.length(shapes.geometry).sum()
    return len(areas) < 5000 or side_m * 1000 / view.scale > _LEAST_OUTLINED_MM
