"""Proofs about observers whose states are their estimates, as in (7)."""

from __future__ import annotations

from ....exact import vstack
from ....model import Claim, Json
from .. import derived
from ..prose import agree, joined
from ..writer import Writer
from . import observers, spectra


def error_dynamics(w: Writer, claim: Claim) -> None:
    p, r = w.problem, w.problem.functions.nrows
    R = vstack((derived.drift(p, node) for node in (p.observer or {}).values()), p.n)
    moved = w.next(r"@\psi") + f"=@L@A{w.at('@x')}"
    w.say(
        f"Substitute $@z_j=@e_j+@L@x$ in the update of node $i$, and subtract ${moved}$.",
        "This leaves",
        f"${w.next('@e')}=@M{w.at('@e')}+@R{w.at('@x')}$, where $@M=[@F_{{ij}}]$ and $@R$ has the",
        r"block rows $\sum_j(@F_{ij}@L+@G_{ij}@C_j)-@L@A$. Here",
    )
    w.show(w.matrix("@R", R, [r] * len(p.sensors) if r > 1 else ()))
    last = "" if derived.read(claim.values["B3"]).is_zero() else "+@B_3"
    measured = r"+@B_2\bar@C" if p.C.nonzero_rows() else ""
    rows = r", where $\bar@C$ holds the non-zero rows of $@C$" if measured else ""
    w.say(f"This equals $@B_1@L{measured}{last}${rows}.")


def consensus_observer(w: Writer, claim: Claim) -> None:
    if claim.holds:
        _exists(w, claim)
    else:
        _refuted(w, claim)


def _exists(w: Writer, claim: Claim) -> None:
    p, functions = w.problem, claim.evidence["functions"]
    nodes = derived.observer(p, claim.values["observer"], len(functions))
    if not functions:
        w.say("As $@L$ is zero or empty, there is nothing to estimate.")
        return
    if len(functions) == p.functions.nrows:
        w.say("The estimate of node $i$ is $@H_i@z_i$ with $@H_i=@I$.")
    else:
        rows = agree(len(functions), "row ", "rows ") + joined([str(i + 1) for i in functions])
        w.say(
            f"Let $@L_0$ consist of {rows} of $@L$, a basis of its row space. The estimate of node",
            "$i$ is $@H_i@z_i$, where $@L=@H_i@L_0$.",
        )
    observers.converges(w, nodes, claim.evidence["observer"])
    if claim.kind == "decoupled-consensus-observer":
        basis = "@L" if len(functions) == p.functions.nrows else "@L_0"
        w.paragraph()
        w.say(
            rf"Finally, every node satisfies ${basis}@A=\sum_j(@F_{{ij}}{basis}+@G_{{ij}}@C_j)$.",
            f"So the differences $@z_i-{basis}@x$ evolve under $[@F_{{ij}}]$ alone.",
        )


def _refuted(w: Writer, claim: Claim) -> None:
    evidence, lemma = claim.evidence, w.lemma("consensus")
    decoupled = evidence.get("modes") is None
    w.say(
        "Suppose that there is such an observer"
        + (f". By {lemma}, $@R=@0$." if decoupled else f", with $@F$ and $@R$ as in {lemma}.")
    )
    if evidence.get("forced") is None:
        _blind(w, claim, decoupled)
    else:
        _forced(w, claim, decoupled)


def _neighbourhood(w: Writer, name: str) -> str:
    heard = {name, *w.problem.parents[name]}
    members = w.node_set(i for i in w.problem.sensors if i in heard)
    return "$" + w.of(r"\mathcal{N}", name) + "=" + members[1:]


def _blind(w: Writer, claim: Claim, decoupled: bool) -> None:
    """Nothing that the node hears can cancel L A v."""
    p, name, v = w.problem, claim.values["node"], derived.column(claim.evidence["vector"])
    R = w.of("@R", name)
    w.say(f"Node ${w.node(name)}$ hears only {_neighbourhood(w, name)}.")
    w.say("Both $@L$ and the sensors of those nodes annihilate")
    w.show(w.matrix("@v", v), end=",")
    w.say("whereas")
    w.show(w.matrix("@L@A@v", p.functions @ p.A @ v))
    w.say(rf"Whatever the gains, therefore, ${R}@v=-@L@A@v\ne@0$.")
    if not decoupled:
        _unstable_vectors(w, claim, "@v")
    w.say("This is a contradiction.")


def _forced(w: Writer, claim: Claim, decoupled: bool) -> None:
    """Nodes that hear no others are forced to copy an unstable block."""
    forced = claim.evidence["forced"]
    K, names = derived.read(forced["K"]), list(forced["U"])
    w.say(rf"The set $\mathcal{{S}}={w.node_set(names)[1:]} hears no node outside it. Let")
    w.show(
        w.matrix("@V", derived.read(forced["V"])),
        w.matrix("@K", K),
        *observers.per_node(w, "@U", {name: derived.read(U) for name, U in forced["U"].items()}),
    )
    w.say(
        r"For each $i\in\mathcal{S}$ we have $@L@U_i=@V$ and $@L@A@U_i=@V@K$, and the sensors of",
        r"$\mathcal{N}_i$ annihilate $@U_i$. Hence $@R_i@U_i=\sum_j@F_{ij}@V-@V@K$.",
    )
    if not decoupled:
        _unstable_vectors(w, claim, "@U_i")
    w.say(
        r"So $\sum_j@F_{ij}@V=@V@K$ throughout $\mathcal{S}$. As $@V$ has independent columns,",
        r"each eigenvalue of $@K$ is an eigenvalue of the diagonal block of $@F$ that belongs to",
        r"$\mathcal{S}$, and so of the block triangular $@F$ itself.",
    )
    spectra.stability(w, "@K", K, forced["stable"], stable=False)
    w.say(f"This is contrary to {w.lemma('consensus')}(a).")


def _unstable_vectors(w: Writer, claim: Claim, vectors: str) -> None:
    modes: list[Json] = claim.evidence["modes"]
    factors = [(mode["factor"], mode["power"]) for mode in modes]
    w.say(f"However, $p(@A){vectors}=@0$ for")
    w.show(spectra.product(w, "p(s)", factors))
    spectra.located(w, factors)
    rational = claim.values["gains"] == "rational"
    if rational:
        primes = sorted({q for mode in modes for q in mode.get("primes") or ()})
        modulo = f", by the degrees of its factors modulo {joined(list(map(str, primes)))}"
        w.say(r"Each factor with a stable root is irreducible over $\mathbb{Q}$" + modulo + ".")
    w.say(f"By {w.lemma('consensus')}({'c' if rational else 'b'}), $@R{vectors}=@0$.")
