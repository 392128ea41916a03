"""Joined records in picklable batches, which workers unpack."""

import re
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import NamedTuple, Protocol

from crosswalk.model.record import Nodes, Record
from crosswalk.model.terms import Term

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


class Packed(NamedTuple):
    """Each record is a line "#source, number, root" and then its triples, with tabs between the fields."""

    text: bytes
    files: Mapping[str, str]
    inverses: Mapping[Term, Term]

    def records(self) -> Iterator[Record]:
        inverses = self.inverses
        for text in self.text.decode().split("\n#")[1:]:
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
            yield Record(root, nodes, self.files[source], int(number))


def read_batches(
    path: Path, names: Sequence[str], inverses: Mapping[Term, Term], *, small: bool = False
) -> Iterator[Batch]:
    """Small batches spread slow work more evenly over the workers."""
    size = BATCH_BYTES // 4 if small else BATCH_BYTES

    def batch(text: bytes) -> Batch:
        files = {number.decode(): names[int(number)] for number in set(_HEADER.findall(text))}
        return Packed(text, files, inverses)

    pending = b"\n"
    with path.open("rb") as file:
        while chunk := file.read(max(size, len(pending))):
            pending += chunk
            if len(pending) > size and (end := pending.rfind(b"\n#")) > 0:
                yield batch(pending[:end])
                pending = pending[end:]
    path.unlink()
    if pending.strip():
        yield batch(pending.rstrip(b"\n"))
