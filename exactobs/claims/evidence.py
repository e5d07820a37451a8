"""Evidence that many claims share: spaces, spectra, stability and escaping states."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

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
    number_text,
    separating_vector,
)
from ..exact.modules import cyclic_chains
from ..exact.powers import decide_by_powers, large_trace
from ..exact.roots import PLACES
from ..model import Json

PENCIL_SIZE = 6
"""Up to this size the evidence repeats the matrices that a reader would work through by hand."""

_SPECTRUM_SIZE, _FACTORED_SIZE = 40, 256


def space_evidence(space: Space) -> Json:
    return {"pivots": space.pivots, "rest": space.rest.text()}


def closure_evidence(space: Space, M: Matrix | None = None, A: Matrix | None = None) -> Json:
    """Given M and A too, a small closure comes with a non-zero minor."""
    evidence = {"space": space_evidence(space)}
    if M is not None and A is not None and space.dim and space.n <= PENCIL_SIZE:
        rows, labels = krylov_rows(M, A)
        evidence["minor"] = {
            "rows": [list(label) for label in labels],
            "matrix": rows.text(),
            "value": number_text(rows.columns(space.pivots).determinant()),
        }
    return evidence


def location(f: Poly, discrete: bool) -> dict[str, int]:
    return {place: locate(f, discrete).places.count(place) for place in PLACES}


def factor_evidence(f: Poly, discrete: bool) -> Json:
    evidence: Json = {"coefficients": list(f.coefficients), "location": location(f, discrete)}
    roots = locate(f, discrete)
    if roots.radius is not None:
        centres = Matrix.of(roots.centres).text()
        evidence["discs"] = {"radius": number_text(roots.radius), "centres": centres}
    return evidence


class Map:
    """A square matrix in a time domain, with what has been learnt of its eigenvalues."""

    def __init__(self, K: Matrix, discrete: bool) -> None:
        self.K, self.discrete = K, discrete
        self._kernels: dict[tuple[Poly, int], tuple[Matrix, Matrix]] = {}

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
        return [f for f, _ in self.factors if locate(f, self.discrete).unstable]

    @cached_property
    def spectrum(self) -> Json:
        chains = cyclic_chains(self.K, self.factors)
        evidence = {
            "factors": [factor_evidence(f, self.discrete) for f, _ in self.factors],
            "multiplicities": [e for _, e in self.factors],
            "chains": [{"powers": powers, "vectors": V.text()} for powers, V in chains],
        }
        return evidence | ({"matrix": self.K.text()} if self.K.nrows <= PENCIL_SIZE else {})

    @cached_property
    def _by_powers(self) -> tuple[bool, Json] | None:
        """Past some size, powers cost less than roots, unless all factors are known to be small."""
        n = self.K.nrows
        if n > _SPECTRUM_SIZE and self.discrete and (m := large_trace(self.K)):
            return False, {"trace": m}
        if n <= _SPECTRUM_SIZE:
            return None
        if n <= _FACTORED_SIZE and all(f.degree <= 8 for f, _ in self.factors):
            return None
        if (found := decide_by_powers(self.K, self.discrete)) is None:
            return None
        evidence: Json = {"bits": found.bits, "squarings": found.squarings}
        if found.step is not None and found.inverse is not None:
            evidence["cayley"] = {"step": number_text(found.step), "inverse": found.inverse.text()}
        return found.stable, evidence

    @property
    def stable(self) -> bool:
        return self._by_powers[0] if self._by_powers else not self.unstable

    @property
    def stability(self) -> Json:
        return self._by_powers[1] if self._by_powers else self.spectrum


@dataclass(frozen=True)
class Escape:
    """A state x with f(A)^power x = 0, from which an output does not tend to zero."""

    state: Matrix
    factor: Poly
    power: int

    def path(self, A: Matrix) -> Matrix:
        """The columns x, A x, ... that span all later states."""
        states = [self.state]
        for _ in range(self.power * self.factor.degree - 1):
            states.append(A @ states[-1])
        return hstack(states)

    def evidence(self, discrete: bool) -> Json:
        factor = factor_evidence(self.factor, discrete)
        return {"state": self.state.flat_text(), "factor": factor, "power": self.power}


class Pair:
    """What the rows C see of the dynamics A."""

    def __init__(self, A: Matrix, C: Matrix, discrete: bool) -> None:
        self.A, self.C, self.discrete = A, C, discrete

    @cached_property
    def observed(self) -> Space:
        return closure(self.C, self.A)

    @cached_property
    def hidden(self) -> Map:
        return Map(self.observed.hidden(self.A), self.discrete)

    @cached_property
    def evidence(self) -> Json:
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

    def evidence(self) -> Json:
        return {
            "observed": self.pair.evidence,
            "wanted": closure_evidence(self.wanted),
            "stable": self.quotient.stability,
        }

    def escapes(self) -> Iterator[Escape]:
        """One hidden state for each unstable factor that reaches L x, the simplest first."""
        for f in self.quotient.unstable:
            u, power = self._hidden_state(f)
            yield Escape((self.pair.observed.kernel @ u).primitive(), f, power)

    def escape_evidence(self) -> Json:
        return next(self.escapes()).evidence(self.pair.discrete)

    def _hidden_state(self, f: Poly) -> tuple[Matrix, int]:
        """u with f(J)^m u = 0 whose image in the quotient is not zero, and annihilated by f."""
        hidden, W = self.pair.hidden, self.wanted.basis
        J = hidden.K
        if f.degree > 8 and (f, 1) in hidden.factors:  # f(J) would cost far more than one vector
            others = Poly.product(pair for pair in hidden.factors if pair[0] != f)
            images = (others.at(J, Matrix.units([j], J.nrows).T) for j in range(J.nrows))
            return next(u for u in images if not u.is_zero()), 1
        step, eigenvectors = hidden.annihilated(f, 1)
        if (u := separating_vector(W, eigenvectors)) is None:
            _, generalised = hidden.annihilated(f, dict(hidden.factors)[f])
            u = separating_vector(W, generalised)
        assert u is not None
        while not (W @ (image := step @ u)).is_zero():
            u = image
        power = 1
        while not image.is_zero():
            image, power = step @ image, power + 1
        return u, power
