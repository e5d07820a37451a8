"""Typed values and evidence to and from the JSON of a certificate, driven by the annotations.

| annotation               | JSON                                                              |
| ------------------------ | ----------------------------------------------------------------- |
| bool, int, str, Literal  | itself                                                            |
| Number                   | text such as "-3/4"                                               |
| Matrix, Poly, Space      | rows of numbers; coefficients; {pivots, rest}                     |
| a sparse Matrix          | {columns, rows}, where a row lists its [column, number]           |
| list[X], tuple[X, Y]     | a list                                                            |
| dict[str, X]             | an object. It is read in the order of the problem's nodes.        |
| a dataclass              | an object with a key for each field                               |
| `x: X | None = None`     | the key is left out for None, and may be absent or null when read |
| `x: X | None`            | null for None                                                     |
| a union of dataclasses   | the member's object. Their keys must tell them apart.             |

`Annotated` adds what a type cannot say: `Width`, `Key` and `Form`. The codec validates nothing,
so give it only JSON that the checker has accepted.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import MISSING, dataclass, fields, is_dataclass
from fractions import Fraction
from functools import cache
from types import NoneType, SimpleNamespace, UnionType
from typing import Annotated, Any, Literal, Union, get_args, get_origin, get_type_hints

from ..exact import Matrix, Poly, Space, number_text, parse_number
from .problem import Problem


@dataclass(frozen=True)
class Width:
    """The width of each matrix without rows within a field, which JSON cannot tell.

    `of` takes the problem, and the fields before this one as attributes. A field without a Width
    has that of the field around it; the outermost is the number of states.
    """

    of: Callable[[Problem, Any], int]


@dataclass(frozen=True)
class Key:
    """The key of a field in JSON, where that is not its name."""

    name: str


@dataclass(frozen=True)
class Form:
    """How one type is written and read. `read` takes the JSON, the problem and the width."""

    write: Callable[[Any], Any]
    read: Callable[[Any, Problem, int], Any]


@dataclass(frozen=True)
class Field:
    """A field of a dataclass. An `optional` one is left out of JSON when it is None."""

    name: str
    key: str
    annotation: Any
    optional: bool
    width: Width | None


def encode(annotation: Any, value: Any) -> Any:
    """The JSON of a value. It may share lists with the value, so change neither."""
    return _form(annotation).write(value)


def decode(annotation: Any, data: Any, problem: Problem) -> Any:
    """The value that checked JSON stands for."""
    return _form(annotation).read(data, problem, problem.n)


def alternatives(annotation: Any) -> tuple[Any, ...]:
    """The members of a union other than None, or else the annotation alone."""
    if get_origin(annotation) in (Union, UnionType):
        return tuple(member for member in get_args(annotation) if member is not NoneType)
    return (annotation,)


def unwrapped(annotation: Any) -> tuple[Any, tuple[Any, ...]]:
    """The type within `Annotated[...]` and `... | None`, and the markers on the way to it."""
    members = alternatives(annotation)
    if len(members) == 1:
        annotation = members[0]
    if get_origin(annotation) is Annotated:
        return get_args(annotation)[0], annotation.__metadata__
    return annotation, ()


def is_number(annotation: Any) -> bool:
    """Whether it is `Number`, as opposed to a count."""
    return Fraction in alternatives(annotation)


@cache
def fields_of(record: type) -> tuple[Field, ...]:
    """The fields of a dataclass, in the order in which they are written."""
    hints, found = get_type_hints(record, include_extras=True), []
    for field in fields(record):
        hint = hints[field.name]
        key = _marker(hint, Key) or Key(field.name)
        optional = field.default is not MISSING
        found.append(Field(field.name, key.name, hint, optional, _marker(hint, Width)))
    return tuple(found)


def _marker(annotation: Any, marker_type: type) -> Any:
    """The marker of this type in `Annotated[X, ...]` or `Annotated[X, ...] | None`, if any."""
    markers = unwrapped(annotation)[1]
    return next((marker for marker in markers if isinstance(marker, marker_type)), None)


def read_matrix(rows: Any, width: int) -> Matrix:
    if isinstance(rows, dict):
        from ..exact.sparse import from_data

        return from_data(rows)
    return Matrix.of(rows, len(rows[0]) if rows else width)


def _matrix_of(rows: Any, problem: Problem, width: int) -> Matrix:
    """A decomposition that changes nothing repeats A, which is slow to read again."""
    is_A = len(rows) == problem.n and problem.A.is_rational and rows == problem.A.data()
    return problem.A if is_A else read_matrix(rows, width)


_UNCHANGED = Form(lambda value: value, lambda data, problem, width: data)
_NUMBER = Form(number_text, lambda text, problem, width: parse_number(text))
_EXACT_TYPES = {
    Matrix: Form(lambda M: M.data(), _matrix_of),
    Poly: Form(lambda f: list(f.coefficients), lambda texts, problem, width: Poly.of(texts)),
    Space: Form(
        lambda space: {"pivots": space.pivots, "rest": space.rest.data()},
        lambda data, problem, width: Space(data["pivots"], read_matrix(data["rest"], width)),
    ),
}


@cache
def _form(annotation: Any) -> Form:
    origin, arguments = get_origin(annotation), get_args(annotation)
    if origin is Annotated:
        return _marker(annotation, Form) or _form(arguments[0])
    if annotation in (bool, int, str) or origin is Literal:
        return _UNCHANGED
    if annotation in _EXACT_TYPES:
        return _EXACT_TYPES[annotation]
    if origin in (Union, UnionType):
        return _union_form(annotation)
    if origin is list:
        return _list_form(_form(arguments[0]))
    if origin is tuple:
        return _tuple_form([_form(argument) for argument in arguments])
    if origin in (dict, Mapping):
        return _table_form(_form(arguments[1]))
    if isinstance(annotation, type) and is_dataclass(annotation):
        return _record_form(annotation)
    raise TypeError(f"a certificate cannot hold {annotation}")


def _list_form(item: Form) -> Form:
    if item is _UNCHANGED:
        return _UNCHANGED
    return Form(
        lambda values: [item.write(value) for value in values],
        lambda data, problem, width: [item.read(entry, problem, width) for entry in data],
    )


def _tuple_form(items: list[Form]) -> Form:
    def read(data: Any, problem: Problem, width: int) -> tuple[Any, ...]:
        return tuple(item.read(entry, problem, width) for item, entry in zip(items, data))

    return Form(lambda values: [item.write(value) for item, value in zip(items, values)], read)


def _table_form(item: Form) -> Form:
    def read(data: Any, problem: Problem, width: int) -> dict[str, Any]:
        return {key: item.read(data[key], problem, width) for key in problem.in_order(data)}

    return Form(lambda table: {key: item.write(value) for key, value in table.items()}, read)


def _record_form(record: type) -> Form:
    parts = [(field, _form(field.annotation)) for field in fields_of(record)]

    def write(value: Any) -> dict[str, Any]:
        data = {}
        for field, form in parts:
            entry = getattr(value, field.name)
            if entry is not None or not field.optional:
                data[field.key] = form.write(entry)
        return data

    def read(data: Any, problem: Problem, width: int) -> Any:
        known: dict[str, Any] = {}
        for field, form in parts:
            if (entry := data.get(field.key)) is None:
                known[field.name] = None
            elif field.width is None:
                known[field.name] = form.read(entry, problem, width)
            else:
                own_width = field.width.of(problem, SimpleNamespace(**known))
                known[field.name] = form.read(entry, problem, own_width)
        return record(**known)

    return Form(write, read)


def _union_form(union: Any) -> Form:
    members = alternatives(union)
    if is_number(union):
        present = _NUMBER
    else:
        present = _form(members[0]) if len(members) == 1 else _choice_form(members)
    return Form(
        lambda value: None if value is None else present.write(value),
        lambda data, problem, width: None if data is None else present.read(data, problem, width),
    )


def _choice_form(records: tuple[type, ...]) -> Form:
    """One of several dataclasses: the first that has every key given, and needs no other."""
    forms = {record: _form(record) for record in records}
    allowed = {record: {f.key for f in fields_of(record)} for record in records}
    required = {record: {f.key for f in fields_of(record) if not f.optional} for record in records}

    def read(data: Any, problem: Problem, width: int) -> Any:
        given = {key for key, entry in data.items() if entry is not None}
        for record in records:
            if given <= allowed[record] and required[record] <= data.keys():
                return forms[record].read(data, problem, width)
        names = ", ".join(record.__name__ for record in records)
        raise TypeError(f"the keys {sorted(data)} fit none of {names}")

    return Form(lambda value: forms[type(value)].write(value), read)
