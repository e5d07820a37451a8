"""The unobservable subspace, read from the evidence of a checked rank test."""

from __future__ import annotations

from typing import Any

from ..exact import Matrix
from ..model import AnyClaim, Problem
from ..render.cases import pieces, where, worded
from .symbolic import sympy_condition, sympy_matrix


def hidden_basis(claim: AnyClaim, problem: Problem) -> Any:
    """A sympy matrix, or one for each condition if the cases differ."""
    if not claim.is_tree:
        return sympy_matrix(claim.evidence.space.kernel, problem)
    groups = worded(pieces(problem, claim), lambda piece: piece.claim.evidence.space.kernel.text())
    bases = {}
    for group in groups:
        kernel: Matrix = group.members[0].claim.evidence.space.kernel
        bases[sympy_condition(where(group, groups, claim), problem)] = sympy_matrix(kernel, problem)
    return bases if len(bases) > 1 else bases.popitem()[1]
