"""Whether a polynomial is a sum of multiples of some equations, and so is zero where they hold.

Buchberger's algorithm looks for that sum. To trust a yes, see only that each of `members` is
such a sum, and that `remainder` takes away nothing but their multiples. The rest saves time. It can
hide a yes, where a coefficient is a multiple of the prime, but it cannot invent one.
"""

from __future__ import annotations

from heapq import heappop, heappush
from math import gcd

from ..base import need, spend
from .ring import Poly, divides, exponents, spend_on_integer

PRIME = 2**30 - 35
LONG = 200  # bits

Member = tuple[int, Poly]
"""A polynomial, after its leading monomial."""

Recipe = tuple[int, int, set[int]]
"""(i, j, divisors): cancel the members i and j, or if i < 0 take equation j; then divide."""


def degree(monomial: int) -> int:
    return sum(exponent for _, exponent in exponents(monomial))


def place(monomial: int) -> tuple[int, int]:
    """The leading monomial has the first place, in the graded reverse lexicographic order.

    Since 2^16 is 1 modulo 0xFFFF, the residue is the degree.
    """
    return -(monomial % 0xFFFF), monomial


def common_multiple(a: int, b: int) -> int:
    return sum(max(a & 0xFFFF << 16 * k, b & 0xFFFF << 16 * k) for k, _ in exponents(a | b))


def led(p: Poly) -> Member:
    return min(p.terms, key=place), p


def cancelled(one: Member, other: Member) -> Poly:
    """The combination of two members in which their leading terms cancel."""
    (a, f), (b, g) = one, other
    common = common_multiple(a, b)
    return (f * Poly({common - a: g.terms[b]})).plus(g * Poly({common - b: f.terms[a]}), -1)


def remainder(p: Poly, basis: list[Member], modulus: int = 0) -> tuple[Poly, set[int]]:
    """A non-zero multiple of p, less multiples of the basis; and the places of those that it took.

    No step raises the degree.
    """
    need(all(degree(m) < 2**15 for m in p.terms), "a degree is too high for the equations")
    rest, pending, used = dict(p.terms), sorted(map(place, p.terms)), set[int]()
    while pending:
        spend()
        _, monomial = heappop(pending)
        if modulus:
            rest[monomial] %= modulus
        for k, (lead, g) in enumerate(basis) if rest[monomial] else ():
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
                used |= {k}
                break
        if not rest[monomial]:
            del rest[monomial]
    return Poly(rest), used


class Ideal:
    """The search is modulo a prime, where integers stay short, and goes only as far as it must.

    It leaves `shadows`, each with its recipe. The `members` are made over the integers from those
    recipes, and only the ones that a yes needs.

    The work to do is in `waiting`, lowest `sugar` first. That is the degree which a polynomial
    would have if nothing had cancelled, and this order keeps the coefficients short.
    """

    def __init__(self, equations: tuple[Poly, ...]) -> None:
        self.equations = equations
        self.members: dict[int, Member] = {}
        self.shadows: list[Member] = []
        self.recipes: list[Recipe] = []
        self.sugar: list[int] = []
        sizes = [max(map(degree, p.terms)) for p in equations]
        self.waiting = sorted((size, 0, -1, k) for k, size in enumerate(sizes))
        self.done: set[frozenset[int]] = set()

    def has(self, p: Poly) -> bool:
        p = p.primitive()[1]
        while True:
            shadow, used = remainder(p, self.shadows, PRIME)
            if not shadow:
                return not remainder(p, self.made(used))[0]
            while shadow:
                if not self.grows():
                    return False
                shadow, _ = remainder(shadow, self.shadows, PRIME)

    def made(self, wanted: set[int]) -> list[Member]:
        """These members, after all that their recipes name."""
        needed = set(wanted)
        for k in reversed(range(len(self.recipes))):
            i, j, divisors = self.recipes[k]
            if k in needed:
                needed |= divisors if i < 0 else divisors | {i, j}
        for k in sorted(needed - self.members.keys()):
            i, j, divisors = self.recipes[k]
            p = self.equations[j] if i < 0 else cancelled(self.members[i], self.members[j])
            new, _ = remainder(p, [self.members[d] for d in sorted(divisors)])
            need(new, "the equations are not the same modulo the checker's prime")
            self.members[k] = led(new.primitive()[1])
        return [self.members[k] for k in sorted(wanted)]

    def grows(self) -> bool:
        """Add one shadow, if there is still one to add."""
        while self.waiting:
            sugar, _, i, j = heappop(self.waiting)
            if i < 0 or not self.is_needless(i, j):
                p = self.equations[j] if i < 0 else cancelled(self.shadows[i], self.shadows[j])
                new, used = remainder(p, self.shadows, PRIME)
                if new:
                    self.add(led(new), (i, j, used), sugar)
                    return True
        return False

    def add(self, shadow: Member, recipe: Recipe, sugar: int) -> None:
        lead, new = shadow
        for k, (other, _) in enumerate(self.shadows):
            size = degree(common_multiple(lead, other))
            excess = max(sugar - degree(lead), self.sugar[k] - degree(other))
            heappush(self.waiting, (size + excess, size, k, len(self.shadows)))
        inverse = pow(new.terms[lead], -1, PRIME)
        self.shadows.append((lead, Poly({m: c * inverse % PRIME for m, c in new.terms.items()})))
        self.recipes.append(recipe)
        self.sugar.append(sugar)

    def is_needless(self, i: int, j: int) -> bool:
        """Buchberger's criteria: the two leads are coprime, or a third member links the two."""
        spend()
        a, b = self.shadows[i][0], self.shadows[j][0]
        common = common_multiple(a, b)
        self.done |= {frozenset((i, j))}
        between = (k for k, (lead, _) in enumerate(self.shadows) if divides(lead, common))
        links = ({frozenset((i, k)), frozenset((j, k))} <= self.done for k in between)
        return common == a + b or any(links)
