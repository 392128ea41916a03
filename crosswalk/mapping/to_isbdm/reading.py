"""What an operation is given and what it gives, and the ways to read a node's text."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import NamedTuple

from crosswalk.mapping.conditions import Conditions
from crosswalk.mapping.outcome import Outcome, Source, Value
from crosswalk.mapping.title_nodes import TitleNode, preferred, read_titles, title_strings
from crosswalk.mapping.to_isbdm.ledger import REPEATS, Ledger
from crosswalk.model.terms import Term, Text, Triple, is_iri, literal, text_of
from crosswalk.model.vocabulary import TITLE, TYPE
from crosswalk.tables.model import DescriptionRow, Tables
from crosswalk.text.clean import clean, is_placeholder, normalize
from crosswalk.text.scripts import is_non_latin, script_of, trusted_tag


class Reading(NamedTuple):
    """A weak reading is written only if the row finds nothing better."""

    term: Term
    weak: bool = False


@dataclass
class Context:
    """The mapping of one record's description, as far as it has come."""

    outcome: Outcome
    tables: Tables
    ledger: Ledger
    links_as_text: bool
    by_element: dict[str, list[Term]] = field(default_factory=dict)

    def __post_init__(self) -> None:
        self.record = self.outcome.source
        self.style = self.tables.style
        self.conditions = Conditions(self.record, self.tables, self.by_element)
        classes, nodes = set(self.tables.resources["private"]), self.record.nodes.items()
        self.private = {node for node, properties in nodes if not classes.isdisjoint(properties.get(TYPE, ()))}
        # Several rows may read one node.
        self._texts: dict[tuple[Term, str], list[Text]] = {}
        self._names: dict[Term, list[Text]] = {}
        self._titles: dict[Term, list[TitleNode]] = {}

    def add(self, element: str, term: Term, row: str, sources: list[Source], node: Term = "") -> None:
        self.outcome.values.append(Value(element, term, row, sources, node))
        self.by_element.setdefault(element, []).append(term)

    def texts(self, node: Term, role: str = "label") -> list[Text]:
        if (found := self._texts.get((node, role))) is None:
            found = self._texts[node, role] = []
            for text in map(text_of, self.ledger.labels(node, role)):
                if value := normalize(text.value):
                    found.append(text if value == text.value else Text(value, text.language))
        return found

    def cleaned(self, texts: Iterable[Text]) -> list[Text]:
        """Without MARC's punctuation."""
        found = []
        for text in texts:
            if value := clean(text.value.removesuffix(" +"), self.style):
                found.append(text if value == text.value else Text(value, text.language))
        return found

    def texts_under(self, node: Term, role: str, *, cleaned: bool = True) -> list[Text]:
        """The texts of the values that a node has under the properties of a role."""
        if not (values := self.ledger.take(node, self.tables.resources[role])):
            return []
        texts = [text for value in values for text in self.texts(value)]
        return sorted(self.cleaned(texts) if cleaned and texts else texts)

    def scoped(self, node: Term, value: str) -> str:
        """A text behind the part of the resource that it speaks of."""
        if node not in self.record.nodes or not (names := self.texts_under(node, "applies-to")) or not value:
            return value
        return ", ".join(name.value for name in names) + self.style.caption + value

    def names(self, node: Term) -> list[Text]:
        """The names of an agent or place."""
        if node in self._names:
            return self._names[node]
        names = self._names[node] = []
        for name, language in self.cleaned(self.texts(node, "heading") or self.texts(node)):
            rest, bracket, last = name.rpartition(" [")
            name = rest if bracket and is_placeholder(last, self.style) else name
            # Brackets say that a transcription was supplied, and a name is no transcription.
            if name.count("[") == 1 and "]" not in name and name[0] != "[":
                name += "]"
            elif name.count("[") != name.count("]") or (name[:1] + name[-1:] == "[]" and name.count("[") == 1):
                name = clean(name.replace("[", "").replace("]", ""), self.style)
            if name and not is_placeholder(name, self.style):
                names.append(Text(name, language))
        return names

    def resource_names(self, node: Term) -> list[Text]:
        """What a Work, Instance or Item is known by: its heading, its label or its title."""
        self.ledger.related.add(node)
        if names := self.cleaned(self.texts(node, "heading") or self.texts(node)):
            return names
        return self.title_texts(node, preferred(self.titles(node)))

    def titles(self, node: Term) -> list[TitleNode]:
        if node == self.record.root:
            # The Instance's own titles are changed as they are mapped.
            return read_titles(self.record, node, self.tables)
        if node not in self._titles:
            self._titles[node] = read_titles(self.record, node, self.tables)
        return self._titles[node]

    def title_texts(self, node: Term, titles: list[TitleNode]) -> list[Text]:
        for title in titles:
            self.ledger.taken.add((node, TITLE, title.node))
            self.ledger.taken.update((title.node, link, value) for link, value in title.sources)
            self.ledger.related.add(title.node)
        return title_strings(titles, self.tables)

    def linked(self, node: Term, names: list[Text]) -> list[Reading]:
        """An entity as its IRI, with its names kept beside it, or else as those names."""
        named = readings(names)
        if not is_iri(node) or (named and self.links_as_text):
            return named
        if named:
            known = sorted([*self.outcome.labels.get(node, ()), *(name.term for name in named)])
            # Of equal texts, the one with a language tag stays.
            self.outcome.labels[node] = list({text_of(label).value: label for label in known}.values())
        return [Reading(node)]

    def mentioned(self, node: Term, names: list[Text]) -> list[Text]:
        """How notes name an entity: once for each of its values."""
        if not is_iri(node) or (names and self.links_as_text):
            return names
        return [chief_name(names) if names else text_of(node)]


class Hit(NamedTuple):
    """The end of a row's path in one record."""

    parent: Term
    link: Term
    node: Term
    row: DescriptionRow
    context: Context

    def says_nothing(self, reason: str) -> list[Reading]:
        triple: Triple = self[:3]
        self.context.ledger.left[triple] = (REPEATS, reason)
        return []


def chief_name(names: Iterable[Text]) -> Text:
    """Of a heading in several scripts, the Latin form is the authorized one."""
    first, *others = names
    return min(first, *others, key=lambda name: (is_non_latin(script_of(name.value)), name)) if others else first


def reading(value: str, language: str = "") -> list[Reading]:
    return [Reading(literal(value, language and trusted_tag(language, script_of(value))))] if value else []


def readings(texts: Iterable[Text]) -> list[Reading]:
    found = []
    for value, language in texts:
        found += reading(value, language)
    return found
