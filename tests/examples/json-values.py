"""The json example against Python's json module, and on the edges of RFC 8259."""
import json
import random
import re
import struct
from pathlib import Path

from example_case import ExampleCase, main


def exactly(text):
    """Tells 1 from 1.0 and True, 0.0 from -0.0, and keeps order and duplicate keys."""
    return repr(json.loads(text, object_pairs_hook=tuple))


def random_value(chance, depth):
    kind = chance.randrange(7 if depth else 5)
    if kind == 0:
        return chance.choice([True, False, None])
    if kind == 1:
        return chance.choice([1, -1]) * chance.getrandbits(chance.randrange(1, 80))
    if kind == 2:
        real = struct.unpack("d", struct.pack("Q", chance.getrandbits(64)))[0]
        return real if real - real == 0 else 0.5
    if kind < 5:
        return random_string(chance)
    items = [random_value(chance, depth - 1) for _ in range(chance.randrange(5))]
    return items if kind == 5 else {random_string(chance): item for item in items}


def random_string(chance):
    ranges = [(0, 0x80), (0x80, 0x800), (0x800, 0xD800), (0xE000, 0x10000), (0x10000, 0x110000)]
    return "".join(chr(chance.randrange(*chance.choice(ranges))) for _ in range(chance.randrange(8)))


def python_accepts(data):
    try:
        json.loads(data.decode())
        return True
    except ValueError:
        return False


class Values(ExampleCase):
    def minified(self, text):
        return self.output("-", given=text).removesuffix("\n")

    def test_sample(self):
        sample = Path("examples/json/sample.json")
        self.assertEqual(exactly(self.output(sample)), exactly(sample.read_bytes()))

    def test_random_documents(self):
        chance = random.Random(1)
        document = [random_value(chance, 4) for _ in range(1500)]
        for escaped in True, False:
            text = json.dumps(document, ensure_ascii=escaped, indent=1)
            self.assertTrue(exactly(self.minified(text)) == exactly(text))

    def test_texts_that_come_back_unchanged(self):
        for text in [
            "[9223372036854775807,-9223372036854775808,18446744073709551615,9007199254740993]",
            "[18446744073709551616,-9223372036854775809," + "9" * 400 + "]",
            "[0,-0,0.0,-0.0,0.1,100.0,5e-324,1.7976931348623157e+308]",
            "[1e999,-1E+999,1e-999,1e99999999999999999999]",
            '{"a":1,"b":{},"a":[]}',
            r'"\u0000\u001f\b\f\n\r\t\"\\"',
            r'["\ud800","\udc00","\udc00\ud800","\ud800x","\ud800\n","\ud800\\udc00"]',
            '{"a":' * 250 + "[" * 250 + "]" * 250 + "}" * 250,
            '{"a":' * 500 + "1" + "}" * 500,
        ]:
            self.assertEqual(self.minified(text), text)
            self.assertEqual(self.output("--check", "-", given=text), "")

    def test_escapes_are_decoded(self):
        self.assertEqual(self.minified(r'"\u0041\/\u00E9\u20ac\uD83D\ude00"'), '"A/é€😀"')
        self.assertEqual(self.minified(r'"\ud800\ud83d\ude00\ud800\u0041"'), r'"\ud800😀\ud800A"')

    def test_other_encodings(self):
        for encoding in "utf-8-sig", "utf-16", "utf-32":
            self.assertEqual(self.minified('[ "é😀" ]'.encode(encoding)), '["é😀"]')


class Errors(ExampleCase):
    def test_damaged_documents_get_the_verdict_of_python(self):
        chance = random.Random(2)
        original = '{"a": [1, -2.5e+3, 0, true, null], "é\\n\\u00e9": {"b": false}}'.encode()
        for _ in range(120):
            data = bytearray(original)
            place = chance.randrange(len(data))
            data[place:place + chance.randrange(2)] = chance.choices(
                b'{}[],:"\\ 0-+.eu\t\0\xff\xc3', k=chance.randrange(2))
            for mode in [], ["--check"]:
                status = self.run_example(*mode, "-", given=data).returncode
                self.assertEqual(status, 0 if python_accepts(data) else 1, data)

    def test_positions(self):
        for text, place in [("", "1:1"), ('{\n "é": [1,]}', "2:9"), ("01", "1:2"), ("NaN", "1:1")]:
            self.assertRegex(self.errors("-", given=text), f"^-:{place}: error: ")

    def test_every_error_is_reported(self):
        text = '{"a": [1 2],\n "b": "\\q",\n "c" true,\n "d": [3, 4}'
        for mode in [], ["--check"]:
            reported = self.errors(*mode, "-", given=text)
            self.assertEqual(re.findall(r"(?m)^-:(\d+):\d+: error", reported), ["1", "2", "3", "4"])
            self.assertIn(' 3 |  "c" true,\n', reported)

    def test_streaming(self):
        items = '{"é": [1.5e3, "\\u00e9", null]},\n' * 10_000
        self.assertEqual(self.output("--stream", "-", "examples/json/sample.json",
                                     "--encoding=utf-8", given=f"\ufeff[{items}0]"), "")
        self.assertRegex(self.errors("--stream", "-", given=f"[{items} ]"),
                         r"^-:10001:2: error: expected value, found `]`\n$")
        self.assertRegex(self.errors("--stream", "-"), "^-:1:1: error: .*end of input")
        self.assertIn("not valid UTF-8", self.errors("--stream", "-", given=b'"\xff"'))

    def test_what_cannot_be_streamed(self):
        self.assertIn("only UTF-8", self.errors("--stream", "--encoding=cp1251", "-", status=2))
        self.assertIn("UTF-16", self.errors("--stream", "-", given="1".encode("utf-16"), status=2))
        for file in "missing.json", "examples":
            self.assertIn("cannot stream", self.errors("--stream", file, status=2))

    def test_invalid_utf8(self):
        for data in b'"\xed\xa0\x80"', b'"\xc0\xaf"', b'"\xf4\x90\x80\x80"', b'"\xe2\x82"':
            self.assertRegex(self.errors("--check", "-", given=data), r"^-:1:\d: error: ")

    def test_endless_nesting(self):
        for mode in [], ["--check"], ["--stream"]:
            for opening in "[", '{"a":':
                self.assertIn("too deep", self.errors(*mode, "-", given=opening * 1_000_000))

    def test_check_goes_on_after_a_bad_file(self):
        reported = self.errors("--check", "missing.json", "-", "examples/json/sample.json",
                               given="[", status=2)
        self.assertRegex(reported, r"^missing.json: error: .*\n-:1:2: error: ")

    def test_usage(self):
        for arguments in [], ["--check"], ["--pretty", "-"], ["-", "-"]:
            self.assertIn("usage:", self.errors(*arguments, status=2))
        self.assertIn("folder", self.errors("examples", status=2))


main()
