"""Checks that each mistake in a compile_fail file is refused with one short, telling error.

usage: expect_mistakes.py SOURCE NUMBER|all COMPILER [FLAGS...]

SOURCE declares a case in a comment line `// mistake NUMBER: phrase | phrase`, and holds the mistake
where `MAKES(NUMBER)` is true. With `all`, one compilation must give one error for each case.
"""
import os
import re
import subprocess
import sys
from pathlib import Path

SIZE_LIMIT = 4096
# Clang prints a message in pieces, one for each `razbor::say`.
PIECE_BOUNDARY = re.compile(r'"\}, (?:razbor::)?say<\d+>\{"')
# What compilers print before the error that it belongs to.
PREAMBLE = re.compile(r"In file included from | +from |.*?: (In |At global scope|  \S)")


def declared_cases(source):
    cases = {}
    for number, phrases in re.findall(r"// mistake (\d+):(.*)", Path(source).read_text("utf-8")):
        if number in cases or not phrases.strip():
            sys.exit(f"{source}: mistake {number} must be declared once, with a phrase")
        cases[number] = [phrase.strip() for phrase in phrases.split(" | ")]
    return cases or sys.exit(f"{source} declares no mistake")


def errors_in(output):
    """Cuts the output into one text for each error, with its preamble and its notes."""
    lines = output.splitlines(keepends=True)
    starts = [i for i, line in enumerate(lines) if "error:" in line]
    for k, start in enumerate(starts):
        while start and "error:" not in lines[start - 1] and (k == 0 or PREAMBLE.match(lines[start - 1])):
            start -= 1
        starts[k] = start
    return ["".join(lines[a:b]) for a, b in zip(starts, starts[1:] + [None])]


def unmatched(cases, errors):
    """Gives each case an error of its own. Yields the cases, then the errors, that are left over."""
    joined = [PIECE_BOUNDARY.sub(" ", error) for error in errors]
    owners = {}

    def place(number, tried):
        for i, error in enumerate(joined):
            if i not in tried and all(phrase in error for phrase in cases[number]):
                tried.add(i)
                if i not in owners or place(owners[i], tried):
                    owners[i] = number
                    return True
        return False

    for number, phrases in cases.items():
        if not place(number, set()):
            yield f"mistake {number} has no error of its own that says: {' | '.join(phrases)}"
    for i, error in enumerate(errors):
        size = len(error.encode())
        if i not in owners:
            yield f"no mistake expects this error:\n{error[:2 * SIZE_LIMIT]}"
        elif size >= SIZE_LIMIT:
            yield (f"mistake {owners[i]} prints {size} bytes; it must stay under {SIZE_LIMIT}:\n"
                   f"{error[:2 * SIZE_LIMIT]}")


def main(source, wanted, *compiler):
    cases = declared_cases(source)
    if wanted != "all":
        cases = {wanted: cases[wanted]}
    compilation = subprocess.run(
        [*compiler, "-fsyntax-only", f"-DMISTAKE={-1 if wanted == 'all' else wanted}", source],
        stdout=subprocess.PIPE, stderr=subprocess.STDOUT, env={**os.environ, "LC_ALL": "C"})
    problems = list(unmatched(cases, errors_in(compilation.stdout.decode(errors="replace"))))
    for problem in problems:
        print(f"{source}: {problem}")
    print(f"{len(cases)} mistakes, {len(problems)} problems")
    return 1 if problems else 0


sys.exit(main(*sys.argv[1:]))
