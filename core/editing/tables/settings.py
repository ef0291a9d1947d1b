"""A shop's name, start, time unit and variation, and its rules."""

from msgspec.structs import replace

from core.cells.shop_columns import PLAN_NAME, RULES, START, TIME_UNIT, VARIATION
from core.editing.clock import in_time_unit, restarted
from core.editing.sheet_column import SheetColumn, bound
from core.editing.snapshot import Snapshot
from core.editing.table import Entry
from core.editing.tables.shapes import Form, nested
from core.language import marked
from core.model import ShopProblem

_ABOUT_THE_START = marked(
    "When the plan begins. Dates and shifts need a start. "
    "If you move the start, due dates and all other dates stay as they are."
)
_ABOUT_THE_UNIT = marked(
    "If you change the unit, times and costs are converted: 90 minutes become 1.5 hours."
)


class Settings(Form[ShopProblem]):
    key = "settings"
    title = marked("Settings")

    def columns(self, problem: ShopProblem) -> list[SheetColumn]:
        return [
            bound(PLAN_NAME),
            bound(START, note=_ABOUT_THE_START),
            bound(TIME_UNIT, note=_ABOUT_THE_UNIT),
            bound(VARIATION),
        ]

    def store(self, snapshot: Snapshot, entries: list[Entry]) -> Snapshot:
        wanted = entries[0].row
        plain = replace(snapshot.problem, name=wanted.name, variation=wanted.variation)
        snapshot = super().store(snapshot, [Entry(plain, None)])
        snapshot = restarted(snapshot, wanted.start)
        return snapshot.with_problem(in_time_unit(snapshot.shop, wanted.time_unit))


class RulesForm(Form[ShopProblem]):
    key = "rules"
    title = marked("Rules")

    def columns(self, problem: ShopProblem) -> list[SheetColumn]:
        return nested("rules", RULES)
