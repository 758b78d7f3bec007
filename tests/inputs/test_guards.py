"""Oversized files are refused early, and no file makes geodren use the network."""

import json
import subprocess
import sys
import threading
import zipfile
from http.server import BaseHTTPRequestHandler, HTTPServer

import openpyxl
import pytest
from districts import CRS, X0, Y0, assert_usual
from forms import archive

from geodren.inputs.tables import limits

CAPPED = """
import resource, sys
resource.setrlimit(resource.RLIMIT_DATA, (1_500_000_000,) * 2)
from geodren.cli import main
main()
"""


def vrt(source, size=50, cell=20):
    return f"""<VRTDataset rasterXSize="{size}" rasterYSize="{size}"><SRS>{CRS}</SRS>
    <GeoTransform>{X0},{cell},0,{Y0 + 1000},0,-{cell}</GeoTransform>
    <VRTRasterBand dataType="Float64" band="1"><SimpleSource>
    <SourceFilename relativeToVRT="1">{source}</SourceFilename>
    </SimpleSource></VRTRasterBand></VRTDataset>"""


def many_rows(site):
    (site.folder / "big.csv").write_text("x,y,depth\n" + "1,2,3\n" * 3_000_001)
    site.settings["observation_wells"]["path"] = "big.csv"


def far_corner(site):
    book = openpyxl.Workbook()
    book.active["A1"] = book.active["XFD1048576"] = 1
    book.save(site.folder / "big.xlsx")
    site.settings["observation_wells"]["path"] = "big.xlsx"


def repeated_cells(site):
    row = '<table:table-cell table:number-columns-repeated="16000" '
    row += 'office:value-type="float" office:value="1"/>'
    content = (
        '<office:document-content><office:body><office:spreadsheet><table:table table:name="a">'
        f'<table:table-row table:number-rows-repeated="1000000">{row}</table:table-row>'
        "</table:table></office:spreadsheet></office:body></office:document-content>"
    )
    kind = "application/vnd.oasis.opendocument.spreadsheet"
    archive(
        site.folder / "big.ods",
        {"mimetype": kind, "content.xml": content, "META-INF/manifest.xml": "<a/>"},
    )
    site.settings["observation_wells"]["path"] = "big.ods"


def swelling_zip(site):
    with (
        zipfile.ZipFile(
            site.folder / "big.zip", "w", zipfile.ZIP_DEFLATED, compresslevel=1
        ) as file,
        file.open("a.csv", "w") as member,
    ):
        for _ in range(101):
            member.write(b"1" * 10_000_000)
    site.settings["observation_wells"]["path"] = "big.zip"


def fine_raster(site):
    (site.folder / "big.vrt").write_text(vrt("dem.tif", size=1_000_000, cell=0.001))
    site.settings["topography"]["path"] = "big.vrt"


@pytest.mark.skipif(sys.platform != "linux", reason="the memory cap is Linux's")
@pytest.mark.parametrize("make", [many_rows, far_corner, repeated_cells, swelling_zip, fine_raster])
def test_an_oversized_file_is_refused_under_a_memory_cap(site, make):
    make(site)
    command = [sys.executable, "-c", CAPPED, "check", site.write()]
    result = subprocess.run(command, capture_output=True, text=True)
    assert result.returncode == 2
    assert "big." in result.stderr and "the limit is" in result.stderr


def test_vertices_are_limited(site, monkeypatch):
    monkeypatch.setitem(limits.LIMITS, "vertices", (24, "vertices"))
    assert "parcels.gpkg has 25 vertices" in site.refusal()


@pytest.fixture
def server():
    """A server on this machine that counts its visits."""

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            self.server.visits += 1
            self.send_error(404)

        do_HEAD = do_GET

    with HTTPServer(("127.0.0.1", 0), Handler) as running:
        running.visits = 0
        threading.Thread(target=running.serve_forever, args=(0.01,), daemon=True).start()
        yield running
        running.shutdown()


WMS = (
    '<GDAL_WMS><Service name="TiledWMS"><ServerUrl>URL</ServerUrl>'
    "<TiledGroupName>a</TiledGroupName></Service></GDAL_WMS>"
)
OGR = (
    '<OGRVRTDataSource><OGRVRTLayer name="a"><SrcDataSource>URL</SrcDataSource>'
    "</OGRVRTLayer></OGRVRTDataSource>"
)
LINKED = {
    "type": "FeatureCollection",
    "crs": {"type": "link", "properties": {"href": "URL"}},
    "features": [],
}


@pytest.mark.parametrize(
    ("section", "path", "content"),
    [
        ("topography", "URL", None),
        ("parcels", "/vsicurl/URL", None),
        ("topography", "a.vrt", vrt("/vsicurl/URL")),
        ("topography", "a.tif", vrt("URL")),
        ("topography", "a.xml", WMS),
        ("topography", "a.vrt", vrt("inner.xml")),
        ("parcels", "a.gml", OGR),
        ("parcels", "a.geojson", json.dumps(LINKED)),
    ],
)
def test_no_file_opens_a_network_address(site, server, section, path, content):
    address = f"http://127.0.0.1:{server.server_port}/a.tif"
    (site.folder / "inner.xml").write_text(WMS.replace("URL", address))
    if content:
        (site.folder / path).write_text(content.replace("URL", address))
    site.settings[section]["path"] = path.replace("URL", address)
    assert "not use the network" in site.refusal()
    assert server.visits == 0


def test_a_vrt_of_local_files_is_read(site):
    (site.folder / "a.vrt").write_text(vrt("dem.tif"))
    site.settings["topography"]["path"] = "a.vrt"
    assert_usual(site.plan())
