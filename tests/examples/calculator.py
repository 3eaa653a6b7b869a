"""The calculator example: its arithmetic, its errors and its three sources of input."""
import os
import pty
import random
import subprocess
import sys
import tempfile
from pathlib import Path

from example_case import ExampleCase, main

ENGINES = "descent", "ll1", "peg", "slr1", "lalr1", "lr1", "operator_precedence"
SMALLEST = "(-9223372036854775807 - 1)"


def random_expression(chance, depth):
    if depth == 0:
        return chance.choice(["{}", "-{}", "{} ^ 2", "-{} ^ 2"]).format(chance.randrange(10))
    left, right = (random_expression(chance, chance.randrange(depth)) for _ in range(2))
    return chance.choice(["{} {} {}", "({} {} {})"]).format(left, chance.choice("+-*"), right)


class Calculator(ExampleCase):
    def test_values(self):
        cases = {
            "9 - 4 - 2 * (1 + 1)": "1", "2 ^ 3 ^ 2": "512", "-2 ^ 2": "-4", "2 ^ -1": "0.5",
            "7 / 2": "3.5", "-7 % 4": "-3", "1.5e3 + .25": "1500.25", "5.5 % 2": "1.5",
            "9007199254740993 * 3 / 3": "9007199254740993", "(-2) ^ 63": "-9223372036854775808",
            f"{SMALLEST} % -1": "0", "1 ^ 9223372036854775807": "1",
        }
        self.assertEqual(dict(zip(cases, self.output(*cases).split())), cases)

    def test_against_python(self):
        chance = random.Random(1)
        lines = [random_expression(chance, 4) for _ in range(500)]
        for engine in ENGINES:
            self.assertEqual(self.output("--engine", engine, given="\n".join(lines)).split(),
                             [str(eval(line.replace("^", "**"))) for line in lines], engine)

    def test_engines_give_the_same_errors(self):
        lines = "1 / 0\n2 3\n(4))\n5 ? 6\n(7 +"
        for engine in ENGINES:
            self.assertEqual(self.errors("--engine", engine, given=lines), self.errors(given=lines))

    def test_errors_point_at_their_cause(self):
        for text, column, phrase in [
            ("1 + 6 / (2 - 2)", 7, "division by zero"), ("1 % 0", 3, "division by zero"),
            ("0 ^ -1", 3, "division by zero"), ("9223372036854775807 + 1", 21, "64-bit"),
            (f"{SMALLEST} - 1", 28, "64-bit"), (f"{SMALLEST} / -1", 28, "64-bit"),
            (f"-{SMALLEST}", 1, "64-bit"), ("2 ^ 63", 3, "64-bit"), ("2 ^ 62 * 2", 8, "64-bit"),
            ("1e308 * 10", 7, "too large"), ("(-1) ^ 0.5", 6, "not a real number"),
            ("1 + 9223372036854775808", 5, "range"), ("1 +", 4, "expected"), ("2 $ 2", 3, "expected"),
        ]:
            self.assertRegex(self.errors(text), f"^<argument>:1:{column}: error: .*{phrase}")

    def test_endless_nesting(self):
        for opening in "(", "-", "2^":
            self.assertIn("too deep", self.errors(given=opening * 1_000_000))

    def test_lines_go_on_after_an_error(self):
        text = b"1 + 1\r\n\n2 *\r3 * 3"
        with tempfile.TemporaryDirectory() as folder:
            file = Path(folder, "sums.txt")
            file.write_bytes(text)
            for arguments in ["-"], [file], ["--file", file]:
                done = self.run_example(*arguments, given=text)
                self.assertEqual((done.returncode, done.stdout), (1, b"2\n9\n"))
                self.assertRegex(done.stderr.decode(), r"^(-|.*sums.txt):3:4: error: .*\n 3 \| 2 \*\n.*\n$")

    def test_an_unfinished_line_goes_on(self):
        self.assertEqual(self.output(given="2 *\r\n\r\n(3\n+ 4)\n5\n-1"), "14\n5\n-1\n")
        done = self.run_example(given="1 +\n* 2\n3\n(4 +\n5")
        self.assertEqual((done.returncode, done.stdout), (1, b"3\n"))
        self.assertRegex(done.stderr.decode(), r"(?s)^-:2:1: error.*-:5:2: error.*-:4:1: note")

    def test_prompts_on_a_terminal(self):
        keyboard, terminal = pty.openpty()
        os.write(keyboard, b"1 +\n2\n\x04")
        done = subprocess.run([sys.argv[1]], stdin=terminal, capture_output=True)
        os.close(keyboard)
        os.close(terminal)
        self.assertEqual((done.returncode, done.stdout, done.stderr), (0, b"3\n", b"> . > \n"))

    def test_usage(self):
        self.assertIn("lalr1", self.errors("--engine", "earley", "1", status=2))
        self.assertIn("no such file", self.errors("--file", "missing.txt", status=2))
        self.assertIn("no such file", self.errors("missing.txt", status=2))
        self.assertIn("usage:", self.errors("--degrees", status=2))


main()
