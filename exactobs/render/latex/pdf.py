"""Runs pdflatex on a stand-alone document."""

from __future__ import annotations

import re
import shutil
import subprocess
import tempfile
from pathlib import Path

from ...errors import InputError

SECONDS = 120
_PASSES = 4
_INSTALL = (
    "install TeX Live with the AMS packages and TikZ (on Debian or Ubuntu: apt install "
    "texlive-latex-base texlive-latex-recommended texlive-pictures), MacTeX or MiKTeX"
)


def compile_pdf(tex: str) -> bytes:
    """The PDF, made in a temporary folder and without shell escape."""
    return run_pdflatex(tex)[0]


def run_pdflatex(tex: str) -> tuple[bytes, str]:
    """The PDF and the log of the last pass, once the references have settled."""
    if r"\documentclass" not in tex:
        raise InputError("a fragment cannot be compiled on its own; \\input it in a paper")
    program = shutil.which("pdflatex")
    if program is None:
        raise InputError(f"pdflatex was not found; {_INSTALL}")
    with tempfile.TemporaryDirectory(prefix="exactobs-") as name:
        folder = Path(name)
        (folder / "proofs.tex").write_text(tex, encoding="utf-8")
        for _ in range(_PASSES):
            log = _one_pass(program, folder)
            if "Rerun to get" not in log:
                break
        if not (folder / "proofs.pdf").exists():
            raise InputError("pdflatex made no pages")
        return (folder / "proofs.pdf").read_bytes(), log


def _one_pass(program: str, folder: Path) -> str:
    options = ["-no-shell-escape", "-interaction=nonstopmode", "-halt-on-error"]
    try:
        done = subprocess.run(
            [program, *options, "proofs.tex"],
            cwd=folder,
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            timeout=SECONDS,
        )
    except subprocess.TimeoutExpired:
        raise InputError(f"pdflatex did not finish within {SECONDS} seconds") from None
    except OSError as error:
        raise InputError(f"pdflatex could not be run ({error.strerror}); {_INSTALL}") from None
    written = folder / "proofs.log"
    log = (written.read_bytes() if written.exists() else done.stdout).decode(errors="replace")
    if done.returncode:
        raise InputError(_failure(log))
    return log


def _failure(log: str) -> str:
    if missing := re.search(r"File `([^']+)' not found", log):
        return f"pdflatex lacks {missing[1]}; {_INSTALL}"
    errors = [line[1:] for line in log.splitlines() if line.startswith("!")]
    return (
        "pdflatex failed: " + (errors or log.strip().splitlines()[-1:] or ["no reason"])[0].strip()
    )
