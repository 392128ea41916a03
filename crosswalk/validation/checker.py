"""Run pySHACL over a batch of records, and name the record in each result."""

import logging
import re
import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from pyshacl.pytypes import SHACLExecutor
from pyshacl.shapes_graph import ShapesGraph
from rdflib import Graph

from crosswalk.assemble.batch import Batch
from crosswalk.model.errors import CrosswalkError
from crosswalk.model.findings import Finding
from crosswalk.model.graphs import from_rdflib, to_rdflib
from crosswalk.model.record import Record
from crosswalk.model.terms import Term, Triple, is_blank, is_literal, text_of
from crosswalk.model.vocabulary import INSTANCE, MANIFESTATION, TYPE, element_of, shown
from crosswalk.tables.model import Tables
from crosswalk.validation.naming import composed, holders, own_nodes, title_of
from crosswalk.validation.paths import STAND_IN, Shortcuts
from crosswalk.validation.results import Result, fingerprint
from crosswalk.validation.shapes import RULE, SH, Rule, Shapes

_UNKNOWN_ELEMENT = f"<{RULE}isbdm-unknown-element>"
_TEMPLATE = re.compile(r"\{[?$](\w+)\}")


@dataclass
class Checker:
    shapes: Shapes
    tables: Tables

    def __call__(self, batch: Batch) -> tuple[int, list[Result]]:
        records = list(batch.records())
        return len(records), self.check(records)

    def check(self, records: Sequence[Record]) -> list[Result]:
        triples = [triple for record in records for triple in self._triples(record)]
        roots = {record.root for record in records}
        owners = {record.root: [record] for record in records}
        for record in records:
            for node in own_nodes(record, self.tables) - roots:
                owners.setdefault(node, []).append(record)
        results = list(self._results(self._built_in, _graph([*triples, *self._shortcuts.triples(triples)]), owners))
        if self.shapes.extra:
            try:
                results += self._results(self._extra, _graph(triples), owners)
            except Exception as error:
                # pySHACL, and the SPARQL and regex engines under it, each have their own errors for a bad shape.
                raise CrosswalkError(
                    f"{', '.join(self.shapes.extra_names)}: the shapes cannot be run: {error}"
                ) from None
        results.sort(key=lambda item: (item[0], item[1].finding.code, item[1].finding.path, item[1].finding.value))
        return [result for _, result in results]

    @cached_property
    def _built_in(self) -> list[Any]:
        return _compile(self._shortcuts.shapes)

    @cached_property
    def _shortcuts(self) -> Shortcuts:
        return Shortcuts(self.shapes.built_in)

    @cached_property
    def _extra(self) -> list[Any]:
        return _compile(self.shapes.extra)

    @cached_property
    def _rules(self) -> dict[tuple[Term, Term], Rule]:
        return {}

    def _triples(self, record: Record) -> Iterator[Triple]:
        # A member of a subclass, or an untyped manifestation, is a target of shapes for the class.
        yield record.root, TYPE, INSTANCE if self.shapes.model == "bibframe" else MANIFESTATION
        for subject, predicate, value in record.triples():
            if predicate[0] == "^":
                yield value, predicate[1:], subject
            else:
                yield subject, predicate, composed(value)

    def _results(
        self, shapes: list[Any], graph: Graph, owners: dict[Term, list[Record]]
    ) -> Iterator[tuple[int, Result]]:
        named: dict[Term, tuple[str, dict[Term, Term]]] = {}
        for shape in shapes:
            for _, result_node, triples in shape.validate(SHACLExecutor(), graph)[1]:
                fields = {
                    predicate[len(SH) :]: from_rdflib(value[1] if isinstance(value, tuple) else value)
                    for subject, predicate, value in triples
                    if subject == result_node and predicate.startswith(SH)
                }
                if fields["sourceShape"] == _UNKNOWN_ELEMENT and not element_of(fields["resultPath"]):
                    continue
                for record in owners.get(fields["focusNode"], ()):
                    if record.root not in named:
                        named[record.root] = title_of(record, self.shapes.model, self.tables), holders(record)
                    yield record.number, self._result(record, fields, *named[record.root])

    def _result(self, record: Record, fields: dict[str, Term], title: str, held_by: dict[Term, Term]) -> Result:
        shape, component, focus = fields["sourceShape"], fields["sourceConstraintComponent"], fields["focusNode"]
        if (shape, component) not in self._rules:
            self._rules[shape, component] = self.shapes.rule(shape, component)
        rule, value = self._rules[shape, component], fields.get("value", "")
        stated = path if not (path := fields.get("resultPath", "_")).startswith(STAND_IN, 1) else "_"
        # A path of many alternatives tells a reader nothing, so the one that holds the value is named.
        subject = value or focus
        predicate = stated if not is_blank(stated) else "" if subject == record.root else held_by.get(subject, "")
        path = (
            self.tables.elements.named(element)
            if (element := element_of(predicate))
            else predicate and shown(predicate)
        )
        text = "" if subject == record.root else record.describe(subject)
        text = unicodedata.normalize("NFC", text_of(subject).value if is_literal(subject) else text)
        names = {"this": record.describe(focus), "value": text, "path": path}
        message = rule.message
        if not shape.startswith(RULE, 1) and "SPARQL" in component and "resultMessage" in fields:
            message = text_of(fields["resultMessage"]).value
        finding = Finding(
            rule.id,
            _TEMPLATE.sub(lambda match: names.get(match[1], match[0]), message),
            rule.severity,
            record.name,
            title,
            record.file,
            path=path,
            value=text,
            remedy=rule.remedy,
        )
        identity = fingerprint(rule.id, title if is_blank(record.root) else record.name, element or predicate, text)
        return Result(finding, identity, rule, focus, value, shape, component, "" if is_blank(stated) else stated)


def _graph(triples: Iterable[Triple]) -> Graph:
    # rdflib logs a traceback for each literal that does not fit its datatype.
    logging.getLogger("rdflib.term").setLevel(logging.ERROR)
    graph, nodes = Graph("SimpleMemory", bind_namespaces="none"), {}
    for triple in triples:
        for term in triple:
            if term not in nodes:
                nodes[term] = to_rdflib(term)
        graph.add((nodes[triple[0]], nodes[triple[1]], nodes[triple[2]]))
    return graph


def _compile(triples: Iterable[Triple]) -> list[Any]:
    """pySHACL's shapes, built once: its `validate` function would build them again for every batch."""
    return list(ShapesGraph(_graph(triples)).shapes)
