"""Vector layers as KML: their styles, shapes and balloons."""

import html
from collections.abc import Iterator
from dataclasses import replace
from xml.sax.saxutils import escape

import numpy as np
import shapely
from numpy.typing import NDArray

from geodren._language import _
from geodren.catalogue.outputs import LAYERS, Layer
from geodren.catalogue.styles import OUTLINE, Plain
from geodren.export.columns import OutputColumn, columns_of, printable
from geodren.export.contents import view_bounds
from geodren.export.symbology.classes import (
    classify,
)
from geodren.export.symbology.labels import label_field
from geodren.export.symbology.symbols import arrowheads, layer_size_mm
from geodren.planning.results import Results

ICON = "files/marker.png"

_MANY = 5000  # features in a layer, beyond which whole balloons would choke Google Earth
_BATCH = 2000
_PIXELS_PER_MM = 4
_BALLOON = "<BalloonStyle><text>$[description]</text></BalloonStyle>"


def as_html(text: str) -> str:
    """Return text for a balloon, which reads both markup and $[names]."""
    return html.escape(printable(text), quote=False).replace("$[", "&#36;[")


def tags(parent: str, /, **children: object) -> str:
    inner = "".join(f"<{tag}>{value}</{tag}>" for tag, value in children.items())
    return f"<{parent}>{inner}</{parent}>"


def heading(name: str, visible: bool, balloon: str = "", *, opened: bool = False) -> str:
    """Return the elements that begin a feature, in the order of the schema."""
    text = f"<name>{escape(printable(name))}</name><visibility>{visible:d}</visibility>"
    text += "<open>1</open>" if opened else ""
    # No "]]>" can end the section early: as_html leaves no ">" in anyone's text.
    return text + (f"<Snippet/><description><![CDATA[{balloon}]]></description>" if balloon else "")


class Placemarks:
    def __init__(self, results: Results) -> None:
        self._results = results
        self._styles: dict[str, str] = {}

    def styles(self, layers: list[Layer]) -> Iterator[str]:
        """Yield each style that the layers need, once. They must come before any folder."""
        for layer in layers:
            for colour, _label in classify(layer, self._results.layers[layer.name])[0]:
                if (kml := _kml_style(layer, colour)) not in self._styles:
                    self._styles[kml] = f"style{len(self._styles)}"
                    yield f'<Style id="{self._styles[kml]}">{kml}{_BALLOON}</Style>\n'

    def folder(self, layer: Layer, visible: bool) -> Iterator[str]:
        frame = self._results.layers[layer.name]
        legend, picks = classify(layer, frame)
        urls = [
            f"<styleUrl>#{self._styles[_kml_style(layer, c)]}</styleUrl>" for c, _label in legend
        ]
        shapes, whole = self._shapes(layer), layer == LAYERS[layer.name]
        about = "<br>".join(f'<font color="{c}">■</font> {as_html(label)}' for c, label in legend)
        if len(frame) > _MANY:
            text = _(
                "With over {most} features, balloons are short or left out. plan.gpkg has every "
                "field.",
                most=_MANY,
            )
            about += f"<p>{as_html(text)}</p>"
        title = _(layer.label)
        if not whole:
            outlines = isinstance(layer.style, Plain)
            title = _("{layer}: outlines", layer=title) if outlines else self._keyed(layer).title
        yield f'<Folder id="{layer.name}">' if whole else "<Folder>"
        yield heading(title, visible, about) + "\n"
        if whole or len(frame) <= _MANY:
            yield from self._features(layer, visible, shapes, [urls[pick] for pick in picks])
        else:
            for place, (_colour, label) in enumerate(legend):
                yield f"<Placemark>{heading(label, visible)}{urls[place]}<MultiGeometry>"
                yield from map(_simple, shapely.get_parts(shapes[np.equal(picks, place)]))
                yield "</MultiGeometry></Placemark>\n"
        yield "</Folder>\n"

    def _keyed(self, layer: Layer) -> OutputColumn:
        """Return the column that colours or labels the layer, else its first."""
        name = layer.style.label if isinstance(layer.style, Plain) else layer.style.field
        columns = columns_of(self._results, layer)
        return next((each for each in columns if each.name == name), columns[0])

    def _features(
        self, layer: Layer, visible: bool, shapes: NDArray, urls: list[str]
    ) -> Iterator[str]:
        columns, keyed = columns_of(self._results, layer), self._keyed(layer)
        brief = {columns[0].name, keyed.name}
        data = [each for each in columns if each.name in brief]
        if layer != LAYERS[layer.name] or len(shapes) > _MANY:
            columns = [c for c in columns if c.name in {*brief, "design_spacing_m", "note"}]
        titles = [f"<tr><td>{as_html(each.title)}</td><td><b>" for each in columns]
        # The first field names a feature. A contour's level needs no trailing zeros.
        first = replace(columns[0], own=bool(label_field(layer)))
        for start in range(0, len(shapes), _BATCH):
            rows = slice(start, start + _BATCH)
            texts = zip(*(each.shown(rows) for each in columns), strict=True)
            values = zip(*(_data(each, rows) for each in data), strict=True)
            for name, record, value, url, shape in zip(
                first.shown(rows), texts, values, urls[rows], shapes[rows], strict=True
            ):
                cells = (
                    f"{title}{as_html(text)}</b></td></tr>"
                    for title, text in zip(titles, record, strict=True)
                    if text
                )
                balloon = f'<table width="440" cellpadding="2">{"".join(cells)}</table>'
                yield (
                    f"<Placemark>{heading(name, visible, balloon)}{url}<ExtendedData>"
                    f"{''.join(value)}</ExtendedData>{_geometry(shape)}</Placemark>\n"
                )

    def _shapes(self, layer: Layer) -> NDArray:
        """Return the shapes in degrees and flat, so that they lie on Google Earth's own ground."""
        shapes = self._results.layers[layer.name].geometry.force_2d()
        if getattr(layer.style, "arrows", False) and len(shapes):
            west, _south, east, _north = view_bounds(self._results)
            heads = arrowheads(shapes.to_numpy(), (east - west) / 200)
            shapes[:] = shapely.geometrycollections(np.column_stack([shapes.to_numpy(), heads]))
        if layer.shape == "MultiLineString":
            shapes = shapes.simplify(0.3)
        return shapely.orient_polygons(shapes.to_crs("EPSG:4326").to_numpy())


def _data(column: OutputColumn, rows: slice) -> list[str]:
    values = column.values.iloc[rows]
    return [
        f'<Data name="{column.name}"><value>{escape(printable(str(value)))}</value></Data>' * known
        for value, known in zip(values, values.notna().tolist(), strict=True)
    ]


def _kml_style(layer: Layer, colour: str) -> str:
    size = layer_size_mm(layer, "kmz")
    labelled, width = bool(label_field(layer)), max(size * _PIXELS_PER_MM, 1.2)
    if layer.shape == "Point":
        icon = tags(
            "IconStyle", color=_abgr(colour), scale=f"{size / 3.2:.2f}", Icon=f"<href>{ICON}</href>"
        )
        return icon + tags("LabelStyle", scale=0.8 * labelled)
    if layer.shape == "MultiLineString":
        label = {"gx:labelVisibility": 1} if labelled else {}
        return tags("LineStyle", color=_abgr(colour), width=f"{width:g}", **label)
    if isinstance(layer.style, Plain):
        edge = tags("LineStyle", color=_abgr(colour), width=f"{width:g}")
        return edge + tags("PolyStyle", fill=0)
    edge = tags("LineStyle", color=_abgr(OUTLINE), width=1)
    return edge + tags("PolyStyle", color=_abgr(colour, "b3"))


def _abgr(colour: str, alpha: str = "ff") -> str:
    return alpha + bytes.fromhex(colour[1:])[::-1].hex()


def _geometry(shape: shapely.Geometry | None) -> str:
    parts = [_simple(part) for part in shapely.get_parts(shapely.get_parts(shape))]
    return f"<MultiGeometry>{''.join(parts)}</MultiGeometry>" if len(parts) > 1 else "".join(parts)


def _simple(part: shapely.Geometry) -> str:
    if part.is_empty:
        return ""
    if isinstance(part, shapely.Polygon):
        outer, *holes = (
            f"<LinearRing>{_xy(ring)}</LinearRing>" for ring in shapely.get_rings(part)
        )
        inner = "".join(f"<innerBoundaryIs>{hole}</innerBoundaryIs>" for hole in holes)
        return f"<Polygon><outerBoundaryIs>{outer}</outerBoundaryIs>{inner}</Polygon>"
    if isinstance(part, shapely.Point):
        return f"<Point>{_xy(part)}</Point>"
    return f"<LineString><tessellate>1</tessellate>{_xy(part)}</LineString>"


def _xy(shape: shapely.Geometry) -> str:
    points = " ".join(f"{x:.7f},{y:.7f}" for x, y in shapely.get_coordinates(shape).tolist())
    return f"<coordinates>{points}</coordinates>"
