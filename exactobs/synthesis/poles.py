"""Shares the user's poles out among the blocks that have a gain."""

from __future__ import annotations

from collections import Counter

from ..claims.gains import Style
from ..errors import InputError
from ..exact import Poly, number_text
from .plan import DesignOptions, Pole


def styles(options: DesignOptions, sizes: list[int], discrete: bool) -> list[Style]:
    """How to find the gain of each block, given how many modes it can move."""
    if options.gains == "deadbeat" and not discrete:
        raise InputError("gains: deadbeat exists in discrete time only; give poles instead")
    if options.poles is None:
        return [options.gains] * len(sizes)
    real, pairs = _factors(options.poles, discrete)
    if len(options.poles) == 1:
        return [Poly.product([(real[0], size)]) for size in sizes]
    if set(sizes) - {0} == {len(options.poles)}:
        return [Poly.product((f, 1) for f in real + pairs)] * len(sizes)
    shares = " + ".join(str(size) for size in sizes if size)
    if len(options.poles) != sum(sizes):
        detail = f" ({shares}, leader by leader)" if "+" in shares else ""
        advice = "give that many, or one to be repeated" if sum(sizes) else "give no poles"
        raise InputError(
            f"poles: {len(options.poles)} are given, but the gains move {sum(sizes)}{detail};"
            f" {advice}"
        )
    if len(real) < sum(size % 2 for size in sizes):
        raise InputError(f"poles: each block of odd size needs a real pole; the sizes are {shares}")
    blocks = [[real.pop(0)] if size % 2 else [] for size in sizes]
    twos = [[f, g] for f, g in zip(real[::2], real[1::2])] + [[pair] for pair in pairs]
    for block, size in zip(blocks, sizes):
        for _ in range(size // 2):
            block += twos.pop(0)
    return [Poly.product((f, 1) for f in block) for block in blocks]


def _factors(poles: tuple[Pole, ...], discrete: bool) -> tuple[list[Poly], list[Poly]]:
    """A linear factor for each real pole, and a quadratic one for each conjugate pair."""
    counts = Counter(poles)
    for re, im in poles:
        name = number_text(re)
        if im:
            name += f" - {number_text(-im)}i" if im < 0 else f" + {number_text(im)}i"
        if re * re + im * im >= 1 if discrete else re >= 0:
            region = "|s| < 1" if discrete else "Re s < 0"
            raise InputError(f"poles: {name} is not stable; a pole needs {region}")
        if counts[re, im] != counts[re, -im]:
            raise InputError(f"poles: {name} comes without its conjugate")
    real = [Poly.with_root(re) for re, im in poles if not im]
    return real, [Poly.with_root(re, im) for re, im in poles if im > 0]
