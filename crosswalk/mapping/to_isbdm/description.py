"""Apply the rows of the description to an Instance and its Work."""

from collections.abc import Sequence
from typing import NamedTuple

from crosswalk.mapping.listed_terms import listed
from crosswalk.mapping.to_isbdm.inference import infer
from crosswalk.mapping.to_isbdm.ledger import REPEATS
from crosswalk.mapping.to_isbdm.operations import OPERATIONS, SHARING
from crosswalk.mapping.to_isbdm.reading import Context, Hit, Reading
from crosswalk.mapping.to_isbdm.relations import RelationMapper
from crosswalk.mapping.to_isbdm.statements import sort_out_statements
from crosswalk.mapping.typed_notes import typed_notes
from crosswalk.model.terms import Term, Triple, is_iri, text_of
from crosswalk.model.vocabulary import INSTANCE_OF, LABEL, NOTE, TYPE, VALUE
from crosswalk.tables.model import DescriptionRow, LinkRows, Step

_ABOVE_EVERY_ROW = 1000
_SECONDARY = ("secondary Instances", "a secondary Instance takes no series, contents or relations from its Work")
_PRIVATE = ("private notes", "it is not meant for the public")


class _Found(NamedTuple):
    reading: Reading
    # The triples that lead to it from the Instance or Work.
    trail: tuple[Triple, ...]


class DescriptionMapper:
    def __init__(self, context: Context, *, infers: bool) -> None:
        self._context = context
        self._record = context.record
        self._tables = context.tables
        self._ledger = context.ledger
        self._infers = infers
        # A triple that a specific row took is closed to broader rows.
        self._claims: dict[Triple, int] = {}

    def run(self) -> None:
        record, root, tables = self._record, self._record.root, self._tables
        self._ledger.take(root, tables.role_properties.get("responsibility", ()))
        for note, element in typed_notes(record):
            if element in tables.elements:
                self._claims[root, NOTE, note] = _ABOVE_EVERY_ROW
                self._ledger.taken.update(
                    [(root, NOTE, note), *((note, TYPE, class_) for class_ in record.types(note))]
                )
                self._ledger.take(note, (LABEL, VALUE))
        is_secondary = any(class_ in tables.resources["secondary"] for class_ in record.types(root))
        works = sorted(work for work in record.objects(root, INSTANCE_OF) if work != root)
        owners = [("instance", root), *(("work" if is_secondary else "primary-work", work) for work in works)]
        links = [
            (rows, owner, link)
            for place, owner in owners
            for link in record.properties(owner)
            if (rows := tables.rows_by_link[place].get(link))
        ]
        for rows, owner, link in links:
            self._apply_all(rows, owner, link, waiting=False)
        infer(self._context, self._infers)
        for rows, owner, link in links:
            self._apply_all(rows, owner, link, waiting=True)
        settled = self._ledger.taken | self._ledger.left.keys()
        for place, owner in owners:
            if place == "work":
                self._leave_to_the_primary(owner)
            else:
                RelationMapper(self._context).run(owner, settled)
        sort_out_statements(self._context)
        self._check_agreement()

    def _leave_to_the_primary(self, work: Term) -> None:
        tables = self._tables
        for link, values in self._record.properties(work).items():
            is_relation = tables.relationships and link in (
                *tables.relationships_by_term,
                *tables.resources["relation"],
            )
            if is_relation or (link in tables.rows_by_link["primary-work"] and link not in tables.rows_by_link["work"]):
                self._ledger.left |= {(work, link, value): _SECONDARY for value in values}

    def _apply_all(self, rows: LinkRows, owner: Term, link: Term, *, waiting: bool) -> None:
        if rows.waits != waiting:
            return
        nodes = self._record.objects(owner, link)
        chosen = {place: list(nodes) for place in rows.always}
        for node in nodes if rows.gates else ():
            names = self._context.conditions.under(node, rows.gates)
            for place in {place for name in names for place in rows.by_value.get(name, ())}:
                chosen.setdefault(place, []).append(node)
        for place in sorted(chosen):
            self._apply(rows.rows[place], [(owner, link, node) for node in chosen[place]])

    def _apply(self, row: DescriptionRow, edges: list[Triple]) -> None:
        found: list[_Found] = []
        for edge in edges:
            if not self._fits(edge, row.path[0], row):
                continue
            if row.path[1:] and self._record.properties(edge[2]).keys().isdisjoint(row.path[1].properties):
                continue
            if row.condition and not self._context.conditions.hold(row.condition, edge[2]):
                continue
            trails: list[tuple[Triple, ...]] = [(edge,)]
            for step in row.path[1:-1]:
                trails = [
                    (*trail, e) for trail in trails for e in self._follow(trail[-1][2], step.properties, step, row)
                ]
            for trail in trails:
                found += self._read(row, trail) if len(row.path) == 1 else self._read_alternatives(row, trail)
        if found:
            self._take(row, found)

    def _take(self, row: DescriptionRow, found: list[_Found]) -> None:
        ledger = self._ledger
        chosen = [item for item in found if not item.reading.weak] or found
        if row.operation == "one-term" and len(terms := {text_of(item.reading.term).value for item in chosen}) > 1:
            message = f"{self._tables.elements.named(row.element)} takes one value; none was written."
            self._context.outcome.warn("conflicting-terms", message, ", ".join(sorted(terms)))
            ledger.left |= {item.trail[-1]: ("", "it contradicts another value") for item in found}
            return
        for item in found:
            if item.reading.weak and chosen is not found:
                self._passed_over(row, item.trail)
                continue
            ledger.taken.update(item.trail)
            node = item.trail[0][2]
            for test in row.condition:
                if test.place == "node" and test.wanted:
                    ledger.take(node, test.subjects)
            self._context.add(row.element, row.captioned(item.reading.term), row.name, [item.trail[-1][1:]], node)

    def _read_alternatives(self, row: DescriptionRow, trail: tuple[Triple, ...]) -> list[_Found]:
        """Read the first alternative that has a good value, or else the first that has any."""
        best: list[_Found] = []
        properties = self._record.properties(trail[-1][2])
        for link in row.path[-1].properties:
            if not (ends := self._follow(trail[-1][2], (link,), row.path[-1], row) if link in properties else []):
                continue
            if any(not item.reading.weak for item in best):
                for end in ends:
                    # An IRI says more than the name beside it, unless it is only that of a country.
                    linked = self._read(row, (*trail, end)) if is_iri(end[2]) else []
                    best += [item for item in linked if not item.reading.weak]
                    if all(item.reading.weak for item in linked) and self._may_read(row, end):
                        self._passed_over(row, (*trail, end))
                continue
            found = [item for end in ends for item in self._read(row, (*trail, end))]
            if best and any(not item.reading.weak for item in found):
                best, found = found, best
            for item in found if best else ():
                self._passed_over(row, item.trail)
            best = best or found
        return best

    def _read(self, row: DescriptionRow, trail: tuple[Triple, ...]) -> list[_Found]:
        end = trail[-1]
        if not self._may_read(row, end):
            return []
        readings = OPERATIONS[row.operation](Hit(*end, row, self._context))
        if row.operation == "omit":
            self._ledger.omit(end, row)
        elif not readings and row.operation not in SHARING:
            self._ledger.left.setdefault(end, ("", f"row {row.id} finds no value in it"))
        if end in self._ledger.left:
            self._ledger.entered.update(trail[:-1])
        return [_Found(reading, trail) for reading in readings]

    def _may_read(self, row: DescriptionRow, end: Triple) -> bool:
        return row.operation in SHARING or self._claims.setdefault(end, row.specificity) <= row.specificity

    def _passed_over(self, row: DescriptionRow, trail: tuple[Triple, ...]) -> None:
        self._ledger.entered.update(trail[:-1])
        self._ledger.left.setdefault(trail[-1], (REPEATS, f"row {row.id} found a better value"))

    def _follow(self, node: Term, links: Sequence[Term], step: Step, row: DescriptionRow) -> list[Triple]:
        properties = self._record.properties(node)
        edges = ((node, link, value) for link in links if link in properties for value in properties[link])
        return [edge for edge in edges if self._fits(edge, step, row)]

    def _fits(self, edge: Triple, step: Step, row: DescriptionRow) -> bool:
        if step.required and set(self._record.types(edge[2])).isdisjoint(step.required):
            return False
        if edge[2] in self._context.private and row.operation != "omit":
            self._ledger.left.setdefault(edge, _PRIVATE)
            return False
        return True

    def _check_agreement(self) -> None:
        """Warn of a carrier that cannot be of the stated media type, which shows a mistyped IRI or code."""
        tables, values = self._tables, self._context.by_element
        terms = {t for e in tables.listed_elements for term in values.get(e, ()) if (t := listed(term, e, tables))}
        for term in terms:
            partner = tables.terms_by_id.get(term.goes_with)
            stated = sorted(other.term for other in terms if partner and other.element == partner.element)
            if partner and stated and partner.term not in stated:
                message = f'"{term.term}" goes with "{partner.term}", but the source says "{", ".join(stated)}".'
                self._context.outcome.warn("conflicting-terms", message, term.term)
