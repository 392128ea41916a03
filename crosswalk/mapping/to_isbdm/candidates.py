"""Which rows may fit a node, as far as its classes and the names of its properties tell.

A catalogue has millions of nodes but few such outlines, so each is worked out once."""

from functools import lru_cache

from crosswalk.mapping.conditions import matches
from crosswalk.model.terms import Term
from crosswalk.model.vocabulary import TYPE
from crosswalk.tables.model import Condition, DescriptionRow, LinkRows


@lru_cache(maxsize=4096)
def candidates(rows: LinkRows, classes: frozenset[Term], links: frozenset[Term]) -> list[tuple[int, Condition]]:
    """The place of each such row, with the tests that only the node's values can decide."""
    open_tests = (_open_tests(row, classes, links) for row in rows.rows)
    return [(place, tests) for place, tests in enumerate(open_tests) if tests is not None]


def _open_tests(row: DescriptionRow, classes: frozenset[Term], links: frozenset[Term]) -> Condition | None:
    first, *later = row.path
    if (first.required and classes.isdisjoint(first.required)) or (later and links.isdisjoint(later[0].properties)):
        return None
    tests = []
    for test in row.condition:
        if test.place != "node" or links.intersection(test.subjects) - {TYPE}:
            tests.append(test)
        elif matches(test, list(classes) if TYPE in test.subjects else []) != test.wanted:
            return None
    return tuple(tests)
