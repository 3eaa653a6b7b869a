"""Makes the mistakes that the README and the tutorial describe, and checks the quoted messages."""
import os
import re
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
CONDITION = '| "if" >> word >> a_step >> -("else" >> a_step)'
# The page, a part of its first program, what replaces it, and the page's words for that.
MISTAKES = [("README.md", 'sum >> "+" >> product', 'sum >> "+" >> sum', 'sum >> "+" >> sum'),
            ("docs/tutorial.md", '>> ";"', f'>> ";" {CONDITION}', CONDITION)]


def main():
    compiler = os.environ.get("CXX", "g++")
    if b"clang" in subprocess.check_output([compiler, "--version"]):
        return 77  # it shows a message in pieces
    for name, right, wrong, words in MISTAKES:
        page = (ROOT / name).read_text(encoding="utf-8")
        program = re.search(r"```cpp\n(.*?)```", page, re.S)[1]
        quoted = " ".join(re.search(r"```text\n(shift/reduce.*?)```", page, re.S)[1].split())
        assert right in program and f"`{words}`" in page, name
        built = subprocess.run(
            [compiler, "-std=c++20", "-fsyntax-only", f"-I{ROOT / 'include'}", "-xc++", "-"],
            input=program.replace(right, wrong), capture_output=True, encoding="utf-8", check=False)
        assert built.returncode != 0 and f'"{quoted}"' in built.stderr, f"{name}:\n{built.stderr}"
    return 0


sys.exit(main())
