"""Plain pySHACL on a whole dataset, and our W3C report, in a form that can be compared."""

from collections import Counter

import pyshacl
from rdflib import SH, BNode, Graph

import crosswalk

FIELDS = (SH.focusNode, SH.resultPath, SH.value, SH.sourceConstraintComponent, SH.resultSeverity)


def results(report):
    own = (r for r in report.objects(None, SH.result) if "isbdm:rule:" not in report.value(r, SH.sourceShape))
    values = ([report.value(result, field) for field in FIELDS] for result in own)
    return Counter(tuple("[]" if isinstance(value, BNode) else value for value in row) for row in values)


def plain(data, shapes):
    return results(
        pyshacl.validate(data if isinstance(data, Graph) else Graph().parse(data), shacl_graph=str(shapes))[1]
    )


def ours(data, shapes):
    crosswalk.validate_files(data, "report.ttl", shapes=shapes)
    return results(Graph().parse("report.ttl"))
