"""Arguments about a trajectory that an output follows without tending to zero."""

from __future__ import annotations

from ....exact import Matrix
from ....model.evidence import Detects, Escape, FailingFactor
from .. import derived, roots
from ..background import Fact
from ..matrices import beside
from ..writer import Writer
from . import routh
from .spectra import enclosures, stability

PERSISTENCE = Fact(
    "escape",
    "signals that persist",
    r"Let $f$ have simple roots, one of them unstable. If $f$ is the monic polynomial of least"
    r" degree with $@R@K^kf(@K)@v=@0$ for all $k\ge0$, then the output $@R@q$ does not tend to"
    r" zero along the trajectory $@q$ of $@K$ that starts at $@v$.",
    r"The output is $\sum_\lambda\lambda^k@a_\lambda$, or"
    r" $\sum_\lambda e^{\lambda t}@a_\lambda$ in continuous time, over the roots $\lambda$ of"
    r" $f$. No $@a_\lambda$ is zero, as $f$ has least degree. Each term is a fixed combination"
    r" of shifts of the sum, so if the sum tended to zero, the unstable term would too.",
)


def start(w: Writer, escape: Escape, a: str, A: Matrix) -> Matrix:
    """Introduce the state v, and return the columns that span its trajectory under A."""
    f, power, path = escape.factor, escape.power, derived.path(A, escape)
    exponent = f"^{{{power}}}" if power > 1 else ""
    w.say("The vector")
    w.show(w.matrix("@v", escape.state), end="")
    if f.polynomial.degree == 1:
        root = w.eigenvalue
        equation = f"({a}-{root}@I){exponent}@v=@0" if exponent else f"{a}@v={root}@v"
        w.say(f"satisfies ${equation}$ with the unstable ${root}{w.equals(roots.only_root(f))}$.")
    else:
        text = roots.written(w, f)
        name = f"$f={text}$" if text else f"a polynomial $f$ of degree {f.polynomial.degree}"
        found = routh.failure(w, f) if isinstance(f, FailingFactor) else roots.roots(w, f)
        w.say(f"satisfies $f({a}){exponent}@v=@0$, where {name} has {found}.")
        enclosures(w, [] if isinstance(f, FailingFactor) else [f])
    if path.ncols > 1:
        w.say("So the trajectory from $@v$ stays in the column space of")
        w.show(w.matrix("@P=" + _path(a, path.ncols), path))
    return path


def _path(a: str, length: int) -> str:
    powers = ["@v", f"{a}@v", *(f"{a}^{{{k}}}@v" for k in range(2, length))]
    return beside(*(powers if length <= 3 else ["@v", r"\cdots", powers[-1]]))


def persists(w: Writer, escape: Escape, a: str, rows: str, Y: Matrix, signal: str) -> None:
    """The `signal` that these rows read, and which map the path to Y, does not tend to zero."""
    if escape.factor.polynomial.degree == 1:
        if Y.ncols > 1:
            w.say(f"As ${rows}({a}-{w.eigenvalue}@I)@P=@0$, we have")
        else:
            w.say("On the trajectory from $@v$,")
        growth = f"{w.eigenvalue}^k" if w.discrete else f"e^{{{w.eigenvalue} t}}"
        w.say(f"${signal}={growth}{rows}@v$, which does not tend to zero, since")
        w.mention(w.matrix(f"{rows}@v", Y.columns([0])), "is not zero.")
        return
    w.say(f"The sequence ${rows}{a}^k@v$ begins with the columns of")
    w.show(w.matrix(f"{rows}@P", Y))
    w.say(
        "It obeys the recurrence given by $f$, and none of lower order.",
        f"By {w.fact(PERSISTENCE)}, ${signal}$ does not tend to zero.",
    )


def _some_state(w: Writer, evidence: Detects, silent: str, symbol: str) -> None:
    space, wanted = evidence.observed.space, evidence.wanted.space
    J = space.hidden(w.problem.A)
    K = wanted.induced(J)
    w.say("Let")
    w.show(w.matrix("@N", space.kernel), w.matrix("@J", J), w.matrix("@W", wanted.basis))
    w.say("Then $@A@N=@N@J$, so $@x=@N@q$ is a trajectory whenever $@q$ evolves under $@J$.")
    if silent:
        w.say(f"The columns of $@N$ are annihilated by {silent}, whose measurements stay zero.")
    w.say(
        rf"The rows of $@W$ are a basis of those of ${symbol}@N,{symbol}@N@J,\dots$, so",
        f"${symbol}@x$ is an output from which $@W@q$ is observable. Also $@W@J=@K@W$ for",
    )
    w.show(w.matrix("@K", K))
    stability(w, "@K", K, evidence.stable, stable=False)
    w.say(f"Hence from some such state $@W@q$ does not tend to zero, and nor does ${symbol}@x$.")


def undetected(w: Writer, escape: Escape | Detects, silent: str, L: Matrix, symbol: str) -> None:
    """From the escape's state the rows described by `silent` read zero, while L x persists."""
    if isinstance(escape, Detects):
        _some_state(w, escape, silent, symbol)
        return
    path = start(w, escape, "@A", w.problem.A)
    if silent:
        subject = "It is" if path.ncols == 1 else "These columns are"
        w.say(f"{subject} annihilated by {silent}, whose measurements therefore stay zero.")
    persists(w, escape, "@A", symbol, L @ path, w.at(f"{symbol}@x"))
