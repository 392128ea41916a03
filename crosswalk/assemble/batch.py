"""Joined records in picklable batches, which workers unpack."""

import re
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

from crosswalk.model.record import Nodes, Record
from crosswalk.model.terms import Term
from crosswalk.read.pieces import Source

BATCH_BYTES = 1 << 20
_HEADER = re.compile(rb"\n#(\d+)\t")


class Batch(NamedTuple):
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
    path: Path, sources: Sequence[Source], inverses: Mapping[Term, Term], *, small: bool = False
) -> Iterator[Batch]:
    """Small batches spread slow work more evenly over the workers."""
    size = BATCH_BYTES // 4 if small else BATCH_BYTES

    def batch(text: bytes) -> Batch:
        files = {number.decode(): sources[int(number)].name for number in set(_HEADER.findall(text))}
        return Batch(text, files, inverses)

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
