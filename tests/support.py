"""What the tests of the product share. Nothing here imports the product's mathematics."""

import os
from fractions import Fraction
from pathlib import Path

import pytest
from click.testing import CliRunner

from exactobs.cli import commands

ROOT = Path(__file__).parents[1]
SHARED = ROOT.parent / "shared"


def shared_cases():
    files = sorted(SHARED.glob("cases/*/*.json"))
    absent = pytest.param(None, marks=pytest.mark.skip(reason="../shared is absent"))
    return [pytest.param(f, id=f"{f.parent.name}/{f.stem}") for f in files] or [absent]


def run(*arguments):
    """A command, in process. A traceback fails the test."""
    return CliRunner().invoke(commands, list(map(str, arguments)), catch_exceptions=False)


def words(text):
    """The text without its line breaks and alignment."""
    return " ".join(text.split())


def square_or_die(k, marker):
    """A task whose worker dies on 5, the first time only."""
    if k == 5 and not marker.exists():
        marker.touch()
        os._exit(1)
    return k * k


def apply(rows, vector):
    return [sum(Fraction(a) * x for a, x in zip(row, vector, strict=True)) for row in rows]


def add(size, vectors):
    return [sum(parts) for parts in zip([0] * size, *vectors, strict=True)]


def errors(data, steps, rng):
    """Each node's largest error at each step from a random start, read from a problem file."""
    n, observer = len(data["A"]), data["observer"]
    sensors = data.get("sensors") or {"1": data["C"]}
    identity = [[int(i == j) for j in range(n)] for i in range(n)]
    wanted = {i: data.get("wants", {}).get(i, data.get("L", identity)) for i in sensors}
    order = {i: len(node["H"][0]) if node.get("H") else 0 for i, node in observer.items()}
    x = [Fraction(rng.randint(-9, 9)) for _ in range(n)]
    z = {i: [Fraction(rng.randint(-9, 9)) for _ in range(q)] for i, q in order.items()}
    history = []
    for _ in range(steps + 1):
        y = {i: apply(C, x) for i, C in sensors.items()}
        history.append({})
        for i, node in observer.items():
            terms = [apply(J, y[j]) for j, J in node.get("J", {}).items()]
            terms += [apply(node["H"], z[i])] if order[i] else []
            terms.append([-value for value in apply(wanted[i], x)])
            history[-1][i] = max(map(abs, add(len(wanted[i]), terms)), default=0)
        z = {
            i: add(
                order[i],
                [apply(F, z[j]) for j, F in node.get("F", {}).items()]
                + [apply(G, y[j]) for j, G in node.get("G", {}).items()],
            )
            for i, node in observer.items()
        }
        x = apply(data["A"], x)
    return history
