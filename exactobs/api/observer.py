"""Observers: design one, read its blocks, and hand it to other tools."""

from __future__ import annotations

import io
from dataclasses import replace
from functools import cached_property
from pathlib import Path
from typing import Any

from .. import formats, model
from ..claims import Progress, Request
from ..errors import CertificateError, InputError, NoObserverError
from ..formats.entries.numerals import decimal_text
from ..messages import plain
from ..model.observer import observer_data
from ..render.terminal.design import design_text
from ..render.terminal.report import reason
from ..synthesis import DesignOptions, NotApplicable, Plan, synthesize
from .arguments import Names, leaders_of, node_named, poles_of, rows_of, seconds
from .checking import certified
from .problem import PathName, Problem, model_of, save_problem
from .progress import display
from .report import Report
from .symbolic import by_node, sympy_matrix

_DENSE_STATES = 5000


class Observer:
    """Node i runs z_i+ = sum F[j] z_j + sum G[j] y_j, and estimates H z_i + sum J[j] y_j."""

    def __init__(self, problem: model.Problem) -> None:
        self._model, self._nodes = problem, problem.observer or {}

    @property
    def problem(self) -> Problem:
        """The problem with this observer in it."""
        return Problem._of(self._model)

    @cached_property
    def report(self) -> Report:
        """The checked claim "observer"."""
        return Report(certified(self._model, Request(("observer",))))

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
        return control.ss(*self.to_numpy().values(), dt=True if self._model.discrete else 0)

    def _archive(self, suffix: str) -> bytes:
        import numpy as np
        from scipy.io import savemat

        from ..synthesis.arrays import floats

        problem, output = self._model, io.BytesIO()
        arrays = self.to_numpy(
            sparse=suffix == ".mat" and sum(self.orders.values()) > _DENSE_STATES
        )
        arrays |= {"A": floats(problem.A), "C": floats(problem.C), "L": floats(problem.functions)}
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


class Design(Observer):
    """An observer that `design` has made and the checker has verified."""

    def __init__(self, plan: Plan, certificate: model.Certificate) -> None:
        super().__init__(plan.problem)
        self._plan, self.report = plan, Report(certificate)

    @property
    def method(self) -> str:
        return self._plan.method

    @property
    def reason(self) -> str:
        return self._plan.reason

    @property
    def gains(self) -> dict[str, Any]:
        """Each leader's G_i."""
        return by_node({leader.node: leader.gain for leader in self._plan.leaders})

    @property
    def trees(self) -> dict[str, dict[str, str]]:
        """For leader j, the parent l of each other node i: the weight w^j_il is 1."""
        return {leader.node: dict(leader.tree) for leader in self._plan.leaders}

    def _text(self, colour: bool) -> str:
        return design_text(self._plan, self.report._certificate, colour)

    def __repr__(self) -> str:
        return self._text(colour=False)


def design_options(
    problem: model.Problem,
    method: str,
    gains: str,
    poles: Any,
    leaders: Names,
    rows: Names,
    time_limit: float,
) -> DesignOptions:
    chosen = leaders_of(problem, leaders), rows_of(problem, rows)
    return DesignOptions(method, gains, poles_of(poles), *chosen, seconds(time_limit))


def designed(problem: model.Problem, options: DesignOptions, progress: Progress) -> Design:
    def certify(question: model.Problem, request: Request) -> model.Certificate:
        certificate = certified(question, request, progress)
        progress("designing")
        return certificate

    try:
        plan = synthesize(problem, options, certify)
    except NotApplicable as obstacle:
        raise NoObserverError(_explained(obstacle, options)) from None
    if _has_rounded_gains(plan):
        plan = replace(plan, problem=replace(plan.problem, notation="decimal"))
    certificate = certified(plan.problem, Request(("observer",)), progress)
    if not certificate.claims[0].holds:
        raise CertificateError("the design does not converge; this is a fault in exactobs")
    return Design(plan, certificate)


def _explained(obstacle: NotApplicable, options: DesignOptions) -> str:
    text, found = plain(obstacle.reason, 300), obstacle.certificate
    if found is not None:
        claim = found.claims[-1]
        if claim.kind != "functional-leader-set":
            text += f": {reason(found.problem, claim)}"
        if claim.kind == "solvable":
            unlinked = found.problem.edges is None and len(found.problem.sensors) > 1
            return text + " (the problem gives no edges)" * unlinked
    method = "paper" if options.method == "auto" else options.method
    return f"the method {method} does not apply, as {text}. The method general needs less."


def _has_rounded_gains(plan: Plan) -> bool:
    """Such gains are written as the decimals that they are."""
    entries = [x for leader in plan.leaders for x in leader.gain.flat_text() if "/" in x]
    return any(len(x) > 4 for x in entries) and all("/" not in decimal_text(x) for x in entries)


def design(
    problem: Any,
    method: str = "auto",
    *,
    gains: str = "auto",
    poles: Any = None,
    leaders: Names = None,
    rows: Names = None,
    time_limit: float = 60,
    progress: bool = False,
) -> Design:
    """Design an observer and have it checked, or raise NoObserverError with the reason.

    `method` is "auto", "paper", "general" or "centralized". `gains` is "auto", "deadbeat" or
    "decimal"; or give `poles`. `leaders` or `rows` replace the functional leader set.

    >>> design("ring").orders
    {'1': 2, '2': 2, '3': 2}
    """
    given = model_of(problem)
    options = design_options(given, method, gains, poles, leaders, rows, time_limit)
    with display(progress) as show:
        return designed(given, options, show)
