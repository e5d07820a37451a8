"""Each node's error beside the network, with its leaders and the links in use."""

from __future__ import annotations

import io
import warnings
from fractions import Fraction
from math import atan2, cos, degrees, floor, log10, pi, sin
from typing import Any

import networkx as nx
from matplotlib import rc_context
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import MaxNLocator

from ..messages import plain
from ..model import Problem
from ..model.trajectory import Trajectory
from .circle import along_edges

FORMATS = ("png", "svg", "pdf")
_NAMED, _DRAWN = 10, 300
"""Up to this many nodes each has its own colour and name; up to this many are drawn."""

_GREY = "0.72"


def _magnitude(error: list[Fraction]) -> float | None:
    """log10 of the largest entry, which may be far outside the range of floats."""
    size = max(map(abs, error), default=0)
    return log10(size.numerator) - log10(size.denominator) if size else None


def figure(problem: Problem, trajectory: Trajectory) -> Figure:
    observer = problem.observer or {}
    leaders = [
        i
        for i, o in observer.items()
        if any(not M.is_zero() for M in (*o.G.values(), *o.J.values()))
    ]
    named = list(observer) if len(observer) <= _NAMED else leaders[:_NAMED]
    colours = {node: f"C{k}" for k, node in enumerate(named)}
    alone = len(observer) == 1
    unknown = [v[trajectory.known_inputs :] for v in trajectory.inputs or ()]
    is_disturbed = any(map(any, unknown))
    result = Figure(figsize=(6.5 if alone else 10, 4.4 + 1.2 * is_disturbed), layout="constrained")
    grid = result.add_gridspec(
        1 + is_disturbed,
        1 if alone else 2,
        height_ratios=(4, 1) if is_disturbed else None,
        width_ratios=None if alone else (3, 2),
    )
    _errors(errors := result.add_subplot(grid[0, 0]), trajectory, colours)
    if not alone:
        _network(result.add_subplot(grid[:, 1]), problem, leaders, colours)
    if is_disturbed:
        _disturbance(result.add_subplot(grid[1, 0], sharex=errors), trajectory, unknown)
        result.axes[-1].set_xlabel(errors.get_xlabel())
        errors.set_xlabel("")
    if problem.name:
        result.suptitle(plain(problem.name), parse_math=False)
    return result


def _errors(axes: Any, trajectory: Trajectory, colours: dict[str, str]) -> None:
    curves = {node: list(map(_magnitude, errors)) for node, errors in trajectory.errors.items()}
    known = [y for curve in curves.values() for y in curve if y is not None] or [0.0]
    low, high = floor(min(known)), floor(max(known)) + 1
    zero = low - max(0.5, (high - low) / 8)  # exact zeros get a line of their own below the scale
    times, handles = [float(t) for t in trajectory.times], list[Any]()
    for k, (node, curve) in enumerate(curves.items()):
        values = [zero if y is None else y for y in curve]
        if node in colours:
            marker = (
                "osD^v<>ph*"[len(handles)] if trajectory.discrete and len(times) <= 61 else None
            )
            style = {"marker": marker, "markersize": 5, "fillstyle": "none", "zorder": 3}
            handles += axes.plot(times, values, color=colours[node], lw=1.3, **style)
            handles[-1].set_label(f"node {plain(node, 20)}")
        elif k < _DRAWN:
            axes.plot(times, values, color=_GREY, lw=0.6)
    ticks = [
        int(t) for t in MaxNLocator(7, integer=True).tick_values(low, high) if low <= t <= high
    ]
    labels = [f"$10^{{{t}}}$" for t in ticks]
    if any(None in curve for curve in curves.values()):
        ticks, labels = [zero, *ticks], ["0", *labels]  # type: ignore[list-item]
    axes.set_yticks(ticks, labels)
    axes.xaxis.set_major_locator(MaxNLocator(integer=trajectory.discrete, steps=(1, 2, 5, 10)))
    axes.set(
        xlabel="step k" if trajectory.discrete else "time t", ylabel="largest entry of the error"
    )
    axes.set_title(
        "Errors, exact" if trajectory.exact else "Errors: an illustration in floating point"
    )
    axes.grid(alpha=0.25)
    if len(curves) > len(handles):
        handles.append(Line2D([], [], color=_GREY, label="other nodes"))
    if len(curves) > 1:
        for text in axes.legend(handles=handles, fontsize="small").get_texts():
            text.set_parse_math(False)


def _disturbance(axes: Any, trajectory: Trajectory, rows: list[list[Fraction]]) -> None:
    times, entries = [float(t) for t in trajectory.times], list(zip(*rows))
    largest = max(abs(x) for row in rows for x in row)
    unit = largest if not 1e-300 < largest < 1e300 else 1  # past the range of floats
    for k, entry in enumerate(entries[:_NAMED]):
        style = {"color": "0.25", "lw": 1.1, "ls": ("-", "--", ":", "-.")[k % 4]}
        values = [float(x / unit) for x in entry]
        axes.step(times, values, where="post", label=f"$w_{{{k + 1}}}$", **style)
    axes.set_ylabel("unknown\ninput w" + ", scaled" * (unit != 1))
    axes.grid(alpha=0.25)
    if 1 < len(entries) <= 4:
        axes.legend(fontsize="small", ncols=4, loc="lower right", bbox_to_anchor=(1, 1))


def _network(axes: Any, problem: Problem, leaders: list[str], colours: dict[str, str]) -> None:
    observer = problem.observer or {}
    drawn = set(list(dict.fromkeys([*leaders, *observer]))[:_DRAWN])
    edges = [(j, i) for j, i in problem.edges or () if i in drawn and j in drawn]
    nodes = along_edges([node for node in observer if node in drawn], edges)
    turn, small = 2 * pi / len(nodes), len(nodes) <= 24
    place = {node: (sin(k * turn), cos(k * turn)) for k, node in enumerate(nodes)}
    graph, size = nx.DiGraph(edges), (620 if len(nodes) <= 12 else 260) if small else 16
    graph.add_nodes_from(nodes)

    def is_used(j: str, i: str) -> bool:
        blocks = (observer[i].F, observer[i].G, observer[i].J)
        return any(j in by and not by[j].is_zero() for by in blocks)

    for used, colour, style in ((False, _GREY, "dashed"), (True, "0.15", "solid")):
        chosen = [edge for edge in edges if is_used(*edge) == used]
        arrows = (
            {"connectionstyle": "arc3,rad=0.12", "arrowsize": 14} if small else {"arrows": False}
        )
        weight = (1.6 if used else 1.0) if small else 0.35
        nx.draw_networkx_edges(
            graph, place, chosen, weight, colour, style, ax=axes, node_size=size * 1.25, **arrows
        )
    for node, (x, y) in place.items():
        leads = node in leaders
        area = size if small or not leads else 5 * size
        marks = {
            "marker": "s" if leads else "o",
            "linewidths": 2.2 if small else 1,
            "zorder": 3 + leads,
        }
        colour = colours.get(node, "0.45")
        axes.scatter(x, y, area, "white" if small else colour, edgecolors=colour, **marks)
        if small or node in colours:
            _label(axes, node, x, y, small)
    key = [
        Line2D(
            [],
            [],
            color="0.15",
            marker="s",
            ls="",
            fillstyle="none",
            label="leader: uses a measurement",
        ),
        Line2D([], [], color="0.15", label="link in use (tree)"),
        Line2D([], [], color=_GREY, ls="dashed", label="unused link"),
    ]
    axes.legend(
        handles=key,
        loc="upper center",
        bbox_to_anchor=(0.5, 0),
        ncols=2,
        frameon=False,
        fontsize="small",
    )
    axes.set(xlim=(-1.4, 1.4), ylim=(-1.35, 1.35), aspect="equal")
    axes.set_title(
        "Network" if len(nodes) == len(observer) else f"{len(nodes)} of the {len(observer):,} nodes"
    )
    axes.set_axis_off()


def _label(axes: Any, node: str, x: float, y: float, small: bool) -> None:
    """On a crowded circle a name points outwards, clear of its neighbours' names."""
    style: dict[str, Any] = {"ha": "center"}
    far = 1 if len(node) <= 3 else 1.25
    if not small:
        far, angle = 1.08, degrees(atan2(y, x) if x >= 0 else atan2(-y, -x))
        style = {"ha": "left" if x >= 0 else "right", "rotation": angle, "fontsize": "small"}
    style |= {"va": "center", "rotation_mode": "anchor", "zorder": 5, "parse_math": False}
    axes.text(x * far, y * far, plain(node, 14), **style)


def picture(drawing: Figure, form: str) -> bytes:
    """The same bytes each time: no date, and fixed names inside an SVG."""
    output, dates = io.BytesIO(), {"svg": {"Date": None}, "pdf": {"CreationDate": None}}
    with rc_context({"svg.hashsalt": "exactobs"}), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        drawing.savefig(output, format=form, dpi=130, metadata=dates.get(form))
    return output.getvalue()
