"""Writes each cpp block of some Markdown pages to FOLDER/PAGE-N.cpp, and prints the names.

usage: extract_programs.py FOLDER RELEASED [PAGES...]

Where the line `Output:` and a text block follow, that block goes to FOLDER/PAGE-N.txt. A program
that the folder RELEASED holds with the same output is left out, since it is tested there.
"""
import re
import sys
from pathlib import Path

BLOCK = re.compile(r"^(?P<indent> *)```(?P<kind>[^\n`]*)\n(?P<body>.*?)^ *``` *$", re.M | re.S)


def contents(block):
    """Without the indentation that a block in a list item has."""
    return re.sub(f"(?m)^{block['indent']}", "", block["body"])


def programs(page):
    """Yields the first line number of each program, its source, and its output or None."""
    text = page.read_text(encoding="utf-8")
    blocks = list(BLOCK.finditer(text))
    for block, following in zip(blocks, blocks[1:] + [None]):
        line = text.count("\n", 0, block.start()) + 1
        if not block["kind"].strip().lower().startswith(("cpp", "c++")):
            continue
        if block["kind"] != "cpp":
            sys.exit(f"{page}:{line}: a C++ block must be a whole program, marked just ```cpp")
        output = None
        if following and text[block.end():following.start()].strip() == "Output:":
            if following["kind"] != "text":
                sys.exit(f"{page}:{line}: the output of this program must be marked ```text")
            output = contents(following)
        yield line + 1, contents(block), output


def read(path):
    return path.read_text(encoding="utf-8") if path.exists() else None


def update(path, text):
    """Leaves an unchanged file alone, so that it is not compiled again."""
    if text is None:
        path.unlink(missing_ok=True)
    elif read(path) != text:
        path.write_text(text, encoding="utf-8")


def main(folder, released, *pages):
    folder.mkdir(parents=True, exist_ok=True)
    tested = {(read(path), read(path.with_suffix(".txt"))) for path in released.glob("*.cpp")}
    for page in pages:
        for number, (line, source, output) in enumerate(programs(page), 1):
            if (source, output) in tested:
                continue
            name = f"{page.stem}-{number}"
            update(folder / f"{name}.cpp", f'#line {line} "{page.name}"\n{source}')
            update(folder / f"{name}.txt", output)
            print(name)


main(*map(Path, sys.argv[1:]))
