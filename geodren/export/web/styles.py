"""The catalogue's vector styles, in the terms that the page draws by."""

from typing import Any

import numpy as np

from geodren._language import _
from geodren.catalogue.fields import FIELDS
from geodren.catalogue.outputs import Layer
from geodren.catalogue.styles import BLANK, OUTLINE, Categories, Classes, Plain
from geodren.export.symbols import classified
from geodren.export.web.packing import texts, whole_numbers
from geodren.planning.results import Results

PIPES = ("drains", "drain_outlets")
"""The layers that every map shows when zoomed in."""

_LINES_MM = (0.35, 1.1)  # from the lowest class to the highest
_SIZES_MM = {"Point": 1.8, "MultiPolygon": 0.12}


def vector_look(results: Results, layer: Layer) -> dict[str, Any]:
    """Return the legend's `entries`, and the entry that each feature `picks`."""
    style, frame = layer.style, results.layers[layer.name]
    if isinstance(style, Plain):
        entry = {"colour": style.colour, "label": _(layer.label), "size_mm": style.size_mm}
        look = {"layer": layer.name, "entries": [entry], "arrows": style.arrows}
        return look | ({"labels": texts(frame[style.label], _label)} if style.label else {})

    picks, entries = np.array(classified(layer, frame)[1], int), _entries(style, layer)
    if layer.name == "parcels":
        areas = np.bincount(picks, frame["area_ha"].fillna(0), len(entries))
        entries = [e | {"area_ha": area} for e, area in zip(entries, areas.tolist(), strict=True)]
    if isinstance(style, Categories) and layer.name != "parcels":
        kinds, picks = np.unique(picks, return_inverse=True)
        entries = [entries[kind] for kind in kinds]
    elif picks.max() < len(entries) - 1:
        entries.pop()  # no feature is blank
    by_field = layer.name == "parcels" or isinstance(style, Classes)
    title = FIELDS[style.field].title if by_field else _(layer.label)
    if by_field and layer.name != "parcels":
        title = f"{_(layer.label)} · {title}"
    look = {"layer": layer.name, "title": title, "field": style.field, "entries": entries}
    return look | {"picks": whole_numbers(picks)}


def _entries(style: Classes | Categories, layer: Layer) -> list[dict[str, Any]]:
    """Return an entry for each class, and a last one for features with no value."""
    count, is_line = len(style.colours) + 1, layer.shape == "MultiLineString"
    if isinstance(style, Categories):
        sizes, blank = [style.size_mm] * count, _("No value")
    else:
        sizes = (
            np.linspace(*_LINES_MM, count).tolist() if is_line else [_SIZES_MM[layer.shape]] * count
        )
        blank = _(style.blank) if style.blank else _("No value")
    legend = [*style.legend, (OUTLINE if is_line else BLANK, blank)]
    return [
        {"colour": colour, "label": label, "size_mm": size}
        for (colour, label), size in zip(legend, sizes, strict=True)
    ]


def _label(value: Any) -> str:
    return f"{value:g}" if isinstance(value, float) else str(value)
