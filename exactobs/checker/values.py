"""Numbers of any length, and the refusals that symbols bring."""

from __future__ import annotations

from typing import Any

from .base import NUMBER, Rejected, brief, integer, spend


class NotRational(Rejected):
    """An entry is no rational number, so every claim must come as a tree of cases."""


class Open(Rejected):
    """A rule needs the sign of a polynomial, and the facts of the case do not give it."""

    def __init__(self, polynomial: str) -> None:
        super().__init__(f"the case does not settle the sign of {brief(polynomial)}")
        self.polynomial = polynomial


def pick(choices: list[Any], x: Any) -> Any:
    return choices[integer(x, 0, len(choices) - 1)]


def natural(digits: str) -> int:
    """int(), without Python's limit on the number of digits."""
    if len(digits) <= 600:
        return int(digits)
    spend()
    half = len(digits) // 2
    return natural(digits[:-half]) * int(10**half) + natural(digits[-half:])


def ratio(text: Any) -> tuple[int, int]:
    """The numerator and denominator of a string such as "-3/4"."""
    match = NUMBER.fullmatch(text) if type(text) is str else None
    if match is None:
        raise NotRational(f'expected a number such as "-3/4", found {brief(text)}')
    sign, top, bottom = match.groups()
    return (-1 if sign else 1) * natural(top), natural(bottom or "1")
