"""Builds generated yacc grammars of the sizes that the manual promises, under default limits.

One of 1,200 states and 60,000 transitions builds in a header. One of over 6,000 states is refused
there in one screen, and builds with razbor_precompute. Both must judge texts as Bison's parsers do.

Usage: WORKBENCH=PROGRAM large_grammars.py SCRATCH
"""
import os
import random
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

CXX = shlex.split(os.environ.get("CXX", "c++"))
MAIN = """#include "grammar.hpp"
#include <iostream>
int main() {
  for (std::string line; std::getline(std::cin, line);)
    std::cout << bool(razbor::match<language::grammar, language::engine>(line));
}
"""
PROJECT = """cmake_minimum_required(VERSION 3.21)
project(large LANGUAGES CXX)
add_subdirectory("{}" razbor)
add_executable(ours main.cpp)
target_link_libraries(ours PRIVATE razbor::razbor)
razbor_precompute(ours HEADER grammar.hpp GRAMMAR language::grammar)
"""
THEIR_MAIN = """
int main(void) {
  for (char line[65536]; fgets(line, sizeof line, stdin); yylex_destroy())
    yy_scan_string(line), printf("%d", yyparse() == 0);
}
"""


def generate(statements, keywords, soft):
    """A query language: many statements, and `soft` keywords that may also stand as names."""
    rng = random.Random(statements)
    words = [f"K{i}" for i in range(keywords)]
    rules = {"script": [["statement"], ["script", "';'", "statement"]], "statement": [],
             "name": [["NAME"], *([word] for word in words[:soft])],
             "names": [["name"], ["names", "','", "name"]],
             "value": [["name"], ["NUMBER"], ["'('", "value", "')'"], ["name", "'('", "values", "')'"],
                       *(["value", f"'{c}'", "value"] for c in "+-*/")],
             "values": [["value"], ["values", "','", "value"]]}
    hard = words[soft:]
    for i in range(statements):
        rules["statement"].append([f"s{i}"])
        start = [hard[i % len(hard)], hard[i // len(hard)]]
        rules[f"s{i}"] = [[*start, second, rng.choice(["name", "names", "value", "values"]),
                           *rng.choices(hard, k=2), rng.choice(["name", "value", "NUMBER"])]
                          for second in rng.sample(hard, 2)]
    return words, rules


def write_sources(folder, words, rules):
    folder.mkdir()
    (folder / "parser.y").write_text(
        "%{\nint yylex(void);\nstatic void yyerror(const char* text) {}\n%}\n%expect 0\n"
        f"%token NAME NUMBER {' '.join(words)}\n%left '+' '-'\n%left '*' '/'\n%%\n"
        + "".join(f"{name}: {' | '.join(map(' '.join, each))};\n" for name, each in rules.items()))
    (folder / "scanner.l").write_text(
        '%option noyywrap\n%{\n#include "parser.c"\n%}\n%%\n'
        + "".join(f"{word.lower()} return {word};\n" for word in words)
        + "[a-z][a-z0-9]* return NAME;\n[0-9]+ return NUMBER;\n[ \\n] ;\n. return yytext[0];\n%%"
        + THEIR_MAIN)
    subprocess.run("bison --report=state -o parser.c parser.y && flex -o scanner.c scanner.l && "
                   "cc -w scanner.c -o theirs", shell=True, cwd=folder, check=True)
    with open(folder / "grammar.hpp", "wb") as header:
        subprocess.run([os.environ["WORKBENCH"], "cpp", folder / "parser.y", folder / "scanner.l"],
                       stdout=header, check=True)
    (folder / "main.cpp").write_text(MAIN)
    report = (folder / "parser.output").read_text()
    return len(re.findall(r"(?m)^State \d+$", report)), report.count("go to state")


def sentence(rng, rules, symbol="script", depth=0):
    if symbol not in rules:
        return [{"NAME": "x", "NUMBER": "7"}.get(symbol, symbol.strip("'").lower())]
    chosen = rng.choice(rules[symbol]) if depth < 8 else rules[symbol][0]
    return [word for each in chosen for word in sentence(rng, rules, each, depth + 1)]


def compare(folder, program, rules):
    rng = random.Random(1)
    texts = [sentence(rng, rules) for _ in range(600)]
    for words in texts[::2]:
        words[rng.randrange(len(words))] = rng.choice(rng.choice(texts))
    lines = "".join(" ".join(words) + "\n" for words in texts)
    theirs, ours = (subprocess.run([each], input=lines, text=True, capture_output=True,
                                   check=True).stdout for each in (folder / "theirs", program))
    assert ours == theirs and min(ours.count("0"), ours.count("1")) > 100, (theirs, ours)


def main(scratch):
    os.environ["LC_ALL"] = "C"
    flags = ["-std=c++20", "-Iinclude"]
    words, rules = generate(statements=73, keywords=300, soft=232)
    middle = write_sources(scratch / "middle", words, rules)
    assert middle[0] >= 1200 and middle[1] >= 60000, middle
    subprocess.run([*CXX, *flags, scratch / "middle/main.cpp", "-o", scratch / "middle/ours"], check=True)
    compare(scratch / "middle", scratch / "middle/ours", rules)

    words, rules = generate(statements=480, keywords=480, soft=300)
    folder = scratch / "large"
    large = write_sources(folder, words, rules)
    assert large[0] > 6000, large
    # Clang runs out of steps sooner than g++, and so meets another guard.
    compiler = ["clang++-19"] if shutil.which("clang++-19") else CXX
    refusal = subprocess.run([*compiler, *flags, "-fsyntax-only", folder / "main.cpp"],
                             capture_output=True, text=True).stderr
    assert "razbor_precompute" in refusal and len(refusal) < 4000, refusal[:4000]
    (folder / "CMakeLists.txt").write_text(PROJECT.format(Path.cwd().as_posix()))
    subprocess.run(["cmake", "-S", folder, "-B", folder / "build"], check=True)
    subprocess.run(["cmake", "--build", folder / "build"], check=True)
    compare(folder, folder / "build/ours", rules)
    print("states and transitions:", middle, "in a header,", large, "precomputed")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
