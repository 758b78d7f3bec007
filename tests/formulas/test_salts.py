"""Balances close, inverses agree, and a bad parcel spares the others."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from scipy.integrate import solve_ivp

from geodren import InputError
from geodren import formulas as f
from geodren.catalogue.crops import CROPS, crop_name
from geodren.catalogue.textures import TEXTURES
from geodren.inputs.tables.parsing import normalise_name

pytestmark = pytest.mark.quick

quick = settings(max_examples=40, deadline=None)
year = st.lists(st.integers(0, 200), min_size=12, max_size=12).map(np.array)
share = st.floats(0.2, 1)
SOIL = {"water_ec_ds_m": 1.5, "field_capacity_mm": 300, "leaching_efficiency": 0.5}


@quick
@given(year, year, year, year, st.integers(0, 300))
def test_the_repeating_year_balances_its_water(use, rain, applied, supply, limit):
    water = {
        "evapotranspiration_mm": 2.5 * use,
        "rain_mm": rain,
        "irrigation_mm": applied,
        "capillary_rise_mm": supply / 4,
        "max_deficit_mm": limit,
    }
    found = f.root_zone_water_balance(**water)
    gained = rain + applied + found.capillary_rise_mm
    lost = 2.5 * use - found.unmet_demand_mm + found.percolation_mm
    dried = np.diff(found.deficit_mm, prepend=found.initial_deficit_mm)
    assert_allclose(lost - gained, dried, atol=1e-9)
    assert found.deficit_mm[-1] == pytest.approx(found.initial_deficit_mm)
    assert 0 <= found.deficit_mm.min() <= found.deficit_mm.max() <= limit
    assert not (found.percolation_mm * found.capillary_rise_mm).any()


def test_a_dry_year_repeats_only_with_a_limit():
    found = f.root_zone_water_balance(
        evapotranspiration_mm=[100, 100], rain_mm=[150, 0], max_deficit_mm=[np.inf, 120]
    )
    assert_allclose(found.deficit_mm, [[np.nan, np.nan], [70, 120]])
    assert_allclose(found.unmet_demand_mm[1], [0, 50])


@quick
@given(year, year, share, st.floats(0, 20))
def test_the_repeating_year_exports_the_salt_it_gets(applied, rise, efficiency, groundwater):
    down = 1 + applied[::-1] * 10  # up to many times what the soil holds, and without irrigation
    found = f.root_zone_salt_balance(
        **SOIL | {"leaching_efficiency": efficiency},
        irrigation_mm=applied,
        percolation_mm=down,
        capillary_rise_mm=rise,
        groundwater_ec_ds_m=groundwater,
    )
    brought = 1.5 * applied.sum() + groundwater * rise.sum()
    assert found.salt_out_ds_m_mm.sum() == pytest.approx(brought, abs=1e-6)
    assert found.final_ece_ds_m == pytest.approx(found.ece_ds_m[0], abs=1e-9)
    assert found.ece_ds_m.min() >= 0
    assert found.salt_out_ds_m_mm.min() > -1e-6


@pytest.mark.parametrize("down", [30, 600, 3000])
def test_a_step_follows_the_differential_equation(down):
    def change(_, state):
        out = down * (0.5 * state[0] / 300 + 0.5 * 1.5)
        return [(down + 100) * 1.5 + 20 * 8 - out, out]

    stored, out = solve_ivp(change, (0, 1), [6000, 0], rtol=1e-9).y[:, -1]
    found = f.root_zone_salt_balance(
        **SOIL,
        irrigation_mm=down + 100,
        percolation_mm=down,
        capillary_rise_mm=20,
        groundwater_ec_ds_m=8,
        initial_ece_ds_m=10,
    )
    assert found.final_ece_ds_m == pytest.approx(stored / 600, rel=0.02)
    assert found.salt_out_ds_m_mm[0] == pytest.approx(out, rel=0.02)


@quick
@given(st.floats(0.1, 3), st.floats(3, 10), share, st.sampled_from([None, 4, 15]))
def test_the_leaching_requirement_gives_its_target(water, target, efficiency, groundwater):
    common = {
        "water_ec_ds_m": water,
        "leaching_efficiency": efficiency,
        "capillary_rise_mm": 50,
        "groundwater_ec_ds_m": groundwater,
        "saturation_ratio": 1.8,
        "solids_ece_ds_m": 0.8,
    }
    down = f.leaching_requirement_mm(
        evapotranspiration_mm=1200, rain_mm=300, target_ece_ds_m=target, **common
    )
    common |= {"irrigation_mm": 850 + down, "percolation_mm": down}
    assert f.equilibrium_ece_ds_m(**common) == pytest.approx(target)
    steady = f.root_zone_salt_balance(**common, field_capacity_mm=300)
    assert steady.peak_ece_ds_m == pytest.approx(target)


def test_guards_spare_the_other_parcels():
    needed = f.leaching_requirement_mm(
        evapotranspiration_mm=900,
        rain_mm=[0, 1000, 0, 0, np.nan],
        water_ec_ds_m=[2, 2, 8, 2, 2],
        target_ece_ds_m=4,
        leaching_efficiency=[0.5, 0.5, 0.5, 50, 0.5],
    )
    assert_allclose(needed, [600, 0, np.nan, np.nan, np.nan])
    found = f.root_zone_salt_balance(
        **SOIL, irrigation_mm=[100, 100], percolation_mm=[[20, 20], [0, 0], [20, -1]]
    )
    assert_allclose(found.peak_ece_ds_m, [6.75, np.nan, np.nan])


def test_series_of_unequal_length_are_refused():
    with pytest.raises(InputError, match=r"\(3,\), \(2,\)"):
        f.root_zone_water_balance(evapotranspiration_mm=[1, 2, 3], rain_mm=[1, 2])
    with pytest.raises(InputError, match="empty"):
        f.root_zone_water_balance(evapotranspiration_mm=[])


@quick
@given(st.floats(5, 60), st.floats(1, 4))
def test_the_reclamation_water_reaches_its_target(first, target):
    water = f.reclamation_water_mm(initial_ece_ds_m=first, target_ece_ds_m=target, **SOIL)
    left = f.leached_layers_ece_ds_m(initial_ece_ds_m=[first], percolation_mm=water, **SOIL)
    assert_allclose(left, [target])


def test_water_too_saline_reclaims_nothing():
    found = f.reclamation_water_mm(initial_ece_ds_m=[9, 0.6, 0.4], target_ece_ds_m=0.5, **SOIL)
    assert_allclose(found, [np.nan, np.nan, 0])


@pytest.mark.parametrize(
    ("texture", "conductivity", "a", "b"),
    [
        ("sand", 0.8, -0.3192, 0.1214),
        ("loam", 0.1, -0.4896, 0.0683),
        ("clay", 1e-3, -0.6358, -1.9165),
    ],
)
def test_capillary_rise_has_the_published_form(texture, conductivity, a, b):
    rise = f.capillary_rise_mm_day(
        depth_m=np.exp([b, a + b]), texture=texture, conductivity_m_day=conductivity
    )
    assert_allclose(rise, [1, np.e], rtol=1e-3)


@pytest.mark.parametrize("texture", TEXTURES)
def test_the_critical_depth_gives_its_rise(texture):
    depth = f.critical_depth_m(texture=texture, capillary_rise_mm_day=[5, 10])
    assert_allclose(f.capillary_rise_mm_day(depth_m=depth, texture=texture), [5, 10])


def test_the_limits_of_capillary_rise():
    rise = f.capillary_rise_mm_day(
        depth_m=[-0.1, 0.05, 4, np.nan], texture="silty clay", evapotranspiration_mm_day=6
    )
    assert_allclose(rise, [6, 6, 0, np.nan])
    cracked, fitted, sealed = f.critical_depth_m(
        texture="clay loam", conductivity_m_day=[3, 0.15, 0]
    )
    assert cracked == fitted
    assert np.isnan(sealed)
    with pytest.raises(InputError, match="Use one of: sand"):
        f.critical_depth_m(texture="peat")


def test_water_classes():
    found = f.water_class(
        calcium_meq_l=[1, 4, 9, 9],
        magnesium_meq_l=1,
        bicarbonate_meq_l=[3, 3, 3, 0.5],
        sulphate_meq_l=[2, 2, 2, 0],
        chloride_meq_l=20,
    )
    assert_allclose(found.number, [1, 2, 3, 4])
    assert_allclose(found.highly_soluble_meq_l, [23, 21, 20, 20.5])


def test_every_name_of_a_crop_finds_that_crop():
    for key, crop in CROPS.items():
        for name in (key, crop.spanish, *crop.other_names.split()):
            assert crop_name(normalise_name(name)) == key


@pytest.mark.parametrize(
    ("name", "key"),
    [
        ("Frijoles", "bean"),
        ("JUDÍAS", "bean"),
        ("Caña de azúcar", "sugarcane"),
        ("Strawberries", "strawberry"),
        ("tomatoes", "tomato"),
        ("remolacha", None),
        ("trigo sarraceno", None),
        ("papaya", None),
        ("", None),
    ],
)
def test_crop_names(name, key):
    assert crop_name(normalise_name(name)) == key
