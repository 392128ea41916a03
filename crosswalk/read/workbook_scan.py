"""Look through a workbook's XML before calamine does, which builds each sheet whole and reads an error as a blank."""

import re
import zipfile
from collections.abc import Iterator
from typing import Any

from lxml import etree

from crosswalk.files import wide
from crosswalk.model.errors import InputError

_TOO_LARGE = (
    f"the workbook expands past the limit of {wide.MOST_CELLS:,} cells or {wide.MOST_BYTES >> 20} MiB. "
    "Delete stray cells far from the rest, split it, or save it as CSV."
)
_REFERENCE = re.compile(r"([A-Za-z]{1,7})(\d{1,12})")

# By the name of a sheet, and by row and column from 0, what a cell has in place of a value.
Faults = dict[str, dict[tuple[int, int], str]]


class Scan:
    def __init__(self, name: str, archive: zipfile.ZipFile) -> None:
        self._name = name
        self._archive = archive
        self._cells = self._text = 0
        self.faults: Faults = {}
        self._check(0, sum(member.file_size for member in archive.infolist()))
        self._text = 0
        if "xl/workbook.xml" in archive.namelist():
            self._xlsx()
        else:
            self._ods()

    def _check(self, cells: int, text: int) -> None:
        self._text += text
        if self._cells + cells > wide.MOST_CELLS or self._text > wide.MOST_BYTES:
            raise InputError(self._name, "", _TOO_LARGE)

    def _elements(self, member: str, *tags: str) -> Iterator[Any]:
        """Each is emptied when the next is asked for."""
        with self._archive.open(member) as opened:
            for _, element in etree.iterparse(opened, tag=[f"{{*}}{tag}" for tag in tags], resolve_entities=False):
                yield element
                element.clear()
                while element.getprevious() is not None and (parent := element.getparent()) is not None:
                    del parent[0]

    def _xlsx(self) -> None:
        members = {name.lower(): name for name in self._archive.namelist()}
        shared = [members[name] for name in members if name.endswith("sharedstrings.xml")]
        lengths = [sum(map(len, item.itertext())) for name in shared for item in self._elements(name, "si")]
        targets = {r.get("Id"): r.get("Target") for r in self._elements("xl/_rels/workbook.xml.rels", "Relationship")}
        for sheet in self._elements("xl/workbook.xml", "sheet"):
            target = targets[_attribute(sheet, "id")].lower().removeprefix("/").removeprefix("xl/")
            self._xlsx_sheet(members[f"xl/{target}"], lengths, self.faults.setdefault(sheet.get("name"), {}))

    def _xlsx_sheet(self, member: str, lengths: list[int], faults: dict[tuple[int, int], str]) -> None:
        row = rows = columns = 0
        for line in self._elements(member, "row"):
            row, column = int(line.get("r", row + 1)), 0
            for cell in line.iterchildren("{*}c"):
                column += 1
                if match := _REFERENCE.fullmatch(cell.get("r", "")):
                    row, column = (
                        int(match[2]),
                        sum((ord(c) - 64) * 26**n for n, c in enumerate(match[1].upper()[::-1])),
                    )
                if not len(cell):
                    continue
                kind, value = cell.get("t"), cell.findtext("{*}v")
                if kind == "e" or (not value and kind != "str" and cell.find("{*}f") is not None):
                    faults[row - 1, column - 1] = (
                        f"the error {value}" if value else "a formula that was never worked out"
                    )
                rows, columns = max(rows, row), max(columns, column)
                self._check(rows * columns, lengths[int(value)] if kind == "s" and value else 0)
        self._cells += rows * columns

    def _ods(self) -> None:
        row = rows = columns = 0
        faults: dict[tuple[int, int], str] = {}
        for line in self._elements("content.xml", "table-row", "table"):
            if line.tag.endswith("}table"):
                self.faults[_attribute(line, "name")] = faults
                self._cells += rows * columns
                row, rows, columns, faults = 0, 0, 0, {}
                continue
            times, column = _count(line, "number-rows-repeated"), 0
            for cell in line:
                across = _count(cell, "number-columns-repeated")
                if len(cell) or _attribute(cell, "value-type") or _attribute(cell, "formula"):
                    rows, columns = row + times, max(columns, column + across)
                    size = sum(map(len, cell.itertext())) + sum(_count(gap, "c") for gap in cell.iter("{*}s"))
                    self._check(rows * columns, (size + len(_attribute(cell, "string-value"))) * across * times)
                    if any(key.endswith("}value-type") and kind == "error" for key, kind in cell.items()):
                        faults[row, column] = f"the error {''.join(cell.itertext())}"
                column += across
            row += times


def _attribute(element: Any, name: str) -> str:
    return next((value for key, value in element.items() if key.endswith("}" + name)), "")


def _count(element: Any, name: str) -> int:
    return max(int(_attribute(element, name) or 1), 1)
