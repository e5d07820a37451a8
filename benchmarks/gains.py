"""The size of exactly placed gains, beside those of scipy's `place_poles`."""

from __future__ import annotations

import time
import warnings
from collections.abc import Iterator
from fractions import Fraction
from random import Random
from statistics import median

import numpy as np
from scipy.signal import place_poles

from exactobs.claims.gains import gain
from exactobs.exact import Matrix, Poly, characteristic, closure
from exactobs.synthesis.arrays import floats

HEADER = ("states", "outputs", "median ratio", "worst ratio", "longest entry", "slowest")
_SIZES = ((4, 2), (6, 3), (10, 2), (10, 3), (10, 5), (20, 4))


def plant(n: int, outputs: int, seed: int) -> tuple[Matrix, Matrix]:
    """An observable pair with independent outputs, and integer entries from -5 to 5."""
    random = Random(seed)
    while True:
        A, C = (
            Matrix.of([[random.randint(-5, 5) for _ in range(n)] for _ in range(height)])
            for height in (n, outputs)
        )
        if C.rank() == outputs and closure(C, A).dim == n:
            return A, C


def poles(n: int, seed: int) -> list[complex]:
    """For an even n, by turns: distinct, complex, each twice, and within the unit circle."""
    half = range(1, n // 2 + 1)
    return [
        [complex(-k) for k in range(1, n + 1)],
        [complex(-k, sign * k) for k in half for sign in (1, -1)],
        [complex(-k) for k in half for _ in range(2)],
        [complex(sign * k / 16) for k in half for sign in (1, -1)],
    ][seed % 4]


def compare(n: int, outputs: int, seed: int) -> tuple[float, int, float]:
    """The ratio of the spectral norms, the characters of the longest entry, and the CPU time."""
    (A, C), wanted = plant(n, outputs, seed), poles(n, seed)
    parts = [(Fraction(s.real), Fraction(s.imag)) for s in wanted if s.imag >= 0]
    factors = ([1, -2 * a, a * a + b * b] if b else [1, -a] for a, b in parts)
    target = Poly.product((Poly.of(f), 1) for f in factors)
    start = time.process_time()
    G = gain(A, C, False, target)
    seconds = time.process_time() - start
    if characteristic(A - G @ C) != target:
        raise ArithmeticError("the poles are not those asked for")
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        theirs = place_poles(floats(A).T, floats(C).T, np.real_if_close(wanted)).gain_matrix
    ratio = np.linalg.norm(floats(G), 2) / np.linalg.norm(theirs, 2)
    return float(ratio), max(map(len, G.flat_text())), seconds


def rows(quick: bool) -> Iterator[tuple[str, ...]]:
    for n, outputs in _SIZES[:1] if quick else _SIZES:
        runs = [compare(n, outputs, seed) for seed in range(2 if quick else 20)]
        ratios, lengths, seconds = zip(*runs)
        figures = f"{median(ratios):.2f}", f"{max(ratios):.2f}", str(max(lengths))
        yield str(n), str(outputs), *figures, f"{max(seconds):.2f} s"
