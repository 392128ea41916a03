"""Apply the rows of the description to an Instance and its Work."""

from itertools import product
from typing import TypeAlias

from crosswalk.mapping.listed_terms import listed
from crosswalk.mapping.to_isbdm.candidates import candidates
from crosswalk.mapping.to_isbdm.inference import infer
from crosswalk.mapping.to_isbdm.ledger import REPEATS
from crosswalk.mapping.to_isbdm.operations import OPERATIONS, SHARING
from crosswalk.mapping.to_isbdm.reading import Context, Hit, Reading
from crosswalk.mapping.to_isbdm.relations import RelationMapper
from crosswalk.mapping.to_isbdm.statements import sort_out_statements
from crosswalk.mapping.typed_notes import typed_notes
from crosswalk.model.record import Properties
from crosswalk.model.terms import Term, Triple, is_iri, text_of
from crosswalk.model.vocabulary import INSTANCE_OF, LABEL, NOTE, TYPE, VALUE
from crosswalk.tables.model import Condition, DescriptionRow, LinkRows, Step

_ABOVE_EVERY_ROW = 1000
_NOTHING: Properties = {}
_SECONDARY = ("secondary Instances", "a secondary Instance takes no series, contents or relations from its Work")
_PRIVATE = ("private notes", "it is not meant for the public")


# The triples that lead to a value from the Instance or Work.
_Trail: TypeAlias = tuple[Triple, ...]
_Found: TypeAlias = tuple[list[Reading], _Trail]


class DescriptionMapper:
    def __init__(self, context: Context, *, infers: bool) -> None:
        self._context = context
        self._record = context.record
        self._tables = context.tables
        self._nodes = context.record.nodes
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
            if not rows.waits:
                self._apply_all(rows, owner, link)
        infer(self._context, self._infers)
        for rows, owner, link in links:
            if rows.waits:
                self._apply_all(rows, owner, link)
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

    def _apply_all(self, rows: LinkRows, owner: Term, link: Term) -> None:
        chosen: dict[int, list[tuple[Triple, Condition]]] = {}
        for node in self._nodes[owner][link]:
            properties, edge = self._nodes.get(node, _NOTHING), (owner, link, node)
            is_private = self._is_private(edge)
            for place, tests in candidates(rows, frozenset(properties.get(TYPE, ())), frozenset(properties)):
                if not is_private or rows.rows[place].operation == "omit":
                    chosen.setdefault(place, []).append((edge, tests))
        hold = self._context.conditions.hold
        for place in sorted(chosen):
            row, found = rows.rows[place], []
            for edge, tests in chosen[place]:
                if not tests or hold(tests, edge[2]):
                    found += self._read_path(row, edge) if len(row.path) > 1 else self._read(row, (edge,))
            if found:
                self._take(row, found)

    def _read_path(self, row: DescriptionRow, edge: Triple) -> list[_Found]:
        if len(row.path) == 2:
            return self._read_alternatives(row, (edge,))
        trails: list[_Trail] = [(edge,)]
        for step in row.path[1:-1]:
            steps = product(trails, step.properties)
            trails = [(*trail, e) for trail, link in steps for e in self._follow(trail[-1][2], link, step, row)]
        return [found for trail in trails for found in self._read_alternatives(row, trail)]

    def _take(self, row: DescriptionRow, found: list[_Found]) -> None:
        ledger, has_good = self._ledger, _has_good(found)
        if row.operation == "one-term" and self._contradict(row, found):
            return
        for readings, trail in found:
            node = trail[0][2]
            for term, weak in readings:
                if weak and has_good:
                    self._passed_over(row, trail)
                    continue
                ledger.taken.update(trail)
                if row.asked_links:
                    ledger.take(node, row.asked_links)
                self._context.add(row.element, row.captioned(term), row.name, [trail[-1][1:]], node)

    def _contradict(self, row: DescriptionRow, found: list[_Found]) -> bool:
        readings = [reading for some, _ in found for reading in some]
        terms = {text_of(r.term).value for r in [r for r in readings if not r.weak] or readings}
        if len(terms) > 1:
            message = f"{self._tables.elements.named(row.element)} takes one value; none was written."
            self._context.outcome.warn("conflicting-terms", message, ", ".join(sorted(terms)))
            self._ledger.left |= {trail[-1]: ("", "it contradicts another value") for _, trail in found}
        return len(terms) > 1

    def _read_alternatives(self, row: DescriptionRow, trail: _Trail) -> list[_Found]:
        """Read the first alternative that has a good value, or else the first that has any."""
        best: list[_Found] = []
        node, step = trail[-1][2], row.path[-1]
        for link in step.properties:
            if not (ends := self._follow(node, link, step, row)):
                continue
            if best and _has_good(best):
                for end in ends:
                    best += self._read_link(row, (*trail, end))
                continue
            found = []
            for end in ends:
                found += self._read(row, (*trail, end))
            if best and _has_good(found):
                best, found = found, best
            for _, passed in found if best else ():
                self._passed_over(row, passed)
            best = best or found
        return best

    def _read_link(self, row: DescriptionRow, trail: _Trail) -> list[_Found]:
        """An IRI says more than the name beside it, unless it is only that of a country."""
        found = self._read(row, trail) if is_iri(trail[-1][2]) else []
        if good := [reading for readings, _ in found for reading in readings if not reading.weak]:
            return [(good, trail)]
        if self._may_read(row, trail[-1]):
            self._passed_over(row, trail)
        return []

    def _read(self, row: DescriptionRow, trail: _Trail) -> list[_Found]:
        end, ledger = trail[-1], self._ledger
        if not self._may_read(row, end):
            return []
        readings = OPERATIONS[row.operation](Hit(*end, row, self._context))
        if row.operation == "omit":
            ledger.omit(end, row)
        elif not readings and row.operation not in SHARING:
            ledger.left.setdefault(end, ("", f"row {row.id} finds no value in it"))
        if end in ledger.left:
            ledger.entered.update(trail[:-1])
        return [(readings, trail)] if readings else []

    def _may_read(self, row: DescriptionRow, end: Triple) -> bool:
        return row.operation in SHARING or self._claims.setdefault(end, row.specificity) <= row.specificity

    def _passed_over(self, row: DescriptionRow, trail: _Trail) -> None:
        self._ledger.entered.update(trail[:-1])
        self._ledger.left.setdefault(trail[-1], (REPEATS, f"row {row.id} found a better value"))

    def _follow(self, node: Term, link: Term, step: Step, row: DescriptionRow) -> list[Triple]:
        edges = []
        for value in self._nodes.get(node, _NOTHING).get(link, ()):
            if step.required and set(step.required).isdisjoint(self._record.types(value)):
                continue
            if row.operation == "omit" or not self._is_private((node, link, value)):
                edges.append((node, link, value))
        return edges

    def _is_private(self, edge: Triple) -> bool:
        if edge[2] not in self._context.private:
            return False
        self._ledger.left.setdefault(edge, _PRIVATE)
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


def _has_good(found: list[_Found]) -> bool:
    for readings, _ in found:
        for reading in readings:
            if not reading.weak:
                return True
    return False
