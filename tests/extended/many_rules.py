"""Checks the largest grammars that docs/benchmarks.md promises, under clang's default limits.

Clang runs out of constexpr steps sooner than g++, so it is the first to notice a dearer analysis.

Usage: many_rules.py SCRATCH
"""
import resource
import runpy
import shutil
import subprocess
import sys
from pathlib import Path

SIZES = {"descent": 1000, "lalr1": 800}
# Several times the need, so that a runaway compiler fails this test and spares the machine.
MEMORY_BYTES, SECONDS = 3 << 30, 300


def main(scratch):
    many_rules = runpy.run_path("benchmarks/compile_time")["many_rules"]
    compiler = shutil.which("clang++-19")
    if not compiler:
        print("skipped: clang++-19 is not installed")
        return
    resource.setrlimit(resource.RLIMIT_AS, (MEMORY_BYTES, MEMORY_BYTES))
    for engine, count in SIZES.items():
        source = scratch / f"{engine}.cpp"
        source.write_text(many_rules(count, engine))
        subprocess.run([compiler, "-std=c++20", "-Iinclude", "-fsyntax-only", source],
                       check=True, timeout=SECONDS)
    print("rules that build:", SIZES)


if __name__ == "__main__":
    main(Path(sys.argv[1]))
