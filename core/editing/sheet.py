"""One table of one project, as the planner sees it.

Typed text that cannot be read is kept as an `UnreadCell`, and is shown in place of the cell's value. A draft
is a row that cannot be stored in the problem yet, such as downtime with no machine. All its cells are unread
cells.
"""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property
from typing import Any

from core.cells.column import column_titled
from core.cells.kinds import AMOUNTS
from core.cells.notation import Notation
from core.cells.shown_rules import is_shown, topics_shown
from core.cells.values.quoting import list_item, quoted
from core.editing.names import Context
from core.editing.sheet_column import OWN_COLUMN, Row, SheetColumn
from core.editing.snapshot import Snapshot
from core.editing.table import AnyTable
from core.editing.typed_rows import Faults, Texts, read_rows
from core.language import tr
from core.model import UnreadCell

# A row's identity, and its number among the rows with that identity. A draft's key is just its position.
RowKey = tuple[str, ...]


class Sheet:
    def __init__(self, snapshot: Snapshot, table: AnyTable, notation: Notation) -> None:
        self.snapshot, self.table = snapshot, table
        self.context = Context(snapshot.problem, notation)
        self.rows: list[Row | None] = list(table.rows(snapshot.problem))  # None is a draft.
        self.unread: Texts = {}
        self._add_unread_cells([cell for cell in snapshot.project.unread_cells if cell.table == table.key])

    @cached_property
    def every_column(self) -> dict[str, SheetColumn]:
        """All columns by key, including those that are hidden because the shop does not use their rule."""
        columns = self.table.columns(self.snapshot.problem)
        if self.table.has_own_columns:
            names = [name for row in self.rows if row is not None for name in row.extra]
            columns += map(self.table.own_column, dict.fromkeys(names))
        typed = filter(None, map(self.table.item_column, self._typed_keys))
        return {column.key: column for column in (*columns, *typed)}

    @cached_property
    def columns(self) -> list[SheetColumn]:
        """The columns in view. A planner's own column has its title in quotes if another has that name."""
        topics = topics_shown(self.snapshot.project)
        shown = [
            column
            for key, column in self.every_column.items()
            if is_shown(column.rules, topics) or key in self._typed_keys
        ]
        usual = [column for column in shown if not column.key.startswith(OWN_COLUMN)]
        planners = [column for column in shown if column.key.startswith(OWN_COLUMN)]
        if not planners:
            return usual
        as_named = [replace(column, title=column.shown_name) for column in usual]
        return usual + [
            replace(column, title=quoted(column.title)) if column_titled(as_named, column.title) else column
            for column in planners
        ]

    @cached_property
    def _typed_keys(self) -> dict[str, None]:
        return dict.fromkeys(key for texts in self.unread.values() for key in texts)

    @cached_property
    def column_by_key(self) -> dict[str, SheetColumn]:
        return {column.key: column for column in self.columns}

    @cached_property
    def keys(self) -> list[RowKey]:
        return row_keys(self.table, self.rows)

    @cached_property
    def faults(self) -> Faults:
        """What is wrong with each unread cell, by row and column."""
        return read_rows(self.table, self.context, self.every_column, self.rows, self.unread).faults

    def after(self, snapshot: Snapshot) -> "Sheet":
        return Sheet(snapshot, self.table, self.context.notation)

    def value(self, row: int, column: SheetColumn) -> Any:
        """None for a cell that is blank or unread."""
        if self.rows[row] is None or column.key in self.unread.get(row, ()):
            return None
        return column.value(self.rows[row])

    def text(self, row: int, column: SheetColumn) -> str:
        """The cell's exact text, for editing and copying."""
        if column.read_only:
            return self.hint(row, column)
        value = self.value(row, column)
        return self._typed(row, column) if value is None else column.text(value, self.context.scale)

    def shown(self, row: int, column: SheetColumn) -> str:
        """The cell's text for display, which may be rounded."""
        value = self.value(row, column)
        return self._typed(row, column) if value is None else column.kind.shown(value, self.context.scale)

    def hint(self, row: int, column: SheetColumn) -> str:
        """The grey text of an empty cell, which says what applies instead."""
        if self.rows[row] is None:
            return ""
        if column.hint:
            return self.context.notation.typed(column.hint(self.snapshot.problem, self.rows[row]))
        return tr(column.kind.labels.get(column.default, "") if column.kind.labels else column.if_empty)

    def _typed(self, row: int, column: SheetColumn) -> str:
        return self.unread.get(row, {}).get(column.key, "")

    def _add_unread_cells(self, cells: list[UnreadCell]) -> None:
        """Inserts the drafts among the rows, and gives each unread cell to its row."""
        places = {cell.row[0] for cell in cells if len(cell.row) == 1 and cell.row[0].isdecimal()}
        drafts: dict[RowKey, int] = {}
        last = -1
        for place in sorted(places, key=float):
            drafts[place,] = last = int(min(max(float(place), last + 1), len(self.rows)))
            self.rows.insert(last, None)
        if cells:
            index = {key: row for row, key in enumerate(self.keys) if len(key) > 1} | drafts
            for cell in cells:
                if cell.row in index:
                    self._add_unread_cell(index[cell.row], cell.column, cell.text)

    def _add_unread_cell(self, row: int, key: str, text: str) -> None:
        typed = self.unread.setdefault(row, {})
        if key.startswith("needs:"):  # The first release had a column for each resource.
            held = stored.operation.needs if (stored := self.rows[row]) is not None else {}
            others = typed.get("needs") or AMOUNTS.text(held, self.context.scale)
            key, text = "needs", f"{others}, {list_item(key.removeprefix('needs:'))}: {text}".lstrip(", ")
        typed[key] = text


def row_keys(table: AnyTable, rows: Sequence[Row | None]) -> list[RowKey]:
    identities = [table.identity(row) for row in rows if row is not None]
    if len(set(identities)) == len(rows):  # No drafts and no doubles, as nearly always.
        return [(*identity, "1") for identity in identities]
    seen: dict[RowKey, int] = {}
    keys: list[RowKey] = []
    for place, row in enumerate(rows):
        if row is None:
            keys.append((str(place),))
        else:
            identity = table.identity(row)
            seen[identity] = count = seen.get(identity, 0) + 1
            keys.append((*identity, str(count)))
    return keys
