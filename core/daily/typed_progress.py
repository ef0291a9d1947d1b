"""Progress that is typed into a table's cells, or pasted there with its headers."""

from contextlib import suppress
from datetime import date, datetime, timedelta
from typing import Literal

from core.cells.notation import Notation
from core.cells.values.dates import at_clock, read_clock, read_date
from core.cells.values.durations import read_duration
from core.cells.values.numbers import read_number
from core.cells.values.words import BadValue, key_of, word_key, words_of
from core.io.importing.options import ImportOptions
from core.io.importing.sources.sheet import Sheet
from core.io.importing.tables.headers import read_header
from core.io.progress.columns import PROGRESS
from core.io.progress.matching import Matched, match_rows
from core.io.progress.past_times import When
from core.io.progress.rows import ProgressRow, progress_in
from core.io.progress.states import STATE_WORDS, ListedState, is_time_of_day, read_state, read_tick
from core.io.progress.work_list_columns import has_work_list_titles
from core.language import current_language, date_text, joined, marked, marked_as, tr
from core.model import InputError, Issue, ShopProblem, ShopSchedule
from core.model.pieces import lot_of, part_of
from core.model.routing import step_name
from core.model.time import from_datetime, to_datetime
from core.replan.account.happened import reported_runs
from core.replan.account.reports import FloorReport
from core.replan.progress import now_of

Field = Literal["machine", "state", "start", "end", "made", "remaining", "scrapped", "rework", "with_"]

_DAYS_SHOWN = 90  # How far from today a day is looked for, if it is written as the table shows it.
# Of the table's columns. Rows that are copied from it with these titles can be pasted back.
TITLES = {
    "order": marked("Order"),
    "operation": marked("Operation"),
    # Translators: Short for quantity. Keep the titles of this table short: it has thirteen columns.
    "quantity": marked("Qty"),
    "machine": marked("Machine"),
    "planned_start": marked("Planned start"),
    "state": marked("Status"),
    # Translators: The quantity that has been made. Keep it short.
    "made": marked("Qty done"),
    # Translators: The quantity that is still to make. Keep it short.
    "remaining": marked("Qty left"),
    "scrapped": marked("Scrap"),
    "rework": marked("Rework"),
    "start": marked_as("column: when it began", "Started"),
    "end": marked("End"),
    "with_": marked_as("column: the person who does the work", "With"),
}


def with_cell(
    problem: ShopProblem, plan: ShopSchedule, old: FloorReport, field: Field, text: str, notation: Notation
) -> FloorReport | None:
    """The report with that cell changed. None once its status is cleared. Raises `InputError`."""
    text = text.strip()
    if field == "state" and not text:
        return None
    row = _as_row(old)
    try:
        row = row._replace(**{field: _value(problem, field, text, notation) if text else None})  # type: ignore[arg-type]
    except BadValue as fault:
        raise InputError(Issue(row.place, fault.about(text[:60]), fault.remedy)) from None
    if text and field in ("made", "remaining"):  # The quantity says how far it is.
        row = row._replace(remaining=None) if field == "made" else row._replace(made=None)
        row = row._replace(state=row.state if row.state == "stopped" else None, end=None)
    elif field == "end" and _is_to_come(row.end, problem):
        row = row._replace(state="running", end=None, expected=row.end, remaining=None, made=None)
    elif field == "end":
        row = row._replace(state="done" if text else row.state, remaining=None, made=None, expected=None)
    elif field == "state" and row.state not in ("running", "stopped"):
        row = row._replace(remaining=None, made=None, rework=None)
    elif field != "state" and text and not old.has_begun:
        row = row._replace(state="running")
    reports, faults = match_rows([row], problem, plan)
    if faults:
        raise InputError(faults)
    report = reports[0] if reports else None
    if report is not None and report.has_begun:
        if refused := reported_runs(problem, plan, [report])[1]:
            raise InputError(refused)
        machines = [option.machine for option in problem.step_by_key[old.key].operation.options]
        if field == "machine" and report.machine not in (None, *machines):
            remedy = tr(
                "Enter one of these: {machines}. Or add the machine under Routings.",
                machines=joined(machines),
            )
            raise InputError(
                Issue(row.place, tr("'{name}' cannot do this operation.", name=report.machine), remedy)
            )
        if field == "with_" and text and report.with_ is None:
            raise InputError(
                Issue(
                    row.place,
                    tr("'{name}' is not one of the people who can do this operation.", name=text[:60]),
                    tr("Check the name."),
                )
            )
    return report


def _is_to_come(when: When | None, problem: ShopProblem) -> bool:
    if isinstance(when, date) and problem.start is not None:
        return when > to_datetime(now_of(problem), problem.start).date()
    return isinstance(when, int) and when > now_of(problem)


def has_headers(block: list[list[str]]) -> bool:
    if len(block) < 2:
        return False
    titles = _with_english_titles(block)[0]
    return has_work_list_titles(titles) or any(
        read_header(cell, PROGRESS).meaning == "order" for cell in titles
    )


def _with_english_titles(block: list[list[str]]) -> list[list[str]]:
    """The reader knows the table's titles only in English, whatever a catalogue calls them."""
    if has_work_list_titles(block[0]):
        return [list(row) for row in block]
    english = {key_of(tr(title)): str(title) for title in TITLES.values() if tr(title) != title}
    return [[english.get(key_of(cell), cell) for cell in block[0]], *map(list, block[1:])]


def pasted_reports(
    problem: ShopProblem, plan: ShopSchedule, block: list[list[str]], notation: Notation
) -> Matched:
    """Matches each row to an operation by its names, not by its position. Raises `InputError`."""
    options = ImportOptions(
        date_order="month-first" if notation.date_order == "month-first" else "day-first",
        decimal="comma" if notation.decimal == "comma" else "point",
    )
    # Translators: Stands for a sheet's name, in messages about rows that were pasted from the clipboard.
    sheet = Sheet(tr("Pasted"), [[*row] for row in _with_english_titles(block)])
    listed = progress_in([sheet], problem, now_of(problem), options)
    reports, faults = match_rows(listed.rows, problem, plan)
    return Matched(reports, [*listed.faults, *faults])


def _as_row(report: FloorReport) -> ProgressRow:
    job, operation, piece = key = report.key
    lot, part = (None if number is None else str(number) for number in (lot_of(piece), part_of(piece)))
    return ProgressRow(
        step_name(key), job, operation, lot, report.machine, report.with_,
        None if report.state == "partly" else report.state, report.start, report.end, report.remaining,
        report.made, report.expected, scrapped=report.scrapped, rework=report.rework, part=part,
    )  # fmt: skip


def _value(problem: ShopProblem, field: Field, text: str, notation: Notation) -> object:
    if field == "state":
        return _typed_state(text)
    if field in ("start", "end"):
        return _when(problem, text, notation)
    if field in ("made", "remaining", "scrapped", "rework"):
        if (number := read_number(text, notation.mark_for(text))) < 0:
            raise BadValue(marked("'{value}' is below 0."), marked("Enter a quantity."))
        return number
    return text


def _typed_state(text: str) -> ListedState:
    """The first letters of a status are enough, in the window's language or in English."""
    words = [(state, word_key(tr(word))) for state, word in STATE_WORDS.items()]
    words += [(state, word_key(word)) for state, word in STATE_WORDS.items()]
    typed = word_key(text)
    with suppress(BadValue):
        if len(typed) > 1 and read_state(text) == "done":  # The Spanish "sí" also begins "Sin empezar".
            return "done"
    return next((state for state, word in words if typed and word.startswith(typed)), None) or read_tick(text)


def _when(problem: ShopProblem, text: str, notation: Notation) -> When:
    if problem.start is None:
        return round(read_duration(text, problem.time_unit, notation.mark_for(text)))
    if is_time_of_day(text, may_have_point=True) or (text.isdecimal() and len(text) <= 4):
        return to_datetime(read_clock(text), datetime.min).time()
    today = to_datetime(now_of(problem), problem.start).date()
    when = _moment_as_shown(text, today) or read_date(text, notation.order_for(text), near=today)
    return from_datetime(when, problem.start) if isinstance(when, datetime) else when


def _moment_as_shown(text: str, today: date) -> datetime | None:
    """For a cell in which only the time was changed. The table shows the day in the window's language."""
    day_text, _, clock = text.rpartition(" ")
    if not current_language().locale or not is_time_of_day(clock):
        return None
    days = (today + timedelta(shift) for shift in range(-_DAYS_SHOWN, _DAYS_SHOWN))
    day = next((day for day in days if words_of(date_text(day, "Mon 1 Mar")) == words_of(day_text)), None)
    return None if day is None else at_clock(day, read_clock(clock))
