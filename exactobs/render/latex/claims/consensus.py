"""Observers whose states are their estimates, as in the paper's (7): errors, and existence."""

from __future__ import annotations

from collections.abc import Mapping
from functools import partial

from ....exact import Matrix, Number, vstack
from ....model.claim import Claim, Nothing
from ....model.evidence import Factor, FailingFactor
from ....model.kinds import consensus
from ....model.kinds.consensus import (
    ConsensusEvidence,
    ConsensusKind,
    ConsensusObserver,
    ErrorDynamics,
    ForcedBlock,
    NoGains,
    NoGainsEvidence,
    UnstableMode,
)
from .. import derived, roots, system
from ..arguments import routh, spectra
from ..arguments.convergence import CONVERGES, converges
from ..background import Definition, Fact, displayed
from ..prose import LISTED, count, joined, numbered
from ..system import NEIGHBOURS, SHOWN
from ..writer import Writer
from .text import ClaimText, yes_or_no

Values = ConsensusObserver | NoGains
Evidence = ConsensusEvidence | NoGainsEvidence

CONSENSUS = Definition(
    r"In a \emph{consensus observer} the state $@z_i$ of node $i$ is its estimate of $@L@x$,"
    " and"
    + displayed("@z_i[k+1]=" + NEIGHBOURS + r"\bigl(@F_{ij}@z_j[k]+@G_{ij}@y_j[k]\bigr),")
    + r"with all blocks free. The form (MS~7) is the case $@F_{ij}=\alpha_iw_{ij}$,"
    r" $@G_{ij}=\beta_i$, where the weights $w_{ij}\ge0$ of each node add up to one. The"
    r" observer is \emph{decoupled} if the errors obey a recursion in which the plant does not"
    r" appear. If $@L$ has dependent rows, $@z_i$ estimates a basis of them."
)
ERRORS = Fact(
    "consensus",
    "errors of a consensus observer",
    r"The stacked errors obey $@e[k+1]=@F@e[k]+@R@x[k]$, where $@F=[@F_{ij}]$ and $@R$ has the"
    r" block rows"
    + displayed("@R_i=" + NEIGHBOURS + "(@F_{ij}@L+@G_{ij}@C_j)-@L@A.")
    + r"So the observer is decoupled exactly when $@R=@0$. Suppose that it converges at every"
    r" node, and that $p(@A)@v=@0$. Then (a) $@F$ is stable; (b) $@R@v=@0$ if all roots of $p$"
    r" are unstable; (c) $@R@v=@0$ if the gains are rational and each irreducible factor of"
    r" $p$ over $\mathbb{Q}$ has an unstable root.",
    r"Subtract $@L@x[k+1]=@L@A@x[k]$ from the update. Taking $@x[0]=@0$ gives (a). Next,"
    r" $@R@x[k]=@e[k+1]-@F@e[k]$ tends to zero along every trajectory, so $@R$ annihilates the"
    r" generalized eigenvectors of $@A$ at each unstable eigenvalue, which is (b). A rational"
    r" $@R$ also annihilates their Galois conjugates, which is (c).",
    needs=(CONSENSUS,),
)


def _block_sizes(w: Writer) -> list[int]:
    """One block of errors for each node, unless each is a single number."""
    functions = w.problem.functions.nrows
    return [functions] * len(w.problem.sensors) if functions > 1 else []


def _state_errors(w: Writer, claim: Claim[ErrorDynamics, Nothing]) -> None:
    values, sizes = claim.values, _block_sizes(w)
    inputs = [("@B_1", values.B1, r"@\psi"), ("@B_2", values.B2, r"\bar@y")]
    if not values.B3.is_zero():
        inputs.append(("@B_3", values.B3, "@x"))
    inputs = [(name, B, signal) for name, B, signal in inputs if B.ncols]
    terms = "".join(f"+{name}{w.at(signal)}" for name, _, signal in inputs)
    if w.single_plant:
        w.say(r"The error $@e=@z-@\psi$ of the given observer obeys")
    else:
        w.say(r"The errors $@e_i=@z_i-@\psi$ of the given observer, stacked, obey")
    w.show(f"{w.next('@e')}=@M{w.at('@e')}{terms}", end=",")
    w.say("where")
    if values.B2.ncols:
        w.say(r"$\bar@y$ stacks the measurements whose rows of $@C$ are not zero, and")
    gains = [w.matrix(name, B, sizes) for name, B, _ in inputs]
    w.show(w.matrix("@M", values.M, sizes, sizes), *gains)


def _prove_errors(w: Writer, claim: Claim[ErrorDynamics, Nothing]) -> None:
    p, values = w.problem, claim.values
    moved = w.next(r"@\psi") + f"=@L@A{w.at('@x')}"
    w.say(
        f"Substitute $@z{w.j}=@e{w.j}+@L@x$ in the observer's equation, and subtract ${moved}$.",
        f"This leaves ${w.next('@e')}=@M{w.at('@e')}+@R{w.at('@x')}$, where",
    )
    if w.single_plant:
        w.say("$@M=@F$ and $@R=@F@L+@G@C-@L@A$.")
    else:
        w.say(r"$@M=[@F_{ij}]$ and $@R$ has the block rows $\sum_j(@F_{ij}@L+@G_{ij}@C_j)-@L@A$.")
    R = vstack((derived.drift(p, node) for node in (p.observer or {}).values()), p.n)
    w.say("Here")
    w.show(w.matrix("@R", R, _block_sizes(w)))
    terms, explanation = ["@B_1@L"], ""
    if values.B2.ncols:
        terms.append(r"@B_2\bar@C")
        explanation = r", where $\bar@C$ holds the non-zero rows of $@C$"
    if not values.B3.is_zero():
        terms.append("@B_3")
    w.say(f"This equals ${'+'.join(terms)}${explanation}.")


def _state_existence(w: Writer, claim: Claim[Values, Evidence], observer: str) -> None:
    values, evidence = claim.values, claim.evidence
    if isinstance(values, NoGains):
        w.say(f"No {observer} with {values.gains} gains converges at every node.")
        if isinstance(evidence, NoGainsEvidence):
            nodes = w.in_order(evidence.forced.U) if evidence.forced else [values.node]
            w.say(f"The obstacle lies at {w.nodes(nodes)}.")
        if values.gains == "rational":
            w.say("Nothing is claimed about irrational gains.")
        return
    order = max(node.order for node in values.observer.values())
    w.say(f"Some {observer}, of order ${order}$, converges at every node.")
    if order and values.alpha and values.beta and values.w:
        _parameters(w, values.alpha, values.beta, values.w)
    else:
        system.blocks(w, values.observer)


def _parameters(
    w: Writer,
    alpha: Mapping[str, Matrix],
    beta: Mapping[str, Matrix],
    weights: Mapping[str, Mapping[str, Number]],
) -> None:
    names = list(w.problem.sensors)
    w.say("It has the form (MS~7), with these parameters and non-zero weights:")
    shown = names[:SHOWN]
    for i in shown:
        gains = [w.matrix(w.of(r"\alpha", i), alpha[i])]
        if beta[i].ncols:
            gains.append(w.matrix(w.of(r"\beta", i), beta[i]))
        used = [j for j in w.in_order(weights[i]) if weights[i][j] != 0]
        row = [w.of("w", i, j) + w.equals(weights[i][j]) for j in used]
        w.show_first([*gains, *row], LISTED, end="." if i == shown[-1] else ";")
    if len(names) > SHOWN:
        w.say(f"The certificate has those of {count(len(names) - SHOWN, 'more node')}.")


def _prove_existence(w: Writer, claim: Claim[Values, Evidence], decoupled: bool) -> None:
    if isinstance(claim.evidence, NoGainsEvidence):
        _refuted(w, claim.evidence)
    elif isinstance(claim.values, ConsensusObserver):
        _serves(w, claim.values, claim.evidence, decoupled)


def _serves(
    w: Writer, values: ConsensusObserver, evidence: ConsensusEvidence, decoupled: bool
) -> None:
    if not evidence.functions:
        w.say("As $@L$ is zero or empty, there is nothing to estimate.")
        return
    if len(evidence.functions) == w.problem.functions.nrows:
        basis = "@L"
        w.say(f"An estimate is $@H{w.i}@z{w.i}$ with $@H{w.i}=@I$.")
    else:
        basis = "@L_0"
        w.say(
            f"Let $@L_0$ consist of {numbered('row', evidence.functions)} of $@L$, a basis of its",
            f"row space. An estimate is $@H{w.i}@z{w.i}$, where $@L=@H{w.i}@L_0$.",
        )
    converges(w, values.observer, evidence.observer)
    if decoupled:
        w.paragraph()
        w.say(
            rf"Finally, every node satisfies ${basis}@A=\sum_j(@F_{{ij}}{basis}+@G_{{ij}}@C_j)$.",
            f"So the differences $@z_i-{basis}@x$ evolve under $[@F_{{ij}}]$ alone.",
        )


def _refuted(w: Writer, evidence: NoGainsEvidence) -> None:
    fact = w.fact(ERRORS)
    if evidence.modes is None:
        w.say(f"Suppose that there is such an observer. By {fact}, $@R=@0$.")
    else:
        w.say(f"Suppose that there is such an observer, with $@F$ and $@R$ as in {fact}.")
    if evidence.forced is not None:
        _forced(w, evidence.forced, evidence.modes)
    elif evidence.vector is not None:
        _unmeasured(w, evidence.node, evidence.vector, evidence.modes)


def _unmeasured(w: Writer, name: str, v: Matrix, modes: list[UnstableMode] | None) -> None:
    """Nothing that the node hears can cancel L A v."""
    p = w.problem
    heard = w.named_set(w.of(r"\mathcal{N}", name), w.in_order([name, *p.parents[name]]))
    w.say(f"Node ${w.node(name)}$ hears only {heard}.")
    w.say("Both $@L$ and the sensors of those nodes annihilate")
    w.show(w.matrix("@v", v), end=",")
    w.say("whereas")
    w.show(w.matrix("@L@A@v", p.functions @ p.A @ v))
    w.say(rf"Whatever the gains, therefore, ${w.of('@R', name)}@v=-@L@A@v\ne@0$.")
    if modes is not None:
        _annihilated(w, modes, "@v")
    w.say("This is a contradiction.")


def _forced(w: Writer, forced: ForcedBlock, modes: list[UnstableMode] | None) -> None:
    """Nodes that hear no others are forced to copy an unstable block."""
    closed = w.named_set(r"\mathcal{S}", w.in_order(forced.U))
    w.say(f"The set {closed} hears no node outside it. Let")
    w.show(w.matrix("@V", forced.V), w.matrix("@K", forced.K), *system.per_node(w, "@U", forced.U))
    U = f"@U{w.i}"
    w.say(
        rf"For each $i\in\mathcal{{S}}$ we have $@L{U}=@V$ and $@L@A{U}=@V@K$, and the sensors of",
        rf"$\mathcal{{N}}_i$ annihilate ${U}$. Hence $@R_i{U}=\sum_j@F_{{ij}}@V-@V@K$.",
    )
    if modes is not None:
        _annihilated(w, modes, U)
    w.say(
        r"So $\sum_j@F_{ij}@V=@V@K$ throughout $\mathcal{S}$. As $@V$ has independent columns,",
        r"each eigenvalue of $@K$ is an eigenvalue of the diagonal block of $@F$ that belongs to",
        r"$\mathcal{S}$, and so of the block triangular $@F$ itself.",
    )
    spectra.stability(w, "@K", forced.K, forced.stable, stable=False)
    w.say(f"This is contrary to {w.fact(ERRORS)}(a).")


def _annihilated(w: Writer, modes: list[UnstableMode], vectors: str) -> None:
    """R annihilates the vectors, as their modes are unstable or have unstable conjugates."""
    factors = [(mode.factor, mode.power) for mode in modes]
    located = [(f, power) for f, power in factors if isinstance(f, Factor)]
    if len(located) == len(factors):
        w.say(f"However, $p(@A){vectors}=@0$ for")
        w.show(spectra.product(w, "p(s)", located))
    else:
        w.say(f"However, $p(@A){vectors}=@0$ for a product $p$ of powers of the following factors.")
    if located:
        spectra.located(w, located)
    for f in (f for f, _ in factors if isinstance(f, FailingFactor)):
        found = "a root of modulus at least 1"
        if f.polynomial.degree == 2:
            found = f"{routh.failure(w, f)}, and its other root is the conjugate of that"
        w.say(f"The factor {roots.named(w, f)} has {found}.")
    mixed = [m for m in modes if isinstance(m.factor, Factor) and m.factor.location.stable]
    for mode in mixed[:LISTED]:
        primes = joined([str(prime) for prime in mode.primes or ()])
        w.say(
            rf"The factor {roots.named(w, mode.factor)} is irreducible over $\mathbb{{Q}}$, by the",
            f"degrees of its factors modulo {primes}.",
        )
    if len(mixed) > LISTED:
        w.say("Likewise so is every other factor with a stable root.")
    w.say(f"By {w.fact(ERRORS)}({'c' if mixed else 'b'}), $@R{vectors}=@0$.")


def _headline(claim: Claim[Values, Evidence]) -> str:
    if isinstance(claim.values, NoGains) and claim.values.gains == "rational":
        return "not with rational gains"
    return yes_or_no(claim)


def _existence(kind: ConsensusKind, observer: str, decoupled: bool) -> ClaimText[Values, Evidence]:
    return ClaimText(
        kind,
        f"some {observer} converges at every node",
        partial(_state_existence, observer=observer),
        partial(_prove_existence, decoupled=decoupled),
        definitions=(CONVERGES, CONSENSUS),
        headline=_headline,
        about_functions=True,
        states_answer=True,
    )


TEXTS = (
    ClaimText(
        consensus.ERROR_DYNAMICS,
        "the errors of the given observer obey a linear recursion",
        _state_errors,
        _prove_errors,
        about_functions=True,
        about_observer=True,
        states_answer=True,
    ),
    _existence(consensus.CONSENSUS_OBSERVER, "consensus observer", decoupled=False),
    _existence(
        consensus.DECOUPLED_CONSENSUS_OBSERVER, "decoupled consensus observer", decoupled=True
    ),
)
