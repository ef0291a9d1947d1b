"""A text that the window shows in the planner's language, and that a file or a report holds in English.

It is a `str` that also carries its English. Any change to it gives a plain `str`, so join with `sentences`.
Commands and the API choose no language, and get a plain `str` from the start.
"""

import re
from collections.abc import Callable

from core.language import ENGLISH, Language, current_language, in_language, tr

_SENTENCE_END = re.compile(r"(?<=\.) ")


class _Bilingual(str):
    english: str
    language: Language


def bilingual(write: Callable[[], str]) -> str:
    """Calls `write` in the current language, and again in English."""
    if current_language() == ENGLISH:
        return write()
    shown = write()
    with in_language(ENGLISH):
        return _paired(shown, write())


def sentence(text: str, /, **values: object) -> str:
    """Like `tr`, for a marked text. Mark one sentence at a time, so that `in_current_language` finds it."""
    return bilingual(lambda: tr(text, **values))


def sentences(*texts: str) -> str:
    """Those that are not empty, with spaces between them."""
    kept = [text for text in texts if text]
    return _paired(" ".join(kept), " ".join(map(english_of, kept)))


def english_of(text: str) -> str:
    return text.english if isinstance(text, _Bilingual) else text


def in_current_language(text: str) -> str:
    """For a text from a file or from another language. A sentence with a name or a number stays English."""
    if isinstance(text, _Bilingual) and text.language == current_language():
        return text
    english = english_of(text)
    return _paired(" ".join(map(tr, _SENTENCE_END.split(english))), english)


def _paired(shown: str, english: str) -> str:
    if shown == english:
        return english
    text = _Bilingual(shown)
    text.english, text.language = english, current_language()
    return text
