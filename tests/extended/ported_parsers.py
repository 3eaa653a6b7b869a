"""Ports yacc grammars with error rules to C++, and compares them with Bison's parsers.

The grammars are seeded and random, and keep their conflicts. On valid and broken input the two must
report the same places, give up or go on alike, and build the same tree.

Usage: WORKBENCH=PROGRAM ported_parsers.py SCRATCH [SEED [GRAMMARS]]
"""
import os
import random
import shlex
import subprocess
import sys
from collections import Counter
from pathlib import Path
from typing import NamedTuple

CXX = [*shlex.split(os.environ.get("CXX", "c++")), "-std=c++20", "-Iinclude"]


class Grammar(NamedTuple):
    rules: dict[str, list[str]]  # capitals are rules, E is `error`, and a last ! is `yyerrok`
    declarations: str = ""
    texts: tuple[str, ...] = ()


FIXED = [
    Grammar({"T": ["x", "[T]", "T[]", "[E]", "T[E]"]}, texts=("[x[]x]",)),
    Grammar({"S": ["", "SL"], "L": ["X;", "E;!"], "X": ["n", "X+X", "X*X", "(X)"]},
            "%left '+'\n%left '*'", ("n+$n;", "n+$n;n;")),
]

THEIRS = r"""%{
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
static char line[256], pool[1 << 24], *unused;
static const char *next, *last, *tree;
static int moves;
static int yylex(void) { return *(last = next) == '\n' ? 0 : *next++; }
static void yyerror(const char* text) { printf("%d ", (int)(last - line)); }
#define NODE(...) (last_node = unused, unused += sprintf(unused, __VA_ARGS__) + 1, last_node)
#define MOVE if (++moves == 300 || unused - pool > 1 << 20) return 3
static char* last_node;
%}
%define api.value.type {const char*}
DECLARATIONS
%%
RULES
%%
int main(void) {
  while (fgets(line, sizeof line, stdin)) {
    next = line, unused = pool, moves = 0;
    const int status = yyparse();
    printf("| %s\n", status == 0 ? tree : status == 1 ? "stops" : "circles");
  }
}
"""

OURS = r"""
#include <iostream>
template <const auto& Grammar, class Engine>
void run() {
  for (std::string line; std::getline(std::cin, line); std::cout << "\n") {
    const auto parsed = razbor::parse_tree<Grammar, Engine>(line);
    for (const razbor::error& each : parsed.errors()) std::cout << each.offset << " ";
    std::cout << (parsed.has_value() ? "| " : "| stops");
    if (parsed.has_value())
      for (const std::size_t production : parsed.value().right_parse()) std::cout << production << " ";
  }
}
int main(int, char** argv) {
CALLS}
"""


def yacc_source(grammar):
    lines = []
    for name, alternatives in grammar.rules.items():
        for written in alternatives:
            symbols = written.rstrip("!")
            right = " ".join("error" if c == "E" else c if c.isupper() else f"'{c}'" for c in symbols)
            children = [f", ${i + 1}" for i, c in enumerate(symbols) if c in grammar.rules]
            node = f'NODE("{"%s" * len(children)}{len(lines) + 1} "{"".join(children)})'
            resume = " yyerrok;" if written.endswith("!") else ""
            lines.append(f"{name}: {right} {{ MOVE; tree = $$ = {node};{resume} }};")
    return THEIRS.replace("DECLARATIONS", grammar.declarations).replace("RULES", "\n".join(lines))


def random_grammar(rng):
    names = "SABC"[:rng.randint(2, 4)]

    def symbols(least, most):
        return "".join(rng.choices("abcd" * 2 + names, k=rng.randint(least, most)))

    rules = {name: [symbols(0 if rng.random() < 0.3 else 1, 3) for _ in range(rng.randint(2, 3))]
             for name in names}
    rules["S"].append("S" + rng.choice(names[1:]))
    for _ in range(rng.randint(1, 3)):
        rules[rng.choice(names)].append(
            symbols(0, 2) + "E" + rng.choice(["", "a", "b", "c!", "d!", symbols(1, 2)]))
    levels = [f"%{rng.choice(['left', 'right', 'nonassoc'])} '{c}'"
              for c in rng.sample("abcd", rng.choice([0, 0, 1, 2]))]
    return Grammar(rules, "\n".join(levels))


def random_text(rng, grammar):
    letters = sorted({c for each in grammar.rules.values() for c in "".join(each)
                      if not c.isupper() and c != "!"})
    text = next(iter(grammar.rules))
    for _ in range(6):
        text = "".join(rng.choice(grammar.rules[c]) if c in grammar.rules else c for c in text)[:24]
    pieces = [c for c in text if c in letters]
    for _ in range(rng.choice([0, 1, 1, 2, 3])):
        at = rng.randint(0, len(pieces))
        pieces[at:at + rng.randint(0, 1)] = rng.choices(letters * 3 + ["$"], k=rng.randint(0, 1))
    return "".join(pieces)


def build(grammar, stem):
    """Builds Bison's parser, and gives the port; or nothing, if a rule is useless or circular."""
    source = stem.with_suffix(".y")
    source.write_text(yacc_source(grammar))
    bison = subprocess.run(["bison", "-o", stem.with_suffix(".c"), source], capture_output=True,
                           text=True, env={**os.environ, "LC_ALL": "C"})
    if bison.returncode != 0 or "useless in grammar" in bison.stderr:
        return None
    port = subprocess.run([os.environ["WORKBENCH"], "cpp", source], capture_output=True, text=True)
    if port.returncode != 0:
        assert any(cause in port.stderr for cause in ("itself", "for ever", "cycle")), port.stderr
        return None
    subprocess.run(["cc", "-w", stem.with_suffix(".c"), "-o", stem], check=True)
    return port.stdout.replace("#pragma once", "").replace("namespace language", f"namespace {stem.name}")


def main(scratch, seed=1, count=14):
    rng = random.Random(seed)
    grammars, ports = [], []
    while len(grammars) != count:
        grammar = FIXED[len(grammars)] if len(grammars) < len(FIXED) else random_grammar(rng)
        if port := build(grammar, scratch / f"g{len(grammars)}"):
            grammars.append(grammar)
            ports.append(port)
        assert port or grammar not in FIXED
    calls = "".join(f"  if (std::atoi(argv[1]) == {i}) run<g{i}::grammar, g{i}::recovering_engine>();\n"
                    for i in range(count))
    (scratch / "ours.cpp").write_text("".join(ports) + OURS.replace("CALLS", calls))
    subprocess.run([*CXX, "-w", scratch / "ours.cpp", "-o", scratch / "ours"], check=True)

    seen = Counter()
    for i, grammar in enumerate(grammars):
        texts = sorted({*grammar.texts, *(random_text(rng, grammar) for _ in range(400))}, key=len)
        theirs, ours = (subprocess.run(command, input="".join(text + "\n" for text in texts), text=True,
                                       capture_output=True, check=True, timeout=60).stdout.splitlines()
                        for command in ([scratch / f"g{i}"], [scratch / "ours", str(i)]))
        wrong = []
        for text, wanted, found in zip(texts, theirs, ours, strict=True):
            kind = ("circles" if "circles" in wanted else "stops" if "stops" in wanted
                    else "valid" if wanted.startswith("|") else "recovers")
            seen[kind] += 1
            if kind != "circles" and wanted != found:
                wrong.append(f"  {text!r}: Bison {wanted}, razbor {found}")
        if wrong:
            print(grammar, *wrong[:3], sep="\n")
            seen["differ"] += len(wrong)
    print(dict(seen))
    return 1 if seen["differ"] or min(seen["valid"], seen["stops"], seen["recovers"]) < 50 else 0


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1]), *map(int, sys.argv[2:])))
