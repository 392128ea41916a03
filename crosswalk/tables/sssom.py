"""The tables as an SSSOM mapping set."""

import csv
import io
import json
from collections.abc import Iterator

from crosswalk.model.terms import Term
from crosswalk.tables.model import UNKNOWN_CLASS, Tables
from crosswalk.text.clean import normalize

_COLUMNS = ("subject_id", "predicate_id", "object_id", "object_label", "mapping_justification", "comment")
_STANDARD_PREFIXES = {"skos": "http://www.w3.org/2004/02/skos/core#", "semapv": "https://w3id.org/semapv/vocab/"}
_ISBDM = {"isbdm": "https://www.iflastandards.info/ISBDM/elements/"}


def to_sssom(tables: Tables) -> str:
    prefixes = tables.prefixes | _STANDARD_PREFIXES | _ISBDM
    reasons = {(row.kind, normalize(row.cells["id"])): row.cells["reason"] for row in tables.rows}
    body = io.StringIO()
    writer = csv.writer(body, delimiter="\t", lineterminator="\n")
    writer.writerow(_COLUMNS)
    for kind, row, term, relation, element in dict.fromkeys(_mappings(tables)):
        comment = " ".join(f"Row {row}: {reasons[kind, row]}".split())
        label = tables.elements[element].label
        writer.writerow(
            [_curie(term, prefixes), relation, f"isbdm:{element}", label, "semapv:UnspecifiedMatching", comment]
        )
    header = [
        "curie_map:",
        *(f"  {prefix}: {namespace}" for prefix, namespace in sorted(prefixes.items())),
        f"mapping_set_id: {json.dumps('urn:bibframe-isbdm:mappings:' + tables.profile)}",
        "mapping_set_title: BIBFRAME to ISBDM",
        "license: https://opensource.org/licenses/MIT",
    ]
    return "".join(f"# {line}\n" for line in header) + body.getvalue()


def _mappings(tables: Tables) -> Iterator[tuple[str, str, Term, str, str]]:
    for title in tables.title_classes.values():
        for element in (title.on_instance, title.if_no_other, title.on_work):
            if element and title.term != UNKNOWN_CLASS:
                # A class that needs a caption is narrower than its element.
                relation = "skos:broadMatch" if title.caption else "skos:closeMatch"
                yield "title-classes", title.id, title.term, relation, element
    targets = {"subtitle": "other-title", "responsibility": "statement"} | dict.fromkeys(
        ("date", "kind", "note"), "caption-note"
    )
    for component in tables.components.values():
        string = tables.strings.get(targets.get(component.role, ""))
        if component.role and component.role != "non-sorting" and (element := string.element if string else "P1038"):
            yield "title-components", component.id, component.term, "skos:relatedMatch", element
    if (note := tables.strings.get("caption-note")) and note.element:
        for kind in tables.title_kinds:
            if kind.term:
                yield "title-kinds", kind.id, kind.term, "skos:relatedMatch", note.element
    for row in tables.description:
        if row.element and row.on != "manifestation":
            step = row.path[0]
            direct = len(row.path) == 1 and row.dialects
            for term in step.required or step.properties:
                yield "description", row.id, term, "skos:closeMatch" if direct else "skos:relatedMatch", row.element


def _curie(term: Term, prefixes: dict[str, str]) -> str:
    value = term[1:-1]
    if not any(map(value.startswith, prefixes.values())):
        prefixes[f"local{len(prefixes)}"] = value[: max(map(value.rfind, "/#:")) + 1]
    prefix = max((prefix for prefix in prefixes if value.startswith(prefixes[prefix])), key=lambda p: len(prefixes[p]))
    return f"{prefix}:{value.removeprefix(prefixes[prefix])}"
