"""Telling what a column holds from its values, and asking with the best guess."""

import re
from collections import Counter
from collections.abc import Callable
from itertools import groupby, pairwise

from core.cells.values.ids import text_of
from core.cells.values.words import word_key, words_of
from core.io.importing.evidence import because
from core.io.importing.options import NONE, NOT_NEEDED
from core.io.importing.proposing.columns.values import OTHER_NUMBERS, PROCESSES, Profile
from core.io.importing.questions import Question
from core.io.importing.tables.header_words import LABELS, LINKS, PIECES
from core.io.importing.tables.headers import read_header
from core.io.importing.tables.table import Table
from core.io.importing.tables.vocabulary import WORK
from core.language import marked, tr

_SAMPLE, _MOST_ANSWERS = 300, 30
_ASKED = {
    "order": marked("Which column holds the order?"),
    "product": marked("Which column holds the product?"),
    "machine": marked("Which column holds the machine?"),
    "duration": marked("Which column holds the time that the work takes?"),
    "step": marked("Which column holds the number of the operation?"),
    "quantity": marked("Which column holds the quantity?"),
    "due": marked("Which column holds the due date?"),
}


def likely_columns(table: Table, meaning: str) -> list[Profile]:
    """The columns whose values could have this meaning, the likeliest first."""
    is_named = meaning in ("order", "product", "machine")
    free = [
        Profile(table, column)
        for column in table.columns
        if not column.is_chosen
        and (column.meaning is None or (is_named and column.meaning in ("step", "name")))
    ]
    scored = [(score, own) for own in free if own.cells and (score := _FITS[meaning](own)) is not None]
    scored.sort(
        key=lambda pair: -(pair[0] + pair[1].hint(meaning) + pair[1].filled - bool(pair[1].column.meaning))
    )
    return [own for _, own in scored]


def ask_for_column(table: Table, meaning: str, without: str = "", is_doubtful: bool = False) -> bool:
    """Gives the likeliest column the meaning, and asks. A command need not, if header and values agree.

    `without` is the answer that there is no such column, if that will do. It comes first if `is_doubtful`.
    """
    findings, sheet = table.findings, table.sheet
    likely = [] if findings.chosen("no_column", sheet.name, meaning) else likely_columns(table, meaning)
    if not likely:
        return False
    answers = {own.column.label: f"'{own.column.label}' ({_examples(own)})" for own in likely[:_MOST_ANSWERS]}
    if findings.has_planner:  # The right one may not look it.
        spare = (Profile(table, c) for c in table.free_columns)
        answers |= {
            own.column.label: f"'{own.column.label}' ({_examples(own)})" for own in spare if own.cells
        }
    if without:
        answers = ({NONE: without} if is_doubtful else {}) | answers | {NONE: without}
    if findings.has_planner and meaning in ("order", "duration"):
        answers[NOT_NEEDED] = tr("This table is not needed")
    best = likely[0]
    is_plain = _is_plain(best, likely[1:], meaning)
    is_hinted = best.hint(meaning) > 0 and all(own.hint(meaning) <= 0 for own in likely[1:])
    is_written = best.column.is_borrowed or best.column.label in table.as_written.labels
    is_strong = not is_doubtful and is_written and (is_plain or is_hinted)
    guess = [tr("It looks like '{column}'.", column=best.column.label)] if is_strong else []
    place, text = sheet.place(max(table.header_row, 0)), " ".join([tr(_ASKED[meaning]), *guess])
    cause = f"There is no '{meaning}' column that Linewright knows."
    question = Question("role", place, text, answers, sheet.name, meaning, is_strong, cause)
    if is_plain and not findings.has_planner:
        best.column.evidence = because("likely", "word_and_values_fit")
    else:
        findings.ask(question)
        if is_doubtful:
            return False
        best.column.evidence = because("weak", "only_values_fit")
    best.column.meaning = meaning
    return True


def find_typed_numbers(table: Table) -> None:
    """A "No." after a "Type" that reads "Work Center" holds the machine."""
    if table.has("machine"):
        return
    for kind, number in pairwise(table.columns):
        if number.meaning is None and not number.is_chosen and LABELS.issuperset(words_of(number.label)):
            kinds = {
                read_header(text_of(cell), WORK).meaning for cell in table.cells(kind)[:_SAMPLE] if cell != ""
            }
            number.meaning = "machine" if kinds == {"machine"} else None


def _is_plain(best: Profile, others: list[Profile], meaning: str) -> bool:
    """Whether the best column clearly has this meaning, as "Required machine no." above a few names has.

    A word such as "time" says too little.
    """
    named = [word for word in best.words if word not in LABELS | LINKS and best.column.has_header]
    if meaning == "order" and named == ["op"]:  # Also short for "ordem de produção".
        return any(own.column.meaning == "step" for own in others) and best.column.index == 0
    if (
        meaning == "order" and not named and best.table.has("duration", "per_piece", "rate")
    ):  # The first column, under "ID", "Name" or nothing.
        is_first = best.column is best.table.columns[0] and best.filled == best.variety == 1
        return is_first and all(own.hint(meaning) <= 0 for own in others)
    if best.column.meaning is None and all(own.hint(meaning) <= 0 for own in others):
        if meaning == "step" and best.hint(meaning) >= 1 and _rise_in_each_order(best):
            return True
        is_count = best.hint(meaning) >= 1 or (
            bool(named)
            and PIECES.issuperset(named)
            and not any(PIECES.issuperset(own.words) for own in others)
        )
        if best.is_short_for(meaning) or (meaning == "quantity" and is_count):
            return True
        if meaning == "machine" and best.names_machines:
            return True
    if best.hint(meaning) < 2 or best.column.meaning or any(own.hint(meaning) >= 2 for own in others):
        return False
    ranks = [WORK.ranks.get(word_key(word), ("", 9)) for word in best.words]
    is_sure_word = (meaning, 0) in ranks and OTHER_NUMBERS.isdisjoint(
        set(best.words) - {"number", "qty", "quantity"}
    )
    is_short = all(len(text_of(cell).split()) < 4 for cell in best.cells)
    return (
        is_sure_word
        and is_short
        and best.filled > 0.5
        and (best.are_texts or meaning in ("duration", "due", "step"))
    )


def _rise_in_each_order(own: Profile) -> bool:
    return all(int(a) < int(b) for values in own.by_owner() for a, b in pairwise(values))


def _examples(own: Profile) -> str:
    values = list(dict.fromkeys(text_of(cell)[:16] for cell in own.cells))
    return ", ".join(values[:3]) + (" …" if len(values) > 3 else "")


def _as_name(own: Profile) -> float | None:
    if not (own.are_texts or own.are_whole):
        return None
    runs = len(list(groupby(own.cells)))
    is_code = own.are_texts and all(re.search("[0-9]", text_of(cell)) for cell in own.cells)
    are_together = runs == len(set(own.cells)) > 1
    return are_together + own.are_texts / 2 + is_code / 2 + min(3 * own.variety, 1) - own.column.index / 10


def _as_machine(own: Profile) -> float | None:
    if own.filled < 0.3 or not (own.are_texts or own.are_whole) or (own.are_whole and own.column.header.unit):
        return None
    varies = any(len(set(values)) > 1 for values in own.by_owner())
    are_processes = any(not PROCESSES.isdisjoint(words_of(text_of(cell))) for cell in own.cells[:30])
    is_short = all(len(text_of(cell)) < 30 for cell in own.cells)
    return 1.5 * own.are_texts + varies + are_processes + is_short / 2 + 1 - own.variety


def _as_time(own: Profile) -> float | None:
    if not any(own.numbers):
        return None
    has_unit = bool(own.column.header.unit)
    is_code = own.are_whole and min(own.numbers) >= 10_000
    return 2 * has_unit + (not own.are_whole) + own.variety - 2 * own.counts_rows - 2 * is_code


def _as_step(own: Profile) -> float | None:
    """Small whole numbers, of which most orders begin with the same, and which few repeat."""
    groups = [values for values in own.by_owner() if len(values) > 1]
    if (
        not own.are_whole
        or own.column.header.unit
        or not groups
        or own.filled < 1
        or max(len(text_of(cell)) for cell in own.cells) > 4
    ):
        return None
    firsts = Counter(min(map(int, values)) for values in groups)
    are_varied = sum(len(set(values)) > 1 for values in groups) >= 0.6 * len(groups)
    first, count = firsts.most_common(1)[0]
    return 1 if are_varied and first in (0, 1, 5, 10, 100) and count >= 0.6 * len(groups) else None


def _as_quantity(own: Profile) -> float | None:
    if not any(own.numbers) or (own.column.header.unit and "m" not in own.words):  # That may be metres.
        return None
    return own.are_whole - 2 * own.counts_rows + all(len(set(values)) == 1 for values in own.by_owner())


def _as_due(own: Profile) -> float | None:
    return own.column.index / 100 if own.are_dates else None


_FITS: dict[str, Callable[[Profile], float | None]] = {
    "order": _as_name, "product": _as_name, "machine": _as_machine, "duration": _as_time, "step": _as_step,
    "quantity": _as_quantity, "due": _as_due,
}  # fmt: skip
