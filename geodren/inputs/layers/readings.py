"""From what was read at a well to the water's elevation."""

import numpy as np
import pandas as pd

from geodren._errors import InputError
from geodren._language import _, listed
from geodren.catalogue.fields import FIELDS
from geodren.inputs.headers import rank
from geodren.inputs.settings import ObservationWells
from geodren.inputs.sources import OpenLayer
from geodren.inputs.tables import parsing
from geodren.inputs.tables.reshape import LEVELS
from geodren.remarks import Remarks


def read_levels(
    layer: OpenLayer, rows: pd.DataFrame, settings: ObservationWells, remarks: Remarks
) -> pd.DataFrame:
    """Return `well`, `date`, `head_m` and `dry`. A dry well's water is below its `head_m`."""
    if rows[["head_m", "depth_m"]].isna().all(axis=None):
        if rows["level_m"].isna().all():
            raise layer.reader.missing("depth_m / head_m", layer.table.parts)
        rows = rows.assign(**{_depth_or_head(layer, rows, remarks): rows["level_m"]})
    else:
        _refuse_two_levels(layer, rows)
    dry = rows["dry"] | _noted_dry(layer)
    # A zero beside the word "dry" is no reading.
    depth = _downward(layer, rows["depth_m"].mask(dry & rows["depth_m"].eq(0)), rows, settings)
    head = rows["head_m"].mask(dry & rows["head_m"].eq(0))

    stickup = rows["stickup_m"].fillna(0)
    if (stickup.ne(0) & head.isna()).any():
        remarks.assume(_("Where stickup_m is given, depths are from the top of the casing."))
    from_depth = rows["ground_m"] + stickup - depth
    if (conflict := (head - from_depth).abs() > 0.5).any():
        remarks.warn(
            _(
                "head_m and depth_m disagree by over 0.5 m, and head_m is used, at: {wells}.",
                wells=listed(rows["well_id"][conflict].unique()),
            )
        )
    head = head.fillna(from_depth)
    if dry.any():
        # A well goes dry only below the lowest level that was ever read in it.
        lowest = head.groupby(rows["well"]).transform("min")
        head = head.fillna((rows["ground_m"] - rows["well_depth_m"]).fillna(lowest).where(dry))
        if (unbounded := dry & head.isna()).any():
            remarks.warn(
                _(
                    "Dry readings are left out where the well's depth is unknown: {wells}. Give "
                    "well_depth_m, as a column or under defaults.",
                    wells=listed(rows["well_id"][unbounded].unique()),
                )
            )
        remarks.assume(
            _(
                "A dry reading means water below the well's bottom ({count} in all).",
                count=dry.sum(),
            )
        )
    readings = rows[["well", "date"]].assign(head_m=head, dry=dry).dropna(subset="head_m")
    _refuse_undated_series(layer, readings, settings)
    return _in_period(readings, settings, layer, remarks)


def _refuse_two_levels(layer: OpenLayer, rows: pd.DataFrame) -> None:
    """A bare 'depth' beside a 'level' that it does not explain may be the well's own depth."""
    matches = layer.reader.matches
    if (
        "depth_m" in layer.reader.settings.columns.given()
        or not {"depth_m", "level_m"} <= matches.keys()
    ):
        return
    depth, level = rows["depth_m"], rows["level_m"]
    gap = np.fmin((level - depth).abs(), (rows["ground_m"] - level - depth).abs())
    if gap.median() > 0.8 and rank(matches["depth_m"].columns[0], FIELDS["depth_m"]) == 2:
        raise InputError(
            _(
                "{file}: the water's depth could be '{depth}' or '{level}'. Under "
                '[observation_wells], name it, as columns.depth_m = "{level}".',
                file=matches["depth_m"].part.file,
                depth=matches["depth_m"].columns[0],
                level=matches["level_m"].columns[0],
            )
        )


def _refuse_undated_series(
    layer: OpenLayer, readings: pd.DataFrame, settings: ObservationWells
) -> None:
    undated = readings[readings["date"].isna()].groupby("well")["head_m"].nunique()
    if (undated > 1).mean() > 0.5 and "date" not in settings.columns.given():
        part = layer.table.parts[-1]
        raise InputError(
            _(
                "{file} has several readings for each well, and no dates with a year. Under "
                '[observation_wells], add columns.date = "...", or columns.date = false to average '
                "them. The columns are: {columns}.",
                file=part.file,
                columns=listed(part.cells, 40),
            )
        )


def _noted_dry(layer: OpenLayer) -> pd.Series:
    """Find the rows with no level that say "dry" in a column of remarks."""
    cells = layer.table.parts[-1].cells
    unread = layer.fields[list(LEVELS)].fillna(0).eq(0).all(axis=1)
    fields = {name for match in layer.reader.matches.values() for name in match.columns}
    noted = pd.Series(False, cells.index)
    for name in cells.select_dtypes(["object", "string"]).columns.difference(fields):
        words = parsing.each(
            cells[name], lambda cell: parsing.normalise_name(cell).replace("_", " ")
        )
        words = words.fillna("")
        # Longer text that also stands beside a level is a place, such as Arroyo Seco.
        remark = words.str.fullmatch(parsing.DRY_WORDS) | ~words.isin(words[~unread])
        noted |= remark & words.str.contains(rf"(?<!no )\b(?:{parsing.DRY_WORDS})\b")
    return noted & unread


def _depth_or_head(layer: OpenLayer, rows: pd.DataFrame, remarks: Remarks) -> str:
    """Tell what a column called 'level' holds: whichever puts the water far nearer the ground."""
    match, level = layer.reader.matches["level_m"], rows["level_m"]
    depths = {"depth_m": level.abs().median(), "head_m": (rows["ground_m"] - level).abs().median()}
    name = min(depths, key=depths.__getitem__)
    values = {"file": match.part.file, "column": match.columns[0]}
    if not 3 * depths[name] < max(depths.values()):
        raise InputError(
            _(
                "{file}: column '{column}' could hold depths or elevations. Under "
                '[observation_wells], add columns.depth_m = "{column}" or columns.head_m = '
                '"{column}"; in another unit than metres, {{ from = "{column}", unit = "cm" }}.',
                **values,
            )
        )
    remarks.assume(
        _(
            "{file}: column '{column}' is read as {field}, which puts the water about {depth:.1f} "
            "m below the ground.",
            field=name,
            depth=depths[name],
            **values,
        )
    )
    return name


def _downward(
    layer: OpenLayer, depth: pd.Series, rows: pd.DataFrame, settings: ObservationWells
) -> pd.Series:
    if settings.depth_positive:
        return depth if settings.depth_positive == "down" else -depth
    negative = depth[(rows["aquifer"] != "confined") & depth.ne(0)].dropna().lt(0).mean()
    if not negative > 0.5:
        return depth
    if negative < 0.9:
        raise InputError(
            _(
                "{file}: {share:.0%} of the depths are negative. Under [observation_wells], add "
                'depth_positive = "up" if those are below the ground, or "down" if above it.',
                file=layer.table.parts[-1].file,
                share=negative,
            )
        )
    layer.reader.remarks.warn(
        _(
            "{file}: depths are written negative, and are read as below the ground. Under "
            '[observation_wells], depth_positive = "up" confirms it.',
            file=layer.table.parts[-1].file,
        )
    )
    return -depth


def _in_period(
    readings: pd.DataFrame, settings: ObservationWells, layer: OpenLayer, remarks: Remarks
) -> pd.DataFrame:
    dates = readings["date"]
    if not settings.period:
        return readings
    if dates.isna().all():
        raise layer.reader.missing("date", layer.table.parts)
    first, last = settings.period
    kept = dates.between(pd.Timestamp(first), pd.Timestamp(last))
    if not kept.any():
        raise InputError(
            _(
                "No reading falls in observation_wells.period. The readings run from "
                "{first:%Y-%m-%d} to {last:%Y-%m-%d}.",
                first=dates.min(),
                last=dates.max(),
            )
        )
    remarks.assume(
        _(
            "{kept} of {count} readings fall from {first} to {last}, and are used.",
            kept=kept.sum(),
            count=len(kept),
            first=first,
            last=last,
        )
    )
    return readings[kept]
