"""A shop's open work as lists for the floor: for each machine, supplier and person."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import NamedTuple

from core.cells.kinds import Cell
from core.cells.values.ids import text_of
from core.cells.values.quoting import list_cell, name_cell
from core.evaluate.layout import Layout
from core.io.export.list_changes import ListChanges, out_of_order
from core.io.export.list_periods import period_text
from core.io.export.options import ListChoice, ListKind
from core.io.export.plan_view import WorkList
from core.io.export.shop_fields import Field, ShopFields, keyed_field, translated_headers
from core.io.export.shop_work import Work, left_to_make, progress_text
from core.io.export.tanks import tank_fields
from core.language import joined, tr, tr_as
from core.model import ShopProblem
from core.model.pieces import lot_of, part_of
from core.model.time import number_text

_MACHINE = keyed_field("machine", lambda work: name_cell(work.placed.machine), is_text=True)
_WITH = keyed_field("with", lambda w: w.placed.with_ and name_cell(w.placed.with_), True, is_text=True)
_IDENTITY = (
    keyed_field("order", lambda work: name_cell(work.placed.job), is_text=True),
    keyed_field("lot", lambda work: lot_of(work.placed.lot)),
    keyed_field("part", lambda work: part_of(work.placed.lot)),
    keyed_field("operation", lambda work: name_cell(work.placed.operation), is_text=True),
)
_ABOUT_THE_RUN = ("work", "start_with", "held_until", "draws_from", "fills")  # Of no use to a setter.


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
        """The English titles of the columns that the planner may choose, each with whether it is usual."""
        return {field.header.text: field.is_usual for field in self._optional_fields()}

    def column_titles(self) -> dict[str, str]:
        """What each of `columns` is called in the current language."""
        fields = self._optional_fields()
        return {
            f.header.text: shown.text for f, shown in zip(fields, translated_headers(fields), strict=True)
        }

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
                text = changes.new_work()  # To this list, as when the work needed no changeover before.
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
        columns: list[tuple[Field, Sequence[Cell]]] = [
            (_plain_field("change"), [entry.change for entry in entries]),
            *((f, [f.cell(entry.work) for entry in entries]) for f in self._list_fields(owner, optional)),
        ]
        columns = [(field, cells) for field, cells in columns if any(c not in (None, "") for c in cells)]
        columns.insert(0, (_plain_field("number"), [entry.number for entry in entries]))
        if not owner.does_changeovers:  # A tick there would report the operation itself as done.
            has_quantities = any(e.work.job and e.work.job.quantity != 1 for e in entries)
            to_fill_in = {"done": True, "remaining": has_quantities, "scrap": self._fields.has_yield}
            columns += [
                (_plain_field(key), [None] * len(entries)) for key, is_used in to_fill_in.items() if is_used
            ]
        fields, is_for_supplier = [field for field, _ in columns], owner.kind == "supplier"
        remarks = (
            tr("Outside work") if is_for_supplier else "",
            period_text(self._problem, choice.period) if choice.period else "",
            tr("Only changes since the last hand-out") if choice.since is not None else "",
        )
        return WorkList(
            # Translators: The title of the list of changeovers that a setter, or a team of them, must do.
            tr("{name} (changeovers)", name=owner.name) if owner.does_changeovers else owner.name,
            " · ".join(filter(None, remarks)),
            [field.key for field in fields],
            translated_headers(fields),
            list(zip(*(cells for _, cells in columns), strict=True)),
            is_for_supplier,
        )

    def _list_fields(self, owner: _Owner, optional: list[Field]) -> list[Field]:
        moment = self._fields.keyed_moment
        if owner.does_changeovers:
            times = (
                moment("start", lambda w: w.placed.setup_start),
                moment("end", lambda w: w.placed.changeover_end),
            )
        else:
            times = (
                moment("start", lambda work: work.placed.start),
                moment("end", lambda work: work.placed.end),
            )
        if owner.kind == "supplier":
            return [*times, *_IDENTITY, *(field for field in optional if not field.is_private)]
        if owner.kind != "person":
            return [*times, *_IDENTITY, *optional]
        unwanted = (
            "with",
            "changeover_start",
            *(_ABOUT_THE_RUN if owner.does_changeovers else ["changeover"]),
        )
        return [
            *times,
            _MACHINE,
            *_IDENTITY,
            *([_tools(self._problem)] if owner.does_changeovers and not self._problem.mounted_tools else []),
            *(f for f in optional if f.key not in unwanted),
        ]

    def _optional_fields(self) -> list[Field]:
        fields, plan = self._fields, self._plan
        begins = fields.keyed_moment(
            "changeover_start", lambda work: work.placed.setup_start if work.changeover else None
        )
        changeovers = [
            fields.span("changeover", lambda work: fields.words.rounded_span(work.changeover))._replace(
                is_usual=True
            ),
            begins,
        ]
        return [
            *fields.about_operation,
            *(tank_fields(self._layout) if self._problem.has_holds else []),
            *([_WITH] if any(work.placed.with_ for work in plan) else []),
            *(self._with_what_is_left(f) if f.key == "quantity" else f for f in fields.details),
            *([_set_up_for(self._problem)] if self._problem.attribute_changeovers else []),
            *(changeovers if any(work.changeover for work in plan) else []),
            fields.span("work", lambda work: fields.words.rounded_span(work.seconds)),
            keyed_field("note", self._note, True),
        ]

    def _with_what_is_left(self, quantity: Field) -> Field:
        def cell(work: Work) -> Cell:
            left = left_to_make(self._problem, work)
            return quantity.cell(work) if left is None else left.quantity

        return quantity._replace(cell=cell)

    def _note(self, work: Work) -> str:
        notes = [progress_text(work)] if work.state == "running" else []
        if work.visit and (left := left_to_make(self._problem, work)):
            notes.append(left.text(number_text(work.visit.step.quantity)))
        return joined(
            [*notes, tr_as("note on a work list: the order is late", "late")] if work.is_late else notes
        )


def _plain_field(key: str) -> Field:
    """For a column whose cells do not come from the work."""
    return keyed_field(key, lambda _: None)


def _tools(problem: ShopProblem) -> Field:
    """Where no tool is marked as mounted, the setter is told of all that the work needs and has no shifts."""
    tools = {resource.id for resource in problem.resources if not resource.staffing}

    def cell(work: Work) -> Cell:
        return list_cell(name for name in work.visit.operation.needs if name in tools) if work.visit else None

    return keyed_field("needs", cell, is_text=True)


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

    return keyed_field("set_up_for", cell, True, is_text=True)
