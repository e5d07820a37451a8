"""Problems, claims, reports and observers for Jupyter, in TeX that MathJax and KaTeX both know."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator

from ..errors import InputError
from ..model import Certificate, Problem
from .latex import cases, system
from .latex.background import Background
from .latex.claims import TEXTS
from .latex.documents import selected
from .latex.escaping import code_point, shortened
from .latex.formulas import naming
from .latex.prose import Break, Display, Part, Prose, Quoted, bold, sentence
from .latex.writer import Writer
from .terminal.report import reason

_LINE = 90
_PAPER = "MS is Mitra and Sundaram, arXiv:1705.10891v1."


def problem_markdown(problem: Problem) -> str:
    title = f"**Problem** {_markdown_text(problem.name)}\n\n" if problem.name else ""
    return title + _markdown(_problem(problem))


def claim_markdown(certificate: Certificate, kind: str) -> str:
    """The statement that the certificate proves, with its values or else the reason for it."""
    statement = _markdown(_claim(certificate, kind))
    text = f"**{kind}: {_verdict(certificate, kind)}.** {statement}"
    if re.search(r"\bMS\b", statement):
        text += f"\n\n{_PAPER}"
    claim = certificate.get(kind)
    if claim is None or (claim.holds is not False and claim.decided and TEXTS[kind].states_answer):
        return text
    return f"{text}\n\nWhy: {_code(reason(certificate.problem, claim))}"


def report_markdown(certificate: Certificate) -> str:
    """The table of verdicts."""
    name = certificate.problem.name
    lines = [f"**Certified claims**{' for ' + _markdown_text(name) if name else ''}", ""]
    lines += ["| claim | statement | verdict |", "| :-- | :-- | :-- |"]
    texts = [TEXTS[claim.kind] for claim in certificate.claims]
    for text in texts:
        question = _plain(sentence(text.question))
        lines.append(
            f"| `{text.kind.name}` | {question} | **{_verdict(certificate, text.kind.name)}** |"
        )
    paper = f" {_PAPER}" if any("MS" in text.question for text in texts) else ""
    lines += ["", values] if (values := _markdown(_symbols(certificate.problem))) else []
    return "\n".join([*lines, "", f"Certificate `{certificate.digest[:8]}`.{paper}"])


def observer_markdown(problem: Problem) -> str:
    """The problem's observer; of a large network, the first nodes."""
    return _markdown(_observer(problem))


def problem_latex(problem: Problem) -> str:
    return _formula(_problem(problem))


def claim_latex(certificate: Certificate, kind: str) -> str:
    return _formula(_claim(certificate, kind))


def report_latex(certificate: Certificate) -> str:
    rows = []
    for claim in certificate.claims:
        text = TEXTS[claim.kind]
        question = "".join(_pieces(sentence(text.question)))
        rows.append(f"{question}&{''.join(_pieces(_verdict(certificate, claim.kind)))}")
    return _array("ll", rows)


def observer_latex(problem: Problem) -> str:
    return _formula(_observer(problem))


def _verdict(certificate: Certificate, kind: str) -> str:
    with naming(certificate.problem):
        return cases.verdict(TEXTS[kind], certificate)


def _problem(problem: Problem) -> list[Part]:
    w = Prose(problem)
    with naming(problem):
        system.describe(w, with_functions=False)
    if problem.observer is not None:
        w.paragraph()
        order = max((node.order for node in problem.observer.values()), default=0)
        bound = "" if w.single_plant else "up to "
        w.say(f"It comes with an observer of order {bound}{order}.")
    return w.parts


def _symbols(problem: Problem) -> list[Part]:
    w = Prose(problem)
    with naming(problem):
        system.symbols(w)
    return w.parts


def _claim(certificate: Certificate, kind: str) -> list[Part]:
    (kind,) = selected(certificate, [kind])
    w = Writer(certificate, Background(prefix=""), prefix="")
    with naming(certificate.problem):
        cases.state(w, TEXTS[kind])
        system.symbols(w)
    system.names(w, mentioned_only=True)
    return w.parts


def _observer(problem: Problem) -> list[Part]:
    if problem.observer is None:
        raise InputError("the problem has no observer")
    w = Prose(problem)
    with naming(problem):
        system.observer(w, problem.observer)
    system.names(w, mentioned_only=True)
    return w.parts


def _plain(text: str) -> str:
    return bold(text).replace("~", " ")


def _displayed(display: Display) -> list[str]:
    """The formulas, a few to a line, since a notebook does not break them."""
    lines = [""]
    for formula in display.formulas:
        text = formula.full or formula.brief + r"\text{ (too large to show)}"
        if lines[-1] and _width(lines[-1]) + _width(text) > _LINE:
            lines[-1] += ","
            lines.append("")
        lines[-1] += (r",\qquad " if lines[-1] else "") + bold(text)
    lines[-1] += display.end
    return lines


def _width(tex: str) -> int:
    """Roughly, in characters. A matrix counts by its first row."""
    first_rows = re.sub(r"\\\\[ \[].*?\\end", r"\\end", tex.replace("&", "   "))
    return len(re.sub(r"\\(begin|end){\w+}|\\[A-Za-z]+|[{}@^_]", "", first_rows))


def _markdown(parts: Iterable[Part]) -> str:
    paragraphs: list[list[str]] = [[]]
    for part in parts:
        if isinstance(part, Display):
            paragraphs += [*([f"$${line}$$"] for line in _displayed(part)), []]
        elif isinstance(part, Break):
            paragraphs.append([] if part.label is None else ["-"])
        elif isinstance(part, Quoted):
            paragraphs[-1].append(_markdown_text(part.text) + part.end)
        else:
            paragraphs[-1].append(_plain(part))
    return "\n\n".join(" ".join(words) for words in paragraphs if words)


def _markdown_text(text: str) -> str:
    return _code(shortened(text))


def _code(text: str) -> str:
    """Neither Markdown nor the typesetter of mathematics looks inside a code element."""
    text = "".join(c if c.isprintable() else code_point(c) for c in text)
    safe = "".join(c if c.isalnum() or c in " -," else f"&#{ord(c)};" for c in text)
    return f"<code>{safe}</code>"


def _text(words: str) -> str:
    return rf"\text{{{words}}}"


def _pieces(text: str) -> Iterator[str]:
    """A sentence as mathematics."""
    for k, piece in enumerate(_plain(text).split("$")):
        if piece:
            yield piece if k % 2 else _text(piece)


def _lines(text: str) -> Iterator[str]:
    """A paragraph, broken at spaces outside its mathematics."""
    line = ""
    for word in re.findall(r"(?:\$[^$]*\$|[^ $])+", text):
        if line and _width(line) + _width(word) > _LINE:
            yield "".join(_pieces(line))
            line = ""
        line += " " * bool(line) + word
    if line:
        yield "".join(_pieces(line))


def _formula(parts: Iterable[Part]) -> str:
    lines, words = list[str](), list[str]()
    for part in [*parts, Break()]:
        if isinstance(part, str):
            words.append(part)
        elif isinstance(part, Quoted):
            safe = (
                c if c.isalnum() or c in " -,." else code_point(c) for c in shortened(part.text)
            )
            words.append(f"'{''.join(safe)}'{part.end}")
        else:
            lines += _lines(" ".join(words))
            words = [part.label] if isinstance(part, Break) and part.label else []
            if isinstance(part, Display):
                lines += (rf"\displaystyle\quad {line}" for line in _displayed(part))
    return _array("l", lines)


def _array(layout: str, rows: Iterable[str]) -> str:
    return rf"$\displaystyle \begin{{array}}{{{layout}}}" + r"\\ ".join(rows) + r"\end{array}$"
