"""Codes, shards, shares and Python's own integers."""

import array
import math
import random

import flint
import galois
import numpy as np
import polyntt
import pytest
from polyntt import GF, ByteCode, EvaluationCode, GeneratorCode, Poly, ShardCode

DATA = random.Random(1).randbytes(1000)


def test_byte_codes_are_those_of_galois():
    theirs = galois.ReedSolomon(255, 223, field=galois.GF(256, compile="python-calculate"))
    code = ByteCode(255, 223, first_root=1)
    blocks = [theirs.encode(list(DATA[k : k + 223])).tolist() for k in range(0, 1000, 223)]
    words = code.encode(np.frombuffer(DATA, "u1"))
    assert list(words) == sum(blocks, [])

    received, errors, erasures = bytearray(words), [3, 254, 255, 1100], list(range(510, 542))
    for k in errors + erasures:
        received[k] ^= 1
    assert code.decode(memoryview(received), erasures) == (DATA, sorted(errors + erasures))
    mask = np.isin(np.arange(len(words)), erasures)
    assert code.decode(received, mask)[0] == code.decode(received, set(erasures))[0] == DATA
    assert code.decode(words, [])[0] == DATA
    with pytest.raises(ValueError, match="too many errors"):
        code.decode(received)
    with pytest.raises(ValueError, match="no longer than its parity"):
        code.decode(words[:260])
    with pytest.raises(TypeError, match="uint8"):
        code.encode(np.arange(223))

    generic = GeneratorCode(255, 223, GF(256), 2, first_root=1)
    assert generic.encode(DATA[:223][::-1]).tolist() == blocks[0][::-1]


@pytest.mark.parametrize("mod", [257, 2**89 - 1, GF(2, 16)])
def test_evaluation_codes(mod):
    code = EvaluationCode(range(100), 60, mod)
    word = code.encode(range(60))
    assert word.tolist() == Poly(range(60), mod)(range(100)).tolist()
    word[5:35] = word[50:80]
    message, corrected = code.decode(word, erasures=range(5, 25))
    assert message.tolist() == list(range(60)) and set(corrected) <= set(range(5, 35))


@pytest.mark.parametrize("data, parity, size", [(4, 3, 250), (300, 300, 3), (2, 1, 0)])
def test_shards(data, parity, size):
    code, shards = ShardCode(data, parity), [DATA[size * k :][:size] for k in range(data)]
    whole = shards + code.encode(map(bytearray, shards))
    assert code.recover([None] * parity + whole[parity:], data_len=size) == whole
    assert code.recover(whole[:data] + [None] * parity) == whole
    with pytest.raises(ValueError, match="too few"):
        code.recover([None] * (parity + 1) + whole[parity + 1 :], data_len=size)


def test_any_buffer_is_bytes():
    for secret in [array.array("I", [1, 2]), np.arange(12).reshape(3, 4)[:, ::2], b""]:
        shares = polyntt.split_bytes(secret, 3, 5)
        assert polyntt.recover_bytes(shares[2:]) == (memoryview(secret).tobytes(), [])
    with pytest.raises(ValueError, match="too few"):
        polyntt.recover_bytes(shares[3:])
    for no_bytes in ["text", np.array([2**200])]:
        with pytest.raises(TypeError):
            polyntt.split_bytes(no_bytes, 3, 5)


def test_integers():
    rng = random.Random(2)
    sizes = [0, 1, 63, 64, 65, 3000, 100_000]
    numbers = [
        sign * (rng.getrandbits(bits) | 1 << bits >> 1) for bits in sizes for sign in (1, -1)
    ]
    for a in numbers:
        assert polyntt.int_format(a) == str(flint.fmpz(a))
        assert polyntt.int_parse(polyntt.int_format(a)) == a
        for b in numbers:
            assert polyntt.int_product(a, b) == a * b and polyntt.int_gcd(a, b) == math.gcd(a, b)
            assert b == 0 or polyntt.int_divmod(a, b) == divmod(a, b)
    with pytest.raises(ZeroDivisionError):
        polyntt.int_divmod(1, 0)
