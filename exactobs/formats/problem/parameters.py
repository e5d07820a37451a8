"""The names that have values: `parameters`, and --set."""

from __future__ import annotations

from functools import partial

from ...errors import InputError
from ...exact import Number
from ...messages import listed, plain, quoted, table_of, within
from ..limits import check_depth
from ..readers.scalars import scalar
from ..reading import Reading


def read_parameters(value: object, reading: Reading) -> None:
    """Each may use the others. --set replaces a value before any other one uses it."""
    with within("parameters"):
        declared = {str(name): x for name, x in table_of(value).items()}
    settings = {str(name): x for name, x in reading.options.set.items()}
    given, opened = declared | settings, list[str]()

    def read(name: str) -> Number:
        if name in opened:
            raise InputError(f"{plain(name)} is defined by itself")
        opened.append(name)
        check_depth(4 * len(opened))
        with reading.at(f"parameter {plain(name)}"):
            reading.parameters[name] = scalar(given[name], reading)
        del reading.pending[opened.pop()]
        return reading.parameters[name]

    for name in given:
        if not name.replace(".", "_").isidentifier():
            raise InputError(f"parameters: {quoted(name)} is not a name")
        reading.pending[name] = partial(read, name)
    for name in given:
        if name in reading.pending:
            read(name)
    if settings:
        reading.note(f"Set {listed((f'{k} = {x}' for k, x in settings.items()), 100)}.")
