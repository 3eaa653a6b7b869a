#!/usr/bin/env python3
"""Compares indentation tokens with those of Python's tokenize, on seeded random programs."""
import io
import os
import random
import shlex
import subprocess
import sys
import tokenize
from pathlib import Path


def random_words(rng: random.Random, depth: int) -> str:
    words = ["a"]
    for _ in range(rng.randint(0, 3)):
        margin = " " * rng.randint(0, 6)
        words.append(rng.choice(["bc", ":", f"\\\n{margin}d", f"'''(\n{margin}#'''"]))
        if depth < 2 and rng.random() < 0.3:
            opening, closing = rng.choice(["()", "[]", "{}"])
            gap = rng.choice(["", f"\n{margin}", f" # )\n\n{margin}"])
            words.append(opening + gap + random_words(rng, depth + 1) + gap + closing)
    return " ".join(words)


def random_program(rng: random.Random) -> str:
    # One kind of blank per program: razbor gives a tab no width, and Python does.
    blank = rng.choice(" \t")
    levels = [0]
    lines = []
    for _ in range(rng.randint(1, 12)):
        if rng.random() < 0.3:
            lines.append(blank * rng.randint(0, 9) + rng.choice(["", "# ("]))
        width = rng.choice([levels[-1], levels[-1] + rng.randint(1, 4), rng.choice(levels)])
        if rng.random() < 0.03:
            width = rng.randint(0, levels[-1])
        levels = [level for level in levels if level < width] + [width]
        lines.append(blank * width + random_words(rng, 0) + rng.choice(["", "", " ", " # :"]))
    return "\n".join(lines) + rng.choice(["", "\n", "\n\n", "\n  # end\n"])


def by_python(program: str) -> list[str]:
    names = []
    try:
        # Without a last line end, some versions take a # in a string for a comment.
        for token in tokenize.generate_tokens(io.StringIO(program + "\n").readline):
            if token.type not in (tokenize.NL, tokenize.COMMENT, tokenize.ENDMARKER):
                names.append(token.string if token.type == tokenize.OP
                             else tokenize.tok_name[token.type].lower())
    except IndentationError:
        names.append("?")
    return names


def main(scratch: Path) -> int:
    scratch.mkdir(parents=True, exist_ok=True)
    subprocess.run([*shlex.split(os.environ.get("CXX", "c++")), "-std=c++20", "-Iinclude",
                    "tests/reference/programs/python_tokens.cpp", "-o", scratch / "tokens"], check=True)
    rng = random.Random(1)
    programs = [random_program(rng) for _ in range(1000)]
    expected = [by_python(program) for program in programs]
    for line_end in ("\n", "\r\n", "\r"):
        texts = [program.replace("\n", line_end) for program in programs]
        output = subprocess.check_output([scratch / "tokens"],
                                         input="".join(text + "\0" for text in texts).encode())
        for text, wanted, line in zip(texts, expected, output.decode().splitlines(), strict=True):
            names = [word.rsplit(":", 2)[0] for word in line.split()]
            if "?" in names:  # Python stops at the first error
                del names[names.index("?") + 1:]
            if names != wanted:
                print(f"input  {text!r}\nPython {' '.join(wanted)}\nrazbor {' '.join(names)}")
                return 1
    print(f"{len(programs)} programs agree, {sum('?' in names for names in expected)} of them misaligned")
    return 0


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1])))
