"""Arguments about where eigenvalues lie."""

from __future__ import annotations

from collections.abc import Sequence

from ....exact import Matrix
from ....model.evidence import (
    Blocks,
    Escape,
    Factor,
    LargeTrace,
    Location,
    Lyapunov,
    NegativeForm,
    Nilpotent,
    Powers,
    Routh,
    Spectrum,
    Stability,
)
from ....model.structure import Structure
from .. import derived, numbers, roots
from ..background import Fact
from ..prose import LISTED, Formula, agree, count, joined
from ..writer import Writer
from . import lyapunov, routh, structure
from .spaces import BY_HAND

Factors = Sequence[tuple[Factor, int]]
"""Each factor with its multiplicity."""

_NAMED_FACTORS = 6
"""The most factors that a product names one by one."""

CHAINS = Fact(
    "chains",
    "characteristic polynomial",
    r"Let $@K$ be $m\times m$, and let rows $@v_j$ and monic polynomials $p_j$ satisfy"
    r" $@v_jp_j(@K)=@0$ and $\sum_j\deg p_j=m$. If the rows $@v_j@K^k$ have rank $m$, then"
    r" $\det(s@I-@K)=\prod_jp_j(s)$.",
    r"The $m$ rows $@v_j@K^k$ with $k<\deg p_j$ span all the others, so they are a basis. In"
    r" that basis $@K$ is block diagonal, with the companion matrices of the $p_j$ as blocks.",
)
DISCS = Fact(
    "discs",
    "root location",
    r"Let $f$ have degree $d$, and let $d$ points $z$, more than $8\varrho$ apart, satisfy"
    r" $d\,|f(z)|\le\varrho\,|f'(z)|$, where $\varrho\le\frac14$. Then the disc of radius"
    r" $\varrho$ about each point holds exactly one root. If a disc meets the boundary of the"
    r" stable region, and the roots of $f$ are symmetric under reflection in that boundary,"
    r" then its root lies on the boundary.",
    r"As $f'(z)/f(z)=\sum_\lambda1/(z-\lambda)$, some root $\lambda$ is within"
    r" $d\,|f(z)/f'(z)|$ of $z$, and the $d$ discs are disjoint. If a disc meets the boundary,"
    r" the reflection of its root is a root within $7\varrho$ of its centre. That is in no"
    r" other disc, so the root is its own reflection.",
)


def factors_of(spectrum: Spectrum) -> Factors:
    return list(zip(spectrum.factors, spectrum.multiplicities))


def stability(
    w: Writer, name: str, K: Matrix, evidence: Stability, stable: bool = True, dual: bool = False
) -> None:
    """K, which is not empty, is stable or is not. If `dual`, the evidence is for its transpose."""
    conclusion = f"${name}$ is {'stable' if stable else 'not stable'}"
    if K.nrows == 1 and isinstance(evidence, Spectrum):
        factor = evidence.factors[0]
        place = roots.where(w, factor.location)
        w.say(f"The number ${name}{w.equals(roots.only_root(factor))}$ lies {place}, so it is")
        w.say("stable." if stable else "unstable.")
    elif K.nrows == 1 and isinstance(evidence, Routh):
        verdict = "stable" if stable else "unstable"
        w.say(f"The number ${name}{w.equals(K.entries()[0][0])}$ is {verdict} here.")
    elif where := w.recall("stability", K):
        w.say(f"As shown {where}, {conclusion}.")
    elif isinstance(evidence, Spectrum) and not stable and K.nrows > BY_HAND:
        _by_chains(w, name, evidence, dual)
        _unstable_factor(w, evidence)
        w.say(f"So {conclusion}.")
    elif isinstance(evidence, Spectrum):
        spectrum(w, name, K, evidence, dual=dual)
        w.say(f"So {conclusion}.")
    elif isinstance(evidence, Routh):
        routh.decides(w, name, evidence)
        w.say(f"So {conclusion}.")
    elif isinstance(evidence, Nilpotent):
        power = f"^{{{evidence.nilpotent}}}" if evidence.nilpotent > 1 else ""
        w.say(f"Since ${name}{power}=@0$, the matrix {conclusion}.")
    elif isinstance(evidence, LargeTrace):
        w.say(
            rf"Exactly, $|\operatorname{{tr}}{name}^{{{2 * evidence.trace}}}|\ge{K.nrows}$.",
            f"This trace is the sum of ${K.nrows}$ powers of eigenvalues, so one of them has",
            f"modulus at least $1$, and {conclusion}.",
        )
    else:
        if isinstance(evidence, Lyapunov | NegativeForm):
            lyapunov.by_form(w, name, evidence, dual)
        elif isinstance(evidence, Escape):
            lyapunov.by_state(w, name, evidence, dual)
        elif isinstance(evidence, Structure):
            structure.by_structure(w, name, K.nrows, evidence, dual)
        elif isinstance(evidence, Blocks):
            lyapunov.by_blocks(w, name, K, evidence, stable, dual, stability)
        else:
            _powers(w, name, K.nrows, evidence, stable, dual)
        w.say(f"So {conclusion}.")


def _by_chains(w: Writer, name: str, spectrum: Spectrum, dual: bool) -> None:
    chains = sum(chain.vectors.nrows for chain in spectrum.chains)
    w.say(
        f"The certificate gives {count(chains, 'row')} that {agree(chains, 'meets', 'meet')}",
        f"the hypotheses of {w.fact(CHAINS)} for ${name}{'^T' if dual else ''}$, and so",
    )


def _unstable_factor(w: Writer, spectrum: Spectrum) -> None:
    """Of a large matrix, one factor is enough."""
    unstable = [f for f in spectrum.factors if f.location.unstable]
    f = min(unstable, key=lambda factor: factor.polynomial.degree)
    text = roots.written(w, f)
    factor = f"the factor ${text}$" if text else f"a factor of degree {f.polynomial.degree}"
    w.say(f"factors its characteristic polynomial. In it, {factor} has {roots.roots(w, f)}.")
    enclosures(w, [f])


def _powers(w: Writer, name: str, n: int, evidence: Powers, stable: bool, dual: bool) -> None:
    base, squarings = name, evidence.squarings
    if evidence.cayley is not None:
        base = r"@\Gamma"
        w.say(
            rf"Let $h{w.equals(evidence.cayley.step)}$ and",
            rf"$@\Gamma=(@I+h{name})(@I-h{name})^{{-1}}$. The eigenvalues of ${name}$ have",
            r"negative real parts exactly when those of $@\Gamma$ lie inside the unit circle.",
            r"An approximate inverse with a small residual gives $@\Gamma$ to a known accuracy.",
        )
    w.say(
        f"Let $q=2^{{{squarings}}}$. Computing ${base}^q$ to {evidence.bits} binary places, with a",
        "rigorous bound on the error, shows that",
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
    w: Writer, name: str, K: Matrix, evidence: Spectrum, stated: bool = False, dual: bool = False
) -> None:
    """The characteristic polynomial of K and, unless the claim has `stated` it, its roots."""
    factors = factors_of(evidence)
    if where := w.recall("spectrum", K):
        w.say(f"The eigenvalues of ${name}$ were located {where}.")
        return
    if _are_linear(factors) and derived.is_triangular(K):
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
        enclosures(w, evidence.factors)
    else:
        located(w, factors)


def _are_linear(factors: Factors) -> bool:
    return all(f.polynomial.degree == 1 for f, _ in factors)


def _rational_roots(w: Writer, factors: Factors) -> None:
    """The roots, grouped by where they lie."""
    groups: dict[str, list[str]] = {}
    for f, multiplicity in factors:
        times = {1: "", 2: " (twice)"}.get(multiplicity, f" ({multiplicity} times)")
        value = w.value(roots.only_root(f))
        groups.setdefault(roots.where(w, f.location), []).append(value + times)
    w.say("; ".join(f"{joined(values)}, {place}" for place, values in groups.items()) + ".")


def _is_written_out(w: Writer, factors: Factors) -> bool:
    """Whether the product is short enough for one line; otherwise its factors get names."""
    texts = [roots.written(w, f) for f, _ in factors]
    lengths = [len((text or "").replace(r"\tfrac", "")) + 3 for text in texts]
    return all(texts) and sum(lengths) <= 70


def product(w: Writer, left: str, factors: Factors) -> Formula:
    """The formula that `left` is the product of the factors; `located` explains its symbols."""
    if not _is_written_out(w, factors) and _are_linear(factors):
        return Formula(rf"{left}=\prod_j(s-\lambda_j)")
    if not _is_written_out(w, factors) and len(factors) > _NAMED_FACTORS:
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
    if _are_linear(factors):
        w.say(agree(len(factors), "Its root is", "Its roots are"))
        _rational_roots(w, factors)
    elif len(factors) == 1 and written:
        subject = "This polynomial" if factors[0][1] == 1 else "The repeated factor"
        w.say(f"{subject} has {roots.roots(w, factors[0][0])}.")
    elif written:
        _list_written(w, factors)
    else:
        _list_named(w, factors)
    enclosures(w, [f for f, _ in factors])


def _list_written(w: Writer, factors: Factors) -> None:
    linear = [(f, multiplicity) for f, multiplicity in factors if f.polynomial.degree == 1]
    if linear:
        w.entry()
        w.say(agree(len(linear), "The linear factor gives", "The linear factors give"))
        _rational_roots(w, linear)
    for f, _ in factors:
        if f.polynomial.degree > 1:
            w.entry()
            w.say(f"${roots.written(w, f)}$ has {roots.roots(w, f)}.")
    w.paragraph()


def _list_named(w: Writer, factors: Factors) -> None:
    """Of a long list, the factors with unstable roots are kept."""
    kept = list(range(len(factors)))
    if len(factors) > LISTED:
        unstable_first = sorted(kept, key=lambda k: not factors[k][0].location.unstable)
        kept = sorted(unstable_first[: LISTED - 2])
    powers_are_shown = len(factors) <= _NAMED_FACTORS
    if not powers_are_shown:
        w.say("Of the factors listed, those without a stated $m_j$ have $m_j=1$.")
    for k in kept:
        f, multiplicity = factors[k]
        w.entry()
        w.say(_named(w, k + 1, f, 1 if powers_are_shown else multiplicity))
        w.say(f"has {roots.roots(w, f)}.")
    rest = [factor for k, factor in enumerate(factors) if k not in kept]
    if rest:
        places = Location(
            stable=sum(f.location.stable * times for f, times in rest),
            boundary=sum(f.location.boundary * times for f, times in rest),
            beyond=sum(f.location.beyond * times for f, times in rest),
        )
        total = count(places.stable + places.unstable, "root")
        w.entry()
        w.say(f"The other {len(rest)} factors account for {total}, {roots.where(w, places)}.")
    w.paragraph()


def _named(w: Writer, k: int, factor: Factor, multiplicity: int) -> str:
    text = roots.written(w, factor)
    aside = [] if text else [f"of degree {factor.polynomial.degree}"]
    if multiplicity > 1:
        aside.append(f"with $m_{{{k}}}={multiplicity}$")
    name = f"$f_{{{k}}}={text}$" if text else f"$f_{{{k}}}$"
    return name + (f", {', '.join(aside)}," if aside else "")


def enclosures(w: Writer, factors: Sequence[Factor]) -> None:
    """Justify the location of the roots that have no closed form."""
    radii = [f.discs.radius for f in factors if f.discs and roots.closed_form(w, f) is None]
    if radii:
        w.say(
            f"The roots that are not given exactly are located by {w.fact(DISCS)}, with",
            rf"$\varrho\le{numbers.upper_bound(max(radii))}$ and the centres in the certificate.",
        )
