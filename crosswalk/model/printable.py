"""Make users' text safe to show."""

import re

_INVISIBLE = re.compile(r"[\x00-\x1f\x7f-\x9f\u2028\u2029\u202a-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")


def escaped(text: str) -> str:
    """Spell out what a terminal would obey, XML cannot hold, or a file name holds that is no text."""
    return _INVISIBLE.sub(lambda match: f"\\u{ord(match[0]):04X}", text)


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"
