"""An observer as floating-point arrays, for other tools and for illustration."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from functools import cache
from itertools import accumulate
from typing import Any

import numpy as np
from scipy.sparse import coo_array

from ..errors import InputError
from ..exact import Formula, Matrix
from ..exact.symbols.constants import approximation
from ..messages import listed
from ..model import NodeObserver, Problem


def floats(M: Matrix) -> Any:
    """Constants are rounded like any other number."""
    rows = M.entries()
    formulas = [] if M.is_rational else [x for row in rows for x in row if isinstance(x, Formula)]
    if symbols := sorted({name for x in formulas for name in x.symbols}):
        raise InputError(
            f"arrays need numbers; give {listed(symbols)} a value with --set {symbols[0]}=VALUE"
            " (in Python, parameters={...})"
        )
    if formulas:
        rows = [[approximation(x) for x in row] for row in rows]
    try:
        return np.array(rows, dtype=float).reshape(M.shape)
    except OverflowError:
        raise InputError("an entry is too large for floating point") from None


def stacked(problem: Problem, inputs: bool = False) -> dict[str, Any]:
    """Sparse F, G, H, J of the whole network: z+ = F z + G y, and the estimates H z + J y.

    With `inputs` also U and V, which add U u and V u to those.
    """
    observer = problem.observer or {}
    states = {name: node.order for name, node in observer.items()}
    estimates = {name: node.H.nrows for name, node in observer.items()}
    outputs = {name: C.nrows for name, C in problem.sensors.items()}
    entries = cache(lambda M: coo_array(floats(M)))

    def join(
        blocks: Callable[[str, NodeObserver], Mapping[str, Matrix]],
        heights: dict[str, int],
        widths: dict[str, int],
    ) -> Any:
        top, left = (
            dict(zip(sizes, accumulate(sizes.values(), initial=0))) for sizes in (heights, widths)
        )
        data, rows, columns = [np.zeros(0)], [np.zeros(0, int)], [np.zeros(0, int)]
        for i, node in observer.items():
            for j, M in blocks(i, node).items():
                data.append(entries(M).data)
                rows.append(entries(M).row + top[i])
                columns.append(entries(M).col + left[j])
        places = np.concatenate(rows), np.concatenate(columns)
        shape = sum(heights.values()), sum(widths.values())
        return coo_array((np.concatenate(data), places), shape).tocsc()

    def on_u(M: Matrix | None) -> dict[str, Matrix]:
        return {} if M is None else {"u": M}

    arrays = {
        "F": join(lambda i, node: node.F, states, states),
        "G": join(lambda i, node: node.G, states, outputs),
        "H": join(lambda i, node: {i: node.H}, estimates, states),
        "J": join(lambda i, node: node.J, estimates, outputs),
    }
    if inputs:
        arrays["U"] = join(lambda i, node: on_u(node.U), states, {"u": problem.inputs})
        arrays["V"] = join(lambda i, node: on_u(node.V), estimates, {"u": problem.inputs})
    return arrays
