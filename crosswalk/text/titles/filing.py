"""A title without its leading article, as an access point begins."""

import re
import unicodedata

from crosswalk.text.clean import normalize
from crosswalk.text.style import Style

_MARKED_ARTICLE = re.compile("\u0098([^\u009c]*)\u009c")


def leading_article(main_title: str, non_sorting: str, style: Style) -> str:
    """The article that MARC's markers or a count of non-sorting characters set apart, or an empty string."""
    if match := _MARKED_ARTICLE.search(main_title[:40]):
        return normalize(main_title[: match.end()])
    if not non_sorting.isdecimal() or len(non_sorting) > 2:
        return ""
    # MARC counts a diacritic as a character. A count that cuts a word is wrong, and is not obeyed.
    for form in ("NFD", "NFC"):
        article = unicodedata.normalize(form, normalize(main_title))[: int(non_sorting)]
        if article.rstrip(style.opening).endswith((" ", "'", "’", "ʼ", "-")) or article in style.attached_articles:
            return normalize(article).rstrip(style.opening + " ")
    return ""


def without_article(title: str, article: str, style: Style) -> str:
    if not article or not title.startswith(article) or not (rest := title[len(article) :].lstrip()):
        return title
    opening = article[: len(article) - len(article.lstrip(style.opening))]
    return opening + (rest[0].title() + rest[1:] if rest.partition(" ")[0].islower() else rest)
