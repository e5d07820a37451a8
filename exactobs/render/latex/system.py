"""The problem in words: the plant, its sensors, the network and an observer."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping

from ...exact import Matrix
from ...model import NodeObserver, Observer
from ...model.inputs import Inputs
from ...model.luenberger import luenberger_gain
from ..cases import scope
from . import formulas, sampling
from .prose import LISTED, Formula, Prose, agree, count, is_subscript, joined, sentence

SHOWN = 8
"""The most nodes whose matrices are displayed."""

_EDGES = 24
_NAMES = 24
NEIGHBOURS = r"\sum_{j\in\mathcal{N}_i}"


def describe(w: Prose, with_functions: bool) -> None:
    """`with_functions` says that something is claimed of L, even if the user gave none."""
    _plant(w, with_functions or w.problem.L is not None)
    sampling.describe(w)
    if not w.single_plant:
        w.paragraph()
        _sensors(w)
        _network(w)
    _wants(w)
    names(w)
    symbols(w)


def symbols(w: Prose) -> None:
    """Every symbol by name, and the values that the claims are about."""
    if not w.symbols:
        return
    values = scope(w.problem)
    w.paragraph()
    groups = []
    for names, quality in ((values.real, "real"), (values.positive, "positive")):
        listed = joined([f"${formulas.symbol(name)}$" for name in names], most=len(names))
        groups += [f"{listed} {agree(len(names), 'is', 'are')} {quality}"] * bool(names)
    assumed = [formulas.condition(condition) for condition in values.assumed]
    needed = [formulas.condition(condition) for condition in values.needed]
    text = "Values are admissible if " + "; ".join(groups + assumed)
    if needed:
        text += f"; and {joined(needed, most=len(needed))}, so that every entry is defined"
    w.say(text + ".")


def _plant(w: Prose, with_functions: bool) -> None:
    p, x = w.problem, w.at("@x")
    u, entering = w.at("@u"), (("@B", p.B, "@u"), ("@B_w", p.Bw, "@w"))
    terms = [f"+{name}{w.at(signal)}" for name, M, signal in entering if M is not None]
    equations = [f"{w.next('@x')}=@A{x}{''.join(terms)}"]
    given = [w.matrix("@A", p.A), *(w.matrix(name, M) for name, M, _ in entering if M is not None)]
    passed = "" if p.D is None else f"+@D{w.i}{u}"
    if len(p.sensors) == 1:
        equations.append(f"{w.at('@y')}=@C{x}{passed}")
        given.append(w.matrix("@C", p.C))
    elif p.sensors:
        equations.append(f"{w.at('@y_i')}=@C_i{x}{passed}")
    if p.D is not None:
        given.append(w.matrix("@D", p.D))
    if with_functions:
        equations.append(w.at(r"@\psi") + f"=@L{x}")
        given.append(Formula(f"@L=@I_{{{p.n}}}") if p.L is None else w.matrix("@L", p.L))
    w.say(f"Consider the {p.time}-time system")
    w.show(*equations, end=",")
    aim = r", where $@\psi$ is to be estimated," if with_functions else ""
    w.say(f"with {count(p.n, 'state')}{aim} and")
    w.show(*given)
    if p.D is not None and not w.single_plant:
        w.say("The matrix $@D$ stacks the $@D_i$ in order.")
    if p.Bw is not None:
        w.say("The input $@w$ is unknown.")
    if with_functions or p.observer is not None:
        _inputs(w)


def _inputs(w: Prose) -> None:
    """Which statements hold for every input, and which take it to be zero."""
    p, inputs = w.problem, Inputs(w.problem)
    zero = ["$@u=@0$"] * (p.B is not None) + ["$@w=@0$"] * (p.Bw is not None)
    every = ["$@u$"] * bool(inputs.known) + ["$@w$"] * bool(inputs.unknown)
    if p.observer is not None and every:
        w.say(f"The given observer must converge for every {joined(every)}. Unless they say")
        w.say(f"otherwise, all other statements about trajectories take {joined(zero)}.")
    elif zero:
        subject = "Statements" if p.Bw is None else "Unless they say otherwise, statements"
        w.say(f"{subject} about trajectories, observers and estimates take {joined(zero)}.")


def _sensors(w: Prose) -> None:
    sensors = w.problem.sensors
    sensing = [name for name, C in sensors.items() if C.nrows]
    silent = [name for name, C in sensors.items() if not C.nrows]
    w.say(f"There are {count(len(sensors), 'node')}, and node $i$ measures $@y_i$.")
    if sensing:
        shown = sensing if len(sensing) <= LISTED else sensing[:SHOWN]
        some = f"Of the {len(sensing)} nodes with sensors, the first {SHOWN} have"
        w.say("Here" if shown == sensing else some)
        w.show(*(w.matrix(w.of("@C", name), sensors[name]) for name in shown))
    if silent:
        w.say(sentence(f"{w.nodes(silent)} {agree(len(silent), 'has', 'have')} no sensor."))
    w.say("The matrix $@C$ stacks the $@C_i$ in order.")


def _network(w: Prose) -> None:
    edges = w.problem.edges
    if not edges:
        w.say("No node transmits to another.")
    elif len(edges) > _EDGES:
        w.say(f"The network has {len(edges)} directed edges.")
    else:
        arrows = [rf"${w.node(j)}\to {w.node(i)}$" for j, i in edges]
        verb = agree(len(edges), "edge is", "edges are")
        w.say(f"The {verb} {joined(arrows, most=_EDGES)}, from sender to receiver.")


def _wants(w: Prose) -> None:
    wants = w.problem.wants
    if wants:
        names = w.in_order(wants)
        w.paragraph()
        w.say(f"In place of $@L@x$, {w.nodes(names)} must estimate $@L_i@x$, where")
        w.show_first([w.matrix(w.wanted(name), wants[name]) for name in names[: SHOWN + 1]], SHOWN)


def names(w: Prose, mentioned_only: bool = False) -> None:
    """The nodes whose names do not fit into a formula go by their positions."""
    numbered = [name for name in w.problem.sensors if not is_subscript(name)]
    if mentioned_only:
        mentioned = set(re.findall(r"\\#\d+", " ".join(map(str, w.parts))))
        numbered = [name for name in numbered if w.node(name) in mentioned]
    if numbered:
        w.paragraph()
    for name in numbered[:_NAMES]:
        w.say(f"Node ${w.node(name)}$ is")
        w.quote(name)
    if len(numbered) > _NAMES:
        w.say(r"Likewise $\#k$ stands for the $k$th node of the problem.")


def observer(w: Prose, nodes: Observer) -> None:
    """The equations of the problem's own observer, and its blocks."""
    z, y = w.at(f"@z{w.j}"), w.at(f"@y{w.j}")
    update, direct = f"@F{w.ij}{z}+@G{w.ij}{y}", f"@J{w.ij}{y}"
    if not w.single_plant:
        update, direct = rf"{NEIGHBOURS}\bigl({update}\bigr)", NEIGHBOURS + direct
    estimate = w.at(rf"\hat@\psi{w.i}") + f"=@H{w.i}" + w.at(f"@z{w.i}")
    if any(node.J for node in nodes.values()):
        estimate += f"+{direct}"
    if any(node.U is not None for node in nodes.values()):
        update += f"+@U{w.i}{w.at('@u')}"
    if any(node.V is not None for node in nodes.values()):
        estimate += f"+@V{w.i}{w.at('@u')}"
    equations = f"{w.next('@z', w.i)}={update}", estimate
    if w.single_plant:
        w.say("The given observer is")
        w.show(*equations)
        if luenberger_gain(w.problem) is not None:
            w.say("It is a Luenberger observer with the gain $@G$: $@F=@A-@G@C$, and $@z$")
            w.say("estimates $@x$.")
    else:
        w.say("Node $i$ runs the observer")
        w.show(*equations, end=",")
        w.say(r"where $\mathcal{N}_i$ consists of $i$ and the nodes that transmit to it.")
    blocks(w, nodes)


def blocks(w: Prose, nodes: Observer) -> None:
    """The orders, and a line of blocks for each of the first nodes."""
    _orders(w, nodes)
    lines = [list(_blocks(w, name, nodes[name])) for name in w.in_order(nodes)[:SHOWN]]
    lines = [line for line in lines if line]
    which = f" of the first {SHOWN} of the {len(nodes)} nodes" if len(nodes) > SHOWN else ""
    noun = "matrices" if w.single_plant else "blocks"
    w.say(f"The non-zero {noun}{which} are" if lines else f"All {noun}{which} are zero.")
    for line in lines:
        w.show_first(line, 2 * LISTED, end="." if line is lines[-1] else ";")


def _orders(w: Prose, nodes: Observer) -> None:
    orders: dict[int, list[str]] = {}
    for name in w.in_order(nodes):
        orders.setdefault(nodes[name].order, []).append(name)
    if len(orders) == 1:
        w.say(f"{'It' if w.single_plant else 'Every node'} has order~${min(orders)}$.")
    elif len(orders) <= 4:
        groups = [f"${order}$ at {w.nodes(names)}" for order, names in orders.items()]
        w.say(f"The order is {'; '.join(groups)}.")
    else:
        w.say(f"The orders range from ${min(orders)}$ to ${max(orders)}$.")


def per_node(w: Prose, letter: str, matrices: Mapping[str, Matrix]) -> list[Formula]:
    """The matrices of the first nodes, with a common one written once."""
    names = [name for name in w.in_order(matrices) if 0 not in matrices[name].shape]
    distinct = {matrices[name] for name in names}
    if len(names) == len(w.problem.sensors) and len(distinct) == 1:
        return [w.matrix(letter + w.i, distinct.pop())]
    shown = [w.matrix(w.of(letter, name), matrices[name]) for name in names[:SHOWN]]
    if len(names) > SHOWN:
        shown.append(Formula(None, rf"{letter}_i\text{{ of the other nodes}}"))
    return shown


def _by_node(w: Prose, blocks: Mapping[str, Matrix]) -> list[tuple[str, Matrix]]:
    return [(name, blocks[name]) for name in w.in_order(blocks)]


def _blocks(w: Prose, name: str, node: NodeObserver) -> Iterator[Formula]:
    named = [(w.of("@F", name, j), M) for j, M in _by_node(w, node.F)]
    named += [(w.of("@G", name, j), M) for j, M in _by_node(w, node.G)]
    named += [(w.of("@H", name), node.H)]
    named += [(w.of("@J", name, j), M) for j, M in _by_node(w, node.J)]
    named += [(w.of(x, name), M) for x, M in (("@U", node.U), ("@V", node.V)) if M is not None]
    return (w.matrix(label, M) for label, M in named if not M.is_zero())
