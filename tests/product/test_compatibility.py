"""What a release has promised: its names and flags."""

import dataclasses
import inspect
from pathlib import Path
from typing import get_args, get_origin

import click
import pytest

import exactobs as xo
from exactobs.cli import commands
from exactobs.exact import Matrix, Poly
from exactobs.formats.problem.assembly import KEYS
from exactobs.model import KINDS, Observer
from exactobs.model.codec import fields_of, unwrapped
from exactobs.model.findings import Finding
from exactobs.synthesis.plan import GAINS, METHODS


def arguments(name, function):
    """One line an argument: its position unless it is a keyword only, and its default."""
    yield f"{name}()"
    for position, p in enumerate(inspect.signature(function).parameters.values()):
        place = "keyword" if p.kind is p.KEYWORD_ONLY else position
        if p.name != "self":
            yield f"{name} {place} {p.name}" + ("" if p.default is p.empty else f"={p.default!r}")


def value_lines(label, annotation):
    """A value, and the keys of the records within it. An observer is written as in a problem."""
    yield label
    kind, _ = unwrapped(annotation)
    if kind != Observer and get_origin(kind) in (list, dict):
        yield from value_lines(label, get_args(kind)[-1])
    elif dataclasses.is_dataclass(kind) and kind not in (Matrix, Poly):
        for field in fields_of(kind):
            yield from value_lines(f"{label}.{field.key}", field.annotation)


def surface():
    for name in xo.__all__:
        thing = getattr(xo, name)
        yield from arguments(name, thing) if name.islower() or name == "Problem" else [name]
        for member, value in vars(thing).items() if inspect.isclass(thing) else ():
            if not member.startswith("_"):
                label = f"{name}.{member}"
                yield from arguments(label, value) if inspect.isfunction(value) else [label]
    context = click.Context(commands)
    for name in commands.list_commands(context):
        options = commands.get_command(context, name).params
        yield from (f"exactobs {name} {x}" for o in options for x in o.opts if x[0] == "-")
    for kind in KINDS.values():
        yield f"claim {kind.name} holds"
        for name, annotation in kind.value_types.items():
            yield from value_lines(f"claim {kind.name} {name}", annotation)
    yield from (f"problem key {key}" for key in KEYS)
    yield from (f"design method {name}" for name in METHODS)
    yield from (f"design gains {name}" for name in GAINS)
    yield from (f"Audit.findings[] {field.name}" for field in dataclasses.fields(Finding))
    yield from (f"Claim.cases[] {key}" for key in xo.stable("[a]").cases[0])
    yield from (f"claim modes modes.{key}" for key in xo.modes("[1]", "[1]", "[1]").modes[0])


MADE_OPTIONAL = {"Problem 0 A": "Problem 0 A=None"}
"""A call that the earlier line allowed, the later one allows too."""


def differences(lines):
    promised = Path(__file__).with_name("surface.txt").read_text().splitlines()
    return sorted({MADE_OPTIONAL.get(line, line) for line in promised} ^ set(lines))


def test_the_public_surface_is_the_one_promised():
    assert differences(surface()) == []


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("Problem 0 A=None", "Problem 0 A"),
        ("Problem 0 A=None", "Problem 1 A=None"),
        ("Problem 0 A=None", "Problem keyword A=None"),
        ("Problem 0 A=None", "Problem 0 plant=None"),
        ("Problem 1 C=None", "Problem 1 C"),
        ("claim stable holds", "claim stability holds"),
    ],
)
def test_a_break_is_noticed(old, new):
    assert old in differences(new if line == old else line for line in surface())
