"""Arguments about the stability of a large matrix: quadratic forms, one state, and blocks."""

from __future__ import annotations

from collections.abc import Callable
from decimal import ROUND_DOWN

from ....exact import Matrix
from ....model.evidence import (
    Blocks,
    Escape,
    Factor,
    Lyapunov,
    NegativeForm,
    Stability,
)
from ...blocks import unstable_entry
from .. import numbers, roots
from ..background import Fact
from ..prose import count
from ..writer import Writer

Argument = Callable[[Writer, str, Matrix, Stability, bool, bool], None]
"""That the named matrix is stable or is not, from evidence that may be for its transpose."""

_BLOCKS_ARGUED = 3

_DOMINANT = (
    r"Call a symmetric $@Q$ dominant if, for some weights $w_i>0$, the number"
    r" $q=\min_i\bigl(Q_{ii}-\sum_{j\ne i}|Q_{ij}|w_j/w_i\bigr)$ is positive."
)
_GERSHGORIN = r"By Gershgorin's theorem $@x^T@Q@x\ge q\|@x\|^2$."
_RADIUS = r"and so is $@K+@E$ whenever $2\|@E\|_2\|@P\|_\infty<q$."

CONTINUOUS_FORMS = Fact(
    "lyapunov-continuous",
    "Lyapunov's test",
    rf"{_DOMINANT} Let $@P$ be symmetric, $\sigma\ge0$, and $@Q=\sigma@P-@K^T@P-@P@K$ dominant."
    rf" If $\sigma=0$ and $@P=@S^T@S$, then $@K$ is stable, {_RADIUS}"
    r" If $@x^T@P@x<0$ for some $@x$, then $@K$ is not stable.",
    rf"{_GERSHGORIN} Let $@P=@S^T@S$ and $\sigma=0$. For an eigenvector $@v$ of $@K$,"
    r" $0<@v^*@Q@v=-2\operatorname{Re}\lambda\,\|@S@v\|^2$, so $\operatorname{Re}\lambda<0$."
    r" Adding $@E$ to $@K$ changes $@Q$ by at most $2\|@E\|_2\|@P\|_\infty$ in norm. If instead"
    r" $V=@x^T@P@x$ starts negative, then $\dot V\le\sigma V$ along $\dot{@x}=@K@x$, so $V$ never"
    r" rises and $@x$ does not tend to zero.",
)
DISCRETE_FORMS = Fact(
    "lyapunov-discrete",
    "Lyapunov's test",
    rf"{_DOMINANT} Let $@P$ be symmetric, $\sigma\ge0$, and $@Q=(1+\sigma)@P-@K^T@P@K$ dominant."
    rf" If $\sigma=0$ and $@P=@S^T@S$, then $@K$ is stable, {_RADIUS}"
    r" If $@x^T@P@x<0$ for some $@x$, then $@K$ is not stable.",
    rf"{_GERSHGORIN} Let $@P=@S^T@S$ and $\sigma=0$. For a unit vector $@v$,"
    r" $\|@S@v\|^2-\|@S@K@v\|^2\ge q$, so $\|@S@v\|-\|@S@K@v\|\ge q/(2\|@S\|_2)>\|@S@E@v\|$, as"
    r" $\|@S\|_2^2\le\|@P\|_\infty$. Hence $\|@S(@K+@E)@v\|<\|@S@v\|$, which at an eigenvector"
    r" gives $|\lambda|<1$. If instead $V=@x^T@P@x$ starts negative, then each step"
    r" $@x\mapsto@K@x$ takes $V$ to at most $(1+\sigma)V$, so $@x$ does not tend to zero.",
)


def by_form(w: Writer, name: str, evidence: Lyapunov | NegativeForm, dual: bool) -> None:
    fact = w.fact(DISCRETE_FORMS if w.discrete else CONTINUOUS_FORMS)
    subject = f"${name}{'^T' if dual else ''}$"
    if isinstance(evidence, NegativeForm):
        w.say(
            r"The certificate gives $@P$ and $@x$ with $@x^T@P@x<0$, for which the $@Q$ of",
            rf"{fact}, applied to {subject} with $\sigma{w.equals(evidence.shift)}$, is dominant.",
        )
        return
    rows, columns = evidence.S.shape
    w.say(
        rf"The certificate gives a ${rows}\times{columns}$ matrix $@S$ for which the $@Q$ of",
        rf"{fact}, applied to {subject} with $\sigma=0$, is dominant.",
    )
    if evidence.margin is not None:
        margin = numbers.approximate(evidence.margin, 2, ROUND_DOWN)
        w.say(rf"The bound there admits every $@E$ with $\|@E\|_2\le{margin}$.")


def by_state(w: Writer, name: str, evidence: Escape, dual: bool) -> None:
    """The checker shows that the factor itself annihilates the state, whatever power is given."""
    factor, matrix = evidence.factor, f"{name}{'^T' if dual else ''}"
    given = r"The certificate gives a vector $@v\ne@0$"
    if isinstance(factor, Factor) and factor.polynomial.degree == 1:
        eigenvalue, place = w.equals(roots.only_root(factor)), roots.where(w, factor.location)
        w.say(
            rf"{given} with ${matrix}@v=\lambda@v$ for $\lambda{eigenvalue}$, which lies {place}."
        )
    else:
        w.say(
            f"{given} whose least annihilating polynomial under ${matrix}$ has degree",
            f"${factor.polynomial.degree}$ and an unstable root. That root is an eigenvalue.",
        )


def by_blocks(
    w: Writer, name: str, K: Matrix, evidence: Blocks, stable: bool, dual: bool, argue: Argument
) -> None:
    blocks = evidence.blocks
    singles = sum(len(block.states) == 1 for block in blocks)
    if singles == len(blocks):
        w.say(f"In some order of the coordinates ${name}$ is triangular, so its eigenvalues are")
        w.say("its diagonal entries.")
    else:
        w.say(
            f"In the order of the coordinates that the certificate gives, ${name}$ is block",
            f"triangular with {count(len(blocks), 'diagonal block')}, and has their eigenvalues.",
        )
    if not stable and (state := unstable_entry(K, evidence, w.discrete)) is not None:
        mode = K.block([state], [state]).trace()
        w.say(
            rf"Entry ${state + 1}$ of the diagonal is the unstable eigenvalue",
            rf"$\lambda{w.equals(mode)}$.",
        )
        return
    if stable and singles:
        entries = "Each" if singles == len(blocks) else "Each block of one entry"
        w.say(f"{entries} {'has modulus below $1$' if w.discrete else 'is negative'}.")
    larger = [(k, block) for k, block in enumerate(blocks, 1) if len(block.states) > 1]
    shown = [(k, block) for k, block in larger if block.stable is not None]
    if not stable and len(shown) > 1:  # which of them fails is not recorded
        w.say("The evidence for one of them shows that it is not stable.")
        return
    shown.sort(key=lambda pair: -len(pair[1].states))
    for k, block in shown[:_BLOCKS_ARGUED]:
        assert block.stable is not None
        symbol, size = f"@D_{{{k}}}", len(block.states)
        w.say(rf"Let ${symbol}$ be block ${k}$, which is ${size}\times{size}$.")
        argue(w, symbol, K.block(block.states, block.states), block.stable, stable, dual)
    if rest := shown[_BLOCKS_ARGUED:]:
        w.say(
            f"The certificate likewise shows the stability of {count(len(rest), 'further block')}."
        )
