"""What the plain readers of both protocols share.

Such a reader follows the specification, except for the departures that it is given. With none it
is the oracle for razbor, and with all of them it must read every text just as the peer does.
"""
import re
from typing import NamedTuple, Optional

PUSH_LIMIT = 64 << 20  # options::max_token_size
ESCAPES = {ord('"'): b'\\"', ord("\\"): b"\\\\", 9: b"\\t", 10: b"\\n", 13: b"\\r"}
SHOWN = [ESCAPES.get(byte, bytes([byte]) if 32 <= byte < 127 else b"\\x%02x" % byte)
         for byte in range(256)]


def quoted(data):
    return b'"' + b"".join(SHOWN[byte] for byte in data) + b'"'


class Reading(NamedTuple):
    messages: list  # of (the lines printed, the offset of the end)
    ending: str  # "end", "incomplete", "malformed" or "too long"
    fault: Optional[range] = None  # the part of a line that holds what is malformed

    def printed(self):
        return b"".join(lines + b"ends at %d\n" % end for lines, end in self.messages if lines)


class Stop(Exception):
    """Its arguments are the last members of a Reading."""


class Reader:
    """It judges whole lines, so a text must end with one, or with a message."""

    def __init__(self, text, departures=(), pushed=False):
        self.text, self.at, self.departures, self.pushed = text, 0, departures, pushed

    def departs(self, name):
        assert name in self.DEPARTURES, name
        return name in self.departures

    def take(self, pattern):
        found = re.compile(pattern, re.DOTALL).match(self.text, self.at)
        if found:
            self.at = found.end()
        return found

    def refuse(self, start):
        line_end = self.text.find(b"\n", start)
        raise Stop("malformed", range(start, line_end + 1)) if line_end >= 0 else Stop("incomplete")

    def need(self, pattern):
        return self.take(pattern) or self.refuse(self.at)

    def bounded(self, count):
        if self.pushed and count > PUSH_LIMIT:
            raise Stop("too long")
        return count

    def data(self, size):
        self.at += self.bounded(size)
        if self.at > len(self.text):
            raise Stop("incomplete")
        return self.text[self.at - size:self.at]

    def read(self):
        messages = []
        try:
            while self.at != len(self.text):
                messages.append((self.message(), self.at))
        except Stop as stop:
            return Reading(messages, *stop.args)
        return Reading(messages, "end")
