"""Test a row's condition against a record."""

import re
from collections.abc import Iterable, Mapping, Sequence

from crosswalk.model.record import Record
from crosswalk.model.terms import Term, is_literal, text_of
from crosswalk.model.vocabulary import INSTANCE_OF, TYPE
from crosswalk.tables.model import Condition, Tables, Test
from crosswalk.text.clean import as_words, has_phrase, words_in

_NUMBER = re.compile(r"[0-9]{1,9}")


class Conditions:
    def __init__(self, record: Record, tables: Tables, values: Mapping[str, Sequence[Term]]) -> None:
        """`values` are the manifestation's, by element."""
        self._record = record
        self._values = values
        self._naming = (*tables.resources["label"], *tables.resources["code"], *tables.resources["match"])
        self._names: dict[Term, list[str]] = {}

    def hold(self, condition: Condition, node: Term = "") -> bool:
        for test in condition:
            names = self.names(node) if test.place == "value" else self._tested(test, node)
            if matches(test, names) != test.wanted:
                return False
        return True

    def under(self, node: Term, links: Iterable[Term]) -> list[str]:
        """All that the values of some properties are known by."""
        found: list[str] = []
        for link in links:
            values = self._record.objects(node, link)
            found += values if link == TYPE else (name for value in values for name in self.names(value))
        return found

    def names(self, term: Term) -> list[str]:
        """What a value is known by: its IRI, the IRIs that it matches, and its labels and codes in lower case."""
        if (names := self._names.get(term)) is None:
            terms = [term]
            if properties := self._record.nodes.get(term):
                for link in self._naming:
                    terms += properties.get(link, ())
            names = self._names[term] = []
            for known in terms:
                names.append(text_of(known).value.strip().rstrip(".:").casefold() if is_literal(known) else known)
                if known.startswith("<https:"):
                    names.append(f"<http:{known[7:]}")
        return names

    def _tested(self, test: Test, node: Term) -> list[str]:
        if test.place == "manifestation":
            return [name for e in test.subjects for term in self._values.get(e, ()) for name in self.names(term)]
        root = self._record.root
        if test.place == "work":
            return [
                name for work in self._record.objects(root, INSTANCE_OF) for name in self.under(work, test.subjects)
            ]
        return self.under(node if test.place == "node" else root, test.subjects)


def matches(test: Test, names: list[str]) -> bool:
    if not names:
        return False
    if test.operator == "=":
        return not test.values.isdisjoint(names) or (
            bool(test.starts) and any(n.startswith(test.starts) for n in names)
        )
    texts = [name for name in names if not name.startswith(("<", "_:"))]
    if test.operator == "~":
        return any(has_phrase(text, test.values) for text in texts)
    if test.operator == "^":
        return any(words_in(text.lstrip("0123456789")).startswith(as_words(test.values)) for text in texts)
    return any((number := _NUMBER.match(text)) and int(number[0]) > int(test.first) for text in texts)
