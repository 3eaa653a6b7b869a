#!/usr/bin/env python3
"""Checks every Unicode property on every code point against Debian's unicode-data, that several
large classes build under the default limits, and that the committed tables are the tool's."""
import os
import re
import shlex
import subprocess
import sys
from pathlib import Path

DATA = Path("/usr/share/unicode")
HEADER = Path("include/razbor/regex/unicode_tables.hpp")
PROGRAM = "tests/reference/programs/unicode_ranges.cpp"
CXX = os.environ.get("CXX", "c++")


def categories() -> dict[str, set[int]]:
    """From UnicodeData.txt, which is not the file that the tables are derived from."""
    found: dict[str, set[int]] = {}
    previous = 0
    for line in (DATA / "UnicodeData.txt").read_text("utf-8").splitlines():
        number, name, category = line.split(";")[:3]
        code = int(number, 16)
        for key in (category, category[0]):
            found.setdefault(key, set()).update(range(previous if name.endswith("Last>") else code,
                                                      code + 1))
        previous = code
    return found


def listed(file: str, name: str) -> set[int]:
    codes: set[int] = set()
    for line in (DATA / file).read_text("utf-8").splitlines():
        fields = [field.strip() for field in line.partition("#")[0].split(";")]
        if fields[1:] == [name]:
            bounds = fields[0].split("..")
            codes.update(range(int(bounds[0], 16), int(bounds[-1], 16) + 1))
    return codes


def main(scratch: Path) -> int:
    scratch.mkdir(parents=True, exist_ok=True)
    flags = ["-std=c++20", "-Iinclude", PROGRAM]
    subprocess.run([*shlex.split(CXX), "-O1", *flags, "-o", scratch / "ranges"], check=True)

    version = re.findall(r"Database ([\d.]+)", HEADER.read_text("utf-8"))[0]
    if not (DATA / "PropList.txt").exists() or f"-{version}.txt" not in (DATA / "PropList.txt").read_text("utf-8"):
        print(f"skipped: unicode-data {version} is not installed")
        return 77

    general = categories()
    expected = {name: general[name] for name in ("L", "Lu", "Ll", "N", "Nd")}
    expected |= {name: listed("DerivedCoreProperties.txt", name) for name in ("XID_Start", "XID_Continue")}
    expected["White_Space"] = listed("PropList.txt", "White_Space")
    expected["not L"] = set(range(0x110000)) - general["Cs"] - general["L"]
    expected["caseless or number"] = (general["L"] | general["N"]) - general["Lu"] - general["Ll"]

    failures = []
    lines = subprocess.check_output([scratch / "ranges"], text=True).splitlines()
    for (name, codes), line in zip(expected.items(), lines, strict=True):
        changes = codes ^ {code + 1 for code in codes}
        if wrong := changes ^ set(map(int, line.split())):
            failures.append(f"{name} is wrong from U+{min(wrong):04X}")
    if subprocess.check_output([sys.executable, "tests/tools/unicode_tables"]) != HEADER.read_bytes():
        failures.append(f"{HEADER} is not what tests/tools/unicode_tables prints")
    print("\n".join(failures) or f"{len(expected)} classes agree with Unicode {version}")
    return 1 if failures else 0


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1])))
