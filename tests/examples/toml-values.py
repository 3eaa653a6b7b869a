"""The toml example on the edges of TOML 1.0, on mistakes, and on hostile input."""
import json
import subprocess
import sys

from example_case import ExampleCase, main
from tagged_json import from_json, from_python


class Values(ExampleCase):
    def reads(self, text, expected):
        self.assertEqual(from_json(self.output("-", given=text)), from_python(expected), text)

    def printed(self, value):
        return json.loads(self.output("-", given=f"a = {value}"))["a"]["value"]

    def test_sample(self):
        sample = from_json(self.output("examples/toml/sample.toml"))
        self.assertEqual(list(sample), "station position dome log camera clear readings".split())
        self.assertEqual(sample["log"], ("string", '"Seeing" was good. Closed at dawn.'))
        self.assertEqual(sample["clear"], {"2023-11-14": ("bool", "true"),
                                           "true": ("date-local", "2023-11-14")})

    def test_a_token_means_what_its_place_allows(self):
        self.reads("a=[1,2,3]", {"a": [1, 2, 3]})
        self.reads("1=1\n3.14=3.14\ninf=true\n0x1=0x1",
                   {"1": 1, "3": {"14": 3.14}, "inf": True, "0x1": 1})
        self.reads("a=[[1],[[2]]]\n[[b]]\nc=[{1=1,2=[2,3]},4]",
                   {"a": [[1], [[2]]], "b": [{"c": [{"1": 1, "2": [2, 3]}, 4]}]})
        self.reads("[true.false]\n[-]\n''.\"\"=''", {"true": {"false": {}}, "-": {"": {"": ""}}})

    def test_blank_documents(self):
        for text in "", "\n", " \t", "#", "\ufeff", "\r\n# é\r\n":
            self.reads(text, {})

    def test_numbers(self):
        for text, value in [
            ("9_223_372_036_854_775_807", str(2**63 - 1)), ("-9223372036854775808", str(-2**63)),
            ("0x7fff_FFFF_ffff_ffff", str(2**63 - 1)), ("0o0_17", "15"), ("0b" + "0" * 99 + "1", "1"),
            ("+0", "0"), ("-0", "0"), ("-0.0", "-0"), ("+1_0.2_5e0_1", "102.5"), ("5e-324", "5e-324"),
            ("1e999", "inf"), ("-1_0e999", "-inf"), ("1e-999", "0"), ("-nan", "nan"),
        ]:
            self.assertEqual(self.printed(text), value)

    def test_times(self):
        for text, value in [
            ("23:59:60", "23:59:60"), ("00:00:00.1234567899", "00:00:00.123456789"),
            ("0000-02-29 # year zero", "0000-02-29"),
            ("2000-02-29t01:02:03.50-00:30", "2000-02-29T01:02:03.5-00:30"),
        ]:
            self.assertEqual(self.printed(text), value)

    def test_strings(self):
        for text, value in [
            (r'"\u0000\u007F\u00e9\U0010FFFF\b\\"', "\0\x7fé\U0010ffff\b\\"),
            ('"""\r\n\r\na\\ \t\r\n\r\n b"""""', '\nab""'), ("'''\r\n\\n\r\n''''", "\\n\n'"),
            ('""""""', ""), ('"""\\\n"""', ""),
        ]:
            self.assertEqual(self.printed(text), value)

    def test_another_encoding_must_be_named(self):
        data = "a = 'é'".encode("utf-16")
        self.assertIn("error: ", self.errors("-", given=data))
        self.assertEqual(from_json(self.output("--encoding=utf-16le", "-", given=data)),
                         {"a": ("string", "é")})


class Errors(ExampleCase):
    def reports(self, cases):
        for text, place, words in cases:
            self.assertRegex(self.errors("-", given=text), f"^-:{place}: error: .*{words}")

    def test_syntax(self):
        self.reports([
            ("a =\n", "1:4", "expected value"), ("a. = 1", "1:4", "expected key"),
            ("a = 1 b = 2", "1:7", "line end"), ("a = {b = 1,}", "1:12", "expected key"),
            ("a = [1,,]", "1:8", "found `,`"), ("[[a] ]", "1:4", "`]]`"), ("a = 'é\n", "1:5", "string"),
            (b"# \xff", r"1:\d", "UTF-8"),
        ])

    def test_values_out_of_range(self):
        self.reports([
            ("a = 9223372036854775808", "1:5", "64 bits"),
            ("a = 0x8000_0000_0000_0000", "1:5", "64 bits"),
            ("a = 1900-02-29", "1:13", "day must be from 1 to 28"),
            ("a = 2000-13-32", "1:10", "month"), ("a = 24:00:00", "1:5", "hour"),
            ("a = 2000-01-01 00:00:00+00:60", "1:28", "minute"),
            ('a = """\né\\uD800\\uD801"""', "2:2", "scalar"), (r'"\U00110000" = 1', "1:2", "scalar"),
        ])

    def test_what_is_defined_twice(self):
        self.reports([
            ('a = 1\n"\\u0061" = 2', "2:1", "as a value"), ("a.b = 1\na.b.c = 2", "2:3", "as a value"),
            ("[a.b]\n[a]\n[a]", "3:2", "header"), ("[a.b]\n[a]\nb.c = 1", "3:1", "header"),
            ("a.b = 1\n[a]", "2:2", "dotted key"), ("[a.b.c]\n[a]\nb.d = 1\n[a.b]", "4:4", "dotted"),
            ("a = {}\n[a.b]", "2:2", "inline table"), ("a = {b = {}, b.c = 1}", "1:14", "inline"),
            ("a = [{}]\n[[a]]", "2:3", "in brackets"), ("[[a]]\n[a]", "2:2", "array of tables"),
        ])

    def test_a_key_is_found_in_a_table_of_any_size(self):
        for size in range(14, 20):
            pairs = "".join(f"k{number} = 1\n" for number in range(size))
            self.reports((f"{pairs}k{again} = 2", f"{size + 1}:1", "already") for again in (0, size - 1))

    def test_the_line_is_shown(self):
        self.assertIn(" 2 | b = ?\n   |     ^\n", self.errors("-", given="a = 1\nb = ?\n"))

    def test_usage(self):
        for arguments in [], ["--pretty", "-"], ["-", "-"]:
            self.assertIn("usage:", self.errors(*arguments, status=2))
        self.assertIn("missing.toml: error: ", self.errors("missing.toml", status=2))
        self.assertIn("usage:", self.output("--help"))


class HostileInput(ExampleCase):
    SIZE = 100_000
    ONE = '{"type":"integer","value":"1"}'

    def run_example(self, *arguments, given):
        """Each run takes a fraction of a second, unless its time is quadratic."""
        return subprocess.run([sys.argv[1], *arguments], input=given.encode(), capture_output=True,
                              timeout=10)

    def test_keys_nest_to_any_depth(self):
        key = ".".join("a" * self.SIZE)
        self.assertTrue(self.output("-", given=f"[{key}]\n{key} = 1") ==
                        '{"a":' * 2 * self.SIZE + self.ONE + "}" * 2 * self.SIZE + "\n")
        self.assertIn("already", self.errors("-", given=f"[{key}]\n[{key}]"))

    def test_endless_nesting(self):
        for opening in "[", "{a=", "[1,{a.b=":
            self.assertIn("too deep", self.errors("-", given="a=" + opening * self.SIZE))

    def test_long_lists_are_not_nesting(self):
        pairs = [f"key{number:06}=1" for number in range(self.SIZE)]
        for text in ("\n".join(pairs), "a={" + ",".join(pairs) + "}", "[[a]]\nb=1\n" * self.SIZE,
                     "a=[" + "1,\n" * self.SIZE + "]"):
            self.assertEqual(self.output("-", given=text).count(self.ONE), self.SIZE)

    def test_long_tokens(self):
        for value in '"' + "\\n" * self.SIZE + '"', '"""' + "\\\n" * self.SIZE + '"""':
            self.assertIn("string", self.output("-", given=f"a = {value}"))
        for value in "1_" * self.SIZE, "9" * self.SIZE, '"""' + '""a' * self.SIZE:
            self.assertIn("error: ", self.errors("-", given=f"a = {value}"))


main()
