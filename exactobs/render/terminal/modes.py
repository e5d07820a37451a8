"""The table of modes."""

from __future__ import annotations

from dataclasses import dataclass

from ...exact import Matrix
from ...messages import counted, listed
from ...model import Claim
from ...model.evidence import Factor, Spectrum
from ...model.kinds.modes import MODES, Copies, Mode, ModeProof, Modes, ModesEvidence
from .layout import Lines, Table
from .wording import Sentences, Wording

_MOST_ROWS, _LONGEST_CELL, _MOST_VECTORS = 12, 28, 3


@dataclass(frozen=True)
class _Side:
    """What the outputs see of a mode, or what the inputs reach. `hidden` counts its copies."""

    word: str
    rank: int
    hidden: int | None
    vectors: Matrix
    left: bool


@dataclass(frozen=True)
class _Row:
    mode: Mode
    located: Factor | None
    sides: list[_Side]
    neither: int | None

    @property
    def is_plain(self) -> bool:
        """Whether it is stable and in no way hidden."""
        return _stability(self.mode) == "yes" and not any(s.vectors.nrows for s in self.sides)


def _row(mode: Mode, located: Factor | None, copies: Copies, proof: ModeProof, n: int) -> _Row:
    given = (
        ("observable", proof.vectors, copies.unobservable, False),
        ("controllable", proof.left, copies.uncontrollable, True),
    )
    sides = [_Side(word, n - V.nrows, k, V, left) for word, V, k, left in given if V is not None]
    return _Row(mode, located, sides, copies.neither)


def _stability(mode: Mode) -> str:
    if (roots := mode.roots) is None:
        return "yes" if mode.stable else "no" if mode.factor.degree == 1 else "not all"
    if roots.stable:
        return f"{roots.stable} of {mode.factor.degree}" if roots.unstable else "yes"
    return "no" if roots.beyond else "no (boundary)"


def _cell(side: _Side, multiplicity: int) -> str:
    if not side.vectors.nrows:
        return "yes"
    if side.hidden is not None and side.hidden < multiplicity:
        return f"{multiplicity - side.hidden} of {multiplicity} copies"
    return f"no (PBH rank {side.rank})"


def _eigenvalue(w: Wording, row: _Row) -> str:
    f = row.mode.factor
    if w.closed_form(f) is not None or row.located is None:
        return w.roots(f)
    near = w.near_roots(row.located)
    whole = "near " + ", ".join(near)
    return whole if len(whole) <= _LONGEST_CELL else f"{f.degree} roots, one near {near[0]}"


def _where(mode: Mode) -> str:
    if (roots := mode.roots) is None:
        return (
            "stable" if mode.stable else "unstable" if mode.factor.degree == 1 else "not all stable"
        )
    counts = {"stable": roots.stable, "on the boundary": roots.boundary, "unstable": roots.beyond}
    places = [place for place, count in counts.items() if count]
    return places[0] if len(places) == 1 else ", ".join(f"{counts[x]} {x}" for x in places)


def _sentence(w: Wording, row: _Row) -> str:
    """The row of the table in words, for one line or a narrow terminal."""
    mode = row.mode
    times = f" ({mode.multiplicity} times)" if mode.multiplicity > 1 else ""
    parts = [f"{w.roots(mode.factor)}{times}: {_where(mode)}"]
    for side in row.sides:
        word = side.word if side.rank == w.n else f"un{side.word}"
        parts.append(word if side.left else f"PBH rank {side.rank} of {w.n}, {word}")
    return "; ".join(parts)


def _hidden_copies(w: Wording, row: _Row) -> str | None:
    """Of a repeated mode. Copies past the eigenvectors belong to generalised eigenvectors."""
    mode, parts = row.mode, []
    hidden = [side for side in row.sides if side.vectors.nrows]
    if mode.multiplicity == 1 or not hidden:
        return None
    for side in hidden:
        V = side.vectors
        noun = "eigenvector" if mode.factor.degree == 1 else "generating vector"
        noun = f"{'left ' * side.left}{noun}{'s' * (V.nrows > 1)}"
        shown = [w.vector(V.rows([i])) for i in range(min(V.nrows, _MOST_VECTORS))]
        shown += [f"and {V.nrows - len(shown)} more"] * (V.nrows > len(shown))
        copies = {None: "it is", 1: "1 copy is"}.get(side.hidden, f"{side.hidden} copies are")
        parts.append(
            f"{copies} un{side.word} (PBH rank {side.rank}), with the {noun} {', '.join(shown)}"
        )
    if len(hidden) == 2 and row.neither is not None:
        parts.append(
            {0: "no copy is", 1: "1 copy is"}.get(row.neither, f"{row.neither} are") + " both"
        )
    return f"{w.roots(mode.factor)}: {'; '.join(parts)}"


def _has_table(w: Wording) -> bool:
    """A network's report has no room for headings, and a bare A has nothing to tabulate."""
    problem = w.problem
    return (w.alone or not problem.sensors) and (problem.B is not None or problem.C.nrows > 0)


def _modes(w: Wording, claim: Claim[Modes, ModesEvidence]) -> Lines:
    modes, spectrum = claim.values.modes, claim.evidence.spectrum
    located = spectrum.factors if isinstance(spectrum, Spectrum) else [None] * len(modes)
    copies = claim.values.copies or [Copies()] * len(modes)
    rows = [_row(*parts, w.n) for parts in zip(modes, located, copies, claim.evidence.modes)]
    rest: list[_Row] = []
    if len(rows) > _MOST_ROWS:
        rows.sort(key=lambda row: row.is_plain)
        rows, rest = rows[: _MOST_ROWS - 1], rows[_MOST_ROWS - 1 :]
    words = [side.word for side in rows[0].sides]
    cells = [
        [_eigenvalue(w, row), str(row.mode.multiplicity), _stability(row.mode)]
        + [_cell(side, row.mode.multiplicity) for side in row.sides]
        for row in rows
    ]
    header = ["eigenvalue", "multiplicity", "stable", *words]
    sentences = [_sentence(w, row) for row in rows]
    lines: Lines = [Table([header, *cells], sentences)] if _has_table(w) else [*sentences]
    if rest:
        more = f"{counted(len(rest), 'more factor')} of det(s I - A)"
        plain = all(row.is_plain for row in rest)
        lines.append(
            f"{more}, all {', '.join(['stable', *words])}"
            if plain
            else f"{more}, in the certificate"
        )
    for row in rows:
        if row.located is not None and w.closed_form(row.mode.factor) is None:
            near = w.near_roots(row.located)
            lines.append(f"{w.roots(row.mode.factor)} are near {w.unknown} = {listed(near, 4)}")
    return lines + [note for row in rows if (note := _hidden_copies(w, row))]


SENTENCES: Sentences = {MODES: _modes}
