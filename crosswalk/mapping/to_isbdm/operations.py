"""The operations that rows of the description name. Each reads one BIBFRAME value."""

from collections.abc import Callable

from crosswalk.mapping.listed_terms import codes, find_code, recognise
from crosswalk.mapping.to_isbdm import numbers, series
from crosswalk.mapping.to_isbdm.reading import Context, Hit, Reading, reading, readings
from crosswalk.model.terms import Term, Text, is_iri, is_literal, literal, text_of
from crosswalk.model.vocabulary import INSTANCE_OF, TYPE
from crosswalk.tables.model import Code
from crosswalk.text.clean import clean, normalize, without_spaced_mark
from crosswalk.text.dates import read_duration

# They add to what another row makes of the same value, so they neither take it from that row nor lose it to it.
SHARING = frozenset({"also-link", "mention", "code", "role", "copyright", "estimate", "qualified", "as-written"})


def _text(hit: Hit) -> list[Reading]:
    context, found = hit.context, []
    for value, language in context.cleaned(context.texts(hit.node)):
        found += reading(context.scoped(hit.node, value), language)
    return found


def _note(hit: Hit) -> list[Reading]:
    context, found = hit.context, []
    for value, language in context.texts(hit.node):
        found += reading(context.scoped(hit.node, without_spaced_mark(value)), language)
    return found


def _details(hit: Hit) -> list[Reading]:
    """A note, with the dates, places and links that hang on it."""
    context, style, notes = hit.context, hit.context.style, _note(hit)
    resources, properties = context.tables.resources, context.record.properties(hit.node).keys()
    if notes and properties.isdisjoint(resources["detail"]) and properties.isdisjoint(resources["note-type"]):
        return notes
    texts, details = [text_of(found.term) for found in notes], []
    for link in resources["detail"]:
        for value in context.record.objects(hit.node, link):
            if value in context.private:
                continue
            if found := context.cleaned(context.texts(value)) or [text_of(value)] * is_iri(value):
                context.ledger.taken.add((hit.node, link, value))
                details += [(link, text.value) for text in found]
    order = resources["detail"].index
    said = dict.fromkeys(text for _, text in sorted(details, key=lambda detail: (order(detail[0]), detail)))
    more = style.next_detail.join(text for text in said if not any(text in own.value for own in texts))
    own_texts = texts
    if more:
        texts = [t._replace(value=clean(t.value, style) + style.details.replace("{}", more)) for t in texts] or [
            Text(more)
        ]
    if not texts and is_iri(hit.node) and hit.row.caption:
        texts = [text_of(hit.node)]
    # A kind of note that no row knows is the note's own caption.
    kinds = [] if hit.row.condition or not texts else context.texts_under(hit.node, "note-type")
    caption = capitalized(kinds[0].value) + style.caption if kinds else ""
    if more and not own_texts:
        texts = [text._replace(value=context.scoped(hit.node, text.value)) for text in texts]
    return readings(text._replace(value=caption + text.value) for text in texts)


def capitalized(text: str) -> str:
    return text[:1].upper() + text[1:]


def _label(hit: Hit) -> list[Reading]:
    if (found := _text(hit)) or not is_iri(hit.node):
        return found
    # An attribute may be an IRI, but a note needs words.
    code = hit.row.caption and find_code([hit.node], "", hit.context.tables)
    return reading(code.label) if code else [Reading(hit.node)]


def _coded(context: Context, node: Term, class_: Term) -> Code | None:
    resources = context.tables.resources
    context.ledger.take(node, (*resources["label"], *resources["code"], *resources["match"]))
    return find_code(context.conditions.names(node), class_, context.tables)


def _code(hit: Hit) -> list[Reading]:
    step = hit.row.path[-1]
    code = _coded(hit.context, hit.node, (*step.written, *step.required, "")[0])
    found = reading(code.label) if code else _text(hit)
    return found or ([] if hit.context.record.properties(hit.node).keys() - {TYPE} else _label(hit))


def _name(hit: Hit) -> list[Reading]:
    found = hit.context.linked(hit.node, hit.context.names(hit.node))
    return hit.says_nothing("it only says that the name is unknown") if not found and _text(hit) else found


def _place(hit: Hit) -> list[Reading]:
    words = hit.context.tables.words
    if hit.node in words["placeholder"]:
        return hit.says_nothing("it only says that the place is unknown")
    is_coarse = hit.node.startswith(tuple(start[:-1] for start in words["coarse-place"]))
    return [found._replace(weak=is_coarse) for found in _name(hit)]


def _link(hit: Hit) -> list[Reading]:
    found = hit.context.linked(hit.node, hit.context.resource_names(hit.node))
    return found if found or hit.link != INSTANCE_OF else hit.says_nothing("the Work has no IRI and no name to link to")


def _mention(hit: Hit) -> list[Reading]:
    context = hit.context
    is_resource = hit.node in context.ledger.related
    return readings(context.mentioned(hit.node, (context.resource_names if is_resource else context.names)(hit.node)))


def _role(hit: Hit) -> list[Reading]:
    """The agent's name behind each of its roles. The path leads to the agent, and the roles stand beside it."""
    context, roles = hit.context, []
    names = context.mentioned(hit.node, context.names(hit.node))
    for link in context.tables.resources["role"] if names else ():
        for role in context.record.objects(hit.parent, link):
            code = _coded(context, role, context.tables.resources["role-class"][0])
            labels = [code.label] if code else [text.value for text in context.cleaned(context.texts(role))]
            if labels:
                context.ledger.taken.add((hit.parent, link, role))
            roles += [label for label in labels if label.casefold() not in context.tables.words["unstated-role"]]
    caption = context.style.caption
    return readings(name._replace(value=capitalized(role) + caption + name.value) for role in roles for name in names)


def _url(hit: Hit) -> list[Reading]:
    if is_iri(hit.node):
        return reading(hit.node[1:-1])
    if is_literal(hit.node):
        return reading(normalize(text_of(hit.node).value))
    # Older conversions wrap the address in a node, under a property of their own.
    found = []
    for link, values in hit.context.record.properties(hit.node).items():
        for value in values if link != TYPE else ():
            if "://" in (text := text_of(value).value):
                hit.context.ledger.taken.add((hit.node, link, value))
                found += reading(normalize(text))
    return found


def _duration(hit: Hit) -> list[Reading]:
    texts = hit.context.cleaned(hit.context.texts(hit.node))
    return readings(text._replace(value=read_duration(text.value, hit.context.style)) for text in texts)


def _term(hit: Hit) -> list[Reading]:
    context, element = hit.context, hit.row.element
    record, tables = context.record, context.tables
    if terms := recognise(record, hit.node, element, tables):
        context.ledger.take(
            hit.node, (*tables.resources["label"], *tables.resources["code"], *tables.resources["match"])
        )
        return [Reading(literal(term.term)) for term in terms]
    name = tables.elements.named(element)
    has_scheme = any(term.lc for term in tables.terms if term.element == element)
    if has_scheme and (unknown := codes(record, hit.node, tables)):
        context.outcome.warn("unknown-code", f"ISBDM has no term of {name} for this code.", text_of(unknown[0]).value)
        return []
    found = _label(hit)
    for item in found:
        context.outcome.warn("unknown-term", f"The value is not in the list of {name}.", text_of(item.term).value)
    return [item._replace(weak=hit.row.operation == "one-term") for item in found]


OPERATIONS: dict[str, Callable[[Hit], list[Reading]]] = {
    "text": _text,
    "note": _note,
    "plain-note": _note,
    "details": _details,
    "label": _label,
    "code": _code,
    "name": _name,
    "place": _place,
    "link": _link,
    "also-link": _link,
    "mention": _mention,
    "role": _role,
    "url": _url,
    "duration": _duration,
    "term": _term,
    "one-term": _term,
    "omit": lambda hit: [],
    **numbers.OPERATIONS,
    **series.OPERATIONS,
}
