"""Join the staged triples into records by a plan, and write them to one file in a fixed order."""

from pathlib import Path

from crosswalk.assemble.database import Database, listed, quoted
from crosswalk.assemble.plan import MOST_COUNTED, Plan, State
from crosswalk.model import limits
from crosswalk.model.vocabulary import COUNT, FIRST, REST, TYPE


def gather(database: Database, plan: Plan) -> list[tuple[str, int, str]]:
    """Follow the plan from the table `chosen`, one level of links at a time.

    Makes `members`, each record's nodes, and `edges`, each node's triples. A node that many records share is read
    once. Ids are hashes: a collision would only hand a record triples that nothing in it points to.
    Returns the node, source and cause of each record that is past a limit."""
    _load_plan(database, plan)
    _find_lists(database)
    is_open = any(state.blank is state for state in plan.states())
    database.execute("""
        CREATE TABLE edges (id UBIGINT, line VARCHAR);
        CREATE TABLE links (id UBIGINT, target UBIGINT);
        CREATE TABLE frontier AS SELECT node, 0 AS state, hash(node, 0) AS id FROM chosen;
        CREATE TABLE seen AS SELECT id FROM frontier;
        CREATE TABLE step AS SELECT record, hash(node, 0) AS id FROM chosen;
        CREATE TABLE members AS FROM step;
    """)
    for _ in range(limits.RECORD_DEPTH):
        if count(database, "frontier"):
            _read_level(database, is_open)
        unvisited = "EXCEPT FROM members" if is_open else ""
        database.execute(f"""
            CREATE OR REPLACE TABLE step AS
            SELECT DISTINCT record, target AS id FROM step JOIN links USING (id) {unvisited};
            INSERT INTO members FROM step;
        """)
        if not count(database, "step"):
            break
    return database.sql(f"""
        WITH sizes AS (SELECT id, count(*) AS triples, sum(strlen(line)) AS bytes FROM edges GROUP BY id),
        refused AS (
            SELECT record, {quoted(limits.RECORD_TOO_LARGE)} AS cause FROM members JOIN sizes USING (id) GROUP BY record
            HAVING sum(triples) > {limits.RECORD_TRIPLES} OR sum(bytes) > {limits.RECORD_BYTES}
            UNION SELECT record, {quoted(limits.RECORD_TOO_DEEP)} FROM step
        )
        SELECT node, source, min(cause) FROM refused JOIN chosen USING (record) GROUP BY ALL ORDER BY ALL
    """).fetchall()


def count(database: Database, table: str) -> int:
    return int(database.sql(f"SELECT count(*) FROM {table}").fetchall()[0][0])


def _load_plan(database: Database, plan: Plan) -> None:
    states = plan.states()
    numbers: dict[State | None, int] = {state: number for number, state in enumerate(states)}
    rules = [
        f"{numbers[state]} {link} {numbers.get(target, '')}" for state in states for link, target in state.links.items()
    ]
    rows = [
        f"{numbers[s]} {s.keeps_all} {s.counts} {numbers.get(s.blank, '')} {numbers.get(s.named, '')}" for s in states
    ]
    # One string to split is much quicker to parse than a thousand rows of VALUES.
    cells = "(SELECT string_split(unnest(string_split({}, '\t')), ' ') AS cell)".format
    database.execute(f"""
        CREATE TABLE rules AS SELECT cell[1]::INTEGER AS state, cell[2] AS p, try_cast(cell[3] AS INTEGER) AS target
        FROM {cells(quoted(chr(9).join(rules)))};
        CREATE TABLE states AS SELECT cell[1]::INTEGER AS state, cell[2]::BOOLEAN AS keeps_all,
            cell[3]::BOOLEAN AS counts, try_cast(cell[4] AS INTEGER) AS blank, try_cast(cell[5] AS INTEGER) AS named
        FROM {cells(quoted(chr(9).join(rows)))};
    """)


def _find_lists(database: Database) -> None:
    """Add each cell of an rdf:List to `added`, under the node that holds the list, so that a list takes one level."""
    database.execute(f"CREATE TABLE cells AS SELECT s, p, o FROM triples WHERE p IN {listed([FIRST, REST])}")
    if count(database, "cells"):
        database.execute(f"""
            INSERT INTO added WITH RECURSIVE walk AS (
                SELECT s, p, o AS cell FROM triples WHERE p IN (SELECT p FROM rules) AND o IN (SELECT s FROM cells)
                UNION SELECT walk.s, walk.p, o FROM walk JOIN cells ON cell = cells.s AND cells.p = {quoted(REST)}
            )
            SELECT walk.s, walk.p, CASE WHEN cells.p = {quoted(FIRST)} THEN o ELSE '""' END,
                cells.s || '\t' || cells.p || '\t' || o
            FROM walk JOIN cells ON cell = cells.s
        """)


def _read_level(database: Database, is_open: bool) -> None:
    named = "CASE WHEN o IN (FROM boundary) THEN 1 ELSE named END" if is_open else "named"
    database.execute(f"""
        CREATE OR REPLACE TABLE level AS
        SELECT DISTINCT id, s, p, o, line, counts AND rules.state IS NULL AND starts_with(s, '<') AS counted, CASE
            WHEN starts_with(o, '"') THEN NULL WHEN target IS NOT NULL THEN target
            WHEN p = {quoted(TYPE)} THEN NULL WHEN starts_with(o, '_') THEN blank
            WHEN named IS NOT NULL THEN {named} END AS next
        FROM (SELECT s, p, o, NULL AS line FROM triples UNION ALL FROM added)
        JOIN (FROM frontier JOIN states USING (state)) ON s = node LEFT JOIN rules USING (state, p)
        WHERE (keeps_all AND line IS NULL) OR rules.state IS NOT NULL;
        CREATE OR REPLACE TABLE many AS
        SELECT id, s, p, count(*) AS number FROM level WHERE counted GROUP BY ALL HAVING number > {MOST_COUNTED};
        INSERT INTO edges
        SELECT id, coalesce(line, s || '\t' || p || '\t' || o) FROM level ANTI JOIN many USING (id, p);
        INSERT INTO edges SELECT id, s || '\t' || p || '\t"' || number || '"^^<{COUNT}>' FROM many;
        INSERT INTO links SELECT id, hash(o, next) FROM level WHERE next IS NOT NULL;
        CREATE OR REPLACE TABLE frontier AS
        SELECT DISTINCT o AS node, next AS state, hash(o, next) AS id FROM level
        WHERE next IS NOT NULL AND hash(o, next) NOT IN (FROM seen);
        INSERT INTO seen SELECT id FROM frontier;
        DROP TABLE level;
    """)


def write_records(database: Database, plan: Plan, target: Path) -> None:
    """Records with an IRI come in its order. The others follow in the order of their content, not their labels."""
    said = "split_part(line, '\t', 2)"
    for inverse, link in plan.inverses.items():
        said = f"replace({said}, {quoted(inverse)}, {quoted(link)})"
    database.execute(f"""
        CREATE TABLE numbered AS
        WITH unnamed AS (
            SELECT DISTINCT record, split_part(line, '\t', 1) AS subject,
                {said} || regexp_replace(split_part(line, '\t', 3), '^_.*', '') AS said
            FROM members JOIN chosen USING (record) JOIN edges USING (id) WHERE starts_with(node, '_')
        ), nodes AS (
            SELECT record, sum(md5_number_upper(said)) AS content FROM unnamed GROUP BY record, subject
        ), contents AS (
            SELECT record, sum(md5_number_upper(content::VARCHAR)) AS content FROM nodes GROUP BY record
        )
        SELECT record, node, source, row_number() OVER (ORDER BY content NULLS FIRST, node) AS number
        FROM chosen LEFT JOIN contents USING (record);
        DROP TABLE links;
        DROP TABLE seen;
        CREATE OR REPLACE TABLE members AS SELECT number, id FROM members JOIN numbered USING (record);
        CREATE TABLE lines AS SELECT 2 * number + 1 AS position, line FROM members JOIN edges USING (id);
        DROP TABLE members;
        DROP TABLE edges;
        INSERT INTO lines SELECT 2 * number, '#' || source || '\t' || number || '\t' || node FROM numbered;
        COPY (SELECT line FROM lines ORDER BY position)
        TO {quoted(target)} (FORMAT csv, HEADER false, DELIMITER '\x01', QUOTE '', ESCAPE '');
    """)
