"""Passages as LaTeX, the macros that keep them within the line, and the file around them."""

from __future__ import annotations

import textwrap
from collections.abc import Iterable

from .escaping import escape
from .prose import Break, Display, Formula, Part, Quoted, bold

# Everything is local to a group but the counters, so that the fragments of one paper number their
# claims in one sequence and change nothing in their host.
_MACROS = r"""\par\begingroup
\ifcsname c@xoClaim\endcsname\else\newcounter{xoClaim}\newcounter{xoFact}\fi
\parindent=0pt \parskip=3pt plus 1pt \tolerance=2000 \emergencystretch=\linewidth \hbadness=10000
\clubpenalty=5000 \widowpenalty=5000 \relpenalty=3000 \binoppenalty=5000
\def\arraystretch{1.15}\arraycolsep=4pt
\def\xohead#1{\par\addvspace{2.5ex plus 1ex}\penalty-200{\raggedright\large\bfseries#1\par}\nobreak}
\def\xoblock#1{\par\addvspace{1.5ex plus .5ex}\penalty-100\noindent\textbf{#1}}
\def\xoresult#1#2{\par\addvspace{1.5ex plus .5ex}\penalty-100\noindent
  \refstepcounter{xo#1}\textbf{#1~\arabic{xo#1}} (#2)\textbf{.}}
\def\xoproof{\par\nobreak\noindent\textit{Proof.} }
\def\xoqed{\unskip\nobreak\hfil\penalty50\hskip1em\null\nobreak\hfil$\square$%
  {\parfillskip=0pt\par}}
\def\xoentry#1{\par\noindent\hangindent=2em\hbox to 2em{\hss#1\enspace}\ignorespaces}
% A display is a centred line of boxes. A box that is too wide is set smaller, or else replaced.
\def\xoshow#1{\par\nobreak\vskip2pt{\centering\lineskip=4pt\lineskiplimit=4pt\noindent#1\par}%
  \penalty200\vskip\ifdim\prevdepth>5pt 4pt\else2pt\fi\relax}
\def\xogap{\hskip1.5em\relax}
\def\xotry#1#2{\ifdim\wd0>\linewidth\setbox0\hbox{#1$\displaystyle#2$}\fi}
\def\xofit#1#2{\leavevmode\begingroup\setbox0\hbox{$\displaystyle#1$}%
  \xotry{\footnotesize\arraycolsep=3pt}{#1}\xotry{\scriptsize\arraycolsep=2pt}{#1}%
  \ifdim\wd0>\linewidth#2\else\box0\fi\endgroup}
% A table is a run of lines, so that it breaks across pages and columns.
\def\xocell#1#2{\parbox[t]{#1\linewidth}{\raggedright\strut\nobreak\hskip0pt\ignorespaces#2\strut}}
\def\xorow#1{\par\nointerlineskip\hbox to\linewidth{#1}}
\def\xorule#1{\par\nobreak\kern2pt\hrule height#1 width\linewidth\kern2pt\nobreak}
"""

_PREAMBLE = r"""\documentclass[11pt]{article}
\usepackage{amsmath,amssymb,tikz}
% The text fits both A4 and letter paper.
\setlength{\textwidth}{160mm}\setlength{\oddsidemargin}{0mm}
\setlength{\textheight}{226mm}\setlength{\topmargin}{-14mm}
\begin{document}
"""

_FRAGMENT = r"""% Written by exactobs, for \input. The preamble needs only
%   \usepackage{amsmath,amssymb,tikz}
"""


def file(body: str, fragment: bool) -> str:
    group = f"{_MACROS}\n{body}\n\\par\\endgroup\n"
    if fragment:
        return _FRAGMENT + group
    return f"% Written by exactobs, for pdflatex.\n{_PREAMBLE}{group}\\end{{document}}\n"


def wrapped(tex: str) -> str:
    """Lines that an editor can show. TeX's own limit on a line is far above any word here."""
    return textwrap.fill(tex, 100, break_long_words=False, break_on_hyphens=False)


def quoted(text: str) -> str:
    return f"``{escape(text)}''"


def passage(parts: Iterable[Part], digest: str) -> str:
    """`digest` names the certificate in which to find what is not printed."""
    lines, words = [], list[str]()
    for part in [*parts, None]:
        if isinstance(part, str):
            words.append(part)
        elif isinstance(part, Quoted):
            words.append(quoted(part.text) + part.end)
        else:
            lines += [wrapped(bold(" ".join(words)))] * bool(words)
            words = []
            if isinstance(part, Display):
                lines.append(bold(_display(part, digest)))
            elif isinstance(part, Break):
                lines.append("" if part.label is None else rf"\xoentry{{{part.label}}}")
    return "\n".join(lines)


def _display(display: Display, digest: str) -> str:
    source = rf"certificate~\texttt{{{digest[:8]}}}"
    ends = [*[","] * (len(display.formulas) - 1), display.end]
    omitted = [k for k, formula in enumerate(display.formulas) if formula.full is None]
    boxes = []
    for k, (formula, end) in enumerate(zip(display.formulas, ends)):
        repeats = k + 1 in omitted
        boxes.append(_box(formula, end, "" if repeats and k in omitted else f" (see {source})"))
    return "\\xoshow{" + "\\xogap\n  ".join(boxes) + "}"


def _box(formula: Formula, end: str, pointer: str) -> str:
    if formula.full is None:
        return f"${formula.brief}${pointer}{end}"
    fallback = f"${formula.brief}${pointer}" if formula.brief else f"${formula.full}$"
    return rf"\xofit{{{formula.full}{end}}}{{{fallback}{end}}}"


def table(widths: tuple[float, ...], rows: list[tuple[str, ...]], ruled: bool = False) -> str:
    """The first row is the heading. `widths` are fractions of the line, and leave room for gaps."""

    def row(cells: tuple[str, ...]) -> str:
        boxes = (rf"\xocell{{{width}}}{{{cell}}}" for width, cell in zip(widths, cells))
        return wrapped(r"\xorow{" + r"\hfil ".join(boxes) + "}")

    heading = row(tuple(rf"\textbf{{{cell}}}" for cell in rows[0]))
    between = ("\\xorule{.2pt}" if ruled else "") + "\\penalty0\n"
    return "\n".join(
        [
            r"\par\bigskip\xorule{.8pt}",
            heading + r"\xorule{.4pt}",
            between.join(map(row, rows[1:])) + r"\xorule{.8pt}\penalty0",
        ]
    )
