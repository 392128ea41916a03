"""Account for every value of a record.

Rows only say what they took. What is left is found here, by going through all the triples of the Instance and of each
node that a taken value leads to. So a value that no row knows of is counted too."""

from collections.abc import Sequence

from crosswalk.mapping.outcome import LeftOut, Outcome
from crosswalk.model.terms import Term, Triple, is_literal, text_of
from crosswalk.model.vocabulary import COUNT, INSTANCE_OF, ONLY_INSTANCE, TITLE, TYPE, shown
from crosswalk.tables.model import DescriptionRow, Tables

NO_ROW = "no row maps it"
REPEATS = "repeats and placeholders"
_COUNTED = f"<{COUNT}>"
_Reason = tuple[str, str]


class Ledger:
    def __init__(self, outcome: Outcome, tables: Tables) -> None:
        self._outcome = outcome
        self._record = outcome.source
        self._tables = tables
        self._read: set[tuple[Term, Term]] = set()
        self.taken: set[Triple] = set()
        # Links that gave no value, but lead to nodes that a row looked into.
        self.entered: set[Triple] = set()
        # The topic, if it is on purpose, and the reason.
        self.left: dict[Triple, _Reason] = {}
        # Works, Instances and Items that are only named here, and have descriptions of their own.
        self.related: set[Term] = set()
        # Nodes that the titles read, each with its property.
        self.of_titles: dict[Term, Term] = {}

    def take(self, node: Term, links: Sequence[Term]) -> list[Term]:
        """All the values of some properties."""
        properties, values = self._record.properties(node), []
        for link in links:
            if link in properties:
                self._read.add((node, link))
                values += properties[link]
        return sorted(values)

    def labels(self, node: Term, role: str = "label") -> list[Term]:
        """The text of a literal or of a node, from the first property of the role that has any."""
        if is_literal(node):
            return [node]
        properties = self._record.properties(node)
        for link in self._tables.resources[role]:
            if link in properties and (found := self._record.literals(node, link)):
                self.taken.update([(node, link, label) for label in found])
                return found
        return []

    def omit(self, triple: Triple, row: DescriptionRow) -> None:
        self.left[triple] = _omitted_by(row)

    def close(self) -> None:
        """Add what is left to the outcome. Without a description, only the nodes of titles are gone through."""
        record, root = self._record, self._record.root
        works = record.objects(root, INSTANCE_OF)
        reached = dict(self.of_titles) | (dict.fromkeys([root, *works], "") if self._tables.description else {})
        waiting, left, known = list(reached), [], self._tables.known_classes
        for node in waiting:
            is_top = node == root or node in works
            for link, values in record.properties(node).items():
                if (link == ONLY_INSTANCE and (node, link) not in self._read) or (link == TITLE and is_top):
                    continue
                is_read = (node, link) in self._read
                for value in values:
                    triple = (node, link, value)
                    if link == TYPE:
                        left += [] if value in known or triple in self.taken else [triple]
                    elif not (is_read or triple in self.taken or (triple in self.entered and triple not in self.left)):
                        left.append(triple)
                    elif value in reached:
                        reached[value] = min(reached[value], link)
                    elif value in record.nodes:
                        reached[value] = link
                        waiting.append(value)
        for triple in left:
            node = triple[0]
            place = "instance" if node == root else "work" if node in works else "linked"
            self._outcome.left_out.append(self._left_out(triple, place, reached[node]))

    def _left_out(self, triple: Triple, place: str, reached_by: Term) -> LeftOut:
        node, link, value = triple
        topic, reason = self.left.get(triple) or self._blanket(node, link, place)
        name = f"class {shown(value)}" if link == TYPE else shown(link)
        if place != "linked" and link != TYPE and link in self._tables.rows_by_link[place]:
            classes = sorted(map(shown, self._record.types(value)))
            name += f" [{', '.join(classes)}]" if classes else ""
        if place == "work":
            name += " on the Work"
        elif place == "linked":
            name = f"{'related resource' if node in self.related else shown(reached_by)} / {name}"
        number = int(text_of(value).value) if value.endswith(_COUNTED) and text_of(value).value.isdecimal() else 1
        return LeftOut(name, value, reason, "property", topic, number)

    def _blanket(self, node: Term, link: Term, place: str) -> _Reason:
        blankets = self._tables.blankets
        row = blankets.get((place, link))
        if not row and place == "linked" and node in self.related:
            namespace = link[: max(link.rfind("/"), link.rfind("#")) + 1]
            row = blankets.get(("related", link)) or blankets.get(("related", namespace + "*>"))
        return _omitted_by(row) if row else ("", NO_ROW)


def _omitted_by(row: DescriptionRow) -> _Reason:
    return row.group or "left by a row", f"row {row.id} leaves it out. {row.reason}"
