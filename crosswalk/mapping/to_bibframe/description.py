"""Write ISBDM values along the paths of the description's rows."""

from crosswalk.mapping.listed_terms import listed
from crosswalk.mapping.to_bibframe.export import Export
from crosswalk.model.terms import Term, iri, is_blank, is_iri, is_literal, is_valid_iri, literal, text_of
from crosswalk.model.vocabulary import INSTANCE, INSTANCE_OF, LABEL, TITLE, TITLE_CLASS, shown
from crosswalk.tables.model import DescriptionRow, Step, Tables
from crosswalk.text.dates import read_date
from crosswalk.text.identifiers import is_valid_isbn

_TAKES_IRIS = ("label", "name", "place", "link", "term", "one-term")


class DescriptionExporter:
    def __init__(self, export: Export) -> None:
        self._export = export
        self._tables = export.tables
        self._groups: dict[str, Term] = {}
        # Works that a lossless annotation brought back, and that a label may belong to.
        self._unlabelled_works = [work for work in export.works if is_blank(work)]

    def write(self, element: str, term: Term) -> Term:
        """Write a value by the first row that can hold it. Returns it as it should read back."""
        export, rows = self._export, self._tables.exported_rows.get(element, ())
        row = next((row for row in rows if export.dialect in row.dialects and _holds(row, term, self._tables)), None)
        if row is None:
            return term
        parent = export.work() if row.on[0] != "instance" else export.root
        for depth, step in enumerate(row.path[:-1]):
            shared = row.group if depth == 0 else ""
            parent = self._groups.get(shared) or export.child(parent, step.properties[0], _types(step))
            if shared:
                self._groups[shared] = parent
        expected = row.captioned(self._write_end(row, parent, row.uncaptioned(term) or term))
        target = " / ".join(shown(step.properties[self._alternative(step, term)]) for step in row.path)
        export.explain(target, term, row.name, [(element, term)])
        return expected

    def _alternative(self, step: Step, term: Term) -> int:
        """Of "bflc:simplePlace | bf:place", LC's tools read the first, and it holds only text."""
        return 0 if self._export.is_lc and is_literal(term) else len(step.properties) - 1

    def _write_end(self, row: DescriptionRow, parent: Term, term: Term) -> Term:
        export, step = self._export, row.path[-1]
        alternative = self._alternative(step, term)
        link = step.properties[alternative]
        types = _types(step) if alternative == len(step.properties) - 1 else []
        if row.operation in ("term", "one-term") and (known := listed(term, row.element, self._tables)):
            node = export.child(parent, link, types, known.lc or None)
            export.add(node, LABEL, literal(known.lc_label or known.term))
            return literal(known.term)
        if row.operation == "url" and is_valid_iri(address := text_of(term).value):
            export.add(parent, link, iri(address))
            return literal(address)
        if link == INSTANCE_OF and is_iri(term):
            if term not in export.works:
                export.add_work(term)
        elif link == INSTANCE_OF:
            export.add(self._unlabelled_works.pop(0) if self._unlabelled_works else export.add_work(), LABEL, term)
        elif is_iri(term):
            # Typing a named Instance here would make it a record of its own, with nothing in it.
            export.child(parent, link, [t for t in types if t != INSTANCE or step.required], term)
        elif types:
            self._labelled_node(export.child(parent, link, types), INSTANCE in types, term)
        else:
            export.add(parent, link, term)
        return term

    def _labelled_node(self, node: Term, is_instance: bool, label: Term) -> None:
        self._export.add(node, LABEL, label)
        if is_instance and (main := self._tables.role_properties.get("main")):
            self._export.add(self._export.child(node, TITLE, [TITLE_CLASS]), main[0], label)


def _types(step: Step) -> list[Term]:
    return [*step.written, *step.required[:1]]


def _holds(row: DescriptionRow, term: Term, tables: Tables) -> bool:
    if row.caption:
        return row.uncaptioned(term) is not None
    if is_iri(term):
        return row.operation in (*_TAKES_IRIS, "url")
    if row.operation == "date":
        return bool(read_date(text_of(term).value, tables.style)[0])
    return row.operation != "isbn" or is_valid_isbn(text_of(term).value)
