"""ISBDM as an .xlsx workbook in the wide layout, fit to edit."""

import datetime
import tempfile
from collections import Counter
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from crosswalk.files import wide
from crosswalk.files.csv_cells import value_cell
from crosswalk.files.spool import Spool
from crosswalk.model.errors import CrosswalkError, InputError
from crosswalk.model.record import Record
from crosswalk.model.terms import Term, is_iri, text_of
from crosswalk.model.vocabulary import LABEL, TYPE, element_of
from crosswalk.tables.model import Tables
from crosswalk.write.layout import relabelled
from crosswalk.write.output import Output

MOST_ROWS = 1_048_576
MOST_COLUMNS = 16_384
LONGEST_CELL = 32_767
_INSTEAD = "Nothing was cut. Write RDF or CSV, or fewer records."
# The size of a cell's markup, generously.
_CELL_BYTES = 80
_ABOUT = (
    "A row is one manifestation. Its id is its IRI.",
    "A header is an element's label or P-number. Repeat a column to repeat the element.",
    "A language follows the header, as in: title proper @fr.",
    f'A column headed "{wide.NAME_COLUMN}" names the IRI on its left.',
    "Keep the cells formatted as text, or long numbers lose digits.",
)


class Column(NamedTuple):
    element: str
    language: str
    repeat: int
    # For a name of the IRI in that column, its language and its place among those.
    name: tuple[str, int] | tuple[()] = ()


class Row(NamedTuple):
    id: str
    cells: dict[Column, str]


def as_row(record: Record, tables: Tables) -> Row:
    cells = {}
    for predicate, values in record.properties(record.root).items():
        element = element_of(predicate) or predicate[1:-1]
        may_link = element in tables.elements and not tables.elements[element].is_text
        # Links come first, so that the columns of their names are few.
        for term, tag, place in _numbered(sorted(values, key=lambda t: not is_iri(t))) if predicate != TYPE else ():
            column = Column(element, tag, place)
            cells[column] = value_cell(term, may_link=may_link, guards_formulas=False)
            for name, language, repeat in _numbered(record.objects(term, LABEL) if may_link else ()):
                cells[column._replace(name=(language, repeat))] = text_of(name).value
    row = Row(text_of(relabelled(record.root, record, {})).value, cells)
    for column, text in [(Column("its IRI", "", 0), row.id), *cells.items()]:
        if (length := len(text.encode("utf-16-le")) // 2) > LONGEST_CELL:
            what = tables.elements.named(column.element)
            cause = f"{what} has {length:,} characters, and a cell of Excel at most {LONGEST_CELL:,}. Write RDF or CSV."
            raise InputError(record.file, record.name[:300], cause)
    return row


def _numbered(terms: Sequence[Term]) -> Iterator[tuple[Term, str, int]]:
    seen: Counter[str] = Counter()
    for term in terms:
        language = text_of(term).language
        yield term, language, seen[language]
        seen[language] += 1


class Workbook:
    """The rows wait on disk, since the columns are known only after the last."""

    def __init__(self, out: Output, tables: Tables, scratch: Path) -> None:
        self._out = out
        self._tables = tables
        self._scratch = scratch
        self._rows: Spool[Row] = Spool(scratch.parent)
        self._height, self._bytes = 1, 0
        self._lists: dict[str, list[str]] = {}
        for element, term in dict.fromkeys((term.element, term.term) for term in tables.terms):
            self._lists.setdefault(element, []).append(term)
        self._columns: set[Column] = set()

    def add(self, rows: Sequence[Row]) -> None:
        self._rows.extend(rows)
        self._height += len(rows)
        self._columns.update(column for row in rows for column in row.cells)
        self._bytes += sum(len(text.encode()) + _CELL_BYTES for row in rows for text in (row.id, *row.cells.values()))
        width = len(self._columns) + 1
        for count, most, what in (
            (self._height, MOST_ROWS, "rows that Excel allows"),
            (width, MOST_COLUMNS, "columns that Excel allows"),
            (self._height * width, wide.MOST_CELLS, "cells that can be read back"),
            (self._bytes, wide.MOST_BYTES, "bytes that can be read back"),
        ):
            if count > most:
                raise CrosswalkError(f"{self._out.name}: the records need more than the {most:,} {what}. {_INSTEAD}")

    def close(self) -> None:
        import xlsxwriter

        order = {element: place for place, element in enumerate(self._tables.headings)}
        columns = sorted(self._columns, key=lambda column: (order.get(column.element, len(order)), column))
        places = {column: place for place, column in enumerate(columns, 1)}
        with tempfile.TemporaryFile(dir=self._scratch) as file:
            book = xlsxwriter.Workbook(file, {"constant_memory": True, "tmpdir": str(self._scratch)})
            # The same records are the same bytes.
            book.set_properties({"created": datetime.datetime(2000, 1, 1)})
            text = book.add_format({"num_format": "@", "valign": "top"})
            head = book.add_format(
                {"num_format": "@", "bold": True, "text_wrap": True, "valign": "top", "bg_color": "#DDE6F2"}
            )
            sheet = book.add_worksheet("Manifestations")
            sheet.freeze_panes(1, 1)
            sheet.set_column(0, MOST_COLUMNS - 1, 34, text)
            sheet.set_row(0, 48)
            for place, header in enumerate([wide.ID_COLUMNS[0], *map(self._header, columns)]):
                sheet.write_string(0, place, header, head)
            for number, row in enumerate(self._rows, 1):
                for place, cell in [(0, row.id), *sorted((places[column], cell) for column, cell in row.cells.items())]:
                    sheet.write_string(number, place, cell, text)
            self._add_lists(book.add_worksheet("About"), sheet, places, head)
            book.close()
            file.seek(0)
            while data := file.read(1 << 20):
                self._out.write(data)

    def _header(self, column: Column) -> str:
        elements = self._tables.elements
        label = f"{elements[column.element].label} ({column.element})" if column.element in elements else column.element
        label, language = (wide.NAME_COLUMN, column.name[0]) if column.name else (label, column.language)
        return f"{label} @{language}" if language else label

    def _add_lists(self, about: Any, sheet: Any, places: dict[Column, int], head: Any) -> None:
        """A list only warns, since a translation or an IRI may stand for a term."""
        about.set_column(0, len(self._lists), 44)
        about.write_row(0, 0, [wide.VERSION_LABEL, str(wide.VERSION)], head)
        about.write_column(2, 0, _ABOUT)
        top = len(_ABOUT) + 3
        about.write_row(top, 0, [self._header(Column(element, "", 0)) for element in self._lists], head)
        for number in range(max(map(len, self._lists.values()), default=0)):
            for place, terms in enumerate(self._lists.values()):
                for term in terms[number : number + 1]:
                    about.write_string(top + 1 + number, place, term)
        for column, place in places.items():
            if column.element in self._lists and not column.name and not column.language:
                letter = wide.column_letters(list(self._lists).index(column.element))
                source = f"=About!${letter}${top + 2}:${letter}${top + 1 + len(self._lists[column.element])}"
                choice = {"validate": "list", "source": source, "error_type": "warning"}
                sheet.data_validation(1, place, MOST_ROWS - 1, place, choice)
