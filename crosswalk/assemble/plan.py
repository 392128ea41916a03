"""Which triples belong to a record: a small automaton, compiled from the tables."""

from dataclasses import dataclass, field

from crosswalk.model.terms import Term
from crosswalk.model.vocabulary import INSTANCE_OF, NOTE, TITLE, TYPE, Model
from crosswalk.tables.model import DescriptionRow, Tables

# How many named nodes in a row a whole record may pass through.
NAMED_STEPS = 3


@dataclass(eq=False)
class State:
    """What to take from a node that was reached in a certain way."""

    # The properties to keep, each with the state of its values. A "^" marks one stated from its other end.
    links: dict[Term, "State"] = field(default_factory=dict)
    keeps_all: bool = False
    # The states of the values of all other properties.
    blank: "State | None" = None
    named: "State | None" = None

    @property
    def is_empty(self) -> bool:
        return not self.links and not self.keeps_all


class Plan:
    def __init__(self, model: Model, tables: Tables, *, keep_direction: bool = False) -> None:
        self.model = model
        self.tables = tables
        self.root = State()
        # Where a record ends: another Instance or Work is only mentioned, with its classes.
        self.mention = State({TYPE: State()})
        self.inverses = {} if keep_direction else {"^" + term: link for term, link in tables.inverses.items()}

    def follow(self, state: State, link: Term) -> State:
        target = state.links.setdefault(link, State())
        for inverse, forward in self.tables.inverses.items():
            if forward == link:
                state.links["^" + inverse] = target
        return target

    def keep(self, state: State, *links: Term) -> State:
        for link in links:
            self.follow(state, link)
        return state

    def labelled(self, state: State) -> State:
        return self.keep(state, TYPE, *self.tables.resources["label"])

    def whole(self, state: State, steps: int = NAMED_STEPS) -> State:
        """Keep everything that hangs on a node."""
        state.keeps_all = True
        state.named = self.whole(State(), steps - 1) if steps else None
        state.blank = State(keeps_all=True, named=state.named)
        state.blank.blank = state.blank
        return state

    def states(self) -> list[State]:
        found = [self.root, self.mention]
        seen = set(found)
        for state in found:
            for target in (*state.links.values(), state.blank, state.named):
                if target and not target.is_empty and target not in seen:
                    seen.add(target)
                    found.append(target)
        return found


def conversion_plan(model: Model, tables: Tables, *, lossless: bool = False) -> Plan:
    plan = Plan(model, tables)
    root = plan.root
    if model == "isbdm":
        root.keeps_all, root.blank = True, plan.labelled(State())
        return plan
    root.keeps_all = bool(tables.description)
    plan.keep(plan.labelled(root), *tables.role_properties.get("responsibility", ()))
    work = plan.labelled(plan.follow(root, INSTANCE_OF))
    note = plan.labelled(plan.follow(root, NOTE))
    note.keeps_all |= lossless
    for owner in (root, work):
        title = plan.follow(owner, TITLE)
        if lossless:
            plan.whole(title)
            continue
        title.keeps_all = True
        for link in (*tables.role_properties.get("note", ()), *tables.role_properties.get("date", ())):
            plan.labelled(plan.follow(title, link))
    for row in tables.description:
        if row.on != "manifestation":
            _add_row(plan, work if row.on == "work" else root, row)
    return plan


def _add_row(plan: Plan, start: State, row: DescriptionRow) -> None:
    resources, states = plan.tables.resources, [start]
    for depth, step in enumerate(row.path):
        parents = states
        states = [plan.keep(plan.follow(state, link), TYPE) for state in parents for link in step.properties]
        if depth == 0 and row.condition:
            for state in states:
                plan.keep(plan.labelled(plan.follow(state, row.condition.property)), *resources["code"])
        for state in (*parents, *states) if row.operation == "series" else ():
            plan.keep(state, *resources["enumeration"])
    for state in states:
        plan.labelled(state)
        state.keeps_all |= row.operation == "url"
        if row.operation in ("term", "one-term"):
            plan.keep(state, *resources["match"], *resources["code"])
        if row.operation in ("link", "series"):
            plan.keep(plan.follow(state, TITLE), TYPE, *plan.tables.components)
        for link in resources["applies-to"]:
            plan.labelled(plan.follow(state, link))


def validation_plan(model: Model, tables: Tables, *, whole: bool) -> Plan:
    """The built-in BIBFRAME shapes look only at titles. A user's own shapes get the whole record."""
    plan = Plan(model, tables, keep_direction=True)
    root = plan.root
    if whole:
        plan.whole(root)
    if model == "isbdm":
        root.keeps_all = True
        root.blank = root.blank or plan.labelled(State())
        return plan
    plan.keep(root, TYPE, *tables.role_properties.get("responsibility", ()))
    work = plan.keep(plan.follow(root, INSTANCE_OF), TYPE)
    for state in (work, plan.follow(root, TITLE), plan.follow(work, TITLE)):
        state.keeps_all |= state is not work
        if whole:
            plan.whole(state)
    return plan
