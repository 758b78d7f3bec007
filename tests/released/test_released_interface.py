"""Programs, scripts and district files written for a release keep working."""

import json
from typing import Annotated, Literal, NamedTuple

import pytest
import typer
from pydantic import Field, create_model
from typer.main import get_command

from . import RELEASES, interface, read
from .comparison import breaks
from .record import formatted


def test_the_first_release_is_found():
    assert "f3ee0af" in [release.name for release in RELEASES]


@pytest.mark.parametrize("part", interface.PARTS)
@pytest.mark.parametrize("release", RELEASES, ids=lambda release: release.name)
def test_nothing_released_has_gone_or_changed(release, part):
    found = breaks(read(release / f"{part}.json"), interface.PARTS[part]())
    assert not found, "\n".join(found)


def test_a_record_reads_back_as_it_was():
    record = {"a b": {"names": [f"long name-{n}" for n in range(40)], "unit": "m²"}, "c": None}
    assert json.loads(formatted(record)) == record


# The tests below show that the comparison fails when it should, and only then.


def assert_told(found, expected):
    assert expected in "\n".join(found) if expected else found == []


@pytest.mark.parametrize(
    ("changed", "expected"),
    [
        (lambda x, y, *, k=1, more=0: 0, None),
        (lambda x, y=0, z=0, k=1: 0, None),
        (lambda x, y: 0, "k is gone"),
        (lambda x, y, *, k=2: 0, "k: was 1, is 2"),
        (lambda x, y, *, k: 0, "k is now required"),
        (lambda x, y, *, more, k=1: 0, "more is now required"),
        (lambda y, x, *, k=1: 0, "in order"),
        (lambda x, *, y, k=1: 0, "in order"),
        (lambda x, /, y, *, k=1: 0, "x is gone"),
    ],
)
def test_changes_to_a_function(changed, expected):
    released = interface.public_name(lambda x, y, *, k=1: 0)
    assert_told(breaks(released, interface.public_name(changed)), expected)


@pytest.mark.parametrize("changed", ["head", "flow head", "head rate", "head flow more"])
def test_a_result_must_unpack_as_it_did(changed):
    def returning(names):
        def formula() -> NamedTuple("Result", [(name, float) for name in names.split()]): ...

        return interface.public_name(formula)

    assert_told(breaks(returning("head flow"), returning(changed)), "unpacks as")


def test_a_class_keeps_its_bases_and_members():
    def changes(*versions):
        return breaks(*(interface.public_name(type("Name", *version)) for version in versions))

    assert_told(changes(((ValueError,), {}), ((Exception,), {})), "ValueError is gone")
    both = {"parcels": property(), "write": lambda self: 0}
    assert_told(changes(((), both), ((), both | {"write": property()})), "methods is gone")
    assert_told(changes(((), both), ((), {"write": both["write"]})), "attributes is gone")


@pytest.mark.parametrize(
    ("option", "expected"),
    [
        (typer.Option("plan", "--output", "-o", "-O"), None),
        (typer.Option("plan", "--output", "-O"), "-o is gone"),
        (typer.Option("plan", "--folder", "-o"), "--output is gone"),
        (typer.Option("out", "--output", "-o"), "was 'plan', is 'out'"),
        (typer.Option(..., "--output", "-o"), "--output is now required"),
    ],
)
def test_changes_to_a_flag(option, expected):
    def described(option):
        app = typer.Typer(add_completion=False)

        @app.command()
        def plan(output: str = option): ...

        return interface.command(get_command(app))

    released = described(typer.Option("plan", "--output", "-o"))
    assert_told(breaks(released, described(option)), expected)


@pytest.mark.parametrize(
    ("changed", "expected"),
    [
        ({"more": (float, 0), "paper": (Literal["a4", "a3", "a2"], "a4")}, None),
        ({"depth": (Annotated[float, Field(ge=0)] | None, None)}, None),
        ({"depth": (Annotated[float, Field(ge=2)] | None, None)}, "at least 2"),
        ({"depth": (Annotated[float, Field(ge=1, le=9)] | None, None)}, "at most 9"),
        ({"depth": (Annotated[int, Field(ge=1)] | None, None)}, "float is gone"),
        ({"depth": (float | None, Field(None, alias="deep"))}, "depth is gone"),
        ({"paper": (Literal["a4"], "a4")}, "a3 is gone"),
        ({"paper": (Literal["a4", "a3"], "a3")}, "was 'a4', is 'a3'"),
        ({"more": (float, ...)}, "more is now required"),
    ],
)
def test_changes_to_the_district_file(changed, expected):
    keys = {
        "depth": (Annotated[float, Field(ge=1)] | None, None),
        "paper": (Literal["a4", "a3"], "a4"),
    }
    released, current = (
        interface.table(create_model("File", design=(create_model("Design", **each) | None, None)))
        for each in (keys, keys | changed)
    )
    assert_told(breaks(released, current), expected)
