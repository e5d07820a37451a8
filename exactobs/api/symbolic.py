"""Matrices and polynomials as sympy objects. sympy loads only when one is asked for."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import is_dataclass
from typing import Any, get_args, get_origin

from ..exact import Matrix, Number, Poly
from ..model import AnyClaim, Observer
from ..model.codec import Field, fields_of, is_number, unwrapped
from ..model.kinds.plant import Mode
from ..model.observer import observer_data


def sympy_number(x: Number) -> Any:
    import sympy

    return sympy.Rational(x.numerator, x.denominator)


def sympy_matrix(M: Matrix) -> Any:
    import sympy

    return sympy.Matrix(*M.shape, [sympy_number(x) for row in M.entries() for x in row])


def sympy_polynomial(f: Poly) -> Any:
    """A sympy Poly in s."""
    import sympy

    return sympy.Poly([sympy_number(c) for c in f.numbers()], sympy.Symbol("s"))


def by_node(matrices: Mapping[str, Matrix]) -> dict[str, Any]:
    return {node: sympy_matrix(M) for node, M in matrices.items()}


def value_names(claim: AnyClaim) -> list[str]:
    """The values that a claim has, in the order of its certificate."""
    return [field.key for field in _present(claim.values)]


def claim_value(claim: AnyClaim, name: str) -> Any:
    """A fresh copy of a value, made of sympy objects, dicts and lists."""
    field = next(field for field in _present(claim.values) if field.key == name)
    return _converted(field.annotation, getattr(claim.values, field.name))


def _present(record: Any) -> list[Field]:
    record_type: type = type(record)
    fields = fields_of(record_type)
    return [f for f in fields if not f.optional or getattr(record, f.name) is not None]


def _converted(annotation: Any, value: Any) -> Any:
    kind, _ = unwrapped(annotation)
    if value is None:
        return None
    if is_number(kind):
        return sympy_number(value)
    if kind is Matrix:
        return sympy_matrix(value)
    if kind is Poly:
        return sympy_polynomial(value).as_expr()
    if kind == Observer:
        return observer_data(value, sympy_matrix)
    if get_origin(kind) is list:
        return [_converted(get_args(kind)[0], entry) for entry in value]
    if get_origin(kind) is dict:
        return {key: _converted(get_args(kind)[1], entry) for key, entry in value.items()}
    return _record(value) if is_dataclass(value) else value


def _record(value: Any) -> dict[str, Any]:
    entries = {f.key: _converted(f.annotation, getattr(value, f.name)) for f in _present(value)}
    if isinstance(value, Mode):
        entries["eigenvalues"] = sympy_polynomial(value.factor).all_roots()
    return entries
