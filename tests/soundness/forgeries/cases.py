"""A shorthand for claims with symbols, which is written by hand and not by the solver."""

import re

from .drafts import DROP, written

END, EMPTY = {}, {"empty": {}}


def split(test, then, otherwise):
    return {"if": test, "then": then, "else": otherwise}


def solve(name, zero, then):
    return {"solve": name, "from": zero, "then": then}


def leaf(kind, holds, evidence, case=DROP, then=END, **values):
    claim = {"kind": kind, "holds": holds, "values": values, "evidence": evidence}
    return {"claims": [claim], "case": case, "then": then}


def routh(*polynomials, failing=DROP):
    """Each factor is given once, as its coefficients with commas between them."""
    listed = [f.split(", ") for f in polynomials]
    return {"polynomials": listed, "multiplicities": [1] * len(listed), "failing": failing}


def scalar(x, holds, **options):
    """The leaf for the stability of [x] in continuous time."""
    return leaf("stable", holds, routh(f"1, -({x})", failing=DROP if holds else [0, 1]), **options)


def by_cases(kind, condition, tree, point=None, values=None, **problem):
    """In continuous time. Symbols are single letters from a to c, and are 1 at the point."""
    texts = [str(x) for key, x in problem.items() if key != "time"]
    point = dict.fromkeys(re.findall(r"\b[abc]\b", " ".join(texts)), "1") | (point or {})
    evidence = {"point": point, "order": [], "identities": [], "factors": [], "tree": tree}
    holds = {"True": True, "False": False}.get(condition)
    values = {"condition": condition, **(values or {})}
    draft = written(kind, holds, values, evidence, **{"time": "continuous"} | problem)
    return draft.top(version=2)


def stable(condition, tree, x="a", **options):
    return by_cases("stable", condition, tree, A=[[x]], **options)


def always(condition, *assume, then=END, entries=("a", "b"), point=None):
    """A = [-1] is stable, so this says that the condition is true wherever the problem allows."""
    problem = {"B": [list(entries)], "assume": list(assume) or DROP}
    return stable(condition, scalar("-1", True, then=then), "-1", point=point, **problem)


def never(test, evidence, *assume, **options):
    """That the comparison is false everywhere, because its case is empty."""
    left, relation, right = re.split(" ([<>=!]=?) ", test)
    opposite = {"<": ">=", "<=": ">", ">": "<=", ">=": "<", "==": "!=", "!=": "=="}[relation]
    then = split(test, {"empty": evidence}, END)
    return always(f"{left} {opposite} {right}", *assume, then=then, **options)
