"""Builds a consumer of the installed package with razbor_precompute, and then makes its tables stale.

Usage: precompute.py SCRATCH
"""
import os
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

CXX = shlex.split(os.environ.get("CXX", "c++"))


def run(*command):
    return subprocess.run(command, check=True)


def main(scratch):
    source, build, prefix = scratch / "a consumer", scratch / "build", scratch / "installed"
    shutil.copytree("tests/extended/precomputed", source)
    run("cmake", "-S", ".", "-B", scratch / "razbor", "-DBUILD_TESTING=OFF")
    run("cmake", "--install", scratch / "razbor", "--prefix", prefix)
    run("cmake", "-S", source, "-B", build, f"-DCMAKE_PREFIX_PATH={prefix}")
    run("cmake", "--build", build)
    run(build / "consumer")

    header = source / "grammar.hpp"
    header.write_text(header.read_text().replace('"print"', '"show"'))
    (tables,) = (build / "razbor_tables").glob("*.hpp")
    stale = subprocess.run([*CXX, "-std=c++20", f"-I{prefix}/include", "-include", tables,
                            "-fsyntax-only", source / "main.cpp"], capture_output=True, text=True)
    assert stale.returncode != 0 and "are stale" in stale.stderr, stale.stderr[:4000]

    run("cmake", "--build", build)
    run(build / "consumer", "show")
    print("built, refused when stale, and built again")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
