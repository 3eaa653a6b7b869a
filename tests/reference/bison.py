#!/usr/bin/env python3
"""Compares LALR(1) and canonical LR(1) tables with Bison's, for seeded random grammars.

States and conflicts are counted. Where no conflict is left, both tables also parse the same inputs,
which shows that precedence declarations have settled each cell the same way.

Usage: bison.py SCRATCH [SEED [GRAMMARS]]
"""
import os
import random
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path
from typing import NamedTuple
from xml.etree import ElementTree

CXX = shlex.split(os.environ.get("CXX", "c++"))
SKIPPED = 77
MOVE_LIMIT = 2000


class Grammar(NamedTuple):
    rules: dict  # from a capital letter to a list of right sides, each a string of letters
    levels: list  # pairs of a directive and a string of tokens
    overrides: dict  # from a rule and a position among its alternatives to a token

    def alternatives(self, rule):
        for i, right in enumerate(self.rules[rule]):
            override = self.overrides.get((rule, i))
            yield " ".join(right) + (f" %prec {override}" if override else "")

    def declarations(self):
        return [f"{kind} {' '.join(tokens)}" for kind, tokens in self.levels]

    def for_razbor(self):
        rules = [f"{rule} -> {' | '.join(self.alternatives(rule))}" for rule in self.rules]
        return ", ".join(self.declarations() + rules)

    def for_bison(self):
        rules = [f"{rule}: {' | '.join(self.alternatives(rule))};" for rule in self.rules]
        return "\n".join(["%token a b c d e", *self.declarations(), "%%", *rules, ""])


def tokens_of(rules):
    return sorted({s for rights in rules.values() for right in rights for s in right if s.islower()})


def is_reduced(rules):
    productive, reached = set(), {"A"}
    for _ in rules:
        productive |= {rule for rule, rights in rules.items()
                       if any(all(s.islower() or s in productive for s in right) for right in rights)}
        reached |= {s for rule in reached for s in "".join(rules[rule]) if s.isupper()}
    return productive == reached == set(rules)


def has_cycle(rules):
    """Whether a rule can derive just itself."""
    nullable = set()
    for _ in rules:
        nullable |= {rule for rule in rules if any(set(right) <= nullable for right in rules[rule])}
    steps = {(rule, s) for rule in rules for right in rules[rule] for i, s in enumerate(right)
             if set(right[:i] + right[i + 1:]) <= nullable}
    for _ in rules:
        steps |= {(a, d) for a, b in steps for c, d in steps if b == c}
    return any(a == b for a, b in steps)


def random_rules(rng):
    while True:
        names, tokens = "ABCDE"[:rng.randint(1, 5)], "abcde"[:rng.randint(2, 5)]
        rules = {name: ["".join(rng.choice(names if rng.random() < 0.4 else tokens)
                                for _ in range(rng.choice([0, 1, 1, 2, 2, 3, 3, 4])))
                        for _ in range(rng.randint(1, 3))] for name in names}
        if is_reduced(rules) and sum(map(len, rules.values())) > 3 and tokens_of(rules):
            return rules


def random_grammar(rng, declared):
    rules = random_rules(rng)
    if not declared:
        return Grammar(rules, [], {})
    # Bison lets declarations settle a cycle, and then loops. Razbor keeps that conflict.
    while has_cycle(rules):
        rules = random_rules(rng)
    name, tokens = rng.choice(list(rules)), tokens_of(rules)
    rules[name] += [name + token + name for token in rng.sample(tokens, min(2, len(tokens)))]
    ranked = [token for token in rng.sample(tokens, len(tokens)) if rng.random() < 0.9]
    overrides = {(rule, i): rng.choice(ranked) for rule, rights in rules.items()
                 for i in range(len(rights)) if ranked and rng.random() < 0.25}
    levels = []
    while ranked:
        size = rng.randint(1, 2)
        levels.append((rng.choice(["%left", "%right", "%nonassoc"]), "".join(ranked[:size])))
        del ranked[:size]
    return Grammar(rules, levels, overrides)


def random_input(rng, rules):
    """A random derivation, cut off after some steps."""
    form = "A"
    for _ in range(rng.randint(1, 14)):
        places = [i for i, s in enumerate(form) if s.isupper()]
        if places:
            i = rng.choice(places)
            form = form[:i] + rng.choice(rules[form[i]]) + form[i + 1:]
    return "".join(s for s in form if s.islower())


class BisonTables:
    def __init__(self, scratch, grammar, kind):
        (scratch / "grammar.y").write_text(grammar.for_bison())
        # Only the report is wanted. An empty skeleton saves most of the time.
        (scratch / "empty.m4").write_text("")
        self.warnings = subprocess.run(
            ["bison", "--xml=report.xml", "--skeleton=./empty.m4", f"-Dlr.type={kind}",
             "-Dlr.default-reduction=accepting", "grammar.y"], cwd=scratch, check=True,
            stderr=subprocess.PIPE, text=True, env={**os.environ, "LC_ALL": "C"}).stderr
        report = ElementTree.parse(scratch / "report.xml")
        self.rules = [(rule.findtext("lhs"), len(rule.findall("rhs/symbol")))
                      for rule in report.iterfind("grammar/rules/rule")]
        self.states = [state.find("actions") for state in report.iterfind("automaton/state")]

    def counts(self):
        """Razbor accepts where Bison shifts the end, and so has one state less."""
        conflicts = [re.search(rf"(\d+) {kind}/reduce conflict", self.warnings) for kind in ("shift", "reduce")]
        return len(self.states) - 1, *(int(found[1]) if found else 0 for found in conflicts)

    def parse(self, text):
        def find(path, symbol):
            return self.states[stack[-1]].find(f"{path}[@symbol='{symbol}']")

        stack, reduced, read = [0], [], 0
        for _ in range(MOVE_LIMIT):
            token = text[read] if read < len(text) else "$end"
            shift, reduction = find("*/transition", token), find("*/reduction", token)
            if find("*/error", token) is not None or (shift is None and reduction is None):
                return f"error at {read}"
            if shift is not None and token == "$end":
                return " ".join(reduced)
            if shift is None:
                reduced.append(reduction.get("rule"))
                left, length = self.rules[int(reduced[-1])]
                del stack[len(stack) - length:]
                shift = find("*/transition", left)
            else:
                read += 1
            stack.append(int(shift.get("state")))
        return "endless"


def main(scratch, seed=1, count=150):
    if shutil.which("bison") is None:
        print("bison is not installed")
        return SKIPPED
    subprocess.run([*CXX, "-std=c++20", "-Iinclude", "-Itests",
                    "tests/reference/programs/lr_tables.cpp", "-o", scratch / "tables"], check=True)
    rng = random.Random(seed)
    grammars = [random_grammar(rng, declared=i % 2 == 1) for i in range(count)]
    inputs = [sorted({random_input(rng, each.rules) for _ in range(40)}) for each in grammars]
    request = "".join("\t".join([grammar.for_razbor(), *texts]) + "\n"
                      for grammar, texts in zip(grammars, inputs))
    answers = iter(subprocess.run([scratch / "tables"], input=request, text=True, check=True,
                                  stdout=subprocess.PIPE).stdout.splitlines())
    failures = parsed = 0
    for grammar, texts in zip(grammars, inputs):
        for kind in "lalr", "canonical-lr":
            tables = BisonTables(scratch, grammar, kind)
            counts = tables.counts()
            expected = [" ".join(map(str, counts))]
            if counts[1:] == (0, 0):
                expected += map(tables.parse, texts)
                parsed += len(texts)
            for what, theirs, ours in zip(["counts", *texts], expected, next(answers).split("\t")):
                if what == "counts" and grammar.levels:  # Bison drops the states that precedence cuts off
                    theirs, ours = theirs.split()[1:], ours.split()[1:]
                if theirs != ours:
                    print(f"{kind}: {grammar.for_razbor()}: {what!r}: Bison {theirs}, razbor {ours}")
                    failures += 1
                    break
    print(f"{count} grammars, {parsed} inputs, {failures} differences")
    return 1 if failures or not parsed else 0


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1]).resolve(), *map(int, sys.argv[2:])))
