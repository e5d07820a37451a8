"""An observer: read its blocks, and hand it to other tools."""

from __future__ import annotations

import io
import logging
from contextlib import suppress
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

from .. import formats
from ..claims import Request
from ..claims.rates import slowest_mode
from ..errors import InputError
from ..exact.symbols.constants import approximation
from ..model.observer import uses_input
from .arguments import node_named
from .checking import certified
from .doubles import effect_of_rounding
from .report import Report
from .saving import PathName, save_problem, warn_of_stated_time
from .symbolic import by_node, sympy_matrix

if TYPE_CHECKING:
    from .problem import Problem

_DENSE_STATES = 5000


class Observer:
    """A linear observer, with one part at each node of a network.

    Node i runs z_i+ = sum F[j] z_j + sum G[j] y_j + U u, and estimates H z_i + sum J[j] y_j + V u,
    where j is i or has an edge to i. Observers come from `design` and `Problem.observer`;
    do not construct one.

    Examples
    --------
    >>> import exactobs as xo
    >>> observer = xo.load("ring-first-order-observer").observer
    >>> observer.report["observer"].holds
    True
    """

    def __init__(self, problem: Problem) -> None:
        self._problem, self._model = problem, problem._model
        self._nodes = self._model.observer or {}

    @property
    def problem(self) -> Problem:
        """The problem that the observer is for.

        Returns
        -------
        Problem
            With this observer in it.

        Examples
        --------
        >>> import exactobs as xo
        >>> xo.design("ring").problem.nodes
        ['1', '2', '3']
        """
        return self._problem

    @cached_property
    def report(self) -> Report:
        """Whether every node's estimate converges, from every initial state.

        Returns
        -------
        Report
            With the checked claim "observer". It is decided on first use.

        Examples
        --------
        >>> import exactobs as xo
        >>> xo.design("ring").report["observer"].nodes
        {'1': True, '2': True, '3': True}
        """
        return Report(self._problem, certified(self._model, Request(("observer",))))

    @property
    def orders(self) -> dict[str, int]:
        """How many states the observer has at each node.

        Returns
        -------
        dict of str to int
            In the order of the nodes.

        Examples
        --------
        >>> import exactobs as xo
        >>> xo.design("ring").orders
        {'1': 2, '2': 2, '3': 2}
        """
        return {name: node.order for name, node in self._nodes.items()}

    @property
    def slowest_mode(self) -> complex | None:
        """An estimate of the error's slowest mode, as a report prints it. It is not certified.

        Returns
        -------
        complex or None
            Of a pair, the one above the real axis. Past 60 states it is the slowest mode of F.
            None with symbols or constants, if the error has no modes, or if none was estimated.

        Examples
        --------
        >>> import exactobs as xo
        >>> plant = xo.Problem("[0 1; 0 0]", "[1 0]", time="continuous")
        >>> xo.design(plant, poles=[-2, -3]).slowest_mode
        (-2+0j)
        """
        if self._model.observer is None:
            return None
        claim = self.report._certificate.get("observer")
        if claim is None:  # the report of a feedback design
            return Observer(self._problem).slowest_mode
        mode = slowest_mode(self._model, claim)
        with suppress(OverflowError):
            return None if mode is None else complex(mode.re, mode.im)
        return None

    def blocks(self, node: Any) -> dict[str, Any]:
        """Give the exact matrices of one node.

        Parameters
        ----------
        node : str or int
            Its name; 1 means "1".

        Returns
        -------
        dict
            "F", "G" and "J" map a neighbour to a sympy matrix, and "H" is one. So is "Z", if the
            observer says that the node's state tracks Z x, and so are "U" and "V", if it has them.

        Raises
        ------
        InputError
            If there is no such node.

        Examples
        --------
        >>> import exactobs as xo
        >>> xo.design("ring").blocks(2)["H"].shape
        (1, 2)
        """
        own = self._nodes[node_named(self._model, str(node), "observer")]
        found = {
            "F": by_node(own.F, self._model),
            "G": by_node(own.G, self._model),
            "H": sympy_matrix(own.H, self._model),
            "J": by_node(own.J, self._model),
        }
        optional = {"Z": own.Z, "U": own.U, "V": own.V}
        return found | {
            key: sympy_matrix(M, self._model) for key, M in optional.items() if M is not None
        }

    def save(self, path: PathName) -> None:
        """Write the problem with its observer, or the observer's arrays.

        Parameters
        ----------
        path : str or path
            A name in .mat or .npz gets the plant and the arrays of `to_numpy`, rounded to doubles,
            with U and V if the plant has B. These are certified too, with a warning if they have
            become unstable. Any other name gets an exact problem file, as with `Problem.save`.

        Raises
        ------
        InputError
            If the file cannot be written, or the problem was read from it.

        Examples
        --------
        >>> import exactobs as xo
        >>> xo.design("ring").save("observer.json")
        >>> xo.certify("observer.json", "observer")["observer"].holds
        True
        """
        if Path(path).suffix.lower() in (".mat", ".npz"):
            self._export(path)
        else:
            save_problem(self._model, path)

    def _export(self, path: PathName) -> str | None:
        """Warns if the rounded observer fails; otherwise returns what rounding does to it."""
        archive = self._archive(Path(path).suffix.lower())
        rounding = effect_of_rounding(self._model) if self._nodes else None
        formats.write_file(path, archive, self._model.files)
        warn_of_stated_time(self._model, path)
        if rounding is not None and rounding.harmful:
            logging.getLogger("exactobs").warning("warning: %s.", rounding.text)
            return None
        return None if rounding is None else rounding.text

    def to_numpy(self, *, sparse: bool = False, inputs: bool = False) -> dict[str, Any]:
        """Give the whole network as one system z+ = F z + G y, with the estimates H z + J y.

        The entries are rounded to doubles. The certificate is not about the rounded numbers.

        Parameters
        ----------
        sparse : bool, default False
            Give scipy's sparse arrays, as is needed past 5,000 states.
        inputs : bool, default False
            Give U and V too: z+ gains U u, and the estimates V u. Without them the system is
            right for u = 0 only, and a warning is logged if the observer has such blocks.

        Returns
        -------
        dict of str to array
            "F", "G", "H" and "J", and with `inputs` "U" and "V". The nodes are in order.

        Raises
        ------
        InputError
            If dense arrays would be too large, or an entry has symbols or outgrows a double.

        Examples
        --------
        >>> import exactobs as xo
        >>> xo.design("ring").to_numpy()["F"].shape
        (6, 6)
        """
        from ..synthesis.arrays import stacked

        if self._model.observer is None:
            raise InputError("the problem has no observer; the feedback is problem.K")
        if uses_input(self._nodes) and not inputs:
            message = "warning: the observer's terms in u are left out; inputs=True gives them."
            logging.getLogger("exactobs").warning(message)
        if not sparse and (size := sum(self.orders.values())) > _DENSE_STATES:
            raise InputError(
                f"{size:,} states are too many for dense arrays; use sparse=True or .mat"
            )
        arrays = stacked(self._model, inputs)
        return {name: M if sparse else M.toarray() for name, M in arrays.items()}

    def to_control(self, *, inputs: bool = False) -> Any:
        """Give the observer to python-control, rounded to doubles.

        Parameters
        ----------
        inputs : bool, default False
            Let the system take the plant's inputs u too, after the measurements.

        Returns
        -------
        control.StateSpace
            From all the measurements to all the estimates, in the problem's time domain.

        Raises
        ------
        InputError
            If python-control is not installed, or `to_numpy` fails.

        Examples
        --------
        >>> import exactobs as xo
        >>> xo.design("ring").to_control().nstates
        6
        """
        try:
            import control
        except ImportError:
            raise InputError("to_control needs python-control: pip install control") from None
        import numpy as np

        F, G, H, J, *on_u = self.to_numpy(inputs=inputs).values()
        if on_u:
            G, J = np.hstack([G, on_u[0]]), np.hstack([J, on_u[1]])
        dt: float = True if self._model.discrete else 0
        if (held := self._model.sampling) and not getattr(held.period, "symbols", None):
            dt = float(approximation(held.period))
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
        arrays: dict[str, Any] = {}
        if problem.observer is not None:
            sparse = suffix == ".mat" and sum(self.orders.values()) > _DENSE_STATES
            arrays = self.to_numpy(sparse=sparse, inputs=problem.B is not None)
        optional = {"B": problem.B, "Bw": problem.Bw, "K": problem.K}
        optional["D"] = None if problem.B is None else problem.feedthrough
        arrays |= {key: floats(M) for key, M in optional.items() if M is not None}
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

    def __repr__(self) -> str:
        return repr(self.report)

    def _repr_markdown_(self) -> str:
        from ..render import notebook

        return notebook.observer_markdown(self._model)

    def _repr_latex_(self) -> str:
        from ..render import notebook

        return notebook.observer_latex(self._model)
