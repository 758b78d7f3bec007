import tomllib

import geopandas as gpd
import pandas as pd
import pytest
from districts import CRS, assert_usual, box, run
from forms import SPANISH, Copy, workbook

import geodren
from geodren.catalogue.units import factor


@pytest.fixture
def copy(tmp_path):
    copy = Copy(tmp_path / "copy")
    copy.settings.unlink()
    return copy


def assert_plans_like_the_sample(folder, sample_plan):
    plan = geodren.plan(folder)
    same = sample_plan.parcels["target_depth_m"] == 1
    ours, theirs = (each.parcels[same] for each in (plan, sample_plan))
    columns = ["parcel_id", "land_use", "depth_to_water_m"]
    pd.testing.assert_frame_equal(ours[columns], theirs[columns])
    # The draft states a rate and knows no salt, so only the waterlogging and the soils can agree.
    waterlogged = theirs["need_reason"].isin(["waterlogging", "both"])
    assert ours["design_spacing_m"].notna().tolist() == waterlogged.tolist()
    columns = ["parcel_id", "k_m_day", "barrier_depth_m", "k_lower_m_day"]
    pd.testing.assert_frame_equal(*(p.layers["design_units"][columns] for p in (plan, sample_plan)))


def test_init_then_plan_on_the_sample(copy, sample_plan):
    result = run("init", copy.folder)
    assert result.exit_code == 0 and "[aquifer]" in result.stdout
    text = copy.settings.read_text("utf-8")
    assert (
        "# CHECK: The values under [design]" in text and "weather.csv" in text.split("Not used")[1]
    )
    assert_plans_like_the_sample(copy.folder, sample_plan)
    assert run("init", copy.folder).exit_code == 2
    assert copy.settings.read_text("utf-8") == text


def test_init_then_plan_on_a_spanish_copy(copy, sample_plan, tmp_path):
    folder = tmp_path / "Distrito de Riego"
    (folder / "Capas").mkdir(parents=True)
    (copy.folder / "dem.tif").rename(folder / "elevación.tif")
    for old, new in [
        ("parcels", "Capas/predios.shp"),
        ("soils", "Capas/edafología.shp"),
        ("waterways", "cauces.gpkg"),
    ]:
        layer = gpd.read_file(copy.folder / f"{old}.gpkg").rename(
            columns=SPANISH | {"series": "SERIE"}
        )
        layer.replace({"river": "río", "drain": "dren"}).to_file(folder / new)
    names = {
        "observation_wells": "Pozos",
        "readings": "Lecturas",
        "soil_properties": "Propiedades",
        "pumping_wells": "Bombeo",
    }
    sheets = {
        new: copy.table(old).rename(columns=SPANISH | {"series": "Serie"})
        for old, new in names.items()
    }
    workbook(folder / "datos.xlsx", sheets)
    assert run("init", folder, "--language", "es").exit_code == 0
    assert_plans_like_the_sample(folder, sample_plan)


@pytest.mark.quick
def test_init_marks_what_it_cannot_decide(site):
    site.table("wells.csv", site.wells.rename(columns={"depth_m": "DTGW"}).assign(x=1, y=2))
    (site.folder / "broken.gpkg").write_text("x")
    (site.folder / "fields.gpkg").write_bytes((site.folder / "parcels.gpkg").read_bytes())
    output = run("init", site.folder).stdout
    for words in (
        "broken.gpkg",
        "needs depth_m",
        "DTGW",
        "names no CRS",
        "could also be",
        "No soils",
    ):
        assert words in output
    assert tomllib.loads((site.folder / "district.toml").read_text("utf-8"))["topography"]


def test_init_prefers_many_polygons_and_finds_the_key_of_the_wells(site):
    (site.folder / "parcels.gpkg").rename(site.folder / "irrigated.gpkg")
    site.layer("basin.gpkg", [box(0, 1000)], id=[1])
    site.table("wells.csv", site.wells.rename(columns={"well_id": "PESTNAME"}))
    levels = {"PESTNAME": site.wells.well_id, "date": "2024-01-01", "depth_m": 1.0}
    site.table("levels.csv", levels)
    assert run("init", site.folder).exit_code == 0
    text = (site.folder / "district.toml").read_text("utf-8")
    draft = tomllib.loads(text)
    assert draft["parcels"]["path"] == "irrigated.gpkg"
    assert draft["observation_wells"]["columns"]["well_id"] == "PESTNAME"
    assert "# [costs]" in text and "costs" not in draft


def test_conductivity_may_be_given_by_the_month():
    assert factor("m/mes", "m/day") == factor("m/month", "m/day") == pytest.approx(1 / 30.4375)
    assert factor("m/año", "m/day") == pytest.approx(1 / 365.25)


def test_check_says_what_each_layer_holds_and_writes_nothing(site):
    site.wells = site.wells.assign(depth_m=site.wells.depth_m * 100)
    site.wells = site.wells.rename(columns={"depth_m": "Profundidad (cm)"})
    before = set(site.write().iterdir())
    result = run("check", site.folder)
    assert result.exit_code == 0 and set(site.folder.iterdir()) == before
    assert "depth_m ← Profundidad (cm): 0.55 – 1.45 m" in result.stdout
    assert "50 × 50 cells of 20 m" in result.stdout


@pytest.mark.quick
def test_check_lists_every_problem_in_one_pass(site):
    site.wells = site.wells.astype(object)
    site.wells.loc[3, "depth_m"], site.wells.loc[7, "ground_m"] = "abc", 1e6
    site.settings["design"]["drain_dept_m"] = 2
    site.settings["soils"]["path"] = "absent.shp"
    site.pumps([5], [5], {}, rate_m3_day=9)
    result = run("check", site.write())
    assert result.exit_code == 2 and "parcel_id ← parcel_id: A, B" in result.stdout
    lines = result.stderr.splitlines()
    for words in (
        "row 5, column 'depth_m'",
        "row 9",
        "drain_dept_m",
        "absent.shp",
        "transmissivity",
    ):
        assert sum(words in line for line in lines) == 1


def test_the_filled_templates_make_a_plan(site, request):
    templates = request.config.rootpath / "layers" / "templates"
    filled = site.folder / "inputs.gpkg"
    filled.write_bytes((templates / "inputs.gpkg").read_bytes())
    rows = gpd.read_file(site.folder / "parcels.gpkg").to_crs(4326)
    rows.to_file(filled, layer="parcels", mode="a", promote_to_multi=True)
    site.settings["parcels"]["path"] = "inputs.gpkg"
    site.wells = site.wells.reindex(
        columns=pd.read_csv(templates / "observation_wells.csv").columns
    )
    plan = site.plan()
    assert plan.parcels.crs == CRS
    assert_usual(plan)


def test_readings_of_wells_named_like_weather_are_still_readings(site):
    site.wells["well_id"] = [f"ET-{number}" for number in site.wells.index]
    site.readings({"2024-03-01": site.wells.pop("depth_m")})
    (site.write() / "district.toml").unlink()
    run("init", site.folder)
    assert 'readings = "readings.csv"' in (site.folder / "district.toml").read_text("utf-8")
