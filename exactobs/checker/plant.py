"""The plant of a certificate, and the rules for stability, observability and detectability."""

from functools import partial
from typing import Any

from .base import Verdict, fields, items, load, need, table
from .small import Mat, eye, read
from .spaces import closure
from .stability import spectrum, stable, undetected


class Plant:
    """x+ = A x + B u, y = C x, where x+ is the next state or the derivative."""

    def __init__(self, data: Any) -> None:
        A, time, B, C, *labels = fields(data, "A time B? C? name? source? notation?")
        need(all(x is None or type(x) is str for x in labels), "a label must be text")
        text = "".join(x or "" for x in labels)
        need(text.encode(errors="replace").decode() == text, "a label is not valid Unicode")
        need(labels[2] in (None, "fraction", "decimal"), "unknown notation")
        need(time in ("discrete", "continuous"), "time must be discrete or continuous")
        self.discrete = time == "discrete"
        self.n = n = len(items(A["rows"] if type(A) is dict else A))
        need(n, "A has no rows")
        self.A = read(A, n, n)
        self.B = None if B is None else read(B, n)
        self.C = read([] if C is None else C, None, n)


def inputs(P: Plant) -> Mat:
    need(P.B is not None, "the problem has no B")
    return P.B


def observable(P: Plant, values: Any, evidence: Any, dual: bool = False) -> Verdict:
    A, C = (P.A.T, inputs(P).T) if dual else (P.A, P.C)
    space, _ = closure(C, A, evidence)
    return space.dim == P.n, {"dimension": space.dim}


def detectable(P: Plant, values: Any, evidence: Any, dual: bool = False) -> Verdict:
    """The dimension leaves out the unstable eigenvalues of the hidden map J."""
    A, C = (P.A.T, inputs(P).T) if dual else (P.A, P.C)
    observed, hidden, escape, counted = fields(evidence, "observed hidden escape? counted?")
    _, J = closure(C, A, observed)
    if counted is not None:
        return False, load("structure").hidden_unstable(P.n, J, evidence, P.discrete)
    if escape is None:
        need(stable(J, hidden, P.discrete), "a hidden mode is unstable")
        return True, {"dimension": P.n}
    undetected(A, C, eye(P.n), escape, P.discrete)
    if "factors" not in table(hidden):  # Routh's test counts no roots
        return load("evidence").uncounted(J, hidden, P.discrete)
    lost = sum(f.unstable * count for f, count in spectrum(J, hidden, P.discrete))
    return False, {"dimension": P.n - lost}


RULES: dict[str, Any] = {
    "stable": lambda P, values, evidence: (stable(P.A, evidence, P.discrete), {}),
    "observable": observable,
    "detectable": detectable,
    "controllable": partial(observable, dual=True),
    "stabilizable": partial(detectable, dual=True),
}
