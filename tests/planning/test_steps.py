"""What a step gets wrong is an error, and never an output that is silently lost."""

import os
import shutil
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated

import geopandas as gpd
import numpy as np
import pandas as pd
import pytest

from geodren.planning import steps
from geodren.planning.step import Additions, Columns, Contours, Step, StepResult

ROOT = Path(__file__).parents[2]


@dataclass(frozen=True, eq=False)
class Relief(StepResult):
    parcels: Annotated[pd.DataFrame, Columns("height_m", optional=("slope",))]


@pytest.mark.quick
@pytest.mark.parametrize(
    ("columns", "wrong"), [(["height_m", "aspect"], "aspect"), (["slope"], "height_m")]
)
def test_a_table_has_just_its_declared_columns(columns, wrong):
    Relief(pd.DataFrame(columns=["height_m"]))
    Relief(pd.DataFrame(columns=["height_m", "slope"]))
    with pytest.raises(TypeError, match=rf"Relief.parcels .* \['{wrong}'\]"):
        Relief(pd.DataFrame(columns=columns))


UNLISTED = {
    "the fields of parcels": Additions(columns={"parcels": pd.DataFrame({"stray": range(5)})}),
    "the fields of quantities": Additions(tables={"quantities": pd.DataFrame({"stray": [1]})}),
    "the layers and tables": Additions(layers={"stray": gpd.GeoDataFrame(geometry=[])}),
    "the layers": Additions(contours={"stray": Contours("water_table")}),
    "the rasters": Additions(rasters={"stray": np.zeros((50, 50))}),
}


@pytest.mark.parametrize("among", UNLISTED)
def test_an_output_that_the_catalogue_lacks_is_an_error(site, monkeypatch, among):
    stray = Step(lambda *_: StepResult(additions=(UNLISTED[among],)), "Straying")
    monkeypatch.setattr(steps, "STEPS", (*steps.STEPS, stray))
    with pytest.raises(LookupError, match=rf"does not list \['stray'\] among {among}"):
        site.plan()


def test_a_step_that_imports_a_later_one_breaks_the_import_contract(tmp_path):
    pytest.importorskip("importlinter")
    shutil.copytree(ROOT / "geodren", tmp_path / "geodren")
    (tmp_path / "tests").mkdir()
    for name in ("pyproject.toml", "tests/step_order.py"):
        shutil.copy(ROOT / name, tmp_path / name)
    (tmp_path / "geodren/planning/land/stray.py").write_text("import geodren.planning.pipes\n")
    lint = "from importlinter.cli import lint_imports_command; lint_imports_command()"
    run = subprocess.run(
        [sys.executable, "-c", lint],
        cwd=tmp_path,
        env=os.environ | {"PYTHONUTF8": "1"},
        capture_output=True,
        encoding="utf-8",
    )
    assert run.returncode == 1
    assert "A step imports only earlier steps BROKEN" in run.stdout, run.stdout + run.stderr
    assert "geodren.planning.land.stray -> geodren.planning.pipes" in run.stdout
