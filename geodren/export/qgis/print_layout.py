"""The print layouts: a sheet of whichever map is on, and one of today beside each forecast."""

from base64 import b64encode
from io import BytesIO
from uuid import NAMESPACE_OID, uuid5
from xml.etree.ElementTree import Element

from geodren._language import _
from geodren._version import __version__
from geodren.export.contents import view_bounds
from geodren.export.qgis.elements import add, add_crs, add_options, corners, literal, rgba
from geodren.export.symbology.scales import round_scales, scale_bar_m
from geodren.inputs.settings.report import read_logo
from geodren.planning.results import Results

ATLAS_LAYER = "geodren_list_of_maps"
LEGEND_LETTERS = 34
"""How many fit on a line of the legend."""

Box = tuple[float, float, float, float]
"""Left, top, width and height, in millimetres."""

_ITEM_TYPES = {"page": 65638, "map": 65639, "picture": 65640, "label": 65641, "legend": 65642}
_ITEM_TYPES |= {"scale_bar": 65646}
_PAPERS_MM = {"a4": (297, 210), "a3": (420, 297), "letter": (279.4, 215.9)}
_MARGIN_MM, _PANEL_MM = 14, 66
_INK, _GREY = "#222222", "#555555"
_NORTH_ARROW = (
    b'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 20 44" width="20" height="44">'
    b'<g fill="none" stroke="#222"><path d="M6 11V1l8 10V1" stroke-width="1.5"/>'
    b'<path d="M10 15l8 27-8-7-8 7z"/></g><path d="M10 15v20l-8 7z" fill="#222"/></svg>'
)
_OF_MAP = "map_get(item_variables('map'), '{}')"


def add_print_layout(parent: Element, results: Results, titles: list[str]) -> None:
    width, height = _PAPERS_MM[results.report.paper]
    layout = _sheet(parent, results, _("Map sheet"), _title(titles))
    add(
        layout,
        "Atlas",
        enabled=1,
        coverageLayer=ATLAS_LAYER,
        pageNameExpression='"theme"',
        filenamePattern="@atlas_featurenumber || ' ' || @atlas_pagename",
    )
    left, bottom = width - _PANEL_MM - 10, height - 24
    box = (_MARGIN_MM, 26, left - _MARGIN_MM - 8, bottom - 26)
    item, denominator = _map(layout, results, "map", box)
    # With the atlas off there is no theme of that name, and QGIS draws what the canvas shows.
    item.set("followPreset", "true")
    theme = {"active": True, "type": 3, "expression": "@atlas_pagename"}
    add_options(
        add(add(item, "LayoutObject"), "dataDefinedProperties"),
        {"type": "collection", "properties": {"dataDefinedMapStylePreset": theme}},
    )
    _legend(layout, (left, 26, _PANEL_MM, bottom - 26 - 12))
    _scale_and_north(layout, left, bottom, denominator)


def add_comparison_layout(parent: Element, results: Results, maps: dict[str, list[str]]) -> None:
    """Add a sheet of two maps, today's and a forecast: by title, their layers from the bottom."""
    width, height = _PAPERS_MM[results.report.paper]
    name = _("Today and forecast: {title}", title=list(maps)[1])
    layout = _sheet(parent, results, name, _("Today beside the forecast"))
    across, bottom = (width - 2 * _MARGIN_MM - 4) / 2, height - 24
    for index, (key, title) in enumerate(zip(("map", "forecast"), maps, strict=True)):
        left = _MARGIN_MM + index * (across + 8)
        _label(layout, f"{key}_title", (left, 25, across, 6), title, 9, bold=True)
        item, denominator = _map(layout, results, key, (left, 31, across, bottom - 31 - 52))
        item.set("keepLayerSet", "true")
        layers = add(item, "LayerSet")
        for layer in reversed(maps[title]):
            add(layers, "Layer", layer)
    left = width - _PANEL_MM - 10
    box = (_MARGIN_MM, bottom - 45, left - _MARGIN_MM, 50)
    _legend(layout, box, columnCount=2, columnSpace=8)
    _scale_and_north(layout, left, bottom, denominator)


def _sheet(parent: Element, results: Results, name: str, title: str) -> Element:
    """Add a layout with its heading and title block, which describes the item called "map"."""
    width, height = _PAPERS_MM[results.report.paper]
    layout = add(parent, "Layout", name=name, units="mm", printResolution=300)
    layout.set("worldFileMap", _uuid("map"))
    _item(add(layout, "PageCollection"), "page", "page", (0, 0, width, height))
    left, bottom = width - _PANEL_MM - 10, height - 24

    # The users' own words come through variables, so that they are never read as expressions.
    across = left - _MARGIN_MM
    _label(layout, "title", (_MARGIN_MM, 8, across, 8), title, 15, bold=True)
    _label(layout, "district", (_MARGIN_MM, 16, across, 7), "[% @project_title %]", 11)
    logo_mm = 22 if results.report.logo else 0
    _label(layout, "agency", (left, 8, _PANEL_MM - logo_mm, 16), "[% @project_author %]", 8)
    if results.report.logo:
        logo = BytesIO()
        read_logo(results.report.logo[0]).save(logo, "PNG")
        _picture(layout, "logo", (left + _PANEL_MM - 20, 8, 20, 16), logo.getvalue(), mode=1)
    scale = f"[% replace(format_number({_OF_MAP.format('map_scale')}, 0, 'en'), ',', ' ') %]"
    known = results.crs.to_authority(min_confidence=100)
    crs = ("map_crs_description", "map_crs") if known else ("map_crs_definition",)
    notes = [
        _("Scale 1:{scale}", scale=scale),
        *(f"[% {_OF_MAP.format(variable)} %]" for variable in crs),
    ]
    condition = results.summary["models"]["water_table"]["condition"]
    cells = {
        "survey": (0.3, _("Water table: {condition}", condition=condition)),
        "notes": (0.52, " · ".join(notes)),
        "printed": (0.18, f"[% format_date(now(), 'yyyy-MM-dd') %] · geodren {__version__}"),
    }
    x: float = _MARGIN_MM
    for key, (share, text) in cells.items():
        wide = share * (width - _MARGIN_MM - 10)
        _label(layout, key, (x, bottom + 7, wide, 9), text, 7, boxed=True)
        x += wide
    return layout


def _scale_and_north(layout: Element, left: float, bottom: float, denominator: float) -> None:
    _scale_bar(layout, (left, bottom - 8, _PANEL_MM - 12, 11), denominator)
    arrow = (left + _PANEL_MM - 7, bottom - 13, 6, 13)
    _picture(layout, "north_arrow", arrow, _NORTH_ARROW, mode=0, mapUuid=_uuid("map"))


def _title(titles: list[str]) -> str:
    """Return an expression for the title that the base layer in view carries."""
    shown = f"array_foreach({_OF_MAP.format('map_layer_ids')}, layer_property(@element, 'title'))"
    known = f"array({', '.join(map(literal, titles))})"
    return f"[% array_first(array_filter({shown}, array_contains({known}, @element))) %]"


def _map(layout: Element, results: Results, name: str, box: Box) -> tuple[Element, float]:
    """Add a map, and return it with the denominator of its scale."""
    item = _item(layout, "map", name, box, frame="true", labelMargin="1,mm")
    west, south, east, north = view_bounds(results)
    least = 1000 * max((east - west) / box[2], (north - south) / box[3])
    scale = next(round_scales(least))
    x, y = (west + east) / 2, (south + north) / 2
    across, up = box[2] * scale / 2000, box[3] * scale / 2000
    add(item, "Extent", **corners((x - across, y - up, x + across, y + up)))
    add_crs(add(item, "crs"), results.crs)

    grid = add(
        item,
        "ComposerMapGrid",
        name=_("Coordinates"),
        uuid=_uuid("grid"),
        show=1,
        position=3,  # over the labels
        gridStyle=1,  # crosses
        crossLength=1.2,
        unit=3,  # a round interval that spans this much paper, whatever the scale
        minimumIntervalWidth=24,
        maximumIntervalWidth=62,
        gridFrameStyle=3,  # ticks outside
        gridFrameWidth=1.2,
        gridFramePenThickness=0.2,
        showAnnotation=1,
        annotationPrecision=0,
        frameAnnotationDistance=0.8,
    )
    for side, direction in {"left": 1, "right": 1, "top": 0, "bottom": 0}.items():
        grid.attrib |= {
            f"{side}AnnotationPosition": "1",
            f"{side}AnnotationDirection": str(direction),
        }
    grid.attrib |= {"topAnnotationDisplay": "3", "rightAnnotationDisplay": "3"}  # hidden
    line = add(add(add(grid, "lineStyle"), "symbol", type="line", alpha=1), "layer", enabled=1)
    line.set("class", "SimpleLine")
    add_options(line, {"line_color": rgba(_INK), "line_width": 0.12})
    _text(grid, 7, _GREY)
    return item, scale


def _legend(layout: Element, box: Box, **columns: int) -> None:
    item = _item(
        layout,
        "legend",
        "legend",
        box,
        map_uuid=_uuid("map"),
        legendFilterByMap=1,
        resizeToContents=1,
        boxSpace=0,
        symbolWidth=6,
        symbolHeight=3.2,
        wrapChar="\n",
        lineSpacing=0.8,
        fontColor=_INK,
        background="false",
        rasterBorder=1,
        rasterBorderWidth=0.1,
        rasterBorderColor=rgba(_GREY),
        **columns,
    )
    styles = add(item, "styles")
    for name, top_mm in {"group": 3.5, "subgroup": 3.5, "symbol": 1, "symbolLabel": 1}.items():
        left_mm = 2 if name == "symbolLabel" else 0
        style = add(styles, "style", name=name, marginTop=top_mm, marginLeft=left_mm)
        _font(style, "styleFont", 8, bold="group" in name)


def _scale_bar(layout: Element, box: Box, scale: float) -> None:
    segment_m = scale_bar_m((box[2] - 10) / 2 * scale / 1000)
    width_mm, in_km = 2000 * segment_m / scale, segment_m > 1000
    item = _item(
        layout,
        "scale_bar",
        "scale_bar",
        box,
        mapUuid=_uuid("map"),
        style="Single Box",
        segmentSizeMode=1,  # round lengths that fit between these widths, whatever the scale
        minBarWidth=0.45 * width_mm,
        maxBarWidth=1.05 * width_mm,
        numSegments=2,
        numSegmentsLeft=0,
        unitType="km" if in_km else "meters",
        unitLabel="km" if in_km else "m",
        numMapUnitsPerScaleBarUnit=1,
        height=1.6,
        labelBarSpace=1.2,
        boxContentSpace=0,
        outlineWidth=0.2,
        background="false",
    )
    _text(item, 8, _INK)
    # A comma would be read as a decimal mark in Spanish.
    add_options(add(item, "numericFormat", id="basic"), {"show_thousand_separator": False})


def _label(
    layout: Element,
    name: str,
    box: Box,
    text: str,
    size_pt: int,
    *,
    bold: bool = False,
    boxed: bool = False,
) -> None:
    item = _item(
        layout,
        "label",
        name,
        box,
        labelText=text,
        halign=1,
        valign=128 if boxed else 32,  # in the middle, or at the top
        frame=str(boxed).lower(),
        marginX=2 * boxed,
        background="false",
    )
    _font(item, "LabelFont", size_pt, bold=bold)


def _picture(layout: Element, name: str, box: Box, content: bytes, **attributes: object) -> None:
    """Embed a picture, whose `mode` is 0 for SVG and 1 for a raster."""
    file = "base64:" + b64encode(content).decode()
    _item(layout, "picture", name, box, file=file, background="false", **attributes)


def _font(parent: Element, tag: str, size_pt: int, *, bold: bool) -> None:
    font = f"Sans Serif,{size_pt},-1,5,{75 if bold else 50},0,0,0,0,0"
    add(parent, tag, description=font, style="")


def _text(parent: Element, size_pt: int, colour: str) -> None:
    options = {"fontFamily": "Sans Serif", "fontWeight": 50, "textOpacity": 1}
    add(parent, "text-style", fontSize=size_pt, textColor=rgba(colour), **options)


def _item(parent: Element, kind: str, name: str, box: Box, /, **attributes: object) -> Element:
    place = {"position": f"{box[0]},{box[1]},mm", "size": f"{box[2]},{box[3]},mm"}
    usual = {"visibility": 1, "background": "true", "outlineWidthM": "0.25,mm"}
    identity = {"type": _ITEM_TYPES[kind], "id": name, "uuid": _uuid(name)}
    order = {"zValue": 0 if kind == "page" else len(parent)}
    return add(parent, "LayoutItem", **(identity | place | order | usual | attributes))


def _uuid(name: str) -> str:
    return f"{{{uuid5(NAMESPACE_OID, f'geodren {name}')}}}"
