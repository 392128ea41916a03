"""LC's own converter reads the export."""

from lxml import etree
from marc import CHECKS, agreement, trips
from support import CASES


def test_our_marc_records_come_back_as_they_do_without_us():
    pairs = trips(etree.parse(CASES / "marc.xml").getroot())
    having, _, differences = agreement(pairs)
    assert differences == []
    assert set(having) == set(CHECKS)
    assert [CHECKS["Leader/06-07"](ours) for _, ours in pairs] == ["am", "as", "jm"]
