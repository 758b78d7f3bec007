"""Describe what geodren offers to programs, to scripts and to district files."""

import dataclasses
import inspect
import math
import re
from enum import Enum, EnumType
from pathlib import PurePath
from typing import Annotated, Literal, get_args, get_origin, get_type_hints

from pydantic import BaseModel
from pydantic.fields import FieldInfo
from typer.main import get_command
from typer.testing import CliRunner

import geodren
from geodren import formulas
from geodren.catalogue.fields import FIELDS
from geodren.catalogue.inputs import INPUTS
from geodren.catalogue.outputs import LAYERS, MAPS, RASTERS, TABLES
from geodren.catalogue.short_names import SHORT_NAMES
from geodren.cli.commands import app
from geodren.inputs.settings import Settings

from .comparison import CHOICES, HIGH, LOW, POSITIONAL, REQUIRED, UNPACKED


def _filled(entries):
    return {key: value for key, value in entries.items() if value not in ([], {}, "")}


def _literal(value):
    """Return a default as JSON. A sequence becomes text, since its order and length matter."""
    if isinstance(value, Enum):
        return value.value
    if isinstance(value, PurePath):
        return value.as_posix()
    if isinstance(value, float) and not math.isfinite(value):
        return str(value)
    if isinstance(value, list | tuple):
        return str(list(value))
    return value if isinstance(value, str | int | float | None) else repr(value)


def _parts(annotation):
    """Yield an annotation and all that is nested in it, constraints included."""
    yield annotation
    for part in annotation.metadata if isinstance(annotation, FieldInfo) else get_args(annotation):
        yield from _parts(part)


def _choices(annotation):
    choices = []
    for part in _parts(annotation):
        if get_origin(part) is Literal:
            choices += get_args(part)
        elif isinstance(part, EnumType):
            choices += [member.value for member in part]
    return choices


# Python


def python():
    return {
        module.__name__: {name: public_name(getattr(module, name)) for name in module.__all__}
        for module in (geodren, formulas)
    }


def public_name(value):
    if inspect.isclass(value):
        return _class(value)
    return _function(value) if callable(value) else {}


def _function(function):
    signature = inspect.signature(function, eval_str=True)
    arguments = [each for each in signature.parameters.values() if each.name != "self"]
    named = [each for each in arguments if each.kind not in (each.VAR_POSITIONAL, each.VAR_KEYWORD)]
    result = signature.return_annotation
    return _filled(
        {
            POSITIONAL: [each.name for each in named if each.kind != each.KEYWORD_ONLY],
            "by name": [each.name for each in named if each.kind != each.POSITIONAL_ONLY],
            "any number": [each.kind.name for each in arguments if each not in named],
            REQUIRED: [each.name for each in named if each.default is each.empty],
            "defaults": {e.name: _literal(e.default) for e in named if e.default is not e.empty},
            "choices": _filled({each.name: _choices(each.annotation) for each in named}),
            "result": _members(result) if _is_record(result) else {},
        }
    )


def _is_record(kind):
    return inspect.isclass(kind) and (hasattr(kind, "_fields") or dataclasses.is_dataclass(kind))


def _class(kind):
    if issubclass(kind, BaseException):
        return {"caught as": [base.__name__ for base in kind.__mro__[1:-1]]}
    # Only records are built by users. Plan and Surface come from functions.
    return _members(kind) | ({"built with": _function(kind)} if _is_record(kind) else {})


def _members(kind):
    fields = list(getattr(kind, "_fields", ()))
    members = {name: each for name, each in inspect.getmembers(kind) if name[0] != "_"}
    methods = {
        name: _function(each)
        for name, each in members.items()
        if inspect.isfunction(each) or inspect.ismethod(each)
    }
    names = {*members, *get_type_hints(kind)} - {*methods, *fields, *dir(tuple)}
    attributes = sorted(name for name in names if name[0] != "_")
    return _filled({UNPACKED: fields, "attributes": attributes, "methods": methods})


# The command line


def commands():
    return {"geodren": command(get_command(app)), "geodren calc": _calc()}


def command(given):
    by_name, hints = {}, get_type_hints(given.callback)
    for each in given.params:
        default = each.default if isinstance(each.default, str | int | float | PurePath) else None
        by_name[max(each.opts, key=len)] = _filled(
            {
                "also": sorted([*each.opts, *each.secondary_opts], key=len)[:-1],
                "takes a value": not getattr(each, "is_flag", False),
                "default": _literal(default),
                CHOICES: _choices(hints.get(each.name)),
            }
        )
    subcommands = getattr(given, "commands", {})
    return _filled(
        {
            POSITIONAL: [each.name for each in given.params if each.param_type_name == "argument"],
            REQUIRED: [max(each.opts, key=len) for each in given.params if each.required],
            "takes": by_name,
            "commands": {name: command(each) for name, each in subcommands.items()},
        }
    )


def _calc():
    """Read the methods from the help, since `calc` parses its own options."""

    def page(*words):
        return CliRunner().invoke(app, ["calc", *words, "--help"]).output

    methods = {}
    for name in re.findall(r"^  ([a-z][a-z0-9-]*)(?:  +\S|$)", page(), re.M):
        text = page(name)
        options = dict(re.findall(r"^  (--[\w-]+)(.*(?:\n {4,}.*)*)", text, re.M))
        notes = {
            flag: "".join(re.findall(r"\[([^[]*)\]$", " ".join(words.split())))
            for flag, words in options.items()
        }
        short = re.sub("-(spacing|drawdown)$", "", name)
        methods[name] = _filled(
            {
                "also": [short] if short != name and page(short) == text else [],
                "flags": list(options),
                REQUIRED: [flag for flag, note in notes.items() if "required" in note],
                "defaults": {
                    flag: note.split("default: ")[1]
                    for flag, note in notes.items()
                    if "default: " in note
                },
                "choices": {
                    flag: note.split(";")[0].split("|")
                    for flag, note in notes.items()
                    if "|" in note
                },
            }
        )
    return methods


# The district file


def district_file():
    return table(Settings)


def table(model):
    fields = {field.alias or name: field for name, field in model.model_fields.items()}
    keys = {name: _key(name, field) for name, field in fields.items()}
    return _filled({REQUIRED: [name for name in fields if fields[name].is_required()]}) | keys


def _key(name, field):
    parts = list(_parts(Annotated[field.annotation, field]))
    if models := [part for part in parts if inspect.isclass(part) and issubclass(part, BaseModel)]:
        keys = table(models[0])
        # Every entry of `columns` has the same keys, so they are written once.
        if name == "columns" and keys:
            return {"fields": list(keys), "each": keys[min(keys)]}
        return keys
    kinds = {
        get_origin(part) or part for part in parts if isinstance(get_origin(part) or part, type)
    }
    found = {CHOICES: _choices(field.annotation)}
    found["types"] = sorted(
        {kind.__name__ for kind in kinds & {bool, int, float, str, list, dict}}
        | ({"int"} if float in kinds else set())
        | {type(choice).__name__ for choice in found[CHOICES]}
    )
    for key, names in ((LOW, ("ge", "gt")), (HIGH, ("le", "lt"))):
        bounds = [getattr(part, name, None) for part in parts for name in names]
        if finite := [bound for bound in bounds if bound is not None and math.isfinite(bound)]:
            found[key] = finite[0]
    found = _filled(found)
    if not field.is_required():
        found["default"] = _literal(field.get_default(call_default_factory=True))
    return found


# The catalogue, which also has what the small district does not bring out


def catalogue():
    return {
        "fields": {name: _field(FIELDS[name]) for name in sorted(FIELDS)},
        "shapefile names": dict(sorted(SHORT_NAMES.items())),
        "inputs": {name: _layer(each) for name, each in INPUTS.items()},
        "layers": {name: _layer(each) for name, each in LAYERS.items()},
        "tables": {name: list(each.fields) for name, each in TABLES.items()},
        "rasters": {name: each.unit for name, each in RASTERS.items()},
        "maps": [each.name for each in MAPS],
    }


def _layer(layer):
    return {"shape": layer.shape, "fields": list(layer.fields)}


def _field(field):
    bounds = {LOW: field.low, HIGH: field.high}
    return _filled(
        {
            "kind": field.kind,
            "unit": field.unit,
            "default": "" if field.default is None else field.default,
            **{key: bound for key, bound in bounds.items() if math.isfinite(bound)},
            "codes": [*field.codes, *field.output_codes],
            "also read as": f"{field.aliases} {field.fallbacks}".split(),
        }
    )


PARTS = {part.__name__: part for part in (python, commands, district_file, catalogue)}
