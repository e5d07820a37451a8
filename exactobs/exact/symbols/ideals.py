"""The polynomials that some equations force to be zero, by Buchberger's algorithm.

In a graded order the basis stays short, where eliminating a variable would give a very high degree.
The work is done modulo a large prime, so it only suggests. The checker does over Q as much of it
as the proof needs (`checker/symbols/ideals.py`), and wants no evidence for that.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property, lru_cache, reduce
from heapq import heapify, heappop, heappush
from operator import le, mod, sub
from random import Random
from typing import Any

from flint import fmpq_mpoly_ctx, nmod_mpoly_ctx

from ..deadline import check_time
from ..matrix import Matrix
from ..spaces import small_fractions
from .factors import Factor
from .formula import Number, Raw, context, quotient
from .printing import content

_PRIME = 2**62 - 57

_MOST_POLYNOMIALS, _MOST_TERMS = 600, 3000
"""Past these limits the basis is left unfinished, and shows fewer zeros."""

_MOST_BITS_LIFTED = 20
"""Most residues are also those of some fraction with 30 bits above and below the line."""

_LARGEST_RELATION = 48


class Ideal:
    """The members of its basis are monic. An `exact` one is over Q, which can take far longer."""

    def __init__(
        self, equations: Sequence[Raw], names: frozenset[str], exact: bool = False
    ) -> None:
        self._equations, self._names = equations, names
        order = context(names).names()[::-1]
        self._rational: Any = fmpq_mpoly_ctx.get(order, "degrevlex")
        modular = nmod_mpoly_ctx.get(order, modulus=_PRIME, ordering="degrevlex")
        self._ring: Any = self._rational if exact else modular
        self._basis: list[Raw] = []
        self._leads: list[tuple[int, ...]] = []
        self._divisors: list[Raw] = []  # those whose leading monomial no other divides
        self._complete([self._moved(p) for p in equations])

    def _moved(self, p: Raw) -> Raw:
        """Into its own ring. Modulo the prime, only up to a constant factor."""
        if self._ring is self._rational:
            return p.project_to_context(self._rational)
        terms = (p / content(p)).project_to_context(self._rational).terms()
        return self._ring.from_dict({monomial: int(c.p % _PRIME) for monomial, c in terms})

    def _remainder(self, p: Raw) -> Raw:
        while True:
            check_time()
            before, p = p, reduce(mod, self._divisors, p)
            if p == before:
                return p

    def _complete(self, equations: list[Raw]) -> None:
        """The `sugar` of a polynomial is the degree that it would have if nothing had cancelled.

        The lowest comes first (Giovini et al., ISSAC 1991), as it does in the checker.
        """
        waiting = [(int(p.total_degree()), 0, -1, k) for k, p in enumerate(equations)]
        heapify(waiting)
        excesses: list[int] = []  # of each member's sugar over its degree
        done: set[frozenset[int]] = set()
        while waiting and len(self._basis) < _MOST_POLYNOMIALS:
            sugar, _, i, j = heappop(waiting)
            new = self._remainder(equations[j] if i < 0 else self._cancelled(i, j, done))
            if len(new) > _MOST_TERMS:
                return
            if not new.is_zero():
                lead = tuple(map(int, new.monomial(0)))
                excesses.append(sugar - sum(lead))
                for k, other in enumerate(self._leads):
                    size = sum(map(max, lead, other))
                    sugar = size + max(excesses[k], excesses[-1])
                    heappush(waiting, (sugar, size, k, len(self._basis)))
                self._basis.append(new / new.leading_coefficient())
                self._leads.append(lead)
                needed = (p for p in self._divisors if not all(map(le, lead, p.monomial(0))))
                self._divisors = [*needed, self._basis[-1]]

    def _cancelled(self, i: int, j: int, done: set[frozenset[int]]) -> Raw:
        """The combination of two members in which their leading terms cancel.

        It adds nothing if those are coprime, or if a third member links the two.
        """
        a, b = self._leads[i], self._leads[j]
        common = tuple(map(max, a, b))
        done.add(frozenset((i, j)))
        between = (k for k, lead in enumerate(self._leads) if all(map(le, lead, common)))
        links = ({frozenset((i, k)), frozenset((j, k))} <= done for k in between)
        if sum(common) == sum(a) + sum(b) or any(links):
            return self._ring.constant(0)
        u, v = (self._ring.from_dict({tuple(map(sub, common, lead)): 1}) for lead in (a, b))
        return u * self._basis[i] - v * self._basis[j]

    def has(self, p: Raw) -> bool:
        return bool(self._remainder(self._moved(p)).is_zero())

    def has_product(self, factors: Iterable[Raw]) -> bool:
        """The product is reduced as it grows."""
        p = self._remainder(self._ring.constant(1))
        for f in factors:
            if p.is_zero() or len(p) > _MOST_TERMS:
                break
            p = self._remainder(p * self._remainder(self._moved(f)))
        return bool(p.is_zero())

    @cached_property
    def section(self) -> Ideal:
        """Cut by as many arbitrary planes as leave only points.

        A product that is not zero there is not in the ideal, and that is much quicker to see.
        """
        names, free = self._ring.names(), set[int]()
        used = [{k for k, exponent in enumerate(lead) if exponent} for lead in self._leads]
        for k in reversed(range(len(names))):
            free |= set() if any(powers <= free | {k} for powers in used) else {k}
        if not free:
            return self
        rng, x = Random(len(self._equations)), self._rational.gens()
        bound = [1, *(x[k] for k in range(len(names)) if k not in free)]
        planes = [x[k] - sum(rng.randrange(_PRIME) * y for y in bound) for k in sorted(free)]
        return Ideal([*self._equations, *planes], self._names).section

    def linear_members(self) -> Iterator[Number]:
        """Those of the basis that have the first degree, and short coefficients."""
        for p in (p for p in self._divisors if p.total_degree() == 1):
            lifted = small_fractions(p.coeffs(), _PRIME)
            if lifted and all(c.height_bits() <= _MOST_BITS_LIFTED for c in lifted):
                linear = self._rational.from_dict(dict(zip(p.monoms(), lifted)))
                yield quotient(linear.project_to_context(context(self._names)))

    def multiple_of(self, p: Raw) -> tuple[int, Number] | None:
        """In an exact ideal: k > 0 and a polynomial q with q(0) != 0, so that p^k q(p) is a member.

        It returns k and q(p).
        """
        factor, powers = self._moved(p), [self._ring.constant(1)]
        for _ in range(_LARGEST_RELATION):
            powers.append(self._remainder(powers[-1] * factor))
            tables = [power.to_dict() for power in powers]
            monomials = sorted({monomial for table in tables for monomial in table})
            rows = [[table.get(monomial, 0) for monomial in monomials] for table in tables]
            last, lower = (Matrix.from_table(x, len(monomials)) for x in (rows[-1:], rows[:-1]))
            if (weights := last.in_terms_of(lower)) is not None:
                relation = [*(-weights).table[0], 1]
                k = next(k for k, c in enumerate(relation) if c)
                q: Raw = sum(c * power for c, power in zip(relation[k:], powers))
                return (k, quotient(q.project_to_context(context(self._names)))) if k else None
        return None


@lru_cache(maxsize=1000)
def ideal_of(equations: tuple[Factor, ...], names: frozenset[str]) -> Ideal:
    """Many cases differ only in their other facts."""
    return Ideal([f.raw for f in equations], names)
