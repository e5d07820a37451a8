"""One checked claim."""

from __future__ import annotations

from typing import Any

from .. import model
from ..errors import InputError, UndecidedError
from ..messages import hint, quoted
from ..render.terminal.remarks import warning_lines
from ..render.terminal.report import claim_lines, reason
from .arguments import Names, words
from .plotting import plotted
from .remarks import markdown_with, remarks_on
from .subspaces import hidden_basis
from .symbolic import claim_cases, claim_value, sympy_condition, value_names, varying_names


class Claim:
    """A checked verdict about a problem.

    Its truth value is the verdict, and each of its `values` is also an attribute. Claims come
    from a `Report`, or from functions such as `detectable`; do not construct one.

    Raises
    ------
    UndecidedError
        If the truth value is taken of a claim that is undecided, or that depends on the symbols.

    Examples
    --------
    >>> import exactobs as xo
    >>> claim = xo.observable("[1/2 2; 0 3]", "[0 1]")
    >>> bool(claim), claim.dimension
    (False, 1)
    """

    def __init__(self, certificate: model.Certificate, claim: model.AnyClaim) -> None:
        self._certificate, self._claim = certificate, claim

    @property
    def kind(self) -> str:
        """What is claimed.

        Returns
        -------
        str
            The name of the claim, as in reports and in `certify`.

        Examples
        --------
        >>> import exactobs as xo
        >>> xo.functionally_observable("[1 2; 0 3]", "[1 0]", "[0 1]").kind
        'functionally-observable'
        """
        return self._claim.kind

    @property
    def holds(self) -> bool | None:
        """The verdict. Unlike the truth value, it never raises.

        Returns
        -------
        bool or None
            None if it depends on the symbols (see `condition`), or is undecided.

        Examples
        --------
        >>> import exactobs as xo
        >>> xo.stable("[1]", time="discrete").holds
        False
        """
        return self._claim.holds

    @property
    def condition(self) -> Any:
        """Exactly where the claim holds, among the values that the problem allows.

        Returns
        -------
        sympy Boolean or None
            In the problem's own sympy symbols; a name that was given as text is the plain
            ``Symbol(name)``. It is true or false for a plain verdict, and None if undecided.

        Examples
        --------
        >>> import exactobs as xo
        >>> claim = xo.observable("[a 0; 0 b]", "[1 1]")
        >>> claim.condition, claim.condition.subs({"a": 1, "b": 2})
        (Ne(a, b), True)
        """
        condition = self._claim.condition
        return None if condition is None else sympy_condition(condition, self._certificate.problem)

    @property
    def cases(self) -> list[dict[str, Any]]:
        """The verdict and the values, case by case.

        Returns
        -------
        list of dict
            Each has the sympy Boolean "when", "holds" and the values, also as attributes. The
            cases do not overlap. They cover all admissible values unless the claim is undecided.

        Examples
        --------
        >>> import exactobs as xo
        >>> [(case.when, case.dimension) for case in xo.observable("[a 0; 0 b]", "[1 1]").cases]
        [(Ne(a, b), 2), (Eq(a, b), 1)]
        """
        return list(claim_cases(self._claim, self._certificate.problem))

    @property
    def values(self) -> dict[str, Any]:
        """What was found besides the verdict, all of it checked.

        Returns
        -------
        dict
            A fresh copy, with matrices as sympy matrices. The names depend on the kind. With
            symbols it has "condition", and "cases" in place of the values that vary.

        Examples
        --------
        >>> import exactobs as xo
        >>> xo.observable("[1/2 2; 0 3]", "[0 1]").values["dimension"]
        1
        """
        problem = self._certificate.problem
        found = {name: claim_value(self._claim, name, problem) for name in value_names(self._claim)}
        if self._claim.is_tree and self._claim.decided:
            found = {"condition": self.condition, **found}
        return found | ({"cases": self.cases} if varying_names(self._claim) else {})

    @property
    def unobservable_subspace(self) -> Any:
        """A basis of the states that give no output. Only the claim "observable" has it.

        Returns
        -------
        sympy.Matrix or dict
            The columns are the basis, so there are none for an observable pair. If it depends on
            the symbols, a dict from each case's condition to its basis.

        Raises
        ------
        AttributeError
            For a claim of another kind, or one that is undecided.

        Examples
        --------
        >>> import exactobs as xo
        >>> xo.observable("[1 0 0; 0 2 0; 0 0 3]", "[1 0 0]").unobservable_subspace.T.tolist()
        [[0, 1, 0], [0, 0, 1]]
        >>> list(xo.observable("[a 0; 0 b]", "[1 1]").unobservable_subspace)
        [Ne(a, b), Eq(a, b)]
        """
        if self.kind != "observable" or not self._claim.decided:
            raise AttributeError("unobservable_subspace")  # __getattr__ then gives the message
        return hidden_basis(self._claim, self._certificate.problem)

    @property
    def reason(self) -> str:
        """Why the claim holds or fails.

        Returns
        -------
        str
            One line for a person; its wording may change.

        Examples
        --------
        >>> import exactobs as xo
        >>> "3" in xo.stable("[3]", time="discrete").reason
        True
        """
        return reason(self._certificate.problem, self._claim)

    def latex(self, *, fragment: bool = False) -> str:
        """Write the proof of this claim in LaTeX.

        Parameters
        ----------
        fragment : bool, default False
            Give text to include in a paper, not a whole document.

        Returns
        -------
        str
            The statement and its proof, with those of the claims that it rests on.

        Examples
        --------
        >>> import exactobs as xo
        >>> "documentclass" in xo.stable("[1/2]", time="discrete").latex()
        True
        """
        return proofs(self._certificate, [self.kind], fragment)

    def plot(self) -> Any:
        """Draw where the claim holds, for a problem with one or two symbols.

        Returns
        -------
        matplotlib.figure.Figure
            Exceptional points and curves are marked. It is drawn in floating point.

        Raises
        ------
        InputError
            If the problem has no symbols, or more than two.

        Examples
        --------
        >>> import exactobs as xo
        >>> xo.stable("[0 1; -b -a]", time="discrete").plot().savefig("triangle.png")
        """
        return plotted(self._certificate.problem, [self._claim])

    def __bool__(self) -> bool:
        if self.holds is None and (condition := self._claim.condition) is not None:
            raise UndecidedError(
                f"{self.kind} holds exactly when {condition.text}, so it is neither true nor false;"
                " read its .condition, or give the symbols values with parameters={...}"
            )
        if self.holds is None:
            raise UndecidedError(f"{self.kind} is undecided: {self.reason}")
        return self.holds

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_"):
            raise AttributeError(name)
        if name in varying_names(self._claim):
            raise AttributeError(f"the {name} of {self.kind} depends on the symbols; see .cases")
        if name not in value_names(self._claim):
            raise AttributeError(
                f"{self.kind} has no value {name!r}{hint(name, value_names(self._claim))}"
            )
        return claim_value(self._claim, name, self._certificate.problem)

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *value_names(self._claim)]

    def __repr__(self) -> str:
        lines = claim_lines(self._certificate.problem, [self._claim])
        return "\n".join(lines + warning_lines(remarks_on(self._certificate, self.kind)))

    def _repr_markdown_(self) -> str:
        from ..render import notebook

        text = notebook.claim_markdown(self._certificate, self.kind)
        return markdown_with(text, remarks_on(self._certificate, self.kind))

    def _repr_latex_(self) -> str:
        from ..render import notebook

        return notebook.claim_latex(self._certificate, self.kind)


def proofs(certificate: model.Certificate, claims: Names, fragment: bool) -> str:
    """The LaTeX for these claims of a checked certificate, or for all."""
    from ..render.latex import document

    kinds, known = words(claims), [claim.kind for claim in certificate.claims]
    if kinds == ():
        raise InputError("the list of claims is empty")
    for kind in kinds or ():
        if kind not in known:
            raise InputError(f"the certificate has no claim {quoted(kind)}{hint(kind, known)}")
    return document(certificate, kinds, fragment)
