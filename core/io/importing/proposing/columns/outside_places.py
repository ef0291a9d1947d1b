"""Suppliers that are listed as if they were work centres, which would do one order at a time."""

from statistics import median

from core.cells.values.cell import Cell
from core.cells.values.ids import text_of
from core.io.importing.applying.work.statuses import tick_of
from core.io.importing.kept import kept
from core.io.importing.options import NO, YES, Choice
from core.io.importing.questions import Question
from core.io.importing.tables.rows import Rows
from core.io.importing.tables.table import Column, Table
from core.io.importing.tables.times import is_in_days, read_durations
from core.io.importing.words import single_words, words_of
from core.language import tr
from core.model.time import DAY

_MAY_BE_INSIDE = single_words("values", "maybe_away")
_AWAY_WORDS = single_words("values", "away")


def find_outside_places(table: Table) -> None:
    machine, time, sheet = table.column("machine"), table.column("duration"), table.sheet
    if machine is None:
        return
    marked = _places_marked_away(table, machine)
    length = table.column("unit") or time
    known = {
        place
        for place, rows in marked.items()
        if time and all(is_in_days(text_of(table.cell(row, length))) for row in rows)
    }
    table.findings.shown_by_file += [Choice("outside", YES, sheet.name, text_of(cell)) for cell in known]
    signs = [c for c in table.columns if c.meaning in ("outside", "lead_time", "subcontracted", "supplier")]
    times: dict[Cell, list[float]] = {}  # Of the rows that no column shows to be done outside.
    for row, cell, seconds in zip(table.rows, table.cells(machine), read_durations(table, time), strict=True):
        if cell not in known and all(tick_of(table.cell(row, sign)) is False for sign in signs):
            times.setdefault(cell, []).append(seconds or 0)
    has_short_work = any(0 < median(own) < DAY / 2 for own in times.values())
    for cell, own in times.items():
        name, words = text_of(cell), _AWAY_WORDS.intersection(words_of(text_of(cell)))
        are_days = (
            has_short_work and median(own) > DAY and all(seconds and not seconds % DAY for seconds in own)
        )
        is_marked = cell in marked and len(marked) < len(table.distinct(machine))
        if not name or not (words or is_marked or are_days):
            continue
        is_long = median(own) >= DAY
        text = tr("Is '{name}' a supplier, who can work on many orders at once?", name=name)
        answers = {YES: tr("Yes: it is outside the shop"), NO: tr("No: it is one of our machines")}
        place = sheet.place(table.header_row, machine.index)
        question = Question("outside", place, text, answers, sheet.name, name, bool(words) and is_long)
        if time and not signs and words and (is_long or not words <= _MAY_BE_INSIDE):
            table.findings.settle(question)
        else:
            note = tr("'{name}' does one order at a time.", name=name)
            note = table.findings.remedy(note, f'{note} If it is a supplier, use --outside "{name}=yes".')
            table.findings.offer(question, NO, note)


def _places_marked_away(table: Table, machine: Column) -> dict[Cell, list[int]]:
    """The places of which every row has a word such as "Outside", with their rows."""
    signs = [(column, _away_cells(table.body, column.index)) for column in table.columns]
    signs = [(column, cells) for column, cells in signs if cells]
    places: dict[Cell, list[int]] = {}
    if signs:
        for row, place in zip(table.rows, table.cells(machine), strict=True):
            places.setdefault(place, []).append(row)

    def is_marked(row: int) -> bool:
        return any(table.cell(row, column) in cells for column, cells in signs)

    return {place: rows for place, rows in places.items() if all(map(is_marked, rows))}


@kept()
def _away_cells(body: Rows, column: int) -> set[Cell]:
    texts = (cell for cell in body.distinct(column) if isinstance(cell, str))
    return {text for text in texts if not _AWAY_WORDS.isdisjoint(words_of(text))}
