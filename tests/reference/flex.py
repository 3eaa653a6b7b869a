#!/usr/bin/env python3
"""Compares token streams with flex's, for seeded random token sets and inputs.

Every set runs on tables built at run time. The first few are also compiled through the public API,
which scans with code. Flex reads each text in Latin-1. Razbor reads the same bytes with every second
set, and UTF-8 with the others.

Razbor differs from flex at the end of the input, so the flex scanner models that: `$` matches there,
and a mode that a skip has left open gives an empty unreadable token.

Usage: flex.py SCRATCH [SEED [SETS [COMPILED_SETS]]]
"""
import itertools
import os
import random
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path
from typing import NamedTuple

CXX = shlex.split(os.environ.get("CXX", "c++"))
PROGRAMS = Path("tests/reference/programs")
MODES = {"I": "rz::initial_mode", "S": 'rz::inclusive_mode("S")', "X": 'rz::exclusive_mode("X")',
         "*": "rz::every_mode"}
CHARACTERS = ["a", "a", "b", "b", "c", "0", r"\n", '" "', "[ab]", "[a-c]", "[^a]", r"[^b\n]", ".",
              "[[:alpha:]]", "[[:^alnum:]]", r"\x61", r"\142", "[a-c]{-}[b]", "(?i:a)", "(?s:.)",
              r"\xFF", r"[c\x80-\xFF]", r"[^\x80]"]


class Token(NamedTuple):
    name: str
    form: str  # lit, nocase, token or skip
    modes: str  # letters of MODES
    change: str  # "", "pop", or "begin" or "push" with a letter of MODES
    pattern: str


def written(*rows: tuple[str, str, str, str]) -> list[Token]:
    return [Token(row[3] if row[0] in ("lit", "nocase") else f"t{i}", *row)
            for i, row in enumerate(rows)]


FIXED = [
    written(("lit", "", "", "abc"), ("nocase", "", "", "ba"), ("token", "", "", r"[0-9]+/\.\."),
            ("token", "", "", r"[0-9]+\.[0-9]*"), ("token", "", "", "[0-9]+"), ("lit", "", "", ".."),
            ("token", "", "", "^[a-c]+"), ("token", "", "", "[a-c]+$"),
            ("token", "", "", "[A-Za-z][A-Za-z0-9]*"), ("skip", "", "", r"[ \n]")),
    written(("lit", "", "pushX", "."), ("lit", "X", "pushS", "0"), ("lit", "SX", "pop", "c"),
            ("token", "X", "", "[^0c]+"), ("token", "", "", "a*b"), ("token", "", "", "a"),
            ("token", "S", "beginI", r"^\n"), ("skip", "IS", "", r"[ \n]+")),
]


def random_pattern(rng: random.Random, depth: int) -> str:
    shape = rng.random()
    if depth == 0 or shape < 0.15:
        return rng.choice(CHARACTERS + ['"ab"', '"a."'])
    left, right = random_pattern(rng, depth - 1), random_pattern(rng, depth - 1)
    if shape < 0.5:
        return left + right
    if shape < 0.65:
        return f"({left}|{right})"
    repeated = f"({left}){rng.choice(['*', '*', '+', '?', '{2}', '{1,3}', '{2,}'])}"
    return rng.choice([repeated + right, right + repeated])


def random_token(rng: random.Random) -> tuple[str, str, str, str]:
    form = rng.choice(["lit", "lit", "nocase", "skip"] + ["token"] * 6)
    modes = rng.choice([""] * 5 + ["I", "S", "X", "X", "IX", "SX", "*"])
    change = rng.choice([""] * 6 + ["pop", "pop", "beginI", "beginS", "beginX", "pushS", "pushX"])
    if form in ("lit", "nocase"):
        return form, modes, change, "".join(rng.choices("aabc0", k=rng.randint(1, 3)))
    pattern = random_pattern(rng, rng.randint(1, 3))
    # Flex is right about trailing context only if it can see that one side has a fixed length.
    fixed = "".join(rng.choices(CHARACTERS, k=rng.randint(1, 2)))
    pattern = rng.choice([pattern] * 5 + [f"{pattern}/{fixed}", f"{fixed}/{pattern}", pattern + "$",
                                          "[a-c]+", "[A-Ca-c][A-Ca-c0]*"])
    return form, modes, change, rng.choice(["", "", "", "", "^"]) + pattern


def random_text(rng: random.Random) -> str:
    weights = [rng.random() ** 2 for _ in range(11)]
    # Long runs make the scanner read far past a token.
    return "".join(c * rng.choice([1] * 20 + [2, 2, 3, rng.randint(20, 60)])
                   for c in rng.choices("abcAB0. \n\x80\xFF", weights, k=rng.randint(0, 60)))


def in_flex_order(tokens: list[Token]) -> list[Token]:
    # On a tie razbor prefers a literal, and flex the earlier rule.
    return sorted(tokens, key=lambda token: token.form not in ("lit", "nocase"))


def with_end_mark(pattern: str) -> str:
    """Flex's texts end with the byte 1, which `$` takes and nothing else does."""
    pieces = {"$": r"/[\n\x01]", ".": r"[^\n\x01]", "(?s:.)": r"[^\x01]", "[^": r"[^\x01",
              "[[:^alnum:]]": r"[^[:alnum:]\x01]"}
    return re.sub(r'"[^"]*"|\\.|' + "|".join(map(re.escape, pieces)),
                  lambda piece: pieces.get(piece[0], piece[0]), pattern)


def modes_to_close(tokens: list[Token], on_line_end: list[tuple[str, Token]]) -> set[str]:
    """Those that a token can leave, but not one that wins on a line end."""
    def left_by(pairs: list[tuple[str, Token]]) -> set[str]:
        left: set[str] = set()
        for _ in "ISX":
            left |= {mode for mode, token in pairs
                     if token.change in ("pop", "beginI") or token.change.startswith("begin")
                     and (token.form != "skip" or token.change[-1] in left)}
        return left

    active = [(mode, token) for token in tokens for mode in token.modes.replace("*", "ISX") or "IS"]
    return left_by(active) - left_by(on_line_end)


def flex_source(tokens: list[Token]) -> str:
    def state(letter: str) -> str:
        return letter.replace("I", "INITIAL")

    rules = []
    for token in in_flex_order(tokens):
        pattern = {"lit": '"{}"', "nocase": '(?i:"{}")'}.get(token.form, "{}").format(token.pattern)
        action = "at += yyleng;" if token.form == "skip" else f'show("{token.name}", yyleng);'
        if token.change == "pop":
            action += " skipped_into[yy_start_stack_ptr] = 0;"
            action += " if (yy_start_stack_ptr) yy_pop_state(); else BEGIN(INITIAL);"
        elif token.change:
            call = "BEGIN" if token.change.startswith("begin") else "yy_push_state"
            action += f" {call}({state(token.change[-1])});"
            action += f" skipped_into[yy_start_stack_ptr] = {'YY_START' if token.form == 'skip' else 0};"
        modes = f"<{','.join(map(state, token.modes))}>" if token.modes else ""
        rules.append(f"{modes}{with_end_mark(pattern)} {{ {action} }}\n")
    return f"""%option noyywrap stack nounput noinput
%s S
%x X
%{{
static int at, probing, skipped_into[4096];
#define YY_USER_ACTION if (probing) return yy_act;
static void show(const char* name, int size) {{ printf("%s:%d:%d ", name, at, at + size); at += size; }}
%}}
%%
{"".join(rules)}<*>\\x01 {{ }}
<*>.|\\n {{ show("?", 1); }}
%%
int main(int argc, char** argv) {{
  /* With no argument, prints the rules that win on a line end in each mode. */
  probing = argc == 1;
  for (int i = 0; probing && i != 18; ++i) {{
    const char* const line_ends[] = {{"\\n", "\\r", "\\r\\n"}};
    yy_scan_string(line_ends[i % 3]);
    yy_set_bol(i / 3 % 2);
    BEGIN(i / 6);
    printf("%c %d\\n", "ISX"[i / 6], yylex() - 1);
    yylex_destroy();
  }}
  char* text = NULL;
  size_t room = 0;
  while (getdelim(&text, &room, 0, stdin) > 0) {{
    at = 0;
    memset(skipped_into, 0, sizeof skipped_into);
    yy_scan_string(text);
    yylex();
    int is_open = 0;
    for (int depth = 0; depth <= yy_start_stack_ptr; ++depth)
      is_open |= skipped_into[depth] && strchr(argv[1], "ISX"[skipped_into[depth]]);
    if (is_open) show("?", 0);
    yylex_destroy();
    puts("");
  }}
}}
"""


def encoding_of(set_number: int) -> str:
    return "latin-1" if set_number % 2 else "utf-8"


def razbor_source(sets: list[list[Token]]) -> str:
    def part(token: Token) -> str:
        text = f'R"~({token.pattern})~"'
        code = (f"rz::{token.form}({text})" if token.form in ("lit", "nocase")
                else f'rz::token("{token.name}", {text})')
        if token.modes:
            code += f".in({', '.join(MODES[letter] for letter in token.modes)})"
        if token.change == "pop":
            code += ".pop()"
        elif token.change:
            code += f".{token.change[:-1]}({MODES[token.change[-1]]})"
        return f"rz::skip({code})" if token.form == "skip" else code

    lexers = "".join(f"constexpr auto set{i} = rz::lexer({', '.join(map(part, tokens))}"
                     f"{', rz::bytes' if encoding_of(i) == 'latin-1' else ''});\n"
                     for i, tokens in enumerate(sets))
    calls = "".join(f"  if (std::atoi(argv[1]) == {i}) testing::print_token_streams<set{i}>();\n"
                    for i in range(len(sets)))
    return (f'#include "token_stream.hpp"\nnamespace rz = razbor;\n{lexers}'
            f"int main(int, char** argv) {{\n{calls}}}\n")


def run(command: list, texts: list[str], encoding: str = "latin-1") -> subprocess.CompletedProcess:
    return subprocess.run(command, input="".join(text + "\0" for text in texts), encoding=encoding,
                          stdout=subprocess.PIPE)


def with_offsets_in(encoding: str, text: str, stream: str) -> str:
    offsets = [0, *itertools.accumulate(len(c.encode(encoding)) for c in text)]
    return re.sub(r"(?<=:)\d+", lambda number: str(offsets[int(number[0])]), stream)


def agrees(scanner: str, command: list, tokens: list[Token], expected: dict[str, str],
           encoding: str) -> bool:
    done = run(command, list(expected), encoding)
    lines = done.stdout.splitlines()
    if done.returncode == 0 and lines == list(expected.values()):
        return True
    print(f"The {scanner} scanner (status {done.returncode}, {encoding}) differs from flex on",
          *tokens, sep="\n  ")
    wrong = [(text, line) for text, line in zip(expected, lines) if line != expected[text]]
    if wrong:
        text, line = min(wrong, key=lambda pair: len(pair[0]))
        print(f"input  {text!r}\nflex   {expected[text]}\nrazbor {line}")
    return False


def main(scratch: Path, seed: int = 1, set_count: int = 30, compiled_count: int = 8) -> int:
    if not shutil.which("flex"):
        print("skipped: flex is not installed")
        return 77
    scratch.mkdir(parents=True, exist_ok=True)
    build = [*CXX, "-std=c++20", "-Iinclude", f"-I{PROGRAMS}"]
    subprocess.run([*build, PROGRAMS / "run_time_tokens.cpp", "-o", scratch / "tables"], check=True)

    def on_tables(tokens: list[Token], encoding: str) -> list:
        return [scratch / "tables", encoding, *(word for token in tokens for word in token)]

    rng = random.Random(seed)
    sets = list(FIXED)
    while len(sets) < set_count:
        rows = []
        # A token that razbor refuses, mostly because it can never win, is left out.
        for row in (random_token(rng) for _ in range(12)):
            verdict = run(on_tables(written(*rows, row), encoding_of(len(sets))), [])
            if verdict.returncode == 0:
                rows.append(row)
            elif not any(cause in verdict.stdout for cause in ("never win", "different modifiers",
                                                               "too large")):
                sys.exit(f"{row} is refused: {verdict.stdout}")
        sets.append(written(*rows))
    (scratch / "code.cpp").write_text(razbor_source(sets[:compiled_count]))
    subprocess.run([*build, scratch / "code.cpp", "-o", scratch / "code"], check=True)

    failures = compared = 0
    for i, tokens in enumerate(sets):
        (scratch / "set.l").write_text(flex_source(tokens))
        subprocess.run(["flex", "-w", "-o", scratch / "set.c", scratch / "set.l"], check=True)
        subprocess.run([*CXX, "-w", "-x", "c", scratch / "set.c", "-o", scratch / "flex"], check=True)
        texts = list(dict.fromkeys(random_text(rng) for _ in range(150)))
        winners = map(str.split, run([scratch / "flex"], []).stdout.splitlines())
        to_close = modes_to_close(tokens, [(mode, in_flex_order(tokens)[int(rule)])
                                           for mode, rule in winners if int(rule) < len(tokens)])
        streams = run([scratch / "flex", "".join(to_close)],
                      [text + "\1" for text in texts]).stdout.splitlines()
        encoding = encoding_of(i)
        expected = {text: with_offsets_in(encoding, text, stream)
                    for text, stream in zip(texts, streams, strict=True)}
        compared += sum(line.count(" ") for line in expected.values())
        failures += not agrees("table", on_tables(tokens, encoding), tokens, expected, encoding)
        if i < compiled_count:
            failures += not agrees("code", [scratch / "code", str(i)], tokens, expected, encoding)
    print(f"{len(sets)} token sets, {compared} tokens, {failures} differences")
    return 1 if failures else 0


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1]), *map(int, sys.argv[2:])))
