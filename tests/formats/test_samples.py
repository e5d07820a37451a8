"""The shared samples behave as their README says."""

from dataclasses import replace

import pytest

from exactobs.errors import InputError
from exactobs.formats import Options, build, load


@pytest.mark.parametrize(
    "name",
    ["script.m", "spacing.m", "paper.tex", "pasted.toml", "excel/problem.toml", "parameters.toml"],
)
def test_awkward_files(shared, name):
    problem = load(shared / "inputs" / name)
    assert (problem.A.text(), problem.C.text()) == ([["1/2", "2"], ["0", "3"]], [["0", "1"]])
    assert list(problem.sensors) == ["1"]


def test_use(shared):
    assert load(shared / "inputs/script.m", Options(use={"L": "F"})).L.text() == [["1", "0"]]


def test_printed_doubles(shared):
    path = shared / "inputs/savetxt/problem.toml"
    meant = [["1/10", "1/5"], ["3/10", "1/5"]]
    assert load(path).A.text() != meant
    assert "--floats shortest" in load(path).notes[0]
    assert load(path, Options(floats="shortest")).A.text() == meant


@pytest.mark.parametrize(
    ("name", "cause"),
    [
        ("loop.m", "line 3: A is changed"),
        ("ragged.toml", "A: row 2 has 1 entry"),
        ("column.toml", "C: is 2 x 1 and needs 2 columns; was its transpose meant"),
        ("typo.toml", "unknown key 'sensor'; was 'sensors' meant"),
        ("huge.toml", "exponent .* is past the limit"),
    ],
)
def test_refused_files(shared, name, cause):
    with pytest.raises(InputError, match=cause):
        load(shared / "inputs" / name)


def test_every_case_loads_and_loads_again(shared):
    problems = [load(path) for path in shared.glob("cases/*/*.json")]
    assert problems
    for problem in problems:
        assert build(problem.data()) == replace(problem, expect={}, notes=())


def test_the_examples_are_the_papers_cases(shared):
    for path in shared.glob("cases/dfo/*.json"):
        case, example = load(path), load(path.stem)
        assert replace(case, expect={}) == replace(example, expect={})
        assert example.expect.items() <= case.expect.items()
