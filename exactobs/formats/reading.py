"""What one reading of a problem remembers: parameters, files, and things to tell the user."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from fractions import Fraction
from pathlib import Path
from typing import Any

from ..errors import InputError
from ..exact import Formula, Number
from ..messages import listed, one_of, plain, within
from .entries.names import spelling
from .entries.numerals import integer
from .entries.rounding import Rounding
from .entries.symbols import Symbols
from .limits import MAX_FILE_BYTES, MAX_WORK
from .options import DEFAULTS, FLOATS, Options


class Reading:
    def __init__(self, options: Options = DEFAULTS, base: Path | None = None) -> None:
        self.options = options
        self.base = base or Path()
        self.parameters: dict[str, Number] = {}
        self.pending: dict[str, Callable[[], Number]] = {}
        """How to read each parameter that has not had its turn."""
        self.used_parameters: set[str] = set()
        self.symbols = Symbols()
        self.files: dict[Path, None] = {}
        self.known: dict[Any, Any] = {}
        """Matrices by the way they were written, so that equal blocks are one object."""
        self.place = ""
        self.n: int | None = None
        self.state_labels: list[str] | None = None
        """The number of states and their labels, once A has been read."""
        self.saw_decimal = self.saw_fraction = False
        self.used_names = False
        """Whether any file had named matrices, to which --use could apply."""
        self._work = 0
        self._notes: dict[str, None] = {}
        self._floats: dict[str, None] = {}
        with within("floats"):
            self._rounding = Rounding(one_of(options.floats, FLOATS))

    @contextmanager
    def at(self, place: str) -> Iterator[None]:
        """Name the key that is being read, for errors and for notes about its numbers."""
        before, self.place = self.place, f"{self.place}.{place}" if self.place else place
        try:
            with within(place):
                yield
        finally:
            self.place = before

    def aside(self) -> Reading:
        """For numbers that are not the plant's, whose notation and rounding do not matter."""
        other = Reading(self.options, self.base)
        other.parameters, other.used_parameters = self.parameters, self.used_parameters
        other.files, other.place, other._notes = self.files, self.place, self._notes
        return other

    @property
    def wants_square(self) -> bool:
        return self.place == "A" or self.place.endswith((".adjacency", ".w"))

    def spend(self, steps: int) -> None:
        """Account for arithmetic before it is done."""
        self._work += steps
        if self._work > MAX_WORK:
            raise InputError(f"the arithmetic is past the limit of {MAX_WORK:,} steps")

    def parameter(self, name: str) -> Number | None:
        """Its value, if it has one under this name or another spelling of it."""
        if name not in self.parameters and name not in self.pending:
            spelt = spelling(name)
            name = next(
                (x for x in (*self.parameters, *self.pending) if spelling(x) == spelt), name
            )
        self.used_parameters.add(name)
        return self.pending[name]() if name in self.pending else self.parameters.get(name)

    def symbol(self, name: str) -> Formula:
        found = self.symbols.named(name)
        if spelling(name) != name and spelling(name).endswith("_"):
            self.note(f"The symbol {plain(name)} is written {found}, as its name is reserved.")
        return found

    def note(self, text: str) -> None:
        self._notes[text] = None

    def numeral(self, text: str) -> int | Fraction:
        """The value of a text that matches `numerals.SIMPLE`."""
        top, slash, bottom = text.partition("/")
        if slash:
            if not (divisor := integer(bottom)):
                raise InputError("division by zero")
            self.saw_fraction = True
            return Fraction(self.numeral(top), divisor)
        value = self._rounding.read(text, self.place)
        self.saw_decimal |= value.denominator != 1
        return value

    def binary_float(self, text: str) -> int | Fraction:
        """The value of a float, given its shortest decimal form."""
        if text.lstrip("-") in ("nan", "inf"):
            raise InputError(f"{text} is not a finite number")
        if not text.endswith(".0"):
            self._floats[self.place.partition(".")[0]] = None
        value = self._rounding.read(text, self.place, is_shortest=True)
        self.saw_decimal |= value.denominator != 1
        return value

    def read_bytes(self, path: Path) -> bytes:
        try:
            with path.open("rb") as file:
                too_large = path.stat().st_size > MAX_FILE_BYTES or path.is_char_device()
                data = b"" if too_large and not file.isatty() else file.read()
            self.files[path.resolve()] = None
        except (OSError, ValueError) as error:
            cause = getattr(error, "strerror", None) or "not a usable file name"
            raise InputError(f"cannot be read: {cause}") from None
        if too_large and not data:
            raise InputError("is a device, or past the limit of 1 GiB a file")
        return data

    @property
    def saw_floats(self) -> bool:
        return bool(self._floats)

    @property
    def notation(self) -> str:
        return "decimal" if self.saw_decimal and not self.saw_fraction else "fraction"

    def notes(self) -> tuple[str, ...]:
        floats = (
            f"The binary floats in {listed(self._floats)} were read as their shortest decimals."
        )
        return (*self._notes, *([floats] if self._floats else []), *self._rounding.notes())
