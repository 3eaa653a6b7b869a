"""Checks that only support/config.hpp names a compiler's built-ins, attributes and pragmas."""
import re
import sys
from pathlib import Path

LIBRARY = Path(__file__).resolve().parents[2] / "include/razbor"
TEXT = re.compile(r"""//[^\n]*|R"(\w*)\(.*?\)\1"|"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])+'""", re.S)
EXTENSION = re.compile(r"\b__\w+|\b_Pragma\b|\b_mm\d*_\w+|\b_MSC_\w+|\basm\b|\btypeof\b"
                       r"|\[\[[^]]*\w::|\[\[using\b|#\s*pragma\s+(?!once)\w+|\w*intrin\.h|arm_neon\.h")
# The standard's own, and those that name a system or a library.
ALLOWED = re.compile(r"__(cpp_\w+|has_include|VA_ARGS__|VA_OPT__|FILE__|LINE__"
                     r"|APPLE__|linux__|GLIBC__|GLIBC_MINOR__|GLIBCXX__)")


def extensions_in(source):
    code = TEXT.sub(lambda text: "\n" * text[0].count("\n"), source)
    return [(code.count("\n", 0, found.start()) + 1, found[0])
            for found in EXTENSION.finditer(code) if not ALLOWED.fullmatch(found[0])]


def main():
    for bad in ["__builtin_ctz(x)", "[[nodiscard, gnu::cold]]", "#pragma GCC unroll 2", "asm(\"\")",
                "#if defined(__clang__)", "f('\"'), __int128 x", "#include <immintrin.h>"]:
        assert extensions_in(bad), bad
    assert not extensions_in('#pragma once\n[[nodiscard]] f("__a") // __b\n#if __cpp_exceptions')

    found = [f"{path.relative_to(LIBRARY)}:{line}: {name} belongs in support/config.hpp"
             for path in sorted(LIBRARY.rglob("*.hpp")) if path != LIBRARY / "support/config.hpp"
             for line, name in extensions_in(path.read_text(encoding="utf-8"))]
    print(*found, sep="\n")
    return 1 if found else 0


sys.exit(main())
