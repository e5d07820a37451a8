"""Lists of claims, nodes, rows and poles, given as text or as Python values."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from ..claims import Request
from ..errors import InputError
from ..exact import parse_number
from ..exact.symbols.conditions import TRUE
from ..formats.problem.assumptions import check_satisfiable
from ..formats.problem.rates import rate_of
from ..formats.readers.poles import pole_list
from ..formats.reading import Reading
from ..messages import counted, hint, plain, quoted
from ..model import Problem, Row

if TYPE_CHECKING:
    from ..synthesis.plan import Pole

Names = str | Iterable[Any] | None


def words(value: Names) -> tuple[str, ...] | None:
    """Text is split at commas."""
    if value is None:
        return None
    if isinstance(value, str):
        return tuple(word.strip() for word in value.split(",") if word.strip())
    return tuple(map(str, value if isinstance(value, Iterable) else [value]))


def node_named(problem: Problem, name: str, place: str) -> str:
    if name not in problem.sensors:
        raise InputError(f"{place}: there is no node {quoted(name)}{hint(name, problem.sensors)}")
    return name


def leaders_of(problem: Problem, value: Names) -> tuple[str, ...] | None:
    names = (value,) if isinstance(value, str) and value in problem.sensors else words(value)
    if names == ():
        raise InputError("leaders: name at least one node")
    return names and tuple(node_named(problem, name, "leaders") for name in names)


def rows_of(problem: Problem, value: Names) -> tuple[Row, ...] | None:
    """From "1:1,1:2", from pairs (node, row), or from node -> rows. Rows count from 1."""
    if value is None:
        return None
    if isinstance(value, Mapping):
        value = [(node, k) for node, numbers in value.items() for k in words(numbers) or ()]
    elif not isinstance(value, Iterable) or isinstance(value, str):
        value = words(value) or ()
    rows = []
    for item in value:
        text = ":".join(map(str, item)) if isinstance(item, tuple | list) else str(item)
        if not (match := re.fullmatch(r"(.*?)\s*:\s*([0-9]{1,9})", text, re.DOTALL)):
            raise InputError(f"rows: expected NODE:ROW, as in 1:2, found {quoted(text)}")
        node, k = node_named(problem, match[1], "rows"), int(match[2])
        if not 1 <= k <= (count := problem.sensors[node].nrows):
            has = f"{counted(count, 'row')}, numbered from 1"
            raise InputError(f"rows: node {plain(node)} has no row {k}; it has {has}")
        rows.append((node, k - 1))
    if not rows:
        raise InputError("rows: name at least one row")
    return tuple(rows)


def poles_of(value: Any, problem: Problem | None = None) -> tuple[Pole, ...] | None:
    """A name that has a value in the problem has it in the poles too."""
    return None if value is None else pole_list(value, _reading_for(problem))


def with_symbols_of_poles(problem: Problem, poles: Any) -> Problem:
    """The problem with the sympy symbols of the poles, and with their assumptions."""
    reading = _reading_for(problem)
    pole_list(poles, reading)
    if not reading.symbols.originals:
        return problem
    stated = (x for x in reading.symbols.stated if x != TRUE and x not in problem.assume)
    symbols = {**reading.symbols.originals, **problem.sympy_symbols}
    problem = replace(problem, assume=(*problem.assume, *stated), sympy_symbols=symbols)
    check_satisfiable(problem)
    return problem


def _reading_for(problem: Problem | None) -> Reading:
    reading = Reading()
    given = problem.parameters if problem else {}
    reading.parameters = {name: parse_number(text) for name, text in given.items()}
    return reading


def seconds(value: Any) -> float:
    if isinstance(value, bool) or not isinstance(value, int | float) or not value >= 0:
        raise InputError(f"time limit: expected seconds from 0 up, found {plain(value)}")
    return float(value)


def count(value: Any, name: str, low: int, high: int) -> int:
    if isinstance(value, bool) or not hasattr(value, "__index__") or not low <= value <= high:
        raise InputError(
            f"{name}: expected an integer from {low} to {high:,}, found {plain(value)}"
        )
    return int(value)


def request_for(
    problem: Problem, claims: Names, leaders: Names, rows: Names, time_limit: float
) -> Request:
    asked = leaders_of(problem, leaders), rows_of(problem, rows)
    return Request(words(claims), *asked, seconds(time_limit), bounded=True)


def with_rate(problem: Problem, rate: Any) -> Problem:
    """What was expected of another rate is dropped."""
    if rate is None:
        return problem
    expect = {kind: x for kind, x in problem.expect.items() if kind != "rate" or not problem.rate}
    return replace(problem, rate=rate_of(rate, problem.discrete), expect=expect)
