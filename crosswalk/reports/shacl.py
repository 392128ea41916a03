"""The W3C validation report, as Turtle, uncut."""

from collections.abc import Iterator

from crosswalk.model.terms import Term, is_blank, literal
from crosswalk.model.vocabulary import SH
from crosswalk.reports.wording import place, sentence, verdict
from crosswalk.validation.results import Results
from crosswalk.validation.shapes import RULE, SEVERITY_TERMS


def render(results: Results) -> Iterator[str]:
    conforms = not any(result.focus for result in results)
    yield f"@prefix rule: <{RULE}> .\n@prefix sh: <{SH}> .\n\n# {verdict(results)}\n"
    yield f"_:report a sh:ValidationReport ;\n    sh:conforms {str(conforms).lower()} .\n"
    paths: dict[str, Term] = {}
    for result in results:
        finding = result.finding
        if not result.focus:
            # A fault in reading has no focus node, so it can be no result.
            yield f"\n# {place(finding)}: {sentence(finding)}\n"
            continue
        path = result.path or result.rule.path
        if path.startswith("["):
            # A path of many alternatives is written once.
            if path not in paths:
                paths[path] = f"_:path{len(paths)}"
                yield f"\n{paths[path]} {path[1:-1].strip()} .\n"
            path = paths[path]
        fields = {
            "a": "sh:ValidationResult",
            "sh:resultSeverity": SEVERITY_TERMS[finding.severity],
            "sh:focusNode": _node(result.focus),
            "sh:resultPath": path,
            "sh:value": result.value and _node(result.value),
            "sh:sourceShape": _node(result.shape),
            "sh:sourceConstraintComponent": _node(result.component),
            "sh:resultMessage": literal(finding.message),
        } | {
            f"rule:{name}": literal(text)
            for name in ("file", "record", "title", "remedy")
            if (text := getattr(finding, name))
        }
        yield (
            "\n_:report sh:result [\n"
            + " ;\n".join(f"    {key} {term}" for key, term in fields.items() if term)
            + "\n] .\n"
        )


def _node(term: Term) -> Term:
    return "[]" if is_blank(term) else term
