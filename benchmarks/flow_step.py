"""What the flow model adds to the GIS plan of the large invented district.

Usage: python -m benchmarks.flow_step [HECTARES]

That district's water table is made of waves and not by flow, so its model is rightly not trusted.
The last run trusts it regardless, to time the forecast too.
"""

import sys
import tempfile
from pathlib import Path

from benchmarks.__main__ import hardware, python

_PLAN = "import geodren, sys; geodren.plan(sys.argv[1]).write(sys.argv[2], formats=['gis'])"
_TRUST = "from geodren.planning.flow_model import verdict; verdict.misfit = lambda *_: None; "


def main(area_ha: str = "100000") -> None:
    print(hardware(), end="\n\n")
    print("| Work | Seconds | CPU seconds | Peak MB | Ratio |\n|---|---|---|---|---|")
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        python("-m", "benchmarks.large", folder, area_ha)
        usual, off = folder / "district.toml", folder / "off.toml"
        off.write_text(usual.read_text() + "[flow_model]\nenabled = false\n")
        base = python("-c", _PLAN, off, folder / "plan")
        base.show("With no flow model")
        for work, code in (("Calibrated", _PLAN), ("Calibrated and forecast", _TRUST + _PLAN)):
            run = python("-c", code, usual, folder / "plan")
            run.show(work, f"{run.wall_s / base.wall_s:.2f}; {run.cpu_s / base.cpu_s:.2f} of CPU")


if __name__ == "__main__":
    main(*sys.argv[1:])
