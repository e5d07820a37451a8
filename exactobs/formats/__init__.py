"""People's files and objects, into a `Problem`. Whatever is unusable raises `InputError`."""

from .loading import build, each_system, examples, load, matrix, number, of_certificate
from .options import FLOATS, TIMES, Options
from .readers.poles import complex_number
from .writers.output import check_output, write_file
from .writers.writing import problem_text

__all__ = [
    "FLOATS",
    "TIMES",
    "Options",
    "build",
    "check_output",
    "complex_number",
    "each_system",
    "examples",
    "load",
    "matrix",
    "number",
    "of_certificate",
    "problem_text",
    "write_file",
]
