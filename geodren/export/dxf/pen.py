"""A DXF document in metres, whose entities take colour and weight from their layer."""

import re
from collections.abc import Iterable, Sequence

import numpy as np
from ezdxf import colors, units
from ezdxf.enums import TextEntityAlignment
from ezdxf.filemanagement import new
from ezdxf.lldxf.const import VALID_DXF_LINEWEIGHTS

from geodren.export.columns import printable, shortened
from geodren.export.symbology.classes import rgb

INK = "#000000"

_FOREGROUND = 7  # white on a dark screen, black on paper
_MOST_BYTES = 255
# %%c, %<field>% and \U+00E9 are codes. Not all programs know %%%, so a mark of no width parts them.
_CODE = re.compile(r"%(?=[%<])|\\(?=[UM]\+)", re.IGNORECASE)
_BEYOND_DXF = re.compile("[\U00010000-\U0010ffff]")  # its escapes have four digits


class Pen:
    def __init__(self, scale: int) -> None:
        self.scale = scale
        self.mm = scale / 1000
        """A millimetre of paper, in metres of ground."""
        # Later versions are in UTF-8, whose accents GDAL, and so QGIS, garbles.
        self.document = new("R2004", units=units.M)
        self.document.styles.add("geodren", font="arial.ttf")
        self.space = self.document.modelspace()
        self.document.blocks.new("ring").add_circle((0, 0), 0.5)
        disc = self.document.blocks.new("disc")
        disc.add_circle((0, 0), 0.5)
        disc.add_hatch(colors.BYLAYER).paths.add_polyline_path([(-0.5, 0, 1), (0.5, 0, 1)])

    def layer(
        self,
        name: str,
        title: str,
        colour: str = INK,
        width_mm: float = 0.18,
        *,
        shown: bool = True,
        fill: bool = False,
    ) -> str:
        """Add a layer, and return its name."""
        layer, bands = self.document.layers.add(name), rgb(colour)
        layer.description = title
        layer.dxf.lineweight = min(VALID_DXF_LINEWEIGHTS, key=lambda w: abs(w - 100 * width_mm))
        # Black or white would vanish on one background or the other.
        if max(bands) < 60 or min(bands) > 250:
            layer.color = _FOREGROUND
        else:
            palette = np.array([colors.aci2rgb(index) for index in range(10, 255)])
            layer.color = 10 + int(np.square(palette - bands).sum(axis=1).argmin())
            layer.rgb = colors.RGB(*bands)
        if fill:
            layer.transparency = 0.87
        if not shown:
            layer.freeze()
        return name

    def line(
        self, layer: str, points: Iterable[Sequence[float]], *, closed: bool = False, z: float = 0
    ) -> None:
        line = self.space.add_lwpolyline(
            [], close=closed, dxfattribs={"layer": layer, "elevation": z}
        )
        # All at once: ezdxf would copy the array for each point appended.
        line.lwpoints.set([(x, y, 0, 0, 0) for x, y in points])

    def fill(self, layer: str, rings: Iterable[Iterable[Sequence[float]]]) -> None:
        """Fill the first ring, except for the others."""
        hatch = self.space.add_hatch(colors.BYLAYER, {"layer": layer})
        for index, ring in enumerate(rings):
            hatch.paths.add_polyline_path(map(tuple, ring), flags=16 if index else 1)

    def marker(self, layer: str, at: Sequence[float], size_m: float, block: str) -> None:
        scales = {f"{axis}scale": size_m for axis in "xyz"}
        self.space.add_blockref(block, at, {"layer": layer, **scales})

    def text(
        self,
        layer: str,
        text: str,
        at: Sequence[float],
        height_m: float,
        align: str = "MIDDLE_LEFT",
        angle: float = 0,
    ) -> None:
        """Write one line of text, in which nothing is read as a formatting code."""
        plain = _CODE.sub("\\g<0>\u200c", printable(" ".join(text.split()))).replace("^", "^ ")
        plain = _BEYOND_DXF.sub("\ufffd", plain)
        self.space.add_text(
            shortened(plain, _MOST_BYTES),
            height=height_m,
            rotation=angle,
            dxfattribs={"layer": layer, "style": "geodren"},
        ).set_placement(at, align=TextEntityAlignment[align])
