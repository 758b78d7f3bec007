"""The outlets and the balances, through the plan."""

import numpy as np
import pytest
from districts import Site, box
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.stats import gamma
from seasons import DAYS, irrigated, rainy, storms, terms


@pytest.mark.parametrize(
    ("keys", "runoff_mm"),
    [
        ({"curve_number": 80}, 50.539),
        ({"cover": "pasture_good", "soil_group": "d"}, 50.539),
        (
            {
                "infiltration": "horton",
                "initial_rate_mm_h": 5,
                "final_rate_mm_h": 5,
                "decay_per_h": 1,
            },
            70,
        ),
        (
            {
                "infiltration": "holtan",
                "topsoil_storage_mm": 0,
                "final_rate_mm_h": 5,
                "cover_factor": 1,
            },
            70,
        ),
    ],
)
def test_the_design_storm_is_routed_to_each_outlet(site, keys, runoff_mm):
    rainy(site, storms(), design_storm_mm=100)
    shapes = [box(0, 400), box(400, 1000)]
    columns = {
        "cuenca": ["west", "east"],
        "channel_length_m": [1000, None],
        "channel_slope": [0.01, None],
    }
    site.settings |= {"rain": keys, "catchments": {"path": site.layer("c.gpkg", shapes, **columns)}}
    plan = site.plan()
    outlets = plan.tables["outlets"]
    assert plan.parcels["catchment_id"].tolist() == ["west"] * 2 + ["east"] * 3
    np.testing.assert_allclose(outlets["storm_runoff_mm"], runoff_mm, 1e-4)
    np.testing.assert_allclose(outlets["wet_area_ha"], [40, 10], atol=0.1)
    assert terms(plan)["runoff"] < 0
    if runoff_mm == 70:  # an even excess, whose peak is the largest six hours of the S-curve
        hours, cascade = np.linspace(0, 30, 999), gamma(1 / 0.41, scale=20 * 100**-0.33 * 0.41)
        share = (cascade.cdf(hours) - cascade.cdf(hours - 6)).max()
        assert outlets["storm_peak_m3_s"][0] == pytest.approx(70 / 6 * 40 / 360 * share, 2e-3)


@settings(max_examples=6)
@given(
    st.integers(0, 99), st.integers(1, 12), st.floats(0, 3), st.floats(0.3, 1), st.floats(0.5, 9)
)
def test_the_balances_close(tmp_path_factory, seed, first, natural, share, rate):
    site = Site(tmp_path_factory.mktemp("balance") / "district")
    irrigated(site, first_irrigated_month=first, last_irrigated_month=6, percolating_share=share)
    rainy(site, storms(seed), et=3 + np.cos(DAYS.day_of_year / 58))
    site.settings["design"] |= {"natural_drainage_mm_day": natural, "drainage_rate_mm_day": rate}
    site.settings["rain"] = {"infiltration": "green_ampt"}
    site.settings["flow_model"] = {"enabled": False}  # the model's balance has its own tests
    site.wells["ec_ds_m"] = 5
    plan = site.plan()
    water, salt = terms(plan), terms(plan, "salt_balance")
    assert water["rain"] == pytest.approx(storms(seed).sum() / 8, 1e-3)
    assert water["drains"] < 0 and abs(water["error"]) < 1e-3
    assert salt["capillary_rise"] > 0 and abs(salt["error"]) < 1e-6


@pytest.mark.quick
def test_an_outlet_takes_the_catchments_within_it_or_says_that_it_cannot_tell(site):
    rainy(site, storms())
    name = site.layer("c.gpkg", [box(0, 1000), box(0, 200)], catchment_id=["main", "branch"])
    site.settings["catchments"] = {"path": name}
    plan = site.plan()
    main, branch = plan.tables["outlets"]["mean_discharge_m3_s"]
    assert main / branch == pytest.approx(50 / 20, 0.01)
    assert plan.parcels["catchment_id"].tolist() == ["branch"] + ["main"] * 4
    del site.settings["soils"]["defaults"]["drainable_porosity"]
    outlets = site.plan().tables["outlets"]
    assert outlets["mean_discharge_m3_s"].isna().all() and "porosity" in outlets["note"][0]
