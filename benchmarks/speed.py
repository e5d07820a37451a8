"""One function for each speed target. Each checks the answer that it times."""

from __future__ import annotations

import json
from collections.abc import Iterator
from dataclasses import dataclass, field
from decimal import Decimal
from pathlib import Path

import exactobs as xo
from exactobs import formats
from exactobs.claims import Request, decide
from exactobs.formats.entries.numerals import decimal_text

from . import families, peers
from .timing import best_of, command, python, saved

Row = tuple[str, str, str]
"""The work, our figure, and what it is compared with."""


@dataclass
class Run:
    """`growth` collects, for each curve of the plot, the seconds at each size."""

    folder: Path
    quick: bool
    growth: dict[str, dict[int, float]] = field(default_factory=dict)

    def record(self, curve: str, size: int, seconds: float) -> None:
        self.growth.setdefault(curve, {})[size] = seconds


def _require(condition: bool) -> None:
    if not condition:
        raise RuntimeError("a timed run gave the wrong answer")


def _claim(path: Path, kind: str) -> dict:
    return next(c for c in json.loads(path.read_text())["claims"] if c["kind"] == kind)


def observability(run: Run) -> Iterator[Row]:
    certificate = run.folder / "out.json"
    for n in (12, 24) if run.quick else (25, 50, 100, 200, 400):
        data = families.hidden(n, 0)
        problem, path = formats.build(data), saved(data, run.folder)
        building, matrix = best_of(1, lambda p=problem: peers.observability_matrix(p))
        flint, rank = best_of(2, matrix.rank)
        del matrix
        solver, found = best_of(3, lambda p=problem: decide(p, Request(("observable",))))
        whole = command("certify", path, "--claims", "observable")
        _require(rank == found.claims[0].values.dimension == n - n // 4)
        run.record("FLINT's rank", n, flint)
        run.record("exactobs, solver", n, solver)
        run.record("exactobs, whole command", n, whole.seconds)
    peer = f"FLINT's rank: {flint:.3g} s, after {building:.3g} s to build the matrix"
    yield f"`observable`, {n} states, solver", f"{solver:.3g} s", f"{peer}; {flint / solver:.1f}x"
    yield "the same, whole command", str(whole), f"{flint / whole.seconds:.1f}x"
    for seed in (0, 1):
        path = saved(families.hidden(n, seed), run.folder)
        cost = command("certify", path, "-o", certificate, repeats=2)
        _require(_claim(certificate, "detectable")["values"]["dimension"] == n - 2 * seed)
        yield f"full report, {n} states, seed {seed}", str(cost), f"{flint / cost.seconds:.1f}x"


def small(run: Run) -> Iterator[Row]:
    peers.sympy_observable(formats.build(families.hidden(8, 0)))  # keeps the import off the clock
    for n in (8,) if run.quick else (10, 14, 16, 18):
        data = families.hidden(n, 0)
        peer, verdict = best_of(1, lambda d=data: peers.sympy_observable(formats.build(d)))
        ours, claim = best_of(20, lambda d=data: xo.observable(d["A"], d["C"]))
        _require(verdict is False and claim.dimension == n - n // 4)
        run.record("sympy", n, peer)
    versus = f"sympy: {peer:.3g} s; {peer / ours:.0f}x"
    yield f"`observable`, {n} states, read and checked in process", f"{1000 * ours:.2g} ms", versus


def large(run: Run) -> Iterator[Row]:
    n, certificate = 40 if run.quick else 1000, run.folder / "out.json"
    path = saved(families.hidden(n, 0), run.folder)
    cost = command("certify", path, "--claims", "observable", "-o", certificate, repeats=1)
    _require(_claim(certificate, "observable")["values"]["dimension"] == n - n // 4)
    run.record("exactobs, whole command", n, cost.seconds)
    ratio = certificate.stat().st_size / path.stat().st_size
    yield (
        f"`observable`, {n:,} states",
        str(cost),
        f"the certificate is {ratio:.2f} times the input",
    )


def start_up(run: Run) -> Iterator[Row]:
    repeats = 1 if run.quick else 7
    ours = command("certify", "ring", repeats=repeats).seconds
    peer = python("-c", "import sympy, networkx", repeats=repeats).seconds
    yield "`certify ring`", f"{ours:.2f} s", f"`import sympy, networkx`: {peer:.2f} s"


def searches(run: Run) -> Iterator[Row]:
    certificate, kind = run.folder / "out.json", "functional-leader-set"
    for sets, seeds in ((9, [0]),) if run.quick else ((20, range(1, 11)), (27, [0]), (40, [1])):
        costs, orders = [], []
        for seed in seeds:
            path = saved(families.cover(sets, seed), run.folder)
            costs.append(command("certify", path, "--claims", kind, "-o", certificate, repeats=1))
            values = _claim(certificate, kind)["values"]
            orders.append(
                str(values["order"]) + f" (>= {values['bound']})" * (not values["optimal"])
            )
        label = f"seed {seeds[0]}" if len(seeds) == 1 else f"slowest of {len(seeds)} seeds"
        proved = "order " + ", ".join(orders) + "; optimal" * all(map(str.isdigit, orders))
        yield f"`{kind}`, cover {sets}, {label}", str(max(costs)), proved


def feasibility(run: Run) -> Iterator[Row]:
    for nodes in (30,) if run.quick else (100, 1000, 10_000):
        path, certificate = saved(families.crowd(nodes, 1), run.folder), run.folder / "out.json"
        cost = command("certify", path, "--claims", "feasible-leader-set", "-o", certificate)
        claim = _claim(certificate, "feasible-leader-set")
        _require(claim["holds"] and len(claim["evidence"]["rows"]) == nodes * 2 // 3)
        run.record("feasible-leader-set", nodes, cost.seconds)
        yield f"`feasible-leader-set`, {nodes:,} sensing nodes", str(cost), ""


def designs(run: Run) -> Iterator[Row]:
    before = None
    for nodes in (5, 50) if run.quick else (100, 1000, 10_000):
        path = saved(families.network(nodes, 1), run.folder)
        cost = command(
            "design", path, "-o", run.folder / "design.json", repeats=1 if run.quick else 2
        )
        run.record("design", nodes, cost.seconds)
        growth = before and (
            f"{cost.seconds / before.seconds:.1f} times the time,"
            f" {cost.megabytes / before.megabytes:.1f} times the memory"
        )
        yield f"`design`, network of {nodes:,} nodes", str(cost), growth or ""
        before = cost


def luenberger(run: Run) -> Iterator[Row]:
    n, output, costs, digits = 20 if run.quick else 100, run.folder / "design.json", [], 0
    for seed in (1,) if run.quick else (1, 2, 3):
        path = saved(families.dense(n, n // 10, seed), run.folder)
        costs.append(command("design", path, "-o", output, repeats=1))
        gains = (
            x for row in json.loads(output.read_text())["observer"]["1"]["G"]["1"] for x in row
        )
        digits = max(
            digits, *(len(Decimal(decimal_text(x)).normalize().as_tuple().digits) for x in gains)
        )
    work = f"Luenberger observer, {n} dense states, {n // 10} outputs, slowest of {len(costs)}"
    yield work, str(max(costs)), f"gains of at most {digits} significant digits"


TARGETS = (observability, small, large, start_up, searches, feasibility, designs, luenberger)
