"""Find a manifestation's places, names and dates in its imprint, as the imprint spells them."""

import re
from collections.abc import Iterable
from typing import NamedTuple

from crosswalk.text.clean import is_placeholder
from crosswalk.text.dates import read_date
from crosswalk.text.style import Style

_LONGEST = 600
_SEGMENT = re.compile(r"[^:;,]+")


class Imprint(NamedTuple):
    # Each value that was found, with its spelling there, in the order of the imprint.
    found: dict[str, str]
    # What stands for an unknown place, name or date, under "place", "name" or "date".
    unknown: dict[str, str]
    # Whether it holds nothing else, and so is the imprint of one activity, whole.
    is_whole: bool


def read_imprint(text: str, names: Iterable[str], dates: Iterable[str], style: Style) -> Imprint:
    rest, spans = text[:_LONGEST], []
    for name in sorted(names, key=lambda name: (-len(name), name)):
        spelled = r"[\[\]]?".join(map(re.escape, name[:_LONGEST]))
        edge = r"(?<![^\W\d_])" if name.isascii() else ""
        if name[0] in rest and (match := re.search(rf"\[?{edge}{spelled}(?!\w{{2}})(?: \[[^\[\]]{{1,8}}\]|\])?", rest)):
            spans.append((match.start(), name, match[0]))
            rest = rest[: match.start()] + "\0" * len(match[0]) + rest[match.end() :]
    wanted = set(dates)
    tail = rest.rpartition("\0")[2]
    for start in [0, *(match.end() for match in re.finditer("[,;:] ", tail))][-4:]:
        spelled = tail[start:].lstrip(" ,;:.")
        if spelled and (date := read_date(spelled, style).value) in wanted and _is_only_a_date(spelled, style):
            spans.append((len(text), date, spelled))
            rest = rest[: len(rest) - len(spelled)]
            break
    unknown: dict[str, str] = {}
    for match in _SEGMENT.finditer(rest):
        if is_placeholder(match[0], style):
            kind = "place" if ":" in rest[match.end() :] else "name"
            is_last = not rest[match.end() :].strip(" .") and rest[: match.start()].endswith(",")
            unknown["date" if is_last else kind] = match[0].strip()
            rest = rest[: match.start()] + " " * len(match[0]) + rest[match.end() :]
    found = {value: spelled for _, value, spelled in sorted(spans)}
    found |= {date: date for date in wanted - found.keys() if date in rest}
    return Imprint(found, unknown, not any(map(str.isalnum, rest)))


def _is_only_a_date(text: str, style: Style) -> bool:
    """Whether its first part has a year, so that it is no name that leads up to one."""
    first = re.split("[,;:] ", text)[0]
    return bool(read_date(first, style).value) and (len(first.split()) <= 3 or "[" in first)
