"""pi, roots, exp, sin, cos and tan, of numbers or of formulas; and enclosures of constants."""

from __future__ import annotations

from collections.abc import Mapping
from fractions import Fraction
from typing import Any

from flint import arb, ctx, fmpq, fmpz

from .formula import ATOMS, Atom, Formula, Number, Raw, decides, parts, variable
from .printing import text_of
from .signs import NONNEGATIVE, UNKNOWN, Signs, sign

pi = variable("pi")


def _atom(name: str, atom: Atom) -> Formula:
    ATOMS.setdefault(name, atom)
    return variable(name)


def power(x: Number, exponent: Fraction | int) -> Number:
    """Raises ValueError for a root of a negative constant."""
    base = x if exponent.denominator == 1 else _root(x, exponent.denominator)
    return (Fraction(base) if isinstance(base, int) else base) ** exponent.numerator


def sqrt(x: Number) -> Number:
    return _root(x, 2)


def _root(x: Number, degree: int) -> Number:
    if not (isinstance(x, Formula) and x.symbols) and not decides(x, NONNEGATIVE):
        raise ValueError("the root of a negative number is not real")
    if isinstance(x, Formula):
        return _named_root(x, degree)
    return _integer_root(x.numerator * x.denominator ** (degree - 1), degree) / x.denominator


def _named_root(x: Number, degree: int) -> Formula:
    text = text_of(x)
    base = text if text.isalnum() else f"({text})"
    name = f"sqrt({text})" if degree == 2 else f"{base}**(1/{degree})"
    return _atom(name, Atom("root", x, degree))


def _integer_root(n: int, degree: int) -> Fraction | Formula:
    """Small primes get a root each, so that sqrt(2) sqrt(3) and sqrt(6) are one formula."""
    value: Any = Fraction(1)
    for p in range(2, 1000):
        count = 0
        while n and n % p == 0:
            n, count = n // p, count + 1
        if count >= degree:
            value *= p ** (count // degree)
        if left := Fraction(count % degree, degree):
            value *= _named_root(p, left.denominator) ** left.numerator
    whole = int(fmpz(n).root(degree))
    result: Fraction | Formula = value * (whole if whole**degree == n else _named_root(n, degree))
    return result


def exp(x: Number) -> Number:
    if not isinstance(x, Formula) and x == 0:
        return Fraction(1)
    return _atom(f"exp({text_of(x)})", Atom("exp", x))


def cos(x: Number) -> Number:
    return _cos_and_sin(x)[0]


def sin(x: Number) -> Number:
    return _cos_and_sin(x)[1]


def tan(x: Number) -> Number:
    return sin(x) * power(cos(x), -1)


def angle_atoms(x: Number) -> tuple[Formula, Formula]:
    """cos x and sin x as variables, whatever x is."""
    text = text_of(x)
    return _atom(f"cos({text})", Atom("cos", x)), _atom(f"sin({text})", Atom("sin", x))


def _cos_and_sin(x: Number) -> tuple[Number, Number]:
    turns = x * Formula(pi.bottom, pi.top)
    if not isinstance(turns, Formula):
        return _of_multiple_of_pi(Fraction(turns) % 2)
    if text_of(x).startswith("-") and not text_of(-x).startswith("-"):
        c, s = angle_atoms(-x)
        return c, -s
    return angle_atoms(x)


def _of_multiple_of_pi(r: Fraction) -> tuple[Number, Number]:
    """By symmetry from an angle of at most pi/4, in radicals for multiples of pi/12."""
    if r >= Fraction(1, 2):
        c, s = _of_multiple_of_pi(r - Fraction(1, 2))
        return -s, c
    if r > Fraction(1, 4):
        c, s = _of_multiple_of_pi(Fraction(1, 2) - r)
        return s, c
    if r == 0:
        return Fraction(1), Fraction(0)
    if r == Fraction(1, 12):
        return sqrt(Fraction(3, 8)) + sqrt(Fraction(1, 8)), sqrt(Fraction(3, 8)) - sqrt(
            Fraction(1, 8)
        )
    if r == Fraction(1, 6):
        return sqrt(Fraction(3, 4)), Fraction(1, 2)
    if r == Fraction(1, 4):
        return sqrt(Fraction(1, 2)), sqrt(Fraction(1, 2))
    return angle_atoms(pi * r)


def evaluated(x: Number, values: Mapping[str, Number]) -> Number:
    """x with values for some symbols, within its atoms too. It may raise ZeroDivisionError."""
    if not isinstance(x, Formula) or x.symbols.isdisjoint(values):
        return x

    def of_variable(name: str) -> Number:
        if name not in ATOMS:
            return values[name] if name in values else variable(name)
        atom = ATOMS[name]
        if atom.symbols.isdisjoint(values):
            return variable(name)
        argument = evaluated(atom.argument, values)
        if atom.degree:
            return _root(argument, atom.degree)
        return {"exp": exp, "cos": cos, "sin": sin}[atom.function](argument)

    known = {name: of_variable(name) for name in x.variables}
    top, bottom = (
        _sum_of_terms(p, known, lambda c: Fraction(int(c.p), int(c.q))) for p in parts(x)
    )
    result: Number = top / bottom
    return result


def _sum_of_terms(p: Raw, values: Mapping[str, Any], convert: Any) -> Any:
    total, names = convert(fmpq(0)), p.context().names()
    for monomial, c in p.terms():
        term = convert(c)
        for name, exponent in zip(names, monomial):
            if exponent:
                term *= values[name] ** int(exponent)
        total += term
    return total


def ball(x: Number) -> Any:
    """An enclosure of a constant, at FLINT's working precision."""
    if not isinstance(x, Formula):
        return arb(fmpq(x.numerator, x.denominator))
    values = {}
    for name in x.variables:
        atom = ATOMS[name]
        if atom.function == "pi":
            values[name] = arb.pi()
        elif atom.degree:
            values[name] = ball(atom.argument).root(atom.degree)
        else:
            values[name] = getattr(ball(atom.argument), atom.function)()
    return _sum_of_terms(x.top, values, arb) / _sum_of_terms(x.bottom, values, arb)


def constant_signs(x: Number) -> Signs:
    """The sign of a constant, unless it is too near zero to tell."""
    if not isinstance(x, Formula):
        return sign(x)
    for bits in (64, 1200):
        with ctx.workprec(bits):
            enclosure = ball(x)
            if enclosure > 0 or enclosure < 0:
                return sign(1 if enclosure > 0 else -1)
    return UNKNOWN


def approximation(x: Number, bits: int = 200) -> Fraction:
    """A fraction near a constant, for display and for suggestions."""
    if not isinstance(x, Formula):
        return Fraction(x)
    with ctx.workprec(bits):
        mantissa, exponent = ball(x).mid().man_exp()
    return int(mantissa) * Fraction(2) ** int(exponent)
