"""Dates and playing times as ISBDM's examples write them."""

import re
from functools import lru_cache

from crosswalk.text.style import Style

_PLAIN = re.compile(r"(?:\d{4}(?:-\d\d(?:-\d\d)?|-(?:\d{4})?)?|\d{3}-|\d\d--)\??")
_YEAR = r"[\dXu]{4}"
_CODED = re.compile(rf"({_YEAR})([~?]?)(?:(/)(?:({_YEAR})[~?]?|\.\.)?)?")
_CLOCK = re.compile(r"(\d\d):?([0-5]\d):?([0-5]\d)")
_ISO_DURATION = re.compile(r"PT(?:(\d{1,9})H)?(?:(\d{1,9})M)?(?:(\d{1,9})S)?")


@lru_cache(maxsize=8)
def _signs(style: Style) -> re.Pattern[str]:
    signs = [
        rf"\b{sign}(?= ?\d{{4}})" if len(sign) == 1 else rf"(?i:\b{sign}\b\.?)"
        for sign in sorted(style.copyright_signs)
        if sign.isalpha()
    ]
    signs += [re.escape(sign) for sign in style.copyright_signs if not sign.isalpha()]
    return re.compile(rf"[\[\]<>]|(?:{'|'.join(signs) or '(?!)'}) ?")


def read_date(text: str, style: Style) -> tuple[str, bool]:
    """A transcribed or EDTF date, and whether it is a plain one. Empty if the text holds no date."""
    text = _signs(style).sub("", text).strip()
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


def read_duration(text: str, style: Style) -> str:
    match = _CLOCK.fullmatch(text) or _ISO_DURATION.fullmatch(text)
    if not match:
        return text
    hours, minutes, seconds = (int(group or 0) for group in match.groups())
    parts = ((hours * 60 + minutes, style.minutes), (seconds, style.seconds))
    return " ".join(unit.replace("{}", str(count)) for count, unit in parts if count)
