"""Checks the manual against the headers, and against itself.

Every public name has a row under "Signatures" in docs/reference.md. The row's first cell links the
name to compiled code that uses it, and its second holds the signature. Every link between pages or
to a file leads somewhere.
"""
import posixpath
import re
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
sys.path.insert(0, str(ROOT / "tests/tools"))
from public_names import code_of, public_names

REFERENCE = "docs/reference.md"
BLOCK = re.compile(r"(?ms)^ *```(\w*)\n(.*?)^ *``` *$")
HEADING = re.compile(r"(?m)^#+ (.*)$")
LINK = re.compile(r"\]\(([^)\s]*)\)")
NAMED_LINK = re.compile(r"\[`(\w+)`\]\(([^)\s]*)\)")
COMPILED = re.compile(r"(examples|tests/unit|tests/released|tests/compile_fail)/.*\.[ch]pp")


def prose(page):
    """Blocks are blanked, so that places stay as they are."""
    return BLOCK.sub(lambda block: " " * len(block[0]), page)


def sections(page):
    """Maps each anchor to the text from its heading to the next."""
    headings = list(HEADING.finditer(prose(page)))
    ends = [each.start() for each in headings[1:]] + [len(page)]
    found = {}
    for heading, end in zip(headings, ends):
        anchor = re.sub(r"[^\w -]", "", heading[1].lower()).replace(" ", "-")
        found.setdefault(anchor, page[heading.start():end])
    return found


def resolve(page, link):
    path, _, anchor = link.partition("#")
    return posixpath.normpath(posixpath.join(posixpath.dirname(page), path)) if path else page, anchor


def broken_links(pages, read):
    for page in pages:
        for link in LINK.findall(re.sub(r"`[^`\n]*`", "", prose(read(page)))):
            if "://" in link:
                continue
            path, anchor = resolve(page, link)
            if read(path) is None:
                yield f"{page}: there is no {path}"
            elif anchor and anchor not in sections(read(path)):
                yield f"{page}: {path} has no heading #{anchor}"


def uses(name, path, anchor, read):
    """Whether code that the tests compile has the name there, as razbor's."""
    text = read(path) or ""
    if path.endswith(".md"):
        blocks = BLOCK.findall(sections(text).get(anchor, ""))
        text = "".join(body for kind, body in blocks if kind == "cpp")
    elif not COMPILED.fullmatch(path):
        return False
    code = code_of(text)
    qualifier = r"(?<![\w.>:])" if "using namespace razbor;" in code else r"\b(rz|razbor)::"
    return re.search(rf"(\b(rz|razbor)::|{qualifier}){name}\b", code) is not None


def reference_problems(names, read):
    listed = set()
    for row in read(REFERENCE).partition("\n## Signatures\n")[2].splitlines():
        cells = re.split(r"(?<!\\)\|", row)
        for name, link in NAMED_LINK.findall(cells[1]) if len(cells) > 3 else ():
            listed.add(name)
            if name not in names:
                yield f"{name} is listed, but is no public name"
            if not re.search(rf"\b{name}\b", " ".join(re.findall(r"`([^`]*)`", cells[2]))):
                yield f"{name} has no signature"
            if not uses(name, *resolve(REFERENCE, link), read):
                yield f"{name} links to {link}, where no compiled code uses it"
    for name in sorted(names.keys() - listed):
        yield (f"{name}, of {names[name]}, is missing; under Signatures in {REFERENCE} add "
               f"| [`{name}`](a use) | `its signature` | what it is for |")


def check_the_checks():
    header = """
      namespace razbor::detail { struct hidden {}; namespace open { int a(); } }
      RAZBOR_END_INCLUDES
      namespace razbor {  // int comment;
      namespace detail { int hidden_too(); }
      using namespace detail::open;
      using detail::b;
      template <class T, bool = (1 > 2)> requires x<T> && requires(T t) { t < 1; }
      RAZBOR_INLINE result<T> c(const options& limits = {}) { return '}' < 1'000; }
      template <class T> inline constexpr bool d = sizeof(T) < 2;
      template <> class [[nodiscard]] e<void> : public base { int member; };
      enum class f : char { value };
      inline constexpr mode g{"}"};
      int e::member() { return 0; }
      template <class T> requires(y<T>) struct h { };
      }"""
    assert sorted(public_names({"": header})) == list("abcdefgh"), public_names({"": header})

    def found(row):
        files = {REFERENCE: f"# R\n## Signatures\n{row}\n", "notes/a.cpp": "rz::a();",
                 "docs/p.md": "# Use\n```cpp\nrz::a();\n```\n# Talk\nrz::a\n```cpp\n// rz::a\nx.a;\n```\n"}
        return " ".join([*reference_problems({"a": ""}, files.get),
                         *broken_links([REFERENCE], files.get)])

    assert not found("| [`a`](p.md#use) | `int a()` | b |")
    for row, problem in [("", "is missing"),
                         ("| [`a`](p.md#use) | a | b |", "no signature"),
                         ("| [`z`](p.md#use) | `z` | b |", "no public name"),
                         ("| [`a`](p.md#talk) | `a` | b |", "no compiled code"),
                         ("| [`a`](../notes/a.cpp) | `a` | b |", "no compiled code"),
                         ("[b](p.md#none)", "no heading"), ("[b](q.md)", "there is no")]:
        assert problem in found(row), row


def read_file(path):
    """A folder or a picture counts as an empty file."""
    file = ROOT / path
    if not file.exists():
        return None
    return file.read_text(encoding="utf-8") if file.suffix in (".md", ".cpp", ".hpp") else ""


def main():
    check_the_checks()
    headers = [path.relative_to(ROOT).as_posix() for path in sorted(ROOT.glob("include/**/*.hpp"))]
    pages = ["README.md", *(f"docs/{path.name}" for path in sorted(ROOT.glob("docs/*.md")))]
    names = public_names({path: read_file(path) for path in headers})
    found = [*reference_problems(names, read_file), *broken_links(pages, read_file)]
    found += [f"README.md does not link to {page}" for page in pages[1:]
              if f"]({page})" not in read_file("README.md")]
    print(*found, sep="\n")
    return 1 if found else 0


if __name__ == "__main__":
    sys.exit(main())
