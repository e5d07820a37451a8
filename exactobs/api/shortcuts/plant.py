"""Stability, and the tests of rank and detectability."""

from __future__ import annotations

from typing import Any

from ..claim import Claim
from .asking import ask


def stable(A: Any, *, time: str | None = None, assume: Any = None) -> Claim:
    """Decide whether every solution of x+ = A x tends to zero.

    That is so if every eigenvalue s of A has ``|s| < 1`` in discrete time, or ``Re s < 0`` in
    continuous time. An eigenvalue on the boundary is unstable.

    Parameters
    ----------
    A : matrix, StateSpace, TransferFunction or Problem
        The state matrix, in any form that `Problem` takes, or an object that holds the plant.
    time : {"discrete", "continuous"}, optional
        If nothing says which, discrete time is assumed. Where that decides the verdict, the
        claim prints with a warning.
    assume : str or list of str, optional
        Comparisons that the symbols meet, such as "m > 0".

    Returns
    -------
    Claim
        True if A is stable.

    Raises
    ------
    InputError
        If a matrix is missing or unusable, or the sizes do not fit together.

    Examples
    --------
    >>> import exactobs as xo
    >>> bool(xo.stable("[0.1 0.9; 0.3 0.7]", time="discrete"))  # 1 is an eigenvalue
    False
    >>> bool(xo.stable("[0 1; -2 -3]", time="continuous"))
    True
    """
    return ask("stable", A, time=time, assume=assume)


def observable(A: Any, C: Any = None, *, time: str | None = None, assume: Any = None) -> Claim:
    """Decide whether the outputs y = C x determine the state of x+ = A x.

    That is so if the matrix [C; C A; ...; C A^(n-1)] has rank n.

    Parameters
    ----------
    A : matrix, StateSpace, TransferFunction or Problem
        The state matrix, in any form that `Problem` takes, or an object that holds the plant.
    C : matrix, optional
        The output matrix. It is needed unless `A` holds it.
    time : {"discrete", "continuous"}, optional
        If nothing says which, discrete time is assumed. Where that decides the verdict, the
        claim prints with a warning.
    assume : str or list of str, optional
        Comparisons that the symbols meet, such as "m > 0".

    Returns
    -------
    Claim
        True if the pair is observable. Its ``dimension`` is that of the observable part.

    Raises
    ------
    InputError
        If a matrix is missing or unusable, or the sizes do not fit together.

    References
    ----------
    R. E. Kalman, "Mathematical description of linear dynamical systems",
    J. SIAM Control 1(2), 152-192, 1963.

    Examples
    --------
    >>> import exactobs as xo
    >>> claim = xo.observable("[1/2 2; 0 3]", [[0, 1]])
    >>> bool(claim), claim.dimension
    (False, 1)
    """
    return ask("observable", A, C=C, time=time, assume=assume)


def detectable(A: Any, C: Any = None, *, time: str | None = None, assume: Any = None) -> Claim:
    """Decide whether every unobservable mode of x+ = A x, y = C x is stable.

    That is so exactly if some gain G makes A - G C stable, so that an observer of the state exists.

    Parameters
    ----------
    A : matrix, StateSpace, TransferFunction or Problem
        The state matrix, in any form that `Problem` takes, or an object that holds the plant.
    C : matrix, optional
        The output matrix. It is needed unless `A` holds it.
    time : {"discrete", "continuous"}, optional
        If nothing says which, discrete time is assumed. Where that decides the verdict, the
        claim prints with a warning.
    assume : str or list of str, optional
        Comparisons that the symbols meet, such as "m > 0".

    Returns
    -------
    Claim
        True if the pair is detectable. Its ``dimension`` is that of the detectable part: n, less
        the number of modes that are both unobservable and unstable.

    Raises
    ------
    InputError
        If a matrix is missing or unusable, or the sizes do not fit together.

    References
    ----------
    A. Mitra and S. Sundaram, "Distributed Functional Observers for LTI Systems",
    arXiv:1705.10891, 2017.

    Examples
    --------
    >>> import exactobs as xo
    >>> bool(xo.detectable("[1/2 2; 0 3]", [[0, 1]], time="discrete"))
    True
    >>> bool(xo.detectable("[1/2 2; 0 3]", [[0, 1]], time="continuous"))
    False
    """
    return ask("detectable", A, C=C, time=time, assume=assume)


def controllable(A: Any, B: Any = None, *, time: str | None = None, assume: Any = None) -> Claim:
    """Decide whether the inputs of x+ = A x + B u can reach every state from zero.

    That is so if the matrix [B, A B, ..., A^(n-1) B] has rank n.

    Parameters
    ----------
    A : matrix, StateSpace, TransferFunction or Problem
        The state matrix, in any form that `Problem` takes, or an object that holds the plant.
    B : matrix, optional
        The input matrix. It is needed unless `A` holds it.
    time : {"discrete", "continuous"}, optional
        If nothing says which, discrete time is assumed. Where that decides the verdict, the
        claim prints with a warning.
    assume : str or list of str, optional
        Comparisons that the symbols meet, such as "m > 0".

    Returns
    -------
    Claim
        True if the pair is controllable. Its ``dimension`` is that of the part that is reached.

    Raises
    ------
    InputError
        If a matrix is missing or unusable, or the sizes do not fit together.

    References
    ----------
    R. E. Kalman, "Mathematical description of linear dynamical systems",
    J. SIAM Control 1(2), 152-192, 1963.

    Examples
    --------
    >>> import exactobs as xo
    >>> claim = xo.controllable("[1/2 2; 0 3]", "[1; 0]")
    >>> bool(claim), claim.dimension
    (False, 1)
    """
    return ask("controllable", A, B=B, time=time, assume=assume)


def stabilizable(A: Any, B: Any = None, *, time: str | None = None, assume: Any = None) -> Claim:
    """Decide whether every uncontrollable mode of x+ = A x + B u is stable.

    That is so exactly if some feedback u = -K x makes A - B K stable.

    Parameters
    ----------
    A : matrix, StateSpace, TransferFunction or Problem
        The state matrix, in any form that `Problem` takes, or an object that holds the plant.
    B : matrix, optional
        The input matrix. It is needed unless `A` holds it.
    time : {"discrete", "continuous"}, optional
        If nothing says which, discrete time is assumed. Where that decides the verdict, the
        claim prints with a warning.
    assume : str or list of str, optional
        Comparisons that the symbols meet, such as "m > 0".

    Returns
    -------
    Claim
        True if the pair is stabilizable. Its ``dimension`` is n, less the number of modes that
        are both uncontrollable and unstable.

    Raises
    ------
    InputError
        If a matrix is missing or unusable, or the sizes do not fit together.

    Examples
    --------
    >>> import exactobs as xo
    >>> bool(xo.stabilizable("[3 0; 0 -2]", "[1; 0]", time="continuous"))
    True
    """
    return ask("stabilizable", A, B=B, time=time, assume=assume)


def functionally_observable(
    A: Any, C: Any = None, L: Any = None, *, time: str | None = None, assume: Any = None
) -> Claim:
    """Decide whether the outputs y = C x of x+ = A x determine L x.

    That is so if L vanishes on the unobservable subspace.

    Parameters
    ----------
    A : matrix, StateSpace, TransferFunction or Problem
        The state matrix, in any form that `Problem` takes, or an object that holds the plant.
    C : matrix, optional
        The output matrix. It is needed unless `A` holds it.
    L : matrix, optional
        The functions of the state; by default the whole state.
    time : {"discrete", "continuous"}, optional
        If nothing says which, discrete time is assumed. Where that decides the verdict, the
        claim prints with a warning.
    assume : str or list of str, optional
        Comparisons that the symbols meet, such as "m > 0".

    Returns
    -------
    Claim
        True if L x is functionally observable.

    Raises
    ------
    InputError
        If a matrix is missing or unusable, or the sizes do not fit together.

    References
    ----------
    T. Fernando, H. Trinh and L. Jennings, "Functional observability and the design of minimum
    order linear functional observers", IEEE Trans. Automatic Control 55(5),
    1268-1273, 2010.

    Examples
    --------
    >>> import exactobs as xo
    >>> bool(xo.functionally_observable("[1/2 2; 0 3]", "[0 1]", "[0 5]"))
    True
    >>> bool(xo.functionally_observable("[1/2 2; 0 3]", "[0 1]", "[1 0]"))
    False
    """
    return ask("functionally-observable", A, C=C, L=L, time=time, assume=assume)


def functionally_detectable(
    A: Any, C: Any = None, L: Any = None, *, time: str | None = None, assume: Any = None
) -> Claim:
    """Decide whether L x tends to zero whenever the outputs y = C x of x+ = A x are zero.

    That is so exactly if an observer of L x exists, of some order. Darouach's conditions ask for
    one of order rank L; they are the claims "darouach-rank" and "darouach-detectability".

    Parameters
    ----------
    A : matrix, StateSpace, TransferFunction or Problem
        The state matrix, in any form that `Problem` takes, or an object that holds the plant.
    C : matrix, optional
        The output matrix. It is needed unless `A` holds it.
    L : matrix, optional
        The functions of the state; by default the whole state.
    time : {"discrete", "continuous"}, optional
        If nothing says which, discrete time is assumed. Where that decides the verdict, the
        claim prints with a warning.
    assume : str or list of str, optional
        Comparisons that the symbols meet, such as "m > 0".

    Returns
    -------
    Claim
        True if L x is functionally detectable.

    Raises
    ------
    InputError
        If a matrix is missing or unusable, or the sizes do not fit together.

    References
    ----------
    M. Darouach, "Existence and design of functional observers for linear systems",
    IEEE Trans. Automatic Control 45(5), 940-943, 2000.

    Examples
    --------
    >>> import exactobs as xo
    >>> bool(xo.functionally_detectable("[1/2 2; 0 3]", "[0 1]", "[1 0]", time="discrete"))
    True
    """
    return ask("functionally-detectable", A, C=C, L=L, time=time, assume=assume)
