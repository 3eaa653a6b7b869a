"""Requests by RFC 9112, and as Debian's http-parser 2.9.4 reads them, built without strict mode."""
import os
import re

from messages.model import Reader, quoted

TOKEN_BYTE = rb"[-!#$%&'*+.^_`|~0-9A-Za-z]"
TOKEN = TOKEN_BYTE + b"+"
WORD = rb'(?:%s|"(?:[^\0-\x08\n-\x1f\x7f"\\]|\\[^\0-\x08\n-\x1f\x7f])*")' % TOKEN
VALUE = rb"[^\0-\x08\n-\x1f\x7f]*"
EXTENSIONS = rb"(?:[ \t]*;[ \t]*%s(?:[ \t]*=[ \t]*%s)?)*" % (TOKEN, WORD)
CODING = rb"%s(?:[ \t]*;[ \t]*%s[ \t]*=[ \t]*%s)*" % (TOKEN, TOKEN, WORD)

PEER_METHODS = b"""ACL BIND CHECKOUT CONNECT COPY DELETE GET HEAD LINK LOCK M-SEARCH MERGE MKACTIVITY
    MKCALENDAR MKCOL MOVE NOTIFY OPTIONS PATCH POST PROPFIND PROPPATCH PURGE PUT REBIND REPORT SEARCH
    SOURCE SUBSCRIBE TRACE UNBIND UNLINK UNLOCK UNSUBSCRIBE""".split()


def is_target(target):
    """RFC 3986 by taking the target apart, where the example has one pattern."""
    def made_of(others, part):
        return re.fullmatch(rb"(?:[-\w.~!$&'()*+,;=%s]|%%[0-9A-Fa-f]{2})*" % others, part)

    def is_host(host):
        return re.fullmatch(rb"\[[-\w.~!$&'()*+,;=:]+\]", host) or made_of(b"", host)

    def is_host_and_port(part):
        host, colon, port = part.rpartition(b":")
        return colon and is_host(host) and re.fullmatch(rb"\d*", port)

    if target == b"*" or is_host_and_port(target):
        return True
    absolute = re.fullmatch(rb"[A-Za-z][-+.A-Za-z0-9]*:(?://([^/?]*))?(.*)", target, re.DOTALL)
    if not absolute:
        return target.startswith(b"/") and made_of(b":@/?", target)
    user, _, server = (absolute[1] or b"").rpartition(b"@")
    return (made_of(b":", user) and (is_host(server) or is_host_and_port(server))
            and made_of(b":@/?", absolute[2]))


def is_peer_target(method, target):
    rest = rb"[\t\f!-~\x80-\xff]*"
    server = rb"(?=.)(?:[-\w.!~*'()%%;:&=+$,\[\]]|@(?!@))*(?:[/?]%s)?" % rest
    return re.fullmatch(server if method == b"CONNECT" else b"[/*]%s|[A-Za-z]+://%s" % (rest, server),
                        target)


def peer_finds_chunked(value):
    """It compares each element with `chunked`, and seeks a comma after the first byte to differ."""
    value = value.lower()
    while not re.fullmatch(b"chunked *", value):
        spaced = re.match(b"chunked *", value)
        same = spaced.end() if spaced else len(os.path.commonprefix([value, b"chunked"]))
        # It sets bit 5 of a byte to fold its case, and gives up if that is not of a token.
        value = value[same + 1:].partition(b",")[2].lstrip(b" ")
        if not value or not re.match(TOKEN_BYTE, bytes([value[0] | 32])):
            return False
    return True


def post(fields, body=b"", version=b"1.1"):
    return b"POST / HTTP/%s\r\n%s\r\n\r\n%s" % (version, fields, body)


CHUNKED, LAST = b"Transfer-Encoding: chunked", b"0\r\n\r\n"


class HttpReader(Reader):
    # Each with a text that shows it.
    DEPARTURES = {
        "laxer: a lone CR or LF may precede a request": b"\rGET / HTTP/1.1\r\n\r\n",
        "laxer: a lone LF ends a line of the head or trailers": b"GET / HTTP/1.1\n\n",
        "laxer: several spaces part the request line": b"GET  /  HTTP/1.1\r\n\r\n",
        "laxer: a target may hold nearly any byte": b"GET /<%\x80#\t HTTP/1.1\r\n\r\n",
        "laxer: no version means 0.9": b"GET /\r\n\r\n",
        "laxer: any four bytes stand for TTP/": b"GET / Hello1.1\r\n\r\n",
        "laxer: a name may hold spaces": post(b"Content-Length : 1", b"a"),
        "laxer: a value may start with a control": post(b"a: \x01b"),
        "laxer: a value may be folded": post(b"a: b\r\n c"),
        "laxer: any byte follows the CR of an empty line, empty value or chunk size": post(b"a:\r?b:"),
        "laxer: HTTP/1.0 may have a Transfer-Encoding": post(CHUNKED, LAST, b"1.0"),
        "laxer: trailers may give a length or a coding": post(CHUNKED, b"0\r\nContent-Length: 1\r\n\r\n"),
        "laxer: a byte above 127 is the digit 0 in a chunk size": post(CHUNKED, b"\x80\r\n\r\n"),
        "laxer: chunk extensions are not checked": post(CHUNKED, b"0 \n=\r\n\r\n"),
        "laxer: any two bytes end a chunk": post(CHUNKED, b"1\r\nabc" + LAST),
        "stricter: only 34 methods are known": b"BREW / HTTP/1.1\r\n\r\n",
        "stricter: a scheme is letters and ://, and a bare authority needs CONNECT":
            b"GET urn:a HTTP/1.1\r\n\r\n",
        "stricter: no tab follows a length or a chunk size": post(b"Content-Length: 0\t"),
        "stricter: a length ends some way below 2**64": post(b"Content-Length: %d" % (2**64 - 1)),
        "stricter: a name that starts with Transfer-Encoding is one": post(b"Transfer-Encodings: a"),
        "different: a value keeps its trailing blanks": post(b"a: b "),
        "different: codings are not parsed but searched for chunked": post(CHUNKED + b",", LAST),
        "different: CONNECT has no body": b"CONNECT a:1 HTTP/1.1\r\nContent-Length: 2\r\n\r\n\r\n",
        "later: a length beside a coding is refused only after the head":
            b"POST / HTTP/1.1\r\nContent-Length: 1\r\n" + CHUNKED + b"\r\n",
    }

    def line_end(self, unchecked=False):
        unchecked = unchecked and self.departs(
            "laxer: any byte follows the CR of an empty line, empty value or chunk size")
        lone = self.departs("laxer: a lone LF ends a line of the head or trailers")
        return (rb"\r." if unchecked else rb"\r\n") + (rb"|\n" if lone else b"")

    def request_line(self):
        start = self.at
        space = b" +" if self.departs("laxer: several spaces part the request line") else b" "
        method, target = self.need(rb"(%s)%s([^ \r\n]+)" % (TOKEN, space)).groups()
        if method not in PEER_METHODS and self.departs("stricter: only 34 methods are known"):
            self.refuse(start)
        valid = is_target(target)
        if is_peer_target(method, target):
            valid = valid or self.departs("laxer: a target may hold nearly any byte")
        elif self.departs("stricter: a scheme is letters and ://, and a bare authority needs CONNECT"):
            valid = False
        if not valid:
            self.refuse(start)
        if self.departs("laxer: no version means 0.9") and self.take(self.line_end()):
            return method, target, b"0.9"
        name = b"H...." if self.departs("laxer: any four bytes stand for TTP/") else b"HTTP/"
        return method, target, self.need(rb"%s%s(\d\.\d)(?:%s)" % (space, name, self.line_end()))[1]

    def value_lines(self):
        folds = self.departs("laxer: a value may be folded")
        self.take(rb"[ \t]*")
        while self.take(self.line_end(unchecked=True)):
            if not (folds and self.take(rb"[ \t]+")):
                return [b""]
        first = rb"[^\r\n]" if self.departs("laxer: a value may start with a control") else b""
        lines = [self.need(b"(%s%s)(?:%s)" % (first, VALUE, self.line_end()))[1]]
        while folds and self.text.startswith((b" ", b"\t"), self.at):
            lines.append(self.need(b"(%s)(?:%s)" % (VALUE, self.line_end()))[1])
        return lines

    def fits(self, size, base):
        if self.departs("stricter: a length ends some way below 2**64"):
            return size // base <= (2**64 - 1 - base) // base
        return size < 2**64

    def note_length(self, lines):
        blanks = b" *" if self.departs("stricter: no tab follows a length or a chunk size") else b"[ \t]*"
        found = re.fullmatch(rb"(\d+)" + blanks, lines[0] + b"".join(b" " + line[1:] for line in lines[1:]))
        if not found or self.length is not None or not self.fits(int(found[1]), 10):
            return False
        self.length = int(found[1])
        return True

    def note_codings(self, lines):
        self.coded = True
        if self.departs("different: codings are not parsed but searched for chunked"):
            # Only a fold just after a comma keeps the search going.
            self.chunked = (all(line.rstrip(b" ").endswith(b",") for line in lines[:-1])
                            and peer_finds_chunked(lines[0] + b"".join(line[1:] for line in lines[1:])))
            return True
        value = b"".join(lines).strip(b" \t")
        if self.chunked or not re.fullmatch(rb"(?:%s)?(?:[ \t]*,[ \t]*(?:%s)?)*" % (CODING, CODING), value):
            return False
        codings = [coding.lower() for coding in re.findall(CODING, value)]
        self.chunked = codings[-1:] == [b"chunked"]
        names = [re.match(TOKEN, coding)[0] for coding in codings]
        return names.count(b"chunked") == self.chunked

    def note_field(self, name, lines, version, kind):
        """Whether the framing is still sound."""
        name = name.lower().rstrip(b" ")
        if name == b"content-length":
            sound = self.note_length(lines)
        elif name == b"transfer-encoding":
            sound = self.note_codings(lines) and (
                version >= b"1.1" or self.departs("laxer: HTTP/1.0 may have a Transfer-Encoding"))
        else:
            if name.startswith(b"transfer-encoding") and self.departs(
                    "stricter: a name that starts with Transfer-Encoding is one"):
                self.coded, self.chunked = True, False
            return True
        if kind == b"trailer":
            return sound and self.departs("laxer: trailers may give a length or a coding")
        return sound and (not self.coded or self.length is None or self.departs(
            "later: a length beside a coding is refused only after the head"))

    def fields(self, version, kind):
        name_bytes = b"(?:%s| )+" % TOKEN_BYTE if self.departs("laxer: a name may hold spaces") else TOKEN
        printed = b""
        while True:
            self.line_start = self.at
            if self.take(self.line_end(unchecked=True)):
                return printed
            name = self.need(b"(%s):" % name_bytes)[1]
            lines = self.value_lines()
            if not self.note_field(name, lines, version, kind):
                self.refuse(self.line_start)
            value = b"".join(lines)
            if not self.departs("different: a value keeps its trailing blanks"):
                value = value.rstrip(b" \t")
            printed += b"  %s %s %s\n" % (kind, name, quoted(value))

    def chunk_size(self):
        start = self.at
        high = rb"\x80-\xff" if self.departs("laxer: a byte above 127 is the digit 0 in a chunk size") else b""
        size = int(re.sub(rb"[\x80-\xff]", b"0", self.need(b"[0-9A-Fa-f%s]+" % high)[0]), 16)
        if not self.fits(size, 16) or (
                self.departs("stricter: no tab follows a length or a chunk size") and self.take(b"\t")):
            self.refuse(start)
        unchecked = self.departs("laxer: chunk extensions are not checked")
        self.take(rb"[; \t][^\r]*" if unchecked else EXTENSIONS)
        self.need(rb"(?=\r)(?:%s)" % self.line_end(unchecked=True))
        return size

    def chunks(self):
        content = b""
        while size := self.chunk_size():
            content += self.data(size)
            if self.departs("laxer: any two bytes end a chunk"):
                self.data(2)
            else:
                self.need(rb"\r\n")
        return content

    def message(self):
        if self.take(rb"[\r\n]" if self.departs("laxer: a lone CR or LF may precede a request") else rb"\r\n"):
            return b""
        self.length, self.coded, self.chunked = None, False, False
        method, target, version = self.request_line()
        head = b"%s %s HTTP/%s\n" % (method, target, version) + self.fields(version, b"header")
        if self.coded and self.length is not None:
            self.refuse(self.line_start)
        if method == b"CONNECT" and self.departs("different: CONNECT has no body"):
            return head
        if self.coded and not self.chunked:
            self.refuse(self.line_start)
        content = self.chunks() if self.coded else self.data(self.length or 0)
        trailers = self.fields(version, b"trailer") if self.coded else b""
        return head + (b"  body %s\n" % quoted(content) if content else b"") + trailers
