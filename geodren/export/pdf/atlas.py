"""The pages of maps, and the numbered sheets with their index."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np
import shapely
from matplotlib.figure import Figure
from reportlab.pdfgen.canvas import Canvas
from reportlab.platypus import Flowable, NextPageTemplate, PageBreak

from geodren._language import N_, _
from geodren.catalogue.outputs import LAYERS, Layer, Map
from geodren.catalogue.styles import OUTLINE, Plain
from geodren.export.cartography.lettering import INK
from geodren.export.cartography.sheet import Paper, Sheets
from geodren.export.cartography.title_block import Imprint
from geodren.export.cartography.view import exact_scale
from geodren.export.contents import drawn_maps, view_bounds
from geodren.export.pdf.elements import Drawing
from geodren.export.pdf.renderer import draw_figure
from geodren.export.symbology.scales import round_scales
from geodren.planning.results import Results
from geodren.spatial.raster.grid import Bounds

_MOST_SHEETS = 150
_SUBJECTS = ("layout", "spacing", "need")  # the sheets show the first that the plan has
_BULK = 0.75  # of the land to drain
_NAMES = replace(
    LAYERS["parcels"],
    label=N_("Parcels, with their drain spacing L (m)"),
    style=Plain(OUTLINE, 0.15, "label"),
)
_SIZES = Layer(
    "collectors",
    N_("Ø: diameter of a collector (mm)"),
    "MultiLineString",
    (),
    Plain(INK, 0, "label"),
)

Tiles = dict[tuple[int, int], Bounds]
"""By row from the north and column from the west, in the order of their numbers."""


def maps(results: Results, sheets: Sheets) -> list[Flowable]:
    story: list[Flowable] = [NextPageTemplate("map")]
    for index, theme in enumerate(drawn_maps(results)):
        entries = [(_("Maps"), 0)] * (index == 0) + [(theme.title, 1)]
        story += _page(sheets.paper, partial(sheets.figure, theme), entries)
    return story


def enlargements(results: Results, imprint: Imprint, whole: Sheets) -> list[Flowable]:
    """Show the bulk of the land to drain again, where the district's maps leave it small."""
    parcels = results.layers["parcels"]
    land = parcels[parcels["need"] == "yes"]
    if land.empty:
        return []
    xy, area = land.centroid.get_coordinates().to_numpy(), land["area_ha"].to_numpy()
    middle = np.quantile(xy, 0.5, axis=0, weights=area, method="inverted_cdf")
    away = np.hypot(*(xy - middle).T)
    near = away <= np.quantile(away, _BULK, weights=area, method="inverted_cdf")
    # A square stands for each parcel, since one strip along a river could span the district.
    half_m = 100 * np.sqrt(area)[:, None] / 2
    bounds, paper = _with_margin(np.hstack([xy - half_m, xy + half_m])[near]), whole.paper
    if exact_scale(view_bounds(results), paper.frame) < 2.5 * exact_scale(bounds, paper.frame):
        return []
    closer, story = Sheets(results, imprint, paper, bounds), []
    for theme in drawn_maps(results):
        if theme.name in _SUBJECTS:
            title = _("{title}: main area", title=theme.title)
            story += _page(paper, partial(closer.figure, theme, title=title), [(title, 1)])
    return story


def numbered_sheets(results: Results, imprint: Imprint, whole: Sheets) -> list[Flowable]:
    if not (asked := results.report.sheet_scale):
        return []
    paper, parcels = whole.paper, results.layers["parcels"]
    land = parcels.geometry[parcels["need"] == "yes"]
    land = land if len(land) else parcels.geometry.dropna()
    scales, scale = round_scales(asked + 1), asked
    while (tiles := _tiles(land.to_numpy(), paper, scale)) is None:
        scale = next(scales)
    remark = _("Sheets at 1:{scale:,}", scale=scale)
    if scale != asked:
        remark += ". " + _(
            "At 1:{asked:,} there would be over {most}", asked=asked, most=_MOST_SHEETS
        )

    themes = {theme.name: theme for theme in drawn_maps(results)}
    theme = next(themes[name] for name in _SUBJECTS if name in themes)
    boxes = np.array(list(tiles.values()))
    index = Sheets(results, imprint, paper, _with_margin(boxes))
    need = themes["need"]
    need = replace(
        need, layers=tuple(each for each in need.layers if each.name != "observation_wells")
    )
    title = _("Index of the sheets")
    draw = partial(index.figure, need, title=title, remark=remark, index=boxes)
    story = _page(paper, draw, [(_("Numbered sheets"), 0), (title, 1)])

    numbers = {place: number for number, place in enumerate(tiles, 1)}
    labelled = _labelled(results)
    for place, bounds in tiles.items():
        shown = theme
        if not len(
            results.layers[theme.layers[0].name].sindex.query(shapely.box(*bounds), "intersects")
        ):
            shown = need
        name = _("Sheet {number} of {count}", number=numbers[place], count=len(tiles))
        draw = partial(
            Sheets(labelled, imprint, paper, bounds, scale).figure,
            _with_labels(shown),
            title=f"{shown.title} · {name}",
            remark=_neighbours(place, numbers),
        )
        story += _page(paper, draw, [(name, 2)])
    return story


def _page(paper: Paper, figure: Callable[..., Figure], entries: list) -> list[Flowable]:
    """Return a page whose figure is made when its turn comes, so only one is held at a time."""

    def draw(canvas: Canvas) -> None:
        draw_figure(figure(number=_("Page {number}", number=canvas.getPageNumber())), canvas)

    page = Drawing(paper.width, paper.height, draw)
    page.entries = entries
    return [PageBreak(), page]


def _tiles(land: np.ndarray, paper: Paper, scale: int) -> Tiles | None:
    """Return the frames, edge to edge, that show some of the land; None if they are too many."""
    size = np.array([paper.frame.width, paper.frame.height]) * paper.zoom * scale / 1000
    if shapely.area(land).max() > _MOST_SHEETS * size.prod():
        return None
    low, high = shapely.total_bounds(land).reshape(2, 2)
    counts = np.ceil((high - low) / size).astype(int)
    west, north = (low + high) / 2 + counts * size / 2 * (-1, 1)
    rows, columns = np.indices(counts[::-1]).reshape(2, -1)
    left, top = west + columns * size[0], north - rows * size[1]
    boxes = np.column_stack([left, top - size[1], left + size[0], top])
    used = np.unique(shapely.STRtree(land).query(shapely.box(*boxes.T), "intersects")[0])
    if len(used) > _MOST_SHEETS:
        return None
    return {(rows[i], columns[i]): tuple(boxes[i]) for i in used.tolist()}


def _with_margin(boxes: np.ndarray) -> Bounds:
    low, high = boxes[:, :2].min(axis=0), boxes[:, 2:].max(axis=0)
    margin = 0.02 * (high - low)
    return (*(low - margin), *(high + margin))


def _labelled(results: Results) -> Results:
    """Add the words that the sheets carry: each parcel's spacing, and each collector's size."""
    parcels = results.layers["parcels"]
    spacing = parcels.get("layout_spacing_m", parcels["design_spacing_m"])
    words = spacing.map("L {:g} · ".format, na_action="ignore").astype(object).fillna("")
    layers = {"parcels": parcels.assign(label=words + parcels["parcel_id"])}
    if (drains := results.layers.get("drains")) is not None:
        mains = drains.loc[drains["kind"] != "lateral", ["parcel_id", "diameter_mm", "geometry"]]
        mains = mains.dissolve(["parcel_id", "diameter_mm"], as_index=False)
        sizes = mains["diameter_mm"].map("Ø {:g}".format)
        layers[_SIZES.name] = mains.set_geometry(mains.line_merge()).assign(label=sizes)
    return replace(results, layers=results.layers | layers)


def _with_labels(theme: Map) -> Map:
    base, *over = theme.layers
    over = [each for each in over if each.name != "parcels"] + [_SIZES] * (base.name == "drains")
    return replace(theme, layers=(base, _NAMES, *over))


def _neighbours(place: tuple[int, int], numbers: dict[tuple[int, int], int]) -> str:
    row, column = place
    sides = {
        "←": (row, column - 1),
        "↑": (row - 1, column),
        "↓": (row + 1, column),
        "→": (row, column + 1),
    }
    found = [f"{arrow} {numbers[side]}" for arrow, side in sides.items() if side in numbers]
    return _("Next sheets: {sheets}", sheets=" · ".join(found)) if found else ""
