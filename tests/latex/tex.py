"""Compiling with a real pdflatex, and the certificates that the tests render."""

import os
import re
import shutil
from functools import cache
from pathlib import Path

import pytest

from exactobs import checker, claims, formats
from exactobs.render.latex.pdf import run_pdflatex

CASES = Path(__file__).resolve().parents[3] / "shared" / "cases"

TWO_COLUMNS = r"""\documentclass[twocolumn]{article}
\usepackage{amsmath,amssymb,tikz}
"""


def require_tex():
    if shutil.which("pdflatex") is None:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("pdflatex is not installed")


def compiled(tex):
    """The PDF of a document that must draw no complaint from TeX."""
    require_tex()
    assert tex.isascii()
    pdf, log = run_pdflatex(tex)
    complaints = r"Overfull.*\n.*|.*undefined.*|.*multiply.defined.*|Missing character.*|.*Rerun.*"
    assert re.findall(complaints, log) == []
    assert pdf.startswith(b"%PDF")
    return pdf


def hosted(fragments, preamble=TWO_COLUMNS):
    return preamble + "\\begin{document}\n" + "\n".join(fragments) + "\n\\end{document}\n"


def checked(problem, **request):
    """`problem` is the name of a file or of an example, or the contents of a problem file."""
    loaded = formats.build(problem) if isinstance(problem, dict) else formats.load(problem)
    certificate = claims.decide(loaded, claims.Request(**request))
    checker.verify(certificate.data())
    return certificate


@cache
def example(name, *kinds):
    return checked(name, claims=kinds or None)


def words(tex):
    """The body of a document on one line, without bold faces, for tests of its wording."""
    body = tex.partition("\\xohead{")[2]
    return " ".join(re.sub(r"\\(?:mathbf|boldsymbol)\{([^{}]*)\}", r"\1", body).split())


def claim_text(tex, kind):
    """The statement and the proof of one claim."""
    rest = words(tex).partition(rf"\xoresult{{Claim}}{{\texttt{{{kind}}}}}")[2]
    assert rest, f"{kind} is not in the document"
    return re.split(r"\\xoresult|\\xoblock", rest)[0]


def dangling(tex):
    """The references that the document does not define itself."""
    return set(re.findall(r"\\ref\{(.*?)\}", tex)) - set(re.findall(r"\\label\{(.*?)\}", tex))
