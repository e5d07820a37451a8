"""Sentences about minimality, the transfer function and the zeros."""

from __future__ import annotations

from fractions import Fraction

from ...exact import Formula, Matrix, Poly, locate
from ...messages import counted, listed
from ...model import Claim
from ...model.evidence import Discs
from ...model.kinds import transfer
from ..numbers import rounded
from ..quotients import Spelling, sides, variable_of
from ..roots import near_roots
from .layout import Lines
from .notation import Notation, near_root
from .wording import Sentences, Wording

_MOST_ENTRIES, _MOST_ROOTS = 16, 12


def _minimal(w: Wording, claim: Claim[transfer.Realization, transfer.Removal]) -> Lines:
    values = claim.values
    if claim.holds:
        return [f"it is controllable and observable, so no order below {w.n} will do"]
    if not values.order:
        return ["a minimal realization has no states: the transfer function is the constant D"]
    reason = f"a minimal realization has order {values.order} of {w.n}"
    matrices = {"A_min": values.A_min, "B_min": values.B_min, "C_min": values.C_min}
    return [reason, w.in_rows(matrices)]


def _in_s_or_z(w: Wording) -> Wording:
    other = Wording(w.problem, w.full)
    other.unknown = variable_of(w.problem)
    return other


def _quotient(w: Wording, top: Poly, bottom: Poly) -> str:
    spelling = Spelling(w.polynomial, "{}^{}", " ")
    if (found := sides(top, bottom, w.decimal, spelling)) is None:
        return f"degree {top.degree} over degree {bottom.degree}, in the certificate"
    above, below = found
    if below.text == "1":
        return above.text
    upper = f"({above.text})" if above.is_sum else above.text
    return f"{upper} / " + (f"({below.text})" if below.is_sum or below.is_product else below.text)


def _rounded(w: Wording, top: Poly, bottom: Poly) -> Lines:
    """With constants, as after sampling, a book gives the coefficients as decimals."""
    constants = [x for f in (top, bottom) for x in f.numbers() if isinstance(x, Formula)]
    if not constants or any(x.symbols for x in constants):
        return []
    sixes = ([Fraction(rounded(x, 6)) for x in f.numbers()] for f in (top, bottom))
    above, below = (Notation(True, unknown=w.unknown).polynomial(Poly.of(f)) for f in sixes)
    return [f"~G({w.unknown}) = ({above}) / ({below})"] if above and below else []


def _roots(w: Wording, p: Poly) -> str:
    """All the roots of a monic polynomial. Those without a closed form are estimates."""
    if p.degree > _MOST_ROOTS:
        return f"the roots of a polynomial of degree {p.degree}, in the certificate"
    closed, others = [], []
    for f, exponent in p.factors():
        times = {1: "", 2: " (twice)"}.get(exponent, f" ({exponent} times)")
        if (text := w.closed_form(f)) is not None:
            closed.append(text + times)
            continue
        text = f"the roots of {w.polynomial(f) or f'a factor of degree {f.degree}'}"
        if f.is_rational and (roots := locate(f, w.problem.discrete)).radius is not None:
            near = near_roots(Discs(roots.radius, Matrix.of(roots.centres)), w.problem.discrete)
            text += f", estimated as {listed(map(near_root, near), _MOST_ROOTS)}"
        others.append(text + times)
    return "; ".join([f"{w.unknown} = {', '.join(closed)}"] * bool(closed) + others)


def _transfer_function(
    w: Wording, claim: Claim[transfer.TransferFunction, transfer.Poles]
) -> Lines:
    w = _in_s_or_z(w)
    values, variable = claim.values, w.unknown
    entries = {
        (i, j): pair
        for i, row in enumerate(zip(values.numerators, values.denominators), 1)
        for j, pair in enumerate(zip(*row), 1)
    }
    lines: Lines = []
    if len(entries) == 1:
        lines.append(f"G({variable}) = {_quotient(w, *entries[1, 1])}")
        lines += _rounded(w, *entries[1, 1])
    elif 0 < len(entries) <= _MOST_ENTRIES:
        comma = "," if max(map(max, entries)) > 9 else ""
        for (i, j), pair in entries.items():
            lines.append(f"G{i}{comma}{j}({variable}) = {_quotient(w, *pair)}")
    else:
        size = f"{len(values.numerators)} x {w.problem.inputs}"
        lines.append(f"G({variable}) is {size}" + ", in the certificate" * bool(entries))
    if count := values.cancelled.degree:
        verb = "is" if count == 1 else "are"
        lines.append(f"{counted(count, 'mode')} {verb} cancelled: {_roots(w, values.cancelled)}")
    return lines


def _zeros(
    w: Wording, claim: Claim[transfer.Zeros, transfer.Determinant | transfer.Deflation]
) -> Lines:
    p, rank = claim.values.polynomial, claim.values.normal_rank
    lines: Lines = ["there is no invariant zero"]
    if p.degree:
        lines = [f"{counted(p.degree, 'invariant zero')}: {_roots(_in_s_or_z(w), p)}"]
    if rank < (full := min(w.problem.C.nrows, w.problem.inputs)):
        lines.append(
            f"the system is degenerate: G has normal rank {rank} of {full}, and a zero is where the"
            f" system matrix has a rank below {w.n + rank}"
        )
    return lines


SENTENCES: Sentences = {
    transfer.MINIMAL: _minimal,
    transfer.TRANSFER_FUNCTION: _transfer_function,
    transfer.ZEROS: _zeros,
}
