"""Show, for each output value, where it came from, and what was left out and why."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from crosswalk.assemble.batch import Batch
from crosswalk.model.errors import CrosswalkError
from crosswalk.model.findings import Finding
from crosswalk.model.printable import counted, escaped
from crosswalk.model.record import Record
from crosswalk.model.vocabulary import Model, shown
from crosswalk.reports.wording import place
from crosswalk.run.direction import Direction
from crosswalk.run.job import Setup, start


@dataclass(frozen=True)
class _Explainer:
    direction: Direction

    def __call__(self, batch: Batch) -> str:
        return "".join(escaped(line) + "\n" for record in batch.records() for line in self._lines(record))

    def _lines(self, record: Record) -> Iterator[str]:
        elements = self.direction.convert.tables.elements
        converted, outcome = self.direction.convert(record)
        yield f"{record.name}  ({record.file})"
        for value in outcome.values:
            yield f"  {elements.named(value.element)}: {converted.describe(value.term)}"
            yield f"      by {value.row}"
            for name, term in sorted({(shown(name), record.describe(term)) for name, term in value.sources}):
                yield f"      from {name} {term}"
        for name, term, reason in sorted(
            {(item.name, record.describe(item.term), item.reason) for item in outcome.left_out}
        ):
            yield f"  left out: {name} {term}"
            yield f"      because {reason}"
        for finding in outcome.sorted_findings():
            yield f"  warning {finding.code}: {finding.message} {finding.value}".rstrip()
        yield ""


def reading_note(finding: Finding) -> str:
    return escaped(f"{finding.code}: {place(finding)}: {finding.message} {finding.value}".rstrip()) + "\n"


def explain(setup: Setup, directions: Mapping[Model, Direction], only: Sequence[str]) -> bool:
    """Writes to standard output. Returns whether broken input was skipped."""
    with start(setup) as job:
        out, dataset, total, cited = job.output(None), job.read(csv=True), 0, 0
        names = [name.strip("<>") for name in only]
        for direction in (directions[model] for model in dataset.models()):
            records = dataset.records(direction.plan(), include_cited=direction.include_cited, only=names)
            setup.progress.finish()
            total, cited = total + records.total, cited + records.cited
            for text in job.workers.map(_Explainer(direction), records.batches):
                out.write(text)
        if total < len(set(names)):
            raise CrosswalkError(f"--record: the input has no Instance or manifestation named {' or '.join(names)}.")
        if not total:
            raise dataset.nothing_to_do(None, cited)
        if cited and not only:
            out.write(f"left out: {counted(cited, 'cited Instance')}, which --include-cited converts\n")
        for finding in dataset.findings():
            out.write(reading_note(finding))
        return dataset.has_skips()
