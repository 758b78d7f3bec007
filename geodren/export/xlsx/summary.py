"""The workbook's first page: the decision, the totals and the way to the other sheets."""

from xlsxwriter.worksheet import Worksheet

from geodren._language import _
from geodren.catalogue.fields import TOTALS
from geodren.export.columns import title
from geodren.export.headline import headline
from geodren.export.xlsx import sheets
from geodren.export.xlsx.sheets import GREY, INK, LINE_PT, RULE, Book, fitted
from geodren.planning.results import Results

_WIDTHS = (58, 16, 28)


def write_summary(book: Book, sheet: Worksheet, results: Results) -> None:
    summary, page = results.summary, _SummaryPage(book, sheet)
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

    totals = summary["totals"]
    for heading, group in TOTALS.items():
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


class _SummaryPage:
    """Lines of a label, a value and the name by which a script finds it."""

    def __init__(self, book: Book, sheet: Worksheet) -> None:
        self.style, self.sheet, self.row = book.style, sheet, 0
        book.set_page(sheet, fit=True)
        sheet.hide_gridlines(2)
        sheet.set_tab_color(INK)
        for at, width in enumerate(_WIDTHS):
            sheet.set_column(at, at, width)

    def paragraph(self, text: str, size: int, **options: object) -> None:
        style = self.style(font_size=size, text_wrap=True, quote_prefix=True, **options)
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

    def link(self, text: str, target: str, **options: object) -> None:
        style = self.style(underline=1, **options)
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
