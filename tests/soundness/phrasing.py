"""Random formulas and conditions: the checker must read them as Python and the solver do, and
what a case shows about a sign must be so at a point of that case."""

import re
from random import Random

from exactobs import checker
from exactobs.checker.base import ALLOWANCE, Allowance
from exactobs.checker.certificate import MALFORMED
from exactobs.checker.symbols.case import Case
from exactobs.checker.symbols.grammar import Comparison
from exactobs.checker.symbols.names import Names
from exactobs.checker.symbols.ring import Ratio
from exactobs.checker.symbols.substitution import Substitution
from exactobs.checker.symbols.tree import at_point
from exactobs.exact.symbols.parsing import parse_condition, parse_formula
from exactobs.exact.symbols.printing import text_of

from .campaign import Tally, main
from .evaluation import parsed, value
from .reals import approximate, mp

RELATIONS = ("<", "<=", ">", ">=", "==", "!=")
LEAVES = ("a", "b", "c", "a", "b", "0", "1", "2", "3", "12", "pi")
VALUES = ("0", "0", "1", "1", "-1", "2", "-2", "1/2", "-3/4", "4")
EXPONENTS = ("2", "2", "3", "0", "-1", "-2", "(1/2)", "(2/3)", "(-1/2)", "2**-1", "1**2")
STRAYS = [
    *(*RELATIONS, *LEAVES, *"()+-*/.,_=!^ e0j\t\n#'[\u0663\u03b1", "**", "//", "True", "sqrt"),
    *(" and ", " or ", " not ", " if ", " in ", "not", "await", "yield", "lambda", "None"),
]
TOKEN = re.compile(r"\w+|\*\*|[<>=!]=|.", re.DOTALL)


def formula(rng, depth):
    """Brackets are often left out, so that precedence decides."""
    if depth == 0:
        return rng.choice(LEAVES)
    x, y = (formula(rng, rng.randrange(depth)) for _ in range(2))
    x, y = (f"({z})" if rng.random() < 0.5 else z for z in (x, y))
    function = rng.choice(["sqrt", "exp", "sin", "cos", "tan"])
    forms = [f"{x} + {y}", f"{x} - {y}", f"{x}*{y}", f"{x}/{y}", f"-{x}", f"{function}({x})"]
    return rng.choice([*forms, f"{x}**{rng.choice(EXPONENTS)}"])


def condition(rng, depth):
    if depth == 0:
        links = (
            f" {rng.choice(RELATIONS)} {formula(rng, 1)}" for _ in range(rng.choice([1, 1, 2]))
        )
        return formula(rng, 2) + "".join(links)
    x, y = (condition(rng, rng.randrange(depth)) for _ in range(2))
    return rng.choice(["{} and {}", "{} or {}", "({} or {}) and True"]).format(x, y)


def reworded(rng, text):
    """One token is changed, most often for another of its kind."""
    tokens = TOKEN.findall(text) or [""]
    k = rng.choice([k for k, token in enumerate(tokens) if token != " "] or [0])
    kinds = (RELATIONS, ("+", "-", "*", "/"), ("and", "or"), ("sin", "cos", "exp", "sqrt"), LEAVES)
    alike = next((kind for kind in kinds if tokens[k] in kind), ("1", "5", f"-{tokens[k]}"))
    stray = rng.choice(STRAYS)
    tokens[k] = rng.choice([*rng.choices(alike, k=6), "", stray, stray + tokens[k]])
    return "".join(tokens)


def checker_reads(text, point):
    """A truth value, None if that is not shown, or the two ends of an enclosure."""
    free = Names()
    free.in_problem = True
    free.parsed(text)  # as every text is read with symbols first
    case = at_point(names := Names(point=point), [text])
    if not isinstance(x := case.parse(text), Ratio):
        return case.truth(text)
    interval = names.enclose(x, 384)
    return [mp.ldexp(end, -384) for end in (interval.low, interval.high)]


def reading_fault(rng, tally):
    text = formula(rng, 4) if rng.random() < 0.6 else condition(rng, rng.randrange(3))
    for _ in range(rng.choice([0, 0, 1, 2])):
        text = reworded(rng, text)
    given = {name: rng.choice(VALUES) for name in ("a", "b", "c", "not")}
    try:
        read = checker_reads(text, given)
    except (checker.Rejected, *MALFORMED):
        tally.counts["texts refused"] += 1
        return None
    tally.counts["texts read"] += 1
    point = {name: value(parsed(x), {}) for name, x in given.items()}
    is_formula = isinstance(read, list)
    again = text_of(parse_formula(text)) if is_formula else parse_condition(text).text
    for reader, written in (("Python", text), ("the solver", again)):
        true = value(parsed(written), point)
        slack = mp.ldexp(1, -1200)
        if is_formula and not read[0] - slack <= approximate(true) <= read[1] + slack:
            return f"{reader} gives {text!r} another value at {given}"
        if not is_formula and read not in (None, true):
            return f"{reader} gives {text!r} another truth at {given}"
    return None


def polynomial(rng, pool):
    """Products of a few sums that recur, so that facts bear on each other."""
    product = "*".join(f"({rng.choice(pool)})" for _ in range(rng.choice([1, 1, 2, 3])))
    return product + rng.choice(
        ["", "", "", f" + {rng.choice(pool)}", f" - ({rng.choice(pool)})**2"]
    )


def sign_fault(rng, tally):
    point = {name: value(parsed(rng.choice(VALUES)), {}) for name in "abc"}
    terms = [*"abcabc", "1", "2", "a*b", "a**2", "b*c", "sqrt(2)", "exp(a)", "cos(b)", "sqrt(c**2)"]
    pool = [f"{rng.choice(terms)} - {rng.choice(['0', *terms])}" for _ in range(4)]
    pool += [f"{name} - ({point[name]})" for name in rng.sample("abc", 2)]

    def sign(text):
        x = value(parsed(text), point)
        return (x > 0) - (x < 0)

    names = Names(rng.sample("abc", 3))
    names.read_problem({"time": "discrete", "A": [["0"]], "B": [[*"abc", *pool]]})
    for text in pool:
        if len(names.formula(text).top.terms) > 1:
            names.read_hint(text)
    texts = [polynomial(rng, pool) for _ in range(rng.randint(1, 5))]
    signs = [frozenset({sign(x), rng.choice([sign(x), -1, 0, 1])}) for x in texts]
    case = Case(
        [Comparison(names.formula(x), s) for x, s in zip(texts, signs)], Substitution(names, {})
    )
    if case.clashes:
        return f"{texts} clash, though they have the signs {signs} at {point}"
    for text in (polynomial(rng, pool) for _ in range(8)):
        shown = case.signs(names.formula(text))
        tally.counts["signs asked"] += 1
        tally.counts["signs narrowed"] += len(shown) < 3
        if sign(text) not in shown:
            return f"{text} is given the wrong sign at {point}, from {texts} with {signs}"
    return None


def run(count, seed):
    tally = Tally()
    for k in range(count):
        token = ALLOWANCE.set(Allowance(0, 1))
        try:
            found = (reading_fault if k % 4 else sign_fault)(Random(f"{seed}/{k}"), tally)
        except Exception as error:
            found = repr(error)
        finally:
            ALLOWANCE.reset(token)
        tally.faults += [f"text {k}: {found}"] if found else []
    return tally


if __name__ == "__main__":
    main(run, __doc__, 100_000)
