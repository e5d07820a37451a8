"""The claims about the way from input to output."""

from __future__ import annotations

from typing import Any

from ..claim import Claim
from .asking import ask


def minimal(
    A: Any = None,
    B: Any = None,
    C: Any = None,
    D: Any = None,
    *,
    tf: Any = None,
    time: str | None = None,
    assume: Any = None,
) -> Claim:
    """Decide whether no realization of lower order has the same transfer function.

    That is so exactly if the plant is controllable and observable.

    Parameters
    ----------
    A : matrix, StateSpace, TransferFunction or Problem, optional
        The state matrix, in any form that `Problem` takes, or an object that holds the plant.
    B, C, D : matrix, optional
        The input, output and feedthrough matrices. B and C are needed if `A` is a matrix.
    tf : str, list or TransferFunction, optional
        A transfer function in place of the matrices. It is realized with nothing cancelled.
    time : {"discrete", "continuous"}, optional
        It only says whether the variable is printed as z or as s.
    assume : str or list of str, optional
        Comparisons that the symbols meet, such as "m > 0".

    Returns
    -------
    Claim
        True if it is minimal. Either way ``A_min``, ``B_min`` and ``C_min``, with the same D, are
        a minimal realization, and ``order`` is its size.

    Raises
    ------
    InputError
        If a matrix is missing or unusable, the sizes do not fit together, or `tf` is improper.

    References
    ----------
    R. E. Kalman, "Mathematical description of linear dynamical systems",
    J. SIAM Control 1(2), 152-192, 1963.

    Examples
    --------
    >>> import exactobs as xo
    >>> claim = xo.minimal(tf="(s + 1)/(s^2 + 3s + 2)")
    >>> bool(claim), claim.order, claim.A_min.tolist()
    (False, 1, [[-2]])
    """
    return ask("minimal", A, B=B, C=C, D=D, tf=tf, time=time, assume=assume)


def transfer_function(
    A: Any = None,
    B: Any = None,
    C: Any = None,
    D: Any = None,
    *,
    tf: Any = None,
    time: str | None = None,
    assume: Any = None,
) -> Claim:
    """Find G(s) = C (s I - A)^-1 B + D in lowest terms, and the modes that cancel.

    Parameters
    ----------
    A : matrix, StateSpace, TransferFunction or Problem, optional
        The state matrix, in any form that `Problem` takes, or an object that holds the plant.
    B, C, D : matrix, optional
        The input, output and feedthrough matrices. B and C are needed if `A` is a matrix.
    tf : str, list or TransferFunction, optional
        A transfer function in place of the matrices. It is realized with nothing cancelled.
    time : {"discrete", "continuous"}, optional
        It only says whether the variable is printed as z or as s.
    assume : str or list of str, optional
        Comparisons that the symbols meet, such as "m > 0".

    Returns
    -------
    Claim
        Its ``numerators[i][j]`` and ``denominators[i][j]`` lead from input j to output i. They
        are sympy expressions in s, in discrete time too, and the denominators are monic. The
        roots of ``cancelled`` are the eigenvalues of A that a minimal realization lacks.

    Raises
    ------
    InputError
        If a matrix is missing or unusable, the sizes do not fit together, or `tf` is improper.

    Examples
    --------
    >>> import exactobs as xo
    >>> G = xo.transfer_function("[-2 4; 0 -3]", "[0; 2]", "[0 3]", time="continuous")
    >>> G.numerators[0][0] / G.denominators[0][0], G.cancelled
    (6/(s + 3), s + 2)
    """
    return ask("transfer-function", A, B=B, C=C, D=D, tf=tf, time=time, assume=assume)


def zeros(
    A: Any = None,
    B: Any = None,
    C: Any = None,
    D: Any = None,
    *,
    tf: Any = None,
    time: str | None = None,
    assume: Any = None,
) -> Claim:
    """Find the invariant zeros: where [s I - A, -B; C, D] has less than its usual rank.

    The plant may have any numbers of inputs and outputs. If it is minimal, these are the
    transmission zeros of its transfer function.

    Parameters
    ----------
    A : matrix, StateSpace, TransferFunction or Problem, optional
        The state matrix, in any form that `Problem` takes, or an object that holds the plant.
    B, C, D : matrix, optional
        The input, output and feedthrough matrices. B and C are needed if `A` is a matrix.
    tf : str, list or TransferFunction, optional
        A transfer function in place of the matrices. It is realized with nothing cancelled.
    time : {"discrete", "continuous"}, optional
        It only says whether the variable is printed as z or as s.
    assume : str or list of str, optional
        Comparisons that the symbols meet, such as "m > 0".

    Returns
    -------
    Claim
        Its monic ``polynomial``, a sympy expression in s, has the zeros as its roots, with their
        multiplicities. ``normal_rank`` is the rank of the transfer function at almost every s.

    Raises
    ------
    InputError
        If a matrix is missing or unusable, the sizes do not fit together, or `tf` is improper.

    Examples
    --------
    >>> import exactobs as xo
    >>> xo.zeros(tf="[1/(s+1), 2/(s+3); 1/(s+1), 1/(s+1)]").polynomial
    s - 1
    """
    return ask("zeros", A, B=B, C=C, D=D, tf=tf, time=time, assume=assume)
