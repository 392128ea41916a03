"""The BIBFRAME record that an export is building."""

from collections.abc import Sequence

from crosswalk.mapping.outcome import Outcome, Source, Value
from crosswalk.model.record import Builder
from crosswalk.model.terms import Term
from crosswalk.model.vocabulary import HAS_INSTANCE, INSTANCE, INSTANCE_OF, TYPE, WORK
from crosswalk.tables.model import Tables

DIALECTS = ("spec", "lc")


class Export(Builder):
    def __init__(self, outcome: Outcome, tables: Tables, dialect: str) -> None:
        super().__init__(outcome.source.root)
        self.outcome = outcome
        self.tables = tables
        self.dialect = dialect
        self.is_lc = dialect == "lc"
        self.works: list[Term] = []
        self.add(self.root, TYPE, INSTANCE)

    def add_work(self, work: Term | None = None) -> Term:
        work = self.child(self.root, INSTANCE_OF, [WORK], work)
        self.add(work, HAS_INSTANCE, self.root)
        self.works.append(work)
        return work

    def work(self) -> Term:
        """The Work that takes what BIBFRAME does not put on an Instance."""
        return self.works[0] if self.works else self.add_work()

    def explain(self, target: str, term: Term, row: str, sources: Sequence[Source]) -> None:
        self.outcome.values.append(Value(target, term, row, sources))
