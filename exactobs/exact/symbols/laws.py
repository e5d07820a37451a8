"""What is true of atoms whatever the symbols are: their laws, and identities between them."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from functools import cache
from itertools import combinations
from math import gcd, lcm

from .constants import angle_atoms, exp, pi
from .formula import ATOMS, Formula, Number, fraction, parts, quotient, together, variable
from .printing import text_of
from .signs import NONNEGATIVE, POSITIVE, ZERO, Signs

Fact = tuple[Number, Signs]

_LARGEST_MULTIPLE = 36


def closed(names: Iterable[str]) -> frozenset[str]:
    """These variables, those in their arguments, and the cosine for each sine and the reverse."""
    found, pending = set[str](), list(names)
    while pending:
        if (name := pending.pop()) not in found and name in ATOMS:
            atom = ATOMS[name]
            pending += atom.argument.variables if isinstance(atom.argument, Formula) else ()
            if atom.function in ("sin", "cos"):
                pending += ["sin" + name[3:], "cos" + name[3:]]
        found.add(name)
    return frozenset(found)


@cache
def laws(name: str) -> tuple[list[Fact], list[tuple[Number, Number]]]:
    """The facts about an atom, and pairs of formulas that have the same sign."""
    atom, t = ATOMS[name], variable(name)
    x = atom.argument
    if atom.degree:
        power, top, bottom = together(t.top**atom.degree, *parts(x, t.top))
        return [(quotient(power * bottom - top, bottom), ZERO), (t, NONNEGATIVE)], [(t, x)]
    if atom.function == "exp":
        return [(t, POSITIVE)], [(t - 1, x)]
    if atom.function != "sin":
        return [], []
    c = variable("cos" + name[3:])
    bounds = [(1 + y, NONNEGATIVE) for y in (c, -c, t, -t) if atom.symbols]
    return [(t * t + c * c - 1, ZERO), *bounds], []


def increasing(names: Iterable[str]) -> list[tuple[Number, Number]]:
    """More pairs with the same sign: exp(x) - exp(y) and x - y, where these have symbols."""
    chosen = sorted(name for name in names if name.startswith("exp(") and ATOMS[name].symbols)
    return [
        (variable(one) - variable(other), ATOMS[one].argument - ATOMS[other].argument)
        for one, other in combinations(chosen, 2)
    ]


@dataclass(frozen=True, eq=False)
class Identity:
    """`argument` is the sum of k x over `parts`, which relates its exp, or its cos and sin."""

    function: str
    argument: Number
    parts: list[tuple[int, Number]]

    def facts(self) -> list[Fact]:
        real: Number = 1
        imaginary: Number = 0
        if self.function == "exp":
            own = exp(self.argument)
            for k, x in self.parts:
                own, real = (own, real * exp(x) ** k) if k > 0 else (own * exp(x) ** -k, real)
            return [(own - real, ZERO)]
        for k, x in self.parts:
            c, s = angle_atoms(x)
            s = s if k > 0 else -s
            for _ in range(abs(k)):
                real, imaginary = real * c - imaginary * s, real * s + imaginary * c
        whole = (-1, 0) if text_of(self.argument) == "pi" else angle_atoms(self.argument)
        return [(whole[0] - real, ZERO), (whole[1] - imaginary, ZERO)]


def identities(names: Iterable[str], of_constants: bool) -> list[Identity]:
    """Arguments that share a term, as T and 2 T do, are written in terms of common units."""
    found = []
    for function in ("exp", "cos"):
        atoms = [ATOMS[name] for name in sorted(names) if name.startswith(f"{function}(")]
        arguments = [atom.argument for atom in atoms if atom.symbols or of_constants]
        if function == "cos" and any("pi" in _terms(x) for x in arguments):
            arguments.append(pi)
        multiples = defaultdict(list)
        for x in arguments:
            for base, (c, _) in _terms(x).items():
                multiples[base].append(c)
        for x in arguments:
            if any(len(multiples[base]) > 1 for base in _terms(x)):
                units = [(c, y, _unit(multiples[base])) for base, (c, y) in _terms(x).items()]
                split = [(int(c / unit), y * unit) for c, y, unit in units]
                trivial = len(split) == 1 and split[0][0] == 1
                if not trivial and all(abs(k) <= _LARGEST_MULTIPLE for k, _ in split):
                    found.append(Identity(function, x, split))
    return found


def _terms(x: Number) -> dict[str, tuple[Fraction, Number]]:
    """Each term as a fraction times a base, by the text of the base."""
    top, bottom = parts(x)
    terms = {}
    for monomial, c in top.terms():
        base = quotient(top.context().from_dict({monomial: 1}), bottom)
        terms[text_of(base)] = fraction(c), base
    return terms


def _unit(multiples: list[Fraction]) -> Fraction:
    size = Fraction(
        gcd(*(c.numerator for c in multiples)), lcm(*(c.denominator for c in multiples))
    )
    return size if max(multiples) > 0 else -size
