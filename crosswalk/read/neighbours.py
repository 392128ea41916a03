"""Vocabularies that are close to BIBFRAME 2, and are not it."""

import re
from collections.abc import Mapping

from crosswalk.model.terms import Term
from crosswalk.model.vocabulary import INSTANCE

_NAMESPACES = {
    "BFFI, the Finnish vocabulary": r"urn\.fi/URN:NBN:fi:schema:bffi:",
    "KBV, the vocabulary of Libris": r"id\.kb\.se/vocab/",
    "BIBFRAME Lite": r"bibfra\.me/vocab/",
    "bibliotek-o": r"bibliotek-o\.org/",
}


def neighbours(classes: Mapping[Term, int]) -> dict[str, int]:
    """Each with a source that uses it. Beside BIBFRAME's own Instances, only its classes for those count."""
    ending = "(?:Instance|Manifestation)>" if INSTANCE in classes else ""
    return {
        name: source
        for name, namespace in _NAMESPACES.items()
        for class_, source in sorted(classes.items(), key=lambda item: -item[1])
        if re.match(f"<https?://(?:www\\.)?{namespace}.*{ending}", class_, re.I)
    }
