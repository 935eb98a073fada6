"""The stubs, the examples and the stored pickles."""

import doctest
import inspect
import pickle
import re
import subprocess
import sys
from pathlib import Path

import numpy as np
import polyntt
import pytest
import scipy.sparse
from polyntt import GF, Matrix, Poly

HERE = Path(__file__).parent
PUBLIC = [getattr(polyntt, name) for name in polyntt.__all__ if name != "__version__"]
STORED = [
    GF(3, 5),
    Poly([1, 2, 3], 17),
    Poly([1, -1], 2**127 - 1),
    Poly([7, 200], GF(256)),
    Poly([3**40], GF(3, 50)),
    Matrix([[1, 2, 3]], 17),
    Matrix([[1, -(2**70)]]),
    Matrix(scipy.sparse.eye(3, dtype=int), 5),
]


def run_examples(text, name):
    names = {**vars(polyntt), "np": np, "scipy": scipy}
    test = doctest.DocTestParser().get_doctest(text, names, name, None, 0)
    outcome = doctest.DocTestRunner().run(test)
    assert outcome.failed == 0
    return outcome.attempted


@pytest.mark.parametrize("item", [polyntt, *PUBLIC], ids=lambda item: item.__name__)
def test_docstrings_have_examples_that_run(item):
    assert run_examples(item.__doc__, item.__name__) > 0
    for name, member in vars(item).items() if inspect.isclass(item) else []:
        if not name.startswith("_"):
            run_examples(getattr(item, name).__doc__, name)
            assert member.__doc__


@pytest.mark.parametrize("page", ["README.md", "docs/python.md"])
def test_the_manual_runs(page):
    blocks = re.findall(r"```python\n(.*?)```", (HERE.parents[1] / page).read_text(), re.DOTALL)
    assert run_examples("\n".join(blocks), page) > 0


def test_stubs_match_the_module(tmp_path):
    allowed = HERE / "stubtest-allowlist.txt"
    command = [sys.executable, "-m", "mypy.stubtest", "polyntt", "--allowlist", allowed]
    check = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert check.returncode == 0, check.stdout


@pytest.mark.parametrize("protocol", [0, pickle.HIGHEST_PROTOCOL])
def test_pickles_come_back(protocol):
    assert pickle.loads(pickle.dumps(STORED, protocol)) == STORED


def test_pickles_of_version_1_open_and_later_ones_are_refused():
    assert pickle.loads((HERE / "data" / "version-1.pickle").read_bytes()) == STORED
    for value in STORED:
        restore, (_, state) = value.__reduce__()
        with pytest.raises(ValueError, match="version 2"):
            restore(2, state)
