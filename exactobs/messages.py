"""The parts of an error message. Readers raise the cause; their callers add the place."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator, Mapping
from contextlib import contextmanager
from difflib import get_close_matches
from typing import Any

from .errors import InputError


def plain(text: object, limit: int = 60) -> str:
    """A user's text, shortened, with nothing left that a terminal would act on."""
    whole = str(text)
    short = whole if len(whole) <= limit else whole[: limit - 3] + "..."
    return "".join(c if c.isprintable() else ascii(c)[1:-1] for c in short)


def quoted(text: str) -> str:
    return f"'{plain(text)}'"


def described(value: object) -> str:
    """A value of the wrong kind, without printing what may be huge."""
    if isinstance(value, str):
        return quoted(value)
    if value is None or isinstance(value, bool):
        return {None: "null", True: "true", False: "false"}[value]
    names: dict[type, str] = {dict: "a table", list: "a list", int: "an integer"}
    return names.get(type(value), f"a value of type {type(value).__name__}")


def counted(count: int, noun: str) -> str:
    plural = noun[:-1] + "ies" if noun.endswith("y") else noun + "s"
    return f"{count} {noun if count == 1 else plural}"


def listed(names: Iterable[str], limit: int = 8) -> str:
    every = list(names)
    rest = f" and {len(every) - limit} more" if len(every) > limit else ""
    return ", ".join(map(plain, every[:limit])) + rest


def hint(name: str, known: Collection[str]) -> str:
    """The end of a message about an unknown name."""
    by_case = {other.lower(): other for other in known}
    if close := get_close_matches(name[:100].lower(), list(by_case)[:1000], n=1):
        return f"; was {quoted(by_case[close[0]])} meant?"
    return f"; the choices are {listed(known, 25)}" if known else ""


@contextmanager
def within(place: str) -> Iterator[None]:
    """Put `place` before the message of any InputError."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{place}: {error}" if place else str(error)) from None


def table_of(value: object, keys: Collection[str] | None = None) -> Mapping[Any, Any]:
    """`value`, which must be a mapping, with none but `keys` if those are given."""
    if not isinstance(value, Mapping):
        raise InputError(f"expected a table of keys and values, found {described(value)}")
    for key in value if keys is not None else ():
        if not isinstance(key, str):
            raise InputError(f"a key must be text, not {described(key)}")
        if keys is not None and key not in keys:
            raise InputError(f"unknown key {quoted(key)}{hint(key, keys)}")
    return value


def one_of(value: object, choices: Collection[str]) -> str:
    if not isinstance(value, str) or value not in choices:
        raise InputError(f"expected {' or '.join(map(quoted, choices))}, found {described(value)}")
    return value


def flag(value: object) -> bool:
    if not isinstance(value, bool):
        raise InputError(f"expected true or false, found {described(value)}")
    return value
