"""A large matrix of doubles is read in bulk, with the same numbers and notes as one by one."""

import numpy as np
import pytest

from exactobs import formats
from exactobs.formats.readers import grids


@pytest.mark.parametrize("floats", ["written", "snap"])
def test_doubles_in_bulk_are_those_read_one_by_one(floats, monkeypatch):
    rng = np.random.default_rng(0)
    A = rng.normal(size=(60, 60)) * 10.0 ** rng.integers(-45, 20, (60, 60))
    A[0] = rng.integers(1, 5000, 60) / rng.integers(3, 1001, 60) * 10.0 ** rng.integers(-9, 1, 60)
    A[1, :8] = [0.1 + 0.2, 1 / 3, 0.0, -0.0, 1e-300, 0.1, 1 - 2**-53, 0.33333333333333]

    def read():
        problem = formats.build({"A": A}, formats.Options(floats=floats))
        return problem.A.text(), problem.notes, problem.notation

    bulk = read()
    monkeypatch.setattr(grids, "_MANY", A.size)
    assert bulk == read()
    assert any("rounded" in note or "Snapped" in note for note in bulk[1])


def test_what_is_not_finite_is_refused_in_bulk_too():
    A = np.random.default_rng(0).normal(size=(50, 50))
    A[3, 4] = np.inf
    with pytest.raises(ValueError, match="row 4, column 5: inf is not a finite number"):
        formats.build({"A": A})
