"""The options that say what the problem is, shared by every command that takes one."""

from __future__ import annotations

import functools
import os
import re
from collections.abc import Callable
from pathlib import Path
from typing import Any

import click

from ..errors import InputError
from ..formats import FLOATS, TIMES, Options, build, load
from ..model import Problem

_VALUES = {
    "A": ("MATRIX", 'The state matrix, as text such as "[1/2 2; 0 3]" or a file.'),
    "B": ("MATRIX", "The input matrix."),
    "C": ("MATRIX", "The output matrix."),
    "D": ("MATRIX", "The feedthrough, in y = C x + D u."),
    "tf": ("TEXT", 'In place of A, B, C and D, a transfer function: "3s/((s+1)(s+2))".'),
    "sample": ("T", "Sample the continuous plant with a zero-order hold of this period."),
    "Bw": ("MATRIX", "How unknown inputs enter: x+ = A x + B u + Bw w."),
    "L": ("MATRIX", "The functions of the state to estimate (not a gain)."),
    "K": ("MATRIX", "A state feedback u = -K x to verify."),
    "gain": ("MATRIX", "A Luenberger observer's gain to verify, which textbooks call L."),
    "rate": ("R", "The error must beat it: Re s < -R, or in discrete time |s| < R."),
    "edges": ("EDGES", 'The network, as "1->2, 2->3", an edge list file or GraphML.'),
    "adjacency": ("MATRIX", "The network as a matrix; entry (i, j) is the edge i -> j."),
    "alpha": ("LIST", "A consensus observer's alpha, one for each node."),
    "beta": ("LIST", "Its beta, one for each node."),
    "w": ("MATRIX", "Its weights; row i is what node i listens to."),
}
_OPTIONS = [
    *(
        click.option(f"--{key}", f"given_{key}", metavar=metavar, help=text, multiple=True)
        for key, (metavar, text) in _VALUES.items()
    ),
    click.option("--undirected", is_flag=True, help="Each of --edges goes both ways."),
    click.option("--time", type=click.Choice(TIMES), help="The time domain [default: discrete]."),
    click.option("--set", "set_", metavar="NAME=VALUE", multiple=True, help="Give a name a value."),
    click.option(
        "--assume", metavar="TESTS", multiple=True, help='Restrict the symbols: "m > 0, k > 0".'
    ),
    click.option(
        "--use", metavar="C=H", multiple=True, help="Take a matrix from another name in the file."
    ),
    click.option(
        "--floats",
        type=click.Choice(FLOATS),
        default="written",
        help="Read decimals as written (the default), printed doubles as their shortest decimals,"
        " or also snap 0.333333 to 1/3.",
    ),
]


def problem_options(command: Callable[..., Any]) -> Callable[..., Any]:
    """Add the options to a command, which gets them as one keyword `options`."""

    @functools.wraps(command)
    def with_options(*args: Any, **given: Any) -> Any:
        options = Options(
            time=given.pop("time"),
            set=_pairs("--set", given.pop("set_")),
            use=_pairs("--use", given.pop("use")),
            floats=given.pop("floats"),
            overrides=_overrides(given),
        )
        return command(*args, options=options, **given)

    decorated: Callable[..., Any] = with_options
    for option in reversed(_OPTIONS):
        decorated = option(decorated)
    return decorated


def problem_from(source: str | None, options: Options) -> Problem:
    """The problem in a file or example; without one, the problem that the options spell out."""
    if source is not None:
        return load(source, options)
    if not {"A", "tf"} & options.overrides.keys():
        raise InputError("give a problem file, the name of a built-in example, or --A or --tf")
    return build({}, options)


def _overrides(given: dict[str, Any]) -> dict[str, object]:
    overrides: dict[str, object] = {}
    for key in _VALUES:
        texts = given.pop(f"given_{key}")
        if len(texts) > 1:
            raise click.UsageError(f"--{key} is given twice")
        if texts:
            overrides[key] = texts[0] if key in ("tf", "sample") else text_or_file(texts[0])
    if assumptions := given.pop("assume"):
        overrides["assume"] = list(assumptions)
    if "adjacency" in overrides:
        if "edges" in overrides:
            raise click.UsageError("give --edges or --adjacency, not both")
        overrides["edges"] = {"adjacency": overrides.pop("adjacency")}
    if given.pop("undirected"):
        if (edges := overrides.get("edges")) is None:
            raise click.UsageError("--undirected needs --edges or --adjacency")
        table = edges if isinstance(edges, dict) else {"list": edges}
        overrides["edges"] = {**table, "directed": False}
    return overrides


def text_or_file(text: str) -> str | Path:
    """A number is never a file; a name with a suffix is one even if it is missing."""
    if re.fullmatch(r"[-+0-9./]*", text):
        return text
    named = re.fullmatch(r"[^\[\]{};,>\n]*\.[A-Za-z]{1,8}", text)
    return Path(text) if named or (os.path.exists(text) and not os.path.isdir(text)) else text


def _pairs(option: str, texts: tuple[str, ...]) -> dict[str, str]:
    pairs: dict[str, str] = {}
    for item in (item for text in texts for item in re.split(r",(?=\s*\w+\s*=)", text)):
        name, _, value = (part.strip() for part in item.partition("="))
        if not name or not value:
            raise click.UsageError(f"{option} takes NAME=VALUE, not {item!r}")
        if name in pairs:
            raise click.UsageError(f"{option} gives {name!r} twice")
        pairs[name] = value
    return pairs
