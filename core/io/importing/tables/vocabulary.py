"""The meanings that a column can have on each kind of table. Their headers are in the files under words/."""

from collections.abc import Mapping

from core.cells.values.weekdays import WEEKDAY_NAMES
from core.cells.values.words import word_key, words_of
from core.io.importing.tables.meaning_names import NAMES_OF_MEANINGS
from core.io.importing.tables.rule_columns import MACHINE_RULES, ROUTING_RULES, TOOL_RULES
from core.io.importing.words import headers_in, meanings_in, phrases, single_words
from core.model.shop import WEEKDAYS

_LINKS = single_words("small words", "links") - {"of", "in"}


class Vocabulary:
    """Each meaning has its headers, parted by commas. One after a "|" gives way to one before it."""

    def __init__(self, headers: Mapping[str, str]) -> None:
        self.headers = dict(headers)
        self.ranks: dict[str, tuple[str, int]] = {}
        for meaning, text in headers.items():
            for rank, tier in enumerate(text.split("|")):
                for key in filter(None, map(word_key, tier.split(","))):
                    self.ranks.setdefault(key, (meaning, rank))
                for header in tier.split(","):  # Headers are often cut short, as "Data entrega" is.
                    words = [word for word in words_of(header) if word not in _LINKS]
                    if len(words) > 1:
                        self.ranks.setdefault(word_key(" ".join(words)), (meaning, rank))


def _section(name: str) -> dict[str, str]:
    return {meaning: phrases(name, meaning) for meaning in meanings_in(name)}


def _from_work(*meanings: str) -> dict[str, str]:
    return {meaning: phrases("work", meaning) for meaning in meanings}


ORDER, STEP, MACHINE, QUANTITY = _from_work("order", "step", "machine", "quantity").values()
_CALENDAR = phrases("shifts", "calendar")

# No header gives these by itself: the planner is asked.
_ASKED = ("attribute", "sharing", "stage", "cycle_size", *ROUTING_RULES)
WORK = Vocabulary(_section("work") | dict.fromkeys(_ASKED, ""))
SHORTHAND = Vocabulary(headers_in("erp"))
BEST_KNOWN = Vocabulary(headers_in("english", "german", "spanish", "erp"))  # The others list fewer words.
CHANGEOVERS = Vocabulary(
    _section("changeovers")
    | {"duration": f"{phrases('changeovers', 'duration')} | {phrases('work', 'duration')}"}
    | _from_work("machine", "family", "unit")
)
SHIFTS = Vocabulary(
    _section("shifts")
    | _from_work("machine", "operators")
    | {day: names.replace(" ", ",") for day, names in zip(WEEKDAYS, WEEKDAY_NAMES, strict=True)}
)
MACHINES = Vocabulary(
    _section("machines")
    | {"machine": f"{MACHINE} | {phrases('machines', 'machine')}", "calendar": _CALENDAR}
    | _from_work("operators", "skill")
    | dict.fromkeys(MACHINE_RULES, "")
)
MACHINES.ranks |= Vocabulary({"group": phrases("machines", "group")}).ranks  # Here it is not the machine.
PEOPLE = Vocabulary(_section("people") | {"calendar": _CALENDAR} | dict.fromkeys(TOOL_RULES, ""))
STOCK = Vocabulary(
    {meaning: phrases("materials", meaning) for meaning in ("material", "stock", "arrival", "incoming")}
    | {"arrival": f"{phrases('materials', 'arrival')} | {phrases('work', 'due')}"}
    | _from_work("lead_time")
)
BILL = Vocabulary(
    _from_work("component", "step")
    | {"parent": phrases("materials", "parent"), "usage": f"{phrases('work', 'usage')} | {QUANTITY}"}
    | {"component": f"{phrases('work', 'component')} | {phrases('materials', 'material').split('|')[0]}"}
)
_ALL = (WORK, CHANGEOVERS, SHIFTS, MACHINES, PEOPLE, STOCK, BILL)
MEANINGS = tuple(dict.fromkeys(meaning for vocabulary in _ALL for meaning in vocabulary.headers))
# What a column can be, as the planner chooses it above the column. A word file may add further meanings.
MEANING_NAMES = {meaning: meaning.replace("_", " ").capitalize() for meaning in MEANINGS} | NAMES_OF_MEANINGS


TIME_MEANINGS = ("duration", "per_piece", "rate")
ORDER_MEANINGS = (
    "quantity", "due", "due_time", "deadline", "deadline_time", "release", "release_time", "weight",
    "priority",
)  # fmt: skip
NUMBERS_ONLY = (
    "base_quantity", "outside", "lead_time", "send_ahead", "overlap", "send_ahead_share", "lot_size",
    "max_wait", "quantity_done", "quantity_left", "time_left", "operators", "load", "usage",
    "sharing", "cycle_size",
)  # fmt: skip
_OF_BOTH = ("lot_size", "quantity_done", "quantity_left")
OPERATION_MEANINGS = (
    *TIME_MEANINGS, "step", "machine", "setup", "wait", "unit", "name", "supplier", "subcontracted",
    "next", "stage", "step_family", "skill", "tool", "component", *ROUTING_RULES,
    *(each for each in NUMBERS_ONLY if each not in _OF_BOTH),
)  # fmt: skip
# A table may have several columns with each of these.
REPEATABLE = ("status", "done", "attribute", "unit")

VOCABULARIES = {
    "machines": MACHINES, "changeovers": CHANGEOVERS, "shifts": SHIFTS, "holidays": SHIFTS,
    "downtime": SHIFTS, "people": PEOPLE, "stock": STOCK, "receipts": STOCK, "bom": BILL,
}  # fmt: skip


def vocabulary_of(kind: str) -> Vocabulary:
    return VOCABULARIES.get(kind, WORK)
