"""Large problems against their yardsticks: dense, sparse, and a wrong observer on a network."""

from __future__ import annotations

import json
from collections.abc import Iterator
from fractions import Fraction
from pathlib import Path
from typing import Any

import numpy as np
from scipy import io, sparse

from exactobs import formats

from . import families, peers
from .timing import Cost, best_of, command, saved

HEADER = ("work", "exactobs", "beside", "ratio", "certificate")
Row = tuple[str, str, str, str, str]

_CLAIMS = "stable,observable,detectable"


class _Runs:
    def __init__(self, folder: Path, quick: bool) -> None:
        self.folder, self.quick, self.output = folder, quick, folder / "out.json"

    def certify(self, verdicts: list[bool], *arguments: object, repeats: int = 3) -> Cost:
        cost = command(
            "certify", *arguments, "-o", self.output, repeats=1 if self.quick else repeats
        )
        found = [claim["holds"] for claim in json.loads(self.output.read_text())["claims"]]
        if found != verdicts:
            raise RuntimeError(f"{arguments} gave {found}, not {verdicts}")
        return cost

    def row(self, work: str, cost: Cost, beside: str, seconds: float) -> Row:
        size = f"{self.output.stat().st_size / 1e6:.2f} MB"
        return work, str(cost), f"{beside}: {seconds:.3g} s", f"{cost.seconds / seconds:.2g}", size


def _chains(n: int) -> Iterator[tuple[str, tuple[Any, Any, Any], int, str, list[bool]]]:
    """The three diagonals, the state that is measured, the time, and the verdicts."""
    rng = np.random.default_rng(1)
    below, above = rng.uniform(0.1, 0.4, (2, n - 1))
    insulated = np.r_[-1, np.full(n - 2, -2), -1]
    yield "bidiagonal", (0, 0.5, 1), 0, "discrete", [True, True, True]
    yield "bidiagonal, half hidden", (0, 1.5, 1), n // 2, "discrete", [False, False, False]
    yield "heat", (1, -2, 1), 0, "continuous", [True, True, True]
    yield "insulated heat, sensor at 3", (1, insulated, 1), 2, "continuous", [False, False, True]
    yield "skew", (-0.3, 0.5, 0.4), n - 1, "discrete", [True, True, True]
    signed = below * rng.choice([1, -1], n - 1), rng.uniform(-2, 1, n), above
    yield "doubles of both signs", signed, 0, "continuous", [False, True, True]
    drawn = below, rng.uniform(-0.1, 0.1, n), above
    yield "doubles, sensor in the middle", drawn, n // 2, "discrete", [True, True, True]


def _sparse_plants(runs: _Runs, n: int, yardstick: float) -> Iterator[Row]:
    beside, path = "the first row", runs.folder / "chain.mat"
    for name, diagonals, sensor, time, verdicts in _chains(n):
        bands = [x * np.ones(n - abs(k)) for k, x in enumerate(diagonals, -1)]
        A = sparse.diags(bands, [-1, 0, 1], format="csc")
        io.savemat(path, {"A": A, "C": np.eye(1, n, sensor)})
        cost = runs.certify(verdicts, path, "--time", time, "--claims", _CLAIMS, repeats=1)
        yield runs.row(f"{n:,} states, {name}", cost, beside, yardstick)
    script = runs.folder / "half.m"
    script.write_text(f"A = 0.5*eye({n}); C = eye(1, {n});")
    cost = runs.certify([True, False, True], script, "--claims", _CLAIMS, repeats=1)
    yield runs.row(f"`0.5*eye({n})` in a script", cost, beside, yardstick)


def _changed_observers(runs: _Runs, nodes: int) -> Iterator[Row]:
    """One entry grows by 1/1000 or by 10, at a node that senses or one that does not."""
    right, wrong = runs.folder / "right.json", runs.folder / "wrong.json"
    command("design", saved(families.network(nodes, 1), runs.folder), "-o", right, repeats=1)
    yardstick = runs.certify([True], right, "--claims", "observer").seconds
    observer = json.loads(right.read_text())["observer"]
    leader = next(name for name, node in observer.items() if "G" in node)
    relay = next(name for name, node in observer.items() if "G" not in node)
    small, large = Fraction(1, 1000), Fraction(10)
    for name, key, change in (
        *((leader, key, small) for key in "GF"),
        (relay, "H", small),
        *((name, "F", large) for name in (leader, relay)),
    ):
        data = json.loads(right.read_text())
        data.pop("expect", None)
        blocks = data["observer"][name][key]
        M = blocks if key == "H" else blocks[name]
        M[0][0] = str(Fraction(M[0][0]) + change)
        wrong.write_text(json.dumps(data))
        cost = runs.certify([False], wrong, "--claims", "observer")
        work = f"network {nodes}, {change} added to {key} of a "
        work += "leader" if name == leader else "relay"
        yield runs.row(work, cost, "the right observer", yardstick)


def rows(folder: Path, quick: bool) -> Iterator[Row]:
    runs, n = _Runs(folder, quick), 24 if quick else 400
    data = families.hidden(n, 0)
    flint, _ = best_of(1 if quick else 2, peers.observability_matrix(formats.build(data)).rank)
    cost = runs.certify([False], saved(data, folder), "--claims", "observable", repeats=5)
    yield runs.row(f"`observable`, hidden {n}", cost, "FLINT's rank", flint)
    yield from _sparse_plants(runs, 20 if quick else 4000, cost.seconds)
    yield from _changed_observers(runs, 20 if quick else 100)
