"""Whether a polynomial is a sum of multiples of some equations, and so is zero where they hold.

Buchberger's algorithm looks for that sum. To trust a yes, see only that every polynomial in `basis`
is such a sum, and that `remainder` takes away nothing but their multiples. The rest is about speed.
"""

from __future__ import annotations

from heapq import heapify, heappop, heappush
from math import gcd

from ..base import need, spend
from .ring import ZERO, Poly, divides, exponents, spend_on_integer


def degree(monomial: int) -> int:
    return sum(exponent for _, exponent in exponents(monomial))


def place(monomial: int) -> tuple[int, int]:
    """The leading monomial has the first place, in the graded reverse lexicographic order.

    Since 2^16 is 1 modulo 0xFFFF, the residue is the degree.
    """
    return -(monomial % 0xFFFF), monomial


def common_multiple(a: int, b: int) -> int:
    return sum(max(a & 0xFFFF << 16 * k, b & 0xFFFF << 16 * k) for k, _ in exponents(a | b))


class Ideal:
    """`basis` has each polynomial after its leading monomial, and grows only as far as needed.

    The work to do is in `waiting`, lowest `sugar` first. That is the degree which a polynomial
    would have if nothing had cancelled, and this order keeps the coefficients short.
    """

    def __init__(self, equations: tuple[Poly, ...]) -> None:
        self.equations = equations
        self.basis: list[tuple[int, Poly]] = []
        self.sugar: list[int] = []
        self.waiting = [(max(map(degree, p.terms)), 0, -1, k) for k, p in enumerate(equations)]
        heapify(self.waiting)
        self.done: set[frozenset[int]] = set()

    def has(self, p: Poly) -> bool:
        while (p := self.remainder(p)) and self.grows():
            pass
        return not p

    def grows(self) -> bool:
        """Add one polynomial to the basis, if there is still one to add."""
        while self.waiting:
            sugar, _, i, j = heappop(self.waiting)
            if new := self.remainder(self.equations[j] if i < 0 else self.cancelled(i, j)):
                lead = min(new.terms, key=place)
                for k, (other, _) in enumerate(self.basis):
                    size = degree(common_multiple(lead, other))
                    excess = max(sugar - degree(lead), self.sugar[k] - degree(other))
                    heappush(self.waiting, (size + excess, size, k, len(self.basis)))
                self.basis.append((lead, new))
                self.sugar.append(sugar)
                return True
        return False

    def cancelled(self, i: int, j: int) -> Poly:
        """The combination of two members in which their leading terms cancel.

        It is left out where Buchberger's two criteria say that it adds nothing.
        """
        spend()
        (a, f), (b, g) = self.basis[i], self.basis[j]
        common = common_multiple(a, b)
        self.done.add(frozenset((i, j)))
        between = (k for k, (lead, _) in enumerate(self.basis) if divides(lead, common))
        if common == a + b or any(
            {frozenset((i, k)), frozenset((j, k))} <= self.done for k in between
        ):
            return ZERO
        return (f * Poly({common - a: g.terms[b]})).plus(g * Poly({common - b: f.terms[a]}), -1)

    def remainder(self, p: Poly) -> Poly:
        """A non-zero multiple of p, less multiples of the basis. No step raises the degree."""
        need(all(degree(m) < 2**15 for m in p.terms), "a degree is too high for the equations")
        rest, pending = dict(p.terms), sorted(map(place, p.terms))
        while pending:
            _, monomial = heappop(pending)
            for lead, g in self.basis:
                if rest[monomial] and divides(lead, monomial):
                    shared = gcd(rest[monomial], g.terms[lead])
                    scale, c = g.terms[lead] // shared, rest[monomial] // shared
                    spend_on_integer(c.bit_length() + g.bits)
                    spend((len(rest) + len(g.terms)) * (c.bit_length() + g.bits + 1000))
                    rest = rest if scale == 1 else {m: x * scale for m, x in rest.items()}
                    for m, x in g.terms.items():
                        if (m := m + monomial - lead) not in rest:
                            heappush(pending, place(m))
                        rest[m] = rest.get(m, 0) - c * x
                if not rest[monomial]:
                    del rest[monomial]
                    break
        left = Poly(rest)
        return left.primitive()[1] if left else left
