"""Writes one translation unit that holds several sources, each in a namespace of its own.

usage: join_sources.py OUTPUT SOURCE...

Most of what a small source costs is the library's templates, which are then instantiated once. All
includes go first, so they must be unconditional. If the sources end in `int main()`, the joined
program runs the one whose path is its argument.
"""
import re
import sys
from pathlib import Path

INCLUDE = re.compile(r'(?m)^#include ([<"])(.*?)[>"].*')
MAIN = re.compile(r"(?m)^int main\(\) \{")
DISPATCH = """
int main(int count, char** arguments) {{
  const std::string_view source = count == 2 ? arguments[1] : "";
{calls}  return 2;
}}
"""


def includes(source, text):
    for bracket, name in INCLUDE.findall(text):
        yield f"#include <{name}>\n" if bracket == "<" else f'#include "{source.parent / name}"\n'


def main(output, *sources):
    texts = {source: source.read_text(encoding="utf-8") for source in sources}
    head = dict.fromkeys(line for each in texts.items() for line in includes(*each))
    body = calls = ""
    for number, (source, text) in enumerate(texts.items()):
        if MAIN.search(text):
            # Only the real main returns 0 by itself.
            before, _, after = text.rpartition("}")
            text = f"{before}return 0; }}{after}"
            calls += f'  if (source == "{source}") return t{number}::main();\n'
        body += f'namespace t{number} {{\n#line 1 "{source}"\n{INCLUDE.sub("", text)}\n}}\n'
        body += "".join(f"#undef {name}\n" for name in re.findall(r"(?m)^#define (\w+)", text))
    if calls:
        head["#include <string_view>\n"] = None
        body += DISPATCH.format(calls=calls)
    output.write_text("".join(head) + body, encoding="utf-8")


main(*map(Path, sys.argv[1:]))
