"""Builds a consumer outside the checkout with razbor_precompute, and then makes its tables stale.

Usage: precompute.py [git]; razbor comes from the CPack archive, or else from a git URL.
"""
import os
import shlex
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

CXX = shlex.split(os.environ.get("CXX", "c++"))


def run(*command):
    return subprocess.run(command, check=True)


def from_archive(scratch):
    """Gives the consumer's CMake option, and the folder that holds include/."""
    prefix = scratch / "unpacked"
    prefix.mkdir()
    run("cmake", "-S", ".", "-B", scratch / "razbor", "-DBUILD_TESTING=OFF")
    run("cmake", "--build", scratch / "razbor", "--target", "package")
    (archive,) = (scratch / "razbor").glob("razbor-*.tar.gz")
    run("tar", "-xzf", archive, "-C", prefix, "--strip-components", "1")
    shutil.rmtree(scratch / "razbor")
    return f"-DCMAKE_PREFIX_PATH={prefix}", prefix


def from_git(scratch):
    repository = scratch / "repository"
    run("bash", "tests/tools/make_repository.sh", repository)
    return f"-DREPOSITORY={repository.as_uri()}", repository


def main(scratch, get_razbor):
    source, build = scratch / "a consumer", scratch / "build"
    shutil.copytree("tests/extended/precomputed", source)
    option, prefix = get_razbor(scratch)
    run("cmake", "-S", source, "-B", build, option)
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
    with tempfile.TemporaryDirectory() as outside:
        main(Path(outside), from_git if "git" in sys.argv[1:] else from_archive)
