"""The state of a document while its proofs are written: what has been defined and shown."""

from __future__ import annotations

import re
from collections.abc import Hashable

from ...model import Certificate
from .background import DEFINITIONS, LEMMAS
from .prose import Formula, Prose, bold, joined
from .typesetting import wrapped


class Background:
    """The definitions and lemmas of one document, which may span several certificates."""

    def __init__(self, prefix: str) -> None:
        self.prefix = prefix
        self._used: set[str] = set()
        self._pending: list[str] = []

    def define(self, *names: str) -> None:
        for name in names:
            if self._is_new("definition " + name):
                self._pending.append(rf"\xoblock{{Definition.}} {DEFINITIONS[name]}")

    def lemma(self, name: str) -> str:
        """A reference to the lemma, which will be printed before the claim that asked for it.

        It is called a fact, to keep it apart from the lemmas of the paper and of a host.
        """
        label, lemma = f"{self.prefix}-lemma-{name}", LEMMAS[name]
        if self._is_new("lemma " + name):
            for needed in lemma.needs:
                (self.define if needed in DEFINITIONS else self.lemma)(needed)
            proof = re.sub(r"\[\[(\w+)]]", lambda match: self.lemma(match[1]), lemma.proof)
            self._pending.append(
                rf"\xoresult{{Fact}}{{{lemma.title}}}\label{{{label}}} {lemma.statement}"
                rf" \xoproof {proof}\xoqed"
            )
        return rf"Fact~\ref{{{label}}}"

    def take(self) -> list[str]:
        """What has been asked for since the last call, ready to print."""
        taken, self._pending = self._pending, []
        return [wrapped(bold(text)) for text in taken]

    def _is_new(self, key: str) -> bool:
        new = key not in self._used
        self._used.add(key)
        return new


class Writer(Prose):
    """Writes the proofs of one certificate, and remembers where each fact was shown."""

    def __init__(self, certificate: Certificate, background: Background, prefix: str) -> None:
        super().__init__(certificate.problem)
        self.certificate, self.background, self.prefix = certificate, background, prefix
        self.kind, self._proving = "", False
        self.printed: list[str] = []
        self._shown: dict[Hashable, tuple[str, str]] = {}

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
        self.show(formula, end="")
        self.say(after)

    def label(self, kind: str) -> str:
        return f"{self.prefix}-{kind}"

    def lemma(self, name: str) -> str:
        return self.background.lemma(name)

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

    def prover(self, *fact: Hashable) -> str | None:
        """The kind of the claim in whose proof the fact was shown."""
        return self._shown[fact][0] if fact in self._shown else None

    def shown(self, *fact: Hashable) -> str | None:
        """Where the fact has been proved, if it has."""
        if fact not in self._shown:
            return None
        label = self._shown[fact][1]
        return (
            "above" if label == self.label(self.kind) else rf"in the proof of Claim~\ref{{{label}}}"
        )

    def recall(self, *fact: Hashable) -> str | None:
        """Like `shown`, but if it gives None the caller must now prove the fact."""
        where = self.shown(*fact)
        self._shown.setdefault(fact, (self.kind, self.label(self.kind)))
        return where
