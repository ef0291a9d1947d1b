"""Shifts, holidays, downtime and overtime."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from datetime import date
from typing import ClassVar

from msgspec import Struct
from msgspec.structs import replace

from core.cells import shop_columns as catalogue
from core.cells.column import Column
from core.cells.kinds import NAMES, choice
from core.cells.values.words import BadValue
from core.editing.dependents import sentence
from core.editing.sheet_column import Row, SheetColumn, bound, computed_column
from core.editing.snapshot import Snapshot
from core.editing.table import Entry, Table
from core.editing.tables.shapes import Changes, OwnedRow, OwnedTable
from core.language import marked, marked_as
from core.model import Calendar, Machine, Shift, ShopProblem
from core.model.calendar import shift_length
from core.model.issues import Path
from core.model.time import duration_text

_PERIODS = {"downtime": marked("Downtime"), "overtime": marked("Overtime")}
_LENGTH = marked_as("of time", "Length")
_KIND = Column(
    "kind", marked("Kind"), choice(_PERIODS), default="downtime", shows_default=True, synonyms=("type",)
)


class Period(Struct, frozen=True):
    kind: str = "downtime"
    begin: int = 0
    end: int = 0


class Shifts(OwnedTable[ShopProblem]):
    key, owners, field = "shifts", "calendars", "shifts"
    title, add_prompt = marked("Shifts"), marked("Add a shift…")
    listed, new, naming = catalogue.SHIFTS, Shift(begin=0, end=0), ("owner", "days", "begin")
    note = marked("The shifts of each calendar. Pick each machine's calendar under Machines.")
    adds_owners = True
    changes: ClassVar[Changes] = {"begin": {"is_required": True}, "end": {"is_required": True}}

    def new_owner(self, problem: ShopProblem, name: str) -> Calendar:
        return new_calendar(problem, name)

    def identity(self, row: Row) -> tuple[str, ...]:
        return (row.owner, *row.item.days, str(row.item.begin))

    def columns(self, problem: ShopProblem) -> list[SheetColumn]:
        length = computed_column(
            "length", _LENGTH, "", lambda _, row: duration_text(shift_length(row.item), "h")
        )
        return [*super().columns(problem), length]

    def dependents(self, problem: ShopProblem, removed: list[Row], kept: list[Row]) -> list[str]:
        emptied = {row.owner for row in removed} - {row.owner for row in kept}
        machines = (machine.id for machine in problem.machines if machine.calendar in emptied)
        return sentence(marked("These machines will have no shifts: {names}."), machines)


class Holiday(Struct, frozen=True):
    day: date = date.min
    calendars: tuple[str, ...] = ()  # None at all: every calendar.


class Holidays(Table[ShopProblem]):
    """A row for each day, however many calendars it closes."""

    key, naming = "holidays", ("day", "owner")
    title, add_prompt = marked("Holidays"), marked("Add a holiday…")
    note = marked("Shifts that begin on these days are not worked. A machine with no calendar still works.")

    def columns(self, problem: ShopProblem) -> list[SheetColumn]:
        day, calendar = map(catalogue.HOLIDAYS.column, ("day", "calendar"))
        several = {
            "label": marked("Calendars"),
            "kind": NAMES,
            "default": (),
            "if_empty": marked("Every calendar"),
        }
        return [bound(day), bound(calendar, key="owner", at=("calendars",), must_exist=True, **several)]

    def rows(self, problem: ShopProblem) -> Sequence[Row]:
        closed = defaultdict[date, dict[str, None]](dict)
        for calendar in problem.calendars:
            for day in calendar.closed:
                closed[day][calendar.id] = None
        everywhere = len(problem.calendar_by_id)
        return [
            Holiday(day, () if len(names) == everywhere else (*names,))
            for day, names in sorted(closed.items())
        ]

    def blank(self, problem: ShopProblem) -> Row:
        return Holiday()

    def identity(self, row: Row) -> tuple[str, ...]:
        return ("", row.day.isoformat())

    def fault(self, problem: ShopProblem, row: Row) -> tuple[str, BadValue] | None:
        if problem.calendars:
            return None
        message = marked("'{value}' cannot be a holiday, because there is no calendar yet.")
        return "day", BadValue(message, marked("Add a calendar under Shifts."))

    def store(self, snapshot: Snapshot, entries: list[Entry]) -> Snapshot:
        def with_its_days(calendar: Calendar) -> Calendar:
            days = {row.day for row, *_ in entries if not row.calendars or calendar.id in row.calendars}
            return calendar if days == set(calendar.closed) else replace(calendar, closed=tuple(sorted(days)))

        calendars = tuple(map(with_its_days, snapshot.shop.calendars))
        return snapshot.with_problem(replace(snapshot.shop, calendars=calendars))

    def rows_by_path(self, problem: ShopProblem) -> dict[Path, int | None]:
        row_of = {holiday.day: row for row, holiday in enumerate(self.rows(problem))}
        calendars = enumerate(problem.calendars)
        return {
            ("calendars", at, "closed", n): row_of[day]
            for at, c in calendars
            for n, day in enumerate(c.closed)
        }


def new_calendar(problem: ShopProblem, name: str) -> Calendar:
    """A new calendar, with the holidays that all other calendars share."""
    closed = [set(calendar.closed) for calendar in problem.calendars]
    return Calendar(name, closed=tuple(sorted(set.intersection(*closed))) if closed else ())


class Periods(OwnedTable[ShopProblem]):
    key, owners = "periods", "machines"
    title, add_prompt = marked("Downtime and overtime"), marked("Add a period…")
    listed, new, naming = catalogue.DOWNTIME, Period(), ("owner", "kind", "begin")
    note = marked("Downtime stops a machine during its shifts. Overtime lets it work outside them.")

    def identity(self, row: Row) -> tuple[str, ...]:
        return (row.owner, row.item.kind, str(row.item.begin))

    def columns(self, problem: ShopProblem) -> list[SheetColumn]:
        return [
            *super().columns(problem),
            bound(_KIND, "item"),
            computed_column("length", _LENGTH, "", _length),
        ]

    def rows_of(self, owner: Machine, path: Path) -> Iterable[Row]:
        for kind in _PERIODS:
            for index, (begin, end) in enumerate(getattr(owner, kind)):
                yield OwnedRow(owner.id, Period(kind, begin, end), (*path, kind, index))

    def with_rows(self, owner: Machine, entries: list[Entry]) -> Machine:
        periods = [entry.row.item for entry in entries]
        return replace(
            owner, **{k: tuple((p.begin, p.end) for p in periods if p.kind == k) for k in _PERIODS}
        )

    def column_at(self, steps: Path) -> str:
        return "end"


def _length(_: ShopProblem, row: OwnedRow) -> str:
    return duration_text(row.item.end - row.item.begin, "h") if row.item.end >= row.item.begin else ""
