"""Whether any distributed observer exists: the paper's Problem 1."""

from __future__ import annotations

from ....model.claim import Claim, Nothing
from ....model.evidence import Detects, Escape
from ....model.kinds.observers import SOLVABLE, Hub, Hubs, StarvedEvidence, StarvedNode
from ..arguments import escapes
from ..arguments.convergence import CONVERGES
from ..arguments.detection import FUNCTIONAL, detects
from ..arguments.spaces import Pair, measured
from ..background import Definition, Fact
from ..prose import agree, count, sentence
from ..system import SHOWN
from ..writer import Writer
from .text import ClaimText

SolvableClaim = Claim[Nothing | StarvedNode, Hubs | StarvedEvidence]

PROBLEM_1 = Definition(
    r"\emph{MS Problem~1} asks for an observer that converges at every node, and in which each"
    " node hears only itself and the nodes that transmit to it."
)
SOLVABILITY = Fact(
    "solvable",
    "solvability",
    r"Suppose that, for each node $i$, $@L_i@x$ is functionally detectable from the sensors of"
    r" the nodes that have a path to $i$, itself included. Then MS Problem~1 is solvable.",
    r"For each node $j$, let the rows of $@W_j$ be a basis of the row space of"
    r" $\mathcal{O}(@A,@C_j)$, so that $@W_j@A=@A_j@W_j$. Node $j$ estimates $@W_j@x$ with a"
    r" Luenberger observer. The estimate is passed down a tree that spans the nodes which $j$"
    r" reaches: a node with parent $p$ runs $@\xi[k+1]=@A_j@\xi_p[k]$, or in continuous time"
    r" $\dot@\xi=@A_j@\xi+\gamma(@\xi_p-@\xi)$ with $@A_j-\gamma@I$ stable. So node $i$ has a"
    r" convergent estimate of $@W@x$, where the rows of $@W$ are a basis of all that the"
    r" sensors upstream observe. Extend $@W$ by rows $@W'$ to a basis of the least invariant"
    r" row space that also holds $@L_i$. Then $@W'@A=@D@W+@K@W'$, and $@K$ is stable by"
    r" functional detectability. A copy of this equation, driven by the estimate of $@W@x$,"
    r" therefore converges to $@W'@x$; and $@L_i@x$ is a combination of $@W@x$ and $@W'@x$.",
    needs=(FUNCTIONAL, PROBLEM_1),
)


def _state(w: Writer, claim: SolvableClaim) -> None:
    if isinstance(claim.values, Nothing):
        w.say("Some distributed observer makes every node converge: MS Problem~1 is solvable.")
        w.say("This takes $@w=@0$." if w.problem.Bw is not None else "")
        return
    name = claim.values.node
    w.say(
        f"No distributed algorithm lets node ${w.node(name)}$ estimate ${w.wanted(name)}@x$",
        "from every initial state: MS Problem~1 has no solution.",
    )


def _prove(w: Writer, claim: SolvableClaim) -> None:
    if isinstance(claim.evidence, Hubs):
        _solvable(w, claim.evidence.hubs)
    elif isinstance(claim.values, StarvedNode):
        _unsolvable(w, claim.values, claim.evidence.escape)


def _solvable(w: Writer, hubs: list[Hub]) -> None:
    for hub in hubs[:SHOWN]:
        pair = _upstream_sensors(w, hub)
        detects(w, pair, w.problem.wanted_by(hub.node), w.wanted(hub.node), hub.detects)
        w.paragraph()
    if len(hubs) > SHOWN:
        w.say(f"The certificate has {count(len(hubs) - SHOWN, 'more such argument')}.")
    nodes = {hub.node for hub in hubs}
    if len(nodes) < len(w.problem.sensors):
        w.say(
            f"Every other node is reached by a path from {agree(len(nodes), 'this', 'such a')}",
            "node and wants the same function, so it has at least the same sensors upstream.",
        )
    w.say(f"Now apply {w.fact(SOLVABILITY)}.")


def _upstream_sensors(w: Writer, hub: Hub) -> Pair:
    """Introduce the rows of the sensors that have a path to the hub."""
    C = w.problem.measured_by(hub.sensors)
    if C.nrows == w.problem.C.nrows:
        w.say(f"Every sensor has a path to node ${w.node(hub.node)}$.")
        return measured(w)
    pair = Pair(w.problem.A, C, "@A", r"@C_{\mathcal{S}}")
    sensors = w.named_set(r"\mathcal{S}", hub.sensors)
    w.say(
        f"The nodes with sensors that have a path to node ${w.node(hub.node)}$ form the set",
        f"{sensors}; let ${pair.m}$ stack their rows.",
    )
    return pair


def _unsolvable(w: Writer, starved: StarvedNode, escape: Escape | Detects) -> None:
    node, silent = f"node ${w.node(starved.node)}$", ""
    if starved.sensors:
        w.say(f"Only the sensors of {w.nodes(starved.sensors)} have a path to {node}.")
        silent = "the rows of those sensors"
    else:
        w.say(f"No sensor has a path to {node}.")
    escapes.undetected(w, escape, silent, w.problem.wanted_by(starved.node), w.wanted(starved.node))
    w.say(
        sentence(f"{node} receives the same data on this trajectory as on the zero trajectory,"),
        "and so forms the same estimate. It cannot converge on both.",
    )


TEXTS = (
    ClaimText(
        SOLVABLE,
        "some distributed observer solves MS Problem~1",
        _state,
        _prove,
        definitions=(CONVERGES, PROBLEM_1),
        about_functions=True,
    ),
)
