"""Arguments that read stability from the coefficients: Routh and Hurwitz, and Jury."""

from __future__ import annotations

from collections.abc import Sequence

from ....exact import Factors, Poly
from ....exact.routh import RouthTest
from ....model.evidence import FailingFactor, Routh
from ...roots import linear_root
from .. import formulas, numbers
from ..background import Fact
from ..prose import Formula, agree, joined
from ..writer import Writer

HURWITZ = Fact(
    "hurwitz",
    "Routh--Hurwitz",
    r"For a real polynomial $\mathsf{q}_0s^d+\mathsf{q}_1s^{d-1}+\dots+\mathsf{q}_d$ with"
    r" $\mathsf{q}_0>0$, let $\Delta_k=\det[\mathsf{q}_{2j-i}]_{1\le i,j\le k}$. All its roots"
    r" have negative real parts if and only if $\mathsf{q}_d$, $\mathsf{q}_{d-2}$, \dots\ and"
    r" $\Delta_{d-1}$, $\Delta_{d-3}$, \dots\ are positive. Then every $\mathsf{q}_k$ and every"
    r" $\Delta_k$ is positive.",
    r"This is the form of Li\'enard and Chipart; see F.~R.~Gantmacher, \emph{The Theory of"
    r" Matrices}, vol.~2, ch.~XV, \S13.",
)
BILINEAR = Fact(
    "bilinear",
    "roots inside the unit circle",
    r"A monic real $f$ of degree $d$ has all its roots inside the unit circle if and only if"
    r" $f(1)>0$ and its \emph{transform} $(s-1)^df\bigl(\frac{s+1}{s-1}\bigr)$, whose leading"
    " coefficient is $f(1)$, has all its roots in the open left half-plane.",
    r"The map $s\mapsto\frac{s+1}{s-1}$ takes that half-plane onto the open unit disc. A monic"
    r" $f$ with no real root $s\ge1$ has $f(1)>0$.",
)


def characteristic(w: Writer, name: str, factors: Factors) -> None:
    """Display det(s I - K) in factors."""
    terms = []
    for f, times in factors:
        text = numbers.polynomial(f, w.decimal) or rf"\text{{a factor of degree {f.degree}}}"
        text = text if text == "s" or len(factors) == times == 1 else formulas.bracketed(text)
        terms.append(text + f"^{{{times}}}" * (times > 1))
    w.say(f"The characteristic polynomial of ${name}$ is")
    w.show(Formula(rf"\det(s@I-{name})=" + r"\allowbreak ".join(terms)))


def conditions(w: Writer, factors: Sequence[Poly]) -> None:
    """What it takes for all these factors to be stable, without saying whether they are."""
    _linear(w, [f for f in factors if f.degree == 1])
    for f in (f for f in factors if f.degree > 1):
        test = RouthTest(f, w.discrete)
        subject = "it" if len(factors) == 1 else f"the factor {_named(w, f)}"
        if w.discrete and f.degree == 2:
            w.say("By Jury's test,")
            subject = (
                "this polynomial $f$" if len(factors) == 1 else f"the factor {_named(w, f, 'f')}"
            )
        elif f.degree == 2:
            w.say("By the Routh--Hurwitz test,")
        elif w.discrete:
            w.say(f"By {w.fact(BILINEAR)} and {w.fact(HURWITZ)}, applied to its transform,")
        else:
            w.say(f"By {w.fact(HURWITZ)},")
        w.say(f"{subject} is stable if and only if")
        needed = [k for k in test.needed if k or w.discrete]
        w.show(*(f"{_quantity(w, test, k)}>0" for k in needed))


def _linear(w: Writer, factors: Sequence[Poly]) -> None:
    bounds = []
    for f in factors:
        root = linear_root(f)
        text = numbers.standing_alone(root, w.decimal)
        if f.is_rational:
            is_stable = -1 < root < 1 if w.discrete else root < 0
            w.say(f"The root ${text}$ is {'stable' if is_stable else 'unstable'}.")
        else:
            bounds.append(f"$-1<{text}<1$" if w.discrete else f"${text}<0$")
    if bounds:
        other = "other " * (len(bounds) < len(factors))
        subject = f"{other}linear " + agree(len(bounds), "factor is", "factors are")
        w.say(f"The {subject} stable if and only if {joined(bounds, most=len(bounds))}.")


def _named(w: Writer, f: Poly, letter: str = "") -> str:
    text = numbers.polynomial(f, w.decimal)
    if text is None:
        return f"${letter}$ " * bool(letter) + f"of degree {f.degree}"
    return f"${letter}={text}$" if letter else f"${text}$"


def _quantity(w: Writer, test: RouthTest, k: int) -> str:
    """The name and the value of something that is positive if the polynomial is stable."""
    d, value = test.degree, test.value(k)
    if d == 2 and not w.discrete:
        return numbers.standing_alone(value, w.decimal)
    if d == 2:  # the transform is f(1) s^2 + 2 (1 - f(0)) s + f(-1)
        name = {0: "f(1)", 2: "f(-1)"}.get(k, "1-f(0)")
        value = value if k in (0, 2) else 1 - test.f.numbers()[2]
    else:
        name = rf"\mathsf{{q}}_{{{k}}}" if k <= d else rf"\Delta_{{{k - d}}}"
    return name + w.equals(value) * (numbers.number(value, w.decimal) is not None)


def failure(w: Writer, factor: FailingFactor) -> str:
    """What follows "f has", for a factor of degree two or more."""
    test = RouthTest(factor.polynomial, w.discrete)
    quantity = f"${_quantity(w, test, factor.failing)}$"
    if test.degree == 2 and w.discrete:
        return f"an unstable root by Jury's test, as {quantity} is not positive"
    if test.degree == 2:
        return f"an unstable root, as its coefficient {quantity} is not positive"
    if w.discrete:
        source = f"{w.fact(BILINEAR)} and {w.fact(HURWITZ)}, as for its transform"
    else:
        source = f"{w.fact(HURWITZ)}, as"
    return f"an unstable root by {source} {quantity} is not positive"


def decides(w: Writer, name: str, evidence: Routh) -> None:
    """The evidence, up to the conclusion that the matrix is stable or is not."""
    characteristic(w, name, list(zip(evidence.polynomials, evidence.multiplicities)))
    if evidence.failing is None:
        conditions(w, evidence.polynomials)
        is_plain = all(f.degree == 1 and f.is_rational for f in evidence.polynomials)
        w.say("" if is_plain else "That is so here.")
        return
    position, test = evidence.failing
    f = evidence.polynomials[position]
    if f.degree == 1:
        w.say(f"Its root {w.value(linear_root(f))} is unstable here.")
    else:
        subject = f"Its factor {_named(w, f, 'f')}"
        subject = "This polynomial $f$" if evidence.multiplicities == [1] else subject
        w.say(f"{subject} has {failure(w, FailingFactor(f, test))}.")
