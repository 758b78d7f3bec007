"""A figure to draw on in millimetres, from its lower left corner."""

import io
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple

import numpy as np
from matplotlib.artist import Artist
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import PathPatch
from matplotlib.path import Path
from matplotlib.text import Text
from matplotlib.transforms import Affine2D, Bbox, TransformedBbox
from numpy.typing import ArrayLike
from PIL import Image

from geodren.export.cartography.lettering import INK, POINT_MM
from geodren.export.symbology.greys import is_dark

NOTHING = "xxx"  # the hatch of land with no value


class Box(NamedTuple):
    left: float
    bottom: float
    right: float
    top: float

    @property
    def width(self) -> float:
        return self.right - self.left

    @property
    def height(self) -> float:
        return self.top - self.bottom

    @property
    def path(self) -> Path:
        left, bottom, right, top = self
        corners = [(left, bottom), (right, bottom), (right, top), (left, top), (left, bottom)]
        return Path(corners, closed=True)

    def holds(self, xy: np.ndarray, margin: float = 0) -> np.ndarray | np.bool_:
        return ((xy >= np.add(self[:2], margin)) & (xy <= np.subtract(self[2:], margin))).all(-1)


@dataclass(frozen=True)
class Symbol:
    """How a path is painted: as an area, as a line, or with a marker on each vertex."""

    fill: str = "none"
    stroke: str = "none"
    width_mm: float = 0
    hatch: str = ""
    dashes: tuple[float, ...] = ()
    """In widths of the line."""
    marker: str = ""
    size_mm: float = 0
    opacity: float = 1


def segments(ends: ArrayLike) -> Path:
    """Return one path of separate straight lines, each given by its two ends."""
    vertices = np.reshape(np.asarray(ends, float), (-1, 2))
    return Path(vertices, np.resize([Path.MOVETO, Path.LINETO], len(vertices)))


def png(figure: Figure, dpi: float, zoom: float = 1) -> bytes:
    """Return a picture of the figure, which prints at `zoom` times its size."""
    figure.set_dpi(dpi * zoom)
    canvas = FigureCanvasAgg(figure)
    canvas.draw()
    image, stream = Image.fromarray(np.asarray(canvas.buffer_rgba())), io.BytesIO()
    image.convert("RGB").save(stream, "PNG", dpi=(dpi, dpi), compress_level=3)
    return stream.getvalue()


class Page:
    """Things lie in the order they are drawn. There are no axes, which are slow to make."""

    def __init__(self, width_mm: float, height_mm: float) -> None:
        self.figure = Figure(figsize=(width_mm / 25.4, height_mm / 25.4))
        self._transform = Affine2D().scale(1 / 25.4) + self.figure.dpi_scale_trans

    def placed(self, box: Box) -> TransformedBbox:
        return TransformedBbox(Bbox.from_extents(*box), self._transform)

    def add(self, artist: Artist) -> None:
        artist.set_zorder(1)
        self.figure.add_artist(artist)

    def paint(
        self, path: Path, symbol: Symbol, within: Box | None = None, as_picture: bool = False
    ) -> None:
        width = symbol.width_mm / POINT_MM
        artists: list[Artist]
        if symbol.marker:
            x, y = np.transpose(path.vertices)
            options: dict[str, Any] = {"marker": symbol.marker, "ms": symbol.size_mm / POINT_MM}
            artists = [
                Line2D(x, y, ls="", mfc=symbol.fill, mec=symbol.stroke, mew=width, **options)
            ]
        else:
            options = {"linestyle": (0, symbol.dashes) if symbol.dashes else "-", "snap": False}
            options |= {"joinstyle": "round", "capstyle": "round", "alpha": symbol.opacity}
            artists = [PathPatch(path, fc=symbol.fill, ec=symbol.stroke, lw=width, **options)]
        if symbol.hatch:
            faint = 0.2 if symbol.hatch == NOTHING else 0.5
            ink = "#ffffff" if is_dark(symbol.fill) else INK
            artists.append(
                PathPatch(path, fill=False, ec=ink, alpha=faint, lw=0, hatch=symbol.hatch)
            )
        for artist in artists:
            artist.set_transform(self._transform)
            artist.set_clip_box(self.placed(within) if within else None)
            artist.set_rasterized(as_picture)
            self.add(artist)

    def write(
        self,
        x: float,
        y: float,
        text: str,
        size: float,
        *,
        colour: str = INK,
        bold: bool = False,
        align: Literal["left", "center", "right"] = "left",
        angle: float = 0,
    ) -> None:
        """Write one line of `printable` text, with the middle of its capitals at that height."""
        drop, turn = 0.365 * size * POINT_MM, np.radians(angle)
        words = Text(
            x + drop * np.sin(turn),
            y - drop * np.cos(turn),
            text,
            color=colour,
            fontsize=size,
            fontweight="bold" if bold else "normal",
            horizontalalignment=align,
            rotation=angle,
            rotation_mode="anchor",
            transform=self._transform,
        )
        self.add(words)
