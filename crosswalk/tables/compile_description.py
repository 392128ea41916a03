"""Compile the tables that go beyond titles, checking each cell."""

import os
from collections.abc import Mapping, Sequence
from typing import Any

from crosswalk.model.vocabulary import WORK
from crosswalk.tables.cells import Cells
from crosswalk.tables.model import (
    ClassRow,
    Code,
    DescriptionRow,
    Inference,
    ListedTerm,
    Relationship,
    StatementNotes,
    Step,
)
from crosswalk.text.clean import words_in
from crosswalk.text.counts import Unit
from crosswalk.text.style import Style

OPERATIONS = (
    *("text", "note", "plain-note", "details", "label", "code", "url"),
    *("name", "place", "link", "also-link", "mention", "role"),
    *("date", "copyright", "estimate", "duration", "count", "series", "numeric-range", "date-range", "issue"),
    *("term", "one-term", "isbn", "number", "identifier", "qualified", "as-written", "worded-number", "omit"),
)
# These work on the manifestation's own values.
COMPOSING = ("access-point", "access-point-qualifier", "access-point-format")
_DIRECTIONS = {"both": ("spec", "lc"), "lc": ("lc",), "to-isbdm": ()}
_PLACES = ("instance", "work", "primary-work", "manifestation", "linked", "related")


def compile_description(by_kind: Mapping[str, Sequence[Cells]], style: Style) -> dict[str, Any]:
    """The fields of Tables that these tables fill."""
    term_ids = {"", *(row.text("id").lower() for row in by_kind["terms"])}
    return {
        "description": tuple(_description_row(row, style) for row in by_kind["description"]),
        "terms": tuple(_listed_term(row, term_ids) for row in by_kind["terms"]),
        "relationships": tuple(map(_relationship, by_kind["relationships"])),
        "statement_notes": {
            row.element("element", required=True): StatementNotes(
                _name(row),
                row.element("note", required=True),
                *(row.text(column) and row.text(column) + style.caption for column in ("supplied", "romanized")),
            )
            for row in by_kind["statement-notes"]
        },
        "codes": tuple(
            Code(row.term("id"), row.term("class"), row.text("label", required=True)) for row in by_kind["codes"]
        ),
        "units": {key: unit for row in by_kind["units"] for key, unit in _units(row).items()},
        "inferences": tuple(map(_inference, by_kind["inferences"])),
        "export_classes": tuple(
            ClassRow(
                _name(row),
                row.choice("on", ("instance", "work")),
                row.term("class", required=True),
                row.condition("condition"),
                row.text("group"),
            )
            for row in by_kind["export-classes"]
        ),
    }


def _name(row: Cells) -> str:
    return f"{os.path.basename(row.file)} {row.text('id')}"


def _description_row(row: Cells, style: Style) -> DescriptionRow:
    on = tuple(place.lower() for place in row.list("on"))
    operation, caption = row.choice("operation", (*OPERATIONS, *COMPOSING)), row.text("caption")
    dialects = _DIRECTIONS.get(row.choice("direction", _DIRECTIONS), ())
    if not on or not set(on) <= set(_PLACES):
        row.fault("on", f'"{row.text("on")}" is not one or more of: {", ".join(_PLACES)}')
    if (on == ("manifestation",)) != (operation in COMPOSING):
        row.fault("on", "the operations of the access point, and no others, work on the manifestation")
    if dialects and operation in ("omit", *COMPOSING):
        row.fault("direction", f'the operation "{operation}" only goes to-isbdm')
    compiled = DescriptionRow(
        id=row.text("id"),
        name=_name(row),
        element=row.element("element", required=operation != "omit"),
        dialects=dialects,
        on=on,
        path=(row.element_path("path") if operation in COMPOSING else row.path("path")) or (Step(()),),
        condition=row.condition("condition"),
        operation=operation,
        group=row.text("group"),
        caption=caption if "{}" in caption or not caption else caption + style.caption + "{}",
        reason=row.text("reason"),
    )
    if {"linked", "related"}.intersection(on) and not compiled.is_blanket:
        row.fault("on", 'only an "omit" of plain properties works on linked and related nodes')
    return compiled


def _listed_term(row: Cells, ids: set[str]) -> ListedTerm:
    if row.text("goes_with").lower() not in ids:
        row.fault("goes_with", f'no row has the id "{row.text("goes_with")}"')
    return ListedTerm(
        id=row.text("id"),
        element=row.element("element", required=True),
        term=row.text("term", required=True),
        lc=row.term("lc"),
        lc_label=row.text("lc_label"),
        rda=row.term("rda"),
        other_labels=row.list("other_labels"),
        goes_with=row.text("goes_with"),
    )


def _relationship(row: Cells) -> Relationship:
    element, note = row.element("element", required=True), row.element("note")
    caption = row.text("caption", required=bool(note))
    classes = row.terms("classes") if row.text("classes") else (WORK,)
    return Relationship(_name(row), element, row.terms("names"), row.condition("condition"), note, caption, classes)


def _units(row: Cells) -> dict[tuple[str, str], Unit]:
    element, least = row.element("element", required=True), row.choice("least", ("1", "2"))
    unit = Unit(row.text("singular", required=True), row.text("plural", required=True), 1 + (least == "2"))
    return {(element, words_in(name)): unit for name in (unit.singular, unit.plural, *row.list("other_names"))}


def _inference(row: Cells) -> Inference:
    always = row.choice("when", ("always", "infer")) == "always"
    row.text("condition", required=True)
    element = row.element("element", required=True)
    return Inference(_name(row), element, row.text("term", required=always), always, row.condition("condition"))
