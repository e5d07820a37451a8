"""An audit as a table."""

from __future__ import annotations

import re
from collections.abc import Sequence

from ...model.findings import HOLDS_HERE, PROVED, REFUTED, Finding
from .layout import fill, hanging, paint, width

_SYMBOLS = {r"^\star": "*", r"\le": "<=", r"\{": "{", r"\}": "}", r"\,": " "}
_LIKE = {PROVED: "yes", REFUTED: "no"}


def _plain(text: str) -> str:
    """The little LaTeX that findings use, as text."""
    for symbol, replacement in _SYMBOLS.items():
        text = text.replace(symbol, replacement)
    return re.sub(r"[$\\]", "", text)


def audit_text(findings: Sequence[Finding], colour: bool = False) -> str:
    middle = max(len(HOLDS_HERE), len(REFUTED))
    left = (width() - middle - 5) // 2
    right = width() - middle - 5 - left
    lines = [f"{'statement':{left}}  {'verdict':{middle}}  reason", "-" * (width() - 1)]
    for finding in findings:
        statement = fill(f"{finding.place}: {_plain(finding.statement)}", left)
        reason = fill(f"{_plain(finding.reason)} [{finding.certificate}]", right)
        for k in range(max(len(statement), len(reason))):
            a, c = (part[k] if k < len(part) else "" for part in (statement, reason))
            b = paint(f"{finding.verdict:{middle}}", colour, _LIKE.get(finding.verdict))
            lines.append(f"{a:{left}}  {' ' * middle if k else b}  {c}".rstrip())
        lines.append("")
    legend = (
        f'"{PROVED}": the statement is about the example itself. "{HOLDS_HERE}": a general'
        " statement, of which one instance was checked. In brackets is the certificate behind the"
        f" row; the checker verified all {len({f.certificate for f in findings})}."
    )
    return "\n".join(lines + hanging("", 0, [legend]))
