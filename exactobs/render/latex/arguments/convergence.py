"""The argument that an observer converges, or fails to, node by node.

The joint system of plant and observer is stable but for one invariant subspace. On that subspace
each error is a matrix R times the state, and it tends to zero exactly where R is zero.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from ....exact import Matrix
from ....model import Observer
from ....model.kinds.observers import ConvergenceEvidence, Failure, StableBlock, Tracking
from ....model.kinds.plant import STABLE
from .. import derived
from ..background import Definition
from ..prose import LISTED, agree, count, joined
from ..system import SHOWN, per_node
from ..writer import Writer
from . import escapes, spectra
from .rowsets import STEPS

CONVERGES = Definition(
    r"An observer \emph{converges} at node $i$ if the error $@e_i=\hat@\psi_i-@L_i@x$ tends to"
    " zero from all initial states of the plant and the nodes; here $@L_i$ is what node $i$ must"
    r" estimate, by default $@L$. Node $i$ hears only its neighbourhood $\mathcal{N}_i$: itself"
    " and the nodes that transmit to it.",
    for_single_plant=(
        r"An observer \emph{converges} if the error $@e=\hat@\psi-@\psi$ tends to zero from all"
        " initial states of the plant and the observer."
    ),
)

State = tuple[str, int]
"""A state of the observer: its node, and its position there."""


@dataclass(frozen=True)
class _Subspace:
    """x = X q and z_i = Z_i q, where q evolves under K."""

    X: Matrix
    K: Matrix
    Z: Mapping[str, Matrix]
    is_plant: bool
    """X is the identity and K is A, so that q is x."""

    @property
    def k(self) -> str:
        """The symbol of K."""
        return "@A" if self.is_plant else "@K"


def failing_nodes(w: Writer, evidence: ConvergenceEvidence) -> list[str]:
    return w.in_order(name for failure in evidence.failures for name in failure.errors)


def converges(w: Writer, nodes: Observer, evidence: ConvergenceEvidence) -> bool:
    """Which nodes converge. Gives False if it only points to an earlier proof."""
    if not evidence.failures and (where := w.recall("converges", derived.identity_of(nodes))):
        w.say(f"That this observer converges was shown {where}.")
        return False
    levels: dict[int, list[State]] = {}
    for name, given in zip(w.problem.sensors, evidence.levels):
        for position, level in enumerate(given):
            levels.setdefault(level, []).append((name, position))
    _triangular(w, nodes, levels, evidence.blocks)
    subspace = _subspace(w, nodes, levels.get(0, []), evidence)
    if not subspace.K.nrows:
        w.say("So the joint system is stable: every state tends to zero, and with it the error.")
        return True
    _tracking(w, nodes, subspace)
    _residuals(w, failing_nodes(w, evidence))
    for failure in evidence.failures[:STEPS]:
        _failure(w, nodes, subspace, failure)
        w.say(_cause(w, failure, evidence, F_is_stable=0 not in levels))
    argued = {name for failure in evidence.failures[:STEPS] for name in failure.errors}
    if len(argued) < len(failing_nodes(w, evidence)):
        w.say("The certificate gives such initial states for the other nodes that fail.")
    return True


def _state_symbol(w: Writer, nodes: Observer, state: State) -> str:
    name, position = state
    if nodes[name].order == 1:
        return w.of("@z", name)
    if w.single_plant:
        return f"z_{{{position + 1}}}"
    return f"{w.of('z', name)}^{{({position + 1})}}"


def _triangular(
    w: Writer, nodes: Observer, levels: Mapping[int, list[State]], blocks: Sequence[StableBlock]
) -> None:
    """The joint state matrix is block triangular, and all blocks but the first are stable."""
    if not levels:
        w.say(r"The observer has no state, so the joint state matrix $\mathcal{A}$ is $@A$.")
        return
    states = [state for level in sorted(levels) for state in levels[level]]
    later = [len(levels[level]) for level in sorted(levels) if level > 0]
    sizes = [w.problem.n + len(levels.get(0, [])), *later]
    if sum(sizes) <= LISTED:
        order = ", ".join(["$@x$", *(f"${_state_symbol(w, nodes, state)}$" for state in states)])
        joint = derived.joint_block(w.problem, nodes, states)
        w.say(f"With the states in the order {order}, plant and observer have the joint matrix")
        w.show(w.matrix(r"\mathcal{A}", joint, sizes, sizes))
    else:
        w.say(
            r"With the states in the order that the certificate gives, the joint state matrix",
            r"$\mathcal{A}$ of plant and observer is block triangular, with",
            f"{count(len(sizes), 'diagonal block')}.",
        )
    if later:
        _stable_blocks(w, [block for block in blocks if block.matrix.nrows])


def _stable_blocks(w: Writer, blocks: Sequence[StableBlock]) -> None:
    """The list holds every later diagonal block, and may hold other matrices."""
    w.say("Each diagonal block after the first is")
    if len(blocks) <= STEPS and all(block.matrix.nrows == 1 for block in blocks):
        values = [w.value(block.matrix.entries()[0][0]) for block in blocks]
        w.say(f"{joined(values, 'or')}, and so is stable.")
        return
    if len(blocks) > STEPS:
        w.say(f"one of {len(blocks)}, which begin with")
    else:
        w.say(agree(len(blocks), "equal to", "one of"))
    letter = "@D" if w.problem.D is None else r"@\Delta"
    named = {f"{letter}_{{{k}}}": block for k, block in enumerate(blocks[:STEPS], 1)}
    w.show(*(w.matrix(name, block.matrix) for name, block in named.items()))
    for name, block in named.items():
        spectra.stability(w, name, block.matrix, block.stable)
    if len(blocks) > STEPS:
        w.say("The certificate shows that the others are stable too.")


def _subspace(
    w: Writer, nodes: Observer, lowest: Sequence[State], evidence: ConvergenceEvidence
) -> _Subspace:
    """Split the first diagonal block, the plant with the states `lowest`, into stable and K."""
    space, first = evidence.rest, derived.joint_block(w.problem, nodes, lowest)
    K, X = space.hidden(first), space.kernel.rows(range(w.problem.n))
    a, basis = ("@A_0", "@N") if lowest else ("@A", "@X")
    if lowest:
        w.say(
            "Call the first diagonal block $@A_0$; it holds the plant and",
            f"{count(len(lowest), 'state')} of the observer.",
        )
    if not space.free:
        spectra.stability(w, a, first, evidence.stable)
    elif space.dim:
        S = space.induced(first)
        named = {basis: space.kernel, "@K": K, "@W": space.basis, "@S": S}
        w.say("The matrices")
        w.show(*(w.matrix(name, M) for name, M in named.items()), end="")
        w.say(
            f"satisfy ${a}{basis}={basis}@K$, $@W{basis}=@0$ and $@W{a}=@S@W$, so the eigenvalues",
            f"of ${a}$ are those of $@K$ and those of $@S$.",
        )
        spectra.stability(w, "@S", S, evidence.stable)
        if lowest:
            w.say("Let $@X$ consist of the rows of $@N$ that belong to the plant.")
    elif lowest:
        w.say(r"Put $@K=@A_0$ and $@X=[@I\ \,@0]$.")
    Z = derived.tracking(w.problem, evidence.tracking)
    return _Subspace(X, K, Z, is_plant=not lowest and not space.dim)


def _tracking(w: Writer, nodes: Observer, subspace: _Subspace) -> None:
    """The observer's states follow Z on the subspace, where the error is R times the state."""
    X, Z = "" if subspace.is_plant else "@X", f"@Z{w.i}"
    w.paragraph()
    if formulas := per_node(w, "@Z", subspace.Z):
        update = w.over_neighbours(f"@F{w.ij}@Z{w.j}", f"@G{w.ij}@C{w.j}{X}")
        w.say("With")
        w.show(*formulas, end=",")
        w.say("we have" if w.single_plant else "every node satisfies")
        w.say(f"${Z}{subspace.k}={update}$.")
    else:
        w.say(f"Below, ${Z}$ is empty.")
    error = "the error" if w.single_plant else "the error of node $i$"
    if subspace.is_plant:
        F = "@F" if w.single_plant else "@F=[@F_{ij}]"
        w.say(f"So $@z-@Z@x$ evolves under the stable matrix ${F}$, and tends to zero.")
        w.say(f"Where it is zero, {error} is $@R{w.i}@x$, with")
    else:
        w.say(
            rf"So the states $@x=@X@q$, $@z{w.i}={Z}@q$ form a subspace that $\mathcal{{A}}$ maps",
            "into itself, and on which $@q$ evolves under $@K$. All other eigenvalues of",
            r"$\mathcal{A}$ are stable, so every trajectory approaches this subspace. On it",
            f"{error} is $@R{w.i}@q$, with",
        )
    estimate = f"@H{w.i}{Z}"
    if any(node.J for node in nodes.values()):
        estimate += "+" + w.over_neighbours(f"@J{w.ij}@C{w.j}{X}")
    wanted = w.wanted(next(iter(nodes))) if w.single_plant else "@L_i"
    w.say(f"$@R{w.i}={estimate}-{wanted}{X}$.")


def _residuals(w: Writer, failing: Sequence[str]) -> None:
    if not failing and w.single_plant:
        w.say("This is zero, so the observer converges.")
    elif not failing:
        w.say("Each $@R_i$ is zero, so every node converges.")
    elif len(failing) < len(w.problem.sensors):
        w.say(f"This is zero except at {w.nodes(failing)}, so the other nodes converge.")


def _failure(w: Writer, nodes: Observer, subspace: _Subspace, failure: Failure) -> None:
    """From one initial state, the errors of some nodes do not tend to zero."""
    name, *others = w.in_order(failure.errors)
    R = derived.residual(w.problem, name, nodes[name], subspace.X, subspace.Z[name])
    w.paragraph()
    path = escapes.start(w, failure.escape, subspace.k, subspace.K)
    w.say("Start from" if subspace.is_plant else f"Take ${w.at('@q', '0')}=@v$, so start from")
    _initial_state(w, failure)
    error = w.at(w.of("@e", name))
    escapes.persists(w, failure.escape, subspace.k, w.of("@R", name), R @ path, error)
    if others:
        first = others[: SHOWN + 1]
        w.say(f"The same holds at {w.nodes(others)}, with")
        w.show_first([w.matrix(w.of("@R", i) + "@v", failure.errors[i]) for i in first], SHOWN)


def _initial_state(w: Writer, failure: Failure) -> None:
    moving = w.in_order(failure.z)
    states = [w.matrix(w.at(w.of("@z", name), "0"), failure.z[name]) for name in moving[:SHOWN]]
    rest = ""
    if len(moving) > SHOWN:
        rest = "with $@Z_i@v$ at the other nodes."
    elif not moving:
        rest = "with the observer at zero."
    elif len(moving) < len(w.problem.sensors):
        rest = "with every other node at zero."
    w.show(w.matrix(w.at("@x", "0"), failure.x), *states, end="," if rest else ".")
    w.say(rest)


def _cause(w: Writer, failure: Failure, evidence: ConvergenceEvidence, F_is_stable: bool) -> str:
    """The cause of a failure, where one follows. That the plant moves shows none by itself."""
    unstable = "the observer's own dynamics are unstable."
    if failure.x.is_zero():
        return f"The plant is at rest here, so {unstable}"
    if F_is_stable:
        return "The observer's own dynamics are stable, so this is an unstable mode of the plant."
    if isinstance(evidence.decoupling, Tracking):
        return f"The observer is decoupled, as shown below, so {unstable}"
    plant = w.certificate.find(STABLE)
    if plant is not None and plant.holds:
        return f"The plant is stable by {w.cite(STABLE.name)}, so {unstable}"
    return ""
