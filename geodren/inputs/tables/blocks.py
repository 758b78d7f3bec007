"""Find the tables in a sheet: their column names, their rows, and what the titles state."""

import re
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, field
from itertools import pairwise, zip_longest

from geodren.catalogue import units
from geodren.inputs.tables import parsing
from geodren.inputs.tables.sheets import Cell, InputSheet, Row

Vocabulary = Callable[[str], str | None]
"""Gives the field that a column of that name would be."""

_TOTALS = re.compile(
    r"(sub|gran_|grand_)?total(es|s)?(_\D+)?|suma?|promedios?|media|mean|average|count|"
    r"max(imo|imum)?|min(imo|imum)?"
)
_MOST_TITLES = 100


@dataclass
class CellBlock:
    sheet: InputSheet
    names: list[str]
    rows: list[Row]
    facts: dict[str, Cell] = field(default_factory=dict)
    """What the titles state, as in 'Altitud: 543'."""
    titles: list[str] = field(default_factory=list)
    filled: list[str] = field(default_factory=list)
    """Columns whose empty cells repeat the one above."""
    skipped: list[int] = field(default_factory=list)
    headless: bool = False
    overflow: tuple[int, int] | None = None
    """The first row with more cells than there are names, and how many it has."""


def find_blocks(
    sheet: InputSheet, field_of: Vocabulary, *, headless: bool = False
) -> list[CellBlock]:
    """Return the sheet's tables. Rows of column names are told by the names that they hold."""
    rows = sheet.rows
    if not rows:
        return []
    width = Counter(len(cells) for _number, cells in rows).most_common(1)[0][0]
    first = None if headless else _first_header(rows, field_of, width)
    if first is None:
        start = next(i for i, (_number, cells) in enumerate(rows) if len(cells) > width / 2)
        names = [str(position + 1) for position in range(max(len(c) for _n, c in rows))]
        above = [number for number, _cells in rows[:start]]
        return [_trimmed(CellBlock(sheet, names, rows[start:], skipped=above, headless=True))]

    top, body = _header_rows(rows, first, field_of)
    starts = [(top, body)]
    for index in range(body, len(rows)):
        if index >= starts[-1][1] and _starts_table(rows[index][1], field_of):
            starts.append((index, _header_rows(rows, index, field_of)[1]))
    blocks: list[CellBlock] = []
    titles = rows[:top]
    for (top, body), (end, _next) in pairwise([*starts, (len(rows), 0)]):
        # Titles belong to the table below them, so a sheet may hold one table for each well.
        last = end
        while end < len(rows) and last > body and _is_title(rows[last - 1][1]):
            last -= 1
        block = CellBlock(sheet, [], rows[body:last], skipped=[number for number, _cells in titles])
        block.facts = (blocks[-1].facts if blocks else {}) | _facts(titles)
        block.titles = [parsing.text(cell) for _n, cells in titles for cell in _filled(cells)]
        _name_columns(block, [cells for _number, cells in rows[top:body]], field_of)
        blocks.append(_trimmed(block))
        titles = rows[last:end]
    return blocks


def _hits(cells: list[Cell], field_of: Vocabulary) -> int:
    return len({field_of(cell) for cell in cells if isinstance(cell, str)} - {None})


def _filled(cells: list[Cell]) -> list[str | float]:
    return [cell for cell in cells if cell is not None]


def _has_numbers(cells: list[Cell]) -> bool:
    return any(map(parsing.is_number, _filled(cells)))


def _only_years(cells: list[Cell]) -> bool:
    """Tell whether every number in the row, if it has any, is a year."""
    numbers = filter(parsing.is_number, _filled(cells))
    return all(re.fullmatch(r"(19|20)\d\d", parsing.text(number)) for number in numbers)


def _is_title(cells: list[Cell]) -> bool:
    """Tell a lone text, a comment, or labels that end in a colon and have values beside them."""
    filled = [str(cell) for cell in _filled(cells)]
    labels = sum(text.endswith(":") for text in filled)
    return len(filled) == 1 or 0 < labels < len(filled)


def _first_header(rows: list[Row], field_of: Vocabulary, width: int) -> int | None:
    scores: dict[int, tuple[int, ...]] = {}
    for index, (_number, cells) in enumerate(rows[:_MOST_TITLES]):
        hits, wide = _hits(cells, field_of), len(_filled(cells)) > width / 2
        if _is_title(cells) and width > 1:
            continue
        if _has_numbers(cells):
            # Numbers can head columns too: wells' beside a column of dates, and dates like 202401.
            numbers = [parsing.text(cell) for cell in _filled(cells) if parsing.is_number(cell)]
            first = field_of(str(cells[0]))
            if (
                wide
                and not scores
                and (first == "date" or (first and all(map(parsing.date_in, numbers))))
            ):
                return index
            if _only_years(cells) and not scores:
                continue  # years, above their months
            if wide and (len(cells) > 2 or width <= 2):
                break
        elif hits or wide:
            scores[index] = (min(hits, 2), wide, -index)
    return max(scores, key=scores.__getitem__, default=None)


def _starts_table(cells: list[Cell], field_of: Vocabulary) -> bool:
    first = next(cell for cell in cells if cell is not None)
    if not isinstance(first, str) or first[0].isdigit() or _has_numbers(cells):
        return False
    hits = _hits(cells, field_of)
    dates = hits and sum(bool(parsing.date_in(str(cell))) for cell in _filled(cells)) > 1
    return bool(hits >= 2 or dates) and not _is_title(cells)


def _unit(cell: Cell) -> str | None:
    """Return the unit, or the bracketed remark, that is all a cell holds."""
    text = str(cell)
    bare = text.strip("()[]")
    return bare if (bare != text and text[0] in "([") or units.is_unit(bare) else None


def _header_rows(rows: list[Row], index: int, field_of: Vocabulary) -> tuple[int, int]:
    """Return the range of rows that share in naming the columns."""
    top, body, names = index, index + 1, rows[index][1]
    if index and rows[index - 1][0] == rows[index][0] - 1:
        above = rows[index - 1][1]
        spans = len(_filled(above)) > 1 or above[0] is None
        if spans and _only_years(above) and not any(str(c).endswith(":") for c in above):
            top -= 1
    while body < min(len(rows), index + 3) and not _has_numbers(below := rows[body][1]):
        filled = _filled(below)
        joined: list[Cell] = [f"{a} {b}" for a, b in zip(names, below, strict=False) if a and b]
        if not (
            sum(_unit(cell) is not None for cell in filled) >= max(len(filled) / 2, 1)
            or (below[0] is None and (None in names or len(below) > len(names)))
            or (below != names and _hits(below, field_of) + _hits(joined, field_of) >= 2)
        ):
            break
        body += 1
    return top, body


def _name_columns(block: CellBlock, header: list[list[Cell]], field_of: Vocabulary) -> None:
    spanning = None
    for position, cells in enumerate(zip_longest(*header), 1):
        unit = next((unit for cell in cells[1:] if cell and (unit := _unit(cell))), None)
        unit = None if unit == "-" else unit
        words = [
            " ".join(parsing.text(cell).split()).lstrip("# ").rstrip(":")
            for level, cell in enumerate(cells)
            if cell is not None and not (level and _unit(cell))
        ]
        if cells[0] is not None:
            spanning = words[0]
        elif words and spanning:  # under a merged cell
            words.insert(0, spanning)
        choices = [" ".join(words), re.sub(r" \(.*?\)", "", " ".join(words)), *words[::-1]]
        dated = parsing.date_in(choices[0])
        name = next((choice for choice in choices if field_of(choice) and not dated), choices[0])
        if len(words) > 1 and not unit and "(" not in name:
            unit = next(iter(re.findall(r"\(([^()]*)\)", choices[0])), None)
        name = name or f"column_{position}"
        block.names.append(f"{name} ({unit})" if unit and "(" not in name else name)


def _facts(titles: list[Row]) -> dict[str, Cell]:
    facts: dict[str, Cell] = {}
    for _number, cells in titles:
        filled = _filled(cells)
        if len(filled) == 2:
            facts[str(filled[0]).rstrip(": ")] = filled[1]
        for label, value in pairwise([*filled, ":"]):
            name, colon, rest = str(label).partition(":")
            if colon and (rest.strip() or not str(value).endswith(":")):
                facts[name.strip("# ")] = rest.strip() or value
    return facts


def _trimmed(block: CellBlock) -> CellBlock:
    """Take out the totals, and the notes at the foot."""
    rows, width = list(block.rows), len(block.names)
    numeric = any(_has_numbers(cells) for _number, cells in rows[:20])

    def is_extra(cells: list[Cell]) -> bool:
        filled = _filled(cells)
        if _TOTALS.fullmatch(parsing.normalise_name(filled[0])):
            return True
        is_note = len(filled) <= max(1, min(2, width / 3)) or _is_title(cells)
        return numeric and is_note and (_is_title(cells) or not _has_numbers(cells))

    while rows and is_extra(rows[-1][1]):
        block.skipped.append(rows.pop()[0])
    block.rows = []
    for number, cells in rows:
        if isinstance(cells[0], str) and cells[0].startswith("# "):
            block.skipped.append(number)
        else:
            block.rows.append((number, cells))
    block.overflow = next(((n, len(cells)) for n, cells in block.rows if len(cells) > width), None)
    widest = max((len(cells) for _number, cells in block.rows), default=0)
    block.names += [f"column_{position + 1}" for position in range(width, widest)]
    return block
