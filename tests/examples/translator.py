#!/usr/bin/env python3
"""Checks the translator on case PL and against Python's arithmetic. Usage: translator.py PROGRAM"""
import operator
import random
import subprocess
import sys
import unittest

PROGRAM = sys.argv[1]
FORMS = ["tree", "postfix", "typed", "code", "optimised", "target"]

PL = "map = start + displace*10"
PL_STAGES = {
    "tokens": "map = start + displace * 10\n",
    "symbols": "id1 = map: real\nid2 = start: real\nid3 = displace: real\n",
    "tree": "(= id1 (+ id2 (* id3 10)))\n",
    "postfix": "id1 id2 id3 10 * + =\n",
    "typed": "(= id1 (+ id2 (* id3 (inttoreal 10))))\n",
    "code": "t1 = inttoreal(10); t2 = id3 * t1; t3 = id2 + t2; id1 = t3\n",
    "optimised": "t1 = id3 * 10.0; id1 = id2 + t1\n",
    "target": "MOVF R2, id3; MULF R2, #10.0; MOVF R1, id2; ADDF R1, R2; MOVF id1, R1\n",
    "values": "".join(f"{form}: map = 24\n" for form in FORMS) + "all forms agree\n",
}


def run(source, *arguments):
    return subprocess.run([PROGRAM, "-", *arguments], input=source, capture_output=True, text=True,
                          check=False)


def divide(left, right):
    if isinstance(left, float) or isinstance(right, float):
        return left / right
    return abs(left) // abs(right) * (1 if (left < 0) == (right < 0) else -1)


OPERATORS = {"+": (1, operator.add), "-": (1, operator.sub), "*": (2, operator.mul),
             "/": (2, divide)}


def random_expression(chance, variables, depth):
    """Text with only the parentheses that it needs, how tightly it binds, and its value."""
    if depth == 0 or chance.random() < 0.15:
        number = chance.choice([chance.randrange(20), chance.randrange(20), chance.random() * 9])
        name = chance.choice(list(variables))
        return chance.choice([(repr(number), 3, number), (name, 3, variables[name])])

    def operand(tightest):
        text, binds, value = random_expression(chance, variables, depth - 1)
        return text if binds >= tightest else f"({text})", value

    if chance.random() < 0.15:
        text, value = operand(3)
        return "-" + text, 3, -value
    sign = chance.choice(list(OPERATORS))
    binds, function = OPERATORS[sign]
    (left_text, left), (right_text, right) = operand(binds), operand(binds + 1)
    value = function(left, right)
    if abs(value) >= 2**63:
        raise OverflowError
    return f"{left_text} {sign} {right_text}", binds, value


class Translator(unittest.TestCase):
    def output(self, source, *arguments):
        done = run(source, *arguments)
        self.assertEqual((done.returncode, done.stderr), (0, ""))
        return done.stdout

    def test_case_pl(self):
        inputs = "start=1.5", "displace=2.25"
        for stage, text in PL_STAGES.items():
            self.assertEqual(self.output(PL, "--stage", stage, *inputs), text)
        self.assertEqual(self.output(PL, *inputs),
                         "\n".join(f"# {stage}\n{text}" for stage, text in PL_STAGES.items()))
        self.assertIn("NAME=VALUE", self.output(PL))

    def test_ints_and_folding(self):
        source = "int i; i = -i / (2 + 3); x = i; y = 7 / 2 * 1.5"
        self.assertEqual(self.output(source, "--stage=optimised"),
                         "t1 = neg(id1); id1 = t1 / 5\nid2 = inttoreal(id1)\nid3 = 4.5\n")
        self.assertEqual(self.output(source, "--stage=target"),
                         "NEG R1, id1; DIV R1, #5; MOV id1, R1\nCVTF R1, id1; MOVF id2, R1\n"
                         "MOVF R1, #4.5; MOVF id3, R1\n")

    def test_sample(self):
        with open("examples/translator/sample.txt", encoding="utf-8") as sample:
            self.assertIn("map = 55.5, offset = -6.75\nall forms agree", self.output(sample.read()))

    def test_random_programs(self):
        chance = random.Random(1)
        for _ in range(20):
            variables = {"i0": chance.randrange(-9, 9), "i1": 7, "x0": chance.random()}
            inputs = [f"{name}={value!r}" for name, value in variables.items()]
            lines, expected = ["int " + ", ".join(f"i{n}" for n in range(30)), "real x0"], {}
            while len(lines) < 60:
                try:
                    text, _, value = random_expression(chance, variables, chance.randrange(6))
                except (ZeroDivisionError, OverflowError):
                    continue
                name = chance.choice("iix" if isinstance(value, int) else "x")
                name += str(chance.randrange(30))
                variables[name] = expected[name] = value if name[0] == "i" else float(value)
                lines.append(f"{name} = {text}")
            *results, verdict = self.output("\n".join(lines), "--stage=values", *inputs).splitlines()
            self.assertEqual([line.split(":")[0] for line in results], FORMS)
            self.assertEqual(verdict, "all forms agree")
            for line in results:
                pairs = (pair.split(" = ") for pair in line.split(": ")[1].split(", "))
                self.assertEqual({name: (int if name[0] == "i" else float)(text)
                                  for name, text in pairs}, expected)

    def test_errors(self):
        for source, arguments, error in [
            ("a = 1 +", [], "1:8: error: expected"),
            ("a = 1 / (2 - 2)", [], "1:7: error: division by zero"),
            ("a = 1\nb = 2 / c", ["c=0"], "2:7: error: division by zero"),
            ("a = b + c", ["b=1"], "1:9: error: c is undefined"),
            ("a = a", ["--stage=values"], "1:5: error: a is undefined"),
            ("int i\ni = 0.5", [], "2:1: error: cannot assign a real to the int i"),
            ("a = 1; int a", [], "1:12: error: a is already declared or used"),
            ("a = 9223372036854775808", [], "1:5: error: "),
            ("a = 9223372036854775807 + 1", [], "1:25: error: the result does not fit"),
            ("int i; a = i / -1", [f"i={-2**63}"], "1:14: error: the result does not fit"),
            ("int i; a = -i", [f"i={-2**63}"], "1:12: error: the result does not fit"),
            ("a = 1e308 * 10", [], "1:11: error: the result is too large"),
            ("a = b - (b - (b - b))", ["--registers=2"], "1:17: error: out of registers"),
            ("a = " + "(" * 100000, [], "too deep"),
            ("a = " + "-" * 100000, [], "too deep"),
        ]:
            done = run(source, *arguments)
            self.assertEqual(done.returncode, 1, error)
            self.assertIn(error, done.stderr)

    def test_bad_usage(self):
        for argument in "--stage=lunch", "--registers=0", "z=1", "a=x", "a=nan", "i=0.5", "a":
            self.assertEqual(run("int i; a = i", argument).returncode, 2, argument)

    def test_a_deep_tree_needs_no_stack(self):
        output = self.output("a = 1; b = a" + " + a" * 30000)
        self.assertTrue(output.endswith("b = 30001\nall forms agree\n"))


if __name__ == "__main__":
    unittest.main(argv=sys.argv[:1])
