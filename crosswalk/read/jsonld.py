"""JSON-LD: one document, several in a row, or an array of them. Contexts come from files, never from the network."""

import json
from collections.abc import Iterator
from functools import lru_cache
from itertools import count, islice
from pathlib import Path
from typing import Any

from pyoxigraph import RdfFormat

from crosswalk.files.spool import Spool
from crosswalk.files.syntaxes import syntax_error
from crosswalk.model.errors import CrosswalkError, InputError
from crosswalk.read.json_stream import JsonStream
from crosswalk.read.options import Reader
from crosswalk.read.parsed import Block, parse

_NODES_AT_ONCE = 500
_CONTEXT_DEPTH = 16


def read_jsonld(name: str, chunks: Iterator[bytes], reader: Reader, line: int = 0) -> Iterator[Block]:
    stream, parts = JsonStream(name, chunks, line or 1), count(1)
    while first := stream.peek():
        part = next(parts)
        if first != "[":
            yield from _object(stream, reader, part)
            continue
        for _ in stream.items("[]"):
            start, item = stream.line, stream.value()
            # The nodes of one expanded document share their blank nodes. Whole documents do not.
            is_document = isinstance(item, list) or (
                isinstance(item, dict) and ("@context" in item or "@graph" in item)
            )
            try:
                block = _block(name, item, reader, next(parts) if is_document else part, start)
            except InputError as error:
                reader.skip(error, "record")
            else:
                yield block


def _object(stream: JsonStream, reader: Reader, part: int) -> Iterator[Block]:
    """Its @graph waits on disk, since the context may follow it."""
    members: dict[str, Any] = {}
    graph: Spool[Any] = Spool(reader.scratch)
    start = stream.line
    for _ in stream.items("{}"):
        key = stream.value()
        if not isinstance(key, str) or key in members:
            raise InputError(stream.name, stream.line, "not valid JSON: a key is no string, or stands twice")
        stream.take(":")
        if key == "@graph" and stream.peek() == "[":
            for _ in stream.items("[]"):
                graph.extend([stream.value()])
        else:
            members[key] = stream.value()
    yield _block(stream.name, members, reader, part, start)
    nodes, context = iter(graph), {key: members[key] for key in members.keys() & {"@context"}}
    while batch := list(islice(nodes, _NODES_AT_ONCE)):
        yield _block(stream.name, context | {"@graph": batch}, reader, part, start)


def _block(name: str, document: Any, reader: Reader, part: int, line: int) -> Block:
    try:
        try:
            return Block(_parsed(name, document, reader), part, line)
        except SyntaxError:
            # Looking for remote contexts is slow, and most documents have none.
            return Block(_parsed(name, _with_local_contexts(document, reader, 0), reader), part, line)
    except SyntaxError as error:
        raise syntax_error(name, error, line, "JSON-LD in the document that starts here") from None
    except _RemoteContextError as error:
        cause = f"the JSON-LD context {error} is remote, and is never fetched. Save it, and add --context {error}=FILE."
        raise InputError(name, line, cause) from None


def _parsed(name: str, document: Any, reader: Reader) -> bytes:
    return b"".join(parse(name, json.dumps(document).encode(), RdfFormat.JSON_LD, reader.options.base))


class _RemoteContextError(Exception):
    pass


def _with_local_contexts(value: Any, reader: Reader, depth: int) -> Any:
    if isinstance(value, list):
        return [_with_local_contexts(item, reader, depth) for item in value]
    if not isinstance(value, dict):
        return value
    return {
        key: _context(item, reader, depth) if key == "@context" else _with_local_contexts(item, reader, depth)
        for key, item in value.items()
    }


def _context(context: Any, reader: Reader, depth: int) -> Any:
    if depth > _CONTEXT_DEPTH:
        raise SyntaxError("its contexts include one another")
    if isinstance(context, str):
        if context not in reader.options.contexts:
            raise _RemoteContextError(context)
        path = Path(reader.options.contexts[context])
        return _context(_load_context(path, reader.scratch), reader, depth + 1)
    if isinstance(context, list):
        resolved = [_context(item, reader, depth) for item in context]
        return [item for group in resolved for item in (group if isinstance(group, list) else [group])]
    if isinstance(context, dict) and isinstance(imported := context.get("@import"), str):
        return _context([imported, {key: item for key, item in context.items() if key != "@import"}], reader, depth)
    return _with_local_contexts(context, reader, depth)


@lru_cache(maxsize=16)
def _load_context(path: Path, run: Path) -> Any:
    """`run` is the run's scratch folder: a file is read once in a run, and afresh in the next."""
    try:
        document = json.loads(path.read_bytes())
    except (OSError, ValueError, RecursionError) as error:
        raise CrosswalkError(f"{path}: the file given with --context cannot be read as JSON: {error}") from None
    return document.get("@context", document) if isinstance(document, dict) else document
