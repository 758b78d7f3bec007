"""Runs geodren on the reference cases of tests/data/cases.

Each module here has, for the files that it covers:

    RUNNERS = {"drains": {"hooghoudt": function of a case's inputs, giving each expected value}}
    LEFT_OUT = {"drains": {a method or a case's id: the reason}}
    ABSOLUTE = {"transient": {an expected value's name: the error that its sheet also allows}}
"""

import json
import pkgutil
from importlib import import_module
from pathlib import Path

FOLDER = Path(__file__).parents[1] / "data" / "cases"
FILES = ("drains", "transient", "salts", "runoff", "wells")


def _gathered(name):
    found = {file: {} for file in FILES}
    for module in pkgutil.iter_modules(__path__):
        if module.name != "__main__":
            for file, entries in getattr(import_module(f"cases.{module.name}"), name, {}).items():
                found[file] |= entries
    return found


RUNNERS, LEFT_OUT, ABSOLUTE = map(_gathered, ("RUNNERS", "LEFT_OUT", "ABSOLUTE"))


def read(file):
    return json.loads((FOLDER / f"{file}.json").read_text("utf-8"))


def reason_left_out(file, case):
    return LEFT_OUT[file].get(case["id"]) or LEFT_OUT[file].get(case["method"])
