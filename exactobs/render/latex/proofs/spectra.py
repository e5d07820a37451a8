"""Arguments about where eigenvalues lie, and about trajectories that do not die out."""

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


def stability(w: Writer, name: str, K: Matrix, evidence: Json, stable: bool = True) -> None:
    """K, which is not empty, is stable or is not."""
    conclusion = f"${name}$ is {'stable' if stable else 'not stable'}"
    if K.nrows == 1 and "factors" in evidence:
        factor = evidence["factors"][0]
        place = roots.where(w, factor["location"])
        w.say(f"The number ${name}{roots.root(w, factor)}$ lies {place}, so it is")
        w.say("stable." if stable else "unstable.")
    elif where := w.recall("stability", K):
        w.say(f"As shown {where}, {conclusion}.")
    elif "factors" in evidence:
        spectrum(w, name, K, evidence)
        w.say(f"So {conclusion}.")
    elif "nilpotent" in evidence:
        w.say(f"As ${name}^{{{evidence['nilpotent']}}}=@0$, {conclusion}.")
    else:
        _powers(w, name, K.nrows, evidence, stable)
        w.say(f"So {conclusion}.")


def _powers(w: Writer, name: str, n: int, evidence: Json, stable: bool) -> None:
    base, squarings = name, evidence["squarings"]
    if evidence.get("cayley") is not None:
        base = r"@\Gamma"
        w.say(
            rf"Let $h{w.equals(evidence['cayley']['step'])}$ and",
            rf"$@\Gamma=(@I+h{name})(@I-h{name})^{{-1}}$. The eigenvalues of ${name}$ have negative",
            r"real parts exactly when those of $@\Gamma$ lie inside the unit circle. An approximate",
            r"inverse with a small exact residual gives $@\Gamma$ to within a known error.",
        )
    w.say(
        f"Squaring ${base}$ {count(squarings, 'time')}, to {evidence['bits']} binary places and",
        f"with a rigorous bound on the error, shows for $q=2^{{{squarings}}}$ that",
    )
    if stable:
        w.say(
            rf"$\|{base}^q\|_\infty<1$. No eigenvalue of ${base}^q$ exceeds this norm in modulus."
        )
    else:
        w.say(
            rf"$|\operatorname{{tr}}{base}^q|\ge{n}$. The trace is the sum of ${n}$ eigenvalues,",
            "so one of them has modulus at least $1$.",
        )


def spectrum(w: Writer, name: str, K: Matrix, evidence: Json) -> None:
    """The characteristic polynomial of K, and where its roots lie."""
    factors = factors_of(evidence)
    if where := w.recall("spectrum", K):
        w.say(f"The eigenvalues of ${name}$ were located {where}.")
        return
    linear = all(roots.degree(f) == 1 for f, _ in factors)
    if linear and derived.is_triangular(K):
        diagonal = f"The matrix ${name}$ is triangular, so its eigenvalues are on its diagonal:"
        w.say(f"The only eigenvalue of ${name}$ is" if K.nrows == 1 else diagonal)
        rational_roots(w, factors)
        return
    if K.nrows <= BY_HAND:
        w.say("Expanding the determinant gives")
    else:
        chains = sum(len(chain["vectors"]) for chain in evidence["chains"])
        w.say(
            f"The certificate gives {count(chains, 'row')} that {agree(chains, 'meets', 'meet')}",
            f"the hypotheses of {w.lemma('chains')} for ${name}$, and so",
        )
    w.show(product(w, rf"\det(s@I-{name})", factors))
    if linear:
        w.say(agree(len(factors), "Its root is", "Its roots are"))
        rational_roots(w, factors)
    else:
        located(w, factors)


def rational_roots(w: Writer, factors: Factors) -> None:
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
    if not _is_written_out(w, factors) and len(factors) > 6:
        return Formula(rf"{left}=\prod_{{j=1}}^{{{len(factors)}}}f_j(s)^{{m_j}}")
    terms = []
    for k, (f, multiplicity) in enumerate(factors, 1):
        text = f"f_{{{k}}}(s)"
        if _is_written_out(w, factors):
            text = roots.written(w, f) or ""
            alone = len(factors) == multiplicity == 1
            text = text if alone or text == "s" else rf"\left({text}\right)"
        terms.append(text + (f"^{{{multiplicity}}}" if multiplicity > 1 else ""))
    return Formula(f"{left}={''.join(terms)}")


def located(w: Writer, factors: Factors) -> None:
    """Where the roots of each factor of the product just displayed lie."""
    written = _is_written_out(w, factors)
    if len(factors) == 1 and written:
        subject = "This polynomial" if factors[0][1] == 1 else "The repeated factor"
        w.say(f"{subject} has {roots.roots(w, factors[0][0])}.")
    else:
        _listed(w, factors, written)
    enclosures(w, [f for f, _ in factors])


def _listed(w: Writer, factors: Factors, written: bool) -> None:
    """Of a long list, the factors with unstable roots come first."""
    order = list(range(len(factors)))
    if len(factors) > LISTED:
        order.sort(key=lambda k: not roots.unstable(factors[k][0]))
        order, rest = sorted(order[: LISTED - 2]), order[LISTED - 2 :]
    else:
        rest = []
    for k in order:
        f, multiplicity = factors[k]
        text = roots.written(w, f)
        subject = f"$f_{{{k + 1}}}={text}$" if text else f"$f_{{{k + 1}}}$"
        aside = [] if text else [f"of degree {roots.degree(f)}"]
        aside += [f"with $m_{{{k + 1}}}={multiplicity}$"] * (len(factors) > 6 and not written)
        subject = f"${text}$" if written else subject + (f", {', '.join(aside)}," if aside else "")
        w.entry()
        w.say(f"{subject} has {roots.roots(w, f)}.")
    if rest:
        places = {
            key: sum(factors[k][0]["location"][key] * factors[k][1] for k in rest)
            for key in roots.PLACES
        }
        total = count(sum(places.values()), "root")
        w.entry()
        w.say(f"The other {len(rest)} factors account for {total}, {roots.where(w, places)}.")
    w.paragraph()


def enclosures(w: Writer, factors: Sequence[Json]) -> None:
    """Justify the location of the roots that have no closed form."""
    hard = [f for f in factors if roots.degree(f) > 1 and roots.closed_form(w, f) is None]
    if hard:
        radius = max(numbers.fraction(f["discs"]["radius"]) for f in hard)
        w.say(
            f"The roots that are not given exactly are located by {w.lemma('discs')}, with",
            rf"$\varrho\le{numbers.upper_bound(radius)}$ and the centres in the certificate.",
        )


def is_eigenvector(escape: Json) -> bool:
    return roots.degree(escape["factor"]) == 1 and escape["power"] == 1


def eigenvalue(w: Writer, factor: Json) -> str:
    """A noun phrase for the root of a linear factor."""
    return rf"$\lambda{roots.root(w, factor)}$"


def growth(w: Writer) -> str:
    return r"\lambda^k" if w.discrete else r"e^{\lambda t}"


def annihilator(w: Writer, escape: Json, a: str, v: str) -> None:
    """The start `v` of an escape is annihilated by a power of its factor f."""
    f, power = escape["factor"], escape["power"]
    text, exponent = roots.written(w, f), f"^{{{power}}}" if power > 1 else ""
    name = f"$f={text}$" if text else f"a polynomial $f$ of degree {roots.degree(f)}"
    w.say(f"satisfies $f({a}){exponent}{v}=@0$, where {name} has {roots.roots(w, f)}.")
    enclosures(w, [f])


def persists(w: Writer, escape: Json, a: str, v: str, output: str, Y: Matrix) -> None:
    """The rows `output` map the path of the escape to Y, and so do not tend to zero on it."""
    if Y.ncols > 1:
        w.say("The first values of" if w.discrete else "The first derivatives of")
        w.say("the output are the columns of")
        w.show(w.matrix(f"{output}{_path(a, v, Y.ncols)}", Y))
    w.say(
        f"The sequence ${output}{a}^k{v}$ obeys the recurrence of $f$ and none of lower order.",
        f"By {w.lemma('escape')},",
    )


def _path(a: str, v: str, length: int) -> str:
    powers = [v, f"{a}{v}", *(f"{a}^{{{k}}}{v}" for k in range(2, length))]
    shown = powers if length <= 3 else [v, r"\cdots", powers[-1]]
    return r"\begin{bmatrix}" + "&".join(shown) + r"\end{bmatrix}"


def undetected(w: Writer, escape: Json, silent: str, L: Matrix, l: str) -> None:
    """From the escape's state the rows described by `silent` read zero while L x persists."""
    A, v = w.problem.A, derived.column(escape["state"])
    signal = w.at(f"{l}@x")
    w.say("The vector")
    if is_eigenvector(escape):
        w.show(w.matrix("@v", v), end="")
        w.say(
            rf"satisfies $@A@v=\lambda@v$ with the unstable {eigenvalue(w, escape['factor'])},",
            f"and so starts the trajectory ${w.at('@x')}={growth(w)}@v$.",
            f"It is annihilated by {silent}, so those measurements stay zero." * bool(silent),
            f"But ${signal}={growth(w)}{l}@v$ does not tend to zero, since",
        )
        w.mention(w.matrix(f"{l}@v", L @ v), r"is not zero.")
        return
    path = derived.path(A, escape)
    w.show(w.matrix("@v", v), end="")
    annihilator(w, escape, "@A", "@v")
    w.say(
        f"So the trajectory from $@v$ stays in the span of the $@A^k@v$ with $k<{path.ncols}$.",
        f"These are annihilated by {silent}, so those measurements stay zero." * bool(silent),
        f"Take ${l}@x$ as the output.",
    )
    persists(w, escape, "@A", "@v", l, L @ path)
    w.say(f"${signal}$ does not tend to zero.")
