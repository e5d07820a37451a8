"""The state of a document while its proofs are written: what has been defined and shown."""

from __future__ import annotations

from collections.abc import Hashable
from dataclasses import replace

from ...model import AnyClaim, Certificate
from ...model.cases import Path
from ...model.kinds import values_data
from ..cases import Piece
from .background import Background, Fact
from .prose import Formula, Prose, joined

_SAID_BY_A_YES = ("observable", "controllable", "minimal")
"""Where one of these holds, its condition says so, and proofs use nothing else of it."""


class Writer(Prose):
    """Writes the proofs of one certificate, and remembers what has been shown where."""

    def __init__(self, certificate: Certificate, background: Background, prefix: str) -> None:
        super().__init__(certificate.problem)
        self.certificate, self.background, self.prefix = certificate, background, prefix
        self.kind, self._proving = "", False
        self.printed: list[str] = []
        self._shown: dict[Hashable, str] = {}
        self._shown_in: dict[Path, dict[Hashable, str]] = {}
        self.in_case = False

    def within(self, piece: Piece) -> Writer:
        """A writer for one case of the present claim. It knows what was shown in that case."""
        claims, content = tuple(piece.leaf.claims), self.certificate.content
        inner = Writer(Certificate(piece.problem, claims, content), self.background, self.prefix)
        vars(inner.certificate)["digest"] = self.certificate.digest  # it has the same content
        inner.begin(self.kind, self._proving)
        inner.symbols, inner.in_case = self.symbols, True
        inner.printed = [c.kind for c in claims if c.kind in self.printed and self._states(c)]
        for length in range(len(piece.path) + 1):
            inner._shown |= self._shown_in.get(piece.path[:length], {})
        return inner

    def _states(self, base: AnyClaim) -> bool:
        """Whether the printed claim of this kind says the same here, so that it may be cited."""
        claim = self.certificate.get(base.kind)
        if claim is None or not claim.is_tree or not claim.decided:
            return False
        if base.holds and base.kind in _SAID_BY_A_YES:
            return True
        if claim.values.cases:
            return False
        return values_data(replace(base, values=claim.values.values)) == values_data(base)

    def keep_findings(self, piece: Piece, inner: Writer) -> None:
        """The words of this case have been printed, so a later proof may point to them."""
        self._shown_in[piece.path] = inner._shown

    def begin(self, kind: str, proving: bool) -> None:
        """Start the statement of a claim, or its proof."""
        self.kind, self._proving, self.parts = kind, proving, []

    def show(self, *formulas: Formula | str, end: str = ".") -> None:
        """Within a proof, a few numbers or short vectors stay in their sentence."""
        short = [f"${f.inline}$" for f in formulas if isinstance(f, Formula) and f.inline]
        if self._proving and 0 < len(short) == len(formulas) <= 4:
            self.say(joined(short) + end)
        else:
            super().show(*formulas, end=end)

    def mention(self, formula: Formula, after: str) -> None:
        """A formula in the middle of a sentence."""
        self.show(formula, end="")
        self.say(after)

    def label(self, kind: str) -> str:
        return f"{self.prefix}-{kind}"

    def fact(self, fact: Fact) -> str:
        """A reference to the fact, which is printed before this claim unless it has been."""
        return self.background.fact(fact)

    def cite(self, kind: str) -> str:
        """An earlier claim, or the certificate where this document leaves that claim out."""
        if kind in self.printed:
            return rf"Claim~\ref{{{self.label(kind)}}}"
        return (
            rf"the claim \texttt{{{kind}}} of certificate~\texttt{{{self.certificate.digest[:8]}}}"
        )

    def inherit(self, earlier: Writer) -> None:
        """Share what has been shown with an earlier writer about the same system."""
        self._shown = earlier._shown

    def shown(self, *finding: Hashable) -> str | None:
        """Where this has been proved, if it has. A finding is a word and the matrices concerned."""
        label = self._shown.get(finding)
        if label is None:
            return None
        if label == self.label(self.kind):
            return "above"
        return rf"in the proof of Claim~\ref{{{label}}}"

    def recall(self, *finding: Hashable) -> str | None:
        """Like `shown`, but if it gives None the caller must now prove the finding."""
        where = self.shown(*finding)
        self._shown.setdefault(finding, self.label(self.kind))
        return where
