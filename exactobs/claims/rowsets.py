"""The polynomial test of feasibility, on sets of rows of C held as bit masks.

A set is *valid* if it is not empty and satisfies (9) and (10), and *feasible* if it contains a
valid one. A *core* meets every valid set; each failed test yields one, and all are remembered.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property

from ..exact import Matrix, Space, kernel, vstack
from ..model import Json, Problem
from .evidence import Detection, Escape, Pair, space_evidence


def mask(positions: Iterable[int]) -> int:
    return sum(1 << i for i in set(positions))


def members(bits: int) -> list[int]:
    found = []
    while bits:
        found.append((bits & -bits).bit_length() - 1)
        bits &= bits - 1
    return found


@dataclass(frozen=True)
class Core:
    """`tight` says that no row of it can be spared, as far as is cheaply known."""

    rows: int
    evidence: Json
    tight: bool = False


class RowSets:
    def __init__(self, problem: Problem) -> None:
        self.problem, self.everything = problem, (1 << problem.C.nrows) - 1
        self.by_node: dict[str, int] = dict.fromkeys(problem.sensors, 0)
        for i, (node, _) in enumerate(problem.rows):
            self.by_node[node] |= 1 << i
        self.cores: list[Core] = []
        self._valid: dict[int, int] = {}
        self._detections: dict[Matrix, Detection] = {}
        self._proofs: dict[int, Json] = {}
        # Everything below happens on the kernel of L, where the rows of L count for nothing.
        L, A = problem.functions, problem.A
        self._base = N = kernel(L)
        self._C, self._CA, self._LA = problem.C @ N, problem.C @ (A @ N), L @ (A @ N)

    def nodes_of(self, rows: int) -> list[str]:
        return list(dict.fromkeys(self.problem.rows[i][0] for i in members(rows)))

    def rows_of(self, nodes: Iterable[str]) -> int:
        return sum(self.by_node[node] for node in set(nodes))

    def numbered(self, rows: int) -> dict[str, list[int]]:
        named: dict[str, list[int]] = {}
        for node, k in (self.problem.rows[i] for i in members(rows)):
            named.setdefault(node, []).append(k + 1)
        return named

    def order(self, rows: int) -> int:
        return self.problem.n - self._base.ncols + self._C.rows(members(rows)).rank()

    def test(self, rows: int) -> int | Core:
        """The largest valid subset of the rows, or a core that they miss."""
        known = next((core for core in self.cores if not core.rows & rows), None)
        if known is not None:
            return known
        if rows not in self._valid:
            outcome = next(self._analyse(rows))
            if isinstance(outcome, Core):
                self.cores.append(outcome)
                return outcome
            self._valid[rows] = outcome
        return self._valid[rows]

    def survivors(self, rows: int) -> int:
        """The largest valid subset, or 0."""
        outcome = self.test(rows)
        return outcome if isinstance(outcome, int) else 0

    def core_missing(self, rows: int) -> Core:
        outcome = self.test(rows)
        assert isinstance(outcome, Core)
        return outcome

    @cached_property
    def first_cores(self) -> list[Core]:
        """Every reason why no rows at all will not do: one analysis yields many small cores."""
        found = {core.rows: core for core in self._analyse(0) if isinstance(core, Core)}
        self.cores[:0] = found.values()
        return list(found.values())

    def _analyse(self, alive: int) -> Iterator[int | Core]:
        """Delete each row whose image under A leaves the span, until (9) holds or cannot."""
        deletions: list[Matrix] = []
        while True:
            listed = members(alive)
            N = kernel(self._C.rows(listed))
            if refuting := (self._LA @ N).T.nonzero_rows():
                for j in refuting:
                    yield self._core(deletions, vector=self._base @ N.columns([j]))
                return
            before = alive
            for j, moved in enumerate((self._CA.rows(listed) @ N).T.nonzero_columns()):
                if gone := mask(listed[i] for i in moved) & alive:
                    deletions.append((self._base @ N.columns([j])).primitive())
                    alive &= ~gone
            if alive == before:
                break
        detection = self._detection(alive)
        if not detection.holds:
            for escape in detection.escapes():
                simple = (escape.factor, 1) in detection.pair.hidden.factors
                yield self._core(deletions, escape=escape, tight=simple and not deletions)
        else:
            yield alive or self._core(deletions)

    def _detection(self, rows: int) -> Detection:
        problem = self.problem
        C = problem.C.rows(members(rows)).echelon()[0]
        if C not in self._detections:
            if len(self._detections) > 64:
                self._detections.clear()
            self._detections[C] = Detection(Pair(problem.A, C, problem.discrete), problem.L)
        return self._detections[C]

    def _core(
        self,
        deletions: list[Matrix],
        vector: Matrix | None = None,
        escape: Escape | None = None,
        tight: bool = False,
    ) -> Core:
        """Replay an argument on all the rows. The core is those that would spoil it."""
        A, C = self.problem.A, self.problem.C
        alive, spoilers, steps = self.everything, 0, []
        for v in deletions:
            spoilers |= mask((C @ v).nonzero_rows()) & alive
            gone = mask((C @ (A @ v)).nonzero_rows()) & alive & ~spoilers
            alive &= ~spoilers & ~gone
            steps.append({"vector": v.flat_text(), "rows": members(gone)})
        evidence: Json = {"deletions": steps}
        if vector is not None:
            alive &= mask((C @ vector).nonzero_rows())
            evidence["vector"] = vector.primitive().flat_text()
        if escape is not None:
            alive &= mask((C @ escape.path(A)).nonzero_rows())
            evidence["escape"] = escape.evidence(self.problem.discrete)
        return Core(spoilers | alive, {"rows": members(spoilers | alive), **evidence}, tight)

    def proof(self, rows: int) -> Json:
        """Evidence that a valid set is valid."""
        if rows not in self._proofs:
            problem, C = self.problem, self.problem.C.rows(members(rows))
            span = Space.of(vstack([problem.functions, C]))
            pair = Pair(span.induced(problem.A), C.columns(span.pivots), problem.discrete)
            self._proofs[rows] = {
                "rows": members(rows),
                "span": space_evidence(span),
                "observed": pair.evidence,
                "stable": pair.hidden.stability,
            }
        return self._proofs[rows]

    def greedy(self, allowed: int) -> int:
        """A small valid set among feasible rows: meet one core after another, then trim."""
        chosen = 0
        while isinstance(outcome := self.test(chosen), Core):
            missed = [core.rows for core in self.cores if not core.rows & chosen]
            rows = members(outcome.rows & allowed)
            chosen |= 1 << max(rows, key=lambda i: sum(core >> i & 1 for core in missed))
        return self.trimmed(outcome)

    def trimmed(self, rows: int) -> int:
        """A valid subset from which no row can be dropped."""
        for i in reversed(members(rows)):
            if rows >> i & 1:
                rows = self.survivors(rows & ~(1 << i)) or rows
        return rows

    def minimal_nodes(self, nodes: list[str]) -> list[str]:
        """A minimal leader set within a feasible one."""
        for spared in reversed(nodes):
            rest = [node for node in nodes if node != spared]
            if rest and self.survivors(self.rows_of(rest)):
                nodes = rest
        return nodes

    def minimality(self, nodes: list[str]) -> list[Core]:
        """For each node of a minimal leader set, a core that the others miss."""
        rows = self.rows_of(nodes)
        return [self.core_missing(rows & ~self.by_node[i]) for i in nodes if len(nodes) > 1]
