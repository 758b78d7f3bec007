"""Size and speed of map.html in Chromium: `python -m benchmarks.web_map [PARCELS]`.

The district is invented: copies of the sample's plan side by side, each turned and with its numbers
disturbed, since exact copies would compress too well. The peer is the usual Leaflet page: GeoJSON
of the same parcels and pipes on a canvas, with no fields, other layers or rasters.
"""

import os
import shutil
import sys
import tempfile
import time
from collections.abc import Callable
from dataclasses import replace
from importlib.resources import files
from pathlib import Path

import numpy as np
import pandas as pd
import shapely
from playwright.sync_api import Browser, Page, sync_playwright

import geodren
from geodren.export.web import write_map
from geodren.planning.results import Results

_SAMPLE = Path(__file__).parents[1] / "sample_district"
_COPIED = ("parcels", "drains", "drain_outlets", "drainage_zones", "waterways")
_PEER = """<style>{css}</style><div id="map" style="height: 860px"></div><script>{js}</script>
<script>
const map = L.map("map", {{preferCanvas: true}}), layer = L.geoJSON([{shapes}]);
map.fitBounds(layer.getBounds()).addLayer(layer).getContainer().ariaBusy = false;
</script>"""


def enlarged(sample: Results, count: int) -> Results:
    """Return a plan of at least `count` parcels, with rasters of 2000 cells a side or more."""
    rng, grid, each = np.random.default_rng(0), sample.grid, len(sample.layers["parcels"])
    copies = -(-count // each)
    side = int(np.ceil(np.sqrt(copies)))
    west, south, east, north = grid.bounds

    def disturbed(frame: pd.DataFrame, copy: int) -> pd.DataFrame:
        numbers = frame.select_dtypes(float).drop(columns="diameter_mm", errors="ignore")
        frame = frame.assign(**numbers * rng.uniform(0.9, 1.1, numbers.shape))
        if "parcel_id" in frame:
            frame["parcel_id"] = f"{copy}-" + frame["parcel_id"]
        return frame

    def placed(frame: pd.DataFrame, copy: int) -> pd.DataFrame:
        centre = (west + east) / 2, (south + north) / 2
        shapes = frame.geometry.array.rotate(6 * np.sin(copy), origin=centre)
        shapes = shapes.translate(copy % side * (east - west), copy // side * (south - north))
        return disturbed(frame, copy).set_geometry(shapes)

    layers = {
        name: pd.concat([placed(sample.layers[name], n) for n in range(copies)], ignore_index=True)
        for name in _COPIED
    }
    units, lengths = sample.governing, sample.governing["spacing_m"]
    governing = [
        units.assign(spacing_m=lengths * rng.uniform(0.9, 1.1, len(units)))
        .assign(**disturbed(units[["k_m_day", "drainage_rate_mm_day", "barrier_depth_m"]], n))
        .set_axis(units.index + n * each)
        for n in range(copies)
    ]
    step = max(side * max(grid.shape) // 2000, 1)
    rasters = {
        name: np.tile(cells[::step, ::step], (side, side)) for name, cells in sample.rasters.items()
    }
    rows, columns = rasters["water_table"].shape
    return replace(
        sample,
        grid=replace(grid, cell_m=grid.cell_m * step, rows=rows, columns=columns),
        layers=sample.layers | layers,
        rasters=rasters,
        governing=pd.concat(governing),
    )


def write_peer(results: Results, path: Path) -> None:
    frames = (results.layers[name].geometry.to_crs("EPSG:4326") for name in ("parcels", "drains"))
    shapes = shapely.transform(
        np.concatenate([each.array for each in frames]), lambda p: p.round(6)
    )
    leaflet = files("xstatic.pkg.leaflet") / "data"
    css, js = ((leaflet / f"leaflet.{kind}").read_text("utf-8") for kind in ("css", "js"))
    path.write_text(
        _PEER.format(css=css, js=js, shapes=",".join(shapely.to_geojson(shapes))), "utf-8"
    )


def stopwatch(browser: Browser) -> tuple[Page, Callable[[str, Callable], float]]:
    """Return a page, and a function that prints and returns the CPU seconds of an act on it."""
    page = browser.new_context(offline=True, viewport={"width": 1400, "height": 860}).new_page()
    page.set_default_timeout(300_000)
    session = browser.new_browser_cdp_session()

    def cpu_seconds() -> float:
        processes = session.send("SystemInfo.getProcessInfo")["processInfo"]
        return sum(each["cpuTime"] for each in processes)

    def timed(label: str, act: Callable) -> float:
        cpu, clock = cpu_seconds(), time.perf_counter()
        act()
        page.wait_for_function("document.querySelector('#map').ariaBusy === 'false'")
        page.evaluate("new Promise(done => requestAnimationFrame(() => setTimeout(done)))")
        cpu, clock = cpu_seconds() - cpu, time.perf_counter() - clock
        print(f"{label:<34}{cpu:6.2f} CPU s {clock:6.2f} s")
        return cpu

    return page, timed


def search(page: Page, name: str) -> None:
    page.fill("#search", name)
    page.wait_for_selector("#match-0")


def measure(results: Results, folder: Path) -> None:
    print(f"{len(results.layers['parcels']):,} parcels, {len(results.layers['drains']):,} pipes")
    start = time.process_time()
    write_map(results, folder)
    print(f"{'write':<34}{time.process_time() - start:6.2f} CPU s")
    ours, peer = folder / "map.html", folder / "peer.html"
    write_peer(results, peer)
    name = results.layers["drains"]["parcel_id"].iloc[-1]

    with sync_playwright() as playwright:
        path = shutil.which(os.environ.get("GEODREN_CHROMIUM", "chromium"))
        browser = playwright.chromium.launch(executable_path=path)
        page, timed = stopwatch(browser)
        load = timed("open", lambda: page.goto(ours.as_uri()))
        pan = "void map.panBy([60, 0], {animate: false})"
        timed("move, with all in view", lambda: page.evaluate(pan))
        for each in ("spacing", "depth", "layout"):
            timed(f"switch to {each}", lambda each=each: page.select_option("#maps", each))
        timed("search", lambda: search(page, name))
        timed("first card, with its pipes", lambda: page.press("#search", "Enter"))
        timed("move, zoomed in", lambda: page.evaluate(pan))
        page.context.close()
        page, timed = stopwatch(browser)
        peer_load = timed("open the peer", lambda: page.goto(peer.as_uri()))
        browser.close()
    size, peer_size = (each.stat().st_size / 1e6 for each in (ours, peer))
    print(f"{size:.1f} MB: {size / peer_size:.2f} × the peer's size")
    print(f"opens in {load / peer_load:.2f} × the peer's CPU time")


def main() -> None:
    count = int(sys.argv[1]) if sys.argv[1:] else 50_000
    with tempfile.TemporaryDirectory() as folder:
        measure(enlarged(geodren.plan(_SAMPLE)._results, count), Path(folder))


if __name__ == "__main__":
    main()
