"""The limits on new wells, with their defaults filled in."""

from dataclasses import dataclass

from geodren._language import _
from geodren.catalogue.fields import FIELDS
from geodren.inputs.layers.pumping.aquifer import UniformAquifer
from geodren.inputs.settings.pumping import WellDesign
from geodren.remarks import Remarks

_DEEPEST = 2 / 3  # of an unconfined aquifer; by Dupuit a well then gives 89 % of all it can


@dataclass(frozen=True)
class Limits:
    rate_m3_day: float
    drawdown_m: float
    radius_m: float
    bank_strip_m: float
    time_limit_s: float

    @classmethod
    def of(cls, given: WellDesign, aquifer: UniformAquifer, remarks: Remarks) -> "Limits":
        radius, drawdown = given.radius_m, given.max_drawdown_m
        if radius is None:
            radius = float(FIELDS["radius_m"].default or 0)
            remarks.assume(_("Proposed wells have a radius of {radius} m.", radius=radius))
        if aquifer.thickness_m and drawdown > _DEEPEST * aquifer.thickness_m:
            drawdown = _DEEPEST * aquifer.thickness_m
            remarks.assume(
                _(
                    "Wells are drawn down {drawdown:.3g} m at most, two thirds of the aquifer's "
                    "thickness, which is less than max_drawdown_m.",
                    drawdown=drawdown,
                )
            )
        return cls(given.max_rate_m3_day, drawdown, radius, given.bank_strip_m, given.time_limit_s)
