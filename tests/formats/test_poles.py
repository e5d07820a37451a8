"""Lists of poles, as other programs write them."""

from fractions import Fraction

import numpy as np
import pytest

from exactobs.errors import InputError
from exactobs.formats.readers.poles import pole_list

POLES = np.array([-1 + 2j, -1 - 2j, -0.5])


@pytest.mark.parametrize(
    "value",
    [
        "-1+2j,-1-2j,-1/2",
        "-1 +2j, -1 -2j, -1/2",
        "[-1+2i -1-2i -0.5]",
        "[-1 + 2i  -1 - 2i  -1 / 2]",
        "p = [-1+2*1i; -1-2*1i; -.5];",
        "[-1+2i, -1-2i -0.5].'",
        "ans =\n\n  -1.0000 + 2.0000i\n  -1.0000 - 2.0000i\n  -0.5000 + 0.0000i\n",
        "1.0e+02 *\n\n  -0.0100 + 0.0200i  -0.0100 - 0.0200i  -0.0050 + 0.0000i",
        "-[1-2i 1+2i 0.5]",
        "0.5*[-2+4i -2-4i -1]",
        "[-1 + 2im, -1 - 2im, -1//2]",
        "ComplexF64[-1.0 + 2.0im, -1.0 - 2.0im, -0.5 + 0.0im]",
        "3-element Vector{ComplexF64}:\n -1.0 + 2.0im\n -1.0 - 2.0im\n -0.5 + 0.0im",
        *(str(POLES), repr(POLES), str(POLES[:, None]), repr(POLES.astype("complex64"))),
        *(str(list(POLES)), str(POLES.tolist()), str(tuple(POLES.tolist()))),
        *(POLES, POLES[:, None]),
    ],
)
def test_one_list_in_many_spellings(value):
    assert pole_list(value) == ((-1, 2), (-1, -2), (Fraction(-1, 2), 0))


def test_spaces_separate_as_in_matlab():
    assert pole_list("[-1 -2j +2j]") == ((-1, 0), (0, -2), (0, 2))
    assert (
        pole_list("-1 -2") == pole_list("[-1. -2.]") == pole_list("(-1, -2)") == ((-1, 0), (-2, 0))
    )
    assert pole_list("[-1 - 2]") == ((-3, 0),)


@pytest.mark.parametrize("text", ["", "[]", "[1 2]/3", "[1 2] + 1", "1:3", "[1, a+bj]"])
def test_refusals(text):
    with pytest.raises(InputError, match="poles"):
        pole_list(text)
