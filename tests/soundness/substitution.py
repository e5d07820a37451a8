"""Judges claims with symbols or constants: put numbers in, and ask the oracle.

It knows no kind of claim. From the evidence it takes only suggestions of where to look: the
`point`, and the comparisons of the tree, whose boundaries are where special cases lie.
"""

import ast
from collections import Counter
from contextlib import suppress
from itertools import pairwise
from random import Random

from . import oracle, sampling
from .algebra import QQ
from .evaluation import parsed, polynomial, real_roots, symbols_in, value
from .reals import PI, Real

PLAIN = [
    QQ(*x) for x in [(0,), (0,), (1,), (1,), (-1,), (2,), (-2,), (3,), (1, 2), (-1, 2), (5, 7)]
]
LABELS = ("time", "name", "source", "notation", "nodes", "edges", "assume")
WORDS = ("node", "nodes", "sensors", "sets", "gains", "reason")
MISSHAPEN = (ArithmeticError, AttributeError, LookupError, TypeError, ValueError)


def texts(data):
    if isinstance(data, str):
        yield data
    for part in data.values() if isinstance(data, dict) else data if isinstance(data, list) else ():
        yield from texts(part)


def filled(data, point):
    """The same data, with a number for each formula."""
    if isinstance(data, dict):
        return {key: filled(x, point) for key, x in data.items()}
    if isinstance(data, list):
        return [filled(x, point) for x in data]
    if not isinstance(data, str) or data.removeprefix("-").replace("/", "", 1).isdigit():
        return data
    return str(value(parsed(data), point))


def filled_except(names, data, point):
    return {key: x if key in names else filled(x, point) for key, x in data.items()}


def symbols_of(problem):
    entries = texts([x for key, x in problem.items() if key not in LABELS or key == "assume"])
    return sorted({name for text in set(entries) for name in symbols_in(parsed(text))})


def problem_at(problem, point):
    """None at a point that the problem does not allow."""
    with suppress(ArithmeticError):
        if all(value(parsed(text), point) for text in problem.get("assume", [])):
            numbers = filled_except(LABELS, problem, point)
            return {key: x for key, x in numbers.items() if key != "assume"}
    return None


def claim_at(claim, point):
    """The ordinary claim that is stated at the point, and the place of its case if it has one."""
    values, holds, place = dict(claim["values"]), claim["holds"], None
    cases = values.pop("cases", [])
    if finished := "condition" in values:
        truth = value(parsed(values.pop("condition")), point)
        if type(truth) is not bool or holds not in (None, truth):
            raise ValueError("the verdict is not that of the condition")
        holds = truth
    fitting = [k for k, case in enumerate(cases) if value(parsed(case["when"]), point)]
    if fitting or (finished and cases):
        (place,) = fitting
        own = {key: x for key, x in cases[place].items() if key not in ("when", "holds")}
        if finished and cases[place]["holds"] is not holds:
            raise ValueError("the verdict of the case is not that of the condition")
        holds, values = cases[place]["holds"], values | own
    words = {key for key, x in values.items() if key in WORDS or is_word(x, point)}
    return claim | {"holds": holds, "values": filled_except(words, values, point)}, place


def is_word(x, point):
    """A value that is text, but no formula in these symbols."""
    try:
        return isinstance(x, str) and not symbols_in(parsed(x)) <= point.keys()
    except ValueError:
        return True


def differences(text):
    """Left side less right side, for each comparison in a condition."""
    for node in ast.walk(parsed(text)):
        if isinstance(node, ast.Compare):
            sides = [node.left, *node.comparators]
            yield from (ast.BinOp(x, ast.Sub(), y) for x, y in pairwise(sides))


def boundaries(rng, claim):
    """Formulas to make zero together: from a path of the tree, or from a stated condition."""
    values, found = claim["values"], []
    if rng.random() < 0.4:
        stated = [values.get("condition"), *(case["when"] for case in values.get("cases", []))]
        found = list(differences(rng.choice(stated)))
        return rng.sample(found, min(len(found), rng.randint(1, 3)))
    node = claim["evidence"]["tree"]
    while "then" in node:
        if "if" in node and rng.random() < 0.6:
            found += differences(node["if"])
            node = node["then" if "=" in node["if"] and "!=" not in node["if"] else "else"]
        else:
            node = node[rng.choice(["then", "else"]) if "if" in node else "then"]
    return found


def moved_to_zero(rng, formulas, point):
    """Solve each formula for a symbol of its own, twice over, as one may disturb another."""
    free, chosen = set(point), []
    for node in sorted(formulas, key=lambda node: len(symbols_in(node))):
        if names := sorted(symbols_in(node) & free):
            chosen.append((node, name := rng.choice(names)))
            free.remove(name)
    for node, name in chosen * 2:
        with suppress(*MISSHAPEN):
            if value(node, point):
                point[name] = rng.choice(real_roots(polynomial(node, name, point)))


def points(certificate, count):
    """Up to `count` allowed points, each with its problem, and whether it is on a boundary."""
    problem, claims, rng = certificate["problem"], certificate["claims"], Random(0)
    symbols, seen = symbols_of(problem), set()
    pool = (
        [*PLAIN, PI, PI / 2] if any("sin(" in x or "cos(" in x for x in texts(problem)) else PLAIN
    )
    for attempt in range(6 * count if symbols else 1):
        point, formulas = {name: rng.choice(pool) for name in symbols}, []
        with suppress(*MISSHAPEN):
            if not attempt:
                given = next(filter(None, (c["evidence"] for c in claims)), {})["point"]
                point = {name: value(parsed(given[name]), {}) for name in symbols}
            elif attempt % 4:
                moved_to_zero(rng, formulas := boundaries(rng, rng.choice(claims)), point)
            if attempt % 8 == 7 and symbols:  # just beside a boundary
                point[rng.choice(symbols)] += QQ(rng.choice([1, -1]), 1000)
        key = tuple(str(x)[:40] for x in point.values())
        if key not in seen and (numbers := problem_at(problem, point)) is not None:
            seen.add(key)
            yield point, numbers, is_on(formulas, point)
            if len(seen) == count:
                return


def is_on(formulas, point):
    with suppress(*MISSHAPEN):
        return any(not value(node, point) for node in formulas)
    return False


def has_trees(certificate):
    evidence = (claim["evidence"] for claim in certificate["claims"])
    return any(isinstance(x, dict) and "point" in x for x in evidence)


def false_claims(certificate, counts=None, count=40):
    """The kinds of the claims that are false at some point. With no point at all, each one is."""
    if "sample" in certificate["problem"]:
        return sampling.false_claims(certificate, false_claims, points)
    if not has_trees(certificate):
        return oracle.false_claims(certificate)
    counts = Counter() if counts is None else counts
    claims, false, reached = certificate["claims"], set(), set()
    try:
        chosen = list(points(certificate, count))
    except MISSHAPEN:
        chosen = []
    if not chosen:
        return [claim["kind"] for claim in claims]
    for point, problem, special in chosen:
        ordinary = []
        for claim in claims:
            try:
                stated, place = claim_at(claim, point)
            except MISSHAPEN:
                false.add(claim["kind"])
                continue
            ordinary.append(stated)
            reached.add((claim["kind"], place))
        try:
            false.update(oracle.false_claims({"problem": problem, "claims": ordinary}))
        except NotImplementedError:  # the oracle factors over Q alone
            counts["points that the oracle cannot judge"] += 1
            continue
        counts["points"] += 1
        counts["points on a boundary"] += special
        counts["points with an irrational value"] += any(type(x) is Real for x in point.values())
    counts["stated cases"] += sum(len(claim["values"].get("cases", [])) for claim in claims)
    counts["stated cases that a point lay in"] += sum(place is not None for _, place in reached)
    return [claim["kind"] for claim in claims if claim["kind"] in false]
