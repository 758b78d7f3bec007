"""Soils from horizons, textures and point tests."""

import numpy as np
import pandas as pd
import pytest
from districts import CRS, X0, Y0, box, grid_points, said

from geodren.catalogue.textures import TEXTURES, texture_class
from geodren.inputs.layers.soil_profiles import two_layers
from geodren.inputs.tables.parsing import normalise_name

PROFILE = ["k_m_day", "layer_depth_m", "k_lower_m_day", "barrier_depth_m"]
NAN = np.nan


@pytest.mark.quick
@pytest.mark.parametrize(
    ("horizons", "expected"),
    [
        ([(0, 3, 0.5)], (0.5, NAN, NAN, NAN)),
        ([(0, 1.5, 0.2), (1.5, 4, 2), (4, 5, 0.01)], (0.2, 1.5, 2, 4)),
        # The topsoil is never saturated; the two slow horizons are one layer.
        ([(0, 0.3, 9), (0.3, 1.5, 0.2), (1.5, 2, 0.3), (2, 3, 2), (3, 6, 4)], (0.25, 2, 3.5, NAN)),
        ([(0, 2, 1), (2, 2.2, 0.01), (2.2, 4, 1), (4, 5, 0)], ((1 + 0.002) / 1.2, 2.2, 1, 4)),
        ([(0, 0.4, 1), (0.4, 2, 0.02)], (1, 0.4, 0.02, NAN)),
        ([(0, 0.2, 1), (0.2, 0.8, 0.3)], (1, 0.2, 0.3, NAN)),
    ],
)
def test_horizons_become_two_layers_and_a_barrier(horizons, expected):
    np.testing.assert_allclose(two_layers(tuple(horizons), 1.0), expected)


def test_a_table_of_horizons_through_the_plan(site):
    (site.folder / "h.csv").write_text(
        "Serie;Desde (cm);Hasta (cm);K (cm/h)\n"
        "A;0;660;3,3333\n;660;700;0,01\n"
        "B;0;140;1\n;140;300;5\n"
    )
    path = site.layer("s.gpkg", [box(0, 400), box(400, 1000)], serie=["A", "B"])
    site.settings["soils"] = {"path": path, "table": {"path": "h.csv", "on": "serie"}}
    plan = site.plan()
    units = plan.layers["design_units"]
    np.testing.assert_allclose(
        units[PROFILE][1:3], [(0.8, NAN, NAN, 6.6), (0.24, 1.4, 1.2, 3)], 1e-4
    )
    assert plan.parcels["spacing_m"][0] == pytest.approx(85.93, abs=0.01)
    assert said(plan, "warnings", "no barrier in 1 of the soils")

    site.settings["soils"]["defaults"] = {"barrier_depth_m": 9}
    assert site.plan().layers["design_units"]["barrier_depth_m"][1:3].tolist() == pytest.approx(
        [6.6, 9]
    )


@pytest.mark.quick
@pytest.mark.parametrize(
    ("name", "expected"),
    [
        *((name, name) for name in TEXTURES),
        ("Very fine sandy loam", "sandy loam"),
        ("Franco arenoso", "sandy loam"),
        ("Arena francosa", "loamy sand"),
        ("Areno-franco", "loamy sand"),
        ("francoarcillolimosa", "silty clay loam"),
        ("Migajón arcilloso", "clay loam"),
        ("Arcilla limosa", "silty clay"),
        ("gravelly loam", None),
        ("fine", None),
    ],
)
def test_texture_names(name, expected):
    assert texture_class(normalise_name(name)) == expected


def test_texture_alone_gives_a_flagged_estimate(site):
    shapes = [box(0, 200), box(200, 400), box(400, 1000)]
    columns = {"Textura": ["Franco", "clay", "turba"], "K": [None, 0.8, None]}
    site.settings["soils"] = {
        "path": site.layer("s.gpkg", shapes, **columns),
        "defaults": {"barrier_depth_m": 6.6},
    }
    plan = site.plan()
    units, notes = plan.layers["design_units"], plan.parcels["note"]
    np.testing.assert_allclose(units["k_m_day"][:3], [15.5 * 0.024, 0.8, NAN])
    assert units["drainable_porosity"][0] == pytest.approx(0.18)
    assert "estimated from texture" in notes[0] and pd.isna(notes[1])
    assert said(plan, "warnings", "Saxton", "Franco") and said(
        plan, "warnings", "not USDA", "turba"
    )


def test_auger_holes_are_interpolated_on_a_log_scale(site):
    x, y = grid_points(4)
    tests = {
        "x": X0 + x,
        "y": Y0 + y,
        "K (m/d)": 10 ** (x / 500 - 1.5),
        "barrera": np.where(y < 500, 4, 7),
    }
    site.settings["soils"] = {"path": site.table("holes.csv", pd.DataFrame(tests)), "crs": CRS}
    plan = site.plan()
    units = plan.layers["design_units"]
    inner = units[(abs(units.centroid.x - X0 - 500) < 400) & (units["area_ha"] > 0.5)]
    np.testing.assert_allclose(inner["k_m_day"], 10 ** ((inner.centroid.x - X0) / 500 - 1.5), 0.15)
    assert units.groupby("barrier_depth_m")["area_ha"].sum().to_dict() == pytest.approx(
        {4: 50, 7: 50}, abs=3
    )
    assert plan.parcels["spacing_m"].is_monotonic_increasing
    assert said(plan, "assumptions", "log scale from 16 places")


@pytest.mark.parametrize("name", ["k.xlsx", "k.csv"])
def test_a_tiny_conductivity_beside_its_unit_keeps_its_digits(site, name):
    table = pd.DataFrame({"serie": ["A", "B"], "K": [2.54e-6, 3e-7], "Unidad": "m/s"})
    (table.to_excel if name.endswith("xlsx") else table.to_csv)(site.folder / name, index=False)
    path = site.layer("s.gpkg", [box(0, 200), box(200, 400)], serie=["A", "B"])
    site.settings["soils"] = {"path": path, "table": {"path": name, "on": "serie"}}
    np.testing.assert_allclose(site.plan().layers["design_units"]["k_m_day"], table["K"] * 86400)
