"""Problems from files, and from whatever else stands for one."""

from __future__ import annotations

import os
from collections.abc import Mapping
from typing import Any

from .. import formats, model
from ..errors import InputError
from ..messages import described
from .problem import Problem
from .saving import PathName


def load(
    source: PathName,
    *,
    time: str | None = None,
    parameters: Mapping[str, Any] | None = None,
    use: Mapping[str, str] | None = None,
    floats: str = "written",
) -> Problem:
    """Read a file, or a built-in example. The options are --time, --set, --use and --floats."""
    settings = dict(parameters or {})
    return Problem._of(
        formats.load(source, formats.Options(time, settings, dict(use or {}), floats))
    )


def model_of(problem: Any) -> model.Problem:
    """What the API takes for a problem: one, an observer, a file or example, or a StateSpace."""
    if isinstance(found := getattr(problem, "_model", None), model.Problem):
        return found
    if isinstance(problem, str | os.PathLike):
        return formats.load(problem)
    if isinstance(problem, Mapping):
        return formats.build(problem)
    if hasattr(problem, "A"):
        return formats.build({"system": problem})
    raise InputError(f"expected a Problem or a file name, found {described(problem)}")
