"""Matrices and polynomials as sympy objects. sympy loads only when one is asked for."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from ..exact import Matrix
from ..model import Claim, Json, Problem


def sympy_matrix(M: Matrix) -> Any:
    import sympy

    entries = [sympy.Rational(x.numerator, x.denominator) for row in M.fractions() for x in row]
    return sympy.Matrix(*M.shape, entries)


def by_node(matrices: Mapping[str, Matrix]) -> dict[str, Any]:
    return {node: sympy_matrix(M) for node, M in matrices.items()}


def claim_value(problem: Problem, claim: Claim, name: str) -> Any:
    """A fresh copy of a value, with sympy matrices in place of rows of strings."""
    value = claim.values[name]
    if name[0].isupper():
        return sympy_matrix(
            Matrix.of(value, len(value[0]) if value else _width(problem, claim, name))
        )
    if name == "modes":
        return [_mode(mode) for mode in value]
    return _nested(value) if name in ("observer", "alpha", "beta", "w") else _copy(value)


def _width(problem: Problem, claim: Claim, name: str) -> int:
    """Of a matrix with no rows."""
    values = claim.values
    if name in ("A_E", "C_D", "C_bar"):
        return len(values["A_bar" if name == "C_bar" else "A_D"])
    widths = {"M2": problem.C.nrows, "M3": problem.C.nrows, "Sigma": problem.n, "B3": problem.n}
    return len(problem.C.nonzero_rows()) if name == "B2" else widths.get(name, 0)


def _copy(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _copy(x) for key, x in value.items()}
    return [_copy(x) for x in value] if isinstance(value, list) else value


def _nested(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _nested(x) for key, x in value.items()}
    if isinstance(value, str):
        return sympy_matrix(Matrix.of([[value]]))[0]
    return value and sympy_matrix(Matrix.of(value))


def _mode(mode: Json) -> Json:
    import sympy

    f = sympy.Poly(list(sympy_matrix(Matrix.of([mode["factor"]]))), sympy.Symbol("s"))
    return {**_copy(mode), "factor": f.as_expr(), "eigenvalues": f.all_roots()}
