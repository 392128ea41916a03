"""Make an authorized access point from the values that a manifestation already has."""

from collections.abc import Mapping, Sequence

from crosswalk.mapping.listed_terms import listed
from crosswalk.mapping.outcome import Value
from crosswalk.model.terms import is_literal, literal, text_of
from crosswalk.tables.model import DescriptionRow, Step, Tables
from crosswalk.text.scripts import is_non_latin, script_of
from crosswalk.text.titles.filing import without_article


def make_access_point(
    row: DescriptionRow, values: Sequence[Value], articles: Mapping[str, str], tables: Tables
) -> Value | None:
    """The row's first step names the title, and each later step one qualifier."""
    by_element: dict[str, list[Value]] = {}
    for value in values:
        if is_literal(value.term):
            by_element.setdefault(value.element, []).append(value)
    titles = _first_present(row.path[0], by_element)
    if row.element in by_element or not titles:
        return None
    title = text_of(titles[0].term).value
    statements = " ".join(value.term for value in values if tables.elements[value.element].category == "statement")
    used, qualifiers = [titles[0]], []
    for step in row.path[1:]:
        chosen = _first_present(step, by_element)
        if chosen and chosen[0].element in tables.listed_elements:
            chosen = [value for value in chosen if listed(value.term, value.element, tables)]
        elif len(chosen) > 1:
            chosen = [min(chosen, key=lambda value: _rank(text_of(value.term).value, title, statements))]
        if chosen:
            used += chosen
            qualifiers.append(tables.style.access_point_carrier.join(text_of(value.term).value for value in chosen))
    text = without_article(title, articles.get(title, ""), tables.style)
    if qualifiers:
        text += tables.style.access_point.replace("{}", tables.style.access_point_part.join(qualifiers))
    return Value(row.element, literal(text), row.name, [(v.element, v.term) for v in used])


def _first_present(step: Step, by_element: Mapping[str, list[Value]]) -> list[Value]:
    return next((by_element[element] for element in step.properties if element in by_element), [])


def _rank(text: str, title: str, statements: str) -> tuple[bool, int, str]:
    """Prefer the title's script, then the earliest date, or the name that a statement gives first."""
    position = 0 if text[0].isdigit() else statements.find(text)
    other_script = is_non_latin(script_of(text)) != is_non_latin(script_of(title)) and not text[0].isdigit()
    return other_script, position if position >= 0 else len(statements), text
