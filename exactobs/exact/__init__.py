"""Linear algebra over Q. The only layer that knows FLINT."""

from .matrix import Matrix, Number, Scalar, hstack, number_text, parse_number, vstack
from .roots import Factors, Poly, factorize, locate
from .spaces import Space, closure, kernel, krylov_rank, krylov_rows, separating_vector

__all__ = [
    "Factors",
    "Matrix",
    "Number",
    "Poly",
    "Scalar",
    "Space",
    "closure",
    "factorize",
    "hstack",
    "kernel",
    "krylov_rank",
    "krylov_rows",
    "locate",
    "number_text",
    "parse_number",
    "separating_vector",
    "vstack",
]
