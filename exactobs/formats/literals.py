"""A matrix written as text."""

from __future__ import annotations

import re

from ..exact import Matrix
from .grids import grid
from .reading import Reading


def literal(text: str, reading: Reading) -> Matrix:
    rows = [row.replace(",", " ").split() for row in re.split("[;\n]", text.strip().strip("[]"))]
    return grid([row for row in rows if row], reading)
