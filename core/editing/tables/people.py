"""Resources, with their people's shifts, absences and overtime."""

from collections.abc import Iterable
from typing import ClassVar

from msgspec import Struct
from msgspec.structs import replace

from core.cells import rule_columns as catalogue
from core.cells.shop_columns import RESOURCES
from core.cells.values.words import BadValue
from core.editing.dependents import sentence
from core.editing.sheet_column import Row, SheetColumn, computed_column, empty_cell
from core.editing.table import Entry
from core.editing.tables.shapes import Changes, NamedTable, OwnedRow, OwnedTable
from core.language import joined, marked, tr
from core.model import Resource, ShopProblem
from core.model.issues import Path
from core.model.shop import Absence, Staffing


def _on_duty(_: ShopProblem, resource: Resource) -> str:
    return joined(f"{crew.calendar or tr('Always')}: {crew.capacity}" for crew in resource.staffing)


def _crew_calendars(problem: ShopProblem, row: OwnedRow) -> list[str]:
    return [crew.calendar for crew in problem.resource_by_id[row.owner].staffing if crew.calendar]


class Resources(NamedTable[ShopProblem]):
    key, listed, new = "resources", RESOURCES, Resource("")
    title, add_prompt = marked("Resources"), marked("Add a resource…")
    note = marked("People or tools that machines share. The column 'Needs' says which work needs them.")
    changes: ClassVar[Changes] = {
        "capacity": {
            "shows_default": False,
            "hint": lambda _, resource: tr("Depends on the shift") if resource.staffing else "1",
        }
    }

    def columns(self, problem: ShopProblem) -> list[SheetColumn]:
        on_duty = computed_column(
            "staffing",
            marked("On duty"),
            marked("Change this under Staffing."),
            _on_duty,
            catalogue.STAFFING.rules,
        )
        return [*super().columns(problem), on_duty]

    def fault(self, problem: ShopProblem, row: Row) -> tuple[str, BadValue] | None:
        stored = problem.resource_by_id.get(row.id) or row
        if not row.staffing or row.capacity in (stored.capacity, self.new.capacity):
            return None
        return "capacity", BadValue(
            marked("'{value}' would have no effect, because this resource works in shifts."),
            marked("Change the resource's rows under Staffing."),
        )


class Crews(OwnedTable[ShopProblem]):
    key, owners, field = "staffing", "resources", "staffing"
    title, add_prompt = marked("Staffing"), marked("Add a crew…")
    listed, new, naming = catalogue.STAFFING, Staffing(), ("owner", "calendar")
    note = marked(
        "How many people are on duty in each calendar's shifts. "
        "To plan one person by name, add a resource with 1 on duty."
    )
    adds_owners = True

    def new_owner(self, problem: ShopProblem, name: str) -> Resource:
        return Resource(name)

    def identity(self, row: Row) -> tuple[str, ...]:
        return (row.owner, row.item.calendar or "")

    def with_rows(self, owner: Resource, entries: list[Entry]) -> Resource:
        """A resource's first crew resets its capacity, because staffing replaces the capacity."""
        capacity = Resource("").capacity if entries and not owner.staffing else owner.capacity
        return replace(super().with_rows(owner, entries), capacity=capacity)

    def dependents(self, problem: ShopProblem, removed: list[Row], kept: list[Row]) -> list[str]:
        emptied = sorted({row.owner for row in removed} - {row.owner for row in kept})
        return [
            *sentence(marked("These resources will be available round the clock: {names}."), emptied),
            *sentence(
                marked("The overtime of these resources is deleted too: {names}."),
                (row.owner for row in removed if row.item.overtime),
            ),
        ]


class Absences(OwnedTable[ShopProblem]):
    key, owners, field = "absences", "resources", "absences"
    title, add_prompt = marked("Absences"), marked("Add an absence…")
    listed, new, naming = catalogue.ABSENCES, Absence(begin=0, end=0), ("owner", "begin")
    note = marked("Leave, training and sickness. The resource must have a row under Staffing.")

    def identity(self, row: Row) -> tuple[str, ...]:
        return (row.owner, str(row.item.begin))

    def column_at(self, steps: Path) -> str:
        return super().column_at(steps) or "end"


class CrewPeriod(Struct, frozen=True):
    calendar: str | None = None
    crew: int = 1
    begin: int = 0
    end: int = 0


class StaffOvertime(OwnedTable[ShopProblem]):
    key, owners = "staff_overtime", "resources"
    title, add_prompt = marked("Staff overtime"), marked("Add a period…")
    listed, new, naming = catalogue.STAFF_OVERTIME, CrewPeriod(), ("owner", "calendar", "begin")
    note = marked("When people work outside their shifts. Give their machines overtime too, under Shifts.")
    changes: ClassVar[Changes] = {"calendar": {"offered": _crew_calendars}}

    def columns(self, problem: ShopProblem) -> list[SheetColumn]:
        repeats_a_calendar = any(
            n > 1 for each in problem.resources for _, n in catalogue.crew_keys(each.staffing)
        )
        return [column for column in super().columns(problem) if column.key != "crew" or repeats_a_calendar]

    def identity(self, row: Row) -> tuple[str, ...]:
        return (row.owner, row.item.calendar or "", str(row.item.crew), str(row.item.begin))

    def fault(self, problem: ShopProblem, row: Row) -> tuple[str, BadValue] | None:
        if (row.item.calendar, row.item.crew) in catalogue.crew_keys(
            problem.resource_by_id[row.owner].staffing
        ):
            return None
        remedy = marked("Enter the calendar of one of the resource's rows under Staffing.")
        if not row.item.calendar:
            return "calendar", empty_cell(remedy)
        return "calendar", BadValue(marked("'{value}' is not a crew of this resource."), remedy)

    def rows_of(self, owner: Resource, path: Path) -> Iterable[Row]:
        for at, key in enumerate(catalogue.crew_keys(owner.staffing)):
            for index, period in enumerate(owner.staffing[at].overtime):
                yield OwnedRow(
                    owner.id, CrewPeriod(*key, *period), (*path, "staffing", at, "overtime", index)
                )

    def with_rows(self, owner: Resource, entries: list[Entry]) -> Resource:
        periods = [entry.row.item for entry in entries]
        crews = (
            replace(crew, overtime=tuple((p.begin, p.end) for p in periods if (p.calendar, p.crew) == key))
            for crew, key in zip(owner.staffing, catalogue.crew_keys(owner.staffing), strict=True)
        )
        return replace(owner, staffing=tuple(crews))

    def column_at(self, steps: Path) -> str:
        return "end"
