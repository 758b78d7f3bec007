"""plan.kmz: the maps for Google Earth, one at a time, with the layers that they share on top."""

import io
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from zipfile import ZIP_DEFLATED, ZipFile, ZipInfo

from pyproj import Transformer

from geodren._language import _
from geodren.catalogue.outputs import LAYERS, Layer, Map, Raster
from geodren.export.contents import drawn_maps, view_bounds
from geodren.export.headline import headline
from geodren.export.kmz import overlays
from geodren.export.kmz.placemarks import ICON, Placemarks, as_html, heading, tags
from geodren.export.symbology.classes import classes_for
from geodren.planning.results import Results

_ONE_AT_A_TIME = "<Style><ListStyle><listItemType>radioFolder</listItemType></ListStyle></Style>"
_CORNER = 'x="0" y="0" xunits="pixels" yunits="pixels"'


def write_kmz(results: Results, folder: Path) -> None:
    pictures = {ICON: overlays.marker()}
    with ZipFile(folder / "plan.kmz", "w") as archive:
        # Google Earth reads the first KML file in the archive. Entries carry no date.
        entry = ZipInfo("doc.kml")
        entry.compress_type = ZIP_DEFLATED
        with io.TextIOWrapper(archive.open(entry, "w"), encoding="utf-8", newline="") as file:
            file.writelines(_document(results, pictures))
        for name, picture in pictures.items():
            archive.writestr(ZipInfo(name), picture)


def _document(results: Results, pictures: dict[str, bytes]) -> Iterator[str]:
    """Yield the KML piece by piece, and add to `pictures` those that it refers to."""
    maps, marks = drawn_maps(results), Placemarks(results)
    uses = Counter(layer.name for each in maps for layer in each.layers[1:])
    over = {layer.name: layer for each in maps for layer in each.layers[1:]}
    bases = {each.layers[0].name for each in maps}
    at_first = {layer.name for layer in maps[0].layers[1:]} | {"pumping_wells"}
    # A layer that only one map draws goes with it. The rest are written once, for any map.
    shared = [
        layer
        for name in results.layers
        if isinstance(layer := over.get(name, LAYERS[name]), Layer)
        and (uses[name] > 1 or (not uses[name] and name not in bases))
    ]

    yield '<?xml version="1.0" encoding="UTF-8"?>\n<kml xmlns="http://www.opengis.net/kml/2.2" '
    yield 'xmlns:gx="http://www.google.com/kml/ext/2.2"><Document>'
    about = [as_html(line) for line in (*headline(results.summary), *_warnings(results))]
    yield heading(results.name, True, "".join(f"<p>{line}</p>" for line in about), opened=True)
    yield _view(results)
    drawn = [layer for each in maps for layer in each.layers if isinstance(layer, Layer)]
    yield from marks.styles([*drawn, *shared])

    yield f"<Folder>{heading(_('Maps'), True, opened=True)}{_ONE_AT_A_TIME}\n"
    for each in maps:
        visible = each is maps[0]
        own = [each.layers[0], *(layer for layer in each.layers[1:] if uses[layer.name] == 1)]
        yield f'<Folder id="map-{each.name}">{heading(each.title, visible)}\n'
        keyed = [*own, *(layer for layer in shared if layer.name in at_first)]
        yield _legend(results, each, keyed, visible, pictures)
        for layer in own:
            if isinstance(layer, Raster):
                yield _overlay(results, layer, visible, pictures)
            else:
                yield from marks.folder(layer, visible)
        yield "</Folder>\n"
    yield f"</Folder>\n<Folder>{heading(_('Layers'), True, opened=True)}\n"
    for layer in shared:
        yield from marks.folder(layer, layer.name in at_first)
    yield "</Folder>\n</Document></kml>\n"


def _warnings(results: Results) -> list[str]:
    return [f"{_('Warning')}: {text}" for text in results.summary["warnings"]]


def _view(results: Results) -> str:
    west, south, east, north = view_bounds(results)
    to_degrees = Transformer.from_crs(results.crs, "EPSG:4326", always_xy=True)
    x, y = to_degrees.transform((west + east) / 2, (south + north) / 2)
    far = 1.8 * max(east - west, north - south)
    return tags("LookAt", longitude=f"{x:.6f}", latitude=f"{y:.6f}", range=f"{far:.0f}")


def _legend(
    results: Results,
    each: Map,
    layers: list[Layer | Raster],
    visible: bool,
    pictures: dict[str, bytes],
) -> str:
    name = f"files/legend_{each.name}.png"
    pictures[name] = overlays.legend(results, each.title, layers)
    return (
        f"<ScreenOverlay>{heading(_('Legend'), visible)}{tags('Icon', href=name)}"
        f'<overlayXY {_CORNER}/><screenXY x="12" y="70" xunits="pixels" yunits="pixels"/>'
        f"<size {_CORNER}/></ScreenOverlay>\n"
    )


def _overlay(results: Results, raster: Raster, visible: bool, pictures: dict[str, bytes]) -> str:
    name, values = f"files/{raster.name}.png", results.rasters[raster.name]
    style = classes_for(raster.style, values)
    pictures[name], (west, south, east, north) = overlays.in_degrees(results, values, style)
    box = tags("LatLonBox", north=north, south=south, east=east, west=west)
    return (
        f"<GroundOverlay>{heading(raster.title, visible)}<color>ccffffff</color>"
        f"{tags('Icon', href=name)}{box}</GroundOverlay>\n"
    )
