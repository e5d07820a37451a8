"""An observer with one entry changed: refuted modulo a prime, against the exact route."""

import json
from fractions import Fraction
from random import Random

import pytest

import exactobs as xo
from benchmarks import families
from exactobs import checker, formats
from exactobs.claims.joint import Joint
from exactobs.claims.leaks import refute
from exactobs.claims.observers import verify
from exactobs.model import Certificate


def designed(problem, folder):
    xo.design(problem).save(folder / "observer.json")
    data = json.loads((folder / "observer.json").read_text())
    data.pop("expect", None)
    return data


def changed(data, rng):
    data = json.loads(json.dumps(data))
    parts = [x for node in data["observer"].values() for key, x in node.items() if key != "Z"]
    matrices = [M for x in parts for M in (x.values() if isinstance(x, dict) else [x])]
    row = rng.choice(rng.choice(matrices))
    j = rng.randrange(len(row))
    row[j] = str(Fraction(row[j]) + rng.choice([Fraction(1, 100), 30]))
    return data


@pytest.mark.parametrize("time", ["discrete", "continuous"])
def test_leaks_give_the_values_of_the_exact_route(time, tmp_path):
    plant = {
        "A": "[2 0 0 0; 1 1 -2 0; 0 2 1 0; 1 1 0 -1/2]",
        "sensors": {"1": "[1 0 0 0]", "3": "[0 1 0 0]"},
        "edges": [["1", "2"], ["2", "3"], ["3", "4"], ["4", "1"], ["4", "5"]],
        "time": time,
    }
    data, rng, outcomes = designed(plant, tmp_path), Random(0), set()
    for _ in range(40):
        problem = formats.build(changed(data, rng))
        if (claim := refute(Joint(problem, problem.observer))) is not None:
            checker.verify(Certificate(problem, (claim,)).data())
            assert claim.values == verify(problem, problem.observer).values
            outcomes.add((any(claim.values.nodes.values()), len(claim.evidence.leaks) > 1))
    assert len(outcomes) >= 3


def test_a_wrong_gain_on_a_network_has_a_short_certificate(tmp_path):
    data = designed(families.network(15, 1), tmp_path)
    name, node = next(pair for pair in data["observer"].items() if "G" in pair[1])
    node["G"][name][0][0] = str(Fraction(node["G"][name][0][0]) + Fraction(1, 1000))
    text = xo.certify(data, "observer").json()
    claim = xo.check(text)["observer"]
    assert (claim.holds, claim.decoupled) == (False, False)
    assert len(text) < 2 * len(json.dumps(data))
    assert "of the plant leaks in" in claim.reason
    assert "modulo a prime" in claim.latex()
