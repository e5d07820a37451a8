"""How far rounding may have moved each entry of some gains, judged from their digits."""

from __future__ import annotations

from collections.abc import Iterable
from decimal import Decimal
from fractions import Fraction

from ...exact import Matrix
from ...formats.entries.numerals import decimal_text

_DOUBLE_DIGITS, _MOST_DIGITS = 15, 25
_DOUBLE_ERROR = Fraction(1, 10**13)
"""What a computation in doubles may lose, relative to the largest entry of its result."""


def _decimal(text: str) -> Decimal | None:
    """None for an integer, and for a fraction that no short decimal gives."""
    written = decimal_text(text)
    if "." not in written or len(Decimal(written).as_tuple().digits) > _MOST_DIGITS:
        return None
    return Decimal(written)


def _decimals(M: Matrix) -> list[Decimal]:
    return [x for text in set(M.flat_text()) if (x := _decimal(text)) is not None]


def _significant(decimals: Iterable[Decimal]) -> int:
    return max((len(x.as_tuple().digits) for x in decimals), default=0)


def _places(decimals: Iterable[Decimal]) -> int:
    return max((-int(x.as_tuple().exponent) for x in decimals), default=0)


class Digits:
    """Of matrices that were printed together. Trailing zeros are lost, so the longest entries tell.

    A matrix of integers is taken to be exact, and so is a fraction such as 1/3.
    """

    def __init__(self, matrices: Iterable[Matrix]) -> None:
        decimals = [x for M in set(matrices) for x in _decimals(M)]
        self.significant, self.places = _significant(decimals), _places(decimals)
        self.look_rounded = self.significant > 1
        self.are_doubles = self.significant >= _DOUBLE_DIGITS

    def allowance(self, M: Matrix) -> Matrix:
        """Half a unit in the last place, whether places or significant digits were fixed."""
        if not (decimals := _decimals(M)):
            return M * 0
        if self.are_doubles:
            largest = max(abs(x) for row in M.fractions() for x in row)
            return Matrix.of([[largest * _DOUBLE_ERROR] * M.ncols] * M.nrows)
        places = _places(decimals) if _significant(decimals) > 1 else self.places

        def half_a_unit(text: str) -> Fraction:
            if "/" in text and _decimal(text) is None:
                return Fraction(0)
            x = Decimal(decimal_text(text))
            by_digits = max(self.significant, 3) - 1 - x.adjusted() if x else places
            return Fraction(1, 2) / Fraction(10) ** max(0, min(places, by_digits))

        return Matrix.of([list(map(half_a_unit, row)) for row in M.text()])
