"""The checker's packed and modular arithmetic, and the oracle's, against plainer ways."""

from contextvars import copy_context
from itertools import product
from random import Random

import pytest
import sympy

from exactobs import checker
from exactobs.checker import base, irreducibility, matrix, ranks, small, values
from tests.soundness import algebra
from tests.soundness.algebra import QQ
from tests.soundness.forgeries.drafts import written

PRIME = 16777213


def plain(rows):
    return algebra.Matrix(([QQ(x) for x in row] for row in rows), len(rows[0]))


@pytest.mark.parametrize("inner", [1, 7, 8, 15, 16, 31])
def test_packed_products_never_overflow_into_a_neighbour(inner):
    """Every entry of the product is as large as the sizes of the factors allow."""
    for a, b in product([1, 2, 3, 4, 5, 6, 7, 8, 63, 64], [1, 8]):
        left = [[(-1) ** i * (2**a - 1)] * inner for i in range(8)]
        right = [[(-1) ** (j // 2) * (2**b - 1) for j in range(8)]] * inner
        found = matrix.Mat(left, inner) @ matrix.Mat(right, 8)
        assert plain(found.rows) == plain(left) @ plain(right)


@pytest.mark.parametrize("bits", [8, 16, 24, 32, 64])
def test_an_error_that_a_carry_would_cancel_is_seen(bits):
    identity = [[str(int(i == j)) for j in range(8)] for i in range(8)]
    forged = [[str(1 + 2**bits), "-1", *["0"] * 6], *identity[1:]]
    values = {"T": identity, "A_bar": forged, "C_bar": identity, "sizes": [8, 0]}
    with pytest.raises(checker.Rejected, match="A_bar is not"):
        written("observable-decomposition", True, values, {}, A=identity, C=identity)(checker)


@pytest.mark.parametrize("seed", range(30))
def test_rank_modulo_primes_is_the_rank(seed):
    rng = Random(seed)
    n, k = rng.randint(1, 9), rng.randint(1, 4)

    def draw(m, n):
        entries = [0, 0, 0, 1, -1, PRIME, PRIME - 1, -(2**70)]
        return plain([rng.choices(entries, k=n) for _ in range(m)])

    M, A = draw(5, k) @ draw(k, n), draw(n, k) @ draw(k, n)
    rows, step = matrix.read(M.text()), matrix.read(A.text())
    for rank, given in ((algebra.rank(M), None), (algebra.rank(algebra.observability(M, A)), step)):
        assert ranks.has_rank(rank, rows, given)
        assert not ranks.has_rank(rank + 1, rows, given)


def test_ranks_and_determinants_of_a_plain_check():
    def compare(rng):
        n = rng.randint(1, 5)
        entries = ["0"] * rng.randint(1, 12) + ["1", "-1", "2", "-2/3"]
        M, A = ([rng.choices(entries, k=n) for _ in range(m)] for m in (rng.randint(1, 3), n))
        X, Y = (sympy.Matrix([[*map(sympy.Rational, row)] for row in Z]) for Z in (M, A))
        assert small.determinant(small.read(A)).rows == [[Y.det()]]
        seen = sympy.Matrix.vstack(*(X * Y**k for k in range(n)))
        for rank, step in ((X.rank(), None), (seen.rank(), small.read(A))):
            assert small.has_rank(rank, small.read(M), step)
            assert not small.has_rank(rank + 1, small.read(M), step)

    plain_check = copy_context()
    plain_check.run(base.PLAIN.set, True)
    for seed in range(200):
        plain_check.run(compare, Random(seed))


def test_factor_degrees_modulo_a_prime():
    rng, s = Random(0), sympy.Symbol("s")
    for _ in range(60):
        f, p = [1, *(rng.randint(-9, 9) for _ in range(rng.randint(1, 6)))], rng.choice([7, 11, 97])
        factors = sympy.Poly(f, s, domain=sympy.ZZ).set_modulus(p).factor_list()[1]
        if any(e > 1 for _, e in factors):
            with pytest.raises(checker.Rejected, match="repeated factor"):
                irreducibility.degrees_modulo(f, p)
        else:
            assert irreducibility.degrees_modulo(f, p) == sorted(g.degree() for g, _ in factors)


def test_numbers_past_the_limit_on_digits():
    assert values.ratio("-1" + "0" * 9000 + "/" + "9" * 5001) == (-(10**9000), 10**5001 - 1)


ROOTS = {  # a polynomial, and its roots by place in discrete and in continuous time
    "1 0": ((1, 0, 0), (0, 1, 0)),
    "1 1": ((0, 1, 0), (1, 0, 0)),
    "1 -1": ((0, 1, 0), (0, 0, 1)),
    "1 2": ((0, 0, 1), (1, 0, 0)),
    "1 -1/2": ((1, 0, 0), (0, 0, 1)),
    "1 0 1": ((0, 2, 0), (0, 2, 0)),
    "1 -1 -1": ((1, 0, 1), (1, 0, 1)),
    "1 -3 1": ((1, 0, 1), (0, 0, 2)),
    "1 0 0 0 1": ((0, 4, 0), (2, 0, 2)),
    "1 -1 -1 -1 1": ((1, 2, 1), (2, 0, 2)),
}


@pytest.mark.parametrize("discrete", [True, False])
def test_the_oracle_counts_planted_roots(discrete):
    for chosen in product(ROOTS, repeat=3):
        p = algebra.times(*([algebra.number(c) for c in f.split()] for f in chosen))
        planted = [sum(counts) for counts in zip(*(ROOTS[f][not discrete] for f in chosen))]
        assert list(algebra.root_counts(p, discrete).values()) == planted
