"""The `expect` block, in the form that a claim's values have."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping
from typing import Any, get_args, get_origin

from ...errors import InputError
from ...exact import Matrix, Number, Poly
from ...exact.symbols.conditions import FALSE, TRUE, all_of
from ...messages import described, flag, hint, plain, quoted, table_of, within
from ...model import KINDS
from ...model.claim import NODE_NAME
from ...model.codec import is_number, unwrapped
from ..limits import check_depth
from ..readers.poles import pole_list
from ..readers.scalars import instance
from ..readers.statespace import is_transfer_function
from ..reading import Reading
from .assumptions import read_conditions, symbols_in
from .matrices import read_matrix
from .nodes import by_node, encodable, name_list, node_name
from .polynomials import is_formula_in_s, transfer_values, typed_polynomial


def read_expectations(value: object, reading: Reading) -> dict[str, dict[str, Any]]:
    aside = reading.aside()
    expect = {}
    for kind, entry in table_of(value).items():
        if kind not in KINDS:
            raise InputError(f"unknown claim {quoted(str(kind))}{hint(str(kind), KINDS)}")
        with within(kind):
            types = {"holds": bool, **KINDS[kind].value_types}
            if kind == "transfer-function" and _is_transfer_function(entry, aside):
                expect[kind] = transfer_values(entry, aside)
                continue
            table = entry if isinstance(entry, Mapping) else {"holds": entry}
            roots = "zeros" if kind == "zeros" else "poles"
            extra = ["condition", *[roots] * (KINDS[kind].has_poles or kind == "zeros")]
            given = dict(table_of(table, [*types, *extra]))
            poles = given.pop(roots, None)
            condition = given.pop("condition", None)
            if _is_condition(given.get("holds")) and condition is None:
                condition = given.pop("holds")
            elif not isinstance(entry, Mapping):
                flag(entry)
            expect[kind] = _values(given, types, aside)
            if poles is not None:
                product = _with_roots(poles, aside)
                if expect[kind].setdefault("polynomial", product) != product:
                    raise InputError(f"the {roots} are not the roots of the polynomial")
            if condition is not None:
                if "holds" in expect[kind]:
                    raise InputError("give holds or a condition, not both")
                expect[kind] |= _verdict(condition, reading)
    return expect


def _is_transfer_function(entry: object, reading: Reading) -> bool:
    """As opposed to a verdict, a condition or a table of values."""
    if isinstance(entry, str):
        return not _is_condition(entry) and ("[" in entry or is_formula_in_s(entry, reading))
    return isinstance(entry, list) or is_transfer_function(entry)


def _with_roots(value: object, reading: Reading) -> list[str]:
    """The monic polynomial that has these poles. Real ones may use parameters and symbols."""
    try:
        poles: list[tuple[Number, Number]] = [] if value == [] else list(pole_list(value))
    except InputError as error:
        try:
            poles = [(x, 0) for row in read_matrix(value, reading).entries() for x in row]
        except InputError:
            raise error from None
    upper = Counter((re, im) for re, im in poles if im > 0)
    if upper != Counter((re, -im) for re, im in poles if im < 0):
        raise InputError("poles: a complex pole comes without its conjugate")
    factors = [(Poly.with_root(re, im), 1) for re, im in poles if im >= 0]
    return list(Poly.product(factors).coefficients)


def _is_condition(value: object) -> bool:
    """A text without a comparison, such as "yes", is a misspelt verdict."""
    if isinstance(value, str):
        return value in ("True", "False") or any(sign in value for sign in "<>=≤≥≠⩽⩾")
    return instance(value, "sympy", "Basic")


def _verdict(value: object, reading: Reading) -> dict[str, Any]:
    """A condition as its text, or as a plain verdict if no symbol is left in it."""
    if isinstance(value, bool):
        return {"holds": value}
    if not (parts := read_conditions(value, reading.aside())):
        raise InputError("the condition is empty")
    condition = all_of(parts)
    if condition in (TRUE, FALSE):
        return {"holds": condition == TRUE}
    known = reading.symbols.names
    for name in sorted(symbols_in(condition) - known.keys()):
        raise InputError(f"the problem has no symbol {name}{hint(name, known)}")
    return {"condition": condition.text}


def _values(given: Mapping[str, Any], types: Mapping[str, Any], reading: Reading) -> dict[str, Any]:
    values = {}
    for name, value in given.items():
        if value is not None:
            with within(name):
                values[name] = _value(types[name], value, reading)
    return values


def _value(annotation: Any, value: Any, reading: Reading) -> Any:
    """A value as the user wrote it, in the JSON that a certificate has for its type."""
    expected, markers = unwrapped(annotation)
    if expected is bool:
        return flag(value)
    if expected is int:
        return _count(value)
    if NODE_NAME in markers:
        return node_name(value)
    if expected is Matrix:
        return _matrix(value, reading)
    if expected is Poly and is_formula_in_s(value, reading):
        return typed_polynomial(value, reading)
    if expected == list[list[Poly]] and _is_one_polynomial(value):
        value = [[value]]
    if expected is Poly or is_number(expected):
        return _numbers(value, reading, just_one=expected is not Poly)
    if get_origin(expected) is list:
        (item,) = get_args(expected)
        if NODE_NAME in unwrapped(item)[1]:
            return name_list(value)
        return [_value(item, entry, reading) for entry in _list(value)]
    if get_origin(expected) is dict:
        item = get_args(expected)[1]
        return {node: _value(item, entry, reading) for node, entry in by_node(value).items()}
    return _plain_data(value, 0)


def _is_one_polynomial(value: object) -> bool:
    if isinstance(value, list | tuple):
        return bool(value) and not any(isinstance(x, list | tuple) for x in value)
    return isinstance(value, str | int)


def _matrix(value: Any, reading: Reading) -> list[list[str]]:
    if isinstance(value, list) and all(isinstance(row, list) and not row for row in value):
        return [[] for _ in value]
    return [list(row) for row in read_matrix(value, reading).text()]


def _numbers(value: Any, reading: Reading, just_one: bool) -> str | list[str]:
    M = read_matrix(value, reading)
    if min(M.shape) != 1 or (just_one and M.shape != (1, 1)):
        wanted = "a number" if just_one else "a list of coefficients"
        raise InputError(f"expected {wanted}, found a matrix of {M.nrows} x {M.ncols}")
    return M.flat_text()[0] if just_one else M.flat_text()


def _list(value: object) -> list[Any]:
    if not isinstance(value, list | tuple):
        raise InputError(f"expected a list, found {described(value)}")
    return list(value)


def _count(value: object) -> int:
    if isinstance(value, str) and value.isascii() and value.isdigit() and len(value) < 18:
        return int(value)
    if isinstance(value, bool) or not isinstance(value, int) or not 0 <= value < 2**63:
        raise InputError(f"expected a count, found {described(value)}")
    return value


def _plain_data(value: object, depth: int) -> Any:
    check_depth(depth)
    if isinstance(value, Mapping):
        return {key: _plain_data(x, depth + 1) for key, x in by_node(value).items()}
    if isinstance(value, list | tuple):
        return [_plain_data(x, depth + 1) for x in value]
    if isinstance(value, str):
        return encodable(value)
    if isinstance(value, int) and value.bit_length() < 64:
        return value
    raise InputError(f"{plain(described(value))} is not a value that a claim can have")
