"""The network in TikZ: nodes on a circle, with the leaders shaded."""

from __future__ import annotations

from collections.abc import Collection
from math import cos, pi, radians, sin

from ..circle import along_edges
from .prose import Prose, bold

MOST_NODES, MOST_EDGES = 16, 60

_STYLE = (
    r"[>=stealth,shorten >=1pt,semithick,"
    r"sensor/.style={draw,rounded corners=8pt,minimum size=16pt,inner xsep=4pt,inner ysep=1pt},"
    r"leader/.style={sensor,fill=black!20,very thick}]"
)


def drawing(w: Prose, leaders: Collection[str]) -> str:
    """Empty where there is no network, or one too large to take in."""
    problem = w.problem
    names, edges = list(problem.sensors), problem.edges or ()
    if not 2 <= len(names) <= MOST_NODES or len(edges) > MOST_EDGES:
        return ""
    index = {name: k for k, name in enumerate(along_edges(names, edges))}
    room = 0.95 + 0.2 * max(min(len(name), 12) - 1 for name in names)
    radius = max(0.9, room / (2 * sin(pi / len(names))) + 0.25)
    lines = [rf"\begin{{tikzpicture}}{_STYLE}"]
    for name, k in index.items():
        angle = 180 - 360 * k / len(names)
        x, y = radius * cos(radians(angle)), min(radius, 3.2) * sin(radians(angle))
        style = "leader" if name in leaders else "sensor"
        lines.append(rf"\node[{style}] (n{k}) at ({x:.2f},{y:.2f}) {{${w.node(name)}$}};")
        if not problem.sensors[name].is_zero():
            lines.append(_measurement(w, name, k, angle))
    for j, i in edges:
        bend = "[bend left=15]" if (i, j) in edges or len(names) == 3 else ""
        lines.append(rf"\draw[->] (n{index[j]}) to{bend} (n{index[i]});")
    caption = "Dashed: a measurement." + (" Shaded: a leader." if leaders else "")
    lines.append(
        rf"\node[below=2pt,font=\footnotesize] at (current bounding box.south) {{{caption}}};"
    )
    picture = bold("\n  ".join([*lines, r"\end{tikzpicture}"]))
    return rf"\xoshow{{\xofit{{\hbox{{{picture}}}}}{{(The network is too wide to draw here.)}}}}"


def _measurement(w: Prose, name: str, k: int, angle: float) -> str:
    dx, dy = 0.55 * cos(radians(angle)), 0.55 * sin(radians(angle))
    label = f"${w.of('@y', name)}$" if len(name) <= 3 else ""
    return (
        rf"\draw[<-,densely dashed,shorten >=0pt] (n{k}.{angle % 360:.0f}) -- ++({dx:.2f},{dy:.2f})"
        rf" node[anchor={(angle + 180) % 360:.0f},inner sep=1pt] {{{label}}};"
    )
