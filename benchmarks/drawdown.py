"""Time the drawdown map against plain SciPy superposition, in the same run.

Usage: python -m benchmarks.drawdown [--large]

`--large` adds 200 wells on 10 million cells and 2,000 on 100 million. There SciPy is timed on
a sample of the cells, and scaled up.
"""

import sys
import time
from collections.abc import Callable

import numpy as np
from scipy.special import exp1, k0

from geodren.inputs.layers.pumping.aquifer import UniformAquifer
from geodren.inputs.layers.pumping.boundaries import Boundaries
from geodren.planning.pumping.response import Histories, tabulate
from geodren.planning.pumping.summation import strongest, summed
from geodren.planning.pumping.well_field import WellField
from geodren.spatial.raster.grid import Array, Grid

T, C, S, DAYS, RADIUS_M = 900, 400, 0.05, 30, 0.15
KERNELS: dict[str, tuple[UniformAquifer, Callable[[Array], Array]]] = {
    "k0": (UniformAquifer(T, resistance_days=C), lambda r: 2 * k0(r / np.sqrt(T * C))),
    "exp1": (UniformAquifer(T, S, pumping_days=DAYS), lambda r: exp1(r**2 * S / (4 * T * DAYS))),
}


def compare(kernel: str, wells: int, side: int, checked: int) -> str:
    aquifer, well_function = KERNELS[kernel]
    random, grid = np.random.default_rng(0), Grid(0, 10.0 * side, 10, side, side)
    xy, rates = random.uniform(0, 10 * side, (wells, 2)), random.uniform(300, 2200, wells)
    everywhere = np.ones(grid.shape, bool)

    start = time.process_time()
    pumps = Histories.constant(rates)
    curves = next(tabulate(aquifer, pumps))
    field = WellField.of(xy, np.full(wells, RADIUS_M), pumps, curves, Boundaries())
    ours = grid.evaluate(lambda at: [summed(field, grid, at)], everywhere, 1)[0]
    ours_s = time.process_time() - start
    grid.evaluate(lambda at: [strongest(field, grid, at)[0]], everywhere, 1)
    dominant_s = time.process_time() - start - ours_s

    cells = np.divmod(np.linspace(0, side**2 - 1, checked).astype(np.intp), side)
    x, y = grid.centres(*cells).T
    start, plain = time.process_time(), np.zeros(checked)
    for (east, north), rate in zip(xy, rates, strict=True):
        distance = np.maximum(np.sqrt((x - east) ** 2 + (y - north) ** 2), RADIUS_M)
        plain += rate / (4 * np.pi * T) * well_function(distance)
    plain_s = (time.process_time() - start) * side**2 / checked
    error = np.abs(ours[cells] - plain)
    return (
        f"{kernel:4} {wells:4} wells, {side} x {side}: {ours_s:.2f} s, SciPy {plain_s:.0f} s, "
        f"{plain_s / ours_s:.0f} times faster; worst error {1000 * error.max():.4f} mm, "
        f"{(error / np.maximum(1e-3 * plain, 1e-4)).max():.2%} of the tolerance; "
        f"dominant wells {dominant_s:.2f} s more"
    )


def main() -> None:
    for kernel in KERNELS:
        print(compare(kernel, 200, 1000, 1000**2), flush=True)
    if "--large" in sys.argv:
        print(compare("k0", 200, 3163, 100_003), flush=True)
        print(compare("k0", 2000, 10_000, 20_003))


if __name__ == "__main__":
    main()
