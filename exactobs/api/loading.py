"""Problems from files, and from whatever else stands for one."""

from __future__ import annotations

import os
from collections.abc import Mapping
from typing import Any

from .. import formats, model
from ..errors import InputError
from ..formats.readers.statespace import is_system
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
    """Read a problem from a file, or take a built-in example.

    The file is a problem file (TOML or JSON), a MATLAB script, a LaTeX paper or saved matrices.
    None of it is run as code. `Problem.notes` says what was taken from it.

    Parameters
    ----------
    source : str or path
        The file, or a name that the command ``exactobs examples`` lists.
    time : {"discrete", "continuous"}, optional
        The time domain, whatever the file says.
    parameters : dict, optional
        New values for the file's parameters, as with ``--set``.
    use : dict, optional
        Which name in the file holds which matrix, such as ``{"C": "H"}``.
    floats : {"written", "shortest", "snap"}, default "written"
        Read decimals as written, printed doubles as their shortest decimals, or also take
        0.333333 for 1/3.

    Returns
    -------
    Problem
        With the exact numbers that the file holds.

    Raises
    ------
    InputError
        If the file cannot be read or holds no usable problem.

    Examples
    --------
    >>> import exactobs as xo
    >>> problem = xo.load("ring", time="continuous")
    >>> problem.A.shape, problem.time
    ((2, 2), 'continuous')
    """
    if not isinstance(source, str | os.PathLike):
        raise InputError(f"load takes the name of a file, not {described(source)}; see Problem")
    settings = dict(parameters or {})
    return Problem._of(
        formats.load(source, formats.Options(time, settings, dict(use or {}), floats))
    )


def model_of(problem: Any) -> model.Problem:
    """What the API takes for a problem: one, an observer, a file or example, or a system."""
    if isinstance(found := getattr(problem, "_model", None), model.Problem):
        return found
    if isinstance(problem, str | os.PathLike):
        return formats.load(problem)
    if isinstance(problem, Mapping):
        return formats.build(problem)
    if hasattr(problem, "A") or is_system(problem):
        return formats.build({"system": problem})
    raise InputError(f"expected a Problem or a file name, found {described(problem)}")
