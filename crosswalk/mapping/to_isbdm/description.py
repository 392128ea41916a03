"""Apply the rows of the description to an Instance and its Work."""

from collections.abc import Sequence

from crosswalk.mapping.listed_terms import listed
from crosswalk.mapping.outcome import LeftOut, Outcome, Value
from crosswalk.mapping.title_nodes import labels
from crosswalk.mapping.to_isbdm.operations import OPERATIONS, Hit, Reading
from crosswalk.mapping.typed_notes import typed_notes
from crosswalk.model.terms import Term, Triple, is_literal, text_of
from crosswalk.model.vocabulary import INSTANCE_OF, NOTE, TITLE, TYPE, shown
from crosswalk.tables.model import Condition, DescriptionRow, Step, Tables

_ABOVE_EVERY_ROW = 1000


class DescriptionMapper:
    def __init__(self, outcome: Outcome, tables: Tables) -> None:
        self._outcome = outcome
        self._record = outcome.source
        self._tables = tables
        # A triple that a specific row took is closed to broader rows.
        self._claims: dict[Triple, int] = {}
        self._accounted: set[tuple[Term, Term]] = set()
        self._reasons: dict[tuple[Term, Term], str] = {}

    def run(self) -> None:
        record, root = self._record, self._record.root
        for note, element in typed_notes(record):
            if element in self._tables.elements:
                self._claims[root, NOTE, note] = _ABOVE_EVERY_ROW
                self._accounted.add((NOTE, note))
        for on, owner in (("instance", root), *(("work", work) for work in record.objects(root, INSTANCE_OF))):
            for link, nodes in record.properties(owner).items():
                if rows := self._tables.rows_by_link.get((on, link)):
                    classes = {class_ for node in nodes for class_ in record.types(node)}
                    for row in rows:
                        if not (required := row.path[0].required) or not classes.isdisjoint(required):
                            self._apply(row, owner, link)
        self._check_agreement()
        self._count_unmapped()

    def _apply(self, row: DescriptionRow, owner: Term, link: Term) -> None:
        found: list[tuple[Reading, Term, Term]] = []
        if len(row.path) == 1:
            found = self._read_end(row, owner, (link,), None)
        for node in self._follow(owner, link, row.path[0]) if len(row.path) > 1 else ():
            if row.condition and not self._holds(row.condition, node):
                self._reasons[link, node] = f"it fails the condition of row {row.id}"
                continue
            parents = [node]
            for step in row.path[1:-1]:
                parents = [n for parent in parents for p in step.properties for n in self._follow(parent, p, step)]
            for parent in parents:
                found += self._read_end(row, parent, row.path[-1].properties, (link, node))
        if not found:
            return
        chosen = [item for item in found if not item[0].weak] or found
        if row.operation == "one-term" and len(terms := {text_of(item[0].term).value for item in chosen}) > 1:
            name = self._tables.elements.named(row.element)
            self._outcome.warn(
                "conflicting-terms", f"{name} takes one value; none was written.", ", ".join(sorted(terms))
            )
            return
        for reading, predicate, node in found:
            if reading.weak and chosen is not found:
                self._outcome.left_out.append(LeftOut(shown(predicate), node, f"row {row.id} found a better value"))
            else:
                source = [(predicate, node)]
                self._outcome.values.append(Value(row.element, row.captioned(reading.term), row.name, source))

    def _read_end(
        self, row: DescriptionRow, parent: Term, alternatives: Sequence[Term], start: tuple[Term, Term] | None
    ) -> list[tuple[Reading, Term, Term]]:
        """Read the first alternative that has a good value, or else the first that has any."""
        best: list[tuple[Reading, Term, Term]] = []
        for predicate in alternatives:
            if not (nodes := self._follow(parent, predicate, row.path[-1])):
                continue
            found = []
            settled = best and any(not item[0].weak for item in best)
            for node in nodes:
                edge = start or (predicate, node)
                if not start and row.condition and not self._holds(row.condition, node):
                    continue
                if self._claims.setdefault((parent, predicate, node), row.specificity) > row.specificity:
                    continue
                if settled:
                    self._outcome.left_out.append(LeftOut(shown(predicate), node, f"row {row.id} found a better value"))
                elif readings := OPERATIONS[row.operation](Hit(node, parent, row, self._outcome, self._tables)):
                    found += [(reading, predicate, node) for reading in readings]
                    self._accounted.add(edge)
                elif row.group:
                    name = f"{shown(edge[0])} / {shown(predicate)}"
                    self._outcome.left_out.append(LeftOut(name, node, f"row {row.id} finds no value in it", "property"))
                else:
                    omitted = row.operation == "omit"
                    self._reasons[edge] = f"row {row.id} " + ("leaves it out" if omitted else "finds no value in it")
            if not best or any(not item[0].weak for item in found):
                best = found
        return best

    def _follow(self, node: Term, predicate: Term, step: Step) -> Sequence[Term]:
        values = self._record.objects(node, predicate)
        if not values or not step.required:
            return values
        return [value for value in values if any(class_ in step.required for class_ in self._record.types(value))]

    def _holds(self, condition: Condition, node: Term) -> bool:
        record, tables = self._record, self._tables
        for value in record.objects(node, condition.property):
            names = labels(record, value, tables) + [
                c for p in tables.resources["code"] for c in record.literals(value, p)
            ]
            if value in condition.values or any(text_of(n).value.strip().casefold() in condition.values for n in names):
                return condition.wanted
        return not condition.wanted

    def _check_agreement(self) -> None:
        """Warn of a carrier that cannot be of the stated media type, which shows a mistyped IRI or code."""
        lists = self._tables.listed_elements
        terms = {
            t for v in self._outcome.values if v.element in lists and (t := listed(v.term, v.element, self._tables))
        }
        for term in terms:
            partner = self._tables.terms_by_id.get(term.goes_with)
            stated = sorted(other.term for other in terms if partner and other.element == partner.element)
            if partner and stated and partner.term not in stated:
                message = f'"{term.term}" goes with "{partner.term}", but the source says "{", ".join(stated)}".'
                self._outcome.warn("conflicting-terms", message, term.term)

    def _count_unmapped(self) -> None:
        record, tables = self._record, self._tables
        handled = {TYPE, TITLE, *tables.role_properties.get("responsibility", ())}
        for predicate, values in record.properties(record.root).items():
            for value in () if predicate in handled else values:
                if (predicate, value) in self._accounted:
                    continue
                if predicate in tables.resources["enumeration"] and self._ends_a_value(value):
                    continue
                name = shown(predicate)
                if ("instance", predicate) in tables.rows_by_link and not is_literal(value) and record.types(value):
                    name += f" [{', '.join(sorted(map(shown, record.types(value))))}]"
                reason = self._reasons.get((predicate, value), "no row maps it")
                self._outcome.left_out.append(LeftOut(name, value, reason, "property"))

    def _ends_a_value(self, number: Term) -> bool:
        ending = self._tables.style.series_number + text_of(number).value.strip(" .")
        return any(text_of(value.term).value.endswith(ending) for value in self._outcome.values)
