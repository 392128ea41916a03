"""Triples that are staged on disk, and the queries that join them."""

import glob
from collections.abc import Collection, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from crosswalk.assemble import join, roots
from crosswalk.assemble.batch import Joined, read_batches
from crosswalk.assemble.database import Database, OutOfMemoryError, connect, listed, quoted
from crosswalk.assemble.plan import Plan
from crosswalk.model.terms import Term, iri
from crosswalk.model.vocabulary import SUBCLASS_OF, TYPE, Model
from crosswalk.tables.model import Tables

_JOIN_MEGABYTES = 600
_MEGABYTES_A_THREAD = 300
_MOST_MEGABYTES = 10_000


class StagedTriples:
    def __init__(self, scratch: Path, tables: Tables, jobs: int, names: Sequence[str], discarded: Collection[int]):
        self._scratch = scratch
        self._tables = tables
        self._jobs = jobs
        self._names = names
        self._discarded = discarded
        self._joins = 0
        self._megabytes = max(_JOIN_MEGABYTES, _MEGABYTES_A_THREAD * jobs)

    def models(self) -> list[Model]:
        with self._database() as database:
            instance = f"p IN {listed([TYPE, SUBCLASS_OF])} AND o IN {listed(self._tables.instance_classes)}"
            query = f"SELECT bool_or({instance}), bool_or({roots.IS_ISBDM}) FROM triples"
            found: dict[Model, bool] = dict(zip(("bibframe", "isbdm"), database.sql(query).fetchall()[0], strict=True))
        return [model for model, present in found.items() if present]

    def size(self) -> int:
        with self._database() as database:
            return join.count(database, "triples")

    def classes(self) -> dict[Term, int]:
        """Each named class that is used, with the first source that uses it."""
        query = f"SELECT o, min(source) FROM triples WHERE p = {quoted(TYPE)} AND starts_with(o, '<') GROUP BY o"
        with self._database() as database:
            return dict(database.sql(query).fetchall())

    def sources_with(self, classes: Collection[Term]) -> list[int]:
        query = f"SELECT DISTINCT source FROM triples WHERE p = {quoted(TYPE)} AND o IN {listed(classes)} ORDER BY 1"
        with self._database() as database:
            return [source for (source,) in database.sql(query).fetchall()]

    def join(self, plan: Plan, include_cited: bool, only: Sequence[str], small_batches: bool) -> Joined:
        self._joins += 1
        target = self._scratch / f"records-{self._joins}.tsv"
        wanted = f"node IN {listed(map(iri, only))}" if only else "true" if include_cited else "NOT cited"
        while True:
            try:
                batches = read_batches(target, self._names, plan.inverses, small=small_batches)
                return Joined(*self._join(plan, wanted, target), batches)
            except OutOfMemoryError:
                # DuckDB spills nearly everything, but what it must hold grows slowly with the data.
                if self._megabytes * 2 > _MOST_MEGABYTES:
                    raise
                self._megabytes *= 2

    def _join(self, plan: Plan, wanted: str, target: Path) -> tuple[int, int, list[tuple[Term, int, str]]]:
        with self._database() as database:
            if plan.model == "bibframe":
                roots.find_instances(database, self._tables)
            else:
                roots.find_manifestations(database)
            database.execute(f"CREATE TABLE chosen AS SELECT rowid AS record, node, source FROM roots WHERE {wanted}")
            cited = join.count(database, f"roots WHERE cited AND NOT ({wanted})")
            refused = join.gather(database, plan)
            database.execute(f"DELETE FROM chosen WHERE node IN {listed(node for node, _, _ in refused)}")
            join.write_records(database, plan, target)
            return join.count(database, "chosen"), cited, refused

    @contextmanager
    def _database(self) -> Iterator[Database]:
        files = quoted(glob.escape(str(self._scratch)) + "/*.parquet")
        discarded = ", ".join(map(str, self._discarded))
        with connect(self._scratch / "spill", self._jobs, self._megabytes) as database:
            database.execute(f"""
                SET preserve_insertion_order = false;
                CREATE VIEW triples AS FROM read_parquet({files}, hive_partitioning = false)
                WHERE s IS NOT NULL {f"AND source NOT IN ({discarded})" if discarded else ""}
            """)
            yield database
