"""Choose the coordinate system that a plan is computed in."""

from collections.abc import Iterable

from pyproj import CRS, Proj
from pyproj.exceptions import CRSError

from geodren._errors import InputError
from geodren._language import _
from geodren.remarks import Remarks

_MOST_DISTORTION = 0.01


def parse_crs(text: str, key: str) -> CRS:
    try:
        return CRS.from_user_input(text)
    except CRSError:
        raise InputError(
            _(
                "{key} = '{text}' is not a known CRS. Write its code, such as 'EPSG:32612'.",
                key=key,
                text=text,
            )
        ) from None


def is_metric(crs: CRS) -> bool:
    return crs.is_projected and crs.axis_info[0].unit_conversion_factor == 1


def choose_crs(
    stated: str | None,
    candidates: Iterable[CRS | None],
    centre: tuple[float, float],
    remarks: Remarks,
) -> CRS:
    """Return the stated CRS, else the first candidate true to scale, else the local UTM zone."""
    if stated:
        crs = parse_crs(stated, "crs").to_2d()
        if not _is_true_to_scale(crs, centre):
            raise InputError(
                _(
                    "crs = '{text}' does not measure true metres in this district. Remove the key, "
                    "or give the local UTM zone, {zone}.",
                    text=stated,
                    zone=_utm(centre).to_string(),
                )
            )
        return crs
    usable = (crs.to_2d() for crs in candidates if crs and _is_true_to_scale(crs, centre))
    crs = next(usable, None) or _utm(centre)
    crs = CRS.from_epsg(code) if (code := crs.to_epsg()) else crs
    remarks.assume(_("The plan is computed in {crs}.", crs=crs.name))
    return crs


def _is_true_to_scale(crs: CRS, centre: tuple[float, float]) -> bool:
    """Web Mercator is in metres too, but doubles areas at 45° of latitude."""
    if not is_metric(crs):
        return False
    factors = Proj(crs).get_factors(*centre)
    scales = (factors.meridional_scale, factors.parallel_scale)
    return all(abs(scale - 1) <= _MOST_DISTORTION for scale in scales)


def _utm(centre: tuple[float, float]) -> CRS:
    longitude, latitude = centre
    return CRS.from_epsg((32601 if latitude >= 0 else 32701) + int((longitude + 180) % 360 // 6))
