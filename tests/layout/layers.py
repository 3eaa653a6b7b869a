"""Checks that the library's folders point one way, by the table in docs/architecture.md."""
import re
import sys
from collections import Counter
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
INCLUDE = re.compile(r'^\s*#\s*include\s*(?:<razbor/([^>]*)>|"([^"]*)")', re.M)
# Someone who works on one family of parsers need not open the other.
STRANGERS = {("bottom_up", "top_down")}


def ranks(page):
    """The row of each folder in the table of layers."""
    table = page.split("## Layers")[1].split("\n## ")[0]
    rows = [line.split("|")[1] for line in table.splitlines() if line.startswith("| `")]
    return {folder: n for n, row in enumerate(rows) for folder in re.findall(r"`(\w+)/`", row)}


def problems(headers, rank):
    """`headers` maps a path within include/razbor to its text."""
    for path, text in headers.items():
        if "/" not in path:
            continue
        folder = path.split("/")[0]
        if folder not in rank:
            yield f"{path}: its folder is not in the table"
            continue
        for target, relative in INCLUDE.findall(text):
            other = target.split("/")[0]
            if relative or "/" not in target:
                yield f"{path}: includes {relative or target}, which is in no layer"
            elif other != folder and (rank.get(other, len(rank)) > rank[folder]
                                      or (folder, other) in STRANGERS):
                yield f"{path}: includes {target}, which is not above it"
            elif "/analysis/" in path and rank[other] >= rank["dsl"] and "/analysis/" not in target:
                yield f"{path}: includes {target}, but an analysis knows only the model"
    for name, count in Counter(Path(path).name for path in headers if "/" in path).items():
        if count > 1 and name != "stages.hpp":
            yield f"{count} files are named {name}"


def main():
    rank = ranks((ROOT / "docs/architecture.md").read_text(encoding="utf-8"))
    for path, target in [("lexer/a.hpp", "parse/b.hpp"), ("bottom_up/a.hpp", "top_down/b.hpp"),
                         ("lexer/analysis/a.hpp", "dsl/b.hpp"), ("text/a.hpp", "razbor.hpp")]:
        assert list(problems({path: f"#include <razbor/{target}>"}, rank)), (path, target)

    library = ROOT / "include/razbor"
    headers = {path.relative_to(library).as_posix(): path.read_text(encoding="utf-8")
               for path in library.rglob("*.hpp")}
    found = list(problems(headers, rank))
    for tests in (path for path in (ROOT / "tests/unit").rglob("*") if path.is_dir()):
        if not (library / tests.relative_to(ROOT / "tests/unit")).is_dir():
            found.append(f"{tests.relative_to(ROOT)} mirrors no folder of the library")
    print(*found, sep="\n")
    return 1 if found else 0


sys.exit(main())
