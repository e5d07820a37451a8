"""The monic polynomials p of degree q with L p(A) in the span of C, ..., C A^q.

They are an affine family. It holds the characteristic polynomial of every decoupled observer of
order q, and for one function each stable member is that of an observer. For a rational plant.
"""

from __future__ import annotations

from itertools import chain
from math import lcm

from ...exact import Matrix, Number, Poly, Space, kernel, parse_number, vstack
from ...exact.deadline import OutOfTime, time_left, time_limit
from ...exact.routh import RouthTest
from ...exact.symbols.conditions import FALSE, TRUE, Condition, compare
from ...exact.symbols.signs import POSITIVE
from ...model import Problem
from ...model.kinds import claim_data
from ...model.kinds.order import Exclusion
from ..task import Ask, Request
from .relations import Relations

_SECONDS_FOR_CASES = 10
_MOST_DEGREE, _MOST_PARAMETERS, _LONGEST_ENTRY = 9, 4, 200
"""Beyond these, a tree of cases is not tried."""


class Family:
    def __init__(self, plant: Relations, L: Matrix, degree: int) -> None:
        self.plant, self.degree, self.states = plant, degree, plant.unseen(degree)
        rows = [(M @ self.states).flat_text() for M in plant.powers(L, degree)]
        self.equations = Matrix.of(rows, L.nrows * self.states.ncols)
        """A column for each equation on the coefficients of p."""

    def by_signs(self) -> Exclusion | None:
        """An equation that no polynomial with positive coefficients meets, as a linear program
        suggests it. In discrete time the coefficients are those of Routh's test."""
        from scipy.optimize import linprog

        q, discrete = self.degree, self.plant.discrete
        units = Matrix.eye(q + 1).text()
        corners = Matrix.of([RouthTest(Poly.of(u), discrete).coefficients for u in units])
        equations = (corners @ self.equations).T
        basis = equations.echelon()[0]
        if not basis.nrows:
            return None
        try:
            floats = [[float(x) for x in row] for row in basis.T.fractions()]
            cost, negated = [1.0] * basis.nrows, [[-x for x in row] for row in floats]
            found = linprog(cost, negated, [0] * (q + 1), [cost], [1])
        except (OverflowError, ValueError):
            return None
        if not found.success:
            return None
        # The solution is a vertex, so its zeros determine it exactly.
        zeros = [k for k, slack in enumerate(found.slack) if abs(slack) < 1e-9]
        for column in kernel(basis.columns(zeros).T).T.entries():
            row = (Matrix.of([column]) @ basis).primitive()
            if all(x >= 0 for x in row.fractions()[0]):
                (weights,), m = row.over(equations).entries(), self.states.ncols
                mixing = Matrix.of([weights[j : j + m] for j in range(0, len(weights), m)])
                states = mixing @ self.states.T
                return Exclusion(
                    q, states * lcm(*(x.denominator for x in chain(*states.fractions())))
                )
        return None

    def _space(self) -> Space:
        """The equations, solved for the lowest coefficients."""
        backwards = range(self.degree, -1, -1)
        reduced, pivots = self.equations.T.columns(backwards).echelon()
        rows = reduced.columns(backwards).rows(reversed(range(len(pivots))))
        return Space.with_pivots(rows, [self.degree - j for j in reversed(pivots)])

    def general_member(self) -> list[Number] | None:
        """With the symbol a_k for each free coefficient; None unless that is few and short."""
        space = self._space()
        small = self.degree <= _MOST_DEGREE and 1 < len(space.free) <= _MOST_PARAMETERS + 1
        if not small or space.free[0] or max(map(len, space.kernel.flat_text())) > _LONGEST_ENTRY:
            return None
        symbols = [1, *(parse_number(f"a{k}") for k in space.free[1:])]
        return (Matrix.of([symbols]) @ space.kernel.T).entries()[0]

    def _companion(self, member: list[Number], assume: tuple[Condition, ...] = ()) -> Problem:
        q = self.degree
        A = vstack([Matrix.units(range(1, q), q), -Matrix.of([member[:0:-1]])])
        return Problem(A, "discrete" if self.plant.discrete else "continuous", assume=assume)

    def stable_member(self, member: list[Number]) -> Matrix | None:
        """Its coefficients, from a point that meets Routh's conditions."""
        test = RouthTest(Poly.of(member), self.plant.discrete)
        conditions = [compare(test.value(k), POSITIVE) for k in test.needed]
        if FALSE in conditions:
            return None
        problem = self._companion(member, tuple(c for c in conditions if c != TRUE))
        try:
            with time_limit(min(time_left(), _SECONDS_FOR_CASES)):
                point = problem.domain.point
        except OutOfTime:
            return None
        if point is None:
            return None
        space = self._space()
        found = Matrix.of([[1, *(point[f"a{k}"] for k in space.free[1:])]]) @ space.kernel.T
        return found if found.is_rational else None

    def by_cases(self, member: list[Number], ask: Ask) -> Exclusion | None:
        """The claim `stable` about the companion matrix, if it fails for all values."""
        request = Request(("stable",), time_limit=min(time_left(), _SECONDS_FOR_CASES))
        (claim,) = ask(self._companion(member), request).claims
        if claim.holds is not False:
            return None
        return Exclusion(self.degree, self.states.T, self._space(), claim_data(claim)["evidence"])
