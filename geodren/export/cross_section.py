"""A drawing of the water table falling between two drains."""

from pathlib import Path

import numpy as np
import pandas as pd
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from geodren._errors import InputError, OutputError
from geodren._language import _
from geodren.planning.spacing.section import falling_table

_SUFFIXES = (".png", ".svg", ".pdf")
_SOILS, _BARRIER, _INK = ("#f3e9d2", "#e4d2ab"), "#8d8272", "#222222"


def check_drawing_name(path: Path) -> None:
    if path.suffix.lower() not in _SUFFIXES:
        raise InputError(
            _("The drawing's name must end in one of: {known}.", known=", ".join(_SUFFIXES))
        )


def draw_section(unit: pd.DataFrame, title: str, path: Path) -> None:
    row, fall = unit.iloc[0], falling_table(unit)
    spacing, drain = fall.spacing_m, row["drain_depth_m"]
    figure = Figure(figsize=(9, 4.8), layout="constrained")
    axes = figure.subplots()
    bottom = min(row["barrier_depth_m"] * 1.08, 1.7 * drain)
    _soil(axes, row, spacing, bottom)

    half = np.concatenate([fall.distance_m, spacing - fall.distance_m[::-1]])
    x = np.concatenate([half - spacing, half, half + spacing])
    colours = colormaps["Blues"](np.linspace(0.45, 1, len(fall.days)))
    for days, depths, colour in zip(fall.days, fall.depth_m, colours, strict=True):
        y = np.tile(np.concatenate([depths, depths[::-1]]), 3)
        label = _("Day {days:g}", days=days) if len(fall.days) > 1 else _("Steady water table")
        axes.plot(x, y, color=colour, linewidth=1.8, label=label)
    floor = np.minimum(row["barrier_depth_m"], bottom)
    axes.fill_between(x, y, floor, color="#5fa2d5", alpha=0.25, linewidth=0)
    axes.axhline(
        row["target_depth_m"], color="#c4281c", linestyle="--", linewidth=1, label=_("Target")
    )
    marker = "o" if pd.isna(row["ditch_bottom_width_m"]) else "v"
    axes.plot(
        [0, spacing], [drain, drain], marker, color=_INK, markerfacecolor="white", markersize=10
    )
    arrow = {"arrowstyle": "<->", "color": _INK}
    axes.annotate("", (0, -0.06 * bottom), (spacing, -0.06 * bottom), arrowprops=arrow)
    axes.text(spacing / 2, -0.075 * bottom, f"L = {spacing:.4g} m", ha="center", va="bottom")

    axes.set(xlim=(-0.15 * spacing, 1.15 * spacing), ylim=(bottom, -0.16 * bottom))
    axes.set(xlabel=_("Distance (m)"), ylabel=_("Depth (m)"))
    axes.set_title(title, loc="left", fontweight="bold", parse_math=False)
    if len(fall.days) > 1:
        axes.set_title(_("The fall with no recharge, by Boussinesq"), loc="right", fontsize=9)
    axes.spines[["top", "right"]].set_visible(False)
    figure.legend(loc="outside lower center", ncols=6, frameon=False)
    try:
        figure.savefig(path, dpi=150)
    except OSError as error:
        raise OutputError(
            _(
                "{path} cannot be written: {error}. Choose another place.",
                path=path,
                error=error.strerror,
            )
        ) from None


def _soil(axes: Axes, row: pd.Series, spacing: float, bottom: float) -> None:
    barrier = row["barrier_depth_m"]
    split = row["layer_depth_m"] if row["layer_depth_m"] < barrier else barrier
    bands = [
        (0, split, _SOILS[0], _("K = {k:.3g} m/day", k=row["k_m_day"])),
        (split, barrier, _SOILS[1], _("K = {k:.3g} m/day", k=row["k_lower_m_day"])),
        (barrier, 2 * barrier, _BARRIER, ""),
    ]
    for top, foot, colour, label in bands:
        if top < min(foot, bottom):
            axes.axhspan(top, min(foot, bottom), color=colour, linewidth=0)
            axes.text(-0.14 * spacing, top + 0.015 * bottom, label, va="top", fontsize=8.5)
    axes.axhline(0, color="#5c4a2a", linewidth=1.5)
    text = _("Barrier at {depth:g} m", depth=barrier)
    axes.text(1.14 * spacing, 0.99 * bottom, text, ha="right", va="bottom", fontsize=8.5)
