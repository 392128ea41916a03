"""Build dumps of any size from the sample catalogue."""

import re
from collections.abc import Iterator
from pathlib import Path

import pyoxigraph

import crosswalk

CATALOGUE = Path(__file__).resolve().parent.parent / "samples" / "catalogue.ttl"
_TITLE_TEXT = re.compile(rb'(/mainTitle> ")')


def build(records: int, target: Path) -> Path:
    """Whole copies of the catalogue until there are enough, each with its own IRIs, blank nodes and titles."""
    original = pyoxigraph.serialize(pyoxigraph.parse(path=CATALOGUE), format=pyoxigraph.RdfFormat.N_TRIPLES) or b""
    each = crosswalk.to_isbdm_files(CATALOGUE, target.with_suffix(".isbdm.nt")).converted

    def copies() -> Iterator[pyoxigraph.Triple]:
        for copy in range(-(-records // each)):
            text = original.replace(b"example.org/", b"example.org/%d/" % copy).replace(b"_:", b"_:c%dx" % copy)
            for quad in pyoxigraph.parse(_TITLE_TEXT.sub(rb"\g<1>%d " % copy, text), pyoxigraph.RdfFormat.N_TRIPLES):
                yield quad.triple

    pyoxigraph.serialize(copies(), target)
    return target
