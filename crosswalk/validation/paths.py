"""Work out the built-in shapes' property paths ahead of pySHACL.

pySHACL reads a path from the shapes graph again for every node, which took half of all its time. So each compound
path is replaced by one stand-in property, whose triples are added to the data. The constraints stay pySHACL's."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import TypeAlias

from crosswalk.model.record import Nodes, Record
from crosswalk.model.terms import Term, Triple, iri, is_blank
from crosswalk.model.vocabulary import SH

STAND_IN = "urn:bibframe-isbdm:path:"
_PATH = iri(SH + "path")

# From some nodes to those that the path reaches. An inverse link is a property with "^" before it.
_Walk: TypeAlias = Callable[[Nodes, Iterable[Term]], set[Term]]


class Shortcuts:
    def __init__(self, shapes: Sequence[Triple]) -> None:
        graph = Record.of("", shapes)
        compound = dict.fromkeys(path for _, predicate, path in shapes if predicate == _PATH and is_blank(path))
        names = {path: iri(f"{STAND_IN}{number}") for number, path in enumerate(compound)}
        self._walks = {names[path]: _compile(graph, path) for path in compound}
        self._inverted = {link for _, predicate, link in shapes if predicate == iri(SH + "inversePath")}
        self.shapes = [(s, p, names.get(o, o) if p == _PATH else o) for s, p, o in shapes]
        # A closed shape allows the paths of its property shapes, and so must allow the stand-ins.
        for shape in (subject for subject, predicate, _ in shapes if predicate == iri(SH + "closed")):
            for name in names.values():
                self.shapes += [(shape, iri(SH + "property"), name), (name, _PATH, name)]

    def triples(self, triples: Sequence[Triple]) -> Iterator[Triple]:
        """The stand-in triples of some data."""
        nodes = Record.of("", [*triples, *((o, "^" + p, s) for s, p, o in triples if p in self._inverted)]).nodes
        for name, walk in self._walks.items():
            for node in nodes:
                for value in walk(nodes, (node,)):
                    yield node, name, value


def _compile(graph: Record, path: Term) -> _Walk:
    if links := _links(graph, path):
        return lambda nodes, start: {
            value
            for node in start
            if (found := nodes.get(node))
            for link in links & found.keys()
            for value in found[link]
        }
    if alternatives := graph.objects(path, iri(SH + "alternativePath")):
        branches = [_compile(graph, item) for item in graph.items(alternatives[0])]
        return lambda nodes, start: set().union(*(branch(nodes, start) for branch in branches))
    steps = [_compile(graph, item) for item in graph.items(path)]
    if not steps:
        raise NotImplementedError("The built-in shapes may use sequences, alternatives and inverses of properties.")

    def walk(nodes: Nodes, start: Iterable[Term]) -> set[Term]:
        reached = steps[0](nodes, start)
        for step in steps[1:]:
            reached = reached and step(nodes, reached)
        return reached

    return walk


def _links(graph: Record, path: Term) -> set[Term]:
    """The links of a path that takes one step, or else none."""
    if not is_blank(path):
        return {path}
    if inverse := graph.objects(path, iri(SH + "inversePath")):
        return set() if is_blank(inverse[0]) else {"^" + inverse[0]}
    lists = graph.objects(path, iri(SH + "alternativePath"))
    branches = [_links(graph, item) for head in lists for item in graph.items(head)]
    return set().union(*branches) if all(branches) else set()
