"""Dates and playing times as ISBDM's examples write them."""

import re

_SIGNS = re.compile(r"[\[\]<>]|(?:[©℗]|\b[Cc]opyright\b|\bcop\.|\b[cp](?= ?\d{4})) ?")
_PLAIN = re.compile(r"(?:\d{4}(?:-\d\d(?:-\d\d)?|-(?:\d{4})?)?|\d{3}-|\d\d--)\??")
_YEAR = r"[\dXu]{4}"
_CODED = re.compile(rf"({_YEAR})([~?]?)(?:(/)(?:({_YEAR})[~?]?|\.\.)?)?")
_CLOCK = re.compile(r"(\d\d):?([0-5]\d):?([0-5]\d)")
_ISO_DURATION = re.compile(r"PT(?:(\d{1,9})H)?(?:(\d{1,9})M)?(?:(\d{1,9})S)?")


def read_date(text: str) -> tuple[str, bool]:
    """A transcribed or EDTF date, and whether it is a plain one. Empty if the text holds no date."""
    text = _SIGNS.sub("", text).strip()
    if coded := _CODED.fullmatch(text):
        text = _from_code(*(group or "" for group in coded.groups()))
        return text, coded[2] != "~" and bool(_PLAIN.fullmatch(text))
    text = text.rstrip(" .,;:")
    return (text, bool(_PLAIN.fullmatch(text))) if re.search(r"\d{3}|\d\d--", text) else ("", False)


def _from_code(start: str, doubt: str, is_range: str, end: str) -> str:
    start, end = (
        "" if year == "9999" or not year[:2].isdigit() else re.sub("[Xu]", "-", year) for year in (start, end)
    )
    if not is_range or start == end:
        return start + ("?" if start and doubt else "")
    return (f"{start} - {end}" if "-" in start + end else f"{start}-{end}").strip()


def read_duration(text: str) -> str:
    match = _CLOCK.fullmatch(text) or _ISO_DURATION.fullmatch(text)
    if not match:
        return text
    hours, minutes, seconds = (int(group or 0) for group in match.groups())
    return " ".join(f"{count} {unit}" for count, unit in ((hours * 60 + minutes, "min"), (seconds, "sec")) if count)
