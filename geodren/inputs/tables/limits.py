"""Sizes above any real district's, at which reading stops before memory runs out."""

from geodren._errors import InputError
from geodren._language import N_, _

LIMITS = {
    "bytes": (1_000_000_000, N_("bytes, once unzipped")),
    "files": (20_000, N_("files")),
    "rows": (3_000_000, N_("rows or features")),
    "cells": (30_000_000, N_("cells, counting the empty ones among them")),
    "vertices": (30_000_000, N_("vertices")),
    "pixels": (4_000_000_000, N_("raster cells")),
}


def check_limit(what: str, count: int, file: str) -> None:
    most, label = LIMITS[what]
    if count > most:
        raise InputError(
            _(
                "{file} has {count:,} {what}, and the limit is {most:,}. Cut it to the district, "
                "or thin it.",
                file=file,
                count=count,
                what=_(label),
                most=most,
            )
        )
