"""The floor, and what a user would otherwise write. Each runs in a process of its own: rivals.py NAME DUMP OUTPUT."""

import sys

TITLES = """
PREFIX bf: <http://id.loc.gov/ontologies/bibframe/>
CONSTRUCT { ?instance <https://www.iflastandards.info/ISBDM/elements/P1038> ?text }
WHERE { ?instance a bf:Instance ; bf:title/bf:mainTitle ?text }
"""


def floor(dump: str, output: str) -> None:
    import pyoxigraph

    for _ in pyoxigraph.parse(path=dump):
        pass


def store(dump: str, output: str) -> None:
    import pyoxigraph

    graph = pyoxigraph.Store()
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
