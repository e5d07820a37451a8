"""The polynomial test of feasibility, on sets of rows of C held as bit masks.

A set is *valid* if it is not empty and satisfies (9) and (10), and *feasible* if it contains a
valid one. A *core* meets every valid set; each failed test yields one, and all are remembered.

A mask has bit i set if row i is in the set. So `a & b` is the intersection, `a | b` the union,
`a & ~b` the difference, and 0 the empty set.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property

from ..exact import Matrix, Space, kernel, vstack
from ..model import Problem
from ..model.evidence import Escape
from ..model.rowsets import Core, Deletion, ValidRows
from .evidence import Detection, Pair, escape_path

_MOST_REMEMBERED_DETECTIONS = 64


def mask(positions: Iterable[int]) -> int:
    return sum(1 << i for i in set(positions))


def has_row(bits: int, i: int) -> bool:
    return bits >> i & 1 == 1


def members(bits: int) -> list[int]:
    """The positions in a mask, in increasing order."""
    found = []
    while bits:
        lowest = bits & -bits
        found.append(lowest.bit_length() - 1)
        bits ^= lowest
    return found


@dataclass(frozen=True)
class KnownCore:
    """A core as a mask, with its evidence. `tight` says that it is not worth trying to shrink."""

    rows: int
    evidence: Core
    tight: bool = False


class RowSets:
    def __init__(self, problem: Problem) -> None:
        self.problem, self.everything = problem, (1 << problem.C.nrows) - 1
        self.by_node: dict[str, int] = dict.fromkeys(problem.sensors, 0)
        for i, (node, _) in enumerate(problem.rows):
            self.by_node[node] |= 1 << i
        self.cores: list[KnownCore] = []
        self._valid: dict[int, int] = {}
        self._detections: dict[Matrix, Detection] = {}
        self._proofs: dict[int, ValidRows] = {}
        # Everything below happens on the kernel of L, where the rows of L count for nothing.
        L, A = problem.functions, problem.A
        self._kernel_of_L = N = kernel(L)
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
        """The rank of L together with these rows."""
        rank_of_L = self.problem.n - self._kernel_of_L.ncols
        return rank_of_L + self._C.rows(members(rows)).rank()

    def test(self, rows: int) -> int | KnownCore:
        """The largest valid subset of the rows, or a core that they miss."""
        known = next((core for core in self.cores if not core.rows & rows), None)
        if known is not None:
            return known
        if rows not in self._valid:
            outcome = next(self._analyse(rows))
            if isinstance(outcome, KnownCore):
                self.cores.append(outcome)
                return outcome
            self._valid[rows] = outcome
        return self._valid[rows]

    def survivors(self, rows: int) -> int:
        """The largest valid subset, or 0."""
        outcome = self.test(rows)
        return outcome if isinstance(outcome, int) else 0

    def core_missing(self, rows: int) -> KnownCore:
        outcome = self.test(rows)
        assert isinstance(outcome, KnownCore)
        return outcome

    @cached_property
    def first_cores(self) -> list[KnownCore]:
        """Every reason why no rows at all will not do: one analysis yields many small cores."""
        found = {core.rows: core for core in self._analyse(0) if isinstance(core, KnownCore)}
        self.cores[:0] = found.values()
        return list(found.values())

    def _analyse(self, alive: int) -> Iterator[int | KnownCore]:
        """Delete each row whose image under A leaves the span, until (9) holds or cannot."""
        deletions: list[Matrix] = []
        while True:
            listed = members(alive)
            N = kernel(self._C.rows(listed))  # the states that L and the rows annihilate
            if refuting := (self._LA @ N).T.nonzero_rows():
                for j in refuting:
                    yield self._core(deletions, vector=self._kernel_of_L @ N.columns([j]))
                return
            before = alive
            for j, moved in enumerate((self._CA.rows(listed) @ N).T.nonzero_columns()):
                if gone := mask(listed[i] for i in moved) & alive:
                    deletions.append((self._kernel_of_L @ N.columns([j])).primitive())
                    alive &= ~gone
            if alive == before:
                break
        detection = self._detection(alive)
        if not detection.holds:
            for escape in detection.escapes():
                simple = (escape.factor.polynomial, 1) in detection.pair.hidden.factors
                yield self._core(deletions, escape=escape, tight=simple and not deletions)
        else:
            yield alive or self._core(deletions)

    def _detection(self, rows: int) -> Detection:
        problem = self.problem
        C = problem.C.rows(members(rows)).echelon()[0]
        if C not in self._detections:
            if len(self._detections) > _MOST_REMEMBERED_DETECTIONS:
                self._detections.clear()
            self._detections[C] = Detection(Pair(problem.A, C, problem.discrete), problem.L)
        return self._detections[C]

    def _core(
        self,
        deletions: list[Matrix],
        vector: Matrix | None = None,
        escape: Escape | None = None,
        tight: bool = False,
    ) -> KnownCore:
        """Replay an argument on all the rows. The core is those that would spoil it."""
        A, C = self.problem.A, self.problem.C
        alive, spoilers, steps = self.everything, 0, []
        for v in deletions:
            spoilers |= mask((C @ v).nonzero_rows()) & alive
            gone = mask((C @ (A @ v)).nonzero_rows()) & alive & ~spoilers
            alive &= ~spoilers & ~gone
            steps.append(Deletion(v, members(gone)))
        if vector is not None:
            vector = vector.primitive()
            alive &= mask((C @ vector).nonzero_rows())
        if escape is not None:
            alive &= mask((C @ escape_path(escape, A)).nonzero_rows())
        rows = spoilers | alive
        return KnownCore(rows, Core(members(rows), steps, vector, escape), tight)

    def proof(self, rows: int) -> ValidRows:
        """Evidence that a valid set is valid."""
        if rows not in self._proofs:
            problem, C = self.problem, self.problem.C.rows(members(rows))
            span = Space.of(vstack([problem.functions, C]))
            pair = Pair(span.induced(problem.A), C.columns(span.pivots), problem.discrete)
            self._proofs[rows] = ValidRows(
                members(rows), span, pair.evidence, pair.hidden.stability
            )
        return self._proofs[rows]

    def greedy(self, allowed: int) -> int:
        """A small valid set among feasible rows: meet one core after another, then trim."""
        chosen = 0
        while isinstance(outcome := self.test(chosen), KnownCore):
            missed = [core.rows for core in self.cores if not core.rows & chosen]
            choices = members(outcome.rows & allowed)
            cores_met = {i: sum(has_row(core, i) for core in missed) for i in choices}
            chosen |= 1 << max(choices, key=cores_met.__getitem__)
        return self.trimmed(outcome)

    def trimmed(self, rows: int) -> int:
        """A valid subset from which no row can be dropped."""
        for i in reversed(members(rows)):
            if has_row(rows, i):
                rows = self.survivors(rows & ~(1 << i)) or rows
        return rows

    def minimal_nodes(self, nodes: list[str]) -> list[str]:
        """A minimal leader set within a feasible one."""
        for spared in reversed(nodes):
            rest = [node for node in nodes if node != spared]
            if rest and self.survivors(self.rows_of(rest)):
                nodes = rest
        return nodes

    def minimality(self, nodes: list[str]) -> list[KnownCore]:
        """For each node of a minimal leader set, a core that the others miss."""
        rows = self.rows_of(nodes)
        return [self.core_missing(rows & ~self.by_node[i]) for i in nodes if len(nodes) > 1]
