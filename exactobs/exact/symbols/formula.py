"""A quotient of polynomials in symbols, and in atoms such as pi, sqrt(2) and sin(T*w).

Formulas mix with int and Fraction, and a result without variables is a Fraction. Within a case
(`with case.assumed():`) a test such as `if x` or `x > 0` holds throughout the case, or else raises
Unsettled. Outside any case, a formula counts as zero only if it is written as zero.
"""

from __future__ import annotations

from collections.abc import Mapping
from contextvars import ContextVar
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property, lru_cache
from typing import Any

from flint import fmpq, fmpq_mpoly_ctx

from .signs import NEGATIVE, NONNEGATIVE, NONPOSITIVE, NONZERO, POSITIVE, Signs

Raw = Any
"""One of FLINT's polynomials in several variables."""

CASE = ContextVar[Any]("case", default=None)


@dataclass(frozen=True, eq=False)
class Atom:
    """pi, or exp, sin, cos or the root of some degree, of an argument."""

    function: str
    argument: Number = 0
    degree: int = 0

    @cached_property
    def symbols(self) -> frozenset[str]:
        return self.argument.symbols if isinstance(self.argument, Formula) else frozenset()


ATOMS: dict[str, Atom] = {"pi": Atom("pi")}
"""By the text that names the variable, which also determines the atom."""


def is_constant(name: str) -> bool:
    return name in ATOMS and not ATOMS[name].symbols


def precedence(name: str) -> tuple[int, bool, str]:
    """Outer atoms lead, so that long division rewrites sqrt(k)^2 as k, and sin^2 as 1 - cos^2."""
    return -name.count("("), not name.startswith("sin("), name


@lru_cache(maxsize=4096)
def context(names: frozenset[str]) -> Any:
    return fmpq_mpoly_ctx.get(tuple(sorted(names, key=precedence)), "lex")


@lru_cache(maxsize=4096)
def _joint(one: Any, other: Any) -> Any:
    return context(frozenset(one.names() + other.names()))


def together(*polynomials: Raw) -> list[Raw]:
    """The same polynomials, in one context."""
    joint = polynomials[0].context()
    for p in polynomials:
        if p.context() is not joint:
            joint = _joint(joint, p.context())
    return [p if p.context() is joint else p.project_to_context(joint) for p in polynomials]


@lru_cache(maxsize=4096)
def _names(ring: Any) -> tuple[str, ...]:
    return tuple(ring.names())


def degrees(p: Raw) -> dict[str, int]:
    """The variables that occur, with their degrees."""
    return {name: d for name, d in zip(_names(p.context()), map(int, p.degrees())) if d > 0}


def coefficients(p: Raw, name: str) -> list[Raw]:
    """As a polynomial in one variable, from the constant term up."""
    ring = p.context()
    k = ring.names().index(name)
    groups: list[dict[Any, Any]] = [{} for _ in range(p.degrees()[k] + 1)]
    for monomial, c in p.terms():
        groups[monomial[k]][(*monomial[:k], 0, *monomial[k + 1 :])] = c
    return [ring.from_dict(group) for group in groups]


def fraction(c: Any) -> Fraction:
    return Fraction(int(c.p), int(c.q))


def quotient(top: Raw, bottom: Raw | None = None) -> Number:
    """top / bottom in lowest terms. Nothing is asked about where the bottom vanishes."""
    if top.is_zero():
        return Fraction(0)
    if bottom is None:
        bottom = top.context().constant(1)
    elif not bottom.is_one():
        common = top.gcd(bottom)
        common *= bottom.leading_coefficient() / common.leading_coefficient()
        top, bottom = top / common, bottom / common
    if top.is_constant() and bottom.is_one():
        return fraction(top.leading_coefficient())
    return Formula(top, bottom)


def is_written(x: Number) -> bool:
    """Whether it is not written as 0. This tests no formula, which may still be zero."""
    return isinstance(x, Formula) or x != 0


def parts(x: Any, like: Raw | None = None) -> tuple[Raw, Raw]:
    """The numerator and denominator of any number."""
    if isinstance(x, Formula):
        return x.top, x.bottom
    ring = context(frozenset()) if like is None else like.context()
    return ring.constant(fmpq(x.numerator, x.denominator)), ring.constant(1)


class Formula:
    """Made by `variable`, by the functions of `constants`, and by arithmetic."""

    def __init__(self, top: Raw, bottom: Raw) -> None:
        self.top, self.bottom = top, bottom
        self.factored: Any = None  # what `factors.product` has found
        self._moved: dict[Any, Formula] = {}

    @cached_property
    def variables(self) -> frozenset[str]:
        """The names of the symbols and atoms in it."""
        names = frozenset(degrees(self.top))
        return names if self.bottom.is_one() else names.union(degrees(self.bottom))

    @cached_property
    def symbols(self) -> frozenset[str]:
        """Those in the arguments of its atoms too. A constant has none."""
        inner = (ATOMS[name].symbols if name in ATOMS else {name} for name in self.variables)
        return frozenset().union(*inner)

    @property
    def degree(self) -> int:
        return int(max(self.top.total_degree(), self.bottom.total_degree()))

    @property
    def size(self) -> int:
        """The number of terms."""
        return len(self.top) + (0 if self.bottom.is_one() else len(self.bottom))

    @cached_property
    def key(self) -> tuple[str, str]:
        return str(self.top), str(self.bottom)

    @cached_property
    def text(self) -> str:
        from .printing import formula_text

        return formula_text(self)

    def __str__(self) -> str:
        return self.text

    def __repr__(self) -> str:
        return f"Formula({self.text})"

    def __reduce__(self) -> tuple[Any, ...]:
        from .parsing import parse_formula

        return parse_formula, (self.text,)

    def in_ring(self, ring: Any) -> Formula:
        """Formulas that share one of FLINT's contexts are far quicker to combine."""
        if self.top.context() is ring:
            return self
        if ring not in self._moved:
            top, bottom = (p.project_to_context(ring) for p in (self.top, self.bottom))
            self._moved[ring] = Formula(top, bottom)
        return self._moved[ring]

    def _aligned(self, other: Any) -> list[Raw]:
        return together(self.top, self.bottom, *parts(other, self.top))

    def __add__(self, other: Number) -> Number:
        if not isinstance(other, _OPERANDS):
            return NotImplemented
        a, b, c, d = self._aligned(other)
        return quotient(a + c, b) if b == d else tidy(quotient(a * d + c * b, b * d))

    def __mul__(self, other: Number) -> Number:
        if not isinstance(other, _OPERANDS):
            return NotImplemented
        a, b, c, d = self._aligned(other)
        return tidy(quotient(a * c, b * d))

    __radd__, __rmul__ = __add__, __mul__

    def __neg__(self) -> Formula:
        return Formula(-self.top, self.bottom)

    def __pos__(self) -> Formula:
        return self

    def __sub__(self, other: Number) -> Number:
        return self + -other

    def __rsub__(self, other: Number) -> Number:
        return -self + other

    def inverse(self) -> Number:
        if not self:
            raise ZeroDivisionError("the formula is zero in this case")
        return tidy(quotient(self.bottom, self.top))

    def __truediv__(self, other: Number) -> Number:
        return self * (other.inverse() if isinstance(other, Formula) else 1 / Fraction(other))

    def __rtruediv__(self, other: Number) -> Number:
        return self.inverse() * other

    def __pow__(self, exponent: int) -> Number:
        if exponent < 0:
            return self.inverse() ** -exponent
        return tidy(quotient(self.top**exponent, self.bottom**exponent))

    def __abs__(self) -> Formula:
        return self if self >= 0 else -self

    def __hash__(self) -> int:
        return hash(self.key)

    def __bool__(self) -> bool:
        return CASE.get() is None or decides(self, NONZERO)

    def __eq__(self, other: object) -> bool:
        if isinstance(other, Formula) and self.key == other.key:
            return True
        return not self - other if isinstance(other, _OPERANDS) else NotImplemented

    def __lt__(self, other: Number) -> bool:
        return decides(self - other, NEGATIVE)

    def __le__(self, other: Number) -> bool:
        return decides(self - other, NONPOSITIVE)

    def __gt__(self, other: Number) -> bool:
        return decides(self - other, POSITIVE)

    def __ge__(self, other: Number) -> bool:
        return decides(self - other, NONNEGATIVE)


Number = int | Fraction | Formula
_OPERANDS = (int, Fraction, Formula)


def variable(name: str) -> Formula:
    ring = context(frozenset([name]))
    return Formula(ring.gen(0), ring.constant(1))


def decides(x: Number, wanted: Signs) -> bool:
    """Whether x has one of these signs, in the case that is assumed, or else for all values."""
    from .case import Case

    return bool((CASE.get() or Case()).decides(x, wanted))


def replaced(x: Number, values: Mapping[str, Number]) -> Number:
    """x with values for some variables, one after the other. Atoms keep their arguments."""
    for name, value in values.items():
        if isinstance(x, Formula) and name in x.variables:
            top, bottom, p, q = together(x.top, x.bottom, *parts(value, x.top))
            if p.is_constant() and q.is_one():
                top, bottom = (f.subs({name: p.leading_coefficient()}) for f in (top, bottom))
            else:
                degree = max(degrees(top).get(name, 0), degrees(bottom).get(name, 0))
                top, bottom = (_homogeneous(f, name, p, q, degree) for f in (top, bottom))
            if bottom.is_zero():
                raise ZeroDivisionError("a denominator becomes zero")
            x = quotient(top, bottom)
    return x


def _homogeneous(f: Raw, name: str, p: Raw, q: Raw, degree: int) -> Raw:
    """q^degree f(p / q)."""
    terms = (c * p**k * q ** (degree - k) for k, c in enumerate(coefficients(f, name)))
    return sum(terms, f.context().constant(0))


@lru_cache(maxsize=4096)
def _roots(ring: Any) -> list[str]:
    return [name for name in ring.names() if name in ATOMS and ATOMS[name].degree]


def tidy(x: Number) -> Number:
    """With no power of a root that can be taken, and no plain square root below the line."""
    if not isinstance(x, Formula):
        return x
    for name in _roots(x.top.context()):
        atom, below = ATOMS[name], degrees(x.bottom)
        if max(degrees(x.top).get(name, 0), below.get(name, 0)) >= atom.degree:
            top, bottom = _lowered(x.top, name), _lowered(x.bottom, name)
            a, b, c, d = together(*parts(top, x.top), *parts(bottom, x.top))
            if c.is_zero():
                raise ZeroDivisionError("a denominator is zero")
            return tidy(quotient(a * d, b * c))
        if name in below and _is_surd(name):
            constant, slope = coefficients(x.bottom, name)
            t = together(variable(name).top, slope)[0]
            if constant.is_zero() or all(map(_is_surd, below)):
                conjugate = t if constant.is_zero() else constant - slope * t
                top, bottom = (_lowered(p * conjugate, name) for p in (x.top, x.bottom))
                a, _, c, _ = together(*parts(top, x.top), *parts(bottom, x.top))
                return tidy(quotient(a, c))
    return x


def _is_surd(name: str) -> bool:
    """The square roots of distinct small primes, no sum of whose products is zero."""
    atom = ATOMS.get(name, ATOMS["pi"])
    return atom.degree == 2 and not isinstance(atom.argument, Formula) and atom.argument < 10**6


def _lowered(p: Raw, name: str) -> Number:
    atom, t = ATOMS[name], variable(name)
    total: Number = 0
    for k, c in enumerate(coefficients(p, name)):
        whole, left = divmod(k, atom.degree)
        lower, power = together(c, t.top**left)
        total += quotient(lower * power) * atom.argument**whole
    return total
