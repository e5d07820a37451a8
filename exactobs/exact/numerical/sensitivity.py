"""Estimates of whether the last digits of the data decide a verdict. They prove nothing."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from scipy import linalg

from ..blocks import diagonal_blocks
from ..matrix import Matrix
from .floating import EPSILON, Estimate, doubles

_RANDOM_TRIALS = 2
_SUSPECTS = 2
"""How many modes get the costly test of their distance from being unobservable."""


def uncertainty(array: Any, digits: int | None) -> Any:
    """Half a unit in the last of so many significant digits. Integers are taken to be exact."""
    if digits is None:
        return np.zeros(array.shape)
    inexact = np.where(array == np.rint(array), 0, abs(array))
    with np.errstate(divide="ignore"):
        last_place = 10 ** (np.floor(np.log10(inexact)) + 1 - digits)
    return np.maximum(last_place / 2, 4 * EPSILON * inexact)


@dataclass
class Sensitivity:
    """Of a matrix whose entries have so many significant `digits`; None if they are exact."""

    estimate: Estimate
    digits: int | None

    @cached_property
    def errors(self) -> Any:
        return uncertainty(self.estimate.K, self.digits)

    def is_within(self, margin: float) -> bool:
        """Whether all the rounding together is within a margin in the 2-norm."""
        return bool(np.linalg.norm(self.errors) <= margin)

    @cached_property
    def _blocks(self) -> list[tuple[complex, bool]]:
        """The least stable mode of each diagonal block, and whether rounding may move it across
        the boundary. A zero entry stays zero, so an integrator's mode does not move."""
        estimate, found = self.estimate, []
        for states in diagonal_blocks([row.nonzero()[0].tolist() for row in estimate.K]):
            block, errors = estimate.K[np.ix_(states, states)], self.errors[np.ix_(states, states)]
            modes = estimate.modes if len(block) == len(estimate.K) else np.linalg.eigvals(block)
            mode = modes[estimate.beyond(modes).argmax()]
            beyond, noise = estimate.beyond(mode), estimate.noise * (len(states) > 1)
            moves = (
                abs(estimate.beyond(np.linalg.eigvals(block + change)).max() - beyond)
                for change in _changes(block, errors)
            )
            doubtful = errors.any() and any(abs(beyond) <= 1.5 * move + noise for move in moves)
            found.append((complex(mode), bool(doubtful)))
        return found

    def doubtful_modes(self) -> list[complex]:
        return [mode for mode, doubtful in self._blocks if doubtful]

    def is_firmly_unstable(self) -> bool:
        firm = (mode for mode, doubtful in self._blocks if not doubtful)
        return any(self.estimate.beyond(mode) >= -self.estimate.noise for mode in firm)

    @cached_property
    def _eigenvectors(self) -> Any:
        return linalg.eig(self.estimate.balanced, left=True)

    def nearly_hidden(
        self, M: Matrix, digits: int | None, dual: bool, only_unstable: bool = False
    ) -> complex | None:
        """A mode at which the PBH matrix of the rows M is within rounding of losing rank.

        `dual` is for the transposed dynamics. The suspects are the modes whose eigenvector M
        hardly sees, or that have a close neighbour.
        """
        estimate, (modes, left, right) = self.estimate, self._eigenvectors
        A, vectors = (estimate.balanced.T, left.conj()) if dual else (estimate.balanced, right)
        scales = 1 / estimate.scales if dual else estimate.scales
        given = doubles(M)
        given = given[given.any(axis=1)]
        lengths = np.linalg.norm(given * scales, axis=1, keepdims=True)
        rows, row_errors = given * scales / lengths, uncertainty(given, digits) * scales / lengths
        size = _norm(A) or 1.0
        errors = (self.errors.T if dual else self.errors) * scales / scales[:, None]
        tolerance = max(_norm(errors) / size, _norm(row_errors))
        gaps = abs(modes - modes[:, None]) + np.diag(np.full(len(modes), np.inf))
        suspicion = np.minimum(np.linalg.norm(rows @ vectors, axis=0), gaps.min(axis=0) / size)
        eligible = modes.imag >= 0
        if only_unstable:
            eligible &= estimate.beyond(modes) >= -(tolerance * size + estimate.noise)
        for k in [k for k in np.argsort(suspicion) if eligible[k]][:_SUSPECTS]:
            if suspicion[k] <= tolerance**0.25:
                mode = modes[k] if modes[k].imag else modes[k].real
                pencil = np.vstack([(A - mode * np.eye(len(A))) / size, rows])
                if linalg.svdvals(pencil)[-1] <= tolerance:
                    return complex(mode)
        return None


def _norm(M: Any) -> float:
    """An upper bound on the 2-norm, which is often close."""
    return float((abs(M).sum(axis=0).max(initial=0) * abs(M).sum(axis=1).max(initial=0)) ** 0.5)


def _changes(block: Any, errors: Any) -> Iterator[Any]:
    """Every entry rounded the other way: all upwards, all outwards, and then at random."""
    yield errors
    yield errors * np.sign(block)
    random = np.random.default_rng(0)
    for _ in range(_RANDOM_TRIALS):
        yield errors * random.choice((-1, 1), block.shape)
