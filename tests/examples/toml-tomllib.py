"""The toml example against Python's tomllib, on generated and damaged documents."""
import random
import unittest

from example_case import ExampleCase, main
from tagged_json import from_json, from_python


def reader_of_toml_1_0():
    try:
        import tomllib
    except ImportError:
        return None
    try:
        tomllib.loads("newer = {version = true,}")
    except tomllib.TOMLDecodeError:
        return tomllib
    return None


tomllib = reader_of_toml_1_0()


class Writer(random.Random):
    """Writes valid TOML in any of its spellings."""

    def some(self, pieces, most):
        return "".join(self.choices(pieces, k=self.randrange(most + 1)))

    def blank(self):
        return self.some(" \t", 1)

    def line_end(self):
        return self.blank() + self.choice(["", "", "#", "# é ['\""]) + self.choice(["\n", "\r\n"])

    def gap(self):
        return "".join(self.line_end() for _ in range(self.choice([0, 0, 1, 2]))) + self.blank()

    def digits(self, alphabet="0123456789"):
        return self.choice(alphabet) + self.some([*alphabet, "_" + self.choice(alphabet)], 8)

    def decimal(self):
        return self.some("+-", 1) + self.choice(["0", self.choice("123456789") + self.digits()])

    def number(self):
        fraction = "." + self.digits()
        exponent = self.choice("eE") + self.some("+-", 1) + str(self.randrange(340))
        return self.choice([
            self.decimal(), self.decimal() + self.choice([fraction, exponent, fraction + exponent]),
            "0x" + self.digits("0123456789abcdefABCDEF"), "0o" + self.digits("01234567"),
            "0b" + self.digits("01"), self.some("+-", 1) + self.choice(["inf", "nan"])])

    def moment(self):
        date = f"{self.randint(1, 9999):04}-{self.randint(1, 12):02}-{self.randint(1, 28):02}"
        clock = f"{self.randrange(24):02}:{self.randrange(60):02}"
        time = f"{clock}:{self.randrange(60):02}" + self.some([f".{self.getrandbits(36)}", ".05"], 1)
        offset = self.some(["Z", "z", "+" + clock, "-" + clock], 1)
        return self.choice([date, time, date + self.choice("Tt ") + time + offset])

    def string(self):
        plain = [*"ab #=,]\té€😀"]
        escaped = plain + ["'", r"\u00e9", r"\U0001F600", *("\\" + letter for letter in 'btnfr"\\')]
        lines = ["\n", "\r\n"]
        return self.choice([
            '"' + self.some(escaped, 8) + '"', "'" + self.some(plain + ['"', "\\"], 8) + "'",
            '"""' + self.some(escaped + lines + ['"a', '""a', "\\\n", "\\ \r\n"], 8)
            + self.some('"', 2) + '"""',
            "'''" + self.some(plain + lines + ["'a", "''a", "\\"], 8) + self.some("'", 2) + "'''"])

    def key(self, number):
        """Keys of different numbers do not clash."""
        first = self.choice(["{}", "k-{}", "'{} é'", '"\\t{}"', "1979-05-{}", "0x{}"]).format(number)
        return first + self.some([".a", " . 1", ".true", ".''", '\t."."'], 2)

    def pair(self, number, depth):
        return self.key(number) + self.blank() + "=" + self.blank() + self.value(depth)

    def value(self, depth):
        kind, size = self.randrange(6 if depth else 4), self.randrange(4)
        if kind == 4:
            items = [self.gap() + self.value(depth - 1) + self.gap() for _ in range(size)]
            return "[" + ",".join(items) + self.some(",", min(size, 1)) + self.gap() + "]"
        if kind == 5:
            pairs = [self.blank() + self.pair(number, depth - 1) for number in range(size)]
            return "{" + ",".join(pairs) + self.blank() + "}"
        return [self.number, self.moment, self.string, lambda: self.choice(["true", "false"])][kind]()

    def document(self, tables, most_pairs):
        lines = []
        for table in range(tables):
            lines += [self.pair(number, 2) for number in range(self.randint(1, most_pairs))]
            lines.append(self.choice(["[{}]", "[[{}]]", "[ {} ]"]).format(self.key(1000 + table)))
        return "".join(self.blank() + line + self.line_end() for line in lines)


@unittest.skipUnless(tomllib, "this Python has no reader of TOML 1.0")
class Agreement(ExampleCase):
    def agrees(self, data):
        """Whether the document is valid."""
        try:
            expected = from_python(tomllib.loads(data.decode()))
        except ValueError:
            self.assertRegex(self.errors("-", given=data), r"^-:\d+:\d+: error: ")
            return False
        self.assertEqual(from_json(self.output("-", given=data)), expected, data)
        return True

    def agrees_on_both_kinds(self, documents):
        verdicts = [self.agrees(data) for data in documents]
        self.assertGreater(min(verdicts.count(True), verdicts.count(False)), len(verdicts) / 10)

    def test_generated_documents(self):
        for seed in range(20):
            self.assertTrue(self.agrees(Writer(seed).document(8, 30).encode()), seed)

    def test_damaged_documents(self):
        def damaged(chance):
            data = bytearray(chance.document(1, 2).encode())
            place = chance.randrange(len(data))
            data[place:place + chance.randrange(2)] = chance.choices(
                b"{}[],.=:#\"'\\ \n\r0_-+eT\0\x7f\xff\xc3", k=chance.choice([0, 1, 1]))
            return bytes(data)

        self.agrees_on_both_kinds(damaged(Writer(seed)) for seed in range(300))

    def test_definitions_that_may_clash(self):
        def definitions(chance):
            def key():
                return ".".join(chance.choices("aab", k=chance.randint(1, 3)))

            forms = ["[{}]", "[{}]", "[[{}]]", "{} = 1", "{} = 1", "{} = [{{}}]",
                     "{} = {{{} = {{}}, {} = 1}}"]
            return "\n".join(form.format(key(), key(), key())
                             for form in chance.choices(forms, k=chance.randint(2, 5))).encode()

        self.agrees_on_both_kinds(definitions(random.Random(seed)) for seed in range(400))


main()
