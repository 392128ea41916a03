"""All the inputs of a run as one dataset: staged on disk, or in memory if they are small."""

from collections.abc import Callable, Iterator, Sequence
from itertools import chain
from pathlib import Path

from crosswalk.assemble import stage
from crosswalk.assemble.batch import Joined
from crosswalk.assemble.memory import MemoryDataset
from crosswalk.assemble.plan import Plan
from crosswalk.assemble.stage import Stager, tasks
from crosswalk.assemble.staged import StagedTriples
from crosswalk.files.spool import Spool
from crosswalk.model.errors import CrosswalkError, InputError
from crosswalk.model.findings import Finding
from crosswalk.model.terms import Triple, is_blank
from crosswalk.model.vocabulary import WORK, Model
from crosswalk.read.options import Reader, ReadOptions
from crosswalk.read.pieces import Cutter
from crosswalk.read.sources import STDIN, InputFile
from crosswalk.runtime.progress import Progress
from crosswalk.runtime.workers import Workers
from crosswalk.tables.model import Tables

# Up to this size, starting DuckDB would take longer than all the rest.
SMALL_INPUT = 1 << 19
_BIBFRAME_1 = ("<http://bibframe.org/vocab/Instance>", "<http://bibframe.org/vocab/Work>")


class Dataset:
    def __init__(
        self, scratch: Path, options: ReadOptions, tables: Tables, workers: Workers, progress: Progress
    ) -> None:
        self._scratch = scratch
        self._options = options
        self._tables = tables
        self._workers = workers
        self._progress = progress
        self._findings: Spool[tuple[int, Finding]] = Spool(scratch)
        self._reader = Reader(options, scratch, None)
        self._cutter = Cutter(self._reader, progress.advance)
        self._names: list[str] = []
        self.sources = self._cutter.sources

    def read(self, files: Sequence[InputFile], *, csv: bool) -> None:
        self._names = [str(file.path or STDIN) for file in files]
        sizes = [file.path.stat().st_size if file.path and file.path.is_file() else None for file in files]
        self._progress.start("Reading", None if None in sizes else sum(filter(None, sizes)))
        self._reader.elements = self._tables.elements if csv else None
        stager = Stager(self._options, self._scratch, self._reader.elements, self._tables.inverses)
        waiting = tasks(self._cutter.pieces(files), self._scratch)
        first = next(waiting)
        if first.size <= min(SMALL_INPUT, stage.TASK_BYTES - 1):
            triples, findings = stager.in_memory(first)
            self._findings.extend(findings)
            self._open(lambda: self._in_memory(triples))
            return
        for findings in self._workers.map(stager, chain([first], waiting)):
            self._findings.extend(findings)
        self._open(self._on_disk)

    def _in_memory(self, triples: list[tuple[int, Triple]]) -> MemoryDataset:
        kept = [item for item in triples if item[0] not in self._reader.discarded]
        names = [source.name for source in self.sources]
        return MemoryDataset([triple for _, triple in kept], self._tables, [source for source, _ in kept], names)

    def _on_disk(self) -> StagedTriples:
        names = [source.name for source in self.sources]
        return StagedTriples(self._scratch, self._tables, self._options.jobs, names, self._reader.discarded)

    def _open(self, opened: Callable[[], MemoryDataset | StagedTriples]) -> None:
        self.triples = opened()
        for source in self.triples.sources_with(_BIBFRAME_1):
            cause = "it looks like BIBFRAME 1.0. Convert the MARC records again, with marc2bibframe2."
            self._reader.skip(InputError(self.sources[source].name, "", cause), "file")
            self._reader.discarded.add(source)
            self.triples = opened()

    def findings(self) -> Iterator[Finding]:
        """What reading and joining found."""
        yield from (finding for source, finding in self._findings if source not in self._reader.discarded)
        yield from self._reader.findings

    def models(self) -> list[Model]:
        return self.triples.models()

    def records(
        self, plan: Plan, *, include_cited: bool = False, only: Sequence[str] = (), small_batches: bool = False
    ) -> Joined:
        self._progress.start("Joining", None)
        joined = self.triples.join(plan, include_cited, only, small_batches)
        for node, source, cause in joined.refused:
            name = "an unnamed record" if is_blank(node) else node[1:-1]
            self._reader.skip(InputError(self.sources[source].name, name, cause), "record", name)
        return joined

    def nothing_to_do(self, wanted: Model | None, cited: int = 0) -> CrosswalkError:
        """Say what the input looks like, since it holds no record that the command can use."""
        names = list(dict.fromkeys(source.name for source in self.sources)) or self._names
        subject = names[0] + (f" and {len(names) - 1} more" if len(names) > 1 else "")
        found = [model for model in self.models() if model != wanted]
        triples, works = self.triples.size(), WORK in self.triples.classes()
        sought = {"bibframe": "bf:Instance", "isbdm": "ISBDM manifestation", None: "bf:Instance or ISBDM manifestation"}
        if skipped := next((finding for finding in self.findings() if finding.code == "skipped"), None):
            return CrosswalkError(f"{skipped.file}: no record is left. {skipped.message}")
        if cited:
            cause = "every Instance is only cited by another resource. `to-isbdm --include-cited` converts such stubs."
        elif found == ["isbdm"]:
            cause = "it looks like ISBDM, not BIBFRAME. Use `crosswalk to-bibframe`, or `validate --model isbdm`."
        elif found:
            cause = "it looks like BIBFRAME, not ISBDM. Use `crosswalk to-isbdm`, or `validate --model bibframe`."
        elif works:
            cause = f"it holds Works, but no {sought[wanted]}. Give the files with their Instances too."
        else:
            cause = f"it holds no {sought[wanted]}" + (f" in its {triples:,} triples." if triples else ": it is empty.")
        return CrosswalkError(f"{subject}: {cause}")
