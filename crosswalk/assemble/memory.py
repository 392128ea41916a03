"""The same records as the database makes, from triples that fit in memory."""

from collections.abc import Iterable

from crosswalk.assemble.plan import Plan, State
from crosswalk.assemble.roots import with_subclasses
from crosswalk.model.record import Record
from crosswalk.model.terms import Term, Triple, is_blank, is_literal
from crosswalk.model.vocabulary import (
    HAS_INSTANCE,
    INSTANCE,
    INSTANCE_OF,
    MANIFESTATION_CLASSES,
    SUBCLASS_OF,
    TYPE,
    WORK,
    Model,
    element_of,
)
from crosswalk.tables.model import Tables


class MemoryDataset:
    def __init__(self, triples: Iterable[Triple], tables: Tables) -> None:
        self._tables = tables
        turned = ((o, "^" + p, s) if p in tables.inverses and not is_literal(o) else (s, p, o) for s, p, o in triples)
        self._graph = graph = Record.of("", turned)
        declarations = ((node, parent) for node in graph.nodes for parent in graph.objects(node, SUBCLASS_OF))
        classes = with_subclasses(tables.instance_classes, declarations)
        typed = {node for node in graph.nodes if classes.intersection(graph.types(node))}
        works = {node for node in graph.nodes if WORK in graph.types(node)}
        manifestations = {
            node
            for node, properties in graph.nodes.items()
            if any(map(element_of, properties)) or any(class_ in MANIFESTATION_CLASSES for class_ in graph.types(node))
        }
        instances = {node for node in typed if node not in works or INSTANCE in graph.types(node)}
        self._roots: dict[Model, set[Term]] = {"bibframe": instances, "isbdm": manifestations}
        self._boundaries: dict[Model, set[Term]] = {"bibframe": typed | works, "isbdm": manifestations}

    def models(self) -> list[Model]:
        return [model for model, roots in self._roots.items() if roots]

    def records(self, plan: Plan, *, include_cited: bool = False) -> tuple[list[Record], int]:
        """The records, and the number of cited Instances that were passed over."""
        cited = self._cited() if plan.model == "bibframe" and not include_cited else set()
        roots = sorted(self._roots[plan.model] - cited)
        return [Record.of(root, self._closure(root, plan), "", n) for n, root in enumerate(roots, 1)], len(cited)

    def _cited(self) -> set[Term]:
        graph, resources = self._graph, self._tables.resources
        targets = {value for _, predicate, value in graph.triples() if predicate in resources["citation"]}
        return {
            node
            for node in self._roots["bibframe"]
            if not any(graph.objects(node, link) for link in resources["described"])
            and not targets.isdisjoint(
                [node, *graph.objects(node, INSTANCE_OF), *graph.objects(node, "^" + HAS_INSTANCE)]
            )
        }

    def _closure(self, root: Term, plan: Plan) -> Iterable[Triple]:
        waiting = [(root, plan.root)]
        seen = set(waiting)
        for node, state in waiting:
            for predicate, values in self._graph.properties(node).items():
                for value in values if state.keeps_all or predicate in state.links else ():
                    yield node, plan.inverses.get(predicate, predicate), value
                    if (target := self._next(plan, state, predicate, value)) and (value, target) not in seen:
                        seen.add((value, target))
                        waiting.append((value, target))

    def _next(self, plan: Plan, state: State, predicate: Term, value: Term) -> State | None:
        if (target := state.links.get(predicate)) and not target.is_empty:
            return target
        if predicate == TYPE or is_literal(value):
            return None
        if is_blank(value):
            return state.blank
        return plan.mention if state.named and value in self._boundaries[plan.model] else state.named
