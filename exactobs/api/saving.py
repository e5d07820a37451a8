"""Problem files, as the API writes them."""

from __future__ import annotations

import os
from pathlib import Path

from .. import formats
from ..model import Problem

PathName = str | os.PathLike[str]


def save_problem(problem: Problem, path: PathName) -> None:
    suffix = ".toml" if Path(path).suffix.lower() == ".toml" else ".json"
    formats.write_file(path, formats.problem_text(problem, suffix), problem.files)
