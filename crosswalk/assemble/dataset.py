"""All the inputs of a run as one dataset, staged on disk."""

import glob
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

from crosswalk.assemble import join, roots
from crosswalk.assemble.batch import Batch, read_batches
from crosswalk.assemble.database import Database, OutOfMemoryError, connect, listed, quoted
from crosswalk.assemble.plan import Plan
from crosswalk.assemble.stage import Stager, tasks
from crosswalk.files.spool import Spool
from crosswalk.model.errors import CrosswalkError, InputError
from crosswalk.model.findings import Finding
from crosswalk.model.terms import iri, is_blank
from crosswalk.model.vocabulary import SUBCLASS_OF, TYPE, WORK, Model
from crosswalk.read.options import Reader, ReadOptions
from crosswalk.read.pieces import Cutter
from crosswalk.read.sources import STDIN, InputFile
from crosswalk.runtime.progress import Progress
from crosswalk.runtime.workers import Workers
from crosswalk.tables.model import Tables

_JOIN_MEGABYTES = 600
_MEGABYTES_A_THREAD = 300
_MOST_MEGABYTES = 10_000
_BIBFRAME_1 = ("<http://bibframe.org/vocab/Instance>", "<http://bibframe.org/vocab/Work>")


class Records(NamedTuple):
    total: int
    cited: int
    batches: Iterator[Batch]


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
        self._joins = 0
        self._screened = False
        self._names: list[str] = []
        self._megabytes = max(_JOIN_MEGABYTES, _MEGABYTES_A_THREAD * options.jobs)
        self.sources = self._cutter.sources

    def read(self, files: Sequence[InputFile], *, csv: bool) -> None:
        self._names = [str(file.path or STDIN) for file in files]
        sizes = [file.path.stat().st_size if file.path and file.path.is_file() else None for file in files]
        self._progress.start("Reading", None if None in sizes else sum(filter(None, sizes)))
        self._reader.elements = self._tables.elements if csv else None
        stager = Stager(self._options, self._scratch, self._reader.elements, self._tables.inverses)
        for findings in self._workers.map(stager, tasks(self._cutter.pieces(files), self._scratch)):
            self._findings.extend(findings)

    def findings(self) -> Iterator[Finding]:
        """What reading and joining found."""
        yield from (finding for source, finding in self._findings if source not in self._reader.discarded)
        yield from self._reader.findings

    def has_skips(self) -> bool:
        return any(finding.code == "skipped" for finding in self.findings())

    def models(self) -> list[Model]:
        with self._database() as database:
            instance = f"p = {quoted(TYPE)} AND o IN {listed(self._tables.instance_classes)}"
            subclass = f"p = {quoted(SUBCLASS_OF)} AND o IN {listed(self._tables.instance_classes)}"
            query = f"SELECT bool_or(({instance}) OR ({subclass})), bool_or({roots.IS_ISBDM}) FROM triples"
            found: dict[Model, bool] = dict(zip(("bibframe", "isbdm"), database.sql(query).fetchall()[0], strict=True))
        return [model for model, present in found.items() if present]

    def records(
        self, plan: Plan, *, include_cited: bool = False, only: Sequence[str] = (), small_batches: bool = False
    ) -> Records:
        self._progress.start("Joining", None)
        self._joins += 1
        target = self._scratch / f"records-{self._joins}.tsv"
        wanted = f"node IN {listed(map(iri, only))}" if only else "true" if include_cited else "NOT cited"
        while True:
            try:
                total, cited = self._join(plan, wanted, target)
                return Records(total, cited, read_batches(target, self.sources, plan.inverses, small=small_batches))
            except OutOfMemoryError:
                # DuckDB spills nearly everything, but what it must hold grows slowly with the data.
                if self._megabytes * 2 > _MOST_MEGABYTES:
                    raise
                self._megabytes *= 2

    def _join(self, plan: Plan, wanted: str, target: Path) -> tuple[int, int]:
        with self._database() as database:
            if plan.model == "bibframe":
                roots.find_instances(database, self._tables)
            else:
                roots.find_manifestations(database)
            database.execute(f"CREATE TABLE chosen AS SELECT rowid AS record, node, source FROM roots WHERE {wanted}")
            cited = join.count(database, f"roots WHERE cited AND NOT ({wanted})")
            refused = join.gather(database, plan)
            database.execute(f"DELETE FROM chosen WHERE node IN {listed(node for node, _, _ in refused)}")
            join.write_records(database, target)
            total = join.count(database, "chosen")
        for node, source, cause in refused:
            name = "an unnamed record" if is_blank(node) else node[1:-1]
            self._reader.skip(InputError(self.sources[source].name, name, cause), "record", name)
        return total, cited

    def nothing_to_do(self, wanted: Model | None, cited: int = 0) -> CrosswalkError:
        """Say what the input looks like, since it holds no record that the command can use."""
        names = list(dict.fromkeys(source.name for source in self.sources)) or self._names
        subject = names[0] + (f" and {len(names) - 1} more" if len(names) > 1 else "")
        found = [model for model in self.models() if model != wanted]
        with self._database() as database:
            triples, works = join.count(database, "triples"), join.count(database, f"triples WHERE o = {quoted(WORK)}")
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

    @contextmanager
    def _database(self) -> Iterator[Database]:
        with connect(self._scratch / "spill", self._options.jobs, self._megabytes) as database:
            database.execute("SET preserve_insertion_order = false")
            self._define_triples(database)
            if not self._screened:
                self._screened = True
                self._refuse_bibframe_1(database)
            yield database

    def _define_triples(self, database: Database) -> None:
        files = quoted(glob.escape(str(self._scratch)) + "/*.parquet")
        discarded = ", ".join(map(str, self._reader.discarded))
        database.execute(f"""
            CREATE OR REPLACE VIEW triples AS FROM read_parquet({files}, hive_partitioning = false)
            WHERE s IS NOT NULL {f"AND source NOT IN ({discarded})" if discarded else ""}
        """)

    def _refuse_bibframe_1(self, database: Database) -> None:
        old = f"p = {quoted(TYPE)} AND o IN {listed(_BIBFRAME_1)}"
        for (source,) in database.sql(f"SELECT DISTINCT source FROM triples WHERE {old} ORDER BY 1").fetchall():
            cause = "it looks like BIBFRAME 1.0. Convert the MARC records again, with marc2bibframe2."
            self._reader.skip(InputError(self.sources[source].name, "", cause), "file")
            self._reader.discarded.add(source)
            self._define_triples(database)
