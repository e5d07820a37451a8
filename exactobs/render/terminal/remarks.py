"""The warnings that stand under verdicts."""

from __future__ import annotations

from collections.abc import Iterable

from .layout import hanging


def warning_lines(remarks: Iterable[str]) -> list[str]:
    return [line for remark in remarks for line in hanging("warning: ", 9, [remark])]
