#!/usr/bin/env python3
"""Runs the filters example, given as the first argument, as a user would."""
import random
import subprocess
import sys
import unittest
import urllib.parse

PROGRAM = sys.argv.pop(1)


def run(command: str, data: bytes = b"") -> tuple[int, bytes, str]:
    done = subprocess.run([PROGRAM, *command.split()], input=data, capture_output=True)
    return done.returncode, done.stdout, done.stderr.decode()


class Filters(unittest.TestCase):
    def copies(self, command: str, text: str, expected: str) -> None:
        """The output keeps the line ends of the input."""
        for end in ("\n", "\r\n", "\r"):
            self.assertEqual(run(command, text.replace("\n", end).encode()),
                             (0, expected.replace("\n", end).encode(), ""))

    def lists(self, command: str, text: str, *lines: str) -> None:
        for end in ("\n", "\r\n", "\r"):
            self.assertEqual(run(command, text.replace("\n", end).encode()),
                             (0, "".join(line + "\n" for line in lines).encode(), ""))

    def test_word_count(self):
        self.lists("wc", "one two\n  three\tfour\n", "2 4 21")
        self.lists("wc", "a b", "0 2 3")
        self.lists("wc", "две\u2003думи\n\n", "2 2 10")
        self.lists("wc", "", "0 0 0")

    def test_line_numbering(self):
        self.copies("number", "a\n\nя", "     1\ta\n     2\t\n     3\tя")
        self.copies("number", "a\n", "     1\ta\n")
        self.copies("number", "", "")

    def test_url_decoding(self):
        self.copies("url-decode", "a+b%20%d1%8F%2B%2541\n%zz%4", "a b я+%41\n%zz%4")
        data = "".join(random.Random(1).choices("%%%0123cDeFg+я", k=5000))
        self.assertEqual(run("url-decode --keep-plus", data.encode())[1],
                         urllib.parse.unquote_to_bytes(data))

    def test_c_comments(self):
        self.copies("strip c", "a/* x\ny */b/***/c/*/ d */e / f", "a b c e / f")
        self.copies("strip c", "a // b /* \\\n c\nd // e", "a \nd ")
        for code in (r'"/* \" // */"', '"a\\\n// b"', r"""'"' "'/*" '\'' '//'"""):
            self.copies("strip c", code + "/**/", code + " ")
        self.copies("strip c", "1'000 /* ' */ u8'\"' /* \" */", "1'000   u8'\"'  ")
        self.copies("strip c", "#error don't\n/**/'", "#error don't\n '")

    def test_pascal_comments(self):
        self.copies("strip pascal", "a{ x\n*) }b(* } **)c(*)*)d // e\n(f*g)", "a b c d \n(f*g)")
        code = "'{ it''s (* // }' {$R+} (*$I a*)"
        self.copies("strip pascal", code + "{'}", code + " ")

    def test_unclosed_comments(self):
        for command, opening in [("strip c", "/*"), ("strings c", "/*"), ("strip pascal", "{"),
                                 ("strip pascal", "(*")]:
            self.assertEqual(run(command, f"a\rя {opening} b\n*".encode()),
                             (1, b"", "-:2:3: error: this comment is never closed\n"
                              f" 2 | я {opening} b\n   |   ^{'~' * (len(opening) - 1)}\n"))

    def test_string_literals(self):
        self.lists("strings c examples/filters/sample.c", "", '"/* not a comment */ Здравей"',
                   r'"say \"bye\" // now"')
        self.lists("strings pascal examples/filters/sample.pas", "", "'{ not a comment } Здравей'",
                   "'It''s (* still *) text'")
        self.lists("strings c", '"a\n"" // "b"\n"\\\\"', '""', r'"\\"')

    def test_searches(self):
        self.lists("find c-string", 'я "a\\"b" "c\n""', r'1:3:"a\"b"', '2:1:""')
        self.lists("find pascal-string", "'don''t' 'a\n''", "1:1:'don''t'", "2:1:''")
        self.lists("find hex", "0x 0x1Fg $$a0", "1:4:0x1F", "1:11:$a0")
        self.lists("find path", "see C:\\a b\\c.txt\nD:\\?", r"1:5:C:\a b\c.txt", "2:1:D:\\")
        self.lists("find fasm", "101b 1bh 78o 17o", "1:1:101b", "1:6:1bh", "1:14:17o")
        self.lists("find identifier", "x0 я _y\n\n 1z", "1:1:x0", "1:6:_y", "3:3:z")
        self.lists("find email", "to a.b@c.d, x@y. @z", "1:4:a.b@c.d", "1:13:x@y")

    def test_encodings(self):
        expected = (0, "     1\tя\n".encode(), "")
        self.assertEqual(run("number", "я\n".encode("utf-16")), expected)
        self.assertEqual(run("number -", "я\n".encode("utf-8-sig")), expected)
        self.assertEqual(run("--encoding cp1251 number", "я\n".encode("cp1251")), expected)
        status, _, error = run("number", "a\nя".encode("cp1251"))
        self.assertEqual(status, 1)
        self.assertRegex(error, "^-:2:1: error: not valid UTF-8")

    def test_usage(self):
        self.assertEqual(run("--help")[0], 0)
        for command in ("", "sort", "find", "find zip", "strip ada", "wc - -", "wc missing", "wc examples"):
            self.assertEqual(run(command)[:2], (2, b""), command)


unittest.main()
