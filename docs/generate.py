"""Write the pages that come from the tables and the shapes: python docs/generate.py"""

from collections.abc import Iterable, Sequence
from pathlib import Path

from crosswalk.model.elements import TITLE_ELEMENTS
from crosswalk.model.findings import WARNINGS
from crosswalk.model.vocabulary import MODEL_NAMES, shown
from crosswalk.tables.folder import load_tables
from crosswalk.tables.model import DescriptionRow
from crosswalk.validation.shapes import Shapes


def table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    lines = [header, ["---"] * len(header), *rows]
    return "".join("| " + " | ".join(cell.replace("|", "\\|") for cell in line) + " |\n" for line in lines)


def path(row: DescriptionRow) -> str:
    if row.on == "manifestation":
        return "made from other elements"
    steps = [
        " | ".join(map(shown, step.properties)) + "".join(f"[{shown(c)}]" for c in step.required[:1])
        for step in row.path
    ]
    return f"`{' / '.join(steps)}`" + (" on the Work" if row.on == "work" else "")


def coverage() -> str:
    tables, rows = load_tables("description"), []
    for element in tables.elements:
        sources = [row for row in tables.description if row.element == element.id]
        read = list(dict.fromkeys(map(path, sources)))
        exported = [path(row) for row in sources if "spec" in row.dialects]
        classes = tables.title_classes.values()
        names = [row.id for row in classes if element.id in (row.on_instance, row.if_no_other, row.on_work)]
        names += [row.id for row in tables.strings.values() if row.element == element.id]
        if names and element.id in TITLE_ELEMENTS:
            read, exported = [f"titles: {', '.join(names)}"], ["titles, where they can hold it"]
        rows.append([element.id, element.label, "; ".join(read), "; ".join(exported) or "typed note"])
    return (
        "# Coverage\n\nGenerated from `mappings/` by `make docs`.\n\n"
        f"Of ISBDM's {len(rows)} elements, {sum(bool(row[2]) for row in rows)} have a BIBFRAME source. The others are "
        "exported as a `bf:note` typed with the\nelement, and any element is read from such a note. "
        "Of several classes that a step allows, the first is shown.\n\n"
        "`--lossless` covers titles only. It does not bring back BIBFRAME data that no row here reads.\n\n"
    ) + table(["Element", "Label", "Read from", "Exported as"], rows)


def rules() -> str:
    page = (
        "# Validation rules\n\nGenerated from `shapes/` by `make docs`. "
        "`samples/faulty/` has a record that breaks each rule.\n"
    )
    for model, name in MODEL_NAMES.items():
        found = Shapes(model, whole_description=True).rules()
        rows = ([f"`{rule.id}`", rule.severity, rule.message, rule.remedy, rule.source] for rule in found)
        page += f"\n## {name}\n\n" + table(["Rule", "Severity", "Meaning", "Remedy", "Source"], rows)
    warnings = ([f"`{code}`", meaning] for code, meaning in WARNINGS.items())
    return f"{page}\n## Warnings from reading and converting\n\n{table(['Code', 'Meaning'], warnings)}"


PAGES = {"coverage.md": coverage, "rules.md": rules}

if __name__ == "__main__":
    for name, make in PAGES.items():
        Path(__file__).with_name(name).write_text(make(), encoding="utf-8")
