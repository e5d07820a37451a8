"""Reads a certificate, runs the rule of each claim, and compares the outcome with the claim."""

import json
from contextvars import copy_context
from math import inf
from typing import Any

from . import base
from .base import Rejected, Verdict, agree, brief, fields, items, need
from .plant import RULES, Plant

MALFORMED = (ArithmeticError, AttributeError, LookupError, RecursionError, TypeError, ValueError)


class Unreadable(Rejected):
    """The text is no certificate at all."""


def unique_keys(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    need(len(dict(pairs)) == len(pairs), "an object has a key twice")
    return dict(pairs)


def parse(text: str | bytes) -> Any:
    try:
        return json.loads(text, object_pairs_hook=unique_keys)
    except (ValueError, RecursionError) as error:
        raise Unreadable(f"not JSON: {error}") from None


def verify(data: Any, size: float = inf, seconds: float | None = None) -> set[str]:
    """Prove each decided claim, within limits set by `size` bytes. Returns the modules loaded."""
    if type(data) is not dict or data.get("format") != "exactobs-certificate":
        raise Unreadable('not a certificate: "format" is not "exactobs-certificate"')
    token = base.ALLOWANCE.set(allowance := base.Allowance(size, seconds))
    try:
        copy_context().run(verify_plain, data)
    except (Rejected, MemoryError, *MALFORMED):  # false, or not plain: start again
        base.load("general").verify(data)
    finally:
        base.ALLOWANCE.reset(token)
    return allowance.loaded


def verify_plain(data: Any) -> None:
    base.PLAIN.set(True)
    _, problem, claims = contents(data)
    kinds = {claim["kind"] for claim in claims if claim["holds"] is not None}
    need(len(kinds & RULES.keys()) == len(claims), "a claim is not plain, or comes twice")
    P = Plant(problem)
    for claim in claims:
        derive(RULES, P, claim)


def contents(data: Any) -> tuple[int, Any, list[Any]]:
    _, version, problem, claims = fields(data, "format version problem claims")
    need(type(version) is int and version in (1, 2), f"unknown version {brief(version)}")
    need(items(claims), "there are no claims")
    return version, problem, claims


def derive(rules: dict[str, Any], P: Plant, claim: Any) -> Verdict:
    """What the evidence gives, which must be what the claim states."""
    kind, holds, values, evidence = fields(claim, "kind holds values evidence")
    verdict = rules[kind](P, values, evidence)
    agree("holds", holds, verdict[0])
    agree("values", values, verdict[1])
    return verdict
