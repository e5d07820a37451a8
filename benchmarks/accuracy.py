"""How often floating point differs from the checked verdict."""

from __future__ import annotations

from collections.abc import Iterator
from pathlib import Path

from exactobs import formats
from exactobs.api.checking import certified
from exactobs.claims import Request
from exactobs.model import Problem

from . import families, peers

HEADER = (
    "problems",
    "count",
    "`obsv` rank wrong",
    "staircase rank wrong",
    "staircase detectability wrong",
)


def _row(label: str, problems: list[Problem]) -> tuple[str, ...]:
    wrong = [0, 0, 0]
    for problem in problems:
        observable, detectable = certified(problem, Request(("observable", "detectable"))).claims
        truth = observable.values.dimension, observable.values.dimension, detectable.holds
        guesses = peers.obsv_rank(problem), *peers.staircase(problem)
        wrong = [count + (guess != true) for count, guess, true in zip(wrong, guesses, truth)]
    return label, *map(str, (len(problems), *wrong))


def rows(cases: Path, quick: bool) -> Iterator[tuple[str, ...]]:
    seeds = range(2 if quick else 20)
    for n in (8,) if quick else (8, 16, 32, 64, 128):
        yield _row(f"hidden, {n} states", [formats.build(families.hidden(n, k)) for k in seeds])
    yield _row("cover, 20 sets", [formats.build(families.cover(20, k + 1)) for k in seeds])
    yield _row("network", [formats.build(families.network(10, k)) for k in seeds])
    if files := sorted(cases.glob("*.json")):
        yield _row(f"{cases.name} cases", [formats.load(path) for path in files])
