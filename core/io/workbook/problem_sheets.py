"""A problem as the template's sheets."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from typing import Any

from msgspec.structs import asdict, replace

from core.cells import mix_columns as mix
from core.cells import rule_columns as rules
from core.cells import shop_columns as shop
from core.cells.column import ColumnSet
from core.cells.notation import Scale, scale_of
from core.cells.shown_rules import is_written, topics_shown, workbook_format
from core.io.json_format import extras_to_json, project_format
from core.io.workbook.grid_sheets import attribute_form, changeover_form, grid_names
from core.io.workbook.settings_sheet import settings_form
from core.io.workbook.sheet import Form, Sheet
from core.io.workbook.spellings import look_alikes
from core.io.workbook.table_sheet import Record, columns_for, own_names, table_sheet
from core.model import MixProblem, Product, Project, ShopProblem
from core.model.features import ATTRIBUTES, PIECES_PER_HOUR, Topic

SHOP_SETTINGS = (shop.TIME_UNIT, shop.START, shop.VARIATION, *shop.RULES, shop.NOW, shop.FROZEN_UNTIL)
MIX_SETTINGS = (*mix.BUDGET, *mix.MIX_GOAL)
ATTRIBUTE_RULES = rules.ATTRIBUTE_RULES._replace(columns=(*rules.ATTRIBUTE_RULES.columns, rules.GRID_NAME))


def problem_sheets(project: Project) -> list[Sheet | Form]:
    """In the lowest format that holds the project, with the sheets and columns of its topics."""
    problem, topics = project.problem, topics_shown(project)
    beside_plans = extras_to_json(replace(project, result=None, scenarios=()))
    version = max(project_format(project, beside_plans), workbook_format(topics))
    if isinstance(problem, MixProblem):
        return _mix_sheets(problem, version)
    return _ShopSheets(problem, version, topics).all()


def _mix_sheets(problem: MixProblem, version: int) -> list[Sheet | Form]:
    settings = asdict(problem) | asdict(problem.budget) | {"kind": "mix", "format": version}
    tables = (
        (mix.MIX_PRODUCTS, [*map(asdict, problem.products)]),
        (mix.LINES, [*map(asdict, problem.lines)]),
        (mix.LINE_TIMES, _parts(problem.products, "product", "options")),
    )
    sheets = (table_sheet(table, Scale(), records, len(records)) for table, records in tables)
    return [settings_form(MIX_SETTINGS, settings, Scale()), *sheets]


class _ShopSheets:
    def __init__(self, problem: ShopProblem, version: int, topics: Collection[Topic]) -> None:
        self._problem, self._version, self._topics, self._scale = problem, version, topics, scale_of(problem)
        self._in_quotes = look_alikes(problem)

    def all(self) -> list[Sheet | Form]:
        problem, scale, progress = self._problem, self._scale, self._problem.progress
        settings = asdict(problem) | asdict(problem.rules) | (asdict(progress) if progress else {})
        operations = [operation for owner in problem.routing_owners for operation in owner.operations]
        size = sum(len(operation.options) or 1 for operation in operations)
        sheets = [
            settings_form(SHOP_SETTINGS, settings | {"kind": "shop", "format": self._version}, scale),
            self._records(shop.GOAL, _goal(problem)),
            self._items(shop.ORDERS, problem.jobs),
            self._items(shop.PRODUCTS, problem.products),
            self._sheet(shop.ROUTINGS, _routings(problem), size, operations),
            self._items(shop.MACHINES, problem.machines),
            changeover_form(problem.changeovers, scale),
            self._records(ATTRIBUTE_RULES, _attribute_rules(problem)),
            attribute_form(problem.attribute_changeovers, scale)
            if ATTRIBUTES.topic in self._topics
            else None,
            self._records(shop.SHIFTS, _shifts(problem)),
            self._records(shop.HOLIDAYS, _holidays(problem)),
            self._records(shop.DOWNTIME, _periods(problem, "downtime")),
            self._records(shop.OVERTIME, _periods(problem, "overtime")),
            self._items(shop.RESOURCES, problem.resources),
            self._records(rules.STAFFING, _parts(problem.resources, "resource", "staffing")),
            self._records(rules.ABSENCES, _parts(problem.resources, "resource", "absences")),
            self._records(rules.STAFF_OVERTIME, _staff_overtime(problem)),
            self._items(rules.MATERIAL_LIST, problem.materials),
            self._records(rules.RECEIPTS, _parts(problem.materials, "material", "receipts")),
            self._items(shop.PACKAGES, problem.packages),
            self._records(rules.EARLIEST_STARTS, _earliest_starts(problem)),
            self._records(rules.SPLITS, _parts(problem.jobs, "job", "splits")),
            self._records(shop.PINS, _pins(problem)),
            self._records(rules.LOCKED_QUEUES, _parts(problem.machines, "machine", "sequence")),
            self._placements(shop.PROGRESS, progress.facts if progress else ()),
            *(
                self._placements(table, items)
                for field, table in shop.ACCOUNT_LISTS.items()
                if (items := getattr(progress, field, ()))
            ),
            self._placements(shop.PREVIOUS_PLAN, problem.previous) if problem.previous else None,
        ]
        return [sheet for sheet in sheets if sheet is not None]

    def _items(self, table: ColumnSet, items: Sequence[Any]) -> Sheet | None:
        return self._sheet(table, map(asdict, items), len(items), items)

    def _records(self, table: ColumnSet, records: Sequence[Record]) -> Sheet | None:
        return self._sheet(table, records, len(records), (), records)

    def _placements(self, table: ColumnSet, items: Sequence[Any]) -> Sheet:
        records = [*map(asdict, items)]
        columns = columns_for(table, records, self._topics)
        return table_sheet(table, self._scale, records, len(items), columns=columns)

    def _sheet(
        self,
        table: ColumnSet,
        records: Iterable[Record],
        size: int,
        items: Sequence[Any],
        filling: Sequence[Record] = (),
    ) -> Sheet | None:
        """`items` are those that may have attributes and own columns. `filling` may add hidden columns."""
        if not is_written(table.rules, self._topics):
            return None
        columns = [*columns_for(table, filling, self._topics), *table.item_columns(self._problem, items)]
        if table is shop.ROUTINGS and PIECES_PER_HOUR.topic in self._topics:  # One value has one cell.
            columns.remove(table.column("per_unit"))
        own_columns = own_names(items) if table.has_own_columns else ()
        return table_sheet(
            table.in_format(self._version), self._scale, records, size, own_columns, columns, self._in_quotes
        )


def _parts(owners: Iterable[Any], owner_field: str, field: str) -> list[Record]:
    return [asdict(part) | {owner_field: owner.id} for owner in owners for part in getattr(owner, field)]


def _goal(problem: ShopProblem) -> list[Record]:
    return [
        {"level": number, "measure": measure, "weight": level.get(measure or "")}
        for number, level in enumerate(problem.objective, 1)
        for measure in (level or (None,))
    ]


def _shifts(problem: ShopProblem) -> list[Record]:
    return [
        record
        for calendar in problem.calendars
        for record in _parts([calendar], "calendar", "shifts") or [{"calendar": calendar.id}]
    ]


def _holidays(problem: ShopProblem) -> list[Record]:
    """Calendars that all close on the same days share their rows."""
    if len({calendar.closed for calendar in problem.calendars}) == 1:
        return [{"day": day} for day in problem.calendars[0].closed]
    return [
        {"calendar": calendar.id, "day": day} for calendar in problem.calendars for day in calendar.closed
    ]


def _periods(problem: ShopProblem, field: str) -> list[Record]:
    return [
        {"machine": machine.id, "begin": begin, "end": end}
        for machine in problem.machines
        for begin, end in getattr(machine, field)
    ]


def _staff_overtime(problem: ShopProblem) -> list[Record]:
    return [
        {"resource": resource.id, "calendar": calendar, "crew": number, "begin": begin, "end": end}
        for resource in problem.resources
        for crew, (calendar, number) in zip(
            resource.staffing, rules.crew_keys(resource.staffing), strict=True
        )
        for begin, end in crew.overtime
    ]


def _attribute_rules(problem: ShopProblem) -> list[Record]:
    named = zip(problem.attribute_changeovers, grid_names(problem.attribute_changeovers), strict=True)
    return [asdict(rule) | {"grid": name} for rule, name in named]


def _earliest_starts(problem: ShopProblem) -> list[Record]:
    return [
        {"job": j.id, "operation": o, "start": at} for j in problem.jobs for o, at in j.not_before.items()
    ]


def _pins(problem: ShopProblem) -> list[Record]:
    whole = [asdict(pin) | {"job": j.id, "operation": o} for j in problem.jobs for o, pin in j.pins.items()]
    return [*whole, *_parts(problem.jobs, "job", "lot_pins")]


def _routings(problem: ShopProblem) -> Iterator[Record]:
    """Every row is complete, so that the sheet may be sorted and filtered."""
    for owner in problem.routing_owners:
        field = "product" if isinstance(owner, Product) else "job"
        for step, operation in enumerate(owner.operations, 1):
            shared = asdict(operation) | {field: owner.id, "step": step}
            yield from [shared | asdict(option) for option in operation.options] or [shared]
