"""Draw a matplotlib figure on a page of the report, as lines and searchable text."""

import io
from typing import Any

import numpy as np
from matplotlib.backend_bases import GraphicsContextBase, RendererBase
from matplotlib.backends.backend_mixed import MixedModeRenderer
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties
from matplotlib.path import Path
from matplotlib.transforms import Affine2D, Transform
from PIL import Image
from reportlab.lib.utils import ImageReader
from reportlab.pdfbase.pdfmetrics import stringWidth
from reportlab.pdfgen.canvas import Canvas

from geodren.export.cartography.lettering import BOLD, REGULAR

_DPI = 220  # of what is drawn as a picture
_MOST_LOSSLESS_PIXELS = 500_000
_UNITS = 20  # to a point: whole numbers are short, and quick to write
_TILE = 72  # matplotlib's hatches repeat every inch
_OPERATORS = {1: "%d %d m", 2: "%d %d l", 79: "%d %d l h"}


def draw_figure(figure: Figure, canvas: Canvas) -> None:
    """Draw it with its lower left corner at the origin."""
    width, height = figure.get_size_inches()
    figure.set_dpi(72)
    figure.patch.set_visible(False)
    renderer = _Renderer(canvas, 72 * width, 72 * height)
    figure.draw(MixedModeRenderer(figure, width, height, _DPI, renderer))  # type: ignore[arg-type]


def _operators(path: Path, transform: Transform) -> str:
    path = path.cleaned(transform, remove_nans=True)  # curves become short lines
    codes, vertices = np.asarray(path.codes)[:-1], np.array(path.vertices)[:-1]
    closing = np.flatnonzero(codes == Path.CLOSEPOLY)
    vertices[closing] = vertices[closing - 1]
    template = "\n".join([_OPERATORS[code] for code in codes.tolist()])
    return template % tuple(np.rint(vertices).astype(int).ravel().tolist())


class _Renderer(RendererBase):
    def __init__(self, canvas: Canvas, width: float, height: float) -> None:
        super().__init__()
        self._canvas, self._size, self._fine = canvas, (width, height), Affine2D().scale(_UNITS)

    def flipy(self) -> bool:
        return False

    def get_canvas_width_height(self) -> tuple[float, float]:
        return self._size

    def get_image_magnification(self) -> float:
        return _DPI / 72

    def get_text_width_height_descent(
        self, s: str, prop: FontProperties, ismath: Any
    ) -> tuple[float, float, float]:
        size = prop.get_size_in_points()
        return stringWidth(s, _font(prop), size), 0.97 * size, 0.21 * size

    def draw_text(
        self,
        gc: GraphicsContextBase,
        x: float,
        y: float,
        s: str,
        prop: FontProperties,
        angle: float,
        ismath: Any = False,
        mtext: Any = None,
    ) -> None:
        canvas, cos, sin = self._canvas, np.cos(np.radians(angle)), np.sin(np.radians(angle))
        text = canvas.beginText()
        text.setTextTransform(cos, sin, -sin, cos, x, y)
        text.setFont(_font(prop), prop.get_size_in_points())
        text.setFillColorRGB(*gc.get_rgb()[:3])
        text.textOut(s)
        canvas.drawText(text)

    def draw_path(
        self, gc: GraphicsContextBase, path: Path, transform: Transform, rgbFace: Any = None
    ) -> None:
        if outline := _operators(path, transform + self._fine):
            paint = self._begin(gc, rgbFace)
            if gc.get_hatch():
                self._canvas.addLiteral(f"{outline} W {paint}")
                self._hatch(gc)
            else:
                self._canvas.addLiteral(f"{outline} {paint}")
            self._canvas.restoreState()

    def draw_markers(
        self,
        gc: GraphicsContextBase,
        marker_path: Path,
        marker_trans: Transform,
        path: Path,
        trans: Transform,
        rgbFace: Any = None,
    ) -> None:
        marker = f"{_operators(marker_path, marker_trans + self._fine)} {self._begin(gc, rgbFace)}"
        for x, y in (trans + self._fine).transform(path.vertices):
            if np.isfinite(x + y):
                self._canvas.addLiteral(f"q 1 0 0 1 {x:.0f} {y:.0f} cm {marker} Q")
        self._canvas.restoreState()

    def draw_image(
        self, gc: GraphicsContextBase, x: float, y: float, im: Any, transform: Any = None
    ) -> None:
        """Pictures are opaque, so each must be the lowest thing where it lies."""
        over = Image.fromarray(np.ascontiguousarray(im[::-1]))
        image = Image.new("RGB", over.size, "white")
        image.paste(over, mask=over)
        source: Any = image
        if image.width * image.height > _MOST_LOSSLESS_PIXELS:
            image.save(source := io.BytesIO(), "JPEG", quality=75, subsampling=0)
            source.seek(0)
        self._canvas.drawImage(ImageReader(source), x, y, *np.multiply(image.size, 72 / _DPI))

    def _begin(self, gc: GraphicsContextBase, fill: Any) -> str:
        """Save the canvas's state, take on that of `gc`, and return the operator that paints."""
        canvas, stroke = self._canvas, gc.get_rgb()
        canvas.saveState()
        canvas.scale(1 / _UNITS, 1 / _UNITS)
        if (clip := gc.get_clip_rectangle()) is not None:
            canvas.addLiteral(
                "{:.0f} {:.0f} {:.0f} {:.0f} re W n".format(*np.multiply(clip.bounds, _UNITS))
            )
        filled, stroked = fill is not None and fill[3] > 0, gc.get_linewidth() * stroke[3] > 0
        if filled:
            canvas.setFillColorRGB(*fill)
        if stroked:
            offset, dashes = gc.get_dashes()
            canvas.setStrokeColorRGB(*stroke)
            canvas.setLineWidth(gc.get_linewidth() * _UNITS)
            canvas.setLineCap(("butt", "round", "projecting").index(gc.get_capstyle()))
            canvas.setLineJoin(("miter", "round", "bevel").index(gc.get_joinstyle()))
            if dashes is not None:
                canvas.setDash(np.multiply(dashes, _UNITS).tolist(), offset * _UNITS)
        return "nSfB"[2 * int(filled) + int(stroked)]

    def _hatch(self, gc: GraphicsContextBase) -> None:
        """Cover the page with straight hatching, of which the clip shows a part."""
        canvas, tile = self._canvas, _TILE * _UNITS
        name = "Hatch" + str(gc.get_hatch()).encode().hex()
        if not canvas.hasForm(name):
            canvas.beginForm(name, 0, 0, tile, tile)
            canvas.addLiteral(_operators(gc.get_hatch_path(), Affine2D().scale(tile)) + " S")
            canvas.endForm()
        canvas.setStrokeColorRGB(*gc.get_hatch_color())
        canvas.setLineWidth(gc.get_hatch_linewidth() * _UNITS)
        for x in range(0, int(self._size[0] * _UNITS), tile):
            for y in range(0, int(self._size[1] * _UNITS), tile):
                canvas.saveState()
                canvas.translate(x, y)
                canvas.doForm(name)
                canvas.restoreState()


def _font(properties: FontProperties) -> str:
    return BOLD if properties.get_weight() in ("bold", 700) else REGULAR
