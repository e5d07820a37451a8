"""Many doubles at once. Most have all their digits, and need none of the tests in `rounding`."""

from __future__ import annotations

from typing import Any

import numpy as np

_FEWEST_PLACES, _MOST_PLACES = 13, 50
_LONG = 10**14


def unremarkable(doubles: list[float]) -> dict[float, str]:
    """The shortest decimals, as fractions, of those that surely do not look rounded."""
    scales = {places: f"/{10**places}" for places in range(_FEWEST_PLACES, _MOST_PLACES + 1)}
    found = {}
    for x, is_suspect in zip(doubles, _suspects(np.abs(doubles)).tolist()):
        if not is_suspect:
            mantissa, _, exponent = repr(x).partition("e")
            whole, _, decimals = mantissa.partition(".")
            digits, places = int(whole + decimals), len(decimals) - int(exponent or 0)
            if places in scales and abs(digits) >= _LONG:
                found[x] = f"{digits}{scales[places]}"
    return found


def _suspects(sizes: Any) -> Any:
    """Near a decimal of ten digits, or, but for leading zeros, near some p/q with q <= 1000."""

    def is_off(values: Any, tolerance: float) -> Any:
        return abs(values - np.rint(values)) > tolerance  # false for what is not finite

    with np.errstate(all="ignore"):
        power = np.floor(np.log10(sizes))
        is_clear = is_off(sizes * 10 ** (9 - power), 1e-3)
        unpadded = sizes * 10 ** np.maximum(0, -power - 1)
        for q in range(501, 1001):  # each smaller q divides one of these
            is_clear &= is_off(unpadded * q, 1e-6)
    return ~is_clear
