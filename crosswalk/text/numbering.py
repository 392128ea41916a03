"""The designations of a serial's first and last issue."""

import re
from typing import NamedTuple

from crosswalk.text.clean import clean, has_phrase, words_in
from crosswalk.text.style import Style

_YEAR = re.compile(r"(?<!\d)(?:1[5-9]|20)\d\d(?!\d)")
_BOTH = re.compile(r"([^()]+?) ?\(([^()]+)\)")


class Designations(NamedTuple):
    """Each is "first-last" or "first-", as ISBDM's schemes have it, or is empty."""

    numeric: str
    chronological: str


def designations(first: str, last: str, style: Style) -> Designations | None:
    """None if the two are no plain designations."""
    if first == last or not last:
        # Some converters put the whole range in both properties.
        start, hyphen, end = first.partition(")-") if ")-" in first else first.partition("-")
        first, last = (start + hyphen[:-1], end) if hyphen else (first, last)
    issues = [_issue(clean(text, style), style) for text in (first, last)]
    start_issue, end_issue = issues
    if not start_issue or not end_issue or not any(start_issue):
        return None
    if any(end_issue) and list(map(bool, start_issue)) != list(map(bool, end_issue)):
        return None
    return Designations(*(f"{a}-{b}" if a else "" for a, b in zip(start_issue, end_issue, strict=True)))


def _issue(text: str, style: Style) -> tuple[str, str] | None:
    if "-" in text or has_phrase(text, style.issue_remarks):
        return None
    if (both := _BOTH.fullmatch(text)) and _YEAR.search(both[2]):
        return both[1], both[2]
    words = words_in(_YEAR.sub("", text)).split()
    is_numbered = not style.designations.isdisjoint(words) or (words and all(map(str.isdigit, words)) and "." in text)
    return ("", text) if _YEAR.search(text) and not is_numbered else (text, "")


def issues(numeric: str, chronological: str) -> tuple[str, str] | None:
    """The first and the last issue again. None if a designation is no range."""
    ranges = [text.split("-") if text else ["", ""] for text in (numeric, chronological)]
    if any(len(ends) != 2 for ends in ranges):
        return None
    first, last = (
        f"{number} ({date})" if number and date else number or date for number, date in zip(*ranges, strict=True)
    )
    return first, last
