"""What a verified certificate says, as lines of text. Nothing here decides anything."""

from __future__ import annotations

import json
import textwrap
from collections.abc import Iterator
from itertools import islice
from typing import Any

WIDTH = 100
SCREENFUL = 48
MOST_CASES = 3
VERDICTS = {True: "holds", False: "fails", None: "undecided"}
MORE = "... (--full shows the rest)"
FIRST_KEYS = "name source notation A B Bw L C nodes sensors D K edges wants F G U H J V Z"


def is_decided(claim: Any) -> bool:
    return claim["holds"] is not None or "condition" in claim["values"]


def summary(data: Any, full: bool = False) -> list[str]:
    """The problem and the claims. Text goes through `json.dumps`, so it is printable ASCII."""
    places = places_of_keys(data["problem"])
    problem = in_order(data["problem"], places)
    name = json.dumps(problem["name"]) if "name" in problem else "(no name)"
    if len(name) <= 60:
        problem.pop("name", None)
    else:
        name = "(named below)"
    states = len(problem["A"]["rows"] if type(problem["A"]) is dict else problem["A"])
    lines = [f"  problem {name}: {states} states, {problem.pop('time')} time"]
    if "sample" in problem:
        lines.append("  the claims are about its zero-order hold with the period `sample`")
        held = problem.pop("held", {})
        problem |= {f"sampled {key}": held[key] for key in ("A", "B", "Bw") if key in held}
    lines += problem_lines(problem, full)
    trees = [claim["evidence"] for claim in data["claims"] if "point" in claim.get("evidence", {})]
    symbols = ", ".join(sorted(unquoted(name) for tree in trees[:1] for name in tree["point"]))
    if symbols:
        assumed = "".join(f"{unquoted(text)}, " for text in problem.get("assume", []))
        lines += wrapped(f"  for all real {symbols} with {assumed}every entry defined:")
    for claim in data["claims"]:
        ordered = claim | {"values": in_order(claim["values"], places)}
        lines += claim_lines(ordered, bool(symbols), full)
    return lines


def places_of_keys(problem: Any) -> dict[str, int]:
    """The nodes keep the order in which their rows are stacked. No other order has a meaning."""
    linked = (name for edge in problem.get("edges") or () for name in edge)
    nodes = [*(problem.get("nodes") or ()), *(problem.get("sensors") or ()), *linked]
    return {key: k for k, key in enumerate(dict.fromkeys([*nodes, *FIRST_KEYS.split()]))}


def in_order(value: Any, places: dict[str, int]) -> Any:
    """With the keys that have a place first, and then the others by the alphabet."""
    if type(value) is dict:
        keys = sorted(value, key=lambda key: (places.get(key, len(places)), key))
        return {key: in_order(value[key], places) for key in keys}
    if type(value) is list and value and type(value[0]) is dict:
        return [in_order(item, places) for item in value]
    return value


def unquoted(text: Any) -> str:
    return json.dumps(text)[1:-1]


def claim_lines(claim: Any, has_symbols: bool, full: bool) -> list[str]:
    """The claim's condition is never cut or broken, so that it can be pasted."""
    values = dict(claim["values"])
    condition, cases = values.pop("condition", None), values.pop("cases", [])
    verdict = VERDICTS[claim["holds"]]
    if claim["holds"] is None and condition is not None:
        verdict = f"holds exactly when {unquoted(condition)}"
    elif claim["holds"] is not None and has_symbols:
        verdict += " for all these values"
    lines = [f"  {claim['kind']}: {verdict}", *value_lines(values, full)]
    for case in cases if full else cases[:MOST_CASES]:
        own = {key: value for key, value in case.items() if key not in ("when", "holds")}
        when = unquoted(case["when"])
        when = when if full or len(when) <= 2 * WIDTH else f"{when[:WIDTH]} {MORE}"
        lines += wrapped(f"    when {when}: {VERDICTS[case['holds']]}")
        lines += ["  " + line for line in value_lines(own, full)]
    if len(cases) > MOST_CASES and not full:
        lines.append(f"    {MORE} ({len(cases)} cases)")
    return lines


def value_lines(values: dict[str, Any], full: bool) -> list[str]:
    if full:
        return [line for key, value in values.items() for line in entry_lines(key, value)]
    return [f"    {key} = {shortened(value)}" for key, value in values.items()]


def problem_lines(problem: dict[str, Any], full: bool) -> list[str]:
    """Every key. If they overflow a screenful, the longest are cut, each to the same length."""
    most = None if full else SCREENFUL + 1
    entries = [list(islice(entry_lines(key, x), most)) for key, x in problem.items()]
    if full:
        return [line for entry in entries for line in entry]
    share = SCREENFUL
    while share > 2 and sum(min(len(entry), share) for entry in entries) > SCREENFUL:
        share -= 1
    lines = []
    for entry, value in zip(entries, problem.values()):
        if len(entry) > share:
            entry = [*entry[: share - 1], f"      {MORE} {size(value)}".rstrip()]
        lines += entry
    return lines


def entry_lines(label: str, value: Any) -> Iterator[str]:
    """`label = value`. A long table goes entry by entry, and a long list breaks between items."""
    line = f"    {label} = "
    if type(value) is dict and len(line + json.dumps(value)) > WIDTH:
        for key, item in value.items():
            yield from entry_lines(f"{label}[{json.dumps(key)}]", item)
        return
    if type(value) is list and value:
        line += "["
        for position, item in enumerate(value, 1):
            text = json.dumps(item) + ("]" if position == len(value) else ", ")
            if position > 1 and len(line + text) > WIDTH:
                yield from wrapped(line)
                line = " " * 6
            line += text
    else:
        line += json.dumps(value)
    yield from wrapped(line)


def wrapped(line: str) -> list[str]:
    return textwrap.wrap(line, WIDTH, subsequent_indent=" " * 8, break_on_hyphens=False)


def size(value: Any) -> str:
    """Of a matrix, a list or a table; other values have none."""
    if type(value) not in (list, dict):
        return ""
    widths = {len(row) if type(row) is list else None for row in value}
    if len(widths) == 1 and None not in widths:
        return f"({len(value)} x {widths.pop()})"
    return f"({len(value)} entries)"


def shortened(value: Any) -> str:
    text = json.dumps(value)
    if len(text) <= 72:
        return text
    return size(value) if type(value) is list and type(value[0]) is list else text[:69] + "..."
