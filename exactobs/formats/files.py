"""One matrix from a file."""

from __future__ import annotations

from ..exact import Matrix
from .reading import Reading


def matrix_file(reference: object, reading: Reading) -> Matrix:
    raise NotImplementedError
