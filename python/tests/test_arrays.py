"""Products and transforms, on every kind of container."""

import random
import tracemalloc

import flint
import galois
import numpy as np
import pytest
import sympy
from polyntt import GF, Plan, convolve, intt, ntt

P = 998244353
BN254 = 21888242871839275222246405745257275088548364400416034343698204186575808495617
MODULI = [2, 12, P, 2**32, 2**61 - 1, 2**63, 2**64 - 59, 2**64, 2**64 + 1, 3**2000]
DTYPES = [
    "i1",
    "u1",
    "<i2",
    ">u2",
    "<i4",
    ">i4",
    "<u4",
    ">u4",
    "<i8",
    ">i8",
    "<u8",
    ">u8",
    "q",
    "Q",
]


def exact(a, b):
    product = flint.fmpz_poly([int(x) for x in a]) * flint.fmpz_poly([int(x) for x in b])
    return [int(product[k]) for k in range(len(a) + len(b) - 1)]


def extremes(dtype, count):
    info, rng = np.iinfo(dtype), random.Random(count)
    picks = [
        rng.choice([info.min, info.max, rng.randint(info.min, info.max)]) for _ in range(count)
    ]
    return np.array(picks, dtype=dtype)


@pytest.mark.parametrize("dtype", DTYPES)
def test_every_type_and_stride_is_reduced(dtype):
    a, b = extremes(dtype, 61), extremes(dtype, 90)[::-3]
    unaligned = np.frombuffer(b"\0" + a.tobytes(), dtype=dtype, offset=1)
    expected = exact(a, b)
    assert convolve(a, b).tolist() == expected
    for n in MODULI:
        for first in [a, unaligned, memoryview(a), a.tolist(), a.astype(object)]:
            assert convolve(first, b, mod=n).tolist() == [x % n for x in expected]


@pytest.mark.parametrize("bits", [1, 26, 27, 31, 32, 63, 64, 65, 3000])
def test_integers_of_any_size_never_wrap(bits):
    rng = random.Random(bits)
    mixed = [rng.randrange(-(2**bits), 2**bits) for _ in range(1500)]
    for a in [mixed, [2**bits - 1] * 1024, [-(2**bits)] * 512]:
        expected, result = exact(a, a), convolve(a, tuple(a))
        assert result.tolist() == expected
        assert result.dtype == ("i8" if all(-(2**63) <= x < 2**63 for x in expected) else object)
        assert convolve(iter(a), a, P).tolist() == [x % P for x in expected]


def test_lengths_and_types_of_results():
    narrow = np.array([1, 0], dtype="u4")
    assert convolve(narrow, narrow, 7).dtype == "u4"
    assert convolve(narrow, narrow, 2**33).dtype == convolve(narrow, [1], 7).dtype == "u8"
    for n in [None, 7, BN254, GF(9)]:
        assert convolve(narrow, [True, np.int8(0)], n).tolist() == [1, 0, 0]
        assert convolve([], range(1, 4), n).tolist() == []


@pytest.mark.parametrize("dtype", ["u4", "u8"])
def test_contiguous_words_are_not_copied_by_numpy(dtype):
    a, plan = np.arange(2**16, dtype=dtype), Plan(2**16, P)
    tracemalloc.start()
    plan.forward(a, in_place=True)
    in_place = tracemalloc.get_traced_memory()[1]
    product = convolve(a, a, P)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert in_place < 5000 and peak < product.nbytes + 5000


def test_transforms_agree_with_sympy_and_galois():
    a = [random.Random(k).randrange(-(2**70), 2**70) for k in range(64)]
    assert ntt(a, mod=P).tolist() == sympy.ntt(a, P)
    assert intt(a, mod=P).tolist() == sympy.intt(a, P)
    assert ntt(a[:3], mod=769, len=4).tolist() == sympy.ntt(a[:3], 769)
    values = galois.ntt([x % 769 for x in a[:12]], modulus=769)
    assert ntt(a[:12], mod=769).tolist() == values.tolist()
    assert intt(values, mod=769).tolist() == [x % 769 for x in a[:12]]


@pytest.mark.parametrize("p", [P, 2**64 - 2**32 + 1, BN254])
def test_options_and_axes_against_the_definition(p):
    a = np.random.default_rng(1).integers(-(2**62), 2**62, (2, 4, 8))
    for axis in [0, 1, -1]:
        options = dict(negacyclic=True, bit_reversed=True, coset=-3, root="least")
        plan = Plan(8, p, **options)
        points = [-3 * pow(plan.root, 2 * j + 1, p) for j in [0, 4, 2, 6, 1, 5, 3, 7]]
        powers = np.array([[x**k for x in points] for k in range(a.shape[axis])], dtype=object)
        expected = np.moveaxis(np.moveaxis(a.astype(object), axis, -1) @ powers % p, -1, axis)
        for values in [plan.forward(a, axis=axis), ntt(a.tolist(), p, axis=axis, len=8, **options)]:
            assert values.tolist() == expected.tolist()
        back = intt(expected, p, axis=axis, **options).take(range(a.shape[axis]), axis)
        assert back.tolist() == (a.astype(object) % p).tolist()
    assert (len(plan), plan.mod, pow(plan.root, 8, p)) == (8, p, p - 1)
    assert plan.product(a, a).tolist() == (a.astype(object) ** 2 % p).tolist()


@pytest.mark.parametrize("dtype", ["u4", "u8", "i8", ">u4", object])
@pytest.mark.parametrize("layout", [np.copy, np.asfortranarray, lambda a: a[::-1, :, ::2]])
def test_in_place(dtype, layout):
    for axis in range(3):
        a = layout(np.random.default_rng(2).integers(0, 2**32, (4, 8, 32)).astype(dtype))
        plan, original = Plan(a.shape[axis], P), a.copy()
        assert plan.forward(a, axis=axis, in_place=True) is a
        assert a.tolist() == ntt(original, P, axis=axis).tolist()
        assert plan.inverse(a, axis=axis, in_place=True).tolist() == (original % P).tolist()


@pytest.mark.parametrize(
    "call, error, message",
    [
        (lambda: convolve([1.0], [1]), TypeError, "float"),
        (lambda: convolve(np.ones(2), [1], 7), TypeError, "float64"),
        (lambda: convolve([1], [1], 7.0), TypeError, "float"),
        (lambda: convolve("12", [1]), TypeError, "str"),
        (lambda: convolve({1, 2}, [1]), TypeError, "set"),
        (lambda: convolve(np.ma.array([1, 2], mask=[0, 1]), [1]), ValueError, "masked"),
        (lambda: convolve(range(2**63), [1]), ValueError, "too large"),
        (lambda: convolve([[1]], [1]), ValueError, "one axis"),
        (lambda: convolve([1], [1], 1), ValueError, "at least 2"),
        (lambda: convolve([1], [1], -7), ValueError, "at least 2"),
        (lambda: convolve(np.broadcast_to(1, 2**50), [1], 7), MemoryError, None),
        (lambda: ntt([[1, 2], [3]], 17), TypeError, "list"),
        (lambda: ntt([1, 2, 3], 17), ValueError, "no transform of length 3"),
        (lambda: ntt([1, 2], 15), ValueError, "not prime"),
        (lambda: ntt([1, 2], 17, axis=1), ValueError, "no axis 1"),
        (lambda: ntt([1, 2], 17, len=-2), ValueError, "out of range"),
        (lambda: ntt([1, 2], 17, root=3), ValueError, "not a root"),
        (lambda: intt([1, 2], 17, len=4), ValueError, "must have length 4"),
        (lambda: Plan(2, P).forward([1, 2], in_place=True), TypeError, "NumPy array"),
        (lambda: Plan(2, P).forward(np.ones(2, "i2"), in_place=True), TypeError, "cannot hold"),
        (
            lambda: Plan(2, P).forward(np.frombuffer(bytes(8), "u4"), in_place=True),
            ValueError,
            "read-only",
        ),
    ],
)
def test_refusals(call, error, message):
    with pytest.raises(error, match=message):
        call()
