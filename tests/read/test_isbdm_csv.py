import csv
import io

import pytest
from rdflib import Literal, URIRef
from support import BF, CATALOGUE, EX, PREFIXES, SAMPLES, ok, put, refused, run, strict

HEADER = "manifestation,element,value\n"


def test_csv_and_turtle_carry_the_same_records():
    for name in ("isbdm.csv", "isbdm.ttl"):
        ok("to-isbdm", CATALOGUE, "--lossless", "--links", "text", "-o", name)
    assert ok("to-bibframe", "isbdm.csv") == ok("to-bibframe", "isbdm.ttl")


@pytest.mark.parametrize("text", ["=1+1", "+44", "-ism", "@home", "'=quoted", "''-x", "'Tis", "http://a.example/b"])
def test_a_formula_stays_text_and_reads_back(text):
    put("in.ttl", f'{PREFIXES}:x a bf:Instance ; bf:title "{text}" ; bf:dimensions "{text}" .')
    ok("to-isbdm", "in.ttl", "-o", "out.csv")
    with open("out.csv", encoding="utf-8") as file:
        assert not any(cell.startswith(("=", "+", "-", "@")) for row in csv.reader(file) for cell in row)
    ok("to-bibframe", "out.csv", "-o", "back.nt")
    back = strict("back.nt")
    assert back.value(EX.x, BF.title / BF.mainTitle) == back.value(EX.x, BF.dimensions) == Literal(text)


@pytest.mark.parametrize(
    "element", ["has title proper", "Title Proper", "p1038", "http://iflastandards.info/ns/isbdm/elements/P1038"]
)
def test_an_element_by_label_number_or_iri(element):
    assert 'bf:mainTitle "A"' in ok("to-bibframe", put("in.csv", f"{HEADER}{EX.x},{element},A\n"))


def test_an_id_needs_a_base():
    put("in.csv", HEADER + "shelf 1,P1038,A\n")
    assert "row 2, column manifestation" in (error := refused("to-bibframe", "in.csv"))
    assert "--base" in error
    ok("to-bibframe", "in.csv", "--base", EX, "-o", "out.nt")
    assert (URIRef(f"{EX}shelf%201"), BF.title, None) in strict("out.nt")


def test_an_unknown_element_names_the_row_and_the_nearest_label():
    put("in.csv", f"{HEADER}{EX.x},P1038,A\n{EX.x},has tilte proper,B\n")
    error = refused("to-bibframe", "in.csv")
    assert "in.csv, row 3, column element" in error
    assert 'Did you mean "has title proper"' in error
    assert run("to-bibframe", "in.csv", "--keep-going").code == 1


@pytest.mark.parametrize(
    ("row", "said"), [("P1038,A, unquoted", "more cells"), ('P1038,"A', "quotation"), ("P1038", "ends early")]
)
def test_a_broken_row(row, said):
    assert said in refused("to-bibframe", put("in.csv", f"{HEADER}{EX.x},{row}"))


@pytest.mark.parametrize(("separator", "encoding"), [(";", "utf-8-sig"), ("\t", "utf-16"), (",", "utf-8")])
def test_csv_as_a_spreadsheet_saves_it(separator, encoding):
    header, *rows = (row[::-1] for row in csv.reader((SAMPLES / "isbdm.csv").read_text().splitlines()))
    text = io.StringIO()
    csv.writer(text, delimiter=separator).writerows(
        [["Our export"], [], [c.title() for c in header], ["", "", ""], *rows, []]
    )
    assert ok("to-bibframe", put("SHEET.TXT", text.getvalue().encode(encoding))) == ok(
        "to-bibframe", SAMPLES / "isbdm.csv"
    )


def test_another_column_is_reported():
    assert "passed-over 1" in run("to-bibframe", put("in.csv", f"{HEADER.strip()},comment\n{EX.x},P1038,A,hm\n")).err
