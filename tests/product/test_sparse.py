"""Large sparse plants, against planted answers, the dense route and numpy."""

import json
from fractions import Fraction
from random import Random

import numpy as np
import pytest
from scipy import io, sparse

import exactobs as xo
from exactobs import checker, formats
from exactobs.checker import matrix, sparse_rank, structure
from exactobs.claims.structure import by_structure
from exactobs.exact import Matrix, closure
from exactobs.exact.sparse import SparseMatrix
from exactobs.exact.sparse_spaces import sparse_closure
from exactobs.model.codec import encode
from exactobs.model.evidence import Stability

N = 1001


def chain(below, diagonal, above, n=N):
    bands = [x * np.ones(n - abs(k)) for k, x in enumerate((below, diagonal, above), -1)]
    return sparse.diags(bands, [-1, 0, 1], format="csr")


def drawn(rng, m, n):
    entries = [0, 0, 0, 0, 1, 1, -1, 2, Fraction(1, 3)]
    return Matrix.of([[rng.choice(entries) for _ in range(n)] for _ in range(m)], n)


def kept_sparse(M):
    return SparseMatrix(M.cells(), M.ncols)


def checked_sparse(M):
    return matrix.read(kept_sparse(M).data())


@pytest.mark.parametrize(
    ("bands", "sensor", "time", "stable", "observed", "detected", "words"),
    [
        ((0, 0.5, 1), 0, "discrete", True, N, N, "triangular"),
        ((0, 0.5, 1), 200, "continuous", False, N - 200, N - 200, "200 unstable modes are"),
        ((1, -2, 1), 500, "continuous", True, 501, N, "Sturm"),
        # The hidden modes are -1 + 2 cos(k pi / 501), and 167 of them are not negative.
        ((1, -1, 1), 500, "continuous", False, 501, N - 167, "334 eigenvalues have"),
        ((-0.3, 0.5, 0.4), 0, "discrete", True, N, N, "skew parts"),
        ((-0.6, 0.5, 0.4), 0, "discrete", False, N, N, "unstable disc"),
        ((-1, -np.eye(1, N)[0], 1), 0, "continuous", True, N, N, "damped at state 1"),
        ((-1, 0, 1), 0, "continuous", False, N, N, "trace"),
    ],
)
def test_a_chain(bands, sensor, time, stable, observed, detected, words):
    problem = xo.Problem(chain(*bands), C=np.eye(1, N, sensor), time=time)
    text = xo.certify(problem, "stable, observable, detectable").json()
    report = xo.check(text)
    assert len(text) < 100 * N
    assert report["stable"].holds is stable
    assert (report["observable"].dimension, report["detectable"].dimension) == (observed, detected)
    assert words in " ".join(str(report).split())
    assert "tridiagonal" in report.latex() or words in ("triangular", "trace") or not bands[0]


@pytest.mark.parametrize(("shift", "stable"), [(0, True), (0.125, False)])
def test_a_plate_is_decided_by_weights(shift, stable):
    A = sparse.kronsum(*[chain(1, -2, 1, 32)] * 2) + shift * sparse.identity(1024)
    claim = xo.stable(A, time="continuous")
    assert claim.holds is stable
    assert ("Gershgorin" if stable else "positive") in claim.reason
    assert ("Gershgorin" if stable else "keep the order") in claim.latex()


def test_a_rough_chain_is_observable_from_its_middle():
    rng = np.random.default_rng(0)
    A = chain(*(rng.integers(1, 1000, size) for size in (N - 1, N, N - 1)))
    assert xo.observable(A, np.eye(1, N, 500)).holds


def test_the_report_at_the_limit_of_states(tmp_path):
    (path := tmp_path / "half.m").write_text("A = 0.5*eye(4000); C = eye(1, 4000);")
    report = xo.certify(path)
    found = [(claim["kind"], claim["holds"]) for claim in json.loads(report.json())["claims"]]
    assert found == [("stable", True), ("observable", False), ("detectable", True)]


def test_a_large_matrix_without_structure_is_undecided():
    A = sparse.diags([3, -1, -3, 3], [-1, 0, 1, 2], (2001, 2001), dtype=int)
    assert xo.certify(xo.Problem(A, time="continuous"), "stable")["stable"].holds is None


@pytest.mark.parametrize(
    "script",
    [
        "A = -2*eye(n) + diag(ones(n-1,1), 1) + 0.5*diag(ones(n-1,1), -1);",
        "e = ones(n,1); A = -spdiags([-e 4*e -2*e], -1:1, n, n)/2;",
        "U = sparse(1:n-1, 2:n, 1, n, n); A = U + U'/2 - 2*speye(n)*speye(n);",
        "A = kron(1, [sparse(n-1,1) eye(n-1); zeros(1,n)]);"
        "A = A + A'.*0.5 - blkdiag(2, 2*eye(n-1));",
        "A = toeplitz([-2 0.5 zeros(1,n-2)], [-2 1 zeros(1,n-2)]);",
    ],
)
def test_scripts_build_the_same_chain(script, tmp_path):
    (path := tmp_path / "plant.m").write_text(f"n = {N}; {script} A(2, 1) = 0.5;")
    A = formats.load(path).A
    assert A.is_sparse
    assert formats.matrix(chain(0.5, -2, 1).toarray(), "A") == A


@pytest.mark.parametrize(
    ("call", "expected"),
    [
        ("spdiags([1 4; 2 5; 3 6], [-1 1], 3, 3)", "[0 5 0; 1 0 6; 0 2 0]"),
        ("spdiags([1 4; 2 5], [-1 1], 2, 3)", "[0 4 0; 2 0 5]"),
        ("sparse([1 1 2], [2 2 1], [3 4 5])", "[0 7; 5 0]"),
    ],
)
def test_small_sparse_calls(call, expected):
    assert formats.matrix(f"[{call}]", "A") == formats.matrix(expected, "A")


@pytest.mark.parametrize("symmetry", ["general", "symmetric", "skew-symmetric"])
@pytest.mark.parametrize("n", [3, N])
def test_matrix_market_files(symmetry, n, tmp_path):
    bands = {"general": (0.1, -2, 1), "symmetric": (0.1, -2, 0.1)}.get(symmetry, (-0.1, 0, 0.1))
    A = sparse.csr_array(chain(*bands, n).toarray())
    for written in [A, A.toarray()][: 1 + (n < N)]:
        io.mmwrite(tmp_path / "A.mtx", written, symmetry=symmetry)
        assert formats.matrix(A, "A") == formats.load(tmp_path / "A.mtx").A


@pytest.mark.parametrize(
    ("body", "cause"),
    [
        ("2 2 2\n1 1 1\n1 1 2", "line 4: the entry is given twice"),
        ("2 2 1\n3 1 1", "line 3: the matrix has no entry there"),
        ("2 2 2\n1 1 1", "2 entries should follow"),
        ("2 2 1\n1 1 x", "line 3: expected"),
        ("90000 90000 0", "past the limit"),
    ],
)
def test_damaged_matrix_market_files(body, cause, tmp_path):
    (path := tmp_path / "A.mtx").write_text(
        f"%%MatrixMarket matrix coordinate real general\n{body}"
    )
    with pytest.raises(xo.InputError, match=cause):
        xo.load(path)


def test_a_small_certificate_gets_no_dense_giant():
    n = 10_000
    empty = {"columns": n, "rows": [[]] * n}
    claim = {"kind": "stable", "holds": False, "values": {}, "evidence": {"trace": 1}}
    problem = {"A": empty, "time": "discrete"}
    data = {"format": "exactobs-certificate", "version": 2, "problem": problem, "claims": [claim]}
    with pytest.raises(checker.Rejected, match="too much memory"):
        checker.verify(data, len(json.dumps(data)))


def test_sparse_arithmetic_and_ranks_agree_with_dense():
    rng = Random(0)
    for _ in range(200):
        n = rng.randint(1, 7)
        A, C = drawn(rng, n, n), drawn(rng, rng.randint(1, 2), n)
        space, found = closure(C, A), sparse_closure(C, kept_sparse(A))
        assert (found.pivots, found.rest) == (space.pivots, space.rest)
        picked = [rng.randrange(n) for _ in range(3)]
        assert kept_sparse(A).columns(picked) == A.columns(picked)
        assert C @ kept_sparse(A).T - kept_sparse(C) == C @ A.T - C
        a, c = checked_sparse(A), checked_sparse(C)
        assert (c @ a.T).take(None, picked) == matrix.read((C @ A.T).columns(picked).text())
        assert sparse_rank.by_elimination(c.cells, a.cells, 16777213, 10**6) == space.dim
        order = sparse_rank.by_recurrence(c.cells, a.cells, 16777213, n)
        assert order == space.dim or (order < space.dim and C.nrows > 1)


def test_evidence_from_structure_agrees_with_eigenvalues():
    rng, seen = Random(1), set()
    for _ in range(300):
        n, discrete = rng.randint(2, 6), rng.random() < 0.5
        reach, lowest = rng.choice([1, 1, 2]), rng.choice([-4, 1])
        rows = [
            [Fraction(rng.randint(lowest, 4) or 1, 8) * (abs(i - j) <= reach) for j in range(n)]
            for i in range(n)
        ]
        K = Matrix.of(rows) - Matrix.eye(n) * Fraction(0 if discrete else rng.randint(0, 8), 8)
        modes = np.linalg.eigvals(np.array(K.fractions(), dtype=float))
        beyond = abs(modes) - 1 if discrete else modes.real
        if (found := by_structure(K, discrete)) is None or abs(beyond).min() < 1e-6:
            continue
        evidence = encode(Stability, found[1])
        verdict = structure.stable_by_structure(checked_sparse(K), evidence, discrete)
        assert verdict == found[0] == (beyond.max() < 0)
        assert evidence.get("sturm") in (None, (beyond > 0).sum())
        seen |= evidence.keys()
    assert seen >= structure.LEMMAS.keys() - {"damped"}
