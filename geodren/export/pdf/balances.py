"""A mean year's water and salt, and what reaches the outlets."""

from functools import partial

import pandas as pd
from matplotlib.dates import AutoDateLocator, DateFormatter
from matplotlib.figure import Figure
from reportlab.lib.units import mm
from reportlab.pdfgen.canvas import Canvas
from reportlab.platypus import Flowable

from geodren._language import N_, _
from geodren.catalogue.fields import FIELDS
from geodren.catalogue.outputs import TABLES
from geodren.export.cartography.lettering import ACCENT, MUTED
from geodren.export.pdf.elements import Drawing, cell, chapter, listing, paragraph, section, table
from geodren.planning.results import Results

_BAR_MM = 44
_MOST_SIDE_BY_SIDE = 4
_OUTLETS = ("catchment_id", "area_ha", "wet_area_ha", "mean_discharge_m3_s")
_PEAKS = ("design_year_discharge_m3_s", "storm_peak_m3_s")
_SCOPES = {
    "water_balance": N_("This is a mean year over the parcels, with the planned drains."),
    "salt_balance": N_(
        "This is today's, without new drains. Its capillary rise includes water that rises between "
        "irrigations and percolates again, so it exceeds the evaporation from the water table."
    ),
}


def balances(results: Results, width: float) -> list[Flowable]:
    tables, parts = results.tables, []
    for name, scope in _SCOPES.items():
        if name in tables:
            fields = results.fields_of(TABLES[name])
            terms = _balance(tables[name][fields], width)
            parts.append(section(_(TABLES[name].label), paragraph(_(scope)), terms))
    if len(outlets := tables.get("outlets", pd.DataFrame())):
        parts.append(section(_(TABLES["outlets"].label), *_outlets(outlets, width)))
    days = tables.get("outlet_discharge")
    if days is not None and days["discharge_m3_s"].any():
        chart = Drawing.of(_discharge(days, width))
        parts.append(section(_("Daily discharge of all the drains"), chart))
    return chapter(_("Balances and outlets"), parts)


def _balance(terms: pd.DataFrame, width: float) -> Flowable:
    amounts = terms.iloc[:, 1].fillna(0)
    rows: list[list] = [[*(FIELDS[name].title for name in terms), ""]]
    for row, share in zip(
        terms.to_dict("records"), amounts / (amounts.abs().max() or 1), strict=True
    ):
        bar = Drawing(_BAR_MM, 2.6, partial(_bar, share))
        rows.append([*(cell(name, value) for name, value in row.items()), bar])
    return table(rows, width, "l" + "r" * (len(terms.columns) - 1) + "l")


def _bar(share: float, canvas: Canvas) -> None:
    middle = _BAR_MM / 2 * mm
    canvas.setFillColor(ACCENT if share > 0 else "#d9a35c")
    canvas.rect(middle, 0, share * middle, 2.6 * mm, stroke=0, fill=1)
    canvas.setStrokeColor(MUTED)
    canvas.setLineWidth(0.3)
    canvas.line(middle, -4, middle, 2.6 * mm + 4)


def _outlets(outlets: pd.DataFrame, width: float) -> list[Flowable]:
    titles = {"wet_area_ha": _("Wet land of the parcels with drains (ha)")}
    if len(outlets) > _MOST_SIDE_BY_SIDE:
        return listing(outlets, (*_OUTLETS, *_PEAKS, "note"), width, titles)
    rows = [
        [titles.get(name) or FIELDS[name].title, *(cell(name, value) for value in outlets[name])]
        for name in outlets.dropna(axis="columns", how="all")
    ]
    return [table(rows, width, "l" + "r" * len(outlets))]


def _discharge(days: pd.DataFrame, width: float) -> Figure:
    total = days.groupby("date")["discharge_m3_s"].sum().asfreq("D")
    figure = Figure(figsize=(width / 25.4, 1.5))
    axes = figure.add_axes((0.08, 0.14, 0.88, 0.82))
    axes.plot(total.index.to_numpy(), total.to_numpy(), color=ACCENT, linewidth=0.7)
    axes.set(ylabel="m³/s", ylim=(0, None), xmargin=0)
    axes.locator_params("y", nbins=4)
    axes.xaxis.set_major_locator(AutoDateLocator(minticks=3, maxticks=8))
    axes.xaxis.set_major_formatter(DateFormatter("%Y-%m-%d"))  # months' names are not translated
    axes.spines[["top", "right"]].set_visible(False)
    return figure
