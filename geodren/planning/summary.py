"""The content of summary.json."""

from dataclasses import asdict
from typing import Any

import geopandas as gpd
import numpy as np
from scipy.special import ndtri

from geodren._version import __version__
from geodren.catalogue.outputs import FORMAT_VERSION
from geodren.planning.groundwater.surfaces import Surface
from geodren.planning.run import Findings


def summarise(
    found: Findings, layers: dict[str, gpd.GeoDataFrame], language: str
) -> dict[str, Any]:
    district, terrain, change = found.district, found.terrain_error, found.seasons.change
    models: dict[str, Any] = {"water_table": _surface(found.water_table)}
    if found.piezometric:
        models["piezometric"] = _surface(found.piezometric)
    if terrain.wells:
        models["terrain"] = {"wells": terrain.wells, "rms_error_m": terrain.rms_m}
        models["terrain"]["mean_error_m"] = terrain.bias_m
    summary: dict[str, Any] = {
        "format_version": FORMAT_VERSION,
        "geodren_version": __version__,
        "name": district.name,
        "language": language,
        "crs": district.crs.to_string(),
        "cell_size_m": district.terrain.grid.cell_m,
        "totals": _totals(found, layers),
        "level_change": change
        and {
            "from": str(change.dates[0]),
            "to": str(change.dates[1]),
            "storage_change_m3": change.storage_m3,
            "area_ha": change.storage_area_ha,
        },
        "models": models,
    }
    for added in found.additions:
        _update(summary, added.summary)
    summary |= {
        "warnings": found.remarks.warnings,
        "assumptions": found.remarks.assumptions,
        "inputs": [{"path": path, "sha256": sha} for path, sha in district.checksums.items()],
    }
    return _plain(summary)


def _update(entries: dict[str, Any], more: dict[str, Any]) -> None:
    """Add entries at any depth, since several steps can describe one model."""
    for key, value in more.items():
        if isinstance(value, dict):
            _update(entries.setdefault(key, {}), value)
        else:
            entries[key] = value


def _totals(found: Findings, layers: dict[str, gpd.GeoDataFrame]) -> dict[str, Any]:
    parcels = layers["parcels"]
    area, need, design = parcels["area_ha"], parcels["need"], parcels["design_spacing_m"]
    return {
        "parcels": len(parcels),
        "area_ha": area.sum(),
        "need_parcels": (need == "yes").sum(),
        "need_area_ha": area[need == "yes"].sum(),
        "need_area_p10_ha": found.odds.area_range_ha[0],
        "need_area_p90_ha": found.odds.area_range_ha[1],
        "no_data_parcels": (need == "no_data").sum(),
        "no_data_area_ha": area[need == "no_data"].sum(),
        "drainage_zones_area_ha": layers["drainage_zones"]["area_ha"].sum(),
        "designed_parcels": design.count(),
        "designed_area_ha": area[design.notna()].sum(),
        "design_spacing_min_m": design.min(),
        "design_spacing_max_m": design.max(),
    }


def _surface(surface: Surface) -> dict[str, Any]:
    ensemble, holds = surface.fitted.ensemble, surface.fitted.setting.holds
    error, deviation = ensemble.left_out
    members = sorted(ensemble.members, key=lambda member: -member.weight)
    return {
        "condition": surface.levels.condition,
        "date": None if surface.levels.date is None else str(surface.levels.date),
        "wells": len(error),
        "max_distance_m": surface.reach_m,
        "cv_rmse_m": surface.cv_rmse_m,
        "cv_coverage_90": np.mean(np.abs(error) <= ndtri(0.95) * deviation),
        "waterway_pull_m": dict(holds.lengths_m) if holds else {},
        "members": [
            {"weight": each.weight, "drift": each.solution.drift.name, **asdict(each.variogram)}
            for each in members
        ],
    }


def _plain(value: Any) -> Any:
    """Return built-in types, with null for NaN and no more digits than mean something."""
    if isinstance(value, dict):
        return {key: _plain(item) for key, item in value.items()}
    if isinstance(value, list):
        return [_plain(item) for item in value]
    if isinstance(value, float | np.floating):
        digits = ".7g" if abs(float(value)) < 1e7 else ".0f"
        return float(format(value, digits)) if np.isfinite(value) else None
    return value.item() if isinstance(value, np.generic) else value
