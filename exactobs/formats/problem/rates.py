"""The key `rate`."""

from __future__ import annotations

from fractions import Fraction

from ...errors import InputError
from ...messages import within
from ..reading import Reading
from .matrices import read_matrix


def read_rate(value: object, discrete: bool, reading: Reading) -> Fraction:
    M = read_matrix(value, reading)
    if M.shape != (1, 1) or not M.is_rational:
        raise InputError("expected one rational number, such as 0.9")
    rate = M.fractions()[0][0]
    if discrete and not 0 < rate <= 1:
        raise InputError(
            "in discrete time it is a factor r with 0 < r <= 1, and every mode needs |s| < r"
        )
    if rate <= 0:
        raise InputError(
            "in continuous time it is a decay rate a > 0, and every mode needs Re s < -a"
        )
    return rate


def rate_of(value: object, discrete: bool) -> Fraction:
    """For an argument that is no part of a problem file."""
    with within("rate"):
        return read_rate(value, discrete, Reading())
