"""Trees of cases: their splits, substitutions and leaves, and what is stated about them."""

from importlib import import_module

from .cases import EMPTY, END, always, by_cases, leaf, scalar, solve, split, stable
from .drafts import DROP, NOTHING, everything, honest, written

YES, NO = scalar("a", True), scalar("a", False)
SIGN = stable("a < 0", split("a < 0", YES, NO))
SEEN = {"when": "a != 0", "holds": True, "dimension": 1}
UNSEEN = {"when": "a == 0", "holds": False, "dimension": 0}


def seen(**options):
    return leaf("observable", True, {"space": everything(1)}, dimension=1, **options)


def unseen(**options):
    return leaf("observable", False, {"space": NOTHING}, dimension=0, **options)


def observable(tree, condition="a != 0", cases=(SEEN, UNSEEN), C="a", **values):
    values["cases"] = list(cases) or DROP
    return by_cases("observable", condition, tree, values=values, A="[0]", C=[[C]])


def sensor(first=0, second=1, **options):
    return observable(split("a != 0", seen(case=first), unseen(case=second)), **options)


def at_zero(test, name, zero, condition, **options):
    """That the condition holds wherever the test does, after a substitution there."""
    then = split(test, solve(name, zero, END), END)
    return always(f"{test.replace('==', '!=')} or {condition}", then=then, **options)


def reduction(row):
    """Either of two rows is a best leader set. The tree of `reduction` takes the one given."""
    problem = {"A": "[2]", "C": "[1; 2]", "assume": ["a > 0"]}
    draft = honest("reduction", **problem)
    first = draft.data["claims"][0]
    inner = first["evidence"]["tree"]["claims"][0]
    for values in (first["values"], inner["values"]):
        values["rows"] = {"1": [row + 1]}
    inner["evidence"]["best"] |= {"rows": [row], "observed": {"space": everything(1)}}
    return draft


def without_leaders(test):
    """The leader set is stated only where the test holds."""
    draft = reduction(0)
    first = draft.data["claims"][0]
    del first["values"]["condition"]
    case = first["values"] | {"when": test, "holds": True}
    first |= {"holds": None, "values": {"cases": [case]}}
    first["evidence"]["tree"] = split(test, first["evidence"]["tree"] | {"case": 0}, END)
    return draft


def expected(question, other, evidence, **problem):
    """A question about `a < 0` and another condition, as an expectation asks it."""

    def case(checker):
        module = import_module(f"{checker.__name__}.symbols.equivalence")
        getattr(module, question)(SIGN.about(**problem).data["problem"], ("a < 0", other), evidence)

    return case


TRUTHS = {
    "the sign of a symbol": SIGN,
    "values that vary": sensor(),
    "a part that is settled": observable(split("a != 0", seen(case=0), END), DROP, [SEEN]),
    "nothing settled, in a case that is empty": stable(DROP, split("1 < 0", END, END)),
    "a leaf about which nothing is stated": observable(split("a != 0", seen(), END), DROP, []),
    "a substitution": at_zero("a == 2*b", "a", "a - 2*b", "a*b >= 0"),
    "a denominator, which is not zero": always(
        "a != 0", then=split("a == 0", EMPTY, END), entries=["1/a"]
    ),
    "a denominator that only a substitution shows to be zero": always(
        "a != b",
        "a*b == 1",
        "1/((a - b)*(b + 1)) > 0",
        then=split("a == b", solve("a", "a - b", EMPTY), END),
        point={"a": "2", "b": "1/2"},
    ).evidence(order=["b", "a"]),
    "a reduction for the leaders stated": reduction(0),
}

LIES = {
    "the generic verdict for all values": (observable(seen(), "True", [], dimension=1), "settle"),
    "the special verdict for all values": (
        observable(unseen(), "False", [], dimension=0),
        "settle",
    ),
    "no evidence where the test holds": (stable("False", split("a < 0", NO, NO)), "is met"),
    "no evidence where it fails": (stable("True", split("a < 0", YES, YES)), "test fails"),
    "a boundary on the wrong side": (SIGN.values(condition="a <= 0"), "not shown to agree"),
    "a condition on no tree": (stable("a > 0", END), "a case has no verdict"),
    "a condition that is null": (stable(None, END), "a case has no verdict"),
    "a condition called true": (SIGN.claim(holds=True), "holds is True"),
    "a case that is not empty": (stable("True", split("a < 0", YES, EMPTY)), "do not clash"),
    "a condition that fails below a leaf": (
        always("a > 0", then=split("a > 0", END, END)),
        "not shown to agree",
    ),
    "a leaf about another claim": (
        by_cases("stable", "True", seen(), values={"dimension": 1}, A="[0]", C="[1]", B="[a]"),
        "another claim",
    ),
    "a case of another verdict": (sensor(cases=[SEEN, UNSEEN | {"holds": True}]), "holds of a"),
    "a case of another value": (sensor(cases=[SEEN, UNSEEN | {"dimension": 1}]), "'dimension' is"),
    "a case that is too wide": (sensor(cases=[SEEN, UNSEEN | {"when": "a <= 0"}]), "`when`"),
    "cases on no tree": (observable(END, DROP, [SEEN | {"when": "True"}]), "`when`"),
    "a common value that is not": (observable(seen(), "True", [], "exp(a)", dimension=0), "is 0"),
    "a leaf in none of the cases": (
        observable(split("a != 0", seen(case=0), unseen()), cases=[SEEN]),
        "belongs to no case",
    ),
    "a substitution of what is not zero": (
        always("a == 0", "a > 0", then=solve("a", "a", EMPTY)),
        "is not zero",
    ),
    "a substitution of what may be zero": (always("a == 0", then=solve("a", "a", END)), "settle"),
    "a substitution that picks one root": (
        at_zero("a**2 == a", "a", "a**2 - a", "a > 0"),
        "linear",
    ),
    "a substitution by a coefficient that may be zero": (
        at_zero("a*b == 0", "a", "a*b", "a == 0"),
        "settle",
    ),
    "a substitution by a coefficient that is zero": (
        always("b != 0", then=split("b == 0", solve("a", "a*b", EMPTY), END)),
        "the coefficient is zero",
    ),
    "a split that is undefined at one value": (
        always("a != 0", then=split("1/a == 0", EMPTY, END)),
        "without a division",
    ),
    "assumptions that no value meets": (
        stable("True", YES, assume=["a < 0", "a**3 > a + 5"]),
        "does not meet",
    ),
    "a denominator that is always zero": (
        stable("True", EMPTY, "1/(sqrt(2)**2 - 2)"),
        "the point divides by zero",
    ),
    "a reduction for other leaders than those stated": (reduction(1), "C* is not C_D Sigma"),
    "a reduction where no leaders are stated": (without_leaders("a > 1"), "not proved before"),
    "a verdict for symbols without a tree": (
        written("stable", True, {}, {"nilpotent": 1}, A="[a]").top(version=2),
        "takes a tree",
    ),
}

FLAWS = {
    "conditions that are not the same": (
        expected(
            "same_condition", "a <= 0", SIGN.last["evidence"] | {"tree": split("a < 0", {}, {})}
        ),
        "not shown to agree in a case",
    ),
    "conditions that are the same at the point": (
        expected("differ_at", "a <= 0", {"a": "1"}),
        "not shown to differ",
    ),
    "conditions that differ where the problem does not go": (
        expected("differ_at", "a <= 0", {"a": "0"}, assume=["a != 0"]),
        "does not meet",
    ),
    "a tree in version 1": (stable("True", scalar("-1", True), "-1").top(version=1), "the keys"),
    "assumptions in version 1": (
        written("stable", None, {}, {}, A="[0]", assume=[]).top(version=1),
        "version 1 has no ['assume']",
    ),
    "a point with text that nothing reads": (SIGN.evidence("point", z="9**9**9"), "exactly the"),
    "a point that divides by a constant": (SIGN.evidence("point", a="1/pi"), "by a constant"),
    "a point that names a symbol": (SIGN.evidence("point", a="a"), "no symbol 'a'"),
    "a split on two comparisons": (stable("a < 0", split("-1 < a < 0", YES, NO)), "one comparison"),
    "a split on a formula": (stable("a < 0", split("a", YES, NO)), "expected a condition"),
    "a verdict in an empty case": (always("True", then=split("1 < 0", END, END)), "called empty"),
    "two verdicts on a path": (always("True", then=scalar("-1", True)), "two verdicts"),
    "an end with more": (always("True", then={"note": ""}), "expected the keys"),
    "a leaf with a claim twice": (
        SIGN.evidence("tree.then", claims=YES["claims"] * 2),
        "a kind twice",
    ),
    "values without a condition": (stable(DROP, END, values={"order": 1}), "has only cases"),
    "a case from the end": (sensor(second=-1), "from 0 to 1"),
    "a case past the end": (sensor(second=2), "from 0 to 1"),
    "a case that no leaf proves": (
        sensor(cases=[SEEN, UNSEEN, SEEN | {"when": "False"}]),
        "no leaf proves",
    ),
    "a value both common and of a case": (sensor(dimension=7), "given twice"),
}
