"""The words that planners use, from one file for each language. A planner's own files add to them."""

import configparser
import logging
from functools import cache
from pathlib import Path

from core.cells.values.words import word_key, words_of
from core.user_folder import user_folder

_log = logging.getLogger("linewright.import")

Entries = dict[tuple[str, str], list[list[str]]]  # By section and meaning: the phrases of each rank.


def phrases(section: str, meaning: str) -> str:
    """The meaning's phrases in every language, parted by commas. Those after a "|" rank lower."""
    return " | ".join(", ".join(rank) for rank in _entries().get((section, meaning), []))


def meanings_in(section: str) -> list[str]:
    return [meaning for own, meaning in _entries() if own == section]


def phrase_keys(section: str, *meanings: str) -> frozenset[str]:
    """The keys of the meanings' phrases, for comparing with the `word_key` of a whole cell."""
    return frozenset(map(word_key, listed_words(section, *meanings)))


def single_words(section: str, *meanings: str) -> frozenset[str]:
    """The meanings' phrases as single words, for comparing with each of the `words_of` a cell."""
    return frozenset("".join(words_of(phrase)) for phrase in listed_words(section, *meanings))


def headers_in(*names: str) -> dict[str, str]:
    """The headers of orders and routings in these word files, by meaning and parted by commas."""
    entries = read_word_files([Path(__file__).parent / f"{name}.ini" for name in names])
    return {
        meaning: ", ".join(word for rank in ranks for word in rank)
        for (section, meaning), ranks in entries.items()
        if section == "work"
    }


def read_word_files(paths: list[Path]) -> Entries:
    """A file that cannot be read costs only its own words."""
    entries: Entries = {}
    for path in paths:
        parser = configparser.ConfigParser(interpolation=None, strict=False, delimiters=("=",))
        try:
            parser.read_string(path.read_text("utf-8-sig"), path.name)
        except (OSError, UnicodeError, configparser.Error) as error:
            _log.warning("The words in %s are not used. Save it as UTF-8, and check it: %s", path, error)
            continue
        for section in parser.sections():
            for meaning, text in parser[section].items():
                ranks = entries.setdefault((section.lower(), meaning), [])
                for rank, listed in enumerate(text.split("|")):
                    ranks += [[]] if rank == len(ranks) else []
                    ranks[rank] += filter(word_key, map(str.strip, listed.split(",")))
    return entries


def listed_words(section: str, *meanings: str) -> list[str]:
    return [word for meaning in meanings for rank in _entries().get((section, meaning), []) for word in rank]


@cache
def _entries() -> Entries:
    """English comes first, since it lists the meanings in the order in which the window offers them."""
    own = sorted(Path(__file__).parent.glob("*.ini"), key=lambda path: (path.stem != "english", path.stem))
    return read_word_files([*own, *sorted((user_folder() / "words").glob("*.ini"))])
