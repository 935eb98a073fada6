"""polyntt's product on NumPy arrays, through ctypes, with no copy.

LD_LIBRARY_PATH=PREFIX/lib python3 with_numpy.py
"""

import ctypes
import sys
import weakref
from typing import Any

import numpy as np
import numpy.typing as npt

Words = npt.NDArray[np.uint64]

lib = ctypes.CDLL("libpolyntt.dylib" if sys.platform == "darwin" else "libpolyntt.so.1")
ARRAY: list[Any] = [np.ctypeslib.ndpointer(np.uint64, ndim=1, flags="C"), ctypes.c_size_t]
lib.polyntt_ring_new.argtypes = [ctypes.c_uint64, ctypes.POINTER(ctypes.c_void_p)]
lib.polyntt_ring_free.argtypes = [ctypes.c_void_p]
lib.polyntt_mul.argtypes = [ctypes.c_void_p, *ARRAY, *ARRAY, *ARRAY]
lib.polyntt_last_error.restype = ctypes.c_char_p


def check(status: int) -> None:
    if status != 0:
        raise ValueError(lib.polyntt_last_error().decode())


class Ring:
    """The integers modulo 2 <= n <= 2**64."""

    def __init__(self, n: int) -> None:
        if not 2 <= n <= 2**64:
            raise ValueError(f"the modulus {n} is not from 2 to 2**64")
        self._handle = ctypes.c_void_p()
        check(lib.polyntt_ring_new(n % 2**64, ctypes.byref(self._handle)))
        weakref.finalize(self, lib.polyntt_ring_free, self._handle)

    def mul(self, a: Words, b: Words) -> Words:
        """The product of two polynomials, lowest degree first."""
        out = np.empty(max(a.size + b.size - 1, 0), np.uint64)
        check(lib.polyntt_mul(self._handle, out, out.size, a, a.size, b, b.size))
        return out


def main() -> None:
    p = 65537
    a, b = np.random.default_rng(1).integers(p, size=(2, 3000), dtype=np.uint64)
    if not np.array_equal(Ring(p).mul(a, b), np.convolve(a, b) % np.uint64(p)):
        sys.exit("the product differs from NumPy's")
    print("the product agrees with NumPy's")


if __name__ == "__main__":
    main()
