"""Headers that are cut short, as "Tempo unit." and "OpSq" are."""

import re
from functools import cache, lru_cache

from core.cells.values.words import UNIT_WORDS, words_of
from core.io.importing.tables.header_words import LABELS, LINKS, TIMED
from core.io.importing.tables.headers import Header
from core.io.importing.tables.vocabulary import WORK

_VOWELS = frozenset("aeiou")


@lru_cache(maxsize=1024)
def abbreviated(header: Header) -> str | None:
    """The meaning of the known headers that this is short for, if they have only one."""
    if "/" in header.name:  # It may be for some number of pieces.
        return None
    words = words_of(re.sub("(?<=[a-z])(?=[A-Z])", " ", header.name))
    words = tuple(
        word for word in words if word not in LABELS | LINKS and not (header.unit and word in UNIT_WORDS)
    )
    if len("".join(words)) < (3 if header.unit else 4) or not all(word.isalpha() for word in words):
        return None
    meanings = {
        meaning
        for meaning, full in _phrases().get(len(words), ())
        if all(map(_is_short_for, words, full)) and (meaning in TIMED or not header.unit)
    }
    return meanings.pop() if len(meanings) == 1 else None


def _is_short_for(short: str, word: str) -> bool:
    """Whether `short` is the word's beginning, or its first letter and some of its consonants in order."""
    letters = iter(word[1:])
    is_skeleton = short[0] == word[0] and all(own not in _VOWELS and own in letters for own in short[1:])
    return len(short) > 1 and (word.startswith(short) or is_skeleton)


@cache
def _phrases() -> dict[int, list[tuple[str, list[str]]]]:
    """The known header phrases with their meanings, by their number of words."""
    found: dict[int, list[tuple[str, list[str]]]] = {}
    for meaning, text in WORK.headers.items():
        for phrase in text.replace("|", ",").split(","):
            words = [word for word in words_of(phrase) if word not in LINKS]
            found.setdefault(len(words), []).append((meaning, words))
    return found
