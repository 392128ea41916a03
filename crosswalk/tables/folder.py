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
VERSION = 2
# The tables as they were released at version 1, against which a user's edits are told.
VERSION_1 = Path(__file__).with_name("version-1")
# In these kinds of table, later versions gained rows for what version 1 had in its code. The column tells them apart.
_ONCE_BUILT_IN = {"words": "role", "resources": "role", "punctuation": "id", "title-strings": "id"}
_LATER_COLUMNS = {"description": ("caption",)}


def load_tables(profile: str, folder: Path | None = None, encoding: str | None = None) -> Tables:
    """One profile, from the shipped tables or from a user's copy of them."""
    return _shipped(profile) if folder is None else Folder(folder, encoding).load(profile)


def load_all_profiles(folder: Path | None, encoding: str | None = None) -> list[Tables]:
    reader = Folder(folder or shipped.MAPPINGS, encoding)
    compiled = [reader.compile(profile) for profile in reader.profiles]
    reader.raise_faults()
    return compiled


def shipped_profiles() -> list[str]:
    return list(Folder(shipped.MAPPINGS, None).profiles)


def copy_tables(target: Path) -> list[Path]:
    sources = sorted(shipped.MAPPINGS.glob("*.csv"))
    if taken := [source.name for source in sources if (target / source.name).exists()]:
        raise CrosswalkError(f"{target} already holds {taken[0]}. Choose a new folder, so that no edit is lost.")
    target.mkdir(parents=True, exist_ok=True)
    return [shutil.copyfile(source, target / source.name) for source in sources]


@cache
def _shipped(profile: str) -> Tables:
    return Folder(shipped.MAPPINGS, None).load(profile)


def kind_of(name: str) -> str | None:
    topic = "description" if name.startswith("description-") and name.endswith(".csv") else None
    return next((kind for kind in COLUMNS if name.endswith(f"{kind}.csv")), topic)


@cache
def _once_built_in(kind: str) -> list[Cells]:
    column, name = _ONCE_BUILT_IN[kind], f"{kind}.csv"
    known = {row.text(column) for row in Folder(VERSION_1, None).rows(name)}
    return [row for row in Folder(shipped.MAPPINGS, None).rows(name) if row.text(column) not in known]


class Folder:
    def __init__(self, folder: Path, encoding: str | None) -> None:
        self._folder = folder
        self._encoding = encoding
        self._scope = Scope()
        self._read: dict[str, list[Cells]] = {}
        self.version = 1
        if (folder / "version.csv").exists():
            self._read_version()
        self.profiles = {row.text("id"): row for row in self.rows("profiles.csv")}
        for row in self.rows("prefixes.csv"):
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
            for row in self.rows("elements.csv")
        ]
        for row in self.rows("elements.csv"):
            if not (row.text("id").isascii() and row.text("id").isidentifier()):
                row.fault("id", "an element's id is its P-number")
        if self.version > 1:
            self._scope.lists = {row.text("id"): row.text("members", required=True) for row in self.rows("lists.csv")}
            for row in self.rows("lists.csv"):
                row.list("members")
        self.raise_faults()
        self._scope.elements = Elements(elements)

    def _read_version(self) -> None:
        stated = [row.text("version") for row in self.rows("version.csv")]
        if stated not in ([str(number)] for number in range(1, VERSION + 1)):
            cause = f"the version must be 1 to {VERSION}. Upgrade bibframe-isbdm to read a later one."
            raise InputError(str(self._folder / "version.csv"), "column version", cause)
        self.version = int(stated[0])

    def load(self, profile: str) -> Tables:
        if profile not in self.profiles:
            raise CrosswalkError(f'There is no profile "{profile}". The profiles are: {", ".join(self.profiles)}.')
        tables = self.compile(profile)
        self.raise_faults()
        return tables

    def compile(self, profile: str) -> Tables:
        by_kind: dict[str, list[Cells]] = defaultdict(list)
        rows = []
        for name in dict.fromkeys(
            [*_FOR_EVERY_PROFILE, *["lists.csv", "display.csv"] * (self.version > 1), *self.table_names(profile)]
        ):
            kind = kind_of(name) or ""
            by_kind[kind] += self.rows(name)
            rows += [Row(name, kind, row.cells) for row in self.rows(name)]
        for kind in _ONCE_BUILT_IN if self.version == 1 else ():
            by_kind[kind] += _once_built_in(kind)
        if self.version == 1:
            by_kind["display"] = Folder(shipped.MAPPINGS, None).rows("display.csv")
        return compile_tables(profile, by_kind, rows, self._scope)

    def raise_faults(self) -> None:
        if self._scope.faults:
            raise CrosswalkError("\n".join(dict.fromkeys(map(str, self._scope.faults))))

    def table_names(self, profile: str, including: tuple[str, ...] = ()) -> list[str]:
        row, names = self.profiles[profile], []
        for included in row.text("includes").split():
            if included not in self.profiles or included in (*including, profile):
                row.fault("includes", f'"{included}" is no profile, or includes this one')
            else:
                names += self.table_names(included, (*including, profile))
        for name in row.text("tables").split():
            if kind_of(name):
                names.append(name)
            else:
                row.fault("tables", f'the name "{name}" must end in a kind of table, as local-title-classes.csv does')
        return names

    def rows(self, name: str) -> list[Cells]:
        if name not in self._read:
            self._read[name] = self._read_file(self._folder / name, COLUMNS[kind_of(name) or ""].split())
        return self._read[name]

    def _read_file(self, path: Path, columns: list[str]) -> list[Cells]:
        try:
            data = path.read_bytes()
        except OSError as error:
            hint = "`crosswalk mappings copy DIR` writes a whole set of tables"
            raise InputError(str(path), "", f"{error.strerror}. {hint}.") from None
        # A column that version 1 lacks may be missing. A column of that name in version 1 is the user's own.
        later = _LATER_COLUMNS.get(kind_of(path.name) or "", ())
        required = ["id", *(column for column in columns if column not in later), "reason"]
        table = read_table(str(path), utf8_chunks(str(path), iter([data]), self._encoding), required)
        rows, ids = [], set()
        for number, cells in table.rows:
            if isinstance(cells, InputError):
                self._scope.faults.append(cells)
                continue
            for column in later:
                if self.version == 1 and cells.get(column):
                    cells[f"own_{column}"] = cells.pop(column)
                cells.setdefault(column, "")
            row = Cells(str(path), number, cells, self._scope)
            row.text("reason", required=True)
            if row.text("id", required=True) in ids:
                row.fault("id", f'an earlier row has the id "{row.text("id")}"')
            ids.add(row.text("id"))
            rows.append(row)
        return rows
