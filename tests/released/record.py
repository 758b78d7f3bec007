"""Record what the geodren in the current folder offers, as a release to be kept working.

    python -m tests.released.record NAME

The district is a copy of the latest release's. To cover new inputs, first put an invented district
that uses them in tests/data/releases/NAME/district.
"""

import argparse
import json
import re
import shutil
import tempfile
import textwrap
import zipfile
from pathlib import Path

import geodren

from . import FOLDER, RELEASES, interface, plan_folder

_WIDTH = 120


def formatted(value, indent="", taken=0):
    """Return JSON in which whatever fits on one line takes one line."""
    line, inner = json.dumps(value, ensure_ascii=False, allow_nan=False), indent + " "
    if taken + len(line) <= _WIDTH or not isinstance(value, dict | list):
        return line
    if isinstance(value, list):
        # Without spaces of their own, the items cannot be broken across lines.
        words = " ".join(json.dumps(each).replace(" ", "\0") + "," for each in value)[:-1]
        rows = textwrap.wrap(words, _WIDTH, break_on_hyphens=False, break_long_words=False)
        body = "\n".join(inner + row.replace("\0", " ") for row in rows)
        return f"[\n{body}\n{indent}]"
    heads = {f"{inner}{json.dumps(key)}: ": each for key, each in value.items()}
    body = ",\n".join(head + formatted(each, inner, len(head)) for head, each in heads.items())
    return f"{{\n{body}\n{indent}}}"


def _version(release):
    with zipfile.ZipFile(release / "plan.zip") as archive:
        version = json.loads(archive.read("summary.json"))["geodren_version"]
    return [int(number) for number in re.findall(r"\d+", version)]


def record(release):
    if (release / "plan.zip").exists():
        raise SystemExit(f"{release.name} is already recorded. Give the new release another name.")
    if not (release / "district").is_dir():
        shutil.copytree(max(RELEASES, key=_version) / "district", release / "district")
    parts = {name: describe() for name, describe in interface.PARTS.items()}
    plan = geodren.plan(release / "district", cache=False)
    with tempfile.TemporaryDirectory() as temporary:
        whole, usual = Path(temporary, "whole"), Path(temporary, "usual")
        plan.write(whole, formats=plan_folder.FORMATS)
        plan.write(usual)
        parts["plan"] = plan_folder.describe(whole)
        archive = Path(shutil.make_archive(str(usual), "zip", usual)).read_bytes()
    if found := plan_folder.machine_paths("plan", archive):
        raise SystemExit(f"These files hold a path of this machine: {', '.join(found)}.")
    for name, part in parts.items():
        (release / f"{name}.json").write_text(formatted(part) + "\n", "utf-8", newline="\n")
    (release / "plan.zip").write_bytes(archive)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("name", help="the release's version, such as 0.2.0")
    release = FOLDER / parser.parse_args().name
    record(release)
    print(f"Recorded the geodren of {Path(geodren.__file__).parent} in {release}")
