"""The box in a map's corner: its scale and north, whose it is, its CRS and its date."""

import datetime as dt
import os
from dataclasses import dataclass

import numpy as np
from matplotlib.image import BboxImage
from matplotlib.path import Path
from PIL import Image

from geodren._errors import InputError
from geodren._language import _
from geodren.export.cartography.lettering import INK, MUTED, shortened, wrapped
from geodren.export.cartography.page import Box, Page, Symbol, segments
from geodren.export.symbology.scales import scale_bar_blocks, scale_bar_m
from geodren.inputs.settings.report import read_logo
from geodren.planning.results import Results

BLOCK_WIDTH_MM, BLOCK_HEIGHT_MM = 68, 54

_PAD_MM = 2.5
_LINE = Symbol(stroke=INK, width_mm=0.15)


@dataclass(frozen=True, eq=False)
class Imprint:
    """What every page says of its origin."""

    district: str
    agency: str
    logo: Image.Image | None
    crs: str
    survey: str
    date: str
    program: str

    @classmethod
    def of(cls, results: Results) -> "Imprint":
        report, code = results.report, results.crs.to_authority(min_confidence=100)
        condition = results.summary["models"]["water_table"]["condition"]
        return cls(
            district=results.name,
            agency=report.agency,
            logo=read_logo(report.logo[0]) if report.logo else None,
            crs=results.crs.name + (f" ({':'.join(code)})" if code else ""),
            survey=_("Water table: {condition}", condition=condition),
            date=_today().isoformat(),
            program=f"geodren {results.summary['geodren_version']}",
        )

    def logo_size_mm(self, width: float, height: float) -> tuple[float, float]:
        """Return the logo's size when fitted in that room."""
        if self.logo is None:
            return 0, 0
        zoom = min(width / self.logo.width, height / self.logo.height)
        return zoom * self.logo.width, zoom * self.logo.height


def _today() -> dt.date:
    if not (stated := os.environ.get("SOURCE_DATE_EPOCH", "").strip()):
        return dt.date.today()
    try:
        return dt.datetime.fromtimestamp(int(stated), dt.UTC).date()
    except (ValueError, OverflowError, OSError):
        raise InputError(
            _("Set SOURCE_DATE_EPOCH to whole seconds since 1970, or unset it.")
        ) from None


def draw_title_block(
    page: Page, box: Box, imprint: Imprint, metres_per_mm: float, ratio: str, number: str
) -> None:
    left, right, top = box.left + _PAD_MM, box.right - _PAD_MM, box.top
    rules = [top - 16, top - 35.5, top - 48.5]
    page.paint(box.path, Symbol(stroke=INK, width_mm=0.3))
    page.paint(segments([((box.left, y), (box.right, y)) for y in rules]), _LINE)
    page.write(left, top - 3.6, ratio, 7)
    draw_scale_bar(page, left + 0.8, top - 9.2, metres_per_mm, 46)
    draw_north_arrow(page, right - 3, top - 13.8)

    middle, indent = (rules[0] + rules[1]) / 2, left
    if imprint.logo:
        width, height = imprint.logo_size_mm(18, 14)
        place = Box(left, middle - height / 2, left + width, middle + height / 2)
        page.add(BboxImage(page.placed(place), data=np.asarray(imprint.logo)))
        indent += width + _PAD_MM
    agency = wrapped(imprint.agency, right - indent, 6.5, 2) if imprint.agency else []
    district = wrapped(imprint.district, right - indent, 7.5, 5 - len(agency), bold=True)
    y = middle + 3.3 * (len(agency) + len(district) - 1) / 2
    for index, line in enumerate([*agency, *district]):
        bold = index >= len(agency)
        page.write(indent, y - 3.3 * index, line, 6.5 + bold, bold=bold)

    lines = [
        line for text in (imprint.crs, imprint.survey) for line in wrapped(text, right - left, 6, 2)
    ]
    y = (rules[1] + rules[2]) / 2 + 2.8 * (len(lines) - 1) / 2
    for index, line in enumerate(lines):
        page.write(left, y - 2.8 * index, line, 6)
    y = (rules[2] + box.bottom) / 2
    page.write(left, y, shortened(f"{imprint.date} · {imprint.program}", 44, 6), 6, colour=MUTED)
    page.write(right, y, number, 6.5, bold=True, align="right")


def draw_scale_bar(page: Page, x: float, y: float, metres_per_mm: float, room_mm: float) -> None:
    length = scale_bar_m(room_mm * metres_per_mm)
    parts = scale_bar_blocks(length)
    unit, symbol = (1000, "km") if length >= 1000 else (1, "m")
    step = length / parts / metres_per_mm
    for part in range(parts):
        block = Box(x + part * step, y, x + (part + 1) * step, y + 1.4)
        page.paint(block.path, Symbol("#ffffff" if part % 2 else INK, INK, 0.15))
    for part in range(0, parts + 1, 2 if parts == 4 else 1):
        page.write(x + part * step, y - 2.4, f"{length * part / parts / unit:g}", 6, align="center")
    page.write(x + parts * step + 1.5, y + 0.7, symbol, 6)


def draw_north_arrow(page: Page, x: float, y: float, size: float = 1) -> None:
    for side, fill in ((-2.2, INK), (2.2, "#ffffff")):
        half = size * np.array([(0, 8.2), (side, 0), (0, 2), (0, 8.2)]) + (x, y)
        page.paint(Path(half, closed=True), Symbol(fill, INK, 0.15))
    page.write(x, y + 8.2 * size + 1.9, "N", 7, bold=True, align="center")
