"""The value of a formula or a condition at a point, as Python's own parser reads the text."""

import ast
import operator
import re
from functools import lru_cache

import numpy

from .algebra import ONE, QQ, ZERO, derivative, divide, gcd, irreducible_factors, minus, times
from .reals import FUNCTIONS, PI, Real, approximate, mp, root

LEADING_ZEROS = re.compile(r"\b0+(?=[0-9])")
ARITHMETIC = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
}
RELATIONS = {
    ast.Eq: operator.eq,
    ast.NotEq: operator.ne,
    ast.Lt: operator.lt,
    ast.LtE: operator.le,
    ast.Gt: operator.gt,
    ast.GtE: operator.ge,
}


@lru_cache(maxsize=20_000)
def parsed(text):
    """Python refuses a leading space and a leading zero, which change no meaning."""
    try:
        return ast.parse(LEADING_ZEROS.sub("", text.strip(" ")), mode="eval").body
    except SyntaxError as error:
        raise ValueError(error) from None


def symbols_in(node):
    names = {x.id for x in ast.walk(node) if isinstance(x, ast.Name)}
    return names - {"pi", *FUNCTIONS}


def power(x, exponent):
    base = x if exponent.denominator == 1 else root(x, int(exponent.denominator))
    k = int(exponent.numerator)
    return base**k if k >= 0 else (ONE / base) ** -k


def value(node, point):
    """Raises ArithmeticError where any part is undefined, and ValueError for other Python."""
    match node:
        case ast.Constant(bool(truth)):
            return truth
        case ast.Constant(int(n)):
            return QQ(n)
        case ast.Name(name):
            return PI if name == "pi" else point[name]
        case ast.UnaryOp(ast.USub(), x):
            return -value(x, point)
        case ast.UnaryOp(ast.Not(), x):
            return not value(x, point)
        case ast.BinOp(x, ast.Pow(), y):
            return power(value(x, point), value(y, point))
        case ast.BinOp(x, sign, y):
            return ARITHMETIC[type(sign)](value(x, point), value(y, point))
        case ast.Call(ast.Name(name), [x], []):
            return FUNCTIONS[name](value(x, point))
        case ast.BoolOp(word, parts):
            return (all if isinstance(word, ast.And) else any)([value(x, point) for x in parts])
        case ast.Compare(first, signs, others):
            sides = [value(x, point) for x in (first, *others)]
            links = zip(signs, sides, sides[1:])
            return all(RELATIONS[type(sign)](x - y, 0) for sign, x, y in links)
    raise ValueError(f"no formula: {ast.dump(node)}")


def polynomial(node, name, point):
    """The coefficients in one symbol. Raises ValueError if it is no polynomial in that symbol."""
    if name not in symbols_in(node):
        return minus([value(node, point)], [])
    match node:
        case ast.Name():
            return [ONE, ZERO]
        case ast.UnaryOp(ast.USub(), x):
            return minus([], polynomial(x, name, point))
        case ast.BinOp(x, ast.Pow(), ast.Constant(k)) if k < 10:
            return times(*[polynomial(x, name, point)] * k)
        case ast.BinOp(x, sign, y):
            p, q = polynomial(x, name, point), polynomial(y, name, point)
            if isinstance(sign, ast.Add | ast.Sub):
                return minus(p, q if isinstance(sign, ast.Sub) else minus([], q))
            if isinstance(sign, ast.Mult):
                return times(p, q)
            if isinstance(sign, ast.Div) and len(q) == 1:
                return divide(p, q)[0]
    raise ValueError("no polynomial")


def real_roots(p):
    """Those that are rational come exactly, if p is rational."""
    if len(p) <= 2:
        return [-p[1] / p[0]] if len(p) == 2 else []
    if any(isinstance(c, Real) for c in p):
        factors = [divide(p, gcd(p, derivative(p)))[0]]
    else:
        factors = [f for f, _ in irreducible_factors(p)]
    return [x for f in factors for x in (real_roots(f) if len(f) == 2 else simple_roots(f))]


def simple_roots(f):
    """Found in floating point, and refined by Newton's method."""
    p, found = [approximate(c) for c in f], []
    for start in numpy.roots([float(c) for c in p]):
        if not start.imag:
            x = mp.mpf(start.real)
            for _ in range(8):
                height, slope = mp.polyval(p, x, derivative=True)
                x -= height / slope
            found.append(Real(x) + 1 - 1)
    return found
