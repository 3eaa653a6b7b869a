#!/usr/bin/env python3
"""Compares examples/protocols with hiredis and http-parser, on generated and damaged messages.

A plain reader in messages/ stands between them. Razbor must read each text as that does by the
specification, and the peer as it does with the peer's named departures; so no disagreement is
passed over. For a longer search, set RAZBOR_TEST_EFFORT to a factor.
"""
import io
import os
import random
import shlex
import subprocess
import sys
import unittest
from pathlib import Path
from typing import NamedTuple

from messages import generators
from messages.http_model import CHUNKED, HttpReader, post
from messages.resp_model import RespReader

PROGRAM = Path(sys.argv.pop(1)) / "protocols"
EFFORT = int(os.environ.get("RAZBOR_TEST_EFFORT", "1"))
WHOLE = 1 << 30


class Answer(NamedTuple):
    printed: bytes
    ending: str
    error: bytes  # its offset and its message


def setUpModule():
    PROGRAM.parent.mkdir(parents=True, exist_ok=True)
    subprocess.run([*shlex.split(os.environ.get("CXX", "c++")), "-std=c++20", "-Iinclude",
                    "tests/reference/programs/protocols.cpp", "-lhiredis", "-lhttp_parser", "-o", PROGRAM],
                   check=True)


class Comparison:
    """The tests of one protocol."""
    maxDiff = None

    def ask(self, questions):
        """Each question is a way to read, the text, and perhaps the sizes of the pieces."""
        def encoded(way, text, first=0, later=0):
            return f"{self.protocol} {way} {first} {later} {len(text)}\n".encode() + text

        out = io.BytesIO(subprocess.check_output([PROGRAM], input=b"".join(encoded(*one) for one in questions)))
        parts = [out.read(int(out.readline())) for _ in range(3 * len(questions))]
        return [Answer(parts[i], parts[i + 1].decode(), parts[i + 2]) for i in range(0, len(parts), 3)]

    def texts(self, seed, valid, damaged):
        """Each is one to three messages, pipelined."""
        rng = random.Random(seed)
        texts = [b"".join(self.generate(rng) for _ in range(rng.choice([1, 1, 2, 3])))
                 for _ in range((valid + damaged) * EFFORT)]
        return texts[:valid * EFFORT], [generators.damaged(rng, text, self.strays, self.sound)
                                        for text in texts[valid * EFFORT:]]

    def assert_reads(self, answer, reading, *context):
        self.assertEqual(answer[:2], (reading.printed(), reading.ending), (*context, answer.error))

    def test_off_one_buffer_and_by_the_peer(self):
        valid, damaged = self.texts(1, 300, 1500)
        texts = [*valid, *damaged, *self.reader.DEPARTURES.values()]
        endings = []
        for text, ours, theirs in zip(texts, self.ask([("front", text) for text in texts]),
                                      self.ask([("peer", text) for text in texts])):
            reading = self.reader(text).read()
            self.assert_reads(ours, reading, "razbor", text)
            self.assert_reads(theirs, self.reader(text, self.reader.DEPARTURES).read(), "the peer", text)
            if reading.fault:
                self.assertIn(int(ours.error.split()[0]), reading.fault, (text, ours.error))
            endings.append(ours.ending)
        self.assertEqual(set(endings[:len(valid)]), {"end"})
        self.assertLessEqual({"incomplete", "malformed"}, set(endings))

    def test_each_departure_is_real(self):
        departures = self.reader.DEPARTURES
        for (name, text), theirs in zip(departures.items(), self.ask([("peer", text) for text in departures.values()])):
            without = self.reader(text, departures.keys() - {name}).read()
            self.assertNotEqual(theirs[:2], (without.printed(), without.ending), name)

    def check_pushed(self, questions):
        texts = list({text for _, text, *_ in questions})
        readings = {text: self.reader(text, pushed=True).read() for text in texts}
        whole = dict(zip(texts, self.ask([("front", text) for text in texts])))
        for question, answer in zip(questions, self.ask(questions)):
            self.assert_reads(answer, readings[question[1]], question)
            if answer.ending != "too long":
                self.assertEqual(answer.error, whole[question[1]].error, question)

    def test_pushed_whole_and_byte_by_byte(self):
        valid, damaged = self.texts(2, 60, 240)
        self.check_pushed([("push", text, size, size) for text in valid + damaged for size in (1, WHOLE)])

    def test_pushed_in_two_at_every_byte(self):
        valid, damaged = self.texts(3, *self.few)
        self.check_pushed([("push", text, cut, WHOLE) for text in valid + damaged for cut in range(1, len(text))])

    def test_every_prefix(self):
        valid, damaged = self.texts(4, *self.few)
        answers = iter(self.ask([("front", text[:size]) for text in valid + damaged for size in range(1, len(text))]))
        for text in valid + damaged:
            whole, refused = self.reader(text).read(), False
            for size, answer in zip(range(1, len(text)), answers):
                messages = [message for message in whole.messages if message[1] <= size]
                ending = "end" if messages and messages[-1][1] == size else "incomplete"
                # Within the faulty line, the verdict may fall at any byte, but must then stay.
                if whole.fault and size > whole.fault.start:
                    refused = refused or size >= whole.fault.stop or answer.ending == "malformed"
                self.assert_reads(answer, whole._replace(messages=messages, ending="malformed" if refused else ending),
                                  text[:size])

    def test_the_first_byte_past_mending_is_malformed(self):
        questions = [(way, cut, 1, 1) for text in self.hopeless for way in ("front", "push")
                     for cut in (text[:-1], text)]
        for question, answer in zip(questions, self.ask(questions)):
            self.assertEqual(answer.ending, "malformed" if question[1] in self.hopeless else "incomplete", question)


class Resp(Comparison, unittest.TestCase):
    protocol, reader = "resp", RespReader
    generate, strays = staticmethod(generators.resp_value), generators.RESP_STRAYS
    sound = b"+OK\r\n"
    few = 25, 25  # valid and damaged texts, where the work is quadratic
    hopeless = [b"+a\n", b"+a\rb", b":-\r", b":1a", b"$-2", b"$-10", b"$+", b"$1\r\nab", b"$0\r\n\r\r",
                b"*-1\r:", b"*2\r\n:1\r\n\r"]


class Http(Comparison, unittest.TestCase):
    protocol, reader = "http", HttpReader
    generate, strays = staticmethod(generators.http_request), generators.HTTP_STRAYS
    sound = b"GET / HTTP/1.1\r\n\r\n"
    few = 8, 8
    hopeless = [b"\rG", b"GET\t", b"GET  ", b"GET /%4g", b"GET /% ", b"GET a ", b"GET / HTTX", b"GET / HTTP/1.11",
                b"GET / HTTP/1.1\n", b"GET / HTTP/1.1\r\na ", b"GET / HTTP/1.1\r\na: b \0",
                b"GET / HTTP/1.1\r\na: b\r\n ", post(CHUNKED, b"g"), post(CHUNKED, b"1 \r"),
                post(CHUNKED, b"1;\r"), post(CHUNKED, b'1;a="\\\r'), post(CHUNKED, b"1\r\nab"),
                post(CHUNKED, b"0\r\n\r\r")]


unittest.main()
