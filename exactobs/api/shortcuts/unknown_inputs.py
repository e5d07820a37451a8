"""The claim about unknown inputs."""

from __future__ import annotations

from typing import Any

from ..claim import Claim
from .asking import ask


def unknown_input_observer(
    A: Any,
    C: Any = None,
    Bw: Any = None,
    L: Any = None,
    *,
    time: str | None = None,
    assume: Any = None,
) -> Claim:
    """Decide whether some observer of L x converges whatever the unknown input w is.

    The plant is x+ = A x + Bw w, y = C x. The observer is linear and time-invariant. Its estimate
    may use the present y, but no derivative or later value of it. For the whole state, one exists
    exactly when rank C Bw = rank Bw and the invariant zeros of (A, Bw, C) are stable.

    Parameters
    ----------
    A : matrix, StateSpace, TransferFunction or Problem
        The state matrix, in any form that `Problem` takes, or an object that holds the plant.
    C : matrix, optional
        The output matrix.
    Bw : matrix, optional
        How the unknown inputs enter, with a column for each.
        It is needed unless `A` holds it.
    L : matrix, optional
        The functions to estimate; by default the whole state.
    time : {"discrete", "continuous"}, optional
        If nothing says which, discrete time is assumed.
    assume : str or list of str, optional
        Comparisons that the symbols meet, such as "m > 0".

    Returns
    -------
    Claim
        For a no, ``values["reason"]`` is "rank" or "zero", and the sentence `reason` shows the
        input, or the zero with its direction.

    Raises
    ------
    InputError
        If a matrix is missing or unusable, or the sizes do not fit together.

    See Also
    --------
    design : Build the observer.

    Examples
    --------
    >>> import exactobs as xo
    >>> A, Bw = "[0 1; -2 -3]", "[0; 1]"
    >>> xo.unknown_input_observer(A, "[1 1]", Bw, time="continuous").holds
    True
    >>> xo.unknown_input_observer(A, "[-1 1]", Bw, time="continuous").values["reason"]
    'zero'
    """
    return ask("unknown-input-observer", A, C=C, Bw=Bw, L=L, time=time, assume=assume)
