"""Find the resources that become records, in the staged triples."""

from collections.abc import Iterable

from crosswalk.assemble.database import Database, listed, quoted
from crosswalk.model.terms import Term
from crosswalk.model.vocabulary import (
    HAS_INSTANCE,
    INSTANCE,
    INSTANCE_OF,
    ISBDM_STARTS,
    MANIFESTATION_CLASSES,
    ONLY_INSTANCE,
    SUBCLASS_OF,
    TYPE,
    WORK,
)
from crosswalk.tables.model import Tables

IS_ISBDM = " OR ".join(
    [f"(p = {quoted(TYPE)} AND o IN {listed(MANIFESTATION_CLASSES)})"]
    + [f"starts_with(p, {quoted(start)})" for start in ISBDM_STARTS]
)


def with_subclasses(classes: Iterable[Term], declarations: Iterable[tuple[Term, Term]]) -> set[Term]:
    """The classes, and those that the data itself declares to be under them."""
    children: dict[Term, list[Term]] = {}
    for child, parent in declarations:
        children.setdefault(parent, []).append(child)
    found, waiting = set(), list(classes)
    while waiting:
        if (class_ := waiting.pop()) not in found:
            found.add(class_)
            waiting += children.get(class_, ())
    return found


def find_manifestations(database: Database) -> None:
    """Make the tables `roots`, `boundary`, and `added` for links that no triple states."""
    database.execute(f"""
        CREATE TABLE roots AS SELECT s AS node, min(source) AS source, false AS cited
        FROM triples WHERE {IS_ISBDM} GROUP BY s;
        CREATE TABLE boundary AS SELECT node FROM roots;
        CREATE TABLE added (s VARCHAR, p VARCHAR, o VARCHAR, line VARCHAR);
    """)


def find_instances(database: Database, tables: Tables) -> None:
    """Make the tables `roots`, `boundary`, and `added` for links that no triple states."""
    declarations = database.sql(f"SELECT DISTINCT s, o FROM triples WHERE p = {quoted(SUBCLASS_OF)}").fetchall()
    classes = with_subclasses(tables.instance_classes, declarations)
    described, citations = listed(tables.resources["described"]), listed(tables.resources["citation"])
    of_work = listed([INSTANCE_OF, "^" + HAS_INSTANCE])
    database.execute(f"""
        CREATE TABLE facts AS SELECT * FROM triples
        WHERE (p = {quoted(TYPE)} AND o IN {listed([*classes, WORK])})
            OR p IN {described} OR p IN {citations} OR p IN {of_work};
        CREATE TABLE boundary AS SELECT DISTINCT s AS node FROM facts WHERE p = {quoted(TYPE)};
        CREATE TABLE roots AS
        WITH instances AS (
            SELECT s AS node, coalesce(min(source) FILTER (p IN {described}), min(source)) AS source,
                bool_or(p IN {described}) AS described
            FROM facts GROUP BY s
            HAVING bool_or(p = {quoted(TYPE)} AND o <> {quoted(WORK)})
                AND (bool_or(p = {quoted(TYPE)} AND o = {quoted(INSTANCE)})
                    OR NOT bool_or(p = {quoted(TYPE)} AND o = {quoted(WORK)}))
        ), targets AS (
            SELECT o AS node FROM facts WHERE p IN {citations}
        ), pointed_at AS (
            SELECT node FROM targets UNION SELECT s FROM facts WHERE p IN {of_work} AND o IN (SELECT node FROM targets)
        )
        SELECT node, source, NOT described AND node IN (SELECT node FROM pointed_at) AS cited FROM instances;
        CREATE TABLE added AS
        SELECT facts.o AS s, '{ONLY_INSTANCE}' AS p, min(facts.s) AS o,
            facts.o || '\t{ONLY_INSTANCE}\t' || min(facts.s) AS line
        FROM facts WHERE facts.p IN {of_work} GROUP BY facts.o HAVING min(facts.s) = max(facts.s);
        DROP TABLE facts;
    """)
