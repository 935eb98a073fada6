"""Writes the folder `forms` with the programs that it is named after. Needs PARI's `gp` too.

Each file `list-*` holds 3 15 0 5 modulo 17, and each `matrix-*` the matrix A modulo 17.
"""

import bz2
import gzip
import io
import subprocess
import tarfile
from pathlib import Path
from typing import Any

import flint
import galois
import numpy as np
import pandas as pd
import scipy.io
import scipy.sparse
import sympy

FOLDER = Path(__file__).parent / "forms"
LIST = [3, -2, 0, 5]
A = [[2, -1, 0], [7, 0, 3], [1, 12, 4]]


def write(name: str, content: object) -> None:
    data = content if isinstance(content, bytes) else f"{content}\n".encode()
    (FOLDER / name).write_bytes(data)


def saved(save: Any, *arguments: Any, **options: Any) -> bytes:
    buffer = io.BytesIO()
    save(buffer, *arguments, **options)
    return buffer.getvalue()


def pari(script: str) -> str:
    run = subprocess.run(["gp", "-q"], input=script, capture_output=True, text=True, check=True)
    return run.stdout


def arrays(kind: str, a: Any) -> None:
    """The forms that lists and matrices share."""
    residues, field = a % 17, galois.GF(17)
    for dtype in ["i1", ">i2", "<i8", ">u4", "<u8", "<f2", ">f8"]:
        typed = (residues if "u" in dtype else a).astype(dtype, order="F" if ">" in dtype else "C")
        write(f"{kind}-{dtype.replace('<', '').replace('>', 'big-')}.npy", saved(np.save, typed))
    write(f"{kind}-npy.gz", gzip.compress(saved(np.save, a), mtime=0))
    write(f"{kind}-savetxt", saved(np.savetxt, a))
    write(f"{kind}-savetxt-csv", saved(np.savetxt, a, "%d", ",", header="by NumPy"))
    write(f"{kind}-savetxt.bz2", bz2.compress(saved(np.savetxt, a)))
    write(f"{kind}-numpy-str", a.astype(float))
    write(f"{kind}-numpy-repr", repr(residues.astype("u2")))
    write(f"{kind}-numpy-scalars", [list(row) for row in a] if a.ndim > 1 else list(a))
    write(f"{kind}-galois", repr(field(residues)))
    write(f"{kind}-sympy-matrix", sympy.Matrix(a.tolist()))
    write(f"{kind}-sympy-pretty", sympy.pretty(sympy.Matrix(a.tolist()), use_unicode=True))
    frame = pd.DataFrame(a)
    named = frame.rename(columns=lambda k: "abc"[k])
    write(f"{kind}-pandas-csv", frame.to_csv())
    write(f"{kind}-pandas-named-csv", named.to_csv(index=False))
    write(f"{kind}-pandas-tsv", named.to_csv(sep="\t"))
    write(f"{kind}-pandas-str", frame)
    write(f"{kind}-pandas-named-str", named)
    table = a.reshape(len(a), -1)
    write(f"{kind}-scipy-array.mtx", saved(scipy.io.mmwrite, table.astype(float)))
    write(f"{kind}-scipy-complex.mtx", saved(scipy.io.mmwrite, table.astype(complex)))
    sparse = saved(scipy.io.mmwrite, scipy.sparse.coo_matrix((table % 17).astype("u8")))
    write(f"{kind}-scipy-unsigned.mtx.gz", gzip.compress(sparse, mtime=0))
    archive = io.BytesIO()
    with tarfile.open(fileobj=archive, mode="w") as tar:
        member = tarfile.TarInfo("a/a.mtx")
        member.size = len(sparse)
        tar.addfile(member, io.BytesIO(sparse))
    write(f"{kind}-collection.tar.gz", gzip.compress(archive.getvalue(), mtime=0))


def lists() -> None:
    x, a = sympy.Symbol("x"), np.array(LIST)
    f = sum(c * x**k for k, c in enumerate(LIST))
    write("list-indexed-savetxt", saved(np.savetxt, np.column_stack([range(4), a])))
    write("list-pandas-series", pd.Series(a, name="c"))
    write("list-numpy-poly1d", repr(np.poly1d(a[::-1])))
    write("list-numpy-polynomial", np.polynomial.Polynomial(a))
    write("list-numpy-polynomial-repr", repr(np.polynomial.Polynomial(a)))
    write("list-sympy-series", f + sympy.O(x**4))
    write("list-sympy-modular", sympy.Poly(f, x, modulus=17))
    write("list-sympy-rational", sympy.Poly(f, x, domain="QQ"))
    write("list-sympy-ring", sympy.ring("x", sympy.GF(17))[0](f))
    write("list-galois-poly", repr(galois.Poly(a[::-1] % 17, field=galois.GF(17))))
    big = flint.fmpz_mod_poly_ctx(17)([*LIST])
    polys: dict[str, Any] = {"fmpz": flint.fmpz_poly(LIST), "nmod": flint.nmod_poly(LIST, 17)}
    for name, poly in polys.items():
        write(f"list-flint-{name}-str", poly)
        write(f"list-flint-{name}-repr", poly.repr())
    write("list-flint-fmpz-mod-repr", big.repr())
    write("list-pari-vector", pari(f"Mod({LIST}, 17)"))
    write("list-pari-column", pari(f"{LIST}~"))
    write("list-pari-small", pari(f"Vecsmall({LIST})"))
    write("list-pari-series", pari(f"Ser({LIST})"))
    write("list-pari-modular-series", pari(f"Ser(Mod({LIST}, 17))"))
    write("list-pari-reals", pari(f"{LIST} * 1.0"))


def matrices() -> None:
    rows = "[" + ";".join(",".join(map(str, row)) for row in A) + "]"
    write("matrix-pari", pari(rows))
    write("matrix-pari-print", pari(f"print({rows})"))
    write("matrix-pari-modular", pari(f"Mod({rows}, 17)"))
    kinds: dict[str, Any] = {"fmpz": flint.fmpz_mat(A), "nmod": flint.nmod_mat(A, 17)}
    for name, matrix in kinds.items():
        write(f"matrix-flint-{name}-str", matrix)
        write(f"matrix-flint-{name}-repr", matrix.repr())
    write("matrix-sympy-repr", repr(sympy.Matrix(A)))
    write("matrix-numpy-matrix", repr(scipy.sparse.csr_matrix(A).todense()))


if __name__ == "__main__":
    arrays("list", np.array(LIST))
    arrays("matrix", np.array(A))
    lists()
    matrices()
