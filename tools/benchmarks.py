"""Keeps the measured cells, a file for each CPU, and makes the tables and plots of the pages from them.

    benchmarks.py record AREA [--merge] < FIGURES
    benchmarks.py show [WORDS...]
    benchmarks.py render [--check]

`record` takes the lines of the races in tools/peers, or any Markdown tables. It replaces the area's
cells for this CPU, or with --merge only those that come again. `show` prints this CPU's cells that
have all the words, worst first. `render` rewrites the pages from the file that BENCHMARKS.md names.
"""

import argparse
import csv
import itertools
import math
import platform
import re
import statistics
import subprocess
import sys
from collections import Counter
from collections.abc import Callable, Hashable, Iterable, Iterator
from pathlib import Path
from typing import NamedTuple, TypeVar

ROOT = Path(__file__).resolve().parents[1]
FOLDER = ROOT / "benchmarks"
VERSION = "# polyntt's benchmarks, version 1"
LOSS = 0.995
Key = TypeVar("Key", bound=Hashable)


class Cell(NamedTuple):
    """With a rival, the figure is its time over polyntt's. Without, it is text with its unit."""

    area: str
    table: str
    case: str
    shape: str
    size: str
    seconds: str
    rival: str
    figure: str

    @property
    def ratio(self) -> float:
        return float(self.figure)


class Job(NamedTuple):
    """A row of the summary: the cells of some tables whose cases match."""

    title: str
    tables: str
    cases: str
    unit: str
    mark: str


def read_table(path: Path) -> list[list[str]]:
    lines = [line for line in path.read_text().splitlines() if not line.startswith("#")]
    return list(csv.reader(lines[1:], delimiter="\t", quoting=csv.QUOTE_NONE))


def load(path: Path) -> list[Cell]:
    if path.exists() and not path.read_text().startswith(VERSION + "\n"):
        sys.exit(f"{path} has an unknown version")
    return [Cell(*row) for row in read_table(path)] if path.exists() else []


def this_cpu() -> Path:
    """A virtual machine may hide the model's name, so its numbers and its vector unit count too."""
    text = Path("/proc/cpuinfo").read_text() if Path("/proc/cpuinfo").exists() else ""
    keys = ["model name", "cpu family", "model", "CPU part"]
    found = (re.search(rf"^{key}\s*: (.*)", text, re.MULTILINE) for key in keys)
    unit = next((flag for flag in ["avx512ifma", "avx512f", "avx2"] if flag in text), "")
    name = " ".join([*(match[1] for match in found if match), unit]).strip() or platform.machine()
    return FOLDER / (re.sub(r"\W+", "-", name.lower()) + ".tsv")


def number(text: str) -> int:
    """The size in a heading such as `1000`, `2^10` or `2^10 by 4`, where the first number counts."""
    match = re.match(r"(\d+)(?:\^(\d+))?", text)
    return int(int(match[1]) ** int(match[2] or 1)) if match else 0


def parse(area: str, lines: Iterable[str]) -> Iterator[Cell]:
    """A Markdown table holds ratios if its corner is `RIVAL / polyntt`."""
    title, header = "", list[str]()
    for line in (line.rstrip("\n") for line in lines):
        row = [cell.strip() for cell in line.strip("|").split("|")]
        if "\t" in line:
            yield Cell(area, *line.split("\t"))
        elif not line.startswith("|"):
            title = line.lstrip("# ") if line.startswith("#") else "" if header else title
            header = []
        elif not header:
            header = row
        elif not row[0].startswith("---"):
            rival = header[0].split(" / polyntt")[0] if " / polyntt" in header[0] else ""
            for column, figure in zip(header[1:], row[1:], strict=True):
                if figure and column != "mean":
                    size = str(number(column)) if rival else ""
                    yield Cell(
                        area, title or rival or header[0], row[0], column, size, "", rival, figure
                    )


def record(area: str, merge: bool) -> None:
    path, new = this_cpu(), list(parse(area, sys.stdin))
    if not new:
        sys.exit("there are no figures in the input")
    describe = ["git", "-C", str(ROOT), "log", "-1", "--format=%h, %cs"]
    commit = subprocess.run(describe, capture_output=True, text=True).stdout.strip()
    new.append(Cell(area, "run", "after the commit", "", "", "", "", commit))
    again = {(*cell[:4], cell.rival) for cell in new}
    kept = [c for c in load(path) if c.area != area or merge and (*c[:4], c.rival) not in again]
    cells = sorted(kept + new, key=lambda cell: cell[:2])
    path.write_text("".join("\t".join(row) + "\n" for row in [(VERSION,), Cell._fields, *cells]))


def group(cells: Iterable[Cell], key: Callable[[Cell], Key]) -> dict[Key, list[Cell]]:
    groups: dict[Key, list[Cell]] = {}
    for cell in cells:
        groups.setdefault(key(cell), []).append(cell)
    return groups


def against_the_best(cells: Iterable[Cell]) -> list[Cell]:
    """For each shape, the cell of its fastest rival."""
    raced = group((c for c in cells if c.rival not in ["", "from Rust"]), lambda c: c[:6])
    return [min(reversed(rivals), key=lambda cell: cell.ratio) for rivals in raced.values()]


def mean(cells: list[Cell]) -> float:
    return statistics.geometric_mean(cell.ratio for cell in cells)


def short(ratio: float) -> str:
    return f"{ratio:.{0 if ratio >= 20 else 1 if ratio >= 3 else 2}f}"


def label(size: int) -> str:
    if size > 4096 and size.bit_count() == 1:
        return f"2^{size.bit_length() - 1}"
    return f"{float(f'{size:.2g}'):,.0f}" if size > 9999 else str(size)


def span(sizes: list[int]) -> str:
    return " to ".join(dict.fromkeys([label(min(sizes)), label(max(sizes))]))


def summary(rows: list[tuple[Job, list[Cell]]]) -> str:
    text = "| job | sizes | best rival | mean | least |\n|---|---|---|--:|--:|\n"
    for job, cells in rows:
        best = Counter(cell.rival for cell in cells).most_common()
        rivals = ", ".join(name for name, count in best if 8 * count >= len(cells))
        sizes = f"{span([int(cell.size) for cell in cells])} {job.unit}" if job.unit else ""
        least = min(cell.ratio for cell in cells)
        text += f"| {job.title} | {sizes} | {rivals} | {short(mean(cells))} | {short(least)} |\n"
    return text


def ranges(cells: list[Cell]) -> str:
    """The sizes, as runs in which each is at most eight times the last."""
    runs: list[list[int]] = []
    for size in sorted({int(cell.size) for cell in cells}):
        if runs and size <= 8 * runs[-1][-1]:
            runs[-1].append(size)
        else:
            runs.append([size])
    return " and ".join(map(span, runs))


def operation(cell: Cell) -> str:
    return re.split(r" mod |, ", cell.case)[0]


def losses(rows: list[tuple[Job, list[Cell]]]) -> str:
    text = "| job | lost | where, and down to what |\n|---|--:|---|\n"
    for job, cells in rows:
        lost = sorted((cell for cell in cells if cell.ratio < LOSS), key=lambda cell: cell.ratio)
        kinds = {"": lost} if job.mark == "moduli" and lost else group(lost, operation)
        places = (
            f"{kind} {f'at {ranges(its)} ' if job.unit else ''}({its[0].ratio:.2f})".strip()
            for kind, its in kinds.items()
        )
        text += (
            f"| {job.title} | {len(lost)} of {len(cells)} | {'; '.join(places)} |\n" if lost else ""
        )
    return text


def plot(caption: str, unit: str, cells: list[Cell]) -> str:
    """Mean ratios against size, for each case and each second power of two."""
    lines = {
        case: sorted(
            (statistics.mean(math.log2(int(cell.size)) for cell in near), mean(near))
            for near in group(its, lambda cell: (int(cell.size) - 1).bit_length() + 1 >> 1).values()
        )
        for case, its in group(cells, lambda cell: cell.case).items()
    }
    xs, ys = zip(*itertools.chain(*lines.values()), strict=True)
    left, right, top = math.floor(min(xs)), math.ceil(max(xs)), math.ceil(max(ys))

    def at(x: float, y: float) -> tuple[int, int]:
        return round(50 + 590 * (x - left) / (right - left)), round(310 - 270 * y / top)

    def words(x: int, y: int, text: str, anchor: str = "middle") -> str:
        return f'<text x="{x}" y="{y}" text-anchor="{anchor}">{text}</text>'

    def path(points: Iterable[tuple[int, int]], colour: str, width: int = 1) -> str:
        places = " ".join(f"{x},{y}" for x, y in points)
        return f'<polyline points="{places}" fill="none" stroke="{colour}" stroke-width="{width}"/>'

    parts = [
        '<rect width="860" height="360" fill="white"/>',
        words(345, 24, caption),
        words(345, 352, unit),
    ]
    for y in sorted({1, *range(0, top + 1, 1 + top // 10)}):
        parts += [path([at(left, y), at(right, y)], "black" if y == 1 else "#ddd")]
        parts += [words(42, at(left, y)[1] + 5, f"{y}x", "end")]
    parts += [words(at(x, 0)[0], 330, f"2^{x}") for x in range(left, right + 1, 2)]
    for k, (case, points) in enumerate(lines.items()):
        colour, y = f"hsl({360 * k // len(lines)},70%,{35 + 15 * (k % 2)}%)", 46 + 20 * k
        parts += [
            path(itertools.starmap(at, points), colour, 2),
            path([(655, y), (675, y)], colour, 2),
        ]
        parts += [words(682, y + 5, case, "start")]
    head = '<svg xmlns="http://www.w3.org/2000/svg" width="860" height="360" font-family="sans-serif" font-size="14">'
    return "\n".join([head, *parts, "</svg>\n"])


def figures(cells: list[Cell], title: str) -> str:
    """A table without rivals, as it was recorded."""
    rows = group(
        (cell for cell in cells if cell.table == title and not cell.rival), lambda cell: cell.case
    )
    if not rows:
        sys.exit(f"no table `{title}` is recorded")
    columns = [cell.shape for cell in next(iter(rows.values()))]
    lines = [[title, *columns], ["---", *["--:"] * len(columns)]]
    lines += [[case, *(cell.figure for cell in its)] for case, its in rows.items()]
    return "".join(f"| {' | '.join(line)} |\n" for line in lines)


def pages() -> Iterator[tuple[Path, str]]:
    named = re.findall(r"\(benchmarks/([\w-]+\.tsv)\)", (ROOT / "BENCHMARKS.md").read_text())
    cells = load(FOLDER / named[0])
    raced = against_the_best(cells)

    def chosen(tables: str, cases: str) -> list[Cell]:
        return [c for c in raced if c.table in tables.split(" ") and re.search(cases, c.case)]

    jobs = [Job(*row) for row in read_table(FOLDER / "jobs.txt")]
    rows = [(job, chosen(job.tables, job.cases)) for job in jobs]
    if hidden := set(raced).difference(*(its for _, its in rows)):
        sys.exit(f"benchmarks/jobs.txt has no job for {min(hidden)}")
    rows = [row for row in rows if row[1]]
    parts = {
        "summary": summary([row for row in rows if row[0].mark != "readme"]),
        "losses": losses([row for row in rows if row[0].mark != "readme"]),
        "headlines": summary([row for row in rows if row[0].mark == "readme"]),
    }

    def filled(match: re.Match[str]) -> str:
        return f"{match[1]}{parts.get(match[2]) or figures(cells, match[2])}<!-- end -->"

    for page in [ROOT / "BENCHMARKS.md", ROOT / "README.md"]:
        yield (
            page,
            re.sub(
                r"(<!-- table: (.*?) -->\n).*?<!-- end -->",
                filled,
                page.read_text(),
                flags=re.DOTALL,
            ),
        )
    for name, caption, tables, cases in [
        ("products", "Products: FLINT's", "short-products long-30-bit long-31-bit long-other", ""),
        ("transforms", "Negacyclic transforms: tfhe-ntt's", "transforms", "forward"),
        ("toolbox", "The toolbox mod 998244353: the best rival's", "core", "998244353"),
    ]:
        its = [
            c._replace(case=re.sub(" mod .*| forward", "", c.case)) for c in chosen(tables, cases)
        ]
        yield (
            ROOT / "docs" / "plots" / f"{name}.svg",
            plot(f"{caption} time over polyntt's", "terms", its),
        )


def main() -> None:
    parser = argparse.ArgumentParser(usage=__doc__)
    parser.add_argument("command", choices=["record", "show", "render"])
    parser.add_argument("words", nargs="*")
    parser.add_argument("--merge", action="store_true")
    parser.add_argument("--check", action="store_true")
    options = parser.parse_intermixed_args()
    if options.command == "record":
        record(" ".join(options.words), options.merge)
    elif options.command == "show":
        cells = [c for c in load(this_cpu()) if all(word in "\t".join(c) for word in options.words)]
        for cell in sorted(cells, key=lambda cell: cell.ratio if cell.rival else math.inf):
            print(cell.figure, *filter(None, cell[1:7]), sep="\t")
    else:
        for page, text in pages():
            if options.check and page.read_text() != text:
                sys.exit(
                    f"{page.name} does not show the recorded figures: run tools/benchmarks.py render"
                )
            page.write_text(text)


if __name__ == "__main__":
    main()
