"""The columns that say more about an order or an operation. Only those that a shop uses are offered."""

import math
from collections.abc import Callable, Sequence
from functools import cached_property
from typing import Any, NamedTuple

from core.cells.column import column_titled
from core.cells.kinds import Cell
from core.cells.notation import scale_of
from core.cells.shop_columns import SCHEDULE
from core.cells.time_kinds import LIMIT, MOMENT
from core.cells.values.quoting import name_cell
from core.cells.values.words import key_of
from core.evaluate.tools import tools_of
from core.io.export.list_titles import OWN_COLUMN, TITLES, title_text
from core.io.export.shop_work import Work
from core.io.time_words import TimeWords
from core.io.workbook.sheet import Header
from core.io.workbook.table_sheet import own_cells, own_names
from core.language import marked_as, tr
from core.model import Job, Product, ShopProblem
from core.model.quantities import tidy_quantity
from core.model.rewriting.losses import is_counted_whole
from core.model.time import in_units

# Before operations had names, the importer kept them in a planner's own column.
_NAME_COLUMNS = ("operation", "operationname", "name", "operationdescription", "description")
_RESERVED = "changeover work completion status done remaining no note change lot with changeoverend setupfor"

_BATCH_NOTE = "Those of one number go in together."
_START_WITH_NOTE = "The quantity and the scrap that is expected."
_OWNERS = {
    "order": marked_as("in brackets after a column's title: whose column it is", "order"),
    "operation": marked_as("in brackets after a column's title: whose column it is", "operation"),
    "product": marked_as("in brackets after a column's title: whose column it is", "product"),
}


class Field(NamedTuple):
    header: Header  # In English, as files have it and as commands and settings name it.
    cell: Callable[[Any], Cell]  # Of a `Work`; or of a `Job`, for the fields of orders.
    is_usual: bool = False  # On a work list.
    is_private: bool = False  # It may tell who the customer is, or what was promised: not for a supplier.
    key: str = ""  # If it can be on a work list: one of `TITLES`, or `OWN_COLUMN`.
    unit: str = ""  # Of time, if its title names one.
    own: tuple[str, str] = ("", "")  # Of a planner's column: its name, and one of `_OWNERS`.


def keyed_field(key: str, cell: Callable[[Any], Cell], is_usual: bool = False, **look: Any) -> Field:
    """`look` is for its `Header`."""
    return Field(Header(str(TITLES[key]), **look), cell, is_usual, key=key)


def translated_headers(fields: Sequence[Field]) -> list[Header]:
    """A planner's column that has the same title as another says whose it is."""
    titles = {field.key: title_text(field.key, field.unit) for field in fields if field.key != OWN_COLUMN}
    taken = set(map(key_of, titles.values()))

    def own_title(field: Field) -> str:
        name, owner = field.own
        is_taken = key_of(name) in taken or field.header.text != name_cell(name)
        return name_cell(f"{name} ({tr(_OWNERS[owner])})" if is_taken else name)

    return [field.header._replace(text=titles.get(field.key) or own_title(field)) for field in fields]


class ShopFields:
    def __init__(self, problem: ShopProblem) -> None:
        self._problem, self.scale = problem, scale_of(problem)
        self.words = TimeWords(problem.time_unit, problem.start)
        self._owners = problem.routing_owners
        self._operations = [operation for owner in self._owners for operation in owner.operations]
        self.has_yield = any(operation.yield_ != 1 for operation in self._operations)
        self._own_of_operations = own_names(self._operations)
        by_key = {key_of(name): name for name in self._own_of_operations}
        has_names = any(operation.name for operation in self._operations)
        wanted = _NAME_COLUMNS[:2] if has_names else _NAME_COLUMNS  # Beside names, a description is its own.
        self._name_column = next((by_key[key] for key in wanted if key in by_key), None)
        self.about_operation = self._about_operation(has_names or self._name_column is not None)
        standard, self._about_stay = self._about_order(), self._yield_and_holds()
        self._taken = {
            *_RESERVED.split(),
            *(["scrap"] if self.has_yield else []),
            *(["drawsfrom", "fills"] if problem.has_holds else []),
            *(key_of(f.header.text) for f in (*self.about_operation, *standard, *self._about_stay)),
        }
        self.about_order = [*standard, *self._own_of_orders()]

    @cached_property
    def details(self) -> list[Field]:
        """Those of the order, and the planner's own of the operation, for a `Work`."""
        cells = {job.id: [field.cell(job) for field in self.about_order] for job in self._problem.jobs}

        def of_order(position: int, field: Field) -> Field:
            if field.key == "quantity":  # A lot or a part has its own.
                return field._replace(cell=lambda work: work.visit and work.visit.step.quantity)
            return field._replace(cell=lambda work: work.job and cells[work.job.id][position])

        def of_operation(name: str) -> Field:
            return self._own_field(
                name,
                "operation",
                lambda work: work.visit and own_cells(work.visit.operation.extra, [name])[0],
            )

        own = (name for name in self._own_of_operations if name != self._name_column)
        fields = [of_order(*each) for each in enumerate(self.about_order)]
        keys = [field.key for field in fields]
        place = keys.index("quantity") + 1 if "quantity" in keys else 0
        return [*fields[:place], *self._about_stay, *fields[place:], *map(of_operation, own)]

    def moment(self, title: str, seconds: Callable[[Any], int | None]) -> Field:
        return Field(self.moment_header(title), lambda item: self.moment_cell(seconds(item)))

    def keyed_moment(self, key: str, seconds: Callable[[Any], int | None]) -> Field:
        unit = self.scale.unit if self.scale.start is None else ""
        return self.moment(str(TITLES[key]), seconds)._replace(key=key, unit=unit)

    def moment_cell(self, seconds: int | None) -> Cell:
        """To the minute, as on the screen."""
        return None if seconds is None else MOMENT.write(self.words.rounded_moment(seconds), self.scale)

    def span(self, key: str, seconds: Callable[[Any], float]) -> Field:
        header, unit = self.span_header(TITLES[key]), self.scale.unit
        return Field(header, lambda item: in_units(seconds(item), unit) or None, key=key, unit=unit)

    def span_header(self, title: str) -> Header:
        return Header(f"{title} ({self.scale.unit})", is_figure=True)

    def moment_header(self, title: str) -> Header:
        if self.scale.start is None:
            return self.span_header(title)
        return Header(title, is_dated=True, hides_seconds=self.scale.unit != "s")

    def _about_operation(self, has_names: bool) -> list[Field]:
        def name(work: Work) -> Cell:
            operation = work.visit and work.visit.operation
            text = operation and (operation.name or operation.extra.get(self._name_column or ""))
            return name_cell(str(text)) if text else None

        def tools(work: Work) -> Cell:
            names = tools_of(self._problem, work.visit) if work.visit else []
            return name_cell(", ".join(names)) if names else None

        def cleaning(work: Work) -> Cell:
            # Translators: On a work list: clean the machine before this work.
            return tr("clean first") if work.begins_with_cleaning else None

        has_cleaning = any(machine.cleaning for machine in self._problem.machines)
        has_batches = any(machine.batch_capacity is not None for machine in self._problem.machines)
        candidates = (
            (keyed_field("operation_name", name, True, is_text=True), has_names),
            (keyed_field("batch", lambda work: work.batch, True, note=_BATCH_NOTE), has_batches),
            (keyed_field("tool", tools, True, is_text=True), bool(self._problem.mounted_tools)),
            (keyed_field("cleaning", cleaning, True, is_text=True), has_cleaning),
        )
        return [field for field, is_used in candidates if is_used]

    def _yield_and_holds(self) -> list[Field]:
        def starts_with(work: Work) -> Cell:
            if work.visit is None or not work.visit.step.loss:
                return None
            step = work.visit.step  # After progress, its share of the loss may be a part of a piece.
            return math.ceil(tidy_quantity(step.starts_with)) if is_counted_whole(step) else step.starts_with

        held_until = self.keyed_moment("held_until", lambda work: work.held_until)._replace(is_usual=True)
        candidates = (
            (
                keyed_field("start_with", starts_with, True, note=_START_WITH_NOTE, is_figure=True),
                self.has_yield,
            ),
            (held_until, self._problem.has_holds),
        )
        return [field for field, is_used in candidates if is_used]

    def _about_order(self) -> list[Field]:
        problem, jobs = self._problem, self._problem.jobs

        def text(key: str, value: Callable[[Job], str | None], is_usual: bool = False) -> Field:
            return keyed_field(key, lambda job: (v := value(job)) and name_cell(v), is_usual, is_text=True)

        def due(job: Job) -> Cell:
            return None if job.due is None else LIMIT.write(job.due, self.scale)

        quantity = keyed_field("quantity", lambda job: job.quantity, True, is_figure=True)
        candidates = (
            (text("product", lambda job: job.product, True), any(job.product for job in jobs)),
            (
                quantity,
                any(job.quantity != 1 for job in jobs) or self.has_yield,
            ),
            (
                self.keyed_moment("due", lambda job: job.due)._replace(
                    cell=due, is_usual=True, is_private=True
                ),
                any(job.due is not None for job in jobs),
            ),
            (text("family", problem.family_of), any(owner.family for owner in self._owners)),
            (
                text("package", lambda job: job.package)._replace(is_private=True),
                any(job.package for job in jobs),
            ),
        )
        return [field for field, is_used in candidates if is_used]

    def _own_of_orders(self) -> list[Field]:
        products = self._problem.product_by_id

        def own(name: str, owner: str, item: Callable[[Job], Job | Product | None], is_usual: bool) -> Field:
            def cell(job: Job) -> Cell:
                return own_cells(found.extra, [name])[0] if (found := item(job)) else None

            return self._own_field(name, owner, cell)._replace(is_usual=is_usual, is_private=True)

        names = own_names(self._problem.jobs)
        return [
            *(own(name, "order", lambda job: job, name == names[0]) for name in names),
            *(
                own(n, "product", lambda job: products.get(job.product or ""), False)
                for n in own_names(products.values())
            ),
        ]

    def _own_field(self, name: str, owner: str, cell: Callable[[Any], Cell]) -> Field:
        """A planner's column named Start, say, must not pass for the plan's."""
        is_taken = key_of(name) in self._taken or column_titled(SCHEDULE.columns, name.strip())
        self._taken.add(key_of(name))
        header = Header(name_cell(f"{name} ({owner})" if is_taken else name))
        return Field(header, cell, key=OWN_COLUMN, own=(name, owner))
