"""Working hours."""

from functools import partial

from core.cells.values.cell import Cell
from core.cells.values.dates import is_date, read_clock
from core.cells.values.ids import text_of
from core.cells.values.weekdays import read_tick, read_weekdays
from core.cells.values.words import name_key, word_key
from core.io.importing.applying.draft import POOL, Draft, Person, Spot
from core.io.importing.applying.machines import applying_to, machines_in
from core.io.importing.applying.work.operation_rules import references
from core.io.importing.applying.working_time.holidays import is_holiday_label, read_holidays
from core.io.importing.applying.working_time.shift_table import OFF, Hours, has_shifts, read_ranges
from core.io.importing.phrase import phrase
from core.io.importing.questions import Question
from core.io.importing.tables.body import keep_data_rows
from core.io.importing.tables.columns import clock_text, read_ids, read_numbers, tick_text
from core.io.importing.tables.rows import key_of_cell
from core.io.importing.tables.table import Column, Table
from core.io.importing.tables.times import read_durations
from core.language import joined, marked, tr, tr_as, weekday_name
from core.model import Shift
from core.model.shop import WEEKDAYS, Weekday
from core.model.time import DAY


def read_shifts(table: Table, draft: Draft) -> None:
    read_holidays(table, draft, beside_shifts=True)
    table.rows = _shift_rows(table)
    lacks_days = table.has("from") and table.has("to") and not table.has("days", "date", *WEEKDAYS)
    if not has_shifts(table) and not (lacks_days and table.rows):
        for meanings in (("days", *WEEKDAYS), ("from", "hours"), ("to", "hours")):
            table.require(*meanings)
        return
    keep_data_rows(table, [c for c in table.columns if c.meaning in ("days", "from", "to", "hours")])
    usual, breaks = _hours(table, "from", "to", "hours"), _hours(table, "break_from", "break_to", "break")
    days = _asked_days(table, usual) if lacks_days else _days(table, usual)
    names, crews = read_ids(table, table.column("calendar")), read_numbers(table, table.column("operators"))
    rows = zip(table.rows, _machines(table, draft), days, breaks, names, crews, strict=True)
    for row, machines, own_days, own_breaks, name, crew in rows:
        keys = {name_key(name or f"row {row + 1}")}
        keys |= {key_of_cell(table.cell(row, c)) for c in table.columns if c.header.meaning == "calendar"}
        for weekdays, hours in own_days:
            shifts = [shift for span in hours for shift in _shifts(weekdays, span, own_breaks)]
            draft.shifts += [(machine, shift) for machine in machines for shift in shifts]
            for key in filter(None, keys):
                draft.named_shifts.setdefault(key, []).extend(shifts)
        if crew and (counted := table.column("operators")):
            draft.people.append(
                Person(POOL, round(crew), name or f"Row {row + 1}", (), Spot(table, row, counted))
            )
    if draft.first_date is None and table.rows:
        draft.first_date = Spot(table, table.rows[0], next(c for c in table.columns if c.meaning))


def _asked_days(table: Table, usual: list[Hours]) -> list[list[tuple[tuple[Weekday, ...], Hours]]]:
    answers = {
        "mon-fri": tr("Monday to Friday"),
        "mon-sat": tr("Monday to Saturday"),
        "mon-sun": tr("Every day"),
    }
    text = tr("There is no 'days' column. On which days do these shifts run?")
    days = table.findings.settle(Question("shift_days", table.sheet.place(), text, answers, table.sheet.name))
    return [[(read_weekdays(days), hours)] for hours in usual]


def _shift_rows(table: Table) -> list[int]:
    """Holidays may be listed below the shifts, or beside them."""
    columns = [c for c in table.columns if c.meaning in ("days", "from", "to", "hours", *WEEKDAYS)]
    rows, is_below = [], False
    for row in table.rows:
        cells = [cell for column in columns if (cell := table.cell(row, column)) != ""]
        has_clock = any(
            ":" in text_of(cell) and not is_date(cell) and not is_holiday_label(cell) for cell in cells
        )
        is_below = not has_clock and (is_below or any(map(is_holiday_label, table.sheet.rows[row])))
        if cells and (has_clock or not (is_below or any(map(is_date, cells)))):
            rows.append(row)
    return rows


def _machines(table: Table, draft: Draft) -> list[tuple[str | None, ...]]:
    """The machines of each row: those that it names, or those that a sheet of machines gives its calendar."""
    names = [name_key(name or "") for name in read_ids(table, table.column("calendar"))]
    users: dict[str, list[str]] = {}
    for machine, record in draft.machines.items():
        if "calendar" in record.values:
            text = record.values["calendar"]  # It may list several, as in "Early, Late".
            for name in [text] if name_key(text) in names else references(text):
                users.setdefault(name_key(name), []).append(machine)
    if table.has("machine"):
        return applying_to(table, table.column("machine"), draft)
    for key, machines in users.items():
        if key not in names:
            message = phrase(marked("'{value}' is not a shift on sheet '{sheet}'."), sheet=table.sheet.name)
            draft.machines[machines[0]].spots["calendar"].error(message, tr("Use one of the names there."))
    if users:
        return [tuple(users.get(name, ())) if name else (None,) for name in names]
    named = machines_in(table.titles, draft) or machines_in([table.sheet.name], draft)
    return [tuple(named) or (None,)] * len(table.rows)


def _hours(table: Table, *meanings: str) -> list[Hours]:
    """Each row's hours, from the columns with these three meanings: beginning, end, and both in one cell."""
    firsts, lasts, both = ([c for c in table.columns if c.meaning == meaning] for meaning in meanings)
    if firsts and both and not lasts:
        both[0].header = both[0].header._replace(unit=both[0].header.unit or "h")
        return _between(table, firsts[0], both[0], is_length=True)
    found = [_between(table, first, last) for first, last in zip(firsts, lasts, strict=False)]
    found += [[hours or [] for hours in table.parsed(c, read_ranges, _ranges_text)] for c in both]
    return [[span for column in found for span in column[at]] for at in range(len(table.rows))]


def _between(table: Table, first: Column, last: Column, is_length: bool = False) -> list[Hours]:
    ends = read_durations(table, last) if is_length else _clocks(table, last)
    hours: list[Hours] = []
    for row, begin, end in zip(table.rows, _clocks(table, first), ends, strict=True):
        if (begin is None) != (end is None):
            table.missing(row, first if begin is None else last, tr("Enter both times, or neither."))
        elif is_length and end is not None and not 0 < end <= DAY:
            table.error(
                row,
                last,
                marked("'{value}' is not a possible length of a shift."),
                tr("Enter up to 24 hours."),
            )
        hours.append([] if begin is None or end is None else [(begin, round(end) + begin * is_length)])
    return hours


def _clocks(table: Table, column: Column) -> list[int | None]:
    def read(cell: Cell) -> int | None:
        return None if word_key(text_of(cell)) in OFF else read_clock(cell)

    return table.parsed(column, read, lambda seconds: clock_text(seconds or 0))


def _ranges_text(hours: Hours) -> str:
    return joined(f"{clock_text(begin)}–{clock_text(end)}" for begin, end in hours) or tr_as(
        "no working hours on this day", "off"
    )


def _days_text(days: tuple[Weekday, ...]) -> str:
    return joined(weekday_name(WEEKDAYS.index(day)) for day in days)


def _days(table: Table, usual: list[Hours]) -> list[list[tuple[tuple[Weekday, ...], Hours]]]:
    """For each row, its days with their hours."""
    if column := table.column("days"):
        days = table.parsed(column, partial(read_weekdays, among=table.distinct(column)), _days_text)
        lasts = table.parsed(last, read_weekdays, _days_text) if (last := table.column("last_day")) else []
        for at, until in enumerate(lasts):
            if until and (since := days[at]):
                days[at] = read_weekdays(f"{since[0]}-{until[-1]}")
        for at, row in enumerate(table.rows):
            if days[at] is None and usual[at]:
                days[at] = days[at - 1] if at and table.cell(row, column) == "" else None
                if days[at] is None:
                    # Translators: The days may be typed in German, Spanish, Portuguese or Chinese too.
                    table.missing(row, column, tr("Enter the days, as in Mon-Fri."))
        return [[(own, hours)] if own else [] for own, hours in zip(days, usual, strict=True)]
    columns = {day: column for day in WEEKDAYS if (column := table.column(day))}
    if table.has("from", "hours"):
        ticks = {day: table.parsed(c, read_tick, tick_text) for day, c in columns.items()}
        return [[(tuple(day for day in ticks if ticks[day][at]), hours)] for at, hours in enumerate(usual)]
    ranges = {day: table.parsed(column, read_ranges, _ranges_text) for day, column in columns.items()}
    return [[((day,), ranges[day][at] or []) for day in ranges] for at in range(len(table.rows))]


def _shifts(days: tuple[Weekday, ...], span: tuple[int, int], breaks: Hours) -> list[Shift]:
    """The part after a break may begin on the next day."""
    begin = span[0]
    end = begin + ((span[1] - begin) % DAY or DAY)
    parts = [(begin, end)]
    for pause, resume in breaks:
        pause = begin + (pause - begin) % DAY
        resume = pause + (resume - pause) % DAY
        parts = [
            cut for start, stop in parts for cut in ((start, min(stop, pause)), (max(start, resume), stop))
        ]
    shifts = []
    for start, stop in (part for part in parts if part[0] < part[1] and days):
        moved = sorted((WEEKDAYS.index(day) + start // DAY) % 7 for day in days)
        shifts.append(
            Shift(days=tuple(WEEKDAYS[day] for day in moved), begin=start % DAY, end=stop % DAY or DAY)
        )
    return shifts
