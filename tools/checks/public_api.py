"""Compares the public interface with its listing, docs/api.txt, or with --write rewrites that.

The Rust part is read from the pages that `cargo doc --no-deps` has left, the C part from the
header, the Python part from the stubs, and the command line from the help texts of the built binary.
"""

import argparse
import ast
import html
import re
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
LISTING = ROOT / "docs" / "api.txt"
CRATES = ["polyntt", "polyntt_arkworks", "polyntt_plonky3"]
# The last release. Whoever makes the next one names it here.
RELEASE = "cfe1947"
PREAMBLE = "# The public interface. Lines may be added; none may ever change or go.\n"


def plain(markup: str) -> str:
    """The text of a piece of HTML, on one line."""
    text = html.unescape(re.sub(r"<[^>]*>", "", markup.replace("<div", " <div")))
    text = " ".join(text.replace("ⓘ", "").split())
    return text.replace("( ", "(").replace(", )", ")").rstrip(",")


def rust_page(path: str, page: str) -> Iterator[str]:
    page = page.split('id="blanket-implementations"')[0].split('id="implementors"')[0]
    page = page.split('id="aliased-type"')[0]
    page, _, auto_traits = page.partition('id="synthetic-implementations"')
    for declaration in re.findall(r'<pre class="rust item-decl">(.*?)</pre>', page, re.DOTALL):
        text = plain(declaration).split(" //")[0]
        # Variants and methods get lines of their own, so that adding one changes no other.
        yield f"{path}: {text.split(' {')[0]}"
    in_trait_impl = False
    for level, header in re.findall(r'<h([34]) class="code-header">(.*?)</h', page, re.DOTALL):
        text = plain(header)
        if level == "3":
            in_trait_impl = text.startswith("impl") and " for " in text
        if level == "3" or not in_trait_impl or text.startswith("type"):
            yield f"{path}: {text}"
    fields = r'id="(?:variant\.(\w+\.))?\w*field\.[^>]*>.*?<code>(.*?)</code>'
    for variant, field in re.findall(fields, page, re.DOTALL):
        yield f"{path}: field {variant}{plain(field)}"
    for method in re.findall(r'id="tymethod\.(\w+)"', page):
        yield f"{path}: requires {method}"
    for header in re.findall(r'<h3 class="code-header">(.*?)</h', auto_traits, re.DOTALL):
        if re.search(r" (Send|Sync) for ", plain(header)):
            yield f"{path}: {plain(header)}"


def rust_items(pages: Path) -> Iterator[str]:
    for file in sorted(pages.rglob("*.html")):
        page = file.read_text()
        module = "::".join(file.parent.relative_to(pages.parent).parts)
        if file.name == "index.html":
            for export in re.findall(r'id="reexport\.\w+"><code>(.*?)</code>', page):
                yield f"{module}: {plain(export)}"
        elif file.name.count(".") == 2 and 'http-equiv="refresh"' not in page:
            yield from rust_page(f"{module}::{file.name.split('.')[1]}", page)


def c_items() -> Iterator[str]:
    header = (ROOT / "capi" / "include" / "polyntt.h").read_text()
    header = re.sub(r"/\*.*?\*/", "", header, flags=re.DOTALL)
    patterns = [
        r"#define POLYNTT_\w+ \S+",
        r"POLYNTT_\w+ = \d+",
        r"^typedef (?!enum)[^;]*;",
        r"^[\w *]+polyntt_\w+\([^;]*;",
    ]
    for pattern in patterns:
        for item in re.findall(pattern, header, re.MULTILINE):
            yield "C: " + " ".join(item.split())


def python_items(body: list[ast.stmt], path: str) -> Iterator[str]:
    """Each argument has a line, so that a new keyword or a wider type changes none."""
    for node in body:
        if isinstance(node, ast.ClassDef) and not node.name.startswith("_"):
            yield f"{path}.{node.name}"
            yield from python_items(node.body, f"{path}.{node.name}")
        elif isinstance(node, ast.FunctionDef):
            marks = {ast.unparse(mark) for mark in node.decorator_list} - {"overload"}
            yield " ".join([f"{path}.{node.name}", *marks])
            ordered = [a for a in node.args.args if a.arg not in ("self", "cls")]
            for k, argument in enumerate(ordered):
                yield f"{path}.{node.name}: argument {k + 1} is {argument.arg}"
            for argument in node.args.kwonlyargs:
                yield f"{path}.{node.name}: keyword {argument.arg}"


def commands(binary: Path, words: list[str]) -> Iterator[str]:
    text = subprocess.run([binary, *words, "-h"], check=True, capture_output=True, text=True).stdout
    name = " ".join(["polyntt", *words])
    own = text.split("\nExample")[0]
    if words:
        own = own.split("\nOptions of every command")[0]
    for argument in re.findall(r"^ +(?:-\w, )?(--[\w-]+|[<\[]\w+[>\]])", own, re.MULTILINE):
        if not words or argument != "--help":
            yield f"{name}: {argument}"
    yield f"{name}:"
    lists = re.findall(r"^(?!Arguments|Options)\w.*:\n((?:  .*\n)+)", own, re.MULTILINE)
    for command in re.findall(r"^  (\w[\w-]*)", "".join(lists), re.MULTILINE):
        if command != "help":
            yield from commands(binary, [*words, command])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("target", type=Path, help="cargo's target folder")
    parser.add_argument("--write", action="store_true")
    options = parser.parse_args()
    rust = sorted({item for crate in CRATES for item in rust_items(options.target / "doc" / crate)})
    stubs = ast.parse((ROOT / "python" / "polyntt.pyi").read_text())
    current = [
        *rust,
        *sorted(c_items()),
        *sorted(set(python_items(stubs.body, "Python: polyntt"))),
        *sorted(commands(options.target / "debug" / "polyntt", [])),
    ]
    released = ["git", "-C", str(ROOT), "show", f"{RELEASE}:docs/api.txt"]
    promised = subprocess.run(released, check=True, capture_output=True, text=True).stdout
    if broken := set(promised.removeprefix(PREAMBLE).splitlines()) - set(current):
        sys.exit("\n".join(f"released in {RELEASE}, and gone: {line}" for line in sorted(broken)))
    if options.write:
        LISTING.write_text(PREAMBLE + "".join(line + "\n" for line in current))
        return
    listed = set(LISTING.read_text().removeprefix(PREAMBLE).splitlines())
    faults = [f"removed or changed: {line}" for line in sorted(listed - set(current))]
    faults += [
        f"new; if it is meant for good, rerun with --write: {line}"
        for line in current
        if line not in listed
    ]
    if faults:
        sys.exit("\n".join(faults))
    print(f"the public interface matches its {len(listed)} listed lines")


if __name__ == "__main__":
    main()
