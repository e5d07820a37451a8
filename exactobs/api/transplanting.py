"""An observer that was made for one plant, given to another."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from typing import Any

from .. import formats
from ..errors import InputError
from ..model import Problem
from ..model.observer import observer_data, uses_input


def with_observer_of(origin: Problem, keys: dict[str, Any], options: formats.Options) -> Problem:
    """The problem of these keys. U and V come along if the plants have as many inputs."""
    observer = origin.observer or {}
    keys = {key: list(x) if isinstance(x, Iterator) else x for key, x in keys.items()}  # read twice
    try:
        return formats.build(keys | {"observer": observer_data(observer)}, options)
    except InputError:
        if uses_input(observer):
            from_y = {name: replace(node, U=None, V=None) for name, node in observer.items()}
            with suppress(InputError):
                problem = formats.build(keys | {"observer": observer_data(from_y)}, options)
                if problem.inputs != origin.inputs:
                    note = "The observer's U and V were left out: they are for other inputs."
                    return replace(problem, notes=(*problem.notes, note))
        raise
