"""Whether a polynomial is a sum of multiples of some equations, and so is zero where they hold.

Buchberger's algorithm looks for that sum. To trust a yes, see only that each member of `basis` is
such a sum, and that `remainder` takes away nothing but their multiples. The rest saves time. It can
hide a yes, where a coefficient is a multiple of the prime, but it cannot invent one.
"""

from __future__ import annotations

from heapq import heappop, heappush
from math import gcd

from ..base import need, spend
from .ring import ZERO, Poly, divides, exponents, spend_on_integer

PRIME = 2**30 - 35
LONG = 200  # bits

Basis = list[tuple[int, Poly]]
"""Each polynomial comes after its leading monomial."""


def degree(monomial: int) -> int:
    return sum(exponent for _, exponent in exponents(monomial))


def place(monomial: int) -> tuple[int, int]:
    """The leading monomial has the first place, in the graded reverse lexicographic order.

    Since 2^16 is 1 modulo 0xFFFF, the residue is the degree.
    """
    return -(monomial % 0xFFFF), monomial


def common_multiple(a: int, b: int) -> int:
    return sum(max(a & 0xFFFF << 16 * k, b & 0xFFFF << 16 * k) for k, _ in exponents(a | b))


def remainder(p: Poly, basis: Basis, modulus: int = 0) -> Poly:
    """A non-zero multiple of p, less multiples of the basis. No step raises the degree."""
    need(all(degree(m) < 2**15 for m in p.terms), "a degree is too high for the equations")
    rest, pending = dict(p.terms), sorted(map(place, p.terms))
    while pending:
        spend()
        _, monomial = heappop(pending)
        if modulus:
            rest[monomial] %= modulus
        for lead, g in basis if rest[monomial] else ():
            if divides(lead, monomial):
                shared = gcd(rest[monomial], g.terms[lead])
                scale, c = g.terms[lead] // shared, rest[monomial] // shared
                spend_on_integer(c.bit_length() + g.bits)
                spend((len(rest) + len(g.terms)) * (c.bit_length() + g.bits + 1000))
                rest = rest if scale == 1 else {m: x * scale for m, x in rest.items()}
                for m, x in g.terms.items():
                    if (m := m + monomial - lead) not in rest:
                        heappush(pending, place(m))
                    rest[m] = rest.get(m, 0) - c * x
                if scale.bit_length() > LONG:  # much of it often cancels again
                    content = gcd(*rest.values()) or 1
                    rest = {m: x // content for m, x in rest.items()}
                break
        if not rest[monomial]:
            del rest[monomial]
    return Poly(rest)


class Ideal:
    """`basis` grows only as far as a question needs.

    Most remainders are zero and teach nothing, yet have long integers on the way. So each is tried
    first with `shadows`, the basis modulo a prime, which only says what is worth working out.

    The work to do is in `waiting`, lowest `sugar` first. That is the degree which a polynomial
    would have if nothing had cancelled, and this order keeps the coefficients short.
    """

    def __init__(self, equations: tuple[Poly, ...]) -> None:
        self.equations = equations
        self.basis: Basis = []
        self.shadows: Basis = []
        self.sugar: list[int] = []
        sizes = [max(map(degree, p.terms)) for p in equations]
        self.waiting = sorted((size, 0, -1, k) for k, size in enumerate(sizes))
        self.done: set[frozenset[int]] = set()

    def has(self, p: Poly) -> bool:
        shadow = p.primitive()[1]
        while (shadow := remainder(shadow, self.shadows, PRIME)) or remainder(p, self.basis):
            if not self.grows():
                return False
        return True

    def grows(self) -> bool:
        """Add one polynomial to the basis, if there is still one to add."""
        while self.waiting:
            sugar, _, i, j = heappop(self.waiting)
            p = self.equations[j] if i < 0 else self.cancelled(i, j)
            if not remainder(p, self.shadows, PRIME):
                continue
            if new := remainder(p, self.basis):
                self.add(new.primitive()[1], sugar)
                return True
        return False

    def add(self, new: Poly, sugar: int) -> None:
        lead = min(new.terms, key=place)
        for k, (other, _) in enumerate(self.basis):
            size = degree(common_multiple(lead, other))
            excess = max(sugar - degree(lead), self.sugar[k] - degree(other))
            heappush(self.waiting, (size + excess, size, k, len(self.basis)))
        self.basis.append((lead, new))
        self.sugar.append(sugar)
        if new.terms[lead] % PRIME:
            inverse = pow(new.terms[lead], -1, PRIME)
            self.shadows.append(
                (lead, Poly({m: c * inverse % PRIME for m, c in new.terms.items()}))
            )

    def cancelled(self, i: int, j: int) -> Poly:
        """The combination of two members in which their leading terms cancel.

        By Buchberger's criteria it adds nothing if those are coprime, or if a third links the two.
        """
        spend()
        (a, f), (b, g) = self.basis[i], self.basis[j]
        common = common_multiple(a, b)
        self.done |= {frozenset((i, j))}
        between = (k for k, (lead, _) in enumerate(self.basis) if divides(lead, common))
        links = ({frozenset((i, k)), frozenset((j, k))} <= self.done for k in between)
        if common == a + b or any(links):
            return ZERO
        return (f * Poly({common - a: g.terms[b]})).plus(g * Poly({common - b: f.terms[a]}), -1)
