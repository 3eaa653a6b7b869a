"""RESP2 by its specification, and as hiredis 0.14 reads it."""
import re

from messages.model import Reader, quoted


class RespReader(Reader):
    # Each with a text that shows it.
    DEPARTURES = {
        "laxer: a simple string may hold a lone CR or LF": b"+a\nb\rc\r\n",
        "laxer: any two bytes end a bulk string": b"$1\r\nabc:1\r\n",
        "stricter: a number has no plus sign, leading zero or minus zero": b":+1\r\n",
        "stricter: arrays nest at most 8 deep": b"*1\r\n" * 9 + b":1\r\n",
        "stricter: an array has fewer than 2**31 elements": b"*2147483648\r\n",
        "different: a null array is a null string": b"*-1\r\n",
    }

    def message(self):
        return self.value(0) + b"\n"

    def number(self, pattern):
        start = self.at
        digits = self.need(b"(%s)\r\n" % pattern)[1]
        if not -2**63 <= int(digits) < 2**63:
            self.refuse(start)
        if (self.departs("stricter: a number has no plus sign, leading zero or minus zero")
                and not re.fullmatch(rb"0|-?[1-9]\d*", digits)):
            self.refuse(start)
        return int(digits)

    def line(self):
        lax = self.departs("laxer: a simple string may hold a lone CR or LF")
        return quoted(self.need(rb"(.*?)\r\n" if lax else rb"([^\r\n]*)\r\n")[1])

    def bulk_string(self):
        size = self.number(rb"-1|\d+")
        if size == -1:
            return b"null string"
        data = self.data(size)
        if self.departs("laxer: any two bytes end a bulk string"):
            self.data(2)
        else:
            self.need(rb"\r\n")
        return quoted(data)

    def array(self, depth):
        start = self.at
        count = self.number(rb"-1|\d+")
        if depth == 8 and self.departs("stricter: arrays nest at most 8 deep"):
            self.refuse(start)
        if count >= 2**31 and self.departs("stricter: an array has fewer than 2**31 elements"):
            self.refuse(start)
        if count == -1:
            same = self.departs("different: a null array is a null string")
            return b"null string" if same else b"null array"
        return b"[%s]" % b", ".join(self.value(depth + 1) for _ in range(self.bounded(count)))

    def value(self, depth):
        kind = self.need(rb"[-+:$*]")[0]
        if kind == b"+":
            return b"simple " + self.line()
        if kind == b"-":
            return b"error " + self.line()
        if kind == b":":
            return b"%d" % self.number(rb"[-+]?\d+")
        return self.bulk_string() if kind == b"$" else self.array(depth)
