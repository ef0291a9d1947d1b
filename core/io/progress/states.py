"""The words and marks with which a list says how far an operation is."""

import re
from datetime import date, time, timedelta
from typing import Literal, get_args

from core.cells.values.cell import Cell
from core.cells.values.dates import is_date
from core.cells.values.ids import text_of
from core.cells.values.words import BadValue, narrowed, word_key
from core.io.importing.tables.columns import without_pieces
from core.io.importing.words import phrase_keys
from core.language import marked, marked_as, tr

# "open" is what an ERP calls work that is not finished: of a whole order, it does not say that nothing began.
# "unclear" stands for a row that could not be read.
ListedState = Literal[
    "done", "running", "stopped", "cancelled", "not_started", "open", "unticked", "not_done", "unclear"
]

STATE_WORDS: dict[ListedState, str] = {
    # Translators: The planner types the first letters of these four, so let them begin differently.
    "done": marked_as("status of an operation", "Done"),
    "running": marked_as("status of an operation", "Running"),
    # Translators: It has begun, but was interrupted before it was finished.
    "stopped": marked_as("status of an operation", "Stopped"),
    "not_started": marked_as("status of an operation", "Not started"),
}

_WORDS = {state: phrase_keys("progress states", state) for state in get_args(ListedState)}
_TICK_WORDS = phrase_keys("progress states", "ticked")
_HOUR = "(?:[01]?[0-9]|2[0-3])"
_TIME_OF_DAY = re.compile(
    rf"{_HOUR}(?::[0-9]{{2}}){{1,2}} ?(?:[ap]\.?m\.?|uhr|h)?|{_HOUR}(?:\.[0-5][0-9])? ?uhr|{_HOUR}h[0-5][0-9]"
    rf"|(?:上午|下午|晚上|早上)?{_HOUR}(?::[0-9]{{2}}|[点时](?:[0-9]{{1,2}}分?|半)?)",
    re.IGNORECASE,
)
_TICKS = frozenset("✓✔☑☒✅√🗸🗹×✗✘●•■○〇◯")
_TICKS_IN_SYMBOL_FONTS = frozenset(("ü", "þ", "P", "a", "v", "\uf0fc", "\uf0fe"))  # As Excel stores them.
_EMPTY_BOXES = frozenset("☐□⬜")


def read_state(cell: Cell) -> ListedState:
    text = text_of(cell).replace("\ufe0f", "").strip()
    if text and _TICKS.issuperset(text):
        return "done"
    if text in _EMPTY_BOXES:
        return "unticked"
    for state, word in STATE_WORDS.items():
        if word_key(text) == word_key(tr(word)):
            return state
    for state, words in _WORDS.items():
        if word_key(text) in words:
            return state
    # Translators: Use the same four words as for the context "status of an operation".
    remedy = marked("Write done, running, stopped or not started.")
    raise BadValue(marked("'{value}' is not a known status."), remedy)


def is_quantity(cell: Cell) -> bool:
    """A number above 1 in a box to tick is the quantity made."""
    text = narrowed(text_of(without_pieces(cell)))
    return bool(re.fullmatch(r"[0-9][0-9., ]*", text)) and text not in ("0", "1") and not is_date(cell)


def is_time_of_day(cell: Cell, may_have_point: bool = False) -> bool:
    """Such as 14:30, 14h30, 14.30 Uhr or 14点30分, and if it `may_have_point` also 14.30."""
    if not isinstance(cell, str):
        return isinstance(cell, time)
    has_point = may_have_point and re.fullmatch(rf"{_HOUR}\.[0-5][0-9]", cell)
    return bool(has_point or _TIME_OF_DAY.fullmatch(narrowed(cell)))


def read_tick(cell: Cell, cross_means_no: bool = False) -> ListedState:
    """A box on a list is also signed off with initials, a date or a time."""
    text = narrowed(text_of(cell))
    if isinstance(cell, date | timedelta) or is_date(cell) or is_time_of_day(cell):
        return "done"
    if text in ("1", *_TICKS_IN_SYMBOL_FONTS) or word_key(text) in _TICK_WORDS:
        return "done"
    if text == "0" or (cross_means_no and text == "×"):
        return "not_done"
    try:
        return read_state(cell)
    except BadValue:
        if re.fullmatch(r"(?:[A-ZÀ-Þ]\.?){2,3}", text):
            return "done"
        raise BadValue(
            marked("'{value}' is not a tick."), marked("Write x if it is done, or leave the cell empty.")
        ) from None
