"""The data behind the plan, how well the surfaces fit it, and the wells' hydrographs."""

from functools import partial

import pandas as pd
from reportlab.lib.units import mm
from reportlab.pdfgen.canvas import Canvas
from reportlab.platypus import Flowable, KeepTogether

from geodren._language import _
from geodren.catalogue.outputs import LAYERS, RASTERS
from geodren.export.cartography.lettering import (
    ACCENT,
    BOLD,
    INK,
    MUTED,
    REGULAR,
    RULE,
    shortened,
    width_mm,
)
from geodren.export.charts import HEIGHT, WIDTH, Hydrograph, fit_figure, hydrographs, worst_wells
from geodren.export.pdf.elements import (
    Drawing,
    chapter,
    listing,
    number,
    paragraph,
    section,
    table,
)
from geodren.planning.results import Results

_ACROSS, _MOST_HYDROGRAPHS, _ROW_MM, _PLOT_MM = 4, 32, 27, 17


def data_and_quality(results: Results, width: float) -> list[Flowable]:
    parts: list[Flowable] = [table([[_("Data"), _("What was used")], *_data(results)], width, "ll")]
    for name, ensemble in results.ensembles.items():
        text = _(
            "From {wells} wells; {condition}. The root-mean-square residual is {cv_rmse_m:.2f} m, "
            "and {cv_coverage_90:.0%} of the wells fall within their 90 % interval.",
            **results.summary["models"][name],
        )
        if name == "water_table":
            text += " " + _("A residual is a well's level minus its estimate from the other wells.")
        title = _("Cross-validation: {surface}", surface=_(RASTERS[name].label).lower())
        parts.append(section(title, paragraph(text), Drawing.of(fit_figure(ensemble, width))))
    names = ("well_id", "aquifer", "depth_m", "cv_residual_m", "note")
    worst = listing(worst_wells(results), names, width, {"cv_residual_m": _("Residual (m)")})
    parts.append(section(_("Largest residuals"), *worst))
    return [
        *chapter(_("Data and its quality"), parts),
        *chapter(_("Hydrographs"), _hydrographs(results, width)),
    ]


def _data(results: Results) -> list[list[str]]:
    summary, wells = results.summary, results.layers["observation_wells"]
    terrain = _("The plan reads it on cells of {size:g} m.", size=summary["cell_size_m"])
    if misfit := summary["models"].get("terrain"):
        terrain += " " + _(
            "Against the surveyed ground at {wells} wells, its root-mean-square error is "
            "{rms_error_m:.2f} m and its mean error {mean_error_m:z.2f} m.",
            **misfit,
        )
    readings, dates = number(len(results.readings)), results.readings["date"].dropna()
    if len(dates):
        readings = _(
            "{count}, from {first:%Y-%m-%d} to {last:%Y-%m-%d}",
            count=readings,
            first=dates.min(),
            last=dates.max(),
        )
    used = _(
        "{count:,}, of which the surfaces use {used:,}", count=len(wells), used=wells["used"].sum()
    )
    totals = summary["totals"]
    rows = [
        [_("Terrain model"), terrain],
        [_(LAYERS["observation_wells"].label), used],
        [_("Readings"), readings],
        [_("Parcels"), f"{number(totals['parcels'])} ({number(totals['area_ha'])} ha)"],
    ]
    for name in ("design_units", "waterways", "pumping_wells"):
        if count := len(results.layers.get(name, ())):
            rows.append([_(LAYERS[name].label), number(count)])
    return rows


def _hydrographs(results: Results, width: float) -> list[Flowable]:
    if not (wells := hydrographs(results)):
        return []
    text = _(
        "Depth to water in metres, as read. A dashed line marks the target depth, except in "
        "confined wells and where the water stays far below it."
    )
    if len(wells) > _MOST_HYDROGRAPHS:
        text += " " + _(
            "Of {count:,} wells, these {shown} come nearest to the ground; diagnostics.html has "
            "them all.",
            count=len(wells),
            shown=_MOST_HYDROGRAPHS,
        )
        # A confined head near the ground waterlogs nothing by itself.
        nearest = sorted(wells, key=lambda well: (well.target is None, well.least_depth_m))
        wells = [well for well in wells if well in nearest[:_MOST_HYDROGRAPHS]]
    first, *rest = (
        Drawing(width, _ROW_MM, partial(_row, wells[start : start + _ACROSS], width / _ACROSS))
        for start in range(0, len(wells), _ACROSS)
    )
    return [KeepTogether([paragraph(text), first]), *rest]


def _row(wells: list[Hydrograph], each_mm: float, canvas: Canvas) -> None:
    for index, well in enumerate(wells):
        canvas.saveState()
        canvas.translate((index * each_mm + 5) * mm, 5 * mm)
        _plot(canvas, well, each_mm - 6.5)
        canvas.restoreState()


def _plot(canvas: Canvas, well: Hydrograph, wide_mm: float) -> None:
    wide, high, (first, last) = wide_mm * mm, _PLOT_MM * mm, well.dates
    canvas.setFillColor(INK)
    canvas.setFont(BOLD, 6.5)
    room = wide_mm - width_mm(well.aquifer, 5.5) - 2
    canvas.drawString(0, high + 3, shortened(well.name, room, 6.5, bold=True))
    canvas.setFillColor(MUTED)
    canvas.setFont(REGULAR, 5.5)
    canvas.drawRightString(wide, high + 3, well.aquifer)
    for y, depth in zip((high - 4, 0), well.depths, strict=True):
        canvas.drawRightString(-2, y, depth.replace("-", "−"))
    canvas.drawString(0, -7, f"{first:%Y-%m-%d}")
    canvas.drawRightString(wide, -7, f"{last:%Y-%m-%d}")

    canvas.setStrokeColor(RULE)
    canvas.setLineWidth(0.4)
    canvas.rect(0, 0, wide, high)
    years = pd.date_range(first, last, freq="YS")
    for year in years if len(years) < 20 else ():
        x = wide * (year - first) / (last - first)
        canvas.line(x, 0, x, high)
    points = well.points * (wide / WIDTH, -high / HEIGHT) + (0, high)
    line = canvas.beginPath()
    line.moveTo(*points[0])
    for point in points[1:]:
        line.lineTo(*point)
    canvas.setStrokeColor(ACCENT)
    canvas.setLineWidth(0.7)
    canvas.setLineJoin(1)
    canvas.drawPath(line)
    if well.target is not None:
        y = high * (1 - well.target / HEIGHT)
        canvas.setStrokeColor("#c4281c")
        canvas.setLineWidth(0.5)
        canvas.setDash(2.5, 2)
        canvas.line(0, y, wide, y)
