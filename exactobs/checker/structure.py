"""Lemmas on stability that use the signs or the band of a matrix, and no matrix product."""

from __future__ import annotations

from collections.abc import Callable
from fractions import Fraction
from math import lcm
from typing import Any

from .base import agree, fields, items, need, spend, table
from .matrix import Mat
from .stability import spectrum, stable
from .values import pick, ratio

Numbers = list[Fraction]


def numbers(data: Any, count: int) -> Numbers:
    need(len(items(data)) == count, f"expected {count} numbers")
    return [Fraction(*ratio(text)) for text in data]


def excess(K: Mat, w: Numbers, discrete: bool) -> Numbers:
    """|K| w - w; in continuous time |K| w, where the diagonal keeps its signs."""
    sums = [-x if discrete else Fraction(0) for x in w]
    for i, j, x in K.entries:
        spend()
        sums[i] += (abs(x) if discrete or i != j else x) * w[j]
    return sums


def dominant(K: Mat, data: Any, discrete: bool) -> bool:
    """Gershgorin's discs of W^-1 K W lie in the stable region."""
    w = numbers(data, K.n)
    need(all(x > 0 for x in w), "a weight of a disc is not positive")
    need(all(x < 0 for x in excess(K, w, discrete)), "a disc leaves the stable region")
    return True


def growing(K: Mat, data: Any, discrete: bool) -> bool:
    """K keeps the order of states, so a state w >= 0 that does not fall at first never does."""
    w = numbers(data, K.n)
    need(all(x > 0 for i, j, x in K.entries if discrete or i != j), "an entry is negative")
    need(any(w) and min(w) >= 0, "the growing state is zero or has a negative entry")
    need(min(excess(K, w, discrete)) >= 0, "an entry of the growing state falls")
    return False


def diagonal_sum(K: Mat, data: Any, discrete: bool) -> bool:
    (stated,) = numbers([data], 1)
    need(stated == sum(x for i, j, x in K.entries if i == j), "the diagonal has another sum")
    need(stated >= (K.n if discrete else 0), "the sum of the diagonal is too small")
    return False


def band(K: Mat) -> tuple[Numbers, Numbers]:
    """The diagonal a, and q with q[k] = K[k, k-1] K[k-1, k]. They fix the eigenvalues."""
    need(all(abs(i - j) <= 1 for i, j, _ in K.entries), "the matrix is not tridiagonal")
    at, zero = {(i, j): x for i, j, x in K.entries}, Fraction(0)
    q = [at.get((k, k - 1), zero) * at.get((k - 1, k), zero) for k in range(K.n)]
    return [at.get((k, k), zero) for k in range(K.n)], q


def at_or_above(t: Fraction | int, a: Numbers, q: Numbers) -> int:
    """Sturm's count of the eigenvalues >= t, for q > 0. With zeros in q, it is 0 only if none is.

    `minor` runs through positive multiples of the leading minors of t I - K.
    """
    before, minor, sign, changes = 0, 1, 1, 0
    for entry, product in zip(a, q):
        scale = lcm((t - entry).denominator, product.denominator)
        spend(minor.bit_length() + scale.bit_length())
        following = int((t - entry) * scale) * minor - int(product * scale) * before
        before, minor = scale * minor, following
        if minor * sign < 0:
            sign, changes = -sign, changes + 1
    return changes + (minor == 0)


def sturm_count(K: Mat, data: Any, discrete: bool) -> int:
    a, q = band(K)
    need(all(x > 0 for x in q[1:]), "a product of opposite entries is not positive")
    count = at_or_above(int(discrete), a, q)
    count += at_or_above(1, [-x for x in a], q) if discrete else 0
    agree("the number of unstable eigenvalues", data, count)
    return count


def rectangle(K: Mat, data: Any, discrete: bool) -> bool:
    """K has the eigenvalues of a symmetric plus a skew matrix, which bound Re and Im."""
    (a, q), zero = band(K), Fraction(0)
    symmetric, skew = [max(x, zero) for x in q], [max(-x, zero) for x in q]
    if discrete:
        width, height = numbers(data, 2)
        need(width**2 + height**2 <= 1, "the rectangle leaves the unit circle")
        bounds = [(width, a, symmetric), (width, [-x for x in a], symmetric)]
        bounds.append((height, [zero] * K.n, skew))
    else:
        numbers(data, 0)
        bounds = [(zero, a, symmetric)]
    need(not any(at_or_above(*bound) for bound in bounds), "a side of the rectangle is passed")
    return True


def damped(K: Mat, data: Any, discrete: bool) -> bool:
    """A chain that only loses energy. An eigenvector is not zero at an end, where it loses some."""
    a, q = band(K)
    need(not discrete, "damping shows nothing in discrete time")
    need(all(x < 0 for x in q[1:]) and max(a) <= 0, "the chain may gain energy")
    need(data in (0, K.n - 1) and pick(a, data) < 0, "the state is no damped end")
    return True


def near(K: Mat, data: Any, discrete: bool) -> bool:
    """A polynomial p of degree n has a root within n |p(z) / p'(z)| of any z."""
    (a, q), (re, im, radius) = band(K), numbers(data, 3)
    is_beyond = re**2 + im**2 >= (1 + radius) ** 2 if discrete else re >= radius
    need(radius >= 0 and is_beyond, "the disc reaches into the stable region")
    before, now = [0, 0, 0, 0], [1, 0, 0, 0]  # a minor of z I - K and its derivative, as (re, im)
    for entry, product in zip(a, q):
        scale = lcm((re - entry).denominator, im.denominator, product.denominator)
        spend(8 * (max(map(abs, now)).bit_length() + scale.bit_length()))
        x, y, c = (int(value * scale) for value in (re - entry, im, product))
        p, ip, d, id_ = now
        now = [scale * value for value in now]
        moved = [x * p - y * ip, x * ip + y * p, x * d - y * id_ + now[0], x * id_ + y * d + now[1]]
        before, now = now, [value - c * old for value, old in zip(moved, before)]
    spend(max(map(abs, now)).bit_length() * 100)
    value, slope = now[0] ** 2 + now[1] ** 2, now[2] ** 2 + now[3] ** 2
    close = value * (K.n * radius.denominator) ** 2 <= slope * radius.numerator**2
    need(close, "no eigenvalue is shown to lie in the disc")
    return False


LEMMAS: dict[str, Callable[[Mat, Any, bool], bool]] = {
    "dominant": dominant,
    "growing": growing,
    "diagonal_sum": diagonal_sum,
    "sturm": lambda K, data, discrete: not sturm_count(K, data, discrete),
    "rectangle": rectangle,
    "damped": damped,
    "near": near,
}


def stable_by_structure(K: Mat, evidence: Any, discrete: bool) -> bool:
    name = next(name for name in LEMMAS if name in evidence)
    (data,) = fields(evidence, name)
    need(K.n, "an empty matrix has no structure")
    return LEMMAS[name](K, data, discrete)


def hidden_unstable(n: int, J: Mat, evidence: Any, discrete: bool) -> dict[str, Any]:
    """The values of an undetectable pair, whose hidden map J is too large for a witness."""
    _, hidden, counted = fields(evidence, "observed hidden counted")
    agree("counted", counted, bool(counted))
    need(not stable(J, hidden, discrete), "the hidden modes are stable")
    return {"dimension": n - unstable_count(J, hidden, discrete)} if counted else {}


def unstable_count(K: Mat, evidence: Any, discrete: bool) -> int:
    """With multiplicity, from evidence that `stable` has accepted."""
    if evidence is None:
        need(K.n == 1, "a block has no count")
        (mode,) = K.numbers()[0]
        return int(abs(mode) >= 1 if discrete else mode >= 0)
    if "blocks" in table(evidence):
        blocks = [fields(block, "states stable?") for block in evidence["blocks"]]
        return sum(unstable_count(K.take(own, own), shown, discrete) for own, shown in blocks)
    if "factors" in evidence:
        return sum(f.unstable * count for f, count in spectrum(K, evidence, discrete))
    if "sturm" in evidence:
        return sturm_count(K, evidence["sturm"], discrete)
    need(stable(K, evidence, discrete), "the evidence counts no eigenvalues")
    return 0
