"""Find, read and copy a folder of tables."""

import shutil
from collections import defaultdict
from functools import cache
from pathlib import Path

from crosswalk.files import shipped
from crosswalk.files.decoding import utf8_chunks
from crosswalk.files.spreadsheet import read_table
from crosswalk.model.elements import Element, Elements
from crosswalk.model.errors import CrosswalkError, InputError
from crosswalk.model.terms import is_valid_iri
from crosswalk.tables.cells import Cells, Scope
from crosswalk.tables.compile import COLUMNS, compile_tables
from crosswalk.tables.model import Row, Tables

_FOR_EVERY_PROFILE = ("profiles.csv", "prefixes.csv", "elements.csv")


def load_tables(profile: str, folder: Path | None = None, encoding: str | None = None) -> Tables:
    """One profile, from the shipped tables or from a user's copy of them."""
    return _shipped(profile) if folder is None else _Folder(folder, encoding).load(profile)


def load_all_profiles(folder: Path | None, encoding: str | None = None) -> list[Tables]:
    reader = _Folder(folder or shipped.MAPPINGS, encoding)
    compiled = [reader.compile(profile) for profile in reader.profiles]
    reader.raise_faults()
    return compiled


def copy_tables(target: Path) -> list[Path]:
    sources = sorted(shipped.MAPPINGS.glob("*.csv"))
    if taken := [source.name for source in sources if (target / source.name).exists()]:
        raise CrosswalkError(f"{target} already holds {taken[0]}. Choose a new folder, so that no edit is lost.")
    target.mkdir(parents=True, exist_ok=True)
    return [shutil.copyfile(source, target / source.name) for source in sources]


@cache
def _shipped(profile: str) -> Tables:
    return _Folder(shipped.MAPPINGS, None).load(profile)


def _kind_of(name: str) -> str | None:
    return next((kind for kind in COLUMNS if name.endswith(f"{kind}.csv")), None)


class _Folder:
    def __init__(self, folder: Path, encoding: str | None) -> None:
        self._folder = folder
        self._encoding = encoding
        self._scope = Scope()
        self._read: dict[str, list[Cells]] = {}
        self.profiles = {row.text("id"): row for row in self._rows("profiles.csv")}
        for row in self._rows("prefixes.csv"):
            self._scope.prefixes[row.text("id").rstrip(":")] = row.text("namespace")
            if not is_valid_iri(row.text("namespace")):
                row.fault("namespace", f'"{row.text("namespace")}" is no whole IRI')
        elements = [
            Element(
                row.text("id"),
                row.text("label", required=True),
                row.choice("category", ("statement", "note", "attribute", "relationship")),
                row.text("range"),
                tuple(row.text("super_types").split()),
            )
            for row in self._rows("elements.csv")
        ]
        for row in self._rows("elements.csv"):
            if not (row.text("id").isascii() and row.text("id").isidentifier()):
                row.fault("id", "an element's id is its P-number")
        self.raise_faults()
        self._scope.elements = Elements(elements)

    def load(self, profile: str) -> Tables:
        if profile not in self.profiles:
            raise CrosswalkError(f'There is no profile "{profile}". The profiles are: {", ".join(self.profiles)}.')
        tables = self.compile(profile)
        self.raise_faults()
        return tables

    def compile(self, profile: str) -> Tables:
        by_kind: dict[str, list[Cells]] = defaultdict(list)
        rows = []
        for name in dict.fromkeys([*_FOR_EVERY_PROFILE, *self._table_names(profile, ())]):
            kind = _kind_of(name) or ""
            by_kind[kind] += self._rows(name)
            rows += [Row(name, kind, row.cells) for row in self._rows(name)]
        return compile_tables(profile, by_kind, rows, self._scope)

    def raise_faults(self) -> None:
        if self._scope.faults:
            raise CrosswalkError("\n".join(dict.fromkeys(map(str, self._scope.faults))))

    def _table_names(self, profile: str, including: tuple[str, ...]) -> list[str]:
        row, names = self.profiles[profile], []
        for included in row.text("includes").split():
            if included not in self.profiles or included in (*including, profile):
                row.fault("includes", f'"{included}" is no profile, or includes this one')
            else:
                names += self._table_names(included, (*including, profile))
        for name in row.text("tables").split():
            if _kind_of(name):
                names.append(name)
            else:
                row.fault("tables", f'the name "{name}" must end in a kind of table, as local-title-classes.csv does')
        return names

    def _rows(self, name: str) -> list[Cells]:
        if name not in self._read:
            self._read[name] = self._read_file(self._folder / name, COLUMNS[_kind_of(name) or ""].split())
        return self._read[name]

    def _read_file(self, path: Path, columns: list[str]) -> list[Cells]:
        try:
            data = path.read_bytes()
        except OSError as error:
            hint = "`crosswalk mappings copy DIR` writes a whole set of tables"
            raise InputError(str(path), "", f"{error.strerror}. {hint}.") from None
        table = read_table(str(path), utf8_chunks(str(path), iter([data]), self._encoding), ["id", *columns, "reason"])
        rows, ids = [], set()
        for number, cells in table.rows:
            if isinstance(cells, InputError):
                self._scope.faults.append(cells)
                continue
            row = Cells(str(path), number, cells, self._scope)
            row.text("reason", required=True)
            if row.text("id", required=True) in ids:
                row.fault("id", f'an earlier row has the id "{row.text("id")}"')
            ids.add(row.text("id"))
            rows.append(row)
        return rows
