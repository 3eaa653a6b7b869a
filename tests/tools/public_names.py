"""Finds the names that C++ headers declare in namespace razbor, without compiling them."""
import re

NOT_CODE = re.compile(r"""//[^\n]*|/\*.*?\*/|R"(\w*)\(.*?\)\1"|"(?:\\.|[^"\\\n])*"
                          |(?<![0-9])'(?:\\.|[^'\\\n])+'""", re.S | re.X)
DIRECTIVE = re.compile(r"(?m)^[ \t]*#(?:.*\\\n)*.*")
MACRO = re.compile(r"\bRAZBOR_\w+(\([^()]*\))?")
TOKEN = re.compile(r"\w+(?:::\w+)*|->|\S")
CLOSERS = {"(": ")", "[": "]", "{": "}", "<": ">"}
INTRODUCERS = {"struct", "class", "union", "enum", "concept", "using", "namespace"}
NOT_NAMES = {"requires", "decltype", "noexcept", "alignas"}


def code_of(source):
    """Without comments, literals, preprocessor lines and the library's macros."""
    return MACRO.sub("", DIRECTIVE.sub("", NOT_CODE.sub(" ", source)))


def skip_group(tokens, opener):
    for token in tokens:
        if token == CLOSERS[opener]:
            return
        if token in CLOSERS and (token != "<" or opener == "<"):
            skip_group(tokens, token)


def declarations(tokens, space=()):
    """Yields each one's namespace and words. A bracketed part is reduced to its opening bracket."""
    words = []
    for token in tokens:
        if token == "}":
            return
        if token == "{" and "namespace" in words:
            inner = () if words[-1] == "namespace" or "inline" in words else words[-1].split("::")
            yield from declarations(tokens, (*space, *inner))
            words = []
        elif token == "<" and "=" not in words and "operator" not in words:
            skip_group(tokens, token)
        elif token == ";":
            yield space, [*words, token]
            words = []
        else:
            is_constraint = words[-1:] == ["requires"] or words[-2:] == ["requires", "("]
            is_constraint = is_constraint and not {"struct", "class"} & set(words)
            words.append(token)
            if token in "([{":
                skip_group(tokens, token)
            if token == "{" and not is_constraint and "=" not in words:
                yield space, words
                words = []


def name_of(words):
    """None for what declares no new name, such as a member that is defined outside its class."""
    if words[0] in (";", "static_assert") or "operator" in words:
        return None
    if words[0] == "using" and "=" not in words:
        return words[1].split("::")[-1]
    is_introduced = False
    for word, following in zip(words, words[1:]):
        if word in INTRODUCERS:
            is_introduced = True
        elif re.match(r"\w", word) and word not in NOT_NAMES:
            if is_introduced or following in "([{=;":
                return None if "::" in word else word
    raise ValueError(f"no name is found in the declaration `{' '.join(words)}`")


def public_names(headers):
    """Maps each name to a header that declares it. `headers` maps paths to their text."""
    found = [(path, space, words) for path, text in headers.items()
             for space, words in declarations(iter(TOKEN.findall(code_of(text))))]
    opened = {(*space, *words[2].split("::")) for _, space, words in found
              if space == ("razbor",) and words[:2] == ["using", "namespace"]}
    names = {}
    for path, space, words in found:
        is_public = space in opened or (space[:1] == ("razbor",) and "detail" not in space)
        if is_public and words[:2] != ["using", "namespace"] and (name := name_of(words)):
            names.setdefault(name, path)
    return names
