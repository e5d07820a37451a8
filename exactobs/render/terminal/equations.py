"""The equations of an observer, with its matrices in rows."""

from __future__ import annotations

from ...exact import Matrix
from ...messages import plain
from ...model import NodeObserver
from ...model.luenberger import luenberger_gain
from .layout import Lines
from .wording import Wording

_MOST_NODES = 4


def _next(w: Wording, state: str) -> str:
    return f"{state}+" if w.problem.discrete else f"d{state}/dt"


def _luenberger(w: Wording) -> Lines:
    problem = w.problem
    Bu, Du = " + B u" * bool(problem.inputs), " - D u" * (problem.D is not None)
    lines: Lines = [f"{_next(w, 'xhat')} = A xhat{Bu} + G (y - C xhat{Du})"]
    if problem.L is not None or problem.wants:
        lines.append("estimate = L xhat")
    return lines


def _blocks(name: str, node: NodeObserver, alone: bool) -> dict[str, Matrix]:
    def label(letter: str, *nodes: str) -> str:
        return letter if alone else f"{letter}_{','.join(map(plain, nodes))}"

    named: dict[str, Matrix | None] = {}
    named |= {label("F", name, j): M for j, M in node.F.items()}
    named |= {label("G", name, j): M for j, M in node.G.items()}
    named |= {label("U", name): node.U, label("H", name): node.H}
    named |= {label("J", name, j): M for j, M in node.J.items()}
    named[label("V", name)] = node.V
    return {key: M for key, M in named.items() if M is not None and 0 not in M.shape}


def observer_equations(w: Wording, G_is_shown: bool) -> Lines:
    nodes = w.problem.observer or {}
    if (gain := luenberger_gain(w.problem)) is not None:
        return _luenberger(w) + ([] if G_is_shown else [w.in_rows({"G": gain})])
    alone = len(nodes) == 1
    blocks = {name: _blocks(name, node, alone) for name, node in nodes.items()}
    used = {label[0] for own in blocks.values() for label in own}

    def terms(*products: str) -> str:
        return " + ".join(x for x in products if x.removeprefix("sum ")[0] in used) or "0"

    if alone:
        equations = [f"{_next(w, 'z')} = {terms('F z', 'G y', 'U u')}"] * ("H" in used)
        equations.append(f"estimate = {terms('H z', 'J y', 'V u')}")
    else:
        equations = [
            f"{_next(w, 'z_i')} = {terms('sum F_i,j z_j', 'sum G_i,j y_j', 'U_i u')}",
            f"estimate_i = {terms('H_i z_i', 'sum J_i,j y_j', 'V_i u')}",
        ]
    lines: Lines = [",  ".join(equations)]
    if len(nodes) > _MOST_NODES:
        return [*lines, "the blocks of each node are written with -o"]
    return lines + [w.in_rows(own) for own in blocks.values() if own]
