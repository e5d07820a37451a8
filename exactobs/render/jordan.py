"""The blocks of a checked real Jordan form."""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction
from itertools import accumulate

from ..exact import Formula, Number
from ..model.kinds.forms import JordanForm


@dataclass(frozen=True)
class JordanBlock:
    """Of the eigenvalue `real`, or of the pair `real` +/- `imaginary` i."""

    size: int
    real: Number
    imaginary: Number | None


def jordan_blocks(form: JordanForm) -> list[JordanBlock]:
    """A formula below the diagonal is that of a pair. Were it zero in its case, a +/- 0 i would
    still be the block's eigenvalue."""
    rows, blocks = form.A_bar.entries(), []
    for first, size in zip(accumulate(form.sizes, initial=0), form.sizes):
        below = rows[first + 1][first] if size > 1 else 0
        imaginary = -below if isinstance(below, Formula) else abs(Fraction(below)) or None
        blocks.append(JordanBlock(size, rows[first][first], imaginary))
    return blocks
