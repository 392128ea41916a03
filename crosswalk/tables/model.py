"""The tables of one profile, compiled."""

from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Literal, NamedTuple

from crosswalk.model.elements import Elements
from crosswalk.model.terms import Term, literal, text_of
from crosswalk.text.style import Style

UNKNOWN_CLASS = "(unknown)"


@dataclass(frozen=True, eq=False)
class TitleClass:
    id: str
    term: Term
    parent: Term
    on_instance: str
    if_no_other: str
    warn: bool
    on_work: str
    caption: str
    lc_class: Term
    lc_place: str


class TitleKind(NamedTuple):
    id: str
    term: Term
    names: tuple[str, ...]
    caption: str


class Component(NamedTuple):
    id: str
    term: Term
    role: str


class TitleString(NamedTuple):
    id: str
    element: str
    caption: str


class ListedTerm(NamedTuple):
    id: str
    element: str
    term: str
    lc: Term
    lc_label: str
    rda: Term
    other_labels: tuple[str, ...]
    goes_with: str


class Step(NamedTuple):
    """One link of a path: alternative properties, the classes asked of the node, and those only written."""

    properties: tuple[Term, ...]
    required: tuple[Term, ...] = ()
    written: tuple[Term, ...] = ()


class Condition(NamedTuple):
    property: Term
    wanted: bool
    values: frozenset[str]


@dataclass(frozen=True, eq=False)
class DescriptionRow:
    id: str
    # Its table and its id, for messages.
    name: str
    element: str
    # The dialects that the row is exported in.
    dialects: tuple[str, ...]
    on: Literal["instance", "work", "manifestation"]
    path: tuple[Step, ...]
    condition: Condition | None
    operation: str
    group: str
    # What stands before each value, with its separator.
    caption: str

    def captioned(self, term: Term) -> Term:
        text = text_of(term)
        return literal(self.caption + text.value, text.language) if self.caption else term

    def uncaptioned(self, term: Term) -> Term | None:
        """The value without this row's caption, or None if it does not have it."""
        if not self.caption:
            return term
        text = text_of(term)
        rest = text.value.removeprefix(self.caption)
        return literal(rest, text.language) if rest and rest != text.value else None

    @cached_property
    def specificity(self) -> int:
        return sum(bool(step.required) for step in self.path) + bool(self.condition and self.condition.wanted)


class Row(NamedTuple):
    """A row as its file has it, for listing."""

    table: str
    kind: str
    cells: dict[str, str]


@dataclass(frozen=True, eq=False)
class Tables:
    profile: str
    files: frozenset[Path]
    rows: tuple[Row, ...]
    prefixes: dict[str, str]
    elements: Elements
    resources: dict[str, tuple[Term, ...]]
    inverses: dict[Term, Term]
    title_classes: dict[Term, TitleClass]
    title_kinds: tuple[TitleKind, ...]
    components: dict[Term, Component]
    strings: dict[str, TitleString]
    style: Style
    words: dict[str, frozenset[str]]
    description: tuple[DescriptionRow, ...]
    terms: tuple[ListedTerm, ...]

    @cached_property
    def instance_classes(self) -> tuple[Term, ...]:
        return self.resources["instance"] + self.resources["secondary"]

    @cached_property
    def parent_classes(self) -> frozenset[Term]:
        return frozenset(row.parent for row in self.title_classes.values())

    @cached_property
    def role_properties(self) -> dict[str, list[Term]]:
        """The properties of each component role. The first is the one exported."""
        found: dict[str, list[Term]] = {}
        for component in self.components.values():
            found.setdefault(component.role, []).append(component.term)
        return found

    @cached_property
    def kinds_by_name(self) -> dict[str, TitleKind]:
        return {
            name.casefold(): kind
            for kind in self.title_kinds
            for name in (kind.term, kind.term[kind.term.rfind("/") + 1 : -1], *kind.names, kind.caption)
        }

    @cached_property
    def captions(self) -> dict[str, TitleClass | TitleKind]:
        rows: list[TitleClass | TitleKind] = [*self.title_classes.values(), *self.title_kinds]
        return {row.caption: row for row in reversed(rows) if row.caption}

    @cached_property
    def rows_by_link(self) -> dict[tuple[str, Term], list[DescriptionRow]]:
        """The rows that start with each property, the most specific first."""
        found: dict[tuple[str, Term], list[DescriptionRow]] = {}
        for row in sorted(self.description, key=lambda row: -row.specificity):
            for link in row.path[0].properties:
                found.setdefault((row.on, link), []).append(row)
        return found

    @cached_property
    def access_point_rows(self) -> list[DescriptionRow]:
        return [row for row in self.description if row.on == "manifestation"]

    @cached_property
    def exported_rows(self) -> dict[str, list[DescriptionRow]]:
        found: dict[str, list[DescriptionRow]] = {}
        for row in sorted(self.description, key=lambda row: -len(row.caption)):
            if row.dialects:
                found.setdefault(row.element, []).append(row)
        return found

    @cached_property
    def listed_elements(self) -> frozenset[str]:
        return frozenset(row.element for row in self.terms)

    @cached_property
    def terms_by_id(self) -> dict[str, ListedTerm]:
        return {row.id: row for row in self.terms}

    @cached_property
    def terms_by_name(self) -> dict[tuple[str, str], ListedTerm]:
        """Each listed term under its IRIs, its code (after "#") and its labels, all in lower case."""
        return {
            (row.element, name.casefold()): row
            for row in reversed(self.terms)
            for name in (
                row.lc,
                row.rda,
                "#" + row.lc[row.lc.rfind("/") + 1 : -1],
                row.term,
                row.lc_label,
                *row.other_labels,
            )
            if name.strip("#")
        }
