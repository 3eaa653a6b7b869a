#!/usr/bin/env python3
"""Runs the protocols example as a user would. tests/reference/protocols.py tries its grammars."""
from example_case import ExampleCase, main

RESP_SAMPLE = r'''simple "OK"
42
"hello\r\nworld"
null string
["SET", "name", ""]
[[-1, simple "QUEUED"], null array]
error "ERR unknown command"
'''
HTTP_SAMPLE = r'''GET /search?q=parser%20generators HTTP/1.1
  header Host "example.org"
  header Accept "text/html, */*;q=0.8"
POST /notes HTTP/1.1
  header Host "example.org"
  header Content-Length "14"
  body "text=buy+bread"
PUT /poem HTTP/1.1
  header Host "example.org"
  header Transfer-Encoding "chunked"
  header Trailer "Lines"
  body "one line\r\nand another"
  trailer Lines "2"
'''
WAYS = [], ["--pieces", "1"], ["--pieces", "7"], ["--pieces=100000"]
POST, CHUNKED = "POST / HTTP/1.1\r\n", "Transfer-Encoding: chunked\r\n"


class Protocols(ExampleCase):
    def refused(self, protocol, text, start, ways=WAYS):
        for way in ways:
            self.assertEqual(self.errors(protocol, *way, "-", given=text)[:len(start)], start, (text[:80], way))

    def test_samples(self):
        for way in WAYS:
            self.assertEqual(self.output("resp", *way, "examples/protocols/sample.resp"), RESP_SAMPLE)
            self.assertEqual(self.output("http", *way, "examples/protocols/sample.http"), HTTP_SAMPLE)

    def test_no_messages(self):
        for way in WAYS:
            self.assertEqual(self.output("resp", *way, "-"), "")
            self.assertEqual(self.output("http", *way, "-", given="\r\n\r\n"), "")

    def test_bytes_are_escaped(self):
        self.assertEqual(self.output("resp", "-", given=b'$7\r\n\x1b[m\0"\\\xff\r\n'), r'"\x1b[m\x00\"\\\xff"' "\n")
        self.assertNotIn("\x1b", self.errors("http", "-", given=POST + "Transfer-Encoding: \x1b[m\r\n"))

    def test_an_error_is_placed_in_the_file_after_the_messages_before_it(self):
        for way in WAYS:
            done = self.run_example("resp", *way, "-", given="+OK\r\n*2\r\n:1\r\n:x\r\n")
            self.assertEqual((done.returncode, done.stdout), (1, b'simple "OK"\n'))
            self.assertRegex(done.stderr.decode(), r"\A-:4:2: error: expected integer, .*\n 4 \| :x\n   \|  \^\n\Z")

    def test_doubtful_framing(self):
        for fields, line, message in [
            ("Content-Length: 1\r\ncontent-length: 1\r\n", 3, "Content-Length is repeated"),
            ("Content-Length: 1, 1\r\n", 2, "Content-Length is not a number"),
            (f"Content-Length: {2**64}\r\n", 2, "Content-Length is not a number, or is too large"),
            ("Content-Length: 1\r\n" + CHUNKED, 3, "Transfer-Encoding conflicts with Content-Length"),
            (CHUNKED + "Content-Length: 1\r\n", 3, "Content-Length conflicts with Transfer-Encoding"),
            (CHUNKED + CHUNKED, 3, "no Transfer-Encoding may follow chunked"),
            ("Transfer-Encoding: chunked, gzip\r\n", 2, "in Transfer-Encoding: no transfer coding may follow"),
            ("Transfer-Encoding: chunked;a=b\r\n", 2, "in Transfer-Encoding: chunked takes no parameters"),
            ("Transfer-Encoding: gzip\r\n\r\n", 3, "the last transfer coding must be chunked"),
            (CHUNKED + f"\r\n{2**64:x}\r\n", 4, "the chunk size is too large"),
            (CHUNKED + "\r\n0\r\nContent-Length: 0\r\n", 5, "Content-Length conflicts"),
        ]:
            self.refused("http", POST + fields, f"-:{line}:1: error: {message}")
        self.refused("http", "POST / HTTP/1.0\r\n" + CHUNKED, "-:2:1: error: Transfer-Encoding needs HTTP/1.1")

    def test_lengths_that_the_input_does_not_fill(self):
        for protocol, text in [("resp", "${}\r\nab"), ("resp", "*{}\r\n:1\r\n"),
                               ("http", POST + "Content-Length: {}\r\n\r\nab")]:
            for way in WAYS:
                self.assertIn("end of input", self.errors(protocol, *way, "-", given=text.format(5)))
            self.assertIn("end of input", self.errors(protocol, "-", given=text.format(2**62)))
            self.assertIn("max_token_size", self.errors(protocol, "--pieces=3", "-", given=text.format(2**62)))

    def test_large_and_deep(self):
        for way in [], ["--pieces=4096"]:
            self.assertEqual(self.output("resp", *way, "-", given="*5000\r\n" + "$1\r\na\r\n" * 5000).count("a"), 5000)
            self.assertIn("max_depth", self.errors("resp", *way, "-", given="*1\r\n" * 100000))

    def test_usage(self):
        self.assertIn("--pieces", self.output("--help"))
        for arguments in ([], ["resp"], ["smtp", "-"], ["resp", "no such file"], ["resp", "-", "-"],
                          ["resp", "--pieces=0", "-"], ["resp", "--pieces=-1", "-"], ["resp", "--pieces=1k", "-"],
                          ["resp", "--encoding=latin-1", "-"]):
            self.assertIn("error: ", self.errors(*arguments, status=2))


main()
