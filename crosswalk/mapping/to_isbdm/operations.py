"""The operations that rows of the description name. Each reads one BIBFRAME value."""

import re
from collections.abc import Callable
from typing import NamedTuple

from crosswalk.mapping.listed_terms import codes, recognise
from crosswalk.mapping.outcome import Outcome
from crosswalk.mapping.title_nodes import labels, preferred_strings
from crosswalk.model.terms import Term, Text, is_iri, is_literal, literal, text_of
from crosswalk.model.vocabulary import TYPE
from crosswalk.tables.model import DescriptionRow, Tables
from crosswalk.text.clean import clean, normalize
from crosswalk.text.dates import read_date, read_duration
from crosswalk.text.identifiers import is_issn, is_valid_isbn, isbn_in
from crosswalk.text.scripts import script_of, trusted_tag

_SPACED_MARK = re.compile(r"(?: [:;/=+]|,)$")
_LABELLED_NUMBER = re.compile(r"\(?([A-Za-z]+)[-:) ]")


class Hit(NamedTuple):
    """The end of a row's path in one record."""

    node: Term
    parent: Term
    row: DescriptionRow
    outcome: Outcome
    tables: Tables


class Reading(NamedTuple):
    """A weak reading is written only if the row finds nothing better."""

    term: Term
    weak: bool = False


def _texts(hit: Hit, node: Term | None = None) -> list[Text]:
    texts = map(text_of, labels(hit.outcome.source, node or hit.node, hit.tables))
    return [Text(value, text.language) for text in texts if (value := normalize(text.value))]


def _reading(value: str, language: str = "") -> list[Reading]:
    return [Reading(literal(value, language and trusted_tag(language, script_of(value))))] if value else []


def _scoped(hit: Hit, value: str) -> str:
    record = hit.outcome.source
    parts = [part for link in hit.tables.resources["applies-to"] for part in record.objects(hit.node, link)]
    names = sorted(clean(text.value, hit.tables.style) for part in parts for text in _texts(hit, part))
    return ", ".join(names) + hit.tables.style.caption + value if names and value else value


def _cleaned(hit: Hit, value: str) -> str:
    return clean(value.removesuffix(" +"), hit.tables.style)


def _text(hit: Hit) -> list[Reading]:
    return [r for text in _texts(hit) for r in _reading(_scoped(hit, _cleaned(hit, text.value)), text.language)]


def _note(hit: Hit) -> list[Reading]:
    return [r for t in _texts(hit) for r in _reading(_scoped(hit, _SPACED_MARK.sub("", t.value)), t.language)]


def _label(hit: Hit) -> list[Reading]:
    return _text(hit) or ([Reading(hit.node)] if is_iri(hit.node) else [])


def _names(hit: Hit) -> list[Reading]:
    readings = []
    for text in _texts(hit):
        name = _cleaned(hit, text.value)
        # Brackets say that a transcription was supplied, and a name is no transcription.
        if name.count("[") == 1 and "]" not in name and name[0] != "[":
            name += "]"
        elif name.count("[") != name.count("]") or (name[:1] + name[-1:] == "[]" and name.count("[") == 1):
            name = _cleaned(hit, name.replace("[", "").replace("]", ""))
        if name.rstrip(".").casefold().replace(",", "").replace(". ", ".") not in hit.tables.words["placeholder"]:
            readings += _reading(name, text.language)
    return readings


def _name(hit: Hit) -> list[Reading]:
    return [Reading(hit.node)] if is_iri(hit.node) else _names(hit)


def _place(hit: Hit) -> list[Reading]:
    if not is_iri(hit.node):
        return _names(hit)
    if hit.node in hit.tables.words["placeholder"]:
        return []
    return [
        Reading(hit.node, weak=hit.node.startswith(tuple(start[:-1] for start in hit.tables.words["coarse-place"])))
    ]


def _link(hit: Hit) -> list[Reading]:
    if is_iri(hit.node):
        return [Reading(hit.node)]
    titles = preferred_strings(hit.outcome.source, hit.node, hit.tables)
    return _text(hit) or [reading for title in titles for reading in _reading(*title)]


def _url(hit: Hit) -> list[Reading]:
    if is_iri(hit.node):
        return _reading(hit.node[1:-1])
    if is_literal(hit.node):
        return _reading(normalize(text_of(hit.node).value))
    # Older conversions wrap the address in a node, under a property of their own.
    properties = hit.outcome.source.properties(hit.node)
    texts = (text_of(value).value for link, values in properties.items() if link != TYPE for value in values)
    return [reading for text in texts if "://" in text for reading in _reading(normalize(text))]


def _date(hit: Hit) -> list[Reading]:
    if is_iri(hit.node):
        return [Reading(hit.node)]
    dates = (read_date(text.value, hit.tables.style) for text in _texts(hit))
    return [Reading(literal(date), weak=not plain) for date, plain in dates if date]


def _duration(hit: Hit) -> list[Reading]:
    return [
        r
        for text in _texts(hit)
        for r in _reading(read_duration(_cleaned(hit, text.value), hit.tables.style), text.language)
    ]


def _series(hit: Hit) -> list[Reading]:
    record, style = hit.outcome.source, hit.tables.style
    titles = _texts(hit) or preferred_strings(record, hit.node, hit.tables)
    numbers = [
        _cleaned(hit, text.value)
        for link in hit.tables.resources["enumeration"]
        for node in (hit.parent, hit.node)
        for value in record.literals(node, link)
        for text in _texts(hit, value)
    ]
    # On a node with several series, RDF does not say which of them a number belongs to.
    if sum(len(record.objects(hit.parent, link)) for link in hit.row.path[-1].properties) > 1:
        numbers = []
    readings = []
    for title in titles:
        statement = _cleaned(hit, title.value)
        fitting = [number for number in numbers if script_of(number) in ("", script_of(statement))] or numbers
        digits = re.findall(r"\d+", statement)
        missing = [
            n for n in dict.fromkeys(fitting) if n not in statement and re.findall(r"\d+", n)[-1:] != digits[-1:]
        ]
        readings += _reading(style.series_number.join([statement, *missing]), title.language)
    return readings


def _term(hit: Hit) -> list[Reading]:
    record, element = hit.outcome.source, hit.row.element
    if terms := recognise(record, hit.node, element, hit.tables):
        return [Reading(literal(term.term)) for term in terms]
    name = hit.tables.elements.named(element)
    has_scheme = any(term.lc for term in hit.tables.terms if term.element == element)
    if has_scheme and (unknown := codes(record, hit.node, hit.tables)):
        hit.outcome.warn("unknown-code", f"ISBDM has no term of {name} for this code.", text_of(unknown[0]).value)
        return []
    readings = _label(hit)
    for reading in readings:
        hit.outcome.warn("unknown-term", f"The value is not in the list of {name}.", text_of(reading.term).value)
    return [reading._replace(weak=hit.row.operation == "one-term") for reading in readings]


def _number(hit: Hit) -> list[Reading]:
    return [reading for text in _texts(hit) for reading in _reading(_SPACED_MARK.sub("", text.value))]


def _isbn(hit: Hit) -> list[Reading]:
    readings = []
    for text in _texts(hit):
        number = isbn_in(text.value)
        if not is_valid_isbn(number):
            outcome = "was written all the same" if number else "holds no number"
            hit.outcome.warn("doubtful-isbn", f"An ISBN fails its check, and {outcome}.", text.value)
        readings += _reading(number)
    return readings


def _identifier(hit: Hit) -> list[Reading]:
    if not set(hit.outcome.source.types(hit.parent)) <= set(hit.row.path[0].required):
        return []
    readings = []
    for text in _texts(hit):
        prefix = match[1].casefold() if (match := _LABELLED_NUMBER.match(text.value)) else ""
        if prefix == "isbn" or is_valid_isbn(isbn_in(text.value)):
            readings += _isbn(hit._replace(node=literal(text.value)))
        elif prefix in hit.tables.words["identifier-label"]:
            readings += _reading(text.value[len(prefix) :].lstrip("-: "))
        elif prefix not in hit.tables.words["other-identifier"] and not is_issn(text.value):
            readings += _reading(text.value)
    return readings


OPERATIONS: dict[str, Callable[[Hit], list[Reading]]] = {
    "text": _text,
    "note": _note,
    "label": _label,
    "name": _name,
    "place": _place,
    "link": _link,
    "url": _url,
    "date": _date,
    "duration": _duration,
    "series": _series,
    "term": _term,
    "one-term": _term,
    "number": _number,
    "isbn": _isbn,
    "identifier": _identifier,
    "omit": lambda hit: [],
}
