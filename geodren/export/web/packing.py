"""Columns and shapes as compressed bytes, which the page unpacks when it first needs them.

templates/map/unpack.js is the other half.
"""

import base64
import json
import zlib
from typing import Any

import geopandas as gpd
import numpy as np
import pandas as pd
import shapely
from numpy.typing import ArrayLike
from pyproj import CRS, Transformer

from geodren.spatial.raster.grid import Bounds

Packed = dict[str, Any]

LARGEST = 2.0**51
"""Of the whole numbers whose code JavaScript holds exactly."""
_STEP_M = 0.2
_LEVEL = 4  # of zlib; higher ones take thrice the time to save a few per cent


def whole_numbers(values: ArrayLike) -> Packed:
    """Pack whole numbers and NaN.

    NaN, 0, -1, 1, ... get the codes 0, 1, 2, 3, ... All the codes' lowest bytes come first, then
    the next, for as many as the largest needs: bytes of one rank are alike, and so deflate well.
    """
    numbers = np.asarray(values, float)
    codes = np.nan_to_num(2 * np.abs(numbers) + (numbers >= 0)).astype("<u8")
    width = -(-int(codes.max(initial=0)).bit_length() // 8)
    ranks = codes.view(np.uint8).reshape(-1, 8)[:, :width].T
    return {"count": len(codes), "codes": _deflated(ranks.tobytes())}


def texts(values: ArrayLike, word: Any = str) -> Packed:
    """Pack the `word` for each value, giving each different one once."""
    picks, different = pd.factorize(np.asarray(values))
    words = json.dumps([word(each) for each in different], separators=(",", ":"))
    packed = whole_numbers(np.where(picks < 0, np.nan, picks))
    return packed | {"words": _deflated(words.encode())}


def corners(bounds: Bounds, crs: Any) -> list[list[float]]:
    """Return the bounds as Leaflet takes them."""
    to_degrees = Transformer.from_crs(crs, "EPSG:4326", always_xy=True)
    west, south, east, north = to_degrees.transform_bounds(*bounds)
    return [[south, west], [north, east]]


class Plane:
    """Web Mercator in whole steps, east and south from the view's south-west corner."""

    def __init__(self, crs: CRS, view: Bounds) -> None:
        self._to_mercator = Transformer.from_crs(crs, "EPSG:3857", always_xy=True)
        self._origin = self._to_mercator.transform(*view[:2])
        self._view = corners(view, crs)

    def describe(self) -> dict[str, Any]:
        return {"origin": self._origin, "step": _STEP_M, "view": self._view}

    def paths(self, geometry: gpd.GeoSeries) -> dict[str, Packed]:
        """Pack each shape's number of paths, each path's number of points, and the moves to them.

        A path is a ring, a line or a point.
        """
        shapes = np.array(geometry.array)
        flat = shapely.get_dimensions(shapes) == 2
        long = shapely.get_num_coordinates(shapes) > np.where(flat, 5, 2)
        simpler = shapely.simplify(shapes[long], _STEP_M, preserve_topology=False)
        shapes[long] = np.where(shapely.is_empty(simpler), shapes[long], simpler)
        paths, owners = shapely.get_parts(shapes, return_index=True)
        if flat.any():
            paths, parts = shapely.get_rings(paths, return_index=True)
            owners = owners[parts]
        x, y = self._to_mercator.transform(*shapely.get_coordinates(paths).T)
        east, south = (
            np.round(each / _STEP_M) for each in (x - self._origin[0], self._origin[1] - y)
        )
        return {
            "paths": whole_numbers(np.bincount(owners, minlength=len(shapes))),
            "points": whole_numbers(shapely.get_num_coordinates(paths)),
            "east": whole_numbers(np.diff(east, prepend=0)),
            "south": whole_numbers(np.diff(south, prepend=0)),
        }


def _deflated(content: bytes) -> str:
    return base64.b64encode(zlib.compress(content, _LEVEL)).decode()
