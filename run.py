"""Set up geodren in .venv beside this file, then use it. Needs nothing but Python 3.11 or newer.

python run.py                  plan the sample district into demo/plan
python run.py test [OPTIONS]   run the tests
python run.py test --quick     run a few tests of every package, in about a minute
python run.py ARGUMENTS        run `geodren ARGUMENTS`
"""

import hashlib
import os
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
ENVIRONMENT = ROOT / ".venv"
PYTHON = ENVIRONMENT / ("Scripts/python.exe" if os.name == "nt" else "bin/python")


def install(extras: str) -> None:
    """Install this checkout, unless that was done with the same requirements."""
    wanted = hashlib.sha256((ROOT / "pyproject.toml").read_bytes() + bytes(ROOT)).hexdigest()
    stamp = ENVIRONMENT / f"installed{extras}"
    if PYTHON.exists() and stamp.exists() and stamp.read_text() == wanted:
        return
    print(f"Installing geodren into {ENVIRONMENT}. This takes a minute or two, once.", flush=True)
    if not any(ENVIRONMENT.glob("installed*")) or not PYTHON.exists():
        venv.create(ENVIRONMENT, with_pip=True, symlinks=os.name != "nt")
    pip = [str(PYTHON), "-m", "pip", "install", "--quiet", "--disable-pip-version-check"]
    if subprocess.call([*pip, "--editable", f".{extras}"], cwd=ROOT):
        sys.exit("The installation failed. Check pip's message above, and the network.")
    stamp.write_text(wanted)


def main(arguments: list) -> int:
    if sys.version_info < (3, 11):  # noqa: UP036 (this script is how an old Python finds out)
        sys.exit("geodren needs Python 3.11 or newer, from python.org.")
    if arguments[:1] == ["test"]:
        install("[test]")
        return subprocess.call([str(PYTHON), "-m", "pytest", *arguments[1:]], cwd=ROOT)
    install("")
    return subprocess.call([str(PYTHON), "-m", "geodren", *(arguments or ["demo"])])


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
