"""Whether some observer converges whatever the unknown input is."""

from __future__ import annotations

from ....exact import hstack
from ....model.claim import Claim, Nothing
from ....model.hearing import Hearing, lags_of
from ....model.kinds.unknown_inputs import (
    UNKNOWN_INPUT_OBSERVER,
    AllServed,
    Obstacle,
    Served,
    Unannounced,
    UnstableZero,
)
from ...unknown_inputs import states_from_rest
from ..arguments import escapes
from ..arguments.convergence import CONVERGES
from ..arguments.detection import FUNCTIONAL, detects
from ..arguments.inputs import EVERY_INPUT
from ..arguments.spaces import Pair
from ..background import Definition, Fact
from ..prose import agree, count, joined, sentence
from ..system import SHOWN
from ..writer import Writer
from .text import ClaimText

UnknownInputClaim = Claim[Nothing | Obstacle, AllServed | Unannounced | UnstableZero]

UNKNOWN_INPUT = Definition(
    r"An \emph{unknown-input observer} is a linear time-invariant observer that converges at every"
    r" node, for every $@w$. Node $i$ updates its state from the states and the measurements of"
    r" $\mathcal{N}_i$, and forms its estimate from its own state and those measurements. So a"
    r" sensor $d\ge2$ edges away is heard only through the states of $d$ nodes: its \emph{lag} is"
    " $d$. A nearer sensor has the lag 0.",
    for_single_plant=(
        r"An \emph{unknown-input observer} is a linear time-invariant observer that converges for"
        r" every $@w$. Its estimate may use the present $@y$, but no derivative or later value."
    ),
)
UNDISTURBED = Fact(
    "undisturbed",
    "rows that an unknown input does not enter",
    r"Let $@T@B_w=@0$, $@T@A=@F@T+@G@C$, $@L=@H@T+@J_y@C$ and $@R@T=@M@C$. Let $@H@\xi$ be"
    r" functionally detectable from $@R$, for the state matrix $@F$. Then some observer of $@L@x$"
    r" converges for every $@w$.",
    r"Whatever $@w$ is, $@\xi=@T@x$ evolves under $@F$ with the known input $@G@y$, and"
    r" $@R@\xi=@M@y$ is measured. Restrict it to the least $@F$-invariant row space that holds"
    r" $@H$ and $@R$. There the pair is detectable, so a Luenberger observer converges to"
    r" $@H@\xi$; add $@J_y@y$. A known input is subtracted from $@y$ and fed to the observer.",
    needs=(FUNCTIONAL,),
)


def _state(w: Writer, claim: UnknownInputClaim) -> None:
    if isinstance(claim.values, Nothing):
        where = "of $@L@x$" if w.single_plant and not w.problem.wants else "on this network"
        w.say(f"There is an unknown-input observer {where}: it converges for every $@w$.")
        return
    name = claim.values.node
    who = "" if w.single_plant else f" at node ${w.node(name)}$"
    cause = "the rank condition fails" if claim.values.reason == "rank" else "a zero is unstable"
    w.say(f"No observer of ${w.wanted(name)}@x$ converges{who} for every $@w$: {cause}.")


def _prove(w: Writer, claim: UnknownInputClaim) -> None:
    values, evidence = claim.values, claim.evidence
    if isinstance(evidence, AllServed):
        for group in evidence.served[:SHOWN]:
            _served(w, group)
            w.paragraph()
        if (more := len(evidence.served) - SHOWN) > 0:
            w.say(f"The certificate has {count(more, 'more such argument')}.")
        w.say(f"Now apply {w.fact(UNDISTURBED)}{'' if w.single_plant else ' at each node'}.")
        return
    assert isinstance(values, Obstacle)
    if isinstance(evidence, Unannounced):
        _unannounced(w, values.node, evidence)
    else:
        _zero(w, values.node, evidence)


def _served(w: Writer, group: Served) -> None:
    rows = group.rows
    if not w.single_plant or len(rows.lags) < len(w.problem.sensors):
        _what_is_heard(w, group)
    if not rows.T.nrows:
        w.say("With")
        w.show(w.matrix("@J_y", rows.J), end="")
        w.say("we have $@L=@J_y@C$, so $@T$ needs no rows.")
        return
    named = {"@T": rows.T, "@F": rows.F, "@G": rows.G, "@H": rows.H, "@J_y": rows.J}
    named |= {"@R": group.R, "@M": group.M}
    w.say("The matrices")
    w.show(*(w.matrix(name, M) for name, M in named.items() if 0 not in M.shape), end="")
    equations = ["$@T@B_w=@0$", "$@T@A=@F@T+@G@C$", "$@L=@H@T+@J_y@C$"]
    w.say(f"satisfy {joined(equations + ['$@R@T=@M@C$'] * bool(group.R.nrows))}.")
    detects(w, Pair(rows.F, group.R, "@F", "@R"), rows.H, "@H", group.detects, r"@\xi")


def _what_is_heard(w: Writer, group: Served) -> None:
    lags, names = group.rows.lags, w.in_order(group.nodes)
    subject = sentence(f"{w.nodes(names)} {agree(len(names), 'uses', 'use')}")
    sensors = f"the sensors of {w.nodes(list(lags))}" if lags else "no sensor"
    w.say(f"{subject} {sensors}. In this paragraph $@C$ stacks just those, and $@L$ is what is")
    w.say("wanted there.")
    if not any(lags.values()):
        return
    heard, stage = Hearing(w.problem, lags), "delay" if w.discrete else "filter $1/(s+1)$"
    w.say(
        f"{agree(len(lags), 'The lag is', 'Their lags are')}",
        f"{joined([str(lag) for lag in lags.values()])}. Each node on the way from",
        f"a sensor with a lag passes its signal through one {stage}. Append the states of those to",
        "$@x$, and pad $@B_w$ and $@L$ with zeros. The plant then has",
    )
    w.show(w.matrix("@A", heard.A), w.matrix("@C", heard.C))


def _unannounced(w: Writer, name: str, evidence: Unannounced) -> None:
    inputs, L = evidence.inputs, w.wanted(name)
    states, m = states_from_rest(w.problem, inputs), inputs.nrows
    w.say("Start the plant and the observer at rest.")
    if w.discrete:
        w.say(r"Let $@w_k$ and $@x_k$ be the values of $@w$ and $@x$ at step $k$,")
    else:
        w.say("Let $@w_k$ and $@x_k$ be the $k$-th derivatives of $@w$ and $@x$ at $t=0$,")
    w.say("so that $@x_{k+1}=@A@x_k+@B_w@w_k$. Choose")
    w.show(w.matrix(_columns("@w", 0, m - 1), inputs.T), end=",")
    w.say("which gives")
    w.show(w.matrix(_columns("@x", 1, m), hstack(states)))
    term = "value" if w.discrete else "derivative"
    if w.single_plant:
        w.say(rf"Then $@C@x_k=@0$ for $k\le{m}$,")
    else:
        late = [f"{lag} for node ${w.node(j)}$" for j, lag in lags_of(w.problem, name).items()]
        w.say(f"Consider node ${w.node(name)}$.")
        if late:
            w.say(f"The sensors with a path to it have the lags $d_j$: {joined(late)}.")
            w.say(rf"For them $@C_j@x_k=@0$ whenever $k+d_j\le{m}$,")
        else:
            w.say("No sensor has a path to it,")
    w.say(f"so the estimate's {term} number {m} is zero. But")
    w.mention(w.matrix(f"{L}@x_{{{m}}}", w.problem.wanted_by(name) @ states[-1]), "is not zero.")
    w.say(f"Thus the error does not stay zero from rest, and {w.fact(EVERY_INPUT)} applies.")


def _columns(letter: str, first: int, last: int) -> str:
    if first == last:
        return f"{letter}_{{{first}}}"
    between = r"\ \cdots\ " if last > first + 1 else r"\ \ "
    return rf"[\,{letter}_{{{first}}}{between}{letter}_{{{last}}}\,]"


def _zero(w: Writer, name: str, evidence: UnstableZero) -> None:
    problem, K, escape = w.problem, evidence.feedback, evidence.escape
    assert problem.Bw is not None
    w.say("Let the unknown input be $@w=@K_w@x$, so that the state matrix becomes $@A_w$, where")
    w.show(w.matrix("@K_w", K), w.matrix("@A_w=@A+@B_w@K_w", A := problem.A + problem.Bw @ K))
    path, L = escapes.start(w, escape, "@A_w", A), w.wanted(name)
    if w.single_plant:
        w.say("On this trajectory $@C@x$ stays zero.")
    else:
        w.say(f"On this trajectory every sensor with a path to node ${w.node(name)}$ reads zero.")
    escapes.persists(w, escape, "@A_w", L, problem.wanted_by(name) @ path, w.at(f"{L}@x"))
    w.say(
        "The observer receives the same data as when the plant is at rest, and so forms the same",
        "estimate. It cannot converge in both cases.",
    )


TEXTS = (
    ClaimText(
        UNKNOWN_INPUT_OBSERVER,
        "some observer converges for every unknown input",
        _state,
        _prove,
        definitions=(CONVERGES, UNKNOWN_INPUT),
        about_functions=True,
    ),
)
