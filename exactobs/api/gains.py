"""One claim about a given gain. In each, `A` may be a StateSpace that holds B or C."""

from __future__ import annotations

from typing import Any

from .certifying import certify
from .claim import Claim
from .problem import Problem


def feedback(A: Any, B: Any = None, K: Any = None, *, time: str | None = None) -> Claim:
    """Decide whether the state feedback u = -K x makes A - B K stable.

    Parameters
    ----------
    A : matrix or StateSpace
        The state matrix. A StateSpace gives B and the time too.
    B : matrix, optional
        The input matrix.
    K : matrix
        The gain, with a row for each input.
    time : {"discrete", "continuous"}, optional
        If nothing says which, discrete time is assumed.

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
    return certify(Problem(A, B=B, K=K, time=time), ["feedback"])["feedback"]


def error_poles(A: Any, C: Any = None, gain: Any = None, *, time: str | None = None) -> Claim:
    """Compute the error poles of a Luenberger observer: the eigenvalues of A - gain C.

    Parameters
    ----------
    A : matrix or StateSpace
        The state matrix. A StateSpace gives C and the time too.
    C : matrix, optional
        The output matrix.
    gain : matrix
        The gain, which textbooks call L, with a column for each output.
    time : {"discrete", "continuous"}, optional
        If nothing says which, discrete time is assumed.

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
    return certify(Problem(A, C, gain=gain, time=time), ["error-poles"])["error-poles"]
