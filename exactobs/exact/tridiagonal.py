"""Where the eigenvalues of a rational tridiagonal matrix lie."""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction
from math import frexp
from typing import Any

from flint import acb, arb, ctx, fmpq, fmpz

from .matrix import Matrix
from .numbers import to_flint

_WINDOW, _CANDIDATES, _NEWTON_STEPS = 100, 60, 25


@dataclass(frozen=True)
class Band:
    """The diagonal a, and q with q[k] = K[k, k-1] K[k-1, k] and q[0] = 0. They fix the spectrum."""

    a: list[Any]
    q: list[Any]

    @staticmethod
    def of(K: Matrix) -> Band | None:
        rows, zero = K.cells(), fmpq(0)
        if any(abs(i - j) > 1 for i, row in enumerate(rows) for j in row):
            return None
        q = [rows[k].get(k - 1, zero) * rows[k - 1].get(k, zero) for k in range(1, len(rows))]
        return Band([row.get(k, zero) for k, row in enumerate(rows)], [zero, *q])

    def negated(self) -> Band:
        return Band([-x for x in self.a], self.q)

    def symmetric_part(self) -> Band:
        return Band(self.a, [max(x, fmpq(0)) for x in self.q])

    def skew_part(self) -> Band:
        """Divided by i, so that its eigenvalues are real."""
        return Band([fmpq(0)] * len(self.a), [max(-x, fmpq(0)) for x in self.q])

    def at_or_above(self, bound: Fraction | int) -> int:
        """Sturm's count of the eigenvalues, for q > 0. With zeros in q, only a 0 is exact."""
        t, before, minor, sign, changes = to_flint(bound), fmpz(0), fmpz(1), 1, 0
        for entry, product in zip(self.a, self.q):
            scale = (t - entry).q.lcm(product.q)
            following = ((t - entry) * scale).p * minor - (product * scale).p * before
            before, minor = scale * minor, following
            if minor * sign < 0:
                sign, changes = -sign, changes + 1
        return changes + (minor == 0)

    def _floats(self) -> tuple[Any, Any]:
        import numpy as np

        return np.array([float(x) for x in self.a]), np.array([float(x) for x in self.q])

    def largest(self) -> float:
        """An estimate of the largest eigenvalue, for q >= 0."""
        from scipy.linalg import eigvalsh_tridiagonal

        (a, q), last = self._floats(), len(self.a) - 1
        return float(eigvalsh_tridiagonal(a, q[1:] ** 0.5, "i", (last, last))[0])

    def unstable_disc(self, discrete: bool) -> tuple[Fraction, Fraction, Fraction] | None:
        """The centre (re, im) and the radius of a disc of unstable points that holds an eigenvalue.

        Eigenvalues of short pieces of the chain start Newton's method on the whole of it.
        """
        import numpy as np

        def beyond(z: Any) -> Any:
            return abs(z) - 1 if discrete else z.real

        (a, q), n, modes = self._floats(), len(self.a), []
        for start in range(0, n, _WINDOW // 2):
            own, below = a[start : start + _WINDOW], q[start + 1 : start + _WINDOW]
            root = abs(below) ** 0.5
            piece = np.diag(own) + np.diag(root, 1) + np.diag(root * np.sign(below), -1)
            modes.append(max(np.linalg.eigvals(piece), key=beyond))
        z = np.array(sorted(modes, key=beyond)[-_CANDIDATES:], dtype=complex)
        z *= 1 + 1e-9j * np.arange(1, len(z) + 1)  # off the real axis and the pieces' own modes
        for _ in range(_NEWTON_STEPS):
            z -= (step := _newton_step(z, a, q))
            room = np.nan_to_num(beyond(z) - 4 * n * abs(step), nan=-1.0)
            if room.max() > 0:
                centre = complex(z[room.argmax()])
                radius = Fraction(2) ** (frexp(0.9 * beyond(centre))[1] - 1)
                unit = radius / 2 ** (n.bit_length() + 6)
                re, im = (round(Fraction(x) / unit) * unit for x in (centre.real, centre.imag))
                is_beyond = re**2 + im**2 >= (1 + radius) ** 2 if discrete else re >= radius
                if is_beyond and self._has_root_near(re, im, radius):
                    return re, im, radius
        return None

    def _has_root_near(self, re: Fraction, im: Fraction, radius: Fraction) -> bool:
        """Whether n |p| < radius |p'|, in ball arithmetic. Each step may lose a few bits."""
        with ctx.workprec(200 + 4 * len(self.a)):
            z = acb(arb(to_flint(re)), arb(to_flint(im)))
            before, p, slope_before, slope = acb(0), acb(1), acb(0), acb(0)
            for entry, product in zip(self.a, self.q):
                slope_before, slope = slope, (z - entry) * slope + p - product * slope_before
                before, p = p, (z - entry) * p - product * before
            return bool(len(self.a) * abs(p) < abs(slope) * to_flint(radius))


def _newton_step(z: Any, a: Any, q: Any) -> Any:
    """p(z) / p'(z), by the quotients of successive minors, which do not overflow."""
    quotient, slope, total = 1, 0, 0
    for entry, product in zip(a, q):
        ratio = product / quotient
        quotient, slope = z - entry - ratio, 1 + ratio * slope / quotient
        total = total + slope / quotient
    return 1 / total
