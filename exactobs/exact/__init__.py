"""Linear algebra over Q, and over formulas in symbols and constants. It alone knows FLINT."""

from .matrix import Field, Matrix, hstack, vstack
from .numbers import Scalar, number_text, parse_number, rational
from .polynomials import Factors, Poly, characteristic, factorize
from .roots import locate
from .spaces import Space, closure, kernel, krylov_rank, krylov_rows, separating_vector
from .symbols.formula import Formula, Number

__all__ = [
    "Factors",
    "Field",
    "Formula",
    "Matrix",
    "Number",
    "Poly",
    "Scalar",
    "Space",
    "characteristic",
    "closure",
    "factorize",
    "hstack",
    "kernel",
    "krylov_rank",
    "krylov_rows",
    "locate",
    "number_text",
    "parse_number",
    "rational",
    "separating_vector",
    "vstack",
]
