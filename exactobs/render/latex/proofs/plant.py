"""Proofs about the plant: stability, observability, detectability, their duals, and the modes."""

from __future__ import annotations

from ....exact import Matrix
from ....model import Claim, Json
from .. import derived, roots
from ..prose import LISTED, agree, count, joined, numeral
from ..writer import Writer
from . import spectra
from .spaces import Pair, closure, measured


def _pair(w: Writer, claim: Claim) -> Pair:
    B = w.problem.B
    if B is None or claim.kind in ("observable", "detectable"):
        return measured(w)
    return Pair(w.problem.A.T, B.T, "@A", "@B", dual=True)


def stable(w: Writer, claim: Claim) -> None:
    spectra.stability(w, "@A", w.problem.A, claim.evidence, bool(claim.holds))


def observable(w: Writer, claim: Claim) -> None:
    pair = _pair(w, claim)
    space = closure(w, pair, claim.evidence)
    if not claim.holds:
        w.say(f"By Kalman's test the {claim.kind} part has dimension ${space.dim}<{space.n}$.")


def detectable_pair(w: Writer, pair: Pair, observed: Json, proof: Json) -> None:
    """The pair is detectable or, dually, stabilizable."""
    quality = "stabilizable" if pair.dual else "detectable"
    if where := w.recall("detectable", pair.key):
        zero_rows = " (zero rows do not matter)" * (
            pair.M != w.problem.C and pair.key == measured(w).key
        )
        w.say(f"That ${pair.name}$ is {quality} was shown {where}{zero_rows}.")
        return
    space = closure(w, pair, observed)
    if space.free:
        hidden = "uncontrollable" if pair.dual else "unobservable"
        w.say(f"The {hidden} modes are the eigenvalues of $@J$.")
        spectra.stability(w, "@J", pair.oriented(space.hidden(pair.A)), proof, dual=pair.dual)
        w.say(f"Hence ${pair.name}$ is {quality}.")
    else:
        w.say(f"In particular it is {quality}.")


def detectable(w: Writer, claim: Claim) -> None:
    pair, evidence = _pair(w, claim), claim.evidence
    if claim.holds:
        detectable_pair(w, pair, evidence["observed"], evidence["hidden"])
        return
    space = closure(w, pair, evidence["observed"])
    spectra.spectrum(
        w, "@J", pair.oriented(space.hidden(pair.A)), evidence["hidden"], dual=pair.dual
    )
    n, d = space.n, claim.values["dimension"]
    hidden = "uncontrollable" if pair.dual else "unobservable"
    w.say(
        f"The eigenvalues of $@J$ are the {hidden} modes,",
        f"and with multiplicity {numeral(n - d)} of them",
        f"{agree(n - d, 'is', 'are')} unstable. So the pair is not {claim.kind}, and its",
        f"{claim.kind} part has dimension ${n}-{n - d}={d}$.",
    )
    _pbh_witness(w, pair, evidence["escape"])


def _pbh_witness(w: Writer, pair: Pair, escape: Json) -> None:
    """The checker shows that a linear factor annihilates the state, whatever power is given."""
    if roots.degree(escape["factor"]) == 1:
        v = pair.oriented(derived.column(escape["state"]))
        side = "left " if pair.dual else ""
        w.say(f"The PBH test fails at $\\lambda{roots.root(w, escape['factor'])}$, on the")
        w.say(f"{side}eigenvector")
        w.show(w.matrix("@v", v), end=",")
        w.say(
            rf"for which ${pair.times('@A', '@v')}=\lambda@v$ and ${pair.times(pair.m, '@v')}=@0$."
        )


def modes(w: Writer, claim: Claim) -> None:
    evidence, n = claim.evidence, w.problem.n
    factors = evidence["spectrum"]["factors"]
    spectra.spectrum(w, "@A", w.problem.A, evidence["spectrum"], stated=True)
    _irreducibility(w, claim)
    w.say(
        "The kernel of the PBH matrix at $s$ consists of the eigenvectors for $s$ that lie in the",
        "unobservable subspace.",
    )
    space = closure(w, measured(w), evidence["observed"])
    if not space.free:
        w.say(f"So the rank is ${n}$ at every $s$.")
        return
    w.say(rf"So the rank at $s$ is ${n}-\dim\ker(s@I-@J)$.")
    vectors = [derived.read(mode["vectors"], n).T for mode in evidence["modes"]]
    hidden = [k for k, V in enumerate(vectors) if V.ncols]
    for k in hidden[: LISTED // 2]:
        _hidden_mode(w, k + 1, factors[k], vectors[k])
    if len(hidden) > LISTED // 2:
        others = count(len(hidden) - LISTED // 2, "more factor")
        w.say(f"The certificate gives such vectors for {others}.")
    if seen := [f"$f_{{{k + 1}}}$" for k, V in enumerate(vectors) if not V.ncols]:
        w.say(
            f"No root of {joined(seen, 'or')} is an eigenvalue of $@J$, so there the rank is ${n}$."
        )
    else:
        w.say("This gives the ranks stated.")


def _irreducibility(w: Writer, claim: Claim) -> None:
    notes = [
        f"$f_{{{k}}}$ modulo {joined(list(map(str, details['primes'])))}"
        for k, (mode, details) in enumerate(zip(claim.values["modes"], claim.evidence["modes"]), 1)
        if mode["irreducible"] and len(mode["factor"]) > 2
    ]
    if notes:
        more = "; and so on" * (len(notes) > LISTED)
        w.say(
            r"Irreducibility over $\mathbb{Q}$ follows from the degrees of the factors of",
            f"{'; of '.join(notes[:LISTED])}{more}.",
        )


def _hidden_mode(w: Writer, k: int, factor: Json, V: Matrix) -> None:
    g, d, f = V.ncols, roots.degree(factor), f"f_{{{k}}}"
    subject = agree(g, "vector", "columns of")
    if d == 1:
        w.say(f"At $s{roots.root(w, factor)}$ this kernel has dimension ${g}$; the unobservable")
        w.say(f"eigenvectors are spanned by{agree(g, '', ' the columns of')}")
        w.show(w.matrix(agree(g, "@v", "@V"), V))
        return
    w.say(f"The kernel of ${f}(@J)$ has dimension ${g * d}$. Its image under $@N$ is generated,")
    w.say(f"under $@A$, by the {subject}")
    w.show(w.matrix(agree(g, "@v", "@V"), V), end=",")
    w.say(
        f"so it splits into {count(g, 'block')} with the characteristic polynomial ${f}$,",
        f"and each root of ${f}$ has {count(g, 'independent eigenvector')} in it.",
    )
