#!/usr/bin/env python3
"""Runs the URI example, and compares it with uriparser on generated and damaged references."""
import json
import os
import random
import re
import shlex
import subprocess
import tempfile
from pathlib import Path

from example_case import ExampleCase, main

EFFORT = int(os.environ.get("RAZBOR_TEST_EFFORT", "1"))


def generated(seed, *options):
    rules = re.search(r'R"abnf\((.*)\)abnf"', Path("examples/uri/grammar.hpp").read_text(), re.S)[1]
    command = [os.environ["WORKBENCH"], "generate", "--abnf", "-", f"--seed={seed}", f"--count={1500 * EFFORT}"]
    return subprocess.check_output([*command, *options], input=rules, text=True).splitlines()


def damaged(rng, text):
    at = rng.randint(0, len(text))
    return text[:at] + rng.choice(["", *":/?#[]@%.019afv \"é", "::", "//"]) + text[at + rng.randint(0, 2):]


class Uri(ExampleCase):
    def test_components(self):
        lines = self.output("examples/uri/sample.txt").splitlines()
        self.assertEqual(json.loads(lines[0]), {
            "scheme": "https", "userinfo": "ann", "host": "example.org", "host_kind": "name",
            "port": "8443", "path": "/a/b%20c", "query": "q=1", "fragment": "top"})
        self.assertEqual(json.loads(lines[3]), {"path": "../up", "query": ""})
        self.assertEqual(self.output("--text", ""), '{"path":""}\n')

    def test_a_bad_line_is_named(self):
        self.assertEqual(self.errors("-", given="a\r\n//[1::2::3]\r\nb"), "-:2:1: error: this is no URI reference\n")
        self.errors(status=2)

    def test_agrees_with_uriparser(self):
        rng = random.Random(3)
        valid = generated(1) + [f"x://{each}/" for each in generated(2, "--start=authority", "--max-length=60")]
        valid += [f"//[{each}]" for each in generated(3, "--start=IPv6address", "--max-length=60")]
        valid += [f"//u@{each}:1" for each in generated(4, "--start=IPv4address")]
        texts = valid + [damaged(rng, each) for each in valid]
        given = "".join(each + "\n" for each in texts).encode()
        with tempfile.TemporaryDirectory() as folder:
            subprocess.run([*shlex.split(os.environ.get("CXX", "c++")), "tests/reference/programs/uriparser_components.cpp",
                            "-luriparser", "-o", f"{folder}/peer"], check=True)
            theirs = list(map(json.loads, subprocess.check_output([f"{folder}/peer"], input=given).splitlines()))
        ours = list(map(json.loads, self.run_example("-", given=given).stdout.splitlines()))
        for text, mine, other in zip(texts, ours, theirs, strict=True):
            self.assertEqual(mine, other, text)
        self.assertNotIn(None, ours[:len(valid)])
        self.assertGreater(ours.count(None), len(valid) / 5)


main()
