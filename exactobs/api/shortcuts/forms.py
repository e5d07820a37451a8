"""Canonical forms, modes and Gramians."""

from __future__ import annotations

from typing import Any

from ..claim import Claim
from .asking import ask


def modes(
    A: Any, B: Any = None, C: Any = None, *, time: str | None = None, assume: Any = None
) -> Claim:
    """Tabulate the eigenvalues: which are stable, and which copies of them are hidden.

    The eigenvalues are grouped by the factors of the characteristic polynomial.

    Parameters
    ----------
    A : matrix, StateSpace, TransferFunction or Problem
        The state matrix, in any form that `Problem` takes, or an object that holds the plant.
    B : matrix, optional
        The input matrix, for the uncontrollable modes.
    C : matrix, optional
        The output matrix, for the unobservable modes. At least one of the two is needed.
    time : {"discrete", "continuous"}, optional
        If nothing says which, discrete time is assumed.
    assume : str or list of str, optional
        Comparisons that the symbols meet, such as "m > 0".

    Returns
    -------
    Claim
        It prints as a table. ``modes`` has a dict for each factor, and ``copies`` says for each
        how many copies of a root are ``unobservable``, ``uncontrollable`` and ``neither``.

    Raises
    ------
    InputError
        If a matrix is missing or unusable, or the sizes do not fit together.

    Examples
    --------
    >>> import exactobs as xo
    >>> claim = xo.modes("[2 0; 0 2]", C="[1 0]", time="continuous")
    >>> claim.modes[0]["multiplicity"], claim.copies[0]["unobservable"]
    (2, 1)
    """
    return ask("modes", A, B=B, C=C, time=time, assume=assume)


def reconstructible(A: Any, C: Any = None, *, time: str | None = None, assume: Any = None) -> Claim:
    """Decide whether past outputs determine the present state, in discrete time.

    That is so if every unobservable mode is 0. It is weaker than being observable.

    Parameters
    ----------
    A : matrix, StateSpace, TransferFunction or Problem
        The state matrix, in any form that `Problem` takes, or an object that holds the plant.
    C : matrix, optional
        The output matrix. It is needed unless `A` holds it.
    time : {"discrete", "continuous"}, optional
        By default discrete. Continuous time has no such claim, and is an error.
    assume : str or list of str, optional
        Comparisons that the symbols meet, such as "m > 0".

    Returns
    -------
    Claim
        True if the pair is reconstructible.

    Raises
    ------
    InputError
        If a matrix is missing or unusable, or the sizes do not fit together.

    Examples
    --------
    >>> import exactobs as xo
    >>> bool(xo.reconstructible("[0 0; 0 2]", "[0 1]"))
    True
    """
    return ask("reconstructible", A, C=C, time=time or "discrete", assume=assume)


def null_controllable(
    A: Any, B: Any = None, *, time: str | None = None, assume: Any = None
) -> Claim:
    """Decide whether inputs can bring every state to zero, in discrete time.

    That is so if every unreachable mode is 0. It is weaker than what `controllable` decides.

    Parameters
    ----------
    A : matrix, StateSpace, TransferFunction or Problem
        The state matrix, in any form that `Problem` takes, or an object that holds the plant.
    B : matrix, optional
        The input matrix. It is needed unless `A` holds it.
    time : {"discrete", "continuous"}, optional
        By default discrete. Continuous time has no such claim, and is an error.
    assume : str or list of str, optional
        Comparisons that the symbols meet, such as "m > 0".

    Returns
    -------
    Claim
        True if the pair is null-controllable.

    Raises
    ------
    InputError
        If a matrix is missing or unusable, or the sizes do not fit together.

    Examples
    --------
    >>> import exactobs as xo
    >>> bool(xo.null_controllable("[0 1; 0 0]", "[0; 0]"))
    True
    """
    return ask("null-controllable", A, B=B, time=time or "discrete", assume=assume)


def controllable_decomposition(
    A: Any, B: Any = None, *, time: str | None = None, assume: Any = None
) -> Claim:
    """Split the state into a controllable part and the rest.

    In z = T x, A_bar is block upper triangular and the lower block of B_bar is zero.

    Parameters
    ----------
    A : matrix, StateSpace, TransferFunction or Problem
        The state matrix, in any form that `Problem` takes, or an object that holds the plant.
    B : matrix, optional
        The input matrix. It is needed unless `A` holds it.
    time : {"discrete", "continuous"}, optional
        The result is the same in both.
    assume : str or list of str, optional
        Comparisons that the symbols meet, such as "m > 0".

    Returns
    -------
    Claim
        With ``T``, ``A_bar``, ``B_bar`` and ``sizes``: controllable, then uncontrollable.

    Raises
    ------
    InputError
        If a matrix is missing or unusable, or the sizes do not fit together.

    Examples
    --------
    >>> import exactobs as xo
    >>> xo.controllable_decomposition("[1 1; 1 1]", "[1; 1]").sizes
    [1, 1]
    """
    return ask("controllable-decomposition", A, B=B, time=time, assume=assume)


def observable_canonical_form(
    A: Any, C: Any = None, B: Any = None, *, time: str | None = None, assume: Any = None
) -> Claim:
    """Find the observable canonical form, which is Luenberger's for several outputs.

    In z = T x, each output has a companion block with ones below the diagonal and the
    coefficients in its last column. With one output, C_bar = [0 ... 0 1].

    Parameters
    ----------
    A : matrix, StateSpace, TransferFunction or Problem
        The state matrix, in any form that `Problem` takes, or an object that holds the plant.
    C : matrix, optional
        The output matrix. It is needed unless `A` holds it.
    B : matrix, optional
        The input matrix, if B_bar is wanted.
    time : {"discrete", "continuous"}, optional
        The result is the same in both.
    assume : str or list of str, optional
        Comparisons that the symbols meet, such as "m > 0".

    Returns
    -------
    Claim
        True if the pair is observable. Then it has ``T``, ``A_bar``, ``C_bar``, and ``indices``:
        the size of each output's block, which is 0 for a row of C that depends on earlier ones.

    Raises
    ------
    InputError
        If a matrix is missing or unusable, or the sizes do not fit together.

    Examples
    --------
    >>> import exactobs as xo
    >>> xo.observable_canonical_form("[1 2; 3 4]", "[1 1]").A_bar.tolist()
    [[0, 2], [1, 5]]
    """
    return ask("observable-canonical-form", A, C=C, B=B, time=time, assume=assume)


def controllable_canonical_form(
    A: Any, B: Any = None, C: Any = None, *, time: str | None = None, assume: Any = None
) -> Claim:
    """Find the controllable canonical form, which is Luenberger's for several inputs.

    In z = T x, each input has a companion block with ones above the diagonal and the
    coefficients in its last row. With one input, B_bar = [0; ...; 0; 1].

    Parameters
    ----------
    A : matrix, StateSpace, TransferFunction or Problem
        The state matrix, in any form that `Problem` takes, or an object that holds the plant.
    B : matrix, optional
        The input matrix. It is needed unless `A` holds it.
    C : matrix, optional
        The output matrix, if C_bar is wanted.
    time : {"discrete", "continuous"}, optional
        The result is the same in both.
    assume : str or list of str, optional
        Comparisons that the symbols meet, such as "m > 0".

    Returns
    -------
    Claim
        True if the pair is controllable. Then it has ``T``, ``A_bar``, ``B_bar``, and ``indices``:
        the size of each input's block, which is 0 for a column of B that depends on earlier ones.

    Raises
    ------
    InputError
        If a matrix is missing or unusable, or the sizes do not fit together.

    Examples
    --------
    >>> import exactobs as xo
    >>> xo.controllable_canonical_form("[1 2; 3 4]", "[1; 0]").A_bar.tolist()
    [[0, 1], [2, 5]]
    """
    return ask("controllable-canonical-form", A, B=B, C=C, time=time, assume=assume)


def jordan_form(
    A: Any, B: Any = None, C: Any = None, *, time: str | None = None, assume: Any = None
) -> Claim:
    """Find the real Jordan form.

    In z = T x the ones stand above the diagonal, and a pair a +/- b i is the cell [a b; -b a].

    Parameters
    ----------
    A : matrix, StateSpace, TransferFunction or Problem
        The state matrix, in any form that `Problem` takes, or an object that holds the plant.
    B : matrix, optional
        The input matrix, if B_bar is wanted.
    C : matrix, optional
        The output matrix, if C_bar is wanted.
    time : {"discrete", "continuous"}, optional
        The result is the same in both.
    assume : str or list of str, optional
        Comparisons that the symbols meet, such as "m > 0".

    Returns
    -------
    Claim
        With ``T``, its inverse ``V``, ``A_bar`` and the ``sizes`` of the blocks. It is undecided
        unless det(s I - A) splits into factors of degree 1 and 2, and biquadratic ones.

    Raises
    ------
    InputError
        If a matrix is missing or unusable, or the sizes do not fit together.

    Examples
    --------
    >>> import exactobs as xo
    >>> xo.jordan_form("[0 1; -5 -2]").A_bar.tolist()
    [[-1, 2], [-2, -1]]
    """
    return ask("jordan-form", A, B=B, C=C, time=time, assume=assume)


def gramians(
    A: Any, B: Any = None, C: Any = None, *, time: str | None = None, assume: Any = None
) -> Claim:
    """Solve Lyapunov's equations for the Gramians of a stable plant, exactly.

    In continuous time they are ``A' Wo + Wo A + C' C = 0`` and ``A Wc + Wc A' + B B' = 0``.

    Parameters
    ----------
    A : matrix, StateSpace, TransferFunction or Problem
        The state matrix, in any form that `Problem` takes, or an object that holds the plant.
    B : matrix, optional
        The input matrix, for Wc.
    C : matrix, optional
        The output matrix, for Wo. At least one of the two is needed.
    time : {"discrete", "continuous"}, optional
        If nothing says which, discrete time is assumed.
    assume : str or list of str, optional
        Comparisons that the symbols meet, such as "m > 0".

    Returns
    -------
    Claim
        True if A is stable. Then it has ``Wo`` if C is given, and ``Wc`` if B is.

    Raises
    ------
    InputError
        If a matrix is missing or unusable, or the sizes do not fit together.

    Examples
    --------
    >>> import exactobs as xo
    >>> xo.gramians("[1/2]", B="[1]", time="discrete").Wc
    Matrix([[4/3]])
    """
    return ask("gramians", A, B=B, C=C, time=time, assume=assume)
