"""Checks that one case of a compile_fail file is refused with one short, telling error.

usage: expect_mistake.py SOURCE NUMBER COMPILER [FLAGS...]

SOURCE declares the case in a comment line `// mistake NUMBER: phrase | phrase`, and holds the
mistake under -DMISTAKE=NUMBER.
"""
import os
import re
import subprocess
import sys
from pathlib import Path

SIZE_LIMIT = 4096
# Clang prints a message in pieces; see include/razbor/dsl/report.hpp.
PIECE_BOUNDARY = re.compile(r'"\}, (?:razbor::)?say<\d+>\{"')


def declared_phrases(source, number):
    found = re.findall(rf"// mistake {number}:(.*)", Path(source).read_text(encoding="utf-8"))
    if len(found) != 1 or not found[0].strip():
        sys.exit(f"{source}: mistake {number} must be declared once, with a phrase")
    return [phrase.strip() for phrase in found[0].split(" | ")]


def problems(compilation, output, phrases):
    if compilation.returncode == 0:
        yield "it compiles"
    errors = sum("error:" in line for line in output.splitlines())
    if errors != 1:
        yield f"there are {errors} errors instead of one"
    if len(compilation.stdout) >= SIZE_LIMIT:
        yield f"the output has {len(compilation.stdout)} bytes; it must stay under {SIZE_LIMIT}"
    joined = PIECE_BOUNDARY.sub(" ", output)
    for phrase in phrases:
        if phrase not in joined:
            yield f"the output does not say: {phrase}"


def main(source, number, *compiler):
    phrases = declared_phrases(source, number)
    compilation = subprocess.run(
        [*compiler, "-fsyntax-only", f"-DMISTAKE={number}", source],
        stdout=subprocess.PIPE, stderr=subprocess.STDOUT, env={**os.environ, "LC_ALL": "C"})
    output = compilation.stdout.decode(errors="replace")
    found = [f"{source}, mistake {number}: {p}" for p in problems(compilation, output, phrases)]
    print(output[:2 * SIZE_LIMIT], *found, sep="\n")
    return 1 if found else 0


sys.exit(main(*sys.argv[1:]))
