"""Whether a polynomial is a sum of multiples of some equations, and so is zero where they hold.

Buchberger's algorithm looks for that sum. To trust a yes, see only that each of `members` is
such a sum, and that `remainder` takes away nothing but their multiples. The rest saves time.
If a coefficient on the way is a multiple of the prime, it can miss a yes or reject the certificate.
It cannot invent a yes.
"""

from __future__ import annotations

from functools import cache
from heapq import heappop, heappush
from math import gcd, inf
from typing import NamedTuple

from ..base import need, spend
from .ring import Poly, divides, exponents, spend_on_integer

PRIME = 2**30 - 35
LONG = 200  # bits


class Member(NamedTuple):
    """`sugar` is the degree that it would have if nothing had cancelled, and `lost` the excess."""

    polynomial: Poly
    lead: int
    sugar: int
    lost: int


Recipe = tuple[tuple[int, ...], list[int]]
"""Take one member, or cancel two. Then divide by those of the list."""

Job = tuple[int, int, tuple[int, ...]]
"""An equation to take, or two members to cancel, after its sugar and a degree to break ties."""


def degree(monomial: int) -> int:
    return sum(exponent for _, exponent in exponents(monomial))


def place(monomial: int) -> tuple[int, int]:
    """The leading monomial has the first place, in the graded reverse lexicographic order.

    Since 2^16 is 1 modulo 0xFFFF, the residue is the degree, which `remainder` keeps below that.
    """
    return -(monomial % 0xFFFF), monomial


def common_multiple(a: int, b: int) -> int:
    return sum(max(a & 0xFFFF << 16 * k, b & 0xFFFF << 16 * k) for k, _ in exponents(a | b))


def led(p: Poly, sugar: int) -> Member:
    lead = min(p.terms, key=place)
    return Member(p, lead, sugar, sugar - degree(lead))


def cancelled(one: Member, other: Member | None = None) -> Poly:
    """The combination of two members in which their leading terms cancel."""
    if other is None:
        return one.polynomial
    (f, a), (g, b) = one[:2], other[:2]
    common = common_multiple(a, b)
    return (f * Poly({common - a: g.terms[b]})).plus(g * Poly({common - b: f.terms[a]}), -1)


def remainder(
    p: Poly, basis: list[Member], sugar: float = inf, modulus: int = 0
) -> tuple[Poly, set[int]]:
    """A non-zero multiple of p, less multiples of the basis; and the places of those that it took.

    No step raises the degree, and none takes a multiple that has more than this sugar.
    """
    need(all(degree(m) < 2**15 for m in p.terms), "a degree is too high for the equations")
    rest, pending, used = dict(p.terms), sorted(map(place, p.terms)), set[int]()

    @cache
    def usable(size: int) -> list[tuple[int, Poly, int]]:
        """The members that may take away a term of this degree."""
        return [(k, x.polynomial, x.lead) for k, x in enumerate(basis) if size + x.lost <= sugar]

    while pending:
        spend()
        minus_degree, monomial = heappop(pending)
        if modulus:
            rest[monomial] %= modulus
        for k, g, lead in usable(-minus_degree) if rest[monomial] else ():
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

    The `basis` grows by one sugar at a time, and those of one sugar are divided by one another. So
    it is the reduced basis of the equations made homogeneous, whose coefficients are quotients of
    minors of the equations' multiples. Without that care they can be ten times as long.
    """

    def __init__(self, equations: tuple[Poly, ...]) -> None:
        self.shadows = [led(p, max(map(degree, p.terms))) for p in equations]
        self.members = dict(enumerate(self.shadows))
        self.recipes: dict[int, Recipe] = {}
        self.basis: list[int] = []
        self.waiting: list[Job] = sorted((x.sugar, 0, (k,)) for k, x in self.members.items())
        self.done: set[frozenset[int]] = set()

    def has(self, p: Poly) -> bool:
        p = p.primitive()[1]
        while True:
            shadow, used = self.divided(p, sorted(self.basis, key=lambda k: self.shadows[k].lost))
            if not shadow:
                return not remainder(p, self.made(used))[0]
            while shadow:
                if not self.waiting:
                    return False
                self.grow()
                shadow, _ = self.divided(shadow, self.basis)

    def divided(self, p: Poly, divisors: list[int], sugar: float = inf) -> tuple[Poly, list[int]]:
        rest, used = remainder(p, [self.shadows[k] for k in divisors], sugar, PRIME)
        return rest, [divisors[k] for k in sorted(used)]

    def made(self, wanted: list[int]) -> list[Member]:
        """These members, after all that their recipes name."""
        needed = set(wanted)
        for k, (sources, divisors) in reversed(self.recipes.items()):
            if k in needed:
                needed |= {*sources, *divisors}
        for k in sorted(needed - self.members.keys()):
            (sources, divisors), sugar = self.recipes[k], self.shadows[k].sugar
            p = cancelled(*(self.members[i] for i in sources))
            new, _ = remainder(p, [self.members[i] for i in divisors], sugar)
            need(new, "the equations are not the same modulo the checker's prime")
            self.members[k] = led(new.primitive()[1], sugar)
        return [self.members[k] for k in wanted]

    def grow(self) -> None:
        """By all that has the lowest sugar among what is waiting."""
        sugar, drafts, finished = self.waiting[0][0], list[int](), list[int]()
        while self.waiting and self.waiting[0][0] == sugar:
            *_, sources = heappop(self.waiting)
            if len(sources) == 1 or not self.is_needless(*sources):
                drafts += self.shadow(sources, self.basis + drafts, sugar)
        for k in sorted(drafts, key=lambda k: place(self.shadows[k].lead), reverse=True):
            finished += self.shadow((k,), finished, sugar)
        for k in finished:
            for j in self.basis:
                spend()
                one, other = self.shadows[j], self.shadows[k]
                size = degree(common_multiple(one.lead, other.lead))
                heappush(self.waiting, (size + max(one.lost, other.lost), size, (j, k)))
            self.basis.append(k)

    def shadow(self, sources: tuple[int, ...], divisors: list[int], sugar: int) -> list[int]:
        """The place of the new shadow, unless it is zero."""
        new, used = self.divided(cancelled(*(self.shadows[k] for k in sources)), divisors, sugar)
        if not new:
            return []
        inverse = pow(new.terms[min(new.terms, key=place)], -1, PRIME)
        monic = Poly({m: c * inverse % PRIME for m, c in new.terms.items()})
        self.recipes[k := len(self.shadows)] = sources, used
        self.shadows.append(led(monic, sugar))
        return [k]

    def is_needless(self, i: int, j: int) -> bool:
        """Buchberger's criteria: the two leads are coprime, or a third member links the two."""
        spend()
        one, other = self.shadows[i], self.shadows[j]
        common, lost = common_multiple(one.lead, other.lead), max(one.lost, other.lost)
        self.done |= {frozenset((i, j))}
        near = (k for k in self.basis if self.shadows[k].lost <= lost)
        between = (k for k in near if divides(self.shadows[k].lead, common))
        links = ({frozenset((i, k)), frozenset((j, k))} <= self.done for k in between)
        return common == one.lead + other.lead or any(links)
