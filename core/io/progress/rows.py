"""The rows of a progress list or of filled-in work lists, with their names still as they are written."""

from collections.abc import Sequence
from datetime import date, datetime, time, timedelta
from pathlib import Path
from typing import NamedTuple

from msgspec.structs import replace

from core.cells.values.dates import read_clock
from core.cells.values.ids import text_of
from core.cells.values.quoting import name_from
from core.io.importing.errors_and_notes import Findings
from core.io.importing.options import ImportOptions
from core.io.importing.questions import Question
from core.io.importing.sources.sheet import Sheet
from core.io.importing.sources.source import Source
from core.io.importing.tables.body import keep_data_rows
from core.io.importing.tables.columns import read_ids, read_numbers
from core.io.importing.tables.rivals import settle_rivals
from core.io.importing.tables.table import Column, Table
from core.io.importing.tables.times import read_moments
from core.io.monitor import Monitor, unmonitored
from core.io.progress.columns import QUANTITIES, TELLING, progress_tables
from core.io.progress.past_times import When
from core.io.progress.states import ListedState, is_quantity, is_time_of_day, read_state, read_tick
from core.io.progress.work_list_columns import PLACE_IN_QUEUE, heading_of, is_work_list
from core.language import marked, tr, tr_as
from core.model import InputError, Issue, ShopProblem
from core.model.time import DAY, from_datetime, to_datetime

_RECENT = 21 * DAY  # Progress is about the last few weeks, which tells 3/4 from 4/3.


class ProgressRow(NamedTuple):
    place: str
    order: str | None
    operation: str | None = None
    lot: str | None = None
    machine: str | None = None
    with_: str | None = None
    state: ListedState | None = None
    start: When | None = None
    end: When | None = None
    remaining: float | None = None
    made: float | None = None
    expected: When | None = None  # The end of running work.
    sheet: str = ""
    is_sure_of_machine: bool = True  # Not for a work list's heading, which may be a person's name.
    has_plans_times: bool = False  # Beside a box to tick, Start and End may be those that were planned.
    scrapped: float | None = None  # In all so far.
    rework: float | None = None
    part: str | None = None  # Of an operation that is split.


class ProgressList(NamedTuple):
    rows: tuple[ProgressRow, ...] = ()
    faults: tuple[Issue, ...] = ()  # Of rows that could not be read.


def joined_lists(lists: Sequence[ProgressList]) -> ProgressList:
    """Each department may send back its own copy of the lists."""
    rows = (row._replace(sheet=f"{at}: {row.sheet}") for at, each in enumerate(lists) for row in each.rows)
    return ProgressList(tuple(rows), tuple(fault for each in lists for fault in each.faults))


class OpenQuestions(InputError):
    """Read again with an answer to each in `ImportOptions.choices`."""

    def __init__(self, questions: Sequence[Question]) -> None:
        super().__init__([question.as_issue() for question in questions])
        self.questions = list(questions)


def read_progress_list(
    path: Path,
    problem: ShopProblem,
    now: int,
    options: ImportOptions | None = None,
    monitor: Monitor = unmonitored,
) -> ProgressList:
    options = options or ImportOptions()
    findings = Findings(options)
    sheets = Source(Path(path), monitor).sheets(findings, monitor)
    if findings.questions:
        raise OpenQuestions(findings.questions)
    return progress_in(sheets, problem, now, options)


def progress_in(
    sheets: Sequence[Sheet], problem: ShopProblem, now: int, options: ImportOptions
) -> ProgressList:
    try:
        return _read(sheets, problem, options)
    except OpenQuestions as error:
        if any(question.topic != "date_order" for question in error.questions):
            raise
        both = (
            _read(sheets, problem, replace(options, date_order=order))
            for order in ("day-first", "month-first")
        )
        likely = [found for found in both if _is_recent(found, problem, now)]
        if len(likely) != 1:
            raise
        return likely[0]


def _is_recent(found: ProgressList, problem: ShopProblem, now: int) -> bool:
    days = (when for row in found.rows for when in (row.start, row.end) if isinstance(when, int | date))
    start = problem.start or datetime.min
    moments = (w if isinstance(w, int) else from_datetime(datetime.combine(w, time()), start) for w in days)
    return not found.faults and all(-_RECENT < moment - now < _RECENT / 2 for moment in moments)


def _read(sheets: Sequence[Sheet], problem: ShopProblem, options: ImportOptions) -> ProgressList:
    findings = Findings(options)
    tables = progress_tables(sheets, findings)
    if not (tables[0].require("order") and tables[0].require(*TELLING)):
        raise InputError(findings.issues)
    rows = [row for table in tables for row in _rows(table, problem)]
    if findings.questions:
        raise OpenQuestions(findings.questions)
    return ProgressList(tuple(rows), tuple(_with_its_work(issue, findings) for issue in findings.issues))


def _with_its_work(issue: Issue, findings: Findings) -> Issue:
    """A planner knows a row by its order, not by its number."""
    for table, row in findings.row_faults.get(issue, [])[:1]:
        order, operation = (text_of(table.cell(row, table.column(key))) for key in ("order", "step"))
        if order and operation:
            about = tr(
                "This row is about order '{order}', operation '{operation}'.",
                order=order,
                operation=operation,
            )
        else:
            about = tr("This row is about order '{order}'.", order=order) if order else ""
        return Issue(issue.place, f"{issue.message} {about}".strip(), issue.remedy)
    return issue


def _rows(table: Table, problem: ShopProblem) -> list[ProgressRow]:
    settle_rivals(table)
    keep_data_rows(table, [column for column in table.columns if column.meaning == "order"])
    if place := table.column(PLACE_IN_QUEUE):
        # A row without a number was taken off the list, or was added by hand.
        filled_in = [place, *(column for column in table.columns if column.meaning in TELLING)]
        table.rows = [row for row in table.rows if any(table.cell(row, own) != "" for own in filled_in)]
    heading = heading_of(table) if is_work_list(table) else None
    orders, operations, lots, parts, machines, people = (
        [name and name_from(name) for name in read_ids(table, table.column(key))]
        for key in ("order", "step", "lot", "part", "machine", "with")
    )
    for at, line in enumerate(read_ids(table, table.column("order_line"))):
        if (
            with_line := f"{orders[at]} {line}"
        ) in problem.job_by_id:  # As the import names an order's lines.
            orders[at] = with_line
    starts, ends = (
        _times(table, table.column(key) or table.column(f"listed_{key}"), problem) for key in ("start", "end")
    )
    expected = _times(table, table.column("expected"), problem)
    quantities = {key: read_numbers(table, table.column(key)) for key in QUANTITIES}
    counted = _quantities_in_boxes(table)
    states = _states(table, machines)
    faulty = {row for row, _ in table.faulty}
    has_plans_times = table.has("done") and not table.has("start", "end")
    rows = []
    for at, number in enumerate(table.rows):
        row = ProgressRow(
            table.sheet.place(number), orders[at], operations[at], lots[at], machines[at] or heading,
            people[at], sheet=table.sheet.name, is_sure_of_machine=machines[at] is not None,
            has_plans_times=has_plans_times, part=parts[at],
        )  # fmt: skip
        if number not in faulty:
            said = {"start": starts[at], "end": ends[at]} | {key: own[at] for key, own in quantities.items()}
            said |= {"made": counted[number]} if number in counted and said["made"] is None else {}
            rows.append(row._replace(state=states[at], expected=expected[at], **said))  # type: ignore[arg-type]
        elif row.order is not None:  # Whatever it was meant to say, it must not pass as having gone to plan.
            rows.append(row._replace(state="unclear"))
    return rows


def _quantities_in_boxes(table: Table) -> dict[int, float | None]:
    """By row."""
    rows, done = table.rows, table.column("done")
    table.rows = [row for row in rows if is_quantity(table.cell(row, done))]
    counted = dict(zip(table.rows, read_numbers(table, done), strict=True))
    table.rows = rows
    return counted


def _states(table: Table, machines: Sequence[str | None]) -> list[ListedState | None]:
    """An empty box means "not done" only on a machine's list that has come back with a tick on it."""
    status, done = table.column("status"), table.column("done")
    unsaid: list[ListedState | None] = [None] * len(table.rows)
    states = table.parsed(status, read_state) if status else unsaid
    if done is None:
        return states
    cross_means_no = "√" in table.distinct(done)  # As in Chinese, where √ and × are a pair.
    ticks = table.parsed(done, lambda cell: None if is_quantity(cell) else read_tick(cell, cross_means_no))
    marked = {machine for machine, tick in zip(machines, ticks, strict=True) if tick == "done"}
    ticks = [None if tick == "unticked" else tick for tick in ticks]
    are_empty = [not is_quantity(cell) for cell in table.cells(done)]
    return [
        "done"
        if tick == "done"
        else state or tick or ("unticked" if is_empty and machine in marked else None)
        for state, tick, machine, is_empty in zip(states, ticks, machines, are_empty, strict=True)
    ]


def _times(table: Table, column: Column | None, problem: ShopProblem) -> list[When | None]:
    rows = table.rows
    if column is None:
        return [None] * len(rows)
    has_clock = problem.start is not None and not column.header.unit
    has_points = is_work_list(table)  # Elsewhere, 14.30 may be the hours since the plan's start.
    table.rows = [row for row in rows if has_clock and is_time_of_day(table.cell(row, column), has_points)]
    clocks = table.parsed(column, lambda cell: to_datetime(read_clock(cell), datetime.min).time())
    found: dict[int, When | None] = dict(zip(table.rows, clocks, strict=True))
    table.rows = [row for row in rows if row not in found]
    for row, when in zip(table.rows, read_moments(table, column), strict=True):
        if isinstance(when, timedelta):
            found[row] = round(when.total_seconds())
        elif when is not None and problem.start is None:
            table.error(
                row,
                column,
                marked("'{value}' is a date, but the plan has no start date."),
                tr_as("a start date", "Set one."),
            )
        else:
            found[row] = (
                from_datetime(when, problem.start) if isinstance(when, datetime) and problem.start else when
            )
    table.rows = rows
    return [found.get(row) for row in rows]
