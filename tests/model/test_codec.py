"""Typed claims to and from JSON."""

import json
import pickle
import random
from dataclasses import dataclass, fields, is_dataclass
from fractions import Fraction
from functools import cache
from typing import Annotated

import pytest

from exactobs import claims, formats
from exactobs.exact import Matrix, Number, Poly, Space
from exactobs.model import KINDS
from exactobs.model.certificate import read_certificate
from exactobs.model.codec import Width, alternatives, decode, encode
from tests.soundness.problems import draw

PROBLEM = formats.build({"A": "[1 0; 0 2]", "nodes": ["b", "a"], "sensors": {"a": "[1 0]"}})


@cache
def certificates():
    drawn = (draw(random.Random(seed)) for seed in range(150))
    return [claims.decide(formats.build(problem), request) for problem, request in drawn]


def plain(value):
    """Something to compare, in which shapes and types count."""
    if isinstance(value, Matrix):
        return value.shape, value.text()
    if isinstance(value, Space):
        return value.pivots, plain(value.rest)
    if isinstance(value, Poly):
        return value.numbers()
    if is_dataclass(value):
        return type(value), [plain(getattr(value, field.name)) for field in fields(value)]
    if isinstance(value, dict):
        return {key: plain(entry) for key, entry in value.items()}
    return [plain(entry) for entry in value] if isinstance(value, list | tuple) else value


def test_what_is_read_is_what_the_solver_made():
    """With sorted keys, and down to the width of each matrix without rows."""
    for certificate in certificates():
        data = json.loads(json.dumps(certificate.data(), sort_keys=True))
        again = read_certificate(certificate.problem, data["claims"])
        assert again.data() == certificate.data()
        for made, read in zip(certificate.claims, again.claims, strict=True):
            assert plain(made.evidence) == plain(read.evidence), made.kind
            if not hasattr(made.values, "observer"):  # whose empty blocks are not written
                assert plain(made.values) == plain(read.values), made.kind


def test_the_solver_keeps_to_each_specification():
    seen = set()
    for claim in (c for certificate in certificates() for c in certificate.claims):
        kind = KINDS[claim.kind]
        if claim.holds is not None:
            seen.add(kind)
            assert type(claim.values) in alternatives(kind.values_type)
            assert type(claim.evidence) in alternatives(kind.evidence_type)
            assert claim.holds or not kind.always_holds
    assert seen == set(KINDS.values())


@pytest.mark.parametrize("kind", KINDS.values(), ids=list(KINDS))
def test_a_specification_is_consistent(kind):
    earlier = list(KINDS.values())[: list(KINDS).index(kind.name)]
    assert set(kind.one_of_many) <= kind.value_types.keys()
    assert set(kind.rests_on) <= set(earlier)
    assert {deeper for base in kind.rests_on for deeper in base.rests_on} <= set(kind.rests_on)


def test_certificates_can_be_pickled():
    for certificate in certificates():
        again = pickle.loads(pickle.dumps(certificate))
        assert (again.text, again.data()) == (certificate.text, certificate.data())


@dataclass(frozen=True)
class Sample:
    size: int
    wide: Annotated[Matrix, Width(lambda problem, known: known.size)]
    usual: Matrix
    by_node: dict[str, Number]
    stated: bool | None
    extra: Poly | None = None


@dataclass(frozen=True)
class Other:
    size: int


SAMPLE = {"size": 5, "wide": [], "usual": [], "by_node": {"a": "-0", "b": "2/4"}, "stated": None}


@pytest.mark.parametrize("extra", [{}, {"extra": None}])
def test_widths_order_and_absent_keys(extra):
    sample = decode(Other | Sample, SAMPLE | extra, PROBLEM)
    assert (sample.wide.shape, sample.usual.shape) == ((0, 5), (0, 2))
    assert list(sample.by_node.items()) == [("b", Fraction(1, 2)), ("a", 0)]
    assert encode(Other | Sample, sample) == SAMPLE | {"by_node": {"b": "1/2", "a": "0"}}


def test_a_union_is_told_apart_by_its_keys():
    assert decode(Sample | Other, {"size": 5}, PROBLEM) == Other(5)
    with pytest.raises(TypeError, match="fit none"):
        decode(Sample | Other, {"size": 5, "unknown": 1}, PROBLEM)
