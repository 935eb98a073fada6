"""Polynomials, against python-flint and galois."""

import random

import flint
import galois
import numpy as np
import pytest
import sympy
from polyntt import GF, Matrix, Poly, PolyModulus

PRIMES = [2, 998244353, 2**64 - 59, 2**255 - 19, 2**2203 - 1]


def pair(p, length, seed):
    rng = random.Random(seed)
    coefficients = [rng.randrange(-p, 2 * p) for _ in range(length - 1)] + [1]
    return Poly(coefficients, mod=p), flint.fmpz_mod_poly_ctx(p)(coefficients)


def same(ours, theirs):
    if isinstance(ours, tuple):
        return all(same(a, b) for a, b in zip(ours, theirs, strict=True))
    return list(ours) == [int(c) for c in theirs.coeffs()]


@pytest.mark.parametrize("p", PRIMES, ids=lambda p: p.bit_length())
def test_operators_and_euclid(p):
    (f, ff), (g, gg), (h, hh) = pair(p, 300, 1), pair(p, 70, 2), pair(p, 9, 3)
    for operation in [
        lambda f, g, h: (f + g, f - g, -f, f * g, f // g, f % g, f * g / g, h**5),
        lambda f, g, h: (3 + f, f - 2**80, 5 - f, f * -7, 9 * f),
        lambda f, g, h: divmod(f, g),
        lambda f, g, h: ((f * h).gcd(g * h), g.compose(h), f.derivative()),
    ]:
        assert same(operation(f, g, h), operation(ff, gg, hh))
    assert same(pow(f, 2**70 + 1, g), ff.pow_mod(2**70 + 1, gg))
    assert same(PolyModulus(g).compose(f, h), ff.compose_mod(hh, gg))
    assert same((f << 3, f >> 3), (ff.left_shift(3), ff.right_shift(3)))
    assert f.resultant(g) == int(ff.resultant(gg))
    d, s, t = f.xgcd(g)
    assert s * f + t * g == d == f.gcd(g)
    assert f(-5) == int(ff(-5)) and g(h) == g.compose(h)
    assert f(np.arange(6).reshape(2, 3)).tolist() == [
        [int(ff(3 * i + j)) for j in range(3)] for i in range(2)
    ]
    assert np.int64(2) * f == f * np.uint8(2) == f + f


@pytest.mark.parametrize("p", PRIMES[1:4], ids=lambda p: p.bit_length())
def test_series_points_and_factors(p):
    f, ff = pair(p, 40, 4)
    assert same(f.inv_series(100), ff.inverse_series_trunc(100))
    assert (f << 1).exp_series(50).log_series(50) == f << 1
    assert Poly.interpolate(range(40), f(range(40)), mod=p) == f
    assert f * pow(f, -1, "x^50 + 1") % Poly("x^50 + 1", p) == 1
    assert sorted((list(g), e) for g, e in f.factor()) == sorted(
        ([int(c) for c in g.coeffs()], e) for g, e in ff.factor()[1]
    )
    assert Poly.from_roots([3, -1, 3], mod=p).roots() == [(3, 2), (p - 1, 1)]


@pytest.mark.parametrize("p, k", [(2, 8), (2, 40), (2, 100), (3, 4), (31, 5)])
def test_extension_fields(p, k):
    theirs = galois.GF(p**k, compile="python-calculate")
    field, rng = GF(p, k, polynomial=int(theirs.irreducible_poly)), random.Random(k)
    a, b = ([rng.randrange(1, p**k) for _ in range(n)] for n in (12, 5))
    f, g = Poly(a, field), Poly(b, field)
    ff, gg = (galois.Poly(c, field=theirs, order="asc") for c in (a, b))
    for ours, expected in [
        (f * g, ff * gg),
        (f - g, ff - gg),
        (f % g, ff % gg),
        (f // g, ff // gg),
    ]:
        assert list(ours) == expected.coefficients(order="asc").tolist()
    assert f(b[0]) == int(ff(theirs(b[0]))) and f * -1 == -f
    assert Poly.from_roots(b, field).roots() == sorted((x, b.count(x)) for x in set(b))
    assert eval(repr(f)) == f and f.mod == field
    with pytest.raises(ValueError, match="an element of"):
        Poly([p**k], field)
    with pytest.raises(ValueError, match="one term of each degree"):
        Poly("x \u2212 x", field)
    assert Poly("x^2 + 0*x + -1", field) == Poly([-1, 0, 1], field)
    assert f.coefficients().dtype == ("u8" if p**k < 2**64 else object)


def test_text_equality_and_hashing():
    x = sympy.Symbol("x")
    f = Poly(str(sympy.Poly(5 * x**3 - 2 * x + 3, x, modulus=17)), mod=17)
    assert f == Poly([3, -2, 0, 22, 0], mod=GF(17)) != Poly([3, 15, 0, 5], mod=19)
    assert (str(f), f.degree(), f[1], f[99], len(f)) == ("5*x^3 + 15*x + 3", 3, 15, 0, 4)
    assert np.asarray(f).tolist() == list(f) == [3, 15, 0, 5]
    assert len({f, f + 0, f + 1, Poly(3, 17), 3}) == 3
    assert f - f == 0 and not f - f and (f - f).degree() == -1 and f != "x"
    assert repr(Poly([1] * 99, 2)) == "Poly('x^98 + x^97 + x^96 + ... + x^2 + x + 1', mod=2)"
    assert len(repr(Poly([-1], 10**5000))) > 10_000
    assert GF(256) == GF(2, 8, polynomial=0x11D) != GF(2, 8, polynomial=0x11B)


@pytest.mark.parametrize(
    "call, error, message",
    [
        (lambda f: f + 0.5, TypeError, "unsupported"),
        (lambda f: f(Matrix([[1]], 12)), TypeError, "entries"),
        (lambda f: f(0.5), TypeError, "float"),
        (lambda f: f**0.5, TypeError, "unsupported"),
        (lambda f: f + Poly("x", 7), ValueError, "different rings"),
        (lambda f: f.gcd(Poly("x", 2**89 - 1)), ValueError, "different rings"),
        (lambda f: f // 0, ZeroDivisionError, "division by zero"),
        (lambda f: f % Poly("2x + 1", 12), ZeroDivisionError, "zero divisor"),
        (lambda f: (f - 1).inv_series(4), ZeroDivisionError, "no inverse"),
        (lambda f: f / Poly("x", 12), ValueError, "remainder"),
        (lambda f: f**-1, ValueError, "out of range"),
        (lambda f: f**2**60, ValueError, "past the limit"),
        (lambda f: f.factor(), ValueError, "not prime"),
        (lambda f: Poly("x + y", 7), ValueError, "second variable"),
        (lambda f: GF(6), ValueError, "power of a prime"),
        (lambda f: GF(2, 2, polynomial=5), ValueError, "reducible"),
    ],
)
def test_refusals(call, error, message):
    with pytest.raises(error, match=message):
        call(Poly("x^2 + 1", 12))
