"""The states of an observer, sorted so that stable blocks of F can be treated one by one."""

from __future__ import annotations

from functools import cache

from ..exact import Matrix
from ..exact.modules import nilpotency_index
from ..model.evidence import Nilpotent
from ..model.kinds.observers import StableBlock
from .evidence import Map
from .joint import Joint


class Levels:
    """Level 0 takes the unstable blocks of F and all that they read; the others get one each."""

    def __init__(self, joint: Joint, all_lowest: bool = False) -> None:
        self.joint = joint
        self.level = [0] * len(joint.owner)
        self._stable: list[tuple[list[int], StableBlock]] = []  # readers before what they read
        if not all_lowest:
            self._raise_stable_blocks()
        self.lowest = [state for state, level in enumerate(self.level) if not level]

    def _raise_stable_blocks(self) -> None:
        joint = self.joint
        analyse = cache(lambda text: _stable_block(Matrix.of(text), joint.problem.discrete))
        read_by_lowest: set[int] = set()
        for level, states in reversed(list(enumerate(joint.blocks, 1))):
            block = analyse(joint.block(states)) if read_by_lowest.isdisjoint(states) else None
            if block is None:
                read_by_lowest.update(joint.sources(states))
                continue
            self._stable.append((states, block))
            for state in states:
                self.level[state] = level

    def steps(self) -> int | None:
        """When every power of F is zero: the longest chain of blocks, each counting its index."""
        if self.lowest:
            return None
        zero_from = [0] * len(self.level)
        for states, block in reversed(self._stable):
            if not isinstance(block.stable, Nilpotent):
                return None
            start = max((zero_from[source] for source in self.joint.sources(states)), default=0)
            for state in states:
                zero_from[state] = start + block.stable.nilpotent
        return max(zero_from, default=0)

    def by_node(self) -> list[list[int]]:
        return [self.level[own.start : own.stop] for own in self.joint.states.values()]

    def distinct_blocks(self) -> list[StableBlock]:
        distinct = {block.matrix: block for _, block in self._stable}
        return list(reversed(distinct.values()))


def _stable_block(K: Matrix, discrete: bool) -> StableBlock | None:
    if discrete and (index := nilpotency_index(K)):
        return StableBlock(K, Nilpotent(index))
    block = Map(K, discrete)
    return StableBlock(K, block.stability) if block.stable else None
