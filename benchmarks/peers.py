"""What other tools say about the same problems."""

from __future__ import annotations

import warnings
from typing import Any

import numpy as np

from exactobs.model import Problem
from exactobs.synthesis.arrays import floats


def observability_matrix(problem: Problem) -> Any:
    """[C; CA; ...] in FLINT, with the denominators cleared."""
    from flint import fmpz_mat

    A, block = (M.raw.numer_denom()[0] for M in (problem.A, problem.C))
    rows = []
    for _ in range(problem.n):
        rows += block.tolist()
        block *= A
    return fmpz_mat(rows)


def sympy_observable(problem: Problem) -> bool:
    from sympy import Matrix, zeros
    from sympy.core.cache import clear_cache
    from sympy.physics.control import StateSpace

    clear_cache()
    A, C = Matrix(problem.A.fractions()), Matrix(problem.C.fractions())
    return bool(StateSpace(A, zeros(problem.n, 1), C, zeros(C.rows, 1)).is_observable())


def obsv_rank(problem: Problem) -> int | None:
    """numpy's rank of python-control's observability matrix; None where that overflows."""
    import control

    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        matrix = control.obsv(floats(problem.A), floats(problem.C))
        return int(np.linalg.matrix_rank(matrix)) if np.isfinite(matrix).all() else None


def staircase(problem: Problem) -> tuple[int, bool]:
    """SLICOT's staircase form (AB01ND) of the dual pair, then the hidden block's eigenvalues."""
    from slycot import ab01nd

    A, C = floats(problem.A), floats(problem.C)
    form, _, seen, *_ = ab01nd(problem.n, len(C), A.T.copy(), C.T.copy())
    modes = np.linalg.eigvals(form[seen:, seen:])
    return int(seen), bool((abs(modes) < 1 if problem.discrete else modes.real < 0).all())
