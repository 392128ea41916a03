"""ISBDM as CSV: a row for each value."""

import re
from collections.abc import Iterator
from itertools import islice
from urllib.parse import quote

from crosswalk.files.csv_cells import COLUMNS, cell_value, unguarded
from crosswalk.files.spreadsheet import read_table
from crosswalk.model.elements import Elements
from crosswalk.model.errors import InputError
from crosswalk.model.terms import Term, iri
from crosswalk.model.vocabulary import ISBDM_PAGES, LOSSLESS, MANIFESTATION, TYPE
from crosswalk.read.options import Reader
from crosswalk.read.parsed import Block
from crosswalk.read.repair import has_scheme, resolve
from crosswalk.text.clean import normalize

REQUIRED = COLUMNS[:3]
_ROWS_AT_ONCE = 5000


def read_csv(name: str, chunks: Iterator[bytes], reader: Reader) -> Iterator[Block]:
    if reader.elements is None:
        raise InputError(name, "", "it looks like ISBDM as CSV, not BIBFRAME. Use `crosswalk to-bibframe`.")
    table = read_table(name, chunks, REQUIRED)
    for column in table.columns:
        if column and column not in COLUMNS:
            reader.pass_over(name, f'The column "{column}" is not one of {", ".join(COLUMNS)}, and was not read.')
    while rows := list(islice(table.rows, _ROWS_AT_ONCE)):
        lines: list[str] = []
        for number, cells in rows:
            try:
                if isinstance(cells, InputError):
                    raise cells
                lines += _statements(name, number, cells, reader.elements, reader.options.base)
            except InputError as error:
                reader.skip(error, "row")
        yield Block("".join(dict.fromkeys(lines)).encode())


def _statements(name: str, number: int, cells: dict[str, str], elements: Elements, base: str | None) -> list[str]:
    try:
        subject = manifestation_named(cells["manifestation"], base)
    except ValueError as error:
        raise InputError(name, f"row {number}, column manifestation", str(error)) from None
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
        raise InputError(name, f"row {number}, column element", cause if label else "the cell is empty")
    value = cell_value(cells["value"], re.sub(r"[^\w-]", "?", language), may_link=may_link)
    return [*lines, f"{subject} {predicate} {value} .\n"]


def manifestation_named(cell: str, base: str | None) -> Term:
    name = unguarded(cell.strip())
    if not name:
        raise ValueError("the cell is empty. Every row names its manifestation.")
    if name.startswith("_:"):
        return "_:" + name[2:].encode().hex()
    if has_scheme(name.lstrip("<")):
        return iri(" ".join(name.strip("<>").split()).replace("> ", "%3E%20"))
    if not base:
        raise ValueError(f'"{name[:200]}" is no IRI. Add --base, such as --base https://example.org/records/.')
    name = re.sub(r"""[\x00-\x20"%<>\[\\\]^`{|}?]""", lambda match: quote(match[0]), normalize(name))
    return iri(base + name if base.endswith(("#", ":", "=")) else resolve(base, name))
