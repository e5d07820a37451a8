"""Bounds on the input, each checked before the memory is spent. docs/input.md states them."""

from __future__ import annotations

from ..errors import InputError
from ..exact import Formula, Number

MAX_STATES = 4_000
MAX_ENTRIES = MAX_STATES**2
MAX_NODES = 1_000_000
MAX_DIGITS = 100_000
MAX_BITS = MAX_DIGITS * 3322 // 1000
MAX_EXPONENT = 20_000
MAX_MATRIX_BITS = 1_000_000_000
MAX_DEPTH = 40
MAX_WORK = 20_000_000
MAX_FILE_BYTES = 1 << 30
MAX_UNPACKED_BYTES = 1 << 28

MAX_SYMBOLS = 40
MAX_VARIABLES = 60
"""Symbols and constants together. The checker's ring holds 64."""
MAX_ASSUMPTIONS = 100
MAX_DEGREE = 100
MAX_TERMS = 2_000
MAX_FORMULA_DIGITS = 1_000
MAX_NESTING = 4
MAX_ARGUMENT = 10_000
MAX_STATES_WITH_SYMBOLS = 20
MAX_STATES_WITH_CONSTANTS = 100


def bits(x: Number) -> int:
    """A formula has limits of its own, and counts as a small number."""
    if isinstance(x, Formula):
        return 64
    return max(x.numerator.bit_length(), x.denominator.bit_length())


def check_bits(count: int) -> None:
    if count > MAX_BITS:
        raise InputError(f"a number is past the limit of {MAX_DIGITS:,} digits")


def check_matrix_bits(count: int) -> None:
    if count > MAX_MATRIX_BITS:
        raise InputError("the entries together are past the limit of 300 million digits")


def check_entries(count: int) -> None:
    if count > MAX_ENTRIES:
        raise InputError(f"the matrix is past the limit of {MAX_ENTRIES:,} entries")


def check_size(nrows: int, ncols: int) -> None:
    check_entries(nrows * ncols)
    if max(nrows, ncols) > MAX_NODES:
        raise InputError(f"the matrix is past the limit of {MAX_NODES:,} rows or columns")


def check_depth(depth: int) -> None:
    if depth > MAX_DEPTH:
        raise InputError(f"the nesting is past the limit of {MAX_DEPTH} levels")
