#!/usr/bin/env python3
"""Checks that the committed table of character widths is what the tool makes of unicode-data."""
import re
import subprocess
import sys
from pathlib import Path

PROPERTIES = Path("/usr/share/unicode/PropList.txt")
HEADER = Path("include/razbor/report/width_tables.hpp")

version = re.findall(r"Database ([\d.]+)", HEADER.read_text("utf-8"))[0]
if not PROPERTIES.exists() or f"-{version}.txt" not in PROPERTIES.read_text("utf-8"):
    print(f"skipped: unicode-data {version} is not installed")
    sys.exit(77)
made = subprocess.check_output([sys.executable, "tests/tools/unicode_tables", "--widths"])
if made != HEADER.read_bytes():
    sys.exit(f"{HEADER} is not what tests/tools/unicode_tables --widths prints")
