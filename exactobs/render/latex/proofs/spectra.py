"""Arguments about where eigenvalues lie."""

from __future__ import annotations

from collections.abc import Sequence

from ....exact import Matrix
from ....model import Json
from .. import derived, numbers, roots
from ..prose import LISTED, Formula, agree, count, joined
from ..writer import Writer
from .spaces import BY_HAND

Factors = Sequence[tuple[Json, int]]


def factors_of(spectrum: Json) -> Factors:
    return list(zip(spectrum["factors"], spectrum["multiplicities"]))


def stability(
    w: Writer, name: str, K: Matrix, evidence: Json, stable: bool = True, dual: bool = False
) -> None:
    """K, which is not empty, is stable or is not. If `dual`, the evidence is for its transpose."""
    conclusion = f"${name}$ is {'stable' if stable else 'not stable'}"
    if K.nrows == 1 and "factors" in evidence:
        factor = evidence["factors"][0]
        place = roots.where(w, factor["location"])
        w.say(f"The number ${name}{roots.root(w, factor)}$ lies {place}, so it is")
        w.say("stable." if stable else "unstable.")
    elif where := w.recall("stability", K):
        w.say(f"As shown {where}, {conclusion}.")
    elif "factors" in evidence and not stable and K.nrows > BY_HAND:
        _by_chains(w, name, evidence, dual)
        _unstable_factor(w, evidence)
        w.say(f"So {conclusion}.")
    elif "factors" in evidence:
        spectrum(w, name, K, evidence, dual=dual)
        w.say(f"So {conclusion}.")
    elif "nilpotent" in evidence:
        power = f"^{{{evidence['nilpotent']}}}" * (evidence["nilpotent"] > 1)
        w.say(f"Since ${name}{power}=@0$, the matrix {conclusion}.")
    elif "trace" in evidence:
        w.say(
            rf"Exactly, $|\operatorname{{tr}}{name}^{{{2 * evidence['trace']}}}|\ge{K.nrows}$.",
            f"This trace is the sum of ${K.nrows}$ powers of eigenvalues, so one of them has",
            f"modulus at least $1$, and {conclusion}.",
        )
    else:
        _powers(w, name, K.nrows, evidence, stable, dual)
        w.say(f"So {conclusion}.")


def _by_chains(w: Writer, name: str, spectrum: Json, dual: bool) -> None:
    chains = sum(len(chain["vectors"]) for chain in spectrum["chains"])
    w.say(
        f"The certificate gives {count(chains, 'row')} that {agree(chains, 'meets', 'meet')}",
        f"the hypotheses of {w.lemma('chains')} for ${name}{'^T' * dual}$, and so",
    )


def _unstable_factor(w: Writer, spectrum: Json) -> None:
    """Of a large matrix, one factor is enough."""
    f = min(filter(roots.unstable, spectrum["factors"]), key=roots.degree)
    text = roots.written(w, f)
    factor = f"the factor ${text}$" if text else f"a factor of degree {roots.degree(f)}"
    w.say(f"factors its characteristic polynomial. In it, {factor} has {roots.roots(w, f)}.")
    enclosures(w, [f])


def _powers(w: Writer, name: str, n: int, evidence: Json, stable: bool, dual: bool) -> None:
    base, squarings = name, evidence["squarings"]
    if evidence.get("cayley") is not None:
        base = r"@\Gamma"
        w.say(
            rf"Let $h{w.equals(evidence['cayley']['step'])}$ and",
            rf"$@\Gamma=(@I+h{name})(@I-h{name})^{{-1}}$. The eigenvalues of ${name}$ have",
            r"negative real parts exactly when those of $@\Gamma$ lie inside the unit circle.",
            r"An approximate inverse with a small residual gives $@\Gamma$ to a known accuracy.",
        )
    w.say(
        f"Squaring ${base}$ {count(squarings, 'time')}, to {evidence['bits']} binary places and",
        f"with a rigorous bound on the error, shows for $q=2^{{{squarings}}}$ that",
    )
    if stable:
        norm = "1" if dual else r"\infty"
        w.say(rf"$\|{base}^q\|_{norm}<1$. No eigenvalue of ${base}^q$ exceeds this in modulus.")
    else:
        w.say(
            rf"$|\operatorname{{tr}}{base}^q|\ge{n}$. The trace is the sum of ${n}$ eigenvalues,",
            "so one of them has modulus at least $1$.",
        )


def spectrum(
    w: Writer, name: str, K: Matrix, evidence: Json, stated: bool = False, dual: bool = False
) -> None:
    """The characteristic polynomial of K and, unless the claim has `stated` it, its roots."""
    factors = factors_of(evidence)
    if where := w.recall("spectrum", K):
        w.say(f"The eigenvalues of ${name}$ were located {where}.")
        return
    if all(roots.degree(f) == 1 for f, _ in factors) and derived.is_triangular(K):
        diagonal = f"The matrix ${name}$ is triangular, so its eigenvalues are on its diagonal:"
        w.say(f"The only eigenvalue of ${name}$ is" if K.nrows == 1 else diagonal)
        _rational_roots(w, factors)
        return
    if K.nrows <= BY_HAND:
        w.say("Expanding the determinant gives")
    else:
        _by_chains(w, name, evidence, dual)
    w.show(product(w, rf"\det(s@I-{name})", factors))
    if stated:
        enclosures(w, evidence["factors"])
    else:
        located(w, factors)


def _rational_roots(w: Writer, factors: Factors) -> None:
    """The roots, grouped by where they lie."""
    groups: dict[str, list[str]] = {}
    for f, multiplicity in factors:
        times = {1: "", 2: " (twice)"}.get(multiplicity, f" ({multiplicity} times)")
        value = w.value(-numbers.fraction(f["coefficients"][1]))
        groups.setdefault(roots.where(w, f["location"]), []).append(value + times)
    w.say("; ".join(f"{joined(values)}, {place}" for place, values in groups.items()) + ".")


def _is_written_out(w: Writer, factors: Factors) -> bool:
    """Whether the product is short enough for one line; otherwise its factors get names."""
    texts = [roots.written(w, f) for f, _ in factors]
    lengths = [len((text or "").replace(r"\tfrac", "")) + 3 for text in texts]
    return all(texts) and sum(lengths) <= 70


def product(w: Writer, left: str, factors: Factors) -> Formula:
    if not _is_written_out(w, factors) and all(roots.degree(f) == 1 for f, _ in factors):
        return Formula(rf"{left}=\prod_j(s-\lambda_j)")
    if not _is_written_out(w, factors) and len(factors) > 6:
        return Formula(rf"{left}=\prod_{{j=1}}^{{{len(factors)}}}f_j(s)^{{m_j}}")
    terms = []
    for k, (f, multiplicity) in enumerate(factors, 1):
        text = f"f_{{{k}}}(s)"
        if _is_written_out(w, factors):
            text = roots.written(w, f) or ""
            alone = len(factors) == multiplicity == 1
            text = text if alone or text == "s" else f"({text})"
        terms.append(text + (f"^{{{multiplicity}}}" if multiplicity > 1 else ""))
    return Formula(f"{left}={''.join(terms)}")


def located(w: Writer, factors: Factors) -> None:
    """Where the roots of each factor of the product just displayed lie."""
    written = _is_written_out(w, factors)
    if all(roots.degree(f) == 1 for f, _ in factors):
        w.say(agree(len(factors), "Its root is", "Its roots are"))
        _rational_roots(w, factors)
    elif len(factors) == 1 and written:
        subject = "This polynomial" if factors[0][1] == 1 else "The repeated factor"
        w.say(f"{subject} has {roots.roots(w, factors[0][0])}.")
    else:
        _listed(w, factors, written)
    enclosures(w, [f for f, _ in factors])


def _listed(w: Writer, factors: Factors, written: bool) -> None:
    """Of a long list, the factors with unstable roots are kept."""
    order, rest = list(range(len(factors))), list[int]()
    if len(factors) > LISTED:
        order.sort(key=lambda k: not roots.unstable(factors[k][0]))
        order, rest = sorted(order[: LISTED - 2]), order[LISTED - 2 :]
    if len(factors) > 6 and not written:
        w.say("Of the factors listed, those without a stated $m_j$ are simple.")
    if written and (linear := [pair for pair in factors if roots.degree(pair[0]) == 1]):
        order = [k for k in order if roots.degree(factors[k][0]) > 1]
        w.entry()
        w.say(agree(len(linear), "The linear factor gives", "The linear factors give"))
        _rational_roots(w, linear)
    for k in order:
        f, multiplicity = factors[k]
        shown = multiplicity if len(factors) > 6 else 1
        w.entry()
        w.say(f"${roots.written(w, f)}$" if written else _named(w, k + 1, f, shown))
        w.say(f"has {roots.roots(w, f)}.")
    if rest:
        places = {
            key: sum(factors[k][0]["location"][key] * factors[k][1] for k in rest)
            for key in roots.PLACES
        }
        total = count(sum(places.values()), "root")
        w.entry()
        w.say(f"The other {len(rest)} factors account for {total}, {roots.where(w, places)}.")
    w.paragraph()


def _named(w: Writer, k: int, factor: Json, multiplicity: int) -> str:
    text = roots.written(w, factor)
    aside = [] if text else [f"of degree {roots.degree(factor)}"]
    aside += [f"with $m_{{{k}}}={multiplicity}$"] * (multiplicity > 1)
    name = f"$f_{{{k}}}={text}$" if text else f"$f_{{{k}}}$"
    return name + (f", {', '.join(aside)}," if aside else "")


def enclosures(w: Writer, factors: Sequence[Json]) -> None:
    """Justify the location of the roots that have no closed form."""
    hard = [f for f in factors if roots.degree(f) > 1 and roots.closed_form(w, f) is None]
    if hard:
        radius = max(numbers.fraction(f["discs"]["radius"]) for f in hard)
        w.say(
            f"The roots that are not given exactly are located by {w.lemma('discs')}, with",
            rf"$\varrho\le{numbers.upper_bound(radius)}$ and the centres in the certificate.",
        )
