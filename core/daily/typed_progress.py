"""Progress that is typed into a table's cells, or pasted there with its headers."""

from datetime import date, datetime
from typing import Literal

from core.cells.notation import Notation
from core.cells.values.dates import read_clock, read_date
from core.cells.values.durations import read_duration
from core.cells.values.numbers import read_number
from core.cells.values.words import BadValue
from core.io.importing.options import ImportOptions
from core.io.importing.sources.sheet import Sheet
from core.io.importing.tables.headers import read_header
from core.io.progress.columns import PROGRESS
from core.io.progress.matching import Matched, match_rows
from core.io.progress.past_times import When
from core.io.progress.rows import ProgressRow, is_time_of_day, progress_in
from core.io.progress.states import ListedState, read_tick
from core.model import InputError, Issue, ShopProblem, ShopSchedule
from core.model.pieces import lot_of, part_of
from core.model.routing import step_name
from core.model.time import from_datetime, to_datetime
from core.replan.account.happened import reported_runs
from core.replan.account.reports import FloorReport
from core.replan.progress import now_of

Field = Literal["machine", "state", "start", "end", "made", "remaining", "scrapped", "rework", "with_"]

STATE_WORDS: dict[ListedState, str] = {
    "done": "Done",
    "running": "Running",
    "stopped": "Stopped",
    "not_started": "Not started",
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
        raise InputError(Issue(row.place, f"'{text[:60]}' {fault.message}", fault.remedy)) from None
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
            remedy = f"Enter one of these: {', '.join(machines)}. Or add the machine under Routings."
            raise InputError(Issue(row.place, f"'{report.machine}' cannot do this operation.", remedy))
        if field == "with_" and text and report.with_ is None:
            raise InputError(
                Issue(row.place, f"'{text[:60]}' is none of those who can do it.", "Check the name.")
            )
    return report


def _is_to_come(when: When | None, problem: ShopProblem) -> bool:
    if isinstance(when, date) and problem.start is not None:
        return when > to_datetime(now_of(problem), problem.start).date()
    return isinstance(when, int) and when > now_of(problem)


def has_headers(block: list[list[str]]) -> bool:
    return len(block) > 1 and any(read_header(cell, PROGRESS).meaning == "order" for cell in block[0])


def pasted_reports(
    problem: ShopProblem, plan: ShopSchedule, block: list[list[str]], notation: Notation
) -> Matched:
    """Its rows find their operations by name, in whatever order they come. Raises `InputError`."""
    options = ImportOptions(
        date_order="month-first" if notation.date_order == "month-first" else "day-first",
        decimal="comma" if notation.decimal == "comma" else "point",
    )
    listed = progress_in([Sheet("Pasted", [list(row) for row in block])], problem, now_of(problem), options)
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
        begun = (state for state, word in STATE_WORDS.items() if word.casefold().startswith(text.casefold()))
        return next(begun, None) or read_tick(text)
    if field in ("start", "end"):
        return _when(problem, text, notation)
    if field in ("made", "remaining", "scrapped", "rework"):
        if (number := read_number(text, notation.mark_for(text))) < 0:
            raise BadValue("is below 0.", "Enter a quantity.")
        return number
    return text


def _when(problem: ShopProblem, text: str, notation: Notation) -> When:
    if problem.start is None:
        return round(read_duration(text, problem.time_unit, notation.mark_for(text)))
    if is_time_of_day(text) or (text.isdecimal() and len(text) <= 4):
        return to_datetime(read_clock(text), datetime.min).time()
    when = read_date(text, notation.order_for(text), near=to_datetime(now_of(problem), problem.start).date())
    return from_datetime(when, problem.start) if isinstance(when, datetime) else when
