"""A unittest base for the tests of an example, which get the built program as their argument."""
import subprocess
import sys
import unittest

SKIPPED = 77


class ExampleCase(unittest.TestCase):
    def run_example(self, *arguments, given=b""):
        given = given.encode() if isinstance(given, str) else given
        return subprocess.run([sys.argv[1], *arguments], input=given, capture_output=True)

    def output(self, *arguments, given=b""):
        """What a run that must succeed prints."""
        done = self.run_example(*arguments, given=given)
        self.assertEqual((done.returncode, done.stderr), (0, b""), (arguments, given[:200]))
        return done.stdout.decode()

    def errors(self, *arguments, given=b"", status=1):
        """What a run that must fail reports."""
        done = self.run_example(*arguments, given=given)
        self.assertEqual(done.returncode, status, (arguments, given[:200], done.stderr))
        return done.stderr.decode()


def main():
    result = unittest.main(argv=sys.argv[:1], exit=False).result
    if not result.wasSuccessful():
        sys.exit(1)
    sys.exit(SKIPPED if len(result.skipped) == result.testsRun else 0)
