"""Convert and validate rdflib graphs, through the same mapping and shapes as files."""

from collections.abc import Iterator, Sequence
from pathlib import Path

from rdflib import BNode, Dataset, Graph, URIRef
from rdflib.term import Node

from crosswalk.assemble.memory import MemoryDataset
from crosswalk.assemble.plan import validation_plan
from crosswalk.model.errors import CrosswalkError
from crosswalk.model.findings import Finding, Summary
from crosswalk.model.graphs import from_rdflib, to_rdflib
from crosswalk.model.terms import Term, Triple, iri, is_blank
from crosswalk.model.vocabulary import LC_HTTP, LC_HTTPS, MODEL_NAMES, PREFIXES, Model
from crosswalk.read.repair import Repair, repair_iri
from crosswalk.run.direction import Direction, count_finding, tally
from crosswalk.tables.model import Tables
from crosswalk.validation.results import Results


def convert_graph(graph: Graph, direction: Direction) -> tuple[Graph, list[Finding], Summary]:
    repairs: list[Repair] = []
    dataset = MemoryDataset(_triples(graph, repairs), direction.convert.tables)
    records, cited = dataset.records(direction.plan(), include_cited=direction.include_cited)
    if not records and not cited:
        raise _nothing(direction.source)
    findings = [Finding(repair.code, repair.message, value=repair.value) for repair in dict.fromkeys(repairs)]
    summary, output = Summary(cited=cited), Graph()
    for prefix, namespace in PREFIXES.items():
        output.bind(prefix, namespace)
    for record in records:
        converted, outcome = direction.convert(record)
        findings += tally(summary, outcome)
        fresh: dict[Term, BNode] = {}
        for triple in converted.triples():
            subject, predicate, value = (
                fresh.setdefault(term, BNode()) if is_blank(term) and term != record.root else to_rdflib(term)
                for term in triple
            )
            output.add((subject, predicate, value))
    for finding in findings:
        count_finding(summary, finding)
    return output, findings, summary


def validate_graph(graph: Graph, tables: Tables, model: Model | None, shapes: Sequence[Path], results: Results) -> None:
    from crosswalk.run.validate import make_checker

    dataset = MemoryDataset(_triples(graph, []), tables)
    for found in [model] if model else dataset.models():
        checker = make_checker(found, tables, shapes)
        records, cited = dataset.records(validation_plan(found, tables, whole=bool(shapes)))
        results.records += len(records)
        results.cited += cited
        results.add(checker.check(records))
    if not results.records:
        raise _nothing(model)


def _nothing(model: Model | None) -> CrosswalkError:
    return CrosswalkError(f"The graph holds no {MODEL_NAMES[model] if model else 'BIBFRAME or ISBDM'} record.")


def _triples(graph: Graph, repairs: list[Repair]) -> Iterator[Triple]:
    def spelled(node: Node) -> Term:
        if not isinstance(node, URIRef):
            return from_rdflib(node)
        try:
            return iri(
                repair_iri(LC_HTTP + node[len(LC_HTTPS) :] if node.startswith(LC_HTTPS) else str(node), None, repairs)
            )
        except ValueError:
            raise CrosswalkError(f"The graph holds the relative IRI <{node}>. Parse it with a base.") from None

    for subject, predicate, value, *_ in graph.quads() if isinstance(graph, Dataset) else graph:
        yield spelled(subject), spelled(predicate), spelled(value)
