"""Compare title nodes without the product's own code."""

from rdflib import BNode, Literal
from support import BF


def tree(graph, node):
    if isinstance(node, Literal):
        return str(node), (node.language or "").lower(), node.datatype
    if not isinstance(node, BNode):
        return node
    return frozenset((predicate, tree(graph, value)) for predicate, value in graph.predicate_objects(node))


def title_trees(graph, instance):
    works = {*graph.objects(instance, BF.instanceOf), *graph.subjects(BF.hasInstance, instance)}
    return (
        {tree(graph, title) for title in graph.objects(instance, BF.title)},
        {tree(graph, title) for work in works for title in graph.objects(work, BF.title)},
        {tree(graph, statement) for statement in graph.objects(instance, BF.responsibilityStatement)},
    )
