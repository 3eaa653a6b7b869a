#!/usr/bin/env python3
"""Runs the records example, given as the first argument, as a user would."""
import json
import re
import subprocess
import sys
import unittest
from pathlib import Path

PROGRAM = sys.argv.pop(1)
SAMPLE = Path("examples/records/sample.txt")
SAMPLE_RECORDS = [[1, "Мария", 71204, "ИНФ2", 6], [2, "Светозар", 71388, "КН", 4],
                  [3, "Ada", 1000000, "Maths", 5]]


def run(*arguments: str, data: bytes = b"") -> tuple[int, str, str]:
    done = subprocess.run([PROGRAM, *arguments], input=data, capture_output=True)
    return done.returncode, done.stdout.decode(), done.stderr.decode()


class Records(unittest.TestCase):
    def records(self, *arguments: str, data: bytes = b"") -> list:
        status, out, error = run(*arguments, data=data)
        self.assertEqual((status, error), (0, ""))
        return [json.loads(line) for line in out.splitlines()]

    def refused(self, data: bytes, start: str) -> None:
        status, out, error = run("-", data=data)
        self.assertEqual((status, out, error[:len(start)]), (1, "", start))

    def test_valid_files(self):
        for text, records, token_count in [
            ("1;”Иван”;62100;”СИТ”;5.\n2;”Георги”;62217;”СИТ”;2.",
             [[1, "Иван", 62100, "СИТ", 5], [2, "Георги", 62217, "СИТ", 2]], 28),
            ('1000000;"ABCDEFG8".', [[1000000, "ABCDEFG8"]], 6),
            ('"Кристина".', [["Кристина"]], 4),
            ("1.2.", [[1], [2]], 4),
            (' 0000000000007 ;\t“ a1 "\u00a0. ', [[7, "a1"]], 6),
        ]:
            with self.subTest(text):
                self.assertEqual(self.records("-", data=text.encode()), records)
                self.assertEqual(run("--tokens", "-", data=text.encode())[1].count("\n"), token_count)

    def test_errors(self):
        for text, position, message in [
            ("1000001.", 0, "integer too large"),
            ("99999999999999999999.", 0, "integer too large"),
            ('"ABCDEFGHI".', 1, "text too long"),
            ("1;2", 3, "expected `;` or `.`"),
            ("1;;2.", 2, "expected int or quote"),
            ('"".', 1, "expected text"),
            ('"1A".', 1, "expected text"),
            ('"AB.', 3, "expected quote"),
            ("1,2.", 1, "expected `;` or `.`, found illegal character `,`"),
            ("", 0, "expected int or quote"),
            ("”Иван”;”Александър”.", 8, "text too long"),
        ]:
            with self.subTest(text):
                self.refused(text.encode(), f"-:1:{position + 1}: error: {message}")

    def test_every_error_is_reported(self):
        text = '1;;2;"1A".\n3;4 5.\n1000001;"ABCDEFGHI".\n6;7.\n8;?.\n9;"B'
        self.assertEqual(re.findall(r"(?m)^-:(\d+:\d+): error", run("-", data=text.encode())[2]),
                         ["1:3", "1:7", "2:5", "3:1", "3:10", "5:3", "6:5"])

    def test_saved_forms(self):
        self.assertEqual(self.records(str(SAMPLE)), SAMPLE_RECORDS)
        for line_end in ("\n", "\r\n", "\r"):
            text = SAMPLE.read_text("utf-8").replace("\n", line_end)
            for encoding in ("utf-8", "utf-16le", "utf-16be", "utf-32le", "utf-32be"):
                self.assertEqual(self.records("-", data=("\ufeff" + text).encode(encoding)), SAMPLE_RECORDS)
            self.assertEqual(self.records("--encoding", "windows-1251", "-", data=text.encode("cp1251")),
                             SAMPLE_RECORDS)
            self.refused((text + "?").encode(), "-:5:1: error: expected int, quote or end of input, found illegal")
        self.refused(text.encode("cp1251"), "-:1:3: error: not valid UTF-8")
        self.refused(text.encode("utf-16le"), "-:1:1: error: the text looks like UTF-16LE")

    def test_usage(self):
        self.assertEqual(run("--help")[0], 0)
        for arguments in ([], ["a", "b"], ["--encoding", "morse", "-"], ["no such file"], ["examples"]):
            self.assertEqual(run(*arguments)[:2], (2, ""))


unittest.main()
