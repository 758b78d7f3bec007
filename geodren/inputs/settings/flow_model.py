"""The table about the groundwater flow model."""

from typing import Annotated

from pydantic import Field

from geodren.inputs.settings.base import Section


class FlowModelSettings(Section):
    enabled: bool | None = None
    """By default it runs wherever its inputs are known."""
    cell_size_m: Annotated[float, Field(ge=2, le=5000)] | None = None
