"""The edits to a sheet. Each returns a whole new project, and so is one undo step."""

from collections.abc import Collection, Iterable
from typing import NamedTuple

from msgspec.structs import replace

from core.cells.notation import Notation
from core.cells.shown_rules import topics_shown
from core.editing.attribute_filling import with_attributes_filled
from core.editing.sheet import RowKey, Sheet, row_keys
from core.editing.sheet_column import Row
from core.editing.snapshot import Snapshot
from core.editing.table import AnyTable, Entry
from core.editing.tables import tables_of
from core.editing.typed_rows import Texts, read_rows
from core.model import ShopProblem, UnreadCell, find_issues
from core.replan.new_quantities import with_extra_orders, with_new_quantities

_TABLES_THAT_FILL_ATTRIBUTES = ("jobs", "products", "attribute_changeovers")


class Change(NamedTuple):
    snapshot: Snapshot
    places: list[int | None]  # Where each row of the sheet is now, followed by the new rows.
    # If a quantity was raised after work had finished: the same edit, without new orders for the rest.
    as_typed: Snapshot | None = None


def set_cells(sheet: Sheet, texts: Texts) -> Change:
    """Enters typed texts, and adds rows for those past the end.

    If the quantity of an order with begun work changes, its progress is adjusted, and any quantity that is
    still to be made after finished work becomes a new order.
    """
    change, before = _with_unread_cells_retried(sheet, _written(sheet, texts)), sheet.snapshot.problem
    if sheet.table.key != "jobs" or not isinstance(before, ShopProblem) or before.progress is None:
        return change
    after = change.snapshot.shop
    old = {job.id: job.quantity for job in before.jobs}
    begun = {run.job for run in before.progress.runs}
    changed = [job for job in after.jobs if job.id in begun and old.get(job.id, job.quantity) != job.quantity]
    if not changed or find_issues(before) or not begun <= after.job_by_id.keys():
        return change
    if find_issues(
        replace(after, jobs=tuple(replace(job, lot_pins=()) for job in after.jobs), progress=None)
    ):
        return change
    past = [order.job.id for order in change.snapshot.project.history.orders]
    problem = with_new_quantities(before, with_extra_orders(before, after, past))
    done = {fact.job for fact in before.progress.facts if fact.end is not None}
    is_raised = any(job.id in done and job.quantity > old[job.id] for job in changed)
    return Change(
        change.snapshot.with_problem(problem), change.places, change.snapshot if is_raised else None
    )


def insert_rows(sheet: Sheet, before: int, count: int) -> Change:
    total = len(sheet.rows)
    order = [*range(before), *range(total, total + count), *range(before, total)]
    return _rearranged(sheet, order, total + count)


def delete_rows(sheet: Sheet, rows: Collection[int]) -> Change:
    order = [index for index in range(len(sheet.rows)) if index not in rows]
    return _with_unread_cells_retried(sheet, _rearranged(sheet, order, len(sheet.rows)))


def dependents(sheet: Sheet, rows: Collection[int]) -> list[str]:
    """Sentences that say what else `delete_rows` would change."""
    stored = [(index, row) for index, row in enumerate(sheet.rows) if row is not None]
    removed, kept = ([row for index, row in stored if (index in rows) is side] for side in (True, False))
    return sheet.table.dependents(sheet.snapshot.problem, removed, kept)


def add_own_column(sheet: Sheet, name: str) -> Change:
    """Adds a column of the planner's. A column needs a value to exist, so the first row gets an empty one."""
    rows, column = list(sheet.rows), sheet.table.own_column(name)
    first = next(index for index, row in enumerate(rows) if row is not None)
    if column.value(rows[first]) is None:
        rows[first] = column.with_value(rows[first], "")
    return _stored(sheet, rows, sheet.rows, sheet.unread, {})


def remove_own_column(sheet: Sheet, key: str) -> Change:
    return _written(sheet, {index: {key: ""} for index in range(len(sheet.rows))}, even_if_same=True)


def _written(sheet: Sheet, texts: Texts, even_if_same: bool = False) -> Change:
    """Reads the new texts, and the sheet's unread cells again, and stores the rows."""
    before = sheet.rows + [None] * (max(texts, default=-1) + 1 - len(sheet.rows))
    pending: Texts = {index: {} for index in range(len(sheet.rows), len(before))}
    pending |= {index: dict(typed) for index, typed in sheet.unread.items()}
    for index, typed in texts.items():
        for key, text in typed.items():
            column = sheet.every_column.get(key)
            # Reading a cell's own text again could round its value.
            is_same = column and before[index] is not None and text == sheet.text(index, column)
            if not (column and column.read_only) and (even_if_same or not is_same):
                pending.setdefault(index, {})[key] = text.strip()
    reading = read_rows(sheet.table, sheet.context, sheet.every_column, before, pending)
    return _stored(sheet, reading.rows, before, reading.unread, pending)


def _rearranged(sheet: Sheet, order: list[int], total: int) -> Change:
    """Keeps the rows that `order` lists. An index past the sheet's end adds an empty draft."""
    empty = {sheet.columns[0].key: ""}
    known = len(sheet.rows)
    rows = [sheet.rows[index] if index < known else None for index in order]
    texts = (sheet.unread.get(index) if index < known else empty for index in order)
    change = _stored(sheet, rows, rows, {place: typed for place, typed in enumerate(texts) if typed}, {})
    moved = dict(zip(order, change.places, strict=True))
    return Change(change.snapshot, [moved.get(index) for index in range(total)])


def _stored(
    sheet: Sheet, rows: list[Row | None], before: list[Row | None], unread: Texts, typed: Texts
) -> Change:
    """Puts the rows into the problem, and the texts that could not be read into the project."""
    table, snapshot = sheet.table, sheet.snapshot
    entries = [Entry(row, before[i], typed.get(i, ())) for i, row in enumerate(rows) if row is not None]
    if [entry.row for entry in entries] != [row for row in sheet.rows if row is not None]:
        snapshot = table.store(snapshot, entries)
        if isinstance(snapshot.problem, ShopProblem) and table.key in _TABLES_THAT_FILL_ATTRIBUTES:
            snapshot = snapshot.with_problem(with_attributes_filled(sheet.snapshot.shop, snapshot.problem))
        snapshot = _keeping_plan(sheet.snapshot, snapshot)
        snapshot = _keeping_topics(sheet.snapshot, snapshot)
    keys = row_keys(table, rows)
    others = _other_unread_cells(sheet, snapshot)
    cells = (*others, *_unread_cells(table, keys, unread))
    if cells != snapshot.project.unread_cells:
        snapshot = snapshot._replace(project=replace(snapshot.project, unread_cells=cells))
    place_of = {key: place for place, key in enumerate(sheet.after(snapshot).keys)}
    return Change(snapshot, [place_of.get(key) for key in keys])


def _keeping_plan(before: Snapshot, after: Snapshot) -> Snapshot:
    """Keeps the plan up to date if the edit changed the plan's problem in the same way, as a rename does."""
    if after.problem == before.problem:
        return before
    return after._replace(planned_problem=after.problem) if after.planned_problem == after.problem else after


def _keeping_topics(before: Snapshot, after: Snapshot) -> Snapshot:
    """Ticks any topic that the edit left unused, so that clearing a column's last cell does not hide it."""
    lost = sorted(topic.key for topic in topics_shown(before.project) - topics_shown(after.project))
    project = replace(after.project, shown_rules=(*after.project.shown_rules, *lost))
    return after._replace(project=project) if lost else after


def _unread_cells(table: AnyTable, keys: list[RowKey], unread: Texts) -> Iterable[UnreadCell]:
    for index, typed in sorted(unread.items()):
        yield from (UnreadCell(table.key, keys[index], key, text) for key, text in typed.items())


def _other_unread_cells(sheet: Sheet, snapshot: Snapshot) -> Iterable[UnreadCell]:
    """The unread cells of the other tables. After a rename, they find their rows by position."""
    for table in _tables_with_unread_cells(sheet.snapshot):
        if table.key != sheet.table.key:
            old, new = (Sheet(side, table, sheet.context.notation) for side in (sheet.snapshot, snapshot))
            is_renamed = len(old.rows) == len(new.rows) and set(old.keys) != set(new.keys)
            yield from _unread_cells(table, new.keys, (old if is_renamed else new).unread)


def _with_unread_cells_retried(sheet: Sheet, change: Change) -> Change:
    """Reads every unread cell again, since an edit can make it valid. Dates, for one, need a start."""
    snapshot, places = change.snapshot, change.places
    if snapshot.problem is sheet.snapshot.problem:
        return change
    for table in _tables_with_unread_cells(snapshot):
        snapshot, moved, _ = _written(Sheet(snapshot, table, sheet.context.notation), {})
        if table.key == sheet.table.key:
            places = [None if place is None else moved[place] for place in places]
    return Change(snapshot, places)


def _tables_with_unread_cells(snapshot: Snapshot) -> list[AnyTable]:
    keys = {cell.table for cell in snapshot.project.unread_cells}
    return [table for key, table in tables_of(snapshot.problem).items() if key in keys]


def add_names(snapshot: Snapshot, table: AnyTable, names: Iterable[str], notation: Notation) -> Snapshot:
    """Adds a row for each name, to a table whose first column holds names."""
    sheet = Sheet(snapshot, table, notation)
    key = sheet.columns[0].key
    return set_cells(sheet, {row: {key: name} for row, name in enumerate(names, len(sheet.rows))}).snapshot
