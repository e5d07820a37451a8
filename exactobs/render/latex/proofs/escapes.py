"""Arguments about a trajectory that an output follows without tending to zero."""

from __future__ import annotations

from ....exact import Matrix
from ....model import Json
from .. import derived, roots
from ..matrices import beside
from ..writer import Writer
from .spectra import enclosures


def is_real_mode(escape: Json) -> bool:
    """Whether the output is a single exponential."""
    return roots.degree(escape["factor"]) == 1


def growth(w: Writer) -> str:
    return r"\lambda^k" if w.discrete else r"e^{\lambda t}"


def start(w: Writer, escape: Json, a: str, A: Matrix) -> Matrix:
    """Introduce the state v, and the columns that span its trajectory, which are returned."""
    f, power, path = escape["factor"], escape["power"], derived.path(A, escape)
    exponent = f"^{{{power}}}" if power > 1 else ""
    w.say("The vector")
    w.show(w.matrix("@v", derived.column(escape["state"])), end="")
    if is_real_mode(escape):
        equation = rf"({a}-\lambda@I){exponent}@v=@0" if exponent else rf"{a}@v=\lambda@v"
        w.say(rf"satisfies ${equation}$ with the unstable $\lambda{roots.root(w, f)}$.")
    else:
        text = roots.written(w, f)
        name = f"$f={text}$" if text else f"a polynomial $f$ of degree {roots.degree(f)}"
        w.say(f"satisfies $f({a}){exponent}@v=@0$, where {name} has {roots.roots(w, f)}.")
        enclosures(w, [f])
    if path.ncols > 1:
        w.say("So the trajectory from $@v$ stays in the column space of")
        w.show(w.matrix("@P=" + _path(a, path.ncols), path))
    return path


def _path(a: str, length: int) -> str:
    powers = ["@v", f"{a}@v", *(f"{a}^{{{k}}}@v" for k in range(2, length))]
    return beside(*(powers if length <= 3 else ["@v", r"\cdots", powers[-1]]))


def persists(w: Writer, escape: Json, a: str, rows: str, Y: Matrix, signal: str) -> None:
    """The `signal` that these rows read, and which map the path to Y, does not tend to zero."""
    if is_real_mode(escape):
        if Y.ncols > 1:
            w.say(rf"As ${rows}({a}-\lambda@I)@P=@0$,")
        w.say("On the trajectory from $@v$," if Y.ncols == 1 else "we have")
        w.say(f"${signal}={growth(w)}{rows}@v$, which does not tend to zero, since")
        w.mention(w.matrix(f"{rows}@v", Y.columns([0])), "is not zero.")
        return
    w.say(f"The sequence ${rows}{a}^k@v$ begins with the columns of")
    w.show(w.matrix(f"{rows}@P", Y))
    w.say(
        f"It obeys the recurrence given by $f$, and none of lower order. By {w.lemma('escape')},",
        f"${signal}$ does not tend to zero.",
    )


def undetected(w: Writer, escape: Json, silent: str, L: Matrix, l: str) -> None:
    """From the escape's state the rows described by `silent` read zero, while L x persists."""
    path = start(w, escape, "@A", w.problem.A)
    if silent:
        subject = "It is" if path.ncols == 1 else "These columns are"
        w.say(f"{subject} annihilated by {silent}, whose measurements therefore stay zero.")
    persists(w, escape, "@A", l, L @ path, w.at(f"{l}@x"))
