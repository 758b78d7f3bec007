"""Every reference case passes, or is left out with its reason. docs/examples.md lists those."""

import numpy as np
import pytest
from cases import ABSOLUTE, FILES, LEFT_OUT, RUNNERS, read, reason_left_out
from published_examples import PAGE

CASES = [
    pytest.param(file, case, id=f"{file}:{case['method']}:{case['id']}")
    for file in FILES
    for case in read(file)
    if not reason_left_out(file, case)
]


@pytest.mark.parametrize(("file", "case"), CASES)
def test_case(file, case):
    found = RUNNERS[file][case["method"]](case["inputs"])
    for name, expected in case["expected"].items():
        if isinstance(expected, str):
            assert found[name] == expected
        else:
            assert np.shape(found[name]) == np.shape(expected), name
            slack = ABSOLUTE[file].get(name, 1e-9)
            np.testing.assert_allclose(found[name], expected, case["rel_tol"], slack, err_msg=name)


@pytest.mark.parametrize("file", FILES)
def test_what_is_left_out_exists(file):
    assert set(LEFT_OUT[file]) <= {case[key] for case in read(file) for key in ("id", "method")}


def test_the_page_of_examples_lists_all_that_is_left_out():
    """Run `python tests/published_examples.py` after a change."""
    page = PAGE.read_text("utf-8").split("## Cases left out")[1]
    assert page.count("| `") == sum(map(len, LEFT_OUT.values()))
    assert all(
        f"`{name}` | {why}" in page for file in FILES for name, why in LEFT_OUT[file].items()
    )
