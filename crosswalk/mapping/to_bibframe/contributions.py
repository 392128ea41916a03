"""Agents as contributions, with the roles that captioned notes give them."""

from crosswalk.mapping.listed_terms import find_code
from crosswalk.mapping.to_bibframe.description import DescriptionExporter
from crosswalk.mapping.to_bibframe.export import Export, classes_of
from crosswalk.model.elements import EXPRESSION_EMBODIED, WORK_EMBODIED
from crosswalk.model.terms import Term, is_literal, literal, text_of
from crosswalk.model.vocabulary import LABEL, TYPE
from crosswalk.tables.model import DescriptionRow


def write_contributions(export: Export, description: DescriptionExporter) -> None:
    resources = export.tables.resources
    elements = [row.element for row in export.rows("name") if row.path[0].properties[0] in resources["contribution"]]
    agents = [
        (row, term)
        for element in dict.fromkeys(elements)
        for term in export.waiting.get(element, ())
        if (row := description.row_for(element, term)) and len(row.path) == 2
    ]
    notes = _captioned_notes(export)
    mentions = {row.caption: row for row in export.rows("mention") if len(row.path) == 2}
    roles = {row.element: row for row in export.rows("role")}
    primary = next((row for row in mentions.values() if set(row.path[0].required) & set(resources["primary"])), None)
    is_marked = primary is None or any(primary.uncaptioned(note) for note in export.values.get(primary.element, ()))
    for row, term in agents:
        contribution = export.child(export.owner(row), row.path[0].properties[0], classes_of(row.path[0]))
        classes = classes_of(row.path[1])
        for caption, element, note in (n for name in export.spellings(term) for n in notes.get(name.value, ())):
            if mention := mentions.get(caption + export.style.caption + "{}"):
                # Two agents may have one name, and MARC has one main entry.
                for class_ in mention.path[0].required[:1] if note in export.waiting[element] else ():
                    export.add(contribution, TYPE, class_)
                classes = [*row.path[1].written, mention.path[1].required[0]] if mention.path[1].required else classes
                export.done(element, note, mention.path, mention.name)
            elif element in roles and not ((other := description.row_for(element, note)) and other.caption):
                _write_role(export, contribution, caption)
                export.done(element, note, roles[element].path, roles[element].name)
        if primary and not is_marked and _heads_the_work(export, term):
            export.add(contribution, TYPE, primary.path[0].required[0])
            is_marked = True
        export.entity(contribution, row.path[1].properties[0], classes, term)
        export.done(row.element, term, row.path, row.name)


def _captioned_notes(export: Export) -> dict[str, list[tuple[str, str, Term]]]:
    """By the text after its caption, each note's caption, element and term."""
    rows: list[DescriptionRow] = export.rows("role", "mention")
    found: dict[str, list[tuple[str, str, Term]]] = {}
    for element in dict.fromkeys(row.element for row in rows):
        for note in filter(is_literal, export.waiting.get(element, ())):
            caption, _, name = text_of(note).value.partition(export.style.caption)
            found.setdefault(name, []).append((caption, element, note))
    return found


def _write_role(export: Export, contribution: Term, caption: str) -> None:
    resources = export.tables.resources
    code = find_code([caption], resources["role-class"][0], export.tables)
    role = export.child(contribution, resources["role"][0], resources["role-class"][:1], code.term if code else None)
    export.add(role, LABEL, literal(code.label if code else caption[0].lower() + caption[1:]))


def _heads_the_work(export: Export, agent: Term) -> bool:
    """Whether the access point of an embodied work begins with the agent's name, as ISBDM's scheme has it."""
    works = (term for element in (WORK_EMBODIED, EXPRESSION_EMBODIED) for term in export.values.get(element, ()))
    starts = tuple(name.value.removesuffix(".") + export.style.name_before_title for name in export.spellings(agent))
    return any(name.value.startswith(starts) for work in works for name in export.spellings(work))
