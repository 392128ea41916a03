"""Turn pieces of input into Parquet files of canonical triples. Runs in a worker."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import NamedTuple

from crosswalk.assemble.database import Database, connect
from crosswalk.assemble.split import SEPARATOR, Lines, split_lines
from crosswalk.files.decoding import encoding_error
from crosswalk.model import limits
from crosswalk.model.elements import Elements
from crosswalk.model.errors import InputError
from crosswalk.model.findings import Finding
from crosswalk.model.terms import Term, Triple, is_blank, is_iri, text_of
from crosswalk.model.vocabulary import with_http
from crosswalk.read.options import Reader, ReadOptions
from crosswalk.read.parsed import Block
from crosswalk.read.pieces import LINE_SYNTAXES, Piece, parse_piece
from crosswalk.read.repair import Repair, read_line

TASK_BYTES = 32 * limits.MIB
_MEGABYTES = 500


class Task(NamedTuple):
    number: int
    pieces: Sequence[Piece]
    # Holds the text of the only piece, which is cheaper than sending it to the worker.
    path: Path | None = None
    # Roughly the size of its triples as N-Triples.
    size: int = 0


def tasks(pieces: Iterable[Piece], scratch: Path) -> Iterator[Task]:
    """Always at least one, so that even an empty dataset has a file."""
    number, size = 0, 0
    group: list[Piece] = []
    for piece in pieces:
        group.append(piece)
        # A document takes longer than its size suggests, and grows when it becomes N-Triples.
        size += (len(piece.block.data) + 100) * (1 if piece.syntax in (*LINE_SYNTAXES, "parsed") else 6)
        if size >= TASK_BYTES:
            yield _task(number, group, scratch)._replace(size=size)
            number, size, group = number + 1, 0, []
    if group or not number:
        yield _task(number, group, scratch)._replace(size=size)


def _task(number: int, group: list[Piece], scratch: Path) -> Task:
    scopes = {(piece.source, piece.block.part) for piece in group}
    if len(scopes) != 1 or not all(
        p.syntax in LINE_SYNTAXES or (p.syntax == "parsed" and not p.block.line) for p in group
    ):
        return Task(number, group)
    path = scratch / f"{number}.lines"
    with path.open("wb") as file:
        file.writelines(piece.block.data for piece in group)
    return Task(number, [group[0]._replace(block=group[0].block._replace(data=b""))], path)


class _Staged(NamedTuple):
    piece: Piece
    block: Block

    @property
    def scope(self) -> str:
        return f"{self.piece.source}x{self.block.part}"

    @property
    def is_parsed(self) -> bool:
        return self.piece.syntax not in LINE_SYNTAXES


class _Trouble(NamedTuple):
    error: str
    repairs: list[Repair]
    record: str


@dataclass(frozen=True)
class Stager:
    options: ReadOptions
    scratch: Path
    elements: Elements | None
    inverses: Collection[Term]

    def __call__(self, task: Task) -> list[tuple[int, Finding]]:
        """Returns what reading found, each with the number of its source."""
        reader = Reader(self.options, self.scratch, self.elements)
        findings: list[tuple[int, Finding]] = []
        quads = any(piece.syntax == "nquads" for piece in task.pieces)
        lines = Lines(self.scratch / f"{task.number}.lines", quads=quads)
        target = self.scratch / f"{task.number}.parquet"
        with connect(self.scratch / f"{task.number}.spill", 1, _MEGABYTES) as database:
            staged = [_Staged(piece, piece.block) for piece in task.pieces]
            odd = self._split_in_place(database, lines._replace(scope=staged[0].scope), target) if task.path else None
            if odd is None:
                staged = self._parsed(_loaded(task), reader, findings)
                _write_scoped(lines.path, staged)
                odd = split_lines(database, lines, target, self.inverses)
            elif odd:
                staged = [_Staged(piece, piece.block) for piece in _loaded(task)]
            if odd:
                troubles: dict[tuple[str, str], _Trouble] = {}
                repaired = self._repaired(odd, staged, troubles)
                lines.path.write_bytes("".join(f"{s}{SEPARATOR}{' '.join(t)} .\n" for s, t in repaired).encode())
                findings += _report(troubles, staged, reader)
                target = self.scratch / f"{task.number}-repaired.parquet"
                split_lines(database, Lines(lines.path, canonical=True), target, self.inverses)
        lines.path.unlink()
        return findings

    def in_memory(self, task: Task) -> tuple[list[tuple[int, Triple]], list[tuple[int, Finding]]]:
        """The same triples through the general reader alone, and what reading found, each with its source."""
        reader = Reader(self.options, self.scratch, self.elements)
        findings: list[tuple[int, Finding]] = []
        troubles: dict[tuple[str, str], _Trouble] = {}
        staged = self._parsed(_loaded(task), reader, findings)
        lines = [
            (item.scope, line) for item in staged for line in _escape_separator(item.block.data).decode().split("\n")
        ]
        triples = []
        for scope, triple in self._repaired(lines, staged, troubles):
            subject, predicate, value = (f"{term}:{scope}" if is_blank(term) else with_http(term) for term in triple)
            triples.append((int(scope.partition("x")[0]), (subject, predicate, value)))
        return triples, [*findings, *_report(troubles, staged, reader)]

    def _split_in_place(self, database: Database, lines: Lines, target: Path) -> list[tuple[str, str]] | None:
        """None if DuckDB cannot take the file as it is: a line is too long, is not UTF-8, or holds the separator."""
        import duckdb

        try:
            return split_lines(database, lines, target, self.inverses)
        except (duckdb.InvalidInputException, duckdb.ConversionException, UnicodeDecodeError):
            return None

    def _parsed(self, pieces: Sequence[Piece], reader: Reader, findings: list[tuple[int, Finding]]) -> list[_Staged]:
        staged = []
        for piece in pieces:
            staged += [_Staged(piece, _readable(piece, block, reader)) for block in parse_piece(piece, reader)]
            findings += [(piece.source, finding) for finding in reader.findings]
            reader.findings.clear()
        return staged

    def _repaired(
        self, odd: list[tuple[str, str]], staged: list[_Staged], troubles: dict[tuple[str, str], _Trouble]
    ) -> Iterator[tuple[str, Triple]]:
        parsed = {item.scope for item in staged if item.is_parsed}
        for scope, line in dict.fromkeys(odd):
            repairs: list[Repair] = []
            try:
                triple = read_line(line, self.options.base, repairs, parsed=scope in parsed)
            except ValueError as error:
                troubles[scope, line] = _Trouble(str(error), [], "")
                continue
            if triple:
                yield scope, triple
                if repairs:
                    troubles[scope, line] = _Trouble("", repairs, text_of(triple[0]).value * is_iri(triple[0]))


def _loaded(task: Task) -> Sequence[Piece]:
    if task.path is None:
        return task.pieces
    return [piece._replace(block=piece.block._replace(data=task.path.read_bytes())) for piece in task.pieces]


def _write_scoped(path: Path, staged: Sequence[_Staged]) -> None:
    with path.open("wb") as file:
        for item in staged:
            prefix = f"\n{item.scope}{SEPARATOR}".encode()
            file.write(prefix)
            file.write(_escape_separator(item.block.data).replace(b"\n", prefix))


def _escape_separator(data: bytes) -> bytes:
    return data.replace(SEPARATOR.encode(), b"\\u%04X" % ord(SEPARATOR))


def _readable(piece: Piece, block: Block, reader: Reader) -> Block:
    """The block with each line emptied that is too long, or is not UTF-8."""
    try:
        if len(block.data) <= limits.LITERAL_BYTES and (block.data.isascii() or block.data.decode()):
            return block
    except UnicodeDecodeError:
        pass
    lines = block.data.split(b"\n")
    for index, line in enumerate(lines):
        number = block.line + index * (piece.syntax in LINE_SYNTAXES)
        try:
            if len(line) > limits.LITERAL_BYTES:
                place = number or f"at {line[:100].decode(errors='replace').split()[0]}"
                raise InputError(piece.name, place, limits.LITERAL_TOO_LARGE)
            try:
                line.decode()
            except UnicodeDecodeError as error:
                raise encoding_error(piece.name, number, error) from None
        except InputError as error:
            reader.skip(error, "statement")
            lines[index] = b""
    return block._replace(data=b"\n".join(lines))


def _report(
    troubles: dict[tuple[str, str], _Trouble], staged: list[_Staged], reader: Reader
) -> Iterator[tuple[int, Finding]]:
    """Find the place of each broken or repaired line. A repair is told once for a file, not at every use."""
    scopes, told = {scope for scope, _ in troubles}, set()
    for item in staged:
        scope, piece = item.scope, item.piece
        for index, line in enumerate(
            _escape_separator(item.block.data).decode().split("\n") if scope in scopes else ()
        ):
            if (trouble := troubles.get((scope, line))) is None:
                continue
            number = item.block.line + (0 if item.is_parsed else index)
            if trouble.error:
                reader.skip(InputError(piece.name, number or "", trouble.error), "statement")
                yield piece.source, reader.findings.pop()
            for repair in trouble.repairs:
                if (key := (piece.source, repair, trouble.record * (repair.code == "repaired-language"))) not in told:
                    told.add(key)
                    finding = Finding(repair.code, repair.message, record=trouble.record, value=repair.value)
                    yield piece.source, replace(finding, file=piece.name, line=number or None)
