"""Prints llvm-mca's cycles a butterfly for the radix-4 loops of every back end.

The figures are modelled, not measured.
Needs Debian's llvm-19. It fails if a loop holds a call or a bounds check.
"""

import re
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
X86 = ("znver4", "icelake-server")
ARM = ("neoverse-v1",)


@dataclass(frozen=True)
class Loop:
    """A row of the table: `family` is how the kernel's symbol spells its arithmetic."""

    name: str
    family: str
    word_bytes: int
    cpus: tuple[str, ...]


LOOPS = [
    Loop("AVX2, 30-bit", "Shoup<U32x8, 2>", 4, X86),
    Loop("AVX-512, 30-bit", "Shoup<U32x16, 2>", 4, X86),
    Loop("AVX2, 31-bit", "Shoup<U32x8, 1>", 4, X86),
    Loop("AVX-512, 31-bit", "Shoup<U32x16, 1>", 4, X86),
    Loop("AVX2, 50-bit floats", "FloatButterflies<U64x4>", 8, X86),
    Loop("AVX-512, 50-bit floats", "FloatButterflies<U64x8>", 8, X86),
    Loop("AVX-512, 50-bit IFMA", "Shoup<U52x8, 2>", 8, X86),
    Loop("AVX-512, 49-bit IFMA", "Shoup<U52x8, 4>", 8, X86),
    Loop("AVX2, 61-bit", "Shoup<Twice, 4>", 8, X86),
    Loop("AVX-512, 61-bit", "Shoup<U64x8, 4>", 8, X86),
    Loop("AVX2, 62-bit", "Shoup<Twice, 2>", 8, X86),
    Loop("AVX-512, 62-bit", "Shoup<U64x8, 2>", 8, X86),
    Loop("AVX2, Goldilocks", "Montgomery<Twice, true>", 8, X86),
    Loop("AVX-512, Goldilocks", "Montgomery<U64x8, true>", 8, X86),
    Loop("AVX2, 64-bit", "Montgomery<Twice, false>", 8, X86),
    Loop("AVX-512, 64-bit", "Montgomery<U64x8, false>", 8, X86),
    Loop("scalar, 30-bit", "Shoup<Lane<u32>, 2>", 4, ARM),
    Loop("NEON, 30-bit", "Shoup<U32x4, 2>", 4, ARM),
    Loop("scalar, 31-bit", "Shoup<Lane<u32>, 1>", 4, ARM),
    Loop("NEON, 31-bit", "Shoup<U32x4, 1>", 4, ARM),
    Loop("NEON, 50-bit floats", "FloatButterflies<U64x2>", 8, ARM),
    Loop("scalar, 62-bit", "Shoup<Lane<u64>, 2>", 8, ARM),
    Loop("scalar, 64-bit", "Montgomery<Lane<u64>, false>", 8, ARM),
]


def run(command: list[str], text: str = "") -> str:
    return subprocess.run(
        command, input=text, check=True, stdout=subprocess.PIPE, text=True, cwd=ROOT
    ).stdout


def functions(*cargo: str) -> dict[str, list[str]]:
    """The kernels' assembly by symbol, with module paths dropped from the names."""
    with tempfile.TemporaryDirectory() as folder:
        # Without the loop vectorizer, the scalar rows are really scalar.
        flags = ["codegen-units=1", "symbol-mangling-version=v0", "no-vectorize-loops"]
        rustc = [f"--emit=asm={folder}/kernels.s", *(f"-C{flag}" for flag in flags)]
        run([*cargo, "rustc", "-q", "--release", "-p", "polyntt-kernels", "--", *rustc])
        text = Path(folder, "kernels.s").read_text()
    symbols = re.findall(r"^(_R\w+):\n(.*?)^\.Lfunc_end", text, re.MULTILINE | re.DOTALL)
    names = run(["llvm-cxxfilt-19"], "\n".join(symbol for symbol, _ in symbols)).splitlines()
    return {
        re.sub(r"(\w+::)+(?=[A-Z])", "", name): body.splitlines()
        for name, (_, body) in zip(names, symbols, strict=True)
        if re.search(r"::radix[24]", name)
    }


def innermost_loops(lines: list[str]) -> Iterator[list[str]]:
    """The blocks that end with a jump to their own label."""
    label, body = "", list[str]()
    for line in lines:
        if line.startswith(".LBB"):
            label, body = line.split(":")[0], []
        elif line.startswith("\t") and not line.startswith(("\t.", "\t#", "\t/")):
            body.append(line.strip())
            if label and line.endswith(label):
                yield list(body)


def stored_bytes(body: list[str]) -> int:
    """The data that one pass writes, spills apart."""
    sizes = {"%zmm": 64, "%ymm": 32, "q": 16, "x": 8, "w": 4}
    store = r"(?:vmov\w+\t(%[yz]mm)\d+, -?\d*\((?!%rsp)|st(?:u?r|(p))\t([qxw])(?!.*\[sp))"
    found = (re.match(store, line) for line in body)
    return sum(sizes[m[1] or m[3]] * (2 if m[2] else 1) for m in found if m)


def cycles(body: list[str], cpu: str) -> float:
    triple = "aarch64" if cpu in ARM else "x86_64"
    # llvm-mca lets a store's address update wait for the data, which chains the passes together.
    # The cores run it as an addition of its own.
    text = re.sub(r"(?m)^(st.*\[(x\d+)\]), (#\d+)$", r"\1\nadd \2, \2, \3", "\n".join(body))
    report = run(["llvm-mca-19", f"-mtriple={triple}", f"-mcpu={cpu}", "-iterations=500"], text)
    return int(re.findall(r"Total Cycles: +(\d+)", report)[0]) / 500


def row(loop: Loop, code: dict[str, list[str]]) -> str:
    layers = 1 if re.match(r"(Shoup|Montgomery)<(U64x|Twice)", loop.family) else 2
    kernel = rf"Compiled<{loop.family}> as .*::radix{2 * layers}"
    own = (body for name, body in code.items() if re.search(kernel, name))
    found = ([body for body in innermost_loops(lines) if stored_bytes(body)] for lines in own)
    parts = [sorted(loops, key=len) for loops in found if loops]
    # The general loop of a direction is its longest. Scalar code has both in one function.
    bodies = [body for loops in parts for body in loops[-2 // len(parts) :]]
    if len(bodies) != 2 or any(
        re.match(r"call|bl\t|j|b\.|cb", line) for body in bodies for line in body[:-1]
    ):
        sys.exit(f"{loop.name}: no two loops free of calls and branches")
    butterflies = sum(map(stored_bytes, bodies)) / loop.word_bytes * layers / 2
    cells = [
        f"{sum(cycles(body, cpu) for body in bodies) / butterflies:.2f}" if cpu in loop.cpus else ""
        for cpu in X86 + ARM
    ]
    spills = sum(bool(re.search(r"\(%rsp|\[sp", line)) for body in bodies for line in body)
    return f"| {loop.name} | {' | '.join(cells)} | {sum(map(len, bodies))} | {spills} |\n"


def main() -> None:
    code = {
        X86: functions("cargo"),
        ARM: functions(str(ROOT / "tools/emulation/cargo-for"), "aarch64"),
    }
    table = f"| modelled cycles a butterfly | {' | '.join(X86 + ARM)} | instructions | stack accesses |\n"
    table += "|---" + "|--:" * 5 + "|\n" + "".join(row(loop, code[loop.cpus]) for loop in LOOPS)
    print(table, end="")


if __name__ == "__main__":
    main()
