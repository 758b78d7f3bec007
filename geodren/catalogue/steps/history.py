"""The water table through time."""

from geodren._language import N_
from geodren.catalogue.palettes import (
    FALL_TO_RISE,
)
from geodren.catalogue.schema import (
    Entries,
    Field,
    MapRecipe,
    Raster,
    share,
)
from geodren.catalogue.styles import Classes

# fmt: off
_FIELDS = (
    share("time_above_target", N_("Share of time above the target")),
    Field("sew30_cm_days", N_("SEW30, mean of a year"), "cm days", decimals=0),
)

_MORE_FIELDS = {
    "parcels": ("time_above_target",),
    "observation_wells": ("time_above_target", "sew30_cm_days"),
}

_RASTERS = (
    Raster("level_change", N_("Rise of the water table"), "m",
           Classes((-1, -0.5, -0.1, 0.1, 0.5, 1), FALL_TO_RISE)),
)

_MAPS = (
    MapRecipe("level_change", N_("Level change"), "level_change", ("parcels", "waterways")),
)

_SHORT_NAMES = {
    "time_above_target": "time_above", "sew30_cm_days": "sew30",
}
# fmt: on

ENTRIES = Entries(
    order=40,
    heading=N_("Groundwater and drain spacing"),
    fields=_FIELDS,
    more_fields=_MORE_FIELDS,
    rasters=_RASTERS,
    maps=_MAPS,
    short_names=_SHORT_NAMES,
)
