"""Turn pieces of input into a Parquet file of canonical triples. Runs in a worker."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import NamedTuple

from crosswalk import limits
from crosswalk.assemble.database import Database, connect, exact_path, listed, quoted
from crosswalk.elements import Elements
from crosswalk.errors import InputError
from crosswalk.findings import Finding
from crosswalk.read.options import Reader, ReadOptions
from crosswalk.read.parsed import Block
from crosswalk.read.pieces import LINE_SYNTAXES, Piece, parse_piece
from crosswalk.read.repair import Repair, read_line
from crosswalk.read.text import encoding_error
from crosswalk.terms import Term, is_iri, text_of
from crosswalk.vocabulary import LC_HTTP, LC_HTTPS

# The fast path takes only lines that are valid and already canonical. All others go through `read_line`.
_CHARACTER = r"[A-Za-z0-9._~!$&'()*+,;=\-\x{A0}-\x{D7FF}]|%[0-9A-Fa-f]{2}"
_PATH = rf"(?:{_CHARACTER}|[:@/?])*"
_IRI = rf"<[a-z][a-z0-9+.-]*:(?://[A-Za-z0-9.-]+(?::[0-9]+)?(?:/{_PATH})?|(?:{_CHARACTER}){_PATH})(?:#{_PATH})?>"
_NODE = rf"(?:{_IRI}|_:[A-Za-z0-9_-]+)"
_TAG = r"@[a-z]{2,3}(?:-[a-z]{4})?(?:-[a-z]{2})?"
_LITERAL = rf'"(?:[^"\\\x00-\x1f\x7f\x{{FFFE}}\x{{FFFF}}]|\\["\\nrt])*"(?:{_TAG}|\^\^{_IRI})?'
_TRIPLE = rf"{_NODE} {_IRI} (?:{_NODE}|{_LITERAL})"
_IMPLIED_TYPES = ("XMLSchema#string>", "angString>")
_HTTPS, _HTTP = "<" + LC_HTTPS, "<" + LC_HTTP
_MEGABYTES = 400


class Task(NamedTuple):
    number: int
    pieces: Sequence[Piece]


class _Staged(NamedTuple):
    piece: Piece
    block: Block

    @property
    def scope(self) -> str:
        return f"{self.piece.source}x{self.block.part}"

    @property
    def is_parsed(self) -> bool:
        return self.piece.syntax not in LINE_SYNTAXES


@dataclass(frozen=True)
class Stager:
    options: ReadOptions
    scratch: Path
    elements: Elements | None
    inverses: Mapping[Term, Term]
    fast_path: bool = True

    def __call__(self, task: Task) -> list[tuple[int, Finding]]:
        """Returns what reading found, each with the number of its source."""
        reader = Reader(self.options, self.scratch, self.elements)
        findings: list[tuple[int, Finding]] = []
        staged: list[_Staged] = []
        for piece in task.pieces:
            staged += [_Staged(piece, _readable(piece, block, reader)) for block in parse_piece(piece, reader)]
            findings += [(piece.source, finding) for finding in reader.findings]
            reader.findings.clear()
        lines, target = self.scratch / f"{task.number}.lines", self.scratch / f"{task.number}.parquet"
        with lines.open("wb") as file:
            for item in staged:
                prefix = b"\n" + item.scope.encode() + b"\x01"
                file.write(prefix)
                file.write(_escape_controls(item.block.data).replace(b"\n", prefix))
        with connect(self.scratch / f"{task.number}.spill", 1, _MEGABYTES) as database:
            quads = any(piece.syntax == "nquads" for piece in task.pieces)
            self._split(database, lines, target, _is_canonical(quads) if self.fast_path else "false", quads)
            odd = database.sql(
                f"SELECT p, o FROM read_parquet({exact_path(target)}, hive_partitioning = false) WHERE s IS NULL"
            ).fetchall()
            if odd:
                troubles: dict[tuple[str, str], _Trouble] = {}
                lines.write_bytes("".join(self._repaired(odd, staged, troubles)).encode())
                findings += _report(troubles, staged, reader)
                self._split(database, lines, self.scratch / f"{task.number}-repaired.parquet", "true", False)
        lines.unlink()
        return findings

    def _repaired(
        self, odd: list[tuple[str, str]], staged: list[_Staged], troubles: dict[tuple[str, str], "_Trouble"]
    ) -> Iterator[str]:
        parsed = {item.scope for item in staged if item.is_parsed}
        for scope, line in dict.fromkeys(odd):
            repairs: list[Repair] = []
            try:
                triple = read_line(line, self.options.base, repairs, parsed=scope in parsed)
            except ValueError as error:
                troubles[scope, line] = _Trouble(str(error), [], "")
                continue
            if triple:
                yield f"{scope}\x01{' '.join(triple)} .\n"
                if repairs:
                    troubles[scope, line] = _Trouble("", repairs, text_of(triple[0]).value * is_iri(triple[0]))

    def _split(self, database: Database, lines: Path, target: Path, canonical: str, quads: bool) -> None:
        """A line that is not canonical is kept whole in `o`, with no `s` and with its scope in `p`."""
        value = "rest[length(predicate) + 2 : -3]"
        if quads:
            value = f"""regexp_replace({value}, ' (<[^<> "]*>|_:[A-Za-z0-9_-]+)$', '')"""
        longest = 8 * limits.LITERAL_BYTES if lines.stat().st_size > 32 * limits.MIB else lines.stat().st_size + 64
        database.execute(f"""
            COPY (
                WITH lines AS (
                    SELECT scope, line, {canonical} AS ok, split_part(line, ' ', 1) AS subject
                    FROM read_csv({exact_path(lines)}, columns = {{'scope': 'VARCHAR', 'line': 'VARCHAR'}},
                        delim = '\x01', quote = '', escape = '', new_line = '\\n', header = false, auto_detect = false,
                        hive_partitioning = false, max_line_size = {longest}, buffer_size = {longest + 64})
                    WHERE line IS NOT NULL AND NOT starts_with(line, '#')
                ), parts AS (
                    SELECT *, split_part(rest, ' ', 1) AS predicate
                    FROM (SELECT *, line[length(subject) + 2 :] AS rest FROM lines)
                ), terms AS (
                    SELECT scope, line, ok, {_scoped("subject")} AS s, {_with_http("predicate")} AS p, {_scoped("object")} AS o
                    FROM (SELECT *, {value} AS object FROM parts)
                )
                SELECT
                    split_part(scope, 'x', 1)::INTEGER AS source,
                    CASE WHEN NOT ok THEN NULL WHEN turned THEN o ELSE s END AS s,
                    CASE WHEN NOT ok THEN scope WHEN turned THEN '^' || p ELSE p END AS p,
                    CASE WHEN NOT ok THEN line WHEN turned THEN s ELSE o END AS o
                FROM (SELECT *, p IN {listed(self.inverses)} AND NOT starts_with(o, '"') AS turned FROM terms)
            ) TO {quoted(target)} (FORMAT parquet, COMPRESSION lz4)
        """)


class _Trouble(NamedTuple):
    error: str
    repairs: list[Repair]
    record: str


def _is_canonical(quads: bool) -> str:
    pattern = _TRIPLE + (f"(?: {_NODE})?" if quads else "") + r" \."
    spelled_out = " OR ".join(f"contains(line, {quoted(datatype)})" for datatype in _IMPLIED_TYPES)
    return f"(regexp_full_match(line, {quoted(pattern)}) AND NOT (contains(line, '^') AND ({spelled_out})))"


def _with_http(column: str) -> str:
    return (
        f"CASE WHEN starts_with({column}, '{_HTTPS}') THEN '{_HTTP}' || {column}[{len(_HTTPS) + 1} :] ELSE {column} END"
    )


def _scoped(column: str) -> str:
    return f"CASE WHEN starts_with({column}, '_') THEN '_:' || scope || {column}[2 :] ELSE {_with_http(column)} END"


def _escape_controls(data: bytes) -> bytes:
    """These would be taken for the column separator, or the end of the text."""
    for control in b"\x00\x01":
        if control in data:
            data = data.replace(bytes([control]), b"\\u%04X" % control)
    return data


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
        for index, line in enumerate(_escape_controls(item.block.data).decode().split("\n") if scope in scopes else ()):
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
