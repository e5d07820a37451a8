"""Definitions and general facts, each printed once, before the first claim that needs it."""

from __future__ import annotations

from dataclasses import dataclass

from .prose import bold
from .typesetting import wrapped

PAPER = (
    r"A.~Mitra and S.~Sundaram, \emph{Distributed Functional Observers for LTI Systems},"
    " arXiv:1705.10891v1"
)


@dataclass(frozen=True)
class Definition:
    """`for_single_plant` replaces `text` where the problem has no network."""

    text: str
    for_single_plant: str | None = None


@dataclass(frozen=True)
class Fact:
    """A lemma with its proof, so called to keep it apart from the lemmas of papers.

    What it `needs` is printed before it. In `proof`, [[name]] refers to a fact among those.
    """

    name: str
    title: str
    statement: str
    proof: str
    needs: tuple[Definition | Fact, ...] = ()


def displayed(*formulas: str) -> str:
    """A display within a definition or a fact. The line may break between the formulas."""
    return r" \xoshow{" + r"\hskip.3em ".join(rf"$\displaystyle {f}$" for f in formulas) + "} "


class Background:
    """The definitions and facts of one document, which may span several certificates."""

    def __init__(self, prefix: str) -> None:
        self.prefix = prefix
        self._printed: set[str | Fact] = set()
        self._pending: list[str] = []

    def define(self, definition: Definition, single_plant: bool = False) -> None:
        text = definition.text
        if single_plant and definition.for_single_plant is not None:
            text = definition.for_single_plant
        if text not in self._printed:
            self._printed.add(text)
            self._pending.append(rf"\xoblock{{Definition.}} {text}")

    def fact(self, fact: Fact) -> str:
        """A reference to the fact, which will be printed before the claim that asked for it."""
        label = f"{self.prefix}-lemma-{fact.name}"
        if fact not in self._printed:
            self._printed.add(fact)
            proof = fact.proof
            for needed in fact.needs:
                if isinstance(needed, Definition):
                    self.define(needed)
                else:
                    proof = proof.replace(f"[[{needed.name}]]", self.fact(needed))
            self._pending.append(
                rf"\xoresult{{Fact}}{{{fact.title}}}\label{{{label}}} {fact.statement}"
                rf" \xoproof {proof}\xoqed"
            )
        return rf"Fact~\ref{{{label}}}"

    def take(self) -> list[str]:
        """What has been asked for since the last call, ready to print."""
        taken, self._pending = self._pending, []
        return [wrapped(bold(text)) for text in taken]
