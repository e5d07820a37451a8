"""Expected polynomials and transfer functions that are written as formulas in s or z."""

from __future__ import annotations

from typing import Any

from ...errors import InputError
from ...exact import Number, Poly
from ...exact.quotients import degree_of, lowest_terms, powers_of
from ...exact.symbols.constants import power
from ..readers.transfer import typed
from ..reading import Reading
from .transfer import read_transfer


def is_formula_in_s(value: object, reading: Reading) -> bool:
    """Or in z. A text with brackets or commas is a list of coefficients."""
    if not isinstance(value, str) or "[" in value or "," in value:
        return False
    return bool(set(typed.names_in(value)) & typed.TIME_OF.keys() - reading.parameters.keys())


def typed_polynomial(text: str, reading: Reading) -> list[str]:
    """The coefficients of a text such as (s + 1)(s + 4)."""
    quotient = read_transfer(text, reading).rows[0][0]
    if degree_of(quotient.bottom):
        raise InputError("expected a polynomial, found a quotient of two")
    return list(_over(quotient.top, quotient.bottom).coefficients)


def transfer_values(value: Any, reading: Reading) -> dict[str, Any]:
    """The values of the claim `transfer-function`, for a G in any form that the key `tf` takes."""
    numerators, denominators = [], []
    for row in read_transfer(value, reading).rows:
        entries = []
        for g in row:
            leading = powers_of(g.bottom)[-1]
            top, bottom = _over(g.top, leading), _over(g.bottom, leading)
            if not (top.is_rational and bottom.is_rational):
                raise InputError(
                    "what cancels may depend on the symbols or constants; give numerators and"
                    " denominators, with a condition if they hold only there"
                )
            entries.append(lowest_terms(top, bottom))
        numerators.append([list(top.coefficients) for top, _ in entries])
        denominators.append([list(bottom.coefficients) for _, bottom in entries])
    return {"numerators": numerators, "denominators": denominators}


def _over(p: Number, divisor: Number) -> Poly:
    return Poly.of([c * power(divisor, -1) for c in reversed(powers_of(p))])
