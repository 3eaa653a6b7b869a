"""Checks the largest grammars that docs/benchmarks.md promises, under clang's default limits.

Clang runs out of constexpr steps sooner than g++, so it is the first to notice a dearer analysis.

Usage: many_rules.py SCRATCH
"""
import os
import runpy
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

SIZES = {"descent": 1000, "lalr1": 800}


def main(scratch):
    many_rules = runpy.run_path("benchmarks/compile_time")["many_rules"]
    compiler = shlex.split(shutil.which("clang++-19") or os.environ.get("CXX", "c++"))
    for engine, count in SIZES.items():
        source = scratch / f"{engine}.cpp"
        source.write_text(many_rules(count, engine))
        subprocess.run([*compiler, "-std=c++20", "-Iinclude", "-fsyntax-only", source], check=True)
    print("rules that build:", SIZES)


if __name__ == "__main__":
    main(Path(sys.argv[1]))
