"""The forecast and the rate's parts, in the report, the headline and `explain`."""

import re
from dataclasses import replace
from unittest.mock import patch

import pytest
from districts import Site, run
from pypdf import PdfReader
from seasons import irrigated

import geodren
from geodren.catalogue.outputs import MAPS
from geodren.catalogue.steps.flow_model import BALANCE_PARTS, PARAMETERS
from geodren.export.headline import headline
from geodren.planning.flow_model import verdict
from geodren.planning.flow_model.parameters import PRIORS
from geodren.planning.flow_model.works import BALANCE


@pytest.fixture(scope="module")
def modelled(tmp_path_factory):
    site = Site(tmp_path_factory.mktemp("modelled") / "district")
    irrigated(site)
    site.settings["flow_model"] = {"enabled": True}
    # No flow made this site's water table, and what is shown does not depend on the fit.
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(verdict, "misfit", lambda summary, *_: None)
        yield site, site.plan()


def report(plan, folder):
    few = [each for each in MAPS if each.name in ("need", "depth_with_drains")]
    with patch("geodren.export.contents.MAPS", few):
        plan.write(folder, formats=["pdf"])
    pages = PdfReader(folder / "report.pdf").pages
    return [" ".join(page.extract_text().split()) for page in pages]


def test_every_parameter_and_part_of_the_model_has_a_title():
    assert set(PARAMETERS) == set(PRIORS) and set(BALANCE_PARTS) == {*BALANCE, "error"}


def test_the_report_sets_today_beside_the_forecast(modelled, tmp_path):
    plan = modelled[1]
    parcels, model = plan.parcels, plan.summary["models"]["flow"]
    before, flow = parcels["wet_area_ha"].sum(), parcels["drain_flow_m3_day"].sum()
    after = parcels["wet_fraction_with_drains"] @ parcels["area_ha"]
    sentence = f"wet land from {before:.0f} to {after:.0f} ha, and discharge {flow:,.0f} m³/day"
    first, *others = report(plan, tmp_path)
    assert sentence in first and any(sentence in line for line in headline(plan.summary))
    assert any("Depth to water today" in p and "with the drains" in p for p in others)
    fitted = model["parameters"]["recharge_factor"]
    drained = -model["water_balance_with_drains_m3_year"]["new_drains"] / 1000
    for words in (
        f"With all the drains {after:.0f} {flow:,.0f}",
        f"{model['cv_rmse_m']:.2f} m, and that of kriging is {model['kriging_cv_rmse_m']:.2f} m",
        "stated recharge 1.00 {value:.2f} {p10:.2f} – {p90:.2f}".format(**fitted),
        f"New drains 0 −{drained:,.0f}",
        "− evaporation of that inflow",
    ):
        assert words in " ".join(others)


def test_a_model_that_is_not_trusted_says_why(site, tmp_path):
    site.settings["flow_model"] = {"enabled": True, "cell_size_m": 200}
    plan = site.plan()
    first, *others = report(plan, tmp_path)
    sentence = "The flow model is not trusted, so there is no forecast."
    assert sentence in first and sentence in headline(plan.summary)
    assert f"{sentence} It has too few cells." in " ".join(others)
    assert "Depth to water today" not in " ".join(others)


def test_a_plan_with_no_model_says_that_it_has_no_forecast(site, tmp_path):
    site.settings["flow_model"] = {"enabled": False}
    first, *others = report(site.plan(), tmp_path)
    assert "There is no forecast" in first and "The flow model" not in " ".join(others)


def test_a_poor_fit_still_shows_its_values(modelled, tmp_path):
    results, summary = modelled[1]._results, modelled[1].summary
    summary["models"]["flow"] |= {"trusted": False, "reason": "It misses."}
    today = {name: each for name, each in results.rasters.items() if "_with_" not in name}
    whole = " ".join(
        report(geodren.Plan(replace(results, summary=summary, rasters=today)), tmp_path)
    )
    assert "It misses." in whole and "Fitted values" in whole and "whole model" not in whole


@pytest.mark.parametrize("row", [0, 2])
def test_explain_adds_the_parts_up_to_the_rate(modelled, row):
    site, plan = modelled
    parcel = plan.parcels.iloc[row]
    text = " ".join(run("explain", site.folder, parcel["parcel_id"]).stdout.split())
    above, terms, total = re.search(r"max\((.*?)\)((?: [+−] [\d.]+){5}) = (\S+)", text).groups()
    terms = [
        float(each) for each in re.findall(r"[+-][\d.]+", terms.replace("−", "-").replace(" ", ""))
    ]
    assert terms[1] == pytest.approx(parcel["lateral_inflow_mm_day"], abs=1e-3)
    assert terms[4] == pytest.approx(-parcel["evaporation_mm_day"], abs=1e-3)
    assert max(map(float, above.split(","))) + sum(terms) == pytest.approx(float(total), abs=3e-3)
    added = re.search(r"holds the target \(mm/day\): (\S+)", text)
    rate = max(float(total), 0) + (float(added[1]) if added else 0)
    rate -= float(caught[1]) if (caught := re.search(r"interceptor \(mm/day\): (\S+)", text)) else 0
    assert rate == pytest.approx(parcel["drainage_rate_mm_day"], abs=2e-3)
    assert f"Forecast flow of the drains (m³/day): {parcel['drain_flow_m3_day']:.4g}" in text
    assert "a third" not in text
