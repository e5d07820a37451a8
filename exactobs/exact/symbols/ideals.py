"""A product of non-zero factors that the equations of a case force to be zero.

Buchberger's algorithm finds it, keeping each polynomial as a combination of the equations. The
checker then only has to multiply out.
"""

from __future__ import annotations

from dataclasses import dataclass
from itertools import combinations
from typing import Any

from flint import fmpq_mpoly_ctx

from ..deadline import check_time
from ..matrix import Matrix
from .case import Case
from .factors import Factor
from .formula import Number, Raw, degrees, is_constant, quotient, together
from .signs import NONZERO

_MOST_POLYNOMIALS, _MOST_TERMS, _LARGEST_DEGREE = 24, 1500, 48


@dataclass(frozen=True)
class _Member:
    """`value` is the sum of each equation times its multiplier."""

    value: Raw
    multipliers: list[Raw]

    def times(self, factor: Raw) -> _Member:
        return _Member(self.value * factor, [q * factor for q in self.multipliers])

    def minus(self, other: _Member) -> _Member:
        pairs = zip(self.multipliers, other.multipliers)
        return _Member(self.value - other.value, [a - b for a, b in pairs])


class _Ideal:
    def __init__(self, equations: list[Raw]) -> None:
        self.ring = equations[0].context()
        zero, one = self.ring.constant(0), self.ring.constant(1)
        self.nothing = _Member(zero, [zero] * len(equations))
        self.basis = [
            _Member(e, [one if j == k else zero for j in range(len(equations))])
            for k, e in enumerate(equations)
        ]
        pairs = list(combinations(self.basis, 2))
        while pairs and len(self.basis) < _MOST_POLYNOMIALS:
            check_time()
            pairs.sort(key=lambda pair: -sum(self._common_multiple(*pair)))
            if (new := self._cancelled(*pairs.pop())) is not None:
                if sum(map(len, new.multipliers)) > _MOST_TERMS:
                    break
                pairs += [(old, new) for old in self.basis]
                self.basis.append(new)

    def _common_multiple(self, a: _Member, b: _Member) -> tuple[int, ...]:
        return tuple(map(max, a.value.monomial(0), b.value.monomial(0)))

    def _cancelled(self, a: _Member, b: _Member) -> _Member | None:
        """What is new in the combination of the two that cancels their leading terms."""
        common = self._common_multiple(a, b)
        if sum(common) == a.value.total_degree() + b.value.total_degree():
            return None

        def raised(member: _Member) -> _Member:
            shift = tuple(c - e for c, e in zip(common, member.value.monomial(0)))
            return member.times(self.ring.from_dict({shift: 1 / member.value.coefficient(0)}))

        difference = raised(a).minus(raised(b))
        new = difference.minus(self.divide(difference.value))
        return None if new.value.is_zero() else new

    def divide(self, p: Raw) -> _Member:
        """The member of the ideal that leaves the remainder of p."""
        taken = self.nothing
        while True:
            before = p
            for member in self.basis:
                whole, p = divmod(p, member.value)
                if not whole.is_zero():
                    taken = taken.minus(member.times(-whole))
            if p == before:
                return taken

    def remainder(self, p: Raw) -> Raw:
        while True:
            before = p
            for member in self.basis:
                p %= member.value
            if p == before:
                return p

    def vanishes(self, factors: list[Raw]) -> bool:
        p = self.remainder(self.ring.constant(1))
        for f in factors:
            check_time()
            p = self.remainder(p * f)
            if len(p) > _MOST_TERMS:
                return False
        return bool(p.is_zero())


def vanishing_product(case: Case) -> list[list[Number]] | None:
    """Terms that add up to zero: a product that is not zero, and multiples of the equations."""
    if not case.equations:
        return None
    involved = {name for e in case.equations for name in degrees(e)}
    nonzero = [f for f, signs in case.known.items() if signs <= NONZERO]
    nonzero = sorted((f for f in nonzero if involved & f.degrees.keys()), key=lambda f: f.weight)
    polynomials = together(*case.equations, *(f.raw for f in nonzero))
    lexical = polynomials[0].context()
    graded = fmpq_mpoly_ctx.get(lexical.names(), "degrevlex")
    moved = [graded.from_dict(p.to_dict()) for p in polynomials]
    equations, factors = moved[: len(case.equations)], moved[len(case.equations) :]
    ideal = _Ideal(equations)
    chosen = _fewest(ideal, factors) if ideal.vanishes(factors * 3) else None
    for f, p in zip(nonzero, factors):
        if chosen is None and _is_doubtful_constant(case, f):
            chosen = _with_conjugates(ideal, p)
    if chosen is None:
        return None
    whole = graded.constant(1)
    for p in chosen:
        whole *= p
    multiples = [[-q, e] for q, e in zip(ideal.divide(whole).multipliers, equations) if q != 0]
    terms = [chosen or [whole], *multiples]
    return [[quotient(lexical.from_dict(p.to_dict())) for p in term] for term in terms]


def _fewest(ideal: _Ideal, factors: list[Raw]) -> list[Raw]:
    chosen = next(factors * k for k in (1, 2, 3) if ideal.vanishes(factors * k))
    for k in reversed(range(len(chosen))):
        if ideal.vanishes(chosen[:k] + chosen[k + 1 :]):
            del chosen[k]
    return chosen


def _is_doubtful_constant(case: Case, f: Factor) -> bool:
    return all(map(is_constant, f.degrees)) and 0 in case.of_terms(f)


def _with_conjugates(ideal: _Ideal, p: Raw) -> list[Raw] | None:
    """For an algebraic p that is zero: p^k q(p) = 0 with q(0) != 0, so q(p) has a plain sign."""
    powers: list[Any] = [ideal.ring.constant(1)]
    for _ in range(_LARGEST_DEGREE):
        powers.append(ideal.remainder(powers[-1] * p))
        monomials = sorted({m for power in powers for m in power.monoms()})
        tables = [power.to_dict() for power in powers]
        rows = [[table.get(m, 0) for m in monomials] for table in tables]
        last, lower = (Matrix.from_table(part, len(monomials)) for part in (rows[-1:], rows[:-1]))
        if (weights := last.in_terms_of(lower)) is not None:
            relation = [*(-weights).table[0], 1]
            k = next(k for k, c in enumerate(relation) if c)
            return (
                [p] * k + [sum(c * power for c, power in zip(relation[k:], powers))] if k else None
            )
    return None
