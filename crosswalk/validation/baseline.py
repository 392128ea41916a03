"""A baseline: the findings that a catalogue already has. docs/ci.md defines the format."""

import json
from collections import Counter
from collections.abc import Iterable, Iterator
from pathlib import Path

from crosswalk.model.errors import InputError

FORMAT = "bibframe-isbdm-baseline"
VERSION = 1


def read_baseline(path: Path | None) -> Counter[str]:
    if path is None:
        return Counter()
    try:
        document = json.loads(path.read_bytes())
    except OSError as error:
        raise InputError(str(path), "", f"it cannot be opened: {error.strerror}. --write-baseline makes one.") from None
    except (ValueError, RecursionError) as error:
        raise InputError(str(path), getattr(error, "lineno", ""), f"the baseline is not valid JSON: {error}") from None
    if not isinstance(document, dict) or document.get("format") != FORMAT:
        raise InputError(str(path), "", "it is no baseline. --write-baseline makes one.")
    if document.get("version") != VERSION:
        raise InputError(str(path), "", f"the baseline's version is not {VERSION}. Upgrade bibframe-isbdm to read it.")
    try:
        return Counter(entry["fingerprint"] for entry in document["findings"])
    except (KeyError, TypeError):
        raise InputError(str(path), "findings", "each entry needs a fingerprint") from None


def baseline_text(entries: Iterable[tuple[str, str, str]]) -> Iterator[str]:
    """One finding a line, as record, rule and fingerprint, so that a change to the file is easy to review."""
    yield f'{{"format": "{FORMAT}", "version": {VERSION}, "findings": ['
    for number, entry in enumerate(entries):
        fields = dict(zip(("record", "rule", "fingerprint"), entry, strict=True))
        yield ("," if number else "") + "\n" + json.dumps(fields, ensure_ascii=False)
    yield "\n]}\n"
