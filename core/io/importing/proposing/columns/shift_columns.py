"""Which columns of a table of shifts hold the days and the hours."""

import re

from core.cells.values.cell import Cell
from core.cells.values.ids import text_of
from core.cells.values.weekdays import read_weekdays
from core.io.importing.applying.working_time.shift_table import read_ranges
from core.io.importing.errors_and_notes import Findings
from core.io.importing.options import UNUSED
from core.io.importing.sources.sheet import Sheet
from core.io.importing.tables.header_row import find_table
from core.io.importing.tables.headers import read_header
from core.io.importing.tables.rivals import settle_rivals
from core.io.importing.tables.table import Table, read_or_none
from core.io.importing.tables.vocabulary import SHIFTS
from core.io.importing.words import word_key, words_of
from core.language import tr
from core.model.shop import WEEKDAYS

_CLOCK = re.compile("[0-9]{1,2}:[0-9]{2}(:00)?")
_INITIALS = ("mtwtfss", "mdmdfss", "lmxjvsd", "lmmjvsd")


def find_shifts(sheet: Sheet, findings: Findings) -> Table:
    """A short list may have no header: days, and then two times or a range."""
    table = find_table(sheet, findings, SHIFTS)
    texts = [text_of(cell) for cell in sheet.rows[table.header_row]]
    days = next((at for at, text in enumerate(texts) if len(text) > 2 and _is_weekdays(text)), None)
    after = [] if days is None else [text for text in texts[days + 1 : days + 3] if re.match("[0-9]", text)]
    if days is None or not after:
        return table
    labels = [*[""] * days, "Days", *(("Hours",) if _is_ranges(after[0]) else ("From", "To"))]
    return Table(sheet, findings, SHIFTS, table.header_row - 1, (labels + [""] * sheet.width)[: sheet.width])


def settle_shift_columns(table: Table) -> None:
    """Give the columns of a shift table their meanings by their values, where the headers do not say."""
    find_initials(table)
    _find_days(table)
    _find_breaks(table)
    for column in (column for column in table.columns if not column.is_chosen):
        cells = table.distinct(column)
        are_ranges = any(re.search("[0-9]", text_of(cell)) for cell in cells) and all(map(_is_ranges, cells))
        if column.meaning is None and are_ranges and table.has("days") and not table.has("from"):
            column.meaning = "hours"  # A column for each shift.
        elif column.meaning == "break" and not any(map(_is_ranges, cells)):
            column.meaning = None
            if cells:
                table.findings.note(
                    tr("'{column}' does not say when, so breaks count as working time.", column=column.label)
                )
        elif column.meaning == "operators" and not all(text_of(cell).isdigit() for cell in cells):
            column.meaning = None  # Their names, and not their number.
    if table.has("from") and table.has("to"):
        for column in table.columns:
            column.meaning = None if column.meaning == "hours" else column.meaning
    settle_rivals(table, but_for=("hours", "date", *(("from", "to") if _has_pairs(table) else ())))


def find_initials(table: Table) -> None:
    """Columns headed M T W T F, with or without S S."""
    initials = "".join(
        word_key(c.header.name) if len(word_key(c.header.name)) == 1 else "?" for c in table.columns
    )
    for week in (week[:length] for length in (7, 6, 5) for week in _INITIALS):
        if week in initials:
            for column, day in zip(
                table.columns[initials.index(week) :], WEEKDAYS[: len(week)], strict=False
            ):
                column.meaning = day
            return


def _find_breaks(table: Table) -> None:
    """Under a word for a break and one for a start or an end. Other times of day are asked about."""
    for column in table.free_columns:
        words = {read_header(word, SHIFTS).meaning for word in words_of(column.label)}
        cells = table.distinct(column)
        if "break" in words and len(ends := words & {"from", "to"}) == 1:
            column.meaning = f"break_{ends.pop()}"
        elif cells and table.has("from") and all(_CLOCK.fullmatch(text_of(cell)) for cell in cells):
            text = tr("'{column}' holds times of day. What are they?", column=column.label)
            answers = {
                "break_from": tr("The start of a break"),
                "break_to": tr("The end of a break"),
                UNUSED: tr("Neither"),
            }
            note = tr(
                "'{column}' is not used, so any breaks in it count as working time.", column=column.label
            )
            table.findings.offer(table.question("meaning", column, text, answers), UNUSED, note)


def _find_days(table: Table) -> None:
    """A column of days is known by its values, whatever its header."""
    for column in table.columns:
        texts = [text_of(cell) for cell in table.distinct(column)]
        is_wordy = bool(texts) and all(len(text) > 2 and _is_weekdays(text) for text in texts)
        if not is_wordy or column.is_chosen or table.has(*WEEKDAYS):
            continue
        if column.meaning in (None, "calendar", "from") and not table.has("days"):
            column.meaning = "days"
        elif column.meaning == "to":
            column.meaning = "last_day"


def _is_weekdays(text: str) -> bool:
    return bool(read_or_none(read_weekdays, text)) and any(map(str.isalpha, text))


def _is_ranges(cell: Cell) -> bool:
    return read_or_none(read_ranges, cell) is not None


def _has_pairs(table: Table) -> bool:
    """Whether the table has several pairs of times, as in From, To, From, To."""
    ends = [column for column in table.columns if column.meaning in ("from", "to")]
    is_alternating = [column.meaning for column in ends] == ["from", "to"] * (len(ends) // 2)
    return is_alternating and len({column.header.name for column in ends}) == 2
