"""The gain of one pair (A, C), for poles among which the user may list those that cannot move."""

from __future__ import annotations

from ..claims.evidence import Pair
from ..claims.gains import gain
from ..exact import Matrix, Poly
from .plan import DesignOptions, FixedModes
from .poles import styles


def placed_gain(pair: Pair, options: DesignOptions, cause: str) -> Matrix:
    """G for A - G C. `cause` says why a hidden mode of the pair stays, as in "unobservable"."""
    n, moved, given = pair.A.nrows, pair.observed.dim, len(options.poles or ())
    if moved == n or given <= max(moved, 1):
        (style,) = styles(options, [moved], pair.discrete)
        return gain(pair.A, pair.C, pair.discrete, style)
    if given == n:
        (whole,) = styles(options, [n], pair.discrete)
        assert isinstance(whole, Poly)
        others, remainder = divmod(whole, Poly.product(pair.hidden.factors))
        if not remainder:
            return gain(pair.A, pair.C, pair.discrete, others)
    raise FixedModes(pair.hidden.factors, cause, given, moved)
