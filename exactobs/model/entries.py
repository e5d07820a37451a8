"""The entries of a problem that are formulas, wherever in it they stand."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from dataclasses import fields, is_dataclass, replace
from typing import Any

from ..exact import Formula, Matrix, Number

_NOT_THE_SYSTEM = ("expect", "assume")


def formulas(part: Any) -> Iterator[Formula]:
    """The entries of a problem, or of a part of it, that are not rational."""
    if isinstance(part, Matrix):
        if not part.is_rational:
            yield from (x for row in part.table for x in row if isinstance(x, Formula))
    elif isinstance(part, Formula):
        yield part
    elif isinstance(part, Mapping):
        for inner in part.values():
            yield from formulas(inner)
    elif is_dataclass(part):
        for field in fields(part):
            if field.name not in _NOT_THE_SYSTEM:
                yield from formulas(getattr(part, field.name))


def mapped(part: Any, change: Callable[[Formula], Number]) -> Any:
    """A problem, or a part of it, with each entry that is a formula changed."""
    if isinstance(part, Formula):
        return change(part)
    if isinstance(part, Matrix) and not part.is_rational:
        return Matrix.of([[mapped(x, change) for x in row] for row in part.table], part.ncols)
    if isinstance(part, Mapping):
        return {key: mapped(inner, change) for key, inner in part.items()}
    if is_dataclass(part) and not isinstance(part, type):
        names = (field.name for field in fields(part) if field.name not in _NOT_THE_SYSTEM)
        return replace(part, **{name: mapped(getattr(part, name), change) for name in names})
    return part
