"""Files made from the catalogue and the source stay current, and the public names stay put."""

import re
import string
from pathlib import Path

import pyogrio
import pytest
from babel.messages.extract import extract_from_dir
from babel.messages.pofile import read_po

import geodren
from geodren.catalogue.fields import FIELDS, TOTALS
from geodren.catalogue.inputs import INPUTS
from geodren.catalogue.steps import ALL_ENTRIES
from layers.build import text_files

pytestmark = pytest.mark.quick

ROOT = Path(__file__).parents[2]


def test_styles_templates_and_field_reference_are_current():
    """Run `python -m layers.build` after a change to the catalogue."""
    for path, content in text_files().items():
        assert (ROOT / path).read_text("utf-8") == content, path
    for name, layer in ((name, layer) for name, layer in INPUTS.items() if layer.shape):
        found = pyogrio.read_info(ROOT / "layers/templates/inputs.gpkg", layer=name)
        assert list(found["fields"]) == [field for field in layer.fields if field not in ("x", "y")]


def test_no_two_fields_share_a_name():
    assert len(FIELDS) == sum(len(each.fields) for each in ALL_ENTRIES)


def test_each_total_is_listed_once_and_key_totals_are_among_them():
    names = [each.name for group in TOTALS.values() for each in group]
    assert len(names) == len(set(names))
    assert {name for each in ALL_ENTRIES for name in each.key_totals} <= set(names)


def test_every_message_has_its_spanish_with_the_same_blanks():
    messages = extract_from_dir(
        ROOT / "geodren",
        [("**.py", "python"), ("**.html", "jinja2")],
        keywords={"_": None, "N_": None},
        directory_filter=lambda path: True,  # by default it skips the private packages
    )
    with (ROOT / "geodren/locale/es.po").open("rb") as file:
        spanish = {entry.id: entry.string for entry in read_po(file) if entry.id and entry.string}

    def blanks(text):
        return {field[1:3] for field in string.Formatter().parse(text) if field[1]}

    assert set(spanish) == {message[2] for message in messages}
    assert [text for text in spanish if blanks(text) != blanks(spanish[text])] == []


@pytest.mark.parametrize(("module", "page"), [(geodren, "python"), (geodren.formulas, "formulas")])
def test_every_public_name_is_documented(module, page):
    manual = (ROOT / f"docs/{page}.md").read_text("utf-8")
    for name in module.__all__:
        assert getattr(module, name) and name in manual


def test_the_docs_link_to_files_that_exist():
    pages = [*ROOT.glob("*.md"), *ROOT.glob("[a-z]*/*.md")]
    links = [
        (p, link) for p in pages for link in re.findall(r"\]\(([^)#:]+)[)#]", p.read_text("utf-8"))
    ]
    assert links and [link for page, link in links if not (page.parent / link).exists()] == []
