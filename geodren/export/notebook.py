"""A plan as Jupyter shows it: its main figures, a map and its warnings."""

from html import escape

from geodren._language import _, speaking
from geodren.export.cartography.lettering import house_style
from geodren.export.cartography.page import png
from geodren.export.cartography.sheet import Paper, Sheets
from geodren.export.cartography.title_block import Imprint
from geodren.export.contents import drawn_maps, view_bounds
from geodren.export.headline import headline
from geodren.export.web.pages import png_address
from geodren.planning.results import Results

_PAPER, _DPI = Paper(260, 165, 1), 130


def plan_html(results: Results) -> str:
    with speaking(results.summary["language"]), house_style():
        theme, warnings = drawn_maps(results)[0], results.summary["warnings"]
        sheets = Sheets(results, Imprint.of(results), _PAPER, view_bounds(results))
        address = png_address(png(sheets.figure(theme), _DPI))
        parts = [
            f"<h3>{escape(results.name)}</h3>",
            _items(headline(results.summary)),
            f'<img src="{address}" alt="{escape(theme.title)}" style="width:900px;max-width:100%">',
        ]
        if warnings:
            title = _("Warnings") + f" ({len(warnings)})"
            parts.append(f"<details open><summary>{title}</summary>{_items(warnings)}</details>")
    # The classes keep MathJax from reading dollar signs as formulas.
    return f'<div class="tex2jax_ignore mathjax_ignore">{"".join(parts)}</div>'


def _items(texts: list[str]) -> str:
    return "<ul>" + "".join(f"<li>{escape(text)}</li>" for text in texts) + "</ul>"
