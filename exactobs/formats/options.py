"""How the user wants the input to be read."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field

TIMES = ("discrete", "continuous")
FLOATS = ("written", "shortest", "snap")


@dataclass(frozen=True)
class Options:
    """`set` overrides parameters, `use` says which name in a file holds which matrix.

    `floats` reads decimals as "written", printed doubles as their "shortest" decimals, or
    besides that will "snap" rounded fractions. `overrides` replace top-level keys of the file.
    `system` takes one of the systems of a script or paper, counted from 0. `used_elsewhere` are
    names that `set` may give though the problem lacks them, such as those of the poles.
    """

    time: str | None = None
    set: Mapping[str, str] = field(default_factory=dict)
    use: Mapping[str, str] = field(default_factory=dict)
    floats: str = "written"
    overrides: Mapping[str, object] = field(default_factory=dict)
    system: int | None = None
    used_elsewhere: tuple[str, ...] = ()


DEFAULTS = Options()
