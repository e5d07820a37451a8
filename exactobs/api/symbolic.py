"""Numbers, matrices and conditions as sympy objects. sympy loads only when one is asked for."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import is_dataclass
from functools import partial
from typing import Any, get_args, get_origin

from ..exact import Formula, Matrix, Number, Poly, parse_number
from ..exact.symbols.conditions import FALSE, Comparison, Condition
from ..exact.symbols.formula import ATOMS, Raw
from ..exact.symbols.signs import RELATION
from ..model import AnyClaim, Observer, Problem
from ..model.cases import CaseValues, Conditional
from ..model.codec import Field, fields_of, is_number, unwrapped
from ..model.kinds.modes import Mode
from ..model.observer import observer_data


def sympy_number(x: Number, problem: Problem | None = None) -> Any:
    """In the user's own symbols, if the problem was given in any."""
    import sympy

    if not isinstance(x, Formula):
        return sympy.Rational(x.numerator, x.denominator)
    return _expanded(x.top, problem) / _expanded(x.bottom, problem)


def _expanded(p: Raw, problem: Problem | None) -> Any:
    import sympy

    names, terms = p.context().names(), []
    for monomial, c in p.terms():
        powers = (_variable(name, problem) ** int(k) for name, k in zip(names, monomial) if k)
        terms.append(sympy.Mul(sympy.Rational(int(c.p), int(c.q)), *powers))
    return sympy.Add(*terms)


def _variable(name: str, problem: Problem | None) -> Any:
    import sympy

    if name not in ATOMS:
        own = problem.sympy_symbols if problem else {}
        return own[name] if name in own else sympy.Symbol(name)
    atom = ATOMS[name]
    if atom.function == "pi":
        return sympy.pi
    argument = sympy_number(atom.argument, problem)
    if atom.degree:
        return argument ** sympy.Rational(1, atom.degree)
    return {"exp": sympy.exp, "sin": sympy.sin, "cos": sympy.cos}[atom.function](argument)


def sympy_matrix(M: Matrix, problem: Problem | None = None) -> Any:
    import sympy

    return sympy.Matrix(*M.shape, [sympy_number(x, problem) for row in M.entries() for x in row])


def sympy_polynomial(f: Poly, problem: Problem | None = None) -> Any:
    """A sympy Poly in s, or in s_ if the problem has a symbol s."""
    import sympy

    name = "s"
    while problem and not problem.is_rational and name in problem.domain.symbols:
        name += "_"
    return sympy.Poly([sympy_number(c, problem) for c in f.numbers()], sympy.Symbol(name))


def sympy_condition(condition: Condition, problem: Problem) -> Any:
    import sympy

    if isinstance(condition, Comparison):
        left, right = (sympy_number(parse_number(side), problem) for side in condition.sides)
        return sympy.Rel(left, right, RELATION[condition.signs])
    parts = [sympy_condition(part, problem) for part in condition.parts]
    return sympy.And(*parts) if condition.every else sympy.Or(*parts)


def by_node(matrices: Mapping[str, Matrix], problem: Problem | None = None) -> dict[str, Any]:
    return {node: sympy_matrix(M, problem) for node, M in matrices.items()}


class Case(dict[str, Any]):
    """`when`, `holds` and the values of a claim in one case, as keys and as attributes."""

    def __getattr__(self, name: str) -> Any:
        if name not in self:
            raise AttributeError(f"the case has no value {name!r}; it has {', '.join(self)}")
        return self[name]


def value_names(claim: AnyClaim) -> list[str]:
    """The values that a claim has in every case, in the order of its certificate."""
    if isinstance(claim.values, Conditional):
        return list(claim.values.common)
    return [field.key for field in _present(claim.values)]


def varying_names(claim: AnyClaim) -> set[str]:
    """The values that depend on the case."""
    cases = claim.values.cases if isinstance(claim.values, Conditional) else []
    names = {field.key for case in cases for field in _present(case.values)}
    return names - set(value_names(claim))


def claim_value(claim: AnyClaim, name: str, problem: Problem | None = None) -> Any:
    """A fresh copy of a value, made of sympy objects, dicts and lists."""
    values = claim.values.values if isinstance(claim.values, Conditional) else claim.values
    field = next(field for field in _present(values) if field.key == name)
    return _converted(field.annotation, getattr(values, field.name), problem)


def claim_cases(claim: AnyClaim, problem: Problem) -> list[Case]:
    """Where no value varies, one case for each verdict that occurs."""
    cases, values = list[CaseValues](), claim.values
    if isinstance(values, Conditional):
        cases, values = values.cases, values.values
    if not cases and (condition := claim.condition) is not None:
        sides = ((condition, True), (~condition, False))
        cases = [CaseValues(when, holds, values) for when, holds in sides if when != FALSE]
    return [
        Case(when=sympy_condition(c.when, problem), holds=c.holds, **_record(c.values, problem))
        for c in cases
    ]


def _present(record: Any) -> list[Field]:
    record_type: type = type(record)
    fields = fields_of(record_type)
    return [f for f in fields if not f.optional or getattr(record, f.name) is not None]


def _converted(annotation: Any, value: Any, problem: Problem | None) -> Any:
    kind, _ = unwrapped(annotation)
    if value is None:
        return None
    if is_number(kind):
        return sympy_number(value, problem)
    if kind is Matrix:
        return sympy_matrix(value, problem)
    if kind is Poly:
        return sympy_polynomial(value, problem).as_expr()
    if kind == Observer:
        return observer_data(value, partial(sympy_matrix, problem=problem))
    if get_origin(kind) is list:
        return [_converted(get_args(kind)[0], entry, problem) for entry in value]
    if get_origin(kind) is dict:
        return {key: _converted(get_args(kind)[1], x, problem) for key, x in value.items()}
    return _record(value, problem) if is_dataclass(value) else value


def _record(value: Any, problem: Problem | None) -> dict[str, Any]:
    entries = {
        f.key: _converted(f.annotation, getattr(value, f.name), problem) for f in _present(value)
    }
    if isinstance(value, Mode):
        entries["eigenvalues"] = _roots(value.factor, problem)
    return entries


def _roots(f: Poly, problem: Problem | None) -> list[Any] | None:
    """With formulas, only up to degree 2."""
    import sympy

    if f.is_rational:
        return list(sympy_polynomial(f).all_roots())
    if f.degree > 2:
        return None
    a, b, *rest = (sympy_number(c, problem) for c in f.numbers())
    if not rest:
        return [-b / a]
    return [(-b + sign * sympy.sqrt(b**2 - 4 * a * rest[0])) / (2 * a) for sign in (-1, 1)]
