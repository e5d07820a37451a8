"""Running pdflatex."""

import pytest

import exactobs as xo
from exactobs.errors import InputError
from exactobs.render.latex import compile_pdf, document, pdf
from tests.latex.tex import example, require_tex
from tests.support import run


def paper(body, preamble=""):
    return rf"\documentclass{{article}}{preamble}\begin{{document}}{body}\end{{document}}"


def test_a_pdf_comes_back_and_nothing_is_left_behind(tmp_path, monkeypatch):
    require_tex()
    monkeypatch.chdir(tmp_path)
    assert compile_pdf(document(example("ring"), ["stable"])).startswith(b"%PDF")
    assert list(tmp_path.iterdir()) == []


def test_there_is_no_shell_escape():
    require_tex()
    _, log = pdf.run_pdflatex(paper(r"x\typeout{escape is \the\pdfshellescape}"))
    assert "escape is 0" in log


def test_without_pdflatex_the_message_says_what_to_install(tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", str(tmp_path))
    with pytest.raises(InputError, match=r"pdflatex was not found.*texlive-pictures"):
        compile_pdf(paper("x"))


@pytest.mark.parametrize(
    ("tex", "message"),
    [
        (paper("x", r"\usepackage{absent-package}"), r"lacks absent-package\.sty; install"),
        (paper(r"\nonsense"), "failed: Undefined control sequence"),
        (paper(""), "no pages"),
    ],
)
def test_a_failure_is_explained(tex, message):
    require_tex()
    with pytest.raises(InputError, match=message):
        compile_pdf(tex)


def test_an_endless_run_is_stopped(monkeypatch):
    require_tex()
    monkeypatch.setattr(pdf, "SECONDS", 0.2)
    with pytest.raises(InputError, match="did not finish"):
        compile_pdf(paper(r"\def\a{\a}\a"))


def test_a_fragment_is_not_compiled():
    with pytest.raises(InputError, match="fragment"):
        compile_pdf(document(example("ring"), fragment=True))


@pytest.mark.parametrize("flags", [[], ["--pdf"]])
def test_a_name_in_pdf_gets_a_pdf_and_nothing_else(flags, tmp_path):
    require_tex()
    target = tmp_path / "x.pdf"
    assert run("latex", "ring", "--claims", "stable", "-o", target, *flags).exit_code == 0
    assert target.read_bytes().startswith(b"%PDF")
    assert list(tmp_path.iterdir()) == [target]


def test_a_report_is_saved_as_its_name_says(tmp_path):
    require_tex()
    report = xo.certify("ring", "stable")
    for name in ("x.PDF", "x.tex", "x.json"):
        report.save(tmp_path / name)
    assert (tmp_path / "x.PDF").read_bytes().startswith(b"%PDF")
    assert (tmp_path / "x.tex").read_text() == report.latex()
    assert (tmp_path / "x.json").read_text() == report.json()


@pytest.mark.parametrize(
    ("command", "message"),
    [(["certify"], "`exactobs latex`"), (["latex", "--fragment"], "leave out --fragment")],
)
def test_what_is_no_pdf_is_not_given_that_name(command, message, tmp_path):
    result = run(*command, "ring", "-o", tmp_path / "x.pdf")
    assert result.exit_code == 2
    assert message in result.stderr
    assert list(tmp_path.iterdir()) == []
