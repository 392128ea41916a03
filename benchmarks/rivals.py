"""The floor, and what a user would otherwise write. Each runs in a process of its own: rivals.py NAME DUMP OUTPUT."""

import gzip
import sys
from collections.abc import Iterator

TITLES = """
PREFIX bf: <http://id.loc.gov/ontologies/bibframe/>
CONSTRUCT { ?instance <https://www.iflastandards.info/ISBDM/elements/P1038> ?text }
WHERE { ?instance a bf:Instance ; bf:title/bf:mainTitle ?text }
"""


def _lines(dump: str) -> Iterator[bytes]:
    with gzip.open(dump) as lines:
        yield from lines


def floor(dump: str, output: str) -> None:
    import pyoxigraph

    documents = (pyoxigraph.parse(line, pyoxigraph.RdfFormat.JSON_LD) for line in _lines(dump))
    for quads in documents if dump.endswith(".gz") else [pyoxigraph.parse(path=dump)]:
        for _ in quads:
            pass


def store(dump: str, output: str) -> None:
    import pyoxigraph

    graph = pyoxigraph.Store()
    if dump.endswith(".gz"):
        for line in _lines(dump):
            graph.load(line, pyoxigraph.RdfFormat.JSON_LD)
    else:
        graph.bulk_load(path=dump)
    triples = graph.query(TITLES)
    if not isinstance(triples, pyoxigraph.QueryTriples):
        raise TypeError("a CONSTRUCT query gives triples")
    triples.serialize(output, pyoxigraph.RdfFormat.N_TRIPLES)


def rdflib(dump: str, output: str) -> None:
    from rdflib import Graph

    Graph().parse(dump).query(TITLES).serialize(output, format="nt")


if __name__ == "__main__":
    {"floor": floor, "store": store, "rdflib": rdflib}[sys.argv[1]](*sys.argv[2:])
