"""Holds geodren to what each of its releases offered.

Each folder of tests/data/releases is one release, written by `python -m tests.released.record`:

    python.json, commands.json, district_file.json, catalogue.json   its interface
    district/   a small invented district
    plan.zip    the folder that the release wrote for that district, in the default formats
    plan.json   the files, layers, fields and summary keys of that plan, in every format

These files are never edited. A test that fails here means that users would lose something.
"""

import json
from pathlib import Path

FOLDER = Path(__file__).parents[1] / "data" / "releases"
RELEASES = sorted(path.parent for path in FOLDER.glob("*/plan.zip"))


def read(path):
    return json.loads(path.read_text("utf-8"))
