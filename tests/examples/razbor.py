#!/usr/bin/env python3
"""Runs the workbench, given as the first argument, as a user would."""
import os
import re
import subprocess
import sys
import tempfile
import unittest
from html.parser import HTMLParser
from pathlib import Path
from xml.etree import ElementTree

PROGRAM = sys.argv.pop(1)
SAMPLES = "examples/razbor/samples/"
SKIP = "%skip / +/;\n"
EXPR = SKIP + "E -> E + T | T\nT -> T * F | F\nF -> ( E ) | a\n"
FLAT = SKIP + "E -> E + T | T\nT -> T * F | F\nF -> a\n"
ELL = SKIP + "E -> T E'\nE' -> + T E' | ε\nT -> F T'\nT' -> * F T' | ε\nF -> ( E ) | a\n"
AMB = "E -> E + E | E * E | a\n"
NOT_LALR = "S -> a A d | b B d | a B e | b A e\nA -> c\nB -> c\n"
ASG = "S -> I = E ;\nE -> E + T | E - T | T\nT -> T * M | T / M | M\nM -> ( E ) | I | C\n"
ODD_LITERALS = ["</text><script>", "&amp;", "\"'\\", "\\N"]
ODD = r'''<a\>&"\x1B[2J> = "</text><script>" "&amp;" ("\"'\\" | "\\N" | "\x1B[1m" | "\x1B[1m");'''


def run(*arguments: str, text: str = "") -> tuple[int, str, str]:
    done = subprocess.run([PROGRAM, *arguments], input=text.encode(), capture_output=True)
    return done.returncode, done.stdout.decode(), done.stderr.decode()


def cells(table: str) -> dict:
    """The last table of an output, by row and column."""
    heading, *rows = table.split("\n\n")[-1].splitlines()
    columns = {found.start(): found[0].strip('"') for found in re.finditer(r"\S+", heading)}
    return {row.split()[0].strip('"'): {columns[found.start()]: found[0]
                                        for found in re.finditer(r"(?<=  )\S+", row)} for row in rows}


class Workbench(unittest.TestCase):
    def output(self, *arguments: str, text: str = "") -> str:
        status, out, error = run(*arguments, text=text)
        self.assertEqual((status, error), (0, ""))
        return out

    def steps(self, grammar: str, engine: str, text: str) -> str:
        """A trace as the textbook writes it."""
        out = run("parse", "-", "--trace", "--engine", engine, "--text", text, text=grammar)[1]
        found = re.findall(r"(?:  |: )(s)hift ?(\d*)$|(?:  |: )(r)educe (\d+)|  expand (\d+)|(accept|error)",
                           out, re.M)
        return " ".join(map("".join, found))

    def test_usage(self):
        self.assertIn("usage: razbor COMMAND", self.output("--help"))
        sample = SAMPLES + "expression.ebnf"
        for arguments in [[], ["check"], ["chek", sample], ["check", sample, sample],
                          ["check", "--engine", "lr2", sample], ["sets", "--trace", sample],
                          ["generate", "--count", "-1", sample], ["transform", sample, "tidy"],
                          ["parse", "-"], ["parse", sample, "--trace", "--all"],
                          ["check", "missing.ebnf"], ["parse", sample, "missing.txt"]]:
            self.assertEqual(run(*arguments)[:2], (2, ""), arguments)

    def test_a_yacc_file_with_its_scanner(self):
        pair = SAMPLES + "calculator.y", SAMPLES + "calculator.l"
        self.assertIn('(value (NUMBER "12")) "+"', self.output("parse", *pair, "--text", "12 /* ; */ + 3;"))
        self.assertEqual(run("parse", *pair, "--text", "1 ? 2;")[0], 1)
        status, out, error = run("cpp", *pair)
        self.assertEqual(status, 0)
        self.assertIn('rz::exclusive_mode("COMMENT")', out)
        self.assertRegex(error, r"^\S*calculator\.l:5: note: ")
        self.assertEqual(run("check", pair[0], "missing.l")[0], 2)

    def test_errors_have_their_place(self):
        status, _, error = run("sets", "-", text='A = "a";\nB = ) ;')
        self.assertEqual((status, error[:14]), (1, "-:2:5: error: "))
        status, _, error = run("parse", SAMPLES + "expression.ebnf", text="1 +\n* 2")
        self.assertEqual((status, error[:14]), (1, "-:2:1: error: "))
        for mode in [], ["--trace"]:
            status, out, error = run("parse", "-", "--text", "a", *mode, text=AMB)
            self.assertEqual((status, out, error[:26]), (1, "", "-:1:1: error: shift/reduce"))

    def test_every_line_end_closes_comments_and_rules(self):
        for command, text in [(["sets", "--yacc"], "%%\n// one\na: b; // two\nb: 'x';\n"),
                              (["sets"], ELL), (["chomsky"], "# one\nS -> a S | a B\nB -> b\n")]:
            expected = self.output(*command, "-", text=text)
            for end in "\r\n", "\r":
                self.assertEqual(self.output(*command, "-", text=text.replace("\n", end)), expected)

    def test_max_depth(self):
        grammar, text = 'S = "(" S ")" | "x";', "(" * 2000 + "x" + ")" * 2000
        status, _, error = run("parse", "-", "--text", text, text=grammar)
        self.assertEqual((status, "the limit is 1024 levels" in error), (1, True))
        self.assertEqual(self.output("parse", "-", "--text", text, "--max-depth", "2001", text=grammar).count("(S"), 2001)

    def test_encoding(self):
        done = subprocess.run([PROGRAM, "sets", "--encoding", "windows-1251", "-"],
                              input='Буква = "я";'.encode("cp1251"), capture_output=True)
        self.assertRegex(done.stdout.decode(), 'Буква +no +"я"')

    def test_check(self):
        for grammar, engine, status, summary in [
                (EXPR, "slr1", 0, "12 states"), (EXPR, "lr1", 0, "22 states"),
                (AMB, "lalr1", 1, "7 states, 4 shift/reduce conflicts"),
                (NOT_LALR, "lalr1", 1, "13 states, 2 reduce/reduce conflicts")]:
            done = run("check", "--engine", engine, "-", text=grammar)
            self.assertEqual(done[0], status)
            self.assertIn(f"\n{summary}\n", done[1])
        out = self.output("check", "-", text=NOT_LALR)
        self.assertRegex(out, r"LALR\(1\) +no\nLR\(1\) +yes\n(.*\n)*lr1 takes the grammar\n14 states")
        self.assertRegex(self.output("check", "-", text=ASG),
                         "simple precedence +no\nweak precedence +yes\noperator precedence +yes")
        self.assertIn("18 states, 20 settled", self.output("check", SAMPLES + "calculator.y"))

    def test_every_conflict_has_its_example(self):
        def examples(grammar, *options):
            status, out, _ = run("check", *options, "-", text=grammar)
            self.assertEqual(status, 1)
            return sorted(re.findall(r"Shortest input: (.*?) \. ", out))
        self.assertEqual(examples(AMB), ["a * a *", "a * a +", "a + a *", "a + a +"])
        self.assertEqual(examples("S -> a b | a c | x T\nT -> d e | d f\n", "--engine", "ll1"),
                         ["a", "x d"])

    def test_ll_table_and_trace(self):
        self.assertRegex(self.output("sets", "-", text=ELL), r'''\nT' +yes +"\*" +"\+" "\)" \$\n''')
        self.assertEqual(cells(self.output("table", "-", text=ELL)), {
            "E": {"(": "1", "a": "1"}, "E'": {"+": "2", ")": "3", "$": "3"},
            "T": {"(": "4", "a": "4"}, "T'": {"+": "6", "*": "5", ")": "6", "$": "6"},
            "F": {"(": "7", "a": "8"}})
        self.assertEqual(cells(self.output("table", "--engine", "ll1", "-", text=EXPR))["T"],
                         {"(": "3/4", "a": "3/4"})
        self.assertEqual(self.steps(ELL, "ll1", "a + a * a"), "1 4 8 6 2 4 8 5 8 6 3 accept")
        self.assertEqual(self.steps(ELL, "descent", "a + *"), "1 4 8 6 2 error")
        self.assertEqual(self.steps(EXPR, "peg", "a*(a+a)"), "2 3 4 6 5 1 2 4 6 4 6 accept")

    def test_lr_table_and_trace(self):
        def reduce(number, tokens="+*$"):
            return {token: f"r{number}" for token in tokens}
        self.assertEqual(list(cells(self.output("table", "--engine", "slr1", "-", text=FLAT)).values()), [
            {"a": "s4", "E": "1", "T": "2", "F": "3"}, {"+": "s5", "$": "acc"},
            {**reduce(2), "*": "s6"}, reduce(4), reduce(5), {"a": "s4", "T": "7", "F": "3"},
            {"a": "s4", "F": "8"}, {**reduce(1), "*": "s6"}, reduce(3)])
        self.assertEqual(len(re.findall(r"s\d/r\d", self.output("table", "-", text=AMB))), 4)
        self.assertEqual(self.steps(FLAT, "lalr1", "a+a*a"),
                         "s4 r5 r4 r2 s5 s4 r5 r4 s6 s4 r5 r3 r1 accept")

    def test_precedence_table_and_trace(self):
        weak = cells(self.output("table", "--engine", "weak_precedence", "-", text=ASG))
        self.assertEqual(weak["+"], {"T": "<=", "M": "<", "(": "<", "I": "<", "C": "<"})
        operators = cells(self.output("table", "--engine", "operator_precedence", "-", text=ASG))
        self.assertEqual(operators["$"], {"I": "<", "$": "="})
        self.assertEqual(self.steps(ASG, "weak_precedence", "I=I+I*C;"),
                         "s s s r9 r7 r4 s s r9 r7 s s r10 r5 r2 s r1 accept")
        self.assertIn('no relation between "=" and "+"', run(
            "parse", "-", "--trace", "--engine", "weak_precedence", "--text", "I=+C;", text=ASG)[1])

    def test_trees_and_attributes(self):
        self.assertEqual(self.output("parse", "-", "--text", "a*a", text=EXPR),
                         '(E (T (T (F "a")) "*" (F "a")))\n')
        out = self.output("parse", SAMPLES + "expression.ebnf", "--attributes", text="9 - 2 * 1.5")
        self.assertRegex(out, r"^sum  value = 6\n(.*\n)*The definition is S-attributed")
        lines = self.output("parse", "-", "--all", "--text", "a+a+a+a", text=AMB).splitlines()
        self.assertEqual((lines[0], len(set(lines[1:]))), ("5 trees", 5))
        status, _, error = run("parse", "tests/grammars/circular.ebnf", "--attributes", "--text", "a")
        self.assertEqual((status, "circular" in error), (1, True))

    def test_transformed_grammars_read_back(self):
        self.assertEqual(self.output("table", "-", text=self.output("transform", "-", "left-recursion", text=EXPR)),
                         self.output("table", "-", text=ELL))
        status, _, error = run("transform", SAMPLES + "calculator.y", "unit")
        self.assertEqual((status, "declared precedence" in error), (1, True))

    def test_generated_sentences_parse(self):
        blocks = ('%indentation; %skip /[ \\n]+/; %token name = /[a-z]+/;'
                  'lines = {name %newline | "if" ":" %newline %indent lines %dedent}+;')
        for grammar, text in [(SAMPLES + "calculator.y", ""), ("-", blocks)]:
            out = self.output("generate", grammar, "--count", "4", "--seed", "3", "--null", text=text)
            self.assertEqual(out.count("\0"), 4)
            for sentence in out.split("\0")[:-1]:
                self.output("parse", grammar, "--text", sentence, text=text)

    def test_questions(self):
        status, out, _ = run("ambiguity", SAMPLES + "statements.ebnf")
        self.assertEqual((status, len(set(out.splitlines()))), (1, 3))
        self.assertRegex(out, "^ambiguous: if .* then if .* then { } else { }\n")
        self.assertIn("fewer than 8 tokens", self.output("ambiguity", "--max-length", "7", "-", text=EXPR))
        self.assertEqual(self.output("chomsky", "-", text=EXPR), "type 2: context-free\n")
        self.assertEqual(self.output("chomsky", "-", text="S -> a S B c | a b c\nc B -> B c\n"),
                         "type 1: context-sensitive\n")
        self.assertEqual(self.output("chomsky", "-", text="S -> c | a S # a loop\n"),
                         "type 3: regular\n")
        self.assertEqual(self.output("chomsky", "-", text="<s> -> a <s> b | c\n"),
                         "type 2: context-free\n")
        status, _, errors = run("chomsky", "-", text="S -> aSBc | abc\ncB -> Bc\n")
        self.assertEqual(status, 1)
        self.assertRegex(errors, "1:6: error: .*blanks between symbols")
        automaton = self.output("pda", "-", text=EXPR)
        self.assertRegex(self.output("simulate", "-", *"a*a", text=automaton), "\naccepted\n$")
        self.assertEqual(run("simulate", SAMPLES + "brackets.pda", *"[]]")[:2], (1, "rejected\n"))

    def test_parse_lists_every_error(self):
        broken = ["parse", SAMPLES + "expression.ebnf", "--text", "1 + * 2 + 3 + 4 + (5"]
        self.assertEqual(run(*broken), (1, "", "--text:1:5: error: expected number or `(`, found `*`\n"
                                               "--text:1:21: error: missing `)`\n"))
        status, tree, errors = run(*broken, "--recover")
        self.assertEqual((status, errors.count("\n")), (1, 2))
        self.assertIn('(missing ")")', tree)
        self.assertIn("max_errors", run(*broken, "--max-errors", "1")[2])
        self.assertEqual(run(*broken, "--recover", "--trace")[0], 2)

    def test_odd_names_stay_text(self):
        outputs = {command: run(command, "-", text=ODD)[1] for command in
                   ["check", "sets", "table", "dfa", "automaton", "diagram", "report", "pda"]}
        for command, out in outputs.items():
            self.assertRegex(out, r"\A[^\x00-\x09\x0B-\x1F]+\Z", command)
        shown = set(ElementTree.fromstring(outputs["diagram"]).itertext())
        self.assertLessEqual(set(ODD_LITERALS), shown)
        tags, texts = set(), set()
        page = HTMLParser()
        page.handle_starttag = lambda tag, _: tags.add(tag)
        page.handle_data = texts.add
        page.feed(outputs["report"])
        self.assertLessEqual(set(ODD_LITERALS), texts)
        self.assertLessEqual({"svg", "table", "li"}, tags)
        self.assertFalse(tags & {"script", "link", "img"})
        for graph in outputs["dfa"], outputs["automaton"]:
            self.assertIn("&amp;amp;", graph)
            self.assertNotRegex(re.sub(r'"([^"\\\n]|\\["\\ln])*"', "", graph), r'["\\<&]')

    def test_cpp_compiles(self):
        source = "#include <razbor/razbor.hpp>\n" + self.output("cpp", SAMPLES + "expression.ebnf")
        source += 'static_assert(razbor::match<language::grammar>("1 + (2 * 3)"));\n'
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder, "printed.cpp")
            path.write_text(source)
            subprocess.run([os.environ.get("CXX", "g++"), "-std=c++20", "-Iinclude", "-fsyntax-only",
                            str(path)], check=True)


unittest.main()
