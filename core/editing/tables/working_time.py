"""Shifts, holidays, downtime and overtime."""

from collections.abc import Iterable
from datetime import date
from typing import Any

from msgspec import Struct
from msgspec.structs import replace

from core.editing.dependents import sentence
from core.editing.kinds import Choice, Kind, Name
from core.editing.table import Column, Entry, Row
from core.editing.tables.names import ids_of
from core.editing.tables.shapes import OwnedTable
from core.editing.time_kinds import Day, Instant, TimeOfDay, Weekdays
from core.model import Calendar, Shift
from core.model.calendar import shift_length
from core.model.issues import Path
from core.model.shop import WEEKDAYS, Weekday
from core.model.time import duration_text

_PERIODS = {"downtime": "Downtime", "overtime": "Overtime"}


class ShiftRow(Struct, frozen=True):
    owner: str = ""
    days: tuple[Weekday, ...] = WEEKDAYS
    begin: int = 0
    end: int = 0
    path: Path = ()


class HolidayRow(Struct, frozen=True):
    owner: str = ""
    day: date = date.min
    path: Path = ()


class PeriodRow(Struct, frozen=True):
    owner: str = ""
    kind: str = "downtime"
    begin: int = 0
    end: int = 0
    path: Path = ()


class Shifts(OwnedTable):
    key, title, noun, owners = "shifts", "Shifts", "shift", "calendars"
    note = "The shifts of each calendar. Pick each machine's calendar under Machines."

    def blank(self, problem: Any) -> Row:
        return ShiftRow()

    def new_owner(self, name: str) -> Any:
        return Calendar(name)

    def identity(self, row: Row) -> tuple[str, ...]:
        return (row.owner, *row.days, str(row.begin))

    def columns(self, problem: Any) -> list[Column]:
        return [
            Column(
                "owner", "Calendar", Name(ids_of("calendars")), "A new name adds a calendar.", required=True,
            ),
            Column(
                "days", "Days", Weekdays(), "The days it begins on.", default=WEEKDAYS, shows_default=True,
            ),
            Column("begin", "From", TimeOfDay(), required=True, synonyms=("start",)),
            Column(
                "end", "To", TimeOfDay(), "If not after From, the shift runs past midnight.", required=True,
            ),
            Column(
                "length", "Length", Kind(), read_only=True,
                hint=lambda _, row: duration_text(shift_length(_shift(row)), "h"),
            ),
        ]  # fmt: skip

    def rows_of(self, owner: Any, path: Path) -> Iterable[Row]:
        for index, shift in enumerate(owner.shifts):
            yield ShiftRow(owner.id, shift.days, shift.begin, shift.end, (*path, "shifts", index))

    def with_rows(self, owner: Any, entries: list[Entry]) -> Any:
        return replace(owner, shifts=tuple(_shift(entry.row) for entry in entries))

    def dependents(self, problem: Any, removed: list[Row], kept: list[Row]) -> list[str]:
        emptied = {row.owner for row in removed} - {row.owner for row in kept}
        machines = (machine.id for machine in problem.machines if machine.calendar in emptied)
        return sentence("These machines will have no shifts", machines)


class Holidays(OwnedTable):
    key, title, noun, owners = "holidays", "Holidays", "holiday", "calendars"
    note = "Days on which a calendar is closed. The shifts that begin on them are dropped."

    def blank(self, problem: Any) -> Row:
        return HolidayRow()

    def identity(self, row: Row) -> tuple[str, ...]:
        return (row.owner, row.day.isoformat())

    def columns(self, problem: Any) -> list[Column]:
        return [
            Column(
                "owner", "Calendar", Name(ids_of("calendars"), "calendars", must_exist=True), required=True
            ),
            Column("day", "Closed on", Day(), required=True, synonyms=("date", "holiday")),
        ]

    def rows_of(self, owner: Any, path: Path) -> Iterable[Row]:
        return (HolidayRow(owner.id, day, (*path, "closed", index)) for index, day in enumerate(owner.closed))

    def with_rows(self, owner: Any, entries: list[Entry]) -> Any:
        return replace(owner, closed=tuple(entry.row.day for entry in entries))


class Periods(OwnedTable):
    key, title, noun, owners = "periods", "Downtime and overtime", "period", "machines"
    note = "When a machine stands still within its shifts, or works outside them."

    def blank(self, problem: Any) -> Row:
        return PeriodRow()

    def identity(self, row: Row) -> tuple[str, ...]:
        return (row.owner, row.kind, str(row.begin))

    def columns(self, problem: Any) -> list[Column]:
        return [
            Column("owner", "Machine", Name(ids_of("machines"), "machines", must_exist=True), required=True),
            Column("begin", "From", Instant(), required=True, synonyms=("start",)),
            Column(
                "end", "To", Instant(is_limit=True), "A date alone means the end of that day.", required=True,
            ),
            Column(
                "kind", "Kind", Choice(_PERIODS), default="downtime", shows_default=True, synonyms=("type",),
            ),
            Column(
                "length", "Length", Kind(), read_only=True,
                hint=lambda _, row: duration_text(row.end - row.begin, "h") if row.end >= row.begin else "",
            ),
        ]  # fmt: skip

    def rows_of(self, owner: Any, path: Path) -> Iterable[Row]:
        for kind in _PERIODS:
            for index, (begin, end) in enumerate(getattr(owner, kind)):
                yield PeriodRow(owner.id, kind, begin, end, (*path, kind, index))

    def with_rows(self, owner: Any, entries: list[Entry]) -> Any:
        rows = [entry.row for entry in entries]
        return replace(owner, **{k: tuple((r.begin, r.end) for r in rows if r.kind == k) for k in _PERIODS})

    def column_at(self, steps: Path) -> str:
        return "end"


def _shift(row: ShiftRow) -> Shift:
    return Shift(days=row.days, begin=row.begin, end=row.end)
