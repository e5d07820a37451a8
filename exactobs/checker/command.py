"""The checker as a command: what each certificate establishes, about which problem."""

from __future__ import annotations

import argparse
import hashlib
import json
import sys
from pathlib import Path
from typing import Any

from .base import Rejected
from .certificate import Unreadable, parse, verify


def documents(content: bytes) -> list[bytes]:
    """A file holds one certificate, or one a line."""
    lines = [line for line in content.splitlines(keepends=True) if line.strip()]
    several = len(lines) > 1 and all(x[:1] + x[-1:] == b"{}" for x in map(bytes.strip, lines))
    return lines if several else [content]


def shown(value: Any) -> str:
    text = json.dumps(value, separators=(", ", ": "))
    if len(text) > 72 and type(value) is list and all(type(row) is list for row in value):
        widths = {len(row) for row in value}
        return f"({len(value)} x {min(widths)})" if len(widths) == 1 else f"({len(value)} lists)"
    return text if len(text) <= 72 else text[:69] + "..."


def summary(data: Any) -> list[str]:
    problem = data["problem"]
    name = shown(problem["name"]) if "name" in problem else "(no name)"
    lines = [f"  problem {name}: {len(problem['A'])} states, {problem['time']} time"]
    for key in ("A", "B", "C", "sensors", "L", "edges", "wants", "observer"):
        if key in problem:
            lines.append(f"    {key} = {shown(problem[key])}")
    for claim in data["claims"]:
        verdict = {True: "holds", False: "fails", None: "undecided"}[claim["holds"]]
        lines.append(f"  {claim['kind']}: {verdict}")
        lines += [f"    {key} = {shown(value)}" for key, value in claim["values"].items()]
    return lines


def check_file(path: str, seconds: float | None) -> int:
    """Print the outcome. Returns 0 if verified, 1 if rejected, 2 if unusable, 3 if undecided."""
    label, status = path if path.isprintable() else ascii(path), 0
    try:
        for text in documents(Path(path).read_bytes()):
            data = parse(text)
            verify(data, len(text), seconds)
            decided = sum(claim["holds"] is not None for claim in data["claims"])
            outcome = f"verified {decided} of {len(data['claims'])} claims"
            print(f"{label}: {outcome}\n  SHA-256 {hashlib.sha256(text).hexdigest()}")
            print("\n".join(summary(data)))
            status = status if decided else 3
    except BrokenPipeError:
        raise
    except (OSError, Unreadable) as error:
        print(f"{label}: {getattr(error, 'strerror', error)}", file=sys.stderr)
        return 2
    except Rejected as error:
        print(f"{label}: REJECTED: {error}", file=sys.stderr)
        return 1
    return status


def check_files(paths: list[str], seconds: float | None = None) -> int:
    statuses = {check_file(path, seconds) for path in paths}
    return next((status for status in (2, 1, 3) if status in statuses), 0)


def main() -> None:
    parser = argparse.ArgumentParser(description="Verify exactobs certificates.")
    parser.add_argument("certificates", nargs="+", metavar="CERT")
    parser.add_argument("--time-limit", type=float, metavar="SECONDS", help="for each certificate")
    arguments = parser.parse_args()
    try:
        sys.exit(check_files(arguments.certificates, arguments.time_limit))
    except (KeyboardInterrupt, BrokenPipeError) as error:
        sys.exit(130 if isinstance(error, KeyboardInterrupt) else 141)
