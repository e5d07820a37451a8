"""Where claims hold: on a line for one symbol, and in the plane for two."""

from __future__ import annotations

import textwrap
from collections.abc import Iterator, Sequence
from itertools import groupby, pairwise
from typing import Any

import numpy as np
from contourpy import contour_generator
from matplotlib.colors import ListedColormap
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from ...exact.symbols.conditions import compare
from ...exact.symbols.factors import Factor
from ...exact.symbols.signs import ZERO
from ...messages import plain
from ...model import KINDS, AnyClaim, Problem
from ..plot import picture
from . import geometry
from .geometry import Array, Region, Status

_WORDS = ("not admitted", "fails", "holds", "undecided")
_FILLS = ("#e4e4e4", "#fbe0cc", "#b5d6ee", "#fff7ad")
_INKS = ("#777777", "#c43c00", "#08519c", "#8a7a00")
"""By Status."""

_STEPS = 501
_MOST_POINTS_LABELLED, _LONGEST_LABEL = 12, 20
_BOX = {"boxstyle": "round,pad=0.15", "facecolor": "white", "alpha": 0.8, "linewidth": 0}


class _Displayed(Figure):
    """A notebook shows it as a picture, with no need of pyplot."""

    def _repr_png_(self) -> bytes:
        return picture(self, "png")


def figure(problem: Problem, claims: Sequence[AnyClaim]) -> Figure:
    """For a problem with one or two symbols. Claims with the same answer share a panel."""
    verdicts = [claim for claim in claims if not KINDS[claim.kind].always_holds] or claims
    panels: dict[Region, list[AnyClaim]] = {}
    for claim in [claim for claim in verdicts if claim.holds is None] or verdicts:
        panels.setdefault(Region.of(problem, claim), []).append(claim)
    names = problem.domain.symbols
    columns = 1 if len(names) == 1 else min(len(panels), 2 if len(panels) == 4 else 3)
    rows = -(-len(panels) // columns)
    size = (7.5, 0.9 + 1.5 * rows) if len(names) == 1 else (1 + 4.8 * columns, 0.8 + 4.8 * rows)
    result = _Displayed(figsize=size, layout="constrained")
    shown: set[int] = set()
    with np.errstate(all="ignore"):
        every = list(dict.fromkeys(f for region in panels for f in region.factors))
        for k, (region, alike) in enumerate(panels.items(), 1):
            axes = result.add_subplot(rows, columns, k)
            if len(names) == 1:
                shown |= _line(axes, region, names[0], every)
            else:
                shown |= _plane(axes, region, names)
            axes.set_title(_title(alike, 85 if len(names) == 1 else 55), fontsize="medium")
    _legend(result, shown)
    if problem.name:
        result.suptitle(plain(problem.name), parse_math=False)
    return result


def _title(claims: Sequence[AnyClaim], room: int) -> str:
    condition = claims[0].condition
    answer = {True: "always", False: "never", None: "undecided"}[claims[0].holds]
    if condition is not None and claims[0].holds is None:
        is_short = len(condition.text) <= 2 * room
        answer = f"exactly when {condition.text}" if is_short else "(the report has the condition)"
    kinds = ", ".join(claim.kind for claim in claims)
    return "\n".join(textwrap.fill(text, room, break_on_hyphens=False) for text in (kinds, answer))


def _legend(result: Figure, shown: set[int]) -> None:
    """`shown` has each Status of an area, and that plus 4 of a curve or a point."""
    handles: list[Any] = [Patch(color=_FILLS[s], label=_WORDS[s]) for s in Status if s in shown]
    for s in (s for s in Status if s + len(Status) in shown):
        label = f"{_WORDS[s]} on this boundary"
        handles.append(Line2D([], [], label=label, **_stroke(s), **_dot(s)))
    result.legend(
        handles=handles[::-1],
        loc="outside lower center",
        ncols=3,
        frameon=False,
        fontsize="small",
        title="Drawn in floating point from the checked condition.",
        title_fontsize="small",
    )


def _stroke(status: int) -> dict[str, Any]:
    style = "-" if status == Status.HOLDS else ":" if status == Status.EXCLUDED else "--"
    return {"color": _INKS[status], "linestyle": style, "linewidth": 1.8}


def _dot(status: int) -> dict[str, Any]:
    inside = _INKS[status] if status == Status.HOLDS else "white"
    return {"marker": "o", "mec": _INKS[status], "mfc": inside, "mew": 1.6, "ms": 7, "zorder": 5}


def _label(axes: Any, text: str, at: Any, status: int, offset: Any = (7, 7), **more: Any) -> None:
    style = {"color": _INKS[status], "fontsize": "small", "bbox": _BOX, "zorder": 6}
    axes.annotate(text, at, offset, textcoords="offset points", **style, **more)


def _line(axes: Any, region: Region, name: str, every: list[Factor]) -> set[int]:
    """`every` has the factors of all panels, so that they share one scale."""
    low, high = geometry.window(geometry.intercepts(every, name), every, name)
    roots: dict[float, tuple[geometry.Coordinate, list[Factor]]] = {}
    for f in sorted(region.factors, key=geometry.is_polynomial, reverse=True):
        tolerance = 1e-13 if geometry.is_polynomial(f) else 1e-7
        for root in geometry.zeros_between(f, name, low, high):
            same = (x for x in roots if abs(x - root.value) <= tolerance * (high - low))
            roots.setdefault(next(same, root.value), (root, []))[1].append(f)
    cuts = [low, *sorted(roots), high]
    between = [int(region.status({name: np.float64(a + b) / 2})) for a, b in pairwise(cuts)]
    for (a, b), status in zip(pairwise(cuts), between):
        axes.axvspan(a, b, color=_FILLS[status], linewidth=0)
    shown, marked = set(between), 0
    for x, sides in zip(cuts[1:], pairwise(between)):
        root, zero = roots[x]
        status = int(region.status({name: np.float64(root.value)}, zero))
        if set(sides) != {status}:
            axes.axvline(x, **_stroke(status))
            axes.plot(x, 0.5, **_dot(status))
            if marked < _MOST_POINTS_LABELLED:
                _label(axes, root.label, (x, 0.5), status, (6, -14 if marked % 2 else 7))
            shown, marked = shown | {status + len(Status)}, marked + 1
    axes.set(xlim=(low, high), ylim=(0, 1), yticks=[], xlabel=name)
    return shown


def _plane(axes: Any, region: Region, names: Sequence[str]) -> set[int]:
    factors = region.factors
    points = geometry.landmarks(factors, names)
    places = [(x.value, y.value) for x, y in points]
    places += [(x, 0) for x in geometry.intercepts(factors, names[0])]
    places += [(0, y) for y in geometry.intercepts(factors, names[1])]
    marks = geometry.telling(region, np.array(places, dtype=float).reshape(-1, 2), names)
    ranges = [geometry.window(list(marks[:, k]), factors, name) for k, name in enumerate(names)]
    steps = np.array([(high - low) / _STEPS for low, high in ranges])
    # The grid is shifted by odd fractions of a step, so that no row of it lies on a curve.
    lines = [np.linspace(*r, _STEPS) + d for r, d in zip(ranges, steps * (0.318, 0.577))]
    grid = dict(zip(names, np.meshgrid(*lines)))
    areas = region.status(grid)
    colours = {"cmap": ListedColormap(_FILLS), "vmin": 0, "vmax": len(Status) - 1}
    extent = (*ranges[0], *ranges[1])
    axes.imshow(areas, origin="lower", extent=extent, aspect="auto", **colours)
    shown = set(map(int, np.unique(areas)))
    ends: list[Array] = []
    key: list[str] = []
    for number, f in enumerate(factors):
        runs = [run for path in _zero_set(f, grid) for run in _runs(region, f, names, path, steps)]
        for status, run in runs:
            axes.plot(*run.T, **_stroke(status))
            shown.add(status + len(Status))
            ends += [run[0], run[-1]]
        if runs:
            status, run = max(runs, key=lambda pair: (pair[0] != Status.EXCLUDED, len(pair[1])))
            text = compare(f.formula, ZERO).text.replace("==", "=").replace("**", "^")
            place = run[int(len(run) * (0.3, 0.7, 0.2)[number % 3])]
            if len(text) > _LONGEST_LABEL:
                key.append(f"[{len(key) + 1}]  {plain(text, 62)}")
                text = f"[{len(key)}]"
            _label(axes, text, place, status, (0, 0), ha="center", va="center")
    shown |= _points(axes, region, names, points, ends, steps)
    axes.set(xlim=ranges[0], ylim=ranges[1], xlabel=names[0], ylabel=names[1])
    if key:
        below = {"xycoords": axes.xaxis.label, "ha": "center", "va": "top", "fontsize": "small"}
        axes.annotate("\n".join(key), (0.5, -0.5), **below)
    return shown


def _zero_set(f: Factor, grid: dict[str, Array]) -> Iterator[Array]:
    """Paths on which it changes sign, and those on which a function only touches zero."""
    x, y = grid.values()
    height = geometry.evaluate(f.formula, grid)
    yield from contour_generator(x, y, np.ma.masked_invalid(height)).lines(0)
    if not geometry.is_polynomial(f):
        slope = sum(weight * d for weight, d in zip((1, 0.618), np.gradient(height)))
        for path in contour_generator(x, y, np.ma.masked_invalid(slope)).lines(0):
            on_curve = geometry.vanishes(f, dict(zip(grid, np.asarray(path).T)), 1e-4)
            if np.mean(on_curve) > 0.9:
                yield path


def _runs(
    region: Region, f: Factor, names: Sequence[str], path: Array, steps: Array
) -> Iterator[tuple[int, Array]]:
    """The parts of a curve on which the claim is not as it is on both sides."""
    if len(path) < 3:
        return
    along = np.gradient(path / steps, axis=0)
    across = along[:, ::-1] * (1, -1) / np.hypot(*along.T)[:, None] * steps * 2
    on = region.status(dict(zip(names, path.T)), [f])
    left, right = (region.status(dict(zip(names, (path + d).T))) for d in (across, -across))
    start = 0
    for status, run in groupby(np.where((on == left) & (on == right), -1, on)):
        stop = start + len(list(run))
        if status >= 0 and stop - start > 8:  # shorter ones come from a crossing curve
            yield int(status), path[start:stop]
        start = stop


def _points(
    axes: Any,
    region: Region,
    names: Sequence[str],
    points: list[geometry.Point],
    ends: list[Array],
    steps: Array,
) -> set[int]:
    """Mark the corners, and each point that is unlike the curves and the area around it."""
    turns = np.linspace(0.1, 0.1 + 2 * np.pi, 48, endpoint=False)
    ring = np.column_stack([np.cos(turns), np.sin(turns)]) * steps * 3
    shown, marked = set[int](), 0
    for x, y in points:
        at = np.array([x.value, y.value])
        values = dict(zip(names, at))
        zero = [f for f in region.factors if geometry.vanishes(f, values)]
        status = int(region.status(values, zero))
        around = set(region.status(dict(zip(names, (at + ring).T))))
        is_end = any(np.max(np.abs(end - at) / steps) < 6 for end in ends)
        is_lone = status not in around and (len(zero) > 1 or _is_singular(zero, names, values))
        is_corner = len(zero) > 1 and is_end
        if (is_lone or is_corner) and (status != Status.EXCLUDED or len(zero) == 1):
            axes.plot(*at, **_dot(status))
            if marked < _MOST_POINTS_LABELLED:
                left = x.value < sum(axes.get_xlim()) / 2
                side = {"offset": (-7 if left else 7, 7), "ha": "right" if left else "left"}
                _label(axes, f"({x.label}, {y.label})", at, status, **side)
            shown, marked = shown | {status + len(Status)}, marked + 1
    return shown


def _is_singular(zero: list[Factor], names: Sequence[str], values: geometry.Values) -> bool:
    slopes = (f.raw.derivative(name) for f in zero for name in names if name in f.degrees)
    return all(geometry.vanishes(Factor("", slope), values) for slope in slopes)
