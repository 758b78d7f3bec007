"""maps/*.png: each map of the report alone."""

from pathlib import Path

from geodren.export.cartography.lettering import house_style
from geodren.export.cartography.page import png
from geodren.export.cartography.sheet import Sheets
from geodren.export.cartography.title_block import Imprint
from geodren.export.contents import drawn_maps
from geodren.planning.results import Results

_DPI = 200


def write_png_maps(results: Results, folder: Path) -> None:
    (folder / "maps").mkdir(exist_ok=True)
    sheets = Sheets.of_district(results, Imprint.of(results))
    with house_style():
        for theme in drawn_maps(results):
            image = png(sheets.figure(theme), _DPI, sheets.paper.zoom)
            (folder / "maps" / f"{theme.name}.png").write_bytes(image)
