"""For a terminal or a CI log: grouped by rule, with counts and a few examples."""

from collections.abc import Iterator

from crosswalk.reports.wording import SEE_ALL, path_and_value, place, record_and_title, verdict, visible
from crosswalk.validation.results import Results

EXAMPLES = 5


def render(results: Results) -> Iterator[str]:
    for group in results.groups(1000, EXAMPLES):
        rule = group.rule
        yield f"{rule.severity} {visible(rule.id)} ({group.total:,}): {visible(rule.message)}\n"
        yield f"  Remedy: {visible(rule.remedy)}\n"
        for finding in (result.finding for result in group.results):
            yield f"  - {place(finding)}: {record_and_title(finding)}".rstrip(": ") + "\n"
            details = (visible(finding.message) if finding.message != rule.message else "", path_and_value(finding))
            yield from (f"      {detail}\n" for detail in details if detail)
        if group.cut:
            yield f"  ... and {group.cut:,} more. {SEE_ALL}\n"
        yield "\n"
    yield verdict(results) + "\n"
