"""From the rows of one order or product to its operations."""

from graphlib import CycleError, TopologicalSorter
from itertools import groupby, pairwise
from typing import NamedTuple

from msgspec.structs import replace

from core.io.importing.applying.draft import Draft, Record, Spot, Work
from core.io.importing.applying.records import row_extra
from core.io.importing.applying.work.operation_rules import Fields, read_operation_fields, references
from core.io.importing.applying.work.outside_work import OUTSIDE, WAITING, Away
from core.io.importing.phrase import phrase
from core.io.importing.questions import Question
from core.io.importing.tables.rows import key_of_cell
from core.io.importing.tables.table import Column, Table
from core.io.importing.tables.times import size_of
from core.language import marked, tr
from core.model import Operation, Option
from core.model.time import whole_seconds


class Entry(NamedTuple):
    row: int
    step: str | None
    machine: str  # Empty for work that takes no time, or is done outside.
    work: Work
    wait: float | None = None
    away: Away | None = None


Steps = list[tuple[str, list[Entry]]]


class OperationBuilder:
    def __init__(self, table: Table, draft: Draft, varying: list[Column]) -> None:
        self.table, self.draft, self.varying = table, draft, varying
        self.fields = read_operation_fields(table, draft)
        self.in_house: set[str] = set()  # The machines that do work in the shop.

    def operations(self, owner: Record, steps: Steps) -> list[Operation]:
        """Time away between two operations is a wait. Elsewhere it is an operation of its own."""
        leaders = self._leaders(steps)
        built: dict[str, Operation] = {}
        ends: dict[str, tuple[str, ...]] = {}  # What a follower of each step waits for.
        by_name = dict(steps)
        for name, entries in ((name, by_name[name]) for name in leaders):
            after = tuple(dict.fromkeys(end for leader in leaders[name] for end in ends[leader]))
            if operation := self._operation(name, entries, after):
                built[name], after = operation, (name,)
                self._note_release(owner, name, entries)
            for away in self._times_away(entries, owner):
                is_wait = (
                    len(after) == 1
                    and not away.is_in_working_days
                    and self._has_work_after(name, steps, leaders)
                    and not self._shows_supplier(away)
                )
                seconds = whole_seconds(away.seconds or 0)
                if is_wait and (
                    operation or len(leaders[name]) == 1 == _count_followers(leaders, leaders[name][0])
                ):
                    built[after[0]] = replace(
                        built[after[0]], wait_after=built[after[0]].wait_after + seconds
                    )
                else:
                    outside = self._outside(
                        name if name not in built else f"{after[0]} {away.place}", entries, away
                    )
                    built[outside.id], after = replace(outside, after=after), (outside.id,)
            ends[name] = after
        ids = list(built)
        usual = [(), *((name,) for name in ids)]
        return [
            replace(own, after=None) if own.after == usual[at] else own
            for at, own in enumerate(built.values())
        ]

    def _shows_supplier(self, away: Away) -> bool:
        if away.place in (OUTSIDE, WAITING) or not away.is_whole_row:
            return False
        text = tr(
            "Some work is done outside, as at '{supplier}'. How should the plan show it?", supplier=away.place
        )
        answers = {
            "operation": tr("As an operation at the supplier"),
            "wait": tr("As a wait between two operations"),
        }
        sheet = self.table.sheet
        question = Question("suppliers", sheet.place(), text, answers, sheet.name, has_guess=True)
        findings = self.table.findings
        if findings.options.is_attended and findings.chosen("outside", sheet.name, away.place):
            return (
                findings.settle(question, findings.earlier("suppliers", sheet.name) or "operation")
                == "operation"
            )
        return findings.offer(question, "wait") == "operation"

    def _operation(self, name: str, entries: list[Entry], after: tuple[str, ...]) -> Operation | None:
        table = self.table
        firsts: dict[str, Entry] = {}
        for entry in (entry for entry in entries if entry.machine):
            first = firsts.setdefault(entry.machine, entry)
            first_row = table.sheet.origin(first.row, 0).row + 1 if first.row != entry.row else None
            if first_row and first.work == entry.work and table.has("step"):
                table.leave_out(
                    entry.row, tr("Repeats row {row}", row=first_row), tr("Repeats an earlier row")
                )
            elif first_row and (column := table.column("machine")):
                message = phrase(
                    marked("'{value}' is also given for this operation in row {row}."), row=first_row
                )
                table.error(
                    entry.row, column, message, tr("Delete one of the rows, or give it a number of its own.")
                )
        if not firsts:
            return None
        options = tuple(entry.work.on(entry.machine) for entry in firsts.values())
        extra = row_extra(table, entries[0].row, self.varying)
        return Operation(name, options, extra=extra, after=after, **self._fields_of(entries))

    def _fields_of(self, entries: list[Entry]) -> Fields:
        """The first row that gives a value counts. Each row may add a material."""
        fields: Fields = {}
        for own in filter(None, map(self.fields.get, dict.fromkeys(entry.row for entry in entries))):
            consumed = own.get("consumes", {}) | fields.get("consumes", {})
            fields = own | fields | ({"consumes": consumed} if consumed else {})
        return fields

    def _times_away(self, entries: list[Entry], owner: Record) -> list[Away]:
        found = []
        if entry := next((entry for entry in entries if entry.away), None):
            assert entry.away is not None
            own_time = entry.work.fixed + entry.work.per_piece * owner.values.get("quantity", 1)
            is_choice = entry.away.is_whole_row and any(other.machine for other in entries)
            found += [] if is_choice else [entry.away._replace(seconds=entry.away.seconds or own_time)]
        if wait := max(entry.wait or 0 for entry in entries):
            found.append(Away(wait, WAITING, is_whole_row=not any(entry.machine for entry in entries)))
        return found

    def _outside(self, name: str, entries: list[Entry], away: Away) -> Operation:
        place = (
            f"{away.place} (outside)"
            if self.draft.machine_names.find(away.place) in self.in_house
            else away.place
        )
        place = self.draft.machine_names.find(place) or place
        self.draft.outside[place] = self.draft.outside.get(place, False) or away.is_in_working_days
        if away.is_in_working_days and self.draft.first_date is None:  # A calendar needs the plan's start.
            self.draft.first_date = Spot(
                self.table, entries[0].row, self.table.column("outside") or self.table.columns[0]
            )
        if not away.is_whole_row and not away.is_in_working_days:
            self.table.findings.note(
                tr(
                    "Time away after an order's last operation is planned as an operation at '{supplier}'.",
                    supplier=place,
                )
            )
        title = self.fields[entries[0].row].get("name", "") if away.is_whole_row else ""
        return Operation(name, (Option(place, away.seconds or 0),), name=title)

    def _note_release(self, owner: Record, name: str, entries: list[Entry]) -> None:
        release = self.table.releases.get(entries[0].row)
        if release is not None and release != owner.values.get("release"):
            owner.not_before[name] = release

    def _has_work_after(self, name: str, steps: Steps, leaders: dict[str, list[str]]) -> bool:
        later = {name}
        for step, own in leaders.items():
            later |= {step} if later.intersection(own) else set()
        return any(entry.machine for step, entries in steps if step in later - {name} for entry in entries)

    def _leaders(self, steps: Steps) -> dict[str, list[str]]:
        """Each operation's leaders, leaders first. Without a column for them, each follows the one before."""
        names = [name for name, _ in steps]
        usual = {name: names[max(at - 1, 0) : at] for at, name in enumerate(names)}
        table, column = self.table, self.table.column("after")
        if stage := table.column("stage"):
            return _leaders_by_stages(table, stage, steps)
        if following := table.column("next"):
            return _leaders_by_followers(table, following, steps) or usual
        if column is None or not table.names_operations:
            return usual
        known = {key_of_cell(self.fields[own[0].row].get("name", "")): name for name, own in steps}
        known |= {key_of_cell(name).lstrip("0"): name for name in names}
        written: dict[str, list[str]] = {}
        for name, entries in steps:
            for entry in (entry for entry in entries if table.cell(entry.row, column) != ""):
                keys = [key_of_cell(part).lstrip("0") for part in references(table.cell(entry.row, column))]
                keys = [
                    key for key in keys if key in known or not name.startswith(f"{key}.")
                ]  # 4711.0 is none.
                written[name] = [known[key] for key in keys if key in known and (key or "0" in names)]
                if any(key and key not in known for key in keys) and not table.has_filtered_rows:
                    table.error(
                        entry.row,
                        column,
                        marked("'{value}' names no operation of this order."),
                        tr("Enter the numbers of operations."),
                    )
        # Where a file names the operation just before, it names every link, and an empty cell means none.
        is_complete = any(usual[name] and usual[name][0] in own for name, own in written.items())
        leaders = {name: written.get(name, [] if is_complete else usual[name]) for name in names}
        if all(names.index(leader) < at for at, name in enumerate(names) for leader in leaders[name]):
            return leaders
        try:
            return {name: leaders[name] for name in TopologicalSorter(leaders).static_order()}
        except CycleError as error:
            row = dict(steps)[next(name for name in error.args[1] if name in written)][0].row
            table.error(
                row,
                column,
                phrase(
                    marked("'{value}' makes operations wait for each other in a circle: {operations}."),
                    operations=" → ".join(error.args[1]),
                ),
                tr("Remove one of its links."),
            )
            return usual


def _leaders_by_stages(table: Table, column: Column, steps: Steps) -> dict[str, list[str]]:
    """The operations of a stage follow all those of the stage before. With none, each is its own stage."""
    keys = {name: size_of(table.cell(entries[0].row, column)) for name, entries in steps}
    names = sorted(keys, key=keys.__getitem__) if all(keys.values()) else list(keys)
    stages = [list(own) for _, own in groupby(names, key=lambda name: keys[name] or (name,))]
    return {name: before for before, stage in pairwise([[], *stages]) for name in stage}


def _leaders_by_followers(table: Table, column: Column, steps: Steps) -> dict[str, list[str]] | None:
    """Each operation's leaders, from a column of its followers.

    None unless every operation but the last names later ones, since a gap may only be an omission.
    """
    places = {key_of_cell(name).lstrip("0"): at for at, (name, _) in enumerate(steps)}
    leaders: dict[str, list[str]] = {name: [] for name, _ in steps}
    for at, (name, entries) in enumerate(steps[:-1]):
        parts = references(table.cell(entries[0].row, column))
        followers = {places.get(key_of_cell(part).lstrip("0"), -1) for part in parts}
        if min(followers, default=-1) <= at:
            return None
        for follower in followers:
            leaders[steps[follower][0]].append(name)
    return leaders


def _count_followers(leaders: dict[str, list[str]], name: str) -> int:
    return sum(name in own for own in leaders.values())
