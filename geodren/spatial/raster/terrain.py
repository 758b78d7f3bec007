"""Ground elevation, as it is and smoothed, at any point."""

from dataclasses import dataclass
from functools import cached_property

from geodren.spatial.raster.grid import Array, Grid

# Groundwater follows the lie of the land but not every bump; the wells decide at which scale.
SMOOTHING_M = (50, 200, 800)


@dataclass(frozen=True, eq=False)
class Terrain:
    grid: Grid
    elevation_m: Array

    def at(self, xy: Array) -> Array:
        return self.grid.sample(self.elevation_m, xy)

    def covariates(self, xy: Array) -> dict[str, Array]:
        """Return the drifts that the terrain offers at the points, by name."""
        smoothed = {name: grid.sample(values, xy) for name, (grid, values) in self._smooth.items()}
        return {"terrain": self.at(xy), **smoothed}

    @cached_property
    def _smooth(self) -> dict[str, tuple[Grid, Array]]:
        return {
            f"terrain_{sigma}m": self.grid.smooth(self.elevation_m, sigma)
            for sigma in SMOOTHING_M
            if sigma >= self.grid.cell_m
        }
