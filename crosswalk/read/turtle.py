"""Turtle and TriG."""

import re
from collections.abc import Iterator

from pyoxigraph import RdfFormat

from crosswalk.files.decoding import checked
from crosswalk.files.syntaxes import syntax_error
from crosswalk.model import limits
from crosswalk.model.errors import InputError
from crosswalk.read.options import Reader
from crosswalk.read.parsed import Block, parse

# Even the lenient parser stops at a tag such as fr_CH, and only the parser knows a tag from text in a string.
# So each underscore in what may be a tag is disguised, and restored after parsing for the usual repair.
_UNDERSCORED_TAG = re.compile(rb"""@(?<=["']@)[A-Za-z][A-Za-z0-9-]{0,30}_[\w-]{1,60}""")
_DISGUISE = b"-q7zk0x3w-"

_TO_BRACKETS = bytes.maketrans(b"(<)>", b"[[]]")
_NOT_BRACKETS = bytes(set(range(256)) - set(b"[(<])>"))
_TOKEN = re.compile(rb""""(?:[^"\\]++|\\.)*+"|'(?:[^'\\\n]++|\\.)*+'|(<<|[\[(])|(>>|[\])])|<[^<>\s]*+>|#[^\n]*""")


def read_turtle(name: str, chunks: Iterator[bytes], reader: Reader) -> Iterator[Block]:
    disguised = False

    def prepared() -> Iterator[bytes]:
        nonlocal disguised
        position = 0
        for chunk in _between_tokens(checked(name, chunks)):
            _check_depth(name, chunk, position)
            position += len(chunk)
            chunk, count = _UNDERSCORED_TAG.subn(lambda match: match[0].replace(b"_", _DISGUISE), chunk)
            disguised |= bool(count)
            yield chunk

    try:
        for data in parse(name, prepared(), RdfFormat.TRIG, reader.options.base):
            yield Block(data.replace(_DISGUISE, b"_") if disguised else data)
    except SyntaxError as error:
        raise syntax_error(name, error, error.lineno or 0, "Turtle") from None


def _between_tokens(chunks: Iterator[bytes]) -> Iterator[bytes]:
    pending = b""
    for chunk in chunks:
        end = chunk.rfind(b"\n") + 1 or chunk.rfind(b" ") + 1 or len(chunk)
        yield pending + chunk[:end]
        pending = chunk[end:]
    yield pending


def _check_depth(name: str, chunk: bytes, position: int) -> None:
    """A quick look at the brackets, and only if they pile up, a count that passes over strings."""
    brackets = chunk.translate(_TO_BRACKETS, _NOT_BRACKETS).replace(b"[]", b"").replace(b"[]", b"")
    if b"[" * (limits.NESTING_DEPTH - 2) not in brackets:
        return
    depth = 0
    for token in _TOKEN.finditer(chunk):
        depth += bool(token[1]) - bool(token[2])
        if depth > limits.NESTING_DEPTH:
            raise InputError(name, f"byte {position + token.end():,}", limits.TOO_DEEP)
