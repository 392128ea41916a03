"""What Windows does differently, as far as it can be imitated."""

import io
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from support import COMMAND, EX, instance_json, instance_lines, ok, put, refused

from crosswalk.runtime.workers import Workers
from crosswalk.write.output import standard_output


def test_wildcards_are_expanded_unless_a_file_has_the_name():
    for number, name in enumerate(["a/1.nt", "a/b/2.nt", "[3].nt", "3.nt"]):
        put(name, instance_lines(number))

    def found(pattern):
        return [number for number in range(4) if f"<{EX}{number}>" in ok("to-isbdm", pattern)]

    assert [found(pattern) for pattern in ("a/*.nt", "a/**/?.nt", "[3].nt")] == [[0], [0, 1], [2]]
    assert "*.rdf: there is no such file or folder, and none matches" in refused("to-isbdm", "*.rdf")


@pytest.mark.skipif(not Path("/proc/self/fd").is_dir(), reason="it needs a list of open files")
def test_no_scratch_file_is_open_when_its_folder_goes(monkeypatch, on_disk):
    remove, still_open = shutil.rmtree, []

    def rmtree(path, **options):
        links = (os.path.realpath(link) for link in Path("/proc/self/fd").iterdir())
        still_open.append([link for link in links if link.startswith(str(path))])
        remove(path, **options)

    monkeypatch.setattr(shutil, "rmtree", rmtree)
    monkeypatch.setattr("crosswalk.files.spool.MIB", 1)
    monkeypatch.setattr("crosswalk.read.pieces.SMALL_DOCUMENT", 1)
    assert "truncated" in refused("to-isbdm", put("cut.jsonld", instance_json(1)[:-30]))
    ok("to-isbdm", put("in.nt", instance_lines("a|b").replace("_:ta|b", "_:t")))
    assert still_open
    assert not any(still_open)


def test_a_console_that_is_not_utf8_gets_what_it_can_show(monkeypatch):
    class Console(io.TextIOWrapper):
        def isatty(self):
            return True

    monkeypatch.setattr(sys, "stdout", Console(io.BytesIO(), "cp1252"))
    standard_output().write("é 水")
    assert sys.stdout.buffer.getvalue() == b"\xe9 \\u6c34"


def test_messages_survive_a_narrow_encoding(tables):
    folder = tables.rename("таблицы")
    result = subprocess.run(
        [*COMMAND, "mappings", "check", folder], capture_output=True, env=os.environ | {"PYTHONIOENCODING": "cp1252"}
    )
    assert (result.returncode, b"Traceback" in result.stderr) == (0, False)


def test_no_more_than_61_jobs(monkeypatch):
    monkeypatch.setattr(sys, "platform", "win32")
    assert Workers(200, Path()).jobs == 61
