"""Designs for networks: the paper's Theorem 1, and one that serves every solvable problem."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cache

from ..claims import Request
from ..claims.decomposition import reduce
from ..claims.evidence import Detection, Pair
from ..claims.network import Network
from ..exact import Matrix, closure, factorize, krylov_rank, vstack
from ..model import NodeObserver, Problem, Row
from .plan import Certify, DesignOptions, FixedModes, Leader, NotApplicable, Plan, required
from .poles import styles
from .scheme import Scheme, Source, following, measured


@dataclass(frozen=True)
class _Predictor:
    """A component that only predicts the invariant rows Z, which come in over the edge `entry`."""

    Z: Matrix
    entry: tuple[str, str]


def paper(problem: Problem, options: DesignOptions, certify: Certify) -> Plan:
    network = Network(problem)
    if len(network.components) > 1:
        first, last = network.components[0][0], network.components[-1][0]
        raise NotApplicable(
            f"the graph is not strongly connected (node {last} has no path to node {first})"
        )
    if any(problem.functions != L for L in problem.wants.values()):
        raise NotApplicable("the nodes want different functions")
    kind = (
        "row-set" if options.rows else "leader-set" if options.leaders else "functional-leader-set"
    )
    found = certify(problem, Request((kind,), options.leaders, options.rows, options.time_limit))
    chosen = options.rows or options.leaders
    claim = required(found, "the choice is not feasible" if chosen else "no leader set is feasible")
    sources = [Source(i, [(i, k - 1) for k in ks], {}) for i, ks in claim.values.rows.items()]
    rows = measured(problem, [row for source in sources for row in source.rows])
    scheme = Scheme(problem, reduce(problem.A, problem.functions, rows).Sigma, sources)
    reason = "the graph is strongly connected and has a feasible leader set (Theorem 1)"
    if not options.rows and not claim.values.optimal:
        reason += f"; the search stopped with the bound {claim.values.bound} on the order"
    return _assemble(Plan(problem, "paper", reason), network, [scheme], options)


def general(problem: Problem, options: DesignOptions, certify: Certify) -> Plan:
    """Work upstream: a component asks those before it for what it cannot detect by itself."""
    found = certify(problem, Request(("solvable",)))
    required(found, "no observer exists")
    network = Network(problem)
    planner = _Planner(network, options.moves_all)
    parts = [planner.part(k) for k in reversed(range(len(network.components)))]
    reason = "every node can detect its functions from the sensors that reach it"
    return _assemble(Plan(problem, "general", reason), network, parts[::-1], options)


class _Planner:
    def __init__(self, network: Network, moves_all: bool) -> None:
        self.network, self.problem, self.moves_all = network, network.problem, moves_all
        self.requests: dict[int, list[Matrix]] = defaultdict(list)
        self.span = cache(lambda *rows: closure(vstack(rows), self.problem.A).basis)
        self.open_loop = cache(lambda need: Scheme(self.problem, need, []))

    def part(self, k: int) -> Scheme | _Predictor:
        network, problem = self.network, self.problem
        wanted = [problem.wanted_by(node) for node in network.components[k]]
        need = self.span(*dict.fromkeys(wanted + self.requests.pop(k, [])))

        def enough(found: Detection) -> bool:
            if self.moves_all:
                return found.wanted.dim == network.detection(network.heard[k], need).wanted.dim
            return found.holds

        if enough(network.detection(0, need)):
            return self.open_loop(need)
        for entry in network.entries[k]:
            if enough(network.detection(network.heard[network.home[entry[0]]], need)):
                self.requests[network.home[entry[0]]].append(need)
                return _Predictor(need, entry)
        rows = self._rows(k, need, enough)
        return Scheme(problem, self.span(need, measured(problem, rows)), self._sources(k, rows))

    def _rows(self, k: int, need: Matrix, enough: Callable[[Detection], bool]) -> list[Row]:
        """Few rows that will do: the component's own first, and those that cost least order."""
        network, problem = self.network, self.problem
        order = cache(lambda c: krylov_rank(vstack([need, c]), problem.A))
        sensing = network.sensors(network.heard[k])
        rows = [(node, i) for node in sensing for i in range(problem.sensors[node].nrows)]
        rows.sort(key=lambda row: (network.home[row[0]] != k, order(measured(problem, [row]))))

        def detection(chosen: list[Row]) -> Detection:
            return Detection(Pair(problem.A, measured(problem, chosen), problem.discrete), need)

        chosen: list[Row] = []
        found = detection(chosen)
        for row in rows:
            if not found.pair.observed.holds(measured(problem, [row])):
                chosen.append(row)
                if enough(found := detection(chosen)):
                    break
        for spared in chosen[::-1]:
            if enough(detection(rest := [row for row in chosen if row != spared])):
                chosen = rest
        # A leader's other rows cost no order if they are tracked anyway, and they ease its gain.
        tracked = closure(vstack([need, measured(problem, chosen)]), problem.A)
        local = {node for node, _ in chosen if network.home[node] == k}
        free = (row for row in rows if row[0] in local and tracked.holds(measured(problem, [row])))
        return sorted({*chosen, *free}, key=lambda row: (sensing.index(row[0]), row[1]))

    def _sources(self, k: int, rows: list[Row]) -> list[Source]:
        """A row from upstream is estimated there, and enters as if it were measured here."""
        network, used, via = self.network, defaultdict(list), {}
        for row in rows:
            node = row[0]
            if network.home[node] != k:
                bit = 1 << network.sensing.index(node)
                edges = (e for e in network.entries[k] if network.heard[network.home[e[0]]] & bit)
                via[row], node = next(edges)
                self.requests[network.home[via[row]]].append(measured(self.problem, [row]))
            used[node].append(row)
        return [Source(node, own, via) for node, own in used.items()]


def _assemble(
    plan: Plan, network: Network, parts: list[Scheme | _Predictor], options: DesignOptions
) -> Plan:
    problem, observer = plan.problem, dict[str, NodeObserver]()
    schemes = [part for part in parts if isinstance(part, Scheme)]
    sizes = [len(block) for scheme in schemes for block in scheme.blocks]
    fixed = dict(pair for A_U in dict.fromkeys(s.A_U for s in schemes) for pair in factorize(A_U))
    if fixed and (given := len(options.poles or ())) > max(sum(sizes), 1):
        raise FixedModes(list(fixed.items()), "seen by no leader", given, sum(sizes))
    chosen = iter(styles(options, sizes, problem.discrete))
    over, times = cache(lambda M, N: M.over(N)), cache(lambda M, N: M @ N)
    follow = cache(lambda Z: following((Z @ problem.A).over(Z), problem.discrete))
    leaders: list[Leader] = []
    predictors: list[str] = []
    for nodes, part in zip(network.components, parts):
        if isinstance(part, Scheme):
            leaders += part.build(network, nodes, chosen, observer)
            continue
        (source, root), (own, heard, _) = part.entry, follow(part.Z)
        for i, parent in {root: source, **network.tree(root)}.items():
            F = {parent: times(heard, over(part.Z, observer[parent].Z))}
            H = over(problem.wanted_by(i), part.Z)
            observer[i] = NodeObserver(F if problem.discrete else {i: own, **F}, {}, H, {}, part.Z)
        predictors += nodes
    return replace(
        plan,
        problem=replace(problem, observer={node: observer[node] for node in problem.sensors}),
        leaders=tuple(leaders),
        fixed=list(fixed.items()),
        predictors=tuple(predictors),
    )
