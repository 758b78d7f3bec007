"""The names of at most ten letters that fields take in a shapefile. None of them may change."""

import re
import unicodedata
from collections.abc import Sequence
from itertools import count

from geodren.catalogue.steps import ALL_ENTRIES

_MOST_LETTERS = 10

SHORT_NAMES = {name: short for each in ALL_ENTRIES for name, short in each.short_names.items()}


def short_names(fields: Sequence[str], own: Sequence[str]) -> dict[str, str]:
    """Return a name for each of a layer's fields and the user's own, distinct in any case.

    >>> short_names(["wet_fraction"], ["Dueño del predio", "WET_FRAC", "2024"])
    {'wet_fraction': 'wet_frac', 'WET_FRAC': 'WET_FRAC_2', '2024': 'f2024', \
'Dueño del predio': 'Dueno_del'}
    """
    short: dict[str, str] = {}
    taken = {"fid", "shape"}  # ArcGIS adds these
    # Those that fit already come first, so that no shortened name displaces them.
    fitting = sorted(own, key=lambda name: (_plain(name) != name, len(name) > _MOST_LETTERS))
    for name in (*fields, *fitting):
        stem = _plain(SHORT_NAMES.get(name, name) if name in fields else name)
        endings = (f"_{number}" if number > 1 else "" for number in count(1))
        tries = (stem[: _MOST_LETTERS - len(ending)] + ending for ending in endings)
        short[name] = next(each for each in tries if each.lower() not in taken)
        taken.add(short[name].lower())
    return short


def _plain(name: str) -> str:
    letters = unicodedata.normalize("NFKD", name).encode("ascii", "ignore").decode()
    stem = re.sub(r"\W+", "_", letters).strip("_") or "field"
    return (stem if stem[0].isalpha() else f"f{stem}")[:_MOST_LETTERS].rstrip("_")
