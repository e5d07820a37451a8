"""The modes of the plant: where each eigenvalue lies, its PBH ranks, and its hidden copies."""

from __future__ import annotations

from ....exact import Matrix, Poly
from ....model.claim import Claim
from ....model.evidence import Closure, Spectrum
from ....model.kinds.modes import MODES, Copies, Mode, Modes, ModesEvidence, TestedFactors
from .. import numbers, roots
from ..arguments import spectra
from ..arguments.spaces import Pair, actuated, closure, measured
from ..prose import LISTED, agree, count, joined, numeral
from ..writer import Writer
from .text import ClaimText

_STATED = 30
"""The most factors that the statement lists."""

_PROVED = 6
"""The most factors whose hidden eigenvectors are shown."""


def _state(w: Writer, claim: Claim[Modes, ModesEvidence]) -> None:
    evidence, modes, n = claim.evidence, claim.values.modes, w.problem.n
    pbh = []
    if evidence.observed is not None:
        pbh.append(r"$\left[\begin{smallmatrix}s@I-@A\\ @C\end{smallmatrix}\right]$")
    if evidence.reached is not None:
        pbh.append(r"$[\,s@I-@A\;\;@B\,]$")
    w.say("The characteristic polynomial of $@A$ has the following factors.")
    if pbh:
        have = agree(
            len(pbh), f"matrix {pbh[0]} has the rank", f"matrices {joined(pbh)} have the ranks"
        )
        w.say(f"At each root $s$ the PBH {have} stated. Full rank is ${n}$.")
    for k, (mode, proof) in enumerate(zip(modes[:_STATED], evidence.modes)):
        ranks = [f"${n - V.nrows}$" for V in (proof.vectors, proof.left) if V is not None]
        w.entry()
        w.say(f"{_named(w, k + 1, mode)} has {_roots(w, claim, k)}{';' if ranks else '.'}")
        if ranks:
            w.say(f"{agree(len(ranks), 'rank', 'ranks')} {joined(ranks)}.")
        if claim.values.copies is not None and mode.multiplicity > 1:
            _state_copies(w, claim.values.copies[k])
    if len(modes) > _STATED:
        w.entry()
        w.say(f"The certificate lists {count(len(modes) - _STATED, 'more factor')}.")


def _roots(w: Writer, claim: Claim[Modes, ModesEvidence], k: int) -> str:
    if isinstance(spectrum := claim.evidence.spectrum, Spectrum):
        return roots.roots(w, spectrum.factors[k])
    return "only stable roots" if claim.values.modes[k].stable else "an unstable root"


def _state_copies(w: Writer, copies: Copies) -> None:
    hidden = {"unobservable": copies.unobservable, "uncontrollable": copies.uncontrollable}
    parts = [f"{numeral(k)} {agree(k, 'is', 'are')} {word}" for word, k in hidden.items() if k]
    if len(parts) == 2 and (k := copies.neither) is not None:
        parts.append(f"{numeral(k)} {agree(k, 'is', 'are')} both" if k else "none is both")
    if parts:
        w.say(f"Of the copies of a root, {joined(parts)}.")


def _named(w: Writer, k: int, mode: Mode) -> str:
    text, notes = numbers.polynomial(mode.factor, w.decimal), []
    if not text:
        notes.append(f"of degree {mode.factor.degree}")
    if mode.irreducible and mode.factor.degree > 1:
        notes.append(r"irreducible over $\mathbb{Q}$")
    if mode.multiplicity > 1:
        notes.append(f"of multiplicity {mode.multiplicity}")
    name = f"$f_{{{k}}}={text}$" if text else f"$f_{{{k}}}$"
    return f"{name}, {joined(notes)}," if notes else name


def _prove(w: Writer, claim: Claim[Modes, ModesEvidence]) -> None:
    evidence = claim.evidence
    if isinstance(evidence.spectrum, Spectrum):
        spectra.spectrum(w, "@A", w.problem.A, evidence.spectrum, stated=True)
        _irreducibility(w, claim)
    else:
        _by_routh(w, evidence.spectrum)
    if evidence.observed is not None:
        w.say(
            "The kernel of the PBH matrix at $s$ consists of the eigenvectors for $s$ that lie in",
            "the unobservable subspace.",
        )
        _prove_side(w, claim, measured(w), evidence.observed, "@N", "@J")
    if evidence.reached is not None:
        w.paragraph()
        w.say(
            r"The left kernel of $[\,s@I-@A\;\;@B\,]$ consists of the left eigenvectors for $s$",
            "that annihilate the controllability matrix.",
        )
        _prove_side(w, claim, actuated(w), evidence.reached, "@M", "@J_c")
    copies = claim.values.copies or []
    repeated = [c for c, mode in zip(copies, claim.values.modes) if mode.multiplicity > 1]
    if any(c.unobservable and c.uncontrollable and c.neither is not None for c in repeated):
        w.say(
            "The copies that are hidden in both ways are the eigenvalues of the map that $@J$",
            r"induces modulo the kernel of $@M@N$. Its characteristic polynomial is",
            f"${_product([c.neither or 0 for c in copies])}$.",
        )


def _by_routh(w: Writer, factors: TestedFactors) -> None:
    w.say(
        rf"Expanding gives $\det(s@I-@A)={_product(factors.multiplicities)}$. The product of the",
        "factors is prime to its derivative, so their roots are all distinct. The test of",
        "Routh and Hurwitz tells for each factor whether its roots are all stable.",
    )


def _product(powers: list[int]) -> str:
    """The factors to these powers."""
    terms = [f"f_{{{k}}}" + f"^{{{e}}}" * (e > 1) for k, e in enumerate(powers, 1) if e]
    return r"\allowbreak ".join(terms) or "1"


def _prove_side(
    w: Writer, claim: Claim[Modes, ModesEvidence], pair: Pair, evidence: Closure, N: str, J: str
) -> None:
    n, modes = w.problem.n, claim.values.modes
    if not closure(w, pair, evidence, N, J, reusable=True).free:
        w.say(f"So the rank is ${n}$ at every $s$.")
        return
    w.say(rf"So the rank at $s$ is ${n}-\dim\ker(s@I-{J})$.")
    found = [proof.left if pair.dual else proof.vectors for proof in claim.evidence.modes]
    hidden = {k: V for k, V in enumerate(found) if V is not None and V.nrows}
    for k, V in list(hidden.items())[:_PROVED]:
        _eigenvectors(w, pair, k + 1, modes[k].factor, V.T, J)
    if len(hidden) > _PROVED:
        w.say(
            f"The certificate gives such vectors for {count(len(hidden) - _PROVED, 'more factor')}."
        )
    if others := [f"$f_{{{k + 1}}}$" for k in range(len(modes)) if k not in hidden]:
        w.say(
            f"No root of {joined(others, 'or')} is an eigenvalue of ${J}$,",
            f"so there the rank is ${n}$.",
        )
    else:
        w.say("This gives the ranks stated.")
    if claim.values.copies is not None and any(modes[k].multiplicity > 1 for k in hidden):
        powers = [
            (c.uncontrollable if pair.dual else c.unobservable) or 0 for c in claim.values.copies
        ]
        w.say(
            rf"The un{pair.observable} copies are the roots of $\det(s@I-{J})={_product(powers)}$."
        )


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


def _eigenvectors(w: Writer, pair: Pair, k: int, factor: Poly, V: Matrix, J: str) -> None:
    """The columns of V generate the hidden eigenvectors at the roots of the k-th factor."""
    blocks, degree, f = V.ncols, factor.degree, f"f_{{{k}}}"
    vectors = w.matrix(agree(blocks, "@v", "@V"), pair.oriented(V))
    lines, left = f"{pair.across}s of", "left " * pair.dual
    if degree == 1:
        w.say(f"At $s{w.equals(-factor.numbers()[1])}$ this kernel has dimension ${blocks}$;")
        w.say(f"the un{pair.observable} {left}eigenvectors are spanned by")
        w.say(agree(blocks, "", f"the {lines}"))
        w.show(vectors)
        return
    w.say(f"The {left}kernel of ${f}({J})$ has dimension ${blocks * degree}$. Its image in the")
    w.say(f"state space is generated, under $@A$, by the {agree(blocks, 'vector', lines)}")
    w.show(vectors, end=",")
    w.say(
        f"so it splits into {count(blocks, 'block')} with the characteristic polynomial ${f}$,",
        f"and each root of ${f}$ has {count(blocks, f'independent {left}eigenvector')} in it.",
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
