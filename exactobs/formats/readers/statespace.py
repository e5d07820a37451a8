"""State-space objects, and what a problem cannot take of them as it is."""

from __future__ import annotations

from typing import Any

from ...errors import InputError
from ...exact import Matrix
from ...messages import described, plain
from ..reading import Reading
from .matlab.arrays import Array
from .matlab.operators import binary, inverse
from .scalars import instance

_SYMPY_NAMES = {
    "A": "state_matrix",
    "B": "input_matrix",
    "C": "output_matrix",
    "D": "feedforward_matrix",
}


def is_system(value: object) -> bool:
    return (
        instance(value, "control", "InputOutputSystem")
        or instance(value, "scipy.signal", "lti", "dlti")
        or instance(value, "sympy.physics.control.lti", "LinearTimeInvariant")
    )


def is_transfer_function(value: object) -> bool:
    if instance(value, "sympy.physics.control.lti", "LinearTimeInvariant"):
        return not hasattr(value, "state_matrix")
    return instance(value, "control", "TransferFunction") or instance(
        value, "scipy.signal", "TransferFunction", "ZerosPolesGain"
    )


def system_parts(system: Any) -> tuple[dict[str, Any], str | None]:
    """A, B, C and D of a StateSpace of Python, and its time domain if it has one."""
    if is_system(system) and hasattr(system, "state_matrix"):
        time = "discrete" if hasattr(system, "sampling_time") else "continuous"
        return {key: getattr(system, name) for key, name in _SYMPY_NAMES.items()}, time
    if not is_system(system) or not hasattr(system, "A"):
        raise InputError(
            f"expected a StateSpace of python-control, scipy or sympy, found {described(system)}"
        )
    parts = {key: getattr(system, key) for key in "ABCD"}
    if instance(system, "scipy.signal", "lti", "dlti"):  # here dt=None means continuous
        return parts, "discrete" if instance(system, "scipy.signal", "dlti") else "continuous"
    if system.dt is None:
        return parts, None
    return parts, "discrete" if system.dt else "continuous"


def is_zero_array(D: Any) -> bool:
    """For numpy and sympy. A symbol is not zero."""
    return bool(D.is_zero_matrix) if hasattr(D, "is_zero_matrix") else not D.any()


def divided_by_E(E: Matrix, M: Matrix, system: str, reading: Reading) -> Matrix:
    """E^-1 M, where M is the A or the B of E x' = A x + B u. An empty E is the identity."""
    if 0 in E.shape:
        return M
    if E.shape != (M.nrows, M.nrows):
        raise InputError(f"the E of {plain(system)} is {E.nrows} x {E.ncols}, for {M.nrows} states")
    if E.is_rational and E.rank() < E.nrows:
        raise InputError(
            f"{plain(system)} is a descriptor system with a singular E, which is not supported;"
            " eliminate its algebraic equations first"
        )
    if E.is_rational and M.is_rational:
        divided = E.inverse() @ M
    else:
        divided = binary("*", inverse(Array.of(E), reading), Array.of(M), reading).matrix()
    if divided != M:
        reading.note(
            f"The invertible E of {plain(system)} was divided out: A and B are its E^-1 A and"
            " E^-1 B."
        )
    return divided


def note_feedthrough(subject: str, cause: str, reading: Reading) -> None:
    """For a D that is not known to be zero, and cannot be taken."""
    reading.note(f"{subject} was left out, so y = C x: {cause}. --D gives one.")
