"""Small random problems with symbols or constants, of every family that `problems` draws.

A few entries of a rational problem become formulas. Most of them give back the old entry at
some plain value, so the planted problem is among the special cases.
"""

import json
from dataclasses import replace

from .problems import draw

WITH_SYMBOLS = [
    *("a", "a", "a", "b", "b", "c", "-a", "a*b", "a**2", "1/a", "a/b", "1 - a", "a - b"),
    *("{} + a", "{} + a", "{} + b", "{}*a", "{} + a*b", "{} + a**2 - 2", "{} + a - 1/a"),
]
WITH_ATOMS = ["sqrt(a)", "exp(a)", "exp(-a)", "cos(a)", "sin(a)", "sqrt(2)*a", "a - pi", "cos(2*a)"]
CONSTANTS = [
    *("sqrt(2)", "sqrt(2)/2", "-sqrt(3)/2", "sqrt(6)", "(1 + sqrt(5))/2", "2**(1/3)"),
    *("1 - sqrt(2)", "pi", "pi - 355/113", "exp(-1/10)", "exp(-1/5)"),
    *("cos(pi/9)", "sin(pi/9)", "cos(1)", "tan(1)"),
    *("{}*sqrt(2)", "{} + sqrt(2)*sqrt(3) - sqrt(6)", "{}*(cos(1)**2 + sin(1)**2)"),
    *("{} + sqrt(3 + 2*sqrt(2)) - sqrt(2) - 1", "{} + 2*cos(pi/3) - 1", "{}*exp(1)*exp(-1)"),
]
ASSUMPTIONS = ["a > 0", "a > 0", "a != 0", "b >= 0", "0 < a < 1", "a != b", "a <= b", "a*b == 1"]
MOST_STATES, LONGEST_ENTRY, MOST_ENTRIES = 3, 5, 24
SECONDS = 0.5


def places(data):
    """Each row of a matrix, with each of its positions."""
    if isinstance(data, dict):
        for key, part in data.items():
            yield from () if key == "edges" else places(part)
    elif isinstance(data, list):
        yield from ((row, j) for row in data if isinstance(row, list) for j in range(len(row)))


def is_small(problem):
    entries = [row[j] for row, j in places(problem)]
    short = all(len(str(x)) <= LONGEST_ENTRY for x in entries)
    return short and 0 < len(entries) <= MOST_ENTRIES and len(problem.get("A", ())) <= MOST_STATES


def draw_symbolic(rng):
    """A problem file, and a few of the claims that its family asks for."""
    problem, request = draw(rng)
    while not is_small(problem):
        problem, request = draw(rng)
    problem = json.loads(json.dumps(problem))  # no two matrices share a row
    pool = rng.choices([WITH_SYMBOLS, CONSTANTS, WITH_SYMBOLS + WITH_ATOMS * 3], [6, 3, 1])[0]
    for _ in range(rng.choice([1, 2, 3, 3])):
        row, j = rng.choice(list(places(problem.get("A") if rng.random() < 0.4 else problem)))
        row[j] = rng.choice(pool).format(f"({row[j]})")
    if pool is not CONSTANTS and rng.random() < 0.3:
        problem["assume"] = [rng.choice(ASSUMPTIONS)]
    claims = tuple(rng.sample(request.claims, 1 + len(request.claims) // 6))
    choice = {"leaders": request.leaders, "rows": request.rows}
    choice = {key: x if rng.random() < 0.25 else None for key, x in choice.items()}
    return problem, replace(request, claims=claims, time_limit=SECONDS, **choice)
