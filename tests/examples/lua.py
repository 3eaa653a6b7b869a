#!/usr/bin/env python3
"""Compares the Lua example with luac5.4. Usage: lua.py PROGRAM [MUTATIONS [SEED]]"""
import pathlib
import random
import re
import shutil
import subprocess
import sys
import tempfile
import unittest

PROGRAM = sys.argv[1]
MUTATIONS = int(sys.argv[2]) if len(sys.argv) > 2 else 200
SEED = int(sys.argv[3]) if len(sys.argv) > 3 else 1
LUAC = "luac5.4"
PENLIGHT = sorted(pathlib.Path("/usr/share/lua/5.4/pl").glob("*.lua"))
SAMPLE = pathlib.Path("examples/lua/sample.lua")

SCOPE_ERROR = re.compile(rb"no visible label|break outside a loop|outside a vararg function"
                         rb"|already defined|jumps into the scope|assign to const variable")
TOKEN = re.compile(rb"""(?P<comment>--\[(=*)\[.*?\]\2\]|--[^\n]*)|\[(=*)\[.*?\]\3\]"""
                   rb"""|"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|\d[\w.]*|\w+"""
                   rb"""|\.\.\.?|[<>=~]=|<<|>>|//|::|\S""", re.S)


def cases(text):
    return [case.strip() for case in re.split(rb"\n| {3,}", text) if case.strip()]


def returned(text):
    return [b"return " + case for case in cases(text)]


# Three blanks or a line end separate cases.
VALID = returned(rb"""
    0   007   3.   .5   3.e2   1E+5   1e-400   1e400   0.1   1e15   1e100   123456789012345678.0
    0xA   0Xe+1   0x.8   0x1.   0x1p-1074   0xA.8P+1   0xffffffffffffffff   0x1ffffffffffffffff0
    9223372036854775807   9223372036854775808   -0x8000000000000000   1 .. 2   1e5+3   1 .. .5
    "\a\b\f\n\r\t\v\\\"\'"   '"'   "'"   "\0\00\000\0000"   "\255\2555\25x\9\99\199\249"   "\1\2"
    "\x00\xfF1"   "\z"   "a\z \z b"   "\1\z 2"   "\u{0}\u{7F}\u{80}\u{7ff}\u{800}\u{FFFF}\u{10000}"
    "\u{1FFFFF}\u{200000}\u{3FFFFFF}\u{4000000}\u{7FFFFFFF}"   "\u{000000000041}\u{D800}"
    [[]]   [=[]]]=]   [==[]=]]===]]==]   [[\n]]   [=[]==]=]   a[ [[x]] ]   a[[x]]
    - -a   a - -b   not not a   2^-3   -a^b   a^b^c   a..b..c   ~a~~b   #a//b%c   a<b<c   a<const
    a or b and c == d | e ~ f & g << h .. i + j * -k ^ l   a>=b~=c<=d>e>>f/g   (a+b)*c
    (f())   (...)   ...   f{}   f"x"'y'[[z]]   a:b"c":d{}   ("x"):len()   (a).b[c]
    {}   {a}   {a,}   {a;}   {a=1;b,[c]=2,}   {a==1}   {a.b,a(),a"x"}   {{a={a}}}   {f{},{}}
    function() end   function(...) end   function(a,b,...) return ... end   ;   a,b;
""") + cases(rb"""
    return   ;;;   a=1   a,b.c,d[1]=1   f().a=1   f()()   (f)()   (a).b=1   a.b:c().d,(e)[1]=1
    a=1 b=2   a=1(f)()   a=nil(f).b=1   a=b;(f)()   a={}(f)()   a=f"x"b=1   a,f().b=1   a=1;;b=2
    local a   local a,b=1   local a<const> =1   local a,b<close>,c<const>,d=1   local const,close
    local function f() end   function a.b.c:d() end   do end   do return end   ::a:: goto a
    if a then end   if a then elseif b then else end   while a do break end   repeat until a
    while a do if b then ; break end end   repeat return until a   repeat until a;(f)()
    for i=1,2 do end   for i=1,2,3 do end   for a in b do end   for a,b in c,d do end
    --   --[   --[=   --[=x   --[ [   ---[[   --[[]]a=1   --[==[]]]==]a=1   a=--[[]]1   #   #!x (
""") + [
    b"", b"a=f\n(g)", b"f\n(g)\n(h)", b"a=1\f\vb=2", b"--\rreturn 1", b"--[\nreturn 1",
    b"return 'a\\\nb\\\rc\\\r\nd\\\n\re'", b"return 'a\\z\r\n\n\t b'", b"return '\xff\x80\x00\x1b'",
    b"return [[\r\na\rb\n\rc\r\n\r\nd\n\ne\r\r]]", b"return [[\n\n]]", b"--\xff\x00\nreturn 1",
    b"\xef\xbb\xbf", b"\xef\xbb\xbfreturn 1", b"\xef\xbb\xbf#!x\nreturn 1", b"#!x\r(\nreturn 1",
    b"return " + b"(" * 150 + b"a" + b")" * 150, b"do " * 150 + b"end " * 150,
]

INVALID = returned(rb"""
    3x   1..2   1.2.3   1e   1e+   0x   0x.   0xg   0x1p   0x.p1   1_   1f   .0x1   1or 2   0x1p1f
    "   '"   "\"   "\q"   "\256"   "\300"   "\999"   "\x1"   "\xg0"   "\X41"   "\u41"   "\u{}"
    "\u{41"   "\u{80000000}"   "\u{100000000}"   "\u{ 41}"   [[   [=[]]   [==[]=]   [=   [[]]]
    {,}   {;}   {a,,}   {a b}   {a=}   {[a]}   {a.b=1}   {1=2}   {a=1=2}   {   (a,b)   ()   a,
    a+   a not b   a!=b   a=b   a:b   a:b.c()   a.1   a.end   "x":len()   {}.a   1()   nil()   ;;
    function(a,) end   function(...,a) end   function(a ...) end   function f() end   ....   a b=1
""") + cases(rb"""
    a   a.b   a[1]   (a)   (a)=1   f()=1   a:b()=1   a,f()=1   f(),a=1   a,(b)=1   f().a   a,b
    a=   a=1,   a+=1   a=b=c   f(a,)   1=a   "x"   ...=1   a=3x=4   a=1 .b=2   a=b(c).d=1   a=$
    local   local a,   local a.b   local a=   local a<const>=1   local a<other>   local a<const
    local a<>   local a<const><close>   local a<close>,b<close>   local a<const>,   local end
    local function a.b() end   function a:b.c() end   function a[1]() end   function() end
    do   end   if a end   if a then else elseif b then end   while a end   repeat end   goto   goto=1
    for i=1 do end   for i=1,2,3,4 do end   for a,b=1,2 do end   for a in do end   for a.b in c do end
    ::a   ::1::   : :a::   return return   --[[   --[=[]]   --[[]]]
""") + [
    b"return 'a\nb'", b"return 'a\rb'", b"return 'a\\\n\nb'", b"return 'a\\\r\n\rb'", b"a=1\x00",
    b"\xc3\xa9=1", b" #!x\n", b"\n#!x\n", b"#!x\n#!y\n", b"\xef\xbb", b"\xef\xbb\xbf" * 2, b"a=1\x1a",
    b"a=1\xa0", b"--\r(",
]


DROPPABLE = set(b"""and break do else elseif end false for function goto if in local nil not or repeat
    return then true until while ( ) [ ] { } ,""".split())


def droppable(source):
    return [token for token in TOKEN.finditer(source) if token[0] in DROPPABLE]


def without(source, tokens):
    for token in sorted(tokens, key=re.Match.start, reverse=True):
        source = source[:token.start()] + b" " + source[token.end():]
    return source


def has_syntax_error(source):
    theirs = luac(source, "-p")
    return theirs.returncode != 0 and not SCOPE_ERROR.search(theirs.stderr)


def run(*command, given=None):
    return subprocess.run(command, input=given, capture_output=True, check=False)


def luac(source, *options):
    return run(LUAC, *options, "-", given=source)


def instructions(source):
    listing = luac(source, "-s", "-l", "-l", "-p")
    assert listing.returncode == 0, listing.stderr
    return re.sub(rb"(?m)<stdin:\d+,\d+>|0x[0-9a-f]+$|(?<=at )0x[0-9a-f]+|(?<=for )0x[0-9a-f]+"
                  rb"|(?<=\d\t)\[\d+\]", b"", listing.stdout)


class Lua(unittest.TestCase):
    def errors(self, sources, *options):
        """The first error for each source, or None."""
        return [found[0] if found else None for found in self.reports(sources, *options)]

    def reports(self, sources, *options):
        """All errors for each source, from one process."""
        with tempfile.TemporaryDirectory() as folder:
            files = [f"{folder}/{number}.lua" for number in range(len(sources))]
            for file, source in zip(files, sources):
                pathlib.Path(file).write_bytes(source)
            done = run(PROGRAM, *options, *files)
        found = {}
        for line in done.stderr.decode().split("\n")[:-1]:
            self.assertRegex(line, r"^[^:]+\.lua:\d+:\d+: (error|note): .|^ +\d* \| ")
            if heading := re.fullmatch(r"([^ :][^:]*):(\d+:\d+: error: .*)", line):
                found.setdefault(heading[1], []).append(heading[2])
        self.assertEqual(done.returncode, 1 if found else 0)
        return [found.get(file, []) for file in files]

    def printed(self, source, *options):
        done = run(PROGRAM, "--print", *options, "-", given=source)
        self.assertEqual((done.returncode, done.stderr), (0, b""), source[:80])
        return done.stdout

    def test_real_files_print_to_the_same_instructions(self):
        for file in PENLIGHT + [SAMPLE]:
            source = file.read_bytes()
            self.assertTrue(instructions(self.printed(source)) == instructions(source), file)

    def test_verdicts_with_a_token_removed(self):
        chance = random.Random(SEED)
        files = []
        for file in PENLIGHT + [SAMPLE]:
            source = file.read_bytes()
            files.append((file, source, [m for m in TOKEN.finditer(source) if not m["comment"]]))
        verdicts = set()
        for done in range(0, MUTATIONS, 500):
            places, mutants = [], []
            for file, source, tokens in chance.choices(files, k=min(500, MUTATIONS - done)):
                token = chance.choice(tokens)
                places.append(f"{file} without {token[0]} at byte {token.start()}")
                mutants.append(source[:token.start()] + source[token.end():])
            for place, mutant, error in zip(places, mutants, self.errors(mutants)):
                theirs = luac(mutant, "-p")
                if not SCOPE_ERROR.search(theirs.stderr):
                    self.assertEqual(error is None, theirs.returncode == 0, place)
                    verdicts.add(error is None)
        self.assertEqual(verdicts, {True, False})

    def share_reported_once_each(self, files, mistakes):
        """Of so many broken files, the share with as many reports as mistakes."""
        chance = random.Random(SEED)
        sources = [(source, droppable(source)) for source in map(pathlib.Path.read_bytes, PENLIGHT)]
        sources = [each for each in sources if len(each[1]) >= 100 * (mistakes - 1) + 1]
        mutants = []
        while len(mutants) < files:
            source, tokens = chance.choice(sources)
            dropped = []
            # Separate mistakes: each is in a part of the file of its own, with a gap between.
            size = len(tokens) // (2 * mistakes - 1)
            for part in range(mistakes):
                for token in chance.sample(tokens[2 * part * size:][:size], size):
                    if has_syntax_error(without(source, [token])):
                        dropped.append(token)
                        break
            if len(dropped) == mistakes:
                mutants.append(without(source, dropped))
        share = [len(found) for found in self.reports(mutants)].count(mistakes) / files
        print(f"{share:.1%} of {files} files with {mistakes} dropped give {mistakes} reports")
        return share

    def test_one_dropped_token_gives_one_report(self):
        self.assertGreaterEqual(self.share_reported_once_each(MUTATIONS // 3, 1), 0.9)

    def test_three_dropped_tokens_give_three_reports(self):
        self.assertGreaterEqual(self.share_reported_once_each(MUTATIONS // 10, 3), 0.9 ** 3)

    def test_three_mistakes_are_named(self):
        source = b"local t = {1 2}\nprint(#t)\nif t[1] print(t) end\nlocal u = t\nf(t,, u)\n"
        self.assertEqual(self.reports([source]), [[
            "1:13: error: missing `,`", "3:9: error: missing `then`", "5:5: error: unexpected `,`"]])

    def test_verdicts_on_edge_cases(self):
        for source, error in zip(VALID + INVALID, self.errors(VALID + INVALID)):
            with self.subTest(source):
                self.assertEqual(luac(source, "-p").returncode == 0, source in VALID)
                self.assertEqual(error is None, source in VALID, error)

    def test_edge_cases_print_to_the_same_code(self):
        plain = [case for case in VALID if not case.startswith((b"#", b"\xef"))]
        # A listing rounds reals, but stripped code is comparable only without functions' lines.
        exact = b"".join(b"do " + case + b"\nend\n" for case in plain if b"function" not in case)
        self.assertTrue(luac(exact, "-s", "-o", "-").stdout.startswith(b"\x1bLua"))
        self.assertEqual(luac(self.printed(exact), "-s", "-o", "-").stdout,
                         luac(exact, "-s", "-o", "-").stdout)
        rest = b"".join(b"do " + case + b"\nend\n" for case in plain if b"function" in case)
        self.assertEqual(instructions(self.printed(rest)), instructions(rest))

    def test_errors_say_where_and_why(self):
        expected = {
            b"#!x\r\na=1\r\nb=3x": r"^3:3: .*malformed number.*3x",
            b"\xef\xbb\xbfa=1\rf()=1": r"^2:4: .*missing name",
            b"local a <fixed> = 1": r"^1:10: .*unknown attribute",
            b"if a then\n": r"^2:1: .*missing `end`",
            b"a=[==[ ]]": r"^1:3: .*unfinished",
        }
        for pattern, error in zip(expected.values(), self.errors(list(expected))):
            self.assertRegex(error, pattern)

    def test_deep_nesting_is_refused(self):
        openings = [b"(", b"{", b"{a=", b"f(", b"a[", b"- ", b"a..", b"a^", b"function() return "]
        sources = [b"a=" + opening * 100000 for opening in openings] + [b"do " * 100000]
        for error in self.errors(sources):
            self.assertIn("too deep", error)

    def test_long_chains_need_no_stack(self):
        source = (b"a = a" + b" + a" * 100000 + b"\n" + b"a" + b".a()" * 10000 + b".a = 1\n")
        self.assertTrue(self.printed(source) == source)
        self.assertIsNotNone(self.errors([b"a=a" + b"+a" * 50000 + b"+"])[0])

    def test_encodings(self):
        text = 'a = "\u0436"\n'
        for encoding in "utf-8", "utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be":
            self.assertEqual(self.printed(("\ufeff" + text).encode(encoding)), text.encode())
        self.assertEqual(self.printed(text.encode("cp1251")), text.encode("cp1251"))
        self.assertEqual(self.printed(text.encode("cp1251"), "--encoding=cp1251"), text.encode())
        errors = self.errors([text.encode("utf-16-le"), text.encode("utf-32-be")])
        self.assertIn("UTF-16LE", errors[0])
        self.assertIn("UTF-32BE", errors[1])

    def test_exit_statuses(self):
        self.assertEqual(run(PROGRAM, "--help").returncode, 0)
        for arguments in [], ["--print", SAMPLE, SAMPLE], ["missing.lua", SAMPLE], ["examples"]:
            self.assertEqual(run(PROGRAM, *arguments).returncode, 2, arguments)


if __name__ == "__main__":
    if not shutil.which(LUAC) or not PENLIGHT:
        print("skipped: needs lua5.4 and lua-penlight")
        sys.exit(77)
    unittest.main(argv=sys.argv[:1])
