"""The widths of lines, the sizes of markers, and arrowheads."""

from typing import Literal

import numpy as np
import shapely
from numpy.typing import NDArray

from geodren.catalogue.outputs import Layer
from geodren.catalogue.schema import Shape
from geodren.catalogue.styles import Categories, Classes

Medium = Literal["qgis", "web", "paper", "kmz", "dxf"]

# From the lowest class to the highest, since a thin colour is hard to tell. Paper holds finer lines
# than a screen. An area's size is the width of its outline.
_CLASS_SIZES_MM: dict[Medium, dict[Shape, tuple[float, float]]] = {
    "qgis": {"Point": (1.5, 4), "MultiLineString": (0.18, 1.1), "MultiPolygon": (0.08, 0.08)},
    "web": {"Point": (1.8, 1.8), "MultiLineString": (0.35, 1.1), "MultiPolygon": (0.12, 0.12)},
    "paper": {"Point": (1.2, 2.6), "MultiLineString": (0.12, 0.8), "MultiPolygon": (0.08, 0.08)},
    "kmz": {"Point": (1.8, 1.8), "MultiLineString": (0.4, 0.4), "MultiPolygon": (0.4, 0.4)},
    "dxf": {"Point": (2, 2), "MultiLineString": (0.25, 0.25), "MultiPolygon": (0.25, 0.25)},
}
BARB = np.exp(0.4j)
"""The turn from a line to a barb of its arrowhead, in the complex plane."""


def sizes_mm(style: Classes | Categories, shape: Shape, medium: Medium, count: int) -> list[float]:
    """Return the size of the symbol for each of `count` classes."""
    if isinstance(style, Categories):
        return [style.size_mm] * count
    return np.linspace(*_CLASS_SIZES_MM[medium][shape], count).tolist()


def layer_size_mm(layer: Layer, medium: Medium) -> float:
    """Return one size for all the layer's symbols."""
    if isinstance(layer.style, Classes):
        return _CLASS_SIZES_MM[medium][layer.shape][0]
    return layer.style.size_mm


def arrowheads(lines: NDArray, size_m: float) -> NDArray:
    """Return an open arrowhead at the end of each line."""
    tip, behind = (
        shapely.get_coordinates(shapely.line_interpolate_point(lines, along)) @ (1, 1j)
        for along in (np.inf, -size_m)
    )
    back = size_m * np.exp(1j * np.angle(behind - tip))
    corners = np.column_stack([tip + back * BARB, tip, tip + back * BARB.conjugate()])
    return shapely.linestrings(np.stack([corners.real, corners.imag], axis=-1))
