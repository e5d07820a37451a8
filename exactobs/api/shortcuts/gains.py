"""The claims about a given gain."""

from __future__ import annotations

from typing import Any

from ..claim import Claim
from .asking import ask


def feedback(
    A: Any, B: Any = None, K: Any = None, *, time: str | None = None, assume: Any = None
) -> Claim:
    """Decide whether the state feedback u = -K x makes A - B K stable.

    Parameters
    ----------
    A : matrix, StateSpace, TransferFunction or Problem
        The state matrix, in any form that `Problem` takes, or an object that holds the plant.
    B : matrix, optional
        The input matrix.
    K : matrix, optional
        The gain, with a row for each input.
        It is needed unless `A` holds it.
    time : {"discrete", "continuous"}, optional
        If nothing says which, discrete time is assumed.
    assume : str or list of str, optional
        Comparisons that the symbols meet, such as "m > 0".

    Returns
    -------
    Claim
        True if the closed loop is stable. Its `polynomial` is det(s I - A + B K), which a loop of
        over 40 states may lack.

    Raises
    ------
    InputError
        If a matrix is missing or unusable, or the sizes do not fit together.

    See Also
    --------
    design : With the method "feedback", find a K.

    Examples
    --------
    >>> import exactobs as xo
    >>> claim = xo.feedback("[0 1; 0 0]", "[0; 1]", "[2 3]", time="continuous")
    >>> claim.holds, claim.polynomial
    (True, s**2 + 3*s + 2)
    """
    return ask("feedback", A, B=B, K=K, time=time, assume=assume)


def error_poles(
    A: Any, C: Any = None, gain: Any = None, *, time: str | None = None, assume: Any = None
) -> Claim:
    """Compute the error poles of a Luenberger observer: the eigenvalues of A - gain C.

    Parameters
    ----------
    A : matrix, StateSpace, TransferFunction or Problem
        The state matrix, in any form that `Problem` takes, or an object that holds the plant.
    C : matrix, optional
        The output matrix.
    gain : matrix, optional
        The gain, which textbooks call L, with a column for each output.
        It is needed unless `A` holds it.
    time : {"discrete", "continuous"}, optional
        If nothing says which, discrete time is assumed.
    assume : str or list of str, optional
        Comparisons that the symbols meet, such as "m > 0".

    Returns
    -------
    Claim
        Its `polynomial` is det(s I - A + gain C). It always holds, whether or not the poles are
        stable; the claim "observer" decides that.

    Raises
    ------
    InputError
        If a matrix is missing or unusable, or the sizes do not fit together.

    Examples
    --------
    >>> import exactobs as xo
    >>> xo.error_poles("[0 1; 0 0]", "[1 0]", "[3; 2]", time="continuous").polynomial
    s**2 + 3*s + 2
    """
    return ask("error-poles", A, C=C, gain=gain, time=time, assume=assume)
