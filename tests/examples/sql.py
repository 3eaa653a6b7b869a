"""The sql example: its verdicts against SQLite's, the tables that it lists, and its errors."""
import random
import re
import tempfile
import unittest
from pathlib import Path

from example_case import ExampleCase, main

try:
    import sqlite3
except ImportError:
    sqlite3 = None

SAMPLE = "examples/sql/sample.sql"

# A word in angle brackets stands for one of its list. The first choices end the recursion.
FORMS = {
    "statement": [
        "<query>", "<query>",
        "INSERT <or> INTO <table> <columns> <rows> <returning>",
        "REPLACE INTO <table> <columns> <rows>",
        "UPDATE <or> <table> <as> SET <name> = <e> , ( a , b ) = ( <e> , <e> ) <from> <where>",
        "DELETE FROM <table> <as> <where> <returning>",
        "CREATE TABLE IF NOT EXISTS <table> ( <column> , x <type> <table_constraint> ) <options>",
        "CREATE TEMP TABLE t AS <query>"],
    "query": ["SELECT 1", "<select> <order> <limit>", "VALUES ( <e> ) , ( <e> )",
              "<select> <set> <select> <order> <limit>",
              "WITH RECURSIVE w <columns> AS ( <query> ) <select>"],
    "select": ["SELECT <quantifier> <result> <from> <where> <group>"],
    "quantifier": ["", "DISTINCT", "ALL"],
    "set": ["UNION", "UNION ALL", "INTERSECT", "EXCEPT"],
    "result": ["*", "t . *", "<e> <alias>", "<result> , <e>"],
    "alias": ["", "z", "AS <name>"],
    "as": ["", "AS z"],
    "options": ["", "WITHOUT ROWID"],
    "from": ["", "FROM <source>", "FROM <source> <join> <source> <on>"],
    "source": ["<table> <alias>", "( <query> ) <alias>", "( <source> <join> <source> <on> )"],
    "join": [",", "JOIN", "INNER JOIN", "CROSS JOIN", "LEFT OUTER JOIN", "NATURAL LEFT JOIN",
             "RIGHT JOIN", "FULL OUTER JOIN"],
    "on": ["", "ON <e>", "USING ( a , b )"],
    "where": ["", "WHERE <e>"],
    "group": ["", "GROUP BY <e> , <e>", "GROUP BY <e> HAVING <e>"],
    "order": ["", "ORDER BY <e> DESC NULLS LAST , <e>", "ORDER BY <e> ASC"],
    "limit": ["", "LIMIT <e>", "LIMIT <e> OFFSET <e>", "LIMIT 1 , 2"],
    "or": ["", "OR IGNORE", "OR REPLACE", "OR ABORT", "OR FAIL", "OR ROLLBACK"],
    "columns": ["", "( a )", "( a , <name> )"],
    "rows": ["DEFAULT VALUES", "<query>"],
    "returning": ["", "RETURNING <result>"],
    "column": ["a", "<name> <type> <constraint> <constraint>"],
    "type": ["INT", "DOUBLE PRECISION", "CHAR ( 8 )", "DECIMAL ( + 6 , - 2 )"],
    "constraint": ["", "NOT NULL ON CONFLICT FAIL", "UNIQUE", "CONSTRAINT c CHECK ( <e> )",
                   "DEFAULT CURRENT_TIMESTAMP", "DEFAULT FALSE",
                   "DEFAULT - 1", "DEFAULT ( 1 + 2 )", "COLLATE nocase", "PRIMARY KEY DESC",
                   "REFERENCES u ( a ) ON DELETE SET NULL ON UPDATE NO ACTION"],
    "table_constraint": ["", ", UNIQUE ( x COLLATE nocase DESC )", ", CHECK ( <e> )",
                         ", CONSTRAINT k FOREIGN KEY ( x ) REFERENCES u ON DELETE CASCADE"],
    "table": ["t", "u", "main . t", '"my table"'],
    "name": ["a", "b", "key", "first", "[c d]", "`e`", "größe"],
    "e": ["<o>", "<o>", "<e> AND <e>", "<e> OR <e>", "NOT <e>", "<o> <comparison> <o>",
          "<o> <not> BETWEEN <o> AND <o>", "<o> <not> LIKE <o> ESCAPE '!'", "<o> <not> GLOB <o>",
          "<o> <not> IN ( <query> )", "<o> <not> IN ( <e> , <e> )", "<o> IN ( )"],
    "not": ["", "NOT"],
    "comparison": ["=", "==", "<>", "!=", "<", "<=", ">", ">=", "IS", "IS NOT", "IS DISTINCT FROM"],
    "o": ["<atom>", "<atom>", "<o> <operator> <o>", "- <o>", "~ <o>", "( <e> )", "( <query> )",
          "EXISTS ( <query> )", "CAST ( <e> AS <type> )", "<atom> COLLATE nocase", "count ( * )",
          "max ( <quantifier> <e> , <e> )", "CASE <e> WHEN <e> THEN <e> END",
          "CASE WHEN <e> THEN <e> WHEN <e> THEN <e> ELSE <e> END"],
    "operator": ["+", "-", "*", "/", "%", "||", "&", "|", "<<", ">>"],
    "atom": ["<name>", "t . <name>", "1", ".5e-3", "0x1F", "'it''s'", "x'00ff'", "NULL", "?", ":p"],
}


def expand(chance, form, depth):
    def choose(found):
        choices = FORMS[found[1]]
        return expand(chance, chance.choice(choices) if depth > 0 else choices[0], depth - 1)
    return re.sub(r"<(\w+)>", choose, form)


def random_statements(seed, count):
    chance = random.Random(seed)
    return [expand(chance, "<statement>", chance.randint(2, 6)) for _ in range(count)]


def sqlite_syntax_error(statement):
    """SQLite's message if the syntax is wrong. Unknown names and the like do not count."""
    database = sqlite3.connect(":memory:")
    try:
        database.execute("EXPLAIN " + statement)
    except sqlite3.Error as error:
        if re.search("syntax error|unrecognized token|incomplete input|should come after", str(error)):
            return str(error)
    finally:
        database.close()
    return None


needs_sqlite = unittest.skipUnless(sqlite3 and sqlite3.sqlite_version_info >= (3, 39),
                                   "needs SQLite 3.39")


class Sql(ExampleCase):
    def accepted(self, statements):
        with tempfile.TemporaryDirectory() as folder:
            files = [Path(folder, f"{i}.sql") for i in range(len(statements))]
            for file, statement in zip(files, statements):
                file.write_text(statement, encoding="utf-8")
            errors = self.run_example(*files).stderr.decode()
        refused = set(map(int, re.findall(r"(\d+)\.sql:\d+:\d+: error: ", errors)))
        return [statement for i, statement in enumerate(statements) if i not in refused]

    def test_sample(self):
        self.assertEqual(self.output(SAMPLE), "")
        self.assertEqual(self.output("--tables", SAMPLE).splitlines(), [
            "CREATE readers", "CREATE books", "CREATE loans uses books, readers", "INSERT readers",
            "INSERT loans uses books, readers", "SELECT uses loans, readers",
            "UPDATE readers uses loans", "DELETE books uses loans"])

    def test_any_line_end_closes_a_comment(self):
        for end in ("\n", "\r\n", "\r"):
            self.assertEqual(self.output("--tables", "-", given=f"-- a{end}DELETE FROM t"),
                             "DELETE t\n")

    @needs_sqlite
    def test_sqlite_runs_the_sample(self):
        database = sqlite3.connect(":memory:")
        database.executescript(Path(SAMPLE).read_text(encoding="utf-8"))
        self.assertEqual(database.execute("SELECT count(*) FROM readers").fetchall(), [(3,)])
        database.close()

    def test_tables(self):
        for statement, line in {
            'sElEcT * from "A""b", [C d], `E`, Main.F': 'SELECT uses a"b, c d, e, main.f',
            "SELECT CASE (SELECT 1 FROM a) WHEN -(SELECT 1 FROM b) THEN f((SELECT 1 FROM c)) END "
            "ORDER BY EXISTS (SELECT 1 FROM d) LIMIT (SELECT 1 FROM e)": "SELECT uses a, b, c, d, e",
            "WITH w AS (SELECT * FROM w, a) SELECT * FROM w": "SELECT uses a",
            "SELECT * FROM (WITH w AS (SELECT 1) SELECT * FROM w), w": "SELECT uses w",
            ";; replace into key default values;": "REPLACE key",
            'DELETE FROM "\x1b[0m"': "DELETE ?[0m",
        }.items():
            self.assertEqual(self.output("--tables", "-", given=statement), line + "\n")

    @needs_sqlite
    def test_both_accept_the_subset(self):
        statements = random_statements(1, 600)
        for statement in statements:
            self.assertIsNone(sqlite_syntax_error(statement), statement)
        self.assertEqual(set(statements) - set(self.accepted(statements)), set())

    @needs_sqlite
    def test_nothing_passes_that_sqlite_refuses(self):
        chance = random.Random(2)
        originals = [statement.split() for statement in random_statements(3, 2000)]
        changed = []
        for words in originals:
            at = chance.randrange(len(words))
            other = chance.choice([[], [chance.choice(chance.choice(originals))]])
            changed.append(" ".join(words[:at] + other + words[at + chance.randint(0, 1):]))
        accepted = self.accepted(changed)
        self.assertTrue(200 < len(accepted) < 1500)
        for statement in accepted:
            self.assertIsNone(sqlite_syntax_error(statement), statement)

    def test_errors_point_at_their_cause(self):
        for text, place, phrase in [
            ("SELECT a,\n  FROM t", "2:3", "expected expression.*found `FROM`"), ("SELECT 1st", "1:8", "1st"),
            ("DELETE t", "1:8", "missing `FROM`"), ("SELECT 'ž' 'b'", "1:11", "missing `,`"),
            ("SELECT 'open", "1:8", "unfinished"), ("SELECT (1", "1:10", "missing `[)]`"),
            ("SELECT 1 ORDER BY 1 UNION SELECT 2", "1:21", "unexpected `UNION`"),
            ("CREATE TABLE t (a, UNIQUE (a), b)", "1:32", "found"),
        ]:
            self.assertRegex(self.errors("-", given=text), f"^-:{place}: error: .*{phrase}")

    def test_every_error_is_reported(self):
        text = ("SELECT a,, b FROM t;\nDELETE FROM u;\nUPDATE t a = 1 WHERE b;\nSELECT 2;\n"
                "INSERT INTO t VALUES (1, 2;\nSELECT 3;\n")
        for options in ([], ["--tables"]):
            errors = self.errors(*options, "-", given=text)
            self.assertEqual(re.findall(r"^-:(\d+):\d+: error: ", errors, re.M), ["1", "3", "5"])

    def test_size(self):
        self.assertIn("too deep", self.errors("-", given="SELECT " + "(" * 1_000_000))
        self.output("-", given="SELECT 1" + " + 1 AND 2 UNION SELECT 3" * 5000)

    def test_usage(self):
        wide = "SELECT * FROM ž".encode("utf-16-be")
        self.assertEqual(self.output("--tables", "--encoding=utf-16be", "-", given=wide),
                         "SELECT uses ž\n")
        self.assertIn("usage:", self.output("--help"))
        self.assertIn("usage:", self.errors(status=2))
        self.assertIn("no such file", self.errors("missing.sql", SAMPLE, status=2))


main()
