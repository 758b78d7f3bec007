"""The tables about pumped wells and their aquifer."""

from typing import Annotated, Literal

from pydantic import Field

from geodren.inputs.settings.base import (
    File,
    LayerSettings,
    Positive,
    Section,
    layer_section,
    or_table,
)

_OR_PATH = or_table("path")
_Schedule = layer_section("pumping_wells.schedule")
_River = layer_section("aquifer.river")
_Barrier = layer_section("aquifer.barrier")
_Zones = layer_section("aquifer.zones")
_Excluded = layer_section("well_design.excluded")


class PumpingWells(LayerSettings):
    schedule: Annotated[_Schedule, _OR_PATH] | None = None  # type: ignore[valid-type]
    running_when_read: bool | None = None


class AquiferRasters(Section):
    transmissivity_m2_day: File | None = None
    resistance_days: File | None = None
    storativity: File | None = None


class Aquifer(Section):
    transmissivity_m2_day: Positive | None = None
    storativity: Annotated[float, Field(gt=0, le=1)] | None = None
    resistance_days: Positive | None = None
    thickness_m: Positive | None = None
    pumping_days: Positive | None = None
    radius_of_influence_m: Positive | None = None
    river: Annotated[_River, _OR_PATH] | None = None  # type: ignore[valid-type]
    barrier: Annotated[_Barrier, _OR_PATH] | None = None  # type: ignore[valid-type]
    zones: Annotated[_Zones, _OR_PATH] | None = None  # type: ignore[valid-type]
    rasters: AquiferRasters = AquiferRasters()


class WellDesign(Section):
    max_rate_m3_day: Annotated[float, Field(ge=1, le=1e6)]
    max_drawdown_m: Annotated[float, Field(ge=0.01, le=1000)]
    radius_m: Annotated[float, Field(ge=0.01, le=20)] | None = None
    excluded: Annotated[_Excluded, _OR_PATH] | None = None  # type: ignore[valid-type]
    bank_strip_m: Annotated[float, Field(ge=0, le=10_000)] = 100.0
    propose_wells: bool = True
    time_limit_s: Positive = 120.0
    pattern: Literal["triangular", "square", "lines", "short_pumping", "relief", "interceptor"] = (
        "triangular"
    )
    between_lines_m: Positive | None = None


_PumpingWells = layer_section("pumping_wells", PumpingWells)


class PumpingTables(Section):
    pumping_wells: _PumpingWells | None = None  # type: ignore[valid-type]
    aquifer: Aquifer = Aquifer()
    well_design: WellDesign | None = None

    @property
    def proposes_wells(self) -> bool:
        return bool(self.well_design and self.well_design.propose_wells)

    @property
    def superposes(self) -> bool:
        """Whether there are wells, existing or proposed, whose drawdown is wanted."""
        return bool(self.pumping_wells) or self.proposes_wells
