"""One Instance to one Manifestation."""

from dataclasses import dataclass

from crosswalk.mapping import lossless, typed_notes
from crosswalk.mapping.outcome import LeftOut, Outcome, Source, Value
from crosswalk.mapping.to_isbdm.access_point import AccessPointMaker
from crosswalk.mapping.to_isbdm.description import DescriptionMapper
from crosswalk.mapping.to_isbdm.ledger import Ledger
from crosswalk.mapping.to_isbdm.reading import Context
from crosswalk.mapping.to_isbdm.titles import TitleMapper
from crosswalk.model.elements import STATEMENT, TITLE_ELEMENTS, TITLE_PROPER, VARIANT_TITLE
from crosswalk.model.record import Properties, Record
from crosswalk.model.terms import is_blank, is_iri, text_of
from crosswalk.model.vocabulary import ISBDM_NAMESPACES, LABEL, MANIFESTATION, SKIPPED, TYPE
from crosswalk.tables.model import Tables
from crosswalk.text.clean import clean


@dataclass(frozen=True)
class ToIsbdm:
    tables: Tables
    prefer: str | None = None
    namespace: str = "pages"
    lossless: bool = False
    links: str = "iri"
    infer: bool = False

    def __call__(self, record: Record) -> tuple[Record, Outcome]:
        outcome = self.map(record)
        properties: Properties = {TYPE: [MANIFESTATION]}
        namespace = ISBDM_NAMESPACES[self.namespace]
        for value in outcome.values:
            properties.setdefault(f"<{namespace}{value.element}>", []).append(value.term)
        if self.lossless:
            values = [(value.element, value.term) for value in outcome.values]
            properties |= {predicate: [term] for predicate, term in lossless.annotate(record, values, self.tables)}
        nodes = {record.root: properties}
        for value in outcome.values:
            if value.term in outcome.labels and value.term != record.root:
                nodes[value.term] = {LABEL: outcome.labels[value.term]}
        return Record(record.root, nodes, record.file, record.number), outcome

    def map(self, record: Record, *, accounts: bool = True) -> Outcome:
        record = record.without_lists()
        tables, outcome = self.tables, Outcome(record)
        context = Context(outcome, tables, Ledger(outcome, tables), self.links == "text")
        for node in [node for node, properties in record.nodes.items() if SKIPPED in properties]:
            kind = text_of(context.ledger.take(node, [SKIPPED])[0]).value
            name = node[1:-1] * is_iri(node)
            outcome.warn(
                "incomplete", f"The record is incomplete: its {kind} {name or 'with no IRI'} was skipped.", name
            )
        notes = typed_notes.read_notes(record, tables)
        for note in notes:
            if is_iri(note.term):
                context.linked(note.term, context.names(note.term))
        declared = {clean(text_of(note.term).value, tables.style) for note in notes if note.element == TITLE_PROPER}
        titles = TitleMapper(context, self.prefer, declared)
        titles.run()
        if tables.description:
            DescriptionMapper(context, infers=self.infer).run()
        if accounts:
            context.ledger.close()
        mapped = outcome.values
        outcome.values = self._settle(outcome, notes)
        for row in tables.access_point_rows:
            if row.operation == "access-point" and (
                made := AccessPointMaker(outcome, mapped, tables).make(row, titles.articles)
            ):
                outcome.values.append(made)
        outcome.values.sort(key=lambda value: tables.elements.position.get(value.element, 0))
        if not tables.elements.has_appellation(value.element for value in outcome.values):
            outcome.warn("no-appellation", "The source gives neither a title nor an access point.")
        return outcome

    def _settle(self, outcome: Outcome, notes: list[Value]) -> list[Value]:
        """Let typed notes replace what they stand for, and let no string stand twice."""
        tables, mapped = self.tables, outcome.values
        if notes:
            replaced = {typed_notes.replacement_key(note.element, note.term, tables) for note in notes}
            whole = {note.element for note in notes} & {STATEMENT, *tables.single_elements}
            mapped = [
                value
                for value in mapped
                if typed_notes.replacement_key(value.element, value.term, tables) not in replaced
                and value.element not in whole
            ]
        unique: dict[tuple[str, str], Value] = {}
        ancestors, is_note = tables.elements.ancestors, tables.elements.notes.__contains__
        for value in _in_order([*notes, *mapped]):
            text = value.term if is_iri(value.term) else text_of(value.term).value
            # A code and a note often say the same, as "annual" and "Annual" do.
            is_plain_note = value.node and is_note(value.element)
            unique.setdefault((value.element, text.casefold().rstrip(".") if is_plain_note else text), value)
        implied: dict[str, set[str]] = {}
        for (element, text), value in unique.items():
            implied.setdefault(text, set()).update(ancestors.get(element, ()))
            # A name stands once, beside its IRI.
            if text in outcome.labels and value.node and value.row != typed_notes.ROW:
                for label in outcome.labels[text]:
                    implied.setdefault(text_of(label).value, set()).update(ancestors[element], [element])
        kept = []
        for (element, text), value in unique.items():
            if element == VARIANT_TITLE and (TITLE_PROPER, text) in unique:
                outcome.left_out.append(LeftOut(element, value.term, "a variant title cannot equal the title proper"))
            elif element in implied[text] and value.row != typed_notes.ROW and element not in TITLE_ELEMENTS[:-1]:
                outcome.left_out.append(
                    LeftOut(element, value.term, "a finer element, or the name of a link, says the same")
                )
            else:
                kept.append(value)
        return kept


def _in_order(values: list[Value]) -> list[Value]:
    """By text, and of equal texts the one with a language tag first. Only a tie needs the rows and their sources."""
    by_text: dict[str, list[Value]] = {}
    for value in values:
        by_text.setdefault(text_of(value.term).value, []).append(value)
    ordered = []
    for text in sorted(by_text):
        equal = by_text[text]
        ordered += sorted(equal, key=_rank) if len(equal) > 1 else equal
    return ordered


def _rank(value: Value) -> tuple[bool, str, str, list[Source]]:
    language = text_of(value.term).language
    return not language, language, value.row, [source for source in value.sources if not is_blank(source[1])]
