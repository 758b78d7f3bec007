"""Connected patches of cells, found strip by strip."""

import numpy as np
import rasterio
import shapely
from rasterio.features import shapes
from scipy import ndimage

from geodren.runtime.storage import GDAL_CACHE_BYTES, by_strips, strips
from geodren.runtime.workers import map_in_threads
from geodren.spatial.interpolation.network import linked_groups
from geodren.spatial.raster.grid import Grid, Mask


def sieve(region: Mask, known: Mask, least_cells: float) -> Mask:
    """Drop the patches under `least_cells`, and fill holes that small where `known`."""
    region = region & ~_small(region, least_cells)
    return region | (_small(~region, least_cells) & known)


def _small(cells: Mask, least_cells: float) -> Mask:
    def survey(rows: slice) -> tuple[np.ndarray, np.ndarray]:
        labels = ndimage.label(cells[rows])[0]
        return np.bincount(labels.ravel()), labels[[0, -1]]

    # Each strip numbers its own patches. Those that touch across its edge are then made one.
    sizes, links, firsts, count = [], [], {}, 0
    above = np.zeros(cells.shape[1], int)
    bands = strips(cells.shape)
    for rows, (size, rims) in zip(bands, map_in_threads(survey, bands), strict=True):
        top, bottom = np.where(rims > 0, rims + count, 0)
        links.append(np.array([above, top])[:, (above > 0) & (top > 0)])
        sizes.append(size)
        firsts[rows.start], count, above = count, count + len(size), bottom
    patch = linked_groups(np.hstack(links), count)
    small = (np.bincount(patch, np.concatenate(sizes)) < least_cells)[patch]
    small[list(firsts.values())] = False  # the cells outside
    return by_strips(
        lambda rows: small[firsts[rows.start] :][ndimage.label(cells[rows])[0]], cells.shape, bool
    )


def polygons(grid: Grid, region: Mask) -> list:
    """Return the outline of each patch of cells, the largest first."""
    profile = {"width": grid.columns, "height": grid.rows, "transform": grid.transform}
    # GDAL traces a file line by line, and packed it takes next to no memory.
    with rasterio.Env(GDAL_CACHEMAX=GDAL_CACHE_BYTES), rasterio.MemoryFile() as memory:
        with memory.open("GTiff", count=1, dtype="uint8", compress="PACKBITS", **profile) as file:
            for rows in strips(grid.shape):
                window = (rows.start, rows.stop), (0, grid.columns)
                file.write(region[rows].astype(np.uint8), 1, window=window)
        with memory.open() as file:
            band = rasterio.band(file, 1)
            rings = (outline["coordinates"] for outline, _value in shapes(band, mask=band))
            found = [
                shapely.polygons(shell, list(map(shapely.linearrings, holes)) or None)
                for shell, *holes in rings
            ]
    return sorted(found, key=lambda patch: -patch.area)
