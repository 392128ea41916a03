"""ISBDM as CSV: in the long layout, with a row for each value, or in the wide one."""

import re
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from itertools import islice
from typing import TypeVar

from crosswalk.files.chunks import peek
from crosswalk.files.csv_cells import COLUMNS, cell_value
from crosswalk.files.decoding import checked
from crosswalk.files.spreadsheet import WIDEST_HEADER, best_header, find_header, read_rows, read_table
from crosswalk.files.wide import column_letters
from crosswalk.model.elements import Elements
from crosswalk.model.errors import InputError
from crosswalk.model.terms import iri
from crosswalk.model.vocabulary import ISBDM_PAGES, LOSSLESS, MANIFESTATION, TYPE
from crosswalk.read.ids import manifestation_named
from crosswalk.read.options import Reader
from crosswalk.read.parsed import Block
from crosswalk.read.wide import WideSheet, csv_place, header_score

REQUIRED = COLUMNS[:3]
NO_HEADER = (
    "no early row is a header. It needs an id column and elements, such as: id, title proper, P1028. "
    "For a value a row, it needs the columns manifestation, element and value."
)
_ROWS_AT_ONCE = 1000

Cells = TypeVar("Cells")


def read_csv(name: str, chunks: Iterator[bytes], reader: Reader) -> Iterator[Block]:
    if (elements := reader.elements) is None:
        raise InputError(name, "", "it looks like ISBDM as CSV, not BIBFRAME. Use `crosswalk to-bibframe`.")
    head, chunks = peek(checked(name, chunks), WIDEST_HEADER)
    long_columns = find_header(head, REQUIRED).columns
    is_long = set(REQUIRED) <= set(long_columns)
    header = None if is_long else best_header(head, lambda cells: header_score(cells, elements))
    if header is None or not header.columns:
        if not long_columns:
            raise InputError(name, "row 1", NO_HEADER)
        table = read_table(name, chunks, REQUIRED)
        pass_over_others(name, table.columns, reader)
        yield from blocks(
            table.rows, partial(long_statements, name, "row {}, column {}".format, reader, elements), reader
        )
        return
    sheet = WideSheet(name, csv_place, header.line, header.columns, reader, elements)
    letters = list(map(column_letters, range(len(header.columns))))
    rows = read_rows(name, chunks, header._replace(columns=letters), letters[:1])
    yield from blocks(rows, lambda row, cells: sheet.statements(row, list(cells.values()), is_csv=True), reader)


def pass_over_others(name: str, columns: Iterable[str], reader: Reader) -> None:
    for column in columns:
        if column and column not in COLUMNS:
            reader.pass_over(name, f'The column "{column}" is not one of {", ".join(COLUMNS)}, and was not read.')


def blocks(
    rows: Iterator[tuple[int, Cells | InputError]], statements: Callable[[int, Cells], Iterable[str]], reader: Reader
) -> Iterator[Block]:
    while some := list(islice(rows, _ROWS_AT_ONCE)):
        lines: list[str] = []
        for number, cells in some:
            try:
                if isinstance(cells, InputError):
                    raise cells
                lines += list(statements(number, cells))
            except InputError as error:
                reader.skip(error, "row")
        yield Block("".join(dict.fromkeys(lines)).encode())


def long_statements(
    name: str, place: Callable[[int, str], str], reader: Reader, elements: Elements, number: int, cells: dict[str, str]
) -> list[str]:
    try:
        subject = manifestation_named(cells["manifestation"], reader.options.base)
    except ValueError as error:
        raise InputError(name, place(number, "manifestation"), str(error)) from None
    lines = [f"{subject} {TYPE} {MANIFESTATION} .\n"]
    label, language = cells["element"].strip(), "-".join(cells.get("language", "").split())
    if not label and not cells["value"].strip():
        return lines
    if label.startswith(LOSSLESS) and re.fullmatch(r"[\w:-]+", label):
        predicate, may_link = iri(label), False
    elif element := elements.find(label):
        predicate, may_link = iri(ISBDM_PAGES + element.id), not element.is_text
    else:
        nearest = elements.nearest(label)
        cause = f'"{label[:200]}" is no ISBDM element. Did you mean "{nearest.label}" ({nearest.id})?'
        raise InputError(name, place(number, "element"), cause if label else "the cell is empty")
    value = cell_value(cells["value"], re.sub(r"[^\w-]", "?", language), may_link=may_link)
    return [*lines, f"{subject} {predicate} {value} .\n"]
