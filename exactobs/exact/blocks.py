"""The order of the states that makes a matrix block triangular."""

from __future__ import annotations

from collections.abc import Iterable

Links = list[list[int]]


def diagonal_blocks(reads: Links) -> list[list[int]]:
    """The smallest blocks in which no state reads one of a later block.

    They are the strong components, by Kosaraju's two searches. Importing a graph library would
    take longer than most problems do.
    """
    read_by: Links = [[] for _ in reads]
    for i, columns in enumerate(reads):
        for j in columns:
            read_by[j].append(i)
    finished = [i for tree in _search(read_by, range(len(reads))) for i in tree]
    return [sorted(tree) for tree in _search(reads, reversed(finished))]


def _search(links: Links, roots: Iterable[int]) -> list[list[int]]:
    """Depth first from each new root in turn: what it reaches, in the order of finishing."""
    seen, trees = set[int](), []
    for root in roots:
        if root in seen:
            continue
        seen.add(root)
        tree, path = [], [(root, iter(links[root]))]
        while path:
            step = next((j for j in path[-1][1] if j not in seen), None)
            if step is None:
                tree.append(path.pop()[0])
            else:
                seen.add(step)
                path.append((step, iter(links[step])))
        trees.append(tree)
    return trees
