"""Bring a folder of version 1 forward: today's shipped tables, with the user's edits laid over them."""

import csv
import shutil
import tempfile
from collections.abc import Iterable
from pathlib import Path
from typing import TypeAlias

from crosswalk.files import shipped
from crosswalk.model.errors import CrosswalkError, InputError
from crosswalk.tables.folder import VERSION_1, Folder, kind_of, load_all_profiles

_Row: TypeAlias = dict[str, str]
_BACKUP = "version-1"
_SPLIT = "description.csv"
# The user's own rows of the description. It comes first in a profile, so its rows are the first to be exported.
_OWN = "description-local.csv"


def upgrade_tables(folder: Path, encoding: str | None) -> list[str] | None:
    """Returns a line for each edit that was kept, or None if the folder is up to date."""
    load_all_profiles(folder, encoding)
    theirs = Folder(folder, encoding)
    if theirs.version > 1:
        return None
    if (folder / _BACKUP).exists():
        raise CrosswalkError(f"{folder / _BACKUP} is in the way: the old tables are kept under that name. Move it.")
    merge = _Merge(theirs, folder)
    try:
        with tempfile.TemporaryDirectory(prefix=".upgrade-", dir=folder) as name:
            _replace(folder, Path(name), merge, encoding)
    except OSError as error:
        raise InputError(str(folder), "", f"it cannot be upgraded: {error.strerror}") from None
    return merge.kept


def _replace(folder: Path, draft: Path, merge: "_Merge", encoding: str | None) -> None:
    for name, rows in merge.tables.items():
        (draft / name).parent.mkdir(parents=True, exist_ok=True)
        _write(draft / name, rows, merge.columns[name])
    try:
        load_all_profiles(draft, encoding)
    except CrosswalkError as error:
        faults = str(error).replace(str(draft), "the new tables")
        raise CrosswalkError(
            f"{folder}: its edits do not fit the new tables, so it is left as it was.\n{faults}"
        ) from None
    shutil.copytree(folder, folder / _BACKUP, ignore=shutil.ignore_patterns(draft.name, _BACKUP, ".*"))
    for name in merge.tables:
        (draft / name).replace(folder / name)
    (folder / _SPLIT).unlink(missing_ok=True)


def _write(path: Path, rows: list[_Row], columns: Iterable[str]) -> None:
    with path.open("w", encoding="utf-8", newline="") as file:
        names = list(dict.fromkeys([*columns, *(column for row in rows for column in row)]))
        writer = csv.DictWriter(file, names, lineterminator="\n")
        writer.writeheader()
        writer.writerows(rows)


def _rows(folder: Folder, name: str) -> list[_Row]:
    return [
        {column: cell for column, cell in row.cells.items() if column} | {"id": row.text("id")}
        for row in folder.rows(name)
    ]


class _Merge:
    """A three-way merge, cell by cell. Where both sides changed a cell, the user's wins."""

    def __init__(self, theirs: Folder, folder: Path) -> None:
        released, current = Folder(VERSION_1, None), Folder(shipped.MAPPINGS, None)
        self.kept: list[str] = []
        self.tables = {path.name: _rows(current, path.name) for path in sorted(shipped.MAPPINGS.glob("*.csv"))}
        self.columns = {name: list(rows[0]) for name, rows in self.tables.items()}
        self._topics = [name for name in self.tables if kind_of(name) == "description"]
        self._shipped_names = {row["id"]: row["tables"].split() for row in self.tables["profiles.csv"]}
        old_names = [path.name for path in sorted(VERSION_1.glob("*.csv"))]
        used = {name for profile in theirs.profiles for name in theirs.table_names(profile)}
        if taken := [name for name in (*self.tables, _OWN) if name not in old_names and (folder / name).exists()]:
            raise CrosswalkError(f"{folder / taken[0]}: version 2 has a table of this name. Rename yours first.")
        self.tables[_OWN], self.columns[_OWN] = [], self.columns[self._topics[0]]
        for name in old_names:
            if name in used or name in ("profiles.csv", "prefixes.csv", "elements.csv"):
                self._merge(name, _rows(released, name), _rows(theirs, name))
            elif (folder / name).exists():
                # No profile reads it, so it is none of this command's business.
                self.tables.pop(name, None)
        for name in sorted(used.difference(old_names)):
            for row in _rows(theirs, name) if kind_of(name) == "description" else ():
                self._make_way(row)
            if kind_of(name) == "description" and any("own_caption" in row for row in _rows(theirs, name)):
                self.tables[name], self.columns[name] = _rows(theirs, name), []
        if not self.tables[_OWN]:
            del self.tables[_OWN]
        self._name_tables(_rows(theirs, "profiles.csv"), old_names)

    def _merge(self, name: str, released: list[_Row], theirs: list[_Row]) -> None:
        homes = self._topics if name == _SPLIT else [name]
        # The rows for links became relationships, under the same ids.
        moved = ["relationships.csv"] if name == _SPLIT else []
        before = {row["id"]: row for row in released}
        for id_ in sorted(before.keys() - {row["id"] for row in theirs}):
            self._remove(homes + moved, id_)
            self.kept.append(f"{name}: the row {id_} stays deleted")
        added = []
        for row in theirs:
            old = before.get(row["id"], {})
            if not (edits := {column: cell for column, cell in row.items() if cell != old.get(column, "")}):
                continue
            new = next((new for home in homes for new in self.tables[home] if new["id"] == row["id"]), None)
            self.kept.append(f"{name}: the row {row['id']}" + (f", with your {', '.join(edits)}" if old else ""))
            if old and new:
                new |= edits
            else:
                for link in (link for home in moved for link in self.tables[home] if link["id"] == row["id"]):
                    link["element"] = edits.get("element", link["element"])
                self._remove(homes, row["id"])
                added.append(row)
        if name == _SPLIT:
            self.tables[_OWN] = added
            for row in added:
                self._make_way(row)
        else:
            is_reordered = [row["id"] for row in theirs if row["id"] in before] != [
                i for i in before if i in {r["id"] for r in theirs}
            ]
            rows = [*self.tables[name], *added]
            self.tables[name] = _in_order(rows, theirs) if added or is_reordered else rows

    def _remove(self, homes: list[str], id_: str) -> None:
        for home in homes:
            self.tables[home] = [row for row in self.tables[home] if row["id"] != id_]

    def _make_way(self, own: _Row) -> None:
        """Drop a shipped row that reads what one of the user's already does."""
        for home in self._topics:
            for row in list(self.tables[home]):
                if _reads(row) == _reads(own) and own["on"].strip().lower() in row["on"]:
                    self.tables[home].remove(row)
                    self.kept.append(f"{home}: the row {row['id']} gives way to your row {own['id']}")

    def _name_tables(self, theirs: list[_Row], old_names: list[str]) -> None:
        """Each profile keeps its tables. Where it named description.csv, it names what has taken that one's place."""
        new = [name for name in self._shipped_names["description"] if name not in old_names]
        successors = [*[_OWN] * (_OWN in self.tables), *new]
        for row in self.tables["profiles.csv"]:
            names = next((old["tables"] for old in theirs if old["id"] == row["id"]), row["tables"]).split()
            names = [new for name in names for new in (successors if name == _SPLIT else [name])]
            order = self._shipped_names.get(row["id"], [])
            row["tables"] = " ".join(order if set(order) == set(names) else names)


def _reads(row: _Row) -> tuple[str, str]:
    """A row's path without the classes that it only writes, and its condition."""
    steps = ["".join(step.partition("(")[0].split()) for step in row["path"].split(" / ")]
    return "/".join(steps), "".join(row["condition"].split())


def _in_order(rows: list[_Row], theirs: list[_Row]) -> list[_Row]:
    """Order decides which row is exported, so the user's stands. A new row follows the one that it follows today."""
    places = {row["id"]: place for place, row in enumerate(theirs)}
    keys, place = {}, -1
    for row in rows:
        place = places.get(row["id"], place)
        keys[row["id"]] = (place, row["id"] not in places)
    return sorted(rows, key=lambda row: keys[row["id"]])
