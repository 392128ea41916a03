"""The export, as LC's converter and BIG's profiles judge it."""

import gzip
from pathlib import Path

from lxml import etree
from marc import CHECKS, agreement, trips
from support import CORPUS, needs_corpus

pytestmark = needs_corpus


def test_marc_comes_back_as_it_does_without_us():
    files = sorted((CORPUS / "marc").iterdir())
    records = [
        record for path in files for record in etree.fromstring(gzip.decompress(path.read_bytes())).iter("{*}record")
    ]
    having, agreeing, differences = agreement(trips(records))
    print(*(f"| {name} | {agreeing[name]} of {having[name]} |" for name in CHECKS), sep="\n")
    Path("/tmp/diffs.txt").write_text("\n".join(map(str, sorted(differences, key=lambda d: d[0]))))
    assert [name for name in CHECKS if agreeing[name] < 0.9 * having[name] or not having[name]] == []
