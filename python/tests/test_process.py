"""Threads, signals, forks and a lack of memory, each in an interpreter of its own."""

import subprocess
import sys
import textwrap

import pytest

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="these need Linux's processes")


def run(program):
    source = "import numpy as np\nfrom polyntt import *\nP = 998244353\n" + textwrap.dedent(program)
    outcome = subprocess.run(
        [sys.executable, "-c", source], capture_output=True, text=True, timeout=200
    )
    assert (outcome.returncode, outcome.stdout) == (0, "done\n"), outcome.stderr


def test_long_calls_let_other_threads_run():
    # With so long an interval, the second thread runs only if the first lets go by itself.
    run("""
        import sys, threading
        sys.setswitchinterval(1000)
        a = np.arange(2**21, dtype="u4")
        f, big = Poly(a[: 2**19], P), 1 << 2**24
        for call in [lambda: convolve(a, a, P), lambda: ntt(a, P), lambda: f * f, lambda: int_product(big - 1, big - 1)]:
            seen, gate = [], threading.Event()
            other = threading.Thread(target=lambda: (gate.wait(), seen.append(1)))
            other.start()
            gate.set()
            assert not seen
            assert any((call(), seen)[1] for _ in range(100))
        print("done")
    """)


def test_sparse_solving_answers_ctrl_c_and_stops():
    run("""
        import os, signal, threading, time, scipy.sparse
        signal.signal(signal.SIGINT, signal.default_int_handler)
        set_threads(1)
        n, rng = 200_000, np.random.default_rng(1)
        places = (np.arange(20 * n) % n, rng.integers(0, n, 20 * n))
        a = Matrix(scipy.sparse.coo_array((rng.integers(1, P, 20 * n), places)), P)
        threads = len(os.listdir("/proc/self/task"))
        threading.Timer(0.3, os.kill, [os.getpid(), signal.SIGINT]).start()
        try:
            a.solve(range(n))
        except KeyboardInterrupt:
            while len(os.listdir("/proc/self/task")) > threads:
                time.sleep(0.05)
            print("done")
    """)


def test_a_forked_child_computes_after_a_threaded_call():
    run("""
        import multiprocessing
        def square(f):
            return f * f
        f = Poly(np.arange(2**18), P)
        expected = square(f)
        with multiprocessing.get_context("fork").Pool(2) as pool:
            assert pool.map(square, [f, f]) == [expected] * 2
        print("done")
    """)


def test_a_lack_of_memory_is_an_exception():
    run("""
        import resource
        a, fields = np.ones(2**26, dtype="u1"), [P, 2**521 - 1, GF(3, 50)]
        used = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
        resource.setrlimit(resource.RLIMIT_AS, (used + 2**28, -1))
        calls = [lambda: convolve(a, a), lambda: ntt([1], 2**64 - 2**32 + 1, len=2**31)]
        for mod in fields:
            f = Poly("1 + x", mod)
            calls += [lambda f=f: f.inv_series(2**27), lambda f=f: f << 2**27, lambda f=f: f**2**27]
            calls += [lambda mod=mod: convolve(a, a, mod), lambda mod=mod: Poly("x^1000000000", mod)]
        wide = Matrix(np.ones((1, 5000), int), fields[2])
        calls += [wide.kernel, lambda: wide.transpose() @ wide, lambda: Poly("x^3000000", fields[2])]
        for k, call in enumerate(calls):
            try:
                call()
            except MemoryError:
                continue
            raise AssertionError(k)
        print("done")
    """)
