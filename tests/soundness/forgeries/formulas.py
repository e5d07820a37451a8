"""The text of formulas, the laws and enclosures of constants, and the signs that facts give."""

from importlib import import_module

from .cases import END, always, by_cases, leaf, never, split, stable
from .drafts import NOTHING, everything

NIL = "sqrt(2)**2 - 2"
HIGH = "(a**1000)**32"


def identity(condition, function, argument, *parts):
    stated = {"function": function, "argument": argument, "parts": list(map(list, parts))}
    return always(condition).evidence(identities=[stated])


def cuts(*places):
    return {"symbol": "a", "cuts": list(places)}


def observed(C, holds=True, A=None, assume=()):
    """That every state is observable, or none is."""
    n = len(C[0])
    space, values = (everything(n), {"dimension": n}) if holds else (NOTHING, {"dimension": 0})
    tree = leaf("observable", holds, {"space": space}, **values)
    problem = {"A": A or [["0"] * n] * n, "C": C, "assume": list(assume)}
    return by_cases("observable", str(holds), tree, values=values, **problem)


def decomposed(**values):
    """A = C = [a] for a > 0, which needs no change of basis."""
    values = {"T": "[1]", "A_bar": "[a]", "C_bar": "[a]", "sizes": [1, 0]} | values
    kind = "observable-decomposition"
    tree = leaf(kind, True, {}, **values)
    return by_cases(kind, "True", tree, values=values, A="[a]", C="[a]", assume=["a > 0"])


def formula_matrices(operation):
    """No rule combines matrices that do not fit, so these are made directly."""

    def case(checker):
        import_module(f"{checker.__name__}.symbols.tree")
        symbols = checker.symbols
        nothing_solved = symbols.substitution.Substitution(symbols.names.Names(), {})
        field = symbols.matrices.Formulas(symbols.case.Case([], nothing_solved))
        one, two = (field.matrix([[0] * n], n) for n in (1, 2))
        operation(one, two)

    return case


TRUTHS = {
    "Python's precedence": always(
        "-2**2 == -4 and 2**3**2 == 512 and 8/4/2 == 2**-1*2 == 3 - 1 - 1"
    ),
    "a quotient in lower terms": always(
        "2**((-1 + a**3)/(a - 1)/(a**2 + a + 1)) == 2", "a > 0", "a != 1", point={"a": "2"}
    ),
    "a denominator that cancels": decomposed(A_bar=[["a**2/a"]]),
    "the roots of integers": always("sqrt(2)*sqrt(3) == sqrt(6) and sqrt(0) == 0").evidence(
        order=["sqrt(0)"]
    ),
    "a root that the problem takes": always("a >= 0", entries=["sqrt(a)"]),
    "constants at pi": always("cos(pi) == -1 and sin(pi) == 0 and 23 < exp(pi) < 24"),
    "enclosures": always("333/106 < pi < 355/113 and tan(1) > 3/2 and exp(1/(pi - 4)) < 1"),
    "a positive denominator in an argument": always("exp(1/pi) > 1"),
    "a denominator of the problem in an argument": always("exp(1/a) > 0", entries=["1/a"]).evidence(
        order=["exp(1/a)"]
    ),
    "the law of a constant that `order` names": always(f"{NIL} == 0").evidence(order=["sqrt(2)"]),
    "a sum of exponents": identity("exp(2*a) == exp(a)**2", "exp", "2*a", (2, "a")),
    "a double angle": identity("sin(2*a) == 2*sin(a)*cos(a)", "cos", "2*a", (2, "a")),
    "a factor to try": always("a**2 + a > 2", "a > 1", "a > -2", point={"a": "2"}).evidence(
        factors=["a - 1"]
    ),
    "a sign that takes two rounds": always("b > 0", "a*b > 0", "a > 0"),
    "a sign from an equation": always("b > 0", "a**2 == 1", "a**2*b + b > 0"),
    "an equation that shortens a fact": always("b > 0", "a**2 == 1", "a**2 + b > 1").evidence(
        order=["b", "a"]
    ),
    "a remainder": always("1 + a + a**4 == a + b**2 + 1", "a**2 == b").evidence(order=["b", "a"]),
    "a square": never(
        "a**2 + b**2 < 2*a*b", {"sum": [["a - b", "a - b"], ["2*a*b - a**2 - b**2"]]}
    ),
    "roots that are cut apart": never("a**2 - 3*a + 3 <= 0", cuts("0")),
    "a rank from the powers of A": observed([["1", "0"]], A="[0 a; 0 0]", assume=["a > 0"]),
    "a decomposition": decomposed(),
}

LIES = {
    "a name that Python takes for an operator": (
        always("True", "not - a < 0", entries=["not"]),
        "cannot read",
    ),
    "a symbol that Python cannot read": (
        always("True", "lambda < 0", entries=["lambda"]),
        "cannot read",
    ),
    "a condition with more after it": (always("True False"), "cannot read"),
    "a bracket left open": (always("1 < (2"), "cannot read"),
    "a function without its brackets": (always("1 < exp 2)"), "cannot read"),
    "an argument left open": (always("1 < exp(2"), "cannot read"),
    "a sign for a name": (always("True", entries=["$"], point={"$": "1"}), "cannot read"),
    "a symbol that the problem has not": (always("c == c"), "no symbol 'c'"),
    "a formula for a condition": (always("1 > 0 and 0"), "expected a condition"),
    "a division by zero": (always("0/(a - a) == 0"), "divides by zero"),
    "a division by what may be zero": (always("a/a == 1"), "settle"),
    "a division by what is zero in a case": (
        always("a/a == 1", then=split("a == 0", END, END)),
        "a denominator is zero",
    ),
    "a root that narrows the values": (
        always("a >= 0").evidence(order=["sqrt(a)"]),
        "not shown to agree",
    ),
    "a root of a negative constant": (
        always("False", then={"empty": {}}).evidence(order=["sqrt(3 - pi)"]),
        "may be negative",
    ),
    "an argument that narrows the values": (
        always("a != 0", then=split("a == 0", {"empty": {}}, END)).evidence(order=["exp(1/a**2)"]),
        "may divide by zero",
    ),
    "an argument that is never defined": (
        always("True").evidence(order=[f"exp(1/({NIL}))"]).values(condition="1 < 0"),
        "may divide by zero",
    ),
    "a root of a square": (always("sqrt(a**2) == a", entries=["sqrt(a**2)"]), "not shown"),
    "the other root": (always("sqrt(2) < 0"), "not shown"),
    "exp at pi as sin is": (always("exp(pi) == 0"), "not shown"),
    "sin anywhere as at pi": (always("sin(1) == 0"), "not shown"),
    "a zero that an enclosure cannot exclude": (always("cos(pi/3) != 1/2"), "not shown"),
    "the inverse of an enclosure of zero": (
        always("True", entries=["exp(1/(2*cos(pi/3) - 1))"]),
        "may divide by zero",
    ),
    "the inverse of an enclosure that is too rough": (
        always("exp(1/(10**40*pi - 31415926535897932384626433832795028841971)) < 2"),
        "not shown",
    ),
    "parts that do not add up": (identity("exp(a) == exp(b)", "exp", "a", (1, "b")), "add up"),
    "an identity for sin as for cos": (
        identity("sin(a) == 1", "sin", "a - a", (0, "a")),
        "about exp or cos",
    ),
    "an assumption of one thing or another": (
        always("a > 0", "a > 0 or b > 0"),
        "cannot have `or`",
    ),
    "an inequality as an equation": (always("a == b", "a >= b"), "not shown"),
    "one polynomial for another": (always("b > 0", "a > 0"), "not shown"),
    "a sum that may have any sign": (
        never("a > 0", {"sum": [["a"], ["b"]]}),
        "contradicts nothing",
    ),
    "cuts around values that fit": (never("a**2 < 2", cuts("-2", "0", "2")), "some value meets"),
    "cuts around a root that fits": (never("a**2 - 2*a + 1 <= 0", cuts("0", "2")), "some value"),
    "no cuts, and no facts to cut": (stable("True", {"empty": cuts()}), "there is no cut"),
    "a cut at a root": (never("a**2 < 1", cuts("-1", "1", "2")), "a cut is a root"),
    "two roots between two cuts": (never("a**2 < 2", cuts("-2", "2", "3")), "enclose one root"),
    "cuts for too few factors": (never("a**2 < 2", cuts("2") | {"only": []}), "some value meets"),
    "roots beyond the cuts": (never("a**2 < 2", cuts("2")), "left out"),
    "a minor that vanishes somewhere": (observed([["1", "a"], ["a", "1"]]), "settle"),
    "a minor that vanishes everywhere": (observed([["a", "a"], ["a", "a"]]), "is larger"),
    "a minor that the laws make zero": (observed([[NIL]]), "is larger"),
    "a product that differs": (decomposed(A_bar=[["2*a"]]), "A_bar is not"),
    "a change of basis that may be singular": (
        decomposed(T=[["a - 1"]], C_bar=[["a/(a - 1)"]]),
        "settle",
    ),
}

FLAWS = {
    "a condition for a formula": (always("True", entries=["True"]), "expected a formula"),
    "a symbol as an exponent": (always("2**a > 0"), "must be a rational"),
    "a large exponent": (always("1**1001 > 0"), "exponent is too large"),
    "a degree that would spill": (always(f"{HIGH}*a**768 >= 0"), "degree is too high"),
    "a degree that would spill in a division": (
        always("b**3 >= 0", f"b == {HIGH}").evidence(order=["a", "b"]),
        "too high in a division",
    ),
    "too many names": (always("True").evidence(order=[*map(str, range(65))]), "too many names"),
    "a long multiple": (identity("True", "exp", "361", (361, "1")), "from -360 to 360"),
    "a long negative multiple": (identity("True", "exp", "-361", (-361, "1")), "from -360 to 360"),
    "a factor of one term": (always("True").evidence(factors=["2*a"]), "two terms or more"),
    "a huge angle": (always("sin(10**20) < 2"), "is too large"),
    "a huge exponential": (always("exp(20000) > 0"), "is too large"),
    "two reasons for an empty case": (never("a**2 < 0", {"sum": [], **cuts("0")}), "left over"),
    "a sum that is no text": (never("a**2 < 0", {"sum": [["9**"]]}), "cannot read"),
    "a minor with a row too few": (
        observed([["a"]], assume=["a > 0"]).evidence(
            "tree.claims.0.evidence", minor={"rows": [], "matrix": "[a]", "value": "a"}
        ),
        "not those named",
    ),
    "matrices of two shapes added": (formula_matrices(lambda M, N: M + N), "different shapes"),
    "matrices of two shapes multiplied": (formula_matrices(lambda M, N: N @ M), "do not fit"),
}
