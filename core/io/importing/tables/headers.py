"""What one header says: its meaning and its unit."""

import re
from collections.abc import Iterable
from functools import lru_cache
from typing import NamedTuple

from core.cells.values.words import UNIT_WORDS, narrowed, time_unit, word_key, words_of
from core.io.importing.tables.header_words import (
    BATCHES,
    LINKS,
    PER,
    PIECES,
    QUALIFIERS,
    TIMED,
    WEAKER,
    WORKING_DAY_WORDS,
    Words,
    date_or_time,
    family_rule,
    in_two_languages,
    look_up,
    loosely,
    remainder,
    timed,
)
from core.io.importing.tables.vocabulary import Vocabulary
from core.io.importing.words import phrase_keys, single_words

_SHARES = ("overlap", "send_ahead_share", "done")
_PLAIN_UNITS = single_words("small words", "plain_units") & UNIT_WORDS.keys()
_WHOLE = single_words("small words", "whole")
_ONE_PIECE = single_words("small words", "one_piece")
_NUMBER = re.compile(r"[0-9.,:-]+")
_BRACKETS = re.compile(r"[(\[{【]([^)\]}】]*)[)\]}】]?")
_GLUED_UNIT = re.compile(r"(?i)(?<![a-z])([a-z]{2,}?)(hrs|hours|mins|minutes|secs)(?![a-z])")
_RATE_UNITS = {
    word: unit
    for unit, key in (("h", "hourly"), ("min", "each_minute"))
    for word in phrase_keys("values", key)
}
_TABLES, _CAPACITY = phrase_keys("small words", "tables"), phrase_keys("small words", "capacity")
_NO_OUTPUT = phrase_keys("other columns", "rates")
_GLUED_PER = re.compile(r"(?i)(hrs?|hours|mins?|secs?|pcs|units)per(pc|piece|unit|part|hr|hour|min)\b")
_UNIT_AFTER_CJK = re.compile(r"(?<=[\u3040-\ud7a3])(?=(?i:min|sec|hrs?|h|s)\b)")
_PLURAL = re.compile(r"(\w+)\((?:s|es|n|en)\)", re.IGNORECASE)
_PEOPLE = "|".join(single_words("other columns", "people"))
_FOR_EACH_PERSON = re.compile(rf"(?i)\(?(?:/|\b(?:per|pro|por|je) )\s*(?:{_PEOPLE})\b\)?(?:[ -](\w+))?")
_CLOCKS = {"h:mm": r"\bhh?\]?:mm\b", "m:ss": r"(?<!:)\bm(?:m|in)?:s(?:s|e[ck])?\b"}
_UNIT_IN_TITLE = re.compile(r"[(\[]([^)\]]*)[)\]]|(?:\b(?:in|en)\s|[:,=-]\s*)\s*(\w+)\b\.?(?!\s*[\d/])")


class Header(NamedTuple):
    meaning: str | None = None
    rank: int = 0  # Of two columns with one meaning, the lower rank is used.
    unit: str | None = None
    pieces: float | None = (
        None  # How many a time is for; 0 if the header says that it is for the whole order.
    )
    name: str = ""  # Without the unit.
    remark: str = ""  # What stands in brackets, unless it is a unit.


@lru_cache(maxsize=65_536)
def read_header(text: str, vocabulary: Vocabulary) -> Header:
    if len(text) > 120 or _NUMBER.fullmatch(text):
        return Header(name=text)
    owner, _, own = text.replace(".", "_", 1).partition("_")
    if own and owner.lower() in _TABLES and (header := read_header(own, vocabulary)).meaning:
        return header
    text = _UNIT_AFTER_CJK.sub(" ", text)
    text = _PLURAL.sub(lambda found: found[1] if _may_be_plural(found[1]) else found[0], text)
    text = _GLUED_PER.sub(r" \1 per \2", text).strip()
    text = _GLUED_UNIT.sub(r"\1 \2", narrowed(text)) if _is_glued(text) else narrowed(text)
    unit, name, remark = _without_brackets(text)
    if "attribute" in vocabulary.headers and (named := re.fullmatch(r"(?i)attribute\s*[:-]\s*(.+)", text)):
        return Header("attribute", name=named[1])
    if "per_piece" in vocabulary.headers and (
        ratio := _ratio(_FOR_EACH_PERSON.sub(_without_person, text), vocabulary)
    ):
        return ratio._replace(name=name)
    if any(word in ("€", "$", "£", "%") for word in text) and "cost_rate" not in vocabulary.headers:
        share = (look_up(words_of(name), vocabulary) or ("", 0))[0] if "%" in text else ""
        share = "send_ahead_share" if share == "send_ahead" else share
        return Header(share if share in _SHARES else None, name=name, remark=remark or text)
    words: Words = words_of(name)
    if len(words) == 2 and len(words[0]) > 2 and words[1] == "a" and "to" not in vocabulary.headers:
        return Header(unit=unit, name=name, remark=remark)  # "Line A" is not the Spanish "Línea".
    found = look_up(words, vocabulary) or in_two_languages(name, vocabulary)
    found = found or date_or_time(words, vocabulary) or family_rule(words, vocabulary)
    if found and found[0] in TIMED and unit is None:
        unit = _unit_within(words)
    if found is None and unit is None:
        unit, words = _without_unit(words)
    found = found or (timed(words, vocabulary) if unit else None)
    found = found or remainder(words, unit, vocabulary) or loosely(name, words, unit, vocabulary)
    meaning, rank = found or (None, 0)
    if meaning == "weight" and remark and not re.search(r"prio|\d|import|fa[ck]tor", remark.lower()):
        meaning = None  # A mass.
    unit = _RATE_UNITS.get(word_key(name), unit) if meaning == "rate" else unit
    is_total = meaning == "duration" and not _WHOLE.isdisjoint(words)
    return Header(meaning, rank, unit, 0 if is_total else None, name, remark)


def unit_in_titles(titles: Iterable[str]) -> str | None:
    """The unit in titles such as "Processing times (min)". None unless all that name one agree."""
    units = set()
    for title in titles:
        units |= {
            time_unit(a or (b if len(b) > 2 or b == "h" else "")) for a, b in _UNIT_IN_TITLE.findall(title)
        }
        words = words_of(title)
        if (
            words
            and (len(words[-1]) > 2 or (time_unit(title) and not title.isascii()))
            and UNIT_WORDS.get(words[-1]) != "d"
            and not re.search(r"\d|/", title)
        ):
            units.add(None if PER.intersection(words) else UNIT_WORDS.get(words[-1]))
    units.discard(None)
    return units.pop() if len(units) == 1 else None


def titles_with_name(titles: Iterable[str], sheet_name: str, is_file_name: bool) -> list[str]:
    """A file may be called "Orders 24h" for any reason, so it counts only with brackets, or as a unit."""
    is_telling = not is_file_name or bool(_BRACKETS.search(sheet_name) or time_unit(sheet_name))
    return [*titles, sheet_name] if is_telling else [*titles]


def means_working_days(text: str) -> bool:
    """Whether the text counts in working days, as "Outside (working days)" and "Arbeitstage" do."""
    words = words_of(text)
    has_days = any(UNIT_WORDS.get(word) == "d" for word in words)
    return any(
        word in WORKING_DAY_WORDS and (has_days or word.endswith(("days", "tage", "dagen")) or word == "wd")
        for word in words
    )


def _without_person(found: re.Match[str]) -> str:
    """ "Units per man hour" are units per hour, for each person."""
    return f" per {found[1]}" if time_unit(found[1] or "") else f" {found[1] or ''}"


def _may_be_plural(word: str) -> bool:
    """The s of "hour(s)" and "piece(s)" is no unit, unlike that of "Time(s)"."""
    return bool(time_unit(word)) or word.lower() in PIECES


def _is_glued(text: str) -> bool:
    """Whether a unit is glued to the name, as in "RUNHRS", from a system that allows only short names."""
    return (text.isupper() or text.islower()) and bool(_GLUED_UNIT.search(text))


def _without_brackets(text: str) -> tuple[str | None, str, str]:
    for clock, pattern in _CLOCKS.items():
        if re.search(pattern, text, re.IGNORECASE):
            name = re.sub(r"\[?\w+\]?(:\w+)+", "", _BRACKETS.sub("", text)).strip(" ,:)")
            return clock, name, ""
    remarks = _BRACKETS.findall(text)
    remarks = [
        "d" if means_working_days(remark) and len(words_of(remark)) < 3 else remark for remark in remarks
    ]
    unit = next(filter(None, map(time_unit, remarks)), None)
    name = " ".join(_BRACKETS.sub(" ", text).split())
    if not name and unit is None:
        return None, " ".join(remarks), ""
    return unit, name, " ".join(remark for remark in remarks if not time_unit(remark))


def _unit_within(words: Words) -> str | None:
    """The unit within a known header such as "Prod hours" or "Days out"."""
    if words[-1].endswith(("天数", "日数", "일수")):
        return "d"
    units = (UNIT_WORDS.get(word) for word in words if word.isascii() and len(word) > 2 and word != "std")
    return next(filter(None, units), None)


def _without_unit(words: Words) -> tuple[str | None, Words]:
    if words and words[-1] in UNIT_WORDS and tuple(words[-2:]) not in (("time", "std"), ("tiempo", "std")):
        return UNIT_WORDS[words[-1]], words[:-1]
    if len(words) > 2 and words[-1] in QUALIFIERS and words[-2] in UNIT_WORDS:  # As in "Setup hrs est".
        return UNIT_WORDS[words[-2]], [*words[:-2], words[-1]]
    if words and len(words[0]) > 4 and words[0] in UNIT_WORDS:
        return UNIT_WORDS[words[0]], words[1:]
    for at, word in enumerate(words):  # As in "Mach hrs remaining".
        if word in _PLAIN_UNITS and PER.isdisjoint(words):
            return UNIT_WORDS[word], [*words[:at], *words[at + 1 :]]
    return None, words


def _are_things(words: Words) -> bool:
    """Whether the words name things that are made, as "Bricks" does in "Bricks per hour"."""
    is_plural = len(words) == 1 and bool(re.fullmatch("[a-z]{2,}[^s]s", words[0]))
    return is_plural and words[0] not in UNIT_WORDS and word_key(words[0]) not in _NO_OUTPUT


def _ratio(text: str, vocabulary: Vocabulary) -> Header | None:
    """Time for some pieces, as in "Run time (min/100 pcs)", or pieces for a time, as in "Units per hour"."""
    text = re.sub(r"/[時时](?!\w)", "/h", text)  # Anywhere else, it is the hour on the clock.
    words = words_of(
        re.sub(r"(?<=\d)[.,](?=000)", "", text)
        .replace("/", " per ")
        .replace("each", "per each")
        .replace("Each", " per each")
    )
    if len(words) > 1 and words[-2] in UNIT_WORDS and words[-1] in _ONE_PIECE and PER.isdisjoint(words):
        words = (*words[:-1], "per", words[-1])  # As in "RUN_HR_PC".
    at = next((index for index, word in enumerate(words) if word in PER), None)
    if at is None or re.search("[€$£]", text):
        return None
    left, right = words[:at], [word for word in words[at + 1 :] if word not in LINKS | PER]
    if len(right) > 1 and right[-1] in QUALIFIERS and right[-1] not in UNIT_WORDS:
        right.pop()
    if (
        len(right) == 2
        and right[1] in UNIT_WORDS
        and (look_up(right[:1], vocabulary) or ("",))[0] == "machine"
    ):
        right.pop(0)  # As in "Pieces per machine hour".
    if len(right) == 1 and right[0] in UNIT_WORDS and left:
        named = look_up([word for word in left if word not in PIECES], vocabulary)
        if named and named[0] in TIMED - {"rate"} and not PIECES.intersection(left):
            return Header(named[0], named[1], UNIT_WORDS[right[0]])  # "Dauer / min"
        if word_key(left[-1]) in _CAPACITY and UNIT_WORDS[right[0]] != "d":
            return Header("rate", 2 * WEAKER, UNIT_WORDS[right[0]])
        is_rate = left[-1] in PIECES or (named and named[0] == "rate" and word_key(" ".join(left)) != "rate")
        if is_rate or left == ("rate",):
            return Header("rate", 0, UNIT_WORDS[right[0]])
        is_output = _are_things(left) and UNIT_WORDS[right[0]] != "d"
        return Header("rate", 2 * WEAKER, UNIT_WORDS[right[0]]) if is_output else None
    count = float(right.pop(0)) if right and right[0].isascii() and right[0].isdigit() else None
    per = right.pop(0) if right and right[0] in PIECES | BATCHES else None
    unit, rest = _without_unit([*left, *right])
    found = timed(rest, vocabulary) if unit else look_up(rest, vocabulary)
    if not (count or per) or not found or found[0] not in TIMED:
        return None
    if per in BATCHES:
        return Header(found[0], found[1], unit, 0)
    return Header("per_piece", 0, unit, count or 1) if found[0] in ("duration", "per_piece") else None
