"""The wells that the model was fitted to, and their measured levels."""

import re
from pathlib import Path

import numpy as np
import pandas as pd

from geodren.export.columns import printable
from geodren.export.modflow.layers import addresses
from geodren.export.modflow.stresses import period_days
from geodren.planning.results import FlowResults, Results

_LONGEST_ID = 30  # MODFLOW reads 40 letters of a name


def observed_levels(results: Results, flow: FlowResults) -> pd.DataFrame:
    """Return a row for each well and stress period in which it was read. Cells count from 1."""
    levels, model = flow.wells, flow.calibrated.model
    mesh, wells = model.domain.mesh, results.layers["observation_wells"].iloc[levels.well]
    xy = wells.geometry.get_coordinates().to_numpy()
    layer, row, column = addresses(mesh, mesh.locate(xy) + mesh.size * levels.confined).T + 1
    # Only plain letters of the user's text reach MODFLOW. The number keeps the names distinct.
    plain = (re.sub("[^A-Za-z0-9]+", "_", each)[:_LONGEST_ID].upper() for each in wells["well_id"])
    places = pd.DataFrame(
        {
            "obsname": [f"W{number}_{text}" for number, text in enumerate(plain, 1)],
            "well_id": wells["well_id"].to_numpy(),
            "x": xy[:, 0].round(2),
            "y": xy[:, 1].round(2),
            "layer": layer,
            "row": row,
            "column": column,
        }
    )
    well, step = np.nonzero(np.isfinite(levels.yearly_m))
    return places.iloc[well].assign(
        period=step + 1,
        time_days=(step + 1) * period_days(model.year.steps),
        head_m=levels.yearly_m[well, step].round(3),
    )


def write_levels(levels: pd.DataFrame, path: Path) -> None:
    # A spreadsheet would run a name that starts like a formula.
    names = levels["well_id"].map(printable).str.replace(r"^(\s*[=+\-@])", r"'\1", regex=True)
    levels.assign(well_id=names).to_csv(path, index=False, encoding="utf-8-sig")
