"""Joined records in picklable batches, which workers unpack."""

import re
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import NamedTuple, Protocol

from crosswalk.model.record import Nodes, Record
from crosswalk.model.terms import Term, text_of

BATCH_BYTES = 1 << 20
_HEADER = re.compile(rb"\n#(\d+)\t")


class Batch(Protocol):
    def records(self) -> Iterator[Record]: ...


class Joined(NamedTuple):
    total: int
    cited: int
    # The node, source and cause of each record that is past a limit.
    refused: list[tuple[Term, int, str]]
    batches: Iterator[Batch]


class Ready(NamedTuple):
    items: Sequence[Record]

    def records(self) -> Iterator[Record]:
        return iter(self.items)


class Slice(NamedTuple):
    """Where one batch lies in the file of its shelf, and the sources of its records."""

    start: int
    length: int
    sources: frozenset[int]


class Packed(NamedTuple):
    """Each record is a line "#source, number, root" and then its triples, with tabs between the fields."""

    path: Path
    place: Slice
    # How many records stand on earlier shelves.
    before: int
    files: Mapping[int, str]
    inverses: Mapping[Term, Term]

    def records(self) -> Iterator[Record]:
        from zstandard import decompress

        with self.path.open("rb") as file:
            file.seek(self.place.start)
            texts = decompress(file.read(self.place.length)).decode().split("\n#")
        # Its entries may be large, and are of earlier records.
        text_of.cache_clear()
        inverses = self.inverses
        for text in texts[1:]:
            header, *lines = text.split("\n")
            source, number, root = header.split("\t")
            nodes: Nodes = {}
            turned = []
            for line in dict.fromkeys(lines):
                subject, predicate, value = line.split("\t")
                if predicate in inverses:
                    turned.append((subject, inverses[predicate], value))
                elif (properties := nodes.get(subject)) is None:
                    nodes[subject] = {predicate: [value]}
                elif predicate in properties:
                    properties[predicate].append(value)
                else:
                    properties[predicate] = [value]
            for subject, predicate, value in turned:
                if value not in (values := nodes.setdefault(subject, {}).setdefault(predicate, [])):
                    values.append(value)
            yield Record(root, nodes, self.files[int(source)], self.before + int(number))


def pack(lines: Path, target: Path, size: int) -> list[Slice]:
    """Cut a file of records into compressed batches of about `size` bytes, and remove it."""
    from zstandard import ZstdCompressor

    slices, compressor = [], ZstdCompressor(level=1)
    with target.open("wb") as packed:
        for text in _whole_records(lines, size):
            sources = frozenset(map(int, _HEADER.findall(text)))
            slices.append(Slice(packed.tell(), packed.write(compressor.compress(text)), sources))
    lines.unlink()
    return slices


def _whole_records(path: Path, size: int) -> Iterator[bytes]:
    pending = b"\n"
    with path.open("rb") as file:
        while chunk := file.read(max(size, len(pending))):
            pending += chunk
            if len(pending) > size and (end := pending.rfind(b"\n#")) > 0:
                yield pending[:end]
                pending = pending[end:]
    if pending.strip():
        yield pending.rstrip(b"\n")
