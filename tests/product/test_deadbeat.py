"""`steps` is there whenever the errors vanish, whatever the states that no estimate reads do."""

import random

import pytest
import sympy

import exactobs as xo


def observed(A, C, L, F, G, H):
    observer = {1: {"F": {1: F}, "G": {1: G}, "H": H}}
    problem = xo.Problem(A, C, L=L, observer=observer, time="discrete")
    return xo.certify(problem, ["observer"])["observer"]


@pytest.mark.parametrize(
    "matrices",
    [
        ("[2 0; 0 1/2]", "[1 0]", "[1 0]", "[0 0; 0 1/3]", "[2; 0]", "[1 0]"),
        ("[1/2]", "[1]", "[1]", "[0 0; 0 1/2]", "[1/2; 1]", "[1 0]"),
    ],
)
def test_a_state_that_no_estimate_reads_delays_nothing(matrices):
    claim = observed(*matrices)
    assert claim.steps == 1
    assert "the error is 0 from step 1 on" in claim.reason


def test_steps_agree_with_the_powers_of_the_joint_system():
    rng, found = random.Random(3), set()

    def matrix(m, n):
        return sympy.Matrix(m, n, lambda i, j: rng.choice([0, 0, 0, 1, sympy.Rational(1, 2)]))

    for _ in range(150):
        A, C, L, F, G, H = (matrix(*s) for s in ((2, 2), (1, 2), (1, 2), (2, 2), (2, 1), (1, 2)))
        M = A.row_join(sympy.zeros(2)).col_join((G * C).row_join(F))
        E, steps = (-L).row_join(H), observed(A, C, L, F, G, H).values.get("steps")
        assert (E * M ** (4 if steps is None else steps)).is_zero_matrix == (steps is not None)
        found.add(steps)
    assert {None, 0, 1, 2} <= found


@pytest.mark.parametrize("labels", [{"nodes": ["1", "1"]}, {"nodes": [" "]}, {"name": "\ud800"}])
def test_python_and_the_checker_refuse_the_same_names(labels):
    claim = {"kind": "stable", "holds": True, "values": {}, "evidence": {"nilpotent": 1}}
    problem = {"A": [["0"]], "time": "discrete", **labels}
    data = {"format": "exactobs-certificate", "version": 1, "problem": problem, "claims": [claim]}
    with pytest.raises(xo.CertificateError, match="rejected: problem"):
        xo.check(data)
