"""Bring a block's cells to one row for each record."""

import re
from collections import Counter
from collections.abc import Iterable
from itertools import repeat
from typing import Any

import numpy as np
import pandas as pd

from geodren.catalogue import units
from geodren.inputs.tables import parsing
from geodren.inputs.tables.blocks import CellBlock, Vocabulary

LEVELS = {"depth_m", "head_m", "level_m"}
VALUE = "value"
"""The column that a wide table's cells go to."""
KEY = "key"
"""What a vocabulary calls the column that a table is joined on."""

_CALENDAR = ({"ano", "anio", "year"}, {"mes", "month"}, {"dia", "day"})


def records(block: CellBlock, field_of: Vocabulary, *, of_readings: bool) -> pd.DataFrame:
    """Return the block's cells, indexed by row number, with what its titles add."""
    width = len(block.names)
    frame = pd.DataFrame(
        [cells + [None] * (width - len(cells)) for _number, cells in block.rows],
        index=[number for number, _cells in block.rows],
        columns=range(width),
        dtype=object,
    )
    frame = _with_unit_columns(_stacked(frame, block.names, field_of))
    frame = _with_calendar(_filled_down(frame, block, field_of), field_of)
    frame = _long(frame, block, field_of, of_readings)
    frame = frame.rename(columns={name: _titled(name, block, field_of) for name in frame})
    fields = {field_of(name) for name in frame}
    for name, value in block.facts.items():
        if field_of(name) not in {None, *fields}:
            frame[name] = pd.Series(value, frame.index, object)
    return frame


def _stacked(frame: pd.DataFrame, names: list[str], field_of: Vocabulary) -> pd.DataFrame:
    """Name the columns; where a date and its level repeat across the page, stack the groups."""
    counts = Counter(names)
    repeats = max((count for name, count in counts.items() if field_of(name) == "date"), default=1)
    if repeats == 1:
        seen: Counter[str] = Counter()
        unique = []
        for name in names:
            seen[name] += 1
            unique.append(name if seen[name] == 1 else f"{name} [{seen[name]}]")
        return frame.set_axis(unique, axis=1)
    positions = {name: [i for i, each in enumerate(names) if each == name] for name in counts}
    grouped = [name for name in counts if counts[name] == repeats]
    groups = [
        frame[[at[group if name in grouped else 0] for name, at in positions.items()]]
        .set_axis(list(positions), axis=1)
        .dropna(subset=grouped, how="all")
        for group in range(repeats)
    ]
    return pd.concat(groups).sort_index(kind="stable")


def _with_unit_columns(frame: pd.DataFrame) -> pd.DataFrame:
    """Write the units in a column of units into the cells on its left."""
    for position, name in enumerate(frame.columns[1:]):
        if parsing.split_header(name)[0] in ("unit", "units", "unidad", "unidades"):
            frame.iloc[:, position] = with_units(frame.iloc[:, position], frame[name])
    return frame


def with_units(values: Iterable[Any], names: Iterable[Any]) -> list[Any]:
    """Write each number with its unit, as a user might in the cell itself."""

    def written(value: Any, unit: Any) -> Any:
        if pd.isna(value) or not (parsing.is_number(value) and units.is_unit(str(unit))):
            return value
        if isinstance(value, float):  # every digit, and too many to be taken for thousands
            value = np.format_float_positional(value, min_digits=6)
        return f"{value} {unit}"

    return [written(value, unit) for value, unit in zip(values, names, strict=False)]


def _filled_down(frame: pd.DataFrame, block: CellBlock, field_of: Vocabulary) -> pd.DataFrame:
    """Repeat a well, a date or a key that is written once, or merged, over several rows."""
    fields = {name: field_of(name) for name in frame}
    positions = [name for name in frame if fields[name] in ("x", "y")]
    for name in (name for name in frame if fields[name] in ("well_id", "date", KEY)):
        blank = frame[name].isna().to_numpy()
        if not len(blank) or blank[0] or blank.mean() < 1 / 3:
            continue
        if fields[name] == "well_id" and frame[positions][blank].notna().any(axis=None):
            continue  # rows with a place of their own are other wells
        with_it = [c for c in frame if frame[c][blank].isna().all() and fields[name] == "well_id"]
        group = (~blank).cumsum()
        for column in {name, *(c for c in with_it if fields[c] and fields[c] not in LEVELS)}:
            frame[column] = frame[column].to_numpy()[~blank][group - 1]
        block.filled.append(name)
    return frame


def _calendar(frame: pd.DataFrame) -> list[str | None]:
    """Return the columns of years, of months and of days."""
    return [
        next((c for c in frame if parsing.normalise_name(c) in names), None) for names in _CALENDAR
    ]


def _with_calendar(frame: pd.DataFrame, field_of: Vocabulary) -> pd.DataFrame:
    year, month, day = _calendar(frame)
    if not (month or day) or any(field_of(name) == "date" for name in frame):
        return frame
    parts = [parsing.texts(frame[name]) for name in (year, month, day) if name]
    written = [" ".join(row) if all(row) else None for row in zip(*parts, strict=True)]
    return frame.assign(date=pd.Series(written, frame.index, object))


def _long(
    frame: pd.DataFrame, block: CellBlock, field_of: Vocabulary, of_readings: bool
) -> pd.DataFrame:
    """Melt a table that has a column for each date, month or well."""
    fields = {field_of(name) for name in frame}
    others = [name for name in frame if not field_of(name) and not name.startswith("column_")]
    months = [name for name in others if parsing.is_month(name)]
    if "date" in fields:
        if of_readings and len(others) > 1 and not fields & {"well_id", *LEVELS}:
            return _melted(frame, {name: name for name in others}, "well_id", VALUE)
        return frame
    if len(months) > 1:
        frame = _melted(frame, {name: name for name in months}, "date", VALUE)
        stated = re.search(
            r"(?<![0-9])(19|20)[0-9]{2}(?![0-9])",
            " ".join([block.sheet.sheet_name, block.sheet.title, *block.titles]),
        )
        year = _calendar(frame)[0]
        years = parsing.texts(frame[year].ffill()) if year else stated[0] if stated else ""
        return frame.assign(date=frame["date"] + " " + years)

    # Each date may head several quantities, as in "15/01/2024 Prof." beside "15/01/2024 CE".
    quantities: dict[str, dict[str, str]] = {}
    for name in others:
        if found := parsing.date_in(name):
            quantity = found[1] if field_of(found[1]) else _of_length(found[1])
            quantities.setdefault(quantity, {})[name] = found[0]
    levels = [quantity for quantity in quantities if field_of(quantity) in LEVELS]
    named = [quantity for quantity in levels if not quantity.startswith(VALUE)] or levels
    if not named or (len(quantities[named[0]]) == 1 and fields & LEVELS):
        return frame
    if len(named) > 1 and len(set(map(field_of, named))) == 1:
        return pd.concat(  # one quantity, in several units
            _with_unit(_melted(frame, quantities[each], "date", VALUE), each) for each in named
        ).sort_index(kind="stable")
    return _melted(frame, quantities[named[0]], "date", named[0])


def _of_length(text: str) -> str:
    """Return the name for a wide table's values, with the unit that the text gives, if any."""
    found = re.findall(r"[(\[]([^()\[\]]+)[)\]]|\b(?:en|in) (\w+)", text)
    unit = next((u for pair in found for u in pair if u and units.factor(u, "m")), None)
    return f"{VALUE} ({unit})" if unit else VALUE


def _with_unit(frame: pd.DataFrame, name: str) -> pd.DataFrame:
    frame[VALUE] = with_units(frame[VALUE], repeat(parsing.split_header(name)[1]))
    return frame


def _titled(name: str, block: CellBlock, field_of: Vocabulary) -> str:
    """Return a column's name with the unit, or the quantity, that a title gives it."""
    for title in block.titles if field_of(name) and not parsing.split_header(name)[1] else ():
        if name == VALUE and field_of(title) in LEVELS:
            return title
        if name == VALUE and _of_length(title) != VALUE:
            return _of_length(title)
        unit = re.search(r"\(([^()]+)\)$|\b(?:en|in) (\S+)$", title)
        if unit and field_of(title) == field_of(name) and "_" not in name:
            return f"{name} ({unit[1] or unit[2]})"
    return name


def _melted(frame: pd.DataFrame, columns: dict[str, str], key: str, value: str) -> pd.DataFrame:
    kept = [name for name in frame if name not in (*columns, key, value)]
    long = frame.melt(kept, list(columns), key, value, ignore_index=False).astype(object)
    long[key] = long[key].map(columns).astype(object)
    # A row with no value at all stays once, so that its well is still listed.
    return long[long[value].notna() | ~long.index.duplicated()].sort_index(kind="stable")
