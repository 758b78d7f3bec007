"""Which field a column's name stands for."""

import re
from functools import cache

from geodren.catalogue import units
from geodren.catalogue.fields import FIELDS, Field
from geodren.catalogue.inputs import INPUTS
from geodren.inputs.tables import parsing
from geodren.inputs.tables.blocks import Vocabulary

_LINKS = {"de", "del", "la", "el", "al", "of", "the", "to", "en", "in"}
_SHAPEFILE_LENGTH = 10


def rank(header: str, field: Field) -> int | None:
    """Return 0 for the field's own name, 1 for a usual one, 2 for a vague one, else None."""
    stem = _bare(stem_and_unit(header, field)[0])
    tiers = ([field.name], field.aliases.split(), field.fallbacks.split())
    for tier, names in enumerate(tiers):
        if stem in map(_bare, names):
            return tier
    if field.name == "date" and re.match(
        r"(fecha|date)_(?!.*(perfor|constr|instal|drill|emis))", parsing.normalise_name(header)
    ):
        return 2
    cut = len(header) == _SHAPEFILE_LENGTH and field.name.startswith(header.lower())
    return 1 if cut else None


def stem_and_unit(header: str, field: Field) -> tuple[str, str | None]:
    """Separate a header from its unit, as in 'Profundidad (cm)' or 'depth_ft'."""
    name, bracketed = parsing.split_header(header)
    unit_of = field.unit or ("m" if field.name in ("x", "y") else "")
    words = name.split("_")
    for cut in range(1, len(words)) if name != field.name and unit_of and not bracketed else ():
        for unit in ("/".join(words[cut:]), "".join(words[cut:])):
            if units.factor(unit, unit_of):
                name, bracketed = "_".join(words[:cut]), unit
                break
        if bracketed:
            break
    if not field.unit:  # a coordinate is in its CRS's unit, which is never kilometres
        return name, bracketed if (bracketed or "").lower() == "km" else None
    return name, bracketed


def vocabulary(section: str, stated: dict[str, str]) -> Vocabulary:
    """Return the function that names a header's field. `stated` has the user's own matches."""
    stated = {parsing.normalise_name(header): name for header, name in stated.items()}
    fields = [FIELDS[name] for name in INPUTS[section].fields]

    @cache
    def field_of(header: str) -> str | None:
        if name := stated.get(parsing.normalise_name(header)) or stated.get(
            parsing.split_header(header)[0]
        ):
            return name
        ranks = [(tier, f.name) for f in fields if (tier := rank(header, f)) is not None]
        return min(ranks)[1] if ranks else None

    return field_of


@cache
def _bare(name: str) -> str:
    """Drop the spaces and linking words that vary from one writer to the next."""
    words = name.split("_")
    return "".join(word for word in words if word not in _LINKS) or name
