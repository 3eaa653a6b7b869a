"""The toml example on the cases of toml-test, where they lie beside the project."""
import re
import unittest
from pathlib import Path

from example_case import ExampleCase, main
from tagged_json import from_json

DATA = Path("../shared/data/toml")


@unittest.skipUnless(DATA.is_dir(), f"{DATA} is missing")
class Corpus(ExampleCase):
    def files(self, folder):
        found = sorted((DATA / folder).rglob("*.toml"))
        self.assertTrue(found, folder)
        return found

    def test_invalid_files_are_rejected(self):
        for file in self.files("invalid"):
            with self.subTest(file):
                self.assertRegex(self.errors(file), rf"^{re.escape(str(file))}:\d+:\d+: error: ")

    def test_valid_files_keep_their_values(self):
        for file in self.files("valid"):
            with self.subTest(file):
                self.assertEqual(from_json(self.output(file)),
                                 from_json(file.with_suffix(".json").read_bytes()))


main()
