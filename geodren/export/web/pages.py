"""What the HTML pages share."""

import base64
from pathlib import Path
from typing import Any

from jinja2 import Environment, PackageLoader, StrictUndefined

from geodren._language import _
from geodren.planning.results import Results


def write_page(template: str, results: Results, folder: Path, **values: Any) -> None:
    """Fill in a template. Users' text is escaped, and never itself read as a template."""
    loader = PackageLoader("geodren.export.web", "templates")
    environment = Environment(loader=loader, autoescape=True, undefined=StrictUndefined)
    environment.policies["json.dumps_kwargs"] = {"separators": (",", ":"), "allow_nan": False}
    page = environment.get_template(template).render(_=_, summary=results.summary, **values)
    (folder / template).write_text(page, encoding="utf-8")


def png_address(image: bytes) -> str:
    return "data:image/png;base64," + base64.b64encode(image).decode()
