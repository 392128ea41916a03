"""One converted record as a cataloguer reads it."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import NamedTuple

from crosswalk.mapping.listed_terms import listed
from crosswalk.mapping.outcome import Outcome
from crosswalk.mapping.title_nodes import labels
from crosswalk.mapping.to_bibframe.converter import read_values
from crosswalk.model.elements import ACCESS_POINT, APPELLATION, AUTHORIZED_ACCESS_POINT, TITLES
from crosswalk.model.findings import Finding
from crosswalk.model.record import Record
from crosswalk.model.terms import Term, Text, is_iri, is_literal, literal, text_of
from crosswalk.model.vocabulary import shown
from crosswalk.tables.model import Tables
from crosswalk.text.scripts import is_non_latin, script_of

ADDED, REMOVED, CHANGED = "added", "removed", "changed"


class Line(NamedTuple):
    """One ISBDM value, and what stands on its other side in BIBFRAME."""

    element: str
    term: Term
    # The text, or the names of an IRI.
    texts: tuple[Text, ...]
    other_side: tuple[str, ...]
    rows: tuple[str, ...]
    # What the user's tables do to it, against the shipped ones, and what those have in its place.
    change: str = ""
    before: tuple[str, ...] = ()

    @property
    def iri(self) -> str:
        return self.term[1:-1] if is_iri(self.term) else ""


class Left(NamedTuple):
    topic: str
    name: str
    value: str
    reason: str


@dataclass(frozen=True)
class Card:
    name: str
    file: str
    is_export: bool
    lines: list[Line]
    left: list[Left]
    findings: list[Finding]

    @property
    def title(self) -> Text:
        for element in (*TITLES, AUTHORIZED_ACCESS_POINT, ACCESS_POINT, APPELLATION):
            if texts := self.texts(element):
                return texts[0]
        return Text("[No title]")

    @property
    def kinds(self) -> set[str]:
        """Its kinds of change and of warning."""
        changes = {f"{line.element or 'classes'} {line.change}" for line in self.lines if line.change}
        return changes | {finding.code for finding in self.findings}

    def texts(self, element: str) -> list[Text]:
        return [
            text for line in self.lines if line.element == element and line.change != REMOVED for text in line.texts
        ]


def forward_lines(outcome: Outcome, tables: Tables) -> list[Line]:
    def said(name: str, term: Term) -> str:
        name = tables.elements[name].label if name in tables.elements else shown(name)
        return f"{name} {outcome.source.describe(next(iter(outcome.labels.get(term, ())), term))}"

    return [
        Line(
            value.element,
            value.term,
            _texts(value.term, outcome.labels.get(value.term, ())),
            tuple(sorted({said(name, term) for name, term in value.sources})),
            (value.row,),
        )
        for value in outcome.values
    ]


def export_lines(outcome: Outcome, converted: Record, tables: Tables) -> list[Line]:
    """What was made of no one value, such as a class or a part of a statement, stands under its element or none."""
    values = read_values(Outcome(outcome.source), tables)
    made: dict[tuple[str, Term], dict[tuple[str, str], None]] = {(e, t): {} for e in values for t in values[e]}
    for value in outcome.values:
        for element, term in value.sources or [("", "")]:
            key = (element, term) if (element, term) in made else (element, next(iter(values.get(element, ())), ""))
            said = value.element if value.term == key[1] else f"{value.element} {converted.describe(value.term)}"
            made.setdefault(key if key[1] else ("", '""'), {})[said, value.row] = None
    return [
        Line(
            element,
            term,
            _texts(term, labels(outcome.source, term, tables) or _listed_name(term, element, tables)),
            tuple(dict.fromkeys(said for said, _ in targets)),
            tuple(dict.fromkeys(row for _, row in targets if row)),
        )
        for (element, term), targets in made.items()
    ]


def compared(ours: list[Line], shipped: list[Line], *, is_export: bool) -> Iterator[Line]:
    """The user's lines with their changes, and the lines that only the shipped tables give."""
    before = {line[:2]: line for line in shipped}
    for line in ours:
        old = before.pop(line[:2], None)
        if old is None:
            yield line._replace(change=ADDED)
        elif is_export and set(old.other_side) != set(line.other_side):
            yield line._replace(change=CHANGED, before=old.other_side)
        elif old.texts != line.texts:
            yield line._replace(change=CHANGED, before=tuple(text.value for text in old.texts))
        else:
            yield line
    yield from (line._replace(change=REMOVED) for line in before.values())


def left_behind(outcome: Outcome) -> list[Left]:
    return sorted({Left(i.topic, i.name, outcome.source.describe(i.term), i.reason) for i in outcome.left_out})


def _texts(term: Term, names: Iterable[Term]) -> tuple[Text, ...]:
    texts = [text_of(term)] if is_literal(term) else map(text_of, names)
    return tuple(sorted(texts, key=lambda text: (is_non_latin(script_of(text.value)), text)))


def _listed_name(term: Term, element: str, tables: Tables) -> list[Term]:
    return [literal(known.term)] if (known := listed(term, element, tables)) else []
