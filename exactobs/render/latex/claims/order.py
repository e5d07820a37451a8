"""The least order of a decoupled observer: one that is found, and the bound on all."""

from __future__ import annotations

from ....exact import Matrix
from ....exact.polynomials import companion
from ....model.claim import Claim, Nothing
from ....model.kinds.functional import Undetected
from ....model.kinds.order import MINIMUM_ORDER, Exclusion, LeastOrder, Level, OrderEvidence
from ..arguments import escapes, spectra
from ..background import Definition, Fact
from ..writer import Writer
from .text import ClaimText

OrderClaim = Claim[LeastOrder | Nothing, OrderEvidence | Undetected]

CLASS = Definition(
    r"A \emph{stable decoupled observer} of order $q$ has a state $@z\in\mathbb{R}^q$ that moves"
    " under $@F@z+@G@y$, where $@y=@C@x$ has all the measurements, and the estimate $@H@z+@J@y$."
    " Its matrices are real, $@F$ is stable, and some $@Z$ has $@Z@A=@F@Z+@G@C$ and"
    " $@L=@H@Z+@J@C$. Its error $@H(@z-@Z@x)$ then tends to zero. A matrix $@V$ is"
    r" \emph{unseen up to $k$} if $@C@A^i@V=@0$ for $0\le i\le k$. By induction on $i$, such a $@V$"
    " has $@L@A^i@V=@H@F^i@Z@V$ for these $i$."
)
LEVELS = Fact(
    "order-levels",
    "ranks",
    "Let $h_k$ be the rank that $@H@F^k$ adds to $@H,\\ldots,@H@F^{k-1}$ in a stable decoupled"
    r" observer of order $q$. Then $h_0\ge h_1\ge\cdots$ and $q\ge h_0+h_1+\cdots$. Let $@V$ be"
    r" unseen up to $k$. (a)~If $@L@A^i@V=@0$ for $i<k$, then"
    r" $h_k\ge\operatorname{rank}@L@A^k@V$. (b)~If $@L@A^i@V=\lambda^i@L@V$ for $i\le k$, with an"
    r" unstable complex $\lambda$, then $h_k\ge\operatorname{rank}@L@V$.",
    "A combination of the rows of $@H@F^k$ that depends on earlier rows stays so when multiplied"
    " by $@F$, which gives the order of the $h_k$. Their sum is the rank of a matrix of $q$"
    r" columns. Let $@O$ stack $@H,\ldots,@H@F^{k-1}$. In (a), $@O$ annihilates $@Z@V$, on which"
    r" $@H@F^k$ has the stated rank. In (b), $@O(@F-\lambda@I)$ annihilates $@Z@V$, on which $@H$"
    r" has the stated rank. As $@F$ is stable, $@O(@F-\lambda@I)$ has the rank of $@O$; and with"
    r" $@H$ it spans the rows of $@H,\ldots,@H@F^k$.",
    (CLASS,),
)
POLYNOMIAL = Fact(
    "order-polynomial",
    "the characteristic polynomial",
    "If a stable decoupled observer has order at most $q$, then some stable monic $p$ of degree $q$"
    " has $@L\\,p(@A)@V=@0$ for every $@V$ that is unseen up to $q$.",
    "Let $p$ be the characteristic polynomial of $@F$, times stable factors up to degree $q$. Then"
    r" $@L\,p(@A)@V=@H\,p(@F)@Z@V$, which is zero by the theorem of Cayley and Hamilton.",
    (CLASS,),
)


def _state(w: Writer, claim: OrderClaim) -> None:
    values = claim.values
    if isinstance(values, Nothing):
        w.say("No stable decoupled observer of $@L@x$ exists, of any order.")
    elif values.optimal:
        w.say(f"The least order of a stable decoupled observer of $@L@x$ is ${values.order}$.")
    else:
        w.say(
            f"A stable decoupled observer of $@L@x$ of order ${values.order}$ exists, and none has",
            f"an order below ${values.bound}$.",
        )


def _prove(w: Writer, claim: OrderClaim) -> None:
    values, evidence = claim.values, claim.evidence
    if isinstance(evidence, Undetected):
        escapes.undetected(w, evidence.escape, "$@C$", w.problem.functions, "@L")
        w.say("An observer that starts at zero then estimates zero for ever, so it fails.")
        return
    assert isinstance(values, LeastOrder)
    ((name, node),), q, p = values.observer.items(), values.order, w.problem.C.nrows
    J = node.J.get(name, Matrix.zeros(node.H.nrows, p))
    if not q:
        w.say("No state is needed, since $@L=@J@C$ with")
        w.show(w.matrix("@J", J))
        return
    assert node.Z is not None
    F, G = node.F.get(name, Matrix.zeros(q, q)), node.G.get(name, Matrix.zeros(q, p))
    w.say("The two equations hold with")
    w.show(*map(w.matrix, ("@F", "@G", "@H", "@J", "@Z"), (F, G, node.H, J, node.Z)))
    spectra.stability(w, "@F", F, evidence.stable)
    w.paragraph()
    if evidence.exclusion is not None and evidence.exclusion.order + 1 == values.bound:
        _excluded(w, evidence.exclusion)
    elif values.bound:
        w.say(f"For the bound we use {w.fact(LEVELS)}.")
        for level in evidence.levels:
            if level.width:
                _level(w, level)
        w.paragraph()
        w.say(f"As the $h_k$ do not increase, their sum is at least ${values.bound}$.")


def _level(w: Writer, level: Level) -> None:
    k, V, L = level.power, level.states.T, w.problem.functions
    w.entry()
    w.say("The matrix")
    w.mention(w.matrix("@V", V), f"is unseen up to ${k}$.")
    if level.factor is None:
        w.say(f"It has $@L@A^i@V=@0$ for $i<{k}$, and" if k else "It has")
        w.show(w.matrix(f"@L@A^{{{k}}}@V" if k else "@L@V", L @ w.problem.A**k @ V), end=",")
        w.say(rf"of rank ${level.width}$. So $h_{{{k}}}\ge{level.width}$ by (a).")
        return
    f, d = level.factor.polynomial, level.factor.polynomial.degree
    if d == 1:
        w.say(
            rf"It meets (b) with the unstable $\lambda{w.equals(-f.numbers()[1])}$, and $@L@V$ has",
            rf"rank ${level.width}$. So $h_{{{k}}}\ge{level.width}$.",
        )
        return
    w.say("The companion matrix")
    block = companion(f)
    w.mention(w.matrix("@S_0", block), r"has an unstable eigenvalue $\lambda$.")
    w.say(
        "Let $@S=@S_0$."
        if level.width == 1
        else f"Let $@S$ have ${level.width}$ diagonal blocks $@S_0$.",
        rf"Then $@L@A^i@V=@L@V@S^i$ for $i\le{k}$, and the pair $(@S,@L@V)$ is observable. So $@V$",
        r"times the eigenvectors of $@S$ for $\lambda$ meets (b), and",
        rf"$h_{{{k}}}\ge{level.width}$.",
    )


def _excluded(w: Writer, exclusion: Exclusion) -> None:
    q, V, L = exclusion.order, exclusion.states.T, w.problem.functions
    w.say(f"For the bound we use {w.fact(POLYNOMIAL)} with $q={q}$. The matrix")
    w.mention(w.matrix("@V", V), f"is unseen up to ${q}$.")
    w.say("Let $@a$ list the coefficients of $p$, from the leading one down.")
    if exclusion.equations is not None:
        w.say(r"The equations $@L\,p(@A)@V=@0$ amount to $@E@a=@0$, with")
        w.show(w.matrix("@E", exclusion.equations.basis))
        w.say(
            "The certificate splits their solutions into cases, by the signs of polynomials in the",
            "free coefficients. Each case is empty, or fails a condition of Routh and Hurwitz.",
            "So no such $p$ is stable.",
        )
        return
    traces = [[(L @ w.problem.A**k @ V).trace()] for k in range(q, -1, -1)]
    w.say(r"The trace of $@L\,p(@A)@V$ is $@w^T@a$, with")
    w.show(w.matrix("@w", Matrix.of(traces)))
    if w.discrete:
        w.say(
            f"A stable $p$ is a positive combination of the $(s+1)^{{{q}-k}}(s-1)^k$, since its",
            "bilinear transform has positive coefficients. On each of these products $@w^T@a$ is",
            "non-negative, and on some it is positive. So it is not zero for a stable $p$.",
        )
    else:
        w.say("A stable $p$ has positive coefficients, so this trace is positive, and not zero.")


def _headline(claim: OrderClaim) -> str:
    values = claim.values
    if isinstance(values, Nothing):
        return "no"
    return f"yes, order {'' if values.optimal else f'{values.bound} to '}{values.order}"


TEXTS = (
    ClaimText(
        MINIMUM_ORDER,
        "a stable decoupled observer of $@L@x$ exists",
        _state,
        _prove,
        definitions=(CLASS,),
        headline=_headline,
        about_functions=True,
    ),
)
