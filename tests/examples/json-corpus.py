"""The json example on JSON_checker and the usual large files, where they lie beside the project."""
import json
import unittest
from pathlib import Path

from example_case import ExampleCase, main

DATA = Path("../shared/data/json")


@unittest.skipUnless(DATA.is_dir(), f"{DATA} is missing")
class Corpus(ExampleCase):
    def files(self, pattern):
        found = sorted(DATA.glob(pattern))
        self.assertTrue(found, pattern)
        return found

    def test_invalid_files_are_rejected(self):
        for file in self.files("checker/fail*.json"):
            for mode in [], ["--check"]:
                self.assertRegex(self.errors(*mode, file), rf"{file.name}:\d+:\d+: error: ")

    def test_valid_files_keep_their_values(self):
        for file in self.files("checker/pass*.json") + self.files("*.json"):
            self.assertEqual(self.output("--check", file), "")
            # By repr, so that 1 differs from 1.0.
            printed, read = (repr(json.loads(text, object_pairs_hook=tuple))
                             for text in (self.output(file), file.read_bytes()))
            self.assertTrue(printed == read, file)


main()
