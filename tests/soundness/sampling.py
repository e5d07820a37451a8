"""Judges claims about a sampled plant, with the matrix exponential of mpmath."""

from itertools import chain

from .evaluation import parsed, value
from .reals import Real, approximate, mp

BLOCKS = ("A", "B", "Bw")


def numbers(rows, point):
    return [[approximate(value(parsed(x), point)) for x in row] for row in rows]


def held_at(problem, point):
    """The sampled matrices by key, from the exponential of [A B Bw; 0 0] T."""
    T = approximate(value(parsed(problem["sample"]), point))
    if problem["time"] != "continuous" or T <= 0:
        raise ValueError("this is no zero-order hold")
    given = {key: numbers(problem[key], point) for key in BLOCKS if key in problem}
    rows = [[*chain(*parts)] for parts in zip(*given.values())]
    n, size = len(rows), len(rows[0])
    E, found, start = mp.expm(mp.matrix(rows + [[0] * size] * (size - n)) * T).tolist(), {}, 0
    for key, M in given.items():
        found[key], start = [row[start : start + len(M[0])] for row in E[:n]], start + len(M[0])
    return found


def is_right_at(problem, point):
    for key, M in held_at(problem, point).items():
        pairs = zip(chain(*M), chain(*numbers(problem["held"][key], point)), strict=True)
        if any(abs(x - y) > 1e-200 * (1 + abs(x)) for x, y in pairs):
            return False
    return True


def false_claims(certificate, judge, points):
    """`judge` and `points` are those for problems that are not sampled."""
    problem, claims = certificate["problem"], certificate["claims"]
    given = {key: x for key, x in problem.items() if key != "held"}
    plant = {key: x for key, x in given.items() if key != "sample"} | {"time": "discrete"}
    try:
        if "held" not in problem:
            for key, M in held_at(problem, {}).items():
                plant[key] = [[str(Real(x)) if abs(x) > 1e-300 else "0" for x in row] for row in M]
            return judge(certificate | {"problem": plant})
        chosen = [point for point, *_ in points(certificate | {"problem": given}, 8)] or [{}]
        if all(is_right_at(problem, point) for point in chosen):
            held = {key: problem["held"][key] for key in BLOCKS if key in problem}
            return judge(certificate | {"problem": plant | held})
    except (ArithmeticError, ValueError):
        pass
    return [claim["kind"] for claim in claims]
