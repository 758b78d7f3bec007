"""A MODFLOW package for each term of the water balance, chosen by the kind of term."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from flopy import mf6

from geodren.export.modflow.layers import addresses
from geodren.spatial.flow.mesh import FlowMesh
from geodren.spatial.flow.system import Evaporation, Exchange, FixedFlow, Term
from geodren.spatial.raster.grid import Array

SEGMENTS = 12  # their chords stay within 0.2 % of a parabola's greatest rate
PONDING = "ponding"
_AREAL = ("recharge", "natural_drainage")  # other sources go in as wells
_LONGEST_NAME = 16
_BOTTOMLESS_M = 1000.0


class Package(NamedTuple):
    term: str
    kind: str


def period_days(steps: int) -> float:
    return 365.25 / steps if steps > 1 else 1.0


@dataclass(frozen=True, eq=False)
class Stresses:
    model: mf6.ModflowGwf
    folder: Path
    mesh: FlowMesh
    steps: int
    packages: dict[str, Package] = field(default_factory=dict)
    """Those added so far, by their files. A term that moves no water gets none."""

    def add(self, name: str, term: Term) -> None:
        if isinstance(term, FixedFlow):
            self._source(name, np.atleast_2d(term.inflow_m3_day))
        elif isinstance(term, Exchange):
            self._exchange(name, term)
        elif isinstance(term, Evaporation):
            self._evaporation(name, term)
        else:
            raise TypeError(f"No MODFLOW package stands for a {type(term).__name__}.")

    def _source(self, name: str, inflow_m3_day: Array) -> None:
        mesh, cells = self.mesh, np.flatnonzero(inflow_m3_day.any(axis=0))
        if not len(cells):
            return
        if name in _AREAL:
            rates = (mesh.raster(each) * mesh.active / mesh.cell_m2 for each in inflow_m3_day)
            self._package(name, "rch", mf6.ModflowGwfrcha, recharge=dict(enumerate(rates)))
        else:
            self._listed(name, "wel", cells, [[each[cells]] for each in inflow_m3_day])

    def _exchange(self, name: str, term: Exchange) -> None:
        if not (kept := term.conductance_m2_day > 0).any():
            return
        level, floor = term.level_m[kept], term.floor_m[kept]
        columns = [level, term.conductance_m2_day[kept]]
        if (floor == level).all():
            kind = "drn"
        elif np.isneginf(floor).all():
            kind = "ghb"
        else:
            kind = "riv"
            columns.append(np.maximum(floor, level - _BOTTOMLESS_M))
        self._listed(name, kind, term.cell[kept], [columns])

    def _evaporation(self, name: str, term: Evaporation) -> None:
        """EVT stops growing at the ground, so a drain there carries on along the curve's slope."""
        cells, depth = np.arange(len(term.ground_m)), np.arange(1, SEGMENTS) / SEGMENTS
        curve = " ".join(f"{each:.4g}" for each in np.r_[depth, (1 - depth) ** term.exponent])
        shape = f"{term.extinction_depth_m:.6g} {curve}"
        rate, series = self._by_step(name, term.at_surface_m3_day / self.mesh.cell_m2)
        self._listed(name, "evt", cells, [[term.ground_m, rate, shape]], nseg=SEGMENTS, **series)
        slope = term.at_surface_m3_day * term.exponent / term.extinction_depth_m
        conductance, series = self._by_step(PONDING, slope)
        self._listed(PONDING, "drn", cells, [[term.ground_m, conductance]], **series)

    def _by_step(self, name: str, values: Array) -> tuple[str, dict[str, Any]]:
        """Return a list's entry for a value that all cells share, and its time series if any."""
        if self.steps == 1:
            return f"{values[0]:.9g}", {}
        times = period_days(self.steps) * np.arange(self.steps + 1)
        return name, {
            "timeseries": {
                "filename": f"{name}.ts",
                "timeseries": np.c_[times, np.append(values, values[0])].tolist(),
                "time_series_namerecord": name,
                "interpolation_methodrecord": "stepwise",
            }
        }

    def _listed(
        self, name: str, kind: str, cells: np.ndarray, periods: list[list[Any]], **options: Any
    ) -> None:
        """Each period has its columns. One that is a text is the same in every row.

        The lists are in files of their own, which NumPy writes many times faster than FloPy.
        """
        files, where = {}, addresses(self.mesh, cells) + 1
        for period, columns in enumerate(periods):
            file = f"{name}_{period + 1}.txt" if len(periods) > 1 else f"{name}.txt"
            row = " ".join(["%d %d %d", *(c if isinstance(c, str) else "%.9g" for c in columns)])
            numbers = np.column_stack([where, *(c for c in columns if not isinstance(c, str))])
            np.savetxt(self.folder / file, numbers, row)
            files[period] = {"filename": file}
        package = getattr(mf6, f"ModflowGwf{kind}")
        self._package(name, kind, package, maxbound=len(cells), stress_period_data=files, **options)

    def _package(self, name: str, kind: str, package: type, **data: Any) -> None:
        package(self.model, pname=name[:_LONGEST_NAME], filename=f"{name}.{kind}", **data)
        self.packages[f"{name}.{kind}"] = Package(name, kind)
