"""The problem, as Python users build and read it."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from .. import formats, model
from ..render.terminal.report import problem_lines
from .observer import Observer
from .saving import PathName, save_problem
from .symbolic import by_node, sympy_matrix


class Problem:
    """A plant x+ = A x (+ B u), what its nodes measure and want, and their network.

    The arguments are the keys of a problem file, as text or as Python objects; `graph` is a
    networkx graph, and `A` may be a StateSpace. The attributes are sympy matrices.

    >>> Problem("[1/2 2; 0 3]", sensors={1: [[0, 1]]}, L=[[1, 0]], edges=[(1, 2), (2, 1)]).nodes
    ['1', '2']
    """

    def __init__(
        self,
        A: Any,
        C: Any = None,
        *,
        B: Any = None,
        L: Any = None,
        sensors: Any = None,
        graph: Any = None,
        edges: Any = None,
        nodes: Any = None,
        wants: Any = None,
        observer: Any = None,
        consensus: Any = None,
        time: str | None = None,
        parameters: Mapping[str, Any] | None = None,
        expect: Mapping[str, Any] | None = None,
        name: str | None = None,
        source: str | None = None,
        floats: str = "written",
    ) -> None:
        given = {key: x for key, x in locals().items() if key not in ("self", "floats")}
        if hasattr(observer, "_blocks"):
            given["observer"] = observer._blocks()
        self._model = formats.build(given, formats.Options(floats=floats))

    @classmethod
    def _of(cls, problem: model.Problem) -> Problem:
        wrapper = cls.__new__(cls)
        wrapper._model = problem
        return wrapper

    @property
    def A(self) -> Any:
        return sympy_matrix(self._model.A)

    @property
    def B(self) -> Any:
        return None if self._model.B is None else sympy_matrix(self._model.B)

    @property
    def C(self) -> Any:
        """Every node's rows, stacked in the order of `nodes`."""
        return sympy_matrix(self._model.C)

    @property
    def L(self) -> Any:
        """The identity if none was given."""
        return sympy_matrix(self._model.functions)

    @property
    def sensors(self) -> dict[str, Any]:
        return by_node(self._model.sensors)

    @property
    def wants(self) -> dict[str, Any]:
        return by_node(self._model.wants)

    @property
    def nodes(self) -> list[str]:
        return list(self._model.sensors)

    @property
    def edges(self) -> list[tuple[str, str]]:
        return list(self._model.edges or ())

    @property
    def time(self) -> str:
        return self._model.time

    @property
    def name(self) -> str | None:
        return self._model.name

    @property
    def notes(self) -> list[str]:
        """How the input was read, and what looks doubtful in it."""
        return list(self._model.notes)

    @property
    def observer(self) -> Observer | None:
        return None if self._model.observer is None else Observer(self)

    def save(self, path: PathName) -> None:
        """Write a problem file: TOML if the name ends in .toml, else JSON."""
        save_problem(self._model, path)

    def __repr__(self) -> str:
        return "\n".join(problem_lines(self._model))

    def _repr_markdown_(self) -> str:
        from ..render import notebook

        return notebook.problem_markdown(self._model)

    def _repr_latex_(self) -> str:
        from ..render import notebook

        return notebook.problem_latex(self._model)
