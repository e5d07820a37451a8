"""Textbook algebra for the oracle: slow, plain, and none of it the product's.

The product locates roots in discs and finds ranks modulo primes. Here roots are counted by Sturm
chains (Routh-Hurwitz), and ranks come from Gaussian elimination over Q and over Q[s].
A polynomial is a list of coefficients from the leading one down, and zero is [].
"""

from decimal import Decimal
from itertools import pairwise

from sympy import QQ, Poly, Symbol

from .reals import Real

ZERO, ONE = QQ(0), QQ(1)


def number(text):
    if text.startswith("~"):
        return Real(text[1:])
    top, _, bottom = text.partition("/")
    return QQ(int(Decimal(top)), int(Decimal(bottom or "1")))  # Decimal has no limit on digits


class Matrix:
    def __init__(self, rows, n):
        self.rows, self.n = [list(row) for row in rows], n
        self.m = len(self.rows)
        if any(len(row) != n for row in self.rows):
            raise ValueError("a row has the wrong length")

    def __eq__(self, other):
        return (self.n, self.rows) == (other.n, other.rows)

    def __matmul__(self, other):
        if self.n != other.m:
            raise ValueError("the shapes do not fit")
        rows = []
        for row in self.rows:
            total = [ZERO] * other.n
            for x, source in zip(row, other.rows):
                if x:
                    total = [t + x * y for t, y in zip(total, source)]
            rows.append(total)
        return Matrix(rows, other.n)

    def __add__(self, other):
        pairs = zip(self.rows, other.rows, strict=True)
        return Matrix(([x + y for x, y in zip(a, b, strict=True)] for a, b in pairs), self.n)

    def __mul__(self, c):
        return Matrix(([c * x for x in row] for row in self.rows), self.n)

    def __sub__(self, other):
        return self + other * -1

    @property
    def T(self):
        return Matrix(([row[j] for row in self.rows] for j in range(self.n)), self.m)

    @property
    def is_zero(self):
        return not any(map(any, self.rows))

    @property
    def flat(self):
        return [x for row in self.rows for x in row]

    def part(self, rows, columns=None):
        columns = range(self.n) if columns is None else list(columns)
        return Matrix(([self.rows[i][j] for j in columns] for i in rows), len(columns))

    def text(self):
        return [[str(x) for x in row] for row in self.rows]


def matrix(data, m=None, n=None):
    width = n if n is not None else len(data[0]) if data else 0
    M = Matrix(([number(x) for x in row] for row in data), width)
    if m not in (None, M.m):
        raise ValueError("the height is wrong")
    return M


def zeros(m, n):
    return Matrix([[ZERO] * n] * m, n)


def eye(n):
    return Matrix(([ONE if i == j else ZERO for j in range(n)] for i in range(n)), n)


def above(blocks, n):
    return Matrix((row for block in blocks for row in block.rows), n)


def beside(blocks, m):
    return above((block.T for block in blocks), m).T


def kronecker(X, Y):
    rows = ([x * y for x in a for y in b] for a in X.rows for b in Y.rows)
    return Matrix(rows, X.n * Y.n)


def echelon(M):
    """The reduced rows, by pivot."""
    basis = {}
    for row in M.rows:
        for j, other in basis.items():
            if c := row[j]:
                row = [x - c * y for x, y in zip(row, other)]
        pivot = next((j for j, x in enumerate(row) if x), None)
        if pivot is not None:
            row = [x / row[pivot] for x in row]
            for j, other in basis.items():
                if c := other[pivot]:
                    basis[j] = [x - c * y for x, y in zip(other, row)]
            basis[pivot] = row
    return basis


def rank(*blocks):
    return len(echelon(above(blocks, blocks[0].n)))


def kernel(M):
    """Columns that span the null space; each has its last non-zero entry, 1, in a new place."""
    basis = echelon(M)
    free = [j for j in range(M.n) if j not in basis]
    rows = ([-basis[i][j] if i in basis else QQ(int(i == j)) for j in free] for i in range(M.n))
    return Matrix(rows, len(free))


def solve(M, B):
    """Some X with M X = B, or None."""
    basis = echelon(beside([M, B], M.m))
    if any(j >= M.n for j in basis):
        return None
    return Matrix((basis[j][M.n :] if j in basis else [ZERO] * B.n for j in range(M.n)), B.n)


def powers(M, A, count):
    found = [M]
    while len(found) < count:
        found.append(found[-1] @ A)
    return found[:count]


def observability(C, A):
    return above(powers(C, A, A.n), A.n)


def least_recurrence(terms):
    """The monic polynomial of the first linear dependence in a long enough list of matrices."""
    first = kernel(Matrix((M.flat for M in terms), len(terms[0].flat)).T).T.rows[0]
    return trimmed(first[::-1])


def at(p, A):
    total = zeros(A.n, A.n)
    for c in p:
        total = total @ A + eye(A.n) * c
    return total


def characteristic(A):
    """By the Faddeev-LeVerrier recurrence."""
    p, M = [ONE], zeros(A.n, A.n)
    for k in range(1, A.n + 1):
        M = A @ (M + eye(A.n) * p[-1])
        p.append(-sum(M.rows[i][i] for i in range(A.n)) / k)
    return p


def trimmed(p):
    return next((p[k:] for k, c in enumerate(p) if c), [])


def minus(p, q):
    pad = len(p) - len(q)
    return trimmed([a - b for a, b in zip([ZERO] * -pad + p, [ZERO] * pad + q)])


def times(*polynomials):
    p = [ONE]
    for q in polynomials:
        product = [ZERO] * (len(p) + len(q) - 1)
        for i, a in enumerate(p):
            for j, b in enumerate(q):
                product[i + j] += a * b
        p = trimmed(product)
    return p


def divide(p, q):
    quotient = []
    while len(p) >= len(q):
        quotient.append(c := p[0] / q[0])
        p = [a - c * b for a, b in zip(p[1:], q[1:])] + p[len(q) :]
    return quotient, trimmed(p)


def gcd(p, q):
    while q:
        p, q = q, divide(p, q)[1]
    return [c / p[0] for c in p]


def derivative(p):
    return [c * k for c, k in zip(p, range(len(p) - 1, 0, -1))]


def irreducible_factors(p):
    """Monic, with their multiplicities."""
    if any(isinstance(c, Real) for c in p):
        raise NotImplementedError("only rational polynomials are factored")
    factors = Poly(p, Symbol("s"), domain=QQ).factor_list()[1]
    return [(f.monic().rep.to_list(), e) for f, e in factors]


def cauchy_index(top, bottom):
    """The index of top / bottom over the real line, and their greatest common divisor."""
    chain = [bottom]
    while top:
        chain.append(top)
        top = [-c for c in divide(chain[-2], top)[1]]
    right = [p[0] > 0 for p in chain]
    left = [(p[0] > 0) == (len(p) % 2 == 1) for p in chain]
    changes = [sum(a != b for a, b in pairwise(signs)) for signs in (left, right)]
    return changes[0] - changes[1], chain[-1]


def root_counts(p, discrete):
    """How many roots, with multiplicity, are stable, on the boundary, and beyond it."""
    degree = len(p) - 1
    if discrete:  # s = (1 + w) / (1 - w); each root at s = -1 lowers the degree
        image, scale = [], [ONE]
        for c in p:
            image = minus(times(image, [ONE, ONE]), [-c * x for x in scale])
            scale = times(scale, [-ONE, ONE])
        p = image
    signed = [c * (-1) ** (k // 2) for k, c in enumerate(p)]
    even = [ZERO if k % 2 else c for k, c in enumerate(signed)]
    odd = trimmed([c if k % 2 else ZERO for k, c in enumerate(signed)])
    excess, common = cauchy_index(odd, even)  # left of the axis, less right of it
    boundary = degree - (len(p) - 1)
    while len(common) > 1:
        real, common = cauchy_index(derivative(common), common)
        boundary += real
    stable = (degree - boundary + excess) // 2
    return {"stable": stable, "boundary": boundary, "beyond": degree - boundary - stable}


def unstable_roots(p, discrete):
    return len(p) - 1 - root_counts(p, discrete)["stable"]


def pencil_diagonal(E, F, K):
    """The non-zero entries of a diagonal form of [s E - F; K] under unimodular operations.

    The rank at any s is the number of them that do not vanish there.
    """
    rows = [[trimmed([e, -f]) for e, f in zip(a, b)] for a, b in zip(E.rows, F.rows)]
    rows += [[trimmed([x]) for x in row] for row in K.rows]
    diagonal = []
    while entries := [(len(p), i, j) for i, r in enumerate(rows) for j, p in enumerate(r) if p]:
        _, i, j = min(entries)
        top = rows[i]
        for k, row in enumerate(rows):
            if k != i and (q := divide(row[j], top[j])[0]):
                rows[k] = [minus(a, times(q, b)) for a, b in zip(row, top)]
        if any(row[j] for k, row in enumerate(rows) if k != i):
            continue
        rows[i] = [p if k == j else divide(p, top[j])[1] for k, p in enumerate(top)]
        if sum(map(bool, rows[i])) == 1:
            diagonal.append(rows.pop(i)[j])
    return diagonal
