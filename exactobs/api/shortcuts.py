"""One claim about bare matrices. In each, `A` may be a StateSpace that holds the others."""

from __future__ import annotations

from typing import Any

from .certifying import certify
from .claim import Claim
from .problem import Problem


def _claim(kind: str, A: Any, time: str | None, **matrices: Any) -> Claim:
    return certify(Problem(A, time=time, **matrices), [kind])[kind]


def stable(A: Any, *, time: str | None = None) -> Claim:
    """Whether every eigenvalue has |s| < 1, or Re s < 0 with time="continuous"."""
    return _claim("stable", A, time)


def observable(A: Any, C: Any = None, *, time: str | None = None) -> Claim:
    """Whether the outputs determine the state; `dimension` is that of the observable part."""
    return _claim("observable", A, time, C=C)


def detectable(A: Any, C: Any = None, *, time: str | None = None) -> Claim:
    """Whether every invisible mode is stable; `dimension` is the d of the paper's Remark 5.

    >>> bool(detectable("[1/2 2; 0 3]", [[0, 1]]))
    True
    """
    return _claim("detectable", A, time, C=C)


def controllable(A: Any, B: Any = None, *, time: str | None = None) -> Claim:
    """Whether the inputs reach every state; `dimension` is that of the part they reach."""
    return _claim("controllable", A, time, B=B)


def stabilizable(A: Any, B: Any = None, *, time: str | None = None) -> Claim:
    """Whether every mode that the inputs cannot move is stable."""
    return _claim("stabilizable", A, time, B=B)


def functionally_observable(
    A: Any, C: Any = None, L: Any = None, *, time: str | None = None
) -> Claim:
    """Whether the outputs determine L x."""
    return _claim("functionally-observable", A, time, C=C, L=L)


def functionally_detectable(
    A: Any, C: Any = None, L: Any = None, *, time: str | None = None
) -> Claim:
    """Whether L x tends to zero whenever the outputs are zero."""
    return _claim("functionally-detectable", A, time, C=C, L=L)
