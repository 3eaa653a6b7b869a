#!/usr/bin/env python3
"""Compares razbor::decode with Python's codecs: every byte of the code pages, characters from all
planes, and seeded damage to them."""
import os
import random
import shlex
import subprocess
import sys
from pathlib import Path


def by_python(name: str, data: bytes) -> str:
    try:
        return data.decode(name).encode().hex()
    except UnicodeDecodeError as error:
        return f"error at {len(data[:error.start].decode(name).encode())}"


def main(scratch: Path) -> int:
    scratch.mkdir(parents=True, exist_ok=True)
    subprocess.run([*shlex.split(os.environ.get("CXX", "c++")), "-std=c++20", "-Iinclude",
                    "tests/reference/programs/decode.cpp", "-o", scratch / "decode"], check=True)
    cases = [(name, bytes([byte])) for name in ("latin-1", "windows-1252", "windows-1251")
             for byte in range(256)]
    rng = random.Random(1)
    edges = "\0\x7f\x80\u07ff\u0800\ud7ff\ue000\uffff\U00010000\U0010ffff"
    spread = "".join(chr(code) for code in range(1, 0x110000, 61) if not 0xD800 <= code < 0xE000)
    for name in ("utf-8", "utf-16le", "utf-16be", "utf-32le", "utf-32be"):
        cases.append((name, (spread + edges).encode(name)))
        for _ in range(2000):
            data = bytearray("".join(rng.choices(edges, k=4)).encode(name))
            at = rng.randrange(len(data))
            data[at:at + 1] = rng.choice([b"", rng.randbytes(1), b"\xd8", b"\xdc"])
            # The letter keeps damage from passing for a byte-order mark.
            cases.append((name, "a".encode(name) + data))
    lines = subprocess.check_output([scratch / "decode"], text=True, input="".join(
        f"{name} {data.hex()}\n" for name, data in cases)).splitlines()
    wrong = [f"{name} {data.hex():.60}: {line:.60}, not {by_python(name, data):.60}"
             for (name, data), line in zip(cases, lines, strict=True) if line != by_python(name, data)]
    print(*wrong[:10], f"{len(cases)} cases, {len(wrong)} differences", sep="\n")
    return 1 if wrong else 0


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1])))
