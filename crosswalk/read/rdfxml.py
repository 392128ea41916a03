"""RDF/XML, alone or inside an OAI-PMH or SRU reply."""

import html
import re
from collections.abc import Iterator
from itertools import count
from typing import Any

from lxml import etree
from pyoxigraph import RdfFormat

from crosswalk.files.chunks import peek
from crosswalk.files.decoding import checked
from crosswalk.files.syntaxes import FROM_MARC, syntax_error
from crosswalk.model import limits
from crosswalk.model.errors import InputError
from crosswalk.model.vocabulary import RDF
from crosswalk.read.options import Reader
from crosswalk.read.parsed import Block, parse

_RDF_ROOT = f"{{{RDF}}}RDF"
_XML = "{http://www.w3.org/XML/1998/namespace}"
_ENVELOPES = ("OAI-PMH", "searchRetrieveResponse", "Envelope")
_PAYLOADS = ("metadata", "recordData")
_DECLARATION = re.compile(rb"\A(\s*)<\?xml\s[^>]*\?>")
_PLAIN_START = re.compile(rb"\s*+(?:<!--.*?-->\s*+)*+<rdf:RDF\s", re.S)
_END_TAG = b"</rdf:RDF"
_MARCXML = f"it looks like MARCXML. {FROM_MARC}"


class NotPlainError(Exception):
    """The quick reader cannot vouch for this document, so the careful one must read it."""


def read_plain_rdfxml(name: str, chunks: Iterator[bytes], reader: Reader) -> Iterator[Block]:
    """The quick reader, with pyoxigraph alone. That parser accepts a file that is cut short, cannot read CDATA
    beside text, sets no limit on entities and names no line, so any doubt is left to the careful reader."""
    chunks = _without_declaration(chunks)
    head, chunks = peek(chunks, 4096)
    if not _PLAIN_START.match(head):
        raise NotPlainError

    def watched() -> Iterator[bytes]:
        tail, ends = b"", 0
        for chunk in chunks:
            seam = tail[-8:] + chunk[:8]
            if _has_cdata_or_doctype(chunk) or _has_cdata_or_doctype(seam):
                raise NotPlainError
            ends += chunk.count(_END_TAG) + seam.count(_END_TAG)
            tail = (tail + chunk[-256:])[-256:]
            yield chunk
        if ends != 1 or not tail.rstrip().endswith(_END_TAG + b">"):
            raise NotPlainError

    try:
        yield from map(Block, parse(name, watched(), RdfFormat.RDF_XML, reader.options.base))
    except SyntaxError:
        raise NotPlainError from None


def _has_cdata_or_doctype(text: bytes) -> bool:
    # Looking for the rare "!" is many times quicker than looking for anything that begins with "<".
    position = 0
    while (position := text.find(b"!", position + 1)) > 0:
        if text[position - 1 : position + 2] in (b"<![", b"<!D"):
            return True
    return False


def read_rdfxml(name: str, chunks: Iterator[bytes], reader: Reader, line: int = 0) -> Iterator[Block]:
    """The careful reader: lxml checks the XML and hands pyoxigraph one top-level resource at a time.
    `line` is given for a document that fills one line of its file."""
    parts, part = count(1), 0
    root: Any = None
    container: Any = None
    found = False
    for event, element in _events(name, chunks, line):
        parent = element.getparent()
        if event == "start":
            if root is None:
                root = element
            if container is None and (element.tag == _RDF_ROOT or _is_payload(element, parent, name, line)):
                container, part, found = element, next(parts), True
        elif container is not None and container is (parent if container.tag == _RDF_ROOT else element):
            yield from _resource(name, element, reader, part, line)
            container = None if container is element else container
            _release(element)
        elif container is element or container is None:
            if container is None and _local(element) in _PAYLOADS and (element.text or "").lstrip().startswith("<"):
                # SRU may pack a record as a string.
                part, found = next(parts), True
                packed = read_rdfxml(name, iter([element.text.encode()]), reader, line or element.sourceline)
                yield from (block._replace(part=part) for block in packed)
            container = None
            _release(element)
    if not found:
        raise InputError(
            name, line or "", f"<{_local(root)}> holds no RDF/XML. If it is a reply, it may report an error."
        )


def _is_payload(element: Any, parent: Any, name: str, line: int) -> bool:
    """Whether an element is a resource that stands without rdf:RDF around it. Refuses what is plainly not RDF."""
    if parent is not None and _local(parent) not in _PAYLOADS:
        return False
    namespace = element.tag.rpartition("}")[0]
    place = line or element.sourceline
    if "MARC21" in namespace or "marcxchange" in namespace or element.tag in ("collection", "record"):
        raise InputError(name, place, _MARCXML)
    if _local(element) in _ENVELOPES or (parent is None and not namespace):
        return False
    if RDF not in element.nsmap.values() and "id.loc.gov/ontologies" not in namespace:
        if parent is None:
            return False
        raise InputError(name, place, f"the reply holds <{_local(element)}>, not RDF/XML. Ask the server for BIBFRAME.")
    return True


def _local(element: Any) -> str:
    return str(element.tag).rpartition("}")[2]


def _release(element: Any) -> None:
    element.clear()
    while element.getparent() is not None and element.getprevious() is not None:
        del element.getparent()[0]


def _resource(name: str, element: Any, reader: Reader, part: int, line: int) -> Iterator[Block]:
    inherited: dict[str, str] = {}
    for ancestor in reversed(list(element.iterancestors())):
        inherited |= {key: ancestor.get(_XML + key) for key in ("lang", "base") if ancestor.get(_XML + key) is not None}
    attributes = "".join(f' xml:{key}="{html.escape(value)}"' for key, value in inherited.items())
    body = etree.tostring(element, encoding="utf-8", with_tail=False)
    document = f'<rdf:RDF xmlns:rdf="{RDF}"{attributes}>'.encode() + body + b"</rdf:RDF>"
    place = line or element.sourceline
    try:
        yield Block(b"".join(parse(name, document, RdfFormat.RDF_XML, reader.options.base)), part, place)
    except SyntaxError as error:
        reader.skip(syntax_error(name, error, place, "RDF/XML in the resource that starts here"), "record")


def _events(name: str, chunks: Iterator[bytes], line: int) -> Iterator[tuple[str, Any]]:
    parser = etree.XMLPullParser(
        events=("start", "end"),
        encoding="utf-8",
        resolve_entities="internal",
        no_network=True,
        load_dtd=False,
        remove_comments=True,
        remove_pis=True,
    )
    try:
        for chunk in checked(name, _without_declaration(chunks), line or 1):
            parser.feed(chunk)
            yield from parser.read_events()
        parser.close()
        yield from parser.read_events()
    except etree.XMLSyntaxError as error:
        raise InputError(name, line or error.lineno or 1, _explained(parser.feed_error_log.last_error, error)) from None


def _explained(entry: Any, error: Exception) -> str:
    message = " ".join(str(entry.message if entry else error).split())
    message = (
        message.partition(", use XML_PARSE_HUGE")[0].partition(", try XML_PARSE_HUGE")[0].partition(", see xml")[0]
    )
    if "depth" in message:
        return limits.TOO_DEEP
    if "amplification" in message or "entity reference loop" in message:
        return "entities expand past the limit of five times the size of the file"
    if "too long" in message or "Buffer size limit" in message or "too big" in message:
        return limits.LITERAL_TOO_LARGE
    if message.startswith("Entity"):
        return f"{message}. External entities are never resolved."
    return f"not well-formed XML: {message}. The file may be truncated or damaged."


def _without_declaration(chunks: Iterator[bytes]) -> Iterator[bytes]:
    """The text is UTF-8 by now, whatever it declares."""
    yield _DECLARATION.sub(rb"\1", next(chunks, b""))
    yield from chunks
