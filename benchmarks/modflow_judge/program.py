"""Where MODFLOW 6 is."""

import os
import shutil
import sys
from pathlib import Path

ROOT = Path(__file__).parents[2]
MISSING = "MODFLOW 6 was not found: set GEODREN_MF6, put mf6 on the PATH, or run .ci/run"


def find_mf6() -> Path | None:
    """Return GEODREN_MF6, else mf6 on the PATH, else the one that .ci/run puts in .venv."""
    if stated := os.environ.get("GEODREN_MF6"):
        if not (found := shutil.which(stated)):
            raise FileNotFoundError(f"GEODREN_MF6 is {stated}, which is not a program")
        return Path(found).resolve()
    for folder in (None, ROOT / ".venv" / "bin", Path(sys.executable).parent):
        if found := shutil.which("mf6", path=folder):
            return Path(found).resolve()
    return None
