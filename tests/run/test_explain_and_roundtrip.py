import pytest
from rdflib import Graph
from support import CATALOGUE, EX, drop_rows

import crosswalk

RECORD = EX["instance/lighthouses"]


def test_explain_gives_the_same_for_a_graph_and_a_file():
    (of_graph,) = crosswalk.explain(Graph().parse(CATALOGUE), records=RECORD)
    (of_file,) = crosswalk.explain_files(CATALOGUE, records=[RECORD])
    assert (of_graph.values, of_graph.left_out) == (of_file.values, of_file.left_out)
    assert (of_file.record, of_file.file) == (str(RECORD), str(CATALOGUE))
    assert of_file.values[0].element == "P1038 (has title proper)"
    assert of_file.values[0].row.startswith("title-classes.csv")


def test_explain_refuses_an_unknown_record():
    with pytest.raises(crosswalk.CrosswalkError, match="nothing"):
        crosswalk.explain(Graph().parse(CATALOGUE), records=EX.nothing)


def test_roundtrip_tells_what_broke(tables):
    assert not crosswalk.roundtrip(Graph().parse(CATALOGUE)).failed
    drop_rows(tables / "title-classes.csv", "bf:ParallelTitle")
    for trip in (
        crosswalk.roundtrip(Graph().parse(CATALOGUE), mappings=tables),
        crosswalk.roundtrip_files(CATALOGUE, mappings=tables),
    ):
        broken = [changed.record for changed in trip.records if any(change.broken for change in changed.changes)]
        assert (trip.failed, trip.broken, broken) == (True, 1, [f"{EX}instance/estuary"])
