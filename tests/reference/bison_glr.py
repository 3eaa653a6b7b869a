#!/usr/bin/env python3
"""Compares `glr` with the parser of the GLR example that Bison ships, on random statements.

That parser prints both readings of an ambiguous statement, so it also tells what `prefer` must give.

Usage: bison_glr.py SCRATCH
"""
import os
import random
import re
import shlex
import shutil
import subprocess
import sys
from collections import Counter
from pathlib import Path

CXX = [*shlex.split(os.environ.get("CXX", "c++")), "-std=c++20", "-Iinclude"]
EXAMPLE = Path("/usr/share/doc/bison/examples/c/glr/c++-types.y")
SKIPPED = 77


def expression(chance, depth):
    kind = chance.randrange(4 if depth else 1)
    if kind == 0:
        return [chance.choice("abc")]
    if kind == 1:
        return ["T", "(", *expression(chance, depth - 1), ")"]
    return [*expression(chance, depth - 1), chance.choice("+="), *expression(chance, depth - 1)]


def statement(chance):
    tokens = expression(chance, 3)
    if chance.randrange(3):
        brackets = chance.choice([0, 1, 1, 1, 2])
        start = ["U", *"(" * brackets, "x", *")" * brackets]
        tokens = start + chance.choice([[], ["=", *tokens], ["=", *tokens], ["+", *tokens]])
    if chance.randrange(4) == 0:
        tokens[chance.randrange(len(tokens))] = chance.choice("Ta()+=")
    return " ".join([*tokens, ";"])


def by_bison(program, line):
    """What glr_statements.cpp should print."""
    ran = subprocess.run([program], input=line + "\n", capture_output=True, text=True)
    if ran.stderr:
        return ["error " + re.match(r"1\.(\d+)", ran.stderr)[1]] * 3
    tree = ran.stdout.strip().split(": ", 1)[1]
    if not tree.startswith("<OR>("):
        return [tree] * 3
    both = tree[len("<OR>("):-1]
    comma = next(i for i, c in enumerate(both)
                 if c == "," and both.count("(", 0, i) == both.count(")", 0, i))
    readings = sorted([both[:comma], both[comma + 2:]], key=lambda one: "declare>" not in one)
    return [*readings, "ambiguous " + line[:128]]


def main(scratch):
    if not EXAMPLE.exists() or not shutil.which("bison") or not shutil.which("cc"):
        return SKIPPED
    subprocess.run(["bison", "-o", scratch / "c++-types.c", EXAMPLE], check=True)
    subprocess.run(["cc", "-w", scratch / "c++-types.c", "-o", scratch / "theirs"], check=True)
    subprocess.run([*CXX, "tests/reference/programs/glr_statements.cpp", "-o", scratch / "ours"],
                   check=True)
    chance = random.Random(1)
    lines = sorted({statement(chance) for _ in range(600)})
    ours = subprocess.run([scratch / "ours"], input="\n".join(lines), capture_output=True, text=True,
                          check=True).stdout.splitlines()
    seen = Counter()
    for i, line in enumerate(lines):
        wanted = by_bison(scratch / "theirs", line)
        seen[re.match("error|ambiguous|", wanted[2])[0] or "one reading"] += 1
        if ours[3 * i:3 * i + 3] != wanted:
            print(line, "gives", ours[3 * i:3 * i + 3], "but Bison", wanted)
            return 1
    print(dict(seen))
    return 0 if len(seen) == 3 else 1


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1])))
