"""Convert files there and back, and list what changed."""

from collections import Counter
from dataclasses import dataclass

from crosswalk.assemble.batch import Batch
from crosswalk.assemble.plan import conversion_plan
from crosswalk.mapping.roundtrip import RoundTrip
from crosswalk.mapping.to_bibframe.converter import ToBibframe
from crosswalk.mapping.to_isbdm.converter import ToIsbdm
from crosswalk.model.printable import escaped
from crosswalk.model.vocabulary import Model
from crosswalk.run.explain import reading_note
from crosswalk.run.job import Setup, start
from crosswalk.tables.folder import load_tables
from crosswalk.write.output import standard_output


@dataclass(frozen=True)
class _Comparer:
    trip: RoundTrip
    model: Model

    def __call__(self, batch: Batch) -> tuple[str, Counter[str]]:
        lines: list[str] = []
        counts: Counter[str] = Counter()
        for record in batch.records():
            changes = self.trip.compare(record, self.model)
            counts["broken" if any(change.broken for change in changes) else "changed" if changes else "unchanged"] += 1
            lines += [f"{record.name}  ({record.file})"] if changes else []
            lines += [f"  {'BROKEN, ' if change.broken else ''}{change.kind}: {change.what}" for change in changes]
        return "".join(escaped(line) + "\n" for line in lines), counts


def roundtrip(setup: Setup, *, lossless: bool) -> Counter[str]:
    """Writes to standard output. Returns the numbers of unchanged, changed and broken records, and of skips."""
    counts: Counter[str] = Counter()
    trip = RoundTrip(ToIsbdm(setup.tables, lossless=lossless), ToBibframe(setup.tables), load_tables("titles"))
    with start(setup) as job:
        # The verdict must not depend on whether anyone reads the listing to its end.
        out = standard_output(outlive_pipe=True)
        dataset, cited = job.read(csv=True), 0
        for model in dataset.models():
            records = dataset.records(conversion_plan(model, trip.judge, lossless=lossless))
            cited += records.cited
            setup.progress.start("Comparing", records.total)
            for text, part in job.workers.map(_Comparer(trip, model), records.batches):
                out.write(text)
                counts += part
                setup.progress.advance(part.total())
        if not counts:
            raise dataset.nothing_to_do(None, cited)
        for finding in dataset.findings():
            out.write(reading_note(finding))
            counts["skipped"] += finding.code == "skipped"
        out.flush()
    return counts
