"""Watching an observer converge, or fail to."""

from __future__ import annotations

from collections.abc import Mapping
from fractions import Fraction
from pathlib import Path
from typing import Any

from .. import formats, model
from ..claims import Progress, Request
from ..claims.joint import Joint
from ..errors import InputError
from ..exact import Matrix
from ..messages import listed, plain, table_of, within
from ..model.kinds.observers import ResidualEvidence, Tracking
from ..model.trajectory import Trajectory, Vector
from ..render.cases import pieces
from ..render.table import trajectory_csv
from ..render.terminal.simulation import simulation_text
from ..synthesis import DesignOptions
from ..synthesis.simulation import integrate, iterate
from . import signals
from .arguments import count, node_named
from .checking import certified
from .designing import designed
from .loading import model_of
from .progress import display
from .saving import PathName
from .symbolic import sympy_matrix

PICTURES = (".png", ".svg", ".pdf")
_MOST_STEPS = 100_000
_ROUNDS, _PATIENT_ORDER = 8, 5000
"""A default run of a converging observer, up to this total order, may take so many rounds."""


class Simulation:
    """A trajectory of a plant and its observer.

    Its tables are sympy matrices with one row for each time. In Jupyter it displays as its plot.
    Simulations come from `simulate`; do not construct one.

    Examples
    --------
    >>> import exactobs as xo
    >>> run = xo.simulate("ring", 10)
    >>> run.errors["1"][10]
    -9/1024
    """

    def __init__(
        self, certificate: model.Certificate, trajectory: Trajectory, remarks: list[str]
    ) -> None:
        self._certificate, self._trajectory, self._remarks = certificate, trajectory, remarks

    @property
    def exact(self) -> bool:
        """Whether the trajectory was computed in exact arithmetic.

        Returns
        -------
        bool
            False in continuous time, or with constants such as sqrt(2). It is then an
            illustration in floating point.

        Examples
        --------
        >>> import exactobs as xo
        >>> xo.simulate("ring", 3).exact
        True
        """
        return self._trajectory.exact

    @property
    def times(self) -> list[Fraction]:
        """The times that the rows of the tables belong to.

        Returns
        -------
        list of fractions.Fraction
            From 0; in discrete time, the steps.

        Examples
        --------
        >>> import exactobs as xo
        >>> [int(k) for k in xo.simulate("ring", 3).times]
        [0, 1, 2, 3]
        """
        return list(self._trajectory.times)

    @property
    def states(self) -> Any:
        """The state x of the plant.

        Returns
        -------
        sympy.Matrix
            One row for each time, and one column for each state.

        Examples
        --------
        >>> import exactobs as xo
        >>> xo.simulate("ring", 1, x0=[2, 1]).states.tolist()
        [[2, 1], [3, 3]]
        """
        return self._table(self._trajectory.states)

    @property
    def inputs(self) -> Any:
        """The input u that was applied.

        Returns
        -------
        sympy.Matrix or None
            One row for each time, and one column for each input; None if no input was applied.

        Examples
        --------
        >>> import exactobs as xo
        >>> plant = xo.Problem("[2]", "[1]", B="[1]", time="discrete")
        >>> xo.simulate(plant, 2, u=[5, 0]).inputs.tolist()
        [[5], [0], [0]]
        """
        inputs, known = self._trajectory.inputs, self._trajectory.known_inputs
        return None if inputs is None else self._table([v[:known] for v in inputs])

    @property
    def estimates(self) -> dict[str, Any]:
        """What each node takes its functions of the state to be.

        Returns
        -------
        dict of str to sympy.Matrix
            One row for each time, and one column for each function.

        Examples
        --------
        >>> import exactobs as xo
        >>> xo.simulate("ring", 3).estimates["2"].shape
        (4, 1)
        """
        return {node: self._table(rows) for node, rows in self._trajectory.estimates.items()}

    @property
    def errors(self) -> dict[str, Any]:
        """Each node's estimate, less the true value.

        Returns
        -------
        dict of str to sympy.Matrix
            One row for each time, and one column for each function.

        Examples
        --------
        >>> import exactobs as xo
        >>> xo.simulate("ring", 3, x0=[5, 1]).errors["2"][0]
        -5
        """
        return {node: self._table(rows) for node, rows in self._trajectory.errors.items()}

    def _table(self, rows: list[Vector]) -> Any:
        table = sympy_matrix(Matrix.of(rows))
        return table if self.exact else table.evalf()

    def plot(self) -> Any:
        """Draw each node's error beside the network.

        Returns
        -------
        matplotlib.figure.Figure
            A new figure. No window is opened.

        Examples
        --------
        >>> import exactobs as xo
        >>> xo.simulate("ring", 5).plot().savefig("errors.png")
        """
        from ..render.plot import figure

        return figure(self._certificate.problem, self._trajectory)

    def save(self, path: PathName, *, fractions: bool = False) -> None:
        """Write the plot, or the trajectory as a table.

        Parameters
        ----------
        path : str or path
            A name in .png, .svg or .pdf gets the plot, and any other gets CSV.
        fractions : bool, default False
            Write an exact trajectory as fractions, not as decimals of 17 digits.

        Raises
        ------
        InputError
            If the file cannot be written, or the problem was read from it.

        Examples
        --------
        >>> import exactobs as xo
        >>> from pathlib import Path
        >>> xo.simulate("ring", 3).save("run.csv", fractions=True)
        >>> len(Path("run.csv").read_text().splitlines())
        5
        """
        suffix = Path(path).suffix.lower()
        picture = suffix in PICTURES
        content = (
            self._picture(suffix[1:])
            if picture
            else trajectory_csv(self._trajectory, fractions and self.exact)
        )
        formats.write_file(path, content, self._certificate.problem.files)

    def _picture(self, form: str) -> bytes:
        from ..render.plot import picture

        return picture(self.plot(), form)

    def _text(self, colour: bool) -> str:
        return simulation_text(self._certificate, self._trajectory, self._remarks, colour)

    def __repr__(self) -> str:
        return self._text(colour=False)

    def _repr_png_(self) -> bytes:
        return self._picture("png")


def _vector(value: Any, place: str, size: int) -> Matrix:
    M = formats.matrix(value, place)
    if min(M.shape) > 1 or M.nrows * M.ncols != size:
        raise InputError(
            f"{place}: expected a vector of {size} entries, found {M.nrows} x {M.ncols}"
        )
    return Matrix.of([M.flat_text()], size).T


def _start(
    problem: model.Problem, claim: model.AnyClaim, x0: Any, z0: Any, remarks: list[str]
) -> tuple[Matrix, dict[str, Matrix]]:
    failures = getattr(claim.evidence, "failures", [])
    observer = problem.observer or {}
    z = {name: Matrix.zeros(node.order, 1) for name, node in observer.items()}
    if failures and x0 is None and z0 is None:
        remarks.append("It starts from the initial state that shows the failure.")
        z |= failures[0].z
        return failures[0].x, z
    with within("z0"):
        given = table_of({} if z0 is None else z0)
    for key, value in given.items():
        name = node_named(problem, str(key), "z0")
        z[name] = _vector(value, f"z0 of node {plain(name)}", observer[name].order)
    return _vector([list(range(1, problem.n + 1))] if x0 is None else x0, "x0", problem.n), z


def _check_numbers(problem: model.Problem) -> None:
    if not problem.is_rational and (symbols := problem.domain.symbols):
        values = "a value" if len(symbols) == 1 else "values"
        example = ",".join(f"{name}=VALUE" for name in symbols[:3])
        raise InputError(
            f"a simulation needs numbers; give {listed(symbols)} {values} with --set {example}"
            " (in Python, parameters={...})"
        )


def _ordinary(certificate: model.Certificate) -> model.AnyClaim:
    """The claim about the observer. With constants, that is the one case of a tree."""
    claim = certificate.claims[0]
    cases = pieces(certificate.problem, claim) if claim.is_tree else []
    return cases[0].claim if cases else claim


def _tracked(problem: model.Problem, claim: model.AnyClaim) -> list[Matrix] | None:
    """Each node's Z, if the claim shows that z - Z x evolves by itself."""
    evidence = claim.evidence
    if isinstance(decoupling := getattr(evidence, "decoupling", None), Tracking):
        return [decoupling.matrices[k] for k in decoupling.index]
    if isinstance(evidence, ResidualEvidence) and claim.values.decoupled:
        joint = Joint(problem, problem.observer or {})
        return [H @ joint.target(name) for name, H in zip(joint.observer, evidence.inverses)]
    return None


def simulated(
    problem: model.Problem,
    steps: int | None,
    x0: Any,
    z0: Any,
    duration: Any,
    progress: Progress,
    u: Any = None,
    w: Any = None,
) -> Simulation:
    u, w = signals.given(problem, u, w)
    signal = signals.applied(problem, u, w)
    if steps is None and signal is not None and signal.nrows > 2:
        steps = signal.nrows - 1
    _check_numbers(problem)
    chosen = steps is not None
    steps = count(
        (30 if problem.discrete else 200) if steps is None else steps, "steps", 1, _MOST_STEPS
    )
    if duration is not None and problem.discrete:
        raise InputError("duration: the problem is in discrete time; give steps")
    if (
        end := formats.number(10 if duration is None else duration, "duration")
    ) <= 0 or end > 10**9:
        raise InputError("duration: it must be positive, and at most 1e9")
    remarks = []
    if problem.observer is None:
        made = designed(problem, DesignOptions(), progress)
        remarks.append(f"The problem has no observer, so one was designed (method {made.method}).")
        certificate = made.report._certificate
    else:
        certificate = certified(problem, Request(("observer",)), progress)
    problem, claim = certificate.problem, _ordinary(certificate)
    witness = signals.disturbing(problem, getattr(claim.evidence, "inputs", None))
    if witness is not None and all(given is None for given in (u, w, x0, z0)):
        signal, x0 = witness[0], Matrix.zeros(problem.n, 1)
        remarks.append(f"It applies a unit step in {witness[1]}, which disturbs the error.")
    else:
        remarks += signals.about(problem, u, w)
    if w is None and claim.holds and (wave := signals.square_wave(problem, steps)) is not None:
        signal = signals.applied(problem, u, wave)
        remarks.append("The unknown input w switches between 1 and -1, and the error ignores it.")
    x, z = _start(problem, claim, x0, z0, remarks)
    progress("simulating")
    if problem.discrete and problem.is_rational:
        order = sum(state.nrows for state in z.values())
        rounds = _ROUNDS if claim.holds and not chosen and order <= _PATIENT_ORDER else 1
        return Simulation(certificate, iterate(problem, x, z, steps, rounds, signal), remarks)
    Z = _tracked(problem, claim)
    times = [Fraction(k) if problem.discrete else end * k / steps for k in range(steps + 1)]
    return Simulation(certificate, integrate(problem, x, z, times, Z, signal), remarks)


def simulate(
    problem: Any,
    steps: int | None = None,
    *,
    x0: Any = None,
    z0: Mapping[Any, Any] | None = None,
    u: Any = None,
    w: Any = None,
    duration: Any = None,
    progress: bool = False,
) -> Simulation:
    """Run a plant with its observer, and record each node's error.

    Discrete time is exact. Continuous time is an illustration in floating point. If neither `x0`
    nor `z0` is given, an observer that fails starts from a state that shows the failure; or from
    rest, with the input that disturbs it, if neither `u` nor `w` is given.

    Parameters
    ----------
    problem : Problem, Observer, StateSpace, dict, str or path
        A dict has the keys of a problem file. Text names a file or a built-in example.
        A problem without an observer gets the default design.
    steps : int, optional
        By default 30, and up to 240 while an observer is still converging. In continuous time,
        the number of equal intervals; by default 200.
    x0 : vector, optional
        The initial state of the plant; by default (1, 2, ..., n).
    z0 : dict, optional
        For a node, its initial state; by default 0.
    u : "step", vector or matrix, optional
        The input; by default 0. "step" is 1 in every input, and a vector is constant. A matrix has
        a row for each time, held until the next; by default its rows set the number of steps.
    w : "step", vector or matrix, optional
        The unknown input, in the same forms. By default an observer that converges for every w is
        shown a square wave.
    duration : number, optional
        The last time, in continuous time only; by default 10.
    progress : bool, default False
        Show long work on standard error.

    Returns
    -------
    Simulation
        The states, estimates and errors.

    Raises
    ------
    InputError
        If the problem or another argument is unusable.
    NoObserverError
        If the problem has no observer, and none exists.

    Examples
    --------
    >>> import exactobs as xo
    >>> xo.simulate("ring", 3).errors["1"].shape
    (4, 1)
    """
    with display(progress) as show:
        return simulated(model_of(problem), steps, x0, z0, duration, show, u, w)
