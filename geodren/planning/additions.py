"""What an optional step adds to the plan."""

from dataclasses import dataclass, field
from typing import Any

import geopandas as gpd
import pandas as pd

from geodren.spatial.raster.grid import Array


@dataclass(frozen=True, eq=False)
class Additions:
    """Everything is keyed by its name in the catalogue."""

    columns: dict[str, pd.DataFrame] = field(default_factory=dict)
    """More fields for the layers of other steps, row for row. A `note` is appended to theirs."""
    layers: dict[str, gpd.GeoDataFrame] = field(default_factory=dict)
    tables: dict[str, pd.DataFrame] = field(default_factory=dict)
    rasters: dict[str, Array] = field(default_factory=dict)
    summary: dict[str, dict[str, Any]] = field(default_factory=dict)
    """Entries for the sections of summary.json, such as `totals` and `models`."""
