"""The pieces of XML that QGIS's styles, projects and layouts share."""

from xml.etree.ElementTree import Element, SubElement, indent, tostring

from pyproj import CRS

from geodren.export.columns import printable
from geodren.export.symbology.classes import rgb
from geodren.spatial.raster.grid import Bounds

QGIS_VERSION = "3.22.0"

_TYPES = {bool: "bool", int: "int"}


def add(parent: Element, tag: str, text: str | None = None, /, **attributes: object) -> Element:
    """Append an element."""
    element = SubElement(parent, tag, {key: str(value) for key, value in attributes.items()})
    element.text = text
    return element


def add_options(parent: Element, value: object, **name: str) -> None:
    """Append a value, or nested dictionaries and lists of them, as QGIS stores its settings."""
    if isinstance(value, dict):
        options = add(parent, "Option", type="Map", **name)
        for key, item in value.items():
            add_options(options, item, name=key)
    elif isinstance(value, list):
        options = add(parent, "Option", type="List", **name)
        for item in value:
            add_options(options, item)
    else:
        text = str(value).lower() if isinstance(value, bool) else value
        add(parent, "Option", value=text, type=_TYPES.get(type(value), "QString"), **name)


def add_crs(parent: Element, crs: CRS) -> None:
    system = add(parent, "spatialrefsys")
    add(system, "wkt", crs.to_wkt())
    if authority := crs.to_authority(min_confidence=100):
        add(system, "authid", ":".join(authority))
    add(system, "description", crs.name)


def corners(bounds: Bounds) -> dict[str, float]:
    return dict(zip(("xmin", "ymin", "xmax", "ymax"), bounds, strict=True))


def rgba(colour: str) -> str:
    return ",".join(map(str, (*rgb(colour), 255)))


def literal(text: str) -> str:
    """Return text as a constant of a QGIS expression."""
    return "'" + text.replace("\\", "\\\\").replace("'", "''") + "'"


def document(root: Element) -> str:
    indent(root)
    text = printable(tostring(root, encoding="unicode"))
    return f"<!DOCTYPE qgis PUBLIC 'http://mrcc.com/qgis.dtd' 'SYSTEM'>\n{text}\n"
