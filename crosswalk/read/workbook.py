"""ISBDM in an .xlsx or .ods workbook, in either layout."""

import datetime
import io
import zipfile
import zlib
from collections.abc import Iterator, Mapping, Sequence
from decimal import Decimal
from functools import partial
from itertools import chain, islice
from typing import Any

from lxml import etree
from python_calamine import CalamineError, CalamineSheet, CalamineWorkbook, SheetTypeEnum

from crosswalk.files import wide
from crosswalk.files.chunks import peek
from crosswalk.files.spreadsheet import ROWS_ABOVE_HEADER, column_name
from crosswalk.model.elements import IDENTIFIER, Elements
from crosswalk.model.errors import InputError
from crosswalk.model.vocabulary import element_of
from crosswalk.read.isbdm_csv import NO_HEADER, REQUIRED, blocks, long_statements, pass_over_others
from crosswalk.read.options import Reader
from crosswalk.read.parsed import Block
from crosswalk.read.wide import DESTROYED, WideSheet, header_score
from crosswalk.read.workbook_scan import Scan
from crosswalk.text.identifiers import is_valid_isbn

_DAMAGE = (
    CalamineError,
    etree.LxmlError,
    zipfile.BadZipFile,
    zlib.error,
    EOFError,
    LookupError,
    ValueError,
    RuntimeError,
)
# A spreadsheet keeps so many digits of a number.
_DIGITS = 15


def read_workbook(name: str, chunks: Iterator[bytes], reader: Reader, elements: Elements) -> Iterator[Block]:
    # One that is longer is cut short here, and so refused.
    data = io.BytesIO(peek(chunks, wide.MOST_BYTES)[0])
    try:
        faults = Scan(name, zipfile.ZipFile(data)).faults
        data.seek(0)
        book = CalamineWorkbook.from_filelike(data)
        titles = [sheet.name for sheet in book.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
        sheets = [_Sheet(name, book.get_sheet_by_name(title), faults.get(title, {})) for title in titles]
    except _DAMAGE as error:
        raise InputError(name, "", f"the workbook is truncated or damaged ({error}). Save it again.") from None
    sheets = [sheet for sheet in sheets if sheet.early and not sheet.is_about()]
    with_header = [sheet for sheet in sheets if sheet.header_row(elements) is not None]
    if not with_header:
        raise InputError(name, "", f"in each sheet, {NO_HEADER}")
    for sheet in sheets:
        if sheet in with_header:
            yield from sheet.read(reader, elements)
        else:
            reader.pass_over(name, f'The sheet "{sheet.title}" has no header of ISBDM elements, and was not read.')


class _Sheet:
    def __init__(self, name: str, sheet: CalamineSheet, faults: Mapping[tuple[int, int], str]) -> None:
        self._name = name
        self._sheet = sheet
        self.title = sheet.name
        self._faults: dict[int, dict[int, str]] = {}
        for (row, column), fault in faults.items():
            self._faults.setdefault(row, {})[column] = fault
        self.early = [list(map(_as_typed, cells)) for _, cells in islice(self._rows(), ROWS_ABOVE_HEADER)]

    def _rows(self) -> Iterator[tuple[int, list[Any]]]:
        """Numbered as they are shown. calamine begins at the first column that has a value."""
        if start := self._sheet.start:
            yield from ((number, [*[""] * start[1], *cells]) for number, cells in enumerate(self._sheet.iter_rows(), 1))

    def _place(self, row: int, column: int) -> str:
        return f'sheet "{self.title}", cell {wide.column_letters(column)}{row}'

    def is_about(self) -> bool:
        label, version, *_ = chain(self.early[0], [""])
        if label == wide.VERSION_LABEL and version != str(wide.VERSION):
            cause = f"the layout's version is not {wide.VERSION}. Upgrade bibframe-isbdm to read it."
            raise InputError(self._name, self._place(1, 1), cause)
        return label == wide.VERSION_LABEL

    def header_row(self, elements: Elements) -> int | None:
        scores = [_is_long(cells) or header_score(cells, elements) for cells in self.early]
        return scores.index(max(scores)) if any(scores) else None

    def read(self, reader: Reader, elements: Elements) -> Iterator[Block]:
        above = (self.header_row(elements) or 0) + 1
        header, rows = self.early[above - 1], islice(self._rows(), above, None)
        if not _is_long(header):
            sheet = WideSheet(self._name, self._place, above, header, reader, elements)
            numbers = {index for index, column in sheet.columns.items() if element_of(column.predicate) == IDENTIFIER}

            def statements(row: int, cells: list[Any]) -> Iterator[str]:
                return sheet.statements(row, self._texts(row, cells, numbers, sheet.unread), is_csv=False)

            return blocks(rows, statements, reader)
        columns = list(map(column_name, header))
        pass_over_others(self._name, columns, reader)
        long = partial(
            long_statements, self._name, lambda row, name: self._place(row, columns.index(name)), reader, elements
        )

        def one_value(row: int, cells: list[Any]) -> list[str]:
            element = elements.find(_as_typed(cells[columns.index("element")]))
            numbers = {columns.index("value")} if element and element.id == IDENTIFIER else set()
            texts = self._texts(row, cells, numbers, set())
            return long(row, dict(zip(columns, texts, strict=False))) if "".join(texts).strip() else []

        return blocks(rows, one_value, reader)

    def _texts(self, row: int, cells: Sequence[Any], identifiers: set[int], unread: set[int]) -> list[str]:
        texts = list(map(_as_typed, cells))
        faults = {column: f"the cell holds {fault}." for column, fault in self._faults.get(row - 1, {}).items()}
        for column, (cell, text) in enumerate(zip(cells, texts, strict=True)):
            if type(cell) not in (int, float):
                continue
            if abs(cell) >= 10**_DIGITS:
                faults[column] = f"a spreadsheet keeps only {_DIGITS} digits of a number such as {text}. {DESTROYED}"
            elif column in identifiers and len(text) in (7, 8, 9) and is_valid_isbn(text.zfill(10)):
                faults[column] = f"{text} looks like an ISBN that has lost its leading zero. {DESTROYED}"
            elif len(text) == 13 and text[:3] in ("978", "979") and text.endswith("00000"):
                faults[column] = f"{text} looks like an ISBN that a spreadsheet has rounded. {DESTROYED}"
        for column in sorted(faults.keys() - unread):
            raise InputError(self._name, self._place(row, column), faults[column])
        return texts


def _is_long(cells: Sequence[str]) -> bool:
    return set(REQUIRED) <= set(map(column_name, cells))


def _as_typed(cell: Any) -> str:
    if isinstance(cell, bool):
        return str(cell).upper()
    if isinstance(cell, float):
        return format(Decimal(f"{cell:.{_DIGITS}g}"), "f")
    if isinstance(cell, datetime.datetime):
        return cell.isoformat(timespec="seconds").removesuffix("T00:00:00")
    if isinstance(cell, datetime.timedelta):
        minutes, seconds = divmod(round(cell.total_seconds()), 60)
        return f"{minutes // 60}:{minutes % 60:02}:{seconds:02}"
    return str(cell)
