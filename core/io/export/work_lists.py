"""A shop's open work as lists for the floor: for each machine, supplier and person."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import NamedTuple

from core.cells.kinds import Cell
from core.cells.shop_columns import LOT, PART
from core.cells.values.ids import text_of
from core.cells.values.quoting import list_cell, name_cell
from core.evaluate.layout import Layout
from core.io.export.list_changes import ListChanges, out_of_order
from core.io.export.list_periods import period_text
from core.io.export.options import ListChoice, ListKind
from core.io.export.plan_view import DONE, NUMBER, REMAINING, SCRAP, WorkList
from core.io.export.shop_fields import Field, ShopFields
from core.io.export.shop_work import Work, left_to_make
from core.io.export.tanks import tank_fields
from core.io.workbook.sheet import Header
from core.model import ShopProblem
from core.model.pieces import lot_of, part_of
from core.model.time import number_text

_MACHINE = Field(Header("Machine", is_text=True), lambda work: name_cell(work.placed.machine))
_WITH = Field(
    Header("With", is_text=True), lambda work: work.placed.with_ and name_cell(work.placed.with_), True
)
_IDENTITY = (
    Field(Header("Order", is_text=True), lambda work: name_cell(work.placed.job)),
    Field(Header(LOT.title), lambda work: lot_of(work.placed.lot)),
    Field(Header(PART.title), lambda work: part_of(work.placed.lot)),
    Field(Header("Operation", is_text=True), lambda work: name_cell(work.placed.operation)),
)


class _Owner(NamedTuple):
    kind: ListKind
    name: str
    does_changeovers: bool = False


class _Entry(NamedTuple):
    number: int | None  # Its place in the whole list. None for work that has left it.
    work: Work
    change: str = ""


class WorkLists:
    def __init__(self, layout: Layout, plan: Sequence[Work], fields: ShopFields) -> None:
        self._layout, self._problem, self._plan, self._fields = layout, layout.problem, plan, fields
        self._named_people = {
            each.id for each in self._problem.resources if [s.capacity for s in each.staffing] == [1]
        }

    @cached_property
    def kinds(self) -> set[ListKind]:
        """Those that have open work."""
        return {owner.kind for owner in self._queues}

    @cached_property
    def columns(self) -> dict[str, bool]:
        """The titles that the planner may choose from, each with whether it is usual."""
        return {field.header.text: field.is_usual for field in self._optional_fields()}

    def sizes(self, choice: ListChoice) -> list[int]:
        """How many rows each list would have."""
        return [*map(len, self._entries(choice).values())]

    def chosen(self, choice: ListChoice) -> list[WorkList]:
        entries = self._entries(choice)
        optional = [f for f in self._optional_fields() if choice.columns.get(f.header.text, f.is_usual)]
        rank = {("machine", name): n for n, name in enumerate(self._problem.machine_by_id)}
        rank |= {("person", name): len(rank) + n for n, name in enumerate(self._problem.resource_by_id)}
        owners = sorted(
            entries, key=lambda o: rank.get((o.kind.replace("supplier", "machine"), o.name), len(rank))
        )
        return [self._list(owner, entries[owner], optional, choice) for owner in owners]

    def _entries(self, choice: ListChoice) -> dict[_Owner, list[_Entry]]:
        changes = None if choice.since is None else ListChanges(self._layout, self._plan, choice.since)
        entries: dict[_Owner, list[_Entry]] = defaultdict(list)
        for owner, queue in self._queues.items():
            texts = self._change_texts(changes, owner, queue) if changes else [""] * len(queue)
            for number, (work, change) in enumerate(zip(queue, texts, strict=True), 1):
                before = changes and changes.before(work)
                is_wanted = change or not changes
                if is_wanted and any(w and self._is_in(choice.period, owner, w) for w in (work, before)):
                    entries[owner].append(_Entry(number, work, change))
        for before, after in changes.pairs() if changes else ():
            for owner in set(self._owners(before)) - set(self._owners(after) if after else ()):
                if self._is_in(choice.period, owner, before):
                    entries[owner].append(_Entry(None, before, ListChanges.taken_off(before, after)))
        return {owner: found for owner, found in entries.items() if owner.kind in choice.kinds}

    def _change_texts(self, changes: ListChanges, owner: _Owner, queue: list[Work]) -> list[str]:
        """A supplier works on everything at once, so its list has no order that could change."""
        old_starts: dict[int, int] = {}
        for at, work in enumerate(queue):
            if (before := changes.before(work)) and owner in self._owners(before):
                old_starts[at] = before.placed.setup_start if owner.does_changeovers else before.placed.start
        moved = set() if owner.kind == "supplier" else out_of_order(old_starts)
        texts = []
        for at, work in enumerate(queue):
            text = changes.text(work)
            if at in moved:
                text = changes.new_place(queue[at - 1] if at else None)
            elif not text and at not in old_starts and work.state != "running":
                text = "new"  # To this list, as when the work needed no changeover before.
            texts.append(text)
        return texts

    @cached_property
    def _queues(self) -> dict[_Owner, list[Work]]:
        queues = defaultdict(list)
        for work in (work for work in self._plan if work.is_open):
            for owner in self._owners(work):
                queues[owner].append(work)
        for owner in (owner for owner in queues if owner.does_changeovers):
            queues[owner].sort(key=lambda work: work.placed.setup_start)
        return queues

    def _owners(self, work: Work) -> Iterator[_Owner]:
        placed, machine = work.placed, self._problem.machine_by_id.get(work.placed.machine)
        yield _Owner("supplier" if machine and machine.unlimited else "machine", placed.machine)
        needed = [*work.visit.operation.needs, *work.visit.machine.needs] if work.visit else []
        for name in dict.fromkeys([placed.with_, *(name for name in needed if name in self._named_people)]):
            if name is not None:
                yield _Owner("person", name)
        if machine and work.changeover and placed.changeover_end > self._layout.settled.now:
            yield from (_Owner("person", name, True) for name in machine.changeover_needs)

    def _is_in(self, period: tuple[int, int] | None, owner: _Owner, work: Work) -> bool:
        """Work that only stands still in the period is not."""
        if period is None or (work.state == "running" and period[0] <= self._layout.settled.now < period[1]):
            return True
        placed, spans = work.placed, []
        if owner.does_changeovers or owner.kind != "person":
            clock = self._layout.floor.changeover_time(work.visit.machine) if work.visit else None
            spans.append((placed.setup_start, placed.changeover_end, clock))
        if not owner.does_changeovers:
            spans.append((placed.start, placed.end, work.visit.working if work.visit else None))
        within = ((max(begin, period[0]), min(end, period[1]), clock) for begin, end, clock in spans)
        return any(
            begin < end and (clock is None or clock.between(begin, end)) for begin, end, clock in within
        )

    def _list(
        self, owner: _Owner, entries: list[_Entry], optional: list[Field], choice: ListChoice
    ) -> WorkList:
        fields = self._list_fields(owner, optional)
        columns: list[tuple[Header, Sequence[Cell]]] = [
            (NUMBER, [entry.number for entry in entries]),
            (Header("Change"), [e.change for e in entries]),
        ]
        columns += [(field.header, [field.cell(entry.work) for entry in entries]) for field in fields]
        columns = [
            (h, cells) for h, cells in columns if h is NUMBER or any(c not in (None, "") for c in cells)
        ]
        if not owner.does_changeovers:  # A tick there would report the operation itself as done.
            has_quantities = any(e.work.job and e.work.job.quantity != 1 for e in entries)
            to_fill_in = ((DONE, True), (REMAINING, has_quantities), (SCRAP, self._fields.has_yield))
            columns += [(header, [None] * len(entries)) for header, is_used in to_fill_in if is_used]
        remarks = (
            "Outside work" if owner.kind == "supplier" else "",
            period_text(self._problem, choice.period) if choice.period else "",
            "Only changes since the published plan" if choice.since is not None else "",
        )
        return WorkList(
            f"{owner.name} (changeovers)" if owner.does_changeovers else owner.name,
            " · ".join(filter(None, remarks)),
            [header for header, _ in columns],
            list(zip(*(cells for _, cells in columns), strict=True)),
        )

    def _list_fields(self, owner: _Owner, optional: list[Field]) -> list[Field]:
        moment = self._fields.moment
        if owner.does_changeovers:
            times = (
                moment("Start", lambda w: w.placed.setup_start),
                moment("End", lambda w: w.placed.changeover_end),
            )
        else:
            times = (
                moment("Start", lambda work: work.placed.start),
                moment("End", lambda work: work.placed.end),
            )
        if owner.kind == "supplier":
            return [*times, *_IDENTITY, *(field for field in optional if not field.is_private)]
        if owner.kind != "person":
            return [*times, *_IDENTITY, *optional]
        unwanted = ["With", "Changeover start"]
        about_the_run = ["Work", "Start with", "Held until", "Draws from", "Fills"]
        unwanted += about_the_run if owner.does_changeovers else ["Changeover"]
        return [
            *times,
            _MACHINE,
            *_IDENTITY,
            *([_tools(self._problem)] if owner.does_changeovers and not self._problem.mounted_tools else []),
            *(f for f in optional if f.header.text.split(" (")[0] not in unwanted),
        ]

    def _optional_fields(self) -> list[Field]:
        fields, plan = self._fields, self._plan
        begins = fields.moment(
            "Changeover start", lambda work: work.placed.setup_start if work.changeover else None
        )
        changeovers = [
            fields.span("Changeover", lambda work: fields.words.rounded_span(work.changeover))._replace(
                is_usual=True
            ),
            begins,
        ]
        return [
            *fields.about_operation,
            *(tank_fields(self._layout) if self._problem.has_holds else []),
            *([_WITH] if any(work.placed.with_ for work in plan) else []),
            *(self._with_what_is_left(f) if f.header.text == "Quantity" else f for f in fields.details),
            *([_set_up_for(self._problem)] if self._problem.attribute_changeovers else []),
            *(changeovers if any(work.changeover for work in plan) else []),
            fields.span("Work", lambda work: fields.words.rounded_span(work.seconds)),
            Field(Header("Note"), self._note, True),
        ]

    def _with_what_is_left(self, quantity: Field) -> Field:
        def cell(work: Work) -> Cell:
            left = left_to_make(self._problem, work)
            return quantity.cell(work) if left is None else left.quantity

        return quantity._replace(cell=cell)

    def _note(self, work: Work) -> str:
        notes = ["assumed running" if work.is_assumed else "running"] if work.state == "running" else []
        if work.visit and (left := left_to_make(self._problem, work)):
            notes.append(left.text(number_text(work.visit.step.quantity)))
        return ", ".join([*notes, "late"] if work.is_late else notes)


def _tools(problem: ShopProblem) -> Field:
    """Where no tool is marked as mounted, the setter is told of all that the work needs and has no shifts."""
    tools = {resource.id for resource in problem.resources if not resource.staffing}

    def cell(work: Work) -> Cell:
        return list_cell(name for name in work.visit.operation.needs if name in tools) if work.visit else None

    return Field(Header("Needs", is_text=True), cell)


def _set_up_for(problem: ShopProblem) -> Field:
    """The values that decide the changeovers of the work's machine: the setter must know the next colour."""
    rules = problem.attribute_changeovers
    names_on = {
        machine: list(
            dict.fromkeys(r.attribute for r in rules if r.machines is None or machine in r.machines)
        )
        for machine in problem.machine_by_id
    }

    def cell(work: Work) -> Cell:
        names, values = (
            names_on.get(work.placed.machine, []),
            work.visit.step.state.attributes if work.visit else {},
        )
        texts = {name: text_of(values[name]) for name in names if name in values}
        parts = [f"{name} {text}" if names[1:] else text for name, text in texts.items()]
        return name_cell(", ".join(parts)) if parts else None

    return Field(Header("Set up for", is_text=True), cell, True)
