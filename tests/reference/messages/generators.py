"""Seeded messages, and damage to them."""
import string

LETTERS = string.ascii_letters.encode() + string.digits.encode()
TOKEN = LETTERS + b"!#$%&'*+-.^_`|~"
# Data that looks like the framing round it.
DATA = b"ab\r\n\r\n0123$*+-:; \0\xff"


def some(rng, alphabet, least, most):
    return bytes(rng.choices(alphabet, k=rng.randint(least, most)))


def seldom(rng, odd, usual=b""):
    return rng.choice(odd) if rng.random() < 0.12 else usual


def resp_value(rng, depth=0):
    kind = rng.choice("+-:$$**" if depth < 3 else "+-:$")
    if kind in "+-":
        return kind.encode() + some(rng, b"OK er-+:$*1\t\0\xff", 0, 8) + b"\r\n"
    if kind == ":":
        edges = [b"%d" % (2**63 - 1), b"%d" % -2**63, b"+7", b"007", b"-0"]
        return b":%s\r\n" % seldom(rng, edges, b"%d" % rng.randint(-1000, 1000))
    if rng.random() < 0.15:
        return kind.encode() + b"-1\r\n"
    zero = seldom(rng, [b"0", b"", b""])
    if kind == "$":
        data = some(rng, DATA, 0, 14)
        return b"$%s%d\r\n%s\r\n" % (zero, len(data), data)
    elements = [resp_value(rng, depth + 1) for _ in range(rng.randint(0, 4))]
    return seldom(rng, [b"*1\r\n" * 6]) + b"*%s%d\r\n" % (zero, len(elements)) + b"".join(elements)


def blanks(rng):
    return seldom(rng, [b" ", b" ", b"\t", b" \t "])


def any_case(rng, word):
    return rng.choice([word, word, word.lower(), word.upper()])


def field(rng, name, value):
    return name + b":" + rng.choice([b" ", b" ", b""]) + blanks(rng) + value + blanks(rng) + b"\r\n"


def plain_fields(rng, most):
    names = [b"Host", b"Content-Type", b"Content-Lengths", b"Transfer", b"TE", some(rng, TOKEN, 1, 6)]
    return [field(rng, rng.choice(names), some(rng, b'abc01  \t,;=:"\x80\xff', 0, 10))
            for _ in range(rng.randint(0, most))]


def target(rng):
    def piece(others):
        return some(rng, b"abz09-._~!$&'()*+,;=" + others, 0, 5) + seldom(rng, [b"%2F", b"%aB"])

    path = b"".join(b"/" + piece(b":@") for _ in range(rng.randint(1, 2)))
    query = rng.choice([b"", b"?" + piece(b":@/?")])
    host = rng.choice([b"example.org", b"192.0.2.1", b"[2001:db8::1]", piece(b"")])
    absolute = b"http://" + seldom(rng, [piece(b":") + b"@"]) + host + rng.choice([b"", b":80"])
    return seldom(rng, [b"*", host + b":443", b"urn:a:b", b"a+b:", absolute],
                  rng.choice([b"", b"", b"", absolute]) + path + query)


def parameter(rng, optional):
    value = rng.choice([some(rng, TOKEN, 1, 3), b'""', b'"a, \\"\\\\;\t\xff"'])
    assigned = b"" if optional and rng.random() < 0.4 else blanks(rng) + b"=" + blanks(rng) + value
    return blanks(rng) + b";" + blanks(rng) + some(rng, TOKEN, 1, 3) + assigned


def chunked_body(rng):
    def size_line(size):
        extensions = b"".join(parameter(rng, True) for _ in range(rng.choice([0, 0, 0, 1, 2])))
        return seldom(rng, [b"0", b"0" * 17]) + any_case(rng, b"%x" % size) + extensions + b"\r\n"

    chunks = [some(rng, DATA, 1, 18) for _ in range(rng.randint(0, 3))]
    return (b"".join(size_line(len(data)) + data + b"\r\n" for data in chunks) + size_line(0)
            + b"".join(plain_fields(rng, 2)) + b"\r\n")


def http_request(rng):
    def coding_field(value):
        return field(rng, any_case(rng, b"Transfer-Encoding"), value)

    fields, body, version = plain_fields(rng, 2), b"", seldom(rng, [b"1.0", b"2.0"], b"1.1")
    framing = rng.choice(["none", "length", "chunked", "chunked"])
    if framing == "length":
        body = some(rng, DATA, 0, 20)
        fields.append(field(rng, any_case(rng, b"Content-Length"), seldom(rng, [b"00"]) + b"%d" % len(body)))
    elif framing == "chunked":
        body, version = chunked_body(rng), b"1.1"
        before = seldom(rng, [b",", b"a,,", b"c,", b"br" + parameter(rng, False) + b" ,"],
                        rng.choice([b"", b"", b"gzip, "]))
        fields.append(seldom(rng, [coding_field(b"gzip"), coding_field(b"")])
                      + coding_field(before + any_case(rng, b"chunked") + seldom(rng, [b",", b""])))
    rng.shuffle(fields)
    start = rng.choice([b"GET", b"POST", b"PUT", b"OPTIONS"]) + b" " + target(rng)
    if framing == "none":
        start = seldom(rng, [b"CONNECT example.org:443", some(rng, TOKEN, 1, 5) + b" /"], start)
    return b"%s%s HTTP/%s\r\n%s\r\n%s" % (seldom(rng, [b"\r\n"]), start, version, b"".join(fields), body)


RESP_STRAYS = [b"$-2\r\n", b"*-2\r\n", b"$-0\r\n", b"$+1\r\n", b":%d\r\n" % 2**63, b"$%d\r\n" % 2**63,
               b"$%d\r\n" % (2**63 - 1), b"*%d\r\n" % 2**40, b"*%d\r\n" % 2**64, b"_\r\n"]
HTTP_STRAYS = [b"Content-Length: %s\r\n" % size
               for size in (b"0", b"3", b"-1", b"+3", b"3, 3", b"", b"%d" % 2**63, b"%d" % 2**64)]
HTTP_STRAYS += [b"Transfer-Encoding: %s\r\n" % codings
                for codings in (b"chunked", b"gzip", b"chunked, chunked", b"chunked;a=b", b"")]
HTTP_STRAYS += [b"%x\r\n" % size for size in (2**64 - 1, 2**64, 2**40)] + [b" folded\r\n"]


def damaged(rng, text, strays, sound):
    """Changes a few bytes or lines. A sound message follows, so that every line ends."""
    for _ in range(rng.choice([1, 1, 1, 2])):
        at = rng.randrange(len(text) + 1)
        if rng.random() < 0.3:
            lines = text.splitlines(keepends=True) or [b""]
            at = rng.randrange(len(lines))
            lines[at] = rng.choice([b"", lines[at] * 2, *(stray + lines[at] for stray in rng.sample(strays, 3))])
            text = b"".join(lines)
        else:
            byte = rng.choice([b"", bytes([rng.randrange(256)]), some(rng, b'\r\n\r\n  \t:;,="%-+019', 1, 1)])
            text = text[:at] + byte + text[at + rng.randint(not byte, 1):]
    return text + sound
