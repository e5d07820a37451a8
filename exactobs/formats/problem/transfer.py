"""The key `tf`, in any of its forms, to the keys that it stands for."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping
from typing import Any

from ...errors import InputError
from ...exact import Number
from ...messages import described, table_of, within
from ..limits import check_depth
from ..readers.matlab.lexer import statements
from ..readers.matlab.models import MAKERS, ModelEvaluator, parsable
from ..readers.matlab.parser import parse
from ..readers.objects import is_sequence
from ..readers.scalars import instance, scalar
from ..readers.statespace import is_system, is_transfer_function
from ..readers.transfer import typed
from ..readers.transfer.objects import library_transfer, sympy_quotient
from ..readers.transfer.quotients import Arithmetic, Quotient
from ..readers.transfer.realizing import Transfer, check_shape, form_name, realized
from ..reading import Reading
from .matrices import read_matrix

_REPLACED = ("A", "B", "C", "D", "sensors", "system")
_CALL = re.compile(rf"(?:{'|'.join(MAKERS)})\s*\(")


def with_transfer_function(data: dict[str, Any], reading: Reading) -> dict[str, Any]:
    """The keys, with A, B, C, D and the time domain in place of `tf`."""
    for key in _REPLACED:
        if key in data:
            raise InputError(f"give tf or {key}, not both")
    with reading.at("tf"):
        G = read_transfer(data["tf"], reading)
        time = _time(G, data, reading)
        matrices = realized(G, Arithmetic(reading, by_hand=True))
    if matrices["D"].is_zero():
        del matrices["D"]
    size = "tf" if G.shape == (1, 1) else f"tf ({G.shape[0]} x {G.shape[1]})"
    reading.note(
        f"{size} was realized in {form_name(G, first_row=False)}, with nothing cancelled;"
        " observability is that of this realization."
    )
    return {**data, **matrices, "time": time}


def _time(G: Transfer, data: Mapping[str, Any], reading: Reading) -> Any:
    if G.time is not None and data.get("time", G.time) != G.time:
        letter = "s" if G.time == "continuous" else "z"
        raise InputError(
            f"it is in {letter}, so in {G.time} time, but time is {described(data['time'])}"
        )
    if G.time is not None or "time" in data:
        return data.get("time", G.time)
    if is_transfer_function(data["tf"]):
        raise InputError('dt is None; say time="discrete" or time="continuous"')
    reading.note("The coefficients were taken as those of powers of s; --time discrete means z.")
    return "continuous"


def read_transfer(value: Any, reading: Reading) -> Transfer:
    if is_transfer_function(value):
        return library_transfer(value, reading)
    if is_system(value):
        raise InputError(f"expected a transfer function, found {described(value)}")
    if isinstance(value, str) and _CALL.match(text := typed.normalized(value)):
        return _called(text, reading)
    value = _unpacked(value, 0)
    variable = _variable(list(_leaves(value)), reading)
    if variable is None and isinstance(value, str):
        value = typed.coefficient_lists(value)
        if value is None:
            raise InputError("it has neither s nor z; a constant gain has no state")
    if isinstance(value, Mapping) or (variable is None and _is_pair(value)):
        return Transfer(_from_coefficients(value, reading))
    if not isinstance(value, list) or not all(isinstance(row, list) for row in value):
        value = [value if isinstance(value, list) else [value]]
    check_shape(value)
    rows: list[list[Quotient]] = [[] for _ in value]
    for i, row in enumerate(value):
        for j, entry in enumerate(row):
            if len(value) == len(row) == 1:
                rows[i].append(_entry(entry, variable, reading))
            else:
                with within(f"row {i + 1}, column {j + 1}"):
                    rows[i].append(_entry(entry, variable, reading))
    return Transfer(rows, variable and typed.TIME_OF[variable])


def _called(text: str, reading: Reading) -> Transfer:
    """Such as tf([1 1], [1 3 2]) or zpk(-1, [-2 -3], 5), as MATLAB reads it."""
    first, *others = statements(text, script=False)
    if others:
        raise InputError("expected one transfer function, found several")
    evaluator = ModelEvaluator(reading, lambda name: None, Arithmetic(reading, by_hand=False))
    return evaluator.model(parse(parsable(first), script=False))


def _unpacked(value: Any, depth: int) -> Any:
    """With lists for every kind of sequence, and for the brackets of a text."""
    check_depth(depth)
    if isinstance(value, str):
        return typed.nested(typed.normalized(value))
    if isinstance(value, Mapping):
        return {key: _unpacked(x, depth + 1) for key, x in table_of(value, ("num", "den")).items()}
    if instance(value, "sympy", "MatrixBase"):
        value = value.tolist()
    return [_unpacked(x, depth + 1) for x in value] if is_sequence(value) else value


def _leaves(value: Any) -> Iterator[Any]:
    if isinstance(value, list):
        for part in value:
            yield from _leaves(part)
    elif not isinstance(value, Mapping):
        yield value


def _letters(entry: Any, reading: Reading) -> set[str]:
    """Which of s and z it has."""
    if isinstance(entry, str):
        names = set(typed.names_in(entry))
    else:
        names = set(map(str, entry.free_symbols)) if instance(entry, "sympy", "Expr") else set()
    return names & typed.TIME_OF.keys() - reading.parameters.keys()


def _variable(entries: list[Any], reading: Reading) -> str | None:
    """Beside s, as in (s + z)/(s + p), z is a symbol."""
    found = [_letters(entry, reading) for entry in entries]
    if not any(found):
        for text in (entry for entry in entries if isinstance(entry, str)):
            typed.check_names(text, "s", reading)
        return None
    if not any("s" in letters for letters in found):
        return "z"
    if {"z"} in found:
        raise InputError("one entry is in s, and another in z")
    if {"s", "z"} in found:
        reading.note("In tf, s is the variable and z a symbol.")
    return "s"


def _entry(entry: Any, variable: str | None, reading: Reading) -> Quotient:
    if isinstance(entry, Mapping | list):
        if not isinstance(entry, Mapping) and not _is_pair(entry):
            raise InputError("expected a formula, or a numerator and a denominator")
        (first, *others), *rest = _from_coefficients(entry, reading)
        if others or rest:
            raise InputError("an entry is itself a matrix")
        return first
    if isinstance(entry, str) and variable is not None:
        return typed.typed_quotient(entry, variable, reading)
    if isinstance(entry, str) and (lists := typed.coefficient_lists(entry)):
        return _entry(lists, None, reading)
    if instance(entry, "sympy", "Expr"):
        for symbol in (x for x in entry.free_symbols if str(x) == variable):
            return sympy_quotient(entry, symbol, Arithmetic(reading, by_hand=True))
    return Quotient(scalar(entry, reading))


def _depth(value: Any) -> int:
    """How deep its lists are nested. A table counts as a pair of lists."""
    if isinstance(value, Mapping) or (isinstance(value, str) and "[" in value):
        return 2
    return 1 + max(map(_depth, value), default=0) if isinstance(value, list) else 0


def _is_pair(value: Any) -> bool:
    """Whether it is [numerator, denominator], of which the first may be a bare number."""
    return isinstance(value, list) and len(value) == 2 and _depth(value[0]) <= _depth(value[1]) == 1


def _from_coefficients(value: Any, reading: Reading) -> list[list[Quotient]]:
    """Each of `num` and `den` is a list of coefficients, or a matrix of such lists."""
    given = value if isinstance(value, Mapping) else dict(zip(("num", "den"), value))
    parts = []
    for key in ("num", "den"):
        if key not in given:
            raise InputError(f"{key} is missing")
        with within(key):
            if _depth(given[key]) == 2:
                raise InputError("expected a list of coefficients, or a matrix of such lists")
            rows = given[key] if _depth(given[key]) > 2 else [[given[key]]]
            if not all(isinstance(row, list) for row in rows):
                raise InputError("each row must be a list")
            check_shape(rows)
            parts.append([[_coefficients(x, reading) for x in row] for row in rows])
    tops, bottoms = parts
    if len(bottoms) == len(bottoms[0]) == 1:
        bottoms = [bottoms[0] * len(row) for row in tops]
    if list(map(len, tops)) != list(map(len, bottoms)):
        raise InputError("there must be a denominator for each numerator")
    arithmetic = Arithmetic(reading, by_hand=True)
    return [list(map(arithmetic.of, *pair)) for pair in zip(tops, bottoms)]


def _coefficients(value: Any, reading: Reading) -> list[Number]:
    if any(_letters(x, reading) for x in _leaves(value)):
        raise InputError("a coefficient has s or z in it; write the whole quotient as one text")
    M = read_matrix(value, reading)
    if M.nrows > 1:
        raise InputError("expected a list of coefficients")
    return [x for row in M.entries() for x in row]
