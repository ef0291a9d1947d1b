"""Days on which the shop is closed, and times at which a machine is down."""

import re
from datetime import date, datetime, timedelta

from core.cells.values.cell import Cell
from core.cells.values.dates import at_clock, is_date, read_date
from core.cells.values.ids import text_of
from core.cells.values.words import BadValue, word_key, words_of
from core.io.importing.applying.draft import Draft, Spot
from core.io.importing.applying.machines import applying_to
from core.io.importing.tables.body import keep_data_rows
from core.io.importing.tables.columns import date_number, date_order, day_text, read_dates
from core.io.importing.tables.headers import read_header
from core.io.importing.tables.table import Column, Table
from core.io.importing.tables.vocabulary import SHIFTS
from core.io.importing.words import phrase_keys
from core.language import marked, tr, tr_count

HOLIDAY_WORDS = phrase_keys("values", "holidays")
_CLOSED = phrase_keys("values", "closed_days")
_VALID = phrase_keys("other columns", "valid")
_RANGE = re.compile(r"\s+(?:-|to|bis|a|al)\s+|\s*(?:–|—|\.\.)\s*")
_LONGEST = timedelta(days=400)


def is_holiday_label(cell: Cell) -> bool:
    if not isinstance(cell, str):
        return False
    return word_key(cell) in _CLOSED or any(word_key(word) in HOLIDAY_WORDS for word in words_of(cell))


def read_holidays(table: Table, draft: Draft, beside_shifts: bool = False) -> bool:
    """Whether it found any. Beside shifts, dates above the header count only after a word like "Holidays"."""
    sheet = table.sheet
    labelled = (row for row, cells in enumerate(sheet.rows) if any(map(is_holiday_label, cells)))
    top = min(next(labelled, table.header_row), table.header_row) if beside_shifts else 0
    if (
        not beside_shifts
        and table.has("date", "from")
        and not any(map(_holds_dates, sheet.rows[table.header_row]))
    ):
        top = table.header_row
    found: dict[int, dict[int, list[date]]] = {}
    for index in range(sheet.width):
        for row, days in _dates_in_column(table, index, top, beside_shifts):
            found.setdefault(row, {})[index] = days
    listed = table.only(sorted(found))
    for row, machines in zip(listed.rows, applying_to(listed, table.column("machine"), draft), strict=True):
        days = _days_of_row(table, row, found[row])
        draft.holidays += [(machine, day) for machine in machines for day in days]
    if found and draft.first_date is None:
        row = listed.rows[0]
        draft.first_date = Spot(table, row, _column(table, next(iter(found[row]))))
    return bool(found)


def read_downtime(table: Table, draft: Draft) -> None:
    """Read downtime. From and To are dates, with or without a time, or else times of day beside a Date."""
    if not table.require("machine") or not table.require("from", "date"):
        return
    keep_data_rows(
        table, [column for column in table.columns if column.meaning in ("machine", "date", "from")]
    )
    day, first, last = table.column("date"), table.column("from"), table.column("to")
    begins = read_dates(table, day, first) if day else read_dates(table, first)
    ends = read_dates(table, day, last) if day else read_dates(table, last or first)
    column = last or first or day
    assert column is not None
    for row, machines, begin, end in zip(
        table.rows, applying_to(table, table.column("machine"), draft), begins, ends, strict=True
    ):
        if begin is None or end is None:
            table.missing(
                row,
                (day or first or column) if begin is None else column,
                tr("Enter when it begins and ends."),
            )
            continue
        if day and isinstance(begin, datetime) and isinstance(end, datetime) and end <= begin:
            end += timedelta(days=1)
        draft.first_date = draft.first_date or Spot(table, row, column)
        for machine in machines:
            draft.downtime += [
                (name, begin, end) for name in ([machine] if machine else draft.machine_names.all())
            ]


def _column(table: Table, index: int) -> Column:
    return next(
        (c for c in table.columns if c.index == index), Column(index, "", read_header("", SHIFTS), None)
    )


def _parts(cell: Cell) -> list[list[Cell]]:
    """The dates in a cell: each one alone, or as the two ends of a range."""
    if not isinstance(cell, str) or is_date(cell):
        return [[date_number(cell) or cell]]
    text = re.sub(r"^[^\W\d][\w\s-]*:\s*", "", cell)
    return [list(_RANGE.split(part)) for part in re.split(r"\s*[;\n]\s*|,\s*(?![0-9]{4}(?![-/.0-9]))", text)]


def _holds_dates(cell: Cell) -> bool:
    return any(
        is_date(end) or (isinstance(end, float) and bool(date_number(end)))
        for part in _parts(cell)
        for end in part
    )


def _dates_in_column(table: Table, index: int, top: int, beside_shifts: bool) -> list[tuple[int, list[date]]]:
    sheet, column = table.sheet, _column(table, index)
    rows = range(max(top, 0), len(sheet.rows))
    dated = [row for row in rows if _holds_dates(sheet.rows[row][index])]
    is_headed = column.meaning == "date" or (is_holiday_label(column.label) and column.meaning is None)
    if not (dated or is_headed) or any(stem in word_key(column.label) for stem in _VALID):
        return []
    first = min(dated[:1] + ([table.header_row + 1] if is_headed else []))
    part = table.only(
        row for row in rows if row in dated or (row >= first and _is_meant_as_date(sheet.rows[row][index]))
    )
    order = date_order(
        part, column, (end for cell in part.cells(column) for ends in _parts(cell) for end in ends)
    )
    values = part.parsed(column, lambda cell: _read_days(cell, order, sheet.is_1904), _days_text)
    return [(row, days) for row, days in zip(part.rows, values, strict=True) if days]


def _is_meant_as_date(cell: Cell) -> bool:
    text = text_of(cell)
    return bool(re.search("[0-9]", text)) and ":" not in text and not is_holiday_label(cell)


def _read_days(cell: Cell, order: str, is_1904: bool) -> list[date]:
    days = []
    for part in _parts(cell):
        ends = [read_date(end, order, is_1904) for end in part]
        if any(isinstance(end, datetime) and end != at_clock(end.date(), 0) for end in ends):
            raise BadValue(
                marked("'{value}' has a time of day."),
                marked("Give whole days here, and hours on a sheet named Downtime."),
            )
        plain = [end.date() if isinstance(end, datetime) else end for end in ends]
        days += _through(plain[0], plain[-1])
    return days


def _through(first: date, last: date) -> list[date]:
    if not timedelta(0) <= last - first <= _LONGEST:
        raise BadValue(
            marked("'{value}' ends before it begins, or over a year later."), marked("Correct the two dates.")
        )
    return [first + timedelta(days=day) for day in range((last - first).days + 1)]


def _days_text(days: list[date]) -> str:
    first = day_text(days[0])
    if len(days) == 1:
        return first
    return tr_count("{date} and {count} more day", "{date} and {count} more days", len(days) - 1, date=first)


def _days_of_row(table: Table, row: int, found: dict[int, list[date]]) -> list[date]:
    """Two dates in a row are a range if the second stands under a header such as "To"."""
    days, last = [day for own in found.values() for day in own], max(found)
    above = (text_of(cells[last]) for cells in table.sheet.rows[:row])
    if len(found) != 2 or not any(read_header(text, SHIFTS).meaning == "to" for text in above):
        return days
    try:
        return _through(days[0], days[-1])
    except BadValue as fault:
        table.error(row, _column(table, last), fault, fault.remedy)
        return []
