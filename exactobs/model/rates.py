"""A rate to beat, and the change of variables that turns beating it into converging.

Every signal is multiplied by exp(rate t), or in discrete time divided by rate^k. That moves a mode
s to s + rate, or to s / rate, and leaves C, L, H, J and Z as they are.
"""

from __future__ import annotations

from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cache

from ..exact import Matrix, Poly
from .evidence import Discs, Factor
from .observer import NodeObserver
from .problem import Problem


@dataclass(frozen=True)
class Shift:
    """Moves each mode s to `scale` s + `offset`."""

    scale: Fraction
    offset: Fraction

    @staticmethod
    def of(problem: Problem) -> Shift:
        """After it, the modes that beat the problem's rate are the stable ones."""
        assert problem.rate is not None
        if problem.discrete:
            return Shift(1 / problem.rate, Fraction(0))
        return Shift(Fraction(1), problem.rate)

    @property
    def back(self) -> Shift:
        return Shift(1 / self.scale, -self.offset / self.scale)

    def dynamics(self, A: Matrix) -> Matrix:
        return A * self.scale + Matrix.eye(A.nrows) * self.offset

    def polynomial(self, f: Poly) -> Poly:
        """The monic one whose roots are those of f, moved."""
        inner, result = Poly.of([self.back.scale, self.back.offset]), Poly(())
        for c in f.numbers():
            result = result * inner + Poly.of([c])
        return result.monic()

    def factor(self, f: Factor) -> Factor:
        """With its discs moved too. Its `location` still counts the roots as they lay before."""
        discs = f.discs
        if discs is not None:
            offsets = Matrix.of([[self.offset, 0]] * discs.centres.nrows)
            discs = Discs(discs.radius * self.scale, discs.centres * self.scale + offsets)
        return Factor(self.polynomial(f.polynomial), f.location, discs)

    def problem(self, problem: Problem) -> Problem:
        """With its observer, and without a rate."""
        dynamics = cache(self.dynamics)  # the nodes of a network share their blocks
        scaled = cache(lambda M: M if M is None or self.scale == 1 else M * self.scale)

        def moved(name: str, node: NodeObserver) -> NodeObserver:
            F = {j: scaled(M) for j, M in node.F.items()}
            if name in node.F or (self.offset and node.order):
                F[name] = dynamics(node.F.get(name, Matrix.zeros(node.order, node.order)))
            G = {j: scaled(M) for j, M in node.G.items()}
            return replace(node, F=F, G=G, U=scaled(node.U))

        observer = problem.observer and {i: moved(i, node) for i, node in problem.observer.items()}
        A, B, Bw = dynamics(problem.A), scaled(problem.B), scaled(problem.Bw)
        return replace(problem, A=A, B=B, Bw=Bw, observer=observer, rate=None, sampling=None)
