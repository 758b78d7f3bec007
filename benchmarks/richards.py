"""The Richards solver beside exact solutions, and under refinement of its cells and steps.

Usage: python -m benchmarks.richards
"""

import time
from typing import Any

import numpy as np
from scipy.integrate import cumulative_trapezoid
from scipy.optimize import brentq
from scipy.special import hyp2f1

from geodren import formulas
from geodren.formulas._richards import mesh
from geodren.formulas._richards.laws import Soil
from geodren.formulas._richards.solver import RichardsProblem

KS, CAPACITY, SCALE, N, M, ETA = 0.557, 0.39, 0.46, 2.633, 1 - 2 / 2.633, 5.586
LOAM = Soil(KS, CAPACITY, SCALE, N, M, ETA)
SOIL: dict[str, Any] = {
    "conductivity_m_day": KS,
    "saturated_water_content": CAPACITY,
    "pressure_scale_m": SCALE,
    "n_van_genuchten": N,
    "m_van_genuchten": 1 - 2 / N,
    "conductivity_exponent": ETA,
}
FIELD: dict[str, Any] = {
    "spacing_m": 40,
    "drain_depth_m": 1.5,
    "drain_radius_m": 0.05,
    "thickness_m": 3.5,
}


# The curves are written out again here, so that the exact solutions owe nothing to the solver.
def content(pressure: Any) -> Any:
    return CAPACITY * (1 + (np.maximum(-pressure, 0) / SCALE) ** N) ** -M


def conductivity(pressure: Any) -> Any:
    return KS * (content(pressure) / CAPACITY) ** ETA


def released(depth: float) -> float:
    """Return the water that a saturated soil loses in coming to rest over this water table."""
    return CAPACITY * depth * (1 - hyp2f1(M, 1 / N, 1 + 1 / N, -((depth / SCALE) ** N)))


def steady_error(fineness: float, recharge: float = 0.02, length: float = 1.5) -> float:
    """Return the largest error in pressure, m, of steady infiltration to a water table.

    Darcy's law gives the height as the integral of dψ/(q/K − 1).
    """
    limit = brentq(lambda pressure: conductivity(pressure) - recharge, -10, 0)
    exact = limit * (1 - np.geomspace(1, 1e-6, 100_000))
    height = cumulative_trapezoid(1 / (recharge / conductivity(exact) - 1), exact, initial=0)
    cells = mesh.column(length, SCALE, fineness)
    problem = RichardsProblem(cells, LOAM, recharge=recharge)
    (state,) = problem.march(cells.depth - length, np.array([200.0]), fineness)
    return abs(state.pressure - np.interp(length - cells.depth, height, exact)).max()


def wave_error(fineness: float, wet: float = -0.2, dry: float = -3.0) -> float:
    """Return the largest error in water content of a wetting front that has travelled 2 m.

    The front keeps its shape, and moves at c = ΔK/Δθ. Its flux is K(dry) + c·(θ − θ(dry)), so
    Darcy's law gives the depth as the integral of dψ/(1 − flux/K).
    """
    speed = (conductivity(wet) - conductivity(dry)) / (content(wet) - content(dry))
    exact = wet + (dry - wet) / (1 + np.exp(-np.linspace(-16, 16, 100_000)))
    flux = conductivity(dry) + speed * (content(exact) - content(dry))
    depth = cumulative_trapezoid(1 / (1 - flux / conductivity(exact)), exact, initial=0)
    depth -= depth[depth.size // 2]
    cells = mesh.column(8, SCALE, fineness)
    problem = RichardsProblem(cells, LOAM, recharge=conductivity(wet))
    start = np.interp(cells.depth - 4, depth, exact)
    (state,) = problem.march(start, np.array([2 / speed]), fineness)
    error = content(state.pressure) - content(np.interp(cells.depth - 6, depth, exact))
    return abs(error[cells.depth < 7]).max()  # the closed base gathers a little water


def ponded_outflow(ponding: float, field: dict[str, float]) -> float:
    """Return the steady outflow, m/day, from a ponded field to thin pipes, by images.

    A row of sinks is mirrored in the barrier, and with a change of sign in the surface.
    """
    spacing, depth, radius, thickness = (field[name] for name in FIELD)

    def row(distance: Any) -> Any:  # ln(2·sinh(π·distance/L)), which must not overflow
        x = np.pi * abs(distance) / spacing
        return x + np.log1p(-np.exp(-2 * x))

    # Each pair of images adds a uniform flow, which is taken out here and put back as a whole.
    order = np.arange(-2000, 2001)
    shift = 2 * order * (depth + thickness)
    sources, sinks = abs(shift + 2 * depth), np.where(order == 0, radius, abs(shift))
    local = row(sources) - row(sinks) - np.pi * (sources - sinks) / spacing
    resistance = (-1.0) ** order @ local + np.pi * (2 * depth - radius) / spacing
    return 2 * np.pi * KS * (ponding + depth) / resistance / spacing


def ponded_error(fineness: float, field: dict[str, float] = FIELD) -> float:
    """Return the relative error in the outflow of a ponded field."""
    given: dict[str, Any] = {**field, **SOIL}
    found = formulas.richards_section(time_days=1, ponding_m=0.1, fineness=fineness, **given)
    return float(found.outflow_m_day / ponded_outflow(0.1, field) - 1)


def rest_error(fineness: float) -> float:
    """Return the relative error in all the water that a saturated column gives up."""
    found = formulas.richards_column(time_days=1000, length_m=0.75, fineness=fineness, **SOIL)
    return float(found.drained_depth_m / released(0.75) - 1)


def main() -> None:
    levels = (0.5, 1, 2, 4)
    print(f"{'Fineness':44}", *(f"{level:9}" for level in levels))
    for title, error in {
        "Steady infiltration, pressure (m)": steady_error,
        "Travelling front, water content": wave_error,
        "Column at rest, drained depth (relative)": rest_error,
        "Ponded field, outflow (relative)": ponded_error,
    }.items():
        print(f"{title:44}", *(f"{error(level):9.1e}" for level in levels))

    # Invented soils at the two ends of the range of textures.
    names = ("conductivity_m_day", "saturated_water_content", "pressure_scale_m", "n_van_genuchten")
    sand: dict[str, Any] = dict(zip(names, (7, 0.39, 0.07, 2.7), strict=True))
    clay: dict[str, Any] = dict(zip(names, (0.05, 0.31, 1.25, 1.1), strict=True))
    for title, given in {
        "Loam, 40 m": FIELD | SOIL,
        "Sand, 150 m": FIELD | sand | {"spacing_m": 150, "m_van_genuchten": 1 - 1 / 2.7},
        "Clay, 15 m": FIELD | clay | {"spacing_m": 15, "m_van_genuchten": 1 - 1 / 1.1},
    }.items():
        print(f"\n{title}, day 5: fineness, water table (m), outflow, drained, balance (mm), CPU s")
        for level in levels[:-1]:  # the finest takes minutes
            start = time.process_time()
            found = formulas.richards_section(time_days=5, fineness=level, **given)
            print(
                f"{level:5} {found.water_table_depth_m:8.4f} {1e3 * found.outflow_m_day:8.4f}",
                f"{1e3 * found.drained_depth_m:8.3f} {1e3 * found.balance_error_m:9.1e}",
                f"{time.process_time() - start:6.1f}",
            )


if __name__ == "__main__":
    main()
