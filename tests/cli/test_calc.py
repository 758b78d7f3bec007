import doctest
import json
import subprocess
import sys

import numpy as np
import pytest
from districts import run

from geodren import formulas
from geodren.cli.calc.manual import as_words
from geodren.cli.calc.methods import all_methods

ILRI = "--conductivity-m-day 0.8 --head-m 0.6 --thickness-m 5 --drain-radius-m 0.1"


def calc(line):
    return run("calc", *line.split())


@pytest.mark.parametrize(
    "rate",
    [
        "--recharge-m-day 0.002",
        "--recharge-mm-day=2",
        "--recharge 2mm/day",
        "--recharge-m-day .2cm/d",
    ],
)
def test_any_unit_gives_the_published_spacing(rate):
    found = json.loads(calc(f"hooghoudt {ILRI} {rate} --json").stdout)
    assert found == {"hooghoudt_spacing_m": pytest.approx(85.9325, 1e-5)}


def test_several_values_come_from_the_line_or_a_file(tmp_path):
    (tmp_path / "rates.txt").write_text("10\n0\n")
    line = "donnan --conductivity-m-day 1 --head-m 1 --thickness-m 1.5 --recharge-mm-day"
    assert calc(f"{line} 10 0").stdout.split() == ["donnan_spacing_m", "40", "-"]
    result = run("calc", *line.split(), f"@{tmp_path / 'rates.txt'}", "--json")
    assert json.loads(result.stdout) == {"donnan_spacing_m": [40, None]}


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("hoogoudt", "hooghoudt-spacing"),
        (f"hooghoudt {ILRI}", "also needs: --recharge-m-day"),
        (f"hooghoudt {ILRI} --recharge 2", "unit of '2' is missing"),
        (f"hooghoudt {ILRI} --recharge-m-day 2m", "unit of '2m' is missing or wrong"),
        (f"hooghoudt {ILRI} --recharge-m-day 0,002", "decimal point"),
        (f"hooghoudt {ILRI} --recharge-m-day", "number of values"),
        (f"hooghoudt {ILRI} --recharge-m-day -1", "no solution"),
        (f"hooghoudt {ILRI} --rechage-m-day 1", "Did you mean --recharge-m-day"),
        (f"hooghoudt {ILRI} --head-cm 1", "given twice"),
        (f"hooghoudt {ILRI} --recharge-m-day 1 --equivalent-depth x", "series, moody"),
        (f"hooghoudt {ILRI} --recharge-m-day @nowhere", "cannot be read"),
        (
            f"hooghoudt {ILRI} --recharge-m-day 1 2 --conductivity-above-m-day 1 2 3",
            "numbers of values",
        ),
        ("hooghoudt --language es", "necesita"),
    ],
)
def test_a_mistake_is_named(line, words):
    result = calc(line)
    assert result.exit_code == 2 and words in result.stderr


@pytest.mark.quick
def test_help_lists_every_formula_under_its_subject():
    text = calc("--help").stdout
    assert len({method.name for method in all_methods()}) == len(formulas.__all__)
    assert all(f"\n  {method.name} " in text and method.subject in text for method in all_methods())


@pytest.mark.parametrize("method", all_methods(), ids=lambda method: method.name)
def test_the_command_repeats_each_formulas_example(method):
    calls = []

    def spy(**arguments):
        calls.append((arguments, method.function(**arguments)))
        return calls[-1][1]

    names = {**vars(sys.modules[method.function.__module__]), method.function.__name__: spy}
    for example in doctest.DocTestParser().get_examples(method.function.__doc__):
        exec(example.source, names)
    arguments, expected = calls[0]
    words = as_words({name: np.asarray(value).tolist() for name, value in arguments.items()})
    found = json.loads(run("calc", method.name, *words, "--json").stdout)
    for value, wanted in zip(
        found.values(), expected if len(found) > 1 else [expected], strict=True
    ):
        wanted = np.where(np.isfinite(wanted), wanted, np.nan)
        np.testing.assert_allclose(np.ravel(np.array(value, float)), np.ravel(wanted), atol=1e-12)
    assert f"geodren calc {method.name}" in calc(f"{method.name} --help").stdout


def test_a_closed_form_loads_no_heavy_library():
    code = "import sys, geodren.cli.calc; sys.exit(len({'scipy', 'pandas'} & set(sys.modules)))"
    assert subprocess.call([sys.executable, "-c", code]) == 0
