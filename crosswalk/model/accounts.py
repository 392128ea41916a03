"""What `explain` and `roundtrip` tell of each record."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

from crosswalk.model.findings import Finding


class ExplainedValue(NamedTuple):
    """An output value under its element or property, the row that made it, and its sources as property and value."""

    element: str
    value: str
    row: str
    sources: tuple[tuple[str, str], ...]


class LeftValue(NamedTuple):
    name: str
    value: str
    reason: str


@dataclass(frozen=True)
class Explanation:
    """Where each value of one converted record came from, and what was left out."""

    record: str
    file: str
    values: tuple[ExplainedValue, ...]
    left_out: tuple[LeftValue, ...]
    findings: tuple[Finding, ...]


class Change(NamedTuple):
    """One difference. It is broken if the round trip promised that it would not happen."""

    kind: str
    what: str
    broken: bool = False


class ChangedRecord(NamedTuple):
    record: str
    file: str
    changes: tuple[Change, ...]


@dataclass(frozen=True)
class RoundTrip:
    """The counts of one round trip, and the records that it changed, which may be gone through more than once."""

    unchanged: int
    changed: int
    broken: int
    skipped: int
    records: Iterable[ChangedRecord]

    @property
    def failed(self) -> bool:
        return bool(self.broken or self.skipped)
