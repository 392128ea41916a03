"""Take MARC's punctuation and markers off a string."""

import re
import unicodedata

from crosswalk.text.style import Style

_CONTROLS = re.compile(r"[\x00-\x08\x0e-\x1b\x7f-\x84\x86-\x9f\ufffe\uffff]")
_DIRECTION_MARKS = "\u200e\u200f\u202a\u202b\u202c\u202d\u202e"
_DOTTED = re.compile(r"(?<![^\W\d_])[^\W\d_]{1,2}\.-?[^\W\d_]{1,2}$")
_LAST_WORDS = re.compile(r"(?:([^\W_]+,?)\.? )?((?:[^\W_]|[\u0300-\u036f\ufe20-\ufe2f'’])*)$")


def normalize(text: str) -> str:
    """NFC and single spaces, without control characters such as MARC's non-sorting markers."""
    return unicodedata.normalize("NFC", " ".join(_CONTROLS.sub("", text).split()))


def split_mark(text: str, style: Style) -> tuple[str, str]:
    """A normalized string without its trailing punctuation, and that punctuation."""
    bare = text.rstrip(style.trailing + " " + _DIRECTION_MARKS)
    mark = text[len(bare) :]
    return (bare, mark) if mark.strip(" " + _DIRECTION_MARKS) else (text, "")


def drop_final_stop(text: str, style: Style, *, numbering: bool = False) -> str:
    """Drop a last full stop that ends no ellipsis, initial or abbreviation, and any mark that it hid."""
    if not text.endswith(".") or text.endswith(". . ."):
        return text
    stem = text.rstrip(".")
    stops = len(text) - len(stem)
    if stops >= 3:
        return stem + "..."
    if _needs_stop(stem[-40:], style, numbering):
        return stem + "."
    return split_mark(stem.rstrip(), style)[0]


def _needs_stop(ending: str, style: Style, numbering: bool) -> bool:
    match = _LAST_WORDS.search(ending)
    before, word = (match[1] or "", match[2]) if match else ("", "")
    folded = word.casefold()
    if (
        folded in style.abbreviations
        or (before.isnumeric() and folded in style.abbreviations_after_number)
        or (before.endswith(",") and word.istitle() and folded in style.abbreviations_in_place)
        or _DOTTED.search(ending)
    ):
        return True
    letters = [character for character in word if not unicodedata.combining(character)]
    is_initial = len(letters) == 1 and word.isupper()
    return is_initial and not numbering and before.casefold() not in style.designations


def clean(text: str, style: Style) -> str:
    """A string as ISBDM wants it, where MARC would have closed it with a full stop."""
    return drop_final_stop(split_mark(normalize(text), style)[0], style)


def letters_and_digits(text: str) -> str:
    return "".join(character for character in normalize(text).casefold() if character.isalnum())


def natural_key(text: str) -> list[tuple[int, str]]:
    """Sorts "Part 2" before "Part 10"."""
    pieces = re.split(r"([0-9]+)", text)
    key = [(len(p.lstrip("0")), p.lstrip("0")) if i % 2 else (0, p.casefold()) for i, p in enumerate(pieces)]
    return [*key, (-1, text)]
