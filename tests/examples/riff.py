#!/usr/bin/env python3
"""Compares the riff example with a plain reader, on generated and damaged files."""
import io
import os
import random
import re
import struct
import wave

from example_case import ExampleCase, main

EFFORT = int(os.environ.get("RAZBOR_TEST_EFFORT", "1"))
SAMPLE = '''"RIFF" "WAVE" at 0, size 162
  "fmt " at 12, size 16
  "LIST" "INFO" at 36, size 36
    "INAM" at 48, size 7
    "ISFT" at 64, size 8
  "data" at 80, size 81
'''


class Malformed(Exception):
    pass


def code_at(data, at, end):
    if at + 4 > end or not all(32 <= byte < 127 for byte in data[at:at + 4]):
        raise Malformed
    return '"%s"' % re.sub(r'["\\]', r"\\\g<0>", data[at:at + 4].decode())


def lines_of(data, at, end, depth):
    while at != end:
        name = code_at(data, at, end)
        size = int.from_bytes(data[at + 4:at + 8], "little")
        after = at + 8 + size + size % 2
        if after > end or (size % 2 and data[after - 1]) or (depth == 0 and name != '"RIFF"'):
            raise Malformed
        nests = name in ('"RIFF"', '"LIST"')
        if nests:
            name += " " + code_at(data, at + 8, at + 8 + size)
        yield f"{'  ' * depth}{name} at {at}, size {size}\n"
        if nests:
            yield from lines_of(data, at + 12, at + 8 + size, depth + 1)
        at = after


def tree_of(data):
    try:
        return "".join(lines_of(data, 0, len(data), 0)) or None
    except Malformed:
        return None


def chunk(name, data, size=None):
    return name + struct.pack("<I", len(data) if size is None else size) + data + b"\0" * (len(data) % 2)


def generated(rng, name=b"RIFF", depth=0):
    if name not in (b"RIFF", b"LIST"):
        return chunk(name, rng.choice([rng.randbytes(rng.choice([0, 1, 2, 3, 8, 257])), b"LIST\4\0\0\0"]))
    names = [b"data", b"fmt ", b"LISt", b'a"\\~'] + [b"LIST", b"LIST", b"RIFF"] * (depth < 3)
    children = [generated(rng, rng.choice(names), depth + 1) for _ in range(rng.randint(0, 4))]
    return chunk(name, rng.choice([b"WAVE", b"INFO", b"LIST"]) + b"".join(children))


def damaged(rng, data):
    data = bytearray(data)
    size = rng.choice([found.end() for found in re.finditer(b"RIFF|LIST|data|fmt ", data)])
    at = rng.choice([min(size, len(data) - 1), rng.randrange(len(data))])
    near = (data[at] + rng.choice([-8, -2, -1, 1, 2, 8])) % 256
    data[at:at + 1] = rng.choice([b"", b"\0\0", rng.randbytes(1), bytes([near]), bytes([near])])
    return bytes(data)


class Riff(ExampleCase):
    def test_sample(self):
        self.assertEqual(self.output("examples/riff/sample.wav"), SAMPLE)

    def test_a_file_from_another_writer(self):
        written = io.BytesIO()
        with wave.open(written, "wb") as sound:
            sound.setparams((2, 2, 44100, 0, "NONE", ""))
            sound.writeframes(bytes(100000))
        self.assertEqual(self.output("-", given=written.getvalue()),
                         '"RIFF" "WAVE" at 0, size 100036\n  "fmt " at 12, size 16\n  "data" at 36, size 100000\n')

    def test_generated_and_damaged_files(self):
        rng, refused = random.Random(1), []
        for _ in range(60 * EFFORT):
            data = b"".join(generated(rng) for _ in range(rng.choice([1, 1, 2])))
            self.assertEqual(self.output("-", given=data), tree_of(data))
            for broken in [damaged(rng, data) for _ in range(3)] + [data[:rng.randrange(len(data))]]:
                done, tree = self.run_example("-", given=broken), tree_of(broken)
                self.assertEqual((done.returncode, done.stdout.decode()), (0, tree) if tree else (1, ""), broken)
                refused.append(tree is None)
        self.assertEqual(set(refused), {True, False})

    def test_errors(self):
        def form(*children):
            return chunk(b"RIFF", b"WAVE" + b"".join(children))

        more = chunk(b"data", bytes(100))
        for data, message in [
            (b"", "at byte 0: expected `RIFF`"),
            (form(chunk(b"LIST", b"INFO" + chunk(b"INAM", b"ab", size=4)), more),
             "at byte 32: a length of 4 runs past the end of the sized part that holds it"),
            (form(chunk(b"data", b"", size=2**32 - 1)), "at byte 20: a length of 4294967295 runs past"),
            (form(more)[:-1], "at byte 119: unexpected end of input after 111 of 112 bytes"),
            (form(chunk(b"INAM", b"a")[:-1], more, b"\0"), "at byte 21: expected pad byte"),
            (form(chunk(b"LIST", b""), more), "at byte 20: expected four-character code"),
            (form(chunk(b"\x1b[m ", b"")), "at byte 12: expected "),
        ]:
            report = self.errors("-", given=data)
            self.assertIn("-: error: " + message, report)
            self.assertRegex(report, r"\A[ -~]*\n\Z")

    def test_depth_is_limited(self):
        depth = 20000
        lists = b"".join(b"LIST" + struct.pack("<I", 12 * level + 4) + b"nest" for level in reversed(range(depth)))
        self.assertIn("max_depth", self.errors("-", given=chunk(b"RIFF", b"nest" + lists)))

    def test_usage(self):
        self.assertIn("usage: riff", self.output("--help"))
        for arguments in ([], ["-", "-"], ["no such file"], ["--encoding=utf-8", "-"]):
            self.assertIn("error: ", self.errors(*arguments, status=2))


main()
