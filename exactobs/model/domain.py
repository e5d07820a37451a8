"""The values that a problem's symbols may take: its assumptions, and no division by zero."""

from __future__ import annotations

from functools import cached_property
from itertools import takewhile
from typing import TYPE_CHECKING
from weakref import WeakKeyDictionary

from ..exact import Formula, Number
from ..exact.symbols.case import Case
from ..exact.symbols.conditions import comparisons
from ..exact.symbols.factors import product
from ..exact.symbols.formula import ATOMS, precedence, quotient
from ..exact.symbols.laws import Fact, Identity, closed, identities
from ..exact.symbols.printing import reading_order
from ..exact.symbols.signs import NONZERO
from .entries import formulas, mapped

if TYPE_CHECKING:
    from .problem import Problem


class Domain:
    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.entries = list(formulas(problem))
        self.assumptions = [test for part in problem.assume for test in comparisons(part)]

    @cached_property
    def variables(self) -> list[str]:
        """Symbols and atoms, in the order of a certificate."""
        written = [*self.entries, *(test.polynomial for test in self.assumptions)]
        names = closed(name for x in written for name in x.variables)
        return sorted(names, key=precedence, reverse=True)

    @cached_property
    def symbols(self) -> list[str]:
        return sorted((name for name in self.variables if name not in ATOMS), key=reading_order)

    @cached_property
    def denominators(self) -> list[Formula]:
        """The irreducible factors that are divided by, within atoms too."""
        arguments = (ATOMS[name].argument for name in self.variables if name in ATOMS)
        bottoms = (x.bottom for x in (*self.entries, *arguments) if isinstance(x, Formula))
        factors = {f for bottom in bottoms for f in product(quotient(bottom)).powers}
        return [f.formula for f in sorted(factors, key=lambda f: f.weight)]

    def identities(self, of_constants: bool = False) -> list[Identity]:
        """Those between constants are seldom needed, and slow every test."""
        return identities(self.variables, of_constants)

    def case(self, known: list[Identity] | None = None) -> Case:
        """The case that holds all the values."""
        facts: list[Fact] = [(x, NONZERO) for x in self.denominators]
        facts += [(test.polynomial, test.signs) for test in self.assumptions]
        facts += [fact for identity in known or () for fact in identity.facts()]
        return Case(facts, variables=self.variables)

    @cached_property
    def point(self) -> dict[str, Number] | None:
        """Some values that the problem allows, unless none were found."""
        from ..exact.symbols.points import exact_point

        return exact_point(self.case(), self.symbols)

    @cached_property
    def _within(self) -> WeakKeyDictionary[Case, Problem]:
        return WeakKeyDictionary()

    def __getstate__(self) -> dict[str, object]:
        """Weak references cannot be pickled."""
        return {name: x for name, x in vars(self).items() if name != "_within"}

    def within(self, case: Case) -> Problem:
        """The problem with the substitutions of a case made."""
        alike = [case, *takewhile(case.has_equations_of, case.ancestors())][-1]
        if alike not in self._within:
            self._within[alike] = mapped(self.problem, alike.simplest)
        return self._within[alike]
