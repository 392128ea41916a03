"""Read shapes, and say what each of them means to a reader."""

import re
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

import pyoxigraph

from crosswalk.files import shipped
from crosswalk.files.decoding import utf8_chunks
from crosswalk.files.syntaxes import extension_syntax, syntax_error
from crosswalk.model.errors import InputError
from crosswalk.model.findings import Severity
from crosswalk.model.record import Record, fingerprints
from crosswalk.model.terms import Term, Triple, iri, is_blank, text_of
from crosswalk.model.vocabulary import RDF, Model, shown

SH = "http://www.w3.org/ns/shacl#"
RULE = "urn:bibframe-isbdm:rule:"
SEVERITY_TERMS: dict[Severity, Term] = {
    "violation": f"<{SH}Violation>",
    "warning": f"<{SH}Warning>",
    "info": f"<{SH}Info>",
}

_FORMATS = {"rdfxml": pyoxigraph.RdfFormat.RDF_XML, "jsonld": pyoxigraph.RdfFormat.JSON_LD}
_QUERY_TEXT = re.compile(r'"(?:[^"\\]|\\.)*"|\'(?:[^\'\\]|\\.)*\'|<[^<>\s]*>|#[^\n]*|[?$]\w+|[\w-]*:[\w-]*')
_FIRST, _REST, _PATH = iri(RDF + "first"), iri(RDF + "rest"), iri(SH + "path")


class Rule(NamedTuple):
    id: str
    severity: Severity
    message: str
    remedy: str
    source: str
    # The shape's sh:path, as Turtle.
    path: str


class Shapes:
    """The built-in shapes of one model, and the user's own."""

    def __init__(self, model: Model, *, whole_description: bool, extra: Sequence[Path] = ()) -> None:
        self.model = model
        self.extra_names = [str(path) for path in extra]
        triples = _read(shipped.SHAPES / f"{model}.ttl")
        for subject, predicate, _ in list(triples):
            if predicate == iri(RULE + "wholeDescriptionOnly") and not whole_description:
                triples.append((subject, iri(SH + "deactivated"), '"true"^^<http://www.w3.org/2001/XMLSchema#boolean>'))
        self.built_in = triples
        self.extra = [triple for path in extra for triple in _read(path)]
        self._graph = Record.of("", [*self.built_in, *self.extra])

    def rules(self) -> list[Rule]:
        """The built-in rules."""
        return [self.rule(shape, "") for shape, predicate, _ in self.built_in if predicate == iri(SH + "severity")]

    def rule(self, shape: Term, component: Term) -> Rule:
        graph = self._graph
        stated = graph.objects(shape, iri(SH + "severity"))
        severity: Severity = next((name for name, term in SEVERITY_TERMS.items() if term in stated), "violation")
        path = next((self._turtle(node) for node in graph.objects(shape, _PATH)), "")
        name = re.split("[#/:]", component[:-1])[-1].removesuffix("ConstraintComponent")
        parameter = name[:1].lower() + name[1:]
        asked = " ".join([f"sh:{parameter}", *map(graph.describe, graph.objects(shape, iri(SH + parameter)))])[:200]
        return Rule(
            shape[len(RULE) + 1 : -1] if shape.startswith(RULE, 1) else f"{self._name(shape)}.{parameter}",
            severity,
            self._text(shape, SH + "message") or f"The record does not meet {asked}.",
            self._text(shape, RULE + "remedy") or self._text(shape, SH + "description") or f"Make it meet {asked}.",
            self._text(shape, "http://purl.org/dc/terms/source"),
            path,
        )

    def _text(self, shape: Term, predicate: str) -> str:
        texts = [text_of(term) for term in self._graph.literals(shape, iri(predicate))]
        return min(texts, key=lambda text: text.language[:2] not in ("", "en")).value if texts else ""

    def _name(self, shape: Term) -> str:
        """A name for a user's shape that does not depend on blank-node labels."""
        if not is_blank(shape):
            return re.split("[#/:]", shape[1:-1].rstrip("/#"))[-1]
        owners = sorted(s for s, predicate, value in self.extra if value == shape and not is_blank(s))
        paths = [node for node in self._graph.objects(shape, _PATH) if not is_blank(node)]
        own = self._name(paths[0]) if paths else fingerprints(Record.of("", self.extra).nodes).get(shape, "")[:8]
        return ".".join([*map(self._name, owners[:1]), own])

    def _turtle(self, node: Term, depth: int = 0) -> str:
        graph = self._graph
        if not is_blank(node) or depth > 20:
            return "[]" if is_blank(node) else node
        if items := list_items(graph, node):
            return f"( {' '.join(self._turtle(item, depth + 1) for item in items)} )"
        pairs = [
            f"{p} {self._turtle(value, depth + 1)}" for p, values in graph.properties(node).items() for value in values
        ]
        return f"[ {' ; '.join(pairs)} ]"


def list_items(graph: Record, node: Term) -> list[Term]:
    items: dict[Term, Term] = {}
    while node not in items and (first := graph.objects(node, _FIRST)):
        items[node] = first[0]
        node = next(iter(graph.objects(node, _REST)), node)
    return list(items.values())


def _read(path: Path) -> list[Triple]:
    name = str(path)
    try:
        data = b"".join(utf8_chunks(name, iter([path.read_bytes()]), None))
        syntax = _FORMATS.get(extension_syntax(name) or "", pyoxigraph.RdfFormat.TRIG)
        quads = pyoxigraph.parse(data, syntax, base_iri="urn:bibframe-isbdm:own-shapes/", rename_blank_nodes=True)
        triples = [(str(quad.subject), str(quad.predicate), str(quad.object)) for quad in quads]
    except SyntaxError as error:
        raise syntax_error(name, error, error.lineno or 0, "RDF") from None
    except OSError as error:
        raise InputError(name, "", f"it cannot be opened: {error.strerror}") from None
    if not any(predicate.startswith(SH, 1) for _, predicate, _ in triples):
        raise InputError(name, "", "it holds no SHACL shapes")
    for subject, predicate, value in triples:
        if predicate in (iri(SH + "select"), iri(SH + "ask")) and _may_fetch(text_of(value).value):
            raise InputError(name, shown(subject), "a query uses SERVICE or FROM, and nothing is ever fetched")
    return triples


def _may_fetch(query: str) -> bool:
    """SPARQL undoes its escapes before it reads keywords, so this does too."""
    query = re.sub(r"\\u([0-9A-Fa-f]{4})|\\U0000([0-9A-Fa-f]{4})", lambda m: chr(int(m[1] or m[2], 16)), query)
    return re.search(r"SERVICE|FROM", _QUERY_TEXT.sub(" ", query), re.I) is not None
