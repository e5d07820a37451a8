"""What becomes of an observer when its entries are rounded to doubles."""

from __future__ import annotations

from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cache

from ..claims import Request
from ..claims.joint import Joint
from ..exact import Matrix
from ..exact.symbols.constants import approximation
from ..model import AnyClaim, NodeObserver, Observer, Problem
from ..model.observer import total_order
from ..render.terminal.wording import Wording
from .checking import checked

_MOST_STATES = 40
"""Of the plant and the observer together. Past it, only the plant at rest is certified."""


@dataclass(frozen=True)
class Rounding:
    """`text` rests on checked claims about the rounded numbers. If `harmful`, the error does not
    converge even with the plant at rest."""

    harmful: bool
    text: str


def effect_of_rounding(problem: Problem) -> Rounding:
    """For an observer without symbols, whose entries fit in doubles."""
    exact = problem.observer or {}
    rounded = replace(problem, observer=_in_doubles(exact), rate=None)
    if not (at_rest := _converges(_at_rest(rounded))).holds:
        mode = Wording(problem).mode(at_rest.evidence.failures[0].escape.factor)
        if not _converges(_at_rest(problem)).holds:
            return Rounding(True, f"the observer is unstable even before rounding; F has {mode}")
        return Rounding(
            True,
            f"rounded to doubles, the observer no longer converges: its F has {mode}, though the"
            " exact observer is stable. Choose other poles or leave them out, or keep the exact"
            " numbers of a .json file",
        )
    stable = "In doubles the error dynamics are stable (checked)"
    is_large = problem.n + total_order(exact) > _MOST_STATES
    if is_large or not problem.is_rational:
        return Rounding(False, f"{stable}; whether the plant leaks into the error was not checked.")
    if _converges(rounded).holds:
        return Rounding(False, "In doubles the observer converges (checked).")
    if not _converges(problem).holds:
        return Rounding(True, "the observer does not converge even before rounding; see `certify`")
    return Rounding(
        False,
        f"{stable}. Rounding leaves a residual{_size_of_residual(rounded)}, so the error can keep a"
        " part in proportion to the plant's state or input, where those do not die out.",
    )


def _converges(problem: Problem) -> AnyClaim:
    return checked(problem, Request(("observer",))).claims[0]


def _in_doubles(observer: Observer) -> Observer:
    @cache
    def doubles(M: Matrix) -> Matrix:
        return Matrix.of(
            [[Fraction(float(approximation(x))) for x in row] for row in M.entries()], M.ncols
        )

    def part(node: NodeObserver) -> NodeObserver:
        F, G, J = ({j: doubles(M) for j, M in by.items()} for by in (node.F, node.G, node.J))
        U, V = (None if M is None else doubles(M) for M in (node.U, node.V))
        return NodeObserver(F, G, doubles(node.H), J, node.Z, U, V)

    return {name: part(node) for name, node in observer.items()}


def _at_rest(problem: Problem) -> Problem:
    """The observer's F and H, beside a stable plant of one state that nothing measures."""
    observer, zeros = problem.observer or {}, cache(Matrix.zeros)
    return Problem(
        A=Matrix.of([[0 if problem.discrete else -1]]),
        time=problem.time,
        sensors=dict.fromkeys(observer, zeros(0, 1)),
        edges=problem.edges,
        wants={name: zeros(node.H.nrows, 1) for name, node in observer.items()},
        observer={
            name: NodeObserver(node.F, {}, node.H, {}, zeros(node.order, 1))
            for name, node in observer.items()
        },
    )


def _size_of_residual(rounded: Problem) -> str:
    """The largest row sum of Z A - F Z - G C, where the observer says what Z is."""
    observer = rounded.observer or {}
    Z = {name: node.Z for name, node in observer.items() if node.Z is not None}
    if len(Z) < len(observer):
        return ""
    joint = Joint(rounded, observer)
    defects = (joint.defect(name, Z) for name in observer)
    size = max((defect.norm() for defect in defects if defect is not None), default=0)
    return f" of about {float(size):.0e} in Z A = F Z + G C" if 0 < size < 1e300 else ""
