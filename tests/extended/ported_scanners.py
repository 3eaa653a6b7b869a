"""Gives the workbench seeded random flex files, and compares the tokens with those of flex.

The rules stand in any order, may lose every tie or match nothing, and share tokens. One file has
2,000 states. Then the pairs among Bison's examples are ported to C++ and run.

Usage: WORKBENCH=PROGRAM ported_scanners.py SCRATCH [SEED [SCANNERS]]
"""
import os
import random
import re
import shlex
import subprocess
import sys
from pathlib import Path

CXX = [*shlex.split(os.environ.get("CXX", "c++")), "-std=c++20", "-Iinclude"]
EXAMPLES = Path("/usr/share/doc/bison/examples")
WORKBENCH = os.environ["WORKBENCH"]
TOKENS = 5
PARSER = (f"%token {' '.join(f'T{i}' for i in range(TOKENS))}\n%%\ns: %empty"
          + "".join(f" | s t{i}" for i in range(TOKENS)) + ";\n"
          + "".join(f"t{i}: T{i};\n" for i in range(TOKENS)))
SCANNER = """%option noyywrap stack nounput noinput OPTIONS
%s SOME
%x ONLY
%{
#define ECHO
enum { T0 = 300, T1, T2, T3, T4 };
%}
LETTER [a-c]
PAIR {LETTER}0|ba
%%
RULES
%%
int main(void) {
  for (int token; (token = yylex()) != 0;) printf("t%d %s\\n", token - T0, yytext);
}
"""
# Each pair, with texts that it takes and texts that it refuses.
PAIRS = [("c/lexcalc/parse.y", "c/lexcalc/scan.l", ["1 + 2 * (3 - 4)\n7/2\n"], ["1 +\n", "1 $ 2\n"]),
         ("c++/calc++/parser.yy", "c++/calc++/scanner.ll", ["one := 1\ntwo := one * 2\n(two + 3)"],
          ["one = 1 one", "a := 1"])]


def random_pattern(rng, depth):
    if depth == 0:
        return rng.choice(["a", "b", "c", "0", "A", '"ab"', "[ab]", "[^a]", ".", "{LETTER}", "{PAIR}"])
    left, right = random_pattern(rng, depth - 1), random_pattern(rng, rng.randrange(depth))
    return rng.choice([left + right, left + right, f"({left}|{right})", f"({left})+",
                       f"({left})*{right}", f"{left}({right})?"])


def random_scanner(rng):
    rules = []
    for _ in range(rng.randint(4, 12)):
        modes = rng.choice([""] * 6 + ["<SOME>", "<ONLY>", "<INITIAL,ONLY>", "<*>"])
        word = "".join(rng.choices("abc0", k=rng.randint(1, 2)))
        pattern = rng.choice([word, f'"{word}"', "^" + word, f"{word}/{rng.choice('ab0')}",
                              *(random_pattern(rng, rng.randint(1, 2)) for _ in range(4))])
        change = rng.choice([""] * 6 + ["BEGIN(SOME);", "BEGIN ONLY;", "BEGIN(INITIAL);"])
        action = rng.choice([f"{{ {change} return T{rng.randrange(TOKENS)}; }}"] * 5 + [";", "|"])
        rules.append(f"{modes}{pattern} {action}")
    rules.append("<*>0* return T0;\n<*>[^0] return T1;" if rng.random() < 0.3 else "c+ return T0;")
    return (SCANNER.replace("OPTIONS", rng.choice(["", "", "case-insensitive"]))
            .replace("RULES", "\n".join(rules)))


def large_scanner(scratch, rng):
    """Words, and runs that start like them, for which flex makes at least 2,000 states."""
    words = sorted({"".join(rng.choices("abc0", k=rng.randint(3, 11))) for _ in range(800)})
    rules = [f"{word} return T{rng.randrange(TOKENS)};" for word in words]
    rules += ["[abc0]+A return T1;", ". return T0;"]
    scanner = SCANNER.replace("OPTIONS", "").replace("RULES", "\n".join(rules))
    report = subprocess.run(["flex", "-v", "-o", scratch / "large.c"], input=scanner, text=True,
                            stdout=subprocess.PIPE, stderr=subprocess.STDOUT, check=True).stdout
    assert int(re.search(r"(\d+)/\d+ DFA states", report)[1]) >= 2000, report
    return scanner


def compare_tokens(scratch, rng, scanners):
    compared = 0
    (scratch / "list.y").write_text(PARSER)
    for scanner in scanners:
        (scratch / "random.l").write_text(scanner)
        subprocess.run(["flex", "-w", "-o", scratch / "random.c", scratch / "random.l"], check=True)
        subprocess.run(["cc", "-w", scratch / "random.c", "-o", scratch / "theirs"], check=True)
        for _ in range(3):
            text = "".join(rng.choices("aaabbcc00AB", k=60))
            wanted = subprocess.run([scratch / "theirs"], input=text, capture_output=True, text=True,
                                    check=True, timeout=60).stdout.splitlines()
            ran = subprocess.run([WORKBENCH, "parse", scratch / "list.y", scratch / "random.l", "--text",
                                  text], capture_output=True, text=True)
            found = [" ".join(each) for each in re.findall(r'\((t\d)\s+(?:\([^"]*)?"(\w+)"', ran.stdout)]
            assert ran.returncode == 0 and found == wanted, \
                f"{scanner}\n{text}\n{ran.stderr}\nflex   {wanted}\nrazbor {found}"
            compared += len(wanted)
    return compared


def run_examples(scratch):
    source = checks = ""
    for i, (parser, scanner, good, bad) in enumerate(PAIRS):
        if not (EXAMPLES / parser).exists():
            continue
        port = subprocess.run([WORKBENCH, "cpp", EXAMPLES / parser, EXAMPLES / scanner], check=True,
                              stdout=subprocess.PIPE, text=True).stdout
        source += port.replace("#pragma once", "").replace("namespace language", f"namespace g{i}")
        for text in good + bad:
            checks += (f'static_assert({"" if text in good else "!"}'
                       f'razbor::match<g{i}::grammar, g{i}::engine>(R"~({text})~"));\n')
        checks += f"static_assert(razbor::warning_count<g{i}::grammar> == 0);\n"
    (scratch / "examples.cpp").write_text(source + checks)
    subprocess.run([*CXX, "-Wall", "-Wextra", "-Werror", "-fsyntax-only", scratch / "examples.cpp"],
                   check=True)


def main(scratch, seed=1, count=50):
    rng = random.Random(seed)
    compared = compare_tokens(scratch, rng, (random_scanner(rng) for _ in range(count)))
    assert compare_tokens(scratch, rng, [large_scanner(scratch, rng)]) > 20
    run_examples(scratch)
    print(f"{count} scanners, {compared} tokens")
    return 0 if compared > 20 * count else 1


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1]), *map(int, sys.argv[2:])))
