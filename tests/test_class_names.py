"""A class's name says which class it is, wherever it is met."""

import ast
from collections import defaultdict
from pathlib import Path

import pytest

import geodren

PACKAGE = Path(geodren.__file__).parent


@pytest.mark.quick
def test_no_two_classes_share_a_name():
    homes = defaultdict(list)
    for path in sorted(PACKAGE.rglob("*.py")):
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            if isinstance(node, ast.ClassDef):
                homes[node.name].append(path.relative_to(PACKAGE).as_posix())
    assert "Plan" in homes
    assert {name: paths for name, paths in homes.items() if len(paths) > 1} == {}
