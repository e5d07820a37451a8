"""Sentences and displayed formulas about one problem, before LaTeX or Markdown sets them.

A sentence is plain text with TeX between dollar signs. In TeX, `@A` abbreviates the bold A that
the paper uses for matrices and vectors; `bold` writes it out.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property

from ...exact import Matrix, Number
from ...model import Problem
from . import matrices, numbers

LISTED = 12
"""The most nodes, rows or sets that a sentence names."""

_BOLD = re.compile(r"(\\(?:bar|hat|dot))?@(\\[A-Za-z]+|[A-Za-z0])")
_SUBSCRIPT = re.compile(r"[A-Za-z0-9][A-Za-z0-9_-]{0,11}")


@dataclass(frozen=True)
class Formula:
    """`brief` stands in, with a pointer to the certificate, where `full` is None or too wide.

    `inline` is a form that fits into a sentence, if there is one.
    """

    full: str | None
    brief: str = ""
    inline: str | None = None


@dataclass(frozen=True)
class Display:
    formulas: tuple[Formula, ...]
    end: str


@dataclass(frozen=True)
class Quoted:
    """A user's text, not yet escaped, and the punctuation after it."""

    text: str
    end: str


@dataclass(frozen=True)
class Break:
    """The start of a paragraph, or with a label of an entry in a list."""

    label: str | None = None


Part = str | Display | Quoted | Break


def bold(tex: str) -> str:
    def written(match: re.Match[str]) -> str:
        accent, letter = match.groups()
        command = r"\boldsymbol" if letter[0] == "\\" and letter[1].islower() else r"\mathbf"
        return f"{accent}{{{command}{{{letter}}}}}" if accent else f"{command}{{{letter}}}"

    return _BOLD.sub(written, tex)


def numeral(k: int) -> str:
    words = ("no", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine")
    return words[k] if k < len(words) else str(k)


def count(k: int, noun: str) -> str:
    return f"{numeral(k)} {noun}{'s' * (k != 1)}"


def agree(k: int, singular: str, plural: str) -> str:
    return singular if k == 1 else plural


def joined(items: Sequence[str], word: str = "and", most: int = LISTED) -> str:
    if len(items) > most:
        items = [*items[: most - 2], f"{len(items) - most + 2} more"]
    return f"{', '.join(items[:-1])} {word} {items[-1]}" if len(items) > 1 else "".join(items)


def braced(members: Sequence[str]) -> str:
    """A set, in pieces of mathematics between which a line may break."""
    if not members:
        return r"$\emptyset$"
    if sum(map(len, members)) <= 4:
        return r"$\{" + ",".join(members) + r"\}$"
    if len(members) <= LISTED:
        return r"$\{" + "$, $".join(members) + r"\}$"
    shown = "$, $".join([*members[: LISTED - 2], r"\ldots", members[-1]])
    return rf"$\{{{shown}\}}$ ({len(members)} members)"


def is_subscript(name: str) -> bool:
    """Whether a node's name can be written inside a formula."""
    return _SUBSCRIPT.fullmatch(name) is not None


class Prose:
    """A passage being written, and the notation of its problem."""

    def __init__(self, problem: Problem) -> None:
        self.problem, self.parts = problem, list[Part]()
        self.discrete, self.decimal = problem.discrete, problem.notation == "decimal"
        self.symbols = [] if problem.is_rational else problem.domain.symbols
        self.single_plant = len(problem.sensors) <= 1
        # The subscripts of a node and of its neighbour, which a single plant does without.
        self.i, self.j, self.ij = ("", "", "") if self.single_plant else ("_i", "_j", "_{ij}")

    @property
    def eigenvalue(self) -> str:
        """A letter for an eigenvalue that is none of the problem's symbols."""
        free = (name for name in ("lambda", "mu", "nu", "zeta") if name not in self.symbols)
        return "\\" + next(free, "varkappa")

    def say(self, *sentences: str) -> None:
        """Add words to the running paragraph. Empty strings are passed over."""
        self.parts += filter(None, sentences)

    def show(self, *formulas: Formula | str, end: str = ".") -> None:
        """Display the formulas, with commas between them and the punctuation `end`."""
        shown = tuple(Formula(f) if isinstance(f, str) else f for f in formulas)
        self.parts.append(Display(shown, end))

    def show_first(self, formulas: Sequence[Formula | str], most: int, end: str = ".") -> None:
        """Of too many formulas, the first ones and an ellipsis."""
        if len(formulas) > most:
            self.show(*formulas[:most], r"\ldots", end="")
        else:
            self.show(*formulas, end=end)

    def quote(self, text: str, end: str = ".") -> None:
        self.parts.append(Quoted(text, end))

    def paragraph(self) -> None:
        self.parts.append(Break())

    def entry(self, label: str = r"$\bullet$") -> None:
        self.parts.append(Break(label))

    def matrix(
        self, name: str, M: Matrix, rows: Sequence[int] = (), columns: Sequence[int] = ()
    ) -> Formula:
        """The formula `name` = M. `rows` and `columns` are the sizes of blocks to rule off."""
        if 0 in M.shape:
            return Formula(rf"{name}\text{{ empty }}({matrices.shape(M)})")
        body = matrices.matrix(M, self.decimal, rows, columns)
        size = M.nrows if M.ncols == 1 else matrices.shape(M)
        field = "Q" if M.is_rational else "R"
        brief = rf"{name}\in\mathbb{{{field}}}" + ("" if M.shape == (1, 1) else f"^{{{size}}}")
        if body is None and M.shape == (1, 1):
            brief = name + self.equals(M.entries()[0][0])
        is_tall = bool(rows or columns) or "bmatrix" in name
        short = None if is_tall else matrices.inline(M, self.decimal)
        return Formula(body and f"{name}={body}", brief, short and f"{name}={short}")

    def equals(self, x: Number) -> str:
        """A number after its sign of equality, or of approximation if it is too long."""
        return numbers.equals(x, self.decimal)

    def value(self, x: Number) -> str:
        """A number that stands alone in a sentence."""
        return f"${numbers.standing_alone(x, self.decimal)}$"

    def at(self, signal: str, time: str | None = None) -> str:
        """A signal at the running time, or at the one given."""
        return f"{signal}[{time or 'k'}]" if self.discrete else f"{signal}({time or 't'})"

    def next(self, signal: str, subscript: str = "") -> str:
        """The left side of a state equation."""
        return f"{signal}{subscript}[k+1]" if self.discrete else rf"\dot{signal}{subscript}(t)"

    @cached_property
    def _positions(self) -> dict[str, int]:
        return {name: k for k, name in enumerate(self.problem.sensors, 1)}

    def node(self, name: str) -> str:
        """A node inside a formula: its name, or its position where the name will not do."""
        if not is_subscript(name):
            return rf"\#{self._positions[name]}"
        letters = name.replace("_", r"\_").replace("-", r"\text{-}")
        return name if name.isdigit() else rf"\mathrm{{{letters}}}"

    def of(self, letter: str, *names: str) -> str:
        """The letter with these nodes as its subscript. A single plant has no subscripts."""
        if self.single_plant:
            return letter
        labels = list(map(self.node, names))
        comma = "" if all(len(label) == 1 for label in labels) else ","
        return f"{letter}_{{{comma.join(labels)}}}"

    def over_neighbours(self, *terms: str) -> str:
        """The sum of these terms over the nodes j that node i hears."""
        added = "+".join(terms)
        if self.single_plant:
            return added
        return rf"\sum_j({added})" if len(terms) > 1 else rf"\sum_j{added}"

    def nodes(self, names: Sequence[str]) -> str:
        if not names:
            return "no node"
        return agree(len(names), "node ", "nodes ") + joined([f"${self.node(i)}$" for i in names])

    def in_order(self, names: Iterable[str]) -> list[str]:
        """These nodes, each once, in the problem's order."""
        return self.problem.in_order(set(names))

    def named_set(self, symbol: str, names: Iterable[str]) -> str:
        """The equation that gives this set of nodes a symbol."""
        return f"${symbol}=" + self.node_set(names).removeprefix("$")

    def node_set(self, names: Iterable[str]) -> str:
        return braced(list(map(self.node, names)))

    def row(self, position: int) -> str:
        """The row of C at this position."""
        name, k = self.problem.rows[position]
        if self.single_plant:
            return f"@c_{{{k + 1}}}"
        return f"@c_{{{self.node(name)},{k + 1}}}"

    def rows(self, positions: Iterable[int], word: str = "and") -> str:
        return joined([f"${self.row(i)}$" for i in positions], word)

    def row_set(self, positions: Iterable[int]) -> str:
        return braced(list(map(self.row, positions)))

    def wanted(self, name: str) -> str:
        """The symbol of the rows that this node must estimate."""
        return f"@L_{{{self.node(name)}}}" if name in self.problem.wants else "@L"


def numbered(noun: str, positions: Sequence[int]) -> str:
    """Such as "rows 1 and 3", for positions that count from 0."""
    return agree(len(positions), f"{noun} ", f"{noun}s ") + joined([str(k + 1) for k in positions])


def sentence(text: str) -> str:
    """The text with a capital first letter."""
    return text[:1].upper() + text[1:]
