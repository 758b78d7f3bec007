"""The workbook's first page: the decision, the totals and the way to the other sheets."""

from xlsxwriter.worksheet import Worksheet

from geodren._language import N_, _
from geodren.catalogue.fields import FIELDS, Field
from geodren.catalogue.steps.pipes import UNPRICED_REASON
from geodren.export.columns import title
from geodren.export.headline import headline
from geodren.export.xlsx import sheets
from geodren.export.xlsx.sheets import GREY, INK, LINE_PT, RULE, Book, fitted
from geodren.planning.results import Results


def _total(name: str, label: str, unit: str = "") -> Field:
    return Field(name, label, unit, decimals=1 if unit.startswith("ha") else 0)


# The totals of summary.json, by subject. One that is not here shows at the end, by its name.
TOTALS = {
    N_("Need for drainage"): (
        _total("parcels", N_("Parcels")),
        _total("area_ha", N_("Area"), "ha"),
        _total("need_parcels", N_("Parcels that need drainage")),
        _total("need_area_ha", N_("Area that needs drainage"), "ha"),
        _total("need_area_p10_ha", N_("Low end of its range, 10 %"), "ha"),
        _total("need_area_p90_ha", N_("High end of its range, 90 %"), "ha"),
        _total("drainage_zones_area_ha", N_("Water table above the target"), "ha"),
        _total("no_data_parcels", N_("Parcels with no data")),
        _total("no_data_area_ha", N_("Area with no data"), "ha"),
    ),
    N_("Pipe drains"): (
        _total("designed_parcels", N_("Parcels with a design spacing")),
        _total("designed_area_ha", N_("Area with a design spacing"), "ha"),
        Field("design_spacing_min_m", N_("Narrowest design spacing"), "m", decimals=1),
        Field("design_spacing_max_m", N_("Widest design spacing"), "m", decimals=1),
        _total("drained_area_ha", FIELDS["drained_area_ha"].label, "ha"),
        _total("undrained_area_ha", FIELDS["undrained_area_ha"].label, "ha"),
        *(FIELDS[f"{kind}_length_m"] for kind in ("pipe", "lateral", "collector")),
        _total("outlets", N_("Outlets of the drains")),
        _total("pumps", N_("Outlets that need a pump")),
        _total("unchecked_outlets", N_("Outlets whose outfall is not checked")),
    ),
    N_("Pumped wells"): (
        _total("pumping_m3_day", N_("Pumping by the existing wells"), "m3/day"),
        _total("need_with_wells_area_ha", N_("Needs drainage with the wells running"), "ha"),
        _total(
            "need_without_wells_area_ha",
            N_("Needs drainage with the wells stopped, at least"),
            "ha",
        ),
        _total("proposed_wells", N_("Proposed wells")),
        _total("proposed_pumping_m3_day", N_("Pumping by the proposed wells"), "m3/day"),
        _total("wells_target_area_ha", N_("Wet land for the wells to drain"), "ha"),
        _total("wells_served_area_ha", N_("Wet land that the wells serve"), "ha"),
    ),
    N_("Cost"): (
        *(FIELDS[name] for name in ("cost", "cost_per_ha", "yearly_cost")),
        _total("known_cost", N_("Cost of the parcels that have one")),
        _total("unpriced_parcels", N_("Parcels with pipes and no cost")),
        _total("unpriced_area_ha", N_("Area drained on those parcels"), "ha"),
        UNPRICED_REASON,
        _total("wells_cost", N_("First cost of the proposed wells")),
        _total("budget", N_("Budget")),
        _total("funded_parcels", N_("Parcels within the budget")),
        _total("funded_cost", N_("Cost of those parcels")),
        _total("funded_area_ha", N_("Area drained within the budget"), "ha"),
        _total("funded_lowering_ha_m", N_("Lowering within the budget"), "ha·m"),
        _total("funded_lowering_gap_ha_m", N_("Most that a better choice could add"), "ha·m"),
    ),
}
_WIDTHS = (58, 16, 28)


def write_summary(book: Book, sheet: Worksheet, results: Results) -> None:
    summary, page = results.summary, _Page(book, sheet)
    page.paragraph(results.name, 20, bold=True, font_color=INK)
    subtitle = " · ".join(filter(None, (_("Drainage plan"), results.report.agency)))
    page.paragraph(subtitle, 12, font_color=GREY)
    page.row += 1
    for text in headline(summary):
        page.paragraph(text, 11)
    if count := len(summary["warnings"]) + len(book.cuts):
        text = _("Warnings: {count}. Read them before using these figures.", count=count)
        page.link(text, "warnings", bold=True, font_size=11, font_color="#a8480f")
        page.row += 1

    totals = {name: value for name, value in summary["totals"].items() if name != "currency"}
    named = {each.name for group in TOTALS.values() for each in group}
    others = tuple(FIELDS.get(name, Field(name, name)) for name in totals if name not in named)
    for heading, group in (*TOTALS.items(), (N_("Other totals"), others)):
        if present := [each for each in group if each.name in totals]:
            page.heading(_(heading), _("Value"), _("Field"))
        for each in present:
            value = each.word(totals[each.name]) if each.codes else totals[each.name]
            page.entry(title(results, each), value, each.name, each.decimals)

    sheet.set_h_pagebreaks([page.row])
    page.heading(_("Contents"), _("Rows"), _("Sheet"))
    for name, label, rows in book.contents:
        page.link(label, name, font_color="#1f5fa8", bottom=1, bottom_color=RULE)
        page.entry(None, rows, name)

    page.heading(_("About this plan"), "", "")
    page.entry(_("Coordinate system"), summary["crs"], "crs")
    page.entry(_("Version of geodren"), summary["geodren_version"], "geodren_version")


class _Page:
    """Lines of a label, a value and the name by which a script finds it."""

    def __init__(self, book: Book, sheet: Worksheet) -> None:
        self.style, self.sheet, self.row = book.style, sheet, 0
        book.set_page(sheet, fit=True)
        sheet.hide_gridlines(2)
        sheet.set_tab_color(INK)
        for at, width in enumerate(_WIDTHS):
            sheet.set_column(at, at, width)

    def paragraph(self, text: str, size: int, **look: object) -> None:
        style = self.style(font_size=size, text_wrap=True, quote_prefix=True, **look)
        depth = sheets.lines(text, sum(_WIDTHS) * 11 / size)
        self.sheet.set_row(self.row, min(depth * LINE_PT * size / 10 + 2, 400))
        self.sheet.merge_range(self.row, 0, self.row, 2, "", style)
        self.sheet.write_string(self.row, 0, fitted(text), style)
        self.row += 1

    def heading(self, *texts: str) -> None:
        for at, (text, side) in enumerate(zip(texts, ("left", "right", "left"), strict=True)):
            style = self.style(bold=True, font_color="white", bg_color=INK, align=side, indent=at)
            self.sheet.write_string(self.row + 1, at, text, style)
        self.row += 2

    def link(self, text: str, target: str, **look: object) -> None:
        style = self.style(underline=1, **look)
        self.sheet.write_url(self.row, 0, f"internal:'{target}'!A1", style, text)

    def entry(self, label: str | None, value: object, name: str, decimals: int = 0) -> None:
        rule = {"bottom": 1, "bottom_color": RULE}
        if label:
            self.sheet.write_string(self.row, 0, label, self.style(**rule))
        figure = self.style(
            bold=True, align="right", indent=1, num_format=sheets.number_format(decimals), **rule
        )
        if isinstance(value, int | float):
            self.sheet.write_number(self.row, 1, value, figure)
        else:
            self.sheet.write_string(self.row, 1, "–" if value is None else str(value), figure)
        small = self.style(font_size=8, font_color=GREY, indent=2, valign="vcenter", **rule)
        self.sheet.write_string(self.row, 2, name, small)
        self.row += 1
