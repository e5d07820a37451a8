"""From a matrix of transfer functions to A, B, C and D, with nothing cancelled."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

from ....errors import InputError
from ....exact import Matrix, Number, hstack, vstack
from ....exact.quotients import cofactors, degree_of, powers_of
from ...entries.arithmetic import divide
from ...limits import MAX_STATES, check_size
from .quotients import Arithmetic, Quotient

MAX_ENTRIES = 2_500


@dataclass(frozen=True)
class Transfer:
    """A row for each output. `time` is None where nothing says which it is."""

    rows: Sequence[Sequence[Quotient]]
    time: str | None = None

    @property
    def shape(self) -> tuple[int, int]:
        return len(self.rows), len(self.rows[0])


def check_shape(rows: Sequence[Sequence[object]]) -> None:
    if not rows or not rows[0]:
        raise InputError("there is no transfer function in it")
    for i, row in enumerate(rows, 1):
        if len(row) != len(rows[0]):
            raise InputError(f"rows 1 and {i} have different lengths")
    if len(rows) * len(rows[0]) > MAX_ENTRIES:
        raise InputError(f"the matrix is past the limit of {MAX_ENTRIES:,} transfer functions")


def form_name(G: Transfer, first_row: bool) -> str:
    """The realization, in words that follow "in"."""
    row, unit = ("first", "1; 0; ...; 0") if first_row else ("last", "0; ...; 0; 1")
    if G.shape == (1, 1):
        return f"controllable canonical form (the denominator in the {row} row of A, B = [{unit}])"
    return (
        "controllable canonical form, one block for each input (the least common denominator of"
        f" its column in the block's {row} row)"
    )


def realized(G: Transfer, arithmetic: Arithmetic, first_row: bool = False) -> dict[str, Matrix]:
    """With `first_row` the states are in the order of MATLAB's tf2ss, and else in reverse."""
    _check_proper(G)
    columns = list(zip(*G.rows))
    bottoms = [_common_denominator(column, arithmetic) for column in columns]
    n = sum(map(degree_of, bottoms))
    if n > MAX_STATES:
        raise InputError(f"{n:,} states are past the limit of {MAX_STATES:,}")
    if not n:
        raise InputError("the transfer function is a constant gain, which has no state")
    check_size(n, n)
    A, B, C, D, start = [], [], [], [], 0
    for column, bottom in zip(columns, bottoms):
        k = degree_of(bottom)
        a, b, c, d = _companion_form(column, bottom, arithmetic)
        place = Matrix.units(range(start, start + k)[:: -1 if first_row else 1], n)
        A.append(place.T @ a @ place)
        B.append(place.T @ b)
        C.append(c @ place)
        D.append(d)
        start += k
    return {"A": sum(A[1:], A[0]), "B": hstack(B), "C": sum(C[1:], C[0]), "D": hstack(D)}


def _check_proper(G: Transfer) -> None:
    for i, row in enumerate(G.rows, 1):
        for j, g in enumerate(row, 1):
            if (above := degree_of(g.top)) > (below := degree_of(g.bottom)):
                place = "" if G.shape == (1, 1) else f"row {i}, column {j}: "
                raise InputError(
                    f"{place}the transfer function is improper (degree {above} over degree"
                    f" {below}), so no state-space model has it"
                )


def _common_denominator(column: Sequence[Quotient], arithmetic: Arithmetic) -> Number:
    common: Number = 1
    for g in column:
        common = arithmetic.product(common, cofactors(common, g.bottom)[1])
    return common


def _companion_form(
    column: Sequence[Quotient], bottom: Number, arithmetic: Arithmetic
) -> tuple[Matrix, Matrix, Matrix, Matrix]:
    """The states are x, x', x'', ... for x = u / bottom."""
    k = degree_of(bottom)
    scale = divide(1, powers_of(bottom)[-1], arithmetic.reading)
    lower = Matrix.of([[c * scale for c in powers_of(bottom)[:-1]]], k)
    tops = [powers_of(arithmetic.product(g.top, bottom * (Fraction(1) / g.bottom))) for g in column]
    padded = Matrix.of([[c * scale for c in top] + [0] * (k + 1 - len(top)) for top in tops])
    D = padded.columns([k])
    A = vstack([Matrix.units(range(1, k), k), -lower]) if k else Matrix.zeros(0, 0)
    B = Matrix.units([k - 1], k).T if k else Matrix.zeros(0, 1)
    return A, B, padded.columns(range(k)) - D @ lower, D
