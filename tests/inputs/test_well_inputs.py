"""Schedules, boundaries and maps of the aquifer, as they are read."""

import numpy as np
import pytest
import rasterio
from districts import CRS, X0, Y0, box, line
from well_sites import LEAKY

from geodren import InputError
from geodren.inputs.district import read_district
from geodren.remarks import Remarks

pytestmark = pytest.mark.quick

STEADY = {"transmissivity_m2_day": 500}
TRANSIENT = STEADY | {"storativity": 0.001, "pumping_days": 5}


def read(site):
    remarks = Remarks()
    return read_district(site.write(), remarks).pumping, remarks


def refusal(site):
    with pytest.raises(InputError) as caught:
        read(site)
    return str(caught.value)


def scheduled(site, text, aquifer=TRANSIENT, **columns):
    site.pumps([300, 700], [500, 500], aquifer, well_id=["A", "B"], **columns)
    (site.folder / "schedule.csv").write_text(text, encoding="utf-8")
    site.settings["pumping_wells"]["schedule"] = "schedule.csv"


def test_a_spanish_schedule_in_its_own_units(site):
    text = "Pozo;Inicio (h);Caudal (l/s)\nB;36;0\nB;12;2,5\nZ;0;1\n"
    scheduled(site, text, rate_m3_day=[100, None])
    pumping, remarks = read(site)
    np.testing.assert_allclose(pumping.schedule, [[1, 0.5, 216], [1, 1.5, 0]])
    assert any("lacks: Z" in text for text in remarks.warnings)


@pytest.mark.parametrize(
    ("rows", "aquifer", "words"),
    [
        ("A,0,5\nB,0,5", LEAKY, "needs aquifer.pumping_days"),
        ("A,0,5\nB,1,5\nB,1,6", TRANSIENT, "two rates"),
        ("A,0,5\nB,1,5\nB,2,", TRANSIENT, "write a rate of 0"),
        ("A,0,5\nB,-1,5", TRANSIENT, "outside the range of start_day"),
        ("X,0,5", TRANSIENT, "lacks: X"),
        ("A,0,5", TRANSIENT, "needs a position and a rate"),
    ],
)
def test_a_faulty_schedule_is_refused(site, rows, aquifer, words):
    scheduled(site, "well_id,start_day,rate_m3_day\n" + rows, aquifer)
    assert words in refusal(site)


def bounded(site, **files):
    lines = {kind: site.layer(f"{kind}.gpkg", shapes) for kind, shapes in files.items()}
    site.pumps([500], [500], STEADY | lines, well_id="P", rate_m3_day=100)


@pytest.mark.parametrize(
    ("rivers", "distances"),
    [
        ([line((-3000, -4000), (-3000, 5000))], [3500]),  # off the terrain
        ([line((100, 3000), (100, 200), (3000, 200))], [300, 400]),  # a corner, drawn as one line
        ([line((100, -900), (100, 400)), line((100, 420), (100, 2000))], [400]),  # under a bridge
        ([line((300, -9000), (300, 9000)), line((600, 9000), (600, -9000))], [100, 200]),
    ],
)
def test_mapped_rivers_become_straight_lines(site, rivers, distances):
    bounded(site, river=rivers)
    pumping, remarks = read(site)
    boundaries, well = pumping.boundaries, np.array([X0, Y0]) + 500
    found = sorted(abs(boundaries.offsets_m(each, well)) for each in boundaries.lines)
    np.testing.assert_allclose(found, distances, atol=1e-3)
    assert not remarks.warnings


@pytest.mark.parametrize(("swing", "crooked"), [(30, False), (250, True)])
def test_a_crooked_river_is_pointed_out(site, swing, crooked):
    y = np.arange(-4000, 5000, 25)
    bounded(site, river=[line(*zip(100 + swing * np.sin(y / 120), y, strict=True))])
    assert (
        any("too crooked" in text and ": P." in text for text in read(site)[1].warnings) == crooked
    )


def test_boundaries_that_images_cannot_stand_for_are_refused(site):
    river = [line((100, -900), (100, 2000))]
    bounded(site, river=river, barrier=[line((0, 2000), (2000, 0))])
    assert "45° off" in refusal(site)
    bounded(site, river=river, barrier=[line((300, -900), (300, 2000))])
    assert "A barrier parts these wells from every river" in refusal(site)
    bounded(site, barrier=river)
    assert "never becomes steady" in refusal(site)


def raster(site, values):
    profile = {"crs": CRS, "transform": rasterio.Affine(500, 0, X0, 0, -1000, Y0 + 1000)}
    profile |= {"width": 2, "height": 1, "count": 1, "dtype": "float32", "nodata": -1}
    with rasterio.open(site.folder / "t.tif", "w", **profile) as file:
        file.write(np.array([[values]], np.float32))
    return {"transmissivity_m2_day": "t.tif"}


def test_superposition_takes_the_mean_of_a_map_at_the_wells(site):
    zones = site.layer("zones.gpkg", [box(0, 1000)], transmisividad=[1600], resistance_days=[300])
    aquifer = {"rasters": raster(site, [100, -1]), "zones": zones}
    site.pumps([200, 800], [500, 500], aquifer, rate_m3_day=100)
    pumping, remarks = read(site)
    assert (pumping.aquifer.transmissivity_m2_day, pumping.aquifer.resistance_days) == (400, 300)
    assert any("takes 400: the map's geometric mean" in text for text in remarks.assumptions)
    assert any("only a rough guide" in text for text in remarks.warnings)
    aquifer["transmissivity_m2_day"] = 700
    assert read(site)[0].aquifer.transmissivity_m2_day == 700
    raster(site, [100, -9999])
    assert "has the value -9999" in refusal(site)
    (site.folder / "t.tif").write_text("no raster")
    assert "must be a raster" in refusal(site)


def test_a_design_needs_an_aquifer_that_drains_the_land(site):
    site.settings["well_design"] = {"max_rate_m3_day": 1000, "max_drawdown_m": 5}
    assert "[well_design] needs transmissivity_m2_day" in refusal(site)
    site.settings["aquifer"] = TRANSIENT
    assert "a sealed one does not" in refusal(site)
