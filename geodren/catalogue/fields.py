"""Every field that geodren reads or writes, gathered from the steps."""

from geodren.catalogue.schema import Field, names
from geodren.catalogue.steps import ALL_ENTRIES, land, recharge, spacing

__all__ = ["DESIGN_FIELDS", "FIELDS", "SOIL_FIELDS", "Field"]

FIELDS = {field.name: field for each in ALL_ENTRIES for field in each.fields}
SOIL_FIELDS = names(land.SOILS)
DESIGN_FIELDS = names(spacing.DESIGN, recharge.DESIGN)
