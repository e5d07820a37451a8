"""The modes of the plant: where each eigenvalue lies, and its PBH rank."""

from __future__ import annotations

from ....exact import Matrix
from ....model.claim import Claim
from ....model.evidence import Factor
from ....model.kinds.plant import MODES, Mode, Modes, ModesEvidence
from .. import roots
from ..arguments import spectra
from ..arguments.spaces import closure, measured
from ..prose import LISTED, agree, count, joined
from ..writer import Writer
from .text import ClaimText

_STATED = 30
"""The most factors that the statement lists."""

_PROVED = 6
"""The most factors whose unobservable eigenvectors are shown."""


def _state(w: Writer, claim: Claim[Modes, ModesEvidence]) -> None:
    pbh = r"\left[\begin{smallmatrix}s@I-@A\\ @C\end{smallmatrix}\right]"
    w.say(
        "The characteristic polynomial of $@A$ has the following factors, and at each root $s$",
        f"the PBH matrix ${pbh}$ has the rank stated.",
        f"Full rank is ${w.problem.n}$.",
    )
    modes = list(zip(claim.values.modes, claim.evidence.spectrum.factors))
    for k, (mode, factor) in enumerate(modes[:_STATED], 1):
        w.entry()
        w.say(f"{_named(w, k, mode, factor)} has {roots.roots(w, factor)};")
        w.say(f"rank ${mode.pbh_rank}$.")
    if len(modes) > _STATED:
        w.entry()
        w.say(f"The certificate lists {count(len(modes) - _STATED, 'more factor')}.")


def _named(w: Writer, k: int, mode: Mode, factor: Factor) -> str:
    text, notes = roots.written(w, factor), []
    if not text:
        notes.append(f"of degree {mode.factor.degree}")
    if mode.irreducible and mode.factor.degree > 1:
        notes.append(r"irreducible over $\mathbb{Q}$")
    if mode.multiplicity > 1:
        notes.append(f"of multiplicity {mode.multiplicity}")
    name = f"$f_{{{k}}}={text}$" if text else f"$f_{{{k}}}$"
    return f"{name}, {joined(notes)}," if notes else name


def _prove(w: Writer, claim: Claim[Modes, ModesEvidence]) -> None:
    evidence, n = claim.evidence, w.problem.n
    spectra.spectrum(w, "@A", w.problem.A, evidence.spectrum, stated=True)
    _irreducibility(w, claim)
    w.say(
        "The kernel of the PBH matrix at $s$ consists of the eigenvectors for $s$ that lie in the",
        "unobservable subspace.",
    )
    space = closure(w, measured(w), evidence.observed, reusable=True)
    if not space.free:
        w.say(f"So the rank is ${n}$ at every $s$.")
        return
    w.say(rf"So the rank at $s$ is ${n}-\dim\ker(s@I-@J)$.")
    unobservable = [k for k, mode in enumerate(evidence.modes) if mode.vectors.nrows]
    for k in unobservable[:_PROVED]:
        _eigenvectors(w, k + 1, evidence.spectrum.factors[k], evidence.modes[k].vectors.T)
    if len(unobservable) > _PROVED:
        others = count(len(unobservable) - _PROVED, "more factor")
        w.say(f"The certificate gives such vectors for {others}.")
    observable = [f"$f_{{{k + 1}}}$" for k in range(len(evidence.modes)) if k not in unobservable]
    if observable:
        factors = joined(observable, "or")
        w.say(f"No root of {factors} is an eigenvalue of $@J$, so there the rank is ${n}$.")
    else:
        w.say("This gives the ranks stated.")


def _irreducibility(w: Writer, claim: Claim[Modes, ModesEvidence]) -> None:
    notes = []
    for k, (mode, proof) in enumerate(zip(claim.values.modes, claim.evidence.modes), 1):
        if mode.irreducible and mode.factor.degree > 1:
            notes.append(f"$f_{{{k}}}$ modulo {joined([str(prime) for prime in proof.primes])}")
    if notes:
        more = "; and so on" if len(notes) > LISTED else ""
        w.say(
            r"Irreducibility over $\mathbb{Q}$ follows from the degrees of the factors of",
            f"{'; of '.join(notes[:LISTED])}{more}.",
        )


def _eigenvectors(w: Writer, k: int, factor: Factor, V: Matrix) -> None:
    """The columns of V generate the unobservable eigenvectors at the roots of the k-th factor."""
    blocks, degree, f = V.ncols, factor.polynomial.degree, f"f_{{{k}}}"
    vectors = w.matrix(agree(blocks, "@v", "@V"), V)
    if degree == 1:
        w.say(f"At $s{w.equals(roots.only_root(factor))}$ this kernel has dimension ${blocks}$;")
        w.say("the unobservable eigenvectors are spanned by", agree(blocks, "", "the columns of"))
        w.show(vectors)
        return
    w.say(f"The kernel of ${f}(@J)$ has dimension ${blocks * degree}$. Its image under $@N$ is")
    w.say(f"generated, under $@A$, by the {agree(blocks, 'vector', 'columns of')}")
    w.show(vectors, end=",")
    w.say(
        f"so it splits into {count(blocks, 'block')} with the characteristic polynomial ${f}$,",
        f"and each root of ${f}$ has {count(blocks, 'independent eigenvector')} in it.",
    )


TEXTS = (
    ClaimText(
        MODES,
        "the eigenvalues are located, each with its PBH rank",
        _state,
        _prove,
        states_answer=True,
    ),
)
