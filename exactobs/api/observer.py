"""An observer: read its blocks, and hand it to other tools."""

from __future__ import annotations

import io
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

from .. import formats
from ..claims import Request
from ..errors import InputError
from ..model.observer import observer_data
from .arguments import node_named
from .checking import certified
from .report import Report
from .saving import PathName, save_problem
from .symbolic import by_node, sympy_matrix

if TYPE_CHECKING:
    from .problem import Problem

_DENSE_STATES = 5000


class Observer:
    """Node i runs z_i+ = sum F[j] z_j + sum G[j] y_j, and estimates H z_i + sum J[j] y_j."""

    def __init__(self, problem: Problem) -> None:
        self._problem, self._model = problem, problem._model
        self._nodes = self._model.observer or {}

    @property
    def problem(self) -> Problem:
        """The problem with this observer in it."""
        return self._problem

    @cached_property
    def report(self) -> Report:
        """The checked claim "observer"."""
        return Report(self._problem, certified(self._model, Request(("observer",))))

    @property
    def orders(self) -> dict[str, int]:
        return {name: node.order for name, node in self._nodes.items()}

    def blocks(self, node: Any) -> dict[str, Any]:
        """A node's F, G and J (by neighbour), H, and Z if it has one, as sympy matrices."""
        own = self._nodes[node_named(self._model, str(node), "observer")]
        found = {
            "F": by_node(own.F),
            "G": by_node(own.G),
            "H": sympy_matrix(own.H),
            "J": by_node(own.J),
        }
        return found if own.Z is None else found | {"Z": sympy_matrix(own.Z)}

    def save(self, path: PathName) -> None:
        """Write the problem with its observer; to .mat or .npz, the arrays of `to_numpy`."""
        if Path(path).suffix.lower() in (".mat", ".npz"):
            formats.write_file(path, self._archive(Path(path).suffix.lower()), self._model.files)
        else:
            save_problem(self._model, path)

    def to_numpy(self, *, sparse: bool = False) -> dict[str, Any]:
        """F, G, H and J of the whole network, rounded to doubles, with the nodes in order."""
        from ..synthesis.arrays import stacked

        if not sparse and (size := sum(self.orders.values())) > _DENSE_STATES:
            raise InputError(
                f"{size:,} states are too many for dense arrays; use sparse=True or .mat"
            )
        return {name: M if sparse else M.toarray() for name, M in stacked(self._model).items()}

    def to_control(self) -> Any:
        """A python-control StateSpace from all measurements to all estimates."""
        try:
            import control
        except ImportError:
            raise InputError("to_control needs python-control: pip install control") from None
        import numpy as np

        F, G, H, J = self.to_numpy().values()
        dt = True if self._model.discrete else 0
        if (1, 0) in (G.shape, J.shape):
            # python-control cannot hold a 1 x 0 matrix, so it gets one input without any effect.
            G, J = np.zeros((len(F), 1)), np.zeros((len(H), 1))
            return control.ss(F, G, H, J, dt=dt, inputs=["unused"])
        return control.ss(F, G, H, J, dt=dt)

    def _archive(self, suffix: str) -> bytes:
        import numpy as np
        from scipy.io import savemat

        from ..synthesis.arrays import floats

        problem, output = self._model, io.BytesIO()
        arrays = self.to_numpy(
            sparse=suffix == ".mat" and sum(self.orders.values()) > _DENSE_STATES
        )
        arrays |= {"A": floats(problem.A), "C": floats(problem.C), "L": floats(problem.functions)}
        arrays["time"] = problem.time
        arrays["orders"] = np.array(
            list(self.orders.values()), dtype=float if suffix == ".mat" else int
        )
        if suffix == ".mat":
            savemat(output, arrays | {"nodes": np.array(list(self._nodes), dtype=object)})
        else:
            np.savez(output, **arrays, nodes=np.array(list(self._nodes)))
        return output.getvalue()

    def _blocks(self) -> dict[str, Any]:
        return observer_data(self._nodes)

    def __repr__(self) -> str:
        return repr(self.report)

    def _repr_markdown_(self) -> str:
        from ..render import notebook

        return notebook.observer_markdown(self._model)

    def _repr_latex_(self) -> str:
        from ..render import notebook

        return notebook.observer_latex(self._model)
