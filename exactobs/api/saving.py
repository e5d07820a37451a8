"""Problem files, as the API writes them."""

from __future__ import annotations

import os
from collections.abc import Iterable
from pathlib import Path

from .. import formats
from ..messages import plain
from ..model import Problem

PathName = str | os.PathLike[str]


def save_problem(problem: Problem, path: PathName) -> None:
    suffix = ".toml" if Path(path).suffix.lower() == ".toml" else ".json"
    text = formats.problem_text(problem, suffix)
    if problem.time_assumed and suffix == ".toml":
        text = "# Discrete time was assumed, not given. Check the key `time`.\n" + text
    formats.write_file(path, text, problem.files)
    warn_of_stated_time(problem, path)


def is_pdf(path: PathName) -> bool:
    return Path(path).suffix.lower() == ".pdf"


def is_document(path: PathName) -> bool:
    return Path(path).suffix.lower() in (".tex", ".pdf")


def save_document(tex: str, path: PathName, inputs: Iterable[Path]) -> None:
    """Compiled if the name ends in .pdf."""
    from ..render.latex import compile_pdf

    formats.write_file(path, compile_pdf(tex) if is_pdf(path) else tex, inputs)


def warn_of_stated_time(problem: Problem, path: PathName) -> None:
    """A saved file always states its time domain, so whoever reads it next is not warned."""
    if problem.time_assumed:
        import logging

        message = "warning: discrete time was only assumed, and %s now states it."
        logging.getLogger("exactobs").warning(message, plain(os.fspath(path), 300))
