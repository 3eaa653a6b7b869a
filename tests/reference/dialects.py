#!/usr/bin/env python3
"""Tries the workbench on random regex tokens against Python's re, and on random ABNF against a
plain count of derivations. For a longer search, set RAZBOR_TEST_EFFORT to a factor."""
import functools
import itertools
import os
import random
import re
import subprocess
import sys
import unittest
from pathlib import Path

SCRATCH = Path(sys.argv.pop(1))
EFFORT = int(os.environ.get("RAZBOR_TEST_EFFORT", "1"))


def workbench(name, grammar, *arguments):
    (SCRATCH / name).write_bytes(grammar.encode())
    done = subprocess.run([os.environ["WORKBENCH"], *arguments, SCRATCH / name], capture_output=True, text=True)
    return done.stdout, done.stderr


def random_token(rng):
    def part():
        atom = rng.choice(["a", "b", "-", "[ab]", r"\w", "[a-]", "(?:a|ab)", "(?:b-|b)", r"\n"])
        return atom + rng.choice(["", "", "", "+", "+?", "{1,2}"])
    edges = ["", "", "", r"\b", r"\B"]
    return (rng.choice(edges + ["^", "(?m:^)"]) + "".join(part() for _ in range(rng.randint(1, 2)))
            + rng.choice(edges + [r"\z", "(?m:$)", r"(?:\b|-)"]))


class Tokens(unittest.TestCase):
    def test_each_offers_its_preferred_match_and_the_longest_wins(self):
        rng, compared = random.Random(1), 0
        for _ in range(40 * EFFORT):
            patterns = [random_token(rng) for _ in range(3)] + [r"[ab\n-]"]
            names = [f"t{i}" for i in range(len(patterns))]
            grammar = (rng.choice(["", "", "%directed;"]) + f"all = {{{' | '.join(names)}}};"
                       + "".join(f"%token {name} = %regex /{p}/;" for name, p in zip(names, patterns)))
            theirs = [re.compile(p.replace(r"\z", r"\Z"), re.ASCII) for p in patterns]
            for _ in range(4):
                text = "".join(rng.choices("aabb-\n", k=12))
                out, error = workbench("tokens.ebnf", grammar, "parse", f"--text={text}")
                if re.search("can never win|matches no text|in different ways", error):
                    break
                expected, at = [], 0
                while at != len(text):
                    ends = [found.end() if (found := p.match(text, at)) else at for p in theirs]
                    expected.append((names[ends.index(max(ends))], text[at:max(ends)].replace("\n", r"\n")))
                    at = max(ends)
                self.assertEqual(re.findall(r'\((t\d) "(.*?)"\)', out), expected, (grammar, text, error))
                compared += 1
        self.assertGreater(compared, 80)


def random_term(rng, rules, depth):
    """Its ABNF, and a function that counts its derivations of a text. A rule reads before it recurses."""
    kind = rng.randrange(6) if depth else rng.randrange(2)
    if kind == 0:
        text, matched = rng.choice([('"a"', "[aA]"), ('%s"a"', "a"), ("%x61-62", "[ab]"), ("%d98.97", "ba"),
                                    ("ALPHA", "[abA]"), ('"aB"', "[aA]b")])
        return text, lambda s: int(bool(re.fullmatch(matched, s)))
    if kind == 1:
        name = rng.choice(["r0", "r1"])
        return f'(%x62 {name.upper()})', lambda s: rules[name](s[1:]) if s[:1] == "b" else 0
    (left, first), (right, second) = random_term(rng, rules, depth - 1), random_term(rng, rules, depth - 1)
    if kind == 2:
        return f"({left} ; or\r\n      / {right})", lambda s: first(s) + second(s)
    if kind == 3:
        return f"[{left}] {right}".join("()"), lambda s: second(s) + sum(first(s[:i]) * second(s[i:]) for i in range(1, len(s)))
    count, least, most = rng.choice([("1*", 1, 9), ("2", 2, 2), ("1*2", 1, 2), ("2*40", 2, 40)])

    def repeated(s, done=0):
        if not s or done == most:
            return int(not s and done >= least)
        return sum(first(s[:i]) * repeated(s[i:], done + 1) for i in range(1, len(s) + 1))
    return f"({count}{left})", repeated


class Abnf(unittest.TestCase):
    def test_readings_and_the_shortest_ambiguity(self):
        rng, accepted = random.Random(2), 0
        texts = ["".join(each) for n in range(1, 5) for each in itertools.product("abA", repeat=n)]
        for _ in range(25 * EFFORT):
            rules, grammar = {}, ""
            for name in ("r0", "r1"):
                text, count = random_term(rng, rules, 2)
                rules[name] = functools.cache(lambda s, count=count: count(s) + (s == "a"))
                grammar += f"   {name} = {text}\r\n   {name} =/ %x61\r\n"
            counts = {text: rules["r0"](text) for text in texts}
            valid = [text for text in texts if counts[text]]
            for text in rng.choices(valid, k=3) + rng.choices(texts, k=1):
                out, error = workbench("rules.abnf", grammar, "parse", "--all", "--count=0", f"--text={text}")
                self.assertEqual(int((out or "0").split()[0]), counts[text], (grammar, text, error))
                accepted += counts[text] > 0
            out, _ = workbench("rules.abnf", grammar, "ambiguity", "--max-length=4")
            found = re.match(r"ambiguous: (\w+)|No sentence of fewer than 5 tokens is ambiguous.$", out)[1]
            self.assertEqual(found and len(found), next((len(t) for t in texts if counts[t] > 1), None), grammar)
        self.assertGreater(accepted, 70)

    def test_the_ambiguity_of_rfc_3986(self):
        rules = re.search(r'R"abnf\((.*)\)abnf"', Path("examples/uri/grammar.hpp").read_text(), re.S)[1]
        self.assertRegex(workbench("uri.abnf", rules, "ambiguity")[0], r"^ambiguous: //\d\.\d\.\d\.\d\n")
        drawn = workbench("uri.abnf", rules, "diagram", "--start", "dec-octet")[0]
        self.assertEqual(re.findall(r">(%x[\d-]+)<", drawn), ["%x31-39", "%x30-34", "%x30-35", "%x30-39"])
        for sentence in workbench("uri.abnf", rules, "generate", "--start", "IPv4address")[0].splitlines():
            self.assertTrue(all(int(octet) < 256 for octet in sentence.split(".")) and sentence.count(".") == 3)


if __name__ == "__main__":
    unittest.main()
