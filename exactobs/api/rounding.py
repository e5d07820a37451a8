"""The warning that goes with verdicts which may rest on the last digits of rounded data."""

from __future__ import annotations

from contextlib import suppress
from decimal import Decimal
from itertools import chain, islice
from typing import TYPE_CHECKING

from ..exact import Matrix
from ..exact.numbers import rational
from ..formats.entries.numerals import decimal_text, numeral
from ..formats.entries.rounding import rounded_from
from ..model import Certificate
from ..model.certificate import Remark
from ..model.evidence import Lyapunov
from ..model.kinds import plant

if TYPE_CHECKING:
    from ..exact.numerical.sensitivity import Sensitivity

_MOST_STATES = 1000
_SAMPLED_ENTRIES = 200
_FEWEST_DIGITS, _DOUBLE_DIGITS, _MOST_DIGITS = 4, 15, 21

_KINDS = ("stable", "observable", "detectable", "controllable", "stabilizable")
_SCOPE = (
    "The verdict is exact for the numbers as written, but may differ for the system that they"
    " stand for."
)


def rounding_warnings(certificate: Certificate) -> list[str]:
    """Estimated in floating point, for data that came as floats or look rounded."""
    problem = certificate.problem
    verdicts = {c.kind: c.holds for c in certificate.claims if c.kind in _KINDS and c.decided}
    if not verdicts or not problem.is_rational or problem.n > _MOST_STATES:
        return []
    if problem.notation != "decimal" and not problem.from_floats:
        return []
    matrices = (problem.A, problem.C, problem.B)
    if all(M is None or _digits(M, problem.from_floats) is None for M in matrices):
        return []
    import numpy as np

    with suppress(ArithmeticError, ValueError), np.errstate(all="ignore"):
        return [
            Remark.about([kind], f"rounding may decide {kind} (an estimate): {cause}. {_SCOPE}")
            for kind, cause in _doubts(certificate, verdicts)
        ]
    return []


def _digits(M: Matrix, from_floats: bool) -> int | None:
    """The significant digits to which the entries seem to be rounded, if they do.

    They do if one is as long as a double, or is a rounded fraction, or if several are equally long.
    """
    fractions = (x for x in dict.fromkeys(chain.from_iterable(M.text())) if "/" in x)
    decimals = [x for x in map(decimal_text, islice(fractions, _SAMPLED_ENTRIES)) if "/" not in x]
    lengths = [len(Decimal(x).as_tuple().digits) for x in decimals]
    longest = max(lengths, default=0)
    if _FEWEST_DIGITS <= longest <= _MOST_DIGITS:
        long = [x for x, length in zip(decimals, lengths) if length >= longest - 1]
        if (
            longest >= _DOUBLE_DIGITS
            or len(long) > 3
            or any(rounded_from(numeral(x)) for x in long)
        ):
            return longest
    return _MOST_DIGITS if from_floats and decimals else None


def _doubts(certificate: Certificate, verdicts: dict[str, bool | None]) -> list[tuple[str, str]]:
    """Claims, each with the reason to doubt it."""
    from ..exact.numerical.floating import Estimate
    from ..exact.numerical.sensitivity import Sensitivity

    problem = certificate.problem
    if (estimate := Estimate.of(problem.A, problem.discrete)) is None:
        return []
    dynamics = Sensitivity(estimate, _digits(problem.A, problem.from_floats))
    near_boundary = [] if _margin_covers(certificate, dynamics) else dynamics.doubtful_modes()
    boundary = "the unit circle" if problem.discrete else "the imaginary axis"
    doubts = []
    if "stable" in verdicts and near_boundary and not dynamics.is_firmly_unstable():
        doubts.append(("stable", f"{_mode(near_boundary[0])} is within rounding of {boundary}"))
    inputs = None if problem.B is None else problem.B.T
    for M, whole, part, dual in (
        (problem.C, "observable", "detectable", False),
        (inputs, "controllable", "stabilizable", True),
    ):
        if M is None or not verdicts.keys() & {whole, part}:
            continue
        digits = _digits(M, problem.from_floats)
        hidden = f"within rounding of being un{whole}"
        if verdicts.get(whole) and (mode := dynamics.nearly_hidden(M, digits, dual)) is not None:
            doubts.append((whole, f"{_mode(mode)} is {hidden}"))
        if part not in verdicts or (verdicts.get("stable") and not near_boundary):
            continue
        if (mode := dynamics.nearly_hidden(M, digits, dual, only_unstable=True)) is None:
            continue
        if verdicts[part]:
            doubts.append((part, f"{_mode(mode)} is not clearly stable, and is {hidden}"))
        elif near_boundary and not dynamics.is_firmly_unstable():
            doubts.append((part, f"{_mode(mode)} is within rounding of {boundary}"))
    return doubts


def _margin_covers(certificate: Certificate, dynamics: Sensitivity) -> bool:
    claim = certificate.find(plant.STABLE)
    if claim is None or not isinstance(claim.evidence, Lyapunov) or claim.evidence.margin is None:
        return False
    return dynamics.is_within(float(rational(claim.evidence.margin)))


def _mode(mode: complex) -> str:
    """What is below the sixth decimal place is taken for noise."""
    re, im = (round(part, 6) + 0.0 for part in (mode.real, abs(mode.imag)))
    return f"the mode near s = {re:.4g}" + (f" +/- {im:.4g}i" if im else "")
