"""ISBDM in the wide layout: a row for each manifestation, and a column for each value."""

import difflib
import re
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from crosswalk.files.csv_cells import cell_value
from crosswalk.files.wide import ID_COLUMNS, NAME_COLUMN, column_letters
from crosswalk.model.elements import IDENTIFIER, Element, Elements
from crosswalk.model.errors import InputError
from crosswalk.model.terms import Term, iri, is_iri, literal
from crosswalk.model.vocabulary import ISBDM_PAGES, LABEL, LOSSLESS, MANIFESTATION, TYPE, element_of
from crosswalk.read.ids import manifestation_named
from crosswalk.read.options import Reader
from crosswalk.text.identifiers import is_valid_isbn

_HEADER = re.compile(r"(?P<name>.*?)(?: ?@ ?(?P<language>[A-Za-z][\w-]*))?")
_NUMBER = re.compile(r"\bP\d{4}\b", re.I)
_EXPONENT = re.compile(r"\d(?:[.,]\d+)?E\+\d\d", re.I)
_FORMATTED = re.compile(r"(\d{1,3}(?:[,.\s]\d{3})+|\d+)(?:[.,]00?)?")
_LIKELY_TYPO = 0.8
DESTROYED = "Format the column as text, and type the value again."


class _Column(NamedTuple):
    predicate: Term
    language: str
    may_link: bool
    # For a column of names, the column of their IRIs.
    names: int | None = None


def _parts(header: str) -> tuple[str, str]:
    match = _HEADER.fullmatch(" ".join(header[:500].split()))
    return (match["name"], match["language"] or "") if match else ("", "")


def _element(name: str, elements: Elements) -> Element | None:
    """A header may have the number, the label or both. Two that disagree name none."""
    if (element := elements.find(name) or elements.find(name.replace("_", " "))) or not (
        number := _NUMBER.search(name)
    ):
        return element
    numbered, labelled = elements.find(number[0]), elements.find(_NUMBER.sub("", name).strip(" ()[]:-–"))
    return numbered if labelled in (None, numbered) else None


def holds_numbers(element: str, elements: Elements) -> bool:
    return IDENTIFIER in (element, *elements.ancestors.get(element, ()))


def header_score(cells: Sequence[str], elements: Elements) -> int:
    """How many elements a row names, if it has an id column."""
    has_id = any(cell.strip().casefold() in ID_COLUMNS for cell in cells)
    return sum(_element(_parts(cell)[0], elements) is not None for cell in cells) if has_id else 0


class WideSheet:
    def __init__(
        self,
        name: str,
        place: Callable[[int, int], str],
        row: int,
        header: Sequence[str],
        reader: Reader,
        elements: Elements,
    ) -> None:
        """`place` spells a row and a column for messages."""
        self._name = name
        self._place = place
        self._base = reader.options.base
        self._header = header
        self.unread: set[int] = set()
        self.columns: dict[int, _Column] = {}
        ids = [index for index, cell in enumerate(header) if cell.strip().casefold() in ID_COLUMNS]
        if len(ids) > 1:
            raise InputError(name, place(row, ids[1]), "a second id column. Keep one of id, manifestation and IRI.")
        self._id, last = ids[0], None
        for index, cell in enumerate(header):
            label, language = _parts(cell)
            if element := _element(label, elements):
                self.columns[index] = _Column(iri(ISBDM_PAGES + element.id), language, not element.is_text)
                last = None if element.is_text else index
            elif label.casefold() == NAME_COLUMN and last is not None:
                self.columns[index] = self.columns[last]._replace(language=language, may_link=False, names=last)
            elif label.startswith(LOSSLESS) and re.fullmatch(r"[\w:-]+", label):
                self.columns[index] = _Column(iri(label), "", False)
            elif label and index != self._id:
                self.unread.add(index)
                self._unknown(label, place(row, index), reader, elements)
        nomens = (i for i, column in self.columns.items() if holds_numbers(element_of(column.predicate), elements))
        ranges = {i: element_of(column.predicate) for i, column in self.columns.items() if column.names is None}
        self._dates = {
            i for i, element in ranges.items() if element in elements and elements[element].range == "Time-span"
        }
        self.numbers = {self._id, *nomens, *self._dates}

    def _unknown(self, label: str, place: str, reader: Reader, elements: Elements) -> None:
        """A slip in a header would lose a whole column, so it is refused. A library's own column is only told."""
        nearest = elements.nearest(label)
        spellings = (nearest.label, nearest.label.removeprefix("has ").removesuffix(" of manifestation"))
        if _NUMBER.search(label) or difflib.get_close_matches(label.casefold(), spellings, 1, _LIKELY_TYPO):
            cause = f'"{label}" is not one ISBDM element. Did you mean "{nearest.label}" ({nearest.id})?'
            reader.skip(InputError(self._name, place, cause), "column")
        else:
            reader.pass_over(self._name, f'The column "{label}" ({place}) is no ISBDM element, and was not read.')

    def _as_typed(self, index: int, cell: str) -> str:
        """A year or an ISBN without the marks of a number's format, as in "1,984" and "1984.0"."""
        if index not in self.numbers or not (number := _FORMATTED.fullmatch(cell.strip())):
            return cell
        digits = re.sub(r"\D", "", number[1])
        return digits if (len(digits) == 4 if index in self._dates else is_valid_isbn(digits)) else cell

    def statements(self, row: int, cells: Sequence[str], *, is_csv: bool) -> Iterator[str]:
        filled = {index: cell for index, cell in enumerate(cells) if cell.strip()}
        if filled.keys() <= self.unread:
            return
        for index, cell in filled.items():
            if index >= len(self._header) or not self._header[index].strip():
                raise InputError(self._name, self._place(row, index), "the cell has a value, and its column no header")
            if index in self.numbers and _EXPONENT.fullmatch(cell.strip()):
                raise InputError(
                    self._name, self._place(row, index), f"a spreadsheet has rounded a number to {cell}. {DESTROYED}"
                )
        try:
            subject = manifestation_named(filled.get(self._id, ""), self._base)
        except ValueError as error:
            raise InputError(self._name, self._place(row, self._id), str(error)) from None
        yield f"{subject} {TYPE} {MANIFESTATION} .\n"
        terms = {
            index: cell_value(
                self._as_typed(index, cell), column.language, may_link=column.may_link, guards_formulas=is_csv
            )
            for index, cell in filled.items()
            if (column := self.columns.get(index))
        }
        for index, term in terms.items():
            column = self.columns[index]
            if column.names is not None and is_iri(linked := terms.get(column.names, literal(""))):
                yield f"{linked} {LABEL} {term} .\n"
            else:
                yield f"{subject} {column.predicate} {term} .\n"


def csv_place(row: int, column: int) -> str:
    return f"row {row}, column {column_letters(column)}"
