"""Colour classes for a raster, the same in every format."""

import numpy as np

from geodren.catalogue.styles import Classes, Ramp
from geodren.spatial.raster.grid import Array
from geodren.spatial.raster.tracing import round_levels


def rgb(colour: str) -> tuple[int, ...]:
    return tuple(bytes.fromhex(colour[1:]))


def classes_for(style: Classes | Ramp, values: Array) -> Classes:
    """Return the style's own classes, or cut its ramp at round values."""
    if isinstance(style, Classes):
        return style
    breaks = tuple(map(float, round_levels(values, 10))) or (0.0,)
    stops, wanted = np.linspace(0, 1, len(style.colours)), np.linspace(0, 1, len(breaks) + 1)
    bands = [np.interp(wanted, stops, band) for band in np.array(list(map(rgb, style.colours))).T]
    colours = ("#" + bytes(colour).hex() for colour in np.round(bands).astype(np.uint8).T.copy())
    return Classes(breaks, tuple(colours))
