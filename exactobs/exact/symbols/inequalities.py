"""A sum that is zero, of terms that are not negative and not all zero: so the case is empty.

The terms are products of the facts, squares, and multiples of the equations. Floating point
suggests which of them to use, and their weights are then solved for exactly.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property, reduce
from itertools import combinations_with_replacement
from itertools import product as every_pair
from math import floor, prod
from operator import mul
from typing import Any

from flint import fmpq

from ..deadline import check_time
from ..matrix import Matrix
from .case import Case
from .constants import approximation
from .factors import product
from .formula import Number, Raw, degrees, is_constant, quotient, together, variable
from .signs import NONNEGATIVE, NONPOSITIVE, NONZERO, ZERO

_MOST_TERMS, _MOST_MONOMIALS = 1200, 64


@dataclass(frozen=True)
class _Term:
    """The product of `factors` is `value`, which is not negative; if `strict` it is positive."""

    value: Raw
    factors: tuple[Raw, ...]
    strict: bool

    @cached_property
    def positive(self) -> set[Any]:
        """The monomials with a positive coefficient."""
        return {m for m, c in zip(self.value.monoms(), self.value.coeffs()) if c > 0}

    @cached_property
    def negative(self) -> set[Any]:
        return set(self.value.monoms()) - self.positive

    def __mul__(self, other: _Term) -> _Term:
        strict = self.strict and other.strict
        return _Term(self.value * other.value, self.factors + other.factors, strict)


def positive_sums(case: Case) -> Iterator[list[list[Number]]]:
    """Candidates, from ever longer products."""
    if not case.known:
        return
    factors = [f for fact, _ in case.constraints for f in fact.powers]
    like = together(*(f.raw for f in (*case.known, *factors)), *case.equations)[0]
    one = _Term(like**0, (), True)
    facts, squares = _signed(case, like), _squares(case, like)
    zeros = [together(e, like)[0] for e in case.equations]
    equations = [_Term(side * e, (side * e,), False) for e in zeros for side in (1, -1)]
    symbols = [together(variable(name).top, like)[0] for name in _variables(case)]
    signless = [_Term(x, (x,), False) for x in symbols]
    terms = [one, *facts, *equations]
    for stage in range(3):
        if stage == 1:
            terms += _products(_pairs(facts)) + squares
            terms += _products(every_pair(equations, signless + facts))
        if stage == 2:
            terms += _products(every_pair(facts, squares))
            terms += _products((e, x, y) for e in equations for x, y in _pairs(signless))
            terms += _products(combinations_with_replacement(facts[:16], 3))
        check_time()
        if weights := _weights(_useful(terms)[:_MOST_TERMS]):
            yield [[w, *(quotient(f) for f in term.factors)] for term, w in weights]


def _products(choices: Iterable[tuple[_Term, ...]]) -> list[_Term]:
    """Long ones seldom cancel, and would take all the time."""
    short = (c for c in choices if prod(len(term.value) for term in c) <= _MOST_MONOMIALS)
    return [reduce(mul, choice) for choice in short]


def _pairs(terms: list[_Term]) -> Iterator[tuple[_Term, _Term]]:
    return combinations_with_replacement(terms, 2)


def _variables(case: Case) -> list[str]:
    return sorted({name for f in case.known for name in f.degrees})


def _signed(case: Case, like: Raw) -> list[_Term]:
    """The factors and products of one sign, and close bounds on the constants."""
    known = [(f.raw, signs) for f, signs in case.known.items()]
    for fact, _ in case.constraints:
        if len(fact.powers) > 1 and NONZERO <= case.of_factors(fact):
            whole = prod(together(*(f.raw**e for f, e in fact.powers.items())))
            known.append((whole, case.signs(quotient(whole))))
    for name in filter(is_constant, _variables(case)):
        t, low = variable(name), Fraction(floor(approximation(variable(name)) * 2**20), 2**20)
        for bound in (low, low + Fraction(1, 2**20)):
            difference = t.top - fmpq(bound.numerator, bound.denominator)
            known.append((difference, case.signs(quotient(difference))))
    terms = {}
    for p, signs in known:
        if signs != ZERO and (signs <= NONNEGATIVE or signs <= NONPOSITIVE):
            value = together(p if signs <= NONNEGATIVE else -p, like)[0]
            terms[str(value)] = _Term(value, (value,), 0 not in signs)
    return sorted(terms.values(), key=lambda term: int(term.value.total_degree()))


def _squares(case: Case, like: Raw) -> list[_Term]:
    """Of the variables and factors, and those that complete the square of a quadratic factor."""
    bases = [variable(name).top for name in _variables(case)]
    for f in case.known:
        bases.append(f.raw)
        bases += [f.raw.derivative(name) for name, d in degrees(f.raw).items() if d == 2]
    terms = {}
    for p in (together(p, like)[0] for p in bases if len(p) ** 2 <= 4 * _MOST_MONOMIALS):
        strict = case.of_factors(product(quotient(p))) <= NONZERO
        terms[str(p)] = _Term(p * p, (p, p), strict)
    return list(terms.values())


def _useful(terms: list[_Term]) -> list[_Term]:
    """Drop each term with a monomial that no other can cancel, until none is left to drop."""
    while True:
        up = set().union(*(term.positive for term in terms))
        down = set().union(*(term.negative for term in terms))
        kept = [term for term in terms if term.positive <= down and term.negative <= up]
        if len(kept) == len(terms):
            return kept
        terms = kept


def _weights(terms: list[_Term]) -> list[tuple[_Term, Fraction]] | None:
    """Positive weights under which the terms cancel, those of the strict ones adding up to 1."""
    if not any(term.strict for term in terms):
        return None
    place: dict[Any, int] = defaultdict(lambda: len(place) + 1)
    columns = [{place[m]: c for m, c in term.value.terms()} for term in terms]
    for column, term in zip(columns, terms):
        column[0] = fmpq(int(term.strict))
    height = len(place) + 1
    used = _suggested(columns, height) if len(terms) > 8 else _among_few(columns, height)
    if (weights := _solution([columns[k] for k in used], height)) is None:
        return None
    return [(terms[k], w) for k, w in zip(used, weights) if w]


def _solution(columns: list[dict[int, Any]], height: int) -> list[Fraction] | None:
    rows = Matrix.from_table([[c.get(i, 0) for i in range(height)] for c in columns], height)
    if (found := Matrix.units([0], height).in_terms_of(rows)) is None:
        return None
    (weights,) = found.fractions()
    return weights if min(weights) >= 0 else None


def _among_few(columns: list[dict[int, Any]], height: int) -> list[int]:
    """Trying every subset costs less than loading scipy."""
    for chosen in sorted(range(1, 2 ** len(columns)), key=int.bit_count):
        used = [k for k in range(len(columns)) if chosen >> k & 1]
        signs = {(i, c > 0) for k in used for i, c in columns[k].items() if i}
        cancels = all((i, not up) in signs for i, up in signs)
        if cancels and _solution([columns[k] for k in used], height) is not None:
            return used
    return []


def _suggested(columns: list[dict[int, Any]], height: int) -> list[int]:
    import numpy as np
    from scipy.optimize import nnls

    if height * len(columns) > 500_000:
        return []
    matrix, target = np.zeros((height, len(columns))), np.eye(1, height)[0]
    for k, column in enumerate(columns):
        size = max((abs(c) for i, c in column.items() if i), default=1)
        for i, c in column.items():
            matrix[i, k] = float(c / size if i else c)
    try:
        weights, residual = nnls(matrix, target, maxiter=20 * len(columns))
    except RuntimeError:
        return []
    return np.flatnonzero(weights > 1e-13).tolist() if residual < 1e-9 else []
