"""A shop's name, start and time unit, and its rules."""

from typing import Any

from msgspec.structs import replace

from core.editing.clock import in_time_unit, restarted
from core.editing.kinds import YES_NO, Choice, Kind
from core.editing.snapshot import Snapshot
from core.editing.table import Column, Entry
from core.editing.tables.shapes import Form
from core.editing.time_kinds import DayAndTime, Instant

NAME = Column("name", "Name", Kind(), "Heads exports and printouts.", default="")
_UNITS = Choice({"s": "Seconds", "min": "Minutes", "h": "Hours", "d": "Days"})


class Settings(Form):
    key, title = "settings", "Settings"

    def columns(self, problem: Any) -> list[Column]:
        return [
            NAME,
            Column(
                "start", "Plan starts", DayAndTime(),
                "Dates and shifts need it. If you move it, due dates and all other dates stay as they are.",
                hint=lambda *_: "No date: times count from 0",
            ),
            Column(
                "time_unit", "Time unit", _UNITS,
                "If you change it, times and costs are converted: 90 minutes become 1.5 hours.",
                required=True,
            ),
        ]  # fmt: skip

    def store(self, snapshot: Snapshot, entries: list[Entry]) -> Snapshot:
        wanted = entries[0].row
        snapshot = super().store(snapshot, [Entry(replace(snapshot.problem, name=wanted.name), None)])
        snapshot = restarted(snapshot, wanted.start)
        return snapshot.with_problem(in_time_unit(snapshot.problem, wanted.time_unit))


class RulesForm(Form):
    key, title = "rules", "Rules"

    def columns(self, problem: Any) -> list[Column]:
        return [
            Column(
                "rules:max_makespan", "Finish everything by", Instant(is_limit=True),
                "No plan may run past this.", hint=lambda *_: "No limit",
            ),
            Column(
                "rules:same_order", "No overtaking", YES_NO,
                "Orders pass through every machine in the same sequence.", default=False, shows_default=True,
            ),
            Column(
                "rules:fifo", "First come, first served", YES_NO,
                "After their first operation, orders are taken in the sequence in which they arrive.",
                default=False, shows_default=True,
            ),
        ]  # fmt: skip
