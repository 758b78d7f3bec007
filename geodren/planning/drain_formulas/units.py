"""Choose a formula for each piece of land with one soil, and apply it."""

from collections.abc import Iterable, Iterator

import numpy as np
import pandas as pd

from geodren.catalogue.fields import DESIGN_FIELDS, SOIL_FIELDS
from geodren.planning.drain_formulas import limits, methods
from geodren.planning.drain_formulas.profile import Profile, Unit, arrays
from geodren.remarks import Notes
from geodren.spatial.raster.grid import Array, Mask


def space_units(units: pd.DataFrame) -> pd.DataFrame:
    """Return `formula`, `method_reason`, `spacing_m`, `note`, and whether the first is `valid`."""
    distinct, back = _distinct(units)
    found = _solved(distinct)
    return pd.DataFrame(
        {name: pd.Series(cells[back], units.index, cells.dtype) for name, cells in found.items()}
    )


def space_by_each(units: pd.DataFrame, names: Iterable[str]) -> Iterator[tuple[Array, Mask]]:
    """Yield the units' spacing by each of those methods, and whether it is valid."""
    distinct, back = _distinct(units)
    for name in names:
        found = _solved({**distinct, "method": np.full(len(distinct["method"]), name)})
        yield found["spacing_m"][back], found["valid"][back]


@np.errstate(all="ignore")
def _solved(unit: Unit) -> dict[str, np.ndarray]:
    count = len(unit["method"])
    notes = Notes(count)
    soil = Profile.of(unit)
    method, reason = methods.choose(soil, unit)
    solved, spacing = np.ones(count, bool), np.full(count, np.nan)

    def refuse(findings: limits.Findings) -> None:
        for fault, text in findings:
            notes.add(fault & solved, text)  # the first fault explains the rest
            solved[fault] = False

    refuse(limits.faults(unit, soil, method))
    tried = {name: values[solved] for name, values in unit.items()}
    spacing[solved] = methods.spacings_m(soil.take(solved), tried, method[solved])
    refuse(limits.failures(soil, method, spacing))

    misuses = limits.misuses(unit, soil, method, spacing)
    for doubt, text in (*misuses, *limits.cautions(unit, soil, method, spacing)):
        notes.add(doubt & solved, text)
    return {
        "formula": np.where(solved, method.astype(object), np.nan),
        "method_reason": np.where(solved, reason.astype(object), np.nan),
        "spacing_m": np.where(solved, spacing, np.nan),
        "valid": solved & ~np.any([misuse for misuse, _text in misuses], axis=0),
        "note": notes.texts,
    }


def _distinct(units: pd.DataFrame) -> tuple[Unit, np.ndarray]:
    """Return the rows that differ in soil or criteria, and which of them each row is."""
    columns = {
        name: units[name].to_numpy() for name in (*SOIL_FIELDS, *DESIGN_FIELDS) if name in units
    }
    back = np.zeros(len(units), np.int64)
    for cells in columns.values():
        codes, values = pd.factorize(cells)
        if codes.any():
            back = pd.factorize(back * (len(values) + 1) + codes + 1)[0]
    first = np.unique(back, return_index=True)[1]
    return arrays({name: cells[first] for name, cells in columns.items()}), back
