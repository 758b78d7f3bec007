"""The totals that steps ask to have shown beside the headline."""

from geodren.catalogue.fields import TOTALS
from geodren.catalogue.steps import ALL_ENTRIES
from geodren.export.columns import title
from geodren.planning.results import Results


def key_totals(results: Results) -> list[str]:
    """Return a line for each key total that the plan has."""
    fields = {each.name: each for group in TOTALS.values() for each in group}
    lines = []
    for field in (fields[name] for each in ALL_ENTRIES for name in each.key_totals):
        if (value := results.summary["totals"].get(field.name)) is not None:
            text = f"{value:,.{field.decimals}f}" if isinstance(value, float) else field.word(value)
            lines.append(f"{title(results, field)}: {text}")
    return lines
