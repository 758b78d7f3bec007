"""Invented districts whose groundwater has a closed form, for the flow model."""

import numpy as np
from districts import grid_points, line

K_M_DAY, BARRIER_M = 0.8, 6.6


def level_plain(site, *, recharge_mm_day=2.0, depth_m=0.5):
    """Level land, where all the percolation evaporates from one shallow depth."""
    site.dem(lambda x, y: 100 + 0 * x)
    x, y = grid_points()
    noise = np.random.default_rng(0).normal(0, 0.02, len(x))
    site.wells = site.wells_at(x, y).assign(ground_m=100.0, depth_m=depth_m + noise)
    site.settings["design"] = {"drain_depth_m": 1.6, "drain_radius_m": 0.1}
    site.settings["irrigation"] = {"et_mm_day": 5, "field_efficiency": 5 / (5 + recharge_mm_day)}
    site.settings["layout"] = {"max_lateral_length_m": 200, "min_lateral_slope": 0.0001}
    site.settings["flow_model"] = {"cell_size_m": 40}
    return site


def between_rivers(site, *, true_k_m_day, recharge_mm_day=0.5):
    """Dupuit's mound between rivers along the west and east edges, too deep to evaporate."""
    site.dem(lambda x, y: 100 + 0 * x)
    x, y = grid_points(6)
    river_m, base_m = 92.0, 80.0
    rise = recharge_mm_day / 1000 / true_k_m_day * (x - 10) * (990 - x)
    head = base_m + np.sqrt((river_m - base_m) ** 2 + rise)
    site.wells = site.wells_at(x, y).assign(ground_m=100.0, depth_m=100 - head)
    rivers = [line((east, 0), (east, 1000)) for east in (10, 990)]
    site.settings |= {
        "waterways": {
            "path": site.layer("ways.gpkg", rivers, kind="river", water_level_m=[river_m] * 2)
        },
        "soils": {"defaults": {"k_m_day": 4.0, "barrier_depth_m": 100 - base_m}},
        "irrigation": {"et_mm_day": 5, "field_efficiency": 5 / (5 + recharge_mm_day)},
        "design": {},
        "flow_model": {"cell_size_m": 20},
    }
    return site


def flow(plan):
    return plan.summary["models"]["flow"]
