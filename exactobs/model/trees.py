"""Claims that are trees of cases, to and from the JSON of a certificate."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from ..exact import number_text, parse_number
from ..exact.symbols.conditions import Comparison
from ..exact.symbols.emptiness import Emptiness
from ..exact.symbols.laws import Identity
from ..exact.symbols.parsing import parse_condition
from .cases import (
    Branch,
    CaseTree,
    CaseValues,
    Conditional,
    Empty,
    End,
    Leaf,
    Solve,
    Split,
    leaves,
)
from .claim import AnyClaim, Claim, Json
from .codec import decode, encode, fields_of
from .problem import Problem


def conditional_data(values: Conditional) -> Json:
    data: Json = {} if values.condition is None else {"condition": values.condition.text}
    if values.common:
        shared = encode(type(values.values), values.values)
        data |= {name: shared[name] for name in values.common}
    if values.cases:
        data["cases"] = [_case_data(case, values.common) for case in values.cases]
    return data


def _case_data(case: CaseValues, common: tuple[str, ...]) -> Json:
    own = encode(type(case.values), case.values)
    varying = {name: value for name, value in own.items() if name not in common}
    return {"when": case.when.text, "holds": case.holds, **varying}


def tree_data(evidence: CaseTree, claim_data: Callable[[AnyClaim], Json]) -> Json:
    def branch_data(branch: Branch) -> Json:
        if isinstance(branch, Split):
            then, otherwise = branch_data(branch.then), branch_data(branch.otherwise)
            return {"if": branch.test.text, "then": then, "else": otherwise}
        if isinstance(branch, Solve):
            zero = number_text(branch.zero)
            return {"solve": _key(branch.name), "from": zero, "then": branch_data(branch.then)}
        if isinstance(branch, Leaf):
            place = {} if branch.case is None else {"case": branch.case}
            claims = list(map(claim_data, branch.claims))
            return {"claims": claims, **place, "then": branch_data(branch.then)}
        if isinstance(branch, End):
            return {}
        why = encode(Emptiness, branch.why)
        return {"empty": why | ({"symbol": _key(why["symbol"])} if "symbol" in why else {})}

    return {
        "point": {name: number_text(x) for name, x in evidence.point.items()},
        "order": list(map(_key, evidence.order)),
        "identities": [encode(Identity, identity) for identity in evidence.identities],
        "factors": list(map(number_text, evidence.factors)),
        "tree": branch_data(evidence.tree),
    }


def _key(name: str) -> str:
    """The checker names an atom by its text without blanks."""
    return name.replace(" ", "")


def read_conditional(
    problem: Problem, data: Json, read_claim: Callable[[Problem, Json], AnyClaim]
) -> AnyClaim:
    """The typed form of a tree that the checker has accepted."""

    def read_branch(node: Json) -> Branch:
        if "if" in node:
            test = parse_condition(node["if"])
            if not isinstance(test, Comparison):  # it is plainly true, or plainly false
                return read_branch(node["then" if test.every else "else"])
            return Split(test, read_branch(node["then"]), read_branch(node["else"]))
        if "solve" in node:
            name = str(parse_number(node["solve"]))
            return Solve(name, parse_number(node["from"]), read_branch(node["then"]))
        if "claims" in node:
            claims = [read_claim(problem, claim) for claim in node["claims"]]
            return Leaf(claims, node.get("case"), read_branch(node["then"]))
        return Empty(decode(Emptiness, node["empty"], problem)) if node else End()

    given = data["evidence"]
    cancelled = given["point"].keys() - set(problem.domain.symbols)  # such as b in a + b - b
    evidence = CaseTree(
        point={name: parse_number(given["point"][name]) for name in problem.domain.symbols},
        order=[name for name in given["order"] if name not in cancelled],
        identities=[decode(Identity, identity, problem) for identity in given["identities"]],
        factors=list(map(parse_number, given["factors"])),
        tree=read_branch(given["tree"]),
    )
    return Claim(data["kind"], data["holds"], _read_values(data["values"], evidence), evidence)


def _read_values(data: Json, evidence: CaseTree) -> Conditional:
    """The checker has compared them with those of the leaves, which have their types already."""
    solved = [leaf for leaf, _ in leaves(evidence.tree) if isinstance(leaf, Leaf)]
    by_case: dict[Any, AnyClaim] = {leaf.case: leaf.claim for leaf in solved}
    cases = [
        CaseValues(parse_condition(case["when"]), case["holds"], by_case[k].values)
        for k, case in enumerate(data.get("cases", []))
        if k in by_case
    ]
    if data.get("condition") is None:
        return Conditional(None, cases, None, ())
    values = solved[0].claim.values
    record: type = type(values)
    common = tuple(field.key for field in fields_of(record) if field.key in data)
    return Conditional(parse_condition(data["condition"]), cases, values, common)
