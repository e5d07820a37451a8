"""Refutes a large observer by following single unstable modes through it, modulo a prime.

Exactly, what the states track gets longer with each link that it passes.
"""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from functools import cache

from ..exact import Matrix, Poly, kernel
from ..exact.modules import restriction
from ..exact.residues import Residues, rank_modulo, residues, sylvester
from ..model import AnyClaim
from ..model.evidence import Escape
from ..model.kinds.observers import OBSERVER, Convergence, Intended, Leak, LeakEvidence
from .evidence import Map, escape_path, factor_evidence
from .joint import ByNode, Joint
from .levels import Levels
from .tracking import tracking_evidence

_PRIMES = (16777213, 16777199, 16777183)


def refute(joint: Joint) -> AnyClaim | None:
    """None if the observer follows its own Z, or if a node that may be affected shows no leak."""
    problem, observer = joint.problem, joint.observer
    Z = {i: Matrix.zeros(o.order, problem.n) if o.Z is None else o.Z for i, o in observer.items()}
    defects = {i: D for i in observer if (D := joint.defect(i, Z)) is not None}
    suspects = {i for i in observer if joint.estimate(i, Z) != joint.target(i)}
    if not defects and not suspects:
        return None
    levels = Levels(joint)
    astray = _astray(joint, defects)
    M, low = joint.with_plant(levels.lowest), levels.lowest
    spared = [state for state in low if state not in astray]
    rest = Map(Matrix.of(joint.block(spared), len(spared)), problem.discrete)
    suspects |= _reading(joint, astray) if rest.stable else observer.keys()
    own_modes = Map(Matrix.of(joint.block(low), len(low)), problem.discrete).unstable
    plant_modes = [f for f in Map(problem.A, problem.discrete).unstable if f not in own_modes]
    leaks, failing = [], set[str]()
    for f in (*own_modes, *plant_modes):
        for leak in _leaks(joint, low, M, f):
            if f in plant_modes or not failing.issuperset(leak.nodes):
                leaks.append(leak)
                failing.update(leak.nodes)
            if f in plant_modes and suspects <= failing:
                all_fail = len(failing) == len(observer)
                intended = None if all_fail else Intended(tracking_evidence(Z), rest.stability)
                evidence = LeakEvidence(levels.by_node(), levels.distinct_blocks(), leaks, intended)
                values = Convergence({i: i not in failing for i in observer}, decoupled=False)
                return OBSERVER.claim(False, values, evidence)
    return None


def _astray(joint: Joint, defects: ByNode) -> set[int]:
    """The states that depend on one which does not follow Z."""
    astray = {joint.states[i][a] for i, D in defects.items() for a in D.nonzero_rows()}
    for states in joint.blocks:
        if not astray.isdisjoint(states) or not astray.isdisjoint(joint.sources(states)):
            astray.update(states)
    return astray


def _reading(joint: Joint, states: set[int]) -> set[str]:
    """The nodes whose estimates read one of these states."""
    read = cache(lambda H: H.T.nonzero_rows())
    return {
        name
        for name, node in joint.observer.items()
        if any(joint.states[name][b] in states for b in read(node.H))
    }


def _leaks(joint: Joint, low: list[int], M: Matrix, f: Poly) -> Iterator[Leak]:
    """M moves the plant and the states `low`. One of its states with this mode stands for all."""
    N = kernel(f.at(M))
    mixture = Matrix.of([[k + 1] for k in range(N.ncols)]) if N.ncols > f.degree else None
    state = N.columns([0]) if mixture is None else N @ mixture
    escape = Escape(state.primitive(), factor_evidence(f, joint.problem.discrete), 1)
    path = escape_path(escape, M)
    for p in _PRIMES:
        with suppress(ZeroDivisionError):
            Z, nodes = _follow(joint, low, path, restriction(M, path), f, p)
            yield from [Leak(escape, p, tracking_evidence(Z), nodes)] if nodes else []
            return


def _follow(
    joint: Joint, low: list[int], path: Matrix, K: Matrix, f: Poly, p: int
) -> tuple[ByNode, list[str]]:
    """Z with Z K = F Z + G C X modulo p, and the nodes whose errors show the whole mode."""
    problem, observer, d = joint.problem, joint.observer, K.nrows
    X, reduced = path.rows(range(problem.n)), cache(lambda M: residues(M, p))
    for name, node in observer.items():  # the checker needs every matrix modulo p
        for M in (problem.A, problem.sensors[name], problem.wanted_by(name), node.H):
            reduced(M)
        for M in (*node.F.values(), *node.G.values(), *node.J.values()):
            reduced(M)
    on_mode = cache(lambda M: residues(M @ X, p))
    solver = cache(lambda text: sylvester(Matrix.of(text), K, f, p))
    terms = cache(lambda M: [[(b, x) for b, x in enumerate(row) if x] for row in reduced(M)])
    rows = dict(zip(low, residues(path, p)[problem.n :]))

    def added(start: list[int], M: Matrix, a: int, name: str) -> list[int]:
        """Plus row a of M Z_name, over the rows of Z that are known so far."""
        first = joint.states[name].start
        for b, x in terms(M)[a]:
            if row := rows.get(first + b):
                start = [total + x * y for total, y in zip(start, row)]
        return start

    def driven(state: int) -> list[int]:
        name, a = joint.owner[state], joint.local(state)
        total = drives[name][a]
        for j, F in observer[name].F.items():
            total = added(total, F, a, j)
        return [x % p for x in total]

    def error(name: str) -> Residues:
        targets = enumerate(on_mode(joint.target(name)))
        H = observer[name].H
        return [[x % p for x in added([-y for y in row], H, a, name)] for a, row in targets]

    drives = {name: on_mode(joint.drive(name)) for name in observer}
    for states in joint.blocks:
        if states[0] not in rows:
            rows.update(zip(states, solver(joint.block(states))(list(map(driven, states)))))
    Z = {name: Matrix.of([rows[state] for state in own], d) for name, own in joint.states.items()}
    return Z, [i for i in observer if (R := error(i)) and rank_modulo(R, K, p) == d]
