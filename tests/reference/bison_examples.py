#!/usr/bin/env python3
"""Loads every example that Bison ships, and compares the counts of states and conflicts with Bison's.

Then writes one of them and tests/grammars/every_construct.ebnf as C++, and checks that each compiles
to the grammar that it came from.

Usage: WORKBENCH=PROGRAM bison_examples.py SCRATCH
"""
import os
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

CXX = [*shlex.split(os.environ.get("CXX", "c++")), "-std=c++20", "-Iinclude"]
EXAMPLES = Path("/usr/share/doc/bison/examples")
SKIPPED = 77
WORKBENCH = os.environ["WORKBENCH"]
PRINTER = """
#include <razbor/text.hpp>
#include <iostream>
int main() {{ std::cout{}; }}
"""


def output(*command):
    return subprocess.run(command, stdout=subprocess.PIPE, check=True).stdout


def counts_by_bison(path, scratch):
    report = scratch / "report"
    header = ["-d"] if path.parts[len(EXAMPLES.parts)] in ("c", "c++") else []
    output("bison", "-Wnone", *header, "-Flr.type=lalr",
           "--report=state", f"--report-file={report}", "-o", scratch / "parser", path)
    text = report.read_text(encoding="utf-8")
    conflicts = [sum(map(int, re.findall(rf"(\d+) {kind}/reduce", text))) for kind in ("shift", "reduce")]
    # Bison has a state for shifting the end of the input.
    return [len(re.findall(r"(?m)^State \d+$", text)) - 1, *conflicts]


def counts_by_razbor(path):
    # The status only says whether there are conflicts.
    text = subprocess.run([WORKBENCH, "check", "--engine", "lalr1", path], capture_output=True).stdout
    found = re.search(rb"(?m)^(\d+) states?(?:, (\d+) shift/reduce \w+)?(?:, (\d+) reduce/)?", text)
    return [int(count or 0) for count in found.groups()]


def texts_through_cpp(paths, scratch):
    source = calls = ""
    for i, path in enumerate(paths):
        source += output(WORKBENCH, "cpp", path).decode("ascii").replace(
            "namespace language", f"namespace language{i}")
        calls += f" << to_text(razbor::any_grammar::of<language{i}::grammar>()) << '\\0'"
    source = re.sub(r"(?m)^(std::size_t .*\));$", r"\1 { return rest.size(); }", source)
    source = re.sub(r"(?m)^(void .*\));$", r"\1 { at.peek(); }", source)
    (scratch / "generated.cpp").write_text(source + PRINTER.format(calls), encoding="ascii")
    output(*CXX, "-Wall", "-Wextra", "-Werror", scratch / "generated.cpp", "-o", scratch / "generated")
    return output(scratch / "generated").split(b"\0")[:-1]


def main(scratch):
    os.environ["LC_ALL"] = "C"
    paths = sorted([*EXAMPLES.rglob("*.y"), *EXAMPLES.rglob("*.yy")])
    if not paths or not shutil.which("bison"):
        return SKIPPED
    failures = 0
    for path in paths:
        ours = counts_by_razbor(path)
        theirs = counts_by_bison(path, scratch)
        print(path.relative_to(EXAMPLES), *ours, "" if ours == theirs else f"but Bison has {theirs}")
        failures += ours != theirs
    # This example has no aliases, which only `cpp` turns into literals.
    written = [EXAMPLES / "c/rpcalc/rpcalc.y", Path("tests/grammars/every_construct.ebnf")]
    for path, text in zip(written, texts_through_cpp(written, scratch), strict=True):
        if text != output(WORKBENCH, "transform", path):
            print(path, "is another grammar in C++")
            failures += 1
    return 1 if failures else 0


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1])))
