"""The problem, as Python users build and read it."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from .. import formats, model
from ..errors import InputError
from ..exact import Matrix, parse_number
from ..model.sampling import NO_MATRICES
from ..render.terminal.report import problem_lines
from .observer import Observer
from .saving import PathName, save_problem
from .symbolic import by_node, sympy_matrix, sympy_number
from .transplanting import with_observer_of


class Problem:
    """A plant x+ = A x + B u + Bw w, y = C x + D u, what its nodes want, and their network.

    Here x+ is the next state in discrete time, and the derivative in continuous time. The
    arguments are the keys of a problem file. A matrix is text such as ``"[1/2 2; 0 3]"``, a
    nested list, or a numpy, scipy or sympy matrix. Every entry is read exactly, and may be a
    formula in real symbols and constants, such as ``-k/m`` or ``sqrt(2)``.

    Parameters
    ----------
    A : matrix, StateSpace or TransferFunction, optional
        The state matrix. An object also gives B, C, D and the time domain.
    C : matrix, optional
        The output matrix, which is one node named "1". Not together with `sensors`.
    B : matrix, optional
        The input matrix. The input u is known to every node.
    D : matrix or dict, optional
        The feedthrough: a row for each row of the stacked C, or a matrix for some nodes.
    tf : str, list, dict or TransferFunction, optional
        In place of A, B, C and D, a transfer function or a matrix of them: text in s or z such as
        ``"3s/((s+1)(s+2))"``, or coefficients as ``(num, den)``. It is realized in controllable
        canonical form, with nothing cancelled.
    sample : number or formula, optional
        The period of a zero-order hold on a continuous plant. The problem is then the sampled
        plant: `A`, `B` and `Bw` give its matrices, and gains and observers are in discrete time.
    Bw : matrix, optional
        How unknown inputs w enter.
    K : matrix, optional
        A state feedback u = -K x to certify.
    gain : matrix, optional
        A Luenberger gain to certify, which textbooks call L. It stands for an `observer`.
    rate : number, optional
        What an observer's error must beat: Re s < -rate, or in discrete time ``|s| < rate``.
    L : matrix, optional
        The functions L x of the state to estimate; by default the whole state.
    sensors : dict or list, optional
        Each node's output matrix. A node that is absent measures nothing.
    graph : networkx graph or matrix, optional
        The network; entry (i, j) of a matrix is the edge from i to j. Not together with `edges`.
    edges : str or list of pairs, optional
        The network, as ``"1->2, 2->3"`` or as pairs (sender, receiver).
    nodes : list, optional
        Fixes the order of the nodes, and may add some. Names become strings.
    wants : dict, optional
        For a node, its own L.
    observer : dict or Observer, optional
        An observer to certify: for each node its blocks F, G, H and J, and U and V for u.
    consensus : dict, optional
        An observer to certify, given by its weights "alpha", "beta" and "w".
    time : {"discrete", "continuous"}, optional
        If nothing says which, discrete time is assumed, and reports warn where that matters.
    parameters : dict, optional
        Values for the names that entries use. Any other name is a symbol.
    assume : str, sympy relation or list, optional
        Comparisons that the symbols meet, such as ``"m > 0, 1 <= p <= 4"``. Those of sympy
        symbols, such as ``positive=True``, are added.
    expect : dict, optional
        For a kind of claim, the verdict, the condition or the values that you expect.
    name : str, optional
        A title for reports.
    source : str, optional
        Where the problem comes from.
    floats : {"written", "shortest", "snap"}, default "written"
        Read decimals as written, printed doubles as their shortest decimals, or also take
        0.333333 for 1/3.

    Raises
    ------
    InputError
        If an argument is unusable, or the sizes do not fit together.

    See Also
    --------
    load : Read a problem from a file.
    certify : Decide its claims.

    References
    ----------
    A. Mitra and S. Sundaram, "Distributed Functional Observers for LTI Systems",
    arXiv:1705.10891, 2017.

    Examples
    --------
    >>> import exactobs as xo
    >>> ring = [(1, 2), (2, 3), (3, 1)]
    >>> xo.Problem("[1/2 2; 0 3]", sensors={1: [[0, 1]]}, L=[[1, 0]], edges=ring).nodes
    ['1', '2', '3']
    """

    _model: model.Problem

    def __init__(
        self,
        A: Any = None,
        C: Any = None,
        *,
        B: Any = None,
        D: Any = None,
        tf: Any = None,
        sample: Any = None,
        Bw: Any = None,
        K: Any = None,
        gain: Any = None,
        rate: Any = None,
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
        assume: Any = None,
        expect: Mapping[str, Any] | None = None,
        name: str | None = None,
        source: str | None = None,
        floats: str = "written",
    ) -> None:
        given = {key: x for key, x in locals().items() if key not in ("self", "floats")}
        options = formats.Options(floats=floats)
        if isinstance(observer, Observer):
            self._model = with_observer_of(observer._model, given, options)
        else:
            self._model = formats.build(given, options)

    @classmethod
    def _of(cls, problem: model.Problem) -> Problem:
        wrapper = cls.__new__(cls)
        wrapper._model = problem
        return wrapper

    def _dynamics(self, M: Matrix) -> Any:
        if self._model.stands_in:
            raise InputError(NO_MATRICES)
        return sympy_matrix(M, self._model)

    @property
    def A(self) -> Any:
        """The state matrix.

        Returns
        -------
        sympy.Matrix
            Of size n x n, with exact entries.

        Examples
        --------
        >>> import exactobs as xo
        >>> xo.Problem("[0.1 2; 0 3]").A.tolist()
        [[1/10, 2], [0, 3]]
        """
        return self._dynamics(self._model.A)

    @property
    def B(self) -> Any:
        """The input matrix.

        Returns
        -------
        sympy.Matrix or None
            One column for each input; None if the plant has no inputs.

        Examples
        --------
        >>> import exactobs as xo
        >>> xo.Problem("[1 2; 0 3]", B="[0; 1]").B.tolist()
        [[0], [1]]
        """
        return None if self._model.B is None else self._dynamics(self._model.B)

    @property
    def C(self) -> Any:
        """The output matrix of the whole network.

        Returns
        -------
        sympy.Matrix
            Every node's rows, stacked in the order of `nodes`.

        Examples
        --------
        >>> import exactobs as xo
        >>> xo.Problem("[1 2; 0 3]", sensors={"a": "[1 0]", "b": "[0 1]"}).C.tolist()
        [[1, 0], [0, 1]]
        """
        return sympy_matrix(self._model.C, self._model)

    @property
    def D(self) -> Any:
        """The feedthrough, in y = C x + D u.

        Returns
        -------
        sympy.Matrix or None
            A row for each row of `C`, and zero if none was given; None if the plant has no inputs.

        Examples
        --------
        >>> import exactobs as xo
        >>> xo.Problem("[1 2; 0 3]", "[1 0]", B="[0; 1]", D=2).D.tolist()
        [[2]]
        """
        return None if self._model.B is None else sympy_matrix(self._model.feedthrough, self._model)

    @property
    def Bw(self) -> Any:
        """How the unknown inputs w enter the plant.

        Returns
        -------
        sympy.Matrix or None
            One column for each unknown input; None if there are none.

        Examples
        --------
        >>> import exactobs as xo
        >>> xo.Problem("[1 2; 0 3]", Bw="[1; 0]").Bw.tolist()
        [[1], [0]]
        """
        return None if self._model.Bw is None else self._dynamics(self._model.Bw)

    @property
    def K(self) -> Any:
        """The state feedback u = -K x that comes with the problem.

        Returns
        -------
        sympy.Matrix or None
            None if there is none. The claim "feedback" verifies it.

        Examples
        --------
        >>> import exactobs as xo
        >>> xo.Problem("[0 1; 0 0]", B="[0; 1]", K="[1 2]").K.tolist()
        [[1, 2]]
        """
        return None if self._model.K is None else sympy_matrix(self._model.K, self._model)

    @property
    def L(self) -> Any:
        """The functions L x of the state to estimate.

        Returns
        -------
        sympy.Matrix
            One row for each function; the identity if none was given.

        Examples
        --------
        >>> import exactobs as xo
        >>> xo.load("ring").L.tolist()
        [[1, 0]]
        """
        return sympy_matrix(self._model.functions, self._model)

    @property
    def sensors(self) -> dict[str, Any]:
        """What each node measures.

        Returns
        -------
        dict of str to sympy.Matrix
            Each node's output matrix.

        Examples
        --------
        >>> import exactobs as xo
        >>> xo.load("ring").sensors["1"].tolist()
        [[0, 1]]
        """
        return by_node(self._model.sensors, self._model)

    @property
    def wants(self) -> dict[str, Any]:
        """The functions that single nodes want in place of L x.

        Returns
        -------
        dict of str to sympy.Matrix
            Only for the nodes that have an L of their own.

        Examples
        --------
        >>> import exactobs as xo
        >>> xo.Problem("[1 2; 0 3]", "[1 0]", wants={1: "[0 1]"}).wants["1"].tolist()
        [[0, 1]]
        """
        return by_node(self._model.wants, self._model)

    @property
    def nodes(self) -> list[str]:
        """The names of the nodes.

        Returns
        -------
        list of str
            In the order in which their rows are stacked.

        Examples
        --------
        >>> import exactobs as xo
        >>> xo.load("ring").nodes
        ['1', '2', '3']
        """
        return list(self._model.sensors)

    @property
    def edges(self) -> list[tuple[str, str]]:
        """The links of the network.

        Returns
        -------
        list of (str, str)
            Pairs (sender, receiver), without loops or repeats.

        Examples
        --------
        >>> import exactobs as xo
        >>> xo.load("ring").edges
        [('1', '2'), ('2', '3'), ('3', '1')]
        """
        return list(self._model.edges or ())

    @property
    def time(self) -> str:
        """The time domain, which decides what stable means.

        Returns
        -------
        str
            "discrete" or "continuous".

        Examples
        --------
        >>> import exactobs as xo
        >>> xo.Problem("[-2]", time="continuous").time
        'continuous'
        """
        return "discrete" if self._model.sampling else self._model.time

    @property
    def sample(self) -> Any:
        """The period of the zero-order hold that made this plant of a continuous one.

        Returns
        -------
        sympy expression or None
            None if the plant is not sampled.

        Examples
        --------
        >>> import exactobs as xo
        >>> held = xo.Problem("[0 1; 0 0]", sample=0.5)
        >>> held.sample, held.A.tolist()
        (1/2, [[1, 1/2], [0, 1]])
        """
        sampling = self._model.sampling
        return None if sampling is None else sympy_number(sampling.period, self._model)

    @property
    def symbols(self) -> list[Any]:
        """The symbols of the entries and of the assumptions, as results have them.

        Returns
        -------
        list of sympy.Symbol
            In the order of their names.

        Examples
        --------
        >>> import exactobs as xo
        >>> xo.Problem("[0 1; -k/m 0]").symbols
        [k, m]
        """
        names = [] if self._model.is_rational else self._model.domain.symbols
        return [sympy_number(parse_number(name), self._model) for name in names]

    @property
    def assume(self) -> list[str]:
        """What is assumed of the symbols, besides that no entry divides by zero.

        Returns
        -------
        list of str
            Comparisons, as a certificate has them.

        Examples
        --------
        >>> import exactobs as xo
        >>> xo.Problem("[sqrt(k) 1; 0 a]", assume="0 < a < 1").assume
        ['0 < a < 1', 'k >= 0']
        """
        return [assumption.text for assumption in self._model.assume]

    @property
    def name(self) -> str | None:
        """The title of the problem in reports.

        Returns
        -------
        str or None
            None if it has no name.

        Examples
        --------
        >>> import exactobs as xo
        >>> xo.Problem("[2]", name="exercise").name
        'exercise'
        """
        return self._model.name

    @property
    def notes(self) -> list[str]:
        """How the input was read, and what looks doubtful in it.

        Returns
        -------
        list of str
            Sentences for a person; their wording may change.

        Examples
        --------
        >>> import exactobs as xo
        >>> xo.Problem("[1/2 2; 0 3]", time="discrete").notes
        []
        """
        return list(self._model.notes)

    @property
    def observer(self) -> Observer | None:
        """The observer that comes with the problem.

        Returns
        -------
        Observer or None
            None if there is none. It has not been checked; its `report` does that.

        Examples
        --------
        >>> import exactobs as xo
        >>> xo.load("ring-first-order-observer").observer.orders
        {'1': 1, '2': 1, '3': 1}
        """
        return None if self._model.observer is None else Observer(self)

    def save(self, path: PathName) -> None:
        """Write a problem file, from which `load` reads the same problem.

        The file states the time domain. If that was only assumed, a warning is logged.

        Parameters
        ----------
        path : str or path
            TOML is written if the name ends in .toml, and otherwise JSON.

        Raises
        ------
        InputError
            If the file cannot be written, or the problem was read from it.

        Examples
        --------
        >>> import exactobs as xo
        >>> xo.load("ring").save("mine.toml")
        >>> xo.load("mine.toml").nodes
        ['1', '2', '3']
        """
        save_problem(self._model, path)

    def __repr__(self) -> str:
        return "\n".join(problem_lines(self._model))

    def _repr_markdown_(self) -> str:
        from ..render import notebook

        return notebook.problem_markdown(self._model)

    def _repr_latex_(self) -> str:
        from ..render import notebook

        return notebook.problem_latex(self._model)
