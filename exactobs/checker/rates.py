"""The rule for a rate: the error times exp(rate t), or over rate^k, must tend to zero."""

from __future__ import annotations

from copy import copy
from fractions import Fraction
from functools import cache
from typing import Any

from .base import Verdict, need
from .matrix import Mat, eye, sparse
from .observers import given_observer, observer_converges
from .problem import Problem


def beats_rate(P: Problem, values: Any, evidence: Any) -> Verdict:
    """The signals so weighted obey the same equations with A + rate I, or with all over rate."""
    rate = P.rate or Fraction(0)
    need(rate > 0, "the problem needs a positive rate")
    scale, offset = (1 / rate, Fraction(0)) if P.discrete else (Fraction(1), rate)

    @cache
    def scaled(M: Mat) -> Mat:
        return M.times(scale)

    @cache
    def moved(M: Mat) -> Mat:
        return scaled(M) + eye(M.n).times(offset)

    weighted = copy(P)
    weighted.A, weighted.observer = moved(P.A), {}
    weighted.B, weighted.Bw = (None if M is None else scaled(M) for M in (P.B, P.Bw))
    for name, node in given_observer(P).items():
        F = {j: scaled(M) for j, M in node.F.items()}
        F[name] = moved(node.F.get(name, sparse(node.H.n, node.H.n)))
        G = {j: scaled(M) for j, M in node.G.items()}
        U = None if node.U is None else scaled(node.U)
        weighted.observer[name] = node._replace(F=F, G=G, U=U)
    return observer_converges(weighted, values, evidence)
