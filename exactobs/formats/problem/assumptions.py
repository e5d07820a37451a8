"""The `assume` key, what the entries add to it, and the check that some values are left."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any

from ...errors import InputError
from ...exact import Formula
from ...exact.deadline import OutOfTime, time_limit
from ...exact.symbols.case import Case
from ...exact.symbols.conditions import FALSE, TRUE, Comparison, Condition, compare, comparisons
from ...exact.symbols.factors import product
from ...exact.symbols.laws import Fact
from ...exact.symbols.signs import NONZERO
from ...messages import described, hint, listed, plain, quoted, within
from ...model import Problem
from ...model.entries import formulas
from ..limits import (
    MAX_ASSUMPTIONS,
    MAX_STATES_WITH_CONSTANTS,
    MAX_STATES_WITH_SYMBOLS,
    MAX_VARIABLES,
)
from ..readers.conditions import conditions_in, sympy_condition
from ..readers.scalars import instance, scalar
from ..reading import Reading

_SMALL = 200
_SECONDS_TO_REFUTE = 5
_OTHER_MEANINGS = {
    "e": "Euler's number, which is exp(1)",
    "I": "the imaginary unit or an identity matrix",
    "t": "a time that runs: the plant is taken not to vary",
}


def read_conditions(value: Any, reading: Reading) -> list[Condition]:
    """From a text, or from a sympy Boolean."""
    if isinstance(value, str):
        return conditions_in(value, reading)
    if instance(value, "sympy", "Basic"):
        return [sympy_condition(value, lambda x: scalar(x, reading), reading)]
    advice = "; with sympy symbols, write Ne(a, b) and Eq(a, b)" if isinstance(value, bool) else ""
    raise InputError(f'expected a comparison such as "m > 0", found {described(value)}{advice}')


def check_assumption(found: Condition, shown: str, reading: Reading) -> None:
    if found == FALSE:
        names = [name for name in reading.parameters if name in shown]
        cause = f"is broken by the value of {listed(names)}" if names else "is never true"
        raise InputError(f"{quoted(shown)} {cause}")
    parts = [found] if isinstance(found, Comparison) or not found.every else found.parts
    if not all(isinstance(part, Comparison) for part in parts):
        raise InputError(
            f"{quoted(shown)} has alternatives, which cannot be assumed; certify each by itself"
        )


def _read_assumptions(given: object, reading: Reading) -> list[Condition]:
    own: list[Condition] = []
    with within("assume"):
        for item in given if isinstance(given, list | tuple | set | frozenset) else [given]:
            for found in read_conditions(item, reading):
                check_assumption(found, str(item), reading)
                own.append(found)
    return own


def _declared(problem: Problem, reading: Reading) -> list[Condition]:
    """What the scripts assume. A symbol that `subs` replaced only in places is still there."""
    symbols = reading.symbols
    if symbols.replaced:
        symbols.replaced -= set(replace(problem).domain.symbols)
    return [found for read in symbols.declarations for found in read()]


def stated_so_far(problem: Problem, given: object, reading: Reading) -> Problem:
    """The problem with what is assumed of the entries that have been read. It tells nothing."""
    symbols = reading.symbols
    written = dict(symbols.names)
    known = _read_assumptions(given, reading)
    known += _declared(problem, reading)
    symbols.names = written
    known += [*symbols.stated, *symbols.provisos]
    return replace(problem, assume=tuple(x for x in known if x != TRUE))


def with_assumptions(problem: Problem, given: object, reading: Reading) -> Problem:
    """The problem with all that is assumed. Call it once every entry has been read."""
    symbols = reading.symbols
    written = list(symbols.names)
    own = _read_assumptions(given, reading)
    declared = _declared(problem, reading)
    if not symbols.names and not any(formulas(problem)):
        return problem
    gone = symbols.replaced
    own += [x for x in (*declared, *symbols.stated) if gone.isdisjoint(symbols_in(x))]
    assume = [x for x in dict.fromkeys(own) if x != TRUE]
    _check_size(replace(problem, assume=tuple(assume)), len(assume))
    provisos = [x for x in symbols.provisos if gone.isdisjoint(symbols_in(x))]
    added = _not_implied(provisos, replace(problem, assume=tuple(assume)))
    if added:
        shown = listed(x.text for x in added)
        reading.note(f"Assumed {shown}, without which a formula is undefined or not real.")
    problem = replace(problem, assume=(*assume, *added), sympy_symbols=dict(symbols.originals))
    _check_size(problem, len(problem.assume))
    _tell_doubts(problem, written, [x for x in assume if x not in declared], reading)
    return problem


def symbols_in(found: Condition) -> set[str]:
    return {name for test in comparisons(found) for name in test.polynomial.symbols}


def _not_implied(provisos: Iterable[Comparison], problem: Problem) -> list[Comparison]:
    """Those that neither the assumptions nor the denominators that are left would show."""
    facts: list[Fact] = [(x, NONZERO) for x in problem.domain.denominators]
    known = {compare(*fact) for fact in facts}
    facts += [(test.polynomial, test.signs) for test in problem.domain.assumptions]
    added = []
    for test in dict.fromkeys(test for proviso in provisos for test in _by_factor(proviso)):
        if test not in known and not follows(test, facts):
            added.append(test)
            facts.append((test.polynomial, test.signs))
            _check_count(len(added))
    return added


def follows(test: Comparison, facts: list[Fact]) -> bool:
    if Case(facts).shows(test.polynomial, test.signs):
        return True
    symbols = test.polynomial.symbols
    near = [(x, signs) for x, signs in facts if isinstance(x, Formula) and x.symbols <= symbols]
    if not near or not _are_small([*near, (test.polynomial, test.signs)]):
        return False
    from ...exact.symbols.emptiness import prove_empty

    return prove_empty(Case([*near, (test.polynomial, (~test).signs)])) is not None


def _are_small(facts: Sequence[Fact]) -> bool:
    """Whether a search for a contradiction among them is quick."""
    return sum(x.size * x.degree for x, _ in facts if isinstance(x, Formula)) <= _SMALL


def _by_factor(test: Comparison) -> list[Comparison]:
    if test.signs != NONZERO:
        return [test]
    factors = (f.formula for f in product(test.polynomial).powers)
    return [part for f in factors if f.symbols for part in comparisons(compare(f, NONZERO))]


def _check_count(count: int) -> None:
    if count > MAX_ASSUMPTIONS:
        raise InputError(f"the problem is past the limit of {MAX_ASSUMPTIONS} assumptions")


def _check_size(problem: Problem, assumptions: int) -> None:
    _check_count(assumptions)
    domain = problem.domain
    if len(domain.variables) > MAX_VARIABLES:
        raise InputError(f"the problem is past the limit of {MAX_VARIABLES} symbols and constants")
    if domain.symbols and problem.n > MAX_STATES_WITH_SYMBOLS:
        raise InputError(
            f"{problem.n:,} states are past the limit of {MAX_STATES_WITH_SYMBOLS} for a problem"
            f" with symbols; give {listed(domain.symbols)} a value with --set"
        )
    if domain.variables and problem.n > MAX_STATES_WITH_CONSTANTS:
        raise InputError(
            f"{problem.n:,} states are past the limit of {MAX_STATES_WITH_CONSTANTS} for a problem"
            f" with constants such as {plain(domain.variables[0])}; write them as decimals"
        )


def _tell_doubts(
    problem: Problem, written: list[str], assumed: list[Condition], reading: Reading
) -> None:
    symbols = problem.domain.symbols
    if reading.symbols.has_euler and "e" in symbols:
        raise InputError("e is both a symbol and the base of a power; write exp(...), or rename it")
    for name in sorted({name for x in assumed for name in symbols_in(x)} - set(written)):
        close = hint(name, written)
        reading.note(
            f"An assumption names {name}, which no entry has{close if '?' in close else '.'}"
        )
    for doubt in reading.symbols.doubts:
        for remark in filter(None, map(doubt, symbols)):
            reading.note(remark)
    matrices = {"A": problem.A, "B": problem.B, "C": problem.sensors or None, "L": problem.L}
    meanings = {name: f"the matrix {name}" for name, M in matrices.items() if M is not None}
    for name, other in (meanings | _OTHER_MEANINGS).items():
        if name in symbols and name not in reading.symbols.originals:
            reading.note(f"The {name} in the entries is a real symbol, and not {other}.")


def check_satisfiable(problem: Problem) -> None:
    """Refuse a problem that is shown to allow no values."""
    if problem.is_rational or not problem.domain.symbols:
        return
    from ...exact.symbols.emptiness import prove_empty

    domain = problem.domain
    is_empty = False
    with suppress(OutOfTime), time_limit(_SECONDS_TO_REFUTE):
        if domain.case().clashes or domain.point is None:
            is_empty = any(prove_empty(domain.case(known)) for known in ([], domain.identities()))
    if is_empty:
        facts = [x.text for x in problem.assume] + [f"{x} != 0" for x in domain.denominators]
        raise InputError(
            f"assume: the assumptions contradict each other; no values have {listed(facts, 12)}"
        )
