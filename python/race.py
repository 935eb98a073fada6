"""Races the package against python-flint, galois and its own C library, and prints the tables.

Usage: python race.py LIBPOLYNTT_SO, with a release build of the package installed.
"""

import ctypes
import statistics
import sys
import time
from collections.abc import Callable, Iterator
from typing import Any

import flint
import galois
import numpy as np
import polyntt
from polyntt import GF, ByteCode, GeneratorCode, Plan, Poly, convolve, ntt

Work = Callable[[], object]
Race = Iterator[tuple[str, Work, Work]]

P, Q = 998244353, 2**60 - 93
RANDOM = np.random.default_rng(1)


def seconds(work: Work, repeats: int = 1) -> float:
    start = time.perf_counter()
    for _ in range(repeats):
        work()
    return (time.perf_counter() - start) / repeats


def rounds(*works: Work) -> list[list[float]]:
    """The works take turns of a few milliseconds, for a second and at least three times."""
    repeats = [1 + int(3e-3 / min(seconds(work), seconds(work))) for work in works]
    times: list[list[float]] = []
    end = time.perf_counter() + 1
    while len(times) < 3 or time.perf_counter() < end:
        times.append([seconds(work, count) for work, count in zip(works, repeats, strict=True)])
    return times


def residues(n: int, size: int) -> Any:
    return RANDOM.integers(0, n, size, dtype=np.uint64)


def beside_flint(size: int) -> Race:
    """Each side goes from its fastest container to that again: arrays for us, and lists for it."""
    for name, p in [("998244353", P), ("2^60-93", Q)]:
        yield from beside_flint_modulo(name, p, size)


def beside_flint_modulo(name: str, p: int, size: int) -> Race:
    a, b = residues(p, size), residues(p, size)
    u, v = a.tolist(), b.tolist()

    def ours(operation: Callable[[Any, Any], Any]) -> Work:
        return lambda: operation(Poly(a, p), Poly(b, p)).coefficients()

    def theirs(operation: Callable[[Any, Any], Any]) -> Work:
        return lambda: operation(flint.nmod_poly(u, p), flint.nmod_poly(v, p)).coeffs()

    yield f"product mod {name}", ours(lambda f, g: f * g), theirs(lambda f, g: f * g)
    yield f"gcd mod {name}", ours(lambda f, g: f.gcd(g)), theirs(lambda f, g: f.gcd(g))
    points = (np.arange(size, dtype=np.uint64) * 12345 + 6).tolist()
    yield (
        f"interpolation mod {name}",
        lambda: Poly.interpolate(points, b, p).coefficients(),
        lambda: flint_interpolation(points, v, p),
    )


def flint_interpolation(points: list[int], values: list[int], p: int) -> Any:
    """python-flint has no such call, so this is the usual tree on its polynomials."""
    tree = [[flint.nmod_poly([-x, 1], p) for x in points]]
    while len(tree[-1]) > 1:
        tree.append([f * g for f, g in zip(tree[-1][::2], tree[-1][1::2], strict=True)])
    parts = [tree[-1][0].derivative()]
    for level in tree[-2::-1]:
        parts = [parts[k // 2] % f for k, f in enumerate(level)]
    parts = [flint.nmod_poly([y / w[0]], p) for y, w in zip(values, parts, strict=True)]
    for level in tree[:-1]:
        parts = [parts[k] * level[k + 1] + parts[k + 1] * level[k] for k in range(0, len(level), 2)]
    return parts[0].coeffs()


def beside_galois(size: int) -> Race:
    field = galois.GF(P)
    a = residues(P, size).astype(np.uint32)
    theirs = field(a)
    yield "transform", lambda: ntt(a, P), lambda: np.fft.fft(theirs)

    code, rival = ByteCode(255, 223, first_root=1), galois.ReedSolomon(255, 223)
    words = np.frombuffer(code.encode(RANDOM.bytes(size // 256 * 223)), np.uint8).copy()
    words.reshape(-1, 255)[:, 3::16] ^= 1
    blocks = rival.field(words.reshape(-1, 255))
    yield (
        "decoding (255, 223) with 16 errors",
        lambda: np.frombuffer(code.decode(words)[0], np.uint8),
        lambda: rival.decode(blocks).ravel(),
    )
    if size == 2**10:
        long = galois.ReedSolomon(1023, 823)
        same = GF(2, 10, polynomial=int(long.field.irreducible_poly))
        ours = GeneratorCode(1023, 823, same, int(long.alpha), first_root=1)
        word = ours.encode(residues(1024, 823))
        word[:1000:10] ^= 1
        sent = long.field(word[::-1].astype(int))
        yield (
            "decoding (1023, 823) with 100 errors",
            lambda: ours.decode(word)[0][::-1],
            lambda: long.decode(sent),
        )


def table(rival: str, race: Callable[[int], Race], sizes: list[int]) -> None:
    ratios: dict[str, dict[int, float]] = {}
    for size in sizes:
        for case, ours, theirs in race(size):
            results: list[Any] = [ours(), theirs()]
            assert [int(x) for x in results[0]] == [int(x) for x in results[1]], case
            ratio = statistics.median(t[1] / t[0] for t in rounds(ours, theirs))
            ratios.setdefault(case, {})[size] = ratio
    print(f"\n### python-{rival.removeprefix('python-')}\n")
    print(
        f"| {rival} / polyntt, by terms | {' | '.join(map(str, sizes))} |\n{'|---' * len(sizes)}|---|"
    )
    for case, row in ratios.items():
        print(f"| {case} | {' | '.join(f'{row[n]:.2f}' if n in row else '' for n in sizes)} |")


def overheads(library: ctypes.CDLL) -> None:
    """The C calls write to a warm buffer, and the time that ctypes takes is left out of theirs."""
    word, ring = ctypes.c_uint64, ctypes.c_void_p()
    assert library.polyntt_ring_new(word(P), ctypes.byref(ring)) == 0

    def span(array: Any) -> list[Any]:
        return [ctypes.c_void_p(array.ctypes.data), ctypes.c_size_t(len(array))]

    def calls(size: int) -> Iterator[tuple[str, Work, Any, list[Any]]]:
        a, b, out = residues(P, size), residues(P, size), residues(P, 2 * size - 1)
        f, g, plan, handle = Poly(a, P), Poly(b, P), Plan(size, P), ctypes.c_void_p()
        product = [ring, *span(out), *span(a), *span(b)]
        yield "convolve", lambda: convolve(a, b, P), library.polyntt_mul, product
        yield "Poly's product", lambda: f * g, library.polyntt_mul, product
        assert (
            library.polyntt_ntt_new(ring, ctypes.c_size_t(size), 0, word(0), ctypes.byref(handle))
            == 0
        )
        forward = library.polyntt_ntt_forward, [handle, *span(a)]
        yield "Plan, in place", lambda: plan.forward(a, in_place=True), *forward
        yield "ntt, which copies", lambda: ntt(a, P), *forward

    def timed(ours: Work, call: Any, arguments: list[Any]) -> list[list[float]]:
        assert call(*arguments) == 0
        return rounds(ours, lambda: call(*arguments), lambda: library.polyntt_version(*arguments))

    sizes = [4, 2**14, 2**17, 2**20]
    rows: dict[str, list[str]] = {}
    for size in sizes:
        for case, ours, call, arguments in calls(size):
            times = timed(ours, call, arguments)
            whole = statistics.median(t[0] for t in times)
            ratio = statistics.median(t[0] / (t[1] - t[2]) for t in times)
            rows.setdefault(case, []).append(
                f"{whole * 1e9:.0f} ns" if size == 4 else f"{ratio:.2f}"
            )
    print("\n### Python's time for 4 terms, and over that of C for more\n")
    print(f"| call | {' | '.join(map(str, sizes))} |\n{'|---' * len(sizes)}|---|")
    for case, cells in rows.items():
        print(f"| {case} | {' | '.join(cells)} |")


if __name__ == "__main__":
    polyntt.set_threads(1)
    c_library = ctypes.CDLL(sys.argv[1])
    c_library.polyntt_set_threads(ctypes.c_size_t(1))
    overheads(c_library)
    table("python-flint", beside_flint, [2**6, 2**10, 2**16])
    table("galois", beside_galois, [2**8, 2**10, 2**16])
