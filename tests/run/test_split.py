"""A file for each record."""

from pathlib import Path

import pytest
from support import PREFIXES, ok, put, refused, strict

RECORDS = PREFIXES + "".join(
    f'{name} e:P1038 "T" .' for name in (":Book", ":book", "<urn:x:../../con>", f":{'long' * 200}", "[]", "[]")
)


def test_names_are_safe_and_distinct_whatever_the_case():
    ok("to-bibframe", put("in.ttl", RECORDS), "--split", "out")
    files = list(Path("out").iterdir())
    assert len({path.name.casefold() for path in files}) == 6
    assert all(path.suffix == ".rdf" and len(path.name) < 80 and len(strict(path)) for path in files)
    assert sorted(path.name for path in Path().iterdir()) == ["in.ttl", "out"]


def test_a_failed_run_leaves_no_folder():
    refused("to-bibframe", put("in.ttl", RECORDS + ":z e:P1038"), "--split", "out")
    assert [path.name for path in Path().iterdir()] == ["in.ttl"]


def test_a_folder_in_use_is_not_touched():
    put("out/mine.txt", "keep")
    assert "no empty folder" in refused("to-bibframe", put("in.ttl", RECORDS), "--split", "out")
    assert [path.name for path in Path("out").iterdir()] == ["mine.txt"]


@pytest.mark.parametrize("options", [("--split", "out", "-o", "x.ttl"), ("--agency", "no iri"), ("--date", "31.1.26")])
def test_bad_options_are_named(options):
    assert options[0] in refused("to-bibframe", put("in.ttl", RECORDS), *options)
