"""Tell what appears on a manifestation from what its cataloguer supplied in square brackets."""

import re

from crosswalk.text.clean import clean, is_placeholder
from crosswalk.text.style import Style

_GAP = "\0"
_OMISSION = re.compile(r"\[(\.\.\.|…)\]")
# Angle brackets hold the issues that the cataloguer happened to see.
_BRACKETED = re.compile(r"\[[^\[\]]*\]|<[^<>]*\d[^<>]*>")
_SEPARATORS = re.compile(r"(\s*[:;,=/،؛：；，]\s+|\s*[:;,=/،؛：；，]$)")


def transcribed(statement: str, style: Style) -> str:
    """A statement without what was supplied, and without the marks that led up to it. It may be empty."""
    text, found = _OMISSION.sub(r"\1", statement), 1
    while found:
        text, found = _BRACKETED.subn(_GAP, text)
    # MARC lets one pair of brackets span fields and subfields, so either half may be missing.
    text = text.rpartition("]")[2].partition("[")[0] if "]" in text else text.partition("[")[0]
    parts = _SEPARATORS.split(text)
    if text == _OMISSION.sub(r"\1", statement) and not any(is_placeholder(part, style) for part in parts[::2]):
        return statement
    kept = ""
    for mark, part in zip(["", *parts[1::2]], parts[::2], strict=True):
        part = " ".join(re.sub(rf"\(\s*{_GAP}\s*\)|^\s*{_GAP}\s*-|\s*{_GAP}(?=[.)])|{_GAP}", "", part).split())
        is_sign = part.strip(" .-").casefold() in style.copyright_signs
        if any(map(str.isalnum, part)) and not is_sign and not is_placeholder(part, style):
            kept += (mark if kept else "") + part
    return clean(kept, style)


def unbracketed(title: str) -> str:
    """A title that is wholly in square brackets, without them. Of any other title, an empty string."""
    depth = 0
    for place, character in enumerate(title):
        depth += (character == "[") - (character == "]")
        if not depth:
            return title[1:-1].strip() if place == len(title) - 1 and any(map(str.isalnum, title)) else ""
    return ""
