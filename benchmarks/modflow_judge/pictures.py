"""Maps of what a plan's works truly do."""

from pathlib import Path
from typing import Any

import geopandas as gpd
from matplotlib.colors import TwoSlopeNorm
from matplotlib.figure import Figure

from .districts import District
from .judge import TOLERANCE_M, Outcome
from .land import HEIGHT_M, WIDTH_M
from .survey import TARGET_DEPTH_M

PIPE_COLOURS = {"lateral": "black", "collector": "grey", "interceptor": "magenta"}


def draw(district: District, outcome: Outcome, works: gpd.GeoDataFrame | None, file: Path) -> None:
    """Draw the true depth today and with the works, and the forecast's error if there is one."""
    depth: dict[str, Any] = {
        "cmap": "RdYlGn",
        "norm": TwoSlopeNorm(TARGET_DEPTH_M - TOLERANCE_M, 0.2, 2.2),
    }
    panels = [
        ("True depth today, m", outcome.today_m, depth),
        ("True depth with the works, m", outcome.with_works_m, depth),
    ]
    if outcome.error_m is not None:
        error = {"cmap": "PuOr", "norm": TwoSlopeNorm(0, -0.5, 0.5)}
        panels.append(("Forecast less true depth, m", outcome.error_m, error))

    figure = Figure(figsize=(7 * len(panels), 5.4), layout="constrained")
    figure.suptitle(f"{district.folder.name} (invented). Land inside the red line is too wet.")
    extent = (0, WIDTH_M, 0, HEIGHT_M)
    for number, (title, values, style) in enumerate(panels):
        axes = figure.add_subplot(1, len(panels), number + 1, title=title)
        figure.colorbar(axes.imshow(values, extent=extent, **style), shrink=0.8, extend="both")
        district.land.parcels.boundary.plot(ax=axes, color="white", linewidth=0.5)
        district.land.waterways.plot(ax=axes, color="blue")
        if style is depth:
            limit = [TARGET_DEPTH_M - number * TOLERANCE_M]
            axes.contour(values, limit, colors="red", linewidths=0.7, extent=extent, origin="upper")
        if number and works is not None:
            colours = works["kind"].map(PIPE_COLOURS) if "kind" in works else "black"
            works.plot(ax=axes, color=colours, linewidth=0.6)
    figure.savefig(file, dpi=100)
