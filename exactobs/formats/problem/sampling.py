"""The key `sample`: the plant that a zero-order hold makes of a continuous one."""

from __future__ import annotations

import json
from collections.abc import Iterable, Mapping
from dataclasses import replace
from math import prod
from typing import Any

from ...errors import InputError
from ...exact import Formula, Matrix, Number, Poly, hstack, number_text, vstack
from ...exact.deadline import OutOfTime, time_limit
from ...exact.exponential import Mode, exponential, modes_of
from ...exact.polynomials import Factors, factorize
from ...exact.symbols.conditions import TRUE, Comparison, compare
from ...exact.symbols.constants import approximation
from ...exact.symbols.factors import product
from ...exact.symbols.formula import ATOMS, quotient
from ...exact.symbols.laws import closed
from ...exact.symbols.signs import NEGATIVE, NONNEGATIVE, NONPOSITIVE, NONZERO, POSITIVE, Signs
from ...messages import listed, plain, within
from ...model import Problem
from ...model.sampling import Sampling
from ..reading import Reading
from .assembly import assemble
from .assumptions import follows, stated_so_far
from .matrices import read_matrix

_MOST_STATES, _MOST_INTEGRATORS = 6, 20
"""Of a rational plant whose sampled matrices are written out; the second if A is nilpotent."""
_LARGEST_EXPONENT = 500
"""Past it, the checker's enclosures cannot tell exp(-x) from zero."""
_SECONDS = 20
_NEED_MATRICES = ("K", "gain", "observer", "consensus", "rate")


def with_sampling(plant: Problem, data: Mapping[str, Any], reading: Reading) -> Problem:
    """Call it before an observer is read, which is one of the sampled plant."""
    with reading.at("sample"):
        if plant.discrete:
            raise InputError("only a continuous plant can be sampled, and this one is discrete")
        period = _period(data["sample"], reading)
    sampling = Sampling(period, plant.A, plant.B, plant.Bw)
    plant = replace(plant, sampling=sampling)
    values = _Values(stated_so_far(plant, data.get("assume", []), reading), reading)
    with within("sample"):
        if isinstance(period, Formula) and period.symbols:
            values.require(period, POSITIVE)
        try:
            with time_limit(_SECONDS):
                return _held(plant, sampling, _factors(sampling), values)
        except (_NoClosedForm, OutOfTime) as error:
            cause = str(error) if isinstance(error, _NoClosedForm) else "exp(A T) takes too long"
        if not sampling.is_rational:
            raise InputError(f"{cause}; the verdicts are given if A and the period are rational")
    for key in _NEED_MATRICES:
        if key in data:
            raise InputError(
                f"{key}: it is about the sampled plant, whose matrices are not written out: {cause}"
            )
    reading.note(f"The sampled matrices are not written out: {cause}.")
    return plant


def _period(value: object, reading: Reading) -> Number:
    M = read_matrix(value, reading)
    if M.shape != (1, 1):
        raise InputError("expected one number or formula, such as 0.1, pi or T")
    period = M.entries()[0][0]
    if not (isinstance(period, Formula) and period.symbols) and approximation(period) <= 0:
        raise InputError(f"the period must be positive, and is {plain(number_text(period))}")
    return period


def _factors(sampling: Sampling) -> Factors:
    """Those of det(s I - A)."""
    A, too_large = sampling.A, _NoClosedForm(f"the plant has more than {_MOST_STATES} states")
    if A.nrows > _MOST_INTEGRATORS:
        raise too_large
    factors = factorize(A)
    if (degree := max(f.degree for f, _ in factors)) > 2:
        raise _NoClosedForm(
            f"det(sI - A) has a factor of degree {degree}, so exp(A T) has no short closed form"
        )
    if not sampling.is_rational or [f for f, _ in factors] == [Poly.of([1, 0])]:
        return factors
    if A.nrows > _MOST_STATES:
        raise too_large
    return factors


def _is_extreme(mode: Mode) -> bool:
    bounds = ((mode.decay, _LARGEST_EXPONENT), (mode.angle, 10**9), (mode.twelfths, 10**9))
    constants = ((x, most) for x, most in bounds if not (isinstance(x, Formula) and x.symbols))
    return any(abs(approximation(x)) > most for x, most in constants)


class _NoClosedForm(Exception):
    """With the cause."""


class _Values:
    """What is known of the symbols. A closed form may need more, which is then assumed."""

    def __init__(self, problem: Problem, reading: Reading) -> None:
        self.case, self.reading = problem.domain.case(), reading

    def is_positive(self, d: Number) -> bool:
        """For a discriminant. Its zeros are excluded afterwards, as a divisor's."""
        for signs in (NONPOSITIVE, NONNEGATIVE):
            if self.case.shows(d, signs):
                return signs == NONNEGATIVE
        sign, powers = product(d).sign, product(d).powers  # without its square factors
        d = prod((f.formula for f, exponent in powers.items() if exponent % 2), start=min(sign))
        test = compare(d, NEGATIVE)
        if not isinstance(test, Comparison) or not test.polynomial.symbols:
            raise InputError(f"{plain(d)} cannot be told from zero; simplify the entries")
        other = compare(d, POSITIVE)
        for signs in (NONPOSITIVE, NONNEGATIVE):
            weak = compare(d, signs)
            if isinstance(weak, Comparison) and follows(weak, list(self.case.facts)):
                return signs == NONNEGATIVE
        raise InputError(
            f"exp(A T) has sin and cos where {plain(test.text, 200)}, and real exponentials where"
            f" {plain(other.text, 200)}; say which with --assume"
        )

    def require(self, x: Number, signs: Signs) -> Comparison | None:
        """The assumption that this takes, if any."""
        shown, test = self.case.shows(x, signs), compare(x, signs)
        if shown or test == TRUE:
            return None
        if shown is False or not isinstance(test, Comparison):
            raise InputError(
                f"it needs {plain(test.text, 200)}, against the assumptions;"
                " for a special value, give it with --set"
            )
        if not test.polynomial.symbols:
            raise InputError(f"{plain(x)} cannot be told from zero; simplify the entries")
        self.case = self.case.given(test)
        self.reading.symbols.stated[test] = None
        return test


def _held(plant: Problem, sampling: Sampling, factors: Factors, values: _Values) -> Problem:
    """[A_d B_d; 0 I] is the exponential of [A B; 0 0] T."""
    n, G = plant.n, hstack(sampling.matrices.values())
    M, counts, s = vstack([G, Matrix.zeros(G.ncols - n, G.ncols)]), dict(factors), Poly.of([1, 0])
    if G.ncols > n:  # the inputs lengthen a chain at 0 by one, however many they are
        counts[s] = counts.get(s, 0) + 1
    modes = modes_of(M, list(counts.items()), sampling.period, values.is_positive)
    if any(map(_is_extreme, modes)):
        raise _NoClosedForm("a mode decays, grows or turns too far in one period")
    E = exponential(M * sampling.period, modes).rows(range(n))
    modes = [replace(x, P=x.P.rows(range(n)), Q=x.Q.rows(range(n))) for x in modes]
    written = [x for M in (E, *(M for x in modes for M in (x.P, x.Q))) for x in _formulas(M)]
    written += _formulas(Matrix.of([[x.decay, x.angle] for x in modes]))
    evidence = {"modes": list(map(_mode_data, modes)), "factors": _defined(written, values)}
    held, start = {}, 0
    for key, block in sampling.matrices.items():
        held[key], start = E.columns(range(start, start + block.ncols)), start + block.ncols
    sampling = replace(sampling, evidence=json.dumps(evidence))
    A, B, Bw = held["A"], held.get("B"), held.get("Bw")
    return replace(plant, A=A, B=B, Bw=Bw, time="discrete", sampling=sampling)


def _formulas(M: Matrix) -> list[Formula]:
    return [x for row in M.entries() for x in row if isinstance(x, Formula)]


def _mode_data(mode: Mode) -> dict[str, Any]:
    return {
        "decay": number_text(mode.decay),
        "angle": number_text(mode.angle),
        "twelfths": mode.twelfths,
        "length": mode.length,
        "P": mode.P.text(),
        "Q": mode.Q.text(),
    }


def _defined(written: Iterable[Formula], values: _Values) -> list[str]:
    """Assume what makes these formulas defined, and say so. Returns the factors that it took."""
    written = list(written)
    atoms = [
        ATOMS[x] for x in sorted(closed(v for x in written for v in x.variables)) if x in ATOMS
    ]
    radicands = [x.argument for x in atoms if x.degree and isinstance(x.argument, Formula)]
    bottoms = [quotient(x.bottom) for x in written]
    divisors = sorted({f for x in bottoms for f in product(x).powers}, key=lambda f: f.weight)
    added = [values.require(f.formula, NONZERO) for f in divisors]
    for x in radicands:
        values.require(x, NONNEGATIVE)
    if excluded := [test.text for test in added if test is not None]:
        values.reading.note(
            f"Assumed {listed(excluded, 20)}: elsewhere eigenvalues meet, or one is 0, and the"
            " sampled plant has another formula. For such a case, give the values with --set."
        )
    known = [x for x, _ in values.case.facts if isinstance(x, Formula)]
    factors = {*divisors, *(f for x in (*radicands, *known) for f in product(x).powers)}
    return sorted(f.formula.text for f in factors if f.formula.size > 1)


def as_certified(data: Mapping[str, Any]) -> Problem:
    """With the sampled matrices as the checker has verified them, whoever worked them out."""
    reading, held = Reading(), data.get("held", {})
    given = {key: read_matrix(data[key], reading) for key in ("A", "B", "Bw") if data.get(key)}
    period = read_matrix([[data["sample"]]], reading).entries()[0][0]
    plant = {key: x for key, x in data.items() if key not in ("sample", "held")}
    evidence = None
    if held:
        plant |= {key: held[key] for key in given} | {"time": "discrete"}
        evidence = json.dumps({key: held[key] for key in ("modes", "factors")})
    sampling = Sampling(period, given["A"], given.get("B"), given.get("Bw"), evidence)
    return replace(assemble(plant, reading), sampling=sampling)
