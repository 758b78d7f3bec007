"""Give each parcel the values of a table that can also go by land use or by column."""

from typing import Any

import pandas as pd

from geodren._language import _, listed
from geodren.catalogue.criteria import CRITERIA
from geodren.catalogue.fields import FIELDS
from geodren.inputs.sources import OpenLayer
from geodren.inputs.tables import parsing
from geodren.remarks import Remarks


def parcel_criteria(
    parcels: pd.DataFrame,
    layer: OpenLayer | None,
    table: str,
    section: Any,
    remarks: Remarks,
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Return the table's values for each parcel, and where each came from.

    A column comes first, then the land use, the table and the default. At each of those levels a
    value comes before that level's published `criterion`.
    """
    names = [name for name in type(section).model_fields if name in parcels and name != "land_use"]
    values = pd.DataFrame(parcels[names]).copy()
    origins = pd.DataFrame(None, values.index, names, dtype=object)
    everywhere = pd.Series(True, values.index)

    def fill(rows: pd.Series, name: str, value: object, origin: str) -> bool:
        empty = rows & values[name].isna()
        values.loc[empty, name], origins.loc[empty, name] = value, origin
        return bool(empty.any())

    def adopt(rows: pd.Series, criterion: str) -> None:
        published = CRITERIA[criterion].values.items()
        origin = f"criterion = '{criterion}'"
        if taken := [f"{k} = {v:g}" for k, v in published if fill(rows, k, v, origin)]:
            label = FIELDS["criterion"].word(criterion)
            remarks.assume(f"{label} ({origin}): {', '.join(taken)}.")

    for name in names if layer else ():
        if layer and name in layer.reader.matches:
            origins.loc[values[name].notna(), name] = layer.origin(name)
    for criterion in values["criterion"].dropna().unique() if "criterion" in names else ():
        adopt(values["criterion"] == criterion, criterion)

    uses = parsing.each(parcels["land_use"], parsing.normalise_name)
    levels = [
        (uses == parsing.normalise_name(use), f"{table}.land_use.{use}", keys)
        for use, keys in section.land_use.items()
    ]
    for rows, place, keys in [*levels, (everywhere, table, section)]:
        if not rows.any() and parcels["land_use"].isna().all():
            remarks.warn(
                _(
                    "[{table}] is not used, because the parcels have no land use. Name its column "
                    "in parcels.columns.land_use.",
                    table=place,
                )
            )
        elif not rows.any():
            remarks.warn(
                _(
                    "No parcel has the land use of [{table}]. The parcels have: {uses}.",
                    table=place,
                    uses=listed(parcels["land_use"].dropna().unique(), 15),
                )
            )
        given = {name: value for name, value in keys.given().items() if name in names}
        for name, value in given.items():
            fill(rows, name, value, f"{place}.{name}")
        if "criterion" in given:
            adopt(rows & (values["criterion"] == given["criterion"]), given["criterion"])

    for name in names:
        value, key = FIELDS[name].default, f"{table}.{name}"
        if value is not None and fill(everywhere, name, value, _("geodren's default")):
            remarks.assume(
                _(
                    "{title}: {value}, the default of {key}.",
                    title=FIELDS[name].title,
                    value=FIELDS[name].word(value),
                    key=key,
                )
            )
    return values, origins.astype("category")
