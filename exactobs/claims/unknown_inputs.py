"""Whether some observer ignores w. docs/certificates-observers.md has the theory."""

from __future__ import annotations

from collections.abc import Mapping
from functools import cache, cached_property

from ..exact import Matrix, Space, hstack, kernel, vstack
from ..model import NOTHING, AnyClaim, Problem
from ..model.hearing import Hearing, lags_of
from ..model.kinds.unknown_inputs import (
    UNKNOWN_INPUT_OBSERVER,
    AllServed,
    Obstacle,
    Served,
    Unannounced,
    Undisturbed,
    UnstableZero,
)
from .evidence import Detection, Pair
from .task import Solvers, Task

_MOST_FILTERS = 200
"""A node whose sensors need more states of filters than this is left undecided."""


def split(M: Matrix, first: Matrix, second: Matrix) -> tuple[Matrix, Matrix]:
    """X and Y with M = X first + Y second. Over Q they lean on `first` as far as they can."""
    both, k = M.over(vstack([first, second])), first.nrows
    return both.columns(range(k)), both.columns(range(k, both.ncols))


class Quotient:
    """The rows T x as a plant of their own: T A = F T + G C, with the outputs R T = M C."""

    def __init__(self, heard: Hearing, T: Matrix) -> None:
        self.T = T
        self.F, self.G = split(T @ heard.A, T, heard.C)
        relations = kernel(vstack([T, heard.C]).T).T
        useful = relations.rows(relations.columns(range(T.nrows)).T.reduced()[1])
        self.R = useful.columns(range(T.nrows))
        self.M = -useful.columns(range(T.nrows, useful.ncols))
        self.pair = Pair(self.F, self.R, heard.problem.discrete)


class Analysis:
    """Of one plant and the functions L of its state. Either `inputs` or `T` is None."""

    def __init__(self, heard: Hearing, L: Matrix) -> None:
        self.heard, self.L = heard, heard.of_state(L)
        self.inputs: Matrix | None = None
        self.T: Matrix | None = None
        self._follow_the_inputs()

    def _follow_the_inputs(self) -> None:
        """S grows to the least conditioned invariant subspace that holds the columns of Bw.

        It has the states that w reaches from rest while the earlier outputs are zero. Each column
        of `causes` lists the values of w that lead to a column of `silent`, where y is zero too.
        """
        heard, m = self.heard, self.heard.Bw.ncols
        silent, causes, size = Matrix.zeros(heard.n, 0), Matrix.zeros(0, 0), -1
        while True:
            S = hstack([heard.A @ silent, heard.Bw])
            space = Space.of(S.T)
            if space.dim == size:
                self.T = space.kernel.T
                return
            earlier = hstack([causes, Matrix.zeros(causes.nrows, m)])
            causes = vstack([earlier, Matrix.units(range(silent.ncols, S.ncols), S.ncols)])
            basis = Matrix.units(S.reduced()[1], S.ncols).T
            unseen = basis @ kernel(heard.C @ S @ basis)
            silent, causes, size = S @ unseen, causes @ unseen, space.dim
            if (column := (self.L @ silent).T.first_nonzero_row()) is not None:
                w = causes.columns([column]).primitive()
                self.inputs = vstack(w.rows(range(k, k + m)).T for k in range(0, w.nrows, m))
                return

    @cached_property
    def quotient(self) -> Quotient:
        assert self.T is not None
        return Quotient(self.heard, self.T)

    @cached_property
    def rows(self) -> Undisturbed:
        part = self.quotient
        H, J = split(self.L, part.T, self.heard.C)
        return Undisturbed(dict(self.heard.lags), part.T, part.F, part.G, H, J)

    @cached_property
    def detection(self) -> Detection:
        return Detection(self.quotient.pair, self.rows.H)

    @property
    def holds(self) -> bool:
        return self.T is not None and self.detection.holds

    def served(self, nodes: list[str]) -> Served:
        part = self.quotient
        return Served(nodes, self.rows, part.R, part.M, self.detection.evidence())

    def zero(self) -> UnstableZero:
        """For a plant that meets the rank condition, and yet has no observer."""
        heard = self.heard
        K = _silencing(heard.A, heard.Bw, heard.C)
        pair = Pair(heard.A + heard.Bw @ K, heard.C, heard.problem.discrete)
        return UnstableZero(self.rows, K, Detection(pair, self.L).escape())


def _silencing(A: Matrix, Bw: Matrix, C: Matrix) -> Matrix:
    """A feedback w = K x that keeps y at zero from every state from which some w does."""
    seen = Space.of(C)
    while True:
        beyond_w = kernel((seen.basis @ Bw).T).T @ seen.basis
        if (more := Space.of(vstack([seen.basis, beyond_w @ A]))).dim == seen.dim:
            break
        seen = more
    on_kernel = -(seen.basis @ A @ seen.kernel).T.over((seen.basis @ Bw).T).T
    return on_kernel @ Matrix.units(seen.free, A.nrows)


class Nodes:
    """Nodes that want the same, and use the same sensors at the same lags, share an analysis."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self._analysis = cache(lambda lags, L: Analysis(Hearing(problem, dict(lags)), L))

    def analysis(self, node: str, lags: Mapping[str, int]) -> Analysis:
        return self._analysis(tuple(lags.items()), self.problem.wanted_by(node))

    def deciding(self, node: str) -> Analysis | None:
        """One that holds, with sensors as near as will do, or else one that refutes the node."""
        lags = lags_of(self.problem, node)
        for radius in sorted({0, *lags.values()}):
            near = {name: lag for name, lag in lags.items() if lag <= radius}
            if Hearing(self.problem, near).n > self.problem.n + _MOST_FILTERS:
                return None
            if (found := self.analysis(node, near)).holds:
                break
            if not radius and not (at_once := self.analysis(node, dict.fromkeys(lags, 0))).holds:
                return at_once
        return found


def unknown_input_observer(task: Task) -> AnyClaim:
    nodes, is_complete = Nodes(task.problem), True
    groups: dict[Analysis, list[str]] = {}
    for node in task.problem.sensors:
        found = nodes.deciding(node)
        if found is None:
            is_complete = False
        elif found.holds:
            groups.setdefault(found, []).append(node)
        elif found.inputs is not None:
            evidence = Unannounced(found.inputs)
            return UNKNOWN_INPUT_OBSERVER.claim(False, Obstacle("rank", node), evidence)
        else:
            return UNKNOWN_INPUT_OBSERVER.claim(False, Obstacle("zero", node), found.zero())
    if not is_complete:
        return UNKNOWN_INPUT_OBSERVER.undecided()
    served = [found.served(names) for found, names in groups.items()]
    return UNKNOWN_INPUT_OBSERVER.claim(True, NOTHING, AllServed(served))


SOLVERS: Solvers = {UNKNOWN_INPUT_OBSERVER: unknown_input_observer}
