"""The warning that an observer may fail only because its gains were rounded."""

from __future__ import annotations

from contextlib import suppress
from decimal import ROUND_UP
from fractions import Fraction
from typing import TYPE_CHECKING

from ..model import Certificate
from ..model.certificate import Remark
from ..render.numbers import approximate, rounded

if TYPE_CHECKING:
    from ..claims.printed.residuals import Finding


def printed_gains_warnings(certificate: Certificate) -> list[str]:
    problem, claim = certificate.problem, certificate.get("observer")
    if claim is None or claim.holds is not False or not problem.is_rational:
        return []
    import numpy as np

    from ..claims.printed.residuals import within_digits

    with suppress(ArithmeticError, ValueError), np.errstate(all="ignore"):  # past doubles' range
        found = within_digits(problem)
        if found is not None and (found.residuals or found.has_stable_neighbour):
            return [Remark.about([claim.kind], _text(found))]
    return []


def _text(found: Finding) -> str:
    if not found.has_stable_neighbour:
        return (
            f"the observer's error dynamics F are unstable. Apart from that, {_residuals(found)}"
            f" That much may be due to {_rounding(found)} (an estimate)."
        )
    opening = f"the observer may fail only through {_rounding(found)} (an estimate)"
    dynamics = "the error dynamics F are stable."
    if not found.is_stable:
        dynamics = "the error dynamics F are unstable, but within rounding of stable ones."
    if not found.residuals:
        return f"{opening}: {dynamics}"
    allowed = "its residuals are within what those digits allow"
    return f"{opening}: {allowed}. Exactly: {_residuals(found)[:-1]}; and {dynamics}"


def _rounding(found: Finding) -> str:
    if found.digits.are_doubles:
        return "the computing of its gains in doubles"
    return f"the rounding of its gains to at most {found.digits.significant} significant digits"


def _residuals(found: Finding) -> str:
    sizes = ", ".join(
        f"|{name}| <= {approximate(Fraction(rounded(size, 2, ROUND_UP)))}"
        for name, size in found.residuals.items()
    )
    which = "for some Z, " if found.tracked is None else f"for Z = {found.tracked}, "
    return f"{which * (found.tracked != 'I')}{sizes} in each entry, where 0 is needed."
