"""A plant, its sensors and their network."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ..exact import Matrix, number_text, vstack
from .entries import formulas
from .observer import Observer, as_text, observer_data
from .sampling import Sampling

if TYPE_CHECKING:
    from ..exact.symbols.conditions import Condition
    from .domain import Domain

Row = tuple[str, int]
"""A measurement: its node, and its row there counted from 0."""


@dataclass(frozen=True)
class Problem:
    """A validated problem; `formats` makes them.

    The plant is x+ = A x + B u + Bw w, y = C x + D u, with u known and w unknown.
    `sensors` has an entry for every node, in the user's order, with no rows where the node
    measures nothing. It is empty for a bare A. `single` says that the user gave `C`, which is the
    node "1". `edges` has no repeats and no loops, and is None when no network was given.
    `notes` tell the user how the input was read; like `expect` they enter no certificate.
    """

    A: Matrix
    time: str = "discrete"
    B: Matrix | None = None
    L: Matrix | None = None
    sensors: Mapping[str, Matrix] = field(default_factory=dict)
    single: bool = False
    edges: tuple[tuple[str, str], ...] | None = None
    wants: Mapping[str, Matrix] = field(default_factory=dict)
    observer: Observer | None = None
    D: Matrix | None = None
    """A row for each row of `C`. None stands for zero; `feedthrough` is always a matrix."""
    Bw: Matrix | None = None
    K: Matrix | None = None
    """A state feedback u = -K x to verify."""
    rate: Fraction | None = None
    """The error's modes must have Re s < -rate, or in discrete time |s| < rate."""
    sampling: Sampling | None = None
    """The continuous plant and the period, if this plant is sampled."""
    assume: tuple[Condition, ...] = ()
    """Each is a comparison of the symbols, or a chain of them."""
    expect: Mapping[str, Mapping[str, Any]] = field(default_factory=dict)
    name: str | None = None
    source: str | None = None
    notation: str = "fraction"
    notes: tuple[str, ...] = field(default=(), compare=False)
    files: tuple[Path, ...] = field(default=(), compare=False)
    """Every file that was read, resolved, so that no output replaces one."""
    consensus_form: bool = field(default=False, compare=False)
    """The user gave the observer as alpha, beta and w."""
    gain_form: bool = field(default=False, compare=False)
    """The user gave the observer as a Luenberger gain, and a problem file keeps it so."""
    from_floats: bool = field(default=False, compare=False)
    """Some entries that are not integers came as binary floats."""
    time_assumed: bool = field(default=False, compare=False)
    """Nothing in the input says which time domain is meant, so `time` is the default."""
    parameters: Mapping[str, str] = field(default_factory=dict, compare=False)
    """The values that names were given, as text, since poles may use the same names."""
    sympy_symbols: Mapping[str, Any] = field(default_factory=dict, compare=False)
    """The user's own, by name, so that results are written in them."""

    @property
    def n(self) -> int:
        return self.A.nrows

    @property
    def inputs(self) -> int:
        """The number of known inputs."""
        return 0 if self.B is None else self.B.ncols

    @property
    def discrete(self) -> bool:
        return self.time == "discrete"

    @property
    def stands_in(self) -> bool:
        """Whether A, B and `time` are a continuous plant's, for want of the sampled matrices."""
        return self.sampling is not None and self.sampling.evidence is None

    def stand_in(self) -> Problem:
        """The same sampled problem, without its sampled matrices."""
        assert self.sampling is not None
        plant = replace(self.sampling, evidence=None)
        return replace(self, A=plant.A, B=plant.B, Bw=plant.Bw, time="continuous", sampling=plant)

    @cached_property
    def is_rational(self) -> bool:
        """Whether it has no symbols, constants or assumptions. Else each claim is a tree."""
        return not self.assume and next(formulas(self), None) is None

    @cached_property
    def domain(self) -> Domain:
        """The symbols, and the values that they may take."""
        from .domain import Domain

        return Domain(self)

    @cached_property
    def C(self) -> Matrix:
        """Every node's rows, stacked in the order of the nodes."""
        return self.measured_by(self.sensors)

    @cached_property
    def feedthrough(self) -> Matrix:
        """D, or a zero matrix of its size."""
        return Matrix.zeros(len(self.rows), self.inputs) if self.D is None else self.D

    @cached_property
    def feedthroughs(self) -> dict[str, Matrix]:
        """Each node's rows of D."""
        blocks, start = {}, 0
        for node, C in self.sensors.items():
            blocks[node] = self.feedthrough.rows(range(start, start + C.nrows))
            start += C.nrows
        return blocks

    @cached_property
    def rows(self) -> list[Row]:
        """Where each row of `C` comes from."""
        return [(node, k) for node, C in self.sensors.items() for k in range(C.nrows)]

    @cached_property
    def functions(self) -> Matrix:
        """L, or the whole state where it is omitted."""
        return Matrix.eye(self.n) if self.L is None else self.L

    @cached_property
    def parents(self) -> dict[str, list[str]]:
        """For each node, the other nodes that have an edge to it."""
        parents: dict[str, list[str]] = {node: [] for node in self.sensors}
        for source, target in self.edges or ():
            parents[target].append(source)
        return parents

    @cached_property
    def _positions(self) -> dict[str, int]:
        return {node: k for k, node in enumerate(self.sensors)}

    def in_order(self, names: Iterable[str]) -> list[str]:
        """The nodes among the names in the problem's order, then any others alphabetically."""
        last = len(self.sensors)
        return sorted(names, key=lambda name: (self._positions.get(name, last), name))

    def wanted_by(self, node: str) -> Matrix:
        return self.wants.get(node, self.functions)

    def measured_by(self, nodes: Iterable[str]) -> Matrix:
        return vstack((self.sensors[node] for node in nodes), self.n)

    def data(self, text: Callable[[Matrix], Any] = as_text) -> dict[str, Any]:
        """The problem as a certificate has it; `text` writes each matrix."""
        data: dict[str, Any] = {}
        if self.name is not None:
            data["name"] = self.name
        if self.source is not None:
            data["source"] = self.source
        data["time"] = self.time
        if self.notation != "fraction":
            data["notation"] = self.notation
        if self.assume:
            data["assume"] = [assumption.text for assumption in self.assume]
        for key, M in (("A", self.A), ("B", self.B), ("Bw", self.Bw), ("L", self.L)):
            if M is not None:
                data[key] = text(M)
        if self.single and len(self.sensors) == 1:
            data["C"] = text(self.C)
        elif self.sensors:
            data["nodes"] = list(self.sensors)  # JSON tools may reorder an object's keys
            data["sensors"] = {node: text(C) for node, C in self.sensors.items()}
        for key, M in (("D", self.D), ("K", self.K)):
            if M is not None:
                data[key] = text(M)
        if self.edges is not None:
            data["edges"] = [list(edge) for edge in self.edges]
        if self.wants:
            data["wants"] = {node: text(L) for node, L in self.wants.items()}
        if self.rate is not None:
            data["rate"] = number_text(self.rate)
        if self.observer is not None:
            data["observer"] = observer_data(self.observer, text)
        return data if self.sampling is None else self.sampling.data(data, text)
