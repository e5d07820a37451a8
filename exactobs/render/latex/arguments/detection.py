"""Arguments that a pair is detectable, or that some functions of the state are."""

from __future__ import annotations

from ....exact import Matrix
from ....model.evidence import Closure, Detects, Stability
from ..background import Definition
from ..writer import Writer
from . import spectra
from .spaces import Pair, closure, measured

FUNCTIONAL = Definition(
    r"The function $@L@x$ is \emph{functionally observable} from $@C$ if it is identically zero"
    r" along every trajectory on which $@C@x$ is, and \emph{functionally detectable} if it tends"
    " to zero along every such trajectory."
)


def detectable_pair(
    w: Writer, pair: Pair, observed: Closure, stable: Stability, reusable: bool = False
) -> None:
    """The pair is detectable or, dually, stabilizable. `reusable` is as for `closure`."""
    if where := w.recall("detectable", pair.key):
        is_C_in_effect = pair.M != w.problem.C and pair.key == measured(w).key
        aside = " (zero rows do not matter)" if is_C_in_effect else ""
        w.say(f"That ${pair.name}$ is {pair.detectable} was shown {where}{aside}.")
        return
    space = closure(w, pair, observed, reusable=reusable)
    if space.free:
        w.say(f"The un{pair.observable} modes are the eigenvalues of $@J$.")
        spectra.stability(w, "@J", pair.oriented(space.hidden(pair.A)), stable, dual=pair.dual)
        w.say(f"Hence ${pair.name}$ is {pair.detectable}.")
    else:
        w.say(f"In particular it is {pair.detectable}.")


def detects(
    w: Writer, pair: Pair, L: Matrix, symbol: str, evidence: Detects, x: str = "@x"
) -> None:
    """L x tends to zero whenever the rows of the pair read zero. `symbol` and `x` name them."""
    conclusion = f"${symbol}{x}$ is functionally detectable from ${pair.m}$"
    if where := w.recall("detects", pair.key, L):
        w.say(f"As shown {where}, {conclusion}.")
        return
    if where := w.shown("detectable", pair.key):
        w.say(
            f"The pair ${pair.name}$ is detectable, as shown {where}. So if ${pair.m}{x}$ is",
            f"identically zero, then ${x}$ tends to zero, and with it ${symbol}{x}$.",
        )
        return
    space = closure(w, pair, evidence.observed)
    if not space.free:
        w.say(f"So ${pair.m}{x}$ is identically zero only if ${x}$ is, and {conclusion}.")
        return
    w.say(f"If ${pair.m}{x}$ is identically zero, then ${x}=@N@q$ with")
    w.say(f"${w.next('@q')}=@J{w.at('@q')}$.")
    _decays(w, L @ space.kernel, symbol, space.hidden(pair.A), evidence, x)
    w.say(f"Thus {conclusion}.")


def _decays(w: Writer, LN: Matrix, symbol: str, J: Matrix, evidence: Detects, x: str) -> None:
    """L N q tends to zero along every trajectory q of J."""
    wanted = evidence.wanted.space
    if not wanted.dim:
        w.say(f"As ${symbol}@N=@0$, the function ${symbol}{x}$ is then zero.")
    elif not wanted.free:
        spectra.stability(w, "@J", J, evidence.stable)
        w.say(f"Then $@q$ tends to zero, and with it ${symbol}{x}$.")
    else:
        K, E = wanted.induced(J), LN.columns(wanted.pivots)
        w.say("The matrices")
        w.show(w.matrix("@W", wanted.basis), w.matrix("@K", K), w.matrix("@E", E), end="")
        w.say(f"satisfy $@W@J=@K@W$ and ${symbol}@N=@E@W$.")
        spectra.stability(w, "@K", K, evidence.stable)
        w.say("Then $@W@q$, which evolves under $@K$, tends to zero, and with it")
        w.say(f"${symbol}{x}=@E@W@q$.")
