"""An ordinary file gives the same result as a clean one."""

import bz2
import gzip
import json
import lzma
import unicodedata
from xml.sax.saxutils import escape

import pytest
from packing import oai, sru, tarred, zipped
from rdflib import Literal, URIRef
from support import (
    BF,
    CATALOGUE,
    EX,
    PREFIXES,
    E,
    instance_json,
    instance_lines,
    instance_xml,
    json_lines,
    ok,
    put,
    refused,
    respelled,
    run,
    strict,
)

SYNTAXES = ["ttl", "nt", "nq", "trig", "rdf", "jsonld"]


@pytest.fixture(autouse=True, params=["whole", "streamed"])
def document_size(request, monkeypatch):
    """Small documents are parsed whole, and large ones as they stream."""
    if request.param == "streamed":
        monkeypatch.setattr("crosswalk.read.pieces.SMALL_DOCUMENT", 1)


def converted(content, name="input", *options):
    return ok("to-isbdm", put(name, content), *options)


@pytest.fixture
def clean():
    return ok("to-isbdm", CATALOGUE)


@pytest.fixture
def two():
    return converted(instance_lines(1) + instance_lines(2), "two.nt")


@pytest.mark.parametrize("extension", SYNTAXES)
def test_marks_line_endings_and_accents(clean, extension):
    text = respelled(CATALOGUE, extension).decode()
    awkward = unicodedata.normalize("NFD", text).replace("\n", "\r\n")
    assert converted(awkward.encode("utf-8-sig"), f"IN.{extension.upper()}") == clean
    assert converted(text.encode("utf-16"), "no-extension") == clean
    assert converted(text.encode("utf-16-be"), "wrong.rdf" if extension != "rdf" else "wrong.ttl") == clean


def test_turtle_named_as_n_triples(clean):
    assert converted(respelled(CATALOGUE, "ttl"), "wrong.nt") == clean


@pytest.mark.parametrize(("encoding", "title"), [("ISO-8859-1", "Brücke"), ("windows-1252", "L’œuvre")])
def test_a_declared_encoding(encoding, title):
    text = f'<?xml version="1.0" encoding="{encoding}"?>\n{instance_xml(1, title)}'
    assert title in converted(text.encode(encoding))
    assert "--encoding" in refused("to-isbdm", put("really-utf8.rdf", text))


@pytest.mark.parametrize(
    "text", [instance_lines(1, "Brücke"), PREFIXES + instance_lines(1, "Brücke"), instance_xml(1, "Brücke")]
)
def test_an_unmarked_code_page(text):
    error = refused("to-isbdm", put("in", text.encode("cp1252")))
    assert "line" in error
    assert "0xFC" in error
    assert "--encoding" in error
    assert "Brücke" in ok("to-isbdm", "in", "--encoding", "cp1252")


MEMBERS = {
    "README": b"Read me",
    "__MACOSX/._a.ttl": b"\0\5",
    "notes.txt": b"Hello",
    "d/a.ttl.gz": gzip.compress(CATALOGUE.read_bytes()),
}


@pytest.mark.parametrize("compress", [gzip.compress, bz2.compress, lzma.compress])
def test_compression(clean, compress):
    assert converted(compress(CATALOGUE.read_bytes())) == clean
    assert ok("to-isbdm", "-", stdin=compress(tarred(MEMBERS))) == clean


def test_archives_and_folders(clean):
    assert (
        converted(zipped(MEMBERS)) == ok("to-isbdm", "-", stdin=zipped(MEMBERS)) == converted(tarred(MEMBERS)) == clean
    )
    for name, content in MEMBERS.items():
        put(f"folder/{name}", content)
    result = run("to-isbdm", "folder")
    assert result.out == clean
    assert "passed-over 1" in result.err


@pytest.mark.parametrize(
    "content",
    [
        pytest.param(f"{instance_json(1)}\n\n{instance_json(2)}", id="JSON-LD a line"),
        pytest.param(f"[\n{instance_json(1)},\n{instance_json(2)}\n]", id="JSON array"),
        pytest.param("".join(json.dumps(json.loads(instance_json(n)), indent=1) for n in (1, 2)), id="JSON in a row"),
        pytest.param(
            f'<?xml version="1.0"?>{instance_xml(1)}\n<?xml version="1.0"?>{instance_xml(2)}\n', id="XML a line"
        ),
        pytest.param(f"# BEGIN 1\n{instance_lines(1)}# END\n\n# BEGIN 2\n{instance_lines(2)}", id="comments"),
        pytest.param(oai(instance_xml(1), instance_xml(2)), id="OAI-PMH"),
        pytest.param(sru(instance_xml(1), instance_xml(2)), id="SRU"),
        pytest.param(sru(escape(instance_xml(1)), escape(instance_xml(2))), id="SRU with strings"),
        pytest.param((instance_lines(1) + instance_lines(2)).replace("http://id.loc", "https://id.loc"), id="https"),
        pytest.param((instance_lines(1) + instance_lines(2)).replace(" .", f" <{EX}graph> ."), id="quads"),
        pytest.param(f"{PREFIXES}:g1 {{ {instance_lines(1)} }} :g2 {{ {instance_lines(2)} }}", id="graphs"),
        pytest.param(
            instance_lines(1)
            .replace("> ", ">\t ")
            .replace("Title 1", "\\u0054itle\\U000000201")
            .replace("mainTitle", "main\\u0054itle")
            + instance_lines(2).replace("> <", "><").replace(" .", ".# c").replace("_:t2", "_:é.2").rstrip(),
            id="N-Triples spellings",
        ),
    ],
)
def test_layouts(two, content, request):
    assert converted(content) == two
    if "whole" in request.node.callspec.id:
        request.getfixturevalue("on_disk")
        assert converted(content) == two


def test_internal_entities_cdata_and_comments():
    text = instance_xml(1, "Ti<![CDATA[tle]]><!-- c --> 1")
    expected = converted(instance_lines(1))
    assert converted(text) == expected
    assert converted(f'<!DOCTYPE rdf:RDF [<!ENTITY bf "{BF}">]>\n' + text.replace(f'"{BF}"', '"&bf;"')) == expected


@pytest.mark.parametrize(
    "content", [instance_lines(1), PREFIXES + instance_lines(1), instance_xml(1), instance_json(1)]
)
def test_relative_iris(content):
    put("in.ttl", content.replace(f"{EX}1", "1"))
    assert "--base" in refused("to-isbdm", "in.ttl")
    assert f"<{EX}1>" in ok("to-isbdm", "in.ttl", "--base", EX)


def test_a_local_context():
    put("in.jsonld", instance_json(1, "https://example.org/context.json"))
    assert "--context https://example.org/context.json=FILE" in refused("to-isbdm", "in.jsonld")
    put("context.json", json.dumps({"@context": {"@vocab": BF}}))
    assert "Title 1" in ok("to-isbdm", "in.jsonld", "--context", "https://example.org/context.json=context.json")


BAD_LINES = instance_lines(1, '@a_b \\"@c_d').replace(f"{EX}1", f'{EX}a b"c').replace('d" .', 'd"@fr_CH .')


@pytest.mark.parametrize(
    "content",
    [
        BAD_LINES,
        PREFIXES + BAD_LINES,
        instance_xml(1, '@a_b "@c_d')
        .replace(f"{EX}1", f"{EX}a b&quot;c")
        .replace("<bf:mainTitle>", '<bf:mainTitle xml:lang="fr_CH">'),
        instance_json(1)
        .replace(f"{EX}1", f'{EX}a b\\"c')
        .replace('"Title 1"', '{"@value": "@a_b \\"@c_d", "@language": "fr_CH"}'),
    ],
    ids=["nt", "ttl", "rdf", "jsonld"],
)
def test_a_bad_iri_and_tag_are_repaired_with_a_warning(content, either_assembler):
    ok("to-isbdm", put("in", content), "-o", "out.rdf", "--report", "report")
    assert strict("out.rdf").value(URIRef(f"{EX}a%20b%22c"), E.P1038) == Literal('@a_b "@c_d', lang="fr-ch")
    assert sorted(warning["code"] for warning in json_lines("report")) == ["repaired-iri", "repaired-language"]


@pytest.mark.parametrize("path", ["a&lt;1&gt;b", "a%zz", "a#b#c", "a[1]", "a&#10;b", "a\\b", "{a}|^`"])
def test_a_strict_parser_reads_any_repaired_iri(path):
    ok("to-isbdm", put("in", instance_xml(1).replace(f"{EX}1", f"{EX}{path}")), "-o", "out.nt")
    assert list(strict("out.nt").objects(None, E.P1038)) == [Literal("Title 1")]
