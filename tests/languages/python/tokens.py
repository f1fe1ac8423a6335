"""Prints what `tokenize` makes of Python files, as one line of JSON for each.

usage: tokens.py STRIDE [FILE...]

With no FILE it takes every STRIDE-th file of the standard library. Needs Python 3.8 or later.
"""

import io
import json
import pathlib
import re
import sys
import sysconfig
import tokenize

OLD_STRING = re.compile(tokenize.String, re.DOTALL)


def library(stride):
    root = pathlib.Path(sysconfig.get_path("stdlib"))
    paths = (path for path in root.rglob("*.py") if "site-packages" not in path.relative_to(root).parts)
    return sorted(paths)[::stride]


def read(path):
    """The text in its declared encoding, with its own line ends and a final one."""
    data = path.read_bytes()
    encoding, _ = tokenize.detect_encoding(io.BytesIO(data).readline)
    source = data.decode(encoding)
    return source + "\n" if source and not source.endswith("\n") else source


def needs_python_3_12(string):
    """Whether an f-string has its own quote, or a line break, where 3.11 would have ended it."""
    body = string.lstrip("rRfF")
    if body[:3] in ('"""', "'''"):
        return re.match(tokenize.endpats[body[:3]], body[3:], re.DOTALL).end() != len(body) - 3
    return not OLD_STRING.fullmatch(string.replace("\r\n", "\n"))


def is_junk(kind, text):
    """From 3.12, what used to be an ERRORTOKEN comes as an operator or a name."""
    if kind == "OP":
        return text not in tokenize.EXACT_TOKEN_TYPES
    return kind == "ERRORTOKEN" or (kind == "NAME" and not text.isidentifier())


def tokens(source):
    """Each token as [kind, text, line, column, end line, end column], with f-strings in one piece."""
    lines = io.StringIO(source, newline="\n").readlines()
    opened = []
    for token in tokenize.generate_tokens(iter(lines).__next__):
        kind, text, start = tokenize.tok_name[token.type], token.string, token.start
        if not opened and is_junk(kind, text):
            raise SyntaxError(f"{text!r} on line {start[0]} is no token")
        if kind in ("FSTRING_START", "TSTRING_START"):
            opened.append(start)
        elif kind in ("FSTRING_END", "TSTRING_END"):
            kind, start = "STRING", opened.pop()
            *earlier, last = lines[start[0] - 1 : token.end[0]]
            text = "".join([*earlier, last[: token.end[1]]])[start[1] :]
            if not opened and needs_python_3_12(text):
                raise SyntaxError(f"the string on line {start[0]} is newer than Python 3.11")
        if not opened:
            yield [kind, text, *start, *token.end]


def main(stride, *files):
    for path in map(pathlib.Path, files) if files else library(int(stride)):
        try:
            source = read(path)
            result = {"source": source, "tokens": list(tokens(source))}
        except (SyntaxError, UnicodeError, tokenize.TokenError) as error:
            result = {"refused": str(error)}
        print(json.dumps({"path": str(path), **result}))


main(*sys.argv[1:])
