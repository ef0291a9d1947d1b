"""From the words of a header to its meaning, allowing for the small words around them."""

import re
from collections.abc import Sequence

from core.cells.values.words import UNIT_WORDS, word_key, words_of
from core.io.importing.tables.vocabulary import Vocabulary
from core.io.importing.words import single_words

Words = Sequence[str]


def _set(words: str) -> frozenset[str]:
    return frozenset(words.split())


def _small(*kinds: str) -> frozenset[str]:
    return single_words("small words", *kinds)


TIMED = _set("duration per_piece rate setup wait within between time_left outside lead_time max_wait up down")
PIECES, CLOCK_WORDS, LABELS, NAME_WORDS = _small("pieces"), _small("clock"), _small("labels"), _small("names")
LOT_WORDS, WORKING_DAY_WORDS = _small("lots"), single_words("values", "working_days")
DATE_WORDS, LEFT_WORDS = _small("date"), _small("left", "open")
_TIME_LEFT_WORDS = _small("left")
_MOMENTS = _set("due deadline release due_time deadline_time release_time")
_FAMILY_RULES = {"within": _small("within"), "between": _small("between")}
_NAMED = _set(
    """order step machine product family from to calendar group status order_line supplier after next
    tool skill component person material parent priority"""
)
PER, BATCHES, LINKS = _small("per"), _small("lots", "orders"), _small("links")
_SUBJECTS, _CHANGEOVER_WORDS, _PERMITTED = _small("subjects"), _small("changed"), _small("permitted")
QUALIFIERS = frozenset(word + ending for word in _small("qualifiers") for ending in ("", "s"))
# Chinese, Japanese and Korean join these to the word before or after.
_JOINED = sorted(
    (word for word in LABELS | NAME_WORDS | QUALIFIERS | _SUBJECTS if not word.isascii()), key=len
)
_LONG_LABEL = re.compile(r"(.{3,}?|[pwsm]o|op)s?(?:nummer|nr|number|num|nbr|no|id|code|name|naam)")
_ENDINGS, _FILLERS = LABELS | NAME_WORDS, QUALIFIERS | LINKS
WEAKER = 10


def look_up(words: Words, vocabulary: Vocabulary) -> tuple[str, int] | None:
    def find(*ignored: frozenset[str]) -> tuple[str, int] | None:
        kept = [word for word in words if not any(word in group for group in ignored)]
        return vocabulary.ranks.get(word_key(" ".join(kept))) if kept else None

    if found := find() or find(LINKS):
        return found
    if found := _with_links(words, vocabulary):
        return found
    joined = _LONG_LABEL.fullmatch(word_key(" ".join(words)))
    labelled = find(LABELS) or find(LABELS, LINKS) or (joined and vocabulary.ranks.get(joined[1]))
    if labelled and labelled[0] in _NAMED and ("of" not in words or words[-1] == "of"):
        return labelled[0], labelled[1] + (WEAKER if words[-1] in NAME_WORDS else 0)
    if "within" in vocabulary.headers and (
        found := find(_CHANGEOVER_WORDS) or find(_CHANGEOVER_WORDS, LINKS)
    ):
        return found
    kind = word_key(" ".join(word for word in words if word not in _PERMITTED))
    choice = vocabulary.ranks.get(kind) or vocabulary.ranks.get(kind.removesuffix("s"))
    if choice and choice[0] == "machine" and not _PERMITTED.isdisjoint(words):  # As "Allowed lines".
        return choice[0], choice[1] + WEAKER
    plural = vocabulary.ranks.get(word_key(" ".join(words)).removesuffix("s"))
    is_plural = len("".join(words)) > 3 and words[-1] not in UNIT_WORDS  # "Horas" are no times of day.
    found = find(QUALIFIERS) or find(QUALIFIERS, LINKS) or (plural if is_plural else None)
    return (found[0], found[1] + WEAKER) if found and found[0] not in ("weight", "step") else None


def remainder(words: Words, unit: str | None, vocabulary: Vocabulary) -> tuple[str, int] | None:
    """The meaning and rank of a header for what is left, such as "Qty remaining" or "Rem run hrs".

    "Days left" and "Time remaining" do not count, since they may count down to a due date.
    """
    rest = [word for word in words if word not in LEFT_WORDS and word not in LINKS]
    if LEFT_WORDS.isdisjoint(words) or "time_left" not in vocabulary.headers or unit == "d":
        return None
    found = timed(rest, vocabulary) if unit else look_up(rest, vocabulary)
    is_time_left = unit and not _TIME_LEFT_WORDS.isdisjoint(words)
    is_meant = found and (found[0] == "quantity" or (found[0] == "duration" and is_time_left))
    return (found[0], found[1] + WEAKER) if found and is_meant else None


def loosely(name: str, words: Words, unit: str | None, vocabulary: Vocabulary) -> tuple[str, int] | None:
    """A last resort: without what it is said of, as in "Order due date" or "Work Orders/Work Center"."""
    ways = [[part for word in words for part in _parted(word, order)] for order in (_JOINED, _JOINED[::-1])]
    parted = next((way for way in ways if look_up(way, vocabulary)), ways[-1])
    found = look_up(parted, vocabulary) if len(parted) > len(words) else None
    if found and (not unit or found[0] in TIMED):
        return found
    if not unit and (found := _without_inner_qualifier(words, vocabulary)):
        return found
    rest = [word for word in parted if word not in _SUBJECTS and word not in LINKS]
    if (
        unit
        and not rest
        and "std" not in words_of(name)
        and "per_piece" in vocabulary.headers
        and BATCHES.isdisjoint(parted)
    ):
        return "duration", 2 * WEAKER  # As "Production days".
    found = look_up(rest, vocabulary) or date_or_time(rest, vocabulary) if len(rest) < len(parted) else None
    name = re.sub("(?i) or ", "/", name)
    if found is None and "/" in name and not unit:
        halves = [look_up(words_of(half), vocabulary) for half in name.split("/")]
        is_path = bool(halves[0]) and name.split("/")[0].strip().lower().endswith(("s", "_id"))
        known = [half for half in halves if half and half[0] != "supplier"]  # As in "Work center / Vendor".
        found = halves[-1] if is_path else known[0] if len(known) == 1 and halves[0] else None
        return (found[0], found[1] + 2 * WEAKER) if found and found[0] not in ("weight", "rate") else None
    is_vague = word_key(" ".join(rest)) in ("type", "line", "pos", "position", "sequence", "seq")
    if not found or is_vague or found[0] in ("order", "step", "weight", "rate", "from", "to"):
        return None
    return (found[0], found[1] + 2 * WEAKER) if not unit or found[0] in TIMED | _MOMENTS else None


def _without_inner_qualifier(words: Words, vocabulary: Vocabulary) -> tuple[str, int] | None:
    """ "出荷予定日" is the planned "出荷日"."""
    key = word_key(" ".join(words))
    inner = (small for small in _JOINED if small in QUALIFIERS and small in key[1:-1])
    found = next(filter(None, (vocabulary.ranks.get(key.replace(small, "")) for small in inner)), None)
    return (found[0], found[1] + WEAKER) if found and found[0] in _MOMENTS | {"quantity"} else None


def _parted(word: str, joined: list[str]) -> list[str]:
    if not word.isascii():
        for small in joined:
            if len(word) > len(small) + 1 and word.endswith(small) and small in _ENDINGS:
                return [*_parted(word[: -len(small)], joined), small]
            if len(word) > len(small) + 1 and word.startswith(small) and small not in _ENDINGS:
                return [small, *_parted(word[len(small) :], joined)]
    return [word]


def _with_links(words: Words, vocabulary: Vocabulary) -> tuple[str, int] | None:
    """ "Fecha entrega" is short for "Fecha de entrega"."""
    kept = [word for word in words if word not in _FILLERS and word not in LABELS]
    found = vocabulary.ranks.get(word_key(" de ".join(kept))) if len(kept) == 2 else None
    return found and (found[0], found[1] + (WEAKER if QUALIFIERS.intersection(words) else 0))


def date_or_time(words: Words, vocabulary: Vocabulary) -> tuple[str, int] | None:
    """A known moment with a word such as "date" or "time" added."""
    for added, suffix in ((DATE_WORDS, ""), (CLOCK_WORDS, "_time")):
        rest = [word for word in words if word not in added]
        found = look_up(rest, vocabulary) if 0 < len(rest) < len(words) else None
        if found and found[0] in ("due", "deadline", "release"):
            return found[0] + suffix, found[1]
    return None


def family_rule(words: Words, vocabulary: Vocabulary) -> tuple[str, int] | None:
    """The meaning and rank of a short phrase about families, such as "Cleaning within the same colour"."""
    said = [meaning for meaning, keys in _FAMILY_RULES.items() if not keys.isdisjoint(words)]
    return (said[0], WEAKER) if said and said[0] in vocabulary.headers and len(words) < 9 else None


def in_two_languages(name: str, vocabulary: Vocabulary) -> tuple[str, int] | None:
    found = [look_up(words_of(part), vocabulary) for part in name.split("/")]
    return found[0] if len({meaning and meaning[0] for meaning in found}) == 1 else None


def timed(words: Words, vocabulary: Vocabulary) -> tuple[str, int] | None:
    """The meaning of what stands beside a unit of time. "Hours" and "Machine hours" are durations."""
    rest = [word for word in words if word not in _FILLERS]
    away = look_up([word for word in rest if word not in WORKING_DAY_WORDS], vocabulary)
    if (
        away
        and away[0] in ("outside", "lead_time", "supplier", "subcontracted")
        and "outside" in vocabulary.headers
    ):
        return "lead_time" if away[0] == "lead_time" else "outside", away[1]
    if "duration" in vocabulary.headers and word_key(" ".join(rest)) in {"", *_small("machine_time")}:
        return "duration", 1
    if "per_piece" in vocabulary.headers and [word for word in rest if word != "run"] == ["unit"]:
        return "per_piece", WEAKER
    found = look_up(words, vocabulary)
    if found and found[0] in TIMED | _MOMENTS:
        return found
    found = look_up([*rest, "time"], vocabulary)  # "Fixed hrs" are a fixed time.
    return found if found and found[0] in ("setup", "per_piece") else None
