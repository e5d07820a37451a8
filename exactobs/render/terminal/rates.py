"""Sentences about how fast an error dies out."""

from __future__ import annotations

from decimal import Context, Decimal
from fractions import Fraction
from math import isqrt
from typing import TYPE_CHECKING

from ...claims.rates import slowest_mode
from ...model import AnyClaim, Certificate, Problem
from ...model.evidence import Factor, FailingFactor
from ...model.inputs import Inputs
from ...model.kinds.observers import OBSERVER, ConvergenceEvidence, InputEvidence
from ...model.kinds.rates import RATE
from ...model.rates import Shift
from .inputs import every_input, input_left_out
from .layout import Lines, hanging
from .notation import node, nodes
from .wording import Sentences, Wording

if TYPE_CHECKING:
    from ...synthesis.rates import TooSlow


def decay(w: Wording) -> str:
    """What the error must die out faster than."""
    assert w.problem.rate is not None
    rate = w.number(w.problem.rate)
    if not w.problem.discrete:
        return f"exp(-{rate} t)"
    return f"({rate})^k" if "/" in rate else f"{rate}^k"


def slow_mode(w: Wording, factor: Factor | FailingFactor) -> str:
    """Names, as it lies in the problem, a mode that is unstable in the shifted problem."""
    back = Shift.of(w.problem).back
    if isinstance(factor, Factor):
        return w.mode(back.factor(factor))
    return f"a mode among {w.roots(back.polynomial(factor.polynomial))}"


def _rate(w: Wording, claim: AnyClaim) -> Lines:
    if claim.holds:
        errors = "the error" if w.alone else "every node's error"
        always = f"from every initial state{every_input(w)}"
        return [f"{errors} dies out faster than {decay(w)}, {always}", *input_left_out(w)]
    late = [name for name, in_time in (claim.values.nodes or {}).items() if not in_time]
    where = f" at {nodes(late)}" if late and not w.alone else ""
    lines: Lines = [f"the error{where} does not always die out faster than {decay(w)}"]
    failures = claim.evidence.failures if isinstance(claim.evidence, ConvergenceEvidence) else []
    for failure in failures[:3]:
        who = "it" if w.alone else f"at {nodes(list(failure.errors))} it"
        lines.append(f"{who} can follow {slow_mode(w, failure.escape.factor)}")
    return lines + _disturbing(w, claim.evidence.inputs) + input_left_out(w)


def _disturbing(w: Wording, evidence: InputEvidence | None) -> Lines:
    """Without the responses, which are those of the shifted problem."""
    found = evidence.disturbances if evidence else []
    letters = sorted({Inputs(w.problem).named(x.input)[0] for x in found})
    return [f"{letter} disturbs {'the' if w.alone else 'an'} error" for letter in letters]


def too_slow_text(problem: Problem, found: TooSlow) -> str:
    w = Wording(problem)
    if found.method == "feedback":
        mode = "a slower mode" if found.factor is None else slow_mode(w, found.factor)
        return f"no feedback makes x die out faster than {decay(w)}: {mode} is uncontrollable"
    goal = f"an error that dies out faster than {decay(w)}"
    if found.factor is not None and found.node is not None:
        sensors = "the sensors" if w.alone else f"the sensors that reach {node(found.node)}"
        mode = slow_mode(w, found.factor)
        return f"no observer has {goal}: {mode} moves L x, and {sensors} do not see it"
    text = f"the method {found.method} does not give {goal}"
    if found.factor is not None:
        text += f": no gain of it moves {slow_mode(w, found.factor)}"
    can_do_better = problem.Bw is None and found.method != "general"
    return text + ". The method general needs less." * can_do_better


def _short(x: Fraction) -> str:
    """Four digits, of a number that may lie past the range of doubles."""
    value = Context(prec=4).divide(Decimal(x.numerator), Decimal(x.denominator)).normalize()
    return f"{value:f}" if -5 < value.adjusted() < 6 else f"{value:e}"


def slowest_lines(certificate: Certificate) -> list[str]:
    problem, claim = certificate.problem, certificate.find(OBSERVER)
    if claim is None or (mode := slowest_mode(problem, claim)) is None:
        return []
    text = f"near s = {_short(mode.re)}" + (f" +/- {_short(mode.im)}i" if mode.im else "")
    if problem.discrete and mode.im:
        square = mode.re**2 + mode.im**2
        modulus = Fraction(isqrt(square.numerator * square.denominator << 64), square.denominator)
        text += f", so |s| is near {_short(modulus / 2**32)}"
    owner = "the error" if mode.of_error else "F"
    return hanging("", 2, [f"slowest mode of {owner}: {text} (an estimate)"])


SENTENCES: Sentences = {RATE: _rate}
