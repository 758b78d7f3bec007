"""A module for each step of the plan, whose `ENTRIES` are found here by being in this folder."""

import pkgutil
from importlib import import_module

from geodren.catalogue.schema import Entries

_MODULES = [import_module(f"{__name__}.{each.name}") for each in pkgutil.iter_modules(__path__)]
ALL_ENTRIES: list[Entries] = sorted((each.ENTRIES for each in _MODULES), key=lambda e: e.order)
