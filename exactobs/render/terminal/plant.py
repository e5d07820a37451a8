"""Sentences about the plant and its functions."""

from __future__ import annotations

from ...messages import counted, listed
from ...model import Claim, Json
from .notation import near_roots
from .wording import Sentence, Wording

Lines = list[str | list[str]]


def _stable(w: Wording, claim: Claim) -> Lines:
    if claim.holds:
        return [f"every eigenvalue has {w.region}{w.eigenvalues(claim.evidence)}"]
    if (factor := w.first_unstable(claim.evidence)) is None:
        base = "A" if w.problem.discrete else "the Cayley transform of A"
        evidence = claim.evidence
        power = 2 * evidence["trace"] if "trace" in evidence else 2 ** evidence["squarings"]
        return [
            f"an eigenvalue has {w.unstable}: {base} to the power {power} has too large a trace"
        ]
    beyond = "outside" if w.problem.discrete else "right of"
    place = beyond if factor["location"]["beyond"] else "on"
    return [
        f"{w.modes_of(factor)} {'lies' if _alike(factor) else 'has a root'} {place} {w.boundary}"
    ]


def _alike(factor: Json) -> bool:
    """Whether the words for the mode stand for roots that all lie alike."""
    return len(factor["coefficients"]) != 3 or 2 in factor["location"].values()


def _observable(w: Wording, claim: Claim) -> Lines:
    dual = claim.kind == "controllable"
    matrix = "[B AB ...]" if dual else "[C; CA; ...]"
    if claim.holds:
        return [f"{matrix} has full rank {w.n}"]
    space = claim.evidence["space"]
    first = min(set(range(w.n)) - set(space["pivots"]))
    negated = [
        row[0][1:] if row[0][0] == "-" else "-" * (row[0] != "0") + row[0] for row in space["rest"]
    ]
    entries = {first: "1", **dict(zip(space["pivots"], negated))}
    v = w.vector([entries.get(j, "0") for j in range(w.n)])
    witness = f"no input moves x along {v}" if dual else f"the state {v} is never seen"
    return [f"{matrix} has rank {claim.values['dimension']} of {w.n}: {witness}"]


def _detectable(w: Wording, claim: Claim) -> Lines:
    dual = claim.kind == "stabilizable"
    hidden = "uncontrollable" if dual else "invisible"
    d = f"{'dimension' if dual else 'd ='} {claim.values['dimension']}"
    if not claim.holds:
        escape = claim.evidence["escape"]
        witness = w.witness(escape)
        if dual:
            witness = "left " + witness.replace("initial state", "vector")
        return [f"{w.modes_of(escape['factor'])} is {hidden}: {witness}; {d}"]
    if len(claim.evidence["observed"]["space"]["pivots"]) == w.n:
        return [f"no mode is {hidden}; {d}"]
    return [f"the {hidden} modes are stable{w.eigenvalues(claim.evidence['hidden'])}; {d}"]


def _modes(w: Wording, claim: Claim) -> Lines:
    names = {"stable": "stable", "boundary": "on the boundary", "beyond": "unstable"}
    lines: Lines = []
    for mode, factor in zip(claim.values["modes"], claim.evidence["spectrum"]["factors"]):
        counts = {names[place]: count for place, count in mode["roots"].items() if count}
        where = ", ".join(
            f"{count} {name}" if len(counts) > 1 else name for name, count in counts.items()
        )
        times = f" ({mode['multiplicity']} times)" if mode["multiplicity"] > 1 else ""
        seen = "visible" if mode["pbh_rank"] == w.n else "invisible"
        rank = f"PBH rank {mode['pbh_rank']} of {w.n}"
        lines.append(f"{(roots := w.roots(mode['factor']))}{times}: {where}; {rank}, {seen}")
        if not roots.startswith("s ="):
            lines.append(f"near s = {listed(near_roots(factor, w.problem.discrete), 4)}")
    return lines


def _observable_decomposition(w: Wording, claim: Claim) -> Lines:
    seen, hidden = claim.values["sizes"]
    reason = f"z = T x has {counted(seen, 'observable state')}, then {hidden} unobservable"
    return [reason, w.matrices(claim, "T", "A_bar", "C_bar")]


def _kalman_decomposition(w: Wording, claim: Claim) -> Lines:
    both, driven, seen, neither = claim.values["sizes"]
    reason = (
        f"z = T x has {both} controllable and observable, {driven} only controllable,"
        f" {seen} only observable, {neither} neither"
    )
    return [reason, w.matrices(claim, "T", "A_bar", "B_bar", "C_bar")]


def _functionally_observable(w: Wording, claim: Claim) -> Lines:
    if claim.holds:
        return ["the rows of L are combinations of those of C, CA, ..."]
    return [f"the state {w.vector(claim.evidence['vector'])} is never seen, yet L x is not 0"]


def hidden_escape(w: Wording, escape: Json) -> str:
    return f"{w.modes_of(escape['factor'])} is invisible but moves L x: {w.witness(escape)}"


def _functionally_detectable(w: Wording, claim: Claim) -> Lines:
    if not claim.holds:
        return [hidden_escape(w, claim.evidence["escape"])]
    if not claim.evidence["wanted"]["space"]["pivots"]:
        return ["no invisible mode moves L x"]
    return [
        f"the invisible modes that move L x are stable{w.eigenvalues(claim.evidence['stable'])}"
    ]


def _darouach_rank(w: Wording, claim: Claim) -> Lines:
    if claim.holds:
        return [["L A = M1 L + M2 C + M3 C A with", *w.matrices(claim, "M1", "M2", "M3")]]
    return [f"L, C and CA vanish on {w.vector(claim.evidence['vector'])}, but LA does not"]


def pencil_reason(w: Wording, label: str, holds: object, evidence: Json) -> str:
    stability = evidence.get("stable")
    if stability is None:
        return f"the left side of {label} has the greater rank at almost every s"
    if not holds:
        factor = w.first_unstable(stability)
        place = w.modes_of(factor) if factor else f"some s with {w.unstable}"
        return f"the rank in {label} drops at {place}"
    if stability.get("factors") == []:
        return f"the ranks in {label} agree at every s"
    return f"the rank in {label} drops only where {w.region}{w.eigenvalues(stability)}"


SENTENCES: dict[str, Sentence] = {
    "stable": _stable,
    "observable": _observable,
    "detectable": _detectable,
    "modes": _modes,
    "observable-decomposition": _observable_decomposition,
    "controllable": _observable,
    "stabilizable": _detectable,
    "kalman-decomposition": _kalman_decomposition,
    "functionally-observable": _functionally_observable,
    "functionally-detectable": _functionally_detectable,
    "darouach-rank": _darouach_rank,
    "darouach-detectability": lambda w, c: [pencil_reason(w, "(5)", c.holds, c.evidence)],
}
