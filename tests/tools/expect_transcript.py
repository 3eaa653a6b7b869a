"""Runs the commands of a transcript, and compares what they do with it.

usage: expect_transcript.py TRANSCRIPT WORKING_FOLDER PROGRAM_FOLDER

A line `$ COMMAND` goes to bash. The lines after it are its standard output, then its standard error
with `2> ` before each line, then `[exit N]` unless N is 0. `[...]` stands for any text in a line.
"""
import difflib
import os
import re
import subprocess
import sys
from pathlib import Path


def outcome(command, folder, programs):
    done = subprocess.run(["bash", "-o", "pipefail", "-c", command], cwd=folder, input=b"",
                          env={**os.environ, "PATH": programs + os.pathsep + os.environ["PATH"]},
                          capture_output=True)
    text = done.stdout.decode()
    if text and not text.endswith("\n"):
        text += "[no line end]\n"
    text += "".join(f"2> {line}\n" for line in done.stderr.decode().splitlines())
    return text + (f"[exit {done.returncode}]\n" if done.returncode else "")


def main(transcript, folder, programs):
    _, *parts = re.split(r"(?m)^\$ (\S.*)\n", Path(transcript).read_bytes().decode())
    failures = 0
    for command, expected in zip(parts[::2], parts[1::2]):
        actual = outcome(command, folder, programs)
        if not re.fullmatch(".*".join(map(re.escape, expected.split("[...]"))), actual):
            failures += 1
            print("$", command)
            sys.stdout.writelines(difflib.unified_diff(
                expected.splitlines(True), actual.splitlines(True), "expected", "actual"))
    print(f"{len(parts) // 2} commands, {failures} differences")
    return 1 if failures or not parts else 0


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
