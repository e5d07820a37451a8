"""Evidence that many claims share: spaces, spectra, stability and escaping states."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from copy import copy
from functools import cached_property
from typing import TYPE_CHECKING

from ..exact import (
    Factors,
    Matrix,
    Poly,
    Space,
    closure,
    factorize,
    hstack,
    kernel,
    krylov_rows,
    locate,
    separating_vector,
)
from ..exact.blocks import diagonal_blocks
from ..exact.modules import cyclic_chains
from ..exact.polynomials import annihilator
from ..exact.routh import RouthTest, first_failure
from ..exact.symbols.case import Case, Unsettled
from ..exact.symbols.conditions import Comparison
from ..exact.symbols.formula import CASE
from ..model.evidence import (
    Chain,
    Closure,
    Detects,
    Discs,
    Escape,
    Factor,
    FailingFactor,
    Location,
    Minor,
    Routh,
    Spectrum,
    Stability,
)
from .stability import (
    Finding,
    by_blocks,
    by_eigenvector,
    by_form,
    by_high_trace,
    by_quick_form,
    by_row_sums,
    by_trace,
)

if TYPE_CHECKING:
    from ..exact.numerical.floating import Estimate

_MOST_TERMS_FOR_A_STATE = 6

_MOST_STATES_BY_HAND = 6
"""Up to this size the evidence repeats the matrices that a reader would work through by hand."""

_ALWAYS_BY_ROOTS = 30
"""Up to this size, stability is decided from the roots of the characteristic polynomial."""

_LARGEST_FACTORED, _LOW_DEGREE = 100, 8
"""Up to that size too, if no factor has more than this degree."""

_MOST_STATES_FOR_A_MARGIN = 500
"""Up to this size, uncoupled blocks share one Lyapunov factor, since that gives a margin."""

_MOST_STATES_MADE_DENSE = 2000


class TooLarge(Exception):
    """A sparse matrix has no structure that decides, and dense evidence could not be checked."""


def closure_evidence(space: Space, M: Matrix, A: Matrix) -> Closure:
    """That the space is <M|A>. A small one comes with a non-zero minor."""
    if not space.dim or space.n > _MOST_STATES_BY_HAND:
        return Closure(space)
    rows, labels = space.generators or krylov_rows(M, A)
    return Closure(space, Minor(labels, rows, rows.columns(space.pivots).determinant()))


def location(f: Poly, discrete: bool) -> Location:
    places = locate(f, discrete).places
    return Location(places.count("stable"), places.count("boundary"), places.count("beyond"))


def factor_evidence(f: Poly, discrete: bool) -> Factor:
    roots = locate(f, discrete)
    discs = None if roots.radius is None else Discs(roots.radius, Matrix.of(roots.centres))
    return Factor(f, location(f, discrete), discs)


def is_stable(f: Poly, discrete: bool) -> bool:
    """For one of the factors that `factorize` gives."""
    if f.is_rational:
        return not locate(f, discrete).unstable
    return first_failure([RouthTest(f, discrete)]) is None


def unstable_factor(f: Poly, discrete: bool) -> Factor | FailingFactor:
    """That a monic f has an unstable root."""
    if f.is_rational and f.factors() == [(f, 1)]:
        return factor_evidence(f, discrete)
    failing = first_failure([RouthTest(f, discrete)])
    assert failing is not None
    return FailingFactor(f, failing[1])


class Map:
    """A square matrix in a time domain, with what has been learnt of its eigenvalues."""

    def __init__(self, K: Matrix, discrete: bool) -> None:
        self.K, self.discrete = K, discrete
        self._kernels: dict[tuple[Poly, int], tuple[Matrix, Matrix]] = {}

    def copy(self) -> Map:
        twin = copy(self)
        twin._kernels = dict(self._kernels)
        return twin

    def annihilated(self, f: Poly, power: int) -> tuple[Matrix, Matrix]:
        """f(K), and the kernel of its power. The nodes of a network ask for the same ones."""
        if (f, power) not in self._kernels:
            step = f.at(self.K) if power == 1 else self.annihilated(f, 1)[0]
            self._kernels[f, power] = step, kernel(step**power)
        return self._kernels[f, power]

    @cached_property
    def factors(self) -> Factors:
        return factorize(self.K)

    @cached_property
    def unstable(self) -> list[Poly]:
        """The factors that have an unstable root."""
        return [f for f, _ in self.factors if not is_stable(f, self.discrete)]

    def each_unstable(self) -> Iterator[Poly]:
        """The same. With formulas the first is the one that `stability` names, and no question is
        raised about the others until they are wanted."""
        first = None
        if not self.K.is_rational and self._routh.failing is not None:
            yield (first := self._routh.polynomials[self._routh.failing[0]])
        yield from (f for f in self.unstable if f != first)

    @cached_property
    def _routh(self) -> Routh:
        polynomials = [f for f, _ in self.factors]
        failing = first_failure([RouthTest(f, self.discrete) for f in polynomials])
        return Routh(polynomials, [multiplicity for _, multiplicity in self.factors], failing)

    @cached_property
    def spectrum(self) -> Spectrum:
        """Of a rational matrix."""
        return Spectrum(
            factors=[factor_evidence(f, self.discrete) for f, _ in self.factors],
            multiplicities=[multiplicity for _, multiplicity in self.factors],
            chains=[Chain(powers, V) for powers, V in cyclic_chains(self.K, self.factors)],
            matrix=self.K if self.K.nrows <= _MOST_STATES_BY_HAND else None,
        )

    @cached_property
    def estimate(self) -> Estimate | None:
        """Of a rational matrix, in doubles."""
        from ..exact.numerical.floating import Estimate

        return Estimate.of(self.K, self.discrete)

    @cached_property
    def _without_roots(self) -> tuple[bool, Stability] | None:
        """Past some size, other evidence costs less than roots."""
        K = self.K
        if K.nrows <= _ALWAYS_BY_ROOTS:
            return None
        reads = K.pattern()
        parts = diagonal_blocks(reads)
        if len(parts) == 1:
            return self._as_one_block()
        shared = len(parts) < K.nrows <= _MOST_STATES_FOR_A_MARGIN and _are_uncoupled(parts, reads)
        if shared and self.estimate and (found := by_quick_form(K, self.estimate)):
            return found
        return by_blocks(K, self.discrete, parts, lambda M: Map(M, self.discrete)._finding())

    def _as_one_block(self) -> Finding | None:
        K = self.K
        if K.is_sparse:
            from .structure import by_structure

            if found := by_structure(K, self.discrete) or by_row_sums(K, self.discrete):
                return found
            if K.nrows > _MOST_STATES_MADE_DENSE:
                raise TooLarge
        if found := by_row_sums(K, self.discrete):
            return found
        if self.discrete and (found := by_trace(K)):
            return found
        if K.nrows <= _LARGEST_FACTORED and all(f.degree <= _LOW_DEGREE for f, _ in self.factors):
            return None
        if self.estimate is None:
            return None
        found = by_eigenvector(K, self.estimate) or by_form(K, self.estimate)
        return found or (by_high_trace(K, self.estimate) if self.discrete else None)

    def _finding(self) -> Finding:
        """For a block that splits no further."""
        found = self._as_one_block() if self.K.nrows > _ALWAYS_BY_ROOTS else None
        return found or (not self.unstable, self.spectrum)

    def counted(self) -> tuple[int, Stability] | None:
        """Of a large rational matrix: how many eigenvalues are unstable, where its blocks tell."""
        from .structure import counting

        with suppress(TooLarge):
            return counting(self.K, self.discrete, lambda M: Map(M, self.discrete)._finding())
        return None

    @property
    def stable(self) -> bool:
        if not self.K.is_rational:
            return self._routh.failing is None
        return self._without_roots[0] if self._without_roots else not self.unstable

    @property
    def stability(self) -> Stability:
        if not self.K.is_rational:
            return self._routh
        return self._without_roots[1] if self._without_roots else self.spectrum


def _are_uncoupled(parts: list[list[int]], reads: list[list[int]]) -> bool:
    return all(set(states).issuperset(j for i in states for j in reads[i]) for states in parts)


def escape_path(escape: Escape, A: Matrix) -> Matrix:
    """The columns x, A x, ... that span all later states."""
    states = [escape.state]
    for _ in range(escape.power * escape.factor.polynomial.degree - 1):
        states.append(A @ states[-1])
    return hstack(states)


class Pair:
    """What the rows C see of the dynamics A."""

    def __init__(self, A: Matrix, C: Matrix, discrete: bool) -> None:
        self.A, self.C, self.discrete = A, C, discrete
        self._open: dict[Case | None, Comparison] = {}

    def copy(self) -> Pair:
        twin = copy(self)
        if "hidden" in vars(self):
            twin.hidden = self.hidden.copy()
        return twin

    @cached_property
    def observed(self) -> Space:
        """A test that a case leaves open is remembered, since every claim will come to it."""
        if (case := CASE.get()) in self._open:
            raise Unsettled(self._open[case])
        try:
            return closure(self.C, self.A)
        except Unsettled as open_test:
            self._open[case] = open_test.question
            raise

    @cached_property
    def hidden(self) -> Map:
        return Map(self.observed.hidden(self.A), self.discrete)

    @cached_property
    def evidence(self) -> Closure:
        return closure_evidence(self.observed, self.C, self.A)


class Detection:
    """Whether the functions L can be detected from a pair: the map on <L, C|A> / <C|A>."""

    def __init__(self, pair: Pair, L: Matrix | None) -> None:
        """None stands for the whole state."""
        self.pair, J = pair, pair.hidden.K
        self.rows = Matrix.eye(J.nrows) if L is None else L @ pair.observed.kernel
        self.wanted = closure(self.rows, J)
        whole = self.wanted.dim == J.nrows
        self.quotient = pair.hidden if whole else Map(self.wanted.induced(J), pair.discrete)

    @property
    def holds(self) -> bool:
        return self.quotient.stable

    def evidence(self) -> Detects:
        return Detects(self.pair.evidence, Closure(self.wanted), self.quotient.stability)

    def escapes(self) -> Iterator[Escape]:
        """One hidden state for each unstable factor that reaches L x, the simplest first."""
        over_Q = self.pair.hidden.K.is_rational and self.wanted.basis.is_rational
        for f in self.quotient.each_unstable():
            if over_Q:
                u, power = self._hidden_state(f)
                factor: Factor | FailingFactor = factor_evidence(f, self.pair.discrete)
            else:
                u, power, least = self._hidden_state_of_formulas(f)
                factor = unstable_factor(least, self.pair.discrete)
            yield Escape((self.pair.observed.kernel @ u).primitive(), factor, power)

    def escape(self) -> Escape:
        return next(self.escapes())

    def refutation(self) -> Escape | Detects:
        """Under a long equation, to write out a state would take many more cases."""
        case = CASE.get()
        is_long = case is not None and any(len(e) > _MOST_TERMS_FOR_A_STATE for e in case.equations)
        return self.evidence() if is_long else self.escape()

    def _hidden_state(self, f: Poly) -> tuple[Matrix, int]:
        """u with f(J)^m u = 0 whose image in the quotient is not zero, and annihilated by f."""
        hidden, W = self.pair.hidden, self.wanted.basis
        J = hidden.K
        if f.degree > _LOW_DEGREE and (f, 1) in hidden.factors:
            # f(J) would cost far more than one vector.
            others = Poly.product(pair for pair in hidden.factors if pair[0] != f)
            images = (others.at(J, Matrix.units([j], J.nrows).T) for j in range(J.nrows))
            return next(u for u in images if not u.is_zero()), 1
        step, eigenvectors = hidden.annihilated(f, 1)
        if (u := separating_vector(W, eigenvectors)) is None:
            _, generalised = hidden.annihilated(f, dict(hidden.factors)[f])
            u = separating_vector(W, generalised)
        assert u is not None
        return self._last_seen(u, step)

    def _last_seen(self, u: Matrix, step: Matrix) -> tuple[Matrix, int]:
        """The last of u, f(J) u, ... that the quotient sees, and the power of f that ends it."""
        while not (self.wanted.basis @ (image := step @ u)).is_zero():
            u = image
        power = 1
        while not image.is_zero():
            image, power = step @ image, power + 1
        return u, power

    def _hidden_state_of_formulas(self, f: Poly) -> tuple[Matrix, int, Poly]:
        """Here f may split, as s^2 - 2 does once sqrt(2) is a number. Then an unstable part of it
        takes its place, so that the polynomial is the least one that annihilates the image of u."""
        hidden, W, power = self.pair.hidden, self.wanted.basis, 1
        while (u := separating_vector(W, hidden.annihilated(f, power)[1])) is None:
            power += 1
            if power > hidden.K.nrows:
                raise ArithmeticError("the factor has no root that the quotient sees")
        u, power = self._last_seen(u, hidden.annihilated(f, 1)[0])
        least = f if f.degree == 1 else annihilator(self.quotient.K, W @ u)
        if least.degree == f.degree:
            return u, power, f
        is_least_stable = first_failure([RouthTest(least, self.pair.discrete)]) is None
        return self._hidden_state_of_formulas(divmod(f, least)[0] if is_least_stable else least)
