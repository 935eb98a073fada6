"""Dense, sparse and integer matrices, against python-flint."""

from fractions import Fraction

import flint
import numpy as np
import pytest
import scipy.sparse
from polyntt import GF, Matrix


def sparse(rows, cols, seed):
    """Some entries stand twice, and add up."""
    rng = np.random.default_rng(seed)
    i, j = np.arange(8 * rows) % rows, rng.integers(0, cols, 8 * rows)
    j[:rows] = np.arange(rows) % cols
    return scipy.sparse.coo_array((rng.integers(-9, 10, 8 * rows), (i, j)), shape=(rows, cols))


@pytest.mark.parametrize("p", [2, 998244353, 2**127 - 1])
@pytest.mark.parametrize("form", ["toarray", "tocoo", "tocsc", "todok"])
def test_modulo_a_prime(p, form):
    for cols in [150, 155]:
        entries = sparse(150, cols, cols)
        a, dense = Matrix(getattr(entries, form)(), mod=p), entries.toarray()
        theirs = flint.fmpz_mod_mat(dense.tolist(), flint.fmpz_mod_ctx(p))
        b, kernel = a @ range(cols), a.kernel()
        assert b.tolist() == [int(x) % p for x in dense @ np.arange(cols)]
        assert (a @ a.solve(b)).tolist() == b.tolist()
        assert a.rank() == theirs.rank() == cols - kernel.shape[0] == cols - kernel.rank()
        assert not np.asarray(a @ kernel.transpose()).any()
        assert a.kernel(2).shape == (min(2, kernel.shape[0]), cols)
        assert a == Matrix(dense, p) and a.transpose() == Matrix(dense.T, p)
        if cols == 150:
            assert a.determinant() == int(theirs.det())


def test_over_the_integers():
    entries = sparse(120, 120, 1)
    a, theirs = Matrix(entries), flint.fmpz_mat(entries.toarray().tolist())
    assert (a.determinant(), a.rank(), a.mod) == (int(theirs.det()), theirs.rank(), None)
    assert (entries.toarray().astype(object) @ a.solve(range(120))).tolist() == list(range(120))
    small = Matrix([[2**70, 1], [1, 0]])
    assert small.inverse().tolist() == [[0, 1], [1, Fraction(-(2**70))]]
    assert small.characteristic_polynomial().tolist() == [-1, -(2**70), 1]
    assert Matrix([[2, 0, 3]]).kernel(1).entries().tolist() == [[0, 1, 0]]


@pytest.mark.parametrize("mod", [26, 2**100, GF(3, 4), GF(2, 70)])
def test_algebra(mod):
    a, one = (
        Matrix([[1, 7], [0, 1]], mod) @ Matrix([[1, 0], [5, 1]], mod),
        Matrix(np.eye(2, dtype=int), mod),
    )
    f = a.characteristic_polynomial()
    assert a**2 + f[1] * a + one * f[0] == a - a == -(a - a)
    assert a @ np.eye(2, dtype=int) == a
    assert a**-1 @ a == a.inverse() @ a == one != a and a.determinant() == 1


def test_refusals():
    singular = Matrix([[1, 2], [2, 4]], 7)
    for call, error in [
        (singular.inverse, ZeroDivisionError),
        (lambda: singular.solve([1, 0]), ValueError),
        (lambda: singular @ Matrix([[1], [1]], 11), ValueError),
        (lambda: Matrix([1, 2], 7), ValueError),
        (lambda: Matrix([[1]], 6).rank(), ValueError),
        (lambda: Matrix(scipy.sparse.eye(2), 7), TypeError),
        (lambda: Matrix(scipy.sparse.coo_array((2**31, 2**31), dtype=int)).entries(), MemoryError),
    ]:
        with pytest.raises(error):
            call()
