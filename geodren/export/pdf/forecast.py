"""Today's water table beside each forecast, and the flow model that made them."""

from typing import Any

import pandas as pd
from reportlab.platypus import Flowable

from geodren._language import _
from geodren.catalogue.outputs import Map
from geodren.catalogue.steps.flow_model import BALANCE_PARTS, EDGE_INFLOWS, PARAMETERS
from geodren.export.cartography.body import Body
from geodren.export.cartography.legend import draw_legend
from geodren.export.cartography.lettering import RULE, shortened
from geodren.export.cartography.marks import Drawn
from geodren.export.cartography.page import Box, Page, Symbol
from geodren.export.cartography.title_block import draw_north_arrow, draw_scale_bar
from geodren.export.cartography.view import View
from geodren.export.contents import as_today, forecast_maps, view_bounds
from geodren.export.pdf.elements import (
    SMALL,
    Drawing,
    chapter,
    number,
    paragraph,
    section,
    span,
    table,
)
from geodren.planning.results import Results

_GAP_MM, _CAPTION_MM, _SCALE_MM, _TALLEST_MM, _LEGEND_MM = 4, 6, 8, 95, 44


def forecast(results: Results, width: float) -> list[Flowable]:
    if (model := results.summary["models"].get("flow")) is None:
        return []
    parts: list[Flowable] = []
    if maps := forecast_maps(results):
        parts.append(section(_("Wet land and discharge"), *_outcome(results, model, width)))
        parts.append(section(_("Today beside the forecast"), _side_by_side(results, maps, width)))
    parts.append(section(_("The flow model"), paragraph(_verdict(model))))
    if "parameters" in model:
        parts.append(section(_("Fitted values"), *_parameters(model["parameters"], width)))
    if model["trusted"]:
        parts.append(section(_("Water balance of the whole model"), *_balance(model, width)))
    return chapter(_("Forecast"), parts)


def _outcome(results: Results, model: dict[str, Any], width: float) -> list[Flowable]:
    totals = results.summary["totals"]
    rows = [["", _("Wet land in the parcels (ha)"), _("Discharge of the works (m³/day)")]]
    for label, area, flow in (
        (_("Today"), "wet_area_ha", ""),
        (_("With all the drains"), "wet_area_with_drains_ha", "drain_flow_m3_day"),
        (
            _("With only the funded drains"),
            "wet_area_with_funded_drains_ha",
            "funded_drain_flow_m3_day",
        ),
    ):
        if area in totals:
            rows.append([label, number(totals[area]), number(totals.get(flow))])
    if "depth_with_proposed_wells" in results.rasters:
        left = max(totals["wet_area_ha"] - totals["wells_served_area_ha"], 0)
        pumped = totals["proposed_pumping_m3_day"]
        rows.append([_("With the proposed wells instead"), number(left), number(pumped)])
    texts = [_("These figures are for the design condition.")]
    if totals["drain_flow_m3_day"]:
        texts.append(
            _(
                "The discharge of all the drains has a 10–90 % range of "
                "{drain_flow_p10_m3_day:,.0f} to {drain_flow_p90_m3_day:,.0f} m³/day.",
                **totals,
            )
        )
    if (share := model["evaporated_fraction"]) is not None:
        texts.append(
            _(
                "Of the groundwater that leaves the drained land by drains or evaporation, "
                "{share:.0%} still evaporates, and leaves its salt in the soil.",
                share=share,
            )
        )
    return [table(rows, width, "lrr"), paragraph(" ".join(texts))]


def _side_by_side(results: Results, maps: list[Map], width: float) -> Flowable:
    """Return today's map and the forecasts, two to a row, at one scale and with one legend."""
    west, south, east, north = bounds = view_bounds(results)
    shown, across = [as_today(maps[0]), *maps], (width - _GAP_MM) / 2
    rows = -(-len(shown) // 2)
    tall = min(max(across * (north - south) / (east - west), _LEGEND_MM), _TALLEST_MM - 15 * rows)
    pitch = _CAPTION_MM + tall + _SCALE_MM + 2
    spare = len(shown) % 2  # the legend takes an empty place, else a band below
    height = rows * pitch + (0 if spare else _LEGEND_MM)
    page = Page(width, height)
    legend: dict[str, Drawn] = {}
    for index, theme in enumerate(shown):
        left, top = index % 2 * (across + _GAP_MM), height - index // 2 * pitch - _CAPTION_MM
        view = View.of(bounds, Box(left, top - tall, left + across, top))
        base, *over = Body(results, view).draw(page, theme)
        legend.setdefault("depth", base)
        legend |= {layer.name: each for layer, each in zip(theme.layers[1:], over, strict=True)}
        page.write(left, top + 2.5, shortened(theme.title, across, 7, True), 7, bold=True)
        frame = Box(left, top - tall - _SCALE_MM, left + across, top)
        page.paint(frame.path, Symbol(stroke=RULE, width_mm=0.2))
        draw_scale_bar(page, left + 4, frame.bottom + 4.5, view.scale / 1000, 30)
        draw_north_arrow(page, frame.right - 5, frame.bottom + 1, 0.4)
    place = Box(across + 2 * _GAP_MM, 0, width, top) if spare else Box(0, 0, width, _LEGEND_MM)
    draw_legend(page, place, list(legend.values()))
    return Drawing.of(page.figure)


def _verdict(model: dict[str, Any]) -> str:
    if model["trusted"]:
        texts = [_("The flow model fits the wells closely enough to be used.")]
        if model["doubtful"]:
            texts.append(_("It fits them less well than kriging, so its forecast is doubtful."))
    else:
        texts = [_("The flow model is not trusted, so there is no forecast."), model["reason"]]
    if None not in (model.get("cv_rmse_m"), model.get("kriging_cv_rmse_m")):
        texts.append(
            _(
                "It has {cells:,} cells of {cell_size_m:g} m, and was fitted to {wells:,} shallow "
                "wells. Its root-mean-square error at wells left out of the fit is "
                "{cv_rmse_m:.2f} m, and that of kriging is {kriging_cv_rmse_m:.2f} m.",
                **model,
            )
        )
    return " ".join(texts)


def _parameters(fitted: dict[str, dict[str, float]], width: float) -> list[Flowable]:
    rows = [["", _("Prior"), _("Fitted"), _("10–90 % range")]]
    for name, each in fitted.items():
        if not name.startswith(tuple(EDGE_INFLOWS)):
            field = PARAMETERS[name]
            prior, value, low, high = (
                number(each[key], field.decimals) for key in ("prior", "value", "p10", "p90")
            )
            rows.append([field.title, prior, value, f"{low} – {high}"])
    for start, field in EDGE_INFLOWS.items():
        if len(ends := pd.DataFrame([v for name, v in fitted.items() if name.startswith(start)])):
            spans = (span(ends[keys].stack(), 3) for keys in (["prior"], ["value"], ["p10", "p90"]))
            rows.append([field.title, *spans])
    text = _(
        "The prior is the value assumed before the wells are seen. A factor of 1 leaves an input "
        "as it was stated or estimated; check the input behind a factor far from 1."
    )
    return [table(rows, width, "lrrr", size=7), paragraph(text, SMALL)]


def _balance(model: dict[str, Any], width: float) -> list[Flowable]:
    balances = model["water_balance_m3_year"], model["water_balance_with_drains_m3_year"]
    rows = [[_("Term; what leaves is negative"), _("Today"), _("With all the drains")]]
    rows += [
        [_(label), *(number(each.get(part, 0) / 1000) for each in balances)]
        for part, label in BALANCE_PARTS.items()
        if part == "error" or any(each.get(part) for each in balances)
    ]
    text = _(
        "Volumes are in thousands of m³ a year. They include any aquifer and the land around the "
        "parcels, which the parcels' own water balance leaves out."
    )
    if model["time_steps"] == 1:
        text += " " + _("The flow model is steady, with the recharge of the peak month.")
    return [table(rows, width, "lrr", size=7), paragraph(text, SMALL)]
