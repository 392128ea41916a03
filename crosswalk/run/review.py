"""Convert files, and write the page on which a cataloguer reviews the result."""

from collections import Counter
from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from crosswalk.assemble.batch import Batch
from crosswalk.assemble.plan import union
from crosswalk.mapping.outcome import Outcome
from crosswalk.model.elements import MANDATORY_TERMS
from crosswalk.model.errors import CrosswalkError
from crosswalk.model.findings import Finding, Summary
from crosswalk.model.record import Record
from crosswalk.review import page
from crosswalk.review.card import REMOVED, Card, Line, compared, export_lines, forward_lines, left_behind
from crosswalk.review.survey import Drawn, Survey, lot_of
from crosswalk.run.direction import Direction, count_finding, tally
from crosswalk.run.explain import check_found
from crosswalk.run.job import Setup, start
from crosswalk.tables.folder import load_tables, shipped_profiles

_READING_SHOWN = 10


@dataclass(frozen=True)
class _Surveyor:
    direction: Direction
    shipped: Direction | None
    only: Collection[str]
    # A record with a higher lot is all but sure to miss the sample, so it need not be sent back.
    highest_lot: float

    def __call__(self, batch: Batch) -> Survey:
        survey, is_export = Survey(0), self.direction.source == "isbdm"
        for record in batch.records():
            lines, outcome = _lines(self.direction, record)
            if self.shipped:
                lines = list(compared(lines, _lines(self.shipped, record)[0], is_export=is_export))
            card = Card(record.name, record.file, is_export, lines, [], tally(survey.summary, outcome))
            _count(survey, card)
            lot = lot_of(record.name)
            is_drawn = record.name in self.only if self.only else lot <= self.highest_lot
            kinds = set() if self.only else card.kinds
            if is_drawn or kinds:
                drawn = Drawn(lot, (is_export, record.number), replace(card, left=left_behind(outcome)))
                survey.drawn += [drawn] * is_drawn
                for kind in kinds:
                    survey.offer(kind, drawn)
        return survey


def _lines(direction: Direction, record: Record) -> tuple[list[Line], Outcome]:
    converted, outcome = direction.convert(record)
    tables, is_export = direction.convert.tables, direction.source == "isbdm"
    return export_lines(outcome, converted, tables) if is_export else forward_lines(outcome, tables), outcome


def _count(survey: Survey, card: Card) -> None:
    elements = {line.element for line in card.lines if line.change != REMOVED}
    changes = {(line.element, line.change) for line in card.lines if line.change}
    survey.exported += card.is_export
    survey.complete += elements.issuperset(MANDATORY_TERMS)
    survey.changed += bool(changes)
    survey.elements.update(elements)
    survey.changes.update(changes)
    survey.warned.update({finding.code for finding in card.findings})
    survey.summary.warnings.update(finding.code for finding in card.findings)


def review_files(
    setup: Setup, directions: Sequence[Direction], output: Path | None, only: Sequence[str], limit: int
) -> Summary:
    if limit < 0:
        raise CrosswalkError("--limit must be 0 or more.")
    names = frozenset(name.strip("<>") for name in only)
    survey, tables = Survey(2 * len(names) or limit), setup.tables
    shipped = load_tables(tables.profile if tables.profile in shipped_profiles() else "description")
    with start(setup, [output]) as job:
        out, dataset = job.output(output), job.read(csv=True)
        for direction in (direction for direction in directions if direction.source in dataset.models()):
            before = (
                None if tables is shipped else replace(direction, convert=replace(direction.convert, tables=shipped))
            )
            plan = union(direction.plan(), before.plan()) if before else direction.plan()
            records = dataset.records(plan, include_cited=direction.include_cited)
            setup.progress.start("Converting", records.total)
            survey.summary.cited += records.cited
            surveyor = _Surveyor(direction, before, names, (2 * limit + 100) / max(records.total, 1))
            for part in job.workers.map(surveyor, records.batches):
                survey.merge(part)
                setup.progress.advance(part.summary.converted)
        if not survey.summary.converted:
            raise dataset.nothing_to_do(None, survey.summary.cited)
        check_found(sorted(names - {drawn.card.name for drawn in survey.drawn}), 0)
        reading: list[Finding] = []
        seen: Counter[str] = Counter()
        for finding in dataset.findings():
            count_finding(survey.summary, finding)
            seen[finding.code] += 1
            reading += [finding] * (seen[finding.code] <= _READING_SHOWN)
        inputs = list(map(str, setup.inputs))
        for text in page.render(survey, tables, inputs, reading, compared=tables is not shipped, chosen=bool(names)):
            out.write(text)
    survey.summary.changed = survey.changed
    return survey.summary
